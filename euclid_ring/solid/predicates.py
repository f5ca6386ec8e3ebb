"""Measures and predicates in space. Those on points alone, such as `parallel`, are the plane's."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from euclid_ring.anchors import anchored, led_by
from euclid_ring.errors import GeometryError
from euclid_ring.plane.lines import Line
from euclid_ring.plane.predicates import collinear
from euclid_ring.point import Point, expect_points
from euclid_ring.predicate import Atom, Predicate
from euclid_ring.scalar import Scalar, describe
from euclid_ring.solid.planes import Plane, cross, expect_plane
from euclid_ring.vector import Vector, bracket
from euclid_ring.words import Phrase, listed


def volume(A: Point, B: Point, C: Point, D: Point) -> Scalar:
    """The signed volume of tetrahedron ABCD: positive when AB, AC, AD are right-handed."""
    expect_points("volume", A, B, C, D, dimension=3)
    return bracket(B - A, C - A, D - A) / 6


def height(P: Point, base: Plane) -> Scalar:
    """The distance from a point to a plane."""
    expect_points("height", P, dimension=3)
    return abs(expect_plane("height", base).across(P - base.base)) / abs(base.normal)


def coplanar(*given: Point) -> Predicate:
    """Four or more points lie in one plane."""
    expect_points("coplanar", *given, dimension=3)
    if len(given) < 4:
        raise GeometryError(f"coplanar needs at least four points, not {len(given)}")
    atoms = [Atom(bracket(*[P - given[0] for P in three]).term, "=") for three in combinations(given[1:], 3)]
    words = Phrase("{} are coplanar", listed(*given))
    denial = Phrase("{} are not coplanar", listed(*given))
    return Predicate("coplanar", given, atoms, words, denial=denial)


def center_offset(u: Vector, v: Vector, w: Vector) -> Vector:
    """From a corner of a tetrahedron with edges u, v, w to its circumcentre, times 2[u, v, w]."""
    return u.square * cross(v, w) + v.square * cross(w, u) + w.square * cross(u, v)


def cospherical(*given: Point) -> Predicate:
    """Five or more points lie on one sphere (a plane does not count)."""
    expect_points("cospherical", *given, dimension=3)
    if len(given) < 5:
        raise GeometryError(f"cospherical needs at least five points, not {len(given)}")
    words = Phrase("{} lie on one sphere", listed(*given))

    def forms() -> Iterator[Predicate]:
        for order in led_by(given, 4):
            u, v, w, *others = (P - order[0] for P in order[1:])
            atoms = [_on_sphere(u, v, w, x) for x in others]
            yield Predicate("cospherical", order, atoms, words, [~coplanar(*order[:4])])
        # Points of one plane are on a sphere if they are on a circle, and any point off the plane fixes one.
        for order in led_by(given, 3):
            u, v, *others = (P - order[0] for P in order[1:])
            atoms = [*coplanar(*given).atoms, *(_on_sphere(u, v, cross(u, v), x) for x in others)]
            yield Predicate("cospherical", order, atoms, words, [~collinear(*order[:3])])

    def even() -> Predicate:
        atoms = [_on_sphere(*four) for four in combinations([P - given[0] for P in given[1:]], 4)]
        return Predicate("cospherical", given, atoms, words, [~coplanar(*given)])

    return anchored(forms, even)


def _on_sphere(u: Vector, v: Vector, w: Vector, x: Vector) -> Atom:
    """A point and the ends of these vectors from it lie on one sphere or plane."""
    return Atom((bracket(u, v, w) * x.square - (center_offset(u, v, w) | x)).term, "=")


def _relate(kind: str, first: Line | Plane, second: Line | Plane, words: str) -> Predicate:
    """A plane goes by its normal, so between a line and a plane the two relations change places."""
    vectors = []
    for flat in (first, second):
        if not isinstance(flat, Line | Plane):
            raise GeometryError(f"{kind} needs lines or planes, not {describe(flat)}")
        expect_points(kind, flat.base, dimension=3)
        vectors.append(flat.normal if isinstance(flat, Plane) else flat.direction)
    aligned = (kind == "parallel_to") == (isinstance(first, Plane) == isinstance(second, Plane))
    atom = Atom((cross(*vectors) if aligned else vectors[0] | vectors[1]).term, "=")
    return Predicate(
        kind, (first, second), [atom], Phrase(words, first, second), first.conditions + second.conditions
    )


def parallel_to(first: Line | Plane, second: Line | Plane) -> Predicate:
    """Two lines or planes are parallel; one may lie in the other."""
    return _relate("parallel_to", first, second, "{} ∥ {}")


def perpendicular_to(first: Line | Plane, second: Line | Plane) -> Predicate:
    """Two lines or planes are at right angles; lines need not meet."""
    return _relate("perpendicular_to", first, second, "{} ⊥ {}")
