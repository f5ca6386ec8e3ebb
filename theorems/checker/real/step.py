"""The step of an inequality's proof that decides a whole polynomial problem by its cells."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq_mpoly

from euclid_ring.predicate import Relation
from rewriting.budgets import Meter
from theorems.checker.real.inferences import Refutation, refute
from theorems.checker.real.system import Condition, System, system_of
from theorems.checker.records import Record

WORK = 40_000_000


class Cells(Record, frozen=True):
    """The proof that no real point meets the hypotheses and breaks the goal."""

    refutation: Refutation


def counterexamples(
    hypotheses: Iterable[tuple[fmpq_mpoly, Relation]], goal: tuple[fmpq_mpoly, Relation]
) -> System:
    """The system of the points that meet the hypotheses and break the goal."""
    conditions = [Condition(*hypothesis) for hypothesis in hypotheses]
    return system_of(goal[0].context(), [*conditions, Condition(*goal).denied()])


def by_decomposition(
    step: Cells, hypotheses: Iterable[tuple[fmpq_mpoly, Relation]], goal: tuple[fmpq_mpoly, Relation]
) -> None:
    """Return only if the goal holds wherever the hypotheses do: it does if there is no counterexample."""
    meter = Meter(WORK, "out of size: the cylindrical decomposition is too large to replay")
    refute(counterexamples(hypotheses, goal), step.refutation, meter)
