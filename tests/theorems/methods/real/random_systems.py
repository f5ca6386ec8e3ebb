"""Seeded random systems with many coincidences, and z3's opinion of them."""

import random

import z3
from flint import fmpq_mpoly_ctx

from theorems.checker.real.system import Condition, System

RING = fmpq_mpoly_ctx.get(("x", "y", "z", "r", "s"))


def random_poly(rng, gens, degree):
    total = RING.constant(0)
    for _ in range(rng.randint(1, 4)):
        term = RING.constant(rng.choice([-3, -2, -1, -1, 1, 1, 2]))
        for _ in range(rng.randint(0, degree)):
            term *= rng.choice(gens)
        total += term
    return total


def random_system(seed):
    rng = random.Random(seed)
    gens = list(RING.gens()[: rng.choice([1, 2, 2, 2, 3, 3])])
    degree = 2 if len(gens) == 3 else 3
    radicands = {}
    for root in range(3, 3 + rng.choice([0, 0, 1, 1, 2])):
        radicands[root] = random_poly(rng, gens, 2)
        gens.append(RING.gen(root))
        degree = 2
    conditions = []
    for _ in range(rng.randint(2, 4)):
        poly = random_poly(rng, gens, degree)
        if rng.random() < 0.2:  # only isolated points or curves can meet this
            conditions.append(Condition(-(poly**2) - random_poly(rng, gens, 2) ** 2, ">="))
        else:
            conditions.append(Condition(poly, rng.choice([">", ">", ">=", ">=", "=", "!="])))
    if rng.random() < 0.2:
        conditions.append(Condition(gens[0] ** rng.choice([2, 3]) - 2, "="))
    return System(RING, tuple(conditions), radicands)


def z3_says(system):
    """True if it has a solution, False if not, and None if z3 gives up."""
    unknowns = z3.Reals(" ".join(system.ring.names()))

    def convert(poly):
        total = z3.RealVal(0)
        for powers, coefficient in poly.terms():
            factors = [x for x, power in zip(unknowns, powers, strict=True) for _ in range(power)]
            total += z3.Product(z3.RealVal(str(coefficient)), *factors)
        return total

    solver = z3.SolverFor("QF_NRA")
    solver.set("rlimit", 300_000)
    solver.set("timeout", 3000)
    for root, radicand in system.radicands.items():
        solver.add(unknowns[root] >= 0, unknowns[root] * unknowns[root] == convert(radicand))
    for poly, relation in system.conditions:
        value = convert(poly)
        solver.add({"=": value == 0, "!=": value != 0, ">": value > 0, ">=": value >= 0}[relation])
    return {"sat": True, "unsat": False}.get(str(solver.check()))
