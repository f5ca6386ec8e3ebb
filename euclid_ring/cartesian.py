"""The operators that need no root and no choice, on coordinates of any number type."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import Any

from euclid_ring.operators import Op

Coordinates = Sequence[Any]


def product(*factors: Coordinates) -> tuple[Any, Any]:
    """The real and imaginary parts of the product of an even number of plane vectors."""
    pairs = [(dot(u, v), bracket(u, v)) for u, v in zip(factors[::2], factors[1::2], strict=True)]
    real, imag = pairs[0]
    for a, b in pairs[1:]:
        real, imag = real * a - imag * b, real * b + imag * a
    return real, imag


def dot(u: Coordinates, v: Coordinates, *more: Coordinates) -> Any:
    if more:
        return product(u, v, *more)[0]
    planar = u[0] * v[0] + u[1] * v[1]
    return planar if len(u) == 2 else planar + u[2] * v[2]


def bracket(u: Coordinates, v: Coordinates, *more: Coordinates) -> Any:
    if len(u) == 3:
        return dot(cross(u, v), *more)
    return product(u, v, *more)[1] if more else u[0] * v[1] - u[1] * v[0]


def cross(u: Coordinates, v: Coordinates) -> Coordinates:
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


def plus(u: Coordinates, v: Coordinates) -> Coordinates:
    return tuple(map(operator.add, u, v))


def minus(u: Coordinates, v: Coordinates) -> Coordinates:
    return tuple(map(operator.sub, u, v))


def scale(factor: Any, v: Coordinates) -> Coordinates:
    return tuple([factor * x for x in v])


def on_unit_sphere(*parameters: Any) -> Coordinates:
    """The point of the unit circle or sphere with these stereographic coordinates."""
    square = sum(t * t for t in parameters)
    return scale(1 / (square + 1), (1 - square, *[t * 2 for t in parameters]))


OPERATIONS: dict[str, Callable[..., Any]] = {
    Op.ADD: operator.add,
    Op.SUB: operator.sub,
    Op.MUL: operator.mul,
    Op.DIV: operator.truediv,
    Op.DOT: dot,
    Op.BRACKET: bracket,
    Op.PLUS: plus,
    Op.MINUS: minus,
    Op.SCALE: scale,
    Op.PERP: lambda v: (-v[1], v[0]),
    Op.CROSS: cross,
    Op.POINT: lambda place: place,
}
