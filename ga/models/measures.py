"""Distances, areas, claims and sign tests, for every Euclidean model."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial

from ga.models.arithmetic import (
    DegenerateError,
    Scalar,
    brief,
    evaluated,
    nonzero,
    root,
    settled,
    sign,
    value,
    vanishes,
)
from ga.models.model import Model
from ga.models.shapes import Shape
from ga.models.space import Place, square, wedge
from ga.symbolic.errors import AlgebraError
from ga.symbolic.multivector import Multivector

MAX_POINTS = 12


class Measures(Model):
    """A claim is a multivector that is zero when it holds, for `prove` or `is_zero`."""

    def _span(self, points: Sequence[Place]) -> Multivector:
        if not 0 < len(points) <= MAX_POINTS:
            raise AlgebraError(f"give from 1 to {MAX_POINTS} points, not {len(points)}")
        return wedge([self.algebra.inf, *map(self._affine, points)])

    def _flats(
        self, what: str, *shapes: Shape, kinds: Sequence[str] = ("line", "plane")
    ) -> list[Multivector]:
        for shape in shapes:
            if self._shape(shape).kind not in kinds:
                raise AlgebraError(f"{what} needs a {' or '.join(kinds)}, not {brief(shape)}")
        return [shape.blade for shape in shapes]

    def _steps(self, flat: Shape) -> Multivector:
        """The flat's direction up to multiples of `inf`; through its points, so with no origin, if it can."""
        if not flat._through or flat._spans_a_round:
            return flat.direction
        first, *others = flat._through
        return wedge(other - first for other in others)

    def _squared_distance(self, first: Place | Shape, second: Place | Shape) -> Multivector:
        if not isinstance(first, Shape):
            if isinstance(second, Shape):
                return self._squared_distance(second, first)
            return square(self._affine(first) - self._affine(second))
        (blade,) = self._flats("a distance", first, kinds=("point", "line", "plane"))
        if first.kind == "point":
            return self._squared_distance(self._lower(first._points[0]), second)
        if not isinstance(second, Shape):
            joined = blade ^ self._affine(second)
            return (joined | ~joined) / (blade | ~blade)
        self._flats("a distance", second, kinds=("point", "line", "plane"))
        if second.kind == "point":
            return self._squared_distance(first, self._lower(second._points[0]))
        if first._grade < second._grade:
            return self._squared_distance(second, first)
        on = self._lower(second._through[0]) if second._through else self.convert(second).foot(self.origin)
        if vanishes(self._parallel(first, second)):
            return self._squared_distance(first, on)
        if first._grade > self.dimension:
            return self.algebra(0)
        slab = blade ^ self._steps(second)
        return self._squared_distance(Shape(self, settled(slab), 4), on)

    def squared_distance(self, first: Place | Shape, second: Place | Shape) -> Scalar:
        """Return the squared distance between any two of points, lines and planes."""
        return value(self._squared_distance(first, second))

    def distance(self, first: Place | Shape, second: Place | Shape) -> Scalar:
        """Return the distance between any two of points, lines and planes. It needs coordinates."""
        return value(root(settled(self._squared_distance(first, second)), "a distance"))

    def signed_volume(self, *points: Place) -> Scalar:
        """Return the area of a plane triangle, positive if anticlockwise, or the volume of a tetrahedron."""
        if len(points) != self.dimension + 1:
            raise AlgebraError(
                f"a signed volume in {self} takes {self.dimension + 1} points, not {len(points)}"
            )
        return value(self._span(points).dual() / factorial(self.dimension))

    def squared_volume(self, *points: Place) -> Scalar:
        """The squared length, area or volume of the simplex."""
        span = self._span(points)
        return value(-(span | ~span) / factorial(len(points) - 1) ** 2)

    def cayley_menger(self, *points: Place) -> Scalar:
        """The determinant of the squared distances, bordered by ones with 0 in the corner."""
        span = self._span(points)
        return value((-2) ** (len(points) - 1) * (span | ~span))

    def inner(self, first: Shape, second: Shape) -> Scalar:
        """Return (B - A) · (D - C), for the lines AB and CD."""
        one, other = self._flats("an inner product", first, second, kinds=["line"])
        return value(one | other)

    def ratio(self, first: Shape, second: Shape) -> Scalar:
        """Return the ratio of the signed lengths AB and CD, or of the signed areas ABC and DEF.

        The two lines, or the two planes, must be parallel.
        """
        one, other = self._flats("a ratio", first, second)
        if first.kind != second.kind or not vanishes(self._parallel(first, second)):
            raise DegenerateError("a ratio needs two parallel lines or two parallel planes")
        return value((one | other) / square(other))

    def common_perpendicular(self, first: Shape, second: Shape) -> Shape:
        """The line that meets two lines of space at right angles."""
        self._require_space("a common perpendicular")
        self._flats("a common perpendicular", first, second, kinds=["line"])
        across = (first.direction ^ second.direction) * self.algebra.volume
        across = nonzero(across, "parallel lines have many common perpendiculars")
        walls = [Shape(self, settled(line.blade ^ across), 4) for line in (first, second)]
        return walls[0] & walls[1]

    def collinear(self, a: Place, b: Place, c: Place) -> Multivector:
        """State that three points lie on one line. The result is zero when they do."""
        return evaluated(self._span([a, b, c]))

    def coplanar(self, a: Place, b: Place, c: Place, d: Place) -> Multivector:
        """State that four points lie in one plane. The result is zero when they do."""
        return evaluated(self._span([a, b, c, d]))

    def concyclic(self, a: Place, b: Place, c: Place, d: Place) -> Multivector:
        """State that four points lie on one circle or line. The result is zero when they do."""
        return evaluated(wedge(map(self._lift, (a, b, c, d))))

    def cospherical(self, a: Place, b: Place, c: Place, d: Place, e: Place) -> Multivector:
        """State that five points lie on one sphere or plane. The result is zero when they do."""
        return evaluated(wedge(map(self._lift, (a, b, c, d, e))))

    def _parallel(self, first: Shape, second: Shape) -> Multivector:
        large, small = sorted((first, second), key=lambda shape: -shape._grade)
        if small._grade == 3:
            return large.blade ^ self._steps(small)
        return self.algebra.inf ^ (self._steps(large) * self._steps(small)).grade(2)

    def parallel(self, first: Shape, second: Shape) -> Multivector:
        """State that two lines or planes are parallel. One that lies in the other counts as parallel."""
        self._flats("being parallel", first, second)
        return evaluated(self._parallel(first, second))

    def perpendicular(self, first: Shape, second: Shape) -> Multivector:
        """State that two lines or planes are perpendicular. Lines need not meet."""
        self._flats("being perpendicular", first, second)
        large, small = sorted((first, second), key=lambda shape: -shape._grade)
        if large._grade == small._grade:
            return evaluated(large.blade | small.blade)
        return evaluated(self.algebra.inf ^ (self._steps(small) << self._steps(large)))

    def concurrent(self, first: Shape, second: Shape, third: Shape) -> Multivector:
        """State that three lines of the plane pass through one point, or are parallel."""
        if self.dimension != 2:
            raise AlgebraError(
                "concurrent is for the plane; in space, ask whether an intersection is on a line"
            )
        one, other, last = self._flats("being concurrent", first, second, third, kinds=["line"])
        return evaluated(one & other & last)

    def _vector_of(self, x: Place | Shape, what: str) -> Multivector:
        """A point, or the dual of a hyperplane or hypersphere."""
        if not isinstance(x, Shape):
            return self._lift(x)
        self._shape(x)._require_hyper(what)
        return x._dual

    def _contact(self, first: Shape, second: Shape, what: str) -> Multivector:
        """The square of the meet, up to a positive factor."""
        for shape in (first, second):
            if self._shape(shape).kind not in ("line", "plane", "circle", "sphere"):
                raise AlgebraError(f"{what} needs real lines, planes, circles or spheres, not {brief(shape)}")
        small, large = sorted((first, second), key=lambda shape: shape._grade)
        large._require_hyper(what)
        meet = nonzero(large._dual << small.blade, "one of the shapes lies in the other")
        return -(meet | ~meet)

    def touching(self, first: Shape, second: Shape) -> Multivector:
        """State that two shapes are tangent. Parallel flats touch at infinity."""
        return evaluated(self._contact(first, second, "tangency"))

    def relation(self, first: Shape, second: Shape) -> str:
        """Return "intersecting", "tangent" or "disjoint", and for two flats "intersecting" or "parallel"."""
        found = sign(self._contact(first, second, "a relation"))
        touching = "parallel" if first.is_flat and second.is_flat else "tangent"
        return {0: touching, 1: "intersecting", -1: "disjoint"}[found]

    def _rounds(self, what: str, *shapes: Shape) -> list[Multivector]:
        for shape in shapes:
            self._shape(shape)._require(False, "inside")
        vectors = [self._vector_of(shape, what) for shape in shapes]
        return [self.algebra.unit_weight(vector, "a flat has no centre") for vector in vectors]

    def nearness(self, first: Shape, second: Shape) -> Scalar:
        """Return (r² + s² - d²) / 2 for two rounds: positive if near, 0 if orthogonal, negative if far."""
        one, other = self._rounds("nearness", first, second)
        return value(one | other)

    def limiting_points(self, first: Shape, second: Shape) -> Shape:
        """Poncelet's pair, inverse to each other in both shapes. It is imaginary if they intersect."""
        one, other = (self._vector_of(self._shape(x), "a pair of limiting points") for x in (first, second))
        return Shape(self, nonzero(one ^ other, "the two shapes coincide"), 2)

    def inside(self, point: Place, shape: Shape) -> bool:
        """Whether the point is strictly inside a circle of the plane, or a sphere."""
        (vector,) = self._rounds("being inside", shape)
        return sign(self._lift(point) | vector) > 0

    def triple(self, first: Place | Shape, second: Place | Shape, third: Place | Shape) -> Scalar:
        """Li's (a|b)(b|c)(c|a), for points and the duals of shapes. Its sign depends on no orientation."""
        a, b, c = (self._vector_of(x, "a sign test") for x in (first, second, third))
        return value((a | b) * (b | c) * (c | a))

    def separates(self, shape: Shape, first: Place, second: Place) -> bool:
        """Whether the points are strictly on different sides of the shape."""
        vector = self._vector_of(self._shape(shape), "having sides")
        return sign((self._lift(first) | vector) * (self._lift(second) | vector)) < 0

    def between(self, x: Place | Shape, first: Shape, second: Shape) -> bool:
        """Whether a point, or a round's centre, is between parallel flats or in their acute angle."""
        self._flats("being between", first, second)
        if isinstance(x, Shape):
            x._require(False, "centre")
        return sign(self.algebra(self.triple(x, first, second))) < 0
