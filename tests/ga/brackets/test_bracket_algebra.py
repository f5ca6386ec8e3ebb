import pickle
import random
from fractions import Fraction
from math import prod

import numpy as np
import pytest

from ga.brackets import (
    BracketError,
    DegenerateError,
    boundary,
    bracket,
    cayley_rules,
    contract,
    evaluate,
    expand,
    is_zero,
    join,
    meet,
    projective_points,
    straighten,
    substitute,
    terms,
)
from rewriting import BudgetExceeded, innermost, rewrite
from tests.ga.brackets.oracle import (
    determinant,
    places,
    random_cayley,
    random_polynomial,
    some_points,
    value,
)

a, b, c, d, e, f = projective_points("a b c d e f")


def test_three_term_relation_straightens_to_zero():
    left = bracket(a, b, c) * bracket(a, d, e) - bracket(a, b, d) * bracket(a, c, e)
    assert straighten(left + bracket(a, b, e) * bracket(a, c, d)) == 0
    assert straighten(left - bracket(a, b, e) * bracket(a, c, d)) != 0
    assert str(contract(left)) == "-[abe][acd]"


def test_straightening_agrees_with_determinants_on_5000_polynomials():
    rng = random.Random(0)
    for _ in range(5000):
        rank = rng.choice([2, 3, 3, 4])
        points = some_points(rank + rng.randint(1, 3), rank)
        polynomial, direct = random_polynomial(rng, points, rng.choice([2, 2, 3]), rng.randint(1, 2))
        at, standard = places(rng, points), terms(straighten(polynomial))
        assert direct(at) == sum(
            k * prod(determinant(map(at.get, r)) for r in rows) for k, rows, _ in standard
        )
        for _, rows, _ in standard:
            assert all(list(column) == sorted(column) for column in zip(*rows, strict=True))


@pytest.mark.parametrize("rank", [2, 3, 4, 5])
def test_expansion_evaluation_and_normal_form_agree(rank):
    rng = random.Random(rank)
    points = some_points(rank + 4, rank)
    checked = 0
    while checked < 25:
        step = rng.randrange(rank)
        try:
            tree = random_cayley(rng, lambda: rng.choice(points), rank, step, 1)
        except DegenerateError:
            continue
        checked += 1
        at = places(rng, points)
        extra = projective_points([f"z{i}" for i in range(rank - step)], rank=rank) if step else ()
        completion = places(rng, extra)
        expected = evaluate(bracket(tree, *extra) if step else tree, at | completion)
        for form in (expand(tree), straighten(tree), contract(tree)):
            assert value(form, at, completion.values()) == expected
        assert straighten(expand(tree)) == straighten(tree)
        assert straighten(straighten(tree, order=points[::-1])) == straighten(tree)


def test_meets_in_the_plane_are_cross_products():
    at = places(random.Random(1), [a, b, c, d, e, f])
    lines = [np.cross(at[p], at[q]) for p, q in ("ab", "cd", "ef")]
    assert evaluate((a ^ b) & (c ^ d), at) == tuple(np.cross(lines[0], lines[1]))
    assert evaluate(meet(a ^ b, c ^ d, e ^ f), at) == determinant(line.tolist() for line in lines)
    binomial = bracket(a, b, d) * bracket(c, e, f) - bracket(a, b, c) * bracket(d, e, f)
    assert is_zero(meet(a ^ b, c ^ d, e ^ f) - binomial)


def test_expansion_seeks_the_short_result():
    assert str(expand((a ^ b) & (a ^ c))) == "[abc] a"
    assert len(terms(expand(meet(a ^ b, c ^ d, a ^ e)))) == 1
    desargues = bracket((a ^ b) & (d ^ e), (b ^ c) & (e ^ f), (c ^ a) & (f ^ d))
    assert len(terms(expand(desargues))) == 2


def test_rules_run_in_the_engine_and_leave_a_trace():
    result, trace = rewrite(meet(a ^ b, c ^ d, e ^ f).term, innermost(cayley_rules()))
    assert result is expand(meet(a ^ b, c ^ d, e ^ f)).term
    assert [step.rule.name for step in trace] == ["expand meet"]


def test_crapo_binomial_and_desargues_identity():
    crapo = bracket(e, a, b) * bracket(f, b, c) * bracket(d, c, a)
    crapo -= bracket(d, a, b) * bracket(e, b, c) * bracket(f, c, a)
    center = meet(a ^ d, b ^ e, c ^ f)
    assert is_zero(crapo - bracket(a, b, c) * center)
    assert not is_zero(crapo + bracket(a, b, c) * center)
    axis = bracket((a ^ b) & (d ^ e), (b ^ c) & (e ^ f), (c ^ a) & (f ^ d))
    assert is_zero(axis - bracket(a, b, c) * bracket(d, e, f) * center)
    assert not is_zero(axis - bracket(a, b, c) * center)


def test_truncated_pyramid():
    at = {a: (0, 0), b: (6, 0), c: (0, 6), d: (1, 1), e: (4, 1)}
    condition = meet(a ^ d, b ^ e, c ^ f)
    assert (evaluate(condition, at | {f: (1, 4)}), evaluate(condition, at | {f: (1, 3)})) == (0, 6)


def test_boundary():
    assert is_zero(boundary(a ^ b ^ c) - ((b - a) ^ (c - a)))
    assert expand(boundary(boundary(a ^ b ^ c))) == 0
    assert expand(boundary(3 * a - b)) == 2
    at = {a: (0, 1), b: (2, 5), c: (-1, 7)}
    for flat in (a, a ^ b, a ^ b ^ c):
        assert evaluate(boundary(flat), at) == evaluate(expand(boundary(flat)), at)
    with pytest.raises(BracketError, match="weight 2"):
        evaluate(boundary(a ^ b), {a: (0, 0, 2), b: (1, 1)})


def test_evaluation_keeps_the_kind_of_number():
    area = bracket(a, b, c) / 2
    assert evaluate(area, {a: (0, 0), b: (1, 0), "c": (0, Fraction(1, 3))}) == Fraction(1, 6)
    assert evaluate(area, {a: (0.0, 0), b: (1, 0), c: (0, 0.5)}) == 0.25
    big = np.array([[2**40, 0, 0], [0, 2**40, 0], [0, 0, 2**40]])
    assert evaluate(bracket(a, b, c), dict(zip("abc", big, strict=True))) == 2**120
    batch = evaluate(area, {a: (0, 0), b: (1, 0), c: np.array([[0.0, 0.0], [2.0, 4.0]])})
    assert batch.dtype == float
    assert batch.tolist() == [1, 2]


def test_substitution_printing_and_pickling():
    swapped = substitute(bracket(a, b, c) * (a ^ d), {a: b, b: (c ^ d) & (e ^ f)})
    assert str(swapped) == "[b ((c ^ d) & (e ^ f)) c] (b ^ d)"
    assert pickle.loads(pickle.dumps(swapped)) == swapped
    assert str(bracket(*projective_points("left right up")) / 2 - 1) == "(1/2)[left right up] - 1"


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: bracket(a, b), "takes 3 points"),
        (lambda: bracket(a ^ b, c ^ d), "has 4"),
        (lambda: bracket(a, b, *projective_points("x", rank=4)), "rank 4"),
        (lambda: a ^ b & c ^ d, "cannot span"),
        (lambda: (a ^ b) & (b ^ a), "never span"),
        (lambda: join(a, b, c, d), "step 4"),
        (lambda: a + (b ^ c), "cannot add"),
        (lambda: a * b, "use \\^"),
        (lambda: boundary(bracket(a, b, c)), "no boundary"),
        (lambda: projective_points("a a"), "twice"),
        (lambda: projective_points("a<b"), "cannot name"),
        (lambda: projective_points("a", rank=1), "from 2 to"),
        (lambda: evaluate(a ^ b, {a: (0, 0)}), "b has no coordinates"),
        (lambda: evaluate(a, {a: (0,)}), "2 or 3 coordinates"),
        (lambda: evaluate(a, {a: (0, float("nan"))}), "not a finite"),
        (lambda: evaluate(a ^ b, {a: (1e200, 0), b: (0, 1e200)}), "overflows"),
    ],
)
def test_bad_input_names_its_cause(build, cause):
    with pytest.raises(BracketError, match=cause):
        build()


@pytest.mark.parametrize("unit", [1, 0.1])
def test_a_meet_of_equal_lines_is_never_a_silent_zero(unit):
    at = {p: (k * unit, (3 * k + 1) * unit) for k, p in enumerate((a, b, c, d))}
    with pytest.raises(DegenerateError, match="do not span"):
        evaluate(((a ^ b) & (c ^ d)) ^ a, at)
    assert evaluate((a ^ b) & (c ^ d), at, allow_degenerate=True) == pytest.approx((0, 0, 0))


def test_small_figures_far_from_the_origin_are_not_degenerate():
    at = {a: (1e6, 1e6), b: (1e6 + 2, 1e6 + 2), c: (1e6, 1e6 + 2), d: (1e6 + 2, 1e6)}
    x, y, weight = evaluate((a ^ b) & (c ^ d), at)
    assert (x / weight, y / weight) == (1e6 + 1, 1e6 + 1)


def test_straightening_stops_at_its_budget():
    p = some_points(12, 3)
    nested = prod(bracket(p[i], p[7 - i], p[11 - i]) for i in range(4))
    with pytest.raises(BudgetExceeded, match="straightening stopped at its budget of 50 terms"):
        straighten(nested, budget=50)
