"""The values of a claim's terms on one branch of its figure, in a frame.

In the plane a point or vector is the pair (z, z̄) of a complex number and its conjugate, which count as
independent. In space it is three coordinates. The numbers are rational functions of the variables, with
square roots adjoined.

To *specialise* is to give the variables complex values, and each adjoined root either of its two values.
That respects the arithmetic, so what is zero here is zero in every specialisation. Each inference of
`parameters.py` and `roots.py` keeps this true: every real figure that the case covers is a specialisation,
or a limit of specialisations. A term is continuous where its divisors are not zero, and the statement
assumes that of each divisor. So a term that is zero here is zero on all those figures.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from operator import mul

from euclid_ring.cartesian import OPERATIONS
from euclid_ring.computation import Value
from euclid_ring.operators import Op
from ga.scalars.field import Exact, Field
from rewriting import Term, walk
from rewriting.budgets import TooLarge
from theorems.checker.cases import Case
from theorems.checker.claim import Claim
from theorems.checker.evaluator import BUDGET, Evaluator, Vector
from theorems.checker.numbers import SavedNumber, read_number
from theorems.checker.rejection import Invalid, need

LARGEST_ORDER = 3600
MOST_VARIABLES = 20_000
COMPUTED_OPS = frozenset({*OPERATIONS, Op.NUMBER, Op.ORIGIN, Op.AXIS})  # every other term needs a hint


def is_constant(value: Exact, constant_roots: int) -> bool:
    """Whether the value holds no variable, and only the first few roots of its field."""
    degrees = [degree for poly in value.polynomials() for degree in poly.degrees()[: value.field.variables]]
    return max(degrees, default=0) <= 0 and max(value.parts, default=0) < 1 << constant_roots


class Branch(Evaluator):
    """`used` counts the variables that have been given a meaning."""

    def __init__(self, claim: Claim, case: Case) -> None:
        need(case.order > 0 and case.variables >= 0, "there is no such field")
        if case.order > LARGEST_ORDER or case.variables > MOST_VARIABLES:
            raise TooLarge("the field is too large")
        super().__init__(claim, Field(case.variables, case.order, BUDGET))
        self.case = case
        self.anchors = [claim.term(index) for index in case.anchors]
        self.used = 0
        self.only_constants = True  # whether every hint so far was `Constant`
        self.constant_roots = 0  # how many of the field's first roots have their principal values
        self._sample = None if case.sample is None else iter(case.sample)

    def variable(self) -> Exact:
        """A variable that occurs in no value so far, so that it may be specialised at will."""
        if self._sample is not None:
            return self.read(next(self._sample))
        need(self.used < self.field.variables, "there are too few variables")
        self.used += 1
        return self.field.variable(self.used - 1)

    def read(self, saved: SavedNumber) -> Exact:
        """A number of the certificate. It may not hold a variable that `variable` has yet to hand out."""
        number = read_number(saved, self.field)
        for poly in number.polynomials():
            early = any(degree > 0 for degree in poly.degrees()[self.used : self.field.variables])
            need(not early, "a variable is used before it has a meaning")
        return number

    def is_constant(self, value: Exact) -> bool:
        """Whether the value is one number on all figures: it has no variable, and no root of either sign."""
        return is_constant(value, self.constant_roots)

    def can_compute(self, root: Term) -> bool:
        """Whether the term needs only hints that this case gave."""
        known = self.values.__contains__
        return all(known(term) or term.op in COMPUTED_OPS for term in walk(root, stop=known))

    def apply(self, term: Term, args: Sequence[Value[Exact]]) -> Value[Exact]:
        if term.op not in COMPUTED_OPS:
            raise Invalid(f"no value is given for a {term.op}")
        return super().apply(term, args)


class PlaneBranch(Branch):
    """The product uv of two vectors is ū·v as a complex number, whose parts are u·v and [u, v]."""

    def __init__(self, claim: Claim, case: Case) -> None:
        super().__init__(claim, case)
        self.i = _imaginary_unit(self.field)
        self._minus_i = -self.i
        self._half = self.number(Fraction(1, 2))
        self._half_over_i = self._minus_i * self._half
        self.operations = OPERATIONS | {Op.DOT: self.dot, Op.BRACKET: self.bracket, Op.PERP: self.perp}

    def dot(self, *vectors: Vector) -> Exact:
        if len(vectors) == 2 and vectors[0] is vectors[1]:
            return vectors[0][0] * vectors[0][1]
        product, conjugate = _product_and_conjugate(vectors)
        return (product + conjugate) * self._half

    def bracket(self, *vectors: Vector) -> Exact:
        product, conjugate = _product_and_conjugate(vectors)
        return (product - conjugate) * self._half_over_i

    def perp(self, vector: Vector) -> Vector:
        return vector[0] * self.i, vector[1] * self._minus_i

    def _axis(self, term: Term) -> Vector:
        if term.value == 0:
            return self.field.one, self.field.one
        return self.i, self._minus_i

    def _origin(self, term: Term) -> Vector:
        return self.field.zero, self.field.zero


def _imaginary_unit(field: Field) -> Exact:
    if field.order == 1:
        return field.adjoin(-field.one)
    need(field.order % 4 == 0, "its numbers lack i")
    return field.variable(field.variables) ** (field.order // 4)


def _product_and_conjugate(vectors: Sequence[Vector]) -> tuple[Exact, Exact]:
    """The complex number ū·v·w̄·x... of the vectors u, v, w, x..., and its conjugate."""
    product = [vector[1 - position % 2] for position, vector in enumerate(vectors)]
    conjugate = [vector[position % 2] for position, vector in enumerate(vectors)]
    return reduce(mul, product), reduce(mul, conjugate)
