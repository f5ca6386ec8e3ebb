"""The Gröbner method: the goal is in the radical of the hypotheses, over the field of the parameters."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from rewriting.budgets import GaveUp, TooLarge
from theorems.core.result import Proof, Step
from theorems.core.task import NotAnIdentity, Task
from theorems.methods.polynomial import wu
from theorems.methods.polynomial.arithmetic import Poly, main_variable
from theorems.methods.polynomial.branches import Sampled
from theorems.methods.polynomial.confinement import confined
from theorems.methods.polynomial.ideals import Engine, chosen_backend
from theorems.methods.polynomial.layout import arrange
from theorems.methods.polynomial.system import Fact, System
from theorems.methods.polynomial.witness import Witness, require_solution
from theorems.methods.polynomial.wording import nonzero_words, opening, pruned, wrapped

STRICT_WORK = 100_000


def prove(task: Task) -> Proof:
    chosen_backend()
    return confined(partial(_prove, task))


def _prove(task: Task) -> Proof:
    sampled = Sampled(task)
    proof = None
    if not task.partial:
        system = arrange(sampled.system, *next(iter(sampled)))
        witnesses = [Witness.at(system, *figure) for figure in sampled]
        for witness in witnesses:
            require_solution(system, witness)
        if not all(witnesses[0].seems_zero(fact.poly) for fact in system.conclusions):
            raise NotAnIdentity("the goal is not zero on a figure where it seemed to hold")
        seconds = sampled.second_points()
        assumed = [fact for fact in system.nonzero if fact.words in seconds]
        proof = on_every_component(
            system, witnesses, [assumed, [*system.nonzero, *system.provisos]], sampled.assumptions()
        )
    return proof or on_some_components(sampled.system, sampled, sampled.assumptions())


def on_every_component(
    system: System,
    witnesses: Sequence[Witness],
    attempts: Sequence[Sequence[Fact]],
    conditions: Sequence[str] = (),
) -> Proof | None:
    """A proof from the hypotheses and the first set of non-zero polynomials that suffices."""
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
        if found := _argument(system, [fact.poly for fact in assumed], witnesses):
            steps, needs = found
            return Proof("groebner", wrapped(opening(system) + steps), pruned([*conditions, *texts, *needs]))
    return None


def on_some_components(system: System, figures: wu.Figures, conditions: Sequence[str] = ()) -> Proof:
    """Factoring tells which components hold the figures; the other factors are then saturated away."""
    cases, arguments, needs = wu.cover(system, figures), [], list(conditions)
    for case in cases:
        system = case.chain.system
        assumed = [each.poly for each in case.chain.assumed if main_variable(each.poly) >= system.parameters]
        found = _argument(system, assumed, [case.witness] if case.witness else [])
        if found is None:
            raise GaveUp("the goal is not in the radical of the hypotheses over the complex numbers")
        arguments.append(found[0])
        needs += found[1]
    return wu.in_cases("groebner", cases, arguments, needs)


def _argument(
    system: System,
    nonzero: list[Poly],
    witnesses: Sequence[Witness],
) -> tuple[list[Step], list[str]] | None:
    engine, steps, needs = Engine(), [], []
    for number, goal in enumerate(system.conclusions, 1):
        conditions = engine.excludes(system, [*nonzero, goal.poly])
        if conditions is None:
            return None
        strict = not conditions or _holds_strictly(system, [*nonzero, goal.poly])
        # A condition that fails on a real figure shows that the parameters were not free there.
        if not strict and any(each.seems_zero(poly) for poly in conditions for each in witnesses):
            raise GaveUp("out of scope: a sampled figure breaks a condition that the Gröbner basis needs")
        over = "Q" if strict else f"Q({', '.join(system.names[: system.parameters])})"
        saturated = ", saturated by the conditions," if nonzero else ""
        text = f"the ideal of the hypotheses{saturated} and 1 - y·g{number} has the basis {{1}} over {over}"
        steps.append(Step(text, f"{'strictly' if strict else 'generically'} true; engine: {engine.used}"))
        needs += (
            []
            if strict
            else [nonzero_words(system, poly, next(iter(witnesses), None)) for poly in conditions]
        )
    return steps, needs


def _holds_strictly(system: System, nonzero: list[Poly]) -> bool:
    """A quick try at doing without conditions on the parameters."""
    try:
        return (
            Engine("builtin", STRICT_WORK).excludes(system.renumbered(range(system.size)), nonzero)
            is not None
        )
    except TooLarge:
        return False
