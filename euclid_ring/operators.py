"""The operators of geometric terms. Every sampler, prover, checker and drawing interprets just these.

`Op` names them and says what each means. `OPERATORS` is the one table of their sorts and roles: code that
needs a set of operators derives it from there.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto
from fractions import Fraction
from itertools import count
from typing import Final, NamedTuple

from rewriting import Term


class Op:
    """The `op` of a geometric term. These are plain strings, since they are compared in every inner loop."""

    FREE_POINT: Final = "free_point"  # any point
    FREE_VECTOR: Final = "free_vector"  # any vector
    SYMBOL: Final = "symbol"  # any real number
    SIGN: Final = "sign"  # +1 or -1
    ALONG: Final = "along"  # any real multiple of v
    RADIAL: Final = "radial"  # any vector whose square is x
    # of (M, v, x, K...): M + s·v for either root s of x, but none of the points K
    EITHER: Final = "either"
    NUMBER: Final = "number"  # the term's value, a Fraction
    COS: Final = "cos"  # the cosine of π times the term's value, a Fraction
    ORIGIN: Final = "origin"  # the origin of the frame that numeric points refer to
    AXIS: Final = "axis"  # a unit vector of that frame; the term's value is 0, 1 or 2
    POINT: Final = "point"  # a constructed point, equal to its formula; the term's value is its Definition
    ADD: Final = "add"  # x + y
    SUB: Final = "sub"  # x - y
    MUL: Final = "mul"  # x·y
    DIV: Final = "div"  # x/y
    SQRT: Final = "sqrt"  # the square root that is not negative
    DOT: Final = "dot"  # the scalar part of a product of vectors
    # the coefficient of i in a product of plane vectors; in space, their determinant
    BRACKET: Final = "bracket"
    PLUS: Final = "plus"  # P + v, or u + v
    MINUS: Final = "minus"  # P - Q, or u - v
    SCALE: Final = "scale"  # x·v
    PERP: Final = "perp"  # v·i, a quarter turn in the positive sense
    CROSS: Final = "cross"  # u × v
    TRISECTOR: Final = "trisector"  # u·(1 + r²), r a third of the turn (within ±π) from u to v


class Role(Enum):
    PARAMETER = auto()  # it varies continuously; the term's value is a `Leaf`
    CHOICE = auto()  # it takes one of two values; the term's value is a `Leaf`
    CONSTANT = auto()  # it has no arguments, and is the same in every figure
    FORMULA = auto()  # its arguments determine it


class Operator(NamedTuple):
    """The sorts of an operator in the plane and in space, or None where it does not exist.

    Sorts are a regular expression for "arguments:result", in s for a scalar, v a vector and p a point.
    Only differences of points enter products, so no statement depends on where the origin is.
    """

    plane: str | None
    space: str | None
    role: Role

    def sorts(self, dimension: int) -> str | None:
        return {2: self.plane, 3: self.space}[dimension]

    @property
    def is_scalar(self) -> bool:
        return (self.plane or self.space or "").endswith(":s")


# The sampling kernel numbers the operators in this order, with the free ones first.
OPERATORS: dict[str, Operator] = {
    Op.FREE_POINT: Operator(":p", ":p", Role.PARAMETER),
    Op.FREE_VECTOR: Operator(":v", ":v", Role.PARAMETER),
    Op.SYMBOL: Operator(":s", ":s", Role.PARAMETER),
    Op.SIGN: Operator(":s", ":s", Role.CHOICE),
    Op.ALONG: Operator("v:v", "v:v", Role.PARAMETER),
    Op.RADIAL: Operator("s:v", "s:v", Role.PARAMETER),
    Op.EITHER: Operator("pvsp*:p", "pvsp*:p", Role.CHOICE),
    Op.NUMBER: Operator(":s", ":s", Role.CONSTANT),
    Op.COS: Operator(":s", ":s", Role.CONSTANT),
    Op.ORIGIN: Operator(":p", ":p", Role.CONSTANT),
    Op.AXIS: Operator(":v", ":v", Role.CONSTANT),
    Op.POINT: Operator("p:p", "p:p", Role.FORMULA),
    Op.ADD: Operator("ss:s", "ss:s", Role.FORMULA),
    Op.SUB: Operator("ss:s", "ss:s", Role.FORMULA),
    Op.MUL: Operator("ss:s", "ss:s", Role.FORMULA),
    Op.DIV: Operator("ss:s", "ss:s", Role.FORMULA),
    Op.SQRT: Operator("s:s", "s:s", Role.FORMULA),
    Op.DOT: Operator("(vv)+:s", "vv:s", Role.FORMULA),
    Op.BRACKET: Operator("(vv)+:s", "vvv:s", Role.FORMULA),
    Op.PLUS: Operator("pv:p|vv:v", "pv:p|vv:v", Role.FORMULA),
    Op.MINUS: Operator("pp:v|vv:v", "pp:v|vv:v", Role.FORMULA),
    Op.SCALE: Operator("sv:v", "sv:v", Role.FORMULA),
    Op.PERP: Operator("v:v", None, Role.FORMULA),
    Op.CROSS: Operator(None, "vv:v", Role.FORMULA),
    Op.TRISECTOR: Operator("vv:v", None, Role.FORMULA),
}

SCALAR_OPS = frozenset(op for op, operator in OPERATORS.items() if operator.is_scalar)
PARAMETER_OPS = frozenset(op for op, operator in OPERATORS.items() if operator.role is Role.PARAMETER)
CHOICE_OPS = frozenset(op for op, operator in OPERATORS.items() if operator.role is Role.CHOICE)
FREE_OPS = PARAMETER_OPS | CHOICE_OPS
POINT_OPS = frozenset({Op.FREE_POINT, Op.POINT})
FREE_VECTOR_OPS = frozenset({Op.FREE_POINT, Op.FREE_VECTOR})  # they are drawn as a number for each axis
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
    return Term(Op.NUMBER, value=Fraction(value))


def inputs(term: Term) -> tuple[Term, ...]:
    """The arguments that the term's value is computed from: not the points that an `either` merely avoids."""
    return term.args[:3] if term.op == Op.EITHER else term.args


def radicand_of(term: Term) -> Term | None:
    """The argument whose square root the term takes, if it takes one."""
    if term.op == Op.EITHER:
        return term.args[2]
    return term.args[0] if term.op in (Op.SQRT, Op.RADIAL) else None


def is_point(term: Term) -> bool:
    """Whether the term is a free or constructed point, and so has a name in a statement."""
    return term.op in POINT_OPS


ZERO = number(0)
ONE = number(1)
HALF = number(Fraction(1, 2))
MINUS_ONE = number(-1)
