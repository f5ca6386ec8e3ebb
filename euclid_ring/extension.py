"""Constructions that users add."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from euclid_ring import point
from euclid_ring.errors import GeometryError
from euclid_ring.operators import Op
from euclid_ring.point import Point
from euclid_ring.predicate import Predicate, as_list
from euclid_ring.scalar import describe
from euclid_ring.words import Phrase
from rewriting import Term

Claims = Predicate | Sequence[Predicate]


def define(
    kind: str,
    place: Point,
    words: Phrase | str,
    relations: Callable[[Point], Claims],
    conditions: Claims = (),
    *,
    limits: Callable[[Point], Claims] | None = None,
    args: Sequence[object] = (),
    letter: str = "P",
) -> Point:
    """Construct a point. Every sampler, prover and drawing works from this one definition.

    kind        the name of the construction
    place       its formula in the algebra
    words       completes "X is ..."
    relations   the equations that define X: as many as the degrees of freedom they remove
    conditions  what the arguments must meet for the formula to make sense
    limits      inequalities that confine X, as to a ray or a segment
    args        the objects that it is built from, which join the figure
    letter      its name when the user gives none

    `prove` raises an error if it finds a figure on which the formula breaks the relations.
    """

    def listing(role: str, source: Callable[[Point], Claims]) -> Callable[[Point], list[Predicate]]:
        if not callable(source):
            raise GeometryError(f"the {role} of {kind} must be a function of the new point")
        return lambda X: _claims(f"the {role} of {kind}", source(X))

    if isinstance(words, Phrase):
        try:
            words.say({})
        except (IndexError, KeyError, ValueError):
            raise GeometryError(f"the words of {kind} need one argument for each {{}}") from None
    made = point.define(
        kind,
        place,
        words,
        listing("relations", relations),
        _claims(f"the conditions of {kind}", conditions),
        limits=None if limits is None else listing("limits", limits),
        args=args,
        letter=letter,
    ).term
    stated = tuple(claim.atoms for claim in made.value.relations(place))
    definition = replace(made.value, identity=(made.value.identity, stated), vetted=False)
    return Point(Term(Op.POINT, *made.args, value=definition), place.dimension)


def _claims(role: str, given: Claims) -> list[Predicate]:
    claims = as_list(given)
    for claim in claims:
        if not isinstance(claim, Predicate):
            raise GeometryError(f"{role} must be claims, such as collinear(A, B, X), not {describe(claim)}")
    return claims
