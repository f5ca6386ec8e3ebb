"""Homogeneous components: all the products of two brackets that use the same points equally often.

A projective property of a figure is a linear relation within one component. Some relations hold for all
points, and say nothing of the figure. They are those that straightening turns into zero.

Reference: Bondyfalat, Mourrain and Papadopoulo, "An Application of Automatic Theorem Proving in Computer
Vision".
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

from flint import fmpz_mat

from ga.brackets.straightening import straightened
from ga.permutations import Row, ordered
from theorems.proving.discovery.span import Span

Coefficients = tuple[int, ...]  # one for each monomial


class Shape:
    """The component on letters 0, 1, ... in which the first `repeated` letters stand in both brackets.

    syzygies     the relations that hold for all points
    concurrences those that say that three lines, or in space a line and two planes, meet in a point
    """

    def __init__(self, rank: int, repeated: int) -> None:
        self.repeated = repeated
        self.letters = 2 * rank - repeated
        self._both = tuple(range(repeated))
        self._single = range(repeated, self.letters)
        self.monomials: list[tuple[Row, Row]] = [
            (self._both + half, self._both + _without(self._single, half))
            for half in combinations(self._single, rank - repeated)
            if half[0] == repeated
        ]
        size = len(self.monomials)
        self.units = [tuple(int(j == k) for j in range(size)) for k in range(size)]
        self.syzygies = self._syzygies()
        self.rank = size - len(self.syzygies)
        self.concurrences = list(self._concurrences()) if rank - repeated > 2 else []

    def _syzygies(self) -> list[Coefficients]:
        forms = [straightened({(brackets, ()): 1}) for brackets in self.monomials]
        standard = sorted({monomial for form in forms for monomial in form})
        matrix = fmpz_mat([[int(form.get(monomial, 0)) for form in forms] for monomial in standard])
        basis, count = matrix.nullspace()
        return [tuple(map(int, row)) for row in basis.transpose().tolist()[:count]]

    def _concurrences(self) -> Iterator[Coefficients]:
        """[P a][Q b] - [P b][Q a], which is the meet of the line ab with the hyperplanes P and Q."""
        for a, b in combinations(self._single, 2):
            lead, *rest = _without(self._single, (a, b))
            for mates in combinations(rest, len(rest) // 2):
                P = (*self._both, lead, *mates)
                Q = self._both + _without(rest, mates)
                found = [0] * len(self.monomials)
                for sign, one, other in ((1, (*P, a), (*Q, b)), (-1, (*P, b), (*Q, a))):
                    first_sign, first = ordered(one)
                    second_sign, second = ordered(other)
                    place = self.monomials.index((min(first, second), max(first, second)))
                    found[place] = sign * first_sign * second_sign
                yield tuple(found)

    def span(self, relations: Sequence[Coefficients]) -> Span:
        """Of these and the syzygies."""
        span = Span()
        for relation in (*self.syzygies, *relations):
            span.add(enumerate(relation))
        return span


def _without(letters: Sequence[int], taken: Row) -> Row:
    return tuple(letter for letter in letters if letter not in taken)


shape = cache(Shape)
