"""Suprema and numbers of solutions of seeded random systems, against z3 and the full decomposition."""

import math
import random
from dataclasses import replace

from flint import fmpq

from rewriting.budgets import Meter, TooLarge
from tests.theorems.methods.real.random_systems import RING, random_poly, z3_says
from theorems.checker.real.cells import Decomposition
from theorems.checker.real.points import Point
from theorems.checker.real.system import Condition, System
from theorems.methods.real.counting import Part, classify
from theorems.methods.real.ranges import Objective

k, x, y, r, _ = RING.gens()


def check_supremum(seed):
    """Whether the case was small enough to be compared."""
    rng = random.Random(seed)
    gens = [x, y]
    radicands = {}
    if rng.random() < 0.3:
        radicands[3] = random_poly(rng, gens, 2)
        gens = [x, y, r]
    relations = rng.choices([">", ">=", "="], [3, 3, 1], k=rng.randint(1, 3))
    conditions = [Condition(random_poly(rng, gens, 2), relation) for relation in relations]
    if rng.random() < 0.6:
        conditions.append(Condition(3 - x * x - y * y, rng.choice([">", ">="])))
    top, bottom = random_poly(rng, gens, 2), random_poly(rng, [x, y], 1)
    system = System(RING, (*conditions, Condition(bottom, "!=")), radicands)
    objective = Objective(system, top, bottom, Meter(300_000))
    try:
        if not objective.has_solution():
            return False
        found = objective.supremum()
    except TooLarge:
        return False

    def passes(level, relation=">", meaning=()):
        return z3_says(system.with_conditions(*meaning, Condition((top - level * bottom) * bottom, relation)))

    if found.value is None:
        assert passes(10**9) is not False, seed
        return True
    value = replace(found.value, base=Point(RING, Meter()))
    value.narrow(30)
    meaning = [Condition(value.poly, "="), Condition(k - value.low, ">="), Condition(value.high - k, ">=")]
    assert passes(value.low - fmpq(1, 10**9)) is not False, seed
    assert passes(k, ">", meaning) is not True, seed
    assert passes(k, "=", meaning) in (None, found.reached), seed
    return True


def check_counts(seed):
    """The same for a system in x and y with the parameter k."""
    rng = random.Random(seed)

    def poly():
        return random_poly(rng, [k, x, y], 2)

    shared = poly()
    equations = [poly() * shared, poly() * rng.choice([shared, poly(), 1])]
    if rng.random() < 0.5:
        equations = [x * x - random_poly(rng, [k], 2), y * y - random_poly(rng, [k, x], 2), equations[0]]
        del equations[rng.randint(0, 2)]
    conditions = [Condition(equation, "=") for equation in equations]
    conditions += [Condition(poly(), rng.choice([">", ">=", "!="])) for _ in range(rng.randint(0, 2))]
    try:
        counts = classify(RING, 1, [], [Part(tuple(conditions), (1, 2))], Meter(300_000))
        for value in (fmpq(-3), fmpq(-1), fmpq(0), fmpq(1, 3), fmpq(1), fmpq(2)):
            point = Point(RING, Meter()).with_value(0, value)
            if any(point.sign(each) == 0 for each in counts.boundary):
                continue
            [count] = [
                count
                for count, formula in counts.cases.items()
                if any(all(point.sign(counts.polys[n]) == sign for n, sign in clause) for clause in formula)
            ]
            system = System(RING, tuple(Condition(point.reduced(p), relation) for p, relation in conditions))
            cells = list(Decomposition(system, _order(system), False, Meter(100_000)).solutions())
            assert count == (math.inf if any(cell.dimension for cell in cells) else len(cells)), (seed, value)
    except TooLarge:
        return False
    return True


def _order(system):
    return [variable for variable in (1, 2) if variable not in system.dependent]


def test_suprema_agree_with_z3():
    assert sum(map(check_supremum, range(30))) >= 12


def test_counts_agree_with_the_cells_at_single_values():
    assert sum(map(check_counts, range(25))) >= 15
