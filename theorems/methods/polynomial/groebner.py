"""The Gröbner method: the goal is in the radical of the hypotheses, over the field of the parameters.

A polynomial g is zero on every solution just when the hypotheses and 1 - y·g, with a new variable y, have
no solution, and then their Gröbner basis is {1}. A condition is added in the same way. The factors in the
parameters that the computation cancels become conditions of the proof.

Reference: Cox, Little and O'Shea, "Ideals, Varieties, and Algorithms", on geometric theorem proving.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from rewriting.budgets import GaveUp, TooLarge
from theorems.core.result import Proof, Step
from theorems.core.task import NotAnIdentity, Task
from theorems.methods.polynomial import wu
from theorems.methods.polynomial.arguments import Argument, proof_from
from theorems.methods.polynomial.arithmetic import Poly, main_variable
from theorems.methods.polynomial.branches import Sampled
from theorems.methods.polynomial.certificate import Part
from theorems.methods.polynomial.conditions import Condition, nonzero_condition, provisos_of, pruned
from theorems.methods.polynomial.ideals import Engine, Exclusion, chosen_backend
from theorems.methods.polynomial.layout import arrange
from theorems.methods.polynomial.notes import Notes
from theorems.methods.polynomial.system import Fact, System
from theorems.methods.polynomial.witness import Witness, require_solution
from theorems.methods.polynomial.wording import opening, wrapped

STRICT_WORK = 100_000


class _Membership(NamedTuple):
    """That each conclusion is in the radical: the printed steps, the further conditions, and the notes."""

    steps: list[Step]
    conditions: list[Condition]
    notes: Notes


def prove(task: Task) -> Proof:
    chosen_backend()
    return proof_from(partial(_search, task), task.statement)


def _search(task: Task, noting: bool) -> Argument:
    sampled = Sampled(task)
    conditions = sampled.assumptions()
    if not task.partial:
        system = arrange(sampled.system, *next(iter(sampled)))
        witnesses = [Witness.at(system, *figure) for figure in sampled]
        for witness in witnesses:
            require_solution(system, witness)
        if not all(witnesses[0].seems_zero(fact.poly) for fact in system.conclusions):
            raise NotAnIdentity("the goal is not zero on a figure where it seemed to hold")
        seconds = sampled.second_points()
        attempts = [
            [fact for fact in system.nonzero if fact.words in seconds],
            system.nonzero + system.provisos,
        ]
        if argument := on_every_component(system, witnesses, attempts, conditions, noting):
            return argument
    return on_some_components(sampled.system, sampled, conditions, noting)


def on_every_component(
    system: System,
    witnesses: Sequence[Witness],
    attempts: Sequence[Sequence[Fact]],
    conditions: Sequence[Condition],
    noting: bool,
) -> Argument | None:
    """An argument from the hypotheses and the first set of non-zero polynomials that suffices."""
    tried = []
    for facts in attempts:
        assumed = [
            fact
            for fact in facts
            if main_variable(fact.poly) >= system.parameters
            and not any(each.seems_zero(fact.poly) for each in witnesses)
        ]
        if (texts := [fact.words for fact in assumed]) in tried:
            continue
        tried.append(texts)
        if found := _membership(system, [fact.poly for fact in assumed], witnesses, noting):
            needed = pruned([*conditions, *map(Condition.of, assumed), *found.conditions])
            steps = wrapped(opening(system) + found.steps)
            return Argument(
                "groebner", steps, provisos_of(system, needed), [Part(system, found.notes, needed)]
            )
    return None


def on_some_components(
    system: System, figures: wu.Figures, conditions: Sequence[Condition], noting: bool
) -> Argument:
    """Factoring tells which components hold the figures; the other factors are then saturated away.

    The chains that find the components also show the goal on them, so their notes make the certificate.
    """
    components = wu.cover(system, figures, noting)
    proofs, needed = [], list(conditions)
    for component in components:
        system = component.chain.system
        assumed = [
            each.poly for each in component.chain.assumed if main_variable(each.poly) >= system.parameters
        ]
        found = _membership(system, assumed, [component.witness] if component.witness else [], noting=False)
        if found is None:
            raise GaveUp("the goal is not in the radical of the hypotheses over the complex numbers")
        proofs.append(found.steps)
        needed += found.conditions
    return wu.by_components("groebner", components, proofs, needed)


def _membership(
    system: System, nonzero: list[Poly], witnesses: Sequence[Witness], noting: bool
) -> _Membership | None:
    engine = Engine(noting=noting)
    goals = [fact.poly for fact in system.conclusions]
    found = _Membership([], [], Notes(system.ring, noting, inverted=[*nonzero, *goals]))
    for number, goal in enumerate(goals, 1):
        exclusion = engine.excludes(system, [*nonzero, goal])
        if exclusion is None:
            return None
        if exclusion.conditions:
            exclusion = _strictly(system, [*nonzero, goal], noting) or exclusion
        # A condition that fails on a real figure shows that the parameters were not free there.
        if any(each.seems_zero(poly) for poly in exclusion.conditions for each in witnesses):
            raise GaveUp("out of scope: a sampled figure breaks a condition that the Gröbner basis needs")
        witness = next(iter(witnesses), None)
        found.conditions.extend(nonzero_condition(system, poly, witness) for poly in exclusion.conditions)
        found.steps.append(_step(system, number, bool(nonzero), not exclusion.conditions, engine.used))
        if noting and goal:
            exclusion.explain(found.notes)
    return found


def _step(system: System, number: int, saturated: bool, strict: bool, engine: str) -> Step:
    ideal = "the ideal of the hypotheses"
    if saturated:
        ideal += ", saturated by the conditions,"
    field = "Q" if strict else f"Q({', '.join(system.names[: system.parameters])})"
    reason = f"{'strictly' if strict else 'generically'} true; engine: {engine}"
    return Step(f"{ideal} and 1 - y·g{number} has the basis {{1}} over {field}", reason)


def _strictly(system: System, nonzero: list[Poly], noting: bool) -> Exclusion | None:
    """A quick try at doing without conditions on the parameters."""
    try:
        return Engine("builtin", STRICT_WORK, noting).excludes(system.renumbered(range(system.size)), nonzero)
    except TooLarge:
        return None
