from fractions import Fraction

import pytest

from euclid_ring import (
    GeometryError,
    centroid,
    circle,
    circumcircle,
    collinear,
    concyclic,
    diameter_circle,
    equal_lengths,
    foot,
    incenter,
    intersection,
    lies_on,
    line,
    midpoint,
    parallel_line,
    perpendicular,
    perpendicular_bisector,
    point_along,
    point_on,
    points,
    scalars,
    sqrt,
    translation,
)
from theorems import InputError, prove

A, B, C = points("A B C")


def test_only_proved_is_true():
    M = midpoint(A, B)
    assert prove(equal_lengths(M, A, M, B))
    assert not prove(equal_lengths(C, A, C, B))


def test_counterexample_has_coordinates_that_break_the_goal():
    G = centroid(A, B, C)
    result = prove(equal_lengths(G, A, G, B))
    a, b, c, g = (complex(*result.counterexample.points[name]) for name in "ABCG")
    assert result.verdict == "refuted"
    assert g == pytest.approx((a + b + c) / 3)
    assert abs(g - a) != pytest.approx(abs(g - b))


@pytest.mark.parametrize("method", [None, "frame"])
def test_an_open_choice_gives_partial_with_both_cases(method):
    M = intersection(circumcircle(A, B, C), perpendicular_bisector(B, C))
    result = prove(collinear(A, incenter(A, B, C), M), method=method)
    assert result.verdict == "partial"
    assert not result
    assert result.steps and result.counterexample
    assert any("M" in condition for condition in result.conditions)


def test_a_goal_true_only_in_a_region_is_not_proved():
    F = foot(C, A, B)
    assert prove(abs(F - A) + abs(B - F) == abs(B - A)).verdict == "partial"


def test_a_goal_false_only_in_a_small_region_is_not_proved():
    P = point_on(line(A, B))
    near, far = point_along(A, B, Fraction(1, 2)), point_along(A, B, Fraction(101, 200))
    assert prove(abs(abs(P - near) - abs(P - far)) == abs(far - near)).verdict == "partial"


@pytest.mark.parametrize("halvings", [60, 400])
def test_an_error_too_small_for_floats_is_refuted(halvings):
    P = A
    for _ in range(halvings):
        P = midpoint(P, B)
    assert prove(equal_lengths(A, P, A, B)).verdict == "refuted"


def test_lines_too_close_for_floats_still_meet():
    P = point_along(B, C, Fraction(1, 10**30))
    assert prove(intersection(line(A, B), line(A, P)) == A).verdict == "proved"


def test_parallel_lines_are_degenerate_exactly():
    X = intersection(line(A, B), parallel_line(C, A, B))
    result = prove(collinear(A, B, X))
    assert result.verdict == "degenerate"
    assert "X is on AB" in result.message
    assert "(shown exactly)" in result.message


@pytest.mark.parametrize("gap", [Fraction(1, 4), Fraction(1, 10**25), Fraction(1, 10**300)])
def test_circles_that_miss_prove_nothing(gap):
    M = midpoint(A, B)
    X = intersection(circle(A, M), circle(B, point_along(M, B, gap)))
    assert prove(equal_lengths(A, X, A, M)).verdict == "degenerate"


def test_a_counterexample_at_a_double_root_is_confirmed_exactly():
    X = intersection(circle(A, B), diameter_circle(A, B))
    assert "exact arithmetic" in prove(collinear(X, A, C)).counterexample.reason


def test_points_of_a_line_are_not_concyclic():
    assert prove(concyclic(A, B, midpoint(A, B), point_on(line(A, B)))).verdict == "refuted"


def test_a_claim_about_a_line_through_one_point_is_degenerate():
    result = prove(perpendicular(midpoint(A, B), centroid(A, B), A, C))
    assert result.verdict == "degenerate"
    assert "M ≠ G" in result.message


def test_running_out_of_time_is_unknown_and_says_so():
    result = prove(collinear(A, midpoint(B, C), centroid(A, B, C)), timeout=1e-9)
    assert result.verdict == "unknown"
    assert "out of time" in result.message
    assert "8 of 8" in result.message


def test_the_seed_fixes_the_output():
    def run(seed):
        return str(prove(collinear(A, B, point_on(circle(C, A))), seed=seed))

    assert run(3) == run(3) != run(4)


def test_a_long_chain_needs_no_recursion():
    P = A
    for _ in range(2000):
        P = midpoint(P, B)
    assert prove(collinear(A, B, P), method="frame").verdict == "proved"


def test_bad_arguments_are_named():
    with pytest.raises(InputError, match="unknown method 'area'"):
        prove(collinear(A, B, C), method="area")
    with pytest.raises(GeometryError, match="needs a claim"):
        prove(A)


def test_what_a_formula_needs_is_a_condition():
    (x,) = scalars("x")
    assert prove(sqrt(x + x) ** 2 == 2 * x).conditions == ["x + x ≥ 0"]
    P = point_on(circle(A, radius=1 / x))
    assert "x ≠ 0" in prove((P - A).square * x * x == 1).conditions


def test_loci_nested_too_deeply_are_unknown():
    image, step = line(A, B), translation(B - A)
    for _ in range(1200):
        image = step(image)
    result = prove(lies_on(A, image))
    assert result.verdict == "unknown" and "hundreds deep" in result.message


def test_a_figure_past_the_limit_of_size_is_unknown():
    P = A
    for _ in range(5001):
        P = midpoint(P, B)
    result = prove(collinear(A, B, P))
    assert result.verdict == "unknown" and "at most 5000 points" in result.message
