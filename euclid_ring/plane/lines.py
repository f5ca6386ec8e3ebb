"""Lines, rays and segments."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction

from euclid_ring.angles import degrees
from euclid_ring.errors import GeometryError
from euclid_ring.locus import Crossing, Locus
from euclid_ring.operators import HALF, Op, fresh
from euclid_ring.plane.predicates import (
    angle_words,
    collinear,
    distinct,
    equal_angles,
    equal_lengths,
    has_angle,
    parallel,
    perpendicular,
    same_direction,
)
from euclid_ring.point import Point, expect_points, shifted
from euclid_ring.predicate import Atom, Predicate
from euclid_ring.scalar import Scalar, describe, exact, sqrt
from euclid_ring.vector import Vector, bracket, product
from euclid_ring.words import Phrase
from rewriting import Term


class Line(Locus):
    """The line through `base` along `direction`, or with `limits` a ray or segment of it.

    Make one with `line`, `ray`, `segment`, `parallel_line` or their like.
    """

    description = "a line"

    def __init__(
        self,
        base: Point,
        direction: Vector,
        words: Phrase,
        contains: Callable[[Point], Predicate],
        conditions: Sequence[Predicate] = (),
        limits: Callable[[Point], Sequence[Predicate]] | None = None,
    ) -> None:
        super().__init__(words, contains, conditions, limits)
        self.base = base
        self.direction = direction

    def anywhere(self) -> Point:
        """The formula of a general point of the line. For a point of the figure, use `point_on`."""
        return shifted(
            self.base, Vector(Term(Op.ALONG, self.direction.term, value=fresh()), self.base.dimension)
        )

    def cross(self, other: Locus) -> Crossing | None:
        """Where this meets another line; None for any other locus."""
        if not isinstance(other, Line):
            return None
        u, v = self.direction, other.direction
        reach = other.base - self.base
        conditions = []
        sine: Scalar | Vector
        if u.dimension == 2:
            sine = bracket(u, v)
            share = bracket(reach, v) / sine
        else:
            sine = Vector(Term(Op.CROSS, u.term, v.term), 3)
            share = bracket(reach, v, sine) / sine.square
            flat = Atom(bracket(reach, u, v).term, "=")
            words = Phrase("{} and {} lie in one plane", self, other)
            conditions.append(Predicate("lines_coplanar", (self, other), [flat], words))
        words = Phrase("{} is not parallel to {}", self, other)
        conditions.append(Predicate("lines_cross", (self, other), [Atom(sine.term, "!=")], words))
        return Crossing(shifted(self.base, share * u), conditions)

    def passes(self, P: Point, name: object = None) -> Predicate:
        """The claim that P is on the whole line. `name`, if given, stands for P in the claim's words."""
        atom = same_direction(self.direction, P - self.base)
        words = Phrase("{} lies on {}", name or P, self)
        denial = Phrase("{} is not on {}", name or P, self)
        return Predicate("lies_on", (P, self), [atom], words, denial=denial)

    def forward(self) -> Line:
        """The half of the line that lies ahead of its base point."""

        def ahead(X: Point) -> list[Predicate]:
            atom = Atom(((X - self.base) | self.direction).term, ">")
            words = Phrase("{} is on the forward half of {}", X, self)
            return [Predicate("ahead", (X, self), [atom], words)]

        return Line(self.base, self.direction, self.words, self.contains, self.conditions, ahead)


def expect_line(user: str, thing: object, dimension: int = 2) -> Line:
    if not isinstance(thing, Line) or thing.base.dimension != dimension:
        where = "of the plane" if dimension == 2 else "in space"
        raise GeometryError(f"{user} needs a line {where}, such as line(A, B), not {describe(thing)}")
    return thing


def line(A: Point, B: Point) -> Line:
    """The whole line through A and B."""
    expect_points("line", A, B)
    return Line(A, B - A, Phrase("{}{}", A, B), lambda X: collinear(A, B, X), [distinct(A, B)])


def ray(A: Point, B: Point) -> Line:
    """The half-line from A through B."""
    whole = line(A, B)
    whole.words = Phrase("ray {}{}", A, B)
    return whole.forward()


def segment(A: Point, B: Point) -> Line:
    """The points strictly between A and B."""
    whole = line(A, B)

    def inside(X: Point) -> list[Predicate]:
        words = Phrase("{} lies between {} and {}", X, A, B)
        return [Predicate("inside", (A, X, B), [Atom(((X - A) | (B - X)).term, ">")], words)]

    return Line(A, B - A, Phrase("segment {}{}", A, B), whole.contains, whole.conditions, inside)


def parallel_line(P: Point, A: Point, B: Point) -> Line:
    """The line through P parallel to AB."""
    expect_points("parallel_line", P, A, B)
    words = Phrase("the parallel to {}{} through {}", A, B, P)
    return Line(P, B - A, words, lambda X: parallel(P, X, A, B), [distinct(A, B)])


def perpendicular_line(P: Point, A: Point, B: Point) -> Line:
    """The line through P perpendicular to AB."""
    expect_points("perpendicular_line", P, A, B, dimension=2)
    words = Phrase("the perpendicular to {}{} through {}", A, B, P)
    return Line(P, (B - A).perp, words, lambda X: perpendicular(P, X, A, B), [distinct(A, B)])


def perpendicular_bisector(A: Point, B: Point) -> Line:
    """The line of points that are as far from A as from B."""
    expect_points("perpendicular_bisector", A, B, dimension=2)
    words = Phrase("the perpendicular bisector of {}{}", A, B)
    middle = shifted(A, Scalar(HALF) * (B - A))
    return Line(middle, (B - A).perp, words, lambda X: equal_lengths(X, A, X, B), [distinct(A, B)])


def angle_bisector(A: Point, B: Point, C: Point, *, external: bool = False) -> Line:
    """The internal bisector of angle ABC, or the external one."""
    expect_points("angle_bisector", A, B, C, dimension=2)
    arm = sqrt((C - B).square / (A - B).square) * (A - B)
    direction = arm - (C - B) if external else arm + (C - B)
    words = Phrase("the {} bisector of ∠{}{}{}", "external" if external else "internal", A, B, C)
    return Line(B, direction, words, lambda X: equal_angles(A, B, X, X, B, C), [~collinear(A, B, C)])


def angle_trisector(A: Point, B: Point, C: Point) -> Line:
    """The trisector of angle ABC that lies next to BA."""
    expect_points("angle_trisector", A, B, C, dimension=2)
    words = Phrase("the trisector of ∠{}{}{} next to {}{}", A, B, C, B, A)

    def contains(X: Point) -> Predicate:
        u, v = A - B, X - B
        atom = Atom(bracket(u, v, u, v, C - B, v).term, "=")
        return Predicate("trisects", (A, B, C, X), [atom], Phrase("3∠{0}{1}{3} = ∠{0}{1}{2}", A, B, C, X))

    direction = Vector(Term(Op.TRISECTOR, (A - B).term, (C - B).term), 2)
    return Line(B, direction, words, contains, [~collinear(A, B, C)])


def line_at_angle(P: Point, A: Point, B: Point, size: int | float | Fraction) -> Line:
    """The line through P in the direction of AB turned through `size` degrees."""
    expect_points("line_at_angle", P, A, B, dimension=2)
    direction = (B - A) * degrees(size)
    words = Phrase("the line through {} at {}° to {}{}", P, exact(size), A, B)
    return Line(P, direction, words, lambda X: has_angle(A, B, P, X, size), [distinct(A, B)])


def line_at_equal_angle(P: Point, A: Point, B: Point, C: Point, D: Point, E: Point, F: Point) -> Line:
    """The line through P in the direction of AB turned through the angle from CD to EF."""
    expect_points("line_at_equal_angle", P, A, B, C, D, E, F, dimension=2)
    words = Phrase("the line through {} at {} to {}{}", P, angle_words(C, D, E, F), A, B)
    return Line(
        P,
        (B - A) * product(D - C, F - E),
        words,
        lambda X: equal_angles(A, B, P, X, C, D, E, F),
        [distinct(A, B), distinct(C, D), distinct(E, F)],
    )
