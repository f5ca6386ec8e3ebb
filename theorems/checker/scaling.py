"""When a figure may be scaled to suit a frame."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from euclid_ring.operators import ZERO, Op, inputs
from rewriting import Term


def degrees(terms: Iterable[Term]) -> dict[Term, Fraction | int] | None:
    """The power of length that each term scales by; None if scaling the figure would change the statement."""
    found: dict[Term, Fraction | int] = {}
    for term in terms:
        op = term.op
        powers = [found[arg] for arg in inputs(term)]
        degree: Fraction | int
        if op in (Op.MINUS, Op.PLUS, Op.ADD, Op.SUB):
            if powers[0] != powers[1] and ZERO not in term.args:
                return None
            degree = powers[term.args[0] is ZERO]
        elif op in (Op.FREE_POINT, Op.FREE_VECTOR, Op.ALONG, Op.POINT):
            degree = 1
        elif op == Op.DIV:
            degree = powers[0] - powers[1]
        elif op in (Op.SQRT, Op.RADIAL):
            degree = Fraction(powers[0]) / 2
        elif op == Op.EITHER:
            if 2 * powers[1] + powers[2] != 2:
                return None
            degree = 1
        elif op in (Op.ORIGIN, Op.AXIS):
            return None
        else:
            degree = powers[0] if op == Op.TRISECTOR else sum(powers)
        found[term] = degree
    return found
