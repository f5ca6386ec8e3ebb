"""Proof by eliminating the points that the goal depends on."""

from __future__ import annotations

from functools import partial
from typing import Any

from euclid_ring import Point, Predicate, distinct
from euclid_ring.operators import Op, is_point
from rewriting import BudgetExceeded, Term
from rewriting.budgets import GaveUp
from theorems.core.figures.sampling import needed_terms
from theorems.core.printing import wrap
from theorems.core.result import Proof
from theorems.core.statement import without_repeats
from theorems.core.task import Task
from theorems.methods.rewriting.invariants import Indices, Poly
from theorems.methods.rewriting.report import Report
from theorems.methods.rewriting.rules import SCALAR_LEAVES, Elimination, Limits

QUICK = Limits(vectors=5, completed=4, terms=40, work=12_000)
PATIENT = Limits(vectors=24, completed=5, terms=3000, work=3_000_000)


def prove(task: Task) -> Proof:
    """A proof for every branch at once: a root enters only through its square."""
    statement = task.statement
    assert statement.goal is not None
    if task.partial:
        raise GaveUp("out of scope: the goal holds on only some branches, and the rules cannot choose one")
    roots = [atom.term for atom in statement.goal.atoms]
    terms = needed_terms(roots, task.figures)
    elimination = Elimination(terms, task, PATIENT if task.patient else QUICK)
    try:
        for term in terms:
            if term.op in (Op.POINT, *SCALAR_LEAVES):
                elimination.form(term)
        if not all(elimination.vanishes(elimination.form(root)) for root in roots):
            raise GaveUp("the goal does not reduce to zero by the rules alone")
        report = Report(statement, terms, elimination)
    except BudgetExceeded as failure:
        raise GaveUp(f"out of size: {failure}") from None
    points = [term for term in terms if is_point(term)]
    seconds = [
        distinct(Point(point, statement.dimension), Point(old, statement.dimension))
        for point in points
        if point.args and (old := elimination.seconds.get(point.args[0]))
    ]
    assumed = statement.assumptions(points) + seconds
    steps = tuple(line for step in report.steps for line in wrap(step))
    conditions = tuple(dict.fromkeys(map(statement.say, without_repeats(assumed))))
    return Proof(
        "rewriting", steps, conditions, partial(_certificate, task, elimination, report.shown, assumed)
    )


def _certificate(
    task: Task, elimination: Elimination, shown: list[Term], assumed: list[Predicate]
) -> dict[str, Any]:
    from theorems.methods.frame.certificate import Certificate

    table, atoms = Certificate(task), elimination.ring.atoms
    leaves = [elimination.base] if elimination.base else []
    vectors = list(map(table.index, leaves + elimination.vectors))
    scalars = list(map(table.index, elimination.scalars))

    def factor(op: str, indices: Indices, power: int) -> list[Any]:
        return [op, [scalars[k] if op == "scalar" else k + len(leaves) for k in indices], int(power)]

    def polynomial(poly: Poly) -> list[Any]:
        return [
            [str(number.p), str(number.q), [factor(*atoms[k], n) for k, n in enumerate(powers) if n]]
            for powers, number in poly.terms()
        ]

    def step(term: Term) -> dict[str, Any]:
        form = elimination.form(term)
        parts = [[[k + len(leaves) for k in key], polynomial(part)] for key, part in form.parts.items()]
        return {"term": table.index(term), "parts": parts, "over": polynomial(form.denominator)}

    seconds = [list(map(table.index, pair)) for pair in elimination.seconds.items()]
    derivation = {"vectors": vectors, "seconds": seconds, "steps": list(map(step, shown))}
    return table.finish("rewriting", assumed, derivation)
