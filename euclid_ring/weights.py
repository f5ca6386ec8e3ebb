"""Deciding when the weights of a sum of points total a constant, as t + (1 - t) does."""

from __future__ import annotations

import operator
from fractions import Fraction

from euclid_ring.operators import Op
from rewriting import Term, walk

_ARITHMETIC = {Op.ADD: operator.add, Op.SUB: operator.sub, Op.MUL: operator.mul, Op.DIV: operator.truediv}


def constant_value(root: Term) -> Fraction | None:
    """The number that the term equals by field arithmetic alone, if there is one."""
    if root.op == Op.NUMBER:
        return Fraction(root.value)
    from ga.scalars import Field

    terms = list(walk(root, stop=lambda term: term.op not in _ARITHMETIC))
    atoms = [term for term in terms if term.op not in _ARITHMETIC and term.op != Op.NUMBER]
    field = Field(len(atoms))
    values = {atom: field.variable(index) for index, atom in enumerate(atoms)}
    try:
        for term in terms:
            if term.op == Op.NUMBER:
                values[term] = field.number(term.value)
            elif term.op in _ARITHMETIC:
                values[term] = _ARITHMETIC[term.op](*(values[arg] for arg in term.args))
    except ZeroDivisionError:
        return None
    return values[root].as_fraction()
