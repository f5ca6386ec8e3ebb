"""How the values of a package built on `ga`, such as the Euclid ring, reach `simplify` and `is_zero`.

Imports point downward, so nothing here knows such a package: it adds its own classes to `GUESTS`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol

from ga.symbolic.multivector import Multivector

if TYPE_CHECKING:
    from ga.symbolic.decide import Decision
    from ga.symbolic.derivations import Derivation


class Guest(Protocol):
    """An expression that is no multivector, but can bring itself to the normal form."""

    def simplified(self) -> Derivation: ...

    def expanded(self) -> Derivation: ...

    def decision(self) -> Decision: ...


GUESTS: dict[type, Callable[..., Guest]] = {}  # what makes a guest of a value of each class


def as_guest(value: object) -> Guest | None:
    """The guest that stands for a value of a registered class; None for any other value."""
    if isinstance(value, Multivector):
        return None
    for kind in type(value).__mro__:
        if kind in GUESTS:
            return GUESTS[kind](value)
    return None
