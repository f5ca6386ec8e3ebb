"""Arithmetic on a file's numbers, which may be constants, measures of the figure or sums of its angles."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Any

import numpy as np

from euclid_ring import Angle, Complex, Phrase, Scalar, degrees, sqrt
from euclid_ring.measures import as_angle
from euclid_ring.operators import Op
from euclid_ring.plane.relative import third_of
from euclid_ring.scalar import as_scalar
from theorems.core.figures.floats import LARGEST, Reals
from theorems.errors import InputError
from theorems.formats.reading.sketch import Sketch, close, first_of

MAX_BITS = 4000  # of an exact constant
# The kind of each result depends on the kinds of its operands.
OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}
RELATIONS: dict[str, Callable[..., Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(frozen=True, eq=False)
class Turn:
    """Multiples of the figure's angles plus `fixed` degrees. `drawn` is the sum in the sketch."""

    parts: tuple[tuple[Fraction, Angle], ...]
    fixed: Fraction
    drawn: Reals
    description = "an angle"

    @staticmethod
    def of_degrees(size: Fraction) -> Turn:
        return Turn((), size, np.asarray(size if abs(size) < LARGEST else np.nan, float))

    @staticmethod
    def measured(angle: Angle, sketch: Sketch) -> Turn:
        """From -180° to 180°."""
        return Turn(((Fraction(1), angle),), Fraction(0), _drawn(angle.ray, sketch))

    def __add__(self, other: Turn) -> Turn:
        if len(self.parts) + len(other.parts) > 100:
            raise InputError("a sum of angles may have at most 100 terms")
        return Turn(self.parts + other.parts, self.fixed + other.fixed, self.drawn + other.drawn)

    def __sub__(self, other: Turn) -> Turn:
        return self + other * Fraction(-1)

    def __mul__(self, factor: Fraction) -> Turn:
        parts = tuple((factor * share, angle) for share, angle in self.parts)
        return Turn(parts, self.fixed * factor, self.drawn * Turn.of_degrees(factor).drawn)

    def principal(self) -> Turn:
        """Less the whole turns that put it between -180° and 180° in the file's figure."""
        return self._from(-180 + 1e-9)

    def anticlockwise(self) -> Turn:
        """Less the whole turns that put it between 0° and 360° in the file's figure."""
        return self._from(-1e-9)

    def _from(self, least: float) -> Turn:
        turns = np.nan_to_num(first_of(self.drawn - least) // 360)
        return self - Turn.of_degrees(Fraction(360 * int(turns)))

    def unsigned(self) -> Turn:
        """The same or the opposite angle, whichever is positive in the file's figure."""
        return self * Fraction(-1) if first_of(self.drawn) < 0 else self

    def rotation(self, sketch: Sketch) -> Angle:
        """As a turn of the plane. Of fractions of a variable angle, only halves and thirds are exact."""
        if any(_is_third(*part) for part in self.parts):
            parts = [
                (3 * k, third_of(angle)) if _is_third(k, angle) else (k, angle) for k, angle in self.parts
            ]
            return Turn(tuple(parts), self.fixed, self.drawn).rotation(sketch)
        if all(share.denominator == 1 for share, _ in self.parts):
            factors = [angle ** int(share) for share, angle in self.parts]
            if self.fixed % 360 or not factors:
                factors.append(degrees(self.fixed % 360))
            return reduce(operator.mul, factors)
        if all(share.denominator in (1, 2, 4) for share, _ in self.parts):
            double = (self * Fraction(2)).rotation(sketch)
            ray = double.ray + double.size
            half = Angle(ray, abs(ray), Phrase("half of {}", double))
            return half if first_of(np.cos(np.radians(_drawn(ray, sketch) - self.drawn))) > 0 else -half
        return drawn_rotation(self.drawn, "a fraction of an angle", sketch)


def _is_third(share: Fraction, angle: Angle) -> bool:
    return share.denominator in (3, 6) and len(angle.ray.factors) == 2


def _drawn(ray: Complex, sketch: Sketch) -> Reals:
    return np.degrees(np.arctan2(sketch.value(ray.imag), sketch.value(ray.real)))


def drawn_rotation(size: Reals, subject: str, sketch: Sketch) -> Angle:
    real, imag = (sketch.stand_in(part(np.radians(size)), subject) for part in (np.cos, np.sin))
    return as_angle("a rotation", Complex(real, imag))


def constant(number: object) -> Fraction | None:
    """The value of a scalar that is plainly a fixed number; None for anything else."""
    return number.term.value if isinstance(number, Scalar) and number.term.op == Op.NUMBER else None


def whole_number(number: object, role: str) -> int:
    value = constant(number)
    if value is None or value.denominator != 1:
        raise InputError(f"{role} must be a fixed whole number")
    return int(value)


def bits(number: Scalar) -> int:
    value = constant(number)
    return 0 if value is None else max(abs(value.numerator), value.denominator).bit_length()


def bounded(number: Scalar, sketch: Sketch) -> Scalar:
    """The number, or a stand-in for it if it has grown too long to keep exactly."""
    if bits(number) > MAX_BITS:
        return sketch.stand_in(sketch.value(number), f"a number of more than {MAX_BITS} bits")
    return number


def exact_power(base: Scalar, exponent: Scalar) -> Scalar | None:
    """The power, if the exponent is fixed, whole or half, and not too large."""
    value = constant(exponent)
    if value is None or value.denominator > 2 or abs(value) > 100 or bits(base) * abs(value) > MAX_BITS:
        return None
    return (base if value.denominator == 1 else sqrt(base)) ** value.numerator


def power(base: Scalar, exponent: Scalar, sketch: Sketch) -> Scalar:
    drawn = np.power(sketch.value(base), sketch.value(exponent))
    return exact_power(base, exponent) or sketch.stand_in(drawn, "a power")


def linear_in_turns(sign: str, left: object, right: object) -> Turn | None:
    """The result, if it is again a sum of multiples of angles."""
    if isinstance(left, Turn) and isinstance(right, Turn):
        if sign == "+":
            return left + right
        return left - right if sign == "-" else None
    if isinstance(right, Turn) and sign == "*":
        left, right = right, left
    factor = constant(right)
    if not isinstance(left, Turn) or not factor or sign not in "*/":
        return None
    product = left * (factor if sign == "*" else 1 / factor)
    sizes = [product.fixed, *(share for share, _ in product.parts)]
    return product if all(max(abs(x.numerator), x.denominator) < 10**30 for x in sizes) else None


def seems_zero(number: Scalar, size: Scalar | int, sketch: Sketch) -> bool:
    return close(sketch.value(number), 0.0, np.abs(sketch.value(as_scalar(size))))
