"""Lines and circles given by equations in the frame that `point_at` refers to."""

from __future__ import annotations

from euclid_ring.operators import Op
from euclid_ring.plane.circles import Circle
from euclid_ring.plane.lines import Line
from euclid_ring.point import Point, shifted
from euclid_ring.scalar import Number, as_scalar
from euclid_ring.vector import Vector
from euclid_ring.words import Phrase
from rewriting import Term

ORIGIN = Point(Term(Op.ORIGIN), 2)
AXES = tuple(Vector(Term(Op.AXIS, value=k), 2) for k in range(2))


def _vector(x: Number, y: Number) -> Vector:
    return as_scalar(x) * AXES[0] + as_scalar(y) * AXES[1]


def line_with_equation(a: Number, b: Number, c: Number) -> Line:
    """ax + by + c = 0, directed along (b, -a)."""
    normal = _vector(a, b)
    level = as_scalar(c)
    return Line(
        shifted(ORIGIN, -level / normal.square * normal),
        -normal.perp,
        Phrase("the line ({}) x + ({}) y + ({}) = 0", a, b, c),
        lambda X: (normal | (X - ORIGIN)) + level == 0,
        [as_scalar(a) ** 2 + as_scalar(b) ** 2 > 0],
    )


def circle_with_equation(k: Number, a: Number, b: Number, c: Number) -> Circle:
    """k(x² + y²) + ax + by + c = 0."""
    reach = _vector(a, b) / (-2 * as_scalar(k))
    center = shifted(ORIGIN, reach)
    square = reach.square - as_scalar(c) / k
    words = Phrase("the circle ({}) (x² + y²) + ({}) x + ({}) y + ({}) = 0", k, a, b, c)
    return Circle(center, square, words, lambda X: (X - center).square == square, [square > 0])
