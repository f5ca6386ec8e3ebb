"""Convexity, regions, arcs, triangles and angle measures, against exact coordinates."""

import math
import operator
import random
from fractions import Fraction
from itertools import permutations

import pytest

from euclid_ring import (
    GeometryError,
    acute_triangle,
    angle,
    angle_measure,
    arc,
    circle,
    convex,
    cos,
    cot,
    degrees,
    inside,
    intersection,
    lies_on,
    line,
    point_at,
    points,
    sin,
    sqrt,
    tan,
    triangle,
    unsigned_area,
)
from euclid_ring.solid import sphere

A, B, C, D, P = points("A B C D P")
PENTAGON = [(0, 0), (4, 0), (5, 3), (2, 5), (-1, 3)]
COMPASS = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)]  # 45° apart
COMPARISONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]


def at(*places):
    return [point_at(*place) for place in places]


def test_only_the_two_ways_round_a_pentagon_are_convex():
    first, *others = at(*PENTAGON)
    found = [order for order in permutations(range(4)) if convex(first, *[others[k] for k in order])]
    assert found == [(0, 1, 2, 3), (3, 2, 1, 0)]
    assert not convex(*at((0, 0), (1, 0), (2, 0), (1, 1)))
    assert convex(*at((0, 0, 0), (1, 0, 1), (1, 1, 1), (0, 1, 0)))
    assert not convex(*at((0, 0, 0), (1, 0, 1), (1, 1, 2), (0, 1, 0)))


def test_inside_is_strict_and_takes_either_orientation():
    corners = at((0, 0), (4, 0), (0, 4))
    for x in range(-1, 5):
        for y in range(-1, 5):
            expected = x > 0 and y > 0 and x + y < 4
            assert bool(inside(point_at(x, y), *corners)) == expected
            assert bool(inside(point_at(x, y), *corners[::-1])) == expected
            assert bool(inside(point_at(x, y), circle(*corners[:2]))) == (x * x + y * y < 16)
    assert inside(point_at(2, 2), *at(*PENTAGON))
    assert not inside(point_at(2, 2), *at(*PENTAGON[::2], *PENTAGON[1::2]))


def test_inside_in_space():
    corners = at((0, 0, 0), (4, 0, 0), (0, 4, 0), (0, 0, 4))
    assert inside(point_at(1, 1, 1), *corners) and not inside(point_at(1, 1, 2), *corners)
    assert inside(point_at(1, 1, 0), *corners[:3]) and not inside(point_at(1, 1, 1), *corners[:3])
    assert inside(point_at(2, 2, 2), sphere(*corners[:2])) and not inside(corners[3], sphere(*corners[:2]))


def test_acute_triangles_and_unsigned_areas():
    assert acute_triangle(*at((0, 0), (4, 0), (1, 3))) and not acute_triangle(*at((0, 0), (4, 0), (0, 3)))
    assert unsigned_area(*at(*PENTAGON)).value == unsigned_area(*at(*PENTAGON[::-1])).value == 21
    assert unsigned_area(*at((0, 0, 0), (3, 0, 4), (3, 2, 4), (0, 2, 0))).value == 10


def test_arcs():
    O, E, N, W, S = at((0, 0), (5, 0), (0, 5), (-5, 0), (0, -5))
    for upper in (arc(E, N, W), arc(W, E, avoiding=S), arc(E, point_at(-1, 0), center=O)):
        assert intersection(upper, line(N, S)).coordinates == (0, 5)
        assert lies_on(point_at(3, 4), upper) and not lies_on(point_at(3, -4), upper)
        assert not lies_on(E, upper)
    assert lies_on(W, arc(E, S, center=O)) and not lies_on(point_at(3, -4), arc(E, S, center=O))


def test_a_triangle_has_the_usual_quantities():
    t = triangle(*at((5, 12), (0, 0), (14, 0)))
    exact = [
        t.a,
        t.b,
        t.c,
        t.s,
        t.area,
        t.R,
        t.r,
        t.h_a,
        t.r_a,
        t.r_b,
        t.r_c,
        tan(t.A / 2),
        cot(t.B),
        cos(t.C),
    ]
    expected = "14 15 13 21 84 65/8 4 12 12 14 21/2 4/7 5/12 3/5"
    assert [x.value for x in exact] == [Fraction(x) for x in expected.split()]
    assert t.m_a == sqrt(148)
    assert t.w_a == sqrt(Fraction(585, 4))
    assert float(sin(t.B / 8 + 10)) == pytest.approx(math.sin(math.atan2(12, 5) / 8 + math.radians(10)))
    assert float(t.A + t.B + t.C) == pytest.approx(180)


def test_claims_print_in_words():
    t, u = triangle(A, B, C), triangle(A, B, D)
    said = {
        "R ≥ 2 r in triangle ABC": t.R >= 2 * t.r,
        "sin(∠A/2) ≤ a/(b + c) in triangle ABC": sin(t.A / 2) <= t.a / (t.b + t.c),
        "√(s (s - a)) < w_a² in triangle ABC": ~(sqrt(t.s * (t.s - t.a)) >= t.w_a**2),
        "R(ABC) = R(ABD)": t.R == u.R,
        "∠ABC - (∠ABD + 30°) ≠ 540°": ~(
            angle_measure(A, B, C) - (angle_measure(A, B, D) + 30) == degrees(540)
        ),
        "ABCD is convex": convex(A, B, C, D),
        "P lies inside triangle ABC": inside(P, A, B, C),
        "triangle ABC is acute": acute_triangle(A, B, C),
        "P lies on arc ABC": lies_on(P, arc(A, B, C)),
    }
    assert [str(claim) for claim in said.values()] == list(said)
    assert [str(need) for need in (t.R >= 2 * t.r).provisos] == ["A, B, C are not collinear"]


@pytest.mark.parametrize("seed", range(2))
def test_measures_compare_as_real_numbers_even_when_flat_or_a_whole_turn_apart(seed):
    chance = random.Random(seed)
    origin = point_at(0, 0)
    for _ in range(25):
        total, size = 0, 0
        for _ in range(chance.randint(1, 3)):
            j, k = chance.randrange(8), chance.choice([0, 0, 4, 4, 1, 2, 3, 5])
            weight = chance.choice([1, 1, -1, 2, Fraction(1, 2)])
            total += weight * angle_measure(point_at(*COMPASS[j]), origin, point_at(*COMPASS[(j + k) % 8]))
            size += weight * 45 * min(k, 8 - k)
        for gap in (0, 360, -360, chance.choice([-180, -90, 90, 180])):
            for compare in (operator.eq, chance.choice(COMPARISONS)):
                assert bool(compare(total, size + gap)) == compare(0, gap), (total, size, gap, compare)


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: convex(A, B), "from 3 to"),
        (lambda: convex(A, B, C, A), "repeated"),
        (lambda: inside(P, line(A, B)), "not a line"),
        (lambda: inside(P, arc(A, B, C)), "not an arc"),
        (lambda: arc(A, B), "write an arc as"),
        (lambda: triangle(A, B, A), "repeated"),
        (lambda: angle_measure(A, B, C) == angle(A, B, C), "modulo 360°"),
        (lambda: angle_measure(A, B, C) * angle_measure(A, B, D), "fixed number"),
        (lambda: angle_measure(A, B, C) < abs(B - A), "not the formula"),
        (lambda: sin(angle_measure(A, B, C) / 3), "not divided by 3"),
        (lambda: 1000 * angle_measure(A, B, C) > angle_measure(A, B, D), "at most 256"),
    ],
)
def test_bad_input_names_its_cause(attempt, cause):
    with pytest.raises(GeometryError, match=cause):
        attempt()
