"""A statement with all that its verdict rests on among its hypotheses, for another system to decide.

A drawing chooses branches through hints, which only guide sampling, and a proof may fix the sign of a root.
Neither is in the statement's own terms. Here each becomes a hypothesis: the side of each crossing that the
hints pin, and the conditions of the proof.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from euclid_ring import Phrase, Point, Predicate, Scalar, Vector
from euclid_ring.operators import CHOICE_OPS, Op
from theorems.core.figures.survey import survey
from theorems.core.options import Options
from theorems.core.result import Verdict
from theorems.core.statement import Statement
from theorems.proving.prover import stated_claim
from theorems.proving.route import decide

PROOF_SECONDS = 20.0
_BRANCHING_OPS = CHOICE_OPS | {Op.SQRT, Op.TRISECTOR}


class Premises(NamedTuple):
    """The statement with its premises given, and remarks on any that could not be."""

    statement: Statement
    remarks: Sequence[str] = ()


def with_premises(statement: Statement) -> Premises:
    """Only a proof of the whole claim adds its conditions: those of a partial one would hide its failure."""
    if statement.goal is None or not _has_branches(statement):
        return Premises(statement)
    if statement.has_equations and not statement.pinned:
        return Premises(statement)  # its hypotheses are exported as they stand, with no construction chosen
    result = decide(stated_claim(statement), Options(timeout=PROOF_SECONDS, check=False))
    if result.verdict is Verdict.UNKNOWN:
        remark = "No proof was found, so the signs that a proof would fix are not stated"
        return Premises(_given(statement, list(_drawn_sides(statement))), [remark])
    if result.verdict is not Verdict.PROVED or result.proof is None:
        return Premises(_given(statement, list(_drawn_sides(statement))))
    proved, proof = result.statement or statement, result.proof
    if len(proof.provisos) == len(proof.conditions):
        return Premises(_given(proved, proof.provisos))
    remarks = [f"The proof assumes that {words}" for words in proof.conditions]
    return Premises(_given(proved, list(_drawn_sides(proved))), remarks)


def _has_branches(statement: Statement) -> bool:
    """Without any, the goal is one rational identity, and the figure's own conditions are all it needs."""
    return any(
        term.op in _BRANCHING_OPS and not (term.op == Op.SQRT and term.args[0].op == Op.NUMBER)
        for term in statement.terms
    )


def _drawn_sides(statement: Statement) -> Iterator[Predicate]:
    """For each crossing that the hints pin, which of the two it is."""
    if not statement.pinned:
        return
    figures = survey(statement, 0).figures
    if not len(figures):
        return
    for point in statement.points:
        formula = point.term.args[0] if point.definition else point.term
        if formula.op != Op.EITHER or figures.other_root(formula) is not None:
            continue
        middle, direction = formula.args[:2]
        drawn = ((figures.value(formula) - figures.value(middle)) * figures.value(direction)).sum(axis=1)
        ahead = (point - Point(middle, point.dimension)) | Vector(direction, point.dimension)
        if (drawn > 0).all():
            yield _as_drawn(point, ahead)
        elif (drawn < 0).all():
            yield _as_drawn(point, -ahead)


def _as_drawn(point: Point, ahead: Scalar) -> Predicate:
    words = Phrase("{} is the one of the two common points that is drawn", point)
    return Predicate("as_drawn", (point,), (ahead >= 0).atoms, words)


def _given(statement: Statement, premises: Sequence[Predicate]) -> Statement:
    if not premises:
        return statement
    fuller = Statement(
        statement.goal,
        [*statement.given, *premises],
        name=statement.name,
        figure=statement.points,
        names={point: statement.names[point.term] for point in statement.points},
        pinned=statement.pinned,
        separate=statement.separate,
    )
    fuller.hints = statement.hints
    return fuller
