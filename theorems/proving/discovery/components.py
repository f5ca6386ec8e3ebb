"""Homogeneous components: all the products of two brackets that use the same points equally often.

After Bondyfalat, Mourrain and Papadopoulo, "An Application of Automatic Theorem Proving in Computer Vision".
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

from flint import fmpz_mat

from theorems.proving.discovery.relations import Group
from theorems.proving.discovery.span import Span

Coefficients = tuple[int, ...]  # one for each monomial


def parity(letters: Sequence[int]) -> int:
    return -1 if sum(first > second for first, second in combinations(letters, 2)) % 2 else 1


class Shape:
    """The component on letters 0, 1, ... in which the first `repeated` letters stand in both brackets.

    syzygies     the relations that hold for all points
    concurrences those that say that three lines, or in space a line and two planes, meet in a point
    """

    def __init__(self, rank: int, repeated: int) -> None:
        self.repeated, self.letters = repeated, 2 * rank - repeated
        both, single = tuple(range(repeated)), range(repeated, self.letters)
        halves = [half for half in combinations(single, rank - repeated) if half[0] == repeated]
        self.monomials: list[tuple[Group, Group]] = [
            (both + half, both + tuple(letter for letter in single if letter not in half)) for half in halves
        ]
        chance = random.Random(0)
        rows = []
        for _ in range(len(halves) + 2):
            at = [[chance.randint(-99, 99) for _ in range(rank)] for _ in range(self.letters)]
            rows.append([_determinant(at, one) * _determinant(at, other) for one, other in self.monomials])
        basis, count = fmpz_mat(rows).nullspace()
        self.syzygies = [tuple(map(int, row)) for row in basis.transpose().tolist()[:count]]
        self.rank = len(halves) - count
        self.concurrences = list(self._concurrences()) if rank - repeated > 2 else []
        self.units = [tuple(int(j == k) for j in range(len(halves))) for k in range(len(halves))]

    def _concurrences(self) -> Iterator[Coefficients]:
        both, single = tuple(range(self.repeated)), range(self.repeated, self.letters)
        for ends in combinations(single, 2):
            lead, *rest = (letter for letter in single if letter not in ends)
            for mates in combinations(rest, len(rest) // 2):
                ours, theirs = (*both, lead, *mates), (*both, *(k for k in rest if k not in mates))
                found = [0] * len(self.monomials)
                for sign, (start, end) in ((1, ends), (-1, ends[::-1])):
                    halves = (*ours, start), (*theirs, end)
                    first, second = sorted(tuple(sorted(half)) for half in halves)
                    found[self.monomials.index((first, second))] = (
                        sign * parity(halves[0]) * parity(halves[1])
                    )
                yield tuple(found)

    def span(self, relations: Sequence[Coefficients]) -> Span:
        """Of these and the syzygies."""
        span = Span()
        for relation in (*self.syzygies, *relations):
            span.add(enumerate(relation))
        return span


def _determinant(points: Sequence[Sequence[int]], letters: Group) -> int:
    return int(fmpz_mat([points[letter] for letter in letters]).det())


shape = cache(Shape)
