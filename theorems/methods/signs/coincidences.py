"""The plain equations that a branch of a figure seems to force on a point, as conditions that deny them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from euclid_ring import (
    Point,
    Predicate,
    collinear,
    concyclic,
    distinct,
    equal_lengths,
    parallel,
    perpendicular,
)
from rewriting import Term
from theorems.methods.signs.specimens import Specimens

_TINY = 1e-9
MOST_POINTS = 40


class Coincidences:
    """What holds of `point` and some of the `others` on the first of the specimens, which is random."""

    def __init__(self, specimens: Specimens, point: Term, others: Sequence[Term]) -> None:
        def place(term: Term) -> list[complex]:
            return [complex(coordinate[0]) for coordinate in specimens.vector(term)]

        self.point = Point(point, specimens.dimension)
        self.others = [Point(other, specimens.dimension) for other in others[-MOST_POINTS:]]
        places = np.array([place(other.term) for other in self.others]).reshape(-1, specimens.dimension)
        self.pairs = list(combinations(self.others, 2))
        starts, ends = np.triu_indices(len(places), 1)
        self.arms = places - np.array(place(point))  # from the point to each other one
        self.segments = places[ends] - places[starts]
        self.products = self.arms @ self.segments.T
        self.squares = (self.arms**2).sum(axis=1)[:, None], (self.segments**2).sum(axis=1)[None]

    def of_position(self) -> Iterator[Predicate]:
        """It is another point, is on a line or a circle, or lies in a segment's direction from a point."""
        for k in np.flatnonzero(np.abs(self.arms).sum(axis=1) < _TINY):
            yield distinct(self.point, self.others[k])
        sines = self.products**2 - self.squares[0] * self.squares[1]
        found = self._where(sines, self.products**2)
        for P, A, B in found:
            if P.term is A.term:
                yield ~collinear(A, B, self.point)
        for P, A, B in found:
            if P.term not in (A.term, B.term):
                yield _bare(~parallel(P, self.point, A, B))
        if self.point.dimension == 2 and len(self.others) > 2:
            # Inversion in the point takes a circle through it to a line.
            x, y = (self.arms / self.squares[0]).T
            triples = np.array(list(combinations(range(len(self.others)), 3)))
            a, b, c = triples.T
            left, right = (x[b] - x[a]) * (y[c] - y[a]), (y[b] - y[a]) * (x[c] - x[a])
            for triple in triples[np.abs(left - right) < _TINY * np.abs(left)].tolist():
                yield _bare(~concyclic(*[self.others[k] for k in triple], self.point))

    def of_measure(self) -> Iterator[Predicate]:
        """A segment to it is perpendicular to another, or is as long."""
        for P, A, B in self._where(self.products**2, self.squares[0] * self.squares[1]):
            yield _bare(~perpendicular(P, self.point, A, B))
        for P, A, B in self._where(self.squares[0] - self.squares[1], self.squares[0]):
            yield ~equal_lengths(P, self.point, A, B)

    def _where(
        self, values: NDArray[np.complex128], sizes: NDArray[np.complex128]
    ) -> list[tuple[Point, Point, Point]]:
        vanishing = np.argwhere(np.abs(values) < _TINY * np.abs(sizes))
        return [(self.others[k], *self.pairs[pair]) for k, pair in vanishing.tolist()]


def _bare(denial: Predicate) -> Predicate:
    """A product that is not zero has no zero factor, so the denial needs no provisos."""
    return Predicate(denial.kind, denial.args, denial.atoms, denial.words, denial=denial.denial)
