"""Which order hypotheses clash, and what follows from them."""

import random

import pytest

from euclid_ring import (
    acute,
    area,
    collinear,
    distance,
    distinct,
    foot,
    midpoint,
    obtuse,
    opposite_sides,
    point_at,
    points,
    same_side,
)
from theorems.methods.signs.hypotheses import clash, follows

A, B, C, D, P = points("A B C D P")
INSIDE = [same_side(P, A, B, C), same_side(P, B, C, A)]


@pytest.mark.parametrize(
    "clashing",
    [
        [acute(A, B, C), obtuse(C, B, A)],
        [obtuse(A, B, C), obtuse(B, C, A)],
        [same_side(C, D, A, B), same_side(D, P, A, B), opposite_sides(P, C, B, A)],
        [area(A, B, P) > 0, area(B, C, P) > 0, area(C, A, P) > 0, area(A, B, C) < 0],
        [obtuse(A, B, C), distance(A, B) > distance(A, C)],
    ],
)
def test_the_hypotheses_that_clash_are_named(clashing):
    assert clash([distinct(A, D), *clashing, acute(A, D, P)]) == clashing
    assert clash(clashing[1:]) == []


@pytest.mark.parametrize(
    ("claim", "premises"),
    [
        (distinct(C, B), [~collinear(A, B, C)]),
        (~collinear(B, A, C), INSIDE),
        (opposite_sides(A, B, C, P), INSIDE),
        (distinct(midpoint(A, B), A), [distinct(A, B)]),
        (acute(foot(A, B, C), B, C), [acute(A, B, C)]),
    ],
)
def test_what_follows(claim, premises):
    assert follows(claim, premises)
    assert not follows(claim, [])
    assert not follows(~claim, premises)


def test_hypotheses_that_a_figure_meets_never_clash():
    chance = random.Random(1)
    kinds = [(same_side, 4), (opposite_sides, 4), (acute, 3), (obtuse, 3), (collinear, 3)]
    free = [A, B, C, D, P]
    for _ in range(12):
        placed = [point_at(chance.randrange(3), chance.randrange(3)) for _ in free]
        met = []
        for _ in range(12):
            kind, count = chance.choice(kinds)
            which = chance.sample(range(5), count)
            claim = kind(*[free[k] for k in which])
            met.append(claim if kind(*[placed[k] for k in which]) else ~claim)
        assert clash(met) == []
