"""What a circle gives: its centre and tangents, powers, radical axes, poles, polars and inverse points."""

from __future__ import annotations

from euclid_ring.locus import intersections
from euclid_ring.operators import HALF, Op
from euclid_ring.plane.circles import Circle, expect_circle
from euclid_ring.plane.incidence import lies_on
from euclid_ring.plane.lines import Line, expect_line
from euclid_ring.point import Point, define, expect_points, shifted
from euclid_ring.predicate import Atom, Predicate
from euclid_ring.scalar import Scalar
from euclid_ring.vector import bracket
from euclid_ring.words import Phrase


def center(circle: Circle) -> Point:
    """The centre of a circle, as a point of the figure."""
    place = expect_circle("center", circle).center
    if place.term.op in (Op.POINT, Op.FREE_POINT):
        return place
    words = Phrase("the centre of {}", circle)
    return define(
        "center", place, words, lambda X: [place == X], circle.conditions, args=(circle,), letter="O"
    )


def power(P: Point, circle: Circle) -> Scalar:
    """The power of P in the circle: the square of its distance from the centre, less that of the radius."""
    expect_points("power", P, dimension=2)
    return (P - expect_circle("power", circle).center).square - circle.square


def _off_center(user: str, P: Point, circle: Circle) -> list[Predicate]:
    expect_points(user, P, dimension=2)
    atom = Atom((P - expect_circle(user, circle).center).term, "!=")
    words = Phrase("{} is not the centre of {}", P, circle)
    return [*circle.conditions, Predicate("off_center", (P, circle), [atom], words)]


def invert(P: Point, circle: Circle) -> Point:
    """The inverse of P in the circle."""
    conditions = _off_center("invert", P, circle)
    O = circle.center
    arm = P - O
    return define(
        "invert",
        shifted(O, circle.square / arm.square * arm),
        Phrase("the inverse of {} in {}", P, circle),
        lambda X: [bracket(arm, X - O) == 0, (arm | (X - O)) == circle.square],
        conditions,
        args=(P, circle),
    )


def polar(P: Point, circle: Circle) -> Line:
    """The polar line of P in the circle. For a point of the circle it is the tangent there."""
    conditions = _off_center("polar", P, circle)
    O = circle.center
    arm = P - O
    return Line(
        shifted(O, circle.square / arm.square * arm),
        arm.perp,
        Phrase("the polar of {} in {}", P, circle),
        lambda X: (arm | (X - O)) == circle.square,
        conditions,
    )


def pole(line: Line, circle: Circle) -> Point:
    """The point whose polar in the circle is this line."""
    O = expect_circle("pole", circle).center
    along = expect_line("pole", line).direction
    reach = line.base - O
    return define(
        "pole",
        shifted(O, circle.square / bracket(along, reach) * along.perp),
        Phrase("the pole of {} in {}", line, circle),
        lambda X: [(along | (X - O)) == 0, (reach | (X - O)) == circle.square],
        [*line.conditions, *circle.conditions, ~line.passes(O, Phrase("the centre of {}", circle))],
        args=(line, circle),
    )


def tangent_line(P: Point, circle: Circle) -> Line:
    """The tangent at P, which must be on the circle. For other points see `tangent_points`."""
    O = expect_circle("tangent_line", circle).center
    expect_points("tangent_line", P, dimension=2)
    words = Phrase("the tangent to {} at {}", circle, P)
    conditions = [*circle.conditions, lies_on(P, circle)]
    return Line(P, (P - O).perp, words, lambda X: ((X - P) | (P - O)) == 0, conditions)


def tangent_points(P: Point, circle: Circle) -> tuple[Point, ...]:
    """The two points where the tangents from P touch the circle."""
    return intersections(circle, polar(P, circle))


def radical_axis(first: Circle, second: Circle) -> Line:
    """The line of points that have equal powers in two circles."""
    gap = expect_circle("radical_axis", second).center - expect_circle("radical_axis", first).center
    share = Scalar(HALF) * (1 + (first.square - second.square) / gap.square)
    return Line(
        shifted(first.center, share * gap),
        gap.perp,
        Phrase("the radical axis of {} and {}", first, second),
        lambda X: power(X, first) == power(X, second),
        [*first.conditions, *second.conditions, first.off_center(second)],
    )
