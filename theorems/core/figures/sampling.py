"""Random figures of a statement, and what holds on them in floating point."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from euclid_ring.operators import SCALAR_OPS, Op, inputs
from euclid_ring.predicate import Atom, Predicate
from rewriting import Term
from theorems.core.figures.loading import LANES, sample_figures
from theorems.core.figures.program import ALLOWED, Program
from theorems.core.figures.tracing import ancestors

Array = NDArray[np.float64]
Selection = slice | Sequence[int] | NDArray[np.bool_] | NDArray[np.intp]
MAX_CELLS = 2_000_000  # figures times registers held at once
MAX_STEPS = 10_000_000  # for one batch, about a second
NEAR = 0.02  # how far from a hinted figure to look, as a share of its size


@dataclass(frozen=True)
class Figures:
    """Some rows of a batch of figures. Index with a mask or a list to keep a part of them.

    values and draws are (row, register, 3); signs holds program.NEGATIVE, ZERO or POSITIVE; others holds,
    for an `either`, the register of the old point that is its other root, or -1; twins counts the
    pairs of points that coincide in each row.
    """

    program: Program
    rows: NDArray[np.intp]
    values: Array
    signs: NDArray[np.int8]
    draws: Array
    others: NDArray[np.int32]
    twins: NDArray[np.int32]

    @staticmethod
    def blank(program: Program, count: int) -> Figures:
        """Room for so many figures."""
        shape = count, len(program.terms)
        return Figures(
            program,
            rows=np.arange(count),
            values=np.empty((*shape, 3)),
            signs=np.zeros(shape, np.int8),
            draws=np.empty((*shape, 3)),
            others=np.empty(shape, np.int32),
            twins=np.zeros(count, np.int32),
        )

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, which: Selection) -> Figures:
        rows = self.rows[which]
        return Figures(self.program, rows, self.values, self.signs, self.draws, self.others, self.twins)

    def __add__(self, other: Figures) -> Figures:
        tables = ("values", "signs", "draws", "others", "twins")
        joined = [
            np.concatenate([getattr(part, table)[part.rows] for part in (self, other)]) for table in tables
        ]
        return Figures(self.program, np.arange(len(self) + len(other)), *joined)

    def value(self, term: Term) -> Array:
        """One number or one row of coordinates for each figure."""
        values: Array = self.values[self.rows, self.program.index[term]]
        return values[:, 0] if term.op in SCALAR_OPS else values[:, : self.program.statement.dimension]

    def draw(self, term: Term) -> Array:
        """The number chosen for a symbol or an `along`, or the sign chosen for a `sign` or an `either`."""
        return self.draws[:, self.program.index[term], 0][self.rows]

    def other_root(self, either: Term) -> Term | None:
        """The old point that seems to be the other root in the first figure. Confirm it before use."""
        register = self.others[self.rows[0], self.program.index[either]]
        return None if register < 0 else self.program.terms[register]

    def holds(self, *predicates: Predicate) -> NDArray[np.bool_]:
        """For each figure, whether these predicates of the statement seem to hold."""
        return self.meet([atom for predicate in predicates for atom in predicate.atoms])

    def meet(self, atoms: Sequence[Atom]) -> NDArray[np.bool_]:
        """For each figure, whether these atoms of the statement seem to hold."""
        if not atoms:
            return np.ones(len(self), bool)
        registers = [self.program.index[atom.term] for atom in atoms]
        allowed = [ALLOWED[atom.relation] for atom in atoms]
        return np.asarray((self.signs[self.rows[:, None], registers] & allowed).all(axis=1))

    def coordinates(self, figure: int = 0) -> dict[str, tuple[float, ...]]:
        """The place of each point in one of the figures, by the point's name."""
        statement = self.program.statement
        places = self.values[self.rows[figure], self.program.points, : statement.dimension].tolist()
        return {
            statement.names[point.term]: tuple(at) for point, at in zip(statement.points, places, strict=True)
        }

    def clearest_first(self, most: int = 24) -> Figures:
        """The same figures, led by the one of the first `most` whose points are most evenly spread."""
        places = self.values[self.rows[:most, None], self.program.points[:40]]
        if places.shape[1] < 3 or len(self) < 2:
            return self
        gaps = np.abs(places[:, :, None] - places[:, None]).sum(axis=3).reshape(len(places), -1)
        widest = gaps.max(axis=1, keepdims=True) + 1e-300
        closest = np.where(gaps > 1e-9 * widest, gaps, widest).min(axis=1)
        order = np.argsort(-closest / widest[:, 0], kind="stable")
        return self[np.concatenate([order, np.arange(most, len(self))])]


class Sampler:
    """Draws batches of figures; the same seed gives the same batches."""

    def __init__(self, program: Program, seed: int, guide: Array | None = None) -> None:
        self.program = program
        self.seed = seed
        self.guide = guide  # the draws of a hinted figure
        self.batches = 0
        self.failures = np.zeros(len(program.terms), np.int64)  # how often each register was refused

    def sample(self, count: int, patience: int = 20) -> Figures:
        """Up to `count` figures, in about `patience` times the work that they would take with no failures."""
        count = max(2, min(count, MAX_CELLS // len(self.program.terms)))
        if self.guide is None:
            return self._batch(count, patience, 0.0)
        if self.program.statement.pinned:
            near = self._batch(count, patience, NEAR / 100)
            return near if len(near) else self._batch(count, patience, NEAR)
        return self._batch(count // 4 + 1, patience, NEAR) + self._batch(count, patience, 0.0)

    def sample_extremes(self, count: int, patience: int) -> Figures:
        """Figures with parts of very different sizes, which `sample` never draws; none if hints pin them."""
        if self.guide is not None and self.program.statement.pinned:
            return Figures.blank(self.program, 0)
        count = max(2, min(count, MAX_CELLS // len(self.program.terms)))
        return self._batch(count, patience, 0.0, extreme=True)

    def _batch(self, count: int, patience: int, spread: float, *, extreme: bool = False) -> Figures:
        program = self.program
        size = 5.0
        guide = np.full((len(program.terms), 3), np.nan)
        if spread and self.guide is not None:
            guide = self.guide
            size = float(np.ptp(list(program.statement.hints.values()), axis=0).max()) or size
        self.batches += 1
        state = hashlib.blake2s(f"{self.seed} {self.batches}".encode(), digest_size=8).digest()
        out = Figures.blank(program, count)
        found = sample_figures(
            program.codes,
            (program.operands, program.starts, program.constants),
            program.allowed,
            program.points,
            guide,
            program.extremes() if extreme else (np.empty(0), np.empty(0, bool)),
            spread,
            size,
            program.statement.dimension,
            np.array([int.from_bytes(state)], np.uint64),
            np.zeros((len(program.terms), LANES, 3)),
            min(patience * count * len(program.terms), MAX_STEPS),
            (out.values, out.signs, out.draws, out.others, out.twins, self.failures),
        )
        return out if found == count else out[:found]


def proper(figures: Figures, known: Figures | None = None) -> Figures:
    """Drop branches on which points collapse or the goal has no meaning, if others are left or `known`."""
    statement = figures.program.statement
    batches = [figures, known] if known else [figures]
    if len(figures) and statement.separate:
        fewest = min(batch.twins[batch.rows].min() for batch in batches)
        batches = [batch[batch.twins[batch.rows] == fewest] for batch in batches]
    if statement.goal is None or not statement.goal.provisos:
        return batches[0]
    meaningful = [batch.holds(*statement.goal.provisos) for batch in batches]
    return batches[0][meaningful[0]] if any(mask.any() for mask in meaningful) else batches[0]


def needed_terms(roots: Sequence[Term], figures: Figures) -> list[Term]:
    """What the roots are computed from on the first figure's branch, in construction order."""

    def needs(term: Term) -> Sequence[Term]:
        old = figures.other_root(term) if term.op == Op.EITHER else None
        return inputs(term) if old is None else (*inputs(term), old)

    found = ancestors(roots, needs)
    return [term for term in figures.program.terms if term in found]
