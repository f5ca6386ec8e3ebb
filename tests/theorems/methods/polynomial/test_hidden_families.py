"""Families of figures that a search for the most general one would miss."""

import pytest

from euclid_ring import bracket, collinear, equal_lengths, midpoint, points, scalars
from theorems import prove

A, B, C, D, E, X, Y = points("A B C D E X Y")
x, y = scalars("x y")


def on(point, *lines):
    return [collinear(*line, point) for line in lines]


def test_two_points_on_the_same_two_lines_are_one():
    crossing = on(X, (A, B), (C, D))
    assert prove(X == Y, crossing + on(Y, (A, B), (C, D)), cross_check=True).verdict == "proved"
    assert prove(X == Y, crossing + on(Y, (A, B), (C, E))).verdict == "refuted"


def test_a_consequence_of_that_is_not_refuted_by_merging_the_lines():
    given = on(X, (A, B), (C, D)) + on(Y, (A, B), (C, D))
    assert prove(equal_lengths(E, X, E, Y), given).verdict == "partial"


def test_concurrence_by_a_phantom_point():
    first, second, third = (A, midpoint(B, C)), (B, midpoint(A, C)), (C, midpoint(A, B))
    assert prove(X == Y, on(X, first, second) + on(Y, first, third)).verdict == "proved"
    assert prove(X == Y, on(X, first, second) + on(Y, first, (C, D))).verdict == "refuted"


def test_the_circumcenter_is_unique():
    given = [equal_lengths(P, A, P, Q) for P in (X, Y) for Q in (B, C)]
    assert prove(X == Y, given).verdict == "proved"
    assert prove(X == Y, given[:3]).verdict == "refuted"


def test_a_goal_that_is_itself_a_collapse_is_partial_if_a_family_meets_it():
    assert prove(X == A, on(X, (A, B), (A, C))).verdict == "partial"
    assert prove(collinear(A, B, C), [(x - 1) * bracket(B - A, C - A) == 0]).verdict == "partial"


@pytest.mark.parametrize("goal", [y == 0, x == 10**9])
def test_a_family_far_from_the_origin_is_found(goal):
    assert prove(goal, [y * (x - 10**9) == 0], cross_check=True).verdict == "partial"
