"""Short integer combinations of exponent vectors."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import combinations
from typing import Any

from flint import nmod_mat

Exponents = Mapping[Any, int]
Combination = tuple[int, dict[int, int]]  # a target, and the multiple of each column used
Letters = tuple[int, ...]  # an exponent vector as sorted letters, negated where the exponent is negative

_PRIME = 2**31 - 1
_TRIES = 3
_MAX_DEPTH = 24
_MAX_LINEAR_PROGRAM = 4000


def _spanned(
    columns: Sequence[Exponents], targets: Sequence[Exponents], rows: dict[Hashable, int]
) -> list[int]:
    """The targets that the columns span, modulo a prime."""
    matrix = nmod_mat(len(rows), len(columns) + len(targets), _PRIME)
    for j, column in enumerate([*columns, *targets]):
        for key, exponent in column.items():
            matrix[rows[key], j] = exponent
    reduced, rank = matrix.rref()
    row = 0
    for j in range(len(columns)):
        row += row < rank and reduced[row, j] != 0
    return [
        k for k in range(len(targets)) if all(reduced[i, len(columns) + k] == 0 for i in range(row, rank))
    ]


def _letters(exponents: Exponents, rows: dict[Hashable, int]) -> Letters:
    signed = ((rows[key] + 1) * (1 if e > 0 else -1) for key, e in exponents.items() for _ in range(abs(e)))
    return tuple(sorted(signed))


def _beam(columns: list[Letters], targets: dict[int, Letters], width: int) -> Combination | None:
    """Subtract columns from the targets, keeping the shortest remainders at each depth."""
    moves: dict[Letters, list[tuple[int, int, Letters]]] = defaultdict(list)
    for j, column in enumerate(columns):
        for sign, letters in ((1, column), (-1, tuple(-x for x in reversed(column)))):
            for key in (*combinations(letters, 1), *combinations(letters, 2)):
                moves[key].append((j, sign, letters))
    trails: dict[Letters, Any] = {letters: k for k, letters in targets.items()}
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
                        rest.remove(letter) if letter in rest else rest.append(-letter)
                    if (new := tuple(sorted(rest))) not in trails:
                        trails[new] = state, j, sign
                        reached.append(new)
            if () in trails:
                powers: Counter[int] = Counter()
                trail = trails[()]
                while isinstance(trail, tuple):
                    powers[trail[1]] += trail[2]
                    trail = trails[trail[0]]
                return trail, {j: power for j, power in powers.items() if power}
        level = sorted(reached, key=len)
        for dropped in level[width:]:
            del trails[dropped]
    return None


def _programmed(
    columns: Sequence[Exponents], targets: dict[int, Exponents], rows: dict[Hashable, int]
) -> Combination | None:
    """Least total size by linear programming. Floats search; integers confirm."""
    import numpy as np
    from scipy.optimize import LinearConstraint, milp
    from scipy.sparse import csc_array, hstack

    entries = [(e, rows[key], j) for j, column in enumerate(columns) for key, e in column.items()]
    values, at_rows, at_columns = np.array(entries, dtype=np.int32).reshape(-1, 3).T
    matrix = csc_array((values, (at_rows, at_columns)), shape=(len(rows), len(columns)))
    costs = np.tile(1 + np.sin(np.arange(len(columns))) / 100, 2)  # uneven, so that ties are not blended
    for k in list(targets)[:: -(-len(targets) // _TRIES)]:
        wanted = np.array([targets[k].get(key, 0) for key in rows])
        solution = milp(costs, constraints=LinearConstraint(hstack([matrix, -matrix]), wanted, wanted)).x
        if solution is not None:
            powers = np.rint(solution[: len(columns)] - solution[len(columns) :]).astype(np.int64)
            if np.array_equal(matrix @ powers, wanted):
                return k, {int(j): int(powers[j]) for j in np.flatnonzero(powers)}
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
    for width in (64, 400, 3000) if thorough else (64, 400):
        if found := _beam(lettered, starts, width):
            return found
    return _programmed(columns, reachable, rows) if thorough and len(columns) <= _MAX_LINEAR_PROGRAM else None
