"""The numeric values that exact expressions take on the sampled figures. They choose the signs of roots."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from flint import acb, ctx, fmpq, fmpq_mpoly
from numpy.typing import NDArray

from ga.scalars import Exact, Field
from ga.scalars.enclosures import enclose

Complexes: TypeAlias = NDArray[np.complex128]
Samples: TypeAlias = NDArray[np.float64] | Complexes  # one number for each figure
MAX_CELLS = 1_000_000
_DOUBLE_BITS = 900  # a larger numerator or denominator may overflow a double


class SampledValues:
    """One complex number for each figure. Variables are worked out only if a root asks for them."""

    def __init__(self, field: Field, count: int) -> None:
        self.field = field
        self.count = count
        self.sources: list[Callable[[], Samples]] = []
        self._variables: dict[int, Complexes] = {}
        self._logarithms: dict[int, Complexes] = {}
        self._roots: dict[int, Complexes] = {}

    def variable(self, index: int) -> Complexes:
        if index == self.field.variables:
            return np.full(self.count, np.exp(2j * np.pi / self.field.order))
        if index not in self._variables:
            self._variables[index] = np.asarray(self.sources[index](), complex)
        return self._variables[index]

    def set_variable(self, index: int, values: Complexes) -> None:
        self._variables[index] = values
        self._logarithms.pop(index, None)

    def _logarithm(self, index: int) -> Complexes:
        if index not in self._logarithms:
            self._logarithms[index] = np.log(self.variable(index))
        return self._logarithms[index]

    def root(self, index: int) -> Complexes:
        if index not in self._roots:  # a constant that the field adjoined for itself
            self._roots[index] = np.full(self.count, complex(enclose(self.field.root(index))))
        return self._roots[index]

    def set_root(self, index: int, values: Complexes) -> None:
        self._roots[index] = values

    def of(self, value: Exact) -> Complexes:
        total = np.zeros(self.count, complex)
        with np.errstate(all="ignore"):
            for mask, poly in value.parts.items():
                term = self._polynomial(poly)
                for index in range(mask.bit_length()):
                    if mask >> index & 1:
                        term = term * self.root(index)
                total += term
            return total / self._polynomial(value.denominator)

    def _polynomial(self, poly: fmpq_mpoly) -> Complexes | complex:
        if poly.is_constant():
            return _rounded(poly.leading_coefficient())
        if len(poly) == 1:  # the commonest case, in which nothing can cancel
            value: Complexes | complex = _rounded(poly.leading_coefficient())
            for index, exponent in enumerate(poly.monomial(0)):
                if exponent:
                    value = value * self.variable(index) ** int(exponent)
            return value
        used = [index for index, degree in enumerate(poly.degrees()) if degree]
        powers = np.array([[int(exponents[index]) for index in used] for exponents in poly.monoms()], float)
        weights = np.array([_rounded(coefficient) for coefficient in poly.coeffs()])
        logarithms = np.array([self._logarithm(index) for index in used])
        total, size = np.zeros(self.count, complex), np.zeros(self.count)
        step = MAX_CELLS // self.count + 1
        for start in range(0, len(weights), step):
            monomials = np.exp(powers[start : start + step] @ logarithms)
            total += weights[start : start + step] @ monomials
            size += np.abs(weights[start : start + step]) @ np.abs(monomials)
        for figure in np.flatnonzero(~(np.abs(total) > 1e-9 * size)):  # cancellation left too few digits
            total[figure] = self._precisely(poly, {index: self.variable(index)[figure] for index in used})
        return total

    def _precisely(self, poly: fmpq_mpoly, places: dict[int, complex]) -> complex:
        with ctx.workprec(400):
            variables = [acb(complex(places.get(index, 0))) for index in range(self.field.variables)]
            return complex(enclose(self.field.polynomial(poly), variables))


def _rounded(number: fmpq) -> complex:
    if number.height_bits() > _DOUBLE_BITS:
        return complex(acb(number))
    return int(number.p) / int(number.q)
