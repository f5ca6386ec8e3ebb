"""Vectors, and the complex numbers that are their products in the plane."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from math import prod
from typing import TYPE_CHECKING, Any, overload

from euclid_ring.errors import GeometryError
from euclid_ring.operators import MINUS_ONE, ONE, ZERO, Leaf, Op
from euclid_ring.predicate import Atom, Equatable, Predicate
from euclid_ring.scalar import (
    Number,
    Scalar,
    as_scalar,
    check_power,
    combine,
    describe,
    scalar_term,
    split_names,
    sqrt,
)
from euclid_ring.words import Phrase, formula
from rewriting import Term

if TYPE_CHECKING:
    from euclid_ring.element import Element


def same_space(first: int, second: int) -> int:
    if first != second:
        raise GeometryError("points and vectors of the plane cannot be mixed with those of space")
    return first


def in_ring(thing: object) -> Element:
    """The thing as a general element, for arithmetic whose result is no point, vector or number."""
    from euclid_ring.element import element  # which is built on points and vectors

    return element(thing)


class Vector(Equatable):
    """A vector of the plane or of space, such as the difference `B - A` of two points.

    `u | v` is the inner product and `abs(v)` the length. In the plane, `u ^ v` is the outer product and
    `u * v` the ring's own product, a `Complex`; a vector times a complex number is turned and stretched.
    """

    __slots__ = ("dimension", "term")
    __array_ufunc__ = None
    description = "a vector"

    def __init__(self, term: Term, dimension: int) -> None:
        self.term = term
        self.dimension = dimension

    def _join(self, op: str, other: Vector) -> Term:
        same_space(self.dimension, other.dimension)
        return Term(op, self.term, other.term)

    def _scaled(self, factor: Term) -> Vector:
        return self if factor is ONE else Vector(Term(Op.SCALE, factor, self.term), self.dimension)

    @overload
    def __add__(self, other: Vector) -> Vector: ...
    @overload
    def __add__(self, other: Number | Complex) -> Vector | Element: ...
    def __add__(self, other: object) -> Vector | Element:
        if isinstance(other, Vector):
            return Vector(self._join(Op.PLUS, other), self.dimension)
        if scalar_term(other) is ZERO:
            return self
        return NotImplemented if _as_complex(other) is None else in_ring(self) + other

    def __radd__(self, other: Number | Complex) -> Vector | Element:
        return self.__add__(other)

    @overload
    def __sub__(self, other: Vector) -> Vector: ...
    @overload
    def __sub__(self, other: Number | Complex) -> Vector | Element: ...
    def __sub__(self, other: object) -> Vector | Element:
        if isinstance(other, Vector):
            return Vector(self._join(Op.MINUS, other), self.dimension)
        if _as_complex(other) is None:
            return NotImplemented
        return self if scalar_term(other) is ZERO else in_ring(self) - other

    def __rsub__(self, other: Number | Complex) -> Vector | Element:
        return (-self).__add__(other)

    def __neg__(self) -> Vector:
        if self.term.op == Op.MINUS:
            return Vector(Term(Op.MINUS, *reversed(self.term.args)), self.dimension)
        return self._scaled(MINUS_ONE)

    @overload
    def __mul__(self, other: Number | Complex) -> Vector: ...
    @overload
    def __mul__(self, other: Vector) -> Any: ...  # a Scalar for a vector's own square, else a Complex
    def __mul__(self, other: Vector | Number | Complex) -> Vector | Scalar | Complex:
        if isinstance(other, Vector):
            return self.square if other.term is self.term else product(self, other)
        if isinstance(other, Complex):
            if other.imag.term is ZERO:
                return self * other.real
            turned = self.perp * other.imag
            return turned if other.real.term is ZERO else self * other.real + turned
        return self.__rmul__(other)

    def __rmul__(self, other: Number | Complex) -> Vector:
        if isinstance(other, Complex):
            return self * ~other
        factor = scalar_term(other)
        return NotImplemented if factor is None else self._scaled(factor)

    @overload
    def __truediv__(self, other: Number | Complex) -> Vector: ...
    @overload
    def __truediv__(self, other: Vector) -> Complex: ...
    def __truediv__(self, other: object) -> object:
        if isinstance(other, Vector):
            return self * other._inverse()
        if isinstance(other, Complex):
            return self * other**-1
        divisor = scalar_term(other)
        return NotImplemented if divisor is None else self._scaled(combine(Op.DIV, ONE, divisor))

    def __rtruediv__(self, other: Number | Complex) -> Vector:
        return self._inverse().__rmul__(other)

    def _inverse(self) -> Vector:
        return self / self.square

    def __pow__(self, power: int) -> Any:
        """An even power is a Scalar, and an odd one a Vector."""
        even = self.square ** (power // 2 if isinstance(power, int) else power)
        return self * even if power % 2 else even

    def __or__(self, other: Vector) -> Scalar:
        return Scalar(self._join(Op.DOT, other)) if isinstance(other, Vector) else NotImplemented

    def __xor__(self, other: Vector) -> Complex:
        return Complex(0, bracket(self, other)) if isinstance(other, Vector) else NotImplemented

    def __abs__(self) -> Scalar:
        return sqrt(self.square)

    @property
    def square(self) -> Scalar:
        """The inner product of the vector with itself, which is the square of its length."""
        return Scalar(Term(Op.DOT, self.term, self.term))

    @property
    def perp(self) -> Vector:
        """The plane vector turned through a positive right angle, which is the vector times `i`."""
        if self.dimension != 2:
            raise GeometryError("a vector in space has no quarter turn of its own")
        return Vector(Term(Op.PERP, self.term), 2)

    @property
    def coordinates(self) -> tuple[Fraction | Scalar, ...]:
        """The exact Cartesian coordinates of numeric data, each as `Scalar.value` gives it."""
        axes = (Vector(Term(Op.AXIS, value=k), self.dimension) for k in range(self.dimension))
        return tuple((self | axis).value for axis in axes)

    def __eq__(self, other: object) -> Any:
        if not isinstance(other, Vector) and scalar_term(other) is not ZERO:
            number = _as_complex(other)
            if number is None:
                return NotImplemented
            atoms = [Atom(self.term, "="), *(number == 0).atoms]  # only zero is both a vector and a number
            return Predicate("equal", (self, other), atoms, Phrase("{} = {}", self, other), truth=False)
        difference = self - other if isinstance(other, Vector) else self
        return Predicate(
            "equal",
            (self, other),
            [Atom(difference.term, "=")],
            Phrase("{} = {}", self, other),
            denial=Phrase("{} ≠ {}", self, other),
            truth=(isinstance(other, Vector) and other.term is self.term) or None,
        )

    def __hash__(self) -> int:
        return hash(self.term)

    def __repr__(self) -> str:
        return formula(self.term, {})


class Complex:
    """The complex number `real + imag·i`, which is a product or ratio of plane vectors.

    Complex numbers add, multiply and divide; `~z` is the conjugate and `abs(z)` the modulus. Those of
    modulus 1 are the angles.
    """

    __slots__ = ("factors", "imag", "real")
    __array_ufunc__ = None
    description = "a complex number (a product of vectors)"

    def __init__(self, real: Number, imag: Number, factors: tuple[Vector, ...] = ()) -> None:
        self.real = as_scalar(real)
        self.imag = as_scalar(imag)
        self.factors = factors  # kept while it is a bare product of vectors, which provers read as angles

    def __add__(self, other: Complex | Number) -> Complex:
        that = _as_complex(other)
        return NotImplemented if that is None else Complex(self.real + that.real, self.imag + that.imag)

    __radd__ = __add__

    def __sub__(self, other: Complex | Number) -> Complex:
        that = _as_complex(other)
        return NotImplemented if that is None else Complex(self.real - that.real, self.imag - that.imag)

    def __rsub__(self, other: Number) -> Complex:
        return (-self).__add__(other)

    def __neg__(self) -> Complex:
        return Complex(-self.real, -self.imag)

    def __invert__(self) -> Complex:
        """The conjugate, which is the reversed product."""
        return product(*reversed(self.factors)) if self.factors else Complex(self.real, -self.imag)

    def __mul__(self, other: Complex | Number) -> Complex:
        that = _as_complex(other)
        if that is None:
            return NotImplemented
        if self.factors and that.factors:
            return product(*self.factors, *that.factors)
        real = _times(self.real, that.real) - _times(self.imag, that.imag)
        imag = _times(self.real, that.imag) + _times(self.imag, that.real)
        return Complex(real, imag)

    __rmul__ = __mul__

    @overload
    def __truediv__(self, other: Complex | Number) -> Complex: ...
    @overload
    def __truediv__(self, other: Vector) -> Vector: ...
    def __truediv__(self, other: object) -> object:
        if isinstance(other, Vector | Complex):
            return self * other**-1
        return NotImplemented if scalar_term(other) is None else self * (1 / as_scalar(other))

    def __rtruediv__(self, other: Number) -> Complex:
        return (self**-1).__mul__(other)

    def __pow__(self, power: int) -> Complex:
        check_power(power)
        if power < 0:
            return (~self / (self.real**2 + self.imag**2)) ** -power
        if power < 2:
            return self if power else Complex(1, 0)
        half = self ** (power // 2)
        return half * half * self if power % 2 else half * half

    def __abs__(self) -> Scalar:
        if self.factors:
            return as_scalar(prod(map(abs, self.factors)))
        return sqrt(self.real**2 + self.imag**2)

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def __eq__(self, other: object) -> Any:
        that = _as_complex(other)
        if that is None:
            return NotImplemented
        parts = (self.real == that.real, self.imag == that.imag)
        truths = {part.truth for part in parts}
        truth = None
        if False in truths or truths == {True}:
            truth = all(truths)
        return Predicate(
            "equal",
            (self, that),
            [atom for part in parts for atom in part.atoms],
            Phrase("{} = {}", self, other),
            denial=Phrase("{} ≠ {}", self, other),
            truth=truth,
        )

    def __ne__(self, other: object) -> Any:
        equal = Complex.__eq__(self, other)
        return ~equal if isinstance(equal, Predicate) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.real, self.imag))

    @property
    def words(self) -> Phrase:
        """The phrase by which the number is printed."""
        if self.factors:
            return Phrase("({})" * len(self.factors), *self.factors)
        if self.real.term is ZERO:
            return Phrase("({}) i", self.imag)
        return Phrase("{} + ({}) i", self.real, self.imag)

    def __repr__(self) -> str:
        return self.words.say({})


def _times(left: Scalar, right: Scalar) -> Scalar:
    return Scalar(ZERO) if left.term is ZERO or right.term is ZERO else left * right


def _as_complex(value: object) -> Complex | None:
    if isinstance(value, Complex):
        return value
    return None if scalar_term(value) is None else Complex(as_scalar(value), 0)


def product(*factors: Vector) -> Complex:
    """The product of an even number of plane vectors."""
    imag = bracket(*factors)
    if factors[0].dimension != 2:
        raise GeometryError("in space, multiply vectors with |, cross() or bracket()")
    return Complex(Scalar(Term(Op.DOT, *imag.term.args)), imag, factors)


def bracket(*factors: Vector) -> Scalar:
    """The signed area of the parallelogram on two plane vectors, or the volume on three in space.

    For any even number of plane vectors it is the coefficient of `i` in their product.
    """
    for factor in factors:
        if not isinstance(factor, Vector):
            raise GeometryError(f"a bracket takes vectors, not {describe(factor)}")
        same_space(factor.dimension, factors[0].dimension)
    if not factors or not _fills_a_bracket(len(factors), factors[0].dimension):
        raise GeometryError("a bracket takes an even number of vectors in the plane, and three in space")
    return Scalar(Term(Op.BRACKET, *[factor.term for factor in factors]))


def _fills_a_bracket(count: int, dimension: int) -> bool:
    return count % 2 == 0 if dimension == 2 else count == 3


def vector_sum(addends: Iterable[Vector]) -> Vector:
    """The sum of one vector or more."""
    return reduce(operator.add, addends)


def check_dimension(dimension: int) -> int:
    if dimension not in (2, 3):
        raise GeometryError(f"the dimension is 2 for the plane or 3 for space, not {dimension!r}")
    return dimension


def vectors(names: str, dimension: int = 2) -> tuple[Vector, ...]:
    """Make free vectors with these names, as in `U, V = vectors("U V")`. In space, `dimension` is 3."""
    check_dimension(dimension)
    return tuple(
        Vector(Term(Op.FREE_VECTOR, value=Leaf(name, dimension)), dimension) for name in split_names(names)
    )
