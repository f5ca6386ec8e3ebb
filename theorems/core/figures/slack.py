"""Making an inequality as nearly false as it can be.

The slack of an inequality is how far it is from failing. It has corners, and its least value often lies on
the edge of the region or in a degenerate limit, so it is lowered without derivatives, by an evolution
strategy that learns the shape of the valley. Several runs go side by side. Each first puts its figure in a
standard place, so that no effort goes into motions that change nothing.

The strategy is that of Beyer and Sendhoff, "Simplify your covariance matrix adaptation evolution strategy".
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from euclid_ring.operators import SCALAR_OPS, Op
from euclid_ring.predicate import Atom
from rewriting import Term
from theorems.core.figures.chart import Chart, Indices, Mask, by_leaf, exist
from theorems.core.figures.program import ANY_SIGN
from theorems.core.figures.sampling import Array, Figures

Descent = Iterator[tuple[Array, Array]]
OFFSPRING = 10
_PATIENCE = 16  # generations in which some slack must halve
_NEGLIGIBLE = 1e-9
_FIRST_STRIDE = 0.2
_MAX_SUMMANDS = 64


class Slack:
    """The least slack among some atoms of a program: negative where one of them fails with room to spare."""

    def __init__(self, chart: Chart, atoms: Sequence[Atom]) -> None:
        self.chart = chart
        self.atoms = atoms
        index = chart.program.index
        self.registers = [index[atom.term] for atom in atoms]
        self._unsigned = np.array([atom.relation == "!=" for atom in atoms])
        self._parts = [[index[part] for part in _parts(atom.term)] for atom in atoms]
        self._is_product = [atom.term.op in (Op.DOT, Op.BRACKET, Op.CROSS) for atom in atoms]

    def of(self, figures: Figures, relative: Mask | bool = True) -> Array:
        """The slack in each figure; where `relative`, as a share of the size of what is compared."""
        rows = figures.rows[:, None]
        values = figures.values[rows, self.registers]
        slacks = np.where(self._unsigned, np.linalg.norm(values, axis=2), values[..., 0])
        for column, parts in enumerate(self._parts):
            if parts:
                sizes = np.linalg.norm(figures.values[rows, parts], axis=2)
                size = sizes.prod(axis=1) if self._is_product[column] else sizes.sum(axis=1)
                slacks[:, column] /= np.where(relative & (size > 0), size, 1.0)
        least: Array = slacks.min(axis=1)
        return np.where(np.isfinite(least), least, np.inf)


def _parts(term: Term) -> list[Term]:
    """The vectors of a product, or the summands of a sum, or else nothing."""
    if term.op in (Op.DOT, Op.BRACKET, Op.CROSS):
        return list(term.args)
    summands: list[Term] = []
    waiting = [term] if term.op in SCALAR_OPS else []
    while waiting:
        part = waiting.pop()
        if part.op in (Op.ADD, Op.SUB) and len(summands) + len(waiting) < _MAX_SUMMANDS:
            waiting += part.args
        else:
            summands.append(part)
    return summands if len(summands) > 1 else []


def standardized(slack: Slack, positions: Array) -> tuple[Array, Indices]:
    """Like figures in a standard place, and for each the columns that are still worth moving.

    The two free points that are farthest apart go to the origin and the first axis, at distance 1 if size
    does not matter. In space, a third goes into the first two axes' plane.
    """
    chart = slack.chart
    placed = positions.copy()
    if len(chart.points) < 2 or any(term.op in (Op.ORIGIN, Op.AXIS) for term in chart.program.terms):
        return placed, np.tile(chart.sliding, (len(placed), 1))
    scalable = _is_scalable(slack, positions)
    columns = []
    for leaves in by_leaf(placed):
        fixed = _move_to_axes(chart, leaves, scalable)
        columns.append([column for column in chart.sliding if column not in fixed])
    return placed, np.array(columns, np.intp)


def _move_to_axes(chart: Chart, leaves: Array, scalable: bool) -> list[int]:
    """Move one position in place, and return the columns that this has fixed."""
    dimension = chart.program.dimension
    places = leaves[chart.points]
    gaps = np.linalg.norm(places[:, None] - places, axis=2)
    first, second = chart.points[list(np.unravel_index(gaps.argmax(), gaps.shape))]
    others = [point for point in chart.points if point not in (first, second)]
    leaves[chart.points] -= leaves[first].copy()
    guides = np.vstack([leaves[[second, *others[:1]], :dimension], np.eye(dimension)])
    turn, heights = np.linalg.qr(guides.T)
    turn *= np.where(np.diag(heights) < 0, -1, 1)
    turn[:, -1] *= np.sign(np.linalg.det(turn))  # a reflection would change the signs of areas
    spatial = np.concatenate([chart.points, chart.vectors, chart.radials])
    leaves[spatial, :dimension] = leaves[spatial, :dimension] @ turn
    fixed = [*range(3 * first, 3 * first + 3), 3 * second + 1, 3 * second + 2]
    fixed += [3 * third + 2 for third in others[:1]]
    leaves.flat[fixed] = 0.0
    if scalable:
        leaves[np.concatenate([chart.points, chart.vectors])] /= leaves[second, 0] or 1.0
        fixed.append(3 * second)
    return fixed


def _is_scalable(slack: Slack, positions: Array) -> bool:
    """Whether doubling these figures multiplies everything whose sign matters by a power of two."""
    chart = slack.chart
    doubled = positions.copy()
    by_leaf(doubled)[:, np.concatenate([chart.points, chart.vectors])] *= 2
    registers = [*slack.registers, *np.flatnonzero(chart.program.allowed != ANY_SIGN)]
    before, after = (chart.figures(each, rough=True).values[:, registers, 0] for each in (positions, doubled))
    powers = 2 * np.log2(after / before)[before != 0]
    return bool((np.abs(powers - powers.round()) < 1e-9).all())


def lowered(
    slack: Slack, starts: Array, columns: Indices, relative: Mask, chance: np.random.Generator
) -> Descent:
    """After each generation, without end: the best position of each run so far, and its slack.

    A run moves only its own row of `columns`, and lowers the relative slack or the plain one.
    """
    chart = slack.chart
    runs = np.arange(len(starts))
    units = np.zeros_like(starts)
    units[:, chart.sliding] = chart.units(starts)
    units = units[runs[:, None], columns]
    strategy = _Strategy(starts[runs[:, None], columns] / units, chance)
    best, least = starts.copy(), np.full(len(starts), np.inf)
    cells = runs[:, None, None], np.arange(OFFSPRING)[:, None], columns[:, None]
    while True:
        trials = np.repeat(starts[:, None], OFFSPRING, axis=1)
        trials[cells] = strategy.offspring() * units[:, None]
        figures = chart.figures(trials.reshape(len(starts) * OFFSPRING, -1), rough=True)
        slacks = np.where(exist(figures), slack.of(figures, relative.repeat(OFFSPRING)), np.inf)
        slacks = slacks.reshape(len(starts), OFFSPRING)
        # Outside the region, those come first that are nearest to the best figure inside it.
        order = np.lexsort((np.abs(trials - best[:, None]).sum(axis=2), slacks))
        strategy.select(order)
        better = slacks[runs, order[:, 0]] < least
        best[better] = trials[runs, order[:, 0]][better]
        least = np.minimum(least, slacks[runs, order[:, 0]])
        yield best, least


def while_falling(descent: Descent) -> Descent:
    """The descent until each run has come to rest, at a slack that is positive or all but zero."""
    earlier = np.array(np.inf)
    for generation, (best, least) in enumerate(descent, 1):
        yield best, least
        if generation % _PATIENCE == 0:
            if not ((least < earlier / 2) & (least > _NEGLIGIBLE)).any():
                return
            earlier = least


class _Strategy:
    """For each run a mean, a stride, and a matrix that shapes the cloud of offspring about the mean."""

    def __init__(self, means: Array, chance: np.random.Generator) -> None:
        runs, size = means.shape
        self.means = means
        self.chance = chance
        self.strides = np.full((runs, 1), _FIRST_STRIDE)
        self.identity = np.eye(size)
        self.shapes = np.tile(self.identity, (runs, 1, 1))
        self.paths = np.zeros((runs, size))
        self.normals = np.zeros((runs, OFFSPRING, size))
        weights = np.log((OFFSPRING + 1) / 2 / np.arange(1, OFFSPRING // 2 + 1))
        self.weights = weights / weights.sum()
        self.mass = mass = 1 / (self.weights**2).sum()
        self.path_rate = (mass + 2) / (mass + size + 5)
        self.rank_one_rate = 2 / ((size + 1.3) ** 2 + mass)
        self.rank_rate = 2 * (mass - 2 + 1 / mass) / ((size + 2) ** 2 + mass)

    def offspring(self) -> Array:
        self.normals = self.chance.standard_normal(self.normals.shape)
        steps = self.normals @ self.shapes.swapaxes(1, 2)
        cloud: Array = self.means[:, None] + self.strides[:, None] * steps
        return cloud

    def select(self, order: Indices) -> None:
        """Move towards the better half of the offspring, and stretch the cloud the way that they went."""
        runs, size = self.means.shape
        chosen = self.normals[np.arange(runs)[:, None], order[:, : len(self.weights)]]
        way = self.weights @ chosen
        self.means = self.means + self.strides * (self.shapes @ way[..., None])[..., 0]
        rate = self.path_rate
        self.paths = (1 - rate) * self.paths + np.sqrt(self.mass * rate * (2 - rate)) * way
        along_path = self.paths[:, :, None] * self.paths[:, None] - self.identity
        along_chosen = (chosen.swapaxes(1, 2) * self.weights) @ chosen - self.identity
        self.shapes += self.shapes @ (self.rank_one_rate * along_path + self.rank_rate * along_chosen) / 2
        growth = rate / 2 * ((self.paths**2).sum(axis=1, keepdims=True) / size - 1)
        self.strides *= np.exp(np.minimum(growth, 1))
