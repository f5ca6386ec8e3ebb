"""Planes, and the lines that they fix."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from euclid_ring.errors import GeometryError
from euclid_ring.locus import Crossing, Locus
from euclid_ring.operators import HALF, ONE, Op, fresh
from euclid_ring.plane.lines import Line
from euclid_ring.plane.predicates import collinear, distinct, equal_lengths, perpendicular
from euclid_ring.point import Point, expect_points, shifted
from euclid_ring.predicate import Atom, Predicate
from euclid_ring.scalar import Scalar, describe, sqrt
from euclid_ring.vector import Vector, bracket, vector_sum
from euclid_ring.words import Phrase, listed
from rewriting import Term


def cross(u: Vector, v: Vector) -> Vector:
    """The cross product of two vectors in space, which is the vector dual to u ^ v."""
    for factor in (u, v):
        if not isinstance(factor, Vector) or factor.dimension != 3:
            kind = "a vector of the plane" if isinstance(factor, Vector) else describe(factor)
            raise GeometryError(f"cross needs vectors in space, not {kind}")
    return Vector(Term(Op.CROSS, u.term, v.term), 3)


def nonzero(quantity: Scalar | Vector, words: Phrase) -> Predicate:
    return Predicate("nonzero", (), [Atom(quantity.term, "!=")], words)


class Plane(Locus):
    """The plane through `base` perpendicular to `normal`. `span` is empty, or holds two vectors in it.

    Make one with `plane`, `normal_plane` or their like.
    """

    description = "a plane"

    def __init__(
        self,
        base: Point,
        normal: Vector,
        words: Phrase,
        conditions: Sequence[Predicate],
        contains: Callable[[Point], Predicate] | None = None,
        span: tuple[Vector, ...] = (),
    ) -> None:
        super().__init__(words, contains or self._contains, conditions)
        self.base = base
        self.normal = normal
        self.span = span

    def across(self, v: Vector) -> Scalar:
        """The inner product of v with the normal. It is zero when v is parallel to the plane."""
        return bracket(*self.span, v) if self.span else v | self.normal

    def _contains(self, X: Point) -> Predicate:
        atom = Atom(self.across(X - self.base).term, "=")
        words = Phrase("{} lies on {}", X, self)
        denial = Phrase("{} is not on {}", X, self)
        return Predicate("on_plane", (X, self), [atom], words, denial=denial)

    def anywhere(self) -> Point:
        """The formula of a general point of the plane. For a point of the figure, use `point_on`."""
        directions = self.span or [cross(self.normal, Vector(Term(Op.RADIAL, ONE, value=fresh(3)), 3))]
        steps = [Vector(Term(Op.ALONG, v.term, value=fresh()), 3) for v in directions]
        return shifted(self.base, vector_sum(steps))

    def cross(self, other: Locus) -> Crossing | None:
        """Where this meets a line; None for any other locus."""
        if not isinstance(other, Line):
            return None
        slant = self.across(other.direction)
        place = shifted(other.base, self.across(self.base - other.base) / slant * other.direction)
        return Crossing(place, [nonzero(slant, Phrase("{} is not parallel to {}", other, self))])


def expect_plane(user: str, thing: object) -> Plane:
    if not isinstance(thing, Plane):
        raise GeometryError(f"{user} needs a plane, not {describe(thing)}")
    return thing


def plane(A: Point, B: Point, C: Point) -> Plane:
    """The plane through three points."""
    expect_points("plane", A, B, C, dimension=3)
    words = Phrase("plane {}", listed(A, B, C, separator=""))
    return Plane(A, cross(B - A, C - A), words, [~collinear(A, B, C)], span=(B - A, C - A))


def plane_along(P: Point, u: Vector, v: Vector) -> Plane:
    """The plane through P that is parallel to two vectors."""
    expect_points("plane_along", P, dimension=3)
    spanning = nonzero(cross(u, v), Phrase("{} is not parallel to {}", u, v))
    return Plane(
        P, cross(u, v), Phrase("the plane through {} along {} and {}", P, u, v), [spanning], span=(u, v)
    )


def parallel_plane(P: Point, other: Plane) -> Plane:
    """The plane through P that is parallel to another plane."""
    expect_points("parallel_plane", P, dimension=3)
    words = Phrase("the plane through {} parallel to {}", P, expect_plane("parallel_plane", other))
    return Plane(P, other.normal, words, other.conditions, span=other.span)


def normal_plane(P: Point, A: Point, B: Point) -> Plane:
    """The plane through P perpendicular to AB."""
    expect_points("normal_plane", P, A, B, dimension=3)
    words = Phrase("the plane through {} perpendicular to {}{}", P, A, B)
    return Plane(P, B - A, words, [distinct(A, B)], lambda X: perpendicular(P, X, A, B))


def bisecting_plane(A: Point, B: Point) -> Plane:
    """The plane of points as far from A as from B."""
    expect_points("bisecting_plane", A, B, dimension=3)
    middle = shifted(A, Scalar(HALF) * (B - A))
    words = Phrase("the plane that bisects {}{}", A, B)
    return Plane(middle, B - A, words, [distinct(A, B)], lambda X: equal_lengths(X, A, X, B))


def dihedral_bisector(A: Point, B: Point, C: Point, D: Point, *, external: bool = False) -> Plane:
    """The plane through edge AB that halves the angle between the half-planes ABC and ABD."""
    expect_points("dihedral_bisector", A, B, C, D, dimension=3)
    first, second = cross(B - A, C - A), cross(B - A, D - A)
    arm = sqrt(second.square / first.square) * (C - A)
    span = B - A, arm - (D - A) if external else arm + (D - A)
    which = "external" if external else "internal"
    words = Phrase("the {} bisector of the dihedral angle {}-{}{}-{}", which, C, A, B, D)
    proper = nonzero(bracket(B - A, C - A, D - A), Phrase("{} are not coplanar", listed(A, B, C, D)))
    return Plane(A, cross(*span), words, [proper], span=span)


def normal_line(P: Point, other: Plane) -> Line:
    """The line through P perpendicular to a plane."""
    expect_points("normal_line", P, dimension=3)
    words = Phrase("the perpendicular to {} through {}", expect_plane("normal_line", other), P)
    return Line(P, other.normal, words, lambda X: cross(other.normal, X - P) == 0, other.conditions)


def common_line(first: Plane, second: Plane) -> Line:
    """The line in which two planes meet."""
    direction = cross(expect_plane("common_line", first).normal, expect_plane("common_line", second).normal)
    step = second.across(second.base - first.base) / direction.square * cross(direction, first.normal)
    meeting = nonzero(direction, Phrase("{} is not parallel to {}", first, second))
    return Line(
        shifted(first.base, step),
        direction,
        Phrase("the line of {} and {}", first, second),
        lambda X: first.contains(X) & second.contains(X),
        [*first.conditions, *second.conditions, meeting],
    )
