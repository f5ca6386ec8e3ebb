"""Gives every symbol components that meet its assumptions, over a field of numbers or of indeterminates.

Symbols are placed in the order they were declared, so each vector has linear equations and at most one
quadric to meet, which `quadrics.py` solves in general. That takes decisions on exact values: which pivot is
not zero, which radicand is a square. `ga/numeric/sampling.py` cannot take any, and so has its own formulas.
"""

from __future__ import annotations

from functools import reduce
from itertools import combinations
from math import comb

from ga.coefficients import FieldElement
from ga.symbolic import quadrics
from ga.symbolic.algebra import Algebra
from ga.symbolic.blades import Blades, Metric, nonzero
from ga.symbolic.components import Evaluator, converted
from ga.symbolic.errors import LimitError
from ga.symbolic.fields import MAX_VARIABLES, CoordinateField, Surd, constant_sign
from ga.symbolic.grading import KEPT_GRADE
from ga.symbolic.meter import Meter
from ga.symbolic.ops import Inventory, Symbol
from ga.symbolic.quadrics import Unsatisfiable, Vector
from rewriting import Term


def vector_count(inventory: Inventory) -> int:
    """How many vectors the vector and blade symbols are made of."""
    return sum(min(term.value.grades) for term in inventory.of_kind("vector", "blade"))


def _grades(symbol: Symbol, dimension: int) -> list[int]:
    return [k for k in range(dimension + 1) if symbol.grades is None or k in symbol.grades]


def parameter_count(inventory: Inventory, dimension: int) -> int:
    """A bound on the free parameters of a placement."""
    count = len(inventory.of_kind("scalar")) + len(inventory.opaque) + vector_count(inventory) * dimension
    for term in inventory.of_kind("multivector"):
        count += sum(comb(dimension, k) for k in _grades(term.value, dimension))
    return count


class Placement:
    """Components in the basis of an algebra. `evaluate` then gives the components of any term.

    When `aligned`, the axes are chosen to suit the vectors: the first lies along one axis, the second in
    the plane of two, and so on. These are pseudo-coordinates; a rotation brings any figure to that form.
    """

    def __init__(
        self, algebra: Algebra, inventory: Inventory, field: CoordinateField, meter: Meter, aligned: bool
    ) -> None:
        assert algebra.gram is not None and algebra.signature is not None
        self.algebra = algebra
        self.field = field
        self.aligned = aligned
        self.dimension = len(algebra.gram)
        self.signature = algebra.signature
        self.dependent = False  # whether the vectors that some assumption mentions came out dependent
        self._placed = 0
        self._place(inventory, Metric.of(converted(algebra.gram, field.number), meter))

    def _place(self, inventory: Inventory, metric: Metric) -> None:
        if parameter_count(inventory, self.dimension) > MAX_VARIABLES * (4 if self.field.real else 1):
            raise LimitError("the symbols have too many components")
        self.metric = metric
        self.values: dict[Term, Blades] = {}
        self.evaluate = Evaluator(metric, self.dimension, self.values, self.field.number, exact=True)
        if not self.field.real:
            self.values.update((term, {0: self.field.free()}) for term in inventory.opaque)
        for term in sorted(inventory.symbols, key=lambda term: term.value.rank):
            self.values[term] = self._components(term.value)

    def reassign(self, symbol: Term, value: Blades) -> None:
        """Change one symbol's components, and forget what was computed from them."""
        for term in [term for term in self.values if term.args]:
            del self.values[term]
        self.values[symbol] = nonzero(value)

    def _components(self, symbol: Symbol) -> Blades:
        if symbol.kind == "scalar":
            return {0: self.field.free()}
        if symbol.kind == "multivector":
            axes = [1 << i for i in range(self.dimension)]
            masks = (sum(part) for k in _grades(symbol, self.dimension) for part in combinations(axes, k))
            return {mask: self.field.free() for mask in masks}
        factors = [self._vector(symbol) for _ in range(min(symbol.grades or ()))]
        return reduce(lambda x, y: nonzero(self.metric.multiply(x, y, KEPT_GRADE["outer"])), factors)

    def _scalar(self, term: Term) -> FieldElement:
        if self.field.real and term.op != "number" and Inventory([term]).opaque:
            raise Unsatisfiable  # no exact real number stands for it
        return self._scalar_part(self.evaluate(term))

    def _scalar_part(self, value: Blades) -> FieldElement:
        scalar: FieldElement = value.get(0, self.field.number(0))
        return scalar

    def _dot(self, x: Vector, y: Vector) -> FieldElement:
        return self.product(_sparse(x), _sparse(y))

    def product(self, x: Blades, y: Blades) -> FieldElement:
        return self._scalar_part(self.metric.multiply(x, y, KEPT_GRADE["scalar_product"]))

    def _vector(self, symbol: Symbol) -> Blades:
        field = self.field
        self._placed += 1
        size = min(self._placed, self.dimension) if self.aligned else self.dimension
        if not symbol.rank:
            return {1 << i: field.free() for i in range(size)}
        keys = [self.evaluate(key) for key, _ in symbol.inner]
        rows = [
            [*(self.product(key, {1 << i: field.number(1)}) for i in range(size)), self._scalar(value)]
            for key, (_, value) in zip(keys, symbol.inner, strict=True)
        ]
        point, directions = quadrics.solve_linear(rows, size, field)
        self.dependent |= len(directions) > max(size - len(rows), 0)
        if symbol.square is None:
            found = _sparse(quadrics.anywhere(point, directions, field))
        else:
            mirrored = self.aligned and size < self.dimension
            square = self._scalar(symbol.square)
            one_signed = self._one_signed(keys)
            found = _sparse(
                quadrics.with_square(point, directions, square, self._dot, field, one_signed, mirrored)
            )
        if not found:
            raise Unsatisfiable
        return found

    def _one_signed(self, keys: list[Blades]) -> bool:
        """Whether the real vectors orthogonal to the keys never have squares of both signs."""
        p, q, r = self.signature
        squares = [] if r else [self.product(key, key) for key in keys]
        signs = {constant_sign(x) for x in squares if not isinstance(x, Surd)}  # a root has either sign
        if not p or not q:
            return True
        # If only one axis has a sign, a key of that sign, or a null one, leaves only the other.
        return (q == 1 and bool(signs & {0, -1})) or (p == 1 and bool(signs & {0, 1}))


class OwnFrame(Placement):
    """For `Algebra()`: the vectors themselves are the basis, and their inner products are the parameters.

    Every other figure is an image of this one, so it covers every dimension and signature. `spare` adds
    basis vectors, for the components of general multivectors.
    """

    def __init__(self, inventory: Inventory, field: CoordinateField, meter: Meter, spare: int = 0) -> None:
        self.field = field
        self.dependent = False
        self.dimension = max(1, vector_count(inventory) + spare)
        self.gram: list[list[FieldElement]] = []
        self._place(inventory, Metric(lambda i, j: self.gram[max(i, j)][min(i, j)], spend=meter))
        while len(self.gram) < self.dimension:
            self._vector(Symbol("", "vector", None))

    def _vector(self, symbol: Symbol) -> Blades:
        index = len(self.gram)
        fixed = {min(self.evaluate(key)).bit_length() - 1: value for key, value in symbol.inner}
        if symbol.square is not None:
            fixed[index] = symbol.square
        self.gram.append(
            [self._scalar(fixed[j]) if j in fixed else self.field.free() for j in range(index + 1)]
        )
        return {1 << index: self.field.number(1)}


def can_align(algebra: Algebra, inventory: Inventory) -> bool:
    """Whether nothing is lost by choosing the axes to suit the vectors."""
    assert algebra.signature is not None
    p, q, r = algebra.signature
    # With both signs a rotation aligns only figures in general position, which assumptions may rule out.
    return (
        algebra.orthogonal and not r and not inventory.uses_basis and not (p and q and inventory.constrained)
    )


def _sparse(vector: Vector) -> Blades:
    return {1 << i: x for i, x in enumerate(vector) if x}
