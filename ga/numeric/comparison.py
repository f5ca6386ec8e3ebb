"""Tests of numeric multivectors, within tolerances that are relative to each item's own size."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ga.numeric import batches
from ga.numeric.batches import body, largest, noise, non_scalar, product_size, rescaled, size

if TYPE_CHECKING:
    from ga.numeric.multivector import NumericMultivector

# Below this dimension, an even or odd multivector with a non-zero scalar ~x x is always a versor.
FIRST_DIMENSION_WITH_FALSE_VERSORS = 6


def answer(flags: Any) -> Any:
    return flags if np.ndim(flags) else bool(flags)


def isclose(x: NumericMultivector, y: NumericMultivector, rtol: float | None, atol: float) -> Any:
    if rtol is None:
        rtol = max(batches.tolerance(x), batches.tolerance(y))
    return answer(largest(x - y) <= atol + rtol * largest(y))


def is_versor(x: NumericMultivector, tolerance: float | None = None) -> Any:
    tolerance = batches.tolerance(x) if tolerance is None else tolerance
    with np.errstate(all="ignore"):
        x, _ = rescaled(x._pruned())
        odd, even = x._part(lambda mask: mask.bit_count() % 2), x._part(lambda mask: not mask.bit_count() % 2)
        square, allowed = x * ~x, tolerance * product_size(x)
        valid = np.minimum(size(odd), size(even)) <= tolerance * size(x)
        valid &= np.abs(square.coefficient()) > noise(x) * size(body(x)) ** 2
        valid &= size(non_scalar(square)) <= allowed
        if x.algebra.dimension >= FIRST_DIMENSION_WITH_FALSE_VERSORS:
            for vector in x.algebra.basis():
                valid &= size((x * vector * ~x)._part(lambda mask: mask.bit_count() != 1)) <= allowed
    return answer(valid)


def is_blade(x: NumericMultivector, tolerance: float | None) -> Any:
    """Being a blade needs no metric, and in a Euclidean one a blade is a versor of one grade."""
    tolerance = batches.tolerance(x) if tolerance is None else tolerance
    euclidean = type(x.algebra)(x.algebra.dimension)
    with np.errstate(all="ignore"):
        x, _ = rescaled(type(x)(euclidean, x._masks, x.values))
        sizes = np.array([size(x.grade(grade)) for grade in range(euclidean.dimension + 1)])
        one_grade = (sizes > tolerance * size(x)).sum(0) == 1
    return answer(one_grade & is_versor(x, tolerance))
