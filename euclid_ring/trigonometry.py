"""A triangle's sides, angles, radii and cevians by their usual names."""

from __future__ import annotations

from euclid_ring.angle_measures import AngleMeasure
from euclid_ring.errors import GeometryError
from euclid_ring.measures import angle_measure, distance, unsigned_area
from euclid_ring.named import ATOM, Named, Wording
from euclid_ring.plane.predicates import collinear
from euclid_ring.point import Point, expect_points
from euclid_ring.scalar import Scalar
from euclid_ring.words import Phrase


class Triangle:
    """The quantities of a triangle ABC, made by `triangle`.

    `a`, `b`, `c` are the sides opposite A, B, C, and `A`, `B`, `C` the measures of the angles. `area` has no
    sign, `s` is half the perimeter, `R` the circumradius and `r` the inradius. From A, the median has length
    `m_a`, the altitude `h_a` and the internal bisector `w_a`, and the excircle opposite A has radius `r_a`;
    likewise for B and C. `corners` holds the three points.
    """

    def __init__(self, A: Point, B: Point, C: Point) -> None:
        self.corners = A, B, C
        self._proper = ~collinear(A, B, C)
        self._name = Phrase("{}{}{}", A, B, C)
        a, b, c = distance(B, C), distance(C, A), distance(A, B)
        s = (a + b + c) / 2
        area = unsigned_area(A, B, C)
        self.a, self.b, self.c = self._each("", [a, b, c])
        self.s = self._named("s", s)
        self.area = self._named("area", area)
        self.R = self._named("R", a * b * c / (4 * area))
        self.r = self._named("r", area / s)
        turns = [(A, B, C), (B, C, A), (C, A, B)]
        self.A, self.B, self.C = (self._angle(*corners) for corners in turns)
        self.m_a, self.m_b, self.m_c = self._each("m_", [_median(*corners) for corners in turns])
        self.h_a, self.h_b, self.h_c = self._each("h_", [2 * area / side for side in (a, b, c)])
        self.w_a, self.w_b, self.w_c = self._each("w_", [_bisector(*corners) for corners in turns])
        self.r_a, self.r_b, self.r_c = self._each("r_", [area / (s - side) for side in (a, b, c)])

    def _wording(self, brief: Phrase, full: Phrase) -> Wording:
        return Wording(brief, full, ATOM, (self._name,), (self._proper,))

    def _named(self, name: str, value: Scalar) -> Scalar:
        return Named(value, self._wording(Phrase(name), Phrase("{}({})", name, self._name)))

    def _each(self, stem: str, values: list[Scalar]) -> list[Scalar]:
        return [self._named(stem + letter, value) for letter, value in zip("abc", values, strict=True)]

    def _angle(self, A: Point, B: Point, C: Point) -> AngleMeasure:
        measure = angle_measure(B, A, C)
        return AngleMeasure(measure.total, self._wording(Phrase("∠{}", A), measure.wording.full))

    def __repr__(self) -> str:
        return f"triangle {self._name.say({})}"


def _median(A: Point, B: Point, C: Point) -> Scalar:
    return abs((B - A) + (C - A)) / 2


def _bisector(A: Point, B: Point, C: Point) -> Scalar:
    """The bisector divides the opposite side in the ratio of the other two."""
    b, c = distance(C, A), distance(A, B)
    return abs(b * (B - A) + c * (C - A)) / (b + c)


def triangle(A: Point, B: Point, C: Point) -> Triangle:
    """The sides, angles, area, radii, medians, altitudes and bisectors of ABC, by their usual names.

    With `t = triangle(A, B, C)`, write `t.R >= 2 * t.r` or `sin(t.A / 2) <= t.a / (t.b + t.c)`. Such a claim
    prints by these names, and has the condition that A, B, C are not collinear.
    """
    expect_points("triangle", A, B, C)
    if len({A.term, B.term, C.term}) < 3:
        raise GeometryError("triangle needs three different corners, but one is repeated")
    return Triangle(A, B, C)
