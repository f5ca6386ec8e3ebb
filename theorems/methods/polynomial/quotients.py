"""Quotients of integer polynomials, in lowest terms."""

from __future__ import annotations

from fractions import Fraction

from theorems.methods.polynomial.arithmetic import Budget, Poly, Ring


class Quotient:
    __slots__ = ("bottom", "budget", "top")

    def __init__(self, top: Poly, bottom: Poly, budget: Budget) -> None:
        if not bottom:
            raise ZeroDivisionError("the divisor is the zero polynomial")
        if not bottom.is_one():
            shared = budget.gcd(top, bottom) * (1 if bottom.leading_coefficient() > 0 else -1)
            top, bottom = top / shared, bottom / shared
        self.top, self.bottom, self.budget = top, bottom, budget

    @staticmethod
    def number(value: Fraction | int, ring: Ring, budget: Budget) -> Quotient:
        return Quotient(ring.constant(value.numerator), ring.constant(value.denominator), budget)

    def _alike(self, other: Operand) -> Quotient:
        return other if isinstance(other, Quotient) else self.number(other, self.top.context(), self.budget)

    def __add__(self, other: Operand) -> Quotient:
        times, other = self.budget.times, self._alike(other)
        if self.bottom == other.bottom:
            return Quotient(self.top + other.top, self.bottom, self.budget)
        top = times(self.top, other.bottom) + times(other.top, self.bottom)
        return Quotient(top, times(self.bottom, other.bottom), self.budget)

    def __mul__(self, other: Operand) -> Quotient:
        times, other = self.budget.times, self._alike(other)
        return Quotient(times(self.top, other.top), times(self.bottom, other.bottom), self.budget)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Quotient:
        return Quotient(-self.top, self.bottom, self.budget)

    def __sub__(self, other: Operand) -> Quotient:
        return self + -other

    def __rsub__(self, other: Operand) -> Quotient:
        return -self + other

    def __truediv__(self, other: Operand) -> Quotient:
        other = self._alike(other)
        return self * Quotient(other.bottom, other.top, self.budget)

    def __bool__(self) -> bool:
        return bool(self.top)

    def signed(self) -> Poly:
        """A polynomial with the same sign."""
        return self.top if self.bottom.is_constant() else self.budget.times(self.top, self.bottom)


Operand = Quotient | Fraction | int
