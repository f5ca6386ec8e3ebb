"""Statements, verdicts and provers."""

from theorems.errors import InputError
from theorems.evaluation.evaluate import Evaluation, evaluate
from theorems.opinions import Disagreement
from theorems.prover import prove
from theorems.result import Counterexample, Result, Step, Verdict
from theorems.statement import Statement

__all__ = [
    "Counterexample",
    "Disagreement",
    "Evaluation",
    "InputError",
    "Result",
    "Statement",
    "Step",
    "Verdict",
    "evaluate",
    "prove",
]
