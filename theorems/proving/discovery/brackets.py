"""Relations with small whole coefficients among the monomials of a homogeneous component.

Every component is first screened in floating point: its monomials, evaluated on several figures, must have a
lower rank than syzygies, collinearities and concurrences account for. For the few that do, lattice reduction
of their values at high precision finds the relations. The circular points I and J bring in metric ones.

Reference: Bondyfalat, Mourrain and Papadopoulo, "An Application of Automatic Theorem Proving in Computer
Vision".
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import combinations, permutations
from operator import add, or_
from typing import TypeVar

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from euclid_ring import Phrase, Point, Predicate, Scalar, Vector, bracket, cartesian
from euclid_ring.predicate import Atom
from euclid_ring.words import listed
from ga.layout import multiple, signed_sum
from ga.permutations import Row, permutation_sign
from rewriting.budgets import check_time
from theorems.proving.discovery.components import Coefficients, Shape, shape
from theorems.proving.discovery.pattern import Pattern
from theorems.proving.discovery.relations import Group
from theorems.proving.discovery.samples import Sample

I, J = -1, -2  # the circular points, as letters
MAX_POINTS = {2: 20, 3: 14}  # each gives about 100,000 components
FIGURES = {2: 8, 3: 18}  # more than the rank of any component
MAX_SOLVED = 1000
LARGEST_COEFFICIENT = 1000
_LATTICE_BITS = 120
_ZERO_BITS = 160
_TOLERANCE = 1e-11

V = TypeVar("V")  # a vector, as a term or as coordinates
S = TypeVar("S", Scalar, int)


def _monomial(
    first: Row, second: Row, arms: Callable[[Row], list[V]], dot: Callable[[V, V], S], area: Callable[..., S]
) -> tuple[S | None, S | None]:
    """The real and imaginary parts, or None for a part that is zero. I and J come last in their brackets."""
    if second[-1] == I:
        first, second = second, first
    if first[-1] == I:  # [a b I][c d J]
        u, v = arms(first[:2])[0], arms(second[:2])[0]
        return dot(u, v), area(v, u)
    if J in (first[-1], second[-1]):  # [a b c][d I J]
        finite = first if second[-1] == J else second
        return None, -2 * area(*arms(finite))
    return area(*arms(first)) * area(*arms(second)), None


@dataclass(frozen=True)
class BracketRelation:
    """A sum of multiples of products of two brackets, which is zero."""

    terms: tuple[tuple[int, Row, Row], ...]
    circular: tuple[str, str] = ("I", "J")
    kind = "bracket"

    def claim(self, points: Sequence[Point]) -> Predicate:
        def arms(letters: Row) -> list[Vector]:
            return [points[letter] - points[letters[0]] for letter in letters[1:]]

        real: list[Scalar] = []
        imaginary: list[Scalar] = []
        for factor, first, second in self.terms:
            for part, value in zip(
                (real, imaginary), _monomial(first, second, arms, or_, bracket), strict=True
            ):
                if value is not None:
                    part.append(value if factor == 1 else factor * value)
        atoms = [Atom(reduce(add, part).term, "=") for part in (real, imaginary) if part]
        letters = sorted({k for _, first, second in self.terms for k in first + second if k >= 0})
        return Predicate("bracket_relation", [points[k] for k in letters], atoms, self._words(points))

    def _words(self, points: Sequence[Point]) -> Phrase:
        named: dict[int, Point | str] = {I: self.circular[0], J: self.circular[1], **dict(enumerate(points))}
        rows = [row for _, first, second in self.terms for row in (first, second)]
        template = signed_sum(multiple(factor, "[{}][{}]", " ") for factor, _, _ in self.terms)
        return Phrase(f"{template} = 0", *[listed(*[named[k] for k in row], separator=" ") for row in rows])


class Component:
    """One component of a figure. Its `letters` are as its shape has them."""

    def __init__(self, support: Sequence[int], samples: Sequence[Sample]) -> None:
        counts = Counter(support)
        self.letters = sorted(counts, key=lambda k: (-counts[k], k < 0, abs(k)))
        self.shape = shape(len(support) // 2, len(support) - len(counts))
        self._monomials = [
            (tuple(self.letters[k] for k in first), tuple(self.letters[k] for k in second))
            for first, second in self.shape.monomials
        ]
        self._columns = [column for sample in samples for column in self._values(sample)]

    def _values(self, sample: Sample) -> Iterator[list[int]]:
        """The real parts of the monomials, and the imaginary ones, scaled to the size of the lattice."""

        def arms(letters: Row) -> list[tuple[int, ...]]:
            return [cartesian.minus(sample[:, letter], sample[:, letters[0]]) for letter in letters[1:]]

        values = [
            _monomial(*monomial, arms, cartesian.dot, cartesian.bracket) for monomial in self._monomials
        ]
        size = max(abs(part or 0) for value in values for part in value)
        whole = int(np.abs(sample).max()) ** (2 * len(sample) if min(self.letters) >= 0 else 2)
        if size << _ZERO_BITS > whole:
            for parts in zip(*values, strict=True):
                if any(parts):
                    yield [((part or 0) << _LATTICE_BITS) // size for part in parts]

    def holds(self, relation: Coefficients) -> bool:
        slack = 2 * sum(map(abs, relation))
        return all(abs(sum(map(int.__mul__, relation, column))) <= slack for column in self._columns)

    def relations(self, *, concurrences: bool) -> Iterator[BracketRelation]:
        """A basis modulo syzygies and vanishing brackets, and unless asked for, modulo concurrences."""
        span = self.shape.span(list(filter(self.holds, self.shape.units)))
        for relation in filter(self.holds, self.shape.concurrences):
            if span.add(enumerate(relation)) and concurrences:
                yield self._written(relation)
        size = len(self._monomials)
        lattice = [
            [*unit, *(column[k] for column in self._columns[:6])] for k, unit in enumerate(self.shape.units)
        ]
        short = [tuple(map(int, row[:size])) for row in fmpz_mat(lattice).lll().tolist()]
        for relation in sorted(short, key=lambda row: (size - row.count(0), sum(map(abs, row)))):
            small = max(map(abs, relation)) <= LARGEST_COEFFICIENT
            if small and self.holds(relation) and span.add(enumerate(relation)):
                yield self._written(relation)

    def _written(self, relation: Coefficients) -> BracketRelation:
        sign = 1 if next(filter(None, relation)) > 0 else -1
        terms = zip(relation, self._monomials, strict=True)
        return BracketRelation(tuple((sign * factor, *monomial) for factor, monomial in terms if factor))


class BracketSearch:
    """Goes through the components in the order of their last points. `stopped` says why it ended early."""

    def __init__(self, pattern: Pattern, samples: Sequence[Sample]) -> None:
        self._pattern = pattern
        self._samples = samples
        self._rank = pattern.dimension + 1
        self._points = pattern.points[: MAX_POINTS[pattern.dimension]]
        self._covered = cache(self._rank_left)
        self.stopped = ""

    def relations(self, most: int) -> Iterator[BracketRelation]:
        count = 0
        seen: set[Hashable] = set()
        for support in self._suspects():
            if (pencil := self._pencil(support)) in seen:
                continue
            seen.add(pencil)
            if len(seen) > MAX_SOLVED:
                self.stopped = f"the search for bracket relations ended after {MAX_SOLVED} likely components"
                return
            for relation in Component(support, self._samples).relations(concurrences=False):
                if count == most:
                    self.stopped = f"there are more bracket relations than the {most} listed"
                    return
                count += 1
                yield relation
        if len(self._points) < len(self._pattern.points):
            self.stopped = f"bracket relations were sought among the first {len(self._points)} points only"

    def _pencil(self, support: Group) -> Hashable:
        """A component of three monomials is one cross-ratio, which other supports may share."""
        axis = support[: self._rank - 2]
        ends = support[-4:]
        if len(set(support)) != self._rank + 2:
            return support
        if self._pattern.collinear(ends):
            return frozenset(ends)
        if self._rank == 3:
            return frozenset(self._pattern.line(axis[0], end) for end in ends)
        return frozenset(self._pattern.plane_of.get(tuple(sorted((*axis, end)))) for end in ends)

    def _brackets(self) -> NDArray[np.float64]:
        """All the brackets in floating point, with a last axis for the figures."""
        count = len(self._points)
        rank = self._rank
        corners = np.array(list(combinations(range(count), rank))).T
        places = np.stack(self._samples, axis=-1)[:, self._points]
        exact = cartesian.bracket(*[tuple(places[:, k] - places[:, corners[0]]) for k in corners[1:]])
        size = np.abs(places).max(axis=(0, 1)) ** (rank - 1)
        values = np.where(np.abs(exact) << _ZERO_BITS > size, exact / size, 0).astype(float)
        table = np.zeros((*[count] * rank, len(self._samples)))
        for order in permutations(range(rank)):
            table[tuple(corners[list(order)])] = permutation_sign(order) * values
        return table

    def _suspects(self) -> Iterator[Group]:
        """The supports whose monomials have a lower rank on the figures than other facts account for."""
        if len(self._points) < self._rank + 2:
            return
        table = self._brackets()
        for last in range(self._rank + 1, len(self._points)):
            for repeated in reversed(range(self._rank - 1)):
                check_time()
                form = shape(self._rank, repeated)
                if last + 1 >= form.letters:
                    letters = _supports(form, last)
                    for row in letters[self._deficient(form, table, letters)].tolist():
                        check_time()
                        yield tuple(self._points[k] for k in row[:repeated] + row)

    def _deficient(
        self, form: Shape, table: NDArray[np.float64], letters: NDArray[np.intp]
    ) -> NDArray[np.bool_]:
        first, second = (
            table[tuple(letters[:, np.array(half)].transpose(2, 0, 1))]
            for half in zip(*form.monomials, strict=True)
        )
        values = first * second  # component, monomial, figure
        values /= np.abs(values).max(axis=1, keepdims=True) + 1e-300
        plain = np.abs(np.array([*form.units, *form.concurrences], float) @ values).max(axis=2) < _TOLERANCE
        expected = np.array([self._covered(form, row.tobytes()) for row in plain])
        return np.asarray(np.linalg.matrix_rank(values, _TOLERANCE) < expected)

    def _rank_left(self, form: Shape, plain: bytes) -> int:
        check_time()
        known = [each for each, holds in zip([*form.units, *form.concurrences], plain, strict=True) if holds]
        return len(form.monomials) - len(form.span(known))


def _supports(form: Shape, last: int) -> NDArray[np.intp]:
    """The letters of each component of this shape whose greatest letter is `last`."""
    sets = np.array([(*others, last) for others in combinations(range(last), form.letters - 1)])
    places = range(form.letters)
    orders = [(*both, *(k for k in places if k not in both)) for both in combinations(places, form.repeated)]
    return sets[:, np.array(orders)].reshape(-1, form.letters)
