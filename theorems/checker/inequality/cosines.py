"""The cosines of fixed angles: in square roots where that is easy, or between close bounds."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from flint import arb, fmpq

from rewriting import Term
from theorems.checker.inequality.charts import Axes
from theorems.checker.inequality.problem import POSITIVE
from theorems.checker.inequality.quotients import Quotient
from theorems.checker.rejection import need

DIGITS = 12
HALF = Fraction(1, 2)


class Cosines:
    def __init__(self, chart: Axes, root: Callable[[Quotient], Quotient]) -> None:
        self.chart = chart
        self.root = root
        number = chart.number
        self._known = {Fraction(0): number(1), Fraction(1, 3): number(1) / number(2), HALF: number(0)}

    def of(self, term: Term) -> Quotient:
        return self._cosine(term, abs((term.value + 1) % 2 - 1))

    def _cosine(self, term: Term, multiple: Fraction) -> Quotient:
        """The cosine of a multiple of π from 0 to 1."""
        if multiple > HALF:
            return -self._cosine(term, 1 - multiple)
        if multiple not in self._known:
            self._known[multiple] = self._of_acute(term, multiple)
        return self._known[multiple]

    def _of_acute(self, term: Term, multiple: Fraction) -> Quotient:
        number, root = self.chart.number, self.root
        side = number(1 if multiple.numerator == 1 else -1)
        if multiple.denominator == 5:
            return (root(number(5)) + side) / number(4)
        if multiple.denominator == 12:
            return (root(number(6)) + side * root(number(2))) / number(4)
        if multiple.denominator in (4, 6, 8, 10):
            return root((number(1) + self._cosine(term, 2 * multiple)) / number(2))
        if HALF - multiple in self._known:
            return root(number(1) - self._known[HALF - multiple] ** 2)
        return self._enclosed(term, multiple)

    def _enclosed(self, term: Term, multiple: Fraction) -> Quotient:
        """A new variable. The float only proposes its bounds, which ball arithmetic confirms."""
        value = self.chart.variable(term, 0, POSITIVE)
        ball = arb.cos_pi_fmpq(fmpq(multiple.numerator, multiple.denominator))
        unit = 10**DIGITS
        near = round(float(ball) * unit)
        need(abs(ball * unit - near) < 1, "a cosine is not enclosed")
        self.chart.facts.add(value.top * unit - (near - 1), POSITIVE)
        self.chart.facts.add(near + 1 - value.top * unit, POSITIVE)
        return value
