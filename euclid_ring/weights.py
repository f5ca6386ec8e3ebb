"""Deciding when the weights of a sum of points total a constant, as t + (1 - t) does."""

from __future__ import annotations

from fractions import Fraction

from euclid_ring.computation import Computation
from euclid_ring.operators import Op
from ga.scalars import Exact, Field
from rewriting import Term, walk

_ARITHMETIC = (Op.NUMBER, Op.ADD, Op.SUB, Op.MUL, Op.DIV)


class _RationalFunctions(Computation[Exact]):
    """Every subterm that is not arithmetic is a variable of its own."""

    def __init__(self, root: Term) -> None:
        super().__init__(dimension=0)
        terms = walk(root, stop=lambda term: term.op not in _ARITHMETIC)
        atoms = [term for term in terms if term.op not in _ARITHMETIC]
        self.field = Field(len(atoms))
        for index, atom in enumerate(atoms):
            self.values[atom] = self.field.variable(index)

    def number(self, value: Fraction | int) -> Exact:
        return self.field.number(value)


def constant_value(root: Term) -> Fraction | None:
    """The number that the term equals by field arithmetic alone, if there is one."""
    if root.op == Op.NUMBER:
        return Fraction(root.value)
    try:
        return _RationalFunctions(root).scalar(root).as_fraction()
    except ZeroDivisionError:
        return None
