"""The products of Clifford algebra on numbered vectors, which need not be orthogonal or independent.

A bit mask stands for the outer product of its vectors in rising order. All products come from three laws,
for a vector v: vX = v⌋X + v∧X; v⌋ is an antiderivation of the outer product; and (v∧R)⌋X = v⌋(R⌋X). These
hold for any vectors, so what is computed here is true of whatever real vectors have the same inner
products. The reference is Dorst, Fontijne and Mann, "Geometric Algebra for Computer Science", part I.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TypeAlias

from flint import fmpq_mpoly

from theorems.checker.identity.expressions import kept_grade, negates
from theorems.checker.identity.polynomials import STEP, Ring, size

Blades: TypeAlias = dict[int, fmpq_mpoly]  # the coefficient of each mask; none is zero


def vectors_in(mask: int) -> Iterator[int]:
    return (vector for vector in range(mask.bit_length()) if mask >> vector & 1)


def is_odd_shuffle(left: int, right: int) -> bool:
    """Whether sorting the vectors of `left`, followed by those of `right`, takes an odd number of swaps."""
    swaps = 0
    while left := left >> 1:
        swaps += (left & right).bit_count()
    return swaps % 2 == 1


def involution(name: str, x: Blades) -> Blades:
    return {mask: -part if negates(name, mask.bit_count()) else part for mask, part in x.items()}


class Products:
    """The products for vectors whose inner products `dot` gives."""

    def __init__(self, ring: Ring, dot: Callable[[int, int], fmpq_mpoly]) -> None:
        self.ring = ring
        self.dot = dot
        self._known: dict[tuple[str, int, int], Blades] = {}

    def add_to(self, total: Blades, mask: int, part: fmpq_mpoly) -> None:
        if mask in total:
            part = total.pop(mask) + part
        self.ring.spend(len(part) // 8)  # adding terms is quicker than multiplying them
        if part:
            total[mask] = part

    def scaled(self, x: Blades, factor: fmpq_mpoly) -> Blades:
        if factor.is_one():
            return x
        return {mask: self.ring.times(part, factor) for mask, part in x.items()} if factor else {}

    def multiply(self, product: str, x: Blades, y: Blades) -> Blades:
        """Each product is bilinear. Its name is "mul", or one that `kept_grade` knows."""
        ring = self.ring
        ring.spend(sum(map(size, x.values())) * sum(map(size, y.values())))
        ring.meter.spend(STEP * len(x) * len(y))
        total: Blades = {}
        for a, first in x.items():
            for b, second in y.items():
                if blades := self.of_blades(product, a, b):
                    both = first * second
                    for mask, weight in blades.items():
                        self.add_to(total, mask, self._weighted(both, weight))
        return total

    def _weighted(self, part: fmpq_mpoly, weight: fmpq_mpoly) -> fmpq_mpoly:
        if weight.is_one():
            return part
        return -part if (-weight).is_one() else self.ring.times(part, weight)

    def of_blades(self, product: str, a: int, b: int) -> Blades:
        key = product, a, b
        if key not in self._known:
            self.ring.spend(a.bit_length())
            self._known[key] = self._work_out(product, a, b)
        return self._known[key]

    def _work_out(self, product: str, a: int, b: int) -> Blades:
        if product == "mul":
            return self._geometric(a, b)
        if product == "outer":
            return self._outer(a, b)
        r, s = a.bit_count(), b.bit_count()
        if kept_grade(product, r, s) < 0:
            return {}
        if r <= s:
            return self._contraction(a, b)
        # The lowest grade of AB is that of BA, times the sign of s(r - s).
        swapped = self.of_blades("left", b, a)
        return {mask: -part for mask, part in swapped.items()} if s * (r - s) % 2 else swapped

    def _outer(self, a: int, b: int) -> Blades:
        if a & b:
            return {}
        return {a | b: -self.ring.one if is_odd_shuffle(a, b) else self.ring.one}

    def _contraction(self, a: int, b: int) -> Blades:
        """The part of lowest grade of a blade times one that is no lower."""
        if not a:
            return {b: self.ring.one}
        first = a & -a
        return self._vector_onto(first, self.of_blades("left", a ^ first, b))

    def _vector_onto(self, vector: int, x: Blades) -> Blades:
        """The vector's inner product takes the place of each vector of a blade, with alternating signs."""
        total: Blades = {}
        for mask, part in x.items():
            for position, other in enumerate(vectors_in(mask)):
                if weight := self.dot(vector.bit_length() - 1, other):
                    term = self.ring.times(part, weight)
                    self.add_to(total, mask ^ (1 << other), -term if position % 2 else term)
        return total

    def _geometric(self, a: int, b: int) -> Blades:
        """(v∧R)B = v⌋(RB) + v∧(RB) - (v⌋R)B."""
        one = self.ring.one
        if not a:
            return {b: one}
        first = a & -a
        rest_times_b = self.of_blades("mul", a ^ first, b)
        total = self._vector_onto(first, rest_times_b)
        for mask, part in rest_times_b.items():
            if not mask & first:
                self.add_to(total, mask | first, -part if is_odd_shuffle(first, mask) else part)
        for lower, weight in self._vector_onto(first, {a ^ first: -one}).items():
            for mask, part in self.of_blades("mul", lower, b).items():
                self.add_to(total, mask, self.ring.times(weight, part))
        return total


class OrthogonalProducts(Products):
    """The same for orthogonal vectors, which anticommute: two blades multiply to one."""

    def __init__(self, ring: Ring, dot: Callable[[int, int], fmpq_mpoly]) -> None:
        super().__init__(ring, dot)
        self._known_squares: dict[int, fmpq_mpoly] = {}

    def of_blades(self, product: str, a: int, b: int) -> Blades:
        if product != "mul" and kept_grade(product, a.bit_count(), b.bit_count()) != (a ^ b).bit_count():
            return {}
        squares = self._squares(a & b)
        if not squares:
            return {}
        return {a ^ b: -squares if is_odd_shuffle(a, b) else squares}

    def _squares(self, mask: int) -> fmpq_mpoly:
        """The product of the squares of these vectors."""
        if mask not in self._known_squares:
            total = self.ring.one
            for vector in vectors_in(mask):
                total = self.ring.times(total, self.dot(vector, vector))
            self._known_squares[mask] = total
        return self._known_squares[mask]
