"""A statement of Clifford algebra: one multivector is zero wherever some others are."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ga.symbolic.multivector import Multivector, together


@dataclass(frozen=True, eq=False)
class Identity:
    """`goal` and `given` are differences of two sides. `claim` and `stated` say them as they were written."""

    goal: Multivector
    given: tuple[Multivector, ...]
    claim: str
    stated: tuple[str, ...]

    @staticmethod
    def of(claim: object, given: Iterable[object] = ()) -> Identity:
        """Each equation is a multivector that is said to be zero, or a pair of equal sides."""
        equations = [_sides(equation) for equation in (claim, *given)]
        goal, *hypotheses = together(*(left - right for left, right in equations))
        text, *stated = (f"{left} = {right}" for left, right in equations)
        return Identity(goal, tuple(hypotheses), f"{text} in {goal.algebra}", tuple(stated))

    @property
    def symbols(self) -> list[Multivector]:
        return list(dict.fromkeys(symbol for part in (self.goal, *self.given) for symbol in part.symbols))

    @property
    def hypotheses(self) -> tuple[str, ...]:
        """What was declared of the symbols, and then what was given."""
        declared = [line for symbol in self.symbols for line in _declared(symbol)]
        return (*declared, *self.stated)


def _sides(equation: object) -> list[Multivector]:
    if isinstance(equation, tuple) and len(equation) == 2:
        return together(*equation)
    return together(equation, 0)


def _declared(symbol: Multivector) -> list[str]:
    algebra = symbol.algebra
    products = symbol.term.value.products(symbol.term)
    return [
        f"{symbol | Multivector(algebra, other)} = {Multivector(algebra, value)}" for other, value in products
    ]
