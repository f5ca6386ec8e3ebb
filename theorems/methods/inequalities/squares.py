"""Sums of squares, with products of the hypotheses as multipliers.

The polynomial is sought as Σ g·(vᵀQv), where each g is a product of things that are not negative, v is a
vector of monomials, and Q is positive semidefinite. That is a semidefinite program, which clarabel solves in
floating point. Where the polynomial has zeros each Q is singular, and rounding would spoil it; so v is
restricted to the range of Q, and the program is solved again. The entries are then rounded to rationals,
corrected so that the identity is exact, and Q is split into squares exactly. If that fails, nothing is found.

Reference: Helfried Peyrl and Pablo Parrilo, Computing sum of squares decompositions with rational
coefficients.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, combinations_with_replacement

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_mpoly
from numpy.typing import NDArray

from rewriting.budgets import Meter, time_left
from theorems.checker.inequality.facts import Facts, project
from theorems.checker.inequality.problem import is_homogeneous, variables_of
from theorems.methods.inequalities.findings import Finding, known, product, total

MOST_VARIABLES = 8
MOST_HYPOTHESES = 9
MOST_MULTIPLIED = 3
LARGEST_BASIS = 40
MOST_UNKNOWNS = 2000
MOST_EQUATIONS = 300
RESTRICTIONS = 4
SINGULAR = 1e-5  # an eigenvalue below this share of the largest counts as zero
DENOMINATORS = (1, 2, 12, 120, 10**4, 10**6, 10**9)
IDEA = "sums of squares"


@dataclass(frozen=True)
class Block:
    """The product of the hypotheses `chosen`, times a sum of squares of combinations of the `basis`."""

    chosen: tuple[int, ...]
    weight: fmpq_mpoly
    basis: tuple[fmpq_mpoly, ...]

    @property
    def entries(self) -> list[tuple[int, int]]:
        """The upper triangle of Q, column by column."""
        return [(i, j) for j in range(len(self.basis)) for i in range(j + 1)]


@dataclass(frozen=True)
class Square:
    """number · base² · the hypotheses `chosen`"""

    number: fmpq
    base: fmpq_mpoly
    chosen: tuple[int, ...]


def sums_of_squares(facts: Facts, polynomial: fmpq_mpoly, side: int) -> Iterator[Finding]:
    """Findings that the polynomial, which has no roots, lies on this side of zero."""
    signed = [
        fact
        for fact, relation in facts.conditions()
        if relation in (">", ">=") and facts.radicands.keys().isdisjoint(variables_of(fact))
    ]
    own = set(variables_of(polynomial))
    near = [fact for fact in signed if own & set(variables_of(fact))]
    variables = variables_of(polynomial, *near)[::-1]
    hypotheses = [fact for fact in signed if set(variables_of(fact)) <= set(variables)][:MOST_HYPOTHESES]
    if len(variables) > MOST_VARIABLES:
        return
    gens = [facts.context.gen(k) for k in variables]
    small = [project(fact, variables) for fact in hypotheses]
    for multiplier in _multipliers(facts, polynomial, gens):
        target = project(polynomial * multiplier.polynomial * side, variables)
        for count in range(min(MOST_MULTIPLIED, len(small)) + 1):
            parts = []
            for square in decomposed(target, _blocks(target, small, count), facts.meter):
                base = square.base.compose(*gens, ctx=facts.context)
                factors = [hypotheses[k] for k in square.chosen]
                part = facts.times(base, base, *factors) * square.number * side
                powers = [*((known(facts, factor), 1) for factor in factors), (known(facts, base), 2)]
                parts.append(product(facts, part, powers))
            if parts:
                yield product(facts, polynomial, [(total(facts, parts, IDEA), 1), (multiplier, -1)])


def _multipliers(facts: Facts, polynomial: fmpq_mpoly, gens: Sequence[fmpq_mpoly]) -> Iterator[Finding]:
    """1, and then something positive whose product with the polynomial may be a sum of squares."""
    yield known(facts, facts.one)
    if all(facts.signs(gen) == {1} for gen in gens):
        yield total(facts, [known(facts, gen) for gen in gens])
    elif not is_homogeneous(polynomial):
        squares = [product(facts, gen**2, [(known(facts, gen), 2)]) for gen in gens]
        yield total(facts, [known(facts, facts.one), *squares])


def _blocks(target: fmpq_mpoly, hypotheses: Sequence[fmpq_mpoly], most: int) -> list[Block]:
    """A block for each product of so many hypotheses at most. There are none if that is too large."""
    ring = target.context()
    one = ring.constant(1)
    homogeneous = all(map(is_homogeneous, (target, *hypotheses)))
    letters = [*ring.gens()] if homogeneous else [*ring.gens(), one]
    degree = int(target.total_degree())
    blocks = []
    for count in range(most + 1):
        for chosen in combinations(range(len(hypotheses)), count):
            weight = math.prod((hypotheses[k] for k in chosen), start=one)
            half, odd = divmod(degree - int(weight.total_degree()), 2)
            if half < 0 or (odd and homogeneous):
                continue
            if math.comb(len(letters) + half - 1, half) > 10 * LARGEST_BASIS:
                return []
            basis = [math.prod(each, start=one) for each in combinations_with_replacement(letters, half)]
            if all(len(hypothesis) == 1 for hypothesis in hypotheses):  # then no highest power can cancel
                basis = [monomial for monomial in basis if _fits(weight * monomial**2, target)]
            if len(basis) > LARGEST_BASIS:
                return []
            if basis:
                blocks.append(Block(chosen, weight, tuple(basis)))
    return blocks if sum(len(block.entries) for block in blocks) <= MOST_UNKNOWNS else []


def _fits(monomial: fmpq_mpoly, target: fmpq_mpoly) -> bool:
    return all(own <= most for own, most in zip(monomial.degrees(), target.degrees(), strict=True))


def decomposed(target: fmpq_mpoly, blocks: Sequence[Block], meter: Meter) -> list[Square]:
    """Squares that add up to the target exactly, or none."""
    scale = max(map(abs, target.coeffs()))
    for _ in range(RESTRICTIONS):
        columns = [
            block.weight * block.basis[i] * block.basis[j] * (1 if i == j else 2)
            for block in blocks
            for i, j in block.entries
        ]
        rows = {powers: None for poly in (target, *columns) for powers in poly.monoms()}
        if not blocks or len(rows) > MOST_EQUATIONS:
            break
        meter.spend(10 * len(rows) * len(columns) + 20_000)
        system = fmpq_mat(len(rows), len(columns) + 1)
        floats = np.zeros((len(rows), len(columns) + 1))
        place = {powers: row for row, powers in enumerate(rows)}
        for column, poly in enumerate([*columns, target / scale]):
            for powers, number in poly.terms():
                system[place[powers], column] = number
                floats[place[powers], column] = float(number)
        grams = _solved(floats, blocks)
        if grams is None:
            break
        largest = max(np.linalg.eigvalsh(gram)[-1] for gram in grams)
        smaller = [_restricted(block, gram, largest) for block, gram in zip(blocks, grams, strict=True)]
        if smaller == list(blocks):
            return _rounded(system, blocks, grams, scale)
        blocks = [block for block in smaller if block.basis]
    return []


def _solved(system: NDArray[np.float64], blocks: Sequence[Block]) -> list[NDArray[np.float64]] | None:
    """A matrix Q for each block, of the largest rank that the equations allow."""
    import clarabel
    from scipy import sparse

    stretch = np.array([1.0 if i == j else math.sqrt(2) for block in blocks for i, j in block.entries])
    size = len(stretch)
    matrix = sparse.vstack([sparse.csc_matrix(system[:, :-1]), -sparse.diags(stretch)], format="csc")
    sides = np.concatenate([system[:, -1], np.zeros(size)])
    cones = [clarabel.ZeroConeT(len(system)), *(clarabel.PSDTriangleConeT(len(b.basis)) for b in blocks)]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.max_iter = 60
    settings.max_threads = 1
    settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = 1e-11
    settings.time_limit = max(time_left() or math.inf, 0.01)
    nothing = sparse.csc_matrix((size, size))
    solution = clarabel.DefaultSolver(nothing, np.zeros(size), matrix, sides, cones, settings).solve()
    values = np.array(solution.x)
    if "Infeasible" in str(solution.status) or not abs(system[:, :-1] @ values - system[:, -1]).max() < 1e-6:
        return None
    numbers = iter(values)
    grams = [np.zeros((len(block.basis),) * 2) for block in blocks]
    for block, gram in zip(blocks, grams, strict=True):
        for i, j in block.entries:
            gram[i, j] = gram[j, i] = next(numbers)
    return grams


def _restricted(block: Block, gram: NDArray[np.float64], largest: float) -> Block:
    """The block with a basis for the range of Q, guessed as simple fractions in echelon form."""
    values, vectors = np.linalg.eigh(gram)
    rows = vectors[:, values > SINGULAR * largest].T.copy()
    if len(rows) == len(gram):
        return block
    for k in range(len(rows)):
        pivot = int(np.argmax(abs(rows[k])))
        rows[k] /= rows[k, pivot]
        others = np.arange(len(rows)) != k
        rows[others] -= np.outer(rows[others, pivot], rows[k])
    zero = block.weight * 0
    basis = [sum((_simple(x) * poly for x, poly in zip(row, block.basis, strict=True)), zero) for row in rows]
    return Block(block.chosen, block.weight, tuple(basis))


def _simple(value: float) -> fmpq:
    for limit in (1, 4, 12, 60, 1000):
        near = Fraction(value).limit_denominator(limit)
        if abs(near - value) < 4e-3 / math.sqrt(limit):
            break
    return fmpq(near.numerator, near.denominator)


def _rounded(
    system: fmpq_mat, blocks: Sequence[Block], grams: Sequence[NDArray[np.float64]], scale: fmpq
) -> list[Square]:
    """Round the unknowns that the equations leave free, ever more finely, and solve for the others."""
    echelon, rank = system.rref()
    rows = echelon.tolist()[:rank]
    pivots = [next(k for k, number in enumerate(row) if number) for row in rows]
    floats = [gram[i, j] for block, gram in zip(blocks, grams, strict=True) for i, j in block.entries]
    if len(floats) in pivots:
        return []
    for denominator in DENOMINATORS:
        values = [fmpq(round(x * float(scale) * denominator), denominator) for x in floats]
        for pivot in pivots:
            values[pivot] = fmpq(0)
        remainders = echelon * fmpq_mat(len(values) + 1, 1, [*values, -scale])
        for row, pivot in enumerate(pivots):
            values[pivot] = -remainders[row, 0]
        numbers = iter(values)
        found = [_split(block, {entry: next(numbers) for entry in block.entries}) for block in blocks]
        if None not in found:
            return [square for squares in found for square in squares or []]
    return []


def _split(block: Block, gram: dict[tuple[int, int], fmpq]) -> list[Square] | None:
    """The squares of Q by symmetric elimination, unless it is not positive semidefinite."""
    size = len(block.basis)
    squares = []
    for k in range(size):
        pivot = gram[k, k]
        later = range(k + 1, size)
        if pivot < 0 or (not pivot and any(gram[k, j] for j in later)):
            return None
        if not pivot:
            continue
        base = sum((block.basis[j] * (gram[k, j] / pivot) for j in later), block.basis[k])
        squares.append(Square(pivot, base, block.chosen))
        for i, j in combinations_with_replacement(later, 2):
            gram[i, j] -= gram[k, i] * gram[k, j] / pivot
    return squares
