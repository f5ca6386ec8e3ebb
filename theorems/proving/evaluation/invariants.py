"""Polynomials in coordinates, rewritten in lengths, inner products, areas and volumes.

By the first fundamental theorem of invariant theory, inner products and determinants generate every
polynomial that rotations leave alone. The products of generators of the right degree are listed, and a linear
system gives their coefficients. The generators are dependent, so a few orders are tried for a short answer.

Reference: Weyl, "The Classical Groups".
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement
from math import comb, prod

from flint import fmpq, fmpq_mat, fmpq_mpoly

from euclid_ring import Point, Scalar, Vector, bracket
from euclid_ring.operators import Op
from rewriting import Term
from rewriting.budgets import TooLarge
from theorems.methods.inequalities.coordinates import Coordinates

Product = tuple[int, ...]  # of generators, by their indices
MAX_CELLS = 1_500_000  # of one linear system
MAX_CANDIDATES = 2500
MAX_REORDERED = 40  # candidates, for which several bases are tried in search of a short formula


@dataclass(frozen=True)
class Invariant:
    """`quantity` to the power `power` is the polynomial `poly`, in the coordinates of `leaves`."""

    name: str
    quantity: Scalar
    power: int
    poly: fmpq_mpoly
    leaves: frozenset[Term]
    oriented: bool


def invariants(frame: Coordinates) -> list[Invariant]:
    """Generators of everything that rotations and translations leave alone."""
    statement = frame.figures.program.statement
    dimension = frame.dimension
    known = [term for term in statement.terms if term in frame.values]
    names = statement.names
    points = sorted(
        (Point(t, dimension) for t in known if t.op == Op.FREE_POINT), key=lambda P: names[P.term]
    )
    free = [Vector(term, dimension) for term in known if term.op == Op.FREE_VECTOR]
    found: list[Invariant] = []

    def add(name: str, quantity: Scalar, power: int, parts: Sequence[Point | Vector], oriented: bool) -> None:
        poly = frame.scalar((quantity**power).term).top.parts[0]
        leaves = frozenset(part.term for part in parts if part.term is not frame.base)
        found.append(Invariant(name, quantity, power, poly, leaves, oriented))

    def joined(corners: Sequence[Point]) -> str:
        labels = [names[P.term] for P in corners]
        return ("" if all(len(label) == 1 for label in labels) else ", ").join(labels)

    for P, Q in combinations(points, 2):
        add(f"|{joined([P, Q])}|", abs(Q - P), 2, [P, Q], False)
    for first, *others in combinations(points, dimension + 1):
        kind, share = ("area", 2) if dimension == 2 else ("volume", 6)
        size = bracket(*[P - first for P in others]) / share
        add(f"{kind}({joined([first, *others])})", size, 1, [first, *others], True)
    arms: list[tuple[Vector, list[Point | Vector]]] = [(U, [U]) for U in free]
    if frame.base is not None:
        arms += [(P - Point(frame.base, dimension), [P]) for P in points if P.term is not frame.base]
    for U in free:
        add(f"|{names[U.term]}|", abs(U), 2, [U], False)
    for (U, left), (V, right) in combinations(arms, 2):
        if U.term.op == Op.FREE_VECTOR:
            add(f"({statement.say(U | V)})", U | V, 1, left + right, False)
    for chosen in combinations(arms, dimension):
        if chosen[0][0].term.op == Op.FREE_VECTOR:
            size = bracket(*[arm for arm, _ in chosen])
            add(statement.say(size), size, 1, [part for _, parts in chosen for part in parts], True)
    return found


def express(poly: fmpq_mpoly, generators: Sequence[Invariant], frame: Coordinates) -> dict[Product, fmpq]:
    """A homogeneous invariant polynomial as multiples of products of generators, given by their indices."""
    leaves = {frame.leaves[k][0] for k, degree in enumerate(poly.degrees()) if degree > 0}
    usable = [k for k, generator in enumerate(generators) if generator.leaves <= leaves]
    even = [k for k in usable if not generators[k].oriented]
    odd = [k for k in usable if generators[k].oriented]
    degree = int(poly.total_degree())
    dimension = frame.dimension

    def products(indices: list[int], total: int, each: int) -> list[Product]:
        if total < 0 or total % each:
            return []
        if indices and comb(len(indices) + total // each - 1, total // each) > MAX_CANDIDATES:
            raise TooLarge("the formula has too many possible terms")
        return list(combinations_with_replacement(indices, total // each))

    def solved(candidates: list[Product]) -> dict[Product, fmpq] | None:
        if len(candidates) > MAX_CANDIDATES:
            raise TooLarge("the formula has too many possible terms")
        columns = {c: prod((generators[k].poly for k in c), start=frame.field.unit) for c in candidates}
        turns = range(len(candidates) if len(candidates) <= MAX_REORDERED else 1)
        options = [_solve(poly, columns, candidates[turn:] + candidates[:turn]) for turn in turns]
        return min(filter(None, options), key=len, default=None)

    found = None
    if degree <= 2 * dimension:
        found = solved(products(odd, degree, dimension))
    if found is None:
        # A product of two areas or volumes is a polynomial in lengths, so one such factor is enough.
        unoriented = products(even, degree, 2)
        oriented = [(k, *rest) for k in odd for rest in products(even, degree - dimension, 2)]
        found = solved(unoriented + oriented)
    if found is None:
        raise TooLarge("the value is no polynomial in the free objects")
    return found


def _solve(
    poly: fmpq_mpoly, columns: dict[Product, fmpq_mpoly], order: list[Product]
) -> dict[Product, fmpq] | None:
    rows: dict[tuple[int, ...], dict[int, fmpq]] = defaultdict(dict)
    for index, column in enumerate([*(columns[key] for key in order), poly]):
        for powers, coefficient in column.terms():
            rows[powers][index] = coefficient
    if len(rows) * len(order) > MAX_CELLS:
        raise TooLarge("the formula has too many possible terms")
    matrix = fmpq_mat(len(rows), len(order) + 1)
    for row, entries in enumerate(rows.values()):
        for index, coefficient in entries.items():
            matrix[row, index] = coefficient
    reduced, rank = matrix.rref()
    solution = {}
    pivot = 0
    for row in range(rank):
        while not reduced[row, pivot]:
            pivot += 1
        if pivot == len(order):
            return None
        if reduced[row, len(order)]:
            solution[order[pivot]] = reduced[row, len(order)]
    return solution
