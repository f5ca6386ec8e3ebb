"""No verdict depends on the order of a predicate's arguments, or of the hypotheses."""

from itertools import permutations

import pytest

from euclid_ring import (
    circumcenter,
    collinear,
    concurrent,
    concyclic,
    congruent,
    foot,
    line,
    midpoint,
    mirror,
    parallel_line,
    point_at,
    points,
    similar,
    solid,
)
from ga.brackets import projective_points
from theorems import projective, prove

A, B, C, D = points("A B C D")
M = midpoint(A, B)
TWIN = mirror(B, M)  # the point A, built in another way
O = circumcenter(A, B, C)
P, Q, R, S, T = points("P Q R S T", 3)
OPPOSITE, OTHER = (mirror(X, solid.circumcenter(P, Q, R)) for X in (P, Q))


def orders(things):
    """All of them, or for five things one for each choice of the last two."""
    return list({order[-2:]: order for order in permutations(things)}.values())


@pytest.mark.parametrize(
    ("predicate", "arguments", "verdict", "denied"),
    [
        (concyclic, (A, M, B, C), "refuted", "proved"),
        (concyclic, (A, TWIN, B, C), "proved", "refuted"),
        (concyclic, (A, TWIN, B, C, mirror(A, O)), "proved", "refuted"),
        (concyclic, (A, M, B, mirror(A, B)), "refuted", "degenerate"),
        (collinear, (A, TWIN, B, M), "proved", "refuted"),
        (collinear, (A, TWIN, B, C), "refuted", "proved"),
        (concurrent, (line(A, B), line(A, M), line(M, C)), "proved", "refuted"),
        (concurrent, (line(A, B), line(A, M), line(M, B)), "proved", "degenerate"),
        (concurrent, (line(A, B), parallel_line(C, A, B), line(A, C)), "refuted", None),
        (concurrent, (line(A, B), line(A, M), line(A, C), line(B, C)), "refuted", None),
        (solid.cospherical, (P, Q, R, OPPOSITE, S), "proved", "refuted"),
        (solid.cospherical, (P, Q, R, OPPOSITE, OTHER), "proved", None),
        (solid.cospherical, (P, Q, R, midpoint(P, Q), S), "refuted", None),
        (solid.coplanar, (P, midpoint(P, Q), Q, R, S), "refuted", None),
    ],
)
def test_every_order_of_special_arguments(predicate, arguments, verdict, denied):
    given = [] if predicate in (solid.cospherical, solid.coplanar) else [~collinear(A, B, C)]
    claims = [predicate(*order) for order in orders(arguments)]
    assert {prove(claim, given, check=False).verdict.value for claim in claims} == {verdict}
    if denied:
        assert {prove(~claim, given).verdict.value for claim in claims[::5]} == {denied}


@pytest.mark.parametrize("sense", [None, False, True])
def test_every_order_of_the_corners_of_collapsed_triangles(sense):
    pairs = (A, A), (TWIN, foot(A, A, C)), (B, mirror(B, A))
    unequal = (*pairs[:2], (B, C))
    for predicate, corners, verdict in (
        (similar, pairs, "proved"),
        (congruent, pairs, "proved"),
        (congruent, unequal, "refuted"),
    ):
        for order in permutations(corners):
            first, second = zip(*order, strict=True)
            assert prove(predicate(*first, *second, reversed=sense)).verdict == verdict


def test_numeric_claims_in_every_order():
    row = [point_at(*at) for at in ((0, 0), (1, 0), (2, 0), (0, 1))]
    assert all(~concyclic(*order) for order in permutations(row))
    assert not any(concyclic(*order) for order in permutations(row))
    square = [point_at(*at) for at in ((0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (3, 4, 5))]
    assert all(solid.cospherical(*order) for order in orders(square))


def test_arguments_that_only_the_hypotheses_make_special():
    lines = line(A, B), line(A, D), line(D, C)
    for order in permutations(lines):
        assert prove(concurrent(*order), [collinear(A, B, D)]).verdict == "proved"


def test_a_hypothesis_with_special_first_arguments():
    for order in ((A, TWIN, B), (A, B, TWIN)):
        assert prove(concyclic(B, C, A, D), [concyclic(*order, C, D)]).verdict == "proved"


@pytest.mark.parametrize("order", ["ABCDEF", "FAEBDC"])
def test_three_collinear_points_of_a_conic(order):
    A, B, C, D, E, F = projective_points("A B C D E F")
    given = [projective.on_conic(*projective_points(list(order))), projective.collinear(D, E, F)]
    off = [~projective.collinear(X, D, E) for X in (A, B, C)]
    assert prove(projective.collinear(A, B, C), given).verdict == "partial"
    assert prove(projective.collinear(A, B, C), given + off).verdict == "proved"
    assert prove(projective.collinear(C, B, A), off + given[::-1]).verdict == "proved"
    assert prove(projective.collinear(A, B, D), given + off).verdict == "refuted"


def test_concurrent_lines_in_space_of_which_two_are_one():
    A, B, C, D = projective_points("A B C D", rank=4)
    X = projective.point_on("X", A ^ B)
    for last, verdict in ((A ^ C, "proved"), (C ^ D, "refuted")):
        for order in permutations((A ^ B, A ^ X, last)):
            assert prove(projective.concurrent(*order)).verdict == verdict
