"""The last rung: the goal's polynomial goes whole to the cylindrical decomposition."""

from __future__ import annotations

from flint import fmpq_mpoly

from rewriting.budgets import GaveUp
from theorems.checker.inequality.facts import Facts
from theorems.checker.inequality.problem import Signs, as_condition, variables_of
from theorems.checker.inequality.steps import Decided
from theorems.methods.inequalities.findings import By, Finding, product
from theorems.methods.inequalities.invariants import Reduced
from theorems.methods.inequalities.rung import Broken
from theorems.methods.real.rung import by_cells


class Hopeless(GaveUp):
    """The goal seems to fail on some figure, so nothing more is tried."""


def by_decomposing(reduced: Reduced, polynomial: fmpq_mpoly, wanted: Signs) -> Finding:
    """A finding that the polynomial has the wanted signs.

    Factors that have one strict sign are divided out first.
    """
    facts = reduced.facts
    factors = [(reduced.search.of(factor, True), power) for factor, power in facts.factored(polynomial)[1]]
    settled = [(found, power) for found, power in factors if found.signs in ({1}, {-1})]
    rest = polynomial
    for found, power in settled:
        rest = rest / (found.polynomial * found.side) ** power
    rest = rest / abs(rest.factor_squarefree()[0])
    goal = as_condition(rest, wanted)
    if goal is None or rest.is_constant():
        raise GaveUp("out of scope: the denominator may have either sign")
    problem, variables = facts.problem(goal)
    names = reduced.names
    answer = by_cells(problem, [names[variable] for variable in variables])
    if isinstance(answer, Broken):
        if _ties_others(facts, rest):
            raise GaveUp("out of scope: the decomposition cannot use every hypothesis")
        raise Hopeless("a cylindrical decomposition finds values at which the inequality seems to fail")
    lines = answer.lines
    step = Decided(tuple(sorted(wanted)), answer.step)
    decided = Finding(rest, wanted, By.DECIDED, step=step, lines=lambda _: lines)
    return product(facts, polynomial, [*settled, (decided, 1)])


def _ties_others(facts: Facts, polynomial: fmpq_mpoly) -> bool:
    """Whether some hypothesis was left out of the polynomial's problem, and may matter."""
    own = set(facts.with_radicands(polynomial))
    return any(len(fact) > 1 and not own.issuperset(variables_of(fact)) for fact in facts.hypotheses.values())
