"""Which of two common points is meant, as a predicate in words."""

from __future__ import annotations

from euclid_ring import Circle, Line, Locus, Phrase, Point, Predicate, Scalar, Vector
from euclid_ring.operators import is_point
from euclid_ring.plane.relative import ends_of
from euclid_ring.vector import bracket


def worded(test: Predicate, template: str, *args: object) -> Predicate:
    """The same comparison in other words."""
    return Predicate("as_drawn", (), test.atoms, Phrase(template, *args))


def beyond_middle(X: Point) -> Scalar:
    """For an open choice of two common points, a number that is positive just for the second of them."""
    middle, direction = X.term.args[0].args[:2]
    return (X - Point(middle, 2)) | Vector(direction, 2)


def _center(circle: Circle) -> object:
    return circle.center if is_point(circle.center.term) else Phrase("the centre of {}", circle)


def side_of(X: Point, first: Locus, second: Locus, is_second: bool) -> Predicate:
    """X is the first or the second common point, in the order of `intersections`."""
    sign = 1 if is_second else -1
    if isinstance(first, Circle) and isinstance(second, Circle):
        turn = bracket(second.center - first.center, X - first.center)
        side = "left" if is_second else "right"
        template = "{} lies to the {} of the line from {} to {}"
        return worded(sign * turn > 0, template, X, side, _center(first), _center(second))
    straight, curve = (first, second) if isinstance(first, Line) else (second, first)
    assert isinstance(straight, Line)
    ends = ends_of(straight.direction)
    way = Phrase("from {} to {}", *ends) if ends else Phrase("of {}", straight.direction)
    which = "second" if is_second else "first"
    template = "{} is the {} point where {} meets {}, in the direction {}"
    return worded(sign * beyond_middle(X) > 0, template, X, which, straight, curve, way)
