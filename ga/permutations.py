"""The sign of a permutation, for rows of points and for blades.

The sign is -1 when an odd number of pairs stand in the wrong order. A blade is a bit mask: bit i stands for
vector i, and the mask for the outer product of its vectors in rising order.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations

Row = tuple[int, ...]


def permutation_sign(items: Sequence[int]) -> int:
    """The sign of the permutation that sorts the items, or 0 if one repeats."""
    if len(set(items)) < len(items):
        return 0
    inversions = sum(a > b for a, b in combinations(items, 2))
    return -1 if inversions % 2 else 1


@lru_cache(maxsize=1 << 16)
def ordered(row: Row) -> tuple[int, Row]:
    """The sign that sorts the row, and the sorted row. If an item repeats, they are 0 and the empty row."""
    sign = permutation_sign(row)
    return sign, tuple(sorted(row)) if sign else ()


def splits(row: Row, size: int) -> Iterator[tuple[int, Row, Row]]:
    """Each way to take `size` items to the front: the sign of that shuffle, those items, and the others."""
    for places in combinations(range(len(row)), size):
        inversions = sum(places) - size * (size - 1) // 2
        front = tuple(row[i] for i in places)
        back = tuple(x for i, x in enumerate(row) if i not in places)
        yield -1 if inversions % 2 else 1, front, back


@lru_cache(maxsize=1 << 16)
def sign_changers(blade: int) -> int:
    """The mask of the vectors that, coming from the right, pass an odd number of the blade's vectors."""
    changers = 0
    while blade := blade >> 1:
        changers ^= blade
    return changers


def swaps(left: int, right: int) -> int:
    """1 if putting the vectors of `left` then `right` in rising order changes the sign, else 0."""
    return (sign_changers(left) & right).bit_count() & 1
