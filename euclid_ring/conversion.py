"""The two ways into `ga`: as multivectors, and as guests of `ga.simplify` and `ga.is_zero`."""

from __future__ import annotations

import inspect
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from operator import add, mul, sub
from typing import NoReturn

from euclid_ring.computation import Computation, dimension_of
from euclid_ring.element import Element, as_element
from euclid_ring.errors import GeometryError
from euclid_ring.figure import variable_names
from euclid_ring.locus import Locus
from euclid_ring.operators import Op
from euclid_ring.point import Point, WeightedPoint
from euclid_ring.predicate import Predicate
from euclid_ring.scalar import Scalar, describe
from euclid_ring.vector import Complex, Vector
from ga import Algebra, Multivector, cross
from ga.symbolic.guests import GUESTS, Guest
from rewriting import Term

_NO_MULTIVECTOR = (Op.SQRT, Op.COS, Op.SIGN, Op.EITHER, Op.ALONG, Op.RADIAL, Op.TRISECTOR)
_OWN_MODULES = ("ga.symbolic.", "euclid_ring.")


class _Translation(Computation[Multivector]):
    """Vectors are multivectors like any other here, so `scalar` gives the value of every term."""

    operations = {**Computation.operations, Op.PLUS: add, Op.MINUS: sub, Op.SCALE: mul, Op.CROSS: cross}

    def __init__(self, dimension: int) -> None:
        super().__init__(dimension)
        self.algebra = Algebra(dimension)

    def number(self, value: Fraction | int) -> Multivector:
        return self.algebra(value)

    def needs(self, term: Term) -> Sequence[Term]:
        if term.op in _NO_MULTIVECTOR:
            raise GeometryError("only formulas with no root, choice or point on a locus become multivectors")
        return term.args

    def _dot(self, term: Term, *factors: Multivector) -> Multivector:
        return reduce(mul, factors).grade(0)

    def _bracket(self, term: Term, *factors: Multivector) -> Multivector:
        return -reduce(mul, factors).grade(self.dimension) * self.algebra.I

    def _perp(self, term: Term, vector: Multivector) -> Multivector:
        return vector * self.algebra.I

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
    """Return a number, a vector or a sum of their products in `ga.Algebra(2)`, or in `ga.Algebra(3)`.

    A free point becomes the vector symbol of its name, so `B - A` is the difference of two symbols.
    """
    if isinstance(thing, Vector | Scalar):
        dimension = thing.dimension if isinstance(thing, Vector) else dimension_of(thing.term)
        return _Translation(dimension).scalar(thing.term)
    element = as_element(thing)
    if element is None or any(len(word) > 1 for word in element.parts):
        raise GeometryError(f"only vectors, numbers and their sums are multivectors, not {describe(thing)}")
    plane = _Translation(2)
    blades = plane.algebra(1), *plane.algebra.basis, plane.algebra.I
    summands = (plane.scalar(part.term) * blades[word[0]] for word, part in element.parts.items())
    return sum(summands, plane.algebra(0))


def _guest(value: Scalar | Vector | Point | Complex | Element) -> Guest:
    from euclid_ring.simplification import Expression  # it loads the whole normal form

    return Expression(value, _callers_names())


def _callers_names() -> dict[Term, str]:
    """The variables that hold points, in the code that called `ga`."""
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith(_OWN_MODULES):
        frame = frame.f_back
    if frame is None:
        return {}
    return {point.term: name for point, name in variable_names(frame).items()}


def _refuse(value: Predicate | Locus | WeightedPoint) -> NoReturn:
    if isinstance(value, Predicate):
        raise GeometryError(f"'{value}' is a claim: pass it to prove(), or write left - right")
    raise GeometryError(f"expected a number, a vector, a point or their product, not {describe(value)}")


GUESTS.update(dict.fromkeys([Scalar, Vector, Point, Complex, Element], _guest))
GUESTS.update(dict.fromkeys([Predicate, Locus, WeightedPoint], _refuse))
