"""The conditions of a construction with open sides, said of the figure's points alone.

A line at a given angle is one of two, and no figure shows which. But it is the line through its vertex and
the point that was put on it, so a condition on that line serves, and can be tested. Likewise for a circle.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from euclid_ring import Circle, Line, Locus, Point, Predicate, circumcircle, collinear, line
from theorems.core.result import Proof
from theorems.core.statement import Statement
from theorems.proving.hypotheses.sides import SidedCircle, SidedLine


def without_sides(proof: Proof, built: Statement) -> Proof:
    """The proof, with conditions that imply its own and mention no locus whose side is open."""
    plainer: dict[str, list[Predicate]] = defaultdict(list)
    for point in built.points:
        for condition, plain in _restated(point):
            plainer[built.say(condition)].append(plain)
    if plainer.keys().isdisjoint(proof.conditions):
        return proof
    conditions = [
        words for old in proof.conditions for words in [*map(built.say, plainer.get(old, []))] or [old]
    ]
    provisos = [new for old in proof.provisos for new in plainer.get(built.say(old), [old])]
    return replace(proof, conditions=tuple(conditions), provisos=tuple(provisos))


def _through(locus: Locus, point: Point) -> Locus:
    if isinstance(locus, SidedLine):
        return line(locus.base, point)
    return circumcircle(*locus.chord, point) if isinstance(locus, SidedCircle) else locus


def _restated(point: Point) -> Iterator[tuple[Predicate, Predicate]]:
    """Each condition of the point that speaks of a sided locus, with one that implies it."""
    definition = point.definition
    if definition is None or not any(isinstance(arg, SidedLine | SidedCircle) for arg in definition.args):
        return
    for condition in definition.conditions:
        ends = [arg for arg in condition.args if isinstance(arg, Point)]
        if condition.kind == "bent":
            yield condition, ~collinear(*ends, point)
        match [_through(arg, point) for arg in condition.args if isinstance(arg, Locus)]:
            case [Line() as one, Line() as other] if crossing := one.cross(other):
                yield condition, crossing.conditions[-1]
            case [Circle() as first, Circle() as second]:
                yield condition, first.off_center(second)
