"""Tracing a finished chase back from its goals, and confirming each step exactly."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from rewriting.budgets import GaveUp
from theorems.checker.lemmas import lemma
from theorems.checker.vectors import Product, multiply
from theorems.methods.products.chase import CONCLUSIONS, Chase, Use
from theorems.methods.products.lattice import Integers

Recipe = dict[tuple[int, int], list[int]]  # (step, conclusion) -> its power, and that of its conjugate
REUSED = 0.4  # the cost of citing a step that the proof has anyway; a hypothesis costs 1
REPEATED = 0.1  # for each unit of a power


@dataclass
class Deduction:
    """One use of a lemma or hypothesis, with the recipe for each premise. `corners` are its triangles."""

    use: Use
    conclusions: list[Product]
    premises: list[Product] = field(default_factory=list)
    recipes: list[Recipe] = field(default_factory=list)
    corners: tuple[int, ...] = ()
    ratio: Fraction = Fraction(2)


class ProductDerivation:
    """`steps` holds only what the goals need, each step after those it cites."""

    def __init__(self, chase: Chase, goals: Sequence[Product]) -> None:
        self.chase = chase
        self.goals = goals
        self.steps: list[Deduction] = []
        self._numbers: dict[int, int] = {}
        self._known: dict[int, tuple[Integers, Integers]] = {}
        self._costs = 1.0 + np.where(chase.fired > 0, 0.5 + 1.5 * chase.fired, 0)
        last = len(chase.snapshots) - 1
        self.recipes = [
            self._recipe(goal, codes, last) for goal, codes in zip(goals, chase.goals, strict=True)
        ]

    def _recipe(self, wanted: Product, codes: Integers, by_round: int) -> Recipe:
        recipe: Recipe = {}
        for fact, power in sorted(self._combination(codes, by_round).items()):
            step = self._step(fact // CONCLUSIONS)
            recipe.setdefault((step, fact % CONCLUSIONS // 2), [0, 0])[fact % 2] = power
        cited = (self.steps[step].conclusions[k].power(*powers) for (step, k), powers in recipe.items())
        if not multiply(cited).over(wanted).is_one():
            raise GaveUp("a step that the figure suggested did not multiply out exactly")
        return recipe

    def _step(self, index: int) -> int:
        """The number of the step for this use, which is added, after those it cites, if it is new."""
        if index not in self._numbers:
            step = self._deduction(index)
            self._numbers[index] = len(self.steps)
            self._costs[index] = REUSED
            self.steps.append(step)
        return self._numbers[index]

    def _deduction(self, index: int) -> Deduction:
        chase = self.chase
        use = Use(*chase.uses[index])
        if not use.lemma:
            return Deduction(use, [chase.hypotheses[use.points[0]]])
        step = Deduction(use, [])
        if use.lemma == "ratio":
            step.ratio = chase.sketch.ratio(*use.points)
        premises, conclusions, corners = lemma(use.lemma, step.ratio)
        step.premises = [premise.placed(use.points) for premise in premises]
        step.conclusions = [conclusion.placed(use.points) for conclusion in conclusions]
        step.corners = tuple(use.points[corner] for corner in corners)
        for premise, codes in zip(step.premises, chase.codes[index], strict=False):
            step.recipes.append(self._recipe(premise, codes, chase.fired[index] - 1))
        return step

    def _combination(self, codes: Integers, by_round: int) -> dict[int, int]:
        """A cheap product of the facts known by that round: start in the basis, and trade while it pays."""
        chase, snapshot = self.chase, self.chase.snapshots[by_round]
        if by_round not in self._known:
            facts, rows = chase.facts(np.flatnonzero((chase.fired >= 0) & (chase.fired <= by_round)))
            self._known[by_round] = facts, snapshot.combinations(rows)
        facts, trades = self._known[by_round]
        start = snapshot.combinations(codes[None])[0]
        prices = self._costs[facts // CONCLUSIONS]
        costs = self._costs[snapshot.basis // CONCLUSIONS]
        powers, traded = _cheapest(start, trades, prices, costs)
        (kept,) = powers.nonzero()
        combination = dict(zip(snapshot.basis[kept].tolist(), powers[kept].tolist(), strict=True))
        for row, power in traded:
            combination[int(facts[row])] = combination.get(int(facts[row]), 0) + power
        return {fact: power for fact, power in combination.items() if power}


def _cheapest(
    powers: Integers, trades: Integers, prices: NDArray[np.float64], costs: NDArray[np.float64]
) -> tuple[Integers, list[tuple[int, int]]]:
    """What remains of the powers, and the rows of `trades` taken from them, with their signs."""
    traded: list[tuple[int, int]] = []
    while True:
        (support,) = powers.nonzero()
        if len(support) < 2:
            return powers, traded
        useful = np.flatnonzero(trades[:, support].any(axis=1))
        if not len(useful):
            return powers, traded
        rows, price = trades[useful], prices[useful]
        options = np.concatenate([powers - rows, powers + rows])
        totals = ((options != 0) * costs + REPEATED * np.abs(options)).sum(axis=1)
        totals += np.concatenate([price, price])
        best = int(totals.argmin())
        if totals[best] + REPEATED >= costs[support].sum() + REPEATED * np.abs(powers).sum() - 1e-9:
            return powers, traded
        powers = options[best]
        traded.append((int(useful[best % len(useful)]), 1 if best < len(useful) else -1))
