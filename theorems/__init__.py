"""Statements, verdicts and provers."""

from typing import TYPE_CHECKING, Any

from theorems.errors import InputError
from theorems.evaluation.evaluate import Evaluation, evaluate
from theorems.opinions import Disagreement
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


def __getattr__(name: str) -> Any:
    """`discover` needs numpy, so it is loaded on use."""
    if name != "discover":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from theorems.discovery import discover

    return discover
