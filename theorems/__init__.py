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
    from theorems.proving.extrema.bounds import Bound, Bounds, bounds
    from theorems.proving.extrema.counts import FigureCounts, count_figures
    from theorems.proving.extrema.numbers import AlgebraicNumber
    from theorems.proving.prover import prove

__all__ = [
    "AlgebraicNumber",
    "Bound",
    "Bounds",
    "Counterexample",
    "Disagreement",
    "Evaluation",
    "FigureCounts",
    "InputError",
    "Result",
    "Statement",
    "Step",
    "Verdict",
    "bounds",
    "count_figures",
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
    "proving.extrema.bounds": ("Bound", "Bounds", "bounds"),
    "proving.extrema.counts": ("FigureCounts", "count_figures"),
    "proving.extrema.numbers": ("AlgebraicNumber",),
    "proving.prover": ("prove",),
}

__getattr__, __dir__ = lazy_names(globals(), _LAZY)
