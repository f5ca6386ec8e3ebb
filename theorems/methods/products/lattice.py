"""The group of products that follow from some facts, as a lattice of integer exponents.

Rows are only ever added and subtracted, never divided, so no angle is halved. The lattice leaves constants
out and tests for zero by a hash: it proposes combinations, and the proof multiplies them out exactly.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

Array = Any


@lru_cache(maxsize=64)
def _hashes(count: int) -> Array:
    return np.random.default_rng(0).integers(-(2**62), 2**62, count)


class Snapshot:
    """The lattice at one time. A product is a row of codes: g for generator g, `size + g` for its inverse,
    and `2 * size` for nothing. `basis` lists the facts that its combinations use.
    """

    def __init__(self, table: Array, torsion: Array, basis: list[int]) -> None:
        size = len(table)
        columns = [*(torsion[:, :size] != 0).argmax(axis=1), *range(size, size + 1 + len(basis))]
        kept = table[:, columns]
        self.signed = np.vstack([kept, -kept, np.zeros(len(columns), np.int64)])
        self.torsion, self.basis = torsion[:, columns], np.array(basis, np.int64)

    def _reduce(self, codes: Array, width: int) -> Array:
        signed = self.signed[:, :width]
        rows = signed[codes[..., 0]]
        for column in range(1, codes.shape[-1]):
            rows += signed[codes[..., column]]
        for k, row in enumerate(self.torsion):
            rows -= (rows[..., k] // row[k])[..., None] * row[:width]
        return rows

    def contains(self, codes: Array) -> Array:
        return self._reduce(codes, len(self.torsion) + 1)[..., -1] == 0

    def combinations(self, codes: Array) -> Array:
        """For products in the lattice, the power of each fact of the basis."""
        return self._reduce(codes, self.signed.shape[1])[..., len(self.torsion) + 1 :]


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

    def add(self, codes: Array, facts: Array) -> None:
        """Take in these products; earlier ones are preferred for the basis."""
        size, table = self.size, self.table
        signed = np.vstack([table, -table, np.zeros(table.shape[1], np.int64)])
        fresh = np.zeros((len(codes), table.shape[1]), np.int64)
        for column in codes.T:
            fresh += signed[column]
        first = size + len(self.torsion)
        work = np.zeros((first + len(codes), table.shape[1] + min(len(codes), size + 64)), np.int64)
        work[:, : table.shape[1]] = np.vstack([table, self.torsion, fresh])
        torsion, postponed = list(range(size, first)), []
        for index, fact in enumerate(facts.tolist(), first):
            if work[index, size]:
                if (np.abs(work[index, :size]) == 1).any():
                    self._enter(work[index], fact)
                    self._eliminate(work, index)
                else:
                    postponed.append((index, fact))
        torsion = self._echelon(work, torsion)
        for index, fact in postponed:
            row = work[index]
            for other in work[torsion] if row[size] else ():
                lead = other.nonzero()[0][0]
                row -= row[lead] // other[lead] * other
            if row[size] and size + 1 + len(self.basis) < len(row):
                self._enter(row, fact)
                torsion = self._echelon(work, [*torsion, index])
        width = size + 1 + len(self.basis)
        self.table, self.torsion = work[:size, :width], work[torsion, :width]

    def _enter(self, row: Array, fact: int) -> None:
        row[self.size + 1 + len(self.basis)] = -1
        self.basis.append(fact)

    def _eliminate(self, work: Array, index: int) -> bool:
        """Use the row to remove a generator, if it has one to the power ±1."""
        row = work[index]
        units = (np.abs(row[: self.size]) == 1).nonzero()[0]
        if len(units):
            column = work[:, units[-1]]
            touched = column.nonzero()[0]
            work[touched] -= (column[touched] * row[units[-1]])[:, None] * row
        return bool(len(units))

    def _echelon(self, work: Array, rows: list[int]) -> list[int]:
        """Euclid's algorithm on these rows, until their leading columns differ."""
        size = self.size
        while True:
            if any(self._eliminate(work, index) for index in rows):
                continue
            leads = sorted(
                (lead := work[index, :size].nonzero()[0][0], abs(work[index, lead]), index)
                for index in rows
                if work[index, :size].any()
            )
            rows = [index for _, _, index in leads]
            clashes = [(a, b) for a, b in zip(leads, leads[1:], strict=False) if a[0] == b[0]]
            if not clashes:
                return rows
            (lead, _, small), (_, _, large) = clashes[0]
            work[large] -= work[large, lead] // work[small, lead] * work[small]
