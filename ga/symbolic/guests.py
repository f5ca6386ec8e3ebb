"""How the values of a package built on `ga`, such as the Euclid ring, reach `simplify` and `is_zero`.

Such a package exports a function `to_multivector`, and the module that defines it adds the package's classes
to `GUESTS`. Nothing here knows the package, and it need load nothing until one of its values arrives.
"""

from __future__ import annotations

import sys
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
        package = sys.modules.get(kind.__module__.partition(".")[0])
        # Asking for the name loads its module, if the package loads its names on use.
        if hasattr(package, "to_multivector") and kind in GUESTS:
            return GUESTS[kind](value)
    return None
