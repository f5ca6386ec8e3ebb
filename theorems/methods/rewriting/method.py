"""Proof by eliminating the points that the goal depends on.

Each constructed point is replaced by its formula, and each equation of the goal is brought to the normal
form of `ga.symbolic`, where it must be zero. The sampled figures only suggest which old point is the other
root of an intersection; the algebra confirms it.

Reference: Yang, Zhang and Feng, "A Clifford Algebraic Method for Geometric Reasoning".
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from flint import fmpq_mpoly

from euclid_ring import Point, Predicate, distinct
from euclid_ring.elimination import QUICK, SCALAR_LEAVES, THOROUGH, Elimination, Limits
from euclid_ring.operators import Op, is_point
from ga import NotInvertibleError
from ga.symbolic.invariants import SCALAR, Indices
from rewriting import Term
from rewriting.budgets import GaveUp, TooLarge
from theorems.core.figures.sampling import needed_terms
from theorems.core.printing import wrap
from theorems.core.result import Proof
from theorems.core.statement import without_repeats
from theorems.core.task import Task
from theorems.methods.rewriting.report import Report

_BY_COORDINATES = {Op.ORIGIN: "a point", Op.AXIS: "a vector"}


class GuidedElimination(Elimination):
    """An elimination that asks the sampled figures which old point an intersection avoids."""

    def __init__(self, terms: Sequence[Term], task: Task, limits: Limits) -> None:
        for term in terms:
            if term.op in _BY_COORDINATES:
                raise GaveUp(f"out of scope: {_BY_COORDINATES[term.op]} is given by coordinates")
        statement = task.figures.program.statement
        super().__init__(terms, statement.dimension, statement.names, limits)
        self.figures = task.figures

    def other_roots(self, either: Term) -> Sequence[Term]:
        old = self.figures.other_root(either)
        return [] if old is None else [old]


def prove(task: Task) -> Proof:
    """A proof for every branch at once: a root enters only through its square."""
    statement = task.statement
    assert statement.goal is not None
    if task.partial:
        raise GaveUp("out of scope: the goal holds on only some branches, and the rules cannot choose one")
    roots = [atom.term for atom in statement.goal.atoms]
    terms = needed_terms(roots, task.figures)
    try:
        elimination = GuidedElimination(terms, task, THOROUGH if task.patient else QUICK)
        for term in terms:
            if term.op in (Op.POINT, *SCALAR_LEAVES):
                elimination.form(term)
        if not all(elimination.vanishes(elimination.form(root)) for root in roots):
            raise GaveUp("the goal does not reduce to zero by the rules alone")
        report = Report(statement, terms, elimination)
    except TooLarge as failure:
        raise TooLarge(f"out of size: {failure}") from None
    except NotInvertibleError:
        raise GaveUp("a construction divides by something that vanishes") from None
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

    table, atoms = Certificate(task), elimination.ring.invariants.atoms
    leaves = [elimination.base] if elimination.base else []
    vectors = list(map(table.index, leaves + elimination.vectors))
    scalars = list(map(table.index, elimination.scalars))

    def factor(op: str, indices: Indices, power: int) -> list[Any]:
        return [op, [scalars[k] if op == SCALAR else k + len(leaves) for k in indices], int(power)]

    def polynomial(poly: fmpq_mpoly) -> list[Any]:
        return [
            [str(number.p), str(number.q), [factor(*atoms[k], n) for k, n in enumerate(powers) if n]]
            for powers, number in poly.terms()
        ]

    def step(term: Term) -> dict[str, Any]:
        form = elimination.form(term)
        parts = [
            [[k + len(leaves) for k in key], polynomial(part)]
            for key, part in elimination.parts(form).items()
        ]
        return {"term": table.index(term), "parts": parts, "over": polynomial(form.denominator)}

    seconds = [list(map(table.index, pair)) for pair in elimination.seconds.items()]
    derivation = {"vectors": vectors, "seconds": seconds, "steps": list(map(step, shown))}
    return table.finish("rewriting", assumed, derivation)
