"""How the values of a package built on `ga`, such as the Euclid ring, reach `simplify` and `is_zero`.

Such a package registers its classes with `as_guest`. Nothing here knows them.
"""

from __future__ import annotations

from functools import singledispatch
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from ga.symbolic.decide import Decision
    from ga.symbolic.derivations import Derivation


class Guest(Protocol):
    """An expression that is no multivector, but can bring itself to the normal form."""

    def simplified(self) -> Derivation: ...

    def expanded(self) -> Derivation: ...

    def decision(self) -> Decision: ...


@singledispatch
def as_guest(value: object) -> Guest | None:
    """The guest that stands for a value of a registered class; None for any other value."""
    return None
