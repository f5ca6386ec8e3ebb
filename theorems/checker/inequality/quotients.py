"""The value of a scalar: a quotient of polynomials whose denominator vanishes on no figure."""

from __future__ import annotations

from flint import fmpq_mpoly

from theorems.checker.inequality.facts import Facts
from theorems.checker.inequality.problem import variables_of


class Quotient:
    """`top`/`bottom` in lowest terms. Whoever divides must know that the divisor is not zero."""

    __slots__ = ("bottom", "facts", "top")

    def __init__(self, facts: Facts, top: fmpq_mpoly, bottom: fmpq_mpoly | None = None) -> None:
        self.facts = facts
        if bottom is None:
            bottom = facts.one
        elif not bottom:
            raise ZeroDivisionError("division by an expression that is identically zero")
        elif not bottom.is_constant():
            top, bottom = _lowest_terms(facts, top, bottom)
        leading = bottom.leading_coefficient()
        self.top = top / leading
        self.bottom = bottom / leading

    def __bool__(self) -> bool:
        return bool(self.top)

    def __neg__(self) -> Quotient:
        return Quotient(self.facts, -self.top, self.bottom)

    def __add__(self, other: Quotient) -> Quotient:
        if self.bottom == other.bottom:
            return Quotient(self.facts, self.top + other.top, self.bottom)
        times = self.facts.times
        shared = self.bottom.gcd(other.bottom)
        first, second = self.bottom / shared, other.bottom / shared
        top = times(self.top, second) + times(other.top, first)
        return Quotient(self.facts, top, times(self.bottom, second))

    def __sub__(self, other: Quotient) -> Quotient:
        return self + -other

    def __mul__(self, other: Quotient) -> Quotient:
        times = self.facts.times
        return Quotient(self.facts, times(self.top, other.top), times(self.bottom, other.bottom))

    def __truediv__(self, other: Quotient) -> Quotient:
        times = self.facts.times
        return Quotient(self.facts, times(self.top, other.bottom), times(self.bottom, other.top))

    def __pow__(self, power: int) -> Quotient:
        top, bottom = (self.facts.times(*[part] * abs(power)) for part in (self.top, self.bottom))
        return Quotient(self.facts, top, bottom) if power >= 0 else Quotient(self.facts, bottom, top)


def _lowest_terms(facts: Facts, top: fmpq_mpoly, bottom: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """A factor of the denominator is not zero, so it may be cancelled; and if it is a root, squared."""
    facts.meter.spend(20 * (len(top) + len(bottom)))
    shared = top.gcd(bottom)
    top, bottom = top / shared, bottom / shared
    roots = [facts.context.gen(k) for k in variables_of(bottom.term_content()) if k in facts.radicands]
    if not roots:
        return top, bottom
    top, bottom = facts.times(top, *roots), facts.times(bottom, *roots)
    if not bottom:
        raise ZeroDivisionError("division by an expression that is identically zero")
    return _lowest_terms(facts, top, bottom)
