"""What an elimination answers."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING

from euclid_ring.scalar import exact
from rewriting.budgets import TooLarge
from theorems.errors import InputError
from theorems.methods.polynomial.arithmetic import Poly, show, variables

if TYPE_CHECKING:
    import sympy


class Unfinished(TooLarge, RuntimeError):
    """An elimination reached its limit of time, memory or size."""


@dataclass(frozen=True)
class Equation:
    """A polynomial with whole coefficients, said to be zero.

    `words` is its geometric meaning, if one was found; a `degenerate` one says that the figure collapses.
    """

    _poly: Poly = field(repr=False, hash=False)
    _names: tuple[str, ...] = field(repr=False)
    words: str = ""
    degenerate: bool = False

    @property
    def polynomial(self) -> str:
        """The polynomial as text, in the figure's own names."""
        return show(self._poly, self._names)

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables that occur in the polynomial."""
        return tuple(self._names[k] for k in variables(self._poly))

    def at(self, /, **values: Fraction | float) -> Fraction:
        """Return the polynomial's exact value, given a rational number for each variable by name."""
        if missing := [name for name in self.variables if name not in values]:
            raise InputError(f"no value was given for {', '.join(missing)}")
        numbers = {k: exact(values[self._names[k]]) for k in variables(self._poly)}
        terms = (
            int(c) * math.prod(x ** int(powers[k]) for k, x in numbers.items())
            for powers, c in self._poly.terms()
        )
        return Fraction(sum(terms))

    def to_sympy(self) -> sympy.Expr:
        """Return the polynomial as a SymPy expression, with a symbol for each variable."""
        import sympy

        symbols = [sympy.Symbol(name) for name in self._names]
        terms = []
        for powers, number in self._poly.terms():
            factors = [x ** int(power) for x, power in zip(symbols, powers, strict=False) if power]
            terms.append(int(number) * sympy.Mul(*factors))
        return sympy.Add(*terms)

    def __str__(self) -> str:
        return f"{self.polynomial} = 0" + (f"  ({self.words})" if self.words else "")

    __repr__ = __str__


def _where(coordinates: tuple[str, ...]) -> list[str]:
    return [f"where {', '.join(coordinates)}"] if coordinates else []


@dataclass(frozen=True)
class Elimination:
    """All of `equations` hold on every figure, and they generate every equation that does.

    `factors` are the irreducible factors that they share: each is one way for all of them to hold.
    `coordinates` says what the variables stand for.
    """

    equations: tuple[Equation, ...]
    factors: tuple[Equation, ...]
    coordinates: tuple[str, ...] = ()

    def __str__(self) -> str:
        if not self.equations:
            return "no equation follows"
        if not self.equations[0].variables:
            return "there is no solution, even over the complex numbers"
        if len(self.equations) == 1:
            return "\n".join(["\nor ".join(map(str, self.factors)), *_where(self.coordinates)])
        shared = [f"all of which hold if {factor}" for factor in self.factors]
        return "\n".join(["\nand ".join(map(str, self.equations)), *shared, *_where(self.coordinates)])


@dataclass(frozen=True)
class Truth:
    """Over the complex numbers, the goal follows wherever at least one of `conditions` is not zero.

    It is `strict` if it always follows, and `generic` if it does for almost all values of the parameters.
    """

    conditions: tuple[Equation, ...]
    factors: tuple[Equation, ...]
    coordinates: tuple[str, ...] = ()

    @property
    def generic(self) -> bool:
        """Whether the goal follows for almost all values of the parameters."""
        return bool(self.conditions)

    @property
    def strict(self) -> bool:
        """Whether the goal follows for all values of the parameters, with no condition."""
        return any(not condition.variables for condition in self.conditions)

    def __str__(self) -> str:
        if self.strict:
            return "strictly true"
        if not self.generic:
            return "not generically true"
        needs = " or ".join(f"{condition.polynomial} ≠ 0" for condition in self.conditions)
        notes = [f"it may fail if {factor}" for factor in self.factors if factor.words]
        return "\n".join([f"generically true: it holds if {needs}", *notes, *_where(self.coordinates)])


@dataclass(frozen=True)
class Cell:
    """A part of a `FailureSet`: the parameters at which all of `zero` vanish and none of `nonzero` does."""

    zero: tuple[Equation, ...]
    nonzero: tuple[Equation, ...]

    def __str__(self) -> str:
        parts = [*map(str, self.zero), *(f"{each.polynomial} ≠ 0" for each in self.nonzero)]
        return " and ".join(parts) or "always"


@dataclass(frozen=True)
class FailureSet:
    """Exactly the parameters for which some complex solution of the hypotheses breaks the goal.

    The set is the union of its `cells`, and `coordinates` says what the variables stand for.
    """

    cells: tuple[Cell, ...]
    coordinates: tuple[str, ...] = ()

    def contains(self, /, **values: Fraction | float) -> bool:
        """Return whether the goal fails at these parameters, given as rational numbers by name."""
        return any(
            not any(each.at(**values) for each in cell.zero)
            and all(each.at(**values) for each in cell.nonzero)
            for cell in self.cells
        )

    def __str__(self) -> str:
        if not self.cells:
            return "never"
        return "\n".join(["\nor ".join(map(str, self.cells)), *_where(self.coordinates)])
