"""Arcs: the part of a circle on one side of a chord."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from euclid_ring.errors import GeometryError
from euclid_ring.plane.circles import Circle, circle, circumcircle
from euclid_ring.plane.predicates import distinct, opposite_sides, same_side
from euclid_ring.point import Point, expect_points
from euclid_ring.predicate import Atom, Predicate
from euclid_ring.scalar import sqrt
from euclid_ring.vector import bracket
from euclid_ring.words import Phrase


class Arc(Circle):
    """The points of a circle that meet one limit."""

    description = "an arc"

    def __init__(
        self,
        whole: Circle,
        words: Phrase,
        limit: Callable[[Point], Predicate],
        conditions: Sequence[Predicate] = (),
    ) -> None:
        super().__init__(whole.center, whole.square, words, whole.contains, [*whole.conditions, *conditions])
        self.limits = lambda X: [limit(X)]


def arc(*on: Point, avoiding: Point | None = None, center: Point | None = None) -> Circle:
    """An arc without its ends, as a locus for `point_on`, `intersection` and `lies_on`.

    `arc(A, B, C)` runs from A through B to C. `arc(B, C, avoiding=A)` is the arc BC of circle ABC that does
    not contain A. `arc(A, B, center=O)` runs anticlockwise about O, from A until it meets ray OB.
    """
    third = [point for point in (avoiding, center) if point is not None]
    if len(on) + len(third) != 3 or len(third) > 1:
        raise GeometryError("write an arc as arc(A, B, C), arc(B, C, avoiding=A) or arc(A, B, center=O)")
    expect_points("arc", *on, *third, dimension=2)
    start, end = on[0], on[-1]
    if center is not None:
        return _anticlockwise(center, start, end)
    if avoiding is not None:
        words = Phrase("the arc {0}{1} of circle {2}{0}{1} that avoids {2}", start, end, avoiding)
        return Arc(circumcircle(avoiding, *on), words, lambda X: opposite_sides(X, avoiding, start, end))
    return Arc(circumcircle(*on), Phrase("arc {}{}{}", *on), lambda X: same_side(X, on[1], start, end))


def _anticlockwise(center: Point, start: Point, towards: Point) -> Arc:
    radius, arm = start - center, towards - center
    chord = sqrt(radius.square / arm.square) * arm - radius

    def limit(X: Point) -> Predicate:
        words = Phrase(
            "{0} comes before ray {1}{2}, going anticlockwise about {1} from {3}", X, center, towards, start
        )
        return Predicate(
            "on_arc", (X, center, start, towards), [Atom(bracket(X - start, chord).term, ">")], words
        )

    words = Phrase("the arc about {} from {} anticlockwise to {}", center, start, towards)
    return Arc(circle(center, start), words, limit, [distinct(center, towards)])
