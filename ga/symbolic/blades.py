"""Blades as bit masks, and the one routine behind every product, over any ring of coefficients.

Bit i of a mask stands for vector i; a mask stands for the outer product of its vectors in rising order.
The product of two blades is a sum over the ways to contract some vectors of one with as many of the other,
each weighted by the determinant of the inner products between the two sets.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import combinations
from math import comb
from typing import TYPE_CHECKING, Any

from ga.permutations import swaps
from ga.symbolic.errors import LimitError

if TYPE_CHECKING:
    from ga.symbolic.meter import Meter

Blades = dict[int, Any]  # by mask; a coefficient is a number, a polynomial, a ball or a node of a program
KeptGrade = Callable[[int, int], int]
_Contraction = tuple[int, int, int, int]
MAX_CONTRACTIONS = 20_000  # ways to contract two blades


def bits(mask: int) -> list[int]:
    return [i for i in range(mask.bit_length()) if mask >> i & 1]


@lru_cache(maxsize=1 << 14)
def _contractions(left: int, right: int, k: int) -> tuple[_Contraction, ...]:
    """Each way to contract k vectors of each blade: the two sets, what remains, and 1 for a minus sign."""
    if comb(left.bit_count(), k) * comb(right.bit_count(), k) > MAX_CONTRACTIONS:
        raise LimitError("the blades in a product have too many vectors")
    ways = []
    right_parts = [sum(part) for part in combinations([1 << i for i in bits(right)], k)]
    for part in combinations([1 << i for i in bits(left)], k):
        s = sum(part)
        for t in right_parts:
            u, v = left ^ s, right ^ t
            if not u & v:
                ways.append((s, t, u | v, swaps(u, s) ^ swaps(t, v) ^ swaps(u, v) ^ (k >> 1 & 1)))
    return tuple(ways)


class Metric:
    """Inner products of numbered vectors, which need not be orthogonal, or even independent.

    `inner` returns ring elements, or the ints 0, 1 and -1, which cost nothing. `spend` is told of the
    work before it is done, and may raise to stop it.
    """

    def __init__(
        self,
        inner: Callable[[int, int], Any],
        orthogonal: bool = False,
        spend: Meter | None = None,
    ) -> None:
        self.inner = inner
        self.orthogonal = orthogonal
        self.spend = spend
        self.one: object = None  # a coefficient known to be 1, which need not be multiplied by
        self._minors: dict[tuple[int, int], Any] = {(0, 0): 1}

    @classmethod
    def of(cls, gram: Sequence[Sequence[Any]], spend: Meter | None = None) -> Metric:
        orthogonal = all(_is(x, 0) for i, row in enumerate(gram) for j, x in enumerate(row) if i != j)
        return cls(lambda i, j: gram[i][j], orthogonal, spend)

    def minor(self, rows: int, columns: int) -> Any:
        """The determinant of the inner products between two sets of equally many vectors."""
        found = self._minors.get((rows, columns))
        if found is not None:
            return found
        i = (rows & -rows).bit_length() - 1
        if not rows & (rows - 1):
            found = self._minors[rows, columns] = self.inner(i, columns.bit_length() - 1)
            return found
        found = 0
        for position, j in enumerate(bits(columns)):
            entry = self.inner(i, j)
            if _is(entry, 0) or _is(rest := self.minor(rows ^ 1 << i, columns ^ 1 << j), 0):
                continue
            if self.spend and not _is(rest, 1):
                self.spend({0: entry}, {0: rest})
            term = entry if _is(rest, 1) else entry * rest
            term = -term if position & 1 else term
            found = term if _is(found, 0) else found + term
        self._minors[rows, columns] = found
        return found

    def multiply(self, left: Blades, right: Blades, kept: KeptGrade | None = None) -> Blades:
        """The geometric product, or of each pair of blades only the grade that `kept` names."""
        if self.spend:
            self.spend(left, right)
        total: Blades = {}
        minors, one = self._minors, self.one
        for a, x in left.items():
            r = a.bit_count()
            for b, y in right.items():
                s = b.bit_count()
                least = (a & b).bit_count()
                most = least if self.orthogonal else min(r, s)
                if kept:
                    k, odd = divmod(r + s - kept(r, s), 2)
                    if odd or not least <= k <= most:
                        continue
                    least = most = k
                if self.orthogonal:
                    ways: tuple[_Contraction, ...] = ((a & b, a & b, a ^ b, swaps(a, b)),)
                elif least == most:
                    ways = _contractions(a, b, least)
                else:
                    ways = ()
                    for k in range(least, most + 1):
                        ways += _contractions(a, b, k)
                if self.spend and len(ways) > 2:
                    self.spend.charge(len(ways) * (20 + 4 * (r + s)))
                product = None  # x * y, worked out only if some way needs it
                if y is one:
                    product = x
                elif x is one:
                    product = y
                for rows, columns, mask, minus in ways:
                    weight = minors.get((rows, columns))
                    if weight is None:
                        weight = self.minor(rows, columns)
                    whole = type(weight) is int
                    if whole and not weight:
                        continue
                    if product is None:
                        product = x * y
                    if whole and weight in (1, -1):
                        term = product
                        minus ^= weight < 0
                    else:
                        if self.spend and rows & (rows - 1):
                            self.spend({0: product}, {0: weight})
                        term = product * weight
                    if mask in total:
                        total[mask] = total[mask] - term if minus else total[mask] + term
                    else:
                        total[mask] = -term if minus else term
        return total


def _is(value: object, constant: int) -> bool:
    return type(value) is int and value == constant


def add(*summands: Blades) -> Blades:
    total: Blades = {}
    for summand in summands:
        for mask, x in summand.items():
            total[mask] = total[mask] + x if mask in total else x
    return total


def scale(blades: Blades, factor: object) -> Blades:
    return {mask: x * factor for mask, x in blades.items()}


def negate(blades: Blades, where: Callable[[int], int]) -> Blades:
    """Negate the grades where `where` holds."""
    return {mask: -x if where(mask.bit_count()) else x for mask, x in blades.items()}


def nonzero(blades: Blades) -> Blades:
    return {mask: x for mask, x in blades.items() if x}


def complement(blades: Blades, dimension: int) -> Blades:
    """The right complement: a basis blade's outer product with its complement is the pseudoscalar."""
    full = (1 << dimension) - 1
    return {full ^ mask: -x if swaps(mask, full ^ mask) else x for mask, x in blades.items()}


def meet(left: Blades, right: Blades, dimension: int, metric: Metric) -> Blades:
    """The regressive product: the element whose complement is the outer product of the complements."""
    joined = metric.multiply(complement(left, dimension), complement(right, dimension), lambda r, s: r + s)
    return negate(complement(joined, dimension), lambda r: r * (dimension - r) & 1)
