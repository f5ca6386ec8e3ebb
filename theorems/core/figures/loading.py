"""Calling the sampling kernel, whose machine code is loaded from disk without numba."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from functools import cache
from importlib import resources

import numpy as np
from numpy.typing import NDArray

from ga.numeric.machine_code import CFunction, load_function

LANES = 3  # as in the kernel
Array = NDArray[np.generic]

# The arrays that the kernel takes, in the order of `kernel._entry`.
_PROGRAM = (np.int32, np.int32, np.int32, np.float64, np.int8, np.int32)
_SETTINGS = (np.float64, np.float64, np.bool_, np.uint64, np.float64)
_OUTPUT = (np.float64, np.int8, np.float64, np.int32, np.int32, np.int64)
_ARRAY_TYPES = (*_PROGRAM, *_SETTINGS, *_OUTPUT)


@cache
def sampling_kernel() -> Callable[..., int]:
    """The kernel as a C function. The first call on a machine compiles it, which takes a few seconds."""
    source = resources.files(__package__).joinpath("kernel.py").read_bytes()
    address = load_function("sample", source, _compile)
    pointers = [ctypes.c_void_p] * len(_ARRAY_TYPES)
    counts = [ctypes.c_int64] * 8
    return ctypes.CFUNCTYPE(ctypes.c_int64, *pointers, *counts, ctypes.c_double, ctypes.c_double)(address)


def _compile() -> CFunction:
    from theorems.core.figures.kernel import compile_entry  # this loads numba

    return compile_entry()


def sample_figures(
    codes: Array,
    program: tuple[Array, Array, Array],
    allowed: Array,
    points: Array,
    guide: Array,
    extremes: tuple[Array, Array],
    spread: float,
    size: float,
    dimension: int,
    state: Array,
    work: Array,
    steps: int,
    out: tuple[Array, ...],
    replayed: int = 0,
) -> int:
    """Run `kernel._sample`, which says what the arguments are."""
    arrays = (codes, *program, allowed, points, guide, *extremes, state, work, *out)
    for array, wanted in zip(arrays, _ARRAY_TYPES, strict=True):
        # The kernel sees only addresses, so it would misread any other array.
        if array.dtype != wanted or not array.flags.c_contiguous:
            raise TypeError(f"the sampling kernel needs a contiguous array of {wanted}, not of {array.dtype}")
    operands, landmarks, figures = len(program[0]), len(extremes[0]), len(out[0])
    counts = (len(codes), operands, len(points), landmarks, figures, dimension, steps, replayed)
    return sampling_kernel()(*[array.ctypes.data for array in arrays], *counts, spread, size)
