"""Join and meet of points, lines and planes, over any commutative ring.

A point is (w, x), a line is (direction, moment) and a plane is (c, normal), with c·w + normal·x = 0.
Nothing divides, so the same code serves residues, polynomials, fractions and arrays.
"""

from __future__ import annotations

from typing import Any

Coordinates = tuple[Any, ...]
POINT, LINE, PLANE, SPACE = 1, 2, 3, 4


def dot(u: Coordinates, v: Coordinates) -> Any:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


def cross(u: Coordinates, v: Coordinates) -> Coordinates:
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


def _pencil(a: Coordinates, b: Coordinates) -> Coordinates:
    return a[0] * b[1] - b[0] * a[1], a[0] * b[2] - b[0] * a[2], a[0] * b[3] - b[0] * a[3]


def _extend(first: Coordinates, second: Coordinates, by: Coordinates) -> Coordinates:
    w, (x, y, z) = by[0], cross(by[1:], first)
    return dot(second, by[1:]), x - w * second[0], y - w * second[1], z - w * second[2]


def join(a: Coordinates, b: Coordinates) -> Coordinates:
    """The join of a point or a line `a` with a point `b`."""
    return _pencil(a, b) + cross(a[1:], b[1:]) if len(a) == 4 else _extend(a[:3], a[3:], b)


def meet(a: Coordinates, b: Coordinates) -> Coordinates:
    """The meet of a plane or a line `a` with a plane `b`."""
    return cross(a[1:], b[1:]) + _pencil(a, b) if len(a) == 4 else _extend(a[3:], a[:3], b)


def pairing(a: Coordinates, b: Coordinates) -> Any:
    """The bracket of a point and a plane, or of two lines: zero when they meet."""
    if len(a) == 4:
        return a[0] * b[0] + dot(a[1:], b[1:])
    return dot(a[:3], b[3:]) + dot(a[3:], b[:3])


def axis(flat: Coordinates) -> Coordinates:
    """The direction of a line or of a point at infinity, or the normal of a plane."""
    return flat[:3] if len(flat) == 6 else flat[1:]


def orthinf(flat: Coordinates, grade: int, ideal: bool) -> Coordinates:
    """The directions orthogonal to a flat; `ideal` says that it lies at infinity."""
    zero = flat[0] * 0
    if grade == LINE and ideal:
        return (zero, *flat[3:])
    return (zero, *flat[1:]) if grade == PLANE else (zero, zero, zero, *axis(flat))


def outside(small: Coordinates, small_grade: int, large: Coordinates, large_grade: int) -> Coordinates:
    """Quantities that all vanish exactly when one flat lies in another."""
    if small_grade == large_grade:
        k = next(k for k, entry in enumerate(large) if entry)
        return tuple(s * large[k] - g * small[k] for s, g in zip(small, large, strict=True))
    if small_grade == LINE:
        return meet(small, large)
    return join(large, small) if large_grade == LINE else (pairing(small, large),)


def weight(flat: Coordinates, grade: int) -> Coordinates:
    """The coordinates that vanish when a flat lies at infinity."""
    return flat[:1] if grade == POINT else axis(flat)
