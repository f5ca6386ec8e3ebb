"""Whether a goal's inequalities fail, and whether an open choice explains that."""

from __future__ import annotations

import numpy as np

from euclid_ring.operators import CHOICE_OPS
from theorems.core.figures.hunting import QUICK, THOROUGH, Catch, Effort, Hunt
from theorems.core.figures.program import Program
from theorems.core.figures.sampling import Figures
from theorems.proving.evidence import Evidence, joined

MAX_HUNTS = 8  # on one branch after another
CONVINCING = 8  # figures of one branch that all meet the goal

Branch = tuple[float, ...]


class Violations:
    """`catch` is a confirmed figure that breaks an inequality, and `flat` one that is collapsed."""

    def __init__(self, program: Program, seed: int) -> None:
        self.hunt = Hunt(program, seed)
        self.catch: Catch | None = None
        self.flat: Catch | None = None
        self.spoiled: set[Branch] = set()  # the ways of choosing for which an inequality fails
        self.choices: list[int] = []

    def look(self, evidence: Evidence, *, thoroughly: bool = False) -> Figures:
        """Hunt, and return the good figures of the branches on which no inequality was seen to fail."""
        if not self.catch and not self.choices:
            self.choices = _open_choices(joined(evidence.good, evidence.bad))
        self.catch = self.catch or self.hunt.among(evidence.bad)
        if self.catch:
            self.spoiled.update(self._branches(self.hunt.violating(evidence.bad)))
        clean = self._clean(evidence.good)
        for _ in range(MAX_HUNTS):
            if not len(clean) or not self._spoil(clean, THOROUGH if thoroughly else QUICK):
                return clean
            clean = self._clean(clean)
        return clean[:0]

    def is_explained(self, clean: Figures) -> bool:
        """Whether some way of choosing met the goal on so many figures that this is no accident."""
        branches = self._branches(clean)
        return any(branches.count(branch) >= CONVINCING for branch in set(branches))

    def _spoil(self, clean: Figures, effort: Effort) -> bool:
        """Whether a counterexample is found on one of the branches of these figures."""
        found = self.hunt.near(clean, effort)
        if found is None:
            return False
        if found.flat:
            self.flat = found
            return False
        self.catch = self.catch or found
        # A choice that has nothing to do with the failure leaves it in place.
        chart = self.hunt.chart
        positions = chart.positions(clean)
        positions[:, chart.sliding] = chart.positions(found.figure)[:, chart.sliding]
        self.spoiled.update(self._branches(found.figure + self.hunt.violating(chart.real_figures(positions))))
        return True

    def _clean(self, figures: Figures) -> Figures:
        return figures[np.array([branch not in self.spoiled for branch in self._branches(figures)], bool)]

    def _branches(self, figures: Figures) -> list[Branch]:
        return list(map(tuple, figures.draws[:, self.choices, 0][figures.rows].tolist()))


def _open_choices(figures: Figures) -> list[int]:
    """The registers of the signs and roots that may be chosen: no old point takes the other root."""
    registers = [k for k, term in enumerate(figures.program.terms) if term.op in CHOICE_OPS]
    return [k for k in registers if (figures.others[figures.rows, k] < 0).any()]
