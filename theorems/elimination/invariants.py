"""Polynomials in the inner products and brackets of some vectors, and the identities among them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import combinations, combinations_with_replacement
from typing import Any

from flint import fmpq_mpoly_ctx

Poly = Any
Indices = tuple[int, ...]
MOST_STRAIGHTENED = 8  # the identities among more vectors are too many to list


class Invariants:
    """`atoms` lists the variables: ("dot" or "bracket", indices of vectors), then ("scalar", (index,))."""

    def __init__(self, dimension: int, vectors: int, scalars: int) -> None:
        self.dimension, self.vectors = dimension, vectors
        dots = [("dot", pair) for pair in combinations(range(vectors), 2)]
        brackets = [("bracket", group) for group in combinations(range(vectors), dimension)]
        # Squares come last so that no identity leads with one: a radius can then replace it freely.
        squares = [("dot", (k, k)) for k in range(vectors)]
        leading: list[tuple[str, Indices]] = [*dots, *brackets] if dimension == 2 else [*brackets, *dots]
        self.atoms = [*leading, *squares, *(("scalar", (k,)) for k in range(scalars))]
        self.index = {atom: position for position, atom in enumerate(self.atoms)}
        self.context = fmpq_mpoly_ctx.get(("x", len(self.atoms)), "degrevlex" if dimension == 2 else "lex")
        self.variables = self.context.gens()
        self.zero, self.one = self.context.constant(0), self.context.constant(1)

    def dot(self, j: int, k: int) -> Poly:
        return self.variables[self.index["dot", (j, k) if j < k else (k, j)]]

    def bracket(self, *group: int) -> Poly:
        if len(set(group)) < len(group):
            return self.zero
        variable = self.variables[self.index["bracket", tuple(sorted(group))]]
        return -variable if sum(j > k for j, k in combinations(group, 2)) % 2 else variable

    def straighten(self, poly: Poly) -> Poly:
        """The polynomial with the leading term of every identity rewritten away."""
        while poly.total_degree() > 1:
            before, degrees = poly, poly.degrees()
            for first, last, identity in self._identities:
                if degrees[first] > 0 and degrees[last] > 0:
                    poly %= identity
            if poly == before:
                break
        return poly

    @cached_property
    def _identities(self) -> list[tuple[int, int, Poly]]:
        """Each identity with two variables of its leading term; no two have the same leading term."""
        if self.vectors > MOST_STRAIGHTENED:
            return []
        groups: dict[Indices, list[Poly]] = defaultdict(list)
        for indices, identity in (
            self._plane_identities() if self.dimension == 2 else self._solid_identities()
        ):
            group = groups[tuple(sorted(indices))]
            for other in group:
                identity %= other
            if identity:
                group[:] = [*(other % identity for other in group), identity]
        found = []
        for identity in (identity for group in groups.values() for identity in group):
            leading = [k for k, power in enumerate(identity.monomial(0)) if power]
            found.append((leading[0], leading[-1], identity))
        return found

    def _plane_identities(self) -> Iterator[tuple[Indices, Poly]]:
        """The real and imaginary parts of abcd = adcb."""
        dot, bracket = self.dot, self.bracket
        for (a, c), (b, d) in combinations_with_replacement(combinations(range(self.vectors), 2), 2):
            real = dot(a, b) * dot(c, d) - bracket(a, b) * bracket(c, d)
            yield (a, b, c, d), real - dot(a, d) * dot(c, b) + bracket(a, d) * bracket(c, b)
            imaginary = dot(a, b) * bracket(c, d) + bracket(a, b) * dot(c, d)
            yield (a, b, c, d), imaginary - dot(a, d) * bracket(c, b) - bracket(a, d) * dot(c, b)

    def _solid_identities(self) -> Iterator[tuple[Indices, Poly]]:
        """A product of brackets is a Gram determinant, and any four vectors are dependent."""
        every = range(self.vectors)
        for rows, columns in combinations_with_replacement(combinations(every, 3), 2):
            yield rows + columns, self.bracket(*rows) * self.bracket(*columns) - self._gram(rows, columns)
        for rows in combinations(every, 4):
            minors = [(-1) ** k * self.bracket(*rows[:k], *rows[k + 1 :]) for k in range(4)]
            for column in every:
                terms = (minor * self.dot(row, column) for minor, row in zip(minors, rows, strict=True))
                yield (*rows, column), sum(terms)
        for rows, columns in combinations_with_replacement(combinations(every, 4), 2):
            yield rows + columns, self._gram(rows, columns)

    def _gram(self, rows: Sequence[int], columns: Sequence[int]) -> Poly:
        if not rows:
            return self.one
        return sum(
            (-1) ** k * self.dot(rows[0], column) * self._gram(rows[1:], [*columns[:k], *columns[k + 1 :]])
            for k, column in enumerate(columns)
        )


@lru_cache(maxsize=64)
def invariants(dimension: int, vectors: int, scalars: int) -> Invariants:
    return Invariants(dimension, vectors, scalars)
