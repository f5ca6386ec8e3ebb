"""A figure's terms as a straight-line program in floating point, run on many figures at once.

assets/circuit.js runs the same program in the page. As in the sampling kernel, each value is computed in
three lanes, two of them with noise, and a value no larger than its own noise counts as zero.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from euclid_ring.cartesian import OPERATIONS, bracket, dot
from euclid_ring.operators import FREE_OPS, SCALAR_OPS, Op, is_point
from euclid_ring.predicate import Atom
from rewriting import Term, walk
from theorems.core.figures.program import ALLOWED, NEGATIVE, POSITIVE, ZERO

Array = Any
Draws = dict[Term, Array]  # the numbers chosen for each leaf: (3, figure)
Values = dict[Term, Array]  # (lane, figure) for a scalar, (axis, lane, figure) for a vector

TWO_VALUED = ("sign", "either")
SLIDING = ("along", Op.RADIAL)
_MARGIN = 30.0
_NOISE = 1 + 1e-13 * np.random.default_rng(0).uniform(-1, 1, (251, 3, 3, 1)) * np.array([[0], [1], [1]])
_UNKNOWN = np.full((3, 1), np.nan)


def is_zero(value: Array) -> Array:
    """For each figure, whether a scalar or a vector is lost in its noise."""
    lanes = value if value.ndim == 3 else value[None]
    return np.abs(lanes[:, 0]).sum(axis=0) <= _MARGIN * np.abs(lanes - lanes[:, :1]).sum(axis=(0, 1))


def hold(atoms: Iterable[Atom], values: Values) -> Array:
    """For each figure, whether all the atoms seem to hold."""
    mask = np.ones(1, bool)
    for term, relation in atoms:
        value = values[term]
        sign = np.where(value[0] < 0, NEGATIVE, POSITIVE) if term.op in SCALAR_OPS else POSITIVE
        mask = mask & np.isfinite(value).reshape(-1, value.shape[-1]).all(axis=0)
        mask = mask & (np.where(is_zero(value), ZERO, sign) & ALLOWED[relation] > 0)
    return mask


def _constant(term: Term) -> float:
    return math.cos(math.pi * term.value) if term.op == Op.COS else float(min(max(term.value, -1e300), 1e300))


def _root(square: Array) -> Array:
    return np.sqrt(np.where(is_zero(square), 0.0, square))


class Circuit:
    """The terms behind `roots`. If it is `frozen`, constructed points are leaves too."""

    def __init__(self, roots: Iterable[Term], dimension: int, *, frozen: bool = False) -> None:
        self.dimension, self.frozen = dimension, frozen
        self.terms = list(walk(*roots, stop=is_point if frozen else None))
        self.index = {term: register for register, term in enumerate(self.terms)}
        self.leaves = [term for term in self.terms if term.op in FREE_OPS or (frozen and is_point(term))]

    def run(self, draws: Mapping[Term, Array]) -> Values:
        """What cannot be constructed, or needs a leaf that has no draw, is NaN."""
        values: Values = {}
        with np.errstate(all="ignore"):
            for register, term in enumerate(self.terms):
                value, noise = self._compute(term, values, draws), _NOISE[register % len(_NOISE)]
                values[term] = value * (noise[0] if term.op in SCALAR_OPS else noise[: self.dimension])
        return values

    def _compute(self, term: Term, values: Values, draws: Mapping[Term, Array]) -> Any:
        op = "free_point" if self.frozen and is_point(term) else term.op
        args = [] if op == Op.FREE_POINT else [values[arg] for arg in term.args]
        if op == Op.DIV:
            return args[0] / np.where(is_zero(args[1]), np.nan, args[1])
        if op in OPERATIONS:
            return np.asarray(OPERATIONS[op](*args))
        draw: Array = draws.get(term, _UNKNOWN)[: self.dimension, None]
        match op:
            case Op.NUMBER | Op.COS:
                return _constant(term)
            case Op.ORIGIN | Op.AXIS:
                return (np.arange(self.dimension) == term.value)[:, None, None]
            case Op.FREE_POINT | Op.FREE_VECTOR:
                return draw
            case Op.SYMBOL | Op.SIGN:
                return draw[0]
            case Op.ALONG:
                return draw[0] * args[0]
            case Op.SQRT:
                return _root(args[0])
            case Op.RADIAL:
                return np.sqrt(args[0] / dot(draw, draw)) * draw
            case Op.EITHER:
                middle, direction, square, *avoided = args
                step = draw[0] * _root(square) * direction
                for old in avoided:
                    step = np.where(is_zero(middle + step - old), -step, step)
                return middle + step
        u, v = args
        turn = np.arctan2(bracket(u, v), dot(u, v)) * 2 / 3
        return (1 + np.cos(turn)) * u + np.sin(turn) * np.array([-u[1], u[0]])

    def to_json(self, draws: Draws) -> list[list[Any]]:
        """For each register: its operator, its operands, and its constant or draws in the first figure."""
        listing = []
        for term in self.terms:
            step: list[Any] = [term.op, [self.index[arg] for arg in term.args]]
            if term.op in (Op.NUMBER, Op.COS, Op.AXIS) or term in draws:
                step.append(draws[term][:, 0].tolist() if term in draws else [_constant(term)])
            listing.append(step)
        return listing


def own_leaves(point: Term) -> list[Term]:
    """The leaves that a point's formula uses, other than through earlier points."""
    parts = walk(*point.args, stop=is_point) if point.args else [point]
    return [term for term in parts if term.op in FREE_OPS and (term is point or not is_point(term))]


def taken(draws: Draws, which: Any) -> Draws:
    """Some of the figures."""
    return {leaf: draw[:, which] for leaf, draw in draws.items()}
