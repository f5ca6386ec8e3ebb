"""The one base of the evaluators of geometric terms.

A `Computation` visits each subterm once, arguments first, and remembers its value. The operators of
`cartesian.OPERATIONS` are the same in every kind of number, so a subclass says only what its numbers are,
and what it makes of free objects, roots and choices.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import Generic, TypeAlias, TypeVar

from euclid_ring.cartesian import OPERATIONS
from euclid_ring.operators import OPERATORS, PARAMETER_OPS, Op, inputs
from rewriting import Term, walk

N = TypeVar("N")
Value: TypeAlias = N | tuple[N, ...]  # a scalar, or the coordinates of a point or vector

_METHOD_NAMES = {op: sys.intern(f"_{op}") for op in OPERATORS}


def is_numeric(*roots: Term) -> bool:
    """Whether the terms hold nothing that varies freely."""
    return not any(term.op in PARAMETER_OPS for term in walk(*roots))


def dimension_of(*roots: Term) -> int:
    """The dimension of the terms' points and vectors; 2 if they have none."""
    for term in walk(*roots):
        if term.op in (Op.POINT, Op.FREE_POINT, Op.FREE_VECTOR):
            return int(term.value.dimension)
    return 2


class Computation(Generic[N]):
    """The values of terms in numbers of type N.

    A subclass gives `number`, and a method `_<op>(term, *values)` for each operator that it meets and
    `operations` lacks, such as `_sqrt(term, radicand)`. Such a method also overrides an entry of
    `operations`, so no other method may be named after an operator. A value that is put in `values`
    beforehand is taken as it is, and the term's arguments are not visited.
    """

    operations = OPERATIONS

    def __init__(self, dimension: int) -> None:
        self.dimension = dimension
        self.values: dict[Term, Value[N]] = {}

    def number(self, value: Fraction | int) -> N:
        """The rational number as an N."""
        raise NotImplementedError

    def needs(self, term: Term) -> Sequence[Term]:
        """The terms that are computed before this one, and whose values its method receives."""
        return inputs(term)

    def value(self, root: Term) -> Value[N]:
        """The value of a term of any sort. No depth of nesting is too great."""
        values = self.values
        stack = [root]
        while stack:
            term = stack.pop()
            if term in values:
                continue
            needed = self.needs(term)
            waiting = [arg for arg in needed if arg not in values]
            if waiting:
                stack.append(term)
                stack += reversed(waiting)
            else:
                values[term] = self.apply(term, [values[arg] for arg in needed])
        return values[root]

    def scalar(self, term: Term) -> N:
        """The value of a term that is a scalar."""
        value = self.value(term)
        assert not isinstance(value, tuple)
        return value

    def vector(self, term: Term) -> tuple[N, ...]:
        """The coordinates of a term that is a point or a vector."""
        value = self.value(term)
        assert isinstance(value, tuple)
        return value

    def apply(self, term: Term, args: Sequence[Value[N]]) -> Value[N]:
        """One step: the term's value from the values of what it needs."""
        method = getattr(self, _METHOD_NAMES[term.op], None)
        value: Value[N] = self.operations[term.op](*args) if method is None else method(term, *args)
        return value

    def _number(self, term: Term) -> Value[N]:
        return self.number(term.value)

    def _axis(self, term: Term) -> Value[N]:
        return tuple([self.number(int(axis == term.value)) for axis in range(self.dimension)])

    def _origin(self, term: Term) -> Value[N]:
        return self._axis(term)  # the origin has no value, so it matches no axis
