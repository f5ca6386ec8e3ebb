"""What order hypotheses say of each other on a general figure: which clash, and what follows from them.

No sampled figure is needed. Free points take variables for coordinates, and so does every term that a root
or an open choice goes into, of which only its definition is then known. Both answers are exact where they
are positive; a negative one says only that no argument was found.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from euclid_ring import Predicate
from euclid_ring.cartesian import OPERATIONS, scale
from euclid_ring.computation import Computation, Value, dimension_of
from euclid_ring.operators import SCALAR_OPS, Op, inputs
from ga.scalars import Exact, Field
from rewriting import Term, walk
from rewriting.budgets import TooLarge
from theorems.checker.order import (
    ALLOWED,
    ANY_SIGN,
    Identity,
    Signs,
    as_scalar,
    assumed_signs,
    is_identity,
    signs_by_form,
)
from theorems.methods.signs.quantities import by_form, points_of
from theorems.methods.signs.reasoner import MOST_POINTS, Reasoner, Scene
from theorems.methods.signs.specimens import SPECIMENS, Numbers, Specimens, random_numbers

BUDGET = 300_000  # products of terms
MOST_TERMS = 2000
MOST_SCENES = 12
_FORMULA_OPS = frozenset({*OPERATIONS, Op.NUMBER, Op.ORIGIN, Op.AXIS})


def clash(hypotheses: Sequence[Predicate]) -> list[Predicate]:
    """Some of the hypotheses that no real figure meets together; none if no contradiction is found.

    Without any one of them, no contradiction is found either.
    """
    if not _contradictory(hypotheses):
        return []
    needed = list(hypotheses)
    for hypothesis in hypotheses:
        others = [other for other in needed if other is not hypothesis]
        if _contradictory(others):
            needed = others
    return needed


def follows(claim: Predicate, premises: Sequence[Predicate]) -> bool:
    """Whether the claim is shown to hold wherever the premises do and its terms have values."""
    figure = _GeneralFigure([claim, *premises])
    known = _signs(premises)
    for term, relation in claim.atoms:
        scalar = as_scalar(term)
        denied = known.get(scalar, ANY_SIGN) & ~ALLOWED[relation]
        if not figure.refutes(known | {scalar: denied}, [scalar]):
            return False
    return True


def _contradictory(predicates: Sequence[Predicate]) -> bool:
    return _GeneralFigure(predicates).refutes(_signs(predicates), [])


def _signs(predicates: Sequence[Predicate]) -> dict[Term, Signs]:
    return assumed_signs(atom for predicate in predicates for atom in predicate.atoms)


class _GeneralFigure(Computation[Exact]):
    """The figure of some predicates, with new variables for each term that has no rational formula."""

    def __init__(self, predicates: Sequence[Predicate]) -> None:
        roots = [atom.term for predicate in predicates for atom in predicate.atoms]
        super().__init__(dimension_of(*roots))
        self.scalars = list(dict.fromkeys(map(as_scalar, roots)))
        self.terms = list(walk(*roots))
        self.places: dict[Term, range] = {}
        count = 0
        for term in self.terms[:MOST_TERMS]:
            if term.op not in _FORMULA_OPS:
                size = 1 if term.op in SCALAR_OPS or term.op == Op.ALONG else self.dimension
                self.places[term] = range(count, count + size)
                count += size
        self.field = Field(count, 1, BUDGET)
        self.specimens = Specimens(self.dimension, SPECIMENS, self._specimen)
        self.reasoner = Reasoner(self.specimens, self._confirm, scaled=False)

    def number(self, value: Fraction | int) -> Exact:
        return self.field.number(value)

    def needs(self, term: Term) -> Sequence[Term]:
        return () if term in self.places and term.op != Op.ALONG else inputs(term)

    def apply(self, term: Term, args: Sequence[Value[Exact]]) -> Value[Exact]:
        if term not in self.places:
            return super().apply(term, args)
        variables = tuple(map(self.field.variable, self.places[term]))
        if term.op == Op.ALONG:
            return scale(variables[0], self.vector(term.args[0]))
        return variables[0] if term.op in SCALAR_OPS else variables

    def _specimen(self, term: Term) -> Value[Numbers]:
        variables: tuple[Numbers, ...] = tuple(map(random_numbers, self.places[term]))
        if term.op == Op.ALONG:
            return scale(variables[0], self.specimens.vector(term.args[0]))
        return variables[0] if term.op in SCALAR_OPS else variables

    def _confirm(self, identity: Identity) -> bool:
        defined = [term for _, powers in identity[:1] for term, _ in powers]
        return any(identity == by_form(term) for term in defined) or is_identity(identity, self)

    def refutes(self, signs: dict[Term, Signs], focus: Sequence[Term]) -> bool:
        """Whether no real figure has the signs. A term of the `focus` is expected to play a part."""
        if not all(left & signs_by_form(term) for term, left in signs.items()):
            return True
        if len(self.terms) > MOST_TERMS:
            return False
        focus = focus or list(signs)
        try:
            with np.errstate(all="ignore"):
                return any(scene.refute(signs, focus) for scene in self._scenes(focus, list(signs)))
        except (TooLarge, ZeroDivisionError):
            return False

    def _scenes(self, focus: Sequence[Term], assumed: list[Term]) -> Iterator[Scene]:
        """For each scalar of the focus, its points with those of the nearest assumptions."""
        span = self.reasoner.span
        groups: list[frozenset[Term]] = []
        for scalar in focus:
            group = span(scalar)
            for other in sorted(assumed, key=lambda other: len(span(other) - span(scalar))):
                if len(group | span(other)) <= MOST_POINTS:
                    group |= span(other)
            if len(group) <= MOST_POINTS and not any(group <= earlier for earlier in groups):
                groups.append(group)
        order = dict.fromkeys(point for scalar in self.scalars for point in points_of(scalar))
        for group in groups[:MOST_SCENES]:
            yield self.reasoner.scene([point for point in order if point in group], self.scalars)
