"""Statements, verdicts and provers."""

from typing import TYPE_CHECKING

from ga.lazy import lazy_names
from theorems.errors import InputError

if TYPE_CHECKING:
    from theorems.core.opinions import Disagreement
    from theorems.core.result import Counterexample, Result, Step, Verdict
    from theorems.core.statement import Statement
    from theorems.proving.discovery.entry import discover
    from theorems.proving.evaluation.evaluate import Evaluation, evaluate
    from theorems.proving.prover import prove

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

# The other names are loaded on use, so that importing the checker loads no prover.
_LAZY = {
    "core.opinions": ("Disagreement",),
    "core.result": ("Counterexample", "Result", "Step", "Verdict"),
    "core.statement": ("Statement",),
    "proving.discovery.entry": ("discover",),
    "proving.evaluation.evaluate": ("Evaluation", "evaluate"),
    "proving.prover": ("prove",),
}

__getattr__, __dir__ = lazy_names(globals(), _LAZY)
