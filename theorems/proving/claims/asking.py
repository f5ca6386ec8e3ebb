"""The claims of statements that ask for something: a value, or the equation of a locus."""

from __future__ import annotations

from theorems.core.drawn import LocusStatement
from theorems.core.statement import Statement
from theorems.proving.claims import Claim
from theorems.proving.claims.locus import LocusClaim
from theorems.proving.evaluation.evaluate import QuestionClaim


def asking_claim(statement: Statement) -> Claim:
    """The claim that finds the answer, and proves it."""
    if isinstance(statement, LocusStatement):
        return LocusClaim(statement)
    return QuestionClaim(statement)
