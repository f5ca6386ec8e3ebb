"""Random values of the variables that meet the hypotheses. They steer the search, and decide nothing."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
from flint import fmpq, fmpq_mpoly
from numpy.typing import NDArray

from euclid_ring.operators import Op
from rewriting import Term
from theorems.checker.inequality.facts import Facts
from theorems.checker.inequality.problem import side_of, variables_of
from theorems.checker.inequality.quotients import Quotient

Values: TypeAlias = NDArray[np.float64]
DRAWN = 1600
KEPT = 200
SPREADS = (1e-4, 0.1, 0.3, 0.5, 0.7, 1.0, 1.5, 2.0)  # of the logarithms of the variables
ROUNDING = 1e-8  # relative to the sizes of the terms
NEWTON_STEPS = 20


class Samples:
    def __init__(self, facts: Facts, sources: Mapping[int, tuple[Term, int]]) -> None:
        self.facts = facts
        chance = np.random.default_rng(0)
        spread = np.resize(SPREADS, DRAWN)
        self.columns = np.ones((facts.context.nvars(), DRAWN))
        self._free = []
        self._tables: dict[str, tuple[list[int], Values, Values]] = {}
        for position, signs in facts.variable_signs.items():
            side = side_of(signs) or chance.choice((-1.0, 1.0), DRAWN)
            self.columns[position] = side * np.exp(chance.normal(size=DRAWN) * spread)
            if position in sources and sources[position][0].op == Op.COS:
                self.columns[position] = abs(math.cos(math.pi * sources[position][0].value))
            elif position in sources:
                self._free.append(position)
        conditions = facts.conditions()[: len(facts.conditions()) - len(facts.radicands)]
        self._take_roots()
        equations = [polynomial for polynomial, relation in conditions if relation == "="]
        if equations and self._free:
            self._solve(equations)
        for polynomial, relation in conditions:
            if relation != "!=":
                value, size = self._evaluate(polynomial)
                met = abs(value) <= size * ROUNDING**1.5 if relation == "=" else value > 0
                self.columns = self.columns[:, met]
        self.columns = self.columns[:, :KEPT]

    def _take_roots(self) -> None:
        for position, radicand in self.facts.radicands.items():
            self.columns[position] = np.copysign(np.sqrt(abs(self.of(radicand))), self.columns[position])

    def _solve(self, equations: list[fmpq_mpoly]) -> None:
        """Newton's method on the logarithms of the variables, so that each keeps its sign."""
        self.columns = self.columns[:, :KEPT]
        nudge = 1e-6
        for _ in range(NEWTON_STEPS):
            errors = self._errors(equations)
            slopes = []
            for position in self._free:
                self.columns[position] *= 1 + nudge
                slopes.append((self._errors(equations) - errors) / nudge)
                self.columns[position] /= 1 + nudge
            moves = np.linalg.pinv(np.stack(slopes, axis=2), 1e-5) @ errors[:, :, None]
            self.columns[self._free] *= np.exp(-np.clip(moves[:, :, 0].T, -1, 1))
        self._take_roots()

    def _errors(self, equations: list[fmpq_mpoly]) -> Values:
        self._take_roots()
        with np.errstate(all="ignore"):
            errors: Values = np.stack([np.divide(*self._evaluate(each)) for each in equations], axis=1)
        return np.nan_to_num(errors)

    def _evaluate(self, polynomial: fmpq_mpoly) -> tuple[Values, Values]:
        """The values, and the sums of the sizes of the terms."""
        self.facts.meter.spend(1000 + 50 * len(polynomial))
        variables, powers, coefficients = self._table(polynomial)
        values = self.columns[variables]
        with np.errstate(all="ignore"):
            sizes = np.exp(powers @ np.log(abs(values) + 1e-300))
            signs = 1 - 2 * ((powers @ (values < 0)).astype(np.int64) & 1)
            return coefficients @ (sizes * signs), abs(coefficients) @ sizes

    def _table(self, polynomial: fmpq_mpoly) -> tuple[list[int], Values, Values]:
        """The variables that occur, their exponents in each term, and the coefficients."""
        key = str(polynomial)
        if key not in self._tables:
            variables = variables_of(polynomial)
            rows = [[int(powers[k]) for k in variables] for powers in polynomial.monoms()]
            exponents = np.array(rows, float).reshape(len(rows), len(variables))
            self._tables[key] = variables, exponents, np.array(list(map(_as_float, polynomial.coeffs())))
        return self._tables[key]

    def __len__(self) -> int:
        return int(self.columns.shape[1])

    def of(self, polynomial: fmpq_mpoly) -> Values:
        return self._evaluate(polynomial)[0]

    def of_quotient(self, value: Quotient) -> Values:
        with np.errstate(all="ignore"):
            return self.of(value.top) / self.of(value.bottom)

    def sides(self, polynomial: fmpq_mpoly) -> list[int]:
        """Those of 1 and -1 whose product with the polynomial is nowhere seen to be negative."""
        value, size = self._evaluate(polynomial)
        return [side for side in (1, -1) if not (value * side < -ROUNDING * size).any()]


def _as_float(number: fmpq) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.nan
