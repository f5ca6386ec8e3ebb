"""Exact fields for coordinates: the rationals or rational functions, with square roots adjoined.

An element with a root is a pair (a, b) for a + b√d, nested once for each root. An element with none is
FLINT's own number or polynomial, with no wrapper at all. That is why this tower is not `ga.scalars`, which
wraps every value as polynomials over a denominator: most identities and samples need no root and no divisor,
and a product of bare values is several times faster. The two share their search for square roots.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cache
from random import Random
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz
from flint.utils.flint_exceptions import DomainError

from ga.coefficients import FieldElement
from ga.scalars.towers import sqrt_in_tower
from ga.symbolic.errors import LimitError
from ga.symbolic.ops import Rational

RATIONALS = (fmpq, fmpz, int)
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

    def __sub__(self: FieldElement, other: FieldElement) -> FieldElement:
        return self + -other

    def __rsub__(self: FieldElement, other: FieldElement) -> FieldElement:
        return -self + other

    def __truediv__(self: FieldElement, other: FieldElement) -> FieldElement:
        return self * (fmpq(1) / other)


class RationalFunction(_Element):
    """A quotient of polynomials in lowest terms, with a monic denominator."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> None:
        self.top = top
        self.bottom = bottom

    def __bool__(self) -> bool:
        return bool(self.top)

    def __neg__(self) -> RationalFunction:
        return RationalFunction(-self.top, self.bottom)

    def __add__(self, other: Surd | RationalFunction | fmpq | int) -> FieldElement:
        if isinstance(other, Surd):
            return other + self
        if not isinstance(other, RationalFunction):
            return RationalFunction(self.top + self.bottom * other, self.bottom)
        shared = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / shared, other.bottom / shared
        top = _times(self.top, theirs) + _times(other.top, mine)
        if not top:
            return self._zero()
        common = top.gcd(shared)
        return RationalFunction(top / common, _times(mine, other.bottom / common))

    def __mul__(self, other: Surd | RationalFunction | fmpq | int) -> FieldElement:
        if isinstance(other, Surd):
            return other * self
        if not isinstance(other, RationalFunction):
            return RationalFunction(self.top * other, self.bottom) if other else self._zero()
        first, second = self.top.gcd(other.bottom), other.top.gcd(self.bottom)
        top = _times(self.top / first, other.top / second)
        return RationalFunction(top, _times(self.bottom / second, other.bottom / first))

    def __rtruediv__(self, other: fmpq | int) -> FieldElement:
        if not self.top:
            raise ZeroDivisionError("division by zero")
        lead = self.top.leading_coefficient()
        return RationalFunction(self.bottom / lead, self.top / lead) * other

    def _zero(self) -> RationalFunction:
        ring = self.top.context()
        return RationalFunction(ring.constant(0), ring.constant(1))

    __radd__ = __add__
    __rmul__ = __mul__


def _times(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    if len(left) * len(right) * (1 + left.context().nvars() // 32) > MAX_PRODUCT:
        raise LimitError("the coordinates grew too large")
    return left * right


class Surd(_Element):
    """a + b√d, where b is not zero, d is not a square, and a, b and d use only roots of a lower level."""

    __slots__ = ("a", "b", "d", "level")

    def __init__(self, a: FieldElement, b: FieldElement, d: FieldElement, level: int) -> None:
        self.a = a
        self.b = b
        self.d = d
        self.level = level

    def _with(self, a: FieldElement, b: FieldElement) -> FieldElement:
        return Surd(a, b, self.d, self.level) if b else a

    def __neg__(self) -> FieldElement:
        return self._with(-self.a, -self.b)

    def __add__(self, other: FieldElement) -> FieldElement:
        if not isinstance(other, Surd) or other.level < self.level:
            return self._with(self.a + other, self.b)
        if other.level > self.level:
            return other + self
        return self._with(self.a + other.a, self.b + other.b)

    def __mul__(self, other: FieldElement) -> FieldElement:
        if not isinstance(other, Surd) or other.level < self.level:
            return self._with(self.a * other, self.b * other)
        if other.level > self.level:
            return other * self
        return self._with(self.a * other.a + self.b * other.b * self.d, self.a * other.b + self.b * other.a)

    def __rtruediv__(self, other: FieldElement) -> FieldElement:
        return self._with(self.a, -self.b) * (other / self.norm())

    def norm(self) -> FieldElement:
        """The product with a - b√d."""
        return self.a * self.a - self.b * self.b * self.d

    __radd__ = __add__
    __rmul__ = __mul__


def parts(x: FieldElement) -> Iterator[Any]:
    """The coefficients of x on the products of roots."""
    if isinstance(x, Surd):
        yield from parts(x.a)
        yield from parts(x.b)
    else:
        yield x


def constant_sign(x: FieldElement) -> int | None:
    """The sign of a number, in which every root is the positive one; None for a function."""
    if isinstance(x, RationalFunction):
        return constant_sign(x.top) if x.bottom.is_one() else None
    if isinstance(x, fmpq_mpoly):
        if not x.is_constant():
            return None
        return constant_sign(x.leading_coefficient()) if x else 0
    if not isinstance(x, Surd):
        assert isinstance(x, RATIONALS)
        return int(x > 0) - int(x < 0)
    a, b = constant_sign(x.a), constant_sign(x.b)
    if a is None or b is None or constant_sign(x.d) != 1:
        return None
    return a if a == b or constant_sign(x.norm()) == 1 else b


class CoordinateField(ABC):
    """Where coordinates come from. A root is adjoined only when the field has none, so it stays a field."""

    real: bool  # whether elements are real numbers, each with a sign

    def __init__(self) -> None:
        self._roots: list[Surd] = []

    @abstractmethod
    def number(self, value: Rational) -> FieldElement: ...

    @abstractmethod
    def free(self) -> FieldElement:
        """A value for a new free parameter."""

    @abstractmethod
    def either_sign(self) -> int:
        """1 or -1, where the solutions fall into two families."""

    @abstractmethod
    def base_sqrt(self, value: FieldElement) -> FieldElement | None:
        """A square root that needs no adjoined one, of a value that holds none."""

    def extension(self, index: int) -> tuple[FieldElement, FieldElement]:
        root = self._roots[index]
        return root, root.d

    def split(self, value: FieldElement, index: int) -> tuple[FieldElement, FieldElement]:
        if isinstance(value, Surd) and value.level == index + 1:
            return value.a, value.b
        return value, 0

    def known_root(self, x: FieldElement) -> FieldElement | None:
        """A square root of x among the numbers so far, or None."""
        return sqrt_in_tower(self, x, len(self._roots))

    def root(self, x: FieldElement) -> FieldElement:
        """A square root of x, adjoined if need be."""
        if (found := self.known_root(x)) is not None:
            return found
        if len(self._roots) == MAX_ROOTS:
            raise LimitError(f"the assumptions need more than {MAX_ROOTS} square roots")
        self._roots.append(Surd(self.number(0), self.number(1), x, len(self._roots) + 1))
        return self._roots[-1]


class RandomNumbers(CoordinateField):
    """Real algebraic numbers. Free values are seeded: whole numbers up to `spread`, over `unit`."""

    real = True

    def __init__(self, seed: int, spread: int, unit: int = 1) -> None:
        super().__init__()
        self._random = Random(seed)
        self._spread = spread
        self._unit = unit

    def number(self, value: Rational) -> fmpq:
        return rational(value)

    def free(self) -> fmpq:
        return fmpq(self.either_sign() * (1 + int(self._random.random() * self._spread)), self._unit)

    def either_sign(self) -> int:
        return 1 if self._random.random() < 0.5 else -1

    def base_sqrt(self, value: FieldElement) -> fmpq | None:
        assert isinstance(value, fmpq)
        if value >= 0 and value.p.is_square() and value.q.is_square():
            return fmpq(value.p.isqrt(), value.q.isqrt())
        return None


class Indeterminates(CoordinateField):
    """Functions of independent parameters: polynomials, or with `divide`, quotients of them.

    `signs` fixes the first two-way choices; later ones are 1, and are appended to it.
    """

    real = False

    def __init__(self, count: int, divide: bool, signs: list[int]) -> None:
        super().__init__()
        self._ring = polynomials(max(count, 1))
        self._divide = divide
        self.signs = signs
        self._used = self._chosen = 0

    def _lift(self, polynomial: fmpq_mpoly) -> FieldElement:
        return RationalFunction(polynomial, self._ring.constant(1)) if self._divide else polynomial

    def number(self, value: Rational) -> FieldElement:
        return self._lift(self._ring.constant(rational(value)))

    def free(self) -> FieldElement:
        self._used += 1
        return self._lift(self._ring.gen(self._used - 1))

    def either_sign(self) -> int:
        if self._chosen == len(self.signs):
            self.signs.append(1)
        self._chosen += 1
        return self.signs[self._chosen - 1]

    def base_sqrt(self, value: FieldElement) -> RationalFunction | None:
        assert isinstance(value, RationalFunction)
        try:
            top, bottom = value.top.sqrt(), value.bottom.sqrt()
        except DomainError:
            return None
        return RationalFunction(top, bottom if bottom.leading_coefficient() > 0 else -bottom)
