"""A construction at its saved coordinates, in which one object is left to move."""

from __future__ import annotations

import math
from fractions import Fraction

import numpy as np

from euclid_ring import Circle, Complex, Line, Locus, Point, Scalar, Vector, point_at
from euclid_ring.computation import is_numeric
from euclid_ring.plane.coordinates import AXES
from euclid_ring.scalar import as_scalar
from theorems.core.figures.floats import Complexes, Reals
from theorems.errors import InputError
from theorems.formats.reading.sketch import Place, Sketch, first_of

DIGITS = 12  # a file's last digits are only the noise of its arithmetic


def _rounded(value: Reals | float) -> Fraction:
    """The simplest of a short fraction and a decimal that is as good as the float."""
    number = first_of(np.asarray(value))
    if not math.isfinite(number):
        raise InputError("the file's figure does not show where the object is")
    short = Fraction(number).limit_denominator(10**6)
    if abs(short - number) <= 10**-DIGITS * max(abs(number), 1):
        return short
    return Fraction(f"{number:.{DIGITS}g}")


def _unit(ratio: Complexes) -> Complex:
    """A complex number of modulus 1 with rational parts, in nearly this direction."""
    sign = 1 if first_of(np.real(ratio)) >= 0 else -1
    half = _rounded(np.tan(np.angle(sign * ratio) / 2))
    return Complex(sign * (1 - half**2) / (1 + half**2), sign * 2 * half / (1 + half**2))


class FrozenSketch(Sketch):
    """While it `is_frozen`, what would be free is put exactly where the file draws it."""

    is_frozen = True

    def free_point(self, name: str, at: Place) -> Point:
        if not self.is_frozen:
            return super().free_point(name, at)
        place = np.asarray(at, complex)
        return self.add(point_at(_rounded(place.real), _rounded(place.imag)), name)

    def variable(
        self, name: str, value: Reals | float, low: float | None = None, high: float | None = None
    ) -> Scalar:
        return as_scalar(_rounded(value)) if self.is_frozen else super().variable(name, value, low, high)

    def on(self, locus: Locus, near: Place | None = None) -> Point:
        if not self.is_frozen:
            return super().on(locus, near)
        if near is None or np.ndim(near):
            raise InputError("the file does not show where the point is on its path")
        if isinstance(locus, Line):
            share = np.real((near - self.value(locus.base)) / self.value(locus.direction))
            return locus.base + _rounded(share) * locus.direction
        assert isinstance(locus, Circle)
        radius = self._radius(locus)
        return locus.center + radius * _unit((near - self.value(locus.center)) / self.value(radius))

    def _radius(self, circle: Circle) -> Vector:
        """On a circle that moves a point keeps its direction. On another, a known radius saves a root."""
        if is_numeric(circle.center.term, circle.square.term):
            for term in circle.words.points():
                known = Point(term, 2)
                if is_numeric(term) and circle.contains(known):
                    return known - circle.center
        return circle.radius * AXES[0]
