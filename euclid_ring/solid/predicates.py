"""Measures and predicates in space. Those on points alone, such as `parallel`, are the plane's."""

from __future__ import annotations

from itertools import combinations

from euclid_ring.errors import GeometryError
from euclid_ring.plane.lines import Line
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
    """Five or more points lie on one sphere, which the first four fix."""
    expect_points("cospherical", *given, dimension=3)
    if len(given) < 5:
        raise GeometryError(f"cospherical needs at least five points, not {len(given)}")
    u, v, w, *others = (P - given[0] for P in given[1:])
    atoms = [Atom((bracket(u, v, w) * x.square - (center_offset(u, v, w) | x)).term, "=") for x in others]
    words = Phrase("{} lie on one sphere", listed(*given))
    return Predicate("cospherical", given, atoms, words, [~coplanar(*given[:4])])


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
