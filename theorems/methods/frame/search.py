"""Trying frames under growing size budgets until every sampled branch is covered."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from euclid_ring.operators import Op
from rewriting import Term
from rewriting.budgets import GaveUp, OutOfTime, TooLarge
from theorems.checker.scaling import degrees
from theorems.core.figures.sampling import Figures, needed_terms
from theorems.core.task import NotAnIdentity
from theorems.methods.frame.derivation import Derivation
from theorems.methods.frame.references import Reference, references

SMALL_BUDGETS = (30_000, 1_000_000)  # products of terms, for each branch
LARGE_BUDGETS = (30_000_000, 600_000_000)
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
