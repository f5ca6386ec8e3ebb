"""The conditions of a construction with open sides, said of the figure's points alone.

A line at a given angle is one of two, and no figure shows which. But it is the line through its vertex and
the point that was put on it, so a condition on that line serves, and can be tested. Likewise for a circle.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from euclid_ring import Circle, Line, Locus, Phrase, Point, Predicate, bracket, circumcircle, collinear, line
from euclid_ring.operators import MINUS_ONE, Op
from euclid_ring.predicate import Atom
from euclid_ring.windings import Opening
from rewriting import walk
from theorems.core.result import Proof
from theorems.core.statement import Statement
from theorems.core.substitution import Substitution
from theorems.proving.hypotheses.sides import Side, SidedCircle, SidedLine


def without_sides(proof: Proof, built: Statement) -> Proof:
    """The proof, with conditions that imply its own and mention no locus whose side is open."""
    plainer: dict[str, list[Predicate]] = defaultdict(list)
    for point in built.points:
        for condition, plain in _restated(point):
            plainer[built.say(condition)].append(plain)
    for proviso in proof.provisos:
        if (side := _side_taken(proviso, built)) is not None:
            plainer[built.say(proviso)].append(side)
    if plainer.keys().isdisjoint(proof.conditions):
        return proof
    conditions = [
        words for old in proof.conditions for words in [*map(built.say, plainer.get(old, []))] or [old]
    ]
    provisos = [new for old in proof.provisos for new in plainer.get(built.say(old), [old])]
    return replace(proof, conditions=tuple(conditions), provisos=tuple(provisos))


def _side_taken(proviso: Predicate, built: Statement) -> Predicate | None:
    """If the proviso fixes an open side, the same in terms of how the figure's angles turn."""
    term, relation = proviso.atoms[0]
    negated = term.op == Op.MUL and term.args[0] is MINUS_ONE
    side = (term.args[1] if negated else term).value
    if len(proviso.atoms) > 1 or relation != ">" or not isinstance(side, Side) or side.turning is None:
        return None
    named = {name: point for point, name in built.names.items()}
    free = walk(*side.turning[:2], *(side.reference or side.turning)[:2])
    change = Substitution({P: named.get(P.value.name, P) for P in free if P.op == Op.FREE_POINT})
    u, v = side.turning.arms[::-1] if negated else side.turning.arms
    name = Opening(u.term, v.term, 2).words
    if side.reference is None:
        sine, words = bracket(u, v), Phrase("{} turns anticlockwise", name)
    else:
        sine = bracket(u, v) * bracket(*side.reference.arms)
        words = Phrase("{} and {} turn the same way", name, side.reference.words)
    return change(Predicate("turning", (), [Atom(sine.term, ">")], words))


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
