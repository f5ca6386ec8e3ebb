import random

import pytest

from ga.brackets import (
    BracketError,
    boundary,
    bracket,
    cayley_factor,
    expand,
    ideal_multipliers,
    is_zero,
    meet,
    projective_points,
    straighten,
)
from rewriting import BudgetExceeded
from tests.ga.brackets.oracle import random_cayley, some_points

a, b, c, d, e, f = projective_points("a b c d e f")


def test_the_meet_of_three_lines_is_read_back():
    binomial = bracket(a, b, d) * bracket(c, e, f) - bracket(a, b, c) * bracket(d, e, f)
    assert cayley_factor(binomial) == meet(a ^ b, c ^ d, e ^ f)
    assert cayley_factor(binomial + 3 * bracket(a, b, c) * bracket(d, e, f)) is None


def test_bracket_factors_are_taken_out_first():
    axis = expand(bracket((a ^ b) & (d ^ e), (b ^ c) & (e ^ f), (c ^ a) & (f ^ d)))
    assert cayley_factor(axis) == bracket(a, b, c) * bracket(d, e, f) * meet(a ^ d, b ^ e, c ^ f)
    with pytest.raises(BracketError, match="multilinear"):
        cayley_factor(bracket((a ^ b) & (d ^ e), (b ^ c) & (e ^ f), (c ^ d) & (f ^ a)))


@pytest.mark.parametrize("rank", [2, 3, 4, 5])
def test_random_multilinear_expressions_factor_back(rank):
    rng = random.Random(rank)
    done, points = 0, some_points(200, rank)
    while done < 8:
        pool = rng.sample(points, len(points))
        tree = 3 * random_cayley(rng, pool.pop, rank, 0, 2 if rank < 5 else 1)
        if len(tree.points) <= 12:
            done += 1
            assert is_zero(cayley_factor(straighten(tree)) - tree)


def combination(goal, generators):
    multipliers = ideal_multipliers(goal, generators)
    assert is_zero(sum(m ^ g for m, g in zip(multipliers, generators, strict=True)) - goal)
    return multipliers


def test_gauss_newton_line():
    triples = [a ^ b ^ e, c ^ d ^ e, a ^ d ^ f, b ^ c ^ f]
    goal = (a + c) ^ (b + d) ^ (e + f)
    assert combination(boundary(goal), [boundary(t) for t in triples]) == [2, 2, 2, -2]
    assert ideal_multipliers(goal, triples) is None


def test_parallel_pappus():
    given = [boundary(a ^ b ^ c), boundary(d ^ e ^ f), (e - a) ^ (d - b), (f - b) ^ (e - c)]
    assert combination((f - a) ^ (d - c), given) == [-1, 1, 1, 1]
    assert ideal_multipliers((f - a) ^ (d - c), given[1:]) is None


def test_parallelogram():
    given, gap = [(b - a) ^ (d - c), (c - a) ^ (d - b)], a + d - b - c
    assert ideal_multipliers(gap, given) is None
    assert combination(gap ^ (b - a), given) == [-1, 0]
    assert combination(gap ^ (c - a), given) == [0, -1]


def test_one_generator_times_a_point():
    assert combination(a ^ c ^ d, [(a ^ b) + (c ^ d)]) == [a]


def test_ideals_refuse_brackets_and_stop_at_their_budget():
    with pytest.raises(BracketError, match="holds a bracket"):
        ideal_multipliers(bracket(a, b, c), [a])
    with pytest.raises(BudgetExceeded, match="budget of 5"):
        ideal_multipliers(a ^ b ^ c, [d + e + f], budget=5)
