"""The figures of a program as points of a space of numbers, in which a search can move."""

from __future__ import annotations

import hashlib

import numpy as np
from numpy.typing import NDArray

from euclid_ring.operators import CHOICE_OPS, FREE_VECTOR_OPS, Op, radicand_of
from rewriting.budgets import check_time
from theorems.core.figures.loading import LANES, sample_figures
from theorems.core.figures.program import ZERO, Program
from theorems.core.figures.sampling import MAX_CELLS, Array, Figures

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
_NO_EXTREMES = np.empty(0), np.empty(0, bool)


def chance_for(seed: int, purpose: str) -> np.random.Generator:
    """Random numbers that depend on nothing but the seed, which may be any whole number, and their use."""
    return np.random.default_rng(list(hashlib.blake2s(f"{seed} {purpose}".encode(), digest_size=8).digest()))


class Chart:
    """A position is a row of three numbers for each leaf, and an array of positions has one in each row.

    The columns in `sliding` vary continuously, and those in `choices` are 1 or -1. The rest are zero.
    `points`, `vectors`, `radials` and `numbers` list the leaves of each kind, by their order in the row.
    """

    def __init__(self, program: Program) -> None:
        self.program = program
        self.registers = np.array([program.index[leaf] for leaf in program.leaves], np.intp)
        self.points = self._leaves(Op.FREE_POINT)
        self.vectors = self._leaves(Op.FREE_VECTOR)
        self.radials = self._leaves(Op.RADIAL)
        self.numbers = self._leaves(Op.SYMBOL, Op.ALONG)
        self.choices = 3 * self._leaves(*CHOICE_OPS)
        spatial = 3 * self._leaves(*FREE_VECTOR_OPS, Op.RADIAL)[:, None] + np.arange(program.dimension)
        self.sliding = np.sort(np.concatenate([spatial.ravel(), 3 * self.numbers]))
        self.lanes = LANES  # for rough work
        self._work = np.zeros((len(program.terms), LANES, 3))

    def _leaves(self, *ops: str) -> Indices:
        return np.flatnonzero([leaf.op in ops for leaf in self.program.leaves])

    @property
    def capacity(self) -> int:
        """How many figures may be held at once."""
        return MAX_CELLS // len(self.program.terms)

    def hurry(self, known: Figures | None = None) -> None:
        """Let rough work use one lane, unless figures of this program rest on telling zeros from noise."""
        program = self.program
        if (program.allowed == ZERO).any() or any(t.op == Op.EITHER and t.args[3:] for t in program.terms):
            return
        radicands = [program.index[each] for each in map(radicand_of, program.terms) if each]
        if known is None or not (known.signs[known.rows[0], radicands] == ZERO).any():
            self.lanes = 1

    def positions(self, figures: Figures) -> Array:
        """Where these figures are. They may be of another program that has all these leaves."""
        registers = np.array([figures.program.index[leaf] for leaf in self.program.leaves], np.intp)
        draws = figures.draws[figures.rows[:, None], registers].reshape(len(figures), 3 * len(registers))
        positions = np.zeros_like(draws)
        for columns in (self.sliding, self.choices):
            positions[:, columns] = draws[:, columns]
        return positions

    def anywhere(self, count: int, chance: np.random.Generator) -> Array:
        """Random positions, with no regard for the hypotheses."""
        positions = np.zeros((count, 3 * len(self.registers)))
        positions[:, self.sliding] = chance.normal(0, 2, (count, len(self.sliding)))
        positions[:, self.choices] = chance.choice((-1.0, 1.0), (count, len(self.choices)))
        return positions

    def units(self, positions: Array, least: float = 0.1) -> Array:
        """For each sliding column, a change that would move the figure by about its own size."""
        leaves = by_leaf(positions)
        sizes = np.abs(leaves).max(axis=2)
        sizes[:, self.numbers] += least
        if len(self.points) > 1:
            sizes[:, self.points] = np.ptp(leaves[:, self.points], axis=1).max(axis=1, keepdims=True)
        units: Array = np.where(sizes > 0, sizes, 1.0)[:, self.sliding // 3]
        return units

    def figures(self, positions: Array, *, rough: bool = False) -> Figures:
        """What is at these positions, whether or not it is a figure. `rough` may take noise for a sign."""
        check_time()
        program = self.program
        out = Figures.blank(program, len(positions))
        out.draws[:, self.registers] = by_leaf(positions)
        sample_figures(
            program.codes,
            (program.operands, program.starts, program.constants),
            program.allowed,
            program.points,
            self._work,  # in place of a guide, which is not read
            _NO_EXTREMES,
            0.0,
            1.0,
            program.dimension,
            np.ones(1, np.uint64),
            self._work,
            len(positions) * len(program.terms),
            (out.values, out.signs, out.draws, out.others, out.twins, np.zeros(len(program.terms), np.int64)),
            self.lanes if rough else LANES,
        )
        return out

    def real_figures(self, positions: Array) -> Figures:
        """The figures at those of the positions that meet the hypotheses."""
        figures = self.figures(positions)
        return figures[exist(figures)]


def by_leaf(positions: Array) -> Array:
    """A view of the positions as (row, leaf, axis)."""
    return positions.reshape(len(positions), positions.shape[1] // 3, 3)


def exist(figures: Figures, allowed: NDArray[np.int8] | None = None) -> Mask:
    """Where every register has a sign that is allowed, by default by the statement."""
    wanted = figures.program.allowed if allowed is None else allowed
    return np.asarray((figures.signs[figures.rows] & wanted).all(axis=1))
