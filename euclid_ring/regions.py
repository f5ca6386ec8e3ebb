"""Predicates of order, in the words people use: convex, inside, acute."""

from __future__ import annotations

from collections.abc import Sequence

from euclid_ring.errors import GeometryError
from euclid_ring.plane.angles import acute
from euclid_ring.plane.circles import Circle
from euclid_ring.plane.predicates import collinear
from euclid_ring.point import Point, expect_points
from euclid_ring.predicate import Atom, Predicate, all_of
from euclid_ring.scalar import Scalar, describe
from euclid_ring.solid.planes import cross
from euclid_ring.vector import bracket
from euclid_ring.words import Phrase, listed

MAX_CORNERS = 50


def _turn_alike(first: Sequence[Point], second: Sequence[Point]) -> Atom:
    """Two triangles of one plane, or two tetrahedra, are proper and have one orientation."""
    edges, others = ([P - corners[0] for P in corners[1:]] for corners in (first, second))
    both: Scalar
    if len(edges) == first[0].dimension:
        both = bracket(*edges) * bracket(*others)
    else:
        both = cross(*edges) | cross(*others)
    return Atom(both.term, ">")


def _in_plane_of(corners: Sequence[Point], others: Sequence[Point]) -> list[Atom]:
    A, B, C = corners[:3]
    if A.dimension == 2:
        return []
    return [Atom(bracket(B - A, C - A, P - A).term, "=") for P in others]


def _expect_corners(user: str, corners: Sequence[Point]) -> None:
    expect_points(user, *corners)
    if not 3 <= len(corners) <= MAX_CORNERS:
        raise GeometryError(f"{user} needs from 3 to {MAX_CORNERS} corners, not {len(corners)}")
    if len({corner.term for corner in corners}) < len(corners):
        raise GeometryError(f"{user} needs each corner once, but one is repeated")


def _convexity(corners: Sequence[Point]) -> list[Atom]:
    """Each side has all the other corners on its inner side, which a star polygon fails."""
    count = len(corners)
    triples = {
        tuple(sorted((side, (side + 1) % count, (side + ahead) % count)))
        for side in range(count)
        for ahead in range(2, count)
    }
    turns = [_turn_alike(corners[:3], [corners[k] for k in triple]) for triple in sorted(triples)[1:]]
    return _in_plane_of(corners, corners[3:]) + turns


def convex(*corners: Point) -> Predicate:
    """The points are the corners of a convex polygon, in order, whether clockwise or anticlockwise.

    No three are collinear, and a star polygon does not count. In space they also lie in one plane.
    """
    _expect_corners("convex", corners)
    atoms = _convexity(corners) or (~collinear(*corners)).atoms
    name = listed(*corners, separator="")
    return Predicate(
        "convex", corners, atoms, Phrase("{} is convex", name), denial=Phrase("{} is not convex", name)
    )


def inside(P: Point, *region: Point | Circle) -> Predicate:
    """P lies strictly inside a circle or sphere, or inside the triangle or polygon with these corners.

    A polygon is also claimed to be convex. In space, four corners are those of a tetrahedron.
    """
    if len(region) == 1:
        return _inside_circle(P, region[0])
    dimension = expect_points("inside", P, *region)
    corners = [corner for corner in region if isinstance(corner, Point)]
    _expect_corners("inside", corners)
    if dimension == 3 and len(corners) == 4:
        shape = "tetrahedron"
        atoms = [_turn_alike(corners, [*corners[:k], P, *corners[k + 1 :]]) for k in range(4)]
    else:
        shape = "triangle" if len(corners) == 3 else "the convex polygon"
        sides = zip(corners, [*corners[1:], corners[0]], strict=True)
        atoms = _convexity(corners) + _in_plane_of(corners, [P])
        atoms += [_turn_alike(corners[:3], [*side, P]) for side in sides]
    words = Phrase("{} lies inside {} {}", P, shape, listed(*corners, separator=""))
    return Predicate("inside_polytope", (P, *corners), atoms, words)


def _inside_circle(P: Point, circle: object) -> Predicate:
    if not isinstance(circle, Circle) or circle.limits:
        raise GeometryError(
            f"inside needs a circle, a sphere or three corners or more, not {describe(circle)}"
        )
    expect_points("inside", P, circle.center)
    return Predicate(
        "inside_circle",
        (P, circle),
        [Atom((circle.square - (P - circle.center).square).term, ">")],
        Phrase("{} lies inside {}", P, circle),
        circle.conditions,
        denial=Phrase("{} lies on or outside {}", P, circle),
    )


def acute_triangle(A: Point, B: Point, C: Point) -> Predicate:
    """All three angles of triangle ABC are acute. So its corners are not collinear."""
    _expect_corners("acute_triangle", (A, B, C))
    atoms = all_of(acute(C, A, B), acute(A, B, C), acute(B, C, A), ~collinear(A, B, C)).atoms
    return Predicate("acute_triangle", (A, B, C), atoms, Phrase("triangle {}{}{} is acute", A, B, C))
