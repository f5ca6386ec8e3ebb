"""Item-by-item work on flat batches of multivectors, where NaN marks an item that has no answer yet."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ga.numeric.arrays import Flags, Floats
from ga.numeric.errors import must_raise, report_singular

if TYPE_CHECKING:
    from ga.numeric.multivector import NumericMultivector

Method = Callable[["NumericMultivector"], "NumericMultivector"]


def noise(x: NumericMultivector) -> float:
    """The relative error that rounding leaves in one product."""
    return 8 * float(np.finfo(x.values.dtype).eps)


def tolerance(x: NumericMultivector) -> float:
    """The relative error allowed after many operations: 4e-11 in float64 and 2e-5 in float32."""
    return float(float(np.finfo(x.values.dtype).eps) ** (2 / 3))


def size(x: NumericMultivector) -> Floats:
    """The Euclidean length of each item's coefficients."""
    squares: Floats = np.einsum("...i,...i->...", x.values, x.values)
    return np.sqrt(squares)


def largest(x: NumericMultivector) -> Floats:
    """The largest absolute value among each item's coefficients."""
    found: Floats = np.abs(x.values).max(-1, initial=0)
    return found


def body(x: NumericMultivector) -> NumericMultivector:
    """The part without null basis vectors. The rest is nilpotent, so this part decides what converges."""
    return x._part(lambda mask: not mask & x.algebra._null_mask)


def product_size(x: NumericMultivector) -> Floats:
    """The size of the terms of x times x, in which a long translation counts once and not twice."""
    return size(x) * size(body(x))


def non_scalar(x: NumericMultivector) -> NumericMultivector:
    return x._part(bool)


def rescaled(
    x: NumericMultivector, reference: NumericMultivector | None = None
) -> tuple[NumericMultivector, Floats]:
    """x over a power of four near the size of `reference` or its body, and that power. This is exact."""
    _, exponent = np.frexp(largest(body(x) if reference is None else reference))
    scale = np.ldexp(x.values.dtype.type(1), (exponent - 1) & -2)
    return x._like(x.values / scale[..., None]), scale


def only_where(x: NumericMultivector, valid: Flags) -> NumericMultivector:
    """NaN in place of the items that are not valid."""
    if valid.all():
        return x
    if not x._masks:  # NaN needs a blade to stand on
        x = x + 0
    return x._like(np.where(valid[..., None], x.values, np.nan))


def missing(x: NumericMultivector) -> Flags:
    """Which items have a coefficient that is not finite."""
    zeros: Floats = np.einsum("...i->...", x.values * 0)
    return np.isnan(zeros)


def replaced(
    x: NumericMultivector, chosen: Flags | list[int], items: NumericMultivector
) -> NumericMultivector:
    masks = x.algebra._in_order(x._masks + items._masks)
    values = x._spread(masks).copy()
    values[chosen] = items._spread(masks)
    return type(x)(x.algebra, masks, values)


def first_answer(x: NumericMultivector, first: Method, *others: Method) -> NumericMultivector:
    """Try each method on the items that those before it left as NaN."""
    result = first(x)
    for method in others:
        if not (open_items := missing(result) & ~missing(x)).any():
            break
        if open_items.all():
            result = method(x)
        elif not missing(found := method(x[open_items])).all():
            result = replaced(result, open_items, found)
    return result


def flattened(x: NumericMultivector, shape: tuple[int, ...]) -> NumericMultivector:
    width = len(x._masks)
    return x._like(np.broadcast_to(x.values, (*shape, width)).reshape(math.prod(shape), width))._pruned()


def reshaped(x: NumericMultivector, shape: tuple[int, ...]) -> NumericMultivector:
    return x._like(x.values.reshape(*shape, len(x._masks)))


def each_item(
    method: Callable[..., NumericMultivector], operands: list[NumericMultivector], errors: str, cause: str
) -> NumericMultivector:
    """Apply a method for flat batches, and report the finite items that it has no answer for."""
    report = must_raise(errors)
    shape = np.broadcast_shapes(*(x.shape for x in operands))
    flat = [flattened(x, shape) for x in operands]
    with np.errstate(all="ignore"):
        answer = method(*flat)
        failed = missing(answer)
        result = reshaped(only_where(answer, ~failed), shape)
        if report and failed.any():
            failed &= ~np.any([missing(x) for x in flat], axis=0)
            report_singular(failed.reshape(shape), cause, result)
    return result
