"""The proof methods for plane and solid statements, and the order in which they are tried."""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module

from theorems.result import Proof
from theorems.task import GaveUp, OutOfTime, Task

# Each module has `prove(task) -> Proof`, which raises `GaveUp` when it finds none.
MODULES = {
    "frame": "theorems.frame.method",
}
DEFAULT_ORDER = ("frame",)


def find_proof(task: Task, method: str | None) -> Proof:
    """A proof by the method, or by the first of the default ones that succeeds."""
    assert task.statement.goal is not None
    if any(atom.relation != "=" for atom in task.statement.goal.atoms):
        raise GaveUp("out of scope: the goal is not an equation")
    *earlier, last = DEFAULT_ORDER if method is None else (method,)
    task = replace(task, polished=method is None)
    for name in earlier:
        try:
            return _run(name, replace(task, patient=False))
        except OutOfTime:
            raise
        except GaveUp:
            continue
    return _run(last, task)


def _run(method: str, task: Task) -> Proof:
    proof: Proof = import_module(MODULES[method]).prove(task)
    return proof
