"""Reading a comparison as quantities that are not zero.

Points are numbered in the order of their construction, and a set of points is a mask of bits. Two points
stand for their distance and three for their area, so one quantity has one form however it was written.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from euclid_ring.operators import Op, is_point
from euclid_ring.scalar import is_square
from rewriting import Term, walk

DEEPEST = 12  # products and sums that are nested further are not looked into


class Direction(NamedTuple):
    """That of the line through a pair of points, after a quarter turn if it is `turned`."""

    pair: int
    turned: bool = False


class Sine(NamedTuple):
    """The sine of the angle between the lines through two pairs, or if it is `turned` the cosine."""

    first: int
    second: int
    turned: bool


Quantity: TypeAlias = int | Sine | Term  # a distance or an area, an angle's sine, or any other term


def sine(first: int, second: int, turned: bool) -> int | Sine:
    """The quantity that is zero when two lines are parallel, or if `turned` when they are perpendicular."""
    if first == second:
        return first if turned else Sine(first, first, False)
    if first & second and not turned:
        return first | second
    return Sine(first, second, turned) if first < second else Sine(second, first, turned)


def members(points: int) -> list[int]:
    """The bit of each point in the set, earliest first."""
    found = []
    while points:
        found.append(points & -points)
        points &= points - 1
    return found


def never_negative(term: Term, depth: int = DEEPEST) -> bool:
    """Whether the form of the term shows it, wherever the term has a value."""
    if term.op == Op.NUMBER:
        return bool(term.value >= 0)
    if term.op == Op.SQRT or is_square(term):
        return True
    if depth and term.op in (Op.ADD, Op.MUL, Op.DIV):
        return all(never_negative(arg, depth - 1) for arg in term.args)
    return False


class Reader:
    """Reads the terms of one figure, whose points have these `bits`."""

    def __init__(self, bits: Mapping[Term, int], dimension: int) -> None:
        self.bits = bits
        self.outer = Op.BRACKET if dimension == 2 else Op.CROSS

    def pair(self, vector: Term) -> int:
        """The two points whose difference the vector is, or else 0."""
        if vector.op != Op.MINUS:
            return 0
        end, start = vector.args
        if end is start or end not in self.bits or start not in self.bits:
            return 0
        return self.bits[end] | self.bits[start]

    def direction(self, vector: Term) -> Direction | None:
        """None unless the vector is the difference of two points, or that turned through a right angle."""
        turned = vector.op == Op.PERP
        pair = self.pair(vector.args[0] if turned else vector)
        return Direction(pair, turned) if pair else None

    def factors(self, term: Term, depth: int = DEEPEST, *, divisors: bool = True) -> list[Quantity]:
        """The term has a value other than zero just where all of these have.

        A comparison presumes its `divisors` and does not show them, so they can be left out.
        """
        if pair := self.pair(term):
            return [pair]
        op, args = term.op, term.args
        if op in (self.outer, Op.DOT) and len(args) == 2:
            u, v = self.direction(args[0]), self.direction(args[1])
            if u and v:
                return [sine(u.pair, v.pair, u.turned ^ v.turned ^ (op == Op.DOT))]
        if op == Op.NUMBER and term.value:
            return []
        if op == Op.DIV and not divisors:
            args = args[:1]
        if depth and (op in (Op.MUL, Op.DIV, Op.SCALE, Op.PERP) or is_square(term)):
            return [
                part
                for arg in dict.fromkeys(args)
                for part in self.factors(arg, depth - 1, divisors=divisors)
            ]
        if depth and op == Op.SQRT and never_negative(args[0]):
            return self.factors(args[0], depth - 1, divisors=divisors)
        return [term]

    def consequences(self, quantity: Quantity) -> list[Quantity]:
        """The quantity, and the others that its form keeps from zero when it is not zero itself."""
        if isinstance(quantity, int):
            if quantity.bit_count() == 2:
                return [quantity]
            return [quantity, *[quantity ^ corner for corner in members(quantity)]]
        if isinstance(quantity, Sine):
            return [quantity, quantity.first, quantity.second]
        found: list[Quantity] = [quantity]
        if quantity.op in (Op.BRACKET, Op.DOT, Op.CROSS):
            pairs = [each.pair for each in map(self.direction, quantity.args) if each]
            found += pairs
            if self.outer == Op.CROSS and quantity.op == Op.BRACKET:
                for first, second in zip(pairs, pairs[1:] + pairs[:1], strict=True):
                    found += self.consequences(sine(first, second, False)) if first != second else []
        return found

    def points(self, quantity: Quantity) -> int:
        """The points that the quantity speaks of."""
        if isinstance(quantity, int):
            return quantity
        if isinstance(quantity, Sine):
            return quantity.first | quantity.second
        return sum(self.bits.get(term, 0) for term in walk(quantity, stop=is_point))
