"""Words for the triangle at which a bound is reached, or near which it is approached."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq_mpoly

from theorems.checker.real.points import Point

CLOSE = 1e-3
BITS = 256


@dataclass(frozen=True)
class Shape:
    """A triangle by the squares of the sides opposite its corners, which are polynomials taken at a point."""

    corners: Sequence[str]
    squares: Sequence[fmpq_mpoly]
    point: Point

    def _size(self, poly: fmpq_mpoly) -> float:
        return float(self.point.enclosure(poly, BITS))

    def _span(self) -> fmpq_mpoly:
        """Sixteen times the square of the area."""
        a, b, c = self.squares
        return 4 * b * c - (b + c - a) ** 2

    def _others(self, corner: int) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        return self.squares[corner - 1], self.squares[corner - 2]

    def words(self) -> str:
        """What is exactly true of the triangle. The ratio of its sides is rounded."""
        name = "".join(self.corners)
        apexes = [k for k in range(3) if self.point.sign(self._others(k)[0] - self._others(k)[1]) == 0]
        if self.point.sign(self._span()) == 0:
            return f"when {name} is flat"
        if len(apexes) == 3:
            return f"when {name} is equilateral"
        total = sum(self.squares[1:], start=self.squares[0])
        right = [k for k in range(3) if self.point.sign(total - 2 * self.squares[k]) == 0]
        kinds = [f"right-angled at {self.corners[k]}" for k in right]
        kinds += [f"isosceles with apex {self.corners[k]}" for k in apexes]
        if len(kinds) < 2:
            sides = [math.sqrt(self._size(square)) for square in self.squares]
            kinds.append(f"has sides as {' : '.join(f'{side / min(sides):.6g}' for side in sides)}")
        verb = "is " if right or apexes else ""
        return f"when {name} {verb}{' and '.join(kinds)}"

    def limit(self) -> str:
        """What the triangle is close to, judged in floating point; empty if nothing stands out."""
        squares = [self._size(square) for square in self.squares]
        largest = max(squares)
        if largest <= 0:
            return ""
        if self._size(self._span()) < CLOSE * largest**2:
            return "the triangle flattens"
        if largest > 1 / CLOSE:
            return "the triangle grows"
        if largest < CLOSE:
            return "the triangle shrinks"
        if largest - min(squares) < CLOSE * largest:
            return "the triangle becomes equilateral"
        if abs(sum(squares) - 2 * largest) < CLOSE * largest:
            return f"the angle at {self.corners[squares.index(largest)]} becomes right"
        sides = " : ".join(f"{math.sqrt(square / min(squares)):.4g}" for square in squares)
        return f"the sides approach {sides}"
