"""The two kinds of real number whose signs can be trusted: balls, and exact algebraic numbers.

A ball is an interval that is sure to hold the true value. Balls are quick, and show that a value is positive
or negative, but never that it is zero. Exact numbers show that too, at a cost that grows with every square
root. Numeric points and sampled counterexamples are both decided by trying the first and then the second.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from flint import arb, fmpq

from euclid_ring.cartesian import Coordinates, bracket, dot, perp, plus, scale
from euclid_ring.computation import Computation, N, Value
from euclid_ring.operators import Op
from ga import scalars
from ga.scalars import Exact, Field, enclosures
from ga.scalars.roots import order_for
from rewriting import Term
from rewriting.budgets import TooLarge


class RealComputation(Computation[N]):
    """A computation in numbers that have signs and square roots."""

    def sign_of(self, value: N) -> int:
        """-1, 0 or 1."""
        raise NotImplementedError

    def positive_root(self, value: N) -> N:
        """The positive square root of a positive number."""
        raise NotImplementedError


class Balls(RealComputation[arb]):
    """Intervals at FLINT's working precision."""

    def number(self, value: Fraction | int) -> arb:
        return arb(fmpq(value.numerator, value.denominator))

    def sign_of(self, value: arb) -> int:
        """0 says only that the ball holds zero."""
        if value > 0:
            return 1
        return -1 if value < 0 else 0

    def positive_root(self, value: arb) -> arb:
        return value.sqrt()

    def _cos(self, term: Term) -> arb:
        return self.number(term.value).cos_pi()

    def _trisector(self, term: Term, u: Coordinates[arb], v: Coordinates[arb]) -> Value[arb]:
        turn = arb.atan2(bracket(u, v), dot(u, v)) * 2 / 3
        return plus(scale(turn.cos() + 1, u), scale(turn.sin(), perp(u)))


class Algebraic(RealComputation[Exact]):
    """Exact numbers, in a field with the cosines among `terms`. Raises `TooLarge` beyond its budget.

    `budget` counts products of terms, and `variables` is for a subclass that keeps free objects general.
    """

    def __init__(self, dimension: int, terms: Iterable[Term], budget: int, variables: int = 0) -> None:
        super().__init__(dimension)
        order = order_for(term.value for term in terms if term.op == Op.COS)
        self.field = Field(variables, order, budget)

    def number(self, value: Fraction | int) -> Exact:
        return self.field.number(value)

    def sign_of(self, value: Exact) -> int:
        return enclosures.sign(value)

    def positive_root(self, value: Exact) -> Exact:
        root = scalars.sqrt(value)
        return root * enclosures.sign(root)

    def _cos(self, term: Term) -> Exact:
        return scalars.cos_pi(self.field, term.value)

    def _trisector(self, term: Term, u: Coordinates[Exact], v: Coordinates[Exact]) -> Value[Exact]:
        raise TooLarge("a trisected angle has no exact value in square roots")
