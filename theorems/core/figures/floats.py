"""Terms in floating point, on many figures at once, for reading drawings and for making them.

Nothing here decides a claim. What does not exist in a figure is NaN there. `run` tells zeros as the sampling
kernel does: each value is computed in three lanes, two of them with a little noise added at every step, and
a value no larger than its own noise counts as zero.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from euclid_ring.cartesian import Coordinates, bracket, dot, minus, perp, plus, scale
from euclid_ring.computation import Computation, Value
from euclid_ring.operators import SCALAR_OPS, Op, is_point
from euclid_ring.predicate import Atom
from rewriting import Term
from theorems.core.figures.program import ALLOWED, NEGATIVE, POSITIVE, ZERO, Circuit, constant_of

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Mask = NDArray[np.bool_]
Draws = dict[Term, Reals]  # the numbers chosen for each leaf: (3, figure)
Values = dict[Term, Reals]  # (lane, figure) for a scalar, (axis, lane, figure) for a vector

LARGEST = 1e300  # of a constant
_TINY = 1e-12
_MARGIN = 30.0
_QUIET_FIRST_LANE = np.array([[0], [1], [1]])
_NOISE = 1 + 1e-13 * np.random.default_rng(0).uniform(-1, 1, (251, 3, 3, 1)) * _QUIET_FIRST_LANE
_UNKNOWN = np.full((3, 1), np.nan)


class Floats(Computation[Reals]):
    """Each number is an array, with an entry for each figure or one for all.

    A leaf is NaN unless its value is put in `values`. Use it within `numpy.errstate(all="ignore")`.
    """

    def draw(self, leaf: Term) -> Coordinates[Reals]:
        """The numbers chosen for a leaf, one for each axis."""
        return (np.asarray(np.nan),) * self.dimension

    def negligible(self, value: Reals) -> Mask:
        """Where a value counts as zero."""
        return np.abs(value) < _TINY

    def number(self, value: Fraction | int) -> Reals:
        return np.asarray(value if -LARGEST < value < LARGEST else np.nan, float)

    def _cos(self, term: Term) -> Reals:
        return np.asarray(constant_of(term))

    def _symbol(self, term: Term) -> Reals:
        return self.draw(term)[0]

    _sign = _symbol

    def _free_point(self, term: Term) -> Value[Reals]:
        return tuple(self.draw(term))

    _free_vector = _free_point

    def _along(self, term: Term, direction: Coordinates[Reals]) -> Value[Reals]:
        return scale(self._symbol(term), direction)

    def _radial(self, term: Term, square: Reals) -> Value[Reals]:
        way = self.draw(term)
        return scale(np.sqrt(square / dot(way, way)), way)

    def _sqrt(self, term: Term, radicand: Reals) -> Reals:
        return np.sqrt(np.where(self.negligible(radicand), 0.0, radicand))

    def _either(
        self,
        term: Term,
        middle: Coordinates[Reals],
        way: Coordinates[Reals],
        square: Reals,
        *avoided: Coordinates[Reals],
    ) -> Value[Reals]:
        step = scale(self._sign(term) * self._sqrt(term, square), way)
        for old in avoided:
            is_old = self.negligible(np.array(minus(plus(middle, step), old)))
            step = scale(np.where(is_old, -1.0, 1.0), step)
        return plus(middle, step)

    def _trisector(self, term: Term, u: Coordinates[Reals], v: Coordinates[Reals]) -> Value[Reals]:
        turn = np.arctan2(bracket(u, v), dot(u, v)) * 2 / 3
        return plus(scale(1 + np.cos(turn), u), scale(np.sin(turn), perp(u)))


class _Lanes(Floats):
    """Each value is one array, shaped as in `Values`."""

    def __init__(self, circuit: Circuit, draws: Mapping[Term, Reals]) -> None:
        super().__init__(circuit.dimension)
        self._index = circuit.index
        self._draws = draws
        for leaf in filter(is_point, circuit.leaves):  # in a frozen circuit, constructed ones too
            self.values[leaf] = self._with_noise(leaf, self._free_point(leaf))

    def draw(self, leaf: Term) -> Coordinates[Reals]:
        return self._draws.get(leaf, _UNKNOWN)[: self.dimension, None]

    def negligible(self, value: Reals) -> Mask:
        return is_zero(value)

    def number(self, value: Fraction | int) -> Reals:
        """A huge constant is cut off, so that a figure that only compares with it can still be drawn."""
        return np.asarray(min(max(value, -LARGEST), LARGEST), float)

    def needs(self, term: Term) -> Sequence[Term]:
        return term.args

    def apply(self, term: Term, args: Sequence[Value[Reals]]) -> Reals:
        return self._with_noise(term, super().apply(term, args))

    def _with_noise(self, term: Term, value: Value[Reals]) -> Reals:
        noise: Reals = _NOISE[self._index[term] % len(_NOISE)]
        if term.op in (Op.ORIGIN, Op.AXIS):
            value = np.reshape(value, (-1, 1, 1))
        return np.asarray(value) * (noise[0] if term.op in SCALAR_OPS else noise[: self.dimension])

    def _div(self, term: Term, above: Reals, below: Reals) -> Reals:
        return above / np.where(is_zero(below), np.nan, below)


def run(circuit: Circuit, draws: Mapping[Term, Reals]) -> Values:
    """The value of every register. What cannot be constructed, or needs a leaf that has no draw, is NaN."""
    with np.errstate(all="ignore"):
        lanes = _Lanes(circuit, draws)
        return {term: np.asarray(lanes.value(term)) for term in circuit.terms}


def is_zero(value: Reals) -> Mask:
    """For each figure, whether a scalar or a vector of `run` is lost in its noise."""
    lanes = value if value.ndim == 3 else value[None]
    size: Reals = np.abs(lanes[:, 0]).sum(axis=0)
    noise: Reals = np.abs(lanes - lanes[:, :1]).sum(axis=(0, 1))
    return size <= _MARGIN * noise


def hold(atoms: Iterable[Atom], values: Values) -> Mask:
    """For each figure, whether all the atoms seem to hold."""
    mask: Mask = np.ones(1, bool)
    for term, relation in atoms:
        value = values[term]
        sign = np.where(value[0] < 0, NEGATIVE, POSITIVE) if term.op in SCALAR_OPS else POSITIVE
        mask = mask & np.isfinite(value).reshape(-1, value.shape[-1]).all(axis=0)
        mask = mask & (np.where(is_zero(value), ZERO, sign) & ALLOWED[relation] > 0)
    return mask
