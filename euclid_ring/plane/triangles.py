"""The circles of a triangle, and its further centres."""

from __future__ import annotations

from euclid_ring.operators import HALF
from euclid_ring.plane.circles import Circle, chord_center, circle_of
from euclid_ring.plane.constructions import excenter, incenter
from euclid_ring.plane.predicates import collinear, concyclic, equal_angles, equal_lengths
from euclid_ring.point import Point, define, expect_points, shifted
from euclid_ring.scalar import Scalar
from euclid_ring.vector import bracket
from euclid_ring.words import Phrase


def _touching(center: Point, B: Point, C: Point, words: Phrase) -> Circle:
    return circle_of(center, bracket(C - B, center - B) ** 2 / (C - B).square, words)


def incircle(A: Point, B: Point, C: Point) -> Circle:
    """The circle inscribed in triangle ABC."""
    return _touching(incenter(A, B, C), B, C, Phrase("the incircle of {}{}{}", A, B, C))


def excircle(A: Point, B: Point, C: Point) -> Circle:
    """The excircle of triangle ABC opposite A, which touches side BC and the extensions of the others."""
    return _touching(excenter(A, B, C), B, C, Phrase("the excircle of {0}{1}{2} opposite {0}", A, B, C))


def nine_point_center(A: Point, B: Point, C: Point) -> Point:
    """The centre of the circle through the midpoints of the sides of triangle ABC."""
    expect_points("nine_point_center", A, B, C, dimension=2)
    L, M, N = (shifted(P, Scalar(HALF) * (Q - P)) for P, Q in ((B, C), (C, A), (A, B)))
    return define(
        "nine_point_center",
        chord_center(M, N, B - A, C - A),
        Phrase("the nine-point centre of {}{}{}", A, B, C),
        lambda X: [equal_lengths(X, L, X, M), equal_lengths(X, L, X, N)],
        [~collinear(A, B, C)],
        args=(A, B, C),
        letter="N",
    )


def nine_point_circle(A: Point, B: Point, C: Point) -> Circle:
    """The circle through the midpoints of the sides of triangle ABC."""
    center = nine_point_center(A, B, C)
    radius = shifted(B, Scalar(HALF) * (C - B)) - center
    return circle_of(center, radius.square, Phrase("the nine-point circle of {}{}{}", A, B, C))


def isogonal_conjugate(P: Point, A: Point, B: Point, C: Point) -> Point:
    """The point where AP, BP and CP meet once each is reflected in the bisector at its corner of ABC."""
    expect_points("isogonal_conjugate", P, A, B, C, dimension=2)
    x, y, z = (bracket(Q - P, R - P) for Q, R in ((B, C), (C, A), (A, B)))
    a, b, c = (C - B).square * y * z, (A - C).square * z * x, (B - A).square * x * y
    return define(
        "isogonal_conjugate",
        shifted(A, (b * (B - A) + c * (C - A)) / (a + b + c)),
        Phrase("the isogonal conjugate of {} in {}{}{}", P, A, B, C),
        lambda X: [equal_angles(B, A, P, X, A, C), equal_angles(C, B, P, X, B, A)],
        [~collinear(A, B, C), ~collinear(P, A, B), ~concyclic(A, B, C, P)],
        args=(P, A, B, C),
        letter="Q",
    )
