"""Showing that a quantity is not zero, from others that are not and from the definitions of the points.

The search runs backwards from the quantity to what is known, by a few rules of incidence. Each rule is an
exact implication between real figures, and each leads to earlier points or to fewer. It runs on every proof,
so it is shallow, and what it cannot show is simply kept as a condition.
"""

from __future__ import annotations

from collections import defaultdict

from euclid_ring.operators import Op
from rewriting import Term
from theorems.core.statement import Statement
from theorems.proving.provisos.placements import Placement, placement_of
from theorems.proving.provisos.quantities import (
    Direction,
    Quantity,
    Reader,
    Sine,
    members,
    never_negative,
    sine,
)

DEPTH = 3  # rules in a chain


class Knowledge:
    """Quantities of one figure that are taken not to be zero. Each can be withdrawn again."""

    def __init__(self, statement: Statement) -> None:
        self.points = {1 << k: point for k, point in enumerate(statement.points)}
        self.reader = Reader({point.term: bit for bit, point in self.points.items()}, statement.dimension)
        self.plane = statement.dimension == 2
        self.support: dict[Quantity, int] = defaultdict(int)  # how many assumptions give each quantity
        self._placements: dict[int, Placement] = {}
        self._directions: dict[int, list[Direction]] = {}

    def count(self, consequences: list[Quantity], times: int) -> None:
        """Assume a quantity with its consequences once more, or with -1 once less."""
        for quantity in consequences:
            self.support[quantity] += times

    def shows(self, quantity: Quantity, depth: int = DEPTH) -> bool:
        """Whether the quantity cannot be zero."""
        if self.support.get(quantity):
            return True
        if not depth:
            return False
        if isinstance(quantity, int):
            if quantity.bit_count() == 2:
                return self._apart(quantity, depth - 1)
            return self._triangle(quantity, depth - 1)
        if isinstance(quantity, Sine):
            return self._crossing(*quantity, depth - 1)
        return self._sum(quantity, depth - 1) or self._cevian(quantity, depth - 1)

    def _placement(self, point: int) -> Placement:
        found = self._placements.get(point)
        if found is None:
            found = self._placements[point] = placement_of(self.points[point].term, self.reader)
        return found

    def _apart(self, pair: int, depth: int) -> bool:
        early = pair & -pair
        late = pair ^ early
        placement, other = self._placement(late), self._placement(early)
        if early in placement.spacing and self.shows(placement.spacing[early], depth):
            return True
        # The midpoints of AB and AC differ as B and C do.
        if (placement.halves & other.halves).bit_count() == 1:
            return self.shows(placement.halves ^ other.halves, depth) or self._off(early, placement, depth)
        if early & placement.inside:
            return self.shows(placement.inside, depth)
        return self._off(early, placement, depth) or self._off(late, other, depth)

    def _off(self, point: int, placement: Placement, depth: int) -> bool:
        """Whether the point is off a line on which the placed point lies."""
        for line in placement.lines:
            if not point & line and self.shows(point | line, depth):
                return True
        for start, (pair, turned) in placement.rails:
            if start != point and self.shows(sine(start | point, pair, turned), depth):
                return True
        return False

    def _triangle(self, corners: int, depth: int) -> bool:
        first, second, last = members(corners)
        placement = self._placement(last)
        if first & placement.inside and second & placement.inside:
            return self.shows(placement.inside, depth)
        # No line meets a circle in three points.
        for circle in placement.circles:
            if self._on_circle(first, circle) and self._on_circle(second, circle):
                center, through = circle
                sides = first | second, first | last, second | last
                if all(self.shows(side, depth) for side in sides) and (center or self.shows(through, depth)):
                    return True
        return (
            self._crossing(last | first, last | second, False, depth)
            or self._crossing(first | second, first | last, False, depth)
            or self._crossing(first | second, second | last, False, depth)
        )

    def _on_circle(self, point: int, circle: tuple[int, int]) -> bool:
        center, through = circle
        if point & through or circle in self._placement(point).circles:
            return True
        around = self._placement(center).around if center else 0
        return bool(point & around and through & around)

    def _crossing(self, first: int, second: int, turned: bool, depth: int) -> bool:
        """Two vectors that are not zero make the angle of any two lines that they run along."""
        ones, others = self._along(first), self._along(second)
        if len(ones) == len(others) == 1:
            return False
        for u, u_turned in ones:
            for v, v_turned in others:
                unchanged = u == first and v == second
                if not unchanged and self.support.get(sine(u, v, turned ^ u_turned ^ v_turned)):
                    return self.shows(first, depth) and self.shows(second, depth)
        return False

    def _along(self, pair: int) -> list[Direction]:
        """The directions that the pair's vector has, wherever they exist. Its own comes first."""
        if pair in self._directions:
            return self._directions[pair]
        early = pair & -pair
        placement, other = self._placement(pair ^ early), self._placement(early)
        found = self._directions[pair] = [Direction(pair)]
        for line in placement.lines:
            if early & line or line in other.lines:
                found += self._along(line)
        for rail in placement.rails:
            start, (guide, turned) = rail
            if turned and not self.plane:
                continue  # in space, many directions are perpendicular to one
            if start == early or rail in other.rails:
                found.append(Direction(guide, turned))
        if (placement.halves & other.halves).bit_count() == 1:
            found.append(Direction(placement.halves ^ other.halves))
        return found

    def _sum(self, term: Term, depth: int) -> bool:
        """A sum of terms that have values and are not negative is positive if one of them is."""
        if term.op != Op.ADD or not never_negative(term):
            return False
        return any(all(self.shows(part, depth) for part in self.reader.factors(arg)) for arg in term.args)

    def _cevian(self, term: Term, depth: int) -> bool:
        """s·BA + BC, where s is a square root, is never parallel to AC in a triangle. So runs a bisector."""
        if term.op != self.reader.outer or len(term.args) != 2:
            return False
        for cevian, side in (term.args, term.args[::-1]):
            if cevian.op == Op.PLUS and cevian.args[0].op == Op.SCALE:
                (stretch, u), v = cevian.args[0].args, cevian.args[1]
                arms = self.reader.pair(u), self.reader.pair(v)
                if stretch.op == Op.SQRT and all(arms) and u is not v and u.args[1] is v.args[1]:
                    return self.reader.pair(side) == arms[0] ^ arms[1] and self.shows(
                        arms[0] | arms[1], depth
                    )
        return False
