"""Arithmetic on a file's numbers, which may be constants, measures of the figure or sums of its angles."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from euclid_ring import Scalar, sqrt
from euclid_ring.operators import Op
from euclid_ring.scalar import as_scalar
from theorems.errors import InputError
from theorems.formats.reading.sketch import Sketch, close
from theorems.formats.reading.turns import Turn as Turn
from theorems.formats.reading.turns import drawn_rotation as drawn_rotation

MAX_BITS = 4000  # of an exact constant
# The kind of each result depends on the kinds of its operands.
OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}
RELATIONS: dict[str, Callable[..., Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def constant(number: object) -> Fraction | None:
    """The value of a scalar that is plainly a fixed number; None for anything else."""
    return number.term.value if isinstance(number, Scalar) and number.term.op == Op.NUMBER else None


def whole_number(number: object, role: str) -> int:
    value = constant(number)
    if value is None or value.denominator != 1:
        raise InputError(f"{role} must be a fixed whole number")
    return int(value)


def bits(number: Scalar) -> int:
    value = constant(number)
    return 0 if value is None else max(abs(value.numerator), value.denominator).bit_length()


def bounded(number: Scalar, sketch: Sketch) -> Scalar:
    """The number, or a stand-in for it if it has grown too long to keep exactly."""
    if bits(number) > MAX_BITS:
        return sketch.stand_in(sketch.value(number), f"a number of more than {MAX_BITS} bits")
    return number


def exact_power(base: Scalar, exponent: Scalar) -> Scalar | None:
    """The power, if the exponent is fixed, whole or half, and not too large."""
    value = constant(exponent)
    if value is None or value.denominator > 2 or abs(value) > 100 or bits(base) * abs(value) > MAX_BITS:
        return None
    return (base if value.denominator == 1 else sqrt(base)) ** value.numerator


def power(base: Scalar, exponent: Scalar, sketch: Sketch) -> Scalar:
    drawn = np.power(sketch.value(base), sketch.value(exponent))
    return exact_power(base, exponent) or sketch.stand_in(drawn, "a power")


def linear_in_turns(sign: str, left: object, right: object) -> Turn | None:
    """The result, if it is again a sum of multiples of angles."""
    if isinstance(left, Turn) and isinstance(right, Turn):
        if sign == "+":
            return left + right
        return left - right if sign == "-" else None
    if isinstance(right, Turn) and sign == "*":
        left, right = right, left
    factor = constant(right)
    if not isinstance(left, Turn) or factor is None or sign not in ("*", "/"):
        return None
    if not factor:
        return Turn.of_degrees(factor) if sign == "*" else None
    product = left * (factor if sign == "*" else 1 / factor)
    sizes = [product.fixed, *(share for share, _ in product.parts)]
    return product if all(max(abs(x.numerator), x.denominator) < 10**30 for x in sizes) else None


def seems_zero(number: Scalar, size: Scalar | int, sketch: Sketch) -> bool:
    return close(sketch.value(number), 0.0, np.abs(sketch.value(as_scalar(size))))
