"""Exact fields for coordinates: the rationals or rational functions, with square roots adjoined.

`ga.scalars` wraps every value as polynomials over a denominator. Here a value with no root or divisor is
FLINT's own number or polynomial, which is many times faster, and most identities need nothing more.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cache
from random import Random
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from flint.utils.flint_exceptions import DomainError

from ga.symbolic.errors import LimitError
from ga.symbolic.ops import Rational

MAX_ROOTS = 7
MAX_VARIABLES = 4096
MAX_PRODUCT = 4_000_000  # pairs of terms in one product of rational functions


def rational(value: Rational) -> fmpq:
    return fmpq(value.numerator, value.denominator)


@cache
def polynomials(variables: int) -> fmpq_mpoly_ctx:
    if variables > MAX_VARIABLES:
        raise LimitError(f"the work needs more than {MAX_VARIABLES} unknowns")
    return fmpq_mpoly_ctx.get(("x", variables), "lex")


class _Element:
    """Subtraction and division, from the other operations."""

    __slots__ = ()

    def __sub__(self: Any, other: Any) -> Any:
        return self + -other

    def __rsub__(self: Any, other: Any) -> Any:
        return -self + other

    def __truediv__(self: Any, other: Any) -> Any:
        return self * (fmpq(1) / other)


class Quotient(_Element):
    """A rational function in lowest terms, with a monic denominator."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> None:
        self.top, self.bottom = top, bottom

    def __bool__(self) -> bool:
        return bool(self.top)

    def __neg__(self) -> Quotient:
        return Quotient(-self.top, self.bottom)

    def __add__(self, other: Any) -> Any:
        if not isinstance(other, Quotient):
            return (
                other + self
                if isinstance(other, Surd)
                else Quotient(self.top + self.bottom * other, self.bottom)
            )
        shared = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / shared, other.bottom / shared
        top = _times(self.top, theirs) + _times(other.top, mine)
        common = top.gcd(shared)
        return Quotient(top / common, _times(mine, other.bottom / common) if top else top + 1)

    def __mul__(self, other: Any) -> Any:
        if not isinstance(other, Quotient):
            if isinstance(other, Surd):
                return other * self
            return Quotient(self.top * other, self.bottom if other else self.bottom**0)
        first, second = self.top.gcd(other.bottom), other.top.gcd(self.bottom)
        top = _times(self.top / first, other.top / second)
        return Quotient(top, _times(self.bottom / second, other.bottom / first))

    def __rtruediv__(self, other: Any) -> Any:
        if not self.top:
            raise ZeroDivisionError("division by zero")
        lead = self.top.leading_coefficient()
        return Quotient(self.bottom / lead, self.top / lead) * other

    __radd__, __rmul__ = __add__, __mul__


def _times(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    if len(left) * len(right) * (1 + left.context().nvars() // 32) > MAX_PRODUCT:
        raise LimitError("the coordinates grew too large")
    return left * right


class Surd(_Element):
    """a + b√d, where b is not zero, d is not a square, and a, b and d use only roots of a lower level."""

    __slots__ = ("a", "b", "d", "level")

    def __init__(self, a: Any, b: Any, d: Any, level: int) -> None:
        self.a, self.b, self.d, self.level = a, b, d, level

    def _with(self, a: Any, b: Any) -> Any:
        return Surd(a, b, self.d, self.level) if b else a

    def __neg__(self) -> Any:
        return self._with(-self.a, -self.b)

    def __add__(self, other: Any) -> Any:
        if _level(other) > self.level:
            return other + self
        if _level(other) < self.level:
            return self._with(self.a + other, self.b)
        return self._with(self.a + other.a, self.b + other.b)

    def __mul__(self, other: Any) -> Any:
        if _level(other) > self.level:
            return other * self
        if _level(other) < self.level:
            return self._with(self.a * other, self.b * other)
        return self._with(self.a * other.a + self.b * other.b * self.d, self.a * other.b + self.b * other.a)

    def __rtruediv__(self, other: Any) -> Any:
        return self._with(self.a, -self.b) * (other / self.norm())

    def norm(self) -> Any:
        return self.a * self.a - self.b * self.b * self.d

    __radd__, __rmul__ = __add__, __mul__


def _level(x: Any) -> int:
    return x.level if isinstance(x, Surd) else 0


def parts(x: Any) -> Iterator[Any]:
    """The coefficients of x on the products of roots."""
    if isinstance(x, Surd):
        yield from parts(x.a)
        yield from parts(x.b)
    else:
        yield x


def constant_sign(x: Any) -> int | None:
    """The sign of a number, in which every root is the positive one; None for a function."""
    if isinstance(x, Quotient):
        return constant_sign(x.top) if x.bottom.is_one() else None
    if isinstance(x, fmpq_mpoly):
        return constant_sign(x.leading_coefficient() if x else 0) if x.is_constant() else None
    if not isinstance(x, Surd):
        return int(x > 0) - int(x < 0)
    a, b = constant_sign(x.a), constant_sign(x.b)
    if a is None or b is None or constant_sign(x.d) != 1:
        return None
    return a if a == b or constant_sign(x.norm()) == 1 else b


class Field(ABC):
    """Where coordinates come from. A root is adjoined only when the field has none, so it stays a field."""

    real: bool  # whether elements are real numbers, each with a sign

    def __init__(self) -> None:
        self._roots: list[Surd] = []

    @abstractmethod
    def number(self, value: Rational) -> Any: ...

    @abstractmethod
    def free(self) -> Any:
        """A value for a new free parameter."""

    @abstractmethod
    def either_sign(self) -> int:
        """1 or -1, where the solutions fall into two families."""

    @abstractmethod
    def _base_root(self, x: Any) -> Any: ...

    def known_root(self, x: Any, level: int | None = None) -> Any:
        """A square root of x among the numbers so far, or None."""
        level = len(self._roots) if level is None else level
        if not level:
            return self._base_root(x)
        root = self._roots[level - 1]
        if _level(x) < level:
            if (found := self.known_root(x, level - 1)) is not None:
                return found
            found = self.known_root(x / root.d, level - 1)
            return None if found is None else root * found
        norm = self.known_root(x.norm(), level - 1)
        for half in () if norm is None else ((x.a + norm) / 2, (x.a - norm) / 2):
            if found := self.known_root(half, level - 1):
                return root * (x.b / (found * 2)) + found
        return None

    def root(self, x: Any) -> Any:
        if (found := self.known_root(x)) is not None:
            return found
        if len(self._roots) == MAX_ROOTS:
            raise LimitError(f"the assumptions need more than {MAX_ROOTS} square roots")
        self._roots.append(Surd(self.number(0), self.number(1), x, len(self._roots) + 1))
        return self._roots[-1]


class RandomNumbers(Field):
    """Real algebraic numbers. Free values are seeded: whole numbers up to `spread`, over `unit`."""

    real = True

    def __init__(self, seed: int, spread: int, unit: int = 1) -> None:
        super().__init__()
        self._random, self._spread, self._unit = Random(seed), spread, unit

    def number(self, value: Rational) -> fmpq:
        return rational(value)

    def free(self) -> fmpq:
        return fmpq(self.either_sign() * (1 + int(self._random.random() * self._spread)), self._unit)

    def either_sign(self) -> int:
        return 1 if self._random.random() < 0.5 else -1

    def _base_root(self, x: fmpq) -> fmpq | None:
        square = x >= 0 and x.p.is_square() and x.q.is_square()
        return fmpq(x.p.isqrt(), x.q.isqrt()) if square else None


class Indeterminates(Field):
    """Functions of independent parameters: polynomials, or with `divide`, quotients of them.

    `signs` fixes the first two-way choices; later ones are 1, and are appended to it.
    """

    real = False

    def __init__(self, count: int, divide: bool, signs: list[int]) -> None:
        super().__init__()
        self._ring, self._divide, self.signs = polynomials(max(count, 1)), divide, signs
        self._used = self._chosen = 0

    def _lift(self, polynomial: fmpq_mpoly) -> Any:
        return Quotient(polynomial, self._ring.constant(1)) if self._divide else polynomial

    def number(self, value: Rational) -> Any:
        return self._lift(self._ring.constant(rational(value)))

    def free(self) -> Any:
        self._used += 1
        return self._lift(self._ring.gen(self._used - 1))

    def either_sign(self) -> int:
        if self._chosen == len(self.signs):
            self.signs.append(1)
        self._chosen += 1
        return self.signs[self._chosen - 1]

    def _base_root(self, x: Quotient) -> Quotient | None:
        try:
            top, bottom = x.top.sqrt(), x.bottom.sqrt()
        except DomainError:
            return None
        return Quotient(top, bottom if bottom.leading_coefficient() > 0 else -bottom)
