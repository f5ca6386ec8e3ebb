"""Vectors, numbers and their sums as multivectors of `ga`."""

from __future__ import annotations

from functools import reduce
from operator import mul
from typing import TYPE_CHECKING, Any

from euclid_ring.cartesian import OPERATIONS
from euclid_ring.computation import Computation, dimension_of
from euclid_ring.element import as_element
from euclid_ring.errors import GeometryError
from euclid_ring.operators import Op
from euclid_ring.scalar import Scalar, describe
from euclid_ring.vector import Vector
from rewriting import Term

if TYPE_CHECKING:
    from ga import Algebra, Multivector


class _Translation(Computation):
    def __init__(self, algebra: Algebra) -> None:
        from ga import cross, grade

        super().__init__(len(algebra.basis))
        self.algebra, unit = algebra, algebra.I
        self.operations = {
            **OPERATIONS,
            Op.PLUS: OPERATIONS[Op.ADD],
            Op.MINUS: OPERATIONS[Op.SUB],
            Op.SCALE: mul,
            Op.DOT: lambda *factors: grade(reduce(mul, factors), 0),
            Op.BRACKET: lambda *factors: -grade(reduce(mul, factors), self.dimension) * unit,
            Op.PERP: lambda vector: vector * unit,
            Op.CROSS: cross,
        }

    def number(self, value: Any) -> Multivector:
        return self.algebra(value)

    def needs(self, term: Term) -> tuple[Term, ...]:
        if term.op in (Op.SQRT, Op.COS, Op.SIGN, Op.EITHER, Op.ALONG, Op.RADIAL, Op.TRISECTOR):
            raise GeometryError("only formulas with no root, choice or point on a locus become multivectors")
        return term.args

    def _symbol(self, term: Term) -> Multivector:
        return self.algebra.scalar(term.value.name)

    def _free_vector(self, term: Term) -> Multivector:
        return self.algebra.vector(term.value.name)

    _free_point = _free_vector

    def _axis(self, term: Term) -> Multivector:
        return self.algebra.basis[int(term.value)]

    def _origin(self, term: Term) -> Multivector:
        return self.algebra(0)


def to_multivector(thing: object) -> Multivector:
    """A number, vector, complex number or sum of these in `ga.Algebra(2)`, or in space `ga.Algebra(3)`.

    A free point becomes the vector symbol of its name, so `B - A` is the difference of two symbols.
    """
    from ga import Algebra

    if isinstance(thing, Vector | Scalar):
        space = thing.dimension if isinstance(thing, Vector) else dimension_of(thing.term)
        found: Multivector = _Translation(Algebra(space)).value(thing.term)
        return found
    element, plane = as_element(thing), _Translation(Algebra(2))
    if element is None or any(len(word) > 1 for word in element.parts):
        raise GeometryError(f"only vectors, numbers and their sums are multivectors, not {describe(thing)}")
    blades = plane.algebra(1), *plane.algebra.basis, plane.algebra.I
    return sum(
        (plane.value(part.term) * blades[word[0]] for word, part in element.parts.items()), plane.algebra(0)
    )
