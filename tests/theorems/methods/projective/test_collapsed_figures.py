"""Verdicts must come from the figures that a statement means, whatever the seed."""

import random
from itertools import combinations, product

import pytest
from flint import fmpq_mat

from ga.brackets import bracket, meet, projective_points
from theorems import prove
from theorems.errors import InputError
from theorems.projective import (
    coincide,
    collinear,
    concurrent,
    coplanar,
    harmonic,
    lies_on,
    point_on,
)

A, B, C, D, E, F, G, X, Y = projective_points("A B C D E F G X Y")
DEPENDENT = {2: coincide, 3: collinear, 4: coplanar}


def claims(groups, rank=3):
    return [DEPENDENT[len(group)](*projective_points(list(group), rank)) for group in groups.split()]


def verdicts(goal, given=(), seeds=3, **options):
    return {prove(goal, given, seed=seed, **options).verdict.value for seed in range(seeds)}


@pytest.mark.parametrize(
    ("rank", "given", "goal", "expected"),
    [
        (4, "ABCX ABCY", "ABXY", "proved"),
        (4, "XABC YABC", "ABXY", "proved"),
        (4, "ABCX ABCY", "ABC", "partial"),
        (4, "ABCX ABCY ABCZ DEFX DEFY DEFZ", "XYZ", "proved"),
        (3, "ABX ACX", "AX", "partial"),
        (3, "ABX CDX ABY CDY", "XY", "proved"),
        (3, "AB", "ACD", "refuted"),
        (3, "AB BCD", "ACD", "proved"),
    ],
)
def test_reducible_configurations(rank, given, goal, expected):
    assert verdicts(*claims(goal, rank), claims(given, rank), seeds=2) == {expected}


def test_the_cross_check_accepts_a_forced_coincidence():
    assert verdicts(collinear(Y, E, F), claims("ABX CDX ABY CDY XEF"), seeds=1, cross_check=True) == {
        "proved"
    }


def test_a_named_plane_never_collapses():
    A, B, C, D, X, Y = projective_points("A B C D X Y", rank=4)
    assert verdicts(collinear(A, B, C), [lies_on(X, A ^ B ^ C), lies_on(Y, A ^ B ^ C)], seeds=1) == {
        "refuted"
    }
    assert verdicts(collinear(A, B, X), [lies_on(X, A ^ B ^ C), lies_on(X, A ^ B ^ D)], seeds=1) == {"proved"}


def test_a_stated_coincidence_hides_no_counterexample():
    given = [coincide(A, B), bracket(A, C, D) * bracket(E, F, G)]
    assert verdicts(collinear(A, C, D), given) == {"partial"}


def test_no_condition_may_force_the_collapse_of_the_only_figures_found():
    # Fano's plane has no general real figure. Where X = Y, the lines AXY and BXY need not be one.
    fano = claims("ABC ADE AFG BDF BEG CDG CEF")
    assert verdicts(coincide(X, Y), fano + claims("AXY BXY"), seeds=1) == {"unknown"}
    assert verdicts(collinear(B, A, C), fano, seeds=1) == {"proved"}


@pytest.mark.parametrize("method", [None, "wu"])
def test_a_claim_about_a_zero_flat_is_degenerate(method):
    P, Q = point_on("P", A ^ B, C ^ D), point_on("Q", C ^ D, A ^ B)
    for goal in (lies_on(X, A ^ A), collinear(X, Y, A - A)):
        assert verdicts(goal, seeds=1, method=method) == {"degenerate"}
    for goal in (lies_on(X, P ^ Q), concurrent(P ^ Q, E ^ F, X ^ Y)):
        assert verdicts(goal, seeds=1, method=method) == {"unknown" if method else "degenerate"}
    assert verdicts(lies_on(X, P ^ A), [collinear(A, B, X)], seeds=1, method=method) == {"proved"}


def test_three_planes_through_two_points_share_a_line():
    X, Y, *rest = projective_points("X Y a b c d e f g h i", rank=4)
    planes = [rest[i : i + 3] for i in (0, 3, 6)]
    goal = meet(*(a ^ b ^ c for a, b, c in planes))
    given = [coplanar(*plane, point) for plane in planes for point in (X, Y)]
    assert verdicts(goal, given, seeds=1) == {"proved"}
    assert verdicts(goal, given[:-1], seeds=1) == {"refuted"}


def test_a_goal_that_depends_on_weights_is_refuted_under_incidences():
    areas = bracket(A, B, D) + bracket(B, C, D) - bracket(A, C, D)
    assert verdicts(areas, [collinear(A, B, C)]) == {"refuted"}


def test_the_auxiliary_name_is_refused():
    with pytest.raises(InputError, match="Ω is kept"):
        prove(harmonic(*projective_points("Ω A B C")))


@pytest.mark.parametrize("rank", [3, 4])
def test_what_fails_on_a_general_lattice_figure_is_not_proved(rank):
    rng, lattice = random.Random(rank), [(*at, 1) for at in product(range(6 - rank), repeat=rank - 1)]
    for seed in range(10):
        at = dict(zip("ABCDEFGH", rng.sample(lattice, 8), strict=True))
        groups = {
            "".join(group): fmpq_mat([at[name] for name in group]).rank() < rank
            for group in combinations(at, rank)
        }
        true, false = ([group for group in groups if groups[group] is side] for side in (True, False))
        given = " ".join(rng.sample(true, min(len(true), 5)))
        goal = rng.choice([group for group in false if set(group) <= set(given)])
        assert not prove(*claims(goal, rank), claims(given, rank), seed=seed)
