"""Points fixed by other points: feet, reflections, centres of a triangle."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from euclid_ring.angles import degrees
from euclid_ring.errors import GeometryError
from euclid_ring.operators import HALF
from euclid_ring.plane.circles import chord_center
from euclid_ring.plane.predicates import (
    collinear,
    distinct,
    equal_angles,
    equal_lengths,
    is_midpoint,
    perpendicular,
)
from euclid_ring.point import Point, define, expect_points, shifted
from euclid_ring.predicate import Predicate
from euclid_ring.scalar import Number, Scalar, as_scalar, either_sign, exact, sqrt
from euclid_ring.vector import bracket, vector_sum
from euclid_ring.words import Phrase, listed


def midpoint(A: Point, B: Point) -> Point:
    """The point halfway between A and B."""
    expect_points("midpoint", A, B)
    words = Phrase("the midpoint of {}{}", A, B)
    place = shifted(A, Scalar(HALF) * (B - A))
    return define("midpoint", place, words, lambda X: [is_midpoint(X, A, B)], args=(A, B), letter="M")


def mirror(A: Point, B: Point) -> Point:
    """The reflection of A in the point B."""
    expect_points("mirror", A, B)
    words = Phrase("the reflection of {} in {}", A, B)
    return define("mirror", shifted(B, B - A), words, lambda X: [is_midpoint(B, A, X)], args=(A, B))


def point_along(A: Point, B: Point, ratio: Number) -> Point:
    """The point X of line AB with X - A = ratio·(B - A)."""
    expect_points("point_along", A, B)
    step = as_scalar(ratio, "point_along") * (B - A)
    words = Phrase("{} of the way from {} to {}", as_scalar(ratio), A, B)
    return define("point_along", shifted(A, step), words, lambda X: [step == X - A], args=(A, B, ratio))


def parallelogram_vertex(A: Point, B: Point, C: Point) -> Point:
    """The point D that makes ABCD a parallelogram."""
    expect_points("parallelogram_vertex", A, B, C)
    words = Phrase("the fourth vertex of the parallelogram on {}", listed(A, B, C))
    place = shifted(A, C - B)
    return define(
        "parallelogram_vertex", place, words, lambda X: [X - A == C - B], args=(A, B, C), letter="D"
    )


def foot(P: Point, A: Point, B: Point) -> Point:
    """The foot of the perpendicular from P to line AB."""
    expect_points("foot", P, A, B)
    return define(
        "foot",
        shifted(A, ((P - A) | (B - A)) / (B - A).square * (B - A)),
        Phrase("the foot from {} to {}{}", P, A, B),
        lambda X: [collinear(A, B, X), perpendicular(P, X, A, B)],
        [distinct(A, B)],
        args=(P, A, B),
        letter="F",
    )


def reflect(P: Point, A: Point, B: Point) -> Point:
    """The reflection of P in line AB."""
    expect_points("reflect", P, A, B)

    def relations(X: Point) -> list[Predicate]:
        halfway = shifted(P, Scalar(HALF) * (X - P))
        return [collinear(A, B, halfway), perpendicular(P, X, A, B)]

    place = shifted(A, 2 * ((P - A) | (B - A)) / (B - A).square * (B - A) - (P - A))
    words = Phrase("the reflection of {} in {}{}", P, A, B)
    return define("reflect", place, words, relations, [distinct(A, B)], args=(P, A, B))


def rotate(P: Point, center: Point, size: int | float | Fraction) -> Point:
    """The image of P when it is turned anticlockwise about `center` through `size` degrees."""
    expect_points("rotate", P, center, dimension=2)
    arm = (P - center) * degrees(size)
    words = Phrase("{} turned about {} through {}°", P, center, exact(size))
    return define(
        "rotate", shifted(center, arm), words, lambda X: [X - center == arm], args=(P, center, size)
    )


def equilateral_vertex(A: Point, B: Point) -> Point:
    """The third vertex of an equilateral triangle on AB; the side is left open. `rotate` fixes one."""
    expect_points("equilateral_vertex", A, B, dimension=2)
    return define(
        "equilateral_vertex",
        shifted(A, Scalar(HALF) * ((B - A) + either_sign() * sqrt(3) * (B - A).perp)),
        Phrase("the apex of an equilateral triangle on {}{}", A, B),
        lambda X: [equal_lengths(A, X, A, B), equal_lengths(B, X, A, B)],
        [distinct(A, B)],
        args=(A, B),
    )


def centroid(*corners: Point) -> Point:
    """The mean of two or more points."""
    expect_points("centroid", *corners)
    if len(corners) < 2:
        raise GeometryError("centroid needs at least two points")
    A = corners[0]
    place = shifted(A, Fraction(1, len(corners)) * vector_sum(P - A for P in corners[1:]))
    words = Phrase("the centroid of {}", listed(*corners, separator=""))
    return define(
        "centroid",
        place,
        words,
        lambda X: [vector_sum(P - X for P in corners) == 0],
        args=corners,
        letter="G",
    )


def circumcenter(A: Point, B: Point, C: Point) -> Point:
    """The centre of the circle through A, B and C. In space, use `euclid_ring.solid.circumcenter`."""
    expect_points("circumcenter", A, B, C, dimension=2)
    return define(
        "circumcenter",
        chord_center(B, C, B - A, C - A),
        Phrase("the circumcentre of {}{}{}", A, B, C),
        lambda X: [equal_lengths(X, A, X, B), equal_lengths(X, A, X, C)],
        [~collinear(A, B, C)],
        args=(A, B, C),
        letter="O",
    )


def orthocenter(A: Point, B: Point, C: Point) -> Point:
    """The point where the altitudes of triangle ABC meet."""
    expect_points("orthocenter", A, B, C, dimension=2)
    return define(
        "orthocenter",
        shifted(A, ((B - A) | (C - A)) / bracket(B - A, C - A) * (B - C).perp),
        Phrase("the orthocentre of {}{}{}", A, B, C),
        lambda X: [perpendicular(A, X, B, C), perpendicular(B, X, C, A)],
        [~collinear(A, B, C)],
        args=(A, B, C),
        letter="H",
    )


def _tritangent_center(kind: str, corners: Sequence[Point], sign: int, words: Phrase, letter: str) -> Point:
    expect_points(kind, *corners, dimension=2)
    A, B, C = corners
    b, c = (sqrt(side.square / (C - B).square) for side in (C - A, B - A))
    return define(
        kind,
        shifted(A, (b * (B - A) + c * (C - A)) / (b + c + sign)),
        words,
        lambda X: [equal_angles(B, A, X, X, A, C), equal_angles(C, B, X, X, B, A)],
        [~collinear(A, B, C)],
        args=corners,
        letter=letter,
    )


def incenter(A: Point, B: Point, C: Point) -> Point:
    """The centre of the circle inscribed in triangle ABC."""
    return _tritangent_center("incenter", (A, B, C), 1, Phrase("the incentre of {}{}{}", A, B, C), "I")


def excenter(A: Point, B: Point, C: Point) -> Point:
    """The centre of the excircle of triangle ABC that lies opposite A."""
    return _tritangent_center(
        "excenter", (A, B, C), -1, Phrase("the excentre of {0}{1}{2} opposite {0}", A, B, C), "J"
    )
