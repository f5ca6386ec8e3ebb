"""Ideal membership in the Grassmann algebra, by linear algebra in the step of the goal.

The algebra is graded, so the goal is in the ideal exactly when it is a linear combination of the generators,
each joined with just enough points to reach the goal's step. Gaussian elimination on those products finds
the combination. The rows are sparse, and each carries the multipliers that made it.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from math import comb

from ga.brackets.expressions import Expression, in_one_rank
from ga.brackets.nodes import BracketError
from ga.brackets.polynomials import BUDGET, Alphabet, Monomial, Polynomial, collect
from rewriting import BudgetExceeded
from rewriting.budgets import Meter

Sources = dict[tuple[int, Monomial], Fraction]  # (generator, multiplier) -> coefficient
Basis = dict[Monomial, tuple[Polynomial, Sources]]  # rows in echelon form, by their leading monomial


def _reduce(
    polynomial: Polynomial, sources: Sources, basis: Basis, meter: Meter
) -> tuple[Polynomial, Sources]:
    """Cancel leading terms against the basis, keeping account of where they came from."""
    while polynomial and (lead := max(polynomial)) in basis:
        other, origins = basis[lead]
        meter.spend(len(other) + len(origins))
        scale = Fraction(polynomial[lead]) / other[lead]
        polynomial = collect([*polynomial.items(), *((key, -scale * c) for key, c in other.items())])
        sources = sources | {key: sources.get(key, 0) - scale * c for key, c in origins.items()}
    return polynomial, sources


def _basis(generators: Sequence[Expression], step: int, alphabet: Alphabet, meter: Meter) -> Basis:
    """A basis of the part of the ideal that has this step."""
    points = range(len(alphabet.points))
    gaps = {i: step - generator.step for i, generator in enumerate(generators) if generator.step <= step}
    meter.spend(sum(comb(len(points), gap) for gap in gaps.values()))
    basis: Basis = {}
    for i, gap in gaps.items():
        for flat in combinations(points, gap):
            multiplier: Monomial = ((), flat)
            product = alphabet.join({multiplier: 1}, alphabet.read(generators[i].term))
            rest, sources = _reduce(product, {(i, multiplier): Fraction(1)}, basis, meter)
            if rest:
                basis[max(rest)] = rest, sources
    return basis


def ideal_multipliers(
    goal: Expression, generators: Sequence[Expression], *, budget: int = BUDGET
) -> list[Expression] | None:
    """Find multipliers m with goal = sum of m[i] ^ generators[i]. If there are none, return None.

    The points are anticommuting symbols, so no expression may hold a bracket or a meet.
    """
    everything = in_one_rank("ideal_multipliers", [goal, *generators])
    alphabet = Alphabet.of(*(expression.term for expression in everything), budget=budget)
    for expression in everything:
        if any(rows for rows, _ in alphabet.read(expression.term)):
            raise BracketError(f"{expression} holds a bracket or a meet, which the Grassmann algebra lacks")
    meter = Meter(budget, f"ideal membership stopped at its budget of {budget} terms", BudgetExceeded)
    basis = _basis(generators, goal.step, alphabet, meter)
    rest, sources = _reduce(alphabet.read(goal.term), {}, basis, Meter())  # one row, and no search is left
    if rest:
        return None
    multipliers = []
    for i, generator in enumerate(generators):
        multiplier = collect((monomial, -c) for (j, monomial), c in sources.items() if j == i)
        multipliers.append(Expression(alphabet.write(multiplier, max(goal.step - generator.step, 0))))
    return multipliers
