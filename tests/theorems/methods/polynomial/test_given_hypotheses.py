"""Hypotheses that construct nothing."""

import random
from itertools import combinations

import numpy as np
import pytest

from euclid_ring import (
    circumcenter,
    collinear,
    concyclic,
    distinct,
    equal_angles,
    equal_lengths,
    foot,
    has_angle,
    has_length,
    incenter,
    is_midpoint,
    parallel,
    perpendicular,
    points,
    scalars,
)
from theorems import Statement, catalogue, prove
from theorems.core.figures.survey import survey
from theorems.proving.hypotheses.ordering import constructions

A, B, C, D, N, P, Q, R, X = points("A B C D N P Q R X")
S, T, U, V = points("S T U V", dimension=3)
x, y, z = scalars("x y z")
PARALLELOGRAM = [collinear(A, N, C), parallel(A, B, C, D), collinear(B, N, D), parallel(A, D, B, C)]


def lines(triples):
    return [collinear(*points(" ".join(three))) for three in triples.split()]


@pytest.mark.parametrize("seed", range(2))
def test_the_order_of_hypotheses_is_immaterial(seed):
    given = random.Random(seed).sample(PARALLELOGRAM, 4)
    result = prove(is_midpoint(N, A, C), given)
    assert result.verdict == "proved"
    assert result.method not in ("wu", "groebner")
    assert "construction" in result.message
    assert prove(equal_lengths(N, A, N, B), given).verdict == "refuted"


CONSTRUCTIBLE = [
    [abs(B - A) == abs(C - A), perpendicular(A, B, B, D), has_length(C, D, 20)],
    [abs(X - A) == 2 * abs(X - B), collinear(A, X, C, D)],
    [is_midpoint(X, A, B), P - A == 3 * (C - P)],
    [(B - C).square == (A - B).square + (A - C).square, has_angle(A, B, C, D, 30)],
    [equal_angles(B, A, X, X, A, C), equal_angles(C, B, X, X, B, A)],
    [equal_angles(A, B, C, D, N, P, Q, R), concyclic(A, B, C, D, X)],
    [(B - A).perp + (B - C) == D - A, equal_lengths(foot(P, A, B), A, P, X)],
]


@pytest.mark.parametrize("given", CONSTRUCTIBLE, ids=str)
def test_every_construction_meets_the_hypotheses(given):
    """The original equations are evaluated on the constructed figures, by name."""
    from euclid_ring.cartesian import OPERATIONS

    def value(term, at):
        if term.op == "free_point":
            return at[term.value.name]
        if term.op in ("number", "cos"):
            return float(term.value) if term.op == "number" else np.cos(np.pi * float(term.value))
        return OPERATIONS[term.op](*(value(arg, at) for arg in term.args))

    built = list(constructions(Statement(given[0], given)))
    figures = [found for statement in built if len(found := survey(statement, 0).figures)]
    assert figures
    for found in figures:
        at = found.clearest_first().coordinates()
        size = max(1, np.abs(list(at.values())).max())
        for hypothesis in given:
            assert all(np.abs(value(atom.term, at)).max() < 1e-9 * size**4 for atom in hypothesis.atoms)


@pytest.mark.parametrize(
    ("goal", "twin", "given"),
    [
        (
            equal_lengths(A, D, B, C),
            equal_lengths(A, C, B, D),
            [*PARALLELOGRAM[1::2], equal_lengths(A, B, C, D)],
        ),
        (
            perpendicular(S, V, T, U),
            perpendicular(S, V, T, S),
            [perpendicular(S, T, U, V), perpendicular(S, U, T, V)],
        ),
        (x * x + y * y == 5, x * x + y * y == 6, [x + y == 3, x * y == 2]),
        (x == 2, x == -2, [x * x == 4, x > 0]),
        (collinear(A, B, C), is_midpoint(B, A, C), [abs(B - A) + abs(C - B) == abs(C - A)]),
        (
            equal_lengths(A, B, A, C),
            equal_lengths(A, B, B, C),
            [collinear(A, incenter(A, B, C), circumcenter(A, B, C))],
        ),
    ],
    ids=["redundant", "space", "numbers", "sign", "double root", "constructed points"],
)
def test_what_has_no_construction_goes_to_the_polynomials(goal, twin, given):
    result = prove(goal, given)
    assert (result.verdict, result.method) == ("proved", "wu")
    assert prove(twin, given).verdict == "refuted"


def test_a_counterexample_meets_the_hypotheses():
    result = prove(perpendicular(S, V, T, S), [perpendicular(S, T, U, V), perpendicular(S, U, T, V)])
    s, t, u, v = (np.array(result.counterexample.points[name]) for name in "STUV")
    assert abs((t - s) @ (v - u)) < 1e-9 and abs((u - s) @ (v - t)) < 1e-9
    assert abs((v - s) @ (s - t)) > 1e-3


def test_lines_that_fall_together_are_no_counterexample():
    assert prove(collinear(P, Q, R), lines("OAD OBE OCF ABP DEP BCQ EFQ ACR DFR"))


def test_a_goal_that_holds_on_some_components_is_partial():
    sides = [
        equal_lengths(apex, end, *base)
        for apex, base in ((P, (B, C)), (Q, (A, C)), (R, (A, B)))
        for end in base
    ]
    assert prove(collinear(C, R, X), [*sides, collinear(A, P, X), collinear(B, Q, X)]).verdict == "partial"
    for method in ("wu", "groebner"):
        result = prove(y == 0, [x * y == 0, x * z == 0], method=method)
        assert (result.verdict, result.conditions) == ("partial", ["x ≠ 0"])
        assert result.counterexample.scalars["x"] == pytest.approx(0)


@pytest.mark.parametrize("method", ["wu", "groebner"])
@pytest.mark.parametrize(("goal", "given"), [(x == 1, x**3 == 1), (x == 0, x * x + y * y == 0)], ids=str)
def test_failing_only_over_the_complex_numbers_is_unknown(goal, given, method):
    result = prove(goal, [given], method=method)
    assert result.verdict == "unknown"
    assert "complex numbers" in result.message


def test_maclane_is_not_refuted_by_its_complex_figure():
    apart = [distinct(*pair) for pair in combinations(points("A B C D E F G H"), 2)]
    result = prove(collinear(A, B, C), [*lines("ABD BCE CDF DEG EFH FGA GHB HAC"), *apart])
    assert (result.verdict, result.counterexample) == ("unknown", None)
    assert "complex numbers" in result.message


@pytest.mark.parametrize("method", [None, "groebner"])
@pytest.mark.parametrize(
    ("given", "how"),
    [
        ([x == 1, x == 2], "(shown exactly)"),
        ([equal_lengths(A, B, A, C), abs(B - A) == 2 * abs(C - A), distinct(A, B)], "(shown exactly)"),
        ([x * x == -1], "(not shown exactly)"),
        ([has_length(A, B, 1), has_length(A, C, 1), has_length(B, C, 5)], "(not shown exactly)"),
    ],
    ids=str,
)
def test_hypotheses_without_a_real_figure_prove_nothing(given, how, method):
    result = prove(x == x, given, method=method)
    assert result.verdict == "degenerate"
    assert result.message.endswith(how)


def test_an_inequality_is_proved_by_a_construction_or_its_contrapositive():
    assert prove(abs(C - B) > abs(B - A), [perpendicular(A, B, A, C)])
    assert prove(x > 3, [x**3 == 8]).verdict == "refuted"
    assert prove(x > 1, [x**3 == 8]).verdict == "proved"
    assert prove(x > 1, [x**3 == 8], method="wu").verdict == "unknown"


def test_figures_are_found_inside_a_far_and_narrow_range():
    assert prove(y == 0, [x * y == 0, x > 1000, x < 1001])


def test_roots_too_close_for_floating_point_are_told_apart():
    assert prove(x == 1, [(x - 1) * (10**30 * (x - 1) - 1) == 0]).verdict == "partial"


def test_a_squared_hypothesis_has_its_figures():
    given = [(x + 2 * y - z) ** 2 == 0, x + 2 * y == z, z > 0]
    assert prove(z - x == 2 * y, given)
    assert prove(z - x == y, given).verdict == "refuted"


def test_a_method_that_needs_a_construction_says_so():
    result = prove(x == 2, [x**3 == 8], method="frame")
    assert result.verdict == "unknown"
    assert "needs a construction" in result.message


@pytest.mark.parametrize("entry", catalogue.entries("polynomial"), ids=lambda entry: entry.name)
def test_the_catalogue(entry):
    assert entry.prove()
