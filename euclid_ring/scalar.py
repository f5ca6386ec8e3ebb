"""Real numbers of a figure: lengths, areas, ratios and free parameters."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

from euclid_ring.errors import GeometryError
from euclid_ring.operators import MINUS_ONE, ONE, ZERO, Leaf, Op, fresh, number
from euclid_ring.predicate import Atom, Predicate, Relation
from euclid_ring.words import Phrase, formula
from rewriting import Term

LARGEST_POWER = 1000
_DENIED = {"=": "≠", ">": "≤", "≥": "<", "<": "≥", "≤": ">"}
_FOLD: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    Op.ADD: operator.add,
    Op.SUB: operator.sub,
    Op.MUL: operator.mul,
    Op.DIV: operator.truediv,
}


def exact(value: Real | int | float | Fraction) -> Fraction:
    """A Python number as the fraction its writer meant: 1/3 is a third, and 0.1 a tenth."""
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    real = float(str(value) if hasattr(value, "dtype") else value)  # NumPy's short floats, as they print
    if not math.isfinite(real):
        raise GeometryError(f"{value} is not a real number")
    simple = Fraction(real).limit_denominator(10**4)
    return simple if float(simple) == real else Fraction(repr(real))


def scalar_term(value: object) -> Term | None:
    if isinstance(value, Scalar):
        return value.term
    return number(exact(value)) if isinstance(value, Real) else None


def combine(op: str, left: Term, right: Term) -> Term:
    if op == Op.DIV and right is ZERO:
        raise GeometryError("division by zero")
    if left.op == Op.NUMBER or right.op == Op.NUMBER:
        if left.op == right.op:
            return number(_FOLD[op](left.value, right.value))
        if right is (ZERO if op in (Op.ADD, Op.SUB) else ONE):
            return left
        if (op == Op.ADD and left is ZERO) or (op == Op.MUL and left is ONE):
            return right
        if op == Op.SUB and left is ZERO:
            return Term(Op.MUL, MINUS_ONE, right)
    elif left is right and op == Op.MUL and left.op == Op.SQRT and is_square(left.args[0]):
        return left.args[0]
    return Term(op, left, right)


def _arithmetic(op: str, reflected: bool = False) -> Callable[[Scalar, Any], Any]:
    def method(self: Scalar, other: object) -> Any:
        term = scalar_term(other)
        if term is None:
            return NotImplemented
        return Scalar(combine(op, term, self.term) if reflected else combine(op, self.term, term))

    return method


class Scalar:
    """A real number. Comparing two gives a `Predicate`."""

    __slots__ = ("term",)
    __array_ufunc__ = None
    description = "a number"

    def __init__(self, term: Term) -> None:
        self.term = term

    __add__, __radd__ = _arithmetic("add"), _arithmetic("add", reflected=True)
    __sub__, __rsub__ = _arithmetic("sub"), _arithmetic("sub", reflected=True)
    __mul__, __rmul__ = _arithmetic("mul"), _arithmetic("mul", reflected=True)
    __truediv__, __rtruediv__ = _arithmetic("div"), _arithmetic("div", reflected=True)

    def __neg__(self) -> Scalar:
        return Scalar(combine("mul", MINUS_ONE, self.term))

    def __abs__(self) -> Scalar:
        return sqrt(self * self)

    def __pow__(self, power: int) -> Scalar:
        if not isinstance(power, Integral) or abs(power) > LARGEST_POWER:
            raise GeometryError(
                f"a power must be a whole number up to {LARGEST_POWER}; for a root use sqrt()"
            )
        if power < 2:
            return (
                self
                if power == 1
                else Scalar(ONE if power == 0 else combine("div", ONE, (self**-power).term))
            )
        half = (self ** (power // 2)).term
        square = square_without_roots(half) or combine("mul", half, half)
        return Scalar(combine("mul", square, self.term) if power % 2 else square)

    def _compare(self, other: object, sign: str, relation: Relation, swap: bool = False) -> Any:
        right = scalar_term(other)
        if right is None:
            return NotImplemented
        sides = (right, self.term) if swap else (self.term, right)
        first, second = (square_without_roots(side) for side in sides)
        difference = combine("sub", first, second) if first and second else combine("sub", *sides)
        truth = None
        if difference.op == Op.NUMBER or right is self.term:
            value = difference.value if difference.op == Op.NUMBER else 0
            truth = {"=": value == 0, ">": value > 0, ">=": value >= 0}[relation]
        return Predicate(
            "equal" if relation == "=" else "inequality",
            [Scalar(side) for side in sides],
            [Atom(difference, relation)],
            Phrase(f"{{}} {sign} {{}}", self, right),
            denial=Phrase(f"{{}} {_DENIED[sign]} {{}}", self, right),
            truth=truth,
        )

    def __eq__(self, other: object) -> Any:
        return self._compare(other, "=", "=")

    def __ne__(self, other: object) -> Any:
        equal = self == other
        return ~equal if isinstance(equal, Predicate) else NotImplemented

    def __gt__(self, other: object) -> Any:
        return self._compare(other, ">", ">")

    def __ge__(self, other: object) -> Any:
        return self._compare(other, "≥", ">=")

    def __lt__(self, other: object) -> Any:
        return self._compare(other, "<", ">", swap=True)

    def __le__(self, other: object) -> Any:
        return self._compare(other, "≤", ">=", swap=True)

    @property
    def value(self) -> Fraction | Scalar:
        """With numeric data: a fraction if it is rational, else the same number in its simplest form."""
        from euclid_ring.numeric import simplest

        return simplest(self.term)

    def __float__(self) -> float:
        from euclid_ring.numeric import as_float

        return as_float(self.term)

    def __hash__(self) -> int:
        return hash(self.term)

    def __repr__(self) -> str:
        return formula(self.term, {})


def square_without_roots(term: Term, depth: int = 8) -> Term | None:
    """The square of a product of lengths and positive numbers, which needs no root; else None."""
    if term.op == Op.SQRT and is_square(term.args[0]):
        return term.args[0]
    if term.op == Op.SQRT and term.args[0].op == Op.NUMBER:
        return term.args[0]
    if term.op == Op.NUMBER and term.value >= 0:
        return number(term.value**2)
    if term.op in (Op.MUL, Op.DIV) and depth:
        left, right = (square_without_roots(arg, depth - 1) for arg in term.args)
        if left and right:
            return combine(term.op, left, right)
    return None


def is_square(term: Term) -> bool:
    return term.op in (Op.DOT, Op.MUL) and len(term.args) == 2 and term.args[0] is term.args[1]


Number = Scalar | int | float | Fraction


def as_scalar(value: object, role: str = "this") -> Scalar:
    term = scalar_term(value)
    if term is None:
        raise GeometryError(f"{role} needs a number, not {describe(value)}")
    return Scalar(term)


def describe(thing: object) -> str:
    """What kind of thing this is, for error messages."""
    if isinstance(thing, Real):
        return f"the number {thing}"
    return str(getattr(thing, "description", None) or f"{type(thing).__name__} {thing!r}"[:60])


def split_names(names: str) -> list[str]:
    found = names.replace(",", " ").split() if isinstance(names, str) else []
    if not found or len(set(found)) < len(found):
        raise GeometryError(f"expected distinct names in one string, such as 'A B C', not {names!r}")
    return found


def scalars(names: str) -> tuple[Scalar, ...]:
    """Free real numbers, such as `r, s = scalars("r s")`."""
    return tuple(Scalar(Term(Op.SYMBOL, value=Leaf(name))) for name in split_names(names))


def either_sign() -> Scalar:
    """+1 or -1: a choice that the statement leaves open."""
    return Scalar(Term(Op.SIGN, value=fresh()))


def sqrt(value: Number) -> Scalar:
    """The square root that is not negative."""
    term = as_scalar(value, "sqrt").term
    if term.op == Op.NUMBER:
        if term.value < 0:
            raise GeometryError(f"{term.value} has no real square root")
        root = Fraction(math.isqrt(term.value.numerator), math.isqrt(term.value.denominator))
        if root * root == term.value:
            return Scalar(number(root))
    return Scalar(Term(Op.SQRT, term))


def cos_pi(multiple: Fraction) -> Scalar:
    """cos(multiple·π), exactly."""
    folded = abs((multiple + 1) % 2 - 1)
    if folded.denominator <= 3:
        return Scalar(number(Fraction(round(2 * math.cos(math.pi * folded)), 2)))
    return Scalar(Term(Op.COS, value=folded))
