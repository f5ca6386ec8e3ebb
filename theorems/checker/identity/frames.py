"""The two ways to give symbols their values: in the algebra's basis, and in the vectors' own frame."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import combinations
from math import comb

from flint import fmpq_mpoly

from rewriting.budgets import Meter
from theorems.checker.identity.components import Components
from theorems.checker.identity.expressions import (
    BasisVector,
    Blade,
    Call,
    General,
    Inconclusive,
    Named,
    Node,
    Operation,
    Scalar,
    Table,
    Vector,
)
from theorems.checker.identity.functions import VARIABLES_PER_CALL
from theorems.checker.identity.polynomials import STEP, Ring, Rule
from theorems.checker.identity.products import Blades, OrthogonalProducts, Products, is_odd_shuffle
from theorems.checker.records import Index
from theorems.checker.rejection import need

_MOST_VARIABLES = 4096


def _ring(nodes: Sequence[Node], for_vectors: int, meter: Meter) -> Ring:
    """A ring with so many variables for the vectors and multivectors, and others for the scalars."""
    scalars = sum(isinstance(node, Scalar) for node in nodes)
    calls = sum(isinstance(node, Call) for node in nodes)
    return Ring(min(for_vectors + scalars + VARIABLES_PER_CALL * calls, _MOST_VARIABLES), meter)


class Coordinates(Components):
    """Each coordinate of a symbol in the algebra's basis is a variable, and each assumption a relation."""

    def __init__(self, table: Table, used: Sequence[Index], meter: Meter) -> None:
        need(table.gram, "coordinates need a dimension")
        self.dimension = len(table.gram)
        self.full = (1 << self.dimension) - 1
        nodes = [table.nodes[index] for index in used]
        super().__init__(table, _ring(nodes, sum(map(self._coordinate_count, nodes)), meter))
        kind = OrthogonalProducts if table.is_orthogonal() else Products
        self.products = kind(self.ring, lambda i, j: self.ring.one * table.gram[i][j])

    def _coordinate_count(self, node: Node) -> int:
        if isinstance(node, General):
            return sum(comb(self.dimension, grade) for grade in self._grades(node))
        return self.dimension * _vector_count(node)

    def _grades(self, node: General) -> Sequence[int]:
        return range(self.dimension + 1) if node.grades is None else node.grades

    def is_exact(self) -> bool:
        return not self.calls and not self.relations

    def symbol(self, index: Index, node: Named) -> Blades:
        match node:
            case BasisVector(axis=axis):
                return {1 << axis: self.ring.one}
            case Scalar():
                return self._general([0])
            case General():
                return self._general(self._grades(node))
            case Blade(grade=grade):
                factors = [self._general([1]) for _ in range(grade)]
                return reduce(lambda x, y: self.products.multiply("outer", x, y), factors)
        vector = self._general([1])
        for other, value in node.products(index):
            self._assume(vector, vector if other == index else self.values[other].blades, value)
        return vector

    def _general(self, grades: Sequence[int]) -> Blades:
        axes = [1 << axis for axis in range(self.dimension)]
        return {sum(chosen): self.ring.variable() for grade in grades for chosen in combinations(axes, grade)}

    def _assume(self, x: Blades, y: Blades, value: Index) -> None:
        """An inner product that equals a node equals its scalar part."""
        ring = self.ring
        top, below = self.scalar_part(value)
        product = self.products.multiply("scalar_product", x, y).get(0, ring.zero)
        self.relations.assumed.append(ring.times(product, ring.nonzero_product(below)) - top)

    def oriented(self, op: str, args: Sequence[Blades]) -> Blades:
        if op == "dual":
            return self.dual(args[0])
        complements = [self.complement(arg) for arg in args]
        if op == "complement":
            return complements[0]
        # The complement of a meet is the outer product of the complements.
        return self.complement(self.products.multiply("outer", *complements), undo=True)

    def dual(self, x: Blades) -> Blades:
        """X times the inverse of I, the outer product of the basis. As X lies within I, XI is X⌋I."""
        volume = {self.full: self.ring.one}
        square = self.products.multiply("left", volume, volume)
        need(square, "a degenerate metric has no dual")
        return self.products.multiply("left", x, {self.full: self.ring.one / square[0].leading_coefficient()})

    def complement(self, x: Blades, undo: bool = False) -> Blades:
        """The outer product of a basis blade with its complement is I."""
        self.ring.spend(self.dimension * len(x))
        found = {}
        for mask, part in x.items():
            rest = self.full ^ mask
            is_odd = is_odd_shuffle(rest, mask) if undo else is_odd_shuffle(mask, rest)
            found[rest] = -part if is_odd else part
        return found


class OwnFrame(Components):
    """The vectors of the statement are the numbered vectors, and their inner products are variables.

    So what is zero here is zero in every dimension and signature. A blade is an outer product of further
    vectors, and a multivector is a sum of `copies` blades of each of its grades.
    """

    def __init__(
        self, table: Table, used: Sequence[Index], copies: Mapping[Index, int], meter: Meter
    ) -> None:
        self.copies = copies
        nodes = [table.nodes[index] for index in used]
        vectors = sum(_vector_count(node) + isinstance(node, BasisVector) for node in nodes)
        vectors += sum(sum(self._blade_grades(table, index)) for index in copies)
        super().__init__(table, _ring(nodes, vectors * (vectors + 1) // 2 + len(copies), meter))
        self.products = Products(self.ring, self._dot)
        self._count = 0
        self._axes: dict[int, int] = {}  # which numbered vectors are basis vectors
        self._dots: dict[tuple[int, int], fmpq_mpoly] = {}

    def _blade_grades(self, table: Table, index: Index) -> list[int]:
        """The grades of the blades that add up to a multivector. Every scalar and vector is a blade."""
        node = table.nodes[index]
        if not isinstance(node, General) or node.grades is None:
            raise Inconclusive("a multivector of any grade has no components in every dimension")
        return [grade for grade in node.grades for _ in range(self.copies[index] if grade > 1 else 1)]

    def is_exact(self) -> bool:
        return self.table.dimension is None and not self.calls and not self.relations

    def _dot(self, i: int, j: int) -> fmpq_mpoly:
        pair = max(i, j), min(i, j)
        if pair not in self._dots:
            if i in self._axes and j in self._axes:
                self._dots[pair] = self.ring.one * self.table.gram[self._axes[i]][self._axes[j]]
            else:
                self._dots[pair] = self.ring.variable()
        return self._dots[pair]

    def symbol(self, index: Index, node: Named) -> Blades:
        match node:
            case BasisVector(axis=axis):
                self._axes[self._count] = axis
                return self._new_blade(1)
            case Scalar():
                return self._new_blade(0)
            case Blade(grade=grade):
                return self._new_blade(grade)
            case General():
                blades = map(self._new_blade, self._blade_grades(self.table, index))
                return {mask: part for blade in blades for mask, part in blade.items()}
        own = self._count
        for other, value in node.products(index):
            earlier = own if other == index else min(self.values[other].blades).bit_length() - 1
            self._dots[own, earlier] = self._prescribed(value)
        return self._new_blade(1)

    def _new_blade(self, grade: int) -> Blades:
        if grade == 0:
            return {0: self.ring.variable()}
        mask = ((1 << grade) - 1) << self._count
        self._count += grade
        self.ring.spend(self._count)
        return {mask: self.ring.one}

    def _prescribed(self, value: Index) -> fmpq_mpoly:
        """An inner product that equals a node equals its scalar part. A quotient gets a variable."""
        top, below = self.scalar_part(value)
        if not below:
            return top
        variable = self.ring.variable()
        self.relations.definitions.append(Rule(variable, top, self.ring.nonzero_product(below)))
        return variable

    def oriented(self, op: str, args: Sequence[Blades]) -> Blades:
        raise Inconclusive(f"the {op} needs coordinates")


def _vector_count(node: Node) -> int:
    if isinstance(node, Blade):
        return node.grade
    return 1 if isinstance(node, Vector) else 0


def enough_copies(
    table: Table, used: Sequence[Index], sides: Sequence[Index], fixed: Sequence[Index], meter: Meter
) -> dict[Index, int]:
    """For each multivector, how many blades of each grade stand for it in an equation of these `sides`.

    Its degree d in the equation is enough. Write it as a combination of blades: each monomial of the
    equation holds at most d of their weights, and stays when the other weights are set to zero. That needs
    a polynomial, so it must be in no inverse and no assumption, nor in the nodes that are `fixed`.
    """
    copies = {}
    for symbol in used:
        if isinstance(table.nodes[symbol], General):
            degrees = _degrees(table, used, symbol, meter)
            if any(degrees[index] for index in fixed):
                raise Inconclusive("a multivector is in a condition")
            copies[symbol] = max(degrees[index] for index in sides)
            meter.spend(_MOST_VARIABLES * copies[symbol])
    return copies


def _degrees(table: Table, used: Sequence[Index], symbol: Index, meter: Meter) -> dict[Index, int]:
    """A bound on the degree of each node as a polynomial in the symbol."""
    degrees: dict[Index, int] = {}
    for index in used:
        node = table.nodes[index]
        inner = [degrees[other] for other in table.mentions[index]]
        op = node.op if isinstance(node, Operation) else None
        if any(inner) and (op == "inverse" or isinstance(node, Vector | Call)):
            raise Inconclusive("the statement is no polynomial in a multivector")
        if index == symbol:
            degrees[index] = 1
        else:
            degrees[index] = max(inner) if op == "add" else sum(inner)
        meter.spend(STEP + len(inner) + degrees[index])
    return degrees
