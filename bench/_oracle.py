"""Plane geometry in plain complex coordinates, as a judge of gaprove that shares no code with it.

A claim's value is its slack: positive where it holds and negative where it fails. The same formulas run in
mpmath's floats, to search, and at 40 digits, to confirm.
"""

from __future__ import annotations

import random
from collections.abc import Mapping
from functools import lru_cache
from types import CodeType

import mpmath

Places = Mapping[str, tuple[float, ...]]
DIGITS = 40
FREE = "ABCDP"


def _not_zero(value: complex) -> complex:
    """A construction that needs this value fails where it is zero, to within the rounding of the places."""
    if abs(value) < 1e-10:
        raise ZeroDivisionError
    return value


class Plane:
    """The words of the statements. `numbers` is a context of mpmath, typed here as Python's own numbers."""

    def __init__(self, numbers: mpmath.ctx_base.StandardBaseContext, tolerance: float) -> None:
        self._numbers = numbers
        self._tolerance = tolerance
        self._words = {name: getattr(self, name) for name in vars(Plane) if not name.startswith("_")}

    def scope(self, places: Places) -> dict[str, object]:
        """The words, and the points by their names."""
        return self._words | {name: self._numbers.mpc(*place) for name, place in places.items()}

    def n(self, text: str) -> float:
        return float(text) if self._numbers is mpmath.fp else self._numbers.mpf(text)

    def sqrt(self, x: float) -> float:
        root: float = self._numbers.sqrt(x)
        return root

    def eq(self, x: float, y: float) -> float:
        return self._tolerance * (abs(x) + abs(y)) - abs(x - y)

    def lt(self, x: float, y: float) -> float:
        return y - x

    def le(self, x: float, y: float) -> float:
        return y - x + self._tolerance * (abs(x) + abs(y))

    def d(self, A: complex, B: complex) -> float:
        return abs(A - B)

    def dot(self, A: complex, B: complex, C: complex) -> float:
        return ((A - B).conjugate() * (C - B)).real

    def area(self, A: complex, B: complex, C: complex) -> float:
        return ((B - A).conjugate() * (C - A)).imag / 2

    def size(self, A: complex, B: complex, C: complex) -> float:
        return abs(self.area(A, B, C))

    def angle(self, A: complex, B: complex, C: complex) -> float:
        degrees: float = abs(self._numbers.arg(_not_zero(C - B) / _not_zero(A - B))) * 180 / self._numbers.pi
        return degrees

    def midpoint(self, A: complex, B: complex) -> complex:
        return (A + B) / 2

    def centroid(self, A: complex, B: complex, C: complex) -> complex:
        return (A + B + C) / 3

    def foot(self, P: complex, A: complex, B: complex) -> complex:
        return A + ((P - A) / _not_zero(B - A)).real * (B - A)

    def cross(self, A: complex, B: complex, C: complex, D: complex) -> complex:
        before, after = self.area(C, D, A), self.area(C, D, B)
        return A + (B - A) * before / _not_zero(before - after)

    def circumcenter(self, A: complex, B: complex, C: complex) -> complex:
        u, v = B - A, C - A
        return A + (abs(u) ** 2 * v - abs(v) ** 2 * u) / _not_zero(4j * self.area(A, B, C))

    def orthocenter(self, A: complex, B: complex, C: complex) -> complex:
        return A + B + C - 2 * self.circumcenter(A, B, C)

    def incenter(self, A: complex, B: complex, C: complex) -> complex:
        _not_zero(self.area(A, B, C))
        a, b, c = abs(B - C), abs(C - A), abs(A - B)
        return (a * A + b * B + c * C) / (a + b + c)

    def proper(self, A: complex, B: complex, C: complex) -> float:
        return self.size(A, B, C)

    def acute(self, A: complex, B: complex, C: complex) -> float:
        return self.dot(A, B, C)

    def obtuse(self, A: complex, B: complex, C: complex) -> float:
        return -self.dot(A, B, C)

    def acute_triangle(self, A: complex, B: complex, C: complex) -> float:
        return min(self.dot(A, B, C), self.dot(B, C, A), self.dot(C, A, B))

    def same_side(self, P: complex, Q: complex, A: complex, B: complex) -> float:
        return self.area(A, B, P) * self.area(A, B, Q)

    def opposite_sides(self, P: complex, Q: complex, A: complex, B: complex) -> float:
        return -self.same_side(P, Q, A, B)

    def inside(self, P: complex, A: complex, B: complex, C: complex) -> float:
        return min(self.same_side(P, A, B, C), self.same_side(P, B, C, A), self.same_side(P, C, A, B))

    def convex(self, A: complex, B: complex, C: complex, D: complex) -> float:
        return min(self.opposite_sides(A, C, B, D), self.opposite_sides(B, D, A, C))


def _precise() -> Plane:
    numbers = mpmath.mp.clone()
    numbers.dps = DIGITS
    return Plane(numbers, 1e-11)  # points that lie on a locus are given as floats


ROUGH = Plane(mpmath.fp, 1e-11)
PRECISE = _precise()


@lru_cache(maxsize=10_000)
def _compiled(claim: str) -> CodeType:
    return compile(claim, "claim", "eval")


def slack(claim: str, scope: dict[str, object]) -> float:
    """NaN where the claim has no meaning."""
    try:
        return float(eval(_compiled(claim), scope))
    except (ZeroDivisionError, TypeError):
        return float("nan")


def random_figure(chance: random.Random) -> Places:
    """Five free points, with S on segment BC, L on line BC, and Q on the circle through A, B and C."""
    at = {name: complex(chance.uniform(-5, 5), chance.uniform(-5, 5)) for name in FREE}
    A, B, C = at["A"], at["B"], at["C"]
    if chance.random() < 0.5:  # or P would seldom be inside the triangle
        weights = [chance.uniform(-0.1, 1) for _ in range(3)]
        at["P"] = (weights[0] * A + weights[1] * B + weights[2] * C) / sum(weights)
    if chance.random() < 0.5:
        at["D"] = A + C - B + at["D"] / 3
    centre = ROUGH.circumcenter(A, B, C)
    at["S"] = B + chance.random() * (C - B)
    at["L"] = B + chance.uniform(-1, 2) * (C - B)
    at["Q"] = centre + (A - centre) * mpmath.fp.expj(chance.uniform(0, 7))
    return {name: (place.real, place.imag) for name, place in at.items()}
