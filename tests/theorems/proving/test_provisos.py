"""Conditions as predicates: their names, their truth on numeric figures, and their use as hypotheses."""

from dataclasses import replace
from fractions import Fraction

import pytest

from euclid_ring import (
    GeometryError,
    acute,
    between,
    circle,
    circumcenter,
    circumcircle,
    collinear,
    equal_lengths,
    foot,
    intersection,
    line,
    midpoint,
    perpendicular,
    point_at,
    point_on,
    points,
    ray,
    scalars,
    segment,
    signed_ratio,
    sqrt,
    vectors,
)
from theorems import prove

A, B, C = points("A B C")
TRIANGLE = {"A": (0, 0), "B": (4, 0), "C": (1, 3)}
FLAT = {"A": (0, 0), "B": (4, 0), "C": (1, 0)}


def test_provisos_print_as_their_conditions_and_can_be_assumed():
    centre, M = circumcenter(A, B, C), midpoint(A, B)
    goal = perpendicular(centre, M, A, B)
    result = prove(goal, method="rewriting")
    assert list(map(str, result.provisos)) == result.conditions
    assert "centre ≠ M" in result.conditions
    assert all(proviso.at(result.example) and proviso.at(TRIANGLE) for proviso in result.provisos)
    assert not any(proviso.at(FLAT) for proviso in result.provisos)
    right = {A: point_at(0, 0), B: (4, 0), "C": (2.0, Fraction(2))}
    assert [str(proviso) for proviso in result.provisos if not proviso.at(right)] == ["centre ≠ M"]
    assert prove(goal, given=result.provisos)


def test_a_claim_holds_on_its_example_and_fails_on_its_counterexample():
    D = foot(A, B, C)
    true, false = collinear(B, D, C), equal_lengths(D, B, D, C)
    assert true.at(prove(true).example)
    assert not false.at(prove(false).counterexample.points)


def test_a_point_with_no_name_is_found_by_its_variable():
    slider = point_on(line(A, B))
    goal = collinear(A, slider, B)
    assert goal.at(prove(goal).example)
    assert not goal.at({**TRIANGLE, "slider": (1, 1)})


def test_exact_data_are_decided_exactly():
    tiny = Fraction(1, 10**40)
    assert not collinear(A, B, C).at({A: (0, 0), B: (1, 0), C: (2, tiny)})
    assert collinear(A, B, C).at({A: (0, 0), B: (0.1, 0.3), C: (0.3, 0.9)})
    assert equal_lengths(A, B, A, C).at({A: (0, 0), B: (2, 0), C: (1, sqrt(3))})
    assert between(A, midpoint(A, B), B).at(TRIANGLE)


def test_numbers_and_vectors_take_values():
    (t,), (v,) = scalars("t"), vectors("v")
    claim = collinear(A, B, C + t * v)
    assert claim.at({**TRIANGLE, "t": 3, "v": (5, -1)})
    assert not claim.at({**TRIANGLE, t: 2, v: (5, -1)})


def test_what_the_places_leave_open_is_named():
    P = point_on(line(A, B)).named("P")
    X = intersection(line(A, B), circle(C, A)).named("X")
    for claim, places, cause in [
        (collinear(A, P, C), TRIANGLE, "P is free on its locus"),
        (collinear(A, X, C), TRIANGLE, "X is one of two"),
        (collinear(A, B, C), {"A": (0, 0), "B": (1, 0)}, "C is free"),
        (collinear(A, B, C), {**TRIANGLE, "B": (1, 2, 3)}, "B needs 2 real coordinates"),
        (collinear(A, B, C), {**TRIANGLE, "B": A}, "B must be numeric"),
        (collinear(A, B, C), None, "needs a dictionary"),
    ]:
        with pytest.raises(GeometryError, match=cause):
            claim.at(places)
    assert collinear(A, P, B).at({**TRIANGLE, "P": (7, 0)})


def test_the_case_of_equality_is_shown():
    result = prove(collinear(A, midpoint(A, B), B))
    assert result.equality == result.to_json()["equality"] == ""
    result = replace(result, proof=replace(result.proof, equality="only if ABC is equilateral"))
    assert result.to_json()["equality"] == "only if ABC is equilateral"
    for text in (str(result), result._repr_html_()):
        assert "Equality holds only if ABC is equilateral." in text


def test_a_goal_may_hold_the_term_that_confines_its_point():
    D = point_on(circumcircle(A, B, C))
    X = intersection(segment(A, C), segment(B, D))
    assert prove(((X - A) | (C - X)) == ((X - B) | (D - X)))
    assert prove(((X - A) | (C - X)) == 2 * ((X - B) | (D - X))).verdict == "refuted"
    P = point_on(ray(A, B))
    assert prove(signed_ratio(A, P, B) * signed_ratio(B, P, A) == 1)
    assert prove(acute(P, A, B))
