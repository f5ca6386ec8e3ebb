"""Points and loci that complete a figure of a given shape or proportion."""

from __future__ import annotations

from euclid_ring.operators import Op
from euclid_ring.plane.circles import Circle
from euclid_ring.plane.lines import Line, perpendicular_bisector
from euclid_ring.plane.predicates import distinct, equal_lengths, perpendicular, similar
from euclid_ring.point import Point, define, expect_points, shifted
from euclid_ring.scalar import Number, as_scalar, either_sign
from euclid_ring.vector import product
from euclid_ring.words import Phrase


def right_isosceles_vertex(A: Point, B: Point) -> Point:
    """B turned about A through a right angle; the sense is left open. `rotate` fixes one."""
    expect_points("right_isosceles_vertex", A, B, dimension=2)
    return define(
        "right_isosceles_vertex",
        shifted(A, either_sign() * (B - A).perp),
        Phrase("{} turned about {} through a right angle", B, A),
        lambda X: [perpendicular(A, X, A, B), equal_lengths(A, X, A, B)],
        [distinct(A, B)],
        args=(A, B),
    )


def isosceles_trapezoid_vertex(A: Point, B: Point, C: Point) -> Point:
    """The point D that makes ABCD an isosceles trapezoid on the base AB."""
    expect_points("isosceles_trapezoid_vertex", A, B, C)
    base = B - A
    step = (((A - C) + (B - C)) | base) / base.square * base
    return define(
        "isosceles_trapezoid_vertex",
        shifted(C, step),
        Phrase("the reflection of {} in the perpendicular bisector of {}{}", C, A, B),
        lambda X: [step == X - C],
        [distinct(A, B)],
        args=(A, B, C),
        letter="D",
    )


def similar_vertex(A: Point, B: Point, C: Point, P: Point, Q: Point, *, reversed: bool = False) -> Point:
    """The point R that makes PQR similar to ABC, in the same sense or the `reversed` one."""
    expect_points("similar_vertex", A, B, C, P, Q, dimension=2)
    shape = product(C - A, B - A) if reversed else product(B - A, C - A)
    sense = "oppositely" if reversed else "directly"
    return define(
        "similar_vertex",
        shifted(P, (Q - P) * shape / (B - A).square),
        Phrase("the apex of the triangle on {}{} {} similar to {}{}{}", P, Q, sense, A, B, C),
        lambda X: [similar(A, B, C, P, Q, X, reversed=reversed)],
        [distinct(A, B), distinct(P, Q)],
        args=(A, B, C, P, Q, reversed),
    )


def apollonius_circle(A: Point, B: Point, ratio: Number) -> Circle | Line:
    """The points X with |XA| : |XB| = ratio. A ratio that is plainly 1 gives a line."""
    expect_points("apollonius_circle", A, B, dimension=2)
    size = as_scalar(ratio, "apollonius_circle")
    if (size == 1).truth:
        return perpendicular_bisector(A, B)
    square = size**2
    conditions = [distinct(A, B)]
    if size.term.op != Op.NUMBER:
        conditions.append(size != 1)
    conditions.append(size > 0)
    return Circle(
        shifted(A, square / (square - 1) * (B - A)),
        square / (square - 1) ** 2 * (B - A).square,
        Phrase("the circle of points whose distances from {} and {} have the ratio {}", A, B, size),
        lambda X: (X - A).square == square * (X - B).square,
        conditions,
    )
