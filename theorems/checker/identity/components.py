"""The value of an expression as blades with polynomial coefficients, over a denominator that is not zero.

In each case of the statement (see `polynomials.py`) the variables have real values and the numbered vectors
are real vectors, and then the value computed for a node is its true value. `frames.py` has the two ways to
give the symbols such values. No fraction is ever reduced, so that all the work can be metered.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from theorems.checker.identity.expressions import (
    ORIENTED,
    Call,
    GradePart,
    Inconclusive,
    Named,
    Number,
    Operation,
    Table,
    number,
)
from theorems.checker.identity.functions import Argument, Called, Functions
from theorems.checker.identity.polynomials import Relations, Ring, size
from theorems.checker.identity.products import Blades, Products, involution
from theorems.checker.records import Index
from theorems.checker.rejection import need


class Value(NamedTuple):
    """The blades over a product of the ring's `nonzero`: `below` holds the exponent at each place."""

    blades: Blades
    below: Counter[int]


WHOLE: Counter[int] = Counter()  # the denominator 1


class Components(ABC):
    """The values of nodes, and the relations between their variables."""

    products: Products

    def __init__(self, table: Table, ring: Ring) -> None:
        self.table = table
        self.ring = ring
        self.relations = Relations(ring)
        self.values: dict[Index, Value] = {}
        self.calls: list[Called] = []

    @abstractmethod
    def symbol(self, index: Index, node: Named) -> Blades:
        """A value that takes in every one that the statement allows the symbol."""

    @abstractmethod
    def oriented(self, op: str, args: Sequence[Blades]) -> Blades:
        """The dual, complement or meet."""

    @abstractmethod
    def is_exact(self) -> bool:
        """Whether a value that is not zero here is not zero in some case."""

    def evaluate(self, indices: Sequence[Index]) -> None:
        """Find the values of these nodes, which are in order and include all that they speak of."""
        for index in indices:
            self.values[index] = self._value(index)

    def define_functions(self) -> None:
        Functions(self.relations, self.calls).define_all()

    def _value(self, index: Index) -> Value:
        match node := self.table.nodes[index]:
            case Operation(op, args):
                return self.apply(op, [self.values[arg] for arg in args])
            case Number(value):
                constant = self.ring.one * number(value)
                return Value({0: constant} if constant else {}, WHOLE)
            case GradePart(arg, grade):
                blades, below = self.values[arg]
                self.ring.spend(len(blades))
                part = {mask: x for mask, x in blades.items() if mask.bit_count() == grade}
                return Value(self.within_dimension(part), below)
            case Call(function, args):
                variable = self.ring.variable()
                self.calls.append(Called(variable, function, [self.scalar_part(arg) for arg in args]))
                return Value({0: variable}, WHOLE)
        return Value(self.symbol(index, node), WHOLE)

    def scalar_part(self, index: Index) -> Argument:
        blades, below = self.values[index]
        return Argument(blades.get(0, self.ring.zero), below)

    def apply(self, op: str, args: Sequence[Value]) -> Value:
        for arg in args:
            self.ring.spend(sum(map(size, arg.blades.values())))
        if op == "add":
            return self.add(args)
        if op == "inverse":
            return self.inverse(args[0])
        # The other operators are linear in each argument, so the denominators multiply.
        below = WHOLE
        for arg in args:
            if arg.below:
                self.ring.spend(len(below) + len(arg.below))
                below = below + arg.below
        return Value(self._multilinear(op, [arg.blades for arg in args]), below)

    def _multilinear(self, op: str, args: Sequence[Blades]) -> Blades:
        multiply = self.products.multiply
        if op in ("reverse", "involute"):
            return involution(op, args[0])
        if op in ORIENTED:
            return self.oriented(op, args)
        if op == "commutator":
            x, y = args
            twice = multiply("mul", x, y)
            for mask, part in multiply("mul", y, x).items():
                self.products.add_to(twice, mask, -part)
            return self.products.scaled(twice, self.ring.one / 2)
        total = reduce(lambda x, y: multiply(op, x, y), args)
        return self.within_dimension(total) if op == "outer" else total

    def within_dimension(self, x: Blades) -> Blades:
        """More vectors than the space has dimensions are dependent, so their outer product is zero."""
        dimension = self.table.dimension
        if dimension is None:
            return x
        return {mask: part for mask, part in x.items() if mask.bit_count() <= dimension}

    def add(self, summands: Sequence[Value]) -> Value:
        common = WHOLE
        for summand in summands:
            if summand.below:
                self.ring.spend(len(common) + len(summand.below))
                common = common | summand.below
        total: Blades = {}
        for blades, below in summands:
            if common:
                blades = self.products.scaled(blades, self.ring.nonzero_product(common - below))
            for mask, part in blades.items():
                self.products.add_to(total, mask, part)
        return Value(total, common)

    def inverse(self, x: Value) -> Value:
        """If XY is a scalar that is not zero, the inverse of X is Y over that scalar."""
        cofactor, scalar = self._cofactor(self.within_dimension(x.blades))
        need(scalar, "an inverse exists in no case")
        lead = scalar.leading_coefficient()
        blades = self.products.scaled(cofactor, self.ring.nonzero_product(x.below) / lead)
        if scalar.is_constant():
            return Value(blades, WHOLE)
        return Value(blades, Counter([self.ring.note_nonzero(scalar / lead)]))

    def _cofactor(self, x: Blades) -> tuple[Blades, fmpq_mpoly]:
        """Y and the scalar XY, which is not zero where X is invertible, as the statement provides.

        The reverse of an invertible element is invertible, and so then is their product.
        """
        if x.keys() <= {0}:
            return {0: self.ring.one}, x.get(0, self.ring.zero)
        cofactor = involution("reverse", x)
        product = self.within_dimension(self.products.multiply("mul", x, cofactor))
        if product.keys() <= {0}:
            return cofactor, product.get(0, self.ring.zero)
        return self._adjugate(x)

    def _adjugate(self, x: Blades) -> tuple[Blades, fmpq_mpoly]:
        """The Faddeev-LeVerrier recurrence, which ends in the determinant up to sign.

        The algebra of m vectors acts on spinors of order 2^⌈m/2⌉, with the order times the scalar part as
        the trace. A power of this determinant is that of multiplying by X, as a polynomial identity that
        extends to degenerate metrics, so it is not zero where X is invertible. The reference is Shirokov,
        "On computing the determinant, other characteristic polynomial coefficients, and inverse in Clifford
        algebras of arbitrary dimension".
        """
        vectors = reduce(or_, x).bit_count()
        order = 2 ** ((min(vectors, self.table.dimension or vectors) + 1) // 2)
        adjugate, product = {0: self.ring.one}, x
        for step in range(1, order):
            adjugate = dict(product)
            self.products.add_to(adjugate, 0, product.get(0, self.ring.zero) * fmpq(-order, step))
            product = self.products.multiply("mul", x, adjugate)
        if not self.within_dimension(product).keys() <= {0}:
            raise Inconclusive("an inverse has no formula in this frame")
        return adjugate, product.get(0, self.ring.zero)
