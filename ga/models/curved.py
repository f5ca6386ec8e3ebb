"""Spherical and hyperbolic geometry: the same formulas, with one sign changed in the metric."""

from __future__ import annotations

from collections.abc import Sequence

from ga import symbolic
from ga.models.arithmetic import (
    DegenerateError,
    Scalar,
    brief,
    evaluated,
    known_sign,
    nonzero,
    root,
    seen_nonzero,
    settled,
    value,
    vanishes,
)
from ga.models.space import Place, dimension_of, grades_seen, projected, scalar_of, square, vector_of
from ga.symbolic.algebra import Algebra
from ga.symbolic.errors import AlgebraError
from ga.symbolic.multivector import Multivector, Operand


class Curved:
    """Points are vectors whose square is the curvature, 1 or -1, and lines are bivectors."""

    curvature: int
    _functions: tuple[str, str, str]  # the cosine and sine of a length, and the inverse of that cosine

    def __init__(self, dimension: int = 2) -> None:
        self.dimension = n = dimension_of(dimension, type(self).__name__)
        self.algebra = Algebra(n + 1) if self.curvature > 0 else Algebra(n, 1)

    def points(self, names: str | Sequence[str]) -> tuple[Multivector, ...]:
        """Make abstract points, named as in "A B C"."""
        return self.algebra.vectors(names, square=self.curvature)

    def directions(self, names: str | Sequence[str], at: Multivector) -> tuple[Multivector, ...]:
        """Abstract unit tangents at an abstract point, perpendicular to each other."""
        return self.algebra.vectors(names, unit=True, orthogonal=True, inner={self._point(at): 0})

    def point(self, *coordinates: Operand) -> Multivector:
        """The point on the ray with these coordinates, one more than the dimension."""
        return self.normalized(coordinates)

    def normalized(self, vector: Place) -> Multivector:
        """The point on the ray of a vector. A hyperbolic one is put on the sheet of the last axis."""
        ray = self._ray(vector)
        point = settled(ray / root(self.curvature * square(ray), "the length of a point's vector"))
        lower = self.curvature < 0 and known_sign(point | self.algebra.basis[-1]) == 1
        return settled(-point) if lower else point

    def coordinates(self, point: Place) -> tuple[Scalar, ...]:
        """Return the coordinates of a point, which are one more than the dimension."""
        return tuple(value((self._point(point) | e) * square(e)) for e in self.algebra.basis)

    def _ray(self, vector: Place) -> Multivector:
        ray = vector_of(self.algebra, self.algebra.basis, vector, "a point")
        if known_sign(self.curvature * square(ray)) in (0, -1):
            where = "is zero" if vanishes(ray) else "lies on or beyond the absolute"
            raise DegenerateError(f"{brief(ray)} is not a point of {self}: it {where}")
        return ray

    def _point(self, point: Place) -> Multivector:
        ray = self._ray(point)
        return self.normalized(ray) if not ray.symbols or seen_nonzero(square(ray) - self.curvature) else ray

    def _line(self, line: object) -> Multivector:
        if not isinstance(line, Multivector) or grades_seen(self.algebra(line)) != {2}:
            raise AlgebraError(f"a line of {self} is a bivector, and {brief(line)} is not one")
        if seen_nonzero(line ^ line) or known_sign(self.curvature * square(line)) in (0, 1):
            raise DegenerateError(f"{brief(line)} is not a line of {self}: it has no two points there")
        return line

    def _call(self, name: str, x: Multivector) -> Multivector:
        return symbolic.call(name, [settled(x)])

    def cos_distance(self, first: Place, second: Place) -> Scalar:
        """The cosine of the distance on the sphere, and its hyperbolic cosine in hyperbolic space."""
        return value(self.curvature * (self._point(first) | self._point(second)))

    def distance(self, first: Place, second: Place) -> Scalar:
        """Return the length of the shortest path between two points."""
        return value(self._call(self._functions[2], self.algebra(self.cos_distance(first, second))))

    def tangent(self, at: Place, towards: Place) -> Multivector:
        """The direction from one point to another. Its length is the sine, or sinh, of their distance."""
        start, end = self._point(at), self._point(towards)
        return nonzero(end - self.curvature * (start | end) * start, "the points coincide or are antipodal")

    def angle(self, first: Place, vertex: Place, second: Place) -> Scalar:
        """Return the angle at the vertex, from 0 to π."""
        u, v = self.tangent(vertex, first), self.tangent(vertex, second)
        return value(self._call("acos", (u | v) / root(square(u) * square(v), "an angle")))

    def travel(self, start: Place, direction: Place, distance: Operand) -> Multivector:
        """The point at this distance along a unit tangent."""
        point = self._point(start)
        length = scalar_of(self.algebra, distance, "a distance")
        step = vector_of(self.algebra, self.algebra.basis, direction, "a direction")
        if seen_nonzero(step | point) or seen_nonzero(square(step) - 1):
            raise AlgebraError(f"{brief(step)} is not a unit tangent at {brief(point)}")
        cosine, sine = (self._call(name, length) for name in self._functions[:2])
        return settled(cosine * point + sine * step)

    def line(self, first: Place, second: Place) -> Multivector:
        """Return the line through two points, as a bivector."""
        return nonzero(self._ray(first) ^ self._ray(second), "the points of a line coincide or are antipodal")

    def foot(self, point: Place, line: Multivector) -> Multivector:
        """A vector on the ray of the line's nearest point."""
        line = self._line(line)
        cause = "the point is a pole of the line, so every point of the line is as near"
        return nonzero(-self.curvature * projected(self._ray(point), line), cause)

    def perpendicular(self, point: Place, line: Multivector) -> Multivector:
        """The line through the point that meets the given one at a right angle."""
        ray = self._ray(point)
        line = self._line(line)
        if self.dimension == 2:
            return nonzero(ray ^ line.dual(), "the point is a pole of the line")
        return nonzero(ray ^ self.foot(ray, line), "the point is on the line, which has many perpendiculars")

    def reflect(self, point: Place, line: Multivector) -> Multivector:
        """Return the mirror image of a point in a line."""
        line = self._line(line)
        point = self._point(point)
        return settled(2 * projected(point, line) / square(line) - point)

    def _require_plane(self, what: str) -> None:
        if self.dimension != 2:
            raise AlgebraError(f"{what} needs two dimensions, not {self}")

    def intersection(self, first: Multivector, second: Multivector) -> Multivector:
        """A vector on the ray of a common point. On the sphere, its negative gives the other."""
        self._require_plane("an intersection of lines")
        ray = nonzero(self._line(first) & self._line(second), "the lines coincide")
        if (found := known_sign(self.curvature * square(ray))) in (0, -1):
            relation = "parallel" if found == 0 else "ultraparallel"
            raise DegenerateError(f"the lines do not meet: they are {relation}")
        return ray

    def collinear(self, a: Place, b: Place, c: Place) -> Multivector:
        """State that three points lie on one line. The result is zero when they do."""
        return evaluated(self._ray(a) ^ self._ray(b) ^ self._ray(c))

    def concurrent(self, first: Multivector, second: Multivector, third: Multivector) -> Multivector:
        """A claim: the lines are in one pencil. Hyperbolic ones may meet on or beyond the absolute."""
        self._require_plane("being concurrent")
        return evaluated(self._line(first) & self._line(second) & self._line(third))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.dimension})"


class Spherical(Curved):
    """The unit sphere in Cl(n + 1)."""

    curvature = 1
    _functions = ("cos", "sin", "acos")


class Hyperbolic(Curved):
    """The hyperboloid x² = -1 in Cl(n, 1)."""

    curvature = -1
    _functions = ("cosh", "sinh", "acosh")
