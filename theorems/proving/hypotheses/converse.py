"""Proof by the contrapositive, as the Steiner-Lehmus theorem is proved.

Let a hypothesis be h = 0. If h has a strict sign wherever the goal fails, then h = 0 forces the goal.
For a goal g = 0 it is the product h·g that has one sign, as when the longer side has the shorter bisector.
Either is an inequality about figures that need not meet the hypothesis. So they are easy to construct, and
the proof may use order, which the polynomial provers cannot.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from euclid_ring import Phrase, Predicate, Scalar
from euclid_ring.angle_measures import MeasureClaim
from euclid_ring.operators import SCALAR_OPS
from euclid_ring.predicate import Atom
from euclid_ring.windings import STRAIGHT, excess
from theorems.core.result import Proof, Step
from theorems.core.statement import Statement
from theorems.proving.hypotheses.sides import angle_equation, is_bent


class Contrapositive(NamedTuple):
    """A statement that implies the original one, whose hypothesis `denied` it contradicts."""

    statement: Statement
    denied: str

    def completed(self, proof: Proof, claim: str) -> Proof:
        """The proof of the original claim, from one of this statement."""
        opening = Step(
            f"Suppose that '{claim}' fails. Without using '{self.denied}', we show {self.statement.claim}."
        )
        closing = Step(f"That contradicts '{self.denied}'. So {claim}.")
        return replace(proof, steps=(opening, *proof.steps, closing), equality="")


def _gap(claim: Predicate, known: Sequence[Predicate]) -> Scalar | None:
    """A number that is zero just where the equation holds, in the figures that meet what is known."""
    if isinstance(claim, MeasureClaim):
        return excess(claim.difference) if claim.sign == "=" else None
    if found := angle_equation(claim):
        total = found[0]
        reach = max(-total.least, total.greatest)  # only flat angles reach it
        if reach < 2 * STRAIGHT or (reach == 2 * STRAIGHT and is_bent(total, known)):
            return excess(total)
    term, relation = claim.atoms[0]
    return Scalar(term) if len(claim.atoms) == 1 and relation == "=" and term.op in SCALAR_OPS else None


def _meaningful(claim: Predicate) -> list[Predicate]:
    """The claim's provisos, but for those that only tell windings apart, as its gap does too."""
    return [proviso for proviso in claim.provisos if proviso.kind != "not_all_flat"]


def _unequal(equation: Predicate, goal: Predicate, gap: Scalar, miss: Scalar | None) -> Iterator[Predicate]:
    """Inequalities of which each contradicts the equation."""
    kept = Phrase("that the two sides of '{}' differ, with the same one always the larger", equation)
    candidates = [(gap, kept), (-gap, kept)]
    if miss is not None:
        tied = Phrase("that which side of '{}' is the larger decides the same for '{}'", goal, equation)
        candidates += [(gap * miss, tied), (-gap * miss, tied)]
    for positive, words in candidates:
        yield Predicate("inequality", (), [Atom(positive.term, ">")], words, _meaningful(goal))


def contrapositives(statement: Statement) -> Iterator[Contrapositive]:
    """For each given equation, the statements that might show it to fail wherever the goal does."""
    goal = statement.goal
    assert goal is not None
    miss = _gap(goal, statement.given)
    if miss is not None:
        failure = Predicate("not_equal", (), [Atom(miss.term, "!=")], Phrase("it is false that {}", goal))
    elif len(goal.atoms) == 1:
        failure = Predicate("denial", (), (~goal).atoms, (~goal).words)
    else:
        return
    names = {point: statement.names[point.term] for point in statement.points}
    for equation in statement.given:
        others = [*(other for other in statement.given if other is not equation), *_meaningful(equation)]
        gap = _gap(equation, others)
        if gap is None:
            continue
        for unequal in _unequal(equation, goal, gap, miss):
            turned = Statement(unequal, [*others, failure], figure=statement.points, names=names)
            yield Contrapositive(turned, statement.say(equation))
