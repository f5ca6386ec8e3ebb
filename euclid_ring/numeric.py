"""The values of terms built on numeric points. Intervals settle what they can, and exact numbers the rest."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import prod

from flint import arb, ctx, fmpq_mpoly

from euclid_ring.computation import Value, dimension_of
from euclid_ring.errors import GeometryError
from euclid_ring.operators import MINUS_ONE, PARAMETER_OPS, ZERO, Op, number
from euclid_ring.point import Point
from euclid_ring.predicate import Predicate
from euclid_ring.rigorous import Algebraic, Balls
from euclid_ring.scalar import Scalar, cos_pi, sqrt
from euclid_ring.words import formula
from ga.scalars import Exact
from rewriting import Term, walk
from rewriting.budgets import TooLarge

PRECISIONS = (192, 2048, 32768)  # bits
EXACT_BUDGET = 2_000_000  # products of terms
_HOLDS = {"=": (0,), "!=": (-1, 1), ">": (1,), ">=": (0, 1)}


class ExactValues(Algebraic):
    """`chosen` maps each `either` to the formula of the root that is meant."""

    def __init__(self, root: Term, dimension: int, chosen: Mapping[Term, Term]) -> None:
        super().__init__(dimension, walk(root), EXACT_BUDGET)
        self.chosen = chosen

    def needs(self, term: Term) -> Sequence[Term]:
        return (self.chosen[term],) if term in self.chosen else super().needs(term)

    def _either(self, term: Term, chosen: Value[Exact]) -> Value[Exact]:
        return chosen

    def _sqrt(self, term: Term, radicand: Exact) -> Exact:
        return self.positive_root(radicand)


class NumericFigure(Balls):
    """Refuses a figure that does not exist or is not unique."""

    def __init__(self, dimension: int) -> None:
        super().__init__(dimension)
        self.chosen: dict[Term, Term] = {}

    def needs(self, term: Term) -> Sequence[Term]:
        return (self.chosen[term],) if term in self.chosen else term.args

    def checked(self, root: Term) -> Value[arb]:
        """The value, once the conditions of every point that it uses are seen to hold."""
        terms = list(walk(root, stop=self.values.__contains__))
        for term in terms:
            if term.op in PARAMETER_OPS:
                free = f"{term.value.name} is free" if term.value.name else "a point is free on its locus"
                raise GeometryError(f"this has no numeric value, since {free}; evaluate() gives a formula")
        for term in terms:
            if term.op == Op.POINT and term not in self.values:
                self._construct(term)
        return self.value(root)

    def _construct(self, point: Term) -> None:
        definition = point.value
        place = point.args[0]
        subject = f"the point '{definition.words.say({})}'"
        for condition in definition.conditions:
            if not self.holds(condition):
                raise GeometryError(f"{subject} cannot be constructed: '{condition}' fails")
        places = self._roots(place) if place.op == Op.EITHER else [place]
        if definition.limits:
            places = [
                at for at in places if all(map(self.holds, definition.limits(Point(at, self.dimension))))
            ]
        if not places:
            raise GeometryError(f"{subject} cannot be constructed: there is no such real point")
        if len(places) > 1:
            raise GeometryError(f"{subject} is one of two: use other_than=, or intersections() for both")
        if place.op == Op.EITHER:
            self.chosen[place] = places[0]
        self.value(point)

    def _roots(self, either: Term) -> list[Term]:
        middle, direction, square, *avoided = either.args
        step = Term(Op.SCALE, Term(Op.SQRT, square), direction)
        both = [Term(Op.PLUS, middle, step), Term(Op.PLUS, middle, Term(Op.SCALE, MINUS_ONE, step))]
        roots = both[: self.sign(square) + 1]  # none, a double one, or two
        return [root for root in roots if all(self.sign(Term(Op.MINUS, root, old)) for old in avoided)]

    def holds(self, predicate: Predicate) -> bool:
        return all(self.sign(term) in _HOLDS[relation] for term, relation in predicate.atoms)

    def sign(self, term: Term) -> int:
        """-1, 0 or 1; a vector that is not zero counts as positive."""
        value = self.checked(term)
        if isinstance(value, tuple):
            return int(any(map(self.sign_of, value)) or any(self.exact(term).vector(term)))
        if self.sign_of(value) or value.is_zero():
            return self.sign_of(value)
        exact = self.exact(term)
        return exact.sign_of(exact.scalar(term))

    def exact(self, root: Term) -> ExactValues:
        """The same figure in exact numbers, for one term that has been checked."""
        return ExactValues(root, self.dimension, self.chosen)

    def _either(self, term: Term, chosen: Value[arb]) -> Value[arb]:
        return chosen

    def _sign(self, term: Term) -> arb:
        raise GeometryError("this has no one value, since its construction leaves a side or sense open")

    def _div(self, term: Term, above: arb, below: arb) -> arb:
        if not self.sign(term.args[1]):
            raise GeometryError(f"division by zero: {formula(term.args[1], {})} vanishes")
        return above / below

    def _sqrt(self, term: Term, radicand: arb) -> arb:
        sign = self.sign(term.args[0])
        if sign < 0:
            raise GeometryError(f"{formula(term.args[0], {})} is negative, and has no real square root")
        return self.positive_root(radicand) if sign else self.number(0)


def undecided(cause: object) -> GeometryError:
    return GeometryError(f"a value is too near zero for intervals, and has no exact form here: {cause}")


def sign(term: Term) -> int:
    """The exact sign of a numeric term: -1, 0 or 1. A vector that is not zero counts as positive."""
    with ctx.workprec(PRECISIONS[1]):
        try:
            return NumericFigure(dimension_of(term)).sign(term)
        except TooLarge as cause:
            raise undecided(cause) from None


def holds(predicate: Predicate) -> bool:
    """Whether a predicate on numeric data and its provisos hold exactly."""
    claims = (*predicate.provisos, predicate)
    return all(sign(term) in _HOLDS[relation] for claim in claims for term, relation in claim.atoms)


def as_float(term: Term) -> float:
    """The float nearest to a numeric scalar, however much its formula cancels."""
    for bits in PRECISIONS:
        with ctx.workprec(bits):
            figure = NumericFigure(dimension_of(term))
            try:
                figure.checked(term)
                ball = figure.scalar(term)
                if ball.rel_accuracy_bits() > 100 or not figure.sign(term):
                    return float(ball) if figure.sign_of(ball) else 0.0
            except TooLarge as cause:
                if bits == PRECISIONS[-1]:
                    if term in figure.values and abs(figure.scalar(term)) < arb(2) ** -1100:
                        return 0.0  # smaller than any float
                    raise undecided(cause) from None
    raise GeometryError(f"this value is still uncertain at {PRECISIONS[-1]} bits")


def simplest(term: Term) -> Fraction | Scalar:
    """A fraction if the value is rational, else an exact scalar, in radicals where they stay small."""
    with ctx.workprec(PRECISIONS[0]):
        figure = NumericFigure(dimension_of(term))
        try:
            figure.checked(term)
            value = figure.exact(term).scalar(term)
        except TooLarge:
            return Scalar(term)
    rational = value.as_fraction()
    if rational is not None:
        return rational
    roots: list[Scalar] = []
    for index in range(len(value.field.radicands)):
        roots.append(sqrt(as_formula(value.field.radicand(index), (), roots)))
    return as_formula(value, (), roots)


def as_formula(value: Exact, variables: Sequence[Scalar], roots: Sequence[Scalar]) -> Scalar:
    """A real element of a field, with these scalars for its variables and roots."""
    field = value.field

    def polynomial(poly: fmpq_mpoly, factors: list[Scalar], total: Scalar) -> Scalar:
        for powers, coefficient in poly.terms():
            parts = [variables[k] ** int(n) for k, n in enumerate(powers[: field.variables]) if n]
            if field.order > 1:  # the imaginary parts of the roots of unity cancel
                parts.append(cos_pi(Fraction(2 * int(powers[-1]), field.order)))
            size = Fraction(int(coefficient.p), int(coefficient.q))
            part = prod([*parts, *factors], start=Scalar(number(abs(size))))
            total = total + part if size > 0 else total - part
        return total

    total = Scalar(ZERO)
    for mask in sorted(value.parts):
        factors = [root for index, root in enumerate(roots) if mask >> index & 1]
        total = polynomial(value.parts[mask], factors, total)
    return total / polynomial(value.denominator, [], Scalar(ZERO))
