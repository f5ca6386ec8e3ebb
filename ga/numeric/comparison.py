"""Tests of numeric multivectors, within tolerances that are relative to each item's own size."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ga.numeric import batches
from ga.numeric.arrays import Flags
from ga.numeric.batches import body, largest, noise, non_scalar, product_size, rescaled, size

if TYPE_CHECKING:
    from ga.numeric.multivector import NumericMultivector

# Below this dimension, an even or odd multivector with a non-zero scalar ~x x is always a versor.
FIRST_DIMENSION_WITH_FALSE_VERSORS = 6


def answer(flags: Flags | np.bool_) -> Flags | bool:
    """The array for a batch, and a plain bool for one item."""
    return flags if isinstance(flags, np.ndarray) and flags.ndim else bool(flags)


def isclose(x: NumericMultivector, y: NumericMultivector, rtol: float | None, atol: float) -> Flags:
    if rtol is None:
        rtol = max(batches.tolerance(x), batches.tolerance(y))
    return largest(x - y) <= atol + rtol * largest(y)


def is_versor(x: NumericMultivector, tolerance: float | None = None) -> Flags:
    tolerance = batches.tolerance(x) if tolerance is None else tolerance
    with np.errstate(all="ignore"):
        x, _ = rescaled(x._pruned())
        odd = x._part(lambda mask: mask.bit_count() % 2)
        even = x._part(lambda mask: not mask.bit_count() % 2)
        square = x * ~x
        allowed = tolerance * product_size(x)
        valid: Flags = np.minimum(size(odd), size(even)) <= tolerance * size(x)
        valid &= np.abs(square.coefficient()) > noise(x) * size(body(x)) ** 2
        valid &= size(non_scalar(square)) <= allowed
        if x.algebra.dimension >= FIRST_DIMENSION_WITH_FALSE_VERSORS:
            for vector in x.algebra.basis():
                valid &= size((x * vector * ~x)._part(lambda mask: mask.bit_count() != 1)) <= allowed
    return valid


def is_blade(x: NumericMultivector, tolerance: float | None) -> Flags:
    """Being a blade needs no metric, and in a Euclidean one a blade is a versor of one grade."""
    tolerance = batches.tolerance(x) if tolerance is None else tolerance
    euclidean = type(x.algebra)(x.algebra.dimension)
    with np.errstate(all="ignore"):
        x, _ = rescaled(type(x)(euclidean, x._masks, x.values))
        sizes = np.array([size(x.grade(grade)) for grade in range(euclidean.dimension + 1)])
        one_grade: Flags = (sizes > tolerance * size(x)).sum(0) == 1
    return one_grade & is_versor(x, tolerance)
