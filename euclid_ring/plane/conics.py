"""Parabolas, ellipses and hyperbolas, after Yang, Zhang and Feng's constructions."""

from __future__ import annotations

from collections.abc import Sequence

from euclid_ring.errors import GeometryError
from euclid_ring.locus import Crossing, Locus, intersection
from euclid_ring.operators import Op, fresh
from euclid_ring.plane.constructions import mirror
from euclid_ring.plane.lines import Line, expect_line
from euclid_ring.plane.predicates import distinct
from euclid_ring.point import Point, define, expect_points, shifted
from euclid_ring.predicate import Atom, Predicate
from euclid_ring.scalar import Number, Scalar, as_scalar, describe, sqrt
from euclid_ring.vector import Vector, bracket
from euclid_ring.words import Phrase
from rewriting import Term


def _any_multiple(vector: Vector) -> Vector:
    return Vector(Term(Op.ALONG, vector.term, value=fresh()), 2)


def _direction(user: str, thing: object) -> Vector:
    direction = thing.direction if isinstance(thing, Line) else thing
    if not isinstance(direction, Vector) or direction.dimension != 2:
        raise GeometryError(f"{user} needs a line or a vector of the plane, not {describe(thing)}")
    return direction


class Conic(Locus):
    """A conic of the plane, made by `parabola`, `ellipse` or `hyperbola`.

    `origin` is its centre, or a parabola's vertex, and `axis` is the vector from there to `focus`. With
    r = X - origin, the quadratic part of its equation is square·r² - (r·axis)².
    """

    description = "a conic"

    def __init__(
        self, origin: Point, focus: Point, square: Scalar, words: Phrase, conditions: Sequence[Predicate]
    ) -> None:
        super().__init__(words, self._contains, [distinct(origin, focus), *conditions])
        self.origin = origin
        self.focus = focus
        self.axis = focus - origin
        self.square = square

    def excess(self, X: Point) -> Scalar:
        """The left side of the conic's equation at X, which is zero just when X is on the conic."""
        raise NotImplementedError

    def normal(self, P: Point) -> Vector:
        """A vector at right angles to the conic at P. It is half the gradient of `excess`."""
        raise NotImplementedError

    def _form(self, v: Vector) -> Vector:
        return self.square * v - (v | self.axis) * self.axis

    def _contains(self, X: Point) -> Predicate:
        words = Phrase("{} lies on {}", X, self)
        denial = Phrase("{} is not on {}", X, self)
        return Predicate("on_conic", (X, self), [Atom(self.excess(X).term, "=")], words, denial=denial)

    def cross(self, other: Locus) -> Crossing | None:
        """Where this meets a line; None for any other locus."""
        if not isinstance(other, Line):
            return None
        expect_points("a conic", other.base, dimension=2)
        v = other.direction
        opening = self._form(v) | v
        along = -(self.normal(other.base) | v) / opening
        words = Phrase("{} does not meet {} at infinity", other, self)
        finite = Predicate("meets_twice", (other, self), [Atom(opening.term, "!=")], words)
        square = along * along - self.excess(other.base) / opening
        return Crossing(shifted(other.base, along * v), [finite], v, square)

    def tangent_vector(self, P: Point) -> Vector:
        """The direction of the tangent at P, a point of the conic."""
        expect_points("tangent_vector", P, dimension=2)
        return self.normal(P).perp

    def tangent_line(self, P: Point) -> Line:
        """The tangent at P, which must be on the conic."""
        return Line(
            P,
            self.tangent_vector(P),
            Phrase("the tangent to {} at {}", self, P),
            lambda X: ((X - P) | self.normal(P)) == 0,
            [*self.conditions, self.contains(P)],
        )

    def touches(self, other: Line) -> Predicate:
        """The claim that the whole line is a tangent to the conic."""
        crossing = self.cross(expect_line("touches", other))
        assert crossing is not None and crossing.square is not None
        provisos = [*self.conditions, *other.conditions, *crossing.conditions]
        words = Phrase("{} touches {}", other, self)
        return Predicate("touches", (other, self), [Atom(crossing.square.term, "=")], words, provisos)


class Parabola(Conic):
    """A parabola; `origin` is its vertex and `square` the square of its focal length."""

    description = "a parabola"

    def excess(self, X: Point) -> Scalar:
        r = X - self.origin
        return bracket(self.axis, r) ** 2 - 4 * self.square * (r | self.axis)

    def normal(self, P: Point) -> Vector:
        return self._form(P - self.origin) - 2 * self.square * self.axis

    def _beside(self, offset: Vector) -> Point:
        """The point of the parabola that lies this far to the side of its axis."""
        return shifted(self.origin, offset + offset.square / (4 * self.square) * self.axis)

    def anywhere(self) -> Point:
        return self._beside(_any_multiple(self.axis.perp))

    def touching_point(self, direction: Vector | Line) -> Point:
        """The point whose tangent has this direction."""
        v = _direction("touching_point", direction)
        across = bracket(self.axis, v)
        slanted = Predicate(
            "slanted", (), [Atom(across.term, "!=")], Phrase("{} is not along the axis", direction)
        )
        return define(
            "touching_point",
            self._beside(2 * (v | self.axis) / across * self.axis.perp),
            Phrase("the point of {} with its tangent along {}", self, direction),
            lambda X: [self.contains(X), (self.normal(X) | v) == 0],
            [*self.conditions, slanted],
            args=(self, direction),
        )

    def diameter_end(self, P: Point) -> Point:
        """Where the parallel to the axis through P meets the parabola, which it does just once."""
        expect_points("diameter_end", P, dimension=2)
        return define(
            "diameter_end",
            self._beside(bracket(self.axis, P - self.origin) / self.square * self.axis.perp),
            Phrase("on {} and on the parallel to its axis through {}", self, P),
            lambda X: [self.contains(X), bracket(self.axis, X - P) == 0],
            self.conditions,
            args=(self, P),
        )

    @property
    def directrix(self) -> Line:
        """The line from which each point of the parabola is as far as from the focus."""
        base = shifted(self.origin, -self.axis)
        words = Phrase("the directrix of {}", self)
        return Line(base, self.axis.perp, words, lambda X: ((X - base) | self.axis) == 0, self.conditions)


class CentralConic(Conic):
    """An ellipse or a hyperbola; `origin` is its centre and `square` the square of its semi-axis."""

    description = "an ellipse or a hyperbola"

    def excess(self, X: Point) -> Scalar:
        r = X - self.origin
        return self.square * (r.square - self.square + self.axis.square) - (r | self.axis) ** 2

    def normal(self, P: Point) -> Vector:
        return self._form(P - self.origin)

    def anywhere(self) -> Point:
        """The other end of a general chord from a vertex. A slope would miss the chord along the axis."""
        vertex = sqrt(self.square / self.axis.square) * self.axis
        v = Vector(Term(Op.RADIAL, self.axis.square.term, value=fresh(2)), 2)
        return shifted(self.origin, vertex - 2 * (self._form(vertex) | v) / (self._form(v) | v) * v)

    def touching_point(self, direction: Vector | Line) -> Point:
        """One of the two points, opposite each other, whose tangents have this direction."""
        conjugate = self._form(_direction("touching_point", direction))
        words = Phrase("the diameter conjugate to {}", direction)
        diameter = Line(self.origin, conjugate.perp, words, lambda X: ((X - self.origin) | conjugate) == 0)
        return intersection(self, diameter)

    @property
    def other_focus(self) -> Point:
        """The second focus, opposite `focus`."""
        return mirror(self.focus, self.origin)

    @property
    def asymptotes(self) -> tuple[Line, ...]:
        """A hyperbola's asymptotes: the one turned from the axis in the positive sense, then the other."""
        side = sqrt(self.axis.square / self.square - 1) * self.axis.perp

        def asymptote(direction: Vector, which: str) -> Line:
            words = Phrase("the {} asymptote of {}", which, self)
            return Line(
                self.origin,
                direction,
                words,
                lambda X: bracket(direction, X - self.origin) == 0,
                self.conditions,
            )

        return asymptote(self.axis + side, "first"), asymptote(self.axis - side, "second")


def parabola(vertex: Point, focus: Point) -> Parabola:
    """The parabola with this vertex and focus."""
    expect_points("parabola", vertex, focus, dimension=2)
    return Parabola(vertex, focus, (focus - vertex).square, Phrase("parabola({}, {})", vertex, focus), [])


def _central(kind: str, center: Point, focus: Point, semi_axis: Number) -> CentralConic:
    expect_points(kind, center, focus, dimension=2)
    size = as_scalar(semi_axis, f"the semi-axis of {kind}()")
    spare = size**2 - (focus - center).square
    words = Phrase("{} {} |{}{}|", size, ">" if kind == "ellipse" else "<", center, focus)
    fits = Predicate("semi_axis", (), [Atom((spare if kind == "ellipse" else -spare).term, ">")], words)
    return CentralConic(
        center, focus, size**2, Phrase("{}({}, {}, {})", kind, center, focus, size), [size > 0, fits]
    )


def ellipse(center: Point, focus: Point, semi_axis: Number) -> CentralConic:
    """The ellipse with this centre, focus and major semi-axis, which is a number, a symbol or a length."""
    return _central("ellipse", center, focus, semi_axis)


def hyperbola(center: Point, focus: Point, semi_axis: Number) -> CentralConic:
    """Both branches of the hyperbola with this centre, focus and real semi-axis."""
    return _central("hyperbola", center, focus, semi_axis)
