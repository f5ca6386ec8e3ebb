"""Quotients of integer polynomials, in lowest terms."""

from __future__ import annotations

from fractions import Fraction

from theorems.methods.polynomial.arithmetic import Poly, PolynomialMeter, Ring


class RationalFunction:
    """`top` over `bottom`, whose leading coefficient is positive. Its arithmetic is charged to the meter."""

    __slots__ = ("bottom", "meter", "top")

    def __init__(self, top: Poly, bottom: Poly, meter: PolynomialMeter) -> None:
        if not bottom:
            raise ZeroDivisionError("the divisor is the zero polynomial")
        if not bottom.is_one():
            shared = meter.gcd(top, bottom)
            if bottom.leading_coefficient() < 0:
                shared = -shared
            top, bottom = top / shared, bottom / shared
        self.top, self.bottom, self.meter = top, bottom, meter

    @staticmethod
    def number(value: Fraction | int, ring: Ring, meter: PolynomialMeter) -> RationalFunction:
        return RationalFunction(ring.constant(value.numerator), ring.constant(value.denominator), meter)

    def _alike(self, other: Operand) -> RationalFunction:
        return (
            other
            if isinstance(other, RationalFunction)
            else self.number(other, self.top.context(), self.meter)
        )

    def __add__(self, other: Operand) -> RationalFunction:
        other = self._alike(other)
        times = self.meter.times
        if self.bottom == other.bottom:
            return RationalFunction(self.top + other.top, self.bottom, self.meter)
        top = times(self.top, other.bottom) + times(other.top, self.bottom)
        return RationalFunction(top, times(self.bottom, other.bottom), self.meter)

    def __mul__(self, other: Operand) -> RationalFunction:
        other = self._alike(other)
        times = self.meter.times
        return RationalFunction(times(self.top, other.top), times(self.bottom, other.bottom), self.meter)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> RationalFunction:
        return RationalFunction(-self.top, self.bottom, self.meter)

    def __sub__(self, other: Operand) -> RationalFunction:
        return self + -other

    def __rsub__(self, other: Operand) -> RationalFunction:
        return -self + other

    def __truediv__(self, other: Operand) -> RationalFunction:
        other = self._alike(other)
        return self * RationalFunction(other.bottom, other.top, self.meter)

    def __bool__(self) -> bool:
        return bool(self.top)

    def signed(self) -> Poly:
        """A polynomial with the same sign."""
        return self.top if self.bottom.is_constant() else self.meter.times(self.top, self.bottom)


Operand = RationalFunction | Fraction | int
