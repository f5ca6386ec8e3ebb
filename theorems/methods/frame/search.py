"""Trying frames under growing size budgets until every sampled branch is covered."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from euclid_ring.operators import Op
from rewriting import Term, walk
from rewriting.budgets import GaveUp, OutOfTime, TooLarge
from theorems.checker.scaling import degrees
from theorems.core.figures.sampling import Figures, needed_terms
from theorems.core.task import NotAnIdentity
from theorems.methods.frame.derivation import FrameDerivation
from theorems.methods.frame.references import Reference, references

SMALL_BUDGETS = (30_000, 1_000_000)  # products of terms, for each branch
LARGE_BUDGETS = (30_000_000, 600_000_000)
CHANGE_SIZES = (12, 2)  # the largest change of parameter to prefer to an adjoined root
MAX_BRANCHES = 128


class _Attempt(NamedTuple):
    frame: Reference
    most_terms: int  # in a change of parameter


def _attempts(terms: Sequence[Term], figures: Figures) -> list[_Attempt]:
    statement = figures.program.statement
    # A hypothesis on coordinates ties the figure to the axes, though the goal may not.
    hypotheses = walk(*[atom.term for each in statement.given for atom in each.atoms])
    axes = [term for term in hypotheses if term.op in (Op.ORIGIN, Op.AXIS)]
    frames = references([*terms, *axes], statement.dimension, degrees(terms) is not None)
    rooted = any(
        term.op == Op.SQRT or (term.op == Op.EITHER and not figures.other_root(term)) for term in terms
    )
    sizes = CHANGE_SIZES if rooted else CHANGE_SIZES[:1]
    return [_Attempt(frame, size) for size in sizes for frame in frames]


def _branches(
    roots: Sequence[Term], terms: list[Term], figures: Figures, attempt: _Attempt, budget: int
) -> Iterator[FrameDerivation]:
    """A derivation for the first figure, whose `terms` are given, then for the first that it misses."""
    frame, most_terms = attempt
    for _ in range(MAX_BRANCHES):
        derivation = FrameDerivation(terms, figures, frame, budget, most_terms).run()
        yield derivation
        if derivation.covered.all():
            return
        figures = figures[~derivation.covered]
        terms = needed_terms([*roots, *frame.anchors], figures)
        if frame.unit and degrees(terms) is None:
            raise GaveUp("out of scope: only some branches of the figure depend on its scale")
    raise GaveUp(f"out of size: the figure has more than {MAX_BRANCHES} branches")


def _vanishing(branches: Iterable[FrameDerivation], zero: Sequence[Term]) -> list[FrameDerivation]:
    derivations = []
    for derivation in branches:
        if not all(map(derivation.vanishes, zero)):
            raise NotAnIdentity("the goal does not reduce to zero on a branch where it seems to hold")
        derivations.append(derivation)
    return derivations


def derive(
    roots: Sequence[Term],
    figures: Figures,
    *,
    zero: Sequence[Term] = (),
    budgets: Sequence[int] = (*SMALL_BUDGETS, *LARGE_BUDGETS),
    one: bool = False,
) -> Iterator[list[FrameDerivation]]:
    """Exact values of the terms, one derivation for each branch of the figures, in one frame after another.

    Only frames in which the terms of `zero` vanish count. With `one`, only the branch of the first figure is
    derived. Raises `GaveUp` if no frame serves.
    """
    terms = needed_terms(roots, figures)
    attempts = _attempts(terms, figures)
    found = False
    reason: GaveUp = TooLarge("out of size: the expressions grew too large in every frame")
    for budget in budgets:
        for attempt in list(attempts):
            try:
                branches = _branches(roots, terms, figures, attempt, budget)
                derivations = _vanishing(islice(branches, 1) if one else branches, zero)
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
