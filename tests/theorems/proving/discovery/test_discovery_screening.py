"""The screen against determinants of exact coordinates, and its claims against their false twins."""

from collections import defaultdict
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from flint import fmpz_mat
from hypothesis import given, settings
from hypothesis import strategies as st

from euclid_ring import point_at
from theorems import prove
from theorems.proving.discovery.brackets import BracketRelation, Component, I, J
from theorems.proving.discovery.components import shape
from theorems.proving.discovery.pattern import Pattern
from theorems.proving.discovery.relations import Relation
from theorems.proving.discovery.samples import UNIT

SEEDED = settings(derandomize=True, deadline=None, max_examples=25)


def grids(dimension, side):
    place = st.tuples(*[st.integers(0, side)] * dimension)
    return st.lists(place, min_size=7, max_size=8, unique=True)


def sample_of(places):
    return np.array([[x * UNIT // 7 for x in place] for place in places], object).T


def rank(places, lifted=False):
    return fmpz_mat([[1, *place, *[sum(x * x for x in place)] * lifted] for place in places]).rank()


def subsets(groups, size):
    return {part for group in groups for part in combinations(group, size)}


def classes(items, key):
    found = defaultdict(set)
    for item in items:
        found[key(item)].add(item)
    return {frozenset(alike) for alike in found.values() if len(alike) > 1}


@SEEDED
@given(st.one_of(grids(2, 3), grids(3, 2)))
def test_the_screen_finds_exactly_what_holds(places):
    pattern, indices = Pattern([sample_of(places)]), range(len(places))

    def having(size, plain, lifted=None):
        return {
            group
            for group in combinations(indices, size)
            if rank(own := [places[k] for k in group]) == plain and lifted in (None, rank(own, True))
        }

    def arm(pair):
        return np.subtract(places[pair[1]], places[pair[0]]).tolist()

    def cosine(sides):
        u, v = (arm(pattern.directions[side][0]) for side in sides)
        return Fraction(int(np.dot(u, v)) ** 2, int(np.dot(u, u) * np.dot(v, v)))

    assert subsets(pattern.lines, 3) == having(3, 2)
    assert subsets(pattern.circles, 4) == having(4, 3, 3)
    if len(places[0]) == 3:
        assert {four for four in subsets(pattern.planes, 4) if not pattern.collinear(four)} == having(4, 3)
        assert {five for five in subsets(pattern.spheres, 5) if not pattern.coplanar(five)} == having(5, 4, 4)
    pairs = list(combinations(indices, 2))
    lengths = classes(pairs, lambda pair: int(np.dot(arm(pair), arm(pair))))
    assert {frozenset(alike) for alike in pattern.lengths if len(alike) > 1} == lengths
    for first, second in combinations(pairs, 2):
        parallel = fmpz_mat([arm(first), arm(second)]).rank() == 1
        assert (pattern.direction(*first) == pattern.direction(*second)) == parallel
    middles = {(m, a, b) for m in indices for a, b in pairs if arm((a, m)) == arm((m, b))}
    assert set(pattern.midpoints) == middles
    angles = list(combinations(range(len(pattern.directions)), 2))
    assert set(pattern.rights) == {sides for sides in angles if not cosine(sides)}
    equal = {frozenset(tuple(sorted(sides)) for sides in alike) for alike in pattern.angles}
    assert equal == classes(filter(cosine, angles), cosine)


@SEEDED
@given(grids(2, 4))
def test_the_screen_finds_every_pencil(places):
    pattern, meetings = Pattern([sample_of(places)]), defaultdict(set)
    joins = {line[:2]: np.cross(*[(*places[k], 1) for k in line[:2]]) for line in pattern.lines}
    for first, second in combinations(joins, 2):
        x, y, weight = np.cross(joins[first], joins[second]).tolist()
        if weight and (at := (Fraction(x, weight), Fraction(y, weight))) not in places:
            meetings[at] |= {first, second}
    assert set(pattern.pencils) == {tuple(sorted(lines)) for lines in meetings.values() if len(lines) > 2}


CUBE = [(0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0), (0, 0, 2), (2, 0, 2), (2, 2, 2), (0, 2, 2), (1, 3, 0)]


@pytest.mark.parametrize(
    ("kind", "true", "false"),
    [
        ("concyclic", [(0, 1, 6, 7)], [(0, 1, 2, 8)]),
        ("concyclic", [(0, 1, 2, 3)], [(0, 1, 2, 4)]),
        ("coplanar", [(0, 1, 2, 3, 8)], [(0, 1, 2, 3, 4)]),
        ("cospherical", [(0, 1, 2, 4, 7)], [(0, 1, 2, 4, 8)]),
        ("concurrent", [(0, 6), (1, 7), (2, 4), (3, 5)], [(0, 6), (1, 7), (2, 4), (3, 4)]),
        ("concurrent", [(0, 6), (1, 7), (2, 4)], [(0, 2), (5, 7), (1, 3)]),
        (
            "equal_angles",
            [(0, 6, 0, 1), (0, 6, 0, 3), (0, 6, 0, 4)],
            [(0, 6, 0, 1), (0, 6, 0, 3), (0, 6, 0, 2)],
        ),
        ("perpendicular", [(0, 6), (1, 3), (1, 4)], [(0, 6), (1, 3), (1, 2)]),
        ("parallel", [(0, 1), (2, 3), (4, 5)], [(0, 1), (2, 3), (4, 6)]),
        ("equal_lengths", [(0, 1), (1, 2), (2, 6)], [(0, 1), (1, 2), (2, 7)]),
    ],
)
def test_a_claim_in_space_is_proved_and_its_false_twin_is_not(kind, true, false):
    corners = [point_at(*place) for place in CUBE]
    verdicts = [
        prove(Relation(kind, groups).claim(corners), method="frame").verdict for groups in (true, false)
    ]
    assert verdicts == ["proved", "refuted"]


@pytest.mark.parametrize(
    ("size", "repeated", "monomials", "independent"),
    [(3, 1, 3, 2), (3, 0, 10, 5), (4, 2, 3, 2), (4, 1, 10, 5), (4, 0, 35, 14)],
)
def test_a_component_has_as_many_independent_monomials_as_standard_tableaux(
    size, repeated, monomials, independent
):
    assert (len(shape(size, repeated).monomials), shape(size, repeated).rank) == (monomials, independent)


@SEEDED
@given(st.one_of(grids(2, 5), grids(3, 3)), st.booleans())
def test_bracket_relations_vanish_as_determinants(places, circular):
    rows = {k: (*place, 1) for k, place in enumerate(places)} | {I: (1, 1j, 0), J: (1, -1j, 0)}
    support = (0, 0, *range(1, 7)) if len(places[0]) == 3 else (0, 1, 2, 3, *((I, J) if circular else (4, 5)))
    figure = [point_at(*place) for place in places]
    for relation in Component(support, [sample_of(places)]).relations(concurrences=True):
        values = [
            factor * np.prod([np.linalg.det([rows[k] for k in letters]) for letters in halves])
            for factor, *halves in relation.terms
        ]
        assert abs(sum(values)) < 1e-7
        assert relation.claim(figure)
        changed = int(np.argmax(np.abs(values)))
        twin = tuple(
            (factor * (1 + (k == changed)), *rest) for k, (factor, *rest) in enumerate(relation.terms)
        )
        assert not BracketRelation(twin).claim(figure)


@pytest.mark.parametrize(("rank", "repeated"), [(3, 0), (3, 1), (4, 0), (4, 1), (4, 2)])
def test_syzygies_vanish_on_any_points_and_concurrences_do_not(rank, repeated):
    form = shape(rank, repeated)
    places = np.random.default_rng(0).integers(-99, 99, (form.letters, rank)).tolist()

    def bracket(row):
        return int(fmpz_mat([places[letter] for letter in row]).det())

    values = [bracket(first) * bracket(second) for first, second in form.monomials]

    def total(relation):
        return sum(factor * value for factor, value in zip(relation, values, strict=True))

    assert form.syzygies and not any(map(total, form.syzygies))
    assert all(map(total, form.concurrences))
