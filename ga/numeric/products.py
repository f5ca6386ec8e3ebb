"""Products of coefficient arrays: by table in NumPy, and by a generated kernel once a batch repays it."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ga.numeric.arrays import Flags, Floats, Integers
from ga.numeric.program import Program, Recorder
from ga.numeric.runner import empty_like_inputs, run_batch
from ga.permutations import sign_changers

if TYPE_CHECKING:
    from ga.numeric.algebra import NumericAlgebra

_SIGN_CHANGERS: Integers = np.array([sign_changers(mask) for mask in range(256)])
_SIGNS: Integers = np.array([(-1) ** mask.bit_count() for mask in range(256)])
# Which pairs of basis blades, as bit masks, each product keeps from the geometric product.
_KEEPS: dict[str, Callable[[Integers, Integers], Flags]] = {
    "geometric": lambda a, b: (a | b) >= 0,
    "outer": lambda a, b: (a & b) == 0,
    "inner": lambda a, b: (a != 0) & (b != 0) & (((a & b) == a) | ((a & b) == b)),
    "left_contraction": lambda a, b: (a & b) == a,
    "right_contraction": lambda a, b: (a & b) == b,
    "scalar": lambda a, b: a == b,
    "commutator": lambda a, b: reordering_sign(a, b) != reordering_sign(b, a),
    "anticommutator": lambda a, b: reordering_sign(a, b) == reordering_sign(b, a),
}
_KERNEL_FROM_ITEMS = 2048
_KERNEL_FROM_WORK = 1 << 21
_KERNEL_UP_TO_TERMS = 4096
_NUMPY_CHUNK_TERMS = 1 << 15


def reordering_sign(a: Integers, b: Integers) -> Integers:
    """The sign of sorting the vectors of blade `a` followed by those of `b`, for arrays of masks."""
    signs: Integers = _SIGNS[_SIGN_CHANGERS[a] & b]
    return signs


def product_signs(squares: tuple[int, ...], a: Integers, b: Integers) -> Integers:
    """The sign, or zero, of the geometric product of basis blades, for arrays of masks."""
    signs = reordering_sign(a, b)
    for index, square in enumerate(squares):
        if square != 1:
            signs = np.where((a & b) >> index & 1, square * signs, signs)
    return signs


@lru_cache(maxsize=2048)
def product_table(algebra: NumericAlgebra, kind: str, left: tuple[int, ...], right: tuple[int, ...]) -> Table:
    a = np.array(left, int)[:, None]
    b = np.array(right, int)
    signs = product_signs(algebra.squares, a, b) * _KEEPS[kind](a, b)
    i, j = np.nonzero(signs)
    targets = (a ^ b)[i, j]
    masks = algebra._in_order(targets.tolist())
    position = np.zeros(256, int)
    position[list(masks)] = range(len(masks))
    order = np.argsort(position[targets], kind="stable")
    i, j, slots = i[order], j[order], position[targets][order]
    return Table((len(left), len(right)), masks, i, j, signs[i, j].astype(np.int8), slots)


class Table:
    """The terms `sign * left[i] * right[j]` of one product of two sets of blades, sorted by result slot."""

    def __init__(
        self,
        widths: tuple[int, int],
        masks: tuple[int, ...],
        i: Integers,
        j: Integers,
        signs: NDArray[np.int8],
        slots: Integers,
    ):
        self.widths = widths
        self.masks = masks
        self.i = i
        self.j = j
        self.signs = signs
        self.starts = np.searchsorted(slots, range(len(masks)))

    @cached_property
    def program(self) -> Program:
        recorder = Recorder()
        left, right = map(recorder.argument, self.widths)
        pairs = zip(self.i.tolist(), self.j.tolist(), self.signs.tolist(), strict=True)
        terms = [left[i] * right[j] * sign for i, j, sign in pairs]
        ends = [*self.starts[1:], len(terms)]
        return recorder.program(sum(terms[start:end]) for start, end in zip(self.starts, ends, strict=True))

    def multiply(self, left: Floats, right: Floats, shape: tuple[int, ...]) -> Floats:
        items = math.prod(shape)
        terms = len(self.signs)
        if not items * terms:
            return np.zeros((*shape, len(self.masks)), left.dtype)
        if items == 1 or items * terms <= _NUMPY_CHUNK_TERMS:
            return self._by_numpy(left, right)
        out = empty_like_inputs([left, right], (*shape, len(self.masks)), left.dtype)
        if (
            items >= _KERNEL_FROM_ITEMS
            and items * terms >= _KERNEL_FROM_WORK
            and terms <= _KERNEL_UP_TO_TERMS
        ):
            run_batch(self.program, [left, right], out)
            return out
        left, right = (np.broadcast_to(array, (*shape, array.shape[-1])) for array in (left, right))
        step = 1 + _NUMPY_CHUNK_TERMS // terms
        for start in range(0, items, step):
            chunk = np.unravel_index(np.arange(start, min(start + step, items)), shape)
            out[chunk] = self._by_numpy(left[chunk], right[chunk])
        return out

    def _by_numpy(self, left: Floats, right: Floats) -> Floats:
        terms = left.take(self.i, -1) * self.signs * right.take(self.j, -1)
        return np.add.reduceat(terms, self.starts, -1)
