"""No condition is dropped that is needed, and none is kept that a geometer would not print."""

import random
import re
from itertools import combinations

import pytest

from euclid_ring import (
    area,
    circle,
    circumcenter,
    collinear,
    concyclic,
    distinct,
    equal_angles,
    equal_lengths,
    equilateral_vertex,
    foot,
    intersection,
    line,
    midpoint,
    parallel,
    perpendicular,
    perpendicular_line,
    point_at,
    point_on,
    points,
    same_side,
    scalars,
    segment,
)
from tests.theorems.proving.grid import CONSTRUCTIONS, Recipe, holds
from theorems import Statement, prove
from theorems.proving.provisos.pruning import pruned

METHODS = ["rewriting", "products", "wu", "groebner"]
A, B, C, D = points("A B C D")


def random_condition(chance, figure):
    P, Q, R = chance.sample(figure, 3)
    S, T = chance.sample(figure, 2)
    return chance.choice(
        [
            distinct(P, Q),
            distinct(P, Q),
            ~collinear(P, Q, R),
            ~collinear(P, Q, R),
            ~parallel(P, Q, S, T),
            ~perpendicular(P, Q, S, T),
            same_side(S, R, P, Q),
            (Q - P).square + (T - S).square > 0,
            abs(Q - P) * area(P, Q, R) != 0,
        ]
    )


def test_what_is_kept_says_the_same_as_what_was_asked():
    chance = random.Random(13)
    dropped = met = 0
    for _ in range(400):
        recipe = Recipe("A B C")
        for _ in range(chance.randint(1, 4)):
            kind = chance.choice([k for k in CONSTRUCTIONS if CONSTRUCTIONS[k].count <= len(recipe.points)])
            recipe.add(kind, *chance.sample(recipe.points, CONSTRUCTIONS[kind].count))
        given = [random_condition(chance, recipe.free) for _ in range(chance.randint(0, 1))]
        statement = Statement(None, given, figure=recipe.points)
        asked = [need for P in recipe.points for need in statement.assumptions([P.term])]
        asked += [random_condition(chance, recipe.points) for _ in range(chance.randint(1, 6))]
        kept = pruned(statement, asked, gather=chance.random() < 0.3)
        dropped += len(asked) - len(kept)
        for _ in range(40):
            places = recipe.figure(chance)
            if all(holds(hypothesis, places) for hypothesis in given):
                meets = all(holds(condition, places) for condition in kept)
                assert meets == all(holds(condition, places) for condition in asked), statement.hypotheses
                assert not meets or len(places) == len(recipe.points)
                met += meets
    assert dropped > 800 and met > 3000


def simson(figure, A, B, C):
    P = figure.add("on circle", figure.add("circumcenter", A, B, C), A)
    return collinear(*[figure.add("foot", P, *side) for side in combinations((A, B, C), 2)])


def midline(figure, A, B, C):
    return parallel(figure.add("midpoint", A, B), figure.add("midpoint", A, C), B, C)


def feet_on_a_circle(figure, A, B, C):
    return concyclic(B, C, figure.add("foot", B, A, C), figure.add("foot", C, A, B))


def altitudes(figure, A, B, C):
    H = figure.add("meet", A, figure.add("foot", A, B, C), B, figure.add("foot", B, A, C))
    return perpendicular(C, H, A, B)


def inscribed_angles(figure, A, B, C):
    centre = figure.add("circumcenter", A, B, C)
    return equal_angles(A, C, B, A, figure.add("on circle", centre, A), B)


def square_corner(figure, A, B, C):
    corner = figure.add("corner", A, B)
    return perpendicular(A, figure.add("midpoint", B, corner), B, corner)


def bisector_and_feet(figure, A, B, C):
    P = figure.add("bisector", A, B, C)
    return equal_lengths(P, figure.add("foot", P, A, B), P, figure.add("foot", P, A, C))


@pytest.mark.parametrize("method", [*METHODS, None])
def test_every_grid_figure_that_meets_the_provisos_meets_the_goal(method):
    chance = random.Random(5)
    proved = 0
    for theorem in (
        simson,
        midline,
        feet_on_a_circle,
        altitudes,
        inscribed_angles,
        square_corner,
        bisector_and_feet,
    ):
        recipe = Recipe("A B C")
        goal = theorem(recipe, *recipe.free)
        result = prove(goal, method=method, check=False)
        if result.verdict == "unknown":
            continue
        proved += 1
        assert result and list(map(str, result.provisos)) == result.conditions
        assert all(proviso.at(result.example) for proviso in result.provisos)
        figures = [recipe.figure(chance) for _ in range(300)]
        good = [places for places in figures if all(holds(proviso, places) for proviso in result.provisos)]
        assert 0 < len(good) < len(figures)
        for places in good:
            assert len(places) == len(recipe.points)
            assert all(holds(claim, places) for claim in (goal, *goal.provisos)), (theorem, places)
    assert proved >= 5


def conditions(goal, given=(), method="rewriting"):
    return prove(goal, given, method=method).conditions


def test_conditions_that_follow_are_dropped():
    centre = circumcenter(A, B, C).named("O")
    P = point_on(circle(centre, A)).named("P")
    goal = equal_lengths(centre, P, centre, B)
    assert conditions(goal) == ["A, B, C are not collinear"]
    feet = foot(P, A, B), foot(P, B, C)
    assert len(pruned(Statement(goal, figure=feet), [*map(distinct, (A, A, B, P), (P, B, P, feet[0]))])) == 3
    assert conditions(goal, [~collinear(C, B, A)]) == []
    assert conditions(parallel(midpoint(A, B), midpoint(A, C), B, C)) == ["B ≠ C"]
    assert conditions(parallel(A, point_on(segment(A, B)), A, B)) == ["A ≠ B"]
    inscribed = equal_angles(A, C, B, A, P, B)
    assert conditions(inscribed, method="products") == [
        "A, B, C are not collinear",
        "P differs from A, B and C",
    ]


def test_what_hypotheses_of_order_force_is_dropped():
    goal = perpendicular(B, C, A, foot(A, B, C) + (foot(A, B, C) - A))
    assert "B ≠ C" in conditions(goal, [abs(B - A) >= abs(C - A)])
    assert "B ≠ C" not in conditions(goal, [abs(B - A) > abs(C - A)])


def test_a_forced_condition_leaves_what_its_points_need():
    (x,) = scalars("x")
    X = A + x / (B - A).square * (B - A).perp
    goal = concyclic(A, B, X, X + (B - A))
    result = prove(goal, [x > 0], method="rewriting")
    assert result.conditions == ["A ≠ B"]


def test_numbers_need_no_condition():
    P, Q = point_at(0, 0), point_at(3, 1)
    assert conditions(collinear(P, Q, foot(A, P, Q)), method="wu") == []


def test_a_crossing_is_said_by_its_points():
    X = intersection(perpendicular_line(A, A, B), line(C, D))
    assert conditions(collinear(C, D, X)) == ["AB is not perpendicular to CD"]


def test_in_space_two_perpendiculars_need_not_be_parallel():
    P, Q, R, S = points("P Q R S", 3)
    F = foot(P, Q, R)
    asked = [distinct(P, F), ~parallel(Q, R, P, S), ~perpendicular(P, F, P, S)]
    assert len(pruned(Statement(None, figure=[P, Q, R, S, F]), asked)) == 2


@pytest.mark.parametrize("method", ["products", "wu", "groebner"])
def test_a_partial_verdict_names_its_configuration(method):
    P, Q = equilateral_vertex(A, B).named("P"), equilateral_vertex(C, A).named("Q")
    result = prove(equal_lengths(P, C, Q, B), method=method)
    assert result.verdict == "partial" and result.checked
    assert not re.search(r"proof|\b[ux]\d", " ".join(result.conditions))
    assert all(proviso.at(result.example) for proviso in result.provisos)
    for places in ({"P": 1, "Q": 1}, {"P": -1, "Q": -1}, {"P": 1, "Q": -1}, {"P": -1, "Q": 1}):
        a, b, c = 0.1j, 4.3, 1.2 + 3.1j
        apexes = (
            a + (b - a) * (0.5 + places["P"] * 0.75**0.5 * 1j),
            c + (a - c) * (0.5 + places["Q"] * 0.75**0.5 * 1j),
        )
        figure = {name: (z.real, z.imag) for name, z in zip("ABCPQ", (a, b, c, *apexes), strict=True)}
        assert all(proviso.at(figure) for proviso in result.provisos) == (places["P"] == places["Q"])


@pytest.mark.parametrize("method", [None, "wu", "groebner"])
def test_hypotheses_that_construct_nothing_have_provisos_in_their_own_points(method):
    given = [perpendicular(A, D, B, C), perpendicular(B, D, A, C)]
    goal = perpendicular(C, D, A, B)
    result = prove(goal, given, method=method)
    assert result and list(map(str, result.provisos)) == result.conditions
    figure = {A: (0, 0), B: (4, 0), C: (1, 3), D: (1, 1)}
    assert all(proviso.at(figure) for proviso in result.provisos)
    assert not all(proviso.at(figure | {D: (1, 3)}) for proviso in result.provisos)
    again = prove(goal, [*given, *result.provisos], method=method)
    assert again and len(again.statement.points) == 4 and again.conditions == []
