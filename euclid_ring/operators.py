"""The operators of geometric terms. Every sampler, prover, checker and drawing interprets just these.

Scalars
    number                  value: a Fraction
    symbol                  a free real; value: a Leaf
    sign                    an open choice of +1 or -1; value: a Leaf
    cos                     cos(value·π), value a Fraction
    add sub mul div (x, y)
    sqrt (x)                the root that is not negative
    dot (u, v, ...)         the scalar part of the product of 2, 4, ... vectors (2 only, in space)
    bracket (u, v, ...)     in the plane, the coefficient of i in the product of 2, 4, ... vectors;
                            in space, the determinant of 3
Vectors and points
    free_point free_vector  value: a Leaf
    origin, axis            the frame that numeric points refer to; the value of `axis` is 0, 1 or 2
    plus (P or u, v)        minus (P, Q) or (u, v)        scale (x, v)
    perp (v)                v·i, a quarter turn in the positive sense (plane)
    cross (u, v)            (space)
    along (v)               any real multiple of v; value: a Leaf
    spoke (x)               any vector whose square is x; value: a Leaf
    trisector (u, v)        u·(1 + r²), r a third of the turn (within ±π) from u to v (plane)
    either (M, v, x, K...)  M + s·v where s² = x: either root, but none of the points K; value: a Leaf
    point (formula)         a constructed point, equal to its formula; value: its Definition
"""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count

from rewriting import Term

SCALAR_OPS = frozenset(
    {"number", "symbol", "sign", "cos", "add", "sub", "mul", "div", "sqrt", "dot", "bracket"}
)
POINT_OPS = frozenset({"free_point", "point"})
_serials = count(1)


@dataclass(frozen=True)
class Leaf:
    """The identity of something free. Named leaves are equal by name; `fresh()` ones are all distinct."""

    name: str = ""
    dimension: int = 0
    serial: int = field(default=0, repr=False)


def fresh(dimension: int = 0) -> Leaf:
    return Leaf("", dimension, next(_serials))


def number(value: Fraction | int) -> Term:
    return Term("number", value=Fraction(value))


def inputs(term: Term) -> tuple[Term, ...]:
    """The arguments that the term's value is computed from: not the points that an `either` merely avoids."""
    return term.args[:3] if term.op == "either" else term.args


def is_point(term: Term) -> bool:
    """Whether the term is a free or constructed point, and so has a name in a statement."""
    return term.op in POINT_OPS


ZERO, ONE, HALF, MINUS_ONE = (number(Fraction(text)) for text in ("0", "1", "1/2", "-1"))
