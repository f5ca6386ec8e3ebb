"""Conditions on parameters, as plain data that can be read and tested at numbers."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq_mpoly

from euclid_ring import Scalar
from euclid_ring.computation import is_numeric
from euclid_ring.operators import Op
from euclid_ring.scalar import Number, as_scalar
from ga.layout import monomial, multiple, signed_sum
from theorems.errors import InputError

_RELATIONS: dict[str, tuple[str, Callable[[Fraction | Scalar, int], object]]] = {
    "=": ("=", operator.eq),
    "!=": ("≠", operator.ne),
    ">": (">", operator.gt),
    ">=": ("≥", operator.ge),
    "<": ("<", operator.lt),
}


def values_of(
    names: Sequence[str], values: Sequence[Number], named: Mapping[str, Number]
) -> list[Fraction | Scalar]:
    """The exact value of each parameter, from some in order and the rest by name."""
    if len(values) > len(names) or set(named) != set(names[len(values) :]):
        raise InputError(f"expected one value for each parameter: {', '.join(names) or 'there are none'}")
    found: list[Fraction | Scalar] = []
    for name, value in zip(names, [*values, *(named[name] for name in names[len(values) :])], strict=True):
        number = as_scalar(value, f"the parameter {name}")
        if not is_numeric(number.term):
            raise InputError(f"the parameter {name} needs a fixed number, not {number}")
        found.append(number.term.value if number.term.op == Op.NUMBER else number.value)
    return found


@dataclass(frozen=True)
class Polynomial:
    """A polynomial with whole coefficients in named parameters. Call it with their values for its own."""

    names: tuple[str, ...]
    terms: tuple[tuple[tuple[int, ...], int], ...]

    @staticmethod
    def of(poly: fmpq_mpoly, names: tuple[str, ...]) -> Polynomial:
        scale = math.lcm(*(int(number.q) for number in poly.coeffs()))
        terms = [
            (tuple(map(int, powers[: len(names)])), int(number * scale)) for powers, number in poly.terms()
        ]
        return Polynomial(names, tuple(terms))

    def __call__(self, /, *values: Number, **named: Number) -> Fraction | Scalar:
        numbers = values_of(self.names, values, named)
        total: Fraction | Scalar = Fraction(0)
        for powers, coefficient in self.terms:
            term: Fraction | Scalar = Fraction(coefficient)
            for number, power in zip(numbers, powers, strict=True):
                term = term * number**power
            total = total + term
        return total

    def side(self, sign: int) -> Polynomial:
        """The terms of this sign, made positive."""
        return Polynomial(self.names, tuple((powers, abs(n)) for powers, n in self.terms if n * sign > 0))

    def __repr__(self) -> str:
        gap = "" if all(len(name) == 1 for name in self.names) else "·"
        return signed_sum(multiple(n, monomial(self.names, powers, gap), gap) for powers, n in self.terms)


@dataclass(frozen=True)
class Comparison:
    """A polynomial compared with zero. It is written with its negative terms on the other side."""

    poly: Polynomial
    relation: str

    def holds(self, numbers: Sequence[Number]) -> bool:
        return bool(_RELATIONS[self.relation][1](self.poly(*numbers), 0))

    def say(self, short: Mapping[Polynomial, str]) -> str:
        sign = _RELATIONS[self.relation][0]
        if self.poly in short:
            return f"{short[self.poly]} {sign} 0"
        return f"{self.poly.side(1)} {sign} {self.poly.side(-1)}"


@dataclass(frozen=True)
class Region:
    """The values of the parameters at which all comparisons of one of the `clauses` hold.

    The clauses speak only of values that meet `domain`, and make no polynomial of `boundary` zero.
    """

    parameters: tuple[str, ...]
    clauses: tuple[tuple[Comparison, ...], ...]
    domain: tuple[Comparison, ...]
    boundary: tuple[Polynomial, ...]

    def holds(self, /, *values: Number, **named: Number) -> bool | None:
        """Whether these values, in order or by name, lie in the region. On the boundary it is None."""
        numbers = values_of(self.parameters, values, named)
        if not all(comparison.holds(numbers) for comparison in self.domain):
            return False
        if any(Comparison(poly, "=").holds(numbers) for poly in self.boundary):
            return None
        return any(all(comparison.holds(numbers) for comparison in clause) for clause in self.clauses)

    def clauses_in_words(self, short: Mapping[Polynomial, str]) -> list[str]:
        """The clauses as text, with these short names for some polynomials."""
        texts = [" and ".join(each.say(short) for each in clause) or "always" for clause in self.clauses]
        return texts or ["never"]

    def __str__(self) -> str:
        return ", or ".join(self.clauses_in_words({}))
