"""What sampled figures say of a goal. Floats sort the figures; intervals or exact numbers confirm them."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from rewriting.budgets import check_time
from theorems.core.figures.confirming import bits_for, counterexample, retrace
from theorems.core.figures.sampling import Figures
from theorems.core.result import Counterexample

MAX_RETRACED = 12


class Evidence:
    """Figures on which the goal seems to hold, those on which it does not, and one of these confirmed."""

    def __init__(self, figures: Figures) -> None:
        self.good = self.bad = figures[:0]
        self.bits = bits_for(figures.program)
        self.counterexample: Counterexample | None = None
        self.add(figures)

    @property
    def tally(self) -> str:
        return f"held on {len(self.good)} of {len(self.good) + len(self.bad)} sampled figures"

    def add(self, figures: Figures) -> None:
        holds = meet_goal(figures)
        self.good = joined(self.good, figures[holds])
        self.bad = joined(self.bad, figures[~holds])

    def confirm_bad(self) -> None:
        """Find a counterexample, moving to `good` any figure that only rounding made look bad."""
        if self.counterexample or not len(self.bad):
            return
        doubted = self.bad.clearest_first()
        self.bad = doubted[:0]
        for position in range(min(len(doubted), MAX_RETRACED)):
            check_time()
            self.counterexample = counterexample(doubted[position:], self.bits)
            if self.counterexample:
                self.bad = doubted[position:]
                return
            self.add(retrace(doubted[position : position + 1], self.bits))
        if len(self.bad) or not len(self.good):
            self.bad = joined(self.bad, doubted[MAX_RETRACED:])
        else:
            self.add(retrace(doubted[MAX_RETRACED:], self.bits))

    def confirm_good(self, most: int) -> None:
        """Keep only figures on which the goal holds to many digits, and stop at `most` of them."""
        doubted = self.good.clearest_first()
        self.good = doubted[:0]
        for position in range(min(len(doubted), 4 * MAX_RETRACED)):
            self.add(retrace(doubted[position : position + 1], self.bits))
            if len(self.good) >= most:
                self.good = joined(self.good, doubted[position + 1 :])
                return


def meet_goal(figures: Figures) -> NDArray[np.bool_]:
    """For each figure, whether the goal has a meaning there and seems to hold."""
    goal = figures.program.statement.goal
    assert goal is not None
    return figures.holds(goal, *goal.provisos)


def joined(first: Figures, second: Figures) -> Figures:
    """Both lots of figures, with no copy if one is empty."""
    if not len(first):
        return second
    return first + second if len(second) else first
