"""Values as products of factors, and the sets of signs that such things may have.

A set of signs is a mask of the bits `NEGATIVE`, `ZERO` and `POSITIVE`.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from operator import and_, or_

from flint import fmpz

from ga.scalars import Exact
from rewriting.budgets import TooLarge
from theorems.core.figures.program import NEGATIVE, POSITIVE, ZERO
from theorems.methods.inequalities.quotients import RootQuotient, roots_in

LARGEST_FACTORED = 3000  # terms
CODES = {-1: NEGATIVE, 0: ZERO, 1: POSITIVE}
NOT_ZERO = NEGATIVE | POSITIVE


def signs_in(mask: int) -> list[int]:
    return [sign for sign, code in CODES.items() if mask & code]


def product_of(first: int, second: int) -> int:
    return reduce(or_, [CODES[a * b] for a in signs_in(first) for b in signs_in(second)], 0)


def sum_of(first: int, second: int) -> int:
    pairs = [(a, b) for a in signs_in(first) for b in signs_in(second)]
    return reduce(or_, [NOT_ZERO | ZERO if a * b < 0 else CODES[a or b] for a, b in pairs], 0)


def side_of(mask: int) -> int:
    """1 if it is never negative, -1 if never positive, and 0 if it may be either."""
    if mask & NOT_ZERO == NOT_ZERO:
        return 0
    return -1 if mask & NEGATIVE else 1


def size_of(mask: int) -> int:
    """The signs of the absolute value, or of an even power."""
    return POSITIVE | (mask & ZERO)


def small_factors(whole: int) -> list[tuple[int, int]]:
    """The primes of a positive number with their powers; or itself, if it is too long to factor."""
    if whole.bit_length() >= 80:
        return [(whole, 1)]
    return [(int(prime), int(power)) for prime, power in fmpz(whole).factor()]


@dataclass(frozen=True)
class Factor:
    """An irreducible polynomial, a root, or a sum of multiples of roots that share no factor."""

    key: str
    value: Exact = field(compare=False)

    @staticmethod
    def of(value: Exact) -> Factor:
        return Factor(";".join(f"{mask}:{value.parts[mask]}" for mask in sorted(value.parts)), value)


@dataclass(frozen=True)
class Factored:
    """constant · Π factor^power. The factors in `divisors` are not zero."""

    constant: Fraction
    powers: dict[Factor, int]
    divisors: frozenset[Factor]

    @property
    def sign(self) -> int:
        return (self.constant > 0) - (self.constant < 0)

    @property
    def odd(self) -> list[Factor]:
        return [factor for factor, power in self.powers.items() if power % 2]


def factored(value: RootQuotient) -> Factored:
    field = value.top.field
    if not value:
        return Factored(Fraction(0), {}, frozenset())
    constant = Fraction(1)
    powers = Counter[Factor]()
    divisors = set()
    for part, side in ((value.top, 1), (value.bottom, -1)):
        for whole, way in (
            (Exact(field, part.parts, field.unit), side),
            (field.polynomial(part.denominator), -side),
        ):
            scale, found = _split(whole)
            constant *= scale**way
            for factor, power in found:
                powers[factor] += power * way
                if way < 0:
                    divisors.add(factor)
    return Factored(constant, {factor: n for factor, n in powers.items() if n}, frozenset(divisors))


def _split(whole: Exact) -> tuple[Fraction, list[tuple[Factor, int]]]:
    field = whole.field
    if len(whole) > LARGEST_FACTORED:
        raise TooLarge("the expressions grew too large to factor")
    field.meter.spend(20 * len(whole))
    shared = reduce(and_, whole.parts)
    content = whole.content()
    content *= (whole.parts[min(whole.parts)] / content).leading_coefficient()
    scale, polynomials = content.factor()
    found = [(field.polynomial(poly), int(power)) for poly, power in polynomials]
    found += [(field.root(k), 1) for k in roots_in(shared)]
    if len(whole.parts) > 1:
        found.append(
            (Exact(field, {m ^ shared: poly / content for m, poly in whole.parts.items()}, field.unit), 1)
        )
    return Fraction(int(scale.p), int(scale.q)), [(Factor.of(value), power) for value, power in found]
