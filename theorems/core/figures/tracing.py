"""One figure with rational free data, traced in interval arithmetic or exactly.

The numbers drawn for a figure's free objects are taken as exact fractions, so they describe one real figure.
Tracing it in balls shows which of its terms are positive or negative. A ball that holds zero is only presumed
to be zero, and whoever relies on such a zero confirms it by tracing the same draws exactly.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import TypeVar

from flint import arb

from euclid_ring.cartesian import Coordinates, minus, on_unit_sphere, plus, scale
from euclid_ring.computation import Value
from euclid_ring.operators import FREE_VECTOR_OPS, Op, inputs
from euclid_ring.rigorous import Algebraic, Balls, RealComputation
from ga.scalars import Exact
from rewriting import Term
from theorems.core.figures.program import NEGATIVE, POSITIVE, ZERO
from theorems.core.statement import Statement

Draws = dict[Term, tuple[Fraction, ...]]
Formulas = Mapping[Term, Sequence[Term]]  # constant terms for the leaves whose numbers are irrational
EXACT_BUDGET = 300_000  # products of terms
_SIGN_CODES = {-1: NEGATIVE, 0: ZERO, 1: POSITIVE}
N = TypeVar("N", arb, Exact)


class Impossible(Exception):
    """The figure breaks down at this term."""

    def __init__(self, term: Term) -> None:
        self.term = term


def rational_draw(
    term: Term, numbers: Sequence[float], dimension: int, digits: int | None = None
) -> tuple[Fraction, ...]:
    """A leaf's sampled numbers as fractions, rounded if `digits` is given."""

    def rational(number: float) -> Fraction:
        return Fraction(number) if digits is None else Fraction(round(number * 10**digits), 10**digits)

    if term.op == Op.RADIAL:
        # By way of stereographic coordinates, so that the direction has length exactly 1.
        length = sum(x * x for x in numbers[:dimension]) ** 0.5
        depth = length + numbers[0] or 1e-9
        return on_unit_sphere(*[rational(x / depth) for x in numbers[1:dimension]])
    count = dimension if term.op in FREE_VECTOR_OPS else 1
    return tuple(map(rational, numbers[:count]))


class Tracer(RealComputation[N]):
    """Computes terms from the draws of their leaves, and raises `Impossible` where one has no real value."""

    draws: Draws
    formulas: Formulas

    def sign(self, term: Term) -> int:
        """NEGATIVE, ZERO or POSITIVE; a vector that is not zero counts as positive."""
        value = self.value(term)
        if isinstance(value, tuple):
            return POSITIVE if any(map(self.sign_of, value)) else ZERO
        return _SIGN_CODES[self.sign_of(value)]

    def compute(self, term: Term) -> Value[N]:
        """The term's value from its inputs alone: an `either` takes its drawn root, and avoids no point."""
        return self.apply(term, [self.value(arg) for arg in inputs(term)])

    def root(self, term: Term, radicand: Term) -> N:
        """The square root of `radicand` that `term` takes."""
        sign = self.sign(radicand)
        if sign == NEGATIVE:
            raise Impossible(term)
        return self.number(0) if sign == ZERO else self.positive_root(self.scalar(radicand))

    def _symbol(self, term: Term) -> N:
        return self._free_vector(term)[0]

    def _sign(self, term: Term) -> N:
        return self._symbol(term)

    def _free_vector(self, term: Term) -> tuple[N, ...]:
        if term in self.formulas:
            return tuple(map(self.scalar, self.formulas[term]))
        return tuple([self.number(coordinate) for coordinate in self.draws[term]])

    def _free_point(self, term: Term) -> tuple[N, ...]:
        return self._free_vector(term)

    def _along(self, term: Term, direction: Coordinates[N]) -> tuple[N, ...]:
        return scale(self._symbol(term), direction)

    def _radial(self, term: Term, square: N) -> tuple[N, ...]:
        return scale(self.root(term, term.args[0]), self._free_vector(term))

    def _either(self, term: Term, middle: Coordinates[N], way: Coordinates[N], square: N) -> tuple[N, ...]:
        return plus(middle, scale(self._sign(term) * self.root(term, term.args[2]), way))

    def _sqrt(self, term: Term, radicand: N) -> N:
        return self.root(term, term.args[0])

    def _div(self, term: Term, above: N, below: N) -> N:
        if not self.sign_of(below):
            raise Impossible(term)
        return above / below


class IntervalTracer(Tracer[arb], Balls):
    """Balls at FLINT's working precision. A ball about zero is presumed to be zero.

    An `either` whose drawn root is a point that it avoids takes the other root, and `draws` is corrected.
    """

    def __init__(self, statement: Statement, draws: Draws, formulas: Formulas | None = None) -> None:
        super().__init__(statement.dimension)
        self.draws = draws
        self.formulas = formulas or {}
        self.others: dict[Term, Term] = {}  # for an `either`, the old point that is its other root
        self.presumed: list[Term] = []  # radicands taken for zero

    def needs(self, term: Term) -> Sequence[Term]:
        return term.args

    def root(self, term: Term, radicand: Term) -> arb:
        if self.sign(radicand) == ZERO:
            self.presumed.append(radicand)
        return super().root(term, radicand)

    def _either(
        self, term: Term, middle: Coordinates[arb], way: Coordinates[arb], square: arb, *old: Coordinates[arb]
    ) -> tuple[arb, ...]:
        drawn = super()._either(term, middle, way, square)
        if not old:
            return drawn
        opposite = minus(plus(middle, middle), drawn)
        at_drawn = self._avoided_point_at(drawn, term)
        at_opposite = self._avoided_point_at(opposite, term)
        if at_drawn and at_opposite:
            raise Impossible(term)
        if at_drawn:
            self.others[term] = at_drawn
            self.draws[term] = (-self.draws[term][0],)
            return opposite
        if at_opposite:
            self.others[term] = at_opposite
        return drawn

    def _avoided_point_at(self, place: Coordinates[arb], either: Term) -> Term | None:
        for point in either.args[3:]:
            if not any(map(self.sign_of, minus(place, self.vector(point)))):
                return point
        return None


class ExactTracer(Tracer[Exact], Algebraic):
    """Algebraic numbers, for the zeros that intervals cannot confirm. May raise `TooLarge`."""

    def __init__(self, statement: Statement, draws: Draws, formulas: Formulas | None = None) -> None:
        Algebraic.__init__(self, statement.dimension, statement.terms, EXACT_BUDGET)
        self.draws = draws
        self.formulas = formulas or {}

    def vanishes(self, term: Term) -> bool:
        return self.sign(term) == ZERO


def ancestors(roots: Sequence[Term], needs: Callable[[Term], Sequence[Term]] = inputs) -> set[Term]:
    """These terms and all that they are computed from."""
    found = set(roots)
    stack = list(roots)
    while stack:
        for arg in needs(stack.pop()):
            if arg not in found:
                found.add(arg)
                stack.append(arg)
    return found
