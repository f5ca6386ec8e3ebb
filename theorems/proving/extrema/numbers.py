"""Exact real numbers for users: fractions, square roots where they serve, and roots of polynomials."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from flint import fmpq, fmpq_poly, fmpz

from euclid_ring import Predicate, Scalar, scalars, sqrt
from ga.layout import multiple, power, signed_sum
from theorems.checker.real.points import Root
from theorems.checker.real.polynomials import univariate
from theorems.checker.real.stacks import real_roots

LONGEST_FACTORED = 80  # bits


def _fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def _decimal(number: Fraction) -> str:
    text = str(Decimal(number.numerator) / number.denominator)
    return text if Fraction(text) == number else str(number)


def _fmpq(number: Fraction) -> fmpq:
    return fmpq(number.numerator, number.denominator)


@dataclass(frozen=True)
class AlgebraicNumber:
    """The only root in `interval` of the minimal `polynomial`, whose whole coefficients start at the highest.

    `float` gives the nearest float. To use it in a claim, write `symbol` for it, and add `given` to the
    hypotheses: they say which number the symbol is.
    """

    polynomial: tuple[int, ...]
    interval: tuple[Fraction, Fraction]
    name: str = "k"

    @staticmethod
    def of(root: Root, sign: int, name: str) -> AlgebraicNumber:
        """The root of an irreducible polynomial, times the sign."""
        poly = univariate(root.poly, root.variable)(fmpq_poly([0, sign]))
        whole = (poly / poly.leading_coefficient()).numer()
        low, high = sorted(_fraction(end * sign) for end in _decimal_interval(root))
        return AlgebraicNumber(tuple(int(number) for number in reversed(whole.coeffs())), (low, high), name)

    @property
    def degree(self) -> int:
        """The degree of the minimal polynomial."""
        return len(self.polynomial) - 1

    @property
    def symbol(self) -> Scalar:
        """The scalar that stands for the number wherever `given` is assumed."""
        return scalars(self.name)[0]

    @property
    def given(self) -> list[Predicate]:
        """The hypotheses that make `symbol` this number."""
        k = self.symbol
        terms = [number * k**exponent for exponent, number in enumerate(reversed(self.polynomial)) if number]
        low, high = self.interval
        if low == high:
            return [k == low]
        return [sum(reversed(terms[:-1]), start=terms[-1]) == 0, k > low, k < high]

    def _poly(self) -> fmpq_poly:
        return fmpq_poly(list(reversed(self.polynomial)))

    def __float__(self) -> float:
        poly = self._poly()
        low, high = self.interval
        rising = poly(_fmpq(low)) < 0
        while float(low) != float(high):
            middle = (low + high) / 2
            if (poly(_fmpq(middle)) < 0) == rising:
                low = middle
            else:
                high = middle
        return float(low)

    def simplest(self) -> Fraction | Scalar | AlgebraicNumber:
        """The number as a fraction, or in square roots if completing squares finds them, or else itself."""
        if self.degree == 1:
            return self.interval[0]
        low, high = self.interval
        return next(
            (value for value in _in_square_roots(self._poly()) if _is_between(value, low, high)), self
        )

    def meaning(self) -> str:
        """The words that define the number."""
        terms = [
            multiple(number, power(self.name, self.degree - k) if k < self.degree else "")
            for k, number in enumerate(self.polynomial)
            if number
        ]
        low, high = self.interval
        return f"the root of {signed_sum(terms)} between {_decimal(low)} and {_decimal(high)}"

    def __repr__(self) -> str:
        if self.degree == 1:
            return str(self.interval[0])
        return f"{float(self):.10g}…, {self.meaning()}"


def _decimal_interval(root: Root) -> tuple[fmpq, fmpq]:
    """Neighbouring decimals around an irrational root, with no more digits than isolate it."""
    if root.is_rational:
        return root.low, root.high
    close = replace(root)
    unit = 100
    while True:
        close.narrow(unit.bit_length() + 16)
        low, high = fmpq((close.low * unit).floor(), unit), fmpq((close.high * unit).ceil(), unit)
        if _root_count(root, low, high) == 1:
            return low, high
        unit *= 10


def _root_count(root: Root, low: fmpq, high: fmpq) -> int:
    base, variable = root.base, root.variable
    x = base.ring.gen(variable)
    points = [base.extended(other) for other in real_roots(base, root.poly, variable)]
    return sum(point.sign(x - low) > 0 > point.sign(x - high) for point in points)


def _is_between(value: Scalar, low: Fraction, high: Fraction) -> bool:
    return bool(value > low) and bool(value < high)


def _in_square_roots(poly: fmpq_poly) -> list[Scalar]:
    """The real roots of an irreducible polynomial that a shift makes even, again and again; else none."""
    size = poly.degree()
    shift = -poly[size - 1] / (size * poly[size])
    centred = poly(fmpq_poly([shift, 1])).coeffs()
    if any(centred[1::2]):
        return []
    if size == 2:
        square = _fraction(-centred[0] / centred[2])
        roots = [_root_of_fraction(square)] if square > 0 else []
    else:
        roots = [sqrt(square) for square in _in_square_roots(fmpq_poly(centred[::2])) if square > 0]
    middle = _fraction(shift)
    return [value for root in roots for value in (middle + root, middle - root)]


def _root_of_fraction(square: Fraction) -> Scalar:
    whole = fmpz(square.numerator * square.denominator)
    primes = whole.factor() if whole.bit_length() < LONGEST_FACTORED else []
    outside = math.prod(int(prime) ** int(exponent // 2) for prime, exponent in primes)
    factor = Fraction(outside, square.denominator)
    return factor.numerator * sqrt(int(whole) // outside**2) / factor.denominator
