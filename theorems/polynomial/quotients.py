"""Quotients of integer polynomials, in lowest terms."""

from __future__ import annotations

from theorems.polynomial.arithmetic import Budget, Poly


class Quotient:
    __slots__ = ("bottom", "budget", "top")

    def __init__(self, top: Poly, bottom: Poly, budget: Budget) -> None:
        if not bottom.is_one():
            shared = budget.gcd(top, bottom) * (1 if bottom.leading_coefficient() > 0 else -1)
            top, bottom = top / shared, bottom / shared
        self.top, self.bottom, self.budget = top, bottom, budget

    def __add__(self, other: Quotient) -> Quotient:
        times = self.budget.times
        if self.bottom == other.bottom:
            return Quotient(self.top + other.top, self.bottom, self.budget)
        top = times(self.top, other.bottom) + times(other.top, self.bottom)
        return Quotient(top, times(self.bottom, other.bottom), self.budget)

    def __neg__(self) -> Quotient:
        return Quotient(-self.top, self.bottom, self.budget)

    def __sub__(self, other: Quotient) -> Quotient:
        return self + -other

    def __mul__(self, other: Quotient) -> Quotient:
        times = self.budget.times
        return Quotient(times(self.top, other.top), times(self.bottom, other.bottom), self.budget)

    def __truediv__(self, other: Quotient) -> Quotient:
        return self * Quotient(other.bottom, other.top, self.budget)

    def signed(self) -> Poly:
        """A polynomial with the same sign."""
        return self.top if self.bottom.is_constant() else self.budget.times(self.top, self.bottom)
