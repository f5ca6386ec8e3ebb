"""Proof by eliminating the points that the goal depends on.

Each constructed point is replaced by its formula, and each equation of the goal is brought to the normal
form of `ga.symbolic`, where it must be zero. The sampled figures only suggest which old point is the other
root of an intersection; the algebra confirms it.

Reference: Yang, Zhang and Feng, "A Clifford Algebraic Method for Geometric Reasoning".
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from flint import fmpq_mpoly

from euclid_ring import Point, Predicate, distinct
from euclid_ring.elimination import QUICK, SCALAR_LEAVES, THOROUGH, Elimination, Limits
from euclid_ring.operators import Op, is_point
from ga import NotInvertibleError
from ga.symbolic.invariants import DOT, SCALAR, Indices, Variable
from rewriting import Term
from rewriting.budgets import GaveUp, TooLarge
from theorems.checker.elimination import (
    BracketPower,
    ByRewriting,
    DotPower,
    Factor,
    LeafPower,
    Monomial,
    NormalForm,
    Part,
)
from theorems.checker.figure import FigureCertificate
from theorems.core.figures.sampling import needed_terms
from theorems.core.printing import wrap
from theorems.core.result import Proof
from theorems.core.statement import without_repeats
from theorems.core.task import Task
from theorems.methods.frame.certificate import CertificateBuilder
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
        elimination = GuidedElimination(terms, task, THOROUGH if task.full_budget else QUICK)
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
    provisos = tuple(without_repeats(assumed))
    conditions = tuple(dict.fromkeys(map(statement.say, provisos)))
    certificate = partial(_certificate, task, elimination, report.shown, assumed)
    return Proof("rewriting", steps, conditions, certificate, provisos=provisos)


def _certificate(
    task: Task, elimination: Elimination, shown: list[Term], assumed: list[Predicate]
) -> FigureCertificate:
    builder = CertificateBuilder(task)
    base = [elimination.base] if elimination.base else []
    vectors = tuple(map(builder.index, base + elimination.vectors))
    scalars = list(map(builder.index, elimination.scalars))
    atoms = elimination.ring.invariants.atoms

    def listed(indices: Indices) -> Indices:
        """The places of the ring's vectors in the saved list, which starts with the base point."""
        return tuple(k + len(base) for k in indices)

    def factor(atom: Variable, power: int) -> Factor:
        kind, indices = atom
        if kind == SCALAR:
            return LeafPower(scalars[indices[0]], power)
        return DotPower(listed(indices), power) if kind == DOT else BracketPower(listed(indices), power)

    def polynomial(poly: fmpq_mpoly) -> tuple[Monomial, ...]:
        return tuple(
            Monomial(str(number), tuple(factor(atoms[k], int(n)) for k, n in enumerate(powers) if n))
            for powers, number in poly.terms()
        )

    def step(term: Term) -> NormalForm:
        form = elimination.form(term)
        parts = tuple(Part(listed(key), polynomial(part)) for key, part in elimination.parts(form).items())
        return NormalForm(builder.index(term), parts, polynomial(form.denominator))

    seconds = tuple((builder.index(new), builder.index(old)) for new, old in elimination.seconds.items())
    return builder.build(ByRewriting(vectors, seconds, tuple(map(step, shown))), assumed)
