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

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from euclid_ring.operators import ONE, Op
from rewriting import Term
from theorems.checker.order import Identity, Product
from theorems.methods.signs.specimens import SPECIMENS, Numbers

_SPARE = 24  # how many more specimens than quantities
_DEPENDENT = 1e-5
_MULTIPLES = (1, 2, 3, 4, 6, 8)
_LARGEST_DEGREE = 16
_LARGEST_DENOMINATOR = 5000
_SHORT = 7  # the degree up to which a combination of two relations is kept too
_MOST_COMBINED = 60


def proportions(values: Mapping[Term, Numbers]) -> tuple[list[Identity], list[Identity]]:
    """A basis of the identities that set one product equal to a multiple of another, and some more of them.

    The others follow from the basis only where nothing is zero. No value may vanish identically.
    """
    every = list(values)
    if not every:
        return [], []
    table = np.array([values[term][: len(every) + _SPARE] for term in every], complex)
    logarithms = np.log(table)
    sizes = np.nan_to_num(logarithms.real - logarithms.real.mean(axis=1, keepdims=True), posinf=0, neginf=0)
    varies = np.abs(sizes).max(axis=1) > _DEPENDENT
    constants = {ONE: 1 + 0j}
    constants |= {every[k]: table[k, 0] for k in np.flatnonzero(~varies) if every[k].op in (Op.SQRT, Op.COS)}
    rows = np.flatnonzero(varies)[: SPECIMENS - _SPARE]
    terms = [every[k] for k in rows]
    basis = _reduced(_null_space(sizes[rows]))
    found = [
        list(_identities(relations, terms, logarithms[rows], constants))
        for relations in (basis, _combinations(basis))
    ]
    for k in np.flatnonzero(~varies):  # a constant is a relation by itself
        if every[k] not in constants and every[k].op != Op.NUMBER:
            found[0] += _identities(np.ones((1, 1), int), [every[k]], logarithms[k : k + 1], constants)
    return found[0], found[1]


def _null_space(sizes: NDArray[np.float64]) -> NDArray[np.int64]:
    """A whole relation for each row that depends on the earlier ones."""
    if len(sizes) < 2:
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


def _reduced(relations: NDArray[np.int64]) -> NDArray[np.int64]:
    """A short basis, in which no sum of relations is twice a relation that the basis lacks."""
    if not len(relations):
        return relations
    used = np.flatnonzero(relations.any(axis=0))
    basis = relations[:, used]
    pivots: dict[int, tuple[int, NDArray[np.int64]]] = {}
    for k, row in enumerate(basis):
        while row.any():
            odd = int.from_bytes(np.packbits(row & 1).tobytes())
            while odd and odd.bit_length() in pivots:
                other_odd, other = pivots[odd.bit_length()]
                odd ^= other_odd
                row = row - other
            if odd:
                pivots[odd.bit_length()] = odd, row
                break
            row = row // 2
        basis[k] = row
    short = fmpz_mat(basis.tolist()).lll()
    relations[:, used] = np.array(list(map(int, short.entries()))).reshape(basis.shape)
    return _up_to_degree(relations, _LARGEST_DEGREE)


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


def _identities(
    relations: NDArray[np.int64],
    terms: list[Term],
    logarithms: NDArray[np.complex128],
    constants: Mapping[Term, complex],
) -> Iterator[Identity]:
    """The relations whose constant is a rational multiple of one of the `constants`, as identities."""
    ratios = np.exp(relations @ logarithms[:, :3])
    for relation, (ratio, *again) in zip(relations.tolist(), ratios.tolist(), strict=True):
        if not all(abs(other - ratio) < 1e-6 * abs(ratio) for other in again):
            continue
        above = tuple((terms[k], power) for k, power in enumerate(relation) if power > 0)
        below = tuple((terms[k], -power) for k, power in enumerate(relation) if power < 0)
        for constant, value in constants.items():
            if multiple := as_rational(ratio / value):
                factor = () if constant is ONE else ((constant, 1),)
                yield Product(1, above), Product(-multiple, below + factor)
                break


def as_rational(number: complex) -> Fraction | int | None:
    """The simple fraction that the number seems to be, if any."""
    if abs(number - round(number.real)) < 1e-8 * abs(number):
        return round(number.real)
    guess = Fraction(number.real).limit_denominator(_LARGEST_DENOMINATOR)
    return guess if abs(number - guess) < 1e-9 * abs(number) else None
