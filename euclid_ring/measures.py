"""Lengths, directions, angles, ratios and areas."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

from euclid_ring.angle_measures import AngleMeasure
from euclid_ring.angles import Angle, Makeup
from euclid_ring.computation import is_numeric
from euclid_ring.errors import GeometryError
from euclid_ring.named import Named, Wording
from euclid_ring.plane.lines import Line
from euclid_ring.plane.predicates import collinear
from euclid_ring.point import Point, expect_points
from euclid_ring.scalar import Scalar, as_scalar, describe
from euclid_ring.solid.planes import cross
from euclid_ring.vector import Complex, Vector, bracket, product, same_space, vector_sum
from euclid_ring.windings import Opening, Sum, spanned
from euclid_ring.words import Phrase, listed


def _expect_vectors(user: str, *things: object) -> tuple[Vector, ...]:
    found = tuple(thing for thing in things if isinstance(thing, Vector))
    for thing in things:
        if not isinstance(thing, Vector):
            raise GeometryError(f"{user} needs a vector, not {describe(thing)}")
        same_space(thing.dimension, found[0].dimension)
    return found


def distance(P: Point, other: Point | Line) -> Scalar:
    """The distance from a point to a point or to a whole line."""
    if isinstance(other, Line):
        expect_points("distance", P, other.base)
        return spanned(other.direction, P - other.base) / abs(other.direction)
    expect_points("distance", P, other)
    return abs(other - P)


def direction(vector: Vector) -> Vector:
    """The vector of length 1 that points the same way."""
    _expect_vectors("direction", vector)
    return vector / abs(vector)


def _arms(user: str, arms: tuple[Point | Vector, ...]) -> tuple[Vector, Vector, Phrase]:
    if len(arms) == 3:
        expect_points("an angle ABC", *arms)
        A, B, C = (arm for arm in arms if isinstance(arm, Point))
        u, v = A - B, C - B
        words = Phrase("{}{}{}", A, B, C)
    elif len(arms) == 2:
        u, v = _expect_vectors("an angle between two arms", *arms)
        words = Phrase("({}, {})", u, v)
    else:
        raise GeometryError(f"{user} needs two vectors or three points, not {len(arms)} arguments")
    return u, v, words


def angle(*arms: Point | Vector, directed: bool | None = None) -> Angle:
    """The angle from one vector to another, or for points A, B, C from ray BA to ray BC.

    In the plane it is directed, modulo 360°, unless `directed` is false. In space it lies from 0° to 180°.
    """
    u, v, words = _arms("angle", arms)
    size = abs(u) * abs(v)
    if u.dimension == 2 and directed is not False:
        return Angle(product(u, v), size, Phrase("∡{}", words))
    if directed:
        raise GeometryError("an angle in space has no sense of its own, so it cannot be directed")
    ray = Complex(u | v, spanned(u, v))
    return Angle(ray, size, Phrase("|∡{}|", words), directed=False, makeup=Makeup(((u, v, 1),)))


def angle_measure(*arms: Point | Vector) -> AngleMeasure:
    """The size of angle ABC, or of the angle between two vectors, as a real number from 0° to 180°.

    Unlike an `angle`, it adds with `+`, scales with `*` and compares with `<`, and does not wrap at 360°.
    """
    u, v, words = _arms("angle_measure", arms)
    opening = Opening(u.term, v.term, u.dimension)
    wording = Wording.plain(Phrase("∠{}", words), conditions=opening.part().conditions)
    return AngleMeasure(Sum(((opening, Fraction(1)),), Fraction(0)), wording)


def as_angle(user: str, turn: object) -> Angle:
    if isinstance(turn, Angle):
        return turn
    if isinstance(turn, Complex):
        return Angle(turn, abs(turn), Phrase("the angle of {}", turn))
    raise GeometryError(f"{user} needs an angle, such as angle(A, B, C) or degrees(30), not {describe(turn)}")


def _trigonometric(name: str, turn: Complex | AngleMeasure, of_angle: Callable[[Angle], Scalar]) -> Scalar:
    if isinstance(turn, AngleMeasure):
        return turn._function(name, of_angle)
    return of_angle(as_angle(name, turn))


def cos(turn: Complex | AngleMeasure) -> Scalar:
    """The cosine of an angle, of an angle measure, or of the angle of a complex number."""
    return _trigonometric("cos", turn, lambda angle: angle.real)


def sin(turn: Complex | AngleMeasure) -> Scalar:
    """The sine of an angle or angle measure. For a directed angle it is negative when it turns clockwise."""
    return _trigonometric("sin", turn, lambda angle: angle.imag)


def tan(turn: Complex | AngleMeasure) -> Scalar:
    """The tangent of an angle, of an angle measure, or of the angle of a complex number."""
    return _trigonometric("tan", turn, lambda angle: angle.ray.imag / angle.ray.real)


def cot(turn: Complex | AngleMeasure) -> Scalar:
    """The cotangent of an angle, of an angle measure, or of the angle of a complex number."""
    return _trigonometric("cot", turn, lambda angle: angle.ray.real / angle.ray.imag)


def complex_ratio(u: Vector, v: Vector) -> Complex:
    """The complex number u⁻¹v, by which the plane vector u is multiplied to give v."""
    _expect_vectors("complex_ratio", u, v)
    return product(u, v) / u.square


def signed_ratio(A: Point, X: Point, B: Point) -> Scalar:
    """The ratio AX : XB, which is positive when X lies between A and B.

    X must be on line AB; this is checked only for numeric data.
    """
    expect_points("signed_ratio", A, X, B)
    if is_numeric(A.term, X.term, B.term) and not collinear(A, X, B):
        raise GeometryError("signed_ratio needs three points on one line")
    return ((X - A) | (B - A)) / ((B - X) | (B - A))


def cross_ratio(A: Point, B: Point, C: Point, D: Point) -> Complex:
    """The complex number (AC : BC) : (AD : BD). It is real when the points share a line or a circle."""
    expect_points("cross_ratio", A, B, C, D, dimension=2)
    return product(C - B, C - A, D - A, D - B) / ((C - B).square * (D - A).square)


def _expect_polygon(user: str, corners: tuple[Point, ...], dimension: int | None) -> None:
    expect_points(user, *corners, dimension=dimension)
    if len(corners) < 3:
        raise GeometryError(f"{user} needs at least three corners, not {len(corners)}")


def area(*corners: Point) -> Scalar:
    """The oriented area of a plane polygon: positive when the corners run anticlockwise."""
    _expect_polygon("area", corners, 2)
    diagonals = [P - corners[0] for P in corners[1:]]
    return as_scalar(Fraction(1, 2) * sum(bracket(u, v) for u, v in pairwise(diagonals)))


def unsigned_area(*corners: Point) -> Scalar:
    """The area of a polygon that does not cross itself, in the plane or in space. It is never negative.

    In space the corners should lie in one plane; if not, it is the largest area of a projection.
    """
    _expect_polygon("unsigned_area", corners, None)
    wedges = list(pairwise(P - corners[0] for P in corners[1:]))
    if corners[0].dimension == 2:
        twice = abs(as_scalar(sum(bracket(u, v) for u, v in wedges)))
    else:
        twice = abs(vector_sum(cross(u, v) for u, v in wedges))
    return Named(twice / 2, Wording.plain(Phrase("area({})", listed(*corners, separator=""))))


def perimeter(*corners: Point) -> Scalar:
    """The sum of the lengths of the sides of the polygon with these corners."""
    _expect_polygon("perimeter", corners, None)
    return as_scalar(sum(distance(P, Q) for P, Q in pairwise((*corners, corners[0]))))


def orientation(A: Point, B: Point, C: Point) -> Scalar:
    """The number 1 if ABC runs anticlockwise, and -1 if clockwise. Numeric points on one line give 0."""
    expect_points("orientation", A, B, C, dimension=2)
    twice = bracket(B - A, C - A)
    if is_numeric(twice.term):
        if twice > 0:
            return as_scalar(1)
        return as_scalar(-1 if twice < 0 else 0)
    return twice / abs(twice)
