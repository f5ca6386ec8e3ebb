"""Points of space fixed by other objects."""

from __future__ import annotations

from collections.abc import Iterable

from euclid_ring.errors import GeometryError
from euclid_ring.locus import intersection
from euclid_ring.operators import HALF
from euclid_ring.plane.lines import Line, expect_line
from euclid_ring.plane.predicates import collinear, equal_lengths
from euclid_ring.point import Point, define, expect_points, shifted
from euclid_ring.predicate import Predicate
from euclid_ring.scalar import Scalar, describe
from euclid_ring.solid.planes import Plane, common_line, cross, expect_plane, nonzero
from euclid_ring.solid.predicates import center_offset, coplanar, cospherical
from euclid_ring.solid.spheres import Sphere, radical_plane
from euclid_ring.vector import Vector, bracket
from euclid_ring.words import Phrase, listed


def _square_to(v: Vector, base: Plane) -> list[Predicate]:
    return [(v | u) == 0 for u in base.span] or [cross(v, base.normal) == 0]


def _drop(user: str, P: Point, base: Plane) -> Vector:
    expect_points(user, P, dimension=3)
    return expect_plane(user, base).across(base.base - P) / base.normal.square * base.normal


def foot(P: Point, base: Plane) -> Point:
    """The foot of the perpendicular from P to a plane. For a line AB, `euclid_ring.foot(P, A, B)` serves."""
    return define(
        "plane_foot",
        shifted(P, _drop("foot", P, base)),
        Phrase("the foot from {} to {}", P, base),
        lambda X: [base.contains(X), *_square_to(X - P, base)],
        base.conditions,
        args=(P, base),
        letter="F",
    )


def reflect(P: Point, base: Plane) -> Point:
    """The mirror image of P in a plane."""
    return define(
        "plane_reflect",
        shifted(P, 2 * _drop("reflect", P, base)),
        Phrase("the reflection of {} in {}", P, base),
        lambda X: [base.contains(shifted(P, Scalar(HALF) * (X - P))), *_square_to(X - P, base)],
        base.conditions,
        args=(P, base),
    )


def nearest_point(on: Line, to: Line) -> Point:
    """The point of the first line that is nearest the second: a foot of their common perpendicular."""
    u, v = (expect_line("nearest_point", each, dimension=3).direction for each in (on, to))
    normal = cross(u, v)
    return define(
        "nearest_point",
        shifted(on.base, bracket(to.base - on.base, v, normal) / normal.square * u),
        Phrase("the point of {} nearest to {}", on, to),
        lambda X: [on.contains(X), bracket(X - to.base, v, normal) == 0],
        [*on.conditions, *to.conditions, nonzero(normal, Phrase("{} is not parallel to {}", on, to))],
        args=(on, to),
    )


def common_point(*surfaces: Plane | Sphere, other_than: Point | Iterable[Point] = ()) -> Point:
    """The point where three planes or spheres meet.

    With a sphere there are two such points. As in `intersection`, the choice is left open, but it is none
    of `other_than`.
    """
    for surface in surfaces:
        if not isinstance(surface, Plane | Sphere):
            raise GeometryError(f"common_point needs planes or spheres, not {describe(surface)}")
    if len(surfaces) != 3:
        raise GeometryError(f"common_point needs three planes or spheres, not {len(surfaces)}")
    balls = [surface for surface in surfaces if isinstance(surface, Sphere)]
    planes = [surface for surface in surfaces if isinstance(surface, Plane)]
    if balls:
        edge = common_line(*planes, *(radical_plane(balls[0], ball) for ball in balls[1:]))
        return intersection(balls[0], edge, other_than=other_than)
    first, second, third = planes
    spread = bracket(first.normal, second.normal, third.normal)
    step = second.across(second.base - first.base) * cross(third.normal, first.normal)
    step += third.across(third.base - first.base) * cross(first.normal, second.normal)
    conditions = [condition for each in planes for condition in each.conditions]
    return define(
        "common_point",
        shifted(first.base, step / spread),
        Phrase("on {}, on {} and on {}", *planes),
        lambda X: [each.contains(X) for each in planes],
        [*conditions, nonzero(spread, Phrase("{}, {} and {} meet in one point", *planes))],
        args=planes,
        letter="X",
    )


def circumcenter(*corners: Point) -> Point:
    """The circumcentre of a tetrahedron, or of a triangle in space."""
    expect_points("circumcenter", *corners, dimension=3)
    if len(corners) not in (3, 4):
        raise GeometryError(f"circumcenter needs three or four points, not {len(corners)}")
    A = corners[0]
    edges = [P - A for P in corners[1:]]
    flat = len(corners) == 3
    if flat:
        u, v = edges
        offset = cross(u.square * v - v.square * u, cross(u, v)) / (2 * cross(u, v).square)
    else:
        offset = center_offset(*edges) / (2 * bracket(*edges))

    def relations(X: Point) -> list[Predicate]:
        equidistant = [equal_lengths(X, A, X, P) for P in corners[1:]]
        return [*equidistant, coplanar(*corners, X)] if flat else equidistant

    return define(
        "solid_circumcenter",
        shifted(A, offset),
        Phrase("the circumcentre of {}", listed(*corners, separator="")),
        relations,
        [~(collinear(*corners) if flat else coplanar(*corners))],
        args=corners,
        letter="O",
    )


def circumsphere(A: Point, B: Point, C: Point, D: Point) -> Sphere:
    """The sphere through four points."""
    center = Point(circumcenter(A, B, C, D).term.args[0], 3)
    words = Phrase("sphere {}", listed(A, B, C, D, separator=""))
    return Sphere(
        center, (A - center).square, words, lambda X: cospherical(A, B, C, D, X), [~coplanar(A, B, C, D)]
    )
