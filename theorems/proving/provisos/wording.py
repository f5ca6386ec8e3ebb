"""The plainest predicates for quantities that are not zero."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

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
from theorems.proving.provisos.quantities import Quantity, Sine, members

_PLAIN_KINDS = frozenset({"not_coincide", "not_collinear", "not_parallel", "not_perpendicular", "stated"})


def is_plain(condition: Predicate, quantity: Quantity) -> bool:
    """Whether the condition, which says just that the quantity is not zero, has the best words for that."""
    if condition.kind in _PLAIN_KINDS or not isinstance(quantity, int | Sine):
        return True
    if condition.kind == "lines_cross" and isinstance(quantity, Sine):
        return all(isinstance(line, Line) and line.words.template == "{}{}" for line in condition.args)
    return False


def not_zero(quantity: Quantity, points: Mapping[int, Point], dimension: int) -> Predicate:
    """The claim that the quantity is not zero. `points` has the point of each bit."""
    if isinstance(quantity, int):
        corners = [points[bit] for bit in members(quantity)]
        return distinct(*corners) if len(corners) == 2 else ~collinear(*corners)
    if isinstance(quantity, Sine):
        ends = [points[bit] for pair in quantity[:2] for bit in members(pair)]
        return ~perpendicular(*ends) if quantity.turned else ~parallel(*ends)
    claim: Predicate = (Scalar(quantity) if quantity.op in SCALAR_OPS else Vector(quantity, dimension)) != 0
    return claim


def gathered(pairs: Sequence[int], points: Mapping[int, Point]) -> list[Predicate]:
    """Few sentences that say of just these pairs of points that they differ."""
    left = set(pairs)
    sentences = []
    while left:
        degrees = Counter(point for pair in sorted(left) for point in members(pair))
        hub = max(degrees, key=lambda point: (degrees[point], point))
        others = sorted(pair ^ hub for pair in left if pair & hub)
        group = [hub]
        for other in others:
            if all(other | member in left for member in group):
                group.append(other)
        if len(group) > 2 and len(group) * (len(group) - 1) // 2 > len(others):
            said = {first | second for first in group for second in group if first != second}
            words = Phrase("{} are distinct", listed(*[points[bit] for bit in sorted(group)]))
        else:
            said = {hub | other for other in others}
            words = _differs(points[hub], [points[bit] for bit in others])
        left -= said
        whole = all_of(*[distinct(*[points[bit] for bit in members(pair)]) for pair in sorted(said)])
        ends = [points[bit] for bit in sorted({bit for pair in said for bit in members(pair)})]
        sentences.append(whole if len(said) == 1 else Predicate("distinct", ends, whole.atoms, words))
    return sentences


def _differs(point: Point, others: Sequence[Point]) -> Phrase:
    return Phrase("{} differs from {} and {}", point, listed(*others[:-1]), others[-1])
