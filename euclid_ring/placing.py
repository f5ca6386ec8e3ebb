"""The truth of a predicate on a figure whose points are given places.

Each given point, vector or number stands for its value, and the other points are constructed as numeric
points are. Exact data are decided exactly. A long float has been rounded, so it stands for a small ball, and
then a quantity that the balls cannot tell from zero counts as zero.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Rational, Real
from types import FrameType

from flint import arb, ctx

from euclid_ring.computation import Value, dimension_of, is_numeric
from euclid_ring.errors import GeometryError
from euclid_ring.figure import variable_names
from euclid_ring.numeric import PRECISIONS, ExactValues, NumericFigure, holds, undecided
from euclid_ring.operators import FREE_OPS, Op, is_point
from euclid_ring.point import Point, point_at
from euclid_ring.predicate import Key, Predicate
from euclid_ring.scalar import Scalar, as_scalar, exact
from euclid_ring.vector import Vector
from euclid_ring.words import Names, say
from ga.scalars import Exact
from rewriting import Term, walk
from rewriting.budgets import TooLarge

EXACT_DIGITS = 12  # a float with more has been rounded
ROUNDING = 1e-11  # of the largest number in a place
_NAMED_OPS = (Op.FREE_POINT, Op.POINT, Op.FREE_VECTOR, Op.SYMBOL)


class _Missing(GeometryError):
    """The places do not determine the figure."""


class _PlacedExactly(ExactValues):
    def apply(self, term: Term, args: Sequence[Value[Exact]]) -> Value[Exact]:
        return args[0] if term in self.chosen else super().apply(term, args)


class _PlacedFigure(NumericFigure):
    """Looks each named term up among the places before it computes it."""

    def __init__(self, dimension: int, places: Mapping[Key, object], names: Names) -> None:
        super().__init__(dimension)
        self.names = names
        self.places = _by_term_and_name(places)
        self.rounded: set[Term] = set()

    def checked(self, root: Term) -> Value[arb]:
        terms = list(walk(root, stop=self._is_known))
        for term in terms:
            if not self._is_known(term):
                self._require_determined(term)
        for term in terms:
            if term.op == Op.POINT and term not in self.values:
                self._construct(term)
        return self.value(root)

    def _is_known(self, term: Term) -> bool:
        if term.op in _NAMED_OPS and term not in self.values:
            for key in (term, self.names.get(term) or term.value.name):
                if key in self.places:
                    self._put(term, self.places[key])
                    break
        return term in self.values

    def _put(self, term: Term, place: object) -> None:
        formula = self._formula(term, place)
        if not is_numeric(formula):
            raise _Missing(f"the place of {self._called(term)} must be numeric, not {place!r}")
        value = super().checked(formula)
        self.chosen[term] = formula
        if error := _rounding(place):
            self.rounded.add(term)
            blur = arb(0, error)
            value = tuple(x + blur for x in value) if isinstance(value, tuple) else value + blur
        self.values[term] = value

    def _formula(self, term: Term, place: object) -> Term:
        if term.op == Op.SYMBOL:
            if not isinstance(place, Real | Scalar):
                raise _Missing(f"{self._called(term)} needs a number, not {place!r}")
            return as_scalar(place).term
        size = term.value.dimension
        if isinstance(place, Point | Vector):
            if not is_numeric(place.term):
                raise _Missing(f"the place of {self._called(term)} must be numeric, not {place!r}")
            place = place.coordinates
        numbers = list(place) if isinstance(place, Iterable) else []
        if len(numbers) != size or not all(map(_is_coordinate, numbers)):
            raise _Missing(f"{self._called(term)} needs {size} real coordinates, not {place!r}")
        point = point_at(*numbers).term.args[0]
        return point if is_point(term) else Term(Op.MINUS, point, Term(Op.ORIGIN))

    def _require_determined(self, term: Term) -> None:
        if term.op == Op.POINT:
            own = {part.op for part in walk(term.args[0], stop=is_point)}
            if own & {Op.ALONG, Op.RADIAL}:
                raise _Missing(f"{self._called(term)} is free on its locus, so give its place too")
            if Op.SIGN in own:
                raise _Missing(f"{self._called(term)} may lie on either side, so give its place too")
        elif term.op in _NAMED_OPS:
            raise _Missing(f"{self._called(term)} is free, and has no value among the places")

    def _construct(self, point: Term) -> None:
        try:
            super()._construct(point)
        except GeometryError as failure:
            if not isinstance(failure, _Missing) and "is one of two" in str(failure):
                raise _Missing(f"{self._called(point)} is one of two points, so give its place too") from None
            raise

    def _called(self, term: Term) -> str:
        if term in self.names or term.value.name:
            return say(term, self.names)
        return (
            f"the point '{term.value.words.say(self.names)}'" if term.op == Op.POINT else "an unnamed object"
        )

    def apply(self, term: Term, args: Sequence[Value[arb]]) -> Value[arb]:
        if term.op in FREE_OPS and term not in self.chosen:
            raise _Missing(f"'{say(term, self.names)}' is an open choice that no place settles")
        return super().apply(term, args)

    def sign(self, term: Term) -> int:
        value = self.checked(term)
        if self.rounded and not self.rounded.isdisjoint(walk(term, stop=self._is_given)):
            return int(any(map(self.sign_of, value))) if isinstance(value, tuple) else self.sign_of(value)
        return super().sign(term)

    def _is_given(self, term: Term) -> bool:
        return term in self.chosen and term.op != Op.EITHER

    def exact(self, root: Term) -> ExactValues:
        # The field must hold the cosines of the places too.
        everything = Term(Op.PLUS, root, *self.chosen.values())
        return _PlacedExactly(everything, self.dimension, self.chosen)


def _is_coordinate(number: object) -> bool:
    return isinstance(number, Scalar | Rational) or (isinstance(number, Real) and math.isfinite(number))


def _rounding(place: object) -> float:
    """How far the place may be from the one that was meant."""
    numbers = list(place) if isinstance(place, Iterable) else [place]
    floats = [float(x) for x in numbers if isinstance(x, Real) and not isinstance(x, Rational)]
    if all(float(f"{x:.{EXACT_DIGITS}g}") == x or exact(x).denominator <= 10**4 for x in floats):
        return 0.0
    return ROUNDING * max(map(abs, floats))


def _by_term_and_name(places: Mapping[Key, object]) -> dict[object, object]:
    found: dict[object, object] = {}
    for key, place in places.items():
        term = getattr(key, "term", None)
        if isinstance(term, Term) and term.op in _NAMED_OPS:
            found[term] = place
        elif isinstance(key, str) and key:
            found[key] = place
        else:
            raise GeometryError(
                f"a place belongs to a point, a free number or vector, or a name, not {key!r}"
            )
    return found


def _variable_names(terms: Sequence[Term], caller: FrameType) -> Names:
    """Points with no name take those of the caller's variables, as they do in `prove`."""
    named = [term for term in walk(*terms) if term.op in _NAMED_OPS]
    taken = {term.value.name for term in named}
    offered = {point.term: name for point, name in variable_names(caller).items() if name not in taken}
    return {term: offered[term] for term in named if term in offered and not term.value.name}


def holds_at(predicate: Predicate, places: Mapping[Key, object], names: Names, caller: FrameType) -> bool:
    """Whether the predicate has a meaning at these places, and holds there."""
    claims = (*predicate.provisos, predicate)
    terms = [atom.term for claim in claims for atom in claim.atoms]
    if not isinstance(places, Mapping):
        raise GeometryError(f"at needs a dictionary from points or names to coordinates, not {places!r}")
    if not places and is_numeric(*[atom.term for atom in predicate.atoms]):
        return holds(predicate)
    with ctx.workprec(PRECISIONS[1]):
        figure = _PlacedFigure(dimension_of(*terms), places, names or _variable_names(terms, caller))
        try:
            return all(map(figure.holds, claims))
        except _Missing as failure:
            raise GeometryError(f"'{predicate}' cannot be tested: {failure}") from None
        except TooLarge as cause:
            raise undecided(cause) from None
        except GeometryError:
            return False  # a point does not exist here, or a formula has no value
