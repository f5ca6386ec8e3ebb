"""When a figure may be scaled to suit a frame."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TypeAlias

from euclid_ring.operators import ZERO, Op, inputs
from rewriting import Term

Degree: TypeAlias = Fraction | int
_SUMS = frozenset({Op.ADD, Op.SUB, Op.PLUS, Op.MINUS})
_PRODUCTS = frozenset({Op.MUL, Op.SCALE, Op.DOT, Op.BRACKET, Op.CROSS, Op.PERP})
_OWN_DEGREES = {
    Op.FREE_POINT: 1,
    Op.FREE_VECTOR: 1,
    Op.POINT: 1,
    Op.ALONG: 1,  # its free factor makes up for whatever degree its direction has
    Op.SYMBOL: 0,
    Op.SIGN: 0,
    Op.NUMBER: 0,
    Op.COS: 0,
}


def degrees(terms: Iterable[Term]) -> dict[Term, Degree] | None:
    """The power of length that each term scales by; None if scaling the figure would change the statement.

    Each term must come after its arguments.
    """
    found: dict[Term, Degree] = {}
    for term in terms:
        degree = _degree(term, [found[arg] for arg in inputs(term)])
        if degree is None:
            return None
        found[term] = degree
    return found


def _degree(term: Term, of_args: Sequence[Degree]) -> Degree | None:
    """None for a sum of unlike degrees, and for the origin and the axes, which do not scale."""
    op = term.op
    if op in _SUMS:
        if term.args[0] is ZERO:
            return of_args[1]
        return of_args[0] if of_args[0] == of_args[1] or term.args[1] is ZERO else None
    if op in _PRODUCTS:
        return sum(of_args)
    if op == Op.DIV:
        return of_args[0] - of_args[1]
    if op in (Op.SQRT, Op.RADIAL):
        return Fraction(of_args[0], 2) if of_args[0] % 2 else of_args[0] // 2
    if op == Op.EITHER:  # M + √x·v
        return 1 if 2 * of_args[1] + of_args[2] == 2 else None
    if op == Op.TRISECTOR:
        return of_args[0]
    return _OWN_DEGREES.get(op)
