"""The span of sparse integer rows, modulo a large prime. It only decides what is worth reporting."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from ga.modular import PRIME

Row = dict[Hashable, int]


class Span:
    def __init__(self) -> None:
        self._solved: dict[Hashable, Row] = {}  # each pivot, in terms of variables that are not pivots

    def __len__(self) -> int:
        return len(self._solved)

    def reduce(self, terms: Iterable[tuple[Hashable, int]]) -> Row:
        """The normal form of a row, which is empty if the row is in the span."""
        total: Row = {}
        for variable, factor in terms:
            for free, weight in self._solved.get(variable, {variable: 1}).items():
                total[free] = (total.get(free, 0) + factor * weight) % PRIME
        return {variable: factor for variable, factor in total.items() if factor}

    def add(self, terms: Iterable[tuple[Hashable, int]]) -> bool:
        """Whether the row was new."""
        row = self.reduce(terms)
        if not row:
            return False
        pivot, lead = row.popitem()
        scale = pow(-lead, -1, PRIME)
        self._solved[pivot] = {variable: factor * scale % PRIME for variable, factor in row.items()}
        for variable, value in self._solved.items():
            if pivot in value:
                self._solved[variable] = self.reduce(value.items())
        return True
