"""Trying frames under growing size budgets until every sampled branch is covered."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from euclid_ring.operators import Op
from rewriting import Term
from rewriting.budgets import GaveUp, OutOfTime, TooLarge
from theorems.checker.scaling import degrees
from theorems.core.figures.sampling import Figures, needed_terms
from theorems.core.printing import READABLE_LINES, wrap
from theorems.core.result import Proof, Step
from theorems.core.task import NotAnIdentity, Task
from theorems.methods.frame.derivation import Derivation
from theorems.methods.frame.loosening import loosen
from theorems.methods.frame.references import Reference, references
from theorems.methods.frame.report import Report

SMALL_BUDGETS = (30_000, 1_000_000)  # products of terms, for each branch
LARGE_BUDGETS = (30_000_000, 600_000_000)
MAX_POINTS_FOR_LARGE = 200  # a longer chain that swells would only run to the time limit
CHANGE_SIZES = (12, 2)  # the largest change of parameter to prefer to an adjoined root
MAX_BRANCHES = 128


def _attempts(roots: Sequence[Term], figures: Figures) -> list[tuple[Reference, int]]:
    terms = needed_terms(roots, figures)
    frames = references(terms, figures.program.statement.dimension, degrees(terms) is not None)
    rooted = any(
        term.op == Op.SQRT or (term.op == Op.EITHER and not figures.other_root(term)) for term in terms
    )
    return [(frame, size) for size in CHANGE_SIZES[: 1 + rooted] for frame in frames]


def _branches(
    roots: Sequence[Term],
    figures: Figures,
    attempt: tuple[Reference, int],
    budget: int,
) -> Iterator[Derivation]:
    reference, most_terms = attempt
    for count in range(MAX_BRANCHES + 1):
        if not len(figures):
            return
        if count == MAX_BRANCHES:
            raise GaveUp(f"out of size: the figure has more than {MAX_BRANCHES} branches")
        terms = needed_terms([*roots, *reference.anchors], figures)
        if count and reference.unit and degrees(terms) is None:
            raise GaveUp("out of scope: only some branches of the figure depend on its scale")
        derivation = Derivation(terms, figures, reference, budget, most_terms).run()
        yield derivation
        figures = figures[~derivation.covered]


def derive(
    roots: Sequence[Term],
    figures: Figures,
    *,
    zero: Sequence[Term] = (),
    budgets: Sequence[int] = (*SMALL_BUDGETS, *LARGE_BUDGETS),
) -> Iterator[list[Derivation]]:
    """Exact values of the terms, one derivation for each branch of the figures, in one frame after another.

    Only frames in which the terms of `zero` vanish count. Raises `GaveUp` if no frame serves.
    """
    attempts, found = _attempts(roots, figures), False
    reason: GaveUp = TooLarge("out of size: the expressions grew too large in every frame")
    for budget in budgets:
        for attempt in list(attempts):
            try:
                derivations = []
                for derivation in _branches(roots, figures, attempt, budget):
                    if not all(map(derivation.vanishes, zero)):
                        raise NotAnIdentity(
                            "the goal does not reduce to zero on a branch where it seems to hold"
                        )
                    derivations.append(derivation)
            except TooLarge:
                continue
            except OutOfTime:
                raise
            except GaveUp as failure:
                reason = failure
                attempts.remove(attempt)
                continue
            found = True
            yield derivations
        if found:
            return
        if isinstance(reason, NotAnIdentity):
            break
    raise reason


def prove(task: Task) -> Proof:
    """A small proof of the statement or of a more general one; failing both, a large one."""
    with suppress(TooLarge):
        return _prove(task, SMALL_BUDGETS)
    wider, freed = (task, []) if task.partial else loosen(task)
    if freed:
        try:
            proof = _prove(wider, (*SMALL_BUDGETS, *_large_budgets(wider)))
        except OutOfTime:
            raise
        except GaveUp:
            proof = None
        if proof and not proof.narrowed:  # a sign fixed on the wider figures may not be that of the figure
            remark = Step(f"The claim holds however {', '.join(freed)} may lie.", points=tuple(freed))
            return replace(proof, steps=(*wrap(remark), *proof.steps))
    if not _large_budgets(task):
        raise GaveUp(f"out of size: the expressions grew too large for over {MAX_POINTS_FOR_LARGE} points")
    return _prove(task, LARGE_BUDGETS)


def _large_budgets(task: Task) -> Sequence[int]:
    return LARGE_BUDGETS if len(task.statement.points) <= MAX_POINTS_FOR_LARGE else ()


def _prove(task: Task, budgets: Sequence[int]) -> Proof:
    """The proof in the first frame that serves; for a polished task, in the first that is also short."""
    statement = task.statement
    assert statement.goal is not None
    roots = [atom.term for atom in statement.goal.atoms]
    best: Report | None = None
    figures = task.figures[:1] if task.partial else task.figures
    for derivations in derive(roots, figures, zero=roots, budgets=budgets):
        report = Report(statement, derivations)
        if best is None or report.length < best.length:
            best = report
        if best.length <= READABLE_LINES or not task.polished:
            break
    assert best is not None
    return Proof(
        "frame", best.steps, best.conditions, partial(_certificate, task, best), narrowed=bool(best.fixed)
    )


def _certificate(task: Task, report: Report) -> dict[str, Any]:
    from theorems.methods.frame.certificate import Certificate

    return Certificate(task).finish("frame", report.assumed, derivations=report.derivations)
