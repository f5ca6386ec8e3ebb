"""Finding the products of quantities that are constant on a branch of a figure.

The logarithm of such a product's size is a linear relation, with whole coefficients, between those of the
quantities. So the relations are the null space of a matrix of logarithms at random complex figures. Its
basis is completed so that no square of a relation hides the relation itself, which is the one that tells a
sign, and is made short by lattice reduction (Lenstra, Lenstra and Lovász, "Factoring Polynomials with
Rational Coefficients"). All this is in floating point, so whoever uses a relation must confirm it.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from euclid_ring.operators import ONE, Op
from rewriting import Term
from theorems.checker.order import Identity, Product
from theorems.methods.signs.specimens import SPECIMENS, Numbers

_CHECKS = 3  # specimens on which a constant must agree
_SPARE = 24  # how many more specimens than quantities
_DEPENDENT = 1e-5
_MULTIPLES = (1, 2, 3, 4, 6, 8)
_LARGEST_DEGREE = 16
_LARGEST_DENOMINATOR = 5000
_LOVASZ = 0.75  # the usual strength of reduction
_SHORT = 7  # the degree up to which a combination of two relations is kept too
_MOST_COMBINED = 60


class Proportions:
    """The products of some quantities that seem to be constant. No quantity may vanish identically."""

    def __init__(self, values: Mapping[Term, Numbers]) -> None:
        self.terms = list(values)[: SPECIMENS - _SPARE]
        count = len(self.terms) + _SPARE
        table = np.array([values[term][:count] for term in self.terms], complex).reshape(-1, count)
        self._logarithms = np.log(table[:, :_CHECKS])
        sizes = np.nan_to_num(np.log(np.abs(table)), posinf=0, neginf=0)
        sizes -= sizes.mean(axis=1, keepdims=True)
        varies = np.abs(sizes).max(axis=1) > _DEPENDENT
        self._constants = {ONE: 1 + 0j}
        for k, term in enumerate(self.terms):
            if not varies[k] and term.op in (Op.SQRT, Op.COS):
                self._constants[term] = table[k, 0]
        relations = _null_space(sizes)
        numbers = [k for k, term in enumerate(self.terms) if term.op == Op.NUMBER]
        self._relations = _saturated(relations[~relations[:, numbers].any(axis=1)])

    def parities(self) -> Iterator[tuple[list[Term], bool]]:
        """For each relation, its terms with odd powers, and whether their product is negative."""
        turns = np.exp(1j * (self._relations @ self._logarithms[:, 0].imag))
        for relation, turn in zip(self._relations & 1, turns.tolist(), strict=True):
            if abs(turn.imag) < _DEPENDENT:
                yield [self.terms[k] for k in np.flatnonzero(relation).tolist()], turn.real < 0

    @cached_property
    def _short(self) -> NDArray[np.int64]:
        used = np.flatnonzero(self._relations.any(axis=0))
        short = self._relations.copy()
        if len(used):
            reduced = fmpz_mat(short[:, used].tolist()).lll(False, _LOVASZ)
            short[:, used] = np.array(list(map(int, reduced.entries()))).reshape(len(short), -1)
        return self._with_known_constants(_up_to_degree(short, _LARGEST_DEGREE))

    def _with_known_constants(self, relations: NDArray[np.int64]) -> NDArray[np.int64]:
        """A constant such as √3 may be no term's value. Relations that have it are paired, or squared."""
        found = relations.copy()
        strange: list[tuple[NDArray[np.int64], complex]] = []
        for k, ratio in enumerate(np.exp(relations @ self._logarithms[:, 0]).tolist()):
            if self._multiple(ratio):
                continue
            partner = next((other for other, its_ratio in strange if self._multiple(ratio / its_ratio)), None)
            if partner is None:
                strange.append((relations[k], ratio))
                found[k] *= 2
            else:
                found[k] += -partner if partner @ relations[k] > 0 else partner
        return found

    def _multiple(self, number: complex) -> tuple[Fraction | int, Term] | None:
        """The number as a rational multiple of 1 or of a constant root."""
        for constant, value in self._constants.items():
            if multiple := as_rational(number / value):
                return multiple, constant
        return None

    @cached_property
    def basis(self) -> list[Identity]:
        """Identities that set one product equal to a multiple of another, from which the rest follow."""
        return list(self._identities(self._short))

    @cached_property
    def more(self) -> list[Identity]:
        """Further identities, which follow from the basis only where nothing is zero."""
        return list(self._identities(_combinations(self._short)))

    def _identities(self, relations: NDArray[np.int64]) -> Iterator[Identity]:
        """The relations whose constant is a rational number, or that times a constant root, as identities."""
        ratios = np.exp(relations @ self._logarithms)
        steady = (np.abs(ratios - ratios[:, :1]) < 1e-6 * np.abs(ratios)).all(axis=1)
        for relation, ratio in zip(relations[steady], ratios[steady, 0].tolist(), strict=True):
            powers = [(self.terms[k], int(relation[k])) for k in np.flatnonzero(relation).tolist()]
            above = tuple([(term, power) for term, power in powers if power > 0])
            below = tuple([(term, -power) for term, power in powers if power < 0])
            if found := self._multiple(ratio):
                multiple, constant = found
                factor = () if constant is ONE else ((constant, 1),)
                yield Product(1, above), Product(-multiple, below + factor)


def _null_space(sizes: NDArray[np.float64]) -> NDArray[np.int64]:
    """A whole relation for each row that depends on the earlier ones."""
    if not len(sizes):
        return np.zeros((0, len(sizes)), int)
    triangle = np.asarray(np.linalg.qr(sizes.T, mode="r"))
    dependent = np.abs(np.diag(triangle)) < _DEPENDENT
    free = triangle[:, ~dependent]
    weights = np.linalg.solve(free.T @ free, free.T @ triangle[:, dependent]).T
    relations = np.zeros((len(weights), len(sizes)))
    relations[:, ~dependent] = -weights
    relations[np.arange(len(weights)), np.flatnonzero(dependent)] = 1
    whole = []
    for multiple in _MULTIPLES:
        scaled = relations * multiple
        fits = np.abs(scaled - np.rint(scaled)).max(axis=1) < 1e-3
        whole.append(np.rint(scaled[fits]))
        relations = relations[~fits]
    return np.concatenate(whole).astype(np.int64)


def _saturated(basis: NDArray[np.int64]) -> NDArray[np.int64]:
    """A basis in which no sum of relations is twice a relation that the basis lacks."""
    pivots: dict[int, tuple[int, NDArray[np.int64]]] = {}
    for k, row in enumerate(basis):
        while row.any():
            odd = int.from_bytes(np.packbits(row[::-1] & 1).tobytes())
            while odd and odd.bit_length() in pivots:
                other_odd, other = pivots[odd.bit_length()]
                odd ^= other_odd
                row = row - other
            if odd:
                pivots[odd.bit_length()] = odd, row
                break
            row = row // 2
        basis[k] = row
    return basis


def _combinations(basis: NDArray[np.int64]) -> NDArray[np.int64]:
    """The short sums and differences of two relations in which something cancels."""
    if not 1 < len(basis) <= _MOST_COMBINED:
        return basis[:0]
    overlap = basis @ basis.T
    first, second = np.nonzero(np.triu(overlap, 1))
    combined: NDArray[np.int64] = basis[first] - np.sign(overlap[first, second])[:, None] * basis[second]
    return _up_to_degree(combined, _SHORT)


def _up_to_degree(relations: NDArray[np.int64], degree: int) -> NDArray[np.int64]:
    return np.asarray(relations[np.abs(relations).sum(axis=1) <= degree])


def as_rational(number: complex) -> Fraction | int | None:
    """The simple fraction that the number seems to be, if any."""
    if abs(number - round(number.real)) < 1e-8 * abs(number):
        return round(number.real)
    guess = Fraction(number.real).limit_denominator(_LARGEST_DENOMINATOR)
    return guess if abs(number - guess) < 1e-9 * abs(number) else None
