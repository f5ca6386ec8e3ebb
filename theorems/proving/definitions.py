"""Testing a user's own constructions before a proof rests on them."""

from __future__ import annotations

from euclid_ring import GeometryError, Predicate, all_of
from theorems.core.figures.confirming import bits_for, counterexample
from theorems.core.figures.survey import survey
from theorems.core.statement import Statement
from theorems.proving.evidence import MAX_RETRACED


def vet(statement: Statement, seed: int) -> None:
    """Refuse a point whose formula breaks its relations: some methods use the one, and some the other."""
    points = [point for point in statement.points if point.definition and not point.definition.vetted]
    relations = [(point, claim) for point in points for claim in point.term.value.relations(point)]
    if not relations:
        return
    claims = [Predicate("relation", (), claim.atoms, claim.words) for _, claim in relations]  # no provisos
    probe = Statement(all_of(*claims), statement.given, figure=points)
    figures = survey(probe, seed).figures
    for point, claim in relations:
        doubted = figures[~figures.holds(claim)]
        for position in range(min(len(doubted), MAX_RETRACED)):
            if counterexample(doubted[position:], bits_for(figures.program)):
                kind = point.term.value.kind
                raise GeometryError(f"the formula of {kind} breaks its relation '{statement.say(claim)}'")
