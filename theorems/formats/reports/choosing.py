"""Finding a figure worth drawing: the one with given coordinates, or the clearest of many.

The search is a small evolution. The least cluttered samples become parents, each has children with some
leaves moved at random, and the best of each family goes on, with shorter moves every round.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from euclid_ring.operators import FREE_OPS
from rewriting import Term
from theorems.core.figures.floats import Draws, Reals, hold, is_zero, run
from theorems.core.figures.hints import guide_from_hints
from theorems.core.figures.program import Program, circuit_of, requirements
from theorems.core.figures.sampling import Sampler, proper
from theorems.core.statement import Statement
from theorems.formats.reports.leaves import own_leaves, taken
from theorems.formats.reports.proportion import clutter, facing
from theorems.formats.reports.shapes import Plan
from theorems.formats.reports.solving import aimed, at_random, reaches, settled

Places = Mapping[Term, Sequence[float]]

_SAMPLES = 160
_RARE_SAMPLES = 2000
_PARENTS = 6
_CHILDREN = 20
_STRIDES = np.geomspace(0.3, 0.04, 9)
_MAX_SETTLED = 40_000  # leaves times operations


def as_draws(places: Places) -> Draws:
    return {term: np.array([*place, 0.0, 0.0][:3], float)[:, None] for term, place in places.items()}


class Chooser:
    """Searches the figures of one statement. The same statement always gives the same figure."""

    def __init__(self, statement: Statement, plan: Plan) -> None:
        self.statement = statement
        self.plan = plan
        needs = [predicate for _, predicate in requirements(statement)]
        self.needed = list(dict.fromkeys(atom for predicate in needs for atom in predicate.atoms))
        claims = [] if statement.goal is None else [statement.goal, *statement.goal.provisos]
        self.claimed = [atom for claim in claims for atom in claim.atoms]
        checked = [atom.term for atom in (*self.needed, *self.claimed)]
        self.circuit = circuit_of([*plan.roots, *checked], statement.dimension)

    def costs(self, draws: Draws, holds: bool) -> Reals:
        """Infinite for a figure that breaks a hypothesis, or on which the goal's truth is not `holds`."""
        values = run(self.circuit, draws)
        suits = hold(self.needed, values) & (hold(self.claimed, values) == holds)
        return np.where(suits, clutter(self.plan, values, facing(self.plan.dimension)), np.inf)

    def binding(self, draws: Draws) -> list[Term]:
        """The equations among the hypotheses that a small move of this figure would break."""
        equations = [term for term, relation in self.needed if relation == "="]
        if not equations:
            return []
        values = run(self.circuit, _moved(taken(draws, [0] * 8), 1e-3, np.random.default_rng(0), 1.0))
        return [
            term for term in equations if (~is_zero(values[term]) & np.isfinite(values[term]).all()).any()
        ]

    def _own(self, table: Reals) -> Draws:
        """The draws in a table of (figure, register, 3) of the statement's program."""
        terms = self.statement.terms
        return {term: table[:, register].T for register, term in enumerate(terms) if term.op in FREE_OPS}

    def hinted(self) -> Draws:
        return self._own(np.nan_to_num(guide_from_hints(Program(self.statement)), nan=1.0)[None])

    def clearest(self, holds: bool, known: Places) -> Draws | None:
        """The best of many samples, improved by small moves. `known` is a figure of the wanted kind."""
        delicate = self.statement.pinned or any(atom.relation == "=" for atom in self.needed)
        start = self.fitted(known) if delicate else None
        if start is None or not (self.statement.pinned or self.binding(start)):
            sampler = Sampler(Program(self.statement), seed=0)
            for count in (_SAMPLES, _RARE_SAMPLES):
                figures = proper(sampler.sample(count, patience=10))
                samples = self._own(figures.draws[figures.rows])
                if len(figures) and (best := self.improved(samples, holds)) is not None:
                    return best
        start = start or self.fitted(known)
        return start and self.improved(start, holds)

    def improved(self, draws: Draws, holds: bool) -> Draws | None:
        """Climb from the best of these figures, if any is of the wanted kind."""
        costs = self.costs(draws, holds)
        if not np.isfinite(costs).any():
            return None
        if not draws:
            return draws
        chance = np.random.default_rng(0)
        best = np.argsort(costs, kind="stable")[:_PARENTS]
        draws = taken(draws, np.resize(best[np.isfinite(costs[best])], _PARENTS))
        binding = self.binding(draws)
        if binding and len(draws) * len(self.circuit.terms) > _MAX_SETTLED:
            return taken(draws, [0])
        for stride in _STRIDES:
            # Each parent has its own line of descent, so that several arrangements get their chance.
            family = _moved(taken(draws, np.repeat(np.arange(_PARENTS), _CHILDREN)), stride, chance, 0.5)
            if binding:
                family = settled(family, binding, self.plan.dimension)
            for leaf, draw in family.items():
                draw[:, ::_CHILDREN] = draws[leaf]
            costs = np.resize(self.costs(family, holds), (_PARENTS, _CHILDREN))
            draws = taken(family, np.arange(_PARENTS) * _CHILDREN + costs.argmin(axis=1))
        return taken(draws, [int(costs.min(axis=1).argmin())])

    def fitted(self, places: Places) -> Draws | None:
        """The draws that put the points at these places, if there are any."""
        known = as_draws(places)
        points = [point.term for point in self.statement.points]
        if not known.keys() >= set(points):
            return None
        size = float(np.ptp([known[point] for point in points], axis=0).max()) or 1.0
        for point in points:
            if unknown := [leaf for leaf in own_leaves(point) if leaf not in known]:
                known |= aimed(point, unknown, known, size)
        chance = np.random.default_rng(0)
        leaves = [term for term in self.statement.terms if term.op in FREE_OPS]
        draws = {leaf: known.get(leaf, at_random(leaf, 1, chance)) for leaf in leaves}
        if not hold(self.needed, run(self.circuit, draws)).all() and (binding := self.binding(draws)):
            draws = settled(draws, binding, self.plan.dimension)
        values = run(self.circuit, draws)
        axes = slice(self.plan.dimension)
        errors = [values[point][:, 0] - known[point][axes] for point in points if point in values]
        return draws if np.abs(errors).max() <= 1e-6 * size else None


def _moved(draws: Draws, stride: float, chance: np.random.Generator, share: float) -> Draws:
    """Each figure with about this share of its leaves moved."""
    moved = dict(draws)
    for leaf, reach in reaches(draws).items():
        picked = chance.random(len(reach)) < share
        moved[leaf] = draws[leaf] + chance.normal(size=(3, len(reach))) * np.where(
            picked, stride * reach, 0.0
        )
    return moved
