"""The last rung of the ladder for inequalities: a complete method for a few variables.

    answer = by_cells(problem, names)                          # `Shown`, `Broken`, or it raises `GaveUp`
    by_decomposition(answer.step, problem.hypotheses, problem.goal)  # the kernel, in `checker/real/step.py`

Strictness is exact. Square roots cost no dimension, and neither do linear equations or a free scale.
"""

from __future__ import annotations

from collections.abc import Sequence

from rewriting.budgets import Meter
from theorems.checker.inequality.problem import Problem
from theorems.checker.real.points import Point
from theorems.checker.real.step import Cells, counterexamples
from theorems.core.result import Step
from theorems.methods.inequalities.rung import Broken, Shown
from theorems.methods.real.decision import TOO_LARGE, WORK, Tally, approximate, decide


def by_cells(problem: Problem, names: Sequence[str], work: float = WORK) -> Shown[Cells] | Broken:
    """Decide the problem within so much work, of which a unit is about a microsecond."""
    system = counterexamples(problem.hypotheses, problem.goal)
    tally = Tally()
    answer = decide(system, Meter(work, TOO_LARGE), tally)
    if isinstance(answer, Point):
        return Broken(tuple(approximate(answer, variable) for variable in range(system.ring.nvars())))
    return Shown(Cells(answer), (_line(tally, [names[variable] for variable in system.free]),))


def _line(tally: Tally, names: Sequence[str]) -> Step:
    if not tally.cells:
        return Step("No case is left in which it could fail", "exact arithmetic")
    cells = "open cells" if tally.only_open else "cells"
    return Step(
        f"It fails on none of {tally.cells} {cells} in {', '.join(names)}, and keeps its sign on each",
        "cylindrical decomposition, with an exact point in each cell",
    )
