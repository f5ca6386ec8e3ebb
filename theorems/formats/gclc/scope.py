"""The names of a GCLC program, each with the decisions that its value rests on.

A test on the figure is settled by the drawing, and what is computed from the outcome is right only in figures
that settle it the same way. So each name carries those outcomes as its grounds, and a goal is stated under
the grounds of the names that it uses, and no others.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

from euclid_ring import Predicate
from theorems.errors import InputError

MAX_GROUNDS = 200

Grounds = tuple[Predicate, ...]


class Unsupported(InputError):
    """A step that is valid in GCLC and has no meaning here. It is an error only for a goal that needs it."""


@dataclass(frozen=True)
class Binding:
    """What a name stands for, which is an `Unsupported` if its step was one."""

    value: object
    grounds: Grounds = ()

    def resting_on(self, grounds: Iterable[Predicate]) -> Binding:
        """The same value with more grounds."""
        every = joined(self.grounds, grounds)
        if len(every) > MAX_GROUNDS:
            return Binding(Unsupported(f"a value may rest on at most {MAX_GROUNDS} tests of the figure"))
        return replace(self, grounds=every)


def joined(*groups: Iterable[Predicate]) -> Grounds:
    return tuple({ground.atoms: ground for group in groups for ground in group}.values())


class Reading:
    """Gathers the grounds of what the present step reads and decides."""

    def __init__(self) -> None:
        self._grounds: list[Predicate] = []

    def use(self, binding: Binding) -> object:
        if isinstance(binding.value, Unsupported):
            raise binding.value.with_traceback(None)
        self._grounds += binding.grounds
        return binding.value

    def assume(self, *conditions: Predicate) -> None:
        self._grounds += [condition for condition in conditions if condition.truth is not True]

    @property
    def grounds(self) -> Grounds:
        return joined(self._grounds)

    def restart(self) -> None:
        self._grounds = []
