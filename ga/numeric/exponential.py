"""The exponential, and the principal square root and logarithm, of any multivector.

Where x = s + N with N² a scalar, x behaves as a complex, dual or split-complex number and closed forms
apply. Iterations take the other items: scaling and squaring, its inverse, and the square root of Denman and
Beavers (Higham, "Functions of Matrices"). All but `exp` work on flat batches and give NaN for no answer.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ga.numeric.arrays import Floats
from ga.numeric.batches import (
    body,
    first_answer,
    flattened,
    missing,
    noise,
    non_scalar,
    only_where,
    product_size,
    replaced,
    reshaped,
    size,
    tolerance,
)
from ga.numeric.inversion import inverse_or_nan

if TYPE_CHECKING:
    from ga.numeric.multivector import NumericMultivector

_SERIES_TERMS = 9
_MAX_ITERATIONS = 64
_NEAR_ONE = 0.02


def exp(x: NumericMultivector) -> NumericMultivector:
    flat = flattened(x, x.shape)
    with np.errstate(all="ignore"):
        result = first_answer(non_scalar(flat), _simple_exp, _series_exp)
        return reshaped(result * np.exp(flat.coefficient()) if 0 in flat._masks else result, x.shape)


def principal_sqrt(x: NumericMultivector) -> NumericMultivector:
    return first_answer(x, _simple_sqrt, _rotor_sqrt, _iterated_sqrt)


def inverse_sqrt(x: NumericMultivector) -> NumericMultivector:
    return first_answer(x, _simple_inverse_sqrt, lambda rest: inverse_or_nan(_iterated_sqrt(rest)))


def principal_log(x: NumericMultivector) -> NumericMultivector:
    return first_answer(x, _simple_log, _series_log)


def reverse_square(x: NumericMultivector) -> NumericMultivector:
    """~x x, without the grades that cancel."""
    return (~x * x).grade(0, 1, 4, 5, 8)


def _split(x: NumericMultivector) -> tuple[Floats, NumericMultivector, Floats]:
    """s, N and N², which is NaN where it is no scalar."""
    rest = non_scalar(x)
    square = rest * rest
    simple = size(non_scalar(square)) <= noise(x) * product_size(rest)
    return x.coefficient(), rest, np.where(simple, square.coefficient(), np.nan)


def _simple_exp(x: NumericMultivector) -> NumericMultivector:
    _, rest, square = _split(x)
    angle = np.sqrt(np.abs(square))
    sine = np.where(square < 0, np.sin(angle), np.sinh(angle))
    cosine = x.algebra.scalar(np.where(square < 0, np.cos(angle), np.cosh(angle)))
    return cosine + rest * np.where(angle == 0, 1, sine / angle)


def _series_exp(x: NumericMultivector) -> NumericMultivector:
    """Scaling and squaring. The scale comes from x², which is small for a conformal translation."""
    _, exponent = np.frexp(np.abs(body(x * x).values).sum(-1))
    halvings = np.maximum(exponent + 2, 0) // 2
    x = x * np.ldexp(x.values.dtype.type(1), -halvings)
    square = x * x
    even = odd = square**0
    for k in range(2 * _SERIES_TERMS, 0, -2):
        even = 1 + square * even / (k * (k - 1))
        odd = 1 + square * odd / (k * (k + 1))
    result: NumericMultivector = even + x * odd
    for done in range(halvings.max(initial=0)):
        if not (chosen := (halvings > done) & ~missing(result)).any():
            break
        result = replaced(result, chosen, result[chosen] ** 2)
    return result


def _root_parts(x: NumericMultivector) -> tuple[Floats, NumericMultivector, Floats]:
    """The scalar and other parts of the root of s + N, and the modulus of s + N."""
    scalar, rest, square = _split(x)
    modulus = np.sqrt(scalar * scalar - square)
    # The second form of s + modulus does not cancel near -1.
    root = np.sqrt(np.where(scalar >= 0, scalar + modulus, square / (scalar - modulus)) / 2)
    return root, rest * np.where(size(rest) + np.abs(scalar) == 0, 0, 0.5 / root), modulus


def _simple_sqrt(x: NumericMultivector) -> NumericMultivector:
    scalar, rest, _ = _root_parts(x)
    return only_where(rest + scalar, (scalar > 0) | (x == 0))


def _simple_inverse_sqrt(x: NumericMultivector) -> NumericMultivector:
    scalar, rest, modulus = _root_parts(x)
    return only_where((scalar - rest) * (1 / modulus), scalar > 0)


def _rotor_sqrt(x: NumericMultivector) -> NumericMultivector:
    """The root of a rotor R is 1 + R, normalised."""
    modulus = np.sqrt(x.scalar_product(~x).coefficient())
    halfway = x + modulus
    return _checked_root(halfway * (_simple_inverse_sqrt(reverse_square(halfway)) * np.sqrt(modulus)), x)


def _iterated_sqrt(x: NumericMultivector) -> NumericMultivector:
    """The Denman-Beavers iteration."""
    root, inverted = x, x**0
    for _ in range(_MAX_ITERATIONS):
        before = root
        root, inverted = (root + inverse_or_nan(inverted)) / 2, (inverted + inverse_or_nan(root)) / 2
        if not (size(root - before) > tolerance(x) * size(root)).any():
            break
    return _checked_root(root, x)


def _checked_root(root: NumericMultivector, x: NumericMultivector) -> NumericMultivector:
    allowed = np.minimum(16 * noise(x) * product_size(root), np.sqrt(noise(x)) * size(x))
    return only_where(root, size(root * root - x) <= np.maximum(allowed, tolerance(x) / 16 * size(x)))


def _simple_log(x: NumericMultivector) -> NumericMultivector:
    scalar, rest, square = _split(x)
    length = np.sqrt(np.abs(square))
    angle = np.where(square < 0, np.arctan2(length, scalar), np.arctanh(length / scalar))
    result = rest * np.where(length == 0, 1 / scalar, angle / length) + np.log(scalar * scalar - square) / 2
    return only_where(result, (square < 0) | (scalar > length))


def _series_log(x: NumericMultivector) -> NumericMultivector:
    """Take roots until near 1, then sum the series of 2 artanh((x - 1) / (x + 1))."""
    factor = np.full(len(x), 2, x.values.dtype)
    for _ in range(_MAX_ITERATIONS):
        if not (far := size(body((x - 1) ** 2)) > _NEAR_ONE).any():
            break
        x = replaced(x, far, principal_sqrt(x[far]))
        factor[far] *= 2
    ratio = (x - 1) * inverse_or_nan(x + 1)
    square = ratio * ratio
    total = square**0 / (2 * _SERIES_TERMS + 1)
    for k in range(2 * _SERIES_TERMS - 1, 0, -2):
        total = square * total + 1 / k
    return only_where(ratio * total * factor, ~far)
