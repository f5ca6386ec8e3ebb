"""The proof methods for plane and solid statements, and the order in which they are tried."""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module

from rewriting.budgets import GaveUp, OutOfTime
from theorems.core.printing import READABLE_LINES, is_abridged
from theorems.core.result import Proof
from theorems.core.task import Task

# Each module has `prove(task) -> Proof`, which raises `GaveUp` when it finds none.
MODULES = {
    "rewriting": "theorems.methods.rewriting.method",
    "products": "theorems.methods.products.method",
    "frame": "theorems.methods.frame.method",
    "wu": "theorems.methods.polynomial.wu",
    "groebner": "theorems.methods.polynomial.groebner",
}
PLAIN_LINES = 8  # a proof by rewriting this short needs no rival


def find_proof(task: Task, method: str | None) -> Proof:
    """A proof by the method, or else without a frame if that gives a readable proof soon."""
    assert task.statement.goal is not None
    if any(atom.relation != "=" for atom in task.statement.goal.atoms):
        from theorems.methods.inequalities.method import prove

        return prove(task, method, find_proof)
    if task.statement.goal.kind == "ring_identity" and method in (None, "frame"):
        from theorems.methods.identities.ring import in_normal_form

        return in_normal_form(task, _run("frame", task))
    if method is not None:
        return _run(method, task)
    found: list[Proof] = []
    for name, enough in (("rewriting", PLAIN_LINES), ("products", READABLE_LINES), ("frame", 0)):
        try:
            found.append(_run(name, replace(task, patient=name == "frame", polished=True)))
        except GaveUp as failure:
            if not found and (name == "frame" or isinstance(failure, OutOfTime)):
                raise
        if any(len(proof.steps) <= enough for proof in found):
            break
    return min(found, key=_burden)


def _burden(proof: Proof) -> tuple[bool, bool, int]:
    """A proof that is complete and fits a page comes first; then the one with the least to read."""
    abridged = is_abridged(proof.steps)
    return abridged, len(proof.steps) > READABLE_LINES, sum(len(step.text) for step in proof.steps)


def _run(method: str, task: Task) -> Proof:
    proof: Proof = import_module(MODULES[method]).prove(task)
    return proof
