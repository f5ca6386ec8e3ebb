"""One figure with rational free data, traced in interval arithmetic or exactly."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from flint import arb, fmpq

from euclid_ring.cartesian import OPERATIONS, minus, on_unit_sphere, plus, scale
from euclid_ring.numeric import trisector
from euclid_ring.operators import FREE_OPS, SCALAR_OPS, Op, inputs
from ga import scalars
from ga.scalars.enclosures import sign
from ga.scalars.roots import order_for
from rewriting import Term, walk
from rewriting.budgets import TooLarge
from theorems.core.figures.program import NEGATIVE, POSITIVE, ZERO
from theorems.core.statement import Statement

Draws = dict[Term, tuple[Fraction, ...]]
EXACT_BUDGET = 300_000
_SIGN_CODES = {-1: NEGATIVE, 0: ZERO, 1: POSITIVE}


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
        length = sum(x * x for x in numbers[:dimension]) ** 0.5
        return tuple(
            on_unit_sphere(*[rational(x / (length + numbers[0] or 1e-9)) for x in numbers[1:dimension]])
        )
    return tuple(map(rational, numbers[: dimension if term.op.startswith("free") else 1]))


class Tracer:
    """Computes the terms of a statement from the draws of its leaves. Subclasses supply the numbers."""

    def __init__(self, statement: Statement, draws: Draws) -> None:
        self.statement, self.draws = statement, draws
        self.values: dict[Term, Any] = {}

    def number(self, value: Fraction) -> Any:
        raise NotImplementedError

    def scalar_sign(self, value: Any) -> int:
        raise NotImplementedError

    def positive_root(self, value: Any) -> Any:
        raise NotImplementedError

    def transcendental(self, term: Term, args: list[Any]) -> Any:
        """The value of a `cos` or a `trisector`."""
        raise NotImplementedError

    def sign(self, term: Term) -> int:
        """NEGATIVE, ZERO or POSITIVE; a vector that is not zero counts as positive."""
        value = self.values[term]
        if term.op in SCALAR_OPS:
            return _SIGN_CODES[self.scalar_sign(value)]
        return POSITIVE if any(map(self.scalar_sign, value)) else ZERO

    def root(self, term: Term, radicand: Term) -> Any:
        code = self.sign(radicand)
        if code == NEGATIVE:
            raise Impossible(term)
        return self.number(Fraction(0)) if code == ZERO else self.positive_root(self.values[radicand])

    def compute(self, term: Term) -> Any:
        op, args = term.op, [self.values.get(arg) for arg in term.args]
        if op == Op.DIV and self.sign(term.args[1]) == ZERO:
            raise Impossible(term)
        if op in OPERATIONS:
            return OPERATIONS[op](*args)
        draw = [self.number(value) for value in self.draws[term]] if op in FREE_OPS else []
        match op:
            case Op.NUMBER:
                return self.number(term.value)
            case Op.FREE_POINT | Op.FREE_VECTOR:
                return tuple(draw)
            case Op.SYMBOL | Op.SIGN:
                return draw[0]
            case Op.ORIGIN | Op.AXIS:
                return tuple(self.number(Fraction(k == term.value)) for k in range(self.statement.dimension))
            case Op.ALONG:
                return scale(draw[0], self.values[term.args[0]])
            case Op.SQRT:
                return self.root(term, term.args[0])
            case Op.RADIAL:
                return scale(self.root(term, term.args[0]), draw)
            case Op.EITHER:
                middle, direction = (self.values[arg] for arg in term.args[:2])
                return plus(middle, scale(draw[0] * self.root(term, term.args[2]), direction))
        return self.transcendental(term, args)


class IntervalTracer(Tracer):
    """Balls at FLINT's working precision. A ball about zero is presumed to be zero."""

    def __init__(self, statement: Statement, draws: Draws) -> None:
        super().__init__(statement, draws)
        self.others: dict[Term, Term] = {}
        self.presumed: list[Term] = []  # radicands taken for zero

    def number(self, value: Fraction) -> Any:
        return arb(fmpq(value.numerator, value.denominator))

    def scalar_sign(self, value: Any) -> int:
        return 1 if value > 0 else -1 if value < 0 else 0

    def positive_root(self, value: Any) -> Any:
        return value.sqrt()

    def root(self, term: Term, radicand: Term) -> Any:
        if self.sign(radicand) == ZERO:
            self.presumed.append(radicand)
        return super().root(term, radicand)

    def transcendental(self, term: Term, args: list[Any]) -> Any:
        if term.op == Op.COS:
            return self.number(term.value).cos_pi()
        return trisector(*args)

    def coincide(self, first: Any, second: Any) -> bool:
        return not any(map(self.scalar_sign, minus(first, second)))

    def compute(self, term: Term) -> Any:
        value = super().compute(term)
        if term.op != Op.EITHER:
            return value
        mirrored = minus(plus(self.values[term.args[0]], self.values[term.args[0]]), value)
        chosen_old, other_old = (
            next((old for old in term.args[3:] if self.coincide(root, self.values[old])), None)
            for root in (value, mirrored)
        )
        if chosen_old and other_old:
            raise Impossible(term)
        if old := chosen_old or other_old:
            self.others[term] = old
        if chosen_old:
            self.draws[term] = (-self.draws[term][0],)
        return mirrored if chosen_old else value


class ExactTracer(Tracer):
    """Algebraic numbers, for the zeros that intervals cannot confirm. May raise `TooLarge`."""

    def __init__(self, statement: Statement, draws: Draws) -> None:
        super().__init__(statement, draws)
        order = order_for(term.value for term in statement.terms if term.op == Op.COS)
        self.field = scalars.Field(0, order, EXACT_BUDGET)

    def number(self, value: Fraction) -> Any:
        return self.field.number(value)

    def scalar_sign(self, value: Any) -> int:
        return sign(value)

    def positive_root(self, value: Any) -> Any:
        root = scalars.sqrt(value)
        return root * sign(root)

    def transcendental(self, term: Term, args: list[Any]) -> Any:
        if term.op == Op.COS:
            return scalars.cos_pi(self.field, term.value)
        raise TooLarge("a trisected angle has no exact value in square roots")

    def vanishes(self, root: Term) -> bool:
        needed = ancestors([root])
        for term in walk(root, stop=lambda term: term not in needed or term in self.values):
            if term in needed and term not in self.values:
                self.values[term] = self.compute(term)
        return self.sign(root) == ZERO


def ancestors(roots: Sequence[Term], needs: Callable[[Term], Sequence[Term]] = inputs) -> set[Term]:
    """These terms and all that they are computed from."""
    found, stack = set(roots), list(roots)
    while stack:
        for arg in needs(stack.pop()):
            if arg not in found:
                found.add(arg)
                stack.append(arg)
    return found
