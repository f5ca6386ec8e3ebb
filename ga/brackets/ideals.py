"""Ideal membership in the Grassmann algebra, by linear algebra in the step of the goal."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from math import comb

from ga.brackets.expressions import Expression, in_one_rank
from ga.brackets.nodes import BracketError
from ga.brackets.polynomials import BUDGET, Alphabet, Monomial, Polynomial, collect
from rewriting import BudgetExceeded

Sources = dict[tuple[int, Monomial], Fraction]  # (generator, multiplier) -> coefficient


def _reduce(
    polynomial: Polynomial, sources: Sources, basis: dict[Monomial, tuple[Polynomial, Sources]]
) -> tuple[Polynomial, Sources, int]:
    """Cancel leading terms against the basis, keeping account of where they came from and of the work."""
    work = 0
    while polynomial and (lead := max(polynomial)) in basis:
        other, origins = basis[lead]
        scale = Fraction(polynomial[lead]) / other[lead]
        polynomial = collect([*polynomial.items(), *((key, -scale * c) for key, c in other.items())])
        sources = sources | {key: sources.get(key, 0) - scale * c for key, c in origins.items()}
        work += len(other) + len(origins)
    return polynomial, sources, work


def ideal_multipliers(
    goal: Expression, generators: Sequence[Expression], *, budget: int = BUDGET
) -> list[Expression] | None:
    """Multipliers m with goal = sum of m[i] ^ generators[i], or None when the goal is not in the ideal.

    The points are anticommuting symbols, so no expression may hold a bracket or a meet.
    """
    everything = in_one_rank("ideal_multipliers", [goal, *generators])
    alphabet = Alphabet.of(*(expression.term for expression in everything), budget=budget)
    for expression in everything:
        if any(rows for rows, _ in alphabet.read(expression.term)):
            raise BracketError(f"{expression} holds a bracket or a meet, which the Grassmann algebra lacks")
    gaps = [goal.step - generator.step for generator in generators]
    spent = sum(comb(len(alphabet.points), gap) for gap in gaps if gap >= 0)
    basis: dict[Monomial, tuple[Polynomial, Sources]] = {}
    for i, generator in enumerate(generators):
        for flat in combinations(range(len(alphabet.points)), gaps[i]) if gaps[i] >= 0 else ():
            if spent > budget:
                raise BudgetExceeded(f"ideal membership stopped at its budget of {budget} terms")
            product = alphabet.join({((), flat): 1}, alphabet.read(generator.term))
            rest, sources, work = _reduce(product, {(i, ((), flat)): Fraction(1)}, basis)
            spent += work
            if rest:
                basis[max(rest)] = rest, sources
    rest, sources, _ = _reduce(alphabet.read(goal.term), {}, basis)
    if rest:
        return None
    multipliers = (collect((m, -c) for (j, m), c in sources.items() if j == i) for i in range(len(gaps)))
    return [Expression(alphabet.write(m, max(gap, 0))) for m, gap in zip(multipliers, gaps, strict=True)]
