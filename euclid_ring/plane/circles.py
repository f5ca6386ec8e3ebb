"""Circles, and where they meet lines and each other."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from euclid_ring.errors import GeometryError
from euclid_ring.locus import Crossing, Locus
from euclid_ring.operators import HALF, Op, fresh
from euclid_ring.plane.lines import Line
from euclid_ring.plane.predicates import (
    angle_words,
    collinear,
    concyclic,
    distinct,
    equal_angles,
    equal_lengths,
    has_length,
    perpendicular,
)
from euclid_ring.point import Point, expect_points, shifted
from euclid_ring.predicate import Atom, Predicate
from euclid_ring.scalar import Number, Scalar, as_scalar, describe, sqrt
from euclid_ring.vector import Vector, bracket
from euclid_ring.words import Phrase
from rewriting import Term


class Circle(Locus):
    """The circle about `center` whose radius squared is `square`.

    Make one with `circle`, `circumcircle` or their like. For its centre as a point of the figure, use the
    function `center`.
    """

    description = "a circle"

    def __init__(
        self,
        center: Point,
        square: Scalar,
        words: Phrase,
        contains: Callable[[Point], Predicate],
        conditions: Sequence[Predicate] = (),
    ) -> None:
        super().__init__(words, contains, conditions)
        self.center = center
        self.square = square

    @property
    def radius(self) -> Scalar:
        """The radius, as the square root of `square`."""
        return sqrt(self.square)

    def anywhere(self) -> Point:
        """The formula of a general point of the circle. For a point of the figure, use `point_on`."""
        dimension = self.center.dimension
        return shifted(
            self.center, Vector(Term(Op.RADIAL, self.square.term, value=fresh(dimension)), dimension)
        )

    def off_center(self, other: Circle) -> Predicate:
        """The claim that the two circles have different centres."""
        atom = Atom((other.center - self.center).term, "!=")
        return Predicate(
            "not_concentric", (self, other), [atom], Phrase("{} and {} are not concentric", self, other)
        )

    def cross(self, other: Locus) -> Crossing | None:
        """Where this meets a line or another circle; None for any other locus."""
        if isinstance(other, Line):
            v = other.direction
            reach = self.center - other.base
            along = (reach | v) / v.square
            square = (self.square - reach.square) / v.square + along * along
            return Crossing(shifted(other.base, along * v), [], v, square)
        if isinstance(other, Circle):
            v = other.center - self.center
            along = Scalar(HALF) * (1 + (self.square - other.square) / v.square)
            apart = self.off_center(other)
            return Crossing(
                shifted(self.center, along * v), [apart], v.perp, self.square / v.square - along * along
            )
        return None


def expect_circle(user: str, thing: object) -> Circle:
    if not isinstance(thing, Circle) or thing.center.dimension != 2:
        raise GeometryError(f"{user} needs a circle, such as circle(O, A), not {describe(thing)}")
    return thing


def circle_of(center: Point, square: Scalar, words: Phrase, conditions: Sequence[Predicate] = ()) -> Circle:
    """The circle that its centre and the square of its radius define."""
    return Circle(center, square, words, lambda X: (X - center).square == square, conditions)


def at_radius(center: Point, X: Point, size: Scalar) -> Predicate:
    """`has_length` for a size known to be positive: squares are compared, so that no root comes in."""
    claim = has_length(center, X, size)
    return Predicate(claim.kind, claim.args, ((X - center).square == size**2).atoms, claim.words)


def circle(center: Point, through: Point | None = None, *, radius: Number | None = None) -> Circle:
    """The circle about `center` through a point, or with a given radius."""
    if (through is None) == (radius is None):
        raise GeometryError("circle needs either a point on it or a radius")
    if through is not None:
        expect_points("circle", center, through, dimension=2)
        return Circle(
            center,
            (through - center).square,
            Phrase("circle({}, {})", center, through),
            lambda X: equal_lengths(center, X, center, through),
            [distinct(center, through)],
        )
    expect_points("circle", center, dimension=2)
    size = as_scalar(radius, "a radius")
    words = Phrase("the circle about {} of radius {}", center, size)
    return Circle(center, size**2, words, lambda X: at_radius(center, X, size), [size > 0])


def compass_circle(center: Point, A: Point, B: Point) -> Circle:
    """The circle about `center` with radius |AB|."""
    expect_points("compass_circle", center, A, B, dimension=2)
    words = Phrase("the circle about {} of radius |{}{}|", center, A, B)
    return Circle(center, (B - A).square, words, lambda X: equal_lengths(center, X, A, B), [distinct(A, B)])


def diameter_circle(A: Point, B: Point) -> Circle:
    """The circle on AB as diameter."""
    expect_points("diameter_circle", A, B, dimension=2)
    radius = Scalar(HALF) * (B - A)
    words = Phrase("the circle on diameter {}{}", A, B)
    return Circle(
        shifted(A, radius), radius.square, words, lambda X: perpendicular(X, A, X, B), [distinct(A, B)]
    )


def chord_center(A: Point, B: Point, u: Vector, v: Vector) -> Point:
    """The centre of the circle from which AB is seen under the angle from u to v."""
    chord = B - A
    return shifted(A, Scalar(HALF) * (chord + (u | v) / bracket(u, v) * chord.perp))


def circumcircle(A: Point, B: Point, C: Point) -> Circle:
    """The circle through three points."""
    expect_points("circumcircle", A, B, C, dimension=2)
    center = chord_center(B, C, B - A, C - A)
    words = Phrase("circle {}{}{}", A, B, C)
    return Circle(center, (A - center).square, words, lambda X: concyclic(A, B, C, X), [~collinear(A, B, C)])


def angle_circle(A: Point, B: Point, D: Point, E: Point, F: Point) -> Circle:
    """The circle of points X with ∠AXB = ∠DEF, as directed angles."""
    expect_points("angle_circle", A, B, D, E, F, dimension=2)
    center = chord_center(A, B, D - E, F - E)
    return Circle(
        center,
        (A - center).square,
        Phrase("the circle from which {}{} is seen at {}", A, B, angle_words(E, D, E, F)),
        lambda X: equal_angles(A, X, B, D, E, F),
        [distinct(A, B), ~collinear(D, E, F)],
    )
