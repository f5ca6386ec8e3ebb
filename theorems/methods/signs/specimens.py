"""Terms in floating point on many figures at once, real or complex. They suggest and never decide."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from euclid_ring import Predicate
from euclid_ring.cartesian import OPERATIONS
from euclid_ring.computation import Computation, Value
from euclid_ring.operators import Op, is_point
from rewriting import Term
from theorems.checker.order import ALLOWED, NEGATIVE, POSITIVE, ZERO, as_scalar
from theorems.core.figures.sampling import Figures

Numbers: TypeAlias = NDArray[np.inexact]  # one for each specimen
SPECIMENS = 300  # more than the quantities among which relations are sought
_FORMULA_OPS = frozenset({*OPERATIONS, Op.NUMBER, Op.ORIGIN, Op.AXIS})
_TINY = 1e-10
_LARGEST = 1e100
_NOISE = 1e-11
_MARGIN = 100
_SIGNS = np.array([NEGATIVE, ZERO, POSITIVE])


def random_numbers(seed: int) -> NDArray[np.complex128]:
    """Complex numbers of about unit size. The same seed gives the same numbers."""
    # The squares of an irrational step are spread evenly, and loading NumPy's generators takes time.
    steps = np.arange(1, 2 * SPECIMENS + 1) + 0.37 * seed
    spread = (steps * steps * np.sqrt(2.0 + 1.7 * seed) + steps * np.cbrt(seed + 3.0)) % 1
    return np.asarray(np.exp(spread[:SPECIMENS] - 0.5 + 2j * np.pi * spread[SPECIMENS:]), complex)


def is_zero(values: Numbers) -> bool:
    """Whether a quantity of about unit size seems to vanish identically."""
    return bool(abs(values[0]) < _TINY and np.count_nonzero(np.abs(values) < _TINY) * 2 > len(values))


class Specimens(Computation[Numbers]):
    """`leaf` gives the values of the terms that have no formula. Where it gives None, they are NaN."""

    def __init__(self, dimension: int, count: int, leaf: Callable[[Term], Value[Numbers] | None]) -> None:
        super().__init__(dimension)
        self.count = count
        self.leaf = leaf
        self._unknown: Numbers = np.full(count, np.nan)

    def number(self, value: Fraction | int) -> Numbers:
        return np.full(self.count, float(value)) if -_LARGEST < value < _LARGEST else self._unknown

    def needs(self, term: Term) -> Sequence[Term]:
        return term.args if term.op in _FORMULA_OPS else ()

    def apply(self, term: Term, args: Sequence[Value[Numbers]]) -> Value[Numbers]:
        if term.op in _FORMULA_OPS:
            return super().apply(term, args)
        value = self.leaf(term)
        if value is not None:
            return value
        if term.op in (Op.SQRT, Op.SIGN, Op.SYMBOL, Op.COS):
            return self._unknown
        return (self._unknown,) * self.dimension

    def _div(self, term: Term, above: Numbers, below: Numbers) -> Numbers:
        return self._unknown if is_zero(below) else above / below

    def has_value(self, term: Term) -> bool:
        value = self.value(term)
        return bool(np.isfinite(value[0][0] if isinstance(value, tuple) else value[0]))


class RealFigures(Specimens):
    """Sampled figures, each a second time with a little noise, by which a zero is told from a small value."""

    def __init__(self, figures: Figures) -> None:
        super().__init__(figures.program.statement.dimension, 2 * len(figures), self._sampled)
        self.figures = figures

    def needs(self, term: Term) -> Sequence[Term]:
        return () if is_point(term) else super().needs(term)

    def _point(self, term: Term) -> Value[Numbers]:
        value = self._sampled(term)
        return (self._unknown,) * self.dimension if value is None else value

    def _div(self, term: Term, above: Numbers, below: Numbers) -> Numbers:
        return above / below

    def _sampled(self, term: Term) -> Value[Numbers] | None:
        register = self.figures.program.index.get(term)
        if term.op == Op.COS:
            return np.full(self.count, np.cos(np.pi * float(term.value)))
        if register is None:
            return np.sqrt(self.scalar(term.args[0])) if term.op == Op.SQRT else None
        exact = self.figures.value(term)
        if exact.ndim == 1:
            return np.concatenate([exact, exact * (1 + _NOISE * np.sin(register + 1))])
        shift = _NOISE * np.sin((register + 1) ** 2 * np.sqrt(np.arange(2, self.dimension + 2)))
        noisy = exact + shift * (1 + np.abs(exact).max(axis=1, keepdims=True))
        return tuple(np.concatenate([exact, noisy]).T)

    def signs(self, terms: Sequence[Term]) -> NDArray[np.float64]:
        """For each scalar and each figure, -1, 0 or 1. A value that is lost in its noise counts as zero."""
        values = np.array([self.scalar(term) for term in terms], float).reshape(len(terms), self.count)
        exact, noisy = values[:, : len(self.figures)], values[:, len(self.figures) :]
        return np.where(np.abs(exact) > _MARGIN * np.abs(exact - noisy), np.sign(exact), 0.0)

    def hold(self, predicates: Sequence[Predicate]) -> NDArray[np.bool_]:
        """For each figure, whether all the predicates seem to hold."""
        atoms = [atom for predicate in predicates for atom in predicate.atoms]
        signs = _SIGNS[self.signs([as_scalar(atom.term) for atom in atoms]).astype(int) + 1]
        allowed = np.array([ALLOWED[atom.relation] for atom in atoms], int)
        return np.asarray((signs & allowed[:, None]).all(axis=0))
