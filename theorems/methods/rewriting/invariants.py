"""Polynomials in the inner products and brackets of some vectors, and the identities among them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import combinations, combinations_with_replacement
from math import lcm
from typing import Any

from flint import fmpq_mpoly_ctx, fmpz_mpoly_ctx, fmpz_mpoly_vec

from euclid_ring.operators import Op

Poly = Any
Indices = tuple[int, ...]
MAX_STRAIGHTENED = 8  # the identities among more vectors are too many to list
MAX_REMEMBERED = 500


def factored_size(poly: Poly) -> int:
    """The terms left to read once the polynomial is factored and monomials are set aside."""
    return sum(len(factor) for factor, _ in poly.factor()[1] if len(factor) > 1) if len(poly) > 1 else 0


def _denominator(poly: Poly) -> int:
    return lcm(*[int(number.q) for number in poly.coeffs()])


class Invariants:
    """`atoms` lists the variables: ("dot" or "bracket", indices of vectors), then ("scalar", (index,)).

    If `complete`, the identities are completed to a Gröbner basis: whatever is zero then straightens to zero.
    """

    def __init__(self, dimension: int, vectors: int, scalars: int, complete: bool) -> None:
        self.dimension, self.vectors, self.complete = dimension, vectors, complete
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
        self._tidied: dict[str, Poly] = {}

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

    def tidy(self, poly: Poly) -> Poly:
        """Each factor as it is, straightened, or with no squared brackets: whichever is shortest."""
        if len(poly) < 2 or poly.total_degree() < 2:
            return poly
        text = str(poly)
        if text not in self._tidied:
            if len(self._tidied) > MAX_REMEMBERED:
                self._tidied.clear()
            self._tidied[text] = self._tidy(poly)
        return self._tidied[text]

    def _tidy(self, poly: Poly) -> Poly:
        product, factors = poly.factor()
        for factor, power in factors:
            if len(factor) > 1 and factor.total_degree() > 1:
                options = [self.straighten(factor), self._without_squared_brackets(factor)]
                sized = [(factored_size(option), option) for option in options if option != factor]
                factor = min([(len(factor), factor), *sized], key=lambda entry: entry[0])[1]
            product *= factor**power
        return product

    def _without_squared_brackets(self, poly: Poly) -> Poly:
        """The polynomial with Gram determinants in place of the squares of brackets."""
        for (op, group), variable, degree in zip(self.atoms, self.variables, poly.degrees(), strict=True):
            for _ in range(degree // 2 * (op == Op.BRACKET)):
                quotient, rest = divmod(poly, variable**2)
                poly = quotient * self._gram(group, group) + rest
        return poly

    @cached_property
    def _identities(self) -> list[tuple[int, int, Poly]]:
        """Each identity with two variables of its leading term; no two have the same leading term."""
        if self.vectors > MAX_STRAIGHTENED:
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
        identities, found = [identity for group in groups.values() for identity in group], []
        for identity in self._completed(identities) if self.complete and len(identities) > 1 else identities:
            leading = [k for k, power in enumerate(identity.monomial(0)) if power]
            found.append((leading[0], leading[-1], identity))
        return found

    def _completed(self, identities: list[Poly]) -> list[Poly]:
        integers = fmpz_mpoly_ctx.from_context(self.context)
        whole = [
            integers.from_dict({powers: number.p for powers, number in (poly * _denominator(poly)).terms()})
            for poly in identities
        ]
        basis = fmpz_mpoly_vec(whole, integers).buchberger_naive().autoreduction()
        return [self.context.from_dict(poly.to_dict()) for poly in basis]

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
        rows: Indices
        columns: Indices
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
def invariants(dimension: int, vectors: int, scalars: int, complete: bool) -> Invariants:
    return Invariants(dimension, vectors, scalars, complete)
