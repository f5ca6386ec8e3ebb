"""The values of terms built on numeric points. Intervals settle what they can, and exact numbers the rest."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import prod
from typing import Any

from flint import arb, ctx, fmpq

from euclid_ring.cartesian import bracket, dot, plus, scale
from euclid_ring.computation import Computation, dimension_of
from euclid_ring.errors import GeometryError
from euclid_ring.operators import MINUS_ONE, PARAMETER_OPS, ZERO, Op, number
from euclid_ring.point import Point
from euclid_ring.predicate import Predicate
from euclid_ring.scalar import Scalar, as_scalar, cos_pi, sqrt
from euclid_ring.words import formula
from ga import scalars
from ga.scalars import Exact, Field, enclosures
from ga.scalars.roots import order_for
from rewriting import Term, walk
from rewriting.budgets import TooLarge

PRECISIONS = (192, 2048, 32768)  # bits
EXACT_BUDGET = 2_000_000  # products of terms
_HOLDS = {"=": (0,), "!=": (-1, 1), ">": (1,), ">=": (0, 1)}


def trisector(u: Any, v: Any) -> Any:
    """A vector a third of the way round from u to v, on balls."""
    turn = arb.atan2(bracket(u, v), dot(u, v)) * 2 / 3
    return plus(scale(turn.cos() + 1, u), scale(turn.sin(), (-u[1], u[0])))


class Algebraic(Computation[Exact]):
    """Exact values. `chosen` maps each `either` to the formula of the root that is meant."""

    def __init__(self, root: Term, dimension: int, chosen: Mapping[Term, Term], variables: int = 0) -> None:
        super().__init__(dimension)
        order = order_for(term.value for term in walk(root) if term.op == Op.COS)
        self.field, self.chosen = Field(variables, order, EXACT_BUDGET), chosen

    def number(self, value: Fraction | int) -> Exact:
        return self.field.number(value)

    def needs(self, term: Term) -> Sequence[Term]:
        return (self.chosen[term],) if term in self.chosen else super().needs(term)

    def _either(self, term: Term, *args: Any) -> Any:
        return args[0]

    def _cos(self, term: Term) -> Exact:
        return scalars.cos_pi(self.field, term.value)

    def _sqrt(self, term: Term, radicand: Exact) -> Exact:
        root = scalars.sqrt(radicand)
        return root * enclosures.sign(root)

    def _trisector(self, term: Term, *args: Any) -> Any:
        raise TooLarge("a trisected angle has no exact value in square roots")


class _Balls(Computation[arb]):
    """Intervals at FLINT's working precision. Refuses a figure that does not exist or is not unique."""

    def __init__(self, dimension: int) -> None:
        super().__init__(dimension)
        self.chosen: dict[Term, Term] = {}

    def number(self, value: Fraction | int) -> Any:
        return arb(fmpq(value.numerator, value.denominator))

    def needs(self, term: Term) -> Sequence[Term]:
        return (self.chosen[term],) if term in self.chosen else term.args

    def checked(self, root: Term) -> Any:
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
        definition, place = point.value, point.args[0]
        subject = f"the point '{definition.words.say({})}'"
        for condition in definition.conditions:
            if not self.holds(condition):
                raise GeometryError(f"{subject} cannot be constructed: '{condition}' fails")
        limits = definition.limits or (lambda X: ())
        places = [
            found
            for found in (self._roots(place) if place.op == Op.EITHER else [place])
            if all(map(self.holds, limits(Point(found, self.dimension))))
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
        roots = both[: self.sign(square) + 1]
        return [root for root in roots if all(self.sign(Term(Op.MINUS, root, old)) for old in avoided)]

    def holds(self, predicate: Predicate) -> bool:
        return all(self.sign(term) in _HOLDS[relation] for term, relation in predicate.atoms)

    def sign(self, term: Term) -> int:
        """-1, 0 or 1; a vector that is not zero counts as positive."""
        value = self.checked(term)
        if isinstance(value, tuple):
            return int(any(ball > 0 or ball < 0 for ball in value) or any(self.exact(term)))
        if value > 0 or value < 0 or value.is_zero():
            return 1 if value > 0 else -1 if value < 0 else 0
        return enclosures.sign(self.exact(term))

    def exact(self, term: Term) -> Any:
        return Algebraic(term, self.dimension, self.chosen).value(term)

    def _either(self, term: Term, chosen: Any) -> Any:
        return chosen

    def _sign(self, term: Term) -> Any:
        raise GeometryError("this has no one value, since its construction leaves a side or sense open")

    def _div(self, term: Term, above: Any, below: Any) -> Any:
        if not self.sign(term.args[1]):
            raise GeometryError(f"division by zero: {formula(term.args[1], {})} vanishes")
        return above / below

    def _sqrt(self, term: Term, radicand: Any) -> Any:
        sign = self.sign(term.args[0])
        if sign < 0:
            raise GeometryError(f"{formula(term.args[0], {})} is negative, and has no real square root")
        return radicand.sqrt() if sign else arb(0)

    def _cos(self, term: Term) -> Any:
        return self.number(term.value).cos_pi()

    def _trisector(self, term: Term, u: Any, v: Any) -> Any:
        return trisector(u, v)


def _undecided(cause: object) -> GeometryError:
    return GeometryError(f"a value is too near zero for intervals, and has no exact form here: {cause}")


def sign(term: Term) -> int:
    with ctx.workprec(PRECISIONS[1]):
        try:
            return _Balls(dimension_of(term)).sign(term)
        except TooLarge as cause:
            raise _undecided(cause) from None


def holds(predicate: Predicate) -> bool:
    claims = (*predicate.provisos, predicate)
    return all(sign(term) in _HOLDS[relation] for claim in claims for term, relation in claim.atoms)


def as_float(term: Term) -> float:
    for bits in PRECISIONS:
        with ctx.workprec(bits):
            balls = _Balls(dimension_of(term))
            try:
                ball = balls.checked(term)
                if ball.rel_accuracy_bits() > 100 or not balls.sign(term):
                    return float(ball) if ball > 0 or ball < 0 else 0.0
            except TooLarge as cause:
                if bits == PRECISIONS[-1]:
                    if term in balls.values and abs(balls.values[term]) < arb(2) ** -1100:
                        return 0.0  # smaller than any float
                    raise _undecided(cause) from None
    raise GeometryError(f"this value is still uncertain at {PRECISIONS[-1]} bits")


def simplest(term: Term) -> Fraction | Scalar:
    """A fraction if the value is rational, else an exact scalar, in radicals where they stay small."""
    with ctx.workprec(PRECISIONS[0]):
        balls = _Balls(dimension_of(term))
        try:
            balls.checked(term)
            value = balls.exact(term)
        except TooLarge:
            return Scalar(term)
    rational: Fraction | None = value.as_fraction()
    if rational is not None:
        return rational
    roots: list[Scalar] = []
    for index in range(len(value.field.radicands)):
        roots.append(sqrt(as_formula(value.field.radicand(index), (), roots)))
    return as_formula(value, (), roots)


def as_formula(value: Exact, variables: Sequence[Scalar], roots: Sequence[Scalar]) -> Scalar:
    """A real element of a field, with these scalars for its variables and roots."""
    field = value.field

    def polynomial(poly: Any, factors: list[Scalar], total: Scalar) -> Scalar:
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
        total = polynomial(value.parts[mask], [r for k, r in enumerate(roots) if mask >> k & 1], total)
    return as_scalar(total / polynomial(value.denominator, [], Scalar(ZERO)))
