"""Plain angles in claims and hypotheses: both sides are covered, and the order of hypotheses is idle."""

import random
from fractions import Fraction

import pytest

from euclid_ring import (
    angle,
    angle_measure,
    circumcenter,
    collinear,
    concyclic,
    degrees,
    distance,
    equal_lengths,
    is_midpoint,
    opposite_sides,
    parallel,
    points,
    same_side,
    triangle,
)
from theorems import evaluate, prove

A, B, C, D, E, F = points("A B C D E F")
t, u = triangle(A, B, C), triangle(D, E, F)


def plain(*corners):
    return angle(*corners, directed=False)


# The goal, its false twin, and the hypotheses.
THEOREMS = {
    "side angle side": (t.a == u.a, t.a == u.c, [t.b == u.b, t.c == u.c, plain(B, A, C) == plain(E, D, F)]),
    "cosine law": (
        t.a**2 == t.b**2 + t.c**2 - t.b * t.c,
        t.a**2 == t.b**2 + t.c**2 + t.b * t.c,
        [plain(B, A, C) == degrees(60)],
    ),
    "one side": (
        concyclic(A, B, C, D),
        t.b == t.c,
        [same_side(C, D, A, B), plain(A, C, B) == plain(A, D, B)],
    ),
    "double angle": (t.b**2 == t.c * (t.c + t.a), t.b**2 == t.a * (t.c + t.a), [t.B == 2 * t.C]),
    "Steiner-Lehmus": (t.b == t.c, t.a == t.b, [t.w_b == t.w_c, ~collinear(A, B, C)]),
    "half the hypotenuse": (2 * t.a == t.c, 2 * t.b == t.c, [t.C == 90, t.A == 30]),
}


@pytest.mark.parametrize("name", THEOREMS)
def test_a_theorem_is_proved_alike_in_every_order(name):
    goal, twin, given = THEOREMS[name]
    first = prove(goal, given)
    assert first.verdict == "proved" and first.checked
    shuffled = prove(goal, random.Random(0).sample(given, len(given))[::-1])
    assert (shuffled.verdict, shuffled.steps, shuffled.conditions) == (
        "proved",
        first.steps,
        first.conditions,
    )
    assert prove(twin, given).verdict == "refuted"


def test_neither_side_of_a_plain_angle_is_lost():
    seen_alike = angle_measure(A, C, B) == angle_measure(A, D, B)
    assert prove(concyclic(A, B, C, D), [seen_alike, opposite_sides(C, D, A, B)]).verdict == "refuted"
    alternate = angle_measure(A, B, C) == angle_measure(B, C, D)
    assert prove(parallel(A, B, C, D), [alternate]).verdict == "partial"
    assert not prove(angle(B, A, C) == degrees(60), [t.A == 60])


def test_the_side_that_was_proved_can_be_tested_on_a_figure(tmp_path):
    result = prove(concyclic(A, B, C, D), [angle_measure(A, C, B) == angle_measure(A, D, B)])
    assert result.verdict == "partial"
    places = {"A": (-3, 4), "B": (3, 4), "C": (0, -5)}
    assert all(proviso.at({**places, "D": (5, 0)}) for proviso in result.provisos)
    assert not all(proviso.at({**places, "D": (5, 8)}) for proviso in result.provisos)
    result.save(tmp_path / "proof.json")


def test_a_sum_beyond_one_triangle_tells_flat_windings_apart():
    corners = (D, A, B), (A, B, C), (B, C, D), (C, D, A)
    claim = sum(angle_measure(*corner) for corner in corners) == 360
    in_line = {"A": (0, 0), "B": (1, 0), "C": (2, 0), "D": (3, 0)}
    folded = {"A": (0, 0), "B": (2, 0), "C": (1, 0), "D": (3, 0)}
    assert claim.at(in_line) and not (~claim).at(in_line)
    assert not claim.at(folded) and (~claim).at(folded)


def test_two_sides_and_a_far_angle_do_not_fix_a_triangle():
    assert prove(t.c == u.c, [t.a == u.a, t.b == u.b, t.A == u.A]).verdict == "partial"


def test_a_figure_that_the_construction_avoids_is_excluded_in_words():
    given = [collinear(A, B, E), equal_lengths(A, B, A, E), collinear(A, C, D), equal_lengths(A, C, A, D)]
    result = prove(is_midpoint(A, B, E), given)
    places = {"A": (0, 0), "B": (1, 0), "E": (1, 0), "C": (0, 1), "D": (0, -1)}
    assert result and all(hypothesis.at(places) for hypothesis in given)
    assert not all(proviso.at(places) for proviso in result.provisos)


def test_a_given_sum_does_not_wrap():
    assert not prove(t.C == 70, [t.A + t.B == 470])
    assert not prove(t.a == t.b, [t.A == 200])


def test_measures_are_evaluated():
    assert evaluate(t.A + t.B + t.C).value == Fraction(180)
    assert evaluate(t.A + t.B).texts == ("180° - ∠ACB",)
    assert evaluate(t.C, [t.A == 45, t.B == 60]).value == 75
    assert evaluate(t.A, [t.a == 6, t.b == 5, t.c == 4]).texts == ("arccos(1/8)",)
    assert evaluate(distance(B, C), [t.c == 8, t.b == 5, plain(B, A, C) == degrees(60)]).value == 7


def test_a_product_of_angles_says_that_it_wraps():
    result = prove(plain(B, A, C) * plain(A, B, C) * plain(A, C, B) == degrees(540))
    assert result.claim.endswith("= 540° modulo 360°")


def test_angles_added_as_complex_numbers_get_advice():
    O = circumcenter(A, B, C)
    for claim in (
        angle(B, A, C) + angle(C, B, A) + angle(A, C, B) == degrees(180),
        angle(B, O, C) == 2 * angle(B, A, C),
        angle(B, O, C) / 2 == angle(B, A, C),
        degrees(180) - angle(B, A, C) == angle(C, B, A) * angle(A, C, B),
    ):
        result = prove(claim)
        assert result.verdict == "refuted" and "angle_measure" in result.message and "**" in result.message
    assert prove(angle(B, O, C) == angle(B, A, C)).message == ""
