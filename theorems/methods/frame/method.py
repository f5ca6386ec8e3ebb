"""Proof in a frame: every point is computed exactly, and the goal comes out as zero.

In the plane a vector X is referred to one of the figure's own, U, by the ratio U⁻¹X. That is a complex
number, so lengths and angles become rational functions of the free points and their conjugates. In space
a vector is referred to an orthogonal frame that is made from the figure's points. This decides every
constructive statement, given room. The references are Fearnley-Sander, "Plane Euclidean Reasoning", and
Boy de la Tour, Fèvre and Wang, "Clifford Term Rewriting for Geometric Reasoning in 3D".
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from rewriting.budgets import GaveUp, OutOfTime, TooLarge
from theorems.checker.figure import FigureCertificate
from theorems.checker.frame import ByFrame
from theorems.core.printing import READABLE_LINES, wrap
from theorems.core.result import Proof, Step
from theorems.core.task import Task
from theorems.methods.frame.certificate import CertificateBuilder
from theorems.methods.frame.loosening import loosen
from theorems.methods.frame.report import FrameReport
from theorems.methods.frame.search import LARGE_BUDGETS, SMALL_BUDGETS, derive

MAX_POINTS_FOR_LARGE = 200  # a longer chain that swells would only run to the time limit


def prove(task: Task) -> Proof:
    """A small proof of the statement or of a more general one; failing both, a large one."""
    with suppress(TooLarge):
        return _prove(task, SMALL_BUDGETS)
    if not task.partial and (proof := _prove_loosened(task)):
        return proof
    if not _large_budgets(task):
        raise GaveUp(f"out of size: the expressions grew too large for over {MAX_POINTS_FOR_LARGE} points")
    return _prove(task, LARGE_BUDGETS)


def _prove_loosened(task: Task) -> Proof | None:
    """A proof in which some constructed points are left free, if there is one."""
    wider, freed = loosen(task)
    if not freed:
        return None
    try:
        proof = _prove(wider, (*SMALL_BUDGETS, *_large_budgets(wider)))
    except OutOfTime:
        raise
    except GaveUp:
        return None
    if proof.narrowed:  # a sign fixed on the wider figures may not be that of the figure
        return None
    remark = Step(f"The claim holds however {', '.join(freed)} may lie.", points=tuple(freed))
    return replace(proof, steps=(*wrap(remark), *proof.steps))


def _large_budgets(task: Task) -> Sequence[int]:
    return LARGE_BUDGETS if len(task.statement.points) <= MAX_POINTS_FOR_LARGE else ()


def _prove(task: Task, budgets: Sequence[int]) -> Proof:
    """The proof in the first frame that serves, or with `prefer_short` in the first that is also short."""
    statement = task.statement
    assert statement.goal is not None
    roots = [atom.term for atom in statement.goal.atoms]
    best: FrameReport | None = None
    figures = task.figures[:1] if task.partial else task.figures
    for derivations in derive(roots, figures, zero=roots, budgets=budgets):
        report = FrameReport(statement, derivations)
        if best is None or report.length < best.length:
            best = report
        if best.length <= READABLE_LINES or not task.prefer_short:
            break
    assert best is not None
    return Proof(
        "frame", best.steps, best.conditions, partial(_certificate, task, best), narrowed=bool(best.fixed)
    )


def _certificate(task: Task, report: FrameReport) -> FigureCertificate:
    return CertificateBuilder(task).build(ByFrame(), report.assumed, report.derivations)
