"""The numeric values that exact expressions take on the sampled figures. They choose the signs of roots."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from flint import acb, ctx

from ga.scalars import Exact, Field
from ga.scalars.enclosures import enclose

Array = Any
MAX_CELLS = 1_000_000


class Shadows:
    """One complex number for each figure. Variables are worked out only if a root asks for them."""

    def __init__(self, field: Field, count: int) -> None:
        self.field, self.count = field, count
        self.sources: list[Callable[[], Array]] = []
        self._variables: dict[int, Array] = {}
        self._roots: dict[int, Array] = {}

    def variable(self, index: int) -> Array:
        if index == self.field.variables:
            return np.full(self.count, np.exp(2j * np.pi / self.field.order))
        if index not in self._variables:
            self._variables[index] = np.asarray(self.sources[index](), complex)
        return self._variables[index]

    def set_variable(self, index: int, values: Array) -> None:
        self._variables[index] = values

    def root(self, index: int) -> Array:
        if index not in self._roots:  # a constant that the field adjoined for itself
            self._roots[index] = np.full(self.count, complex(enclose(self.field.root(index))))
        return self._roots[index]

    def set_root(self, index: int, values: Array) -> None:
        self._roots[index] = values

    def of(self, value: Exact) -> Array:
        total = np.zeros(self.count, complex)
        with np.errstate(all="ignore"):
            for mask, poly in value.parts.items():
                term = self._polynomial(poly)
                for index in range(mask.bit_length()):
                    if mask >> index & 1:
                        term = term * self.root(index)
                total += term
            return total / self._polynomial(value.denominator)

    def _polynomial(self, poly: Any) -> Array:
        used = [index for index, degree in enumerate(poly.degrees()) if degree > 0]
        if not used:
            return complex(acb(poly.leading_coefficient()))
        places = np.array([self.variable(index) for index in used])
        powers = np.array(poly.monoms(), float)[:, used]
        weights = np.array(
            [complex(acb(c)) if c.height_bits() > 900 else int(c.p) / int(c.q) for c in poly.coeffs()]
        )
        logarithms, step = np.log(places), MAX_CELLS // self.count + 1
        total, size = np.zeros(self.count, complex), np.zeros(self.count)
        for start in range(0, len(weights), step):
            monomials = np.exp(powers[start : start + step] @ logarithms)
            total += weights[start : start + step] @ monomials
            size += np.abs(weights[start : start + step]) @ np.abs(monomials)
        for figure in np.flatnonzero(~(np.abs(total) > 1e-9 * size)):  # cancellation left too few digits
            with ctx.workprec(400):
                balls = {
                    index: acb(complex(place)) for index, place in zip(used, places[:, figure], strict=True)
                }
                variables = [balls.get(index) for index in range(self.field.variables)]
                total[figure] = complex(enclose(self.field.polynomial(poly), variables))
        return total
