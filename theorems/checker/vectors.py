"""Products of plane vectors as complex numbers: the facts that a proof by products reasons with."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from theorems.checker.rejection import need

# (P, Q, m, n) is z^m·conj(z)^n, where z is the vector from point number P to point number Q.
Arrow: TypeAlias = tuple[int, int, int, int]


class Product(NamedTuple):
    """size·exp(iπ·turn) times the factors, none of which is zero. As a fact, it says that this equals 1."""

    factors: tuple[Arrow, ...] = ()
    size: Fraction | int = 1
    turn: Fraction | int = 0

    def power(self, times: int, conjugate: int = 0) -> Product:
        """This to the power `times`, multiplied by its conjugate to the power `conjugate`."""
        factors = [
            (p, q, m * times + n * conjugate, n * times + m * conjugate) for p, q, m, n in self.factors
        ]
        size = 1 if self.size == 1 else Fraction(self.size) ** (times + conjugate)
        return Product(tuple(factors), size, self.turn * (times - conjugate))

    def times(self, other: Product) -> Product:
        return Product(self.factors + other.factors, self.size * other.size, self.turn + other.turn)

    def over(self, other: Product) -> Product:
        return self.times(other.power(-1))

    def placed(self, points: Sequence[int]) -> Product:
        """With these points for the points 0, 1, 2..."""
        factors = [(points[p], points[q], m, n) for p, q, m, n in self.factors]
        return Product(tuple(factors), self.size, self.turn)

    def is_one(self) -> bool:
        """Whether everything cancels. Reversing a vector multiplies it and its conjugate by exp(iπ)."""
        powers: dict[tuple[int, int], tuple[int, int]] = {}
        reversals = 0
        for p, q, m, n in self.factors:
            if p > q:
                p, q = q, p
                reversals += m + n
            plain, conjugated = powers.get((p, q), (0, 0))
            powers[p, q] = plain + m, conjugated + n
        return self.size == 1 and (self.turn + reversals) % 2 == 0 and set(powers.values()) <= {(0, 0)}


def constant(value: Fraction) -> Product:
    need(value, "a factor is zero")
    size = 1 if abs(value) == 1 else abs(value)
    half_turns = 1 if value < 0 else 0
    return Product((), size, half_turns)


def multiply(products: Iterable[Product]) -> Product:
    total = Product()
    for product in products:
        total = total.times(product)
    return total
