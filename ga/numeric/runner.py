"""Runs a compiled program over NumPy arrays of any layout, on several threads, without copying them."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray

from ga.numeric.arrays import Floats, FloatType
from ga.numeric.program import Program

# Below this many arithmetic operations and moved numbers, a thread costs more than it gains.
_WORK_PER_THREAD = 1 << 21
_OPERATIONS_PER_MOVE = 8
_SHORT_AXIS = 32
_ALIGNMENT = 64


def run_batch(program: Program, inputs: Sequence[Floats], out: Floats, threads: int | None = None) -> bool:
    """Fill `out` from inputs of its dtype that broadcast to its batch shape. True if an item was singular."""
    if out.size == 0:
        return False
    loop = _loop(program, out.dtype)
    arrays = [*(_apart_from(array, out) for array in inputs), out]
    axes = _merged_axes(arrays)
    (rows, row_strides), (items, item_strides) = axes[-2:]
    work = rows * items * (sum(program.widths) + out.shape[-1] + program.operations // _OPERATIONS_PER_MOVE)
    shares = _shares(rows, items, min(threads or _cores(), 1 + work // _WORK_PER_THREAD))
    singular = False
    for index in product(*(range(length) for length, _ in axes[:-2])):
        layout: list[int] = []
        for n, array in enumerate(arrays):
            offset = sum(i * axis[1][n] for i, axis in zip(index, axes, strict=False)) if index else 0
            layout += (array.ctypes.data + offset, row_strides[n], item_strides[n], array.strides[-1])
        own, *others = (np.array([*share, *layout], np.int64) for share in shares)
        if others:
            # Threads last for one call only, so a forked process inherits none.
            with ThreadPoolExecutor(len(others)) as pool:
                pending = pool.map(loop, others)
                singular |= any([loop(own), *pending])
        else:
            singular |= loop(own)
    return singular


def empty_like_inputs(inputs: Sequence[Floats], shape: tuple[int, ...], dtype: FloatType) -> Floats:
    """A result array on a cache-line boundary; in columns if all the batched inputs are."""
    batched = [array for array in inputs if array.ndim > 1 and min(array.shape[-2:]) > 1]
    columns = bool(batched) and all(array.strides[-2] == array.itemsize for array in batched)
    size = math.prod(shape) * dtype.itemsize
    if size < 1 << 16:
        flat = np.empty(math.prod(shape), dtype)
    else:
        raw = np.empty(size + _ALIGNMENT, np.uint8)
        flat = raw[-raw.ctypes.data % _ALIGNMENT :][:size].view(dtype)
    return np.moveaxis(flat.reshape(shape[-1], *shape[:-1]), 0, -1) if columns else flat.reshape(shape)


@lru_cache(maxsize=1024)
def _loop(program: Program, dtype: FloatType) -> Callable[[NDArray[np.int64]], bool]:
    from ga.numeric.batch_ir import batch_loop  # it loads numba

    loop: Callable[[NDArray[np.int64]], bool] = batch_loop(program, dtype)
    return loop


def _cores() -> int:
    import numba

    return int(numba.config.NUMBA_NUM_THREADS)


def _apart_from(array: Floats, out: Floats) -> Floats:
    """Each block is read before it is written, so only an overlap that is not item for item needs a copy."""
    if not np.may_share_memory(array, out):
        return array
    same = (array.ctypes.data, array.shape, array.strides) == (out.ctypes.data, out.shape, out.strides)
    return array if same else array.copy()


def _merged_axes(arrays: Sequence[Floats]) -> list[tuple[int, list[int]]]:
    """Two or more batch axes, as few as the strides allow: each one's length and its stride in each array."""
    shape = arrays[-1].shape
    axes: list[tuple[int, list[int]]] = []
    for axis in range(-len(shape), -1):
        if (length := shape[axis]) == 1:
            continue
        strides = [a.strides[axis] if -axis <= a.ndim and a.shape[axis] > 1 else 0 for a in arrays]
        if axes and axes[-1][1] == [length * stride for stride in strides]:
            length *= axes.pop()[0]
        axes.append((length, strides))
    inner = [axes.pop()] if axes and axes[-1][0] >= _SHORT_AXIS else []
    axes = [*sorted(axes, key=lambda axis: axis[0]), *inner]
    return [(1, [0] * len(arrays))] * (2 - len(axes)) + axes


def _shares(rows: int, items: int, count: int) -> list[tuple[int, int, int, int]]:
    if rows >= 8 * count:
        return [(rows * i // count, rows * (i + 1) // count, 0, items) for i in range(count)]
    cuts = [items * i // count // _ALIGNMENT * _ALIGNMENT for i in range(count)]
    return [(0, rows, start, stop) for start, stop in pairwise([*cuts, items])]
