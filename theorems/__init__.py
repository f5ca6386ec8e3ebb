"""Statements, verdicts and provers."""

from typing import TYPE_CHECKING

from ga.lazy import lazy_names
from theorems.core.opinions import Disagreement
from theorems.core.result import Counterexample, Result, Step, Verdict
from theorems.core.statement import Statement
from theorems.errors import InputError
from theorems.proving.evaluation.evaluate import Evaluation, evaluate
from theorems.proving.prover import prove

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
