"""The operators that need no root and no choice, on Cartesian coordinates in any kind of number.

A point or vector is two or three numbers. The functions only add, subtract and multiply them, so they
serve alike for floats, arrays, balls, polynomials and exact numbers.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from typing import Any, Protocol, Self, TypeVar

from euclid_ring.operators import Op


class RingElement(Protocol):
    """A number that can be added to, subtracted from and multiplied by another of its kind."""

    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __neg__(self) -> Self: ...


class FieldElement(Protocol):
    """A number that also has an inverse, and mixes with integers."""

    def __add__(self, other: Self | int, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __rsub__(self, other: int, /) -> Self: ...
    def __mul__(self, other: Self | int, /) -> Self: ...
    def __rtruediv__(self, other: int, /) -> Self: ...
    def __neg__(self) -> Self: ...


R = TypeVar("R", bound=RingElement)
F = TypeVar("F", bound=FieldElement)
T_co = TypeVar("T_co", covariant=True)


class Coordinates(Protocol[T_co]):
    """The coordinates of a point or vector: a tuple, a list, or an array with them on its first axis."""

    def __getitem__(self, axis: int, /) -> T_co: ...
    def __iter__(self) -> Iterator[T_co]: ...
    def __len__(self) -> int: ...


def product(*factors: Coordinates[R]) -> tuple[R, R]:
    """The real and imaginary parts of the product of an even number of plane vectors."""
    pairs = [(dot(u, v), bracket(u, v)) for u, v in zip(factors[::2], factors[1::2], strict=True)]
    real, imag = pairs[0]
    for a, b in pairs[1:]:
        real, imag = real * a - imag * b, real * b + imag * a
    return real, imag


def dot(u: Coordinates[R], v: Coordinates[R], *more: Coordinates[R]) -> R:
    """The inner product; with more factors, the real part of their product in the plane."""
    if more:
        return product(u, v, *more)[0]
    planar = u[0] * v[0] + u[1] * v[1]
    return planar if len(u) == 2 else planar + u[2] * v[2]


def bracket(u: Coordinates[R], v: Coordinates[R], *more: Coordinates[R]) -> R:
    """The determinant; with more than two factors in the plane, the imaginary part of their product."""
    if len(u) == 3:
        return dot(cross(u, v), *more)
    if more:
        return product(u, v, *more)[1]
    return u[0] * v[1] - u[1] * v[0]


def cross(u: Coordinates[R], v: Coordinates[R]) -> tuple[R, ...]:
    """The cross product of two vectors in space."""
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


def perp(v: Coordinates[R]) -> tuple[R, ...]:
    """The plane vector after a quarter turn in the positive sense."""
    return -v[1], v[0]


def plus(u: Coordinates[R], v: Coordinates[R]) -> tuple[R, ...]:
    return tuple(map(operator.add, u, v))


def minus(u: Coordinates[R], v: Coordinates[R]) -> tuple[R, ...]:
    return tuple(map(operator.sub, u, v))


def scale(factor: R, v: Coordinates[R]) -> tuple[R, ...]:
    return tuple([factor * x for x in v])


def on_unit_sphere(first: F, *more: F) -> tuple[F, ...]:
    """The point of the unit circle or sphere with these stereographic coordinates."""
    square = first * first
    for t in more:
        square = square + t * t
    return scale(1 / (square + 1), (1 - square, *[t * 2 for t in (first, *more)]))


# What each takes and gives depends on its operator: `OPERATORS` has the sorts.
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
    Op.PERP: perp,
    Op.CROSS: cross,
    Op.POINT: lambda place: place,
}
