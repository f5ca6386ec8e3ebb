"""Multivectors: immutable expressions with the operators of geometric algebra."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import ga
from ga import symbolic
from ga.symbolic import ops
from ga.symbolic.errors import AlgebraError, LimitError
from ga.symbolic.printing import show
from rewriting import Term, walk

if TYPE_CHECKING:
    from ga.symbolic.algebra import Algebra

MAX_DEPTH = 500
MAX_SIZE = 100_000  # symbols, when written out
MAX_EXPONENT = 1000

Operand = object  # a multivector, an int, Fraction, float or Decimal, or a SymPy scalar


def coefficient_term(value: object) -> Term | None:
    """The term for a number or a SymPy scalar, else None. A float is the decimal it prints as."""
    if type(value) is int:
        return ops.number(value)
    if hasattr(value, "free_symbols") and hasattr(value, "is_Add"):
        return symbolic.from_sympy(value)
    if isinstance(value, numbers.Rational):
        return ops.number(Fraction(int(value.numerator), int(value.denominator)))
    if type(value).__name__ in ("fmpq", "fmpz"):
        return ops.number(Fraction(str(value)))
    if isinstance(value, numbers.Real | Decimal):
        if not math.isfinite(value):
            raise AlgebraError(f"a coefficient must be a finite number, not {value}")
        return ops.number(Fraction(str(value)))
    return None


def extent(term: Term) -> tuple[int, int]:
    """The depth of a term, and its size when written out."""
    if not term.args:
        return 1, 1
    known: dict[Term, tuple[int, int]] = {}
    for part in walk(term):
        inner = [known[arg] for arg in part.args]
        known[part] = (1 + max((d for d, _ in inner), default=0), 1 + sum(s for _, s in inner))
    return known[term]


def _binary(op: str, reflected: bool = False) -> Callable[[Multivector, Operand], Multivector]:
    def method(self: Multivector, other: Operand) -> Multivector:
        operand = self._operand(other)
        if operand is None:
            return NotImplemented  # type: ignore[no-any-return]
        return operand._combine(op, self) if reflected else self._combine(op, operand)

    return method


class Multivector:
    """An expression in an `Algebra`. Nothing is worked out until `simplify` or `is_zero` asks.

    `==` compares how two expressions are written; `equals` decides whether their values agree.
    """

    __slots__ = ("_depth", "_size", "algebra", "term")
    __array_ufunc__ = None  # so that numpy scalars defer to the reflected operators
    _op_priority = 20.0  # and SymPy's too

    def __init__(self, algebra: Algebra, term: Term, bounds: tuple[int, int] | None = None) -> None:
        depth, size = bounds or extent(term)
        if bounds and (depth > MAX_DEPTH or size > MAX_SIZE):
            depth, size = extent(term)
        if depth > MAX_DEPTH:
            raise LimitError(f"an expression may be nested at most {MAX_DEPTH} deep")
        if size > MAX_SIZE:
            raise LimitError(f"an expression may have at most {MAX_SIZE} symbols when written out")
        self.algebra = algebra
        self.term = term
        self._depth = depth
        self._size = size

    def _operand(self, other: Operand) -> Multivector | None:
        if isinstance(other, Multivector) and other.algebra is self.algebra:
            return other
        return self.algebra._accept(other)

    def _combine(self, op: str, other: Multivector) -> Multivector:
        if op == "subtract":
            op, other = "add", -other
        elif op == "divide":
            op, other = "mul", other.inverse()
        value = self.algebra._needs_dimension("the meet") if op == "meet" else None
        term = ops.make(op, (self.term, other.term), value)
        flat = op in ops.THEORY.associative and term.op == op
        # An operand with the same flat operator is merged, and so goes no deeper.
        left_merged = flat and self.term.op == op
        right_merged = flat and other.term.op == op
        depth = max(
            self._depth if left_merged else self._depth + 1,
            other._depth if right_merged else other._depth + 1,
        )
        size = self._size + other._size
        if not (left_merged or right_merged):
            size += 1
        return Multivector(self.algebra, term, (depth, size))

    def _wrap(self, op: str, value: int | None = None) -> Multivector:
        return Multivector(self.algebra, ops.make(op, [self.term], value), (self._depth + 1, self._size + 1))

    __add__, __radd__ = _binary("add"), _binary("add", True)
    __sub__, __rsub__ = _binary("subtract"), _binary("subtract", True)
    __mul__, __rmul__ = _binary("mul"), _binary("mul", True)
    __truediv__, __rtruediv__ = _binary("divide"), _binary("divide", True)
    __xor__, __rxor__ = _binary("outer"), _binary("outer", True)
    __or__, __ror__ = _binary("inner"), _binary("inner", True)
    __lshift__, __rlshift__ = _binary("left"), _binary("left", True)
    __rshift__, __rrshift__ = _binary("right"), _binary("right", True)
    __and__, __rand__ = _binary("meet"), _binary("meet", True)

    def __neg__(self) -> Multivector:
        return Multivector(self.algebra, ops.negate(self.term), (self._depth + 1, self._size + 2))

    def __pos__(self) -> Multivector:
        return self

    def __invert__(self) -> Multivector:
        return self._wrap("reverse")

    def __pow__(self, exponent: int) -> Multivector:
        if not isinstance(exponent, numbers.Integral):
            raise AlgebraError(f"an exponent must be a whole number, not {exponent}")
        count = abs(int(exponent))
        if count > MAX_EXPONENT or count * (extent(self.term)[1] - 1) > MAX_SIZE:
            raise LimitError(f"a power may have an exponent up to {MAX_EXPONENT} and {MAX_SIZE} symbols")
        base = self.inverse() if int(exponent) < 0 else self
        return Multivector(
            self.algebra, ops.mul(*[base.term] * count), (base._depth + 1, count * base._size + 1)
        )

    def reverse(self) -> Multivector:
        """Return the reverse, in which every product of vectors has the opposite order. It is also `~x`."""
        return ~self

    def involute(self) -> Multivector:
        """Return the grade involution, which negates the odd grades."""
        return self._wrap("involute")

    def grade(self, k: int) -> Multivector:
        """Return the part of grade k."""
        if not isinstance(k, numbers.Integral) or k < 0:
            raise AlgebraError(f"a grade is a whole number from 0 up, not {k!r}")
        return self._wrap("grade", int(k))

    def dual(self) -> Multivector:
        """Return this times the inverse of the pseudoscalar. A degenerate metric is refused."""
        dimension = self.algebra._needs_dimension("the dual")
        if self.algebra.degenerate:
            raise AlgebraError(
                f"{self.algebra} has no dual: its metric is degenerate, so the pseudoscalar has no inverse; "
                "use complement"
            )
        return self._wrap("dual", dimension)

    def complement(self) -> Multivector:
        """Return the right complement in the algebra's basis, which needs no metric."""
        return self._wrap("complement", self.algebra._needs_dimension("the complement"))

    def inverse(self) -> Multivector:
        """Return the inverse. This raises `NotInvertibleError` unless some value of the symbols has one."""
        if self.term.op == "number":
            return Multivector(self.algebra, ops.inverse(self.term))
        result = self._wrap("inverse")
        symbolic.require_inverse(self.algebra, result.term)
        return result

    @property
    def grades(self) -> frozenset[int] | None:
        """These are the grades not shown to vanish, or None when there is no highest."""
        return symbolic.grades_of(self)

    @property
    def symbols(self) -> tuple[Multivector, ...]:
        """These are the symbols in the expression and in their assumptions, in order of name."""
        return tuple(Multivector(self.algebra, term) for term in ops.Inventory([self.term]).symbols)

    def subs(self, replacements: Mapping[Any, Operand]) -> Multivector:
        """Replace symbols, or whole subexpressions, all at once. A symbol may be given by name."""
        return symbolic.substitute(self, replacements)

    def equals(self, other: Operand) -> bool:
        """Say whether the two values always agree, or raise `UndecidedError` if that cannot be decided."""
        return bool(ga.is_zero(self - other))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Multivector):
            return self.term is other.term and self.algebra == other.algebra
        if isinstance(other, int | Fraction | float):
            return self.term.op == "number" and self.term.value == other
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self.term.value if self.term.op == "number" else self.term)

    def __bool__(self) -> bool:
        raise TypeError("a multivector is neither true nor false; ask is_zero(x)")

    def __reduce__(self) -> tuple[object, ...]:
        # A flat list of subterms, as pickle would otherwise recurse once for each level of nesting.
        return _unpickle, (self.algebra, list(walk(self.term)))

    def __str__(self) -> str:
        return show(self.term)

    __repr__ = __str__

    def unicode(self) -> str:
        """Return the expression as text with signs such as ∧ and ·, which `Algebra.parse` reads back."""
        return show(self.term, "unicode")

    def latex(self) -> str:
        """Return the expression in LaTeX, without dollar signs."""
        return show(self.term, "latex")

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def _unpickle(algebra: Algebra, terms: list[Term]) -> Multivector:
    return Multivector(algebra, terms[-1])


def together(*operands: Operand) -> list[Multivector]:
    """The operands as multivectors of the one algebra that they share."""
    for operand in operands:
        if isinstance(operand, Multivector):
            return [operand.algebra(other) for other in operands]
    if any(isinstance(operand, bool) for operand in operands):
        raise TypeError("expected a multivector, not a bool: for an equation write left - right, not ==")
    algebra = ga.Algebra()
    return [algebra(operand) for operand in operands]
