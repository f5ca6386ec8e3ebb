"""Checking the arrays that users hand in."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Flags = NDArray[np.bool_]
Integers = NDArray[np.intp]
FloatType = np.dtype[np.floating]
FLOAT32, FLOAT64 = np.dtype(np.float32), np.dtype(np.float64)


def as_floats(value: object, name: str) -> Floats:
    """`value` as a float32 or float64 array. Integers become float64; an array of floats is not copied."""
    if type(value) is np.ndarray and value.dtype in (FLOAT32, FLOAT64):
        return value
    if isinstance(value, np.ndarray) and hasattr(value, "mask"):
        raise TypeError(f"{name} is a masked array; fill it first, with NaN for example")
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        value = float(value)
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} is not a rectangular array of numbers") from None
    if array.dtype in (FLOAT32, FLOAT64):
        return array
    if array.dtype.kind in "iu":
        return array.astype(FLOAT64)
    if array.dtype.kind == "f" and array.dtype.itemsize in (4, 8):
        return array.astype(array.dtype.newbyteorder("="))
    raise TypeError(f"{name} has dtype {array.dtype}; it must hold float32, float64 or integers")


def require_components(array: Floats, name: str, blades: tuple[str, ...]) -> None:
    if array.shape[-1:] != (len(blades),):
        shown = ", ".join(blades if len(blades) <= 16 else (*blades[:8], "...", blades[-1]))
        raise ValueError(
            f"{name} has shape {array.shape}; its last axis must hold {len(blades)} components ({shown})"
        )


def common_shape(shapes: Mapping[str, tuple[int, ...]]) -> tuple[int, ...]:
    if len(distinct := set(shapes.values())) == 1:
        return distinct.pop()
    try:
        return np.broadcast_shapes(*distinct)
    except ValueError:
        listed = ", ".join(f"{name} has {shape}" for name, shape in shapes.items())
        raise ValueError(f"the batch shapes do not broadcast: {listed}") from None
