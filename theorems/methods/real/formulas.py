"""Short formulas that tell regions apart by the signs of polynomials.

Each sample has the signs of all the polynomials on one cell, and the value that belongs to that cell. Every
cell has a sample, so a formula that is right on the samples is right. It is shortened greedily.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import TypeAlias

Signs: TypeAlias = tuple[int, ...]
Sample: TypeAlias = tuple[Signs, float]
Clause: TypeAlias = tuple[tuple[int, int], ...]  # each of these polynomials, by position, has this sign
Formula: TypeAlias = tuple[Clause, ...]  # one of the clauses holds


def is_separated(samples: Iterable[Sample], kept: Collection[int]) -> bool:
    """Whether the signs at these positions determine the value."""
    values: dict[Signs, float] = {}
    return all(values.setdefault(tuple(signs[k] for k in kept), value) == value for signs, value in samples)


def needed(samples: Sequence[Sample], size: int) -> list[int]:
    """Positions that determine the value, of which none can be spared. Earlier ones are preferred."""
    distinct = set(samples)
    kept = list(range(size))
    for position in reversed(range(size)):
        fewer = [k for k in kept if k != position]
        if is_separated(distinct, fewer):
            kept = fewer
    return kept


def cover(samples: Sequence[Sample], kept: Sequence[int], wanted: Collection[float]) -> Formula:
    """A formula that holds on just those samples whose value is wanted."""
    inside = sorted({_clause(signs, kept) for signs, value in samples if value in wanted})
    outside = {_clause(signs, kept) for signs, value in samples if value not in wanted}
    options = sorted({_widened(clause, outside) for clause in inside})
    chosen: list[Clause] = []
    while inside:
        best = max(options, key=lambda option: (sum(_implies(cell, option) for cell in inside), -len(option)))
        chosen.append(best)
        inside = [cell for cell in inside if not _implies(cell, best)]
    return tuple(chosen)


def _clause(signs: Signs, kept: Sequence[int]) -> Clause:
    return tuple((k, signs[k]) for k in kept)


def _implies(first: Clause, second: Clause) -> bool:
    return set(first) >= set(second)


def _widened(clause: Clause, outside: Collection[Clause]) -> Clause:
    """The clause without each sign, from the last, that it can spare and still hold nowhere outside."""
    for literal in reversed(clause):
        shorter = tuple(other for other in clause if other != literal)
        if not any(_implies(cell, shorter) for cell in outside):
            clause = shorter
    return clause
