"""Join and meet of points, lines and planes, over any commutative ring.

A point is (w, x), a line is (direction, moment) and a plane is (c, normal), with c·w + normal·x = 0.
Nothing divides, so the same code serves residues, polynomials, fractions and arrays.
"""

from __future__ import annotations

from typing import Protocol, Self, TypeVar

from euclid_ring.cartesian import RingElement
from euclid_ring.cartesian import cross as cross

POINT, LINE, PLANE, SPACE = 1, 2, 3, 4


class _Entry(RingElement, Protocol):
    """It mixes with integers, which gives each ring's own 0 and 1."""

    def __add__(self, other: Self | int, /) -> Self: ...
    def __mul__(self, other: Self | int, /) -> Self: ...


R = TypeVar("R", bound=_Entry)
Coordinates = tuple[R, ...]


def dot(u: Coordinates[R], v: Coordinates[R]) -> R:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


def _pencil(a: Coordinates[R], b: Coordinates[R]) -> Coordinates[R]:
    """The direction from point a to point b, or the moment of the common line of two planes."""
    return a[0] * b[1] - b[0] * a[1], a[0] * b[2] - b[0] * a[2], a[0] * b[3] - b[0] * a[3]


def _extend(first: Coordinates[R], second: Coordinates[R], by: Coordinates[R]) -> Coordinates[R]:
    """The join of a line and a point; with the halves of the line exchanged, its meet with a plane."""
    w = by[0]
    x, y, z = cross(by[1:], first)
    return dot(second, by[1:]), x - w * second[0], y - w * second[1], z - w * second[2]


def join(a: Coordinates[R], b: Coordinates[R]) -> Coordinates[R]:
    """The join of a point or a line `a` with a point `b`."""
    return _pencil(a, b) + cross(a[1:], b[1:]) if len(a) == 4 else _extend(a[:3], a[3:], b)


def meet(a: Coordinates[R], b: Coordinates[R]) -> Coordinates[R]:
    """The meet of a plane or a line `a` with a plane `b`."""
    return cross(a[1:], b[1:]) + _pencil(a, b) if len(a) == 4 else _extend(a[3:], a[:3], b)


def pairing(a: Coordinates[R], b: Coordinates[R]) -> R:
    """The bracket of a point and a plane, or of two lines: zero when they meet."""
    if len(a) == 4:
        return a[0] * b[0] + dot(a[1:], b[1:])
    return dot(a[:3], b[3:]) + dot(a[3:], b[:3])


def axis(flat: Coordinates[R]) -> Coordinates[R]:
    """The direction of a line or of a point at infinity, or the normal of a plane."""
    return flat[:3] if len(flat) == 6 else flat[1:]


def orthinf(flat: Coordinates[R], grade: int, ideal: bool) -> Coordinates[R]:
    """The directions orthogonal to a flat; `ideal` says that it lies at infinity."""
    zero = flat[0] * 0
    if grade == LINE and ideal:
        return (zero, *flat[3:])
    return (zero, *flat[1:]) if grade == PLANE else (zero, zero, zero, *axis(flat))


def outside(
    small: Coordinates[R], small_grade: int, large: Coordinates[R], large_grade: int
) -> Coordinates[R]:
    """Quantities that all vanish exactly when one flat lies in another."""
    if small_grade == large_grade:
        k = next(k for k, entry in enumerate(large) if entry)
        return tuple(s * large[k] - g * small[k] for s, g in zip(small, large, strict=True))
    if small_grade == LINE:
        return meet(small, large)
    return join(large, small) if large_grade == LINE else (pairing(small, large),)


def weight(flat: Coordinates[R], grade: int) -> Coordinates[R]:
    """The coordinates that vanish when a flat lies at infinity."""
    return flat[:1] if grade == POINT else axis(flat)
