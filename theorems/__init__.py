"""Statements, verdicts and provers."""

from typing import TYPE_CHECKING

from ga.lazy import lazy_names
from theorems.crosscheck.opinions import Disagreement
from theorems.errors import InputError
from theorems.evaluation.evaluate import Evaluation, evaluate
from theorems.prover import prove
from theorems.result import Counterexample, Result, Step, Verdict
from theorems.statement import Statement

if TYPE_CHECKING:
    from theorems.discovery import discover

__all__ = [
    "Counterexample",
    "Disagreement",
    "Evaluation",
    "InputError",
    "Result",
    "Statement",
    "Step",
    "Verdict",
    "discover",
    "evaluate",
    "prove",
]

# `discover` needs numpy, so it is loaded on use.
__getattr__, __dir__ = lazy_names(globals(), {"discovery": ("discover",)})
