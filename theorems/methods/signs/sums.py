"""Finding the quantities that are a sum of multiples of two others, on a branch of a figure.

Take each quantity as the vector of its values on random figures. If t = ax + by, then x and y become
parallel once their parts along t are taken away. This is in floating point, so it only suggests.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from rewriting import Term
from theorems.checker.order import Identity
from theorems.methods.signs.proportions import as_rational
from theorems.methods.signs.quantities import times
from theorems.methods.signs.specimens import Numbers

_COLUMNS = 8
_PARALLEL = 1 - 1e-11
_MOST_FOR_EACH = 12


def three_term_sums(values: Mapping[Term, Numbers], totals: Iterable[Term]) -> Iterator[Identity]:
    """Identities that write each of the `totals` in two other quantities. No value may vanish identically."""
    terms = list(values)
    table = np.array([values[term][:_COLUMNS] for term in terms], complex).reshape(-1, _COLUMNS)
    table /= np.median(np.abs(table), axis=0)  # so that no one figure outweighs the rest
    directions = _unit(table)
    first_parallel = (np.abs(directions @ directions.conj().T) > _PARALLEL).argmax(axis=1)
    distinct = np.flatnonzero(first_parallel == np.arange(len(terms)))
    for total in dict.fromkeys(int(first_parallel[terms.index(term)]) for term in totals):
        others = distinct[distinct != total]
        along = np.outer(directions[others] @ directions[total].conj(), directions[total])
        across = _unit(directions[others] - along)
        pairs = np.argwhere(np.triu(np.abs(across @ across.conj().T) > _PARALLEL, 1))
        for x, y in others[pairs[:_MOST_FOR_EACH]].tolist():
            weights = np.linalg.lstsq(table[[x, y]].T, table[total])[0]
            a, b = map(as_rational, weights.tolist())
            if a and b:
                yield times(-1, terms[total]), times(a, terms[x]), times(b, terms[y])


def _unit(rows: NDArray[np.complex128]) -> NDArray[np.complex128]:
    return np.asarray(rows / np.linalg.norm(rows, axis=1, keepdims=True))
