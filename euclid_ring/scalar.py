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
from euclid_ring.predicate import Atom, Equatable, Predicate, Relation
from euclid_ring.words import Phrase, formula
from rewriting import Term

LARGEST_POWER = 1000
_RELATIONS: dict[str, Relation] = {"=": "=", ">": ">", "≥": ">=", "<": ">", "≤": ">="}
DENIED = {"=": "≠", ">": "≤", "≥": "<", "<": "≥", "≤": ">"}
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
    """The term of a scalar or of a Python number; None for anything else."""
    if isinstance(value, Scalar):
        return value.term
    if type(value) is int or type(value) is Fraction:
        return number(value)
    return number(exact(value)) if isinstance(value, Real) else None


def combine(op: str, left: Term, right: Term) -> Term:
    """The term for one step of arithmetic, with numbers folded and 0 and 1 dropped where they are idle."""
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


class Scalar(Equatable):
    """A real number of a figure, such as a length, an area or a free parameter.

    Scalars add, subtract, multiply and divide with each other and with Python numbers. Comparing two gives
    a `Predicate`. With numeric data, `value` is the exact value and `float(x)` the nearest float.
    """

    __slots__ = ("term",)
    __array_ufunc__ = None
    description = "a number"

    def __init__(self, term: Term) -> None:
        self.term = term

    def __add__(self, other: Number) -> Scalar:
        term = scalar_term(other)
        return NotImplemented if term is None else Scalar(combine(Op.ADD, self.term, term))

    def __radd__(self, other: Number) -> Scalar:
        term = scalar_term(other)
        return NotImplemented if term is None else Scalar(combine(Op.ADD, term, self.term))

    def __sub__(self, other: Number) -> Scalar:
        term = scalar_term(other)
        return NotImplemented if term is None else Scalar(combine(Op.SUB, self.term, term))

    def __rsub__(self, other: Number) -> Scalar:
        term = scalar_term(other)
        return NotImplemented if term is None else Scalar(combine(Op.SUB, term, self.term))

    def __mul__(self, other: Number) -> Scalar:
        term = scalar_term(other)
        return NotImplemented if term is None else Scalar(combine(Op.MUL, self.term, term))

    def __rmul__(self, other: Number) -> Scalar:
        term = scalar_term(other)
        return NotImplemented if term is None else Scalar(combine(Op.MUL, term, self.term))

    def __truediv__(self, other: Number) -> Scalar:
        term = scalar_term(other)
        return NotImplemented if term is None else Scalar(combine(Op.DIV, self.term, term))

    def __rtruediv__(self, other: Number) -> Scalar:
        term = scalar_term(other)
        return NotImplemented if term is None else Scalar(combine(Op.DIV, term, self.term))

    def __neg__(self) -> Scalar:
        return Scalar(combine(Op.MUL, MINUS_ONE, self.term))

    def __abs__(self) -> Scalar:
        return sqrt(self * self)

    def __pow__(self, power: int) -> Scalar:
        check_power(power)
        if power < 0:
            return 1 / self**-power
        if power == 0:
            return Scalar(ONE)
        if power == 1:
            return self
        half = (self ** (power // 2)).term
        square = square_without_roots(half) or combine(Op.MUL, half, half)
        return Scalar(combine(Op.MUL, square, self.term) if power % 2 else square)

    def _compare(self, sign: str, right: Term) -> Predicate:
        """Lengths are compared by their squares, which need no roots."""
        relation = _RELATIONS[sign]
        sides = (right, self.term) if sign in ("<", "≤") else (self.term, right)
        first, second = (square_without_roots(side) for side in sides)
        difference = combine(Op.SUB, first, second) if first and second else combine(Op.SUB, *sides)
        truth = None
        if difference.op == Op.NUMBER or right is self.term:
            value = difference.value if difference.op == Op.NUMBER else 0
            truth = {"=": value == 0, ">": value > 0, ">=": value >= 0}[relation]
        return Predicate(
            "equal" if relation == "=" else "inequality",
            [Scalar(side) for side in sides],
            [Atom(difference, relation)],
            Phrase(f"{{}} {sign} {{}}", self, right),
            denial=Phrase(f"{{}} {DENIED[sign]} {{}}", self, right),
            truth=truth,
        )

    def _compared(self, sign: str, other: object) -> Predicate:
        term = scalar_term(other)
        claim: Predicate = NotImplemented if term is None else self._compare(sign, term)
        return claim

    def _root(self) -> Scalar:
        return Scalar(Term(Op.SQRT, self.term))

    def __eq__(self, other: object) -> Any:
        return self._compared("=", other)

    def __gt__(self, other: Number) -> Predicate:
        return self._compared(">", other)

    def __ge__(self, other: Number) -> Predicate:
        return self._compared("≥", other)

    def __lt__(self, other: Number) -> Predicate:
        return self._compared("<", other)

    def __le__(self, other: Number) -> Predicate:
        return self._compared("≤", other)

    @property
    def value(self) -> Fraction | Scalar:
        """The exact value of numeric data: a fraction if it is rational, else a scalar in simplest form."""
        from euclid_ring.numeric import simplest  # which is built on scalars

        return simplest(self.term)

    def __float__(self) -> float:
        from euclid_ring.numeric import as_float  # likewise

        return as_float(self.term)

    def __hash__(self) -> int:
        return hash(self.term)

    def __repr__(self) -> str:
        return formula(self.term, {})


def check_power(power: object) -> None:
    if not isinstance(power, Integral) or abs(int(power)) > LARGEST_POWER:
        raise GeometryError(f"a power must be a whole number up to {LARGEST_POWER}; for a root use sqrt()")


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
    """Whether the term is written as a scalar or a vector times itself."""
    return term.op in (Op.DOT, Op.MUL) and len(term.args) == 2 and term.args[0] is term.args[1]


Number = Scalar | int | float | Fraction


def as_scalar(value: object, role: str = "this") -> Scalar:
    """The number as a scalar. For anything else, the error says that `role` needs a number."""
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
    """Make free real numbers with these names, as in `r, s = scalars("r s")`."""
    return tuple(Scalar(Term(Op.SYMBOL, value=Leaf(name))) for name in split_names(names))


def either_sign() -> Scalar:
    """Make a new number that is +1 or -1. A proof must cover both, as it does every open choice."""
    return Scalar(Term(Op.SIGN, value=fresh()))


def sqrt(value: Number) -> Scalar:
    """The square root that is not negative, as an exact scalar."""
    term = as_scalar(value, "sqrt").term
    if term.op == Op.NUMBER:
        if term.value < 0:
            raise GeometryError(f"{term.value} has no real square root")
        root = Fraction(math.isqrt(term.value.numerator), math.isqrt(term.value.denominator))
        if root * root == term.value:
            return Scalar(number(root))
    return value._root() if isinstance(value, Scalar) else Scalar(Term(Op.SQRT, term))


def cos_pi(multiple: Fraction) -> Scalar:
    """cos(multiple·π), exactly."""
    folded = abs((multiple + 1) % 2 - 1)
    if folded.denominator <= 3:
        return Scalar(number(Fraction(round(2 * math.cos(math.pi * folded)), 2)))
    return Scalar(Term(Op.COS, value=folded))
