"""Statements that tempt a wrong verdict. Each expected verdict is plain from the statement."""

import math

import numpy as np
import pytest

import ga
from euclid_ring import (
    GeometryError,
    Phrase,
    angle,
    apollonius_circle,
    between,
    circle,
    collinear,
    define,
    degrees,
    distance,
    either_sign,
    ellipse,
    equal_lengths,
    has_length,
    hyperbola,
    intersection,
    intersections,
    line,
    midpoint,
    parallel,
    point_at,
    point_on,
    points,
    scalars,
    segment,
    solid,
    sqrt,
)
from theorems import InputError, Statement, evaluate, prove
from theorems.checker import replay

A, B, C, D = points("A B C D")
(x,) = scalars("x")
O = point_at(0, 0)


@pytest.mark.parametrize("order", [(segment, line), (line, segment)])
def test_a_point_keeps_its_own_limits_beside_one_with_the_same_formula(order):
    made = {locus: intersection(locus(A, B), line(C, D)) for locus in order}
    assert prove(between(A, made[segment], B))
    whole = prove(between(A, made[line], B))
    assert not whole and whole.counterexample
    assert intersection(line(A, B), line(C, D)) == made[line]


def test_a_point_on_a_conic_may_be_either_vertex():
    on_ellipse = point_on(ellipse(O, point_at(3, 0), 5))
    on_hyperbola = point_on(hyperbola(O, point_at(5, 0), 3))
    for side in (1, -1):
        assert not prove(on_ellipse != point_at(5 * side, 0))
        assert not prove(on_hyperbola != point_at(3 * side, 0))
    assert prove(distance(on_ellipse, O) <= 5)


@pytest.mark.parametrize("bound", [10, 10**9])
def test_a_region_beyond_a_large_constant_is_found(bound):
    below = prove(abs(x - bound) == bound - x)
    assert below.verdict == "partial" and below.conditions == [f"x - {bound} ≤ 0"]
    assert below.counterexample.scalars["x"] > bound
    assert prove(abs(x - bound) == x - bound).conditions == [f"x - {bound} ≥ 0"]
    assert prove(abs(distance(A, B) - bound) == bound - distance(A, B)).verdict == "partial"


def test_a_delicate_counterexample_is_printed_with_the_digits_that_it_needs():
    outside = (x - 12345678) ** 2 - 100**2
    printed = str(prove(abs(outside) == outside).counterexample).rpartition("x = ")[2]
    assert 0 < abs(float(printed) - 12345678) < 100 and float(printed) != 12345700


def test_figures_that_exist_only_at_extreme_sizes_are_not_degenerate():
    assert prove(x * x > 100, given=[x > 10])
    assert prove(x + x == 2 * x, given=[x > 1000, x < 1001])
    far = point_on(line(A, B))
    assert prove(collinear(A, B, far), given=[distance(A, far) > 100 * distance(A, B)])
    assert prove(collinear(A, C, far), given=[distance(A, far) > 100 * distance(A, B)]).verdict == "refuted"
    X = intersection(circle(A, radius=1e-6), circle(B, radius=1e-6))
    assert prove(equal_lengths(A, X, B, X))
    assert prove(has_length(A, intersection(circle(point_at(500, 500), radius=1), circle(A, radius=1)), 1))


def test_the_branch_on_which_all_choices_agree_is_found():
    result = prove(math.prod(1 + either_sign() for _ in range(16)) == 2**16)
    assert result.verdict == "partial"
    assert "open sign 16 is +1" in result.conditions
    assert any("open sign 16 = 1" in step for step in result.steps)


@pytest.mark.parametrize("ratio", [0, -2])
def test_distances_have_a_positive_ratio(ratio):
    X = point_on(apollonius_circle(A, B, ratio))
    assert prove(distance(X, A) == abs(ratio) * distance(X, B)).verdict == "degenerate"


def test_a_formula_that_breaks_its_relations_is_refused_until_it_is_mended():
    def halfway(relations):
        return define("halfway", midpoint(A, B), "halfway", relations)

    wrong = halfway(lambda X: equal_lengths(X, A, X, C))
    with pytest.raises(GeometryError, match="the formula of halfway breaks its relation"):
        prove(collinear(A, B, wrong))
    assert prove(collinear(A, B, halfway(lambda X: [equal_lengths(X, A, X, B), collinear(A, B, X)])))


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda: angle(A, B, C) == 60, r"write degrees\(60\)"),
        (lambda: angle(A, B, C) < degrees(60), "angles have no order"),
        (lambda: collinear(A, B, C) | collinear(A, B, D), "cannot be joined"),
        (lambda: prove(midpoint(A, B) == midpoint(B, A) and collinear(A, B, C)), "join claims with &"),
        (lambda: prove(midpoint(A, B) == midpoint(B, A) == C), "join claims with &"),
        (lambda: prove(Statement(None)), "no goal"),
        (lambda: Statement(A == B, hints={A: (0,)}), "the hint for A must be 2 numbers"),
        (lambda: Statement(A == B, hints={A: (math.nan, 0)}), "the hint for A must be 2 numbers"),
        (lambda: define("k", A, "A", None), "must be a function"),
        (lambda: define("k", A, "A", lambda X: X == A, [True]), "must be claims"),
        (lambda: define("k", A, Phrase("{} {}", A), lambda X: X == A), "one argument for each"),
    ],
)
def test_a_mistake_is_named(mistake, cause):
    with pytest.raises((GeometryError, InputError), match=cause):
        mistake()


def test_numbers_from_numpy_and_math_are_read_as_they_print():
    assert prove(x ** np.int64(2) * np.float32(0.1) == x * x / 10)
    assert prove(degrees(np.int64(60)) == degrees(60))
    rounded = prove(x * math.sqrt(2) == x * sqrt(2))
    assert rounded.verdict == "refuted" and "use sqrt()" in str(rounded)
    assert not prove(x * 1.5 == x * sqrt(2)).message


def test_hypotheses_that_coincident_points_meet_are_not_shown_to_be_impossible():
    assert "not shown exactly" in prove(collinear(A, B, C), given=[distance(A, B) ** 2 <= 0]).message
    assert "(shown exactly)" in prove(collinear(A, B, C), given=[distance(A, B) ** 2 < 0]).message


@pytest.mark.parametrize(
    ("quantity", "text"),
    [
        (x - 1 + x * degrees(90), "x - 1 + x i"),
        (1 - degrees(90) / x, "1 + (-1/x) i"),
        (A - B, "-(B - A)"),
        (A - (B - A) / 2 - (C - A), "A - 1/2 (B - A) - (C - A)"),
    ],
    ids=str,
)
def test_a_sum_of_multiples_is_printed_whole(quantity, text):
    assert evaluate(quantity).texts == (text,)


def test_loci_that_miss_each_other_are_said_to():
    X, _ = intersections(circle(O, radius=1), circle(point_at(5, 0), radius=1))
    assert "they meet in no real point (shown exactly)" in prove(collinear(A, B, X)).message


def test_a_proof_about_a_circle_of_symbolic_radius_passes_the_checker():
    X = intersection(line(A, B), circle(C, radius=x))
    for method in (None, "frame"):
        assert replay(prove(collinear(A, X, B), method=method).proof.certificate())[-1].startswith("Then")


@pytest.mark.parametrize("method", [None, "frame"])
def test_a_point_that_only_the_words_mention_joins_the_figure(method):
    P, Q, R, S = points("P Q R S", 3)
    X = point_on(solid.normal_line(P, solid.normal_plane(S, Q, R)))
    result = prove(parallel(P, X, Q, R), method=method)
    assert result and set(result.example) == set("PQRSX")


def test_the_right_root_is_taken_beside_a_point_on_a_normal_plane():
    P, Q, R, S = points("P Q R S", 3)
    X = point_on(solid.normal_plane(R, Q, P))
    Y = intersection(line(P, X), solid.sphere(S, X))
    assert {prove(X == Y, method="frame", seed=seed).verdict for seed in range(8)} == {"partial"}


def test_the_time_limit_holds_for_an_identity():
    word = math.prod(ga.Algebra().vectors("a b c d e f"))
    claim = ga.grade(word, 2) + ga.grade(~word, 2)
    late = prove(claim, timeout=1e-9)
    assert late.verdict == "unknown" and "out of time" in late.message
    assert prove(claim)


def test_a_counterexample_may_need_eight_dimensions():
    bivector = ga.Algebra().multivector("B", [2])
    assert ga.is_zero(bivector ^ bivector ^ bivector ^ bivector).verdict == "nonzero"
