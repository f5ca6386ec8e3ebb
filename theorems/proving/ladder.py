"""The proof methods for plane and solid statements, and the order in which they are tried."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module

from rewriting.budgets import GaveUp, OutOfTime
from theorems.core.printing import READABLE_LINES, is_abridged
from theorems.core.result import Proof
from theorems.core.task import Task

# Each module has `prove(task) -> Proof`, which raises `GaveUp` when it finds none. It is loaded on use.
MODULES = {
    "rewriting": "theorems.methods.rewriting.method",
    "products": "theorems.methods.products.method",
    "frame": "theorems.methods.frame.method",
    "wu": "theorems.methods.polynomial.wu",
    "groebner": "theorems.methods.polynomial.groebner",
}
# The default order. After each method, a proof of at most so many lines needs no rival.
LADDER = {"rewriting": 8, "products": READABLE_LINES, "frame": 0}
LAST_RESORT = "frame"


def find_proof(task: Task, method: str | None) -> Proof:
    """A proof by the method, or else without a frame if that gives a readable proof soon."""
    goal = task.statement.goal
    assert goal is not None
    # Inequalities and identities of the ring bring much code with them, so it is loaded on use.
    if any(atom.relation != "=" for atom in goal.atoms):
        from theorems.methods.inequalities.method import prove

        return prove(task, method, find_proof)
    if goal.kind == "ring_identity" and method in (None, "frame"):
        from theorems.methods.identities.ring import in_normal_form

        return in_normal_form(task, _prover("frame")(task))
    if method is not None:
        return _prover(method)(task)
    return _climb(task)


def _climb(task: Task) -> Proof:
    found: list[Proof] = []
    for method, enough in LADDER.items():
        last = method == LAST_RESORT
        try:
            found.append(_prover(method)(replace(task, full_budget=last, prefer_short=True)))
        except GaveUp as failure:
            if not found and (last or isinstance(failure, OutOfTime)):
                raise
        if any(len(proof.steps) <= enough for proof in found):
            break
    return min(found, key=_reading_effort)


def _reading_effort(proof: Proof) -> tuple[bool, bool, int]:
    """A proof that is complete and fits a page comes first; then the one with the least to read."""
    characters = sum(len(step.text) for step in proof.steps)
    return is_abridged(proof.steps), len(proof.steps) > READABLE_LINES, characters


def _prover(method: str) -> Callable[[Task], Proof]:
    prove: Callable[[Task], Proof] = import_module(MODULES[method]).prove
    return prove
