"""The group of products that follow from some facts, as a lattice of integer exponents.

Rows are only ever added and subtracted, never divided, so no angle is halved. The lattice leaves constants
out and tests for zero by a hash: it proposes combinations, and the proof multiplies them out exactly.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Integers: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
_FEW = 16


@lru_cache(maxsize=64)
def _hashes(count: int) -> Integers:
    return np.random.default_rng(0).integers(-(2**62), 2**62, count)


class Snapshot:
    """The lattice at one time. A product is a row of codes: g for generator g, `size + g` for its inverse,
    and `2 * size` for nothing. `basis` lists the facts that its combinations use.
    """

    def __init__(self, table: Integers, torsion: Integers, basis: list[int]) -> None:
        size = len(table)
        columns = [*(torsion[:, :size] != 0).argmax(axis=1), *range(size, size + 1 + len(basis))]
        kept = table[:, columns]
        self.signed = _with_inverses(kept)
        self.torsion = torsion[:, columns]
        self.basis = np.array(basis, np.int64)
        self._tests = self.signed[:, : len(torsion) + 1].copy()  # the columns that decide membership

    def _reduced(self, rows: Integers) -> Integers:
        """The rows, less as many of each row of torsion as they hold."""
        for k, row in enumerate(self.torsion):
            rows -= (rows[..., k] // row[k])[..., None] * row[: rows.shape[-1]]
        return rows

    def contains(self, codes: Integers) -> Mask:
        rows = self._reduced(self._tests.take(codes, axis=0).sum(axis=-2))
        return np.equal(rows[..., -1], 0)

    def combinations(self, codes: Integers) -> Integers:
        """For products in the lattice, the power of each fact of the basis."""
        return self._reduced(_sum_of_rows(self.signed, codes))[:, len(self.torsion) + 1 :]


def _with_inverses(table: Integers) -> Integers:
    """A row for each code: the table's rows, their negatives, and zeros."""
    size = len(table)
    signed = np.empty((2 * size + 1, table.shape[1]), np.int64)
    signed[:size] = table
    np.negative(table, out=signed[size:-1])
    signed[-1] = 0
    return signed


def _sum_of_rows(signed: Integers, codes: Integers) -> Integers:
    """For each product, the sum of its codes' rows. Only few products are worth gathering at once."""
    if len(codes) < _FEW:
        return np.asarray(signed.take(codes, axis=0).sum(axis=1))
    total = signed.take(codes[:, 0], axis=0)
    for column in codes.T[1:]:
        total += signed.take(column, axis=0)
    return total


class Lattice:
    """Each row of `table` is what remains of a generator, the hash of that, and the facts taken from it.

    `torsion` holds, in echelon form, the facts that eliminate no generator, such as 2∠A = 2∠B.
    """

    def __init__(self, size: int) -> None:
        self.size = size
        self.table = np.hstack([np.eye(size, dtype=np.int64), _hashes(size)[:, None]])
        self.torsion = self.table[:0]
        self.basis: list[int] = []

    def snapshot(self) -> Snapshot:
        return Snapshot(self.table, self.torsion, self.basis)

    def add(self, codes: Integers, facts: Integers) -> None:
        """Take in these products; earlier ones are preferred for the basis."""
        size, table = self.size, self.table
        first = size + len(self.torsion)
        work = np.zeros((first + len(codes), table.shape[1] + min(len(codes), size + 64)), np.int64)
        filled = work[:, : table.shape[1]]
        filled[:size] = table
        filled[size:first] = self.torsion
        filled[first:] = _sum_of_rows(_with_inverses(table), codes)
        postponed = []
        for index, fact in enumerate(facts.tolist(), first):
            if not work[index, size]:
                continue
            unit = self._unit(work[index])
            if unit is None:
                postponed.append((index, fact))
            else:
                self._enter(work[index], fact)
                _eliminate(work, index, unit)
        torsion = self._echelon(work, list(range(size, first)))
        for index, fact in postponed:
            row = work[index]
            if not row[size]:
                continue
            for other in work[torsion]:
                lead = other.nonzero()[0][0]
                row -= row[lead] // other[lead] * other
            if row[size] and size + 1 + len(self.basis) < len(row):
                self._enter(row, fact)
                torsion = self._echelon(work, [*torsion, index])
        width = size + 1 + len(self.basis)
        self.table = work[:size, :width]
        self.torsion = work[torsion, :width]

    def _enter(self, row: Integers, fact: int) -> None:
        row[self.size + 1 + len(self.basis)] = -1
        self.basis.append(fact)

    def _unit(self, row: Integers) -> int | None:
        """The last generator that the row has to the power ±1, if there is one."""
        (units,) = (np.abs(row[: self.size]) == 1).nonzero()
        return int(units[-1]) if len(units) else None

    def _echelon(self, work: Integers, rows: list[int]) -> list[int]:
        """Euclid's algorithm on these rows, until their leading columns differ."""
        while True:
            self._eliminate_units(work, rows)
            leads = []
            for index in rows:
                (columns,) = work[index, : self.size].nonzero()
                if len(columns):
                    leads.append((columns[0], abs(work[index, columns[0]]), index))
            leads.sort()
            rows = [index for _, _, index in leads]
            clash = next(((a, b) for a, b in pairwise(leads) if a[0] == b[0]), None)
            if clash is None:
                return rows
            (lead, _, small), (_, _, large) = clash
            work[large] -= work[large, lead] // work[small, lead] * work[small]

    def _eliminate_units(self, work: Integers, rows: list[int]) -> None:
        """Remove generators for as long as one of the rows has any to the power ±1."""
        position = 0
        while position < len(rows):
            unit = self._unit(work[rows[position]])
            if unit is None:
                position += 1
            else:
                _eliminate(work, rows[position], unit)
                position = 0


def _eliminate(work: Integers, index: int, generator: int) -> None:
    """Remove a generator from every row, by the row that has it to the power ±1."""
    row, column = work[index], work[:, generator]
    (touched,) = column.nonzero()
    work[touched] -= (column[touched] * row[generator])[:, None] * row
