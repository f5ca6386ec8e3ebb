"""Which of two common points is meant, as a predicate in words."""

from __future__ import annotations

from euclid_ring import Circle, Line, Locus, Phrase, Point, Predicate, Scalar, Vector
from euclid_ring.operators import Op, is_point
from euclid_ring.plane.conics import Conic
from euclid_ring.plane.relative import ends_of
from euclid_ring.point import shifted
from euclid_ring.vector import bracket


def worded(test: Predicate, template: str, *args: object) -> Predicate:
    """The same comparison in other words. The points that they name join the figure."""
    words = Phrase(template, *args)
    return Predicate("as_drawn", [Point(term, 2) for term in words.points()], test.atoms, words)


def line_first(first: Locus, second: Locus) -> tuple[Line, Locus]:
    """Of a line and a curve in either order, the line and then the curve."""
    straight, curve = (first, second) if isinstance(first, Line) else (second, first)
    assert isinstance(straight, Line)
    return straight, curve


def lead(X: Point, first: Locus, second: Locus) -> Scalar:
    """A number that is positive where X is nearer the second of the points of `intersections`."""
    if isinstance(first, Circle) and isinstance(second, Circle):
        return bracket(second.center - first.center, X - first.center)
    straight, curve = line_first(first, second)
    way = straight.direction
    if isinstance(curve, Circle):
        return (X - curve.center) | way
    assert isinstance(curve, Conic)
    opening = (curve.normal(shifted(straight.base, way)) - curve.normal(straight.base)) | way
    return opening * (curve.normal(X) | way)


def _center(circle: Circle) -> object:
    return circle.center if is_point(circle.center.term) else Phrase("the centre of {}", circle)


def _way(direction: Vector) -> Phrase:
    if ends := ends_of(direction):
        return Phrase("going from {} to {}", *ends)
    if direction.term.op == Op.PERP and (ends := ends_of(Vector(direction.term.args[0], 2))):
        return Phrase("going from the right of {}{} to its left", *ends)
    return Phrase("going along {}", direction)


def side_of(X: Point, first: Locus, second: Locus, is_second: bool) -> Predicate:
    """X is the first or the second common point, in the order of `intersections`."""
    ahead = lead(X, first, second)
    test = ahead > 0 if is_second else ahead < 0
    if isinstance(first, Circle) and isinstance(second, Circle):
        side = "left" if is_second else "right"
        return worded(
            test, "{} lies to the {} of the line from {} to {}", X, side, _center(first), _center(second)
        )
    straight, curve = line_first(first, second)
    which = "second" if is_second else "first"
    template = "{} is the {} point where {} meets {}, {}"
    return worded(test, template, X, which, straight, curve, _way(straight.direction))
