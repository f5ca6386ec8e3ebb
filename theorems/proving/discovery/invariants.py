"""Hash keys of geometric quantities: equal quantities have equal keys, so sorting finds every coincidence.

Each function takes points as tuples of coordinates, which are integers or arrays of them.
"""

from __future__ import annotations

from typing import Protocol, Self, TypeVar

from euclid_ring.cartesian import Coordinates, bracket, cross, dot, minus, plus, scale
from theorems.proving.discovery.samples import BITS, UNIT

RESOLUTION = 100  # bits of a quantity that its key tells apart
_MARGIN = 32
_OFFSET = 0x9E3779B9  # keeps simple fractions away from the edge between two keys
# Arbitrary weights, which fold a vector into one number.
_FIRST = 0xB7E151628AED2A6B, 0x6A09E667F3BCC909, -0x9B05688C2B3E6C1F
_SECOND = -0x510E527FADE682D1, 0xA54FF53A5F1D36F1, 0x3C6EF372FE94F82B
_THIRD = 0x5BE0CD19137E2179


class _Whole(Protocol):
    """An integer, or an array of them."""

    def __add__(self, other: Self | int, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self | int, /) -> Self: ...
    def __rmul__(self, other: int, /) -> Self: ...
    def __floordiv__(self, other: Self | int, /) -> Self: ...
    def __lshift__(self, bits: int, /) -> Self: ...
    def __rshift__(self, bits: int, /) -> Self: ...
    def __neg__(self) -> Self: ...


W = TypeVar("W", bound=_Whole)


def ratio(top: W, bottom: W | int) -> W:
    """The key of a quotient. A bottom of 0 counts as 1."""
    divisor = bottom + (bottom == 0)
    return ((top << (RESOLUTION + _MARGIN)) // divisor + _OFFSET) >> _MARGIN


ZERO = ratio(0, 1)


def folded(v: Coordinates[W], weights: tuple[int, ...] = _FIRST) -> W:
    planar = v[0] * weights[0] + v[1] * weights[1]
    return planar if len(v) == 2 else planar + v[2] * weights[2]


def heading(v: Coordinates[W]) -> W:
    """The same for all multiples of the vector."""
    return ratio(folded(v), folded(v, _SECOND))


def place(A: Coordinates[W]) -> W:
    return ratio(folded(A), UNIT << 64)


def middle(A: Coordinates[W], B: Coordinates[W]) -> W:
    return ratio(folded(plus(A, B)), UNIT << 65)


def direction(A: Coordinates[W], B: Coordinates[W]) -> W:
    return heading(minus(B, A))


def length(A: Coordinates[W], B: Coordinates[W]) -> W:
    u = minus(B, A)
    return ratio(dot(u, u) << RESOLUTION // 2, UNIT << BITS)


def angle(A: Coordinates[W], B: Coordinates[W], C: Coordinates[W], D: Coordinates[W]) -> W:
    """From line AB to line CD; directed in the plane only. It is `ZERO` for a right angle."""
    u, v = minus(B, A), minus(D, C)
    if len(u) == 2:
        return ratio(dot(u, v), bracket(u, v))
    normal = cross(u, v)
    inner = dot(u, v)
    return ratio(inner * inner << RESOLUTION // 2, dot(normal, normal))


def crossing(A: Coordinates[W], B: Coordinates[W], C: Coordinates[W], D: Coordinates[W]) -> W:
    """Where line AB meets line CD."""
    u, v, reach = minus(B, A), minus(D, C), minus(C, A)
    if len(u) == 2:
        top, bottom = bracket(reach, v), bracket(u, v)
    else:
        normal = cross(u, v)
        top, bottom = bracket(reach, v, normal), dot(normal, normal)
    return ratio(folded(A) * bottom + top * folded(u), bottom << BITS + 64)


def plane(A: Coordinates[W], B: Coordinates[W], C: Coordinates[W]) -> W:
    normal = cross(minus(B, A), minus(C, A))
    return ratio((folded(normal) << BITS) + _THIRD * dot(normal, A), folded(normal, _SECOND) << BITS)


def _round(A: Coordinates[W], offset: Coordinates[W], bottom: W) -> W:
    """The centre A + offset/bottom, with its distance from A."""
    center = ratio(folded(A) * bottom + folded(offset), bottom << BITS + 64)
    return center + _THIRD * ratio(dot(offset, offset), bottom * bottom << 2 * BITS)


def circle(A: Coordinates[W], B: Coordinates[W], C: Coordinates[W]) -> W:
    u, v = minus(B, A), minus(C, A)
    lean = minus(scale(dot(u, u), v), scale(dot(v, v), u))
    if len(u) == 2:
        return _round(A, (lean[1], -lean[0]), 2 * bracket(u, v))
    normal = cross(u, v)
    return _round(A, cross(lean, normal), 2 * dot(normal, normal)) + _FIRST[0] * heading(normal)


def sphere(A: Coordinates[W], B: Coordinates[W], C: Coordinates[W], D: Coordinates[W]) -> W:
    u, v, w = minus(B, A), minus(C, A), minus(D, A)
    first, second, third = (scale(dot(x, x), cross(y, z)) for x, y, z in ((u, v, w), (v, w, u), (w, u, v)))
    return _round(A, plus(plus(first, second), third), 2 * bracket(u, v, w))
