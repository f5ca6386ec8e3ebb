"""Whether a goal's inequalities fail, and whether an open choice explains that."""

from __future__ import annotations

from theorems.core.figures.chart import chance_for
from theorems.core.figures.hunting import QUICK, THOROUGH, Catch, Effort, Hunt
from theorems.core.figures.program import Program, inequalities_of
from theorems.core.figures.sampling import Figures
from theorems.core.result import Counterexample
from theorems.core.statement import Statement
from theorems.proving.evidence import Evidence

MAX_HUNTS = 8  # on one branch after another
CONVINCING = 8  # figures of one branch that all meet the goal


def special_violation(statement: Statement, seed: int) -> Counterexample | None:
    """A special figure that breaks an inequality of the goal, for hypotheses that no sampled figure met."""
    assert statement.goal is not None
    if statement.pinned or not inequalities_of(statement.goal):
        return None
    hunt = Hunt(Figures.blank(Program(statement), 0), seed)
    catch = hunt.special(hunt.chart.anywhere(THOROUGH.special, chance_for(seed, "choices")), THOROUGH)
    # With no other figure at hand, nothing tells whether a choice explains it.
    return catch.counterexample if catch and not len(hunt.chart.choices) else None


class Violations:
    """`catch` is a confirmed figure that breaks an inequality, and `flat` one that is collapsed."""

    def __init__(self, figures: Figures, seed: int) -> None:
        self.hunt = Hunt(figures, seed)
        self.catch: Catch | None = None
        self.flat: Catch | None = None

    def look(self, evidence: Evidence, *, thoroughly: bool = False) -> Figures:
        """Hunt, and return the good figures of the branches on which no inequality was seen to fail."""
        self.catch = self.catch or self.hunt.among(evidence.bad)
        if self.catch:
            self._mark(self.hunt.violating(evidence.bad))
        clean = self.hunt.unspoiled(evidence.good)
        for _ in range(MAX_HUNTS):
            if not len(clean) or not self._spoil(clean, THOROUGH if thoroughly else QUICK):
                return clean
            clean = self.hunt.unspoiled(clean)
        return clean[:0]

    def is_explained(self, clean: Figures) -> bool:
        """Whether some way of choosing met the goal on so many figures that this is no accident."""
        branches = self.hunt.branches(clean)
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
        self._mark(found.figure + self.hunt.violating(chart.real_figures(positions)))
        return True

    def _mark(self, violating: Figures) -> None:
        self.hunt.spoiled.update(self.hunt.branches(violating))
