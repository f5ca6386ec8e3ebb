"""Random values of the variables that meet the known facts. They only rule out hopeless searches."""

from __future__ import annotations

import numpy as np

from ga.scalars import Exact, Field
from theorems.methods.frame.sampled import SampledValues
from theorems.methods.inequalities.quotients import RootQuotient

COUNT = 128


class Witnesses:
    def __init__(self, field: Field) -> None:
        self._values = SampledValues(field, COUNT)
        self._chance = np.random.default_rng(0)
        self._possible = np.ones(COUNT, bool)

    def add_variable(self, index: int, value: float | None = None, *, positive: bool = False) -> None:
        draws = self._chance.normal(size=COUNT) * np.exp(self._chance.normal(size=COUNT))
        if value is not None:
            draws = np.full(COUNT, value)
        self._values.set_variable(index, (abs(draws) if positive else draws).astype(complex))

    def add_root(self, index: int, radicand: Exact, *, either_sign: bool) -> None:
        root = np.sqrt(abs(self._values.of(radicand))).astype(complex)
        self._values.set_root(index, root * self._chance.choice((-1, 1), COUNT) if either_sign else root)

    def require(self, value: RootQuotient, side: int) -> None:
        self._possible &= (self._values.of(value.top) * self._values.of(value.bottom)).real * side > 0

    def changes_sign(self, value: Exact) -> bool:
        pieces = [Exact(value.field, {mask: poly}, value.denominator) for mask, poly in value.parts.items()]
        parts = np.array([self._values.of(piece).real[self._possible] for piece in pieces])
        total = parts.sum(axis=0)
        rounding = 1e-5 * abs(parts).sum(axis=0)
        return bool((total > rounding).any() and (total < -rounding).any())
