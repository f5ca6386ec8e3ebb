"""The cylindrical decomposition and its kernel, against z3 and on claims whose truth is known."""

import msgspec
import pytest
from flint import fmpq, fmpq_poly

from rewriting.budgets import Meter, TooLarge
from tests.theorems.methods.real.random_systems import RING, random_system, z3_says
from theorems.checker.real.inferences import Decomposed, Scaled, Solved, SplitCondition, refute
from theorems.checker.real.isolation import isolate
from theorems.checker.real.points import Point
from theorems.checker.real.step import Cells, by_decomposition, counterexamples
from theorems.checker.real.system import SIGNS, Condition, System
from theorems.checker.rejection import Invalid
from theorems.methods.real.decision import decide

x, y, z, r, s = RING.gens()
POSITIVE = [(x, ">"), (y, ">"), (z, ">")]
TINY = fmpq(1, 10**30)
SCHUR = x * (x - y) * (x - z) + y * (y - x) * (y - z) + z * (z - x) * (z - y)
MOTZKIN = x**4 * y**2 + x**2 * y**4 - 3 * x**2 * y**2 + 1
ROOTS = [(r**2 - x, "="), (r, ">="), (s**2 - y, "="), (s, ">=")]
NESTED = [(r**2 - x, "="), (r, ">="), (s**2 - x - 1 - 2 * r, "="), (s, ">=")]
APART = (x**2 - 2) ** 2 + (y**3 - x) ** 2 + (z**2 - y - x) ** 2

# Hypotheses, a true goal and its false twin.
CLAIMS = {
    "Schur": (POSITIVE, (SCHUR, ">="), (SCHUR, ">")),
    "Motzkin": ([], (MOTZKIN, ">="), (MOTZKIN - TINY, ">=")),
    "an infimum that is not reached": (
        [],
        ((x * y - 1) ** 2 + x**2, ">"),
        ((x * y - 1) ** 2 + x**2 - TINY, ">"),
    ),
    "one irrational zero in space": ([(x, ">"), (-y, ">")], (APART, ">"), (APART - 2, ">")),
    "two roots": (ROOTS, (x + y - 2 * r * s, ">="), (x + y - 2 * r * s, ">")),
    "a root that may be zero": (ROOTS, (r + s, ">="), (r + s, ">")),
    "nested roots": (NESTED, (s - r - 1, "="), (s - r - 1, ">")),
    "a product that is given": (
        [*POSITIVE, (x * y * z - 1, "=")],
        (x + y + z - 3, ">="),
        (x + y + z - 3, ">"),
    ),
    "a sphere": ([(x**2 + y**2 + z**2 - 3, "=")], (3 - x - y - z, ">="), (3 - x - y - z, "!=")),
    "Whitney's handle": ([(x**2 - z * y**2, "="), (-z, ">")], (x**2 + y**2, "="), (z + 1, ">")),
}


def _check_solution(system, point):
    point.meter.left = 1e8
    assert all(point.sign(poly) in SIGNS[relation] for poly, relation in system.conditions)
    for root, radicand in system.radicands.items():
        assert point.sign(RING.gen(root) ** 2 - radicand) == 0 <= point.sign(RING.gen(root))


@pytest.mark.parametrize("name", CLAIMS)
def test_a_true_claim_is_replayed_and_its_twin_is_broken(name):
    hypotheses, goal, twin = CLAIMS[name]
    step = Cells(decide(counterexamples(hypotheses, goal), Meter(5e6)))
    step = msgspec.json.decode(msgspec.json.encode(step), type=Cells)
    by_decomposition(step, hypotheses, goal)
    with pytest.raises((Invalid, ValueError)):
        by_decomposition(step, hypotheses, twin)
    broken = counterexamples(hypotheses, twin)
    _check_solution(broken, decide(broken, Meter(5e6)))


def test_random_systems_agree_with_z3():
    compared = 0
    for seed in range(100):
        system = random_system(seed)
        try:
            answer = decide(system, Meter(100_000))
        except TooLarge:
            continue
        if isinstance(answer, Point):
            _check_solution(system, answer)
        else:
            refute(system, answer, Meter())
        if (opinion := z3_says(system)) is not None:
            assert opinion == isinstance(answer, Point), seed
            compared += 1
    assert compared >= 75


def test_a_zero_that_only_a_tower_of_roots_reaches_is_found():
    system = System(RING, (Condition(-APART, ">="),))
    _check_solution(system, decide(system, Meter(2e7)))


NOTHING = Decomposed((0,), ())


@pytest.mark.parametrize(
    ("conditions", "proof", "cause"),
    [
        ([(x * y, ">")], Decomposed((0,), (0,)), "not ordered"),
        ([(-(x**2), ">=")], Decomposed((0,), (0,)), "hold on a cell"),
        ([(x - 2, ">")], Scaled(0, (1, 0, 0, 0, 0), (NOTHING,) * 3), "not homogeneous"),
        ([(x - 2, ">")], Scaled(0, (0,) * 5, (NOTHING,) * 3), "moves no free variable"),
        ([(x * y, "=")], Solved(0, 0, NOTHING), "does not give"),
        ([(x, ">")], Solved(0, 0, NOTHING), "does not give"),
        ([(x, "!=")], SplitCondition(0, (NOTHING,) * 2), "two cases"),
    ],
)
def test_the_kernel_rejects_a_wrong_inference(conditions, proof, cause):
    with pytest.raises(Invalid, match=cause):
        refute(System(RING, tuple(Condition(*each) for each in conditions)), proof, Meter())


def test_close_roots_are_isolated_as_flint_finds_them():
    t = fmpq_poly([0, 1])
    for poly in (t**20 - 2 * (100 * t - 1) ** 2, t**5 - 10**12 * t + 1, 10**9 * t**2 - 3):
        roots = [root.real for root, _ in poly.complex_roots() if root.imag == 0]
        intervals = isolate(poly, Meter())
        assert len(intervals) == len(roots)
        assert all(poly(low) * poly(high) < 0 for low, high in intervals)


def test_a_long_resultant_is_refused_before_it_starts():
    dense = (x + 2 * y + 3 * z + r + 1) ** 12 + (x * y - z * r) ** 5 + 7
    with pytest.raises(TooLarge):
        decide(System(RING, (Condition(dense, ">"),)), Meter(1e7))
