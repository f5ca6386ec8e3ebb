"""Variables for the unknowns of a claim that is not about a plane or solid figure."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from rewriting.budgets import TooLarge
from theorems.methods.polynomial.arithmetic import Poly, PolynomialMeter, primitive, ring_of
from theorems.methods.polynomial.quotients import Operand, RationalFunction
from theorems.methods.polynomial.system import Kind, Unknown
from theorems.methods.polynomial.translation import MAX_VARIABLES, WORK


class Wanted(NamedTuple):
    """An unknown that needs `size` variables."""

    name: str
    kind: Kind
    size: int
    key: Hashable


class Variables:
    """`of` holds the coordinates of each unknown, by its key."""

    def __init__(self, wanted: Sequence[Wanted]) -> None:
        size = sum(each.size for each in wanted)
        if size > MAX_VARIABLES:
            raise TooLarge(f"out of size: the polynomial provers take at most {MAX_VARIABLES} variables")
        self.ring = ring_of(f"v{k}" for k in range(size))
        self.meter = PolynomialMeter(WORK)
        slots = iter(range(size))
        self.unknowns = tuple(
            Unknown(each.name, each.kind, tuple(next(slots) for _ in range(each.size)), each.key)
            for each in wanted
        )
        one = self.ring.constant(1)
        self.of = {
            each.key: [RationalFunction(self.ring.gen(k), one, self.meter) for k in each.variables]
            for each in self.unknowns
        }

    def number(self, value: Fraction | int) -> RationalFunction:
        return RationalFunction.number(value, self.ring, self.meter)

    def tops(self, values: Iterable[Operand]) -> list[Poly]:
        """The numerators that are not zero; or zero alone, if there is none."""
        found = [primitive((self.number(0) + value).top) for value in values if value]
        return found or [self.ring.constant(0)]

    def size(self, values: Iterable[Operand]) -> Poly:
        """A polynomial that is not zero just where one of these real numbers is not."""
        polys = self.tops(values)
        if len(polys) == 1:
            return polys[0]
        return sum((self.meter.times(poly, poly) for poly in polys), self.ring.constant(0))
