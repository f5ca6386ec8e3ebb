"""The plainest predicates for quantities that are not zero."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import combinations
from operator import or_

from euclid_ring import (
    Line,
    Phrase,
    Point,
    Predicate,
    Scalar,
    Vector,
    collinear,
    distinct,
    parallel,
    perpendicular,
)
from euclid_ring.operators import SCALAR_OPS
from euclid_ring.predicate import all_of
from euclid_ring.words import listed
from theorems.core.statement import Statement
from theorems.proving.provisos.quantities import Quantity, Sine, members

_PLAIN_KINDS = frozenset({"not_coincide", "not_collinear", "not_parallel", "not_perpendicular", "stated"})


def is_plain(condition: Predicate, quantity: Quantity) -> bool:
    """Whether the condition, which says just that the quantity is not zero, has the best words for that."""
    if condition.kind in _PLAIN_KINDS or not isinstance(quantity, int | Sine):
        return True
    if condition.kind == "lines_cross" and isinstance(quantity, Sine):
        return all(isinstance(line, Line) and line.words.template == "{}{}" for line in condition.args)
    return False


class Wording:
    """Speaks of the points of a statement by their bits, and lists them in the order of their names."""

    def __init__(self, statement: Statement, points: Mapping[int, Point]) -> None:
        self.statement = statement
        self.points = points

    def _name(self, point: Point) -> str:
        return self.statement.names[point.term]

    def _listed(self, points: int) -> list[Point]:
        return sorted([self.points[bit] for bit in members(points)], key=self._name)

    def not_zero(self, quantity: Quantity) -> Predicate:
        """The claim that the quantity is not zero."""
        if isinstance(quantity, int):
            corners = self._listed(quantity)
            return distinct(*corners) if len(corners) == 2 else ~collinear(*corners)
        if isinstance(quantity, Sine):
            lines = self._listed(quantity.first), self._listed(quantity.second)
            first, second = sorted(lines, key=lambda ends: list(map(self._name, ends)))
            return ~perpendicular(*first, *second) if quantity.turned else ~parallel(*first, *second)
        size = Scalar(quantity) if quantity.op in SCALAR_OPS else Vector(quantity, self.statement.dimension)
        claim: Predicate = size != 0
        return claim

    def gathered(self, pairs: Sequence[int]) -> list[Predicate]:
        """Few sentences that say of just these pairs of points that they differ."""
        left = set(pairs)
        sentences = []
        while left:
            degrees = Counter(point for pair in left for point in members(pair))
            hub = max(degrees, key=lambda point: (degrees[point], point))
            others = sorted(pair ^ hub for pair in left if pair & hub)
            group = [hub]
            for other in others:
                if all(other | member in left for member in group):
                    group.append(other)
            said = [first | second for first, second in combinations(group, 2)]
            if len(said) > len(others):
                words = Phrase("{} are distinct", listed(*self._listed(sum(group))))
            else:
                said = [hub | other for other in others]
                *most, last = self._listed(sum(others))
                words = Phrase("{} differs from {} and {}", self.points[hub], listed(*most), last)
            left.difference_update(said)
            sentences.append(self._all_apart(said, words))
        return sentences

    def _all_apart(self, pairs: Sequence[int], words: Phrase) -> Predicate:
        parts = list(map(self.not_zero, pairs))
        if len(parts) == 1:
            return parts[0]
        return Predicate("distinct", self._listed(reduce(or_, pairs)), all_of(*parts).atoms, words)
