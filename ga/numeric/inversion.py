"""Inverses, whole powers and norms. What counts as singular depends on no absolute size.

Each item of a batch gets the cheapest inverse that works for it: its reverse over a scalar, then the
adjugate from its characteristic polynomial, and last the solution of a linear system.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ga.numeric.arrays import Floats
from ga.numeric.batches import (
    Method,
    body,
    each_item,
    first_answer,
    noise,
    non_scalar,
    only_where,
    product_size,
    rescaled,
    size,
)
from ga.numeric.errors import SingularError
from ga.numeric.products import product_signs

if TYPE_CHECKING:
    from ga.numeric.multivector import NumericMultivector

_CLOSED_FORM_UP_TO_DIMENSION = 6
_MATRIX_CHUNK_ENTRIES = 1 << 18


def inverse(x: NumericMultivector, errors: str) -> NumericMultivector:
    return each_item(inverse_or_nan, [x], errors, "the multivector has no inverse")


def with_inverse(x: NumericMultivector, finish: Method, errors: str = "raise") -> NumericMultivector:
    """`finish` of the inverse of x. A `SingularError` carries the finished result too."""
    try:
        inverted = inverse(x, errors)
    except SingularError as error:
        error.result = finish(error.result)
        raise
    return finish(inverted)


def power(x: NumericMultivector, exponent: int) -> NumericMultivector:
    if exponent == 0:
        return x.algebra.scalar(np.ones(x.shape, x.values.dtype))
    if exponent < 0:
        return with_inverse(x, lambda inverted: power(inverted, -exponent))
    result = x
    for digit in bin(exponent)[3:]:
        result = result * result * x if digit == "1" else result * result
    return result


def norm(x: NumericMultivector) -> Floats:
    scaled, scale = rescaled(body(x))
    square: Floats = scaled.scalar_product(~scaled).coefficient()
    return np.sqrt(np.abs(square)) * scale


def inverse_or_nan(x: NumericMultivector) -> NumericMultivector:
    scaled, scale = rescaled(x)
    if x.algebra.dimension <= _CLOSED_FORM_UP_TO_DIMENSION:
        result = first_answer(scaled, _by_reverse, _by_characteristic_polynomial, _by_matrix)
    else:
        result = first_answer(scaled, _by_reverse, _by_matrix)
    condition = size(body(scaled)) * size(body(result))
    return only_where(
        result._like(result.values / scale[:, None]), (condition > 0) & (condition < 1 / noise(x))
    )


def _over_scalar(
    adjugate: NumericMultivector, product: NumericMultivector, allowed: Floats
) -> NumericMultivector:
    valid = size(non_scalar(product)) <= allowed
    return only_where(adjugate._like(adjugate.values / product.coefficient()[:, None]), valid)


def _by_reverse(x: NumericMultivector) -> NumericMultivector:
    """For versors and blades."""
    return _over_scalar(~x, x * ~x, noise(x) * product_size(x))


def _by_characteristic_polynomial(x: NumericMultivector) -> NumericMultivector:
    """The Faddeev-LeVerrier recurrence: exact on small integers, and kept only where it stays accurate."""
    degree = 1 << (x.algebra.dimension + 1) // 2
    adjugate = product = x
    for step in range(1, degree):
        adjugate = product - product.coefficient() * degree / step
        product = x * adjugate
    return _over_scalar(adjugate, product, noise(x) * size(body(adjugate)) * size(x))


def _by_matrix(x: NumericMultivector) -> NumericMultivector:
    """Solve for the inverse of the body; the nilpotent rest adds a finite geometric series."""
    algebra = x.algebra
    base = body(x)
    reached = {0}
    for mask in base._masks:
        reached |= {mask ^ other for other in reached}
    masks = algebra._in_order(reached)
    columns = np.array(masks)
    factors = columns[:, None] ^ columns
    signs = product_signs(algebra.squares, factors, columns)
    slots = np.zeros(256, int)
    slots[columns] = range(len(masks))
    values = base._spread(masks)
    identity = np.eye(len(masks))
    solved = np.empty_like(values)
    step = 1 + _MATRIX_CHUNK_ENTRIES // signs.size
    for start in range(0, len(x), step):
        matrices = values[start : start + step, slots[factors]] * signs
        singular = ~np.isfinite(np.linalg.slogdet(matrices)[1])
        matrices[singular] = identity
        solutions = np.linalg.solve(matrices, identity[None, :, :1])[..., 0]
        solved[start : start + step] = np.where(singular[:, None], np.nan, solutions)
    result = first = type(x)(algebra, masks, solved)
    rest = x._part(lambda mask: mask & algebra._null_mask)
    for _ in range(algebra.squares.count(0)):
        result = first - first * rest * result
    return result
