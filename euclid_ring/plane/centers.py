"""Points given by weights: barycentres, the centroid of a polygon, and a triangle's numbered centres."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

from euclid_ring.errors import GeometryError
from euclid_ring.operators import Op
from euclid_ring.plane.constructions import centroid, circumcenter, incenter, orthocenter
from euclid_ring.plane.predicates import collinear
from euclid_ring.plane.triangles import nine_point_center
from euclid_ring.point import Point, define, expect_points, shifted
from euclid_ring.predicate import Atom, Predicate
from euclid_ring.scalar import Number, Scalar, as_scalar, sqrt
from euclid_ring.vector import bracket, vector_sum
from euclid_ring.words import Phrase, listed


def _weighted(corners: Sequence[Point], weights: Sequence[Scalar], words: Phrase, *needs: Predicate) -> Point:
    A = corners[0]
    total = as_scalar(sum(weights))
    moment = vector_sum(weight * (P - A) for P, weight in zip(corners[1:], weights[1:], strict=True))
    conditions = list(needs)
    if total.term.op != Op.NUMBER:
        finite = Phrase("{} is not at infinity", words)
        conditions.append(Predicate("finite", (), [Atom(total.term, "!=")], finite))
    return define(
        "barycenter",
        shifted(A, moment / total),
        words,
        lambda X: [total * (X - A) == moment],
        conditions,
        args=corners,
    )


def barycenter(corners: Sequence[Point], weights: Sequence[Number]) -> Point:
    """The mean of the points with these weights, which need not total 1."""
    expect_points("barycenter", *corners, dimension=2)
    if len(corners) != len(weights) or len(corners) < 2:
        raise GeometryError("barycenter needs at least two points, and a weight for each")
    shares = [as_scalar(weight, "a weight") for weight in weights]
    return _weighted(
        corners, shares, Phrase("the mean of {} with weights {}", listed(*corners), listed(*shares))
    )


def polygon_centroid(*corners: Point) -> Point:
    """The centre of mass of the area, which for more than three corners is not their mean."""
    if len(corners) == 3:
        return centroid(*corners)
    fans = [bracket(P - corners[0], Q - corners[0]) for P, Q in pairwise(corners[1:])]
    weights = [as_scalar(x) for x in (sum(fans), fans[0], *(x + y for x, y in pairwise(fans)), fans[-1])]
    return _weighted(
        corners, weights, Phrase("the centroid of the area of {}", listed(*corners, separator=""))
    )


def _center(
    name: str, weight: Callable[[Scalar, Scalar, Scalar], Scalar]
) -> Callable[[Point, Point, Point], Point]:
    """`weight(a, b, c)` is that of the corner opposite side a."""

    def construct(A: Point, B: Point, C: Point) -> Point:
        a = as_scalar(1)
        b, c = (sqrt(side.square / (C - B).square) for side in (C - A, B - A))
        weights = [weight(a, b, c), weight(b, c, a), weight(c, a, b)]
        return _weighted((A, B, C), weights, Phrase("the {} of {}{}{}", name, A, B, C), ~collinear(A, B, C))

    return construct


def _symmedian_point(A: Point, B: Point, C: Point) -> Point:
    weights = [(C - B).square, (A - C).square, (B - A).square]
    return _weighted(
        (A, B, C), weights, Phrase("the symmedian point of {}{}{}", A, B, C), ~collinear(A, B, C)
    )


# Numbered as in Kimberling's Encyclopedia of Triangle Centers.
TRIANGLE_CENTERS: dict[int, Callable[[Point, Point, Point], Point]] = {
    1: incenter,
    2: centroid,
    3: circumcenter,
    4: orthocenter,
    5: nine_point_center,
    6: _symmedian_point,
    7: _center("Gergonne point", lambda a, b, c: (c + a - b) * (a + b - c)),
    8: _center("Nagel point", lambda a, b, c: b + c - a),
    9: _center("mittenpunkt", lambda a, b, c: a * (b + c - a)),
    10: _center("Spieker centre", lambda a, b, c: b + c),
    11: _center("Feuerbach point", lambda a, b, c: (b + c - a) * (b - c) ** 2),
}
