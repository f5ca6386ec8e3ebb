"""Polynomials in the inner products and brackets of some vectors, and the identities among them.

Every scalar that vectors determine is a polynomial in their inner products and, once the space has an
orientation, their brackets. With more vectors than dimensions these are not independent. Each identity is
read as a rule that replaces its leading term; to apply them all is to straighten. Completed to a Gröbner
basis, they straighten every polynomial that is zero to 0.

Reference: Weyl, "The Classical Groups", the two main theorems for the orthogonal group.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import combinations, combinations_with_replacement, product
from math import lcm
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly_ctx, fmpz_mpoly_vec

from rewriting.budgets import TooLarge

DOT, BRACKET, SCALAR = "dot", "bracket", "scalar"
Indices = tuple[int, ...]
Variable = tuple[str, Indices]  # one of those three kinds, and the numbers of its vectors or of its scalar

MAX_STRAIGHTENED = 8  # the identities among more vectors are too many to list
MAX_REMEMBERED = 500


class OutOfVariables(TooLarge):
    """The polynomials were made with too few variables; the caller may start again with more."""


class Identity(NamedTuple):
    """A law as a polynomial that is zero, in the invariants of vectors numbered from 0.

    It alternates in the first `rows` vectors, and also in the `columns` that follow them.
    """

    name: str
    rows: int
    columns: int
    terms: tuple[tuple[fmpq, tuple[Variable, ...]], ...]

    def choices(self, vectors: int) -> Iterator[Indices]:
        """The ways to choose its vectors among so many, but for those that only change its sign."""
        rows = combinations(range(vectors), self.rows)
        if self.rows == self.columns:
            return (first + second for first, second in combinations_with_replacement(rows, 2))
        columns = combinations(range(vectors), self.columns)
        return (first + second for first, second in product(rows, columns))


class Relations(NamedTuple):
    """The identities among so many vectors. The first of them is for a product of two brackets."""

    dimension: int
    vectors: int
    identities: tuple[Identity, ...]
    complete: bool  # whether to complete them to a Gröbner basis


class _Reducer(NamedTuple):
    """A polynomial that is zero, two variables of its leading term, and the laws that it comes from."""

    first: int
    last: int
    polynomial: fmpq_mpoly
    laws: frozenset[str]


def factored_size(poly: fmpq_mpoly) -> int:
    """The terms left to read once the polynomial is factored and monomials are set aside."""
    if len(poly) < 2:
        return 0
    return sum(len(factor) for factor, _ in poly.factor()[1] if len(factor) > 1)


class Invariants:
    """A ring of polynomials. `atoms` says what each variable stands for, and grows as they are asked for."""

    def __init__(
        self, context: fmpq_mpoly_ctx, atoms: Iterable[Variable] = (), relations: Relations | None = None
    ) -> None:
        self.context = context
        self.relations = relations
        self.zero = context.constant(0)
        self.one = context.constant(1)
        self.atoms: list[Variable] = []
        self.variables: list[fmpq_mpoly] = []
        self.index: dict[Variable, int] = {}
        self._tidied: dict[str, fmpq_mpoly] = {}
        for atom in atoms:
            self.variable(atom)

    def variable(self, atom: Variable) -> fmpq_mpoly:
        position = self.index.get(atom)
        if position is None:
            position = len(self.atoms)
            if position == self.context.nvars():
                raise OutOfVariables("there are too many distinct scalars and inner products")
            self.index[atom] = position
            self.atoms.append(atom)
            self.variables.append(self.context.gen(position))
        return self.variables[position]

    def dot(self, j: int, k: int) -> fmpq_mpoly:
        return self.variable((DOT, (j, k) if j < k else (k, j)))

    def bracket(self, *group: int) -> fmpq_mpoly:
        if len(set(group)) < len(group):
            return self.zero
        variable = self.variable((BRACKET, tuple(sorted(group))))
        inversions = sum(j > k for j, k in combinations(group, 2))
        return -variable if inversions % 2 else variable

    def instance(self, identity: Identity, vectors: Sequence[int]) -> fmpq_mpoly:
        """The identity among these vectors."""
        total = self.zero
        for coefficient, factors in identity.terms:
            term = self.context.constant(coefficient)
            for kind, places in factors:
                chosen = [vectors[place] for place in places]
                term *= self.dot(*chosen) if kind == DOT else self.bracket(*chosen)
            total += term
        return total

    def straighten(self, poly: fmpq_mpoly, used: set[str] | None = None) -> fmpq_mpoly:
        """The polynomial with the leading term of every identity rewritten away. `used` collects the laws."""
        while poly.total_degree() > 1:
            start, degrees = poly, poly.degrees()
            for first, last, identity, laws in self._reducers:
                if degrees[first] > 0 and degrees[last] > 0:
                    remainder = poly % identity
                    if used is not None and remainder != poly:
                        used |= laws
                    poly = remainder
            if poly == start:
                break
        return poly

    def tidy(self, poly: fmpq_mpoly) -> fmpq_mpoly:
        """Each factor as it is, straightened, or with no squared brackets: whichever is shortest."""
        if len(poly) < 2 or poly.total_degree() < 2:
            return poly
        text = str(poly)
        if text not in self._tidied:
            if len(self._tidied) > MAX_REMEMBERED:
                self._tidied.clear()
            number, factors = poly.factor()
            tidied = self.context.constant(number)
            for factor, power in factors:
                tidied *= self._shortest(factor) ** power
            self._tidied[text] = tidied
        return self._tidied[text]

    def _shortest(self, irreducible: fmpq_mpoly) -> fmpq_mpoly:
        best, least = irreducible, len(irreducible)
        if least > 1 and irreducible.total_degree() > 1:
            for option in (self.straighten(irreducible), self._without_squared_brackets(irreducible)):
                if option != irreducible and (size := factored_size(option)) < least:
                    best, least = option, size
        return best

    def _without_squared_brackets(self, poly: fmpq_mpoly) -> fmpq_mpoly:
        """The polynomial with Gram determinants in place of the squares of brackets."""
        if self.relations is None:
            return poly
        for (kind, group), variable, degree in zip(self.atoms, self.variables, poly.degrees(), strict=True):
            if kind == BRACKET and degree > 1:
                square = variable**2
                multiple, rest = divmod(self.instance(self.relations.identities[0], group + group), square)
                gram = -rest / multiple
                for _ in range(degree // 2):
                    quotient, rest = divmod(poly, square)
                    poly = quotient * gram + rest
        return poly

    @cached_property
    def _reducers(self) -> list[_Reducer]:
        if self.relations is None or self.relations.vectors > MAX_STRAIGHTENED:
            return []
        reducers = []
        for polynomial, laws in _basis(self.relations):
            leading = [k for k, power in enumerate(polynomial.monomial(0)) if power]
            reducers.append(
                _Reducer(leading[0], leading[-1], polynomial.project_to_context(self.context), laws)
            )
        return reducers


@lru_cache(maxsize=64)
def related(relations: Relations, scalars: int) -> Invariants:
    """All the invariants of the vectors, in the order that directs their identities, and so many scalars."""
    every = range(relations.vectors)
    dots = [(DOT, pair) for pair in combinations(every, 2)]
    brackets = [(BRACKET, group) for group in combinations(every, relations.dimension)]
    # Squares come last so that no identity leads with one: a known value can then replace it freely.
    last = [*((DOT, (k, k)) for k in every), *((SCALAR, (k,)) for k in range(scalars))]
    atoms: list[Variable]
    if relations.dimension == 2:
        atoms, ordering = [*dots, *brackets, *last], "degrevlex"
    else:
        atoms, ordering = [*brackets, *dots, *last], "lex"
    return Invariants(fmpq_mpoly_ctx.get(("x", len(atoms)), ordering), atoms, relations)


_Sourced = tuple[fmpq_mpoly, frozenset[str]]  # a polynomial that is zero, and the laws that it comes from


@lru_cache(maxsize=32)
def _basis(relations: Relations) -> list[_Sourced]:
    """The instances of the identities, reduced so that no two have the same leading term."""
    ring = related(relations, 1)
    groups: dict[Indices, list[_Sourced]] = defaultdict(list)
    for identity in relations.identities:
        for vectors in identity.choices(relations.vectors):
            new = ring.instance(identity, vectors), frozenset([identity.name])
            # Only instances among the same vectors can have a term in common.
            group = groups[tuple(sorted(vectors))]
            for other in group:
                new = _reduced(new, other)
            if new[0]:
                group[:] = [*(_reduced(other, new) for other in group), new]
    basis = [member for group in groups.values() for member in group]
    if not relations.complete or len(basis) < 2:
        return basis
    sources = {_monic(polynomial): laws for polynomial, laws in basis}
    every = frozenset().union(*sources.values())
    completed = _groebner([polynomial for polynomial, _ in basis], ring.context)
    return [(polynomial, sources.get(_monic(polynomial), every)) for polynomial in completed]


def _reduced(dividend: _Sourced, divisor: _Sourced) -> _Sourced:
    remainder = dividend[0] % divisor[0]
    return dividend if remainder == dividend[0] else (remainder, dividend[1] | divisor[1])


def _monic(poly: fmpq_mpoly) -> str:
    return str(poly / poly.leading_coefficient())


def _groebner(polys: list[fmpq_mpoly], context: fmpq_mpoly_ctx) -> list[fmpq_mpoly]:
    integers = fmpz_mpoly_ctx.get(context.names(), context.ordering())
    whole = []
    for poly in polys:
        cleared = poly * lcm(*[int(number.q) for number in poly.coeffs()])
        whole.append(integers.from_dict({powers: number.p for powers, number in cleared.terms()}))
    basis = fmpz_mpoly_vec(whole, integers).buchberger_naive().autoreduction()
    return [context.from_dict(poly.to_dict()) for poly in basis]
