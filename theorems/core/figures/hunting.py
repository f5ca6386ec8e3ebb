"""Hunting for a figure that breaks an inequality which random figures meet.

The cheap ways come first: special figures, then figures at the edge of the hypotheses, then a descent of the
slack. Where the slack only reaches zero, the figure is read as exact numbers, since a strict inequality fails
there and nowhere near. Floating point proposes each figure, and intervals or exact numbers confirm it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from euclid_ring.scalar import Scalar
from theorems.core.figures.chart import Chart, Indices, Mask, by_leaf, chance_for
from theorems.core.figures.confirming import ROUNDINGS, bits_for, counterexample, special_counterexample
from theorems.core.figures.entering import MAX_UNKNOWNS, at_the_edges
from theorems.core.figures.program import inequalities_of, is_order
from theorems.core.figures.sampling import Array, Figures
from theorems.core.figures.slack import OFFSPRING, Descent, Slack, lowered, standardized, while_falling
from theorems.core.figures.special import exact_leaves, exact_number, lattice_positions
from theorems.core.result import Counterexample

Branch = tuple[float, ...]
RUNS = 16  # of the descent, side by side
_MAX_CONFIRMED = 4  # of one lot of figures
_MAX_COMPARED = 8  # free points, for flatness
_TOUCHING = 1e-7  # a slack that may be zero
_READING = 1e-5  # how near a descent comes to the figure at which the slack is least
_MAX_PINNED = 4


class Effort(NamedTuple):
    """How many special figures, figures at the edge, descents, and generations in each, to try.

    `work` bounds the registers computed at any one of these stages.
    """

    special: int
    edges: int
    descents: int
    generations: int
    work: int


QUICK = Effort(special=400, edges=24, descents=1, generations=144, work=2_500_000)
THOROUGH = Effort(special=4000, edges=200, descents=3, generations=200, work=30_000_000)


class Catch(NamedTuple):
    """A confirmed counterexample. It is `flat` if it needs points to coincide or free ones to be in line."""

    counterexample: Counterexample
    figure: Figures
    flat: bool = False


class Hunt:
    """The search for counterexamples to the inequalities of a goal, of which these are the first figures.

    It passes over the branches that have been put in `spoiled`.
    """

    def __init__(self, figures: Figures, seed: int) -> None:
        program = figures.program
        goal = program.statement.goal
        assert goal is not None
        self.goal = goal
        self.chart = Chart(program)
        self.slack = Slack(self.chart, inequalities_of(goal))
        self.seed = seed
        self.bits = bits_for(program)
        # The pairs of points that coincide in any figure.
        self.twins = figures.twins[figures.rows].min(initial=len(program.points) ** 2)
        # A root is no choice where an old point takes the other one.
        self.choices = [
            k
            for k in self.chart.registers[self.chart.choices // 3]
            if (figures.others[figures.rows, k] < 0).any()
        ]
        self.spoiled: set[Branch] = set()

    def branches(self, figures: Figures) -> list[Branch]:
        """How each figure makes the open choices."""
        return list(map(tuple, figures.draws[:, self.choices, 0][figures.rows].tolist()))

    def unspoiled(self, figures: Figures) -> Figures:
        """Those of the figures on whose branch no counterexample is known."""
        if not self.spoiled:
            return figures
        return figures[np.array([branch not in self.spoiled for branch in self.branches(figures)], bool)]

    def violating(self, figures: Figures) -> Figures:
        """Those unspoiled figures in which the goal has a meaning, and an inequality of it seems to fail."""
        return self.unspoiled(figures[figures.holds(*self.goal.provisos) & ~figures.meet(self.slack.atoms)])

    def among(self, figures: Figures) -> Catch | None:
        """A counterexample that is one of these figures, or next to one."""
        doubted = self.violating(figures)
        if self.chart.program.statement.separate:
            doubted = doubted[doubted.twins[doubted.rows] <= self.twins]
        return self._confirmed(doubted.clearest_first())

    def _confirmed(self, doubted: Figures) -> Catch | None:
        flat = None
        for position in range(min(len(doubted), _MAX_CONFIRMED)):
            for digits in ROUNDINGS:
                if found := counterexample(doubted[position:], self.bits, (digits,), of_order=True):
                    catch = self._caught(found, doubted[[position]])
                    if not catch.flat:
                        return catch
                    flat = flat or catch
        return flat

    def near(self, known: Figures, effort: Effort) -> Catch | None:
        """A counterexample that makes its choices as some known figure does, and is not flat if possible."""
        chart = self.chart
        if chart.program.statement.pinned or not 0 < len(chart.sliding) <= MAX_UNKNOWNS:
            return None
        chart.hurry(known)
        flat = None
        with np.errstate(all="ignore"):
            for catch in filter(None, self._attempts(known, effort)):
                if not catch.flat:
                    return catch
                flat = flat or catch
        return flat

    def special(self, starts: Array, effort: Effort) -> Catch | None:
        """A counterexample on a lattice, which makes its choices as one of the starts does."""
        chart = self.chart
        count = min(effort.special, chart.capacity, effort.work // len(chart.program.terms) // 4 + 1)
        positions = lattice_positions(chart, starts, count, chance_for(self.seed, "special"))
        doubted = self.violating(chart.real_figures(positions))
        if not len(doubted):
            return None
        places = by_leaf(chart.positions(doubted))[:, chart.points]
        irrational = (places % 0.5 != 0).any(axis=(1, 2))
        order = np.lexsort((irrational, _are_flat(places), doubted.twins[doubted.rows]))
        catches = (self._exactly(doubted[[position]], 1e-12) for position in order[:_MAX_CONFIRMED])
        return next(filter(None, catches), None)

    def _attempts(self, known: Figures, effort: Effort) -> Iterator[Catch | None]:
        chart = self.chart
        chance = chance_for(self.seed, f"hunt {effort.work}")
        yield self.special(chart.positions(known), effort)
        if any(map(is_order, chart.program.statement.given)):
            edges = at_the_edges(chart, known, effort.edges, chance)
            yield self.among(edges)
            known += edges
        runs = min(RUNS, chart.capacity // OFFSPRING)
        affordable = effort.work // (effort.descents * RUNS * OFFSPRING * len(chart.program.terms))
        generations = min(effort.generations, affordable)
        ranked = np.argsort(self.slack.of(known), kind="stable")
        for descent in range(effort.descents if runs and generations else 0):
            # The tightest figures may all lie in one valley, so half the runs start anywhere.
            rows = chance.choice(ranked, runs)
            tightest = ranked[descent * runs // 2 :][: runs // 2]
            rows[: len(tightest)] = tightest
            starts, columns = standardized(self.slack, chart.positions(known[rows]))
            yield from self._descend(starts, columns, generations, chance, patient=effort is THOROUGH)

    def _descend(
        self, starts: Array, columns: Indices, generations: int, chance: np.random.Generator, *, patient: bool
    ) -> Iterator[Catch | None]:
        if not columns.size:
            return
        relative = np.arange(len(starts)) % 4 != 1
        reported = np.zeros(len(starts))
        best, least = starts, reported
        descent: Descent = islice(lowered(self.slack, starts, columns, relative, chance), generations)
        if not patient:
            descent = while_falling(descent)
        for best, least in descent:
            deeper = least < 100 * reported
            if deeper.any():
                reported[deeper] = least[deeper]
                yield self.among(self.chart.real_figures(best[deeper]))
        # A slack that is lost in the noise may yet be negative.
        yield self._with_fewest_twins(best[least < 0])
        if any(atom.relation != ">=" for atom in self.slack.atoms):
            touching = np.flatnonzero(np.abs(least) < _TOUCHING)
            for run in touching:
                yield self._exactly(self.chart.figures(best[[run]]), _READING)
            if patient:
                for run in touching[:2]:
                    yield self._pinned(best[run], columns[run], generations, chance)

    def _with_fewest_twins(self, positions: Array) -> Catch | None:
        figures = self.unspoiled(self.chart.real_figures(positions))
        return self._confirmed(figures[figures.twins[figures.rows] <= self.twins][:2])

    def _pinned(
        self, position: Array, columns: Indices, generations: int, chance: np.random.Generator
    ) -> Catch | None:
        """Where the slack is zero on a whole family, pin columns to round numbers to leave one figure."""
        for _ in range(_MAX_PINNED):
            loose = [k for k in columns if exact_number(position[k], _READING / 100) is None]
            if not loose:
                break
            pinned = loose[: max(1, len(loose) - _MAX_PINNED + 1)]
            position = position.copy()
            position[pinned] = np.round(4 * position[pinned]) / 4
            columns = np.setdiff1d(columns, pinned)
            if len(columns):
                descent = lowered(self.slack, position[None], columns[None], np.zeros(1, bool), chance)
                *_, (best, _) = islice(descent, generations)
                position = best[0]
            if catch := self._exactly(self.chart.figures(position[None]), _READING):
                return catch
        return None

    def _exactly(self, figure: Figures, tolerance: float) -> Catch | None:
        """The counterexample that the one figure is when it is read as exact numbers."""
        chart = self.chart
        position = chart.positions(figure)
        formulas = exact_leaves(chart, position[0], tolerance)
        if formulas is None:
            return None
        for leaf, numbers in zip(chart.program.leaves, by_leaf(position)[0], strict=True):
            for axis, term in enumerate(formulas.get(leaf, ())):
                numbers[axis] = float(Scalar(term))
        figure = self.violating(chart.real_figures(position))
        if not len(figure):
            return None
        merged = figure.twins[figure.rows[0]] > self.twins
        if merged and chart.program.statement.separate:
            return None
        found = special_counterexample(figure, formulas, self.bits)
        if found is None:
            return None
        return self._caught(replace(found, delicate=True), figure)

    def _caught(self, found: Counterexample, figure: Figures) -> Catch:
        statement = self.chart.program.statement
        free = [
            found.points[statement.names[point.term]] for point in statement.points if not point.definition
        ]
        places = np.zeros((1, len(free), 3))
        places[0, :, : statement.dimension] = np.reshape(free, (-1, statement.dimension))
        return Catch(found, figure, flat=bool(_are_flat(places)[0]))


def _are_flat(places: Array) -> Mask:
    """For each row of places (row, point, axis), whether two coincide or three are in line."""
    points = places.swapaxes(0, 1)[:_MAX_COMPARED]
    flat = np.zeros(len(places), bool)
    for a, b in combinations(points, 2):
        flat |= (a == b).all(axis=1)
    for a, b, c in combinations(points, 3):
        sizes = np.abs(b - a).max(axis=1) * np.abs(c - a).max(axis=1)
        flat |= np.abs(np.cross(b - a, c - a)).max(axis=1) <= 1e-14 * sizes
    return flat
