"""Short integer combinations of exponent vectors.

Elimination modulo a prime first discards the targets that the columns do not span. A beam search then
subtracts columns from the rest, keeping the shortest remainders. Linear programming is the last resort.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations
from math import ceil
from typing import NamedTuple

from flint import nmod_mat

from ga.brackets.polynomials import Row

Exponents = Mapping[Row, int]
Letters = tuple[int, ...]  # an exponent vector as sorted letters, negated where the exponent is negative


class Combination(NamedTuple):
    """A target, by its number, and the multiple of each column used."""

    target: int
    multiples: dict[int, int]


# How a remainder was reached: from an earlier one, by a column and its sign. A target has just its number.
_Trail = tuple[Letters, int, int] | int

_PRIME = 2**31 - 1
_TRIES = 3
_WIDTHS = (64, 400, 3000)  # of the beam
_MAX_DEPTH = 24
_MAX_LINEAR_PROGRAM = 4000


def _spanned(columns: Sequence[Exponents], targets: Sequence[Exponents], rows: dict[Row, int]) -> list[int]:
    """The targets that the columns span, modulo a prime."""
    matrix = nmod_mat(len(rows), len(columns) + len(targets), _PRIME)
    for j, column in enumerate([*columns, *targets]):
        for key, exponent in column.items():
            matrix[rows[key], j] = exponent
    reduced, rank = matrix.rref()
    row = 0
    for j in range(len(columns)):
        if row < rank and reduced[row, j]:
            row += 1
    return [k for k in range(len(targets)) if not any(reduced[i, len(columns) + k] for i in range(row, rank))]


def _letters(exponents: Exponents, rows: dict[Row, int]) -> Letters:
    signed = ((rows[key] + 1) * (1 if e > 0 else -1) for key, e in exponents.items() for _ in range(abs(e)))
    return tuple(sorted(signed))


def _beam(columns: list[Letters], targets: dict[int, Letters], width: int) -> Combination | None:
    """Subtract columns from the targets, keeping the shortest remainders at each depth."""
    moves: dict[Letters, list[tuple[int, int, Letters]]] = defaultdict(list)
    for j, column in enumerate(columns):
        for sign, letters in ((1, column), (-1, tuple(-x for x in reversed(column)))):
            for key in (*combinations(letters, 1), *combinations(letters, 2)):
                moves[key].append((j, sign, letters))
    trails: dict[Letters, _Trail] = {letters: k for k, letters in targets.items()}
    level = list(trails)
    for _ in range(_MAX_DEPTH):
        reached = []
        for place, state in enumerate(level[:width]):
            # A move that cancels one letter lengthens the remainder, so only the best states may make one.
            singles = combinations(state, 1) if place < width // 16 else ()
            for key in (*combinations(state, 2), *singles):
                for j, sign, letters in moves.get(key, ()):
                    rest = list(state)
                    for letter in letters:
                        if letter in rest:
                            rest.remove(letter)
                        else:
                            rest.append(-letter)
                    if (new := tuple(sorted(rest))) not in trails:
                        trails[new] = state, j, sign
                        reached.append(new)
            if () in trails:
                return _traced_back(trails)
        level = sorted(reached, key=len)
        for dropped in level[width:]:
            del trails[dropped]
    return None


def _traced_back(trails: dict[Letters, _Trail]) -> Combination:
    """The columns on the way from a target to the empty remainder."""
    powers: Counter[int] = Counter()
    trail = trails[()]
    while isinstance(trail, tuple):
        earlier, column, sign = trail
        powers[column] += sign
        trail = trails[earlier]
    return Combination(trail, {column: power for column, power in powers.items() if power})


def _programmed(
    columns: Sequence[Exponents], targets: dict[int, Exponents], rows: dict[Row, int]
) -> Combination | None:
    """Least total size by linear programming. Floats search; integers confirm."""
    import numpy as np
    from scipy.optimize import LinearConstraint, milp
    from scipy.sparse import csc_array, hstack

    entries = [(e, rows[key], j) for j, column in enumerate(columns) for key, e in column.items()]
    values, at_rows, at_columns = np.array(entries, dtype=np.int32).reshape(-1, 3).T
    matrix = csc_array((values, (at_rows, at_columns)), shape=(len(rows), len(columns)))
    costs = np.tile(1 + np.sin(np.arange(len(columns))) / 100, 2)  # uneven, so that ties are not blended
    for k in list(targets)[:: ceil(len(targets) / _TRIES)]:
        wanted = np.array([targets[k].get(key, 0) for key in rows])
        solution = milp(costs, constraints=LinearConstraint(hstack([matrix, -matrix]), wanted, wanted)).x
        if solution is not None:
            powers = np.rint(solution[: len(columns)] - solution[len(columns) :]).astype(np.int64)
            if np.array_equal(matrix @ powers, wanted):
                return Combination(k, {int(j): int(powers[j]) for j in np.flatnonzero(powers)})
    return None


def short_combination(
    columns: Sequence[Exponents], targets: Sequence[Exponents], thorough: bool
) -> Combination | None:
    """A target, and a few whole multiples of columns that add up to it."""
    rows = {key: i for i, key in enumerate(dict.fromkeys(k for each in (*columns, *targets) for k in each))}
    reachable = {k: targets[k] for k in _spanned(columns, targets, rows)} if columns and targets else {}
    if not reachable:
        return None
    lettered = [_letters(column, rows) for column in columns]
    starts = {k: _letters(target, rows) for k, target in reachable.items()}
    widths = _WIDTHS if thorough else _WIDTHS[:-1]
    for width in widths:
        if found := _beam(lettered, starts, width):
            return found
    if thorough and len(columns) <= _MAX_LINEAR_PROGRAM:
        return _programmed(columns, reachable, rows)
    return None
