"""Exact arithmetic in a tower of square roots over the rational functions. The checker trusts this file.

Let r₀, r₁, ... be the roots, where the square of each is a polynomial in the variables and the earlier
roots. An element is a sum of products of distinct roots, each times a polynomial, over one polynomial with
no root in it. A product of roots is a bit mask, so {0: p, 0b101: q} stands for p + q·r₀·r₂.

Every operation uses only the laws of a commutative ring, the equations rₖ² = radicandₖ, and the minimal
polynomial of the root of unity if there is one. So an element with no parts is zero whichever signs the
roots take. Cancelling keeps elements small and lets `==` compare them as written; it changes no value.

Sums and products cancel before they multiply, by Henrici's method (Knuth, "The Art of Computer
Programming", volume 2, section 4.5.1).
"""

from __future__ import annotations

import math
from fractions import Fraction

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from rewriting.budgets import Meter

Poly = fmpq_mpoly
Parts = dict[int, Poly]  # a bit mask of roots -> the polynomial, never zero, that multiplies their product


class Field:
    """Rational functions in some variables, with the square roots adjoined so far.

    With `order` n above 1, a primitive n-th root of unity is one more variable, the last, and `modulus` is
    its minimal polynomial. The budget counts products of terms.
    """

    def __init__(self, variables: int, order: int = 1, budget: float = math.inf) -> None:
        self.variables = variables
        self.order = order
        self.meter = Meter(budget, "the expressions grew past the size budget")
        generators = variables + 1 if order > 1 else variables
        self.context = fmpq_mpoly_ctx.get(("x", max(generators, 1)), "lex")
        self.unit = self.context.constant(1)
        self.zero = Exact(self, {}, self.unit)
        self.one = Exact(self, {0: self.unit}, self.unit)
        self.cyclotomic = fmpq_poly(fmpz_poly.cyclotomic(order))
        self.modulus = self.lift(self.cyclotomic) if order > 1 else None
        self.radicands: list[Parts] = []
        self._squares: dict[int, Parts] = {}

    def number(self, value: int | Fraction) -> Exact:
        return self.polynomial(self.context.constant(fmpq(value.numerator, value.denominator)))

    def variable(self, index: int) -> Exact:
        return self.polynomial(self.context.gen(index))

    def polynomial(self, poly: Poly) -> Exact:
        return Exact(self, {0: poly} if poly else {}, self.unit)

    def root(self, index: int) -> Exact:
        return Exact(self, {1 << index: self.unit}, self.unit)

    def radicand(self, index: int) -> Exact:
        return Exact(self, self.radicands[index], self.unit)

    def adjoin(self, radicand: Exact) -> Exact:
        """A new root of a radicand that has no denominator."""
        self.radicands.append(radicand.parts)
        return self.root(len(self.radicands) - 1)

    def replace_radicands(self, radicands: list[Parts]) -> None:
        """Give the roots new squares, as after a change of variable."""
        self.radicands = radicands
        self._squares = {}

    def times(self, left: Parts, right: Parts) -> Parts:
        """The product of two numerators. A root that occurs in both factors becomes its radicand."""
        self._spend_on_product(left, right)
        by_shared_roots: dict[int, Parts] = {}
        for m, a in left.items():
            for n, b in right.items():
                _add_part(by_shared_roots.setdefault(m & n, {}), m ^ n, a * b)
        total = by_shared_roots.pop(0, {})
        for shared, parts in by_shared_roots.items():
            for mask, poly in self.times(parts, self.square_of_roots(shared)).items():
                _add_part(total, mask, poly)
        if self.modulus is not None:
            total = {mask: poly % self.modulus for mask, poly in total.items()}
        return _nonzero(total)

    def _spend_on_product(self, left: Parts, right: Parts) -> None:
        self.meter.spend(_terms(left) * _terms(right))
        if not self.variables:  # with no variables to count, the growth is all in the digits
            polys = (*left.values(), *right.values())
            words = sum(int(poly.leading_coefficient().height_bits()) // 64 for poly in polys)
            self.meter.spend(words * min(len(left), len(right)))

    def square_of_roots(self, mask: int) -> Parts:
        """The product of the radicands of one or more roots."""
        if mask not in self._squares:
            last = mask.bit_length() - 1
            square = self.radicands[last]
            if earlier := mask ^ (1 << last):
                square = self.times(self.square_of_roots(earlier), square)
            self._squares[mask] = square
        return self._squares[mask]

    def fraction(self, parts: Parts, denominator: Poly, suspect: Poly | None = None) -> Exact:
        """parts/denominator in lowest terms.

        `suspect`, if given, is a factor of the denominator that every common factor divides.
        """
        if not parts:
            return self.zero
        if self.modulus is not None:
            parts, denominator = self._reduced(parts, denominator, self.modulus)
            suspect = None
        common = _gcd(denominator if suspect is None else suspect, parts)
        if not common.is_constant():
            parts = _divided(parts, common)
            denominator = denominator / common
        lead = denominator.leading_coefficient()
        if lead != 1:
            parts = _divided(parts, lead)
            denominator = denominator / lead
        return Exact(self, parts, denominator)

    def _reduced(self, parts: Parts, denominator: Poly, modulus: Poly) -> tuple[Parts, Poly]:
        """The same fraction, reduced by the modulus, with no root of unity in the leading term below."""
        denominator = denominator % modulus
        if not denominator:
            raise ZeroDivisionError("division by an expression that is identically zero")
        leading = denominator.monoms()[0][:-1]
        lead = fmpq_poly()
        for powers, coefficient in denominator.terms():
            if powers[:-1] == leading:
                lead[int(powers[-1])] = coefficient
        _, inverse, _ = lead.xgcd(self.cyclotomic)  # the gcd is 1, as the modulus is irreducible
        scale = self.lift(inverse)
        parts = {mask: poly * scale % modulus for mask, poly in parts.items()}
        return _nonzero(parts), denominator * scale % modulus

    def lift(self, poly: fmpq_poly) -> Poly:
        """A univariate polynomial, taken at the root of unity."""
        padding = (0,) * self.variables
        return self.context.from_dict({(*padding, k): c for k, c in enumerate(poly.coeffs()) if c})


class Exact:
    """An element of a `Field`: `parts` over a monic denominator that holds no root. It is never changed."""

    __slots__ = ("denominator", "field", "parts")

    def __init__(self, field: Field, parts: Parts, denominator: Poly) -> None:
        self.field = field
        self.parts = parts
        self.denominator = denominator

    def _coerce(self, other: Exact | int | Fraction) -> Exact:
        return other if isinstance(other, Exact) else self.field.number(other)

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (Exact, int, Fraction)):
            return NotImplemented
        other = self._coerce(other)
        if self.denominator == other.denominator:
            return self.parts == other.parts
        # Lowest terms are unique, except that a factor with the root of unity in it may escape the gcd.
        return self.field.modulus is not None and not self - other

    def __neg__(self) -> Exact:
        return Exact(self.field, {mask: -poly for mask, poly in self.parts.items()}, self.denominator)

    def __add__(self, other: Exact | int | Fraction) -> Exact:
        return self._add(self._coerce(other), subtract=False)

    __radd__ = __add__

    def __sub__(self, other: Exact | int | Fraction) -> Exact:
        return self._add(self._coerce(other), subtract=True)

    def __rsub__(self, other: int | Fraction) -> Exact:
        return self._coerce(other) - self

    def _add(self, other: Exact, subtract: bool) -> Exact:
        """a/(p·s) ± b/(q·s) = (a·q ± b·p)/(p·q·s). If p and q are coprime, only a factor of s can cancel."""
        if not other.parts:
            return self
        if not self.parts:
            return -other if subtract else other
        field = self.field
        if self.denominator == other.denominator:
            shared = denominator = self.denominator
            total = _sum(self.parts, other.parts, subtract)
        else:
            shared, p, q = _cancelled(self.denominator, other.denominator)
            denominator = self.denominator * q
            left = _multiplied(self.parts, q)
            field.meter.spend(len(denominator) + _terms(left))
            total = _sum(left, _multiplied(other.parts, p), subtract)
        if total and shared.is_one() and field.modulus is None:
            return Exact(field, total, denominator)
        return field.fraction(total, denominator, shared)

    def __mul__(self, other: Exact | int | Fraction) -> Exact:
        other = self._coerce(other)
        field = self.field
        if not self.parts or not other.parts:
            return field.zero
        if len(self.parts) == 1 and len(other.parts) == 1 and field.modulus is None:
            product = self._product_of_single_parts(other)
            if product is not None:
                return product
        left, right = self, other
        if self.denominator != other.denominator:  # each numerator may cancel with the other's denominator
            left = field.fraction(self.parts, other.denominator)
            right = field.fraction(other.parts, self.denominator)
        parts = field.times(left.parts, right.parts)
        # Only a root that becomes its radicand can bring in a new common factor.
        suspect = None if max(self.parts) and max(other.parts) else field.unit
        return field.fraction(parts, left.denominator * right.denominator, suspect)

    __rmul__ = __mul__

    def _product_of_single_parts(self, other: Exact) -> Exact | None:
        """The commonest product, (a/p)·(b/q), or None if the shared roots have no rational square."""
        [(m, a)] = self.parts.items()
        [(n, b)] = other.parts.items()
        if m & n:
            square = self.field.square_of_roots(m & n)
            if square.keys() != {0} or not square[0].is_constant():
                return None
            a = a * square[0]
        p, q = self.denominator, other.denominator
        if p != q:  # otherwise nothing cancels, as both factors are in lowest terms
            _, a, q = _cancelled(a, q)
            _, b, p = _cancelled(b, p)
        self.field.meter.spend(len(a) * len(b) + len(p) * len(q))
        return Exact(self.field, {m ^ n: a * b}, p * q)

    def inverse(self) -> Exact:
        """1/x is y/(x·y), for a conjugate y such that x·y lacks the last root of x."""
        if not self.parts:
            raise ZeroDivisionError("division by an expression that is identically zero")
        if not max(self.parts):
            return self.field.fraction({0: self.denominator}, self.parts[0], self.field.unit)
        conjugate = self._conjugate()
        return conjugate * (self * conjugate).inverse()

    def _conjugate(self) -> Exact:
        """The numerator with its last root negated, up to a factor that holds no root."""
        field = self.field
        if len(self.parts) == 1:
            return Exact(field, {max(self.parts): field.unit}, field.unit)
        last = 1 << (max(self.parts).bit_length() - 1)
        negated = {mask: -poly if mask & last else poly for mask, poly in self.parts.items()}
        return Exact(field, field.fraction(negated, self.content()).parts, field.unit)

    def __truediv__(self, other: Exact | int | Fraction) -> Exact:
        return self * self._coerce(other).inverse()

    def __rtruediv__(self, other: int | Fraction) -> Exact:
        return self.inverse() * other

    def __pow__(self, power: int) -> Exact:
        if power < 0:
            return self.inverse() ** -power
        if power == 0:
            return self.field.one
        if power == 1:
            return self
        half = self ** (power // 2)
        return half * half * self if power % 2 else half * half

    def __len__(self) -> int:
        """The number of terms, above and below."""
        return _terms(self.parts) + len(self.denominator)

    def content(self) -> Poly:
        """The greatest common divisor of the parts."""
        common, *others = sorted(self.parts.values(), key=len)
        for poly in others:
            common = common.gcd(poly)
        return common

    def polynomials(self) -> list[Poly]:
        """The parts, then the denominator."""
        return [*self.parts.values(), self.denominator]

    def as_fraction(self) -> Fraction | None:
        """The rational number that this is, if it is one."""
        if not self.parts:
            return Fraction(0)
        if self.parts.keys() != {0} or not self.parts[0].is_constant() or not self.denominator.is_one():
            return None
        value = self.parts[0].leading_coefficient()
        return Fraction(int(value.p), int(value.q))

    def __repr__(self) -> str:
        from ga.scalars.printing import show  # the printer is built on this file

        return show(self)


def _terms(parts: Parts) -> int:
    return sum(map(len, parts.values()))


def _nonzero(parts: Parts) -> Parts:
    return {mask: poly for mask, poly in parts.items() if poly}


def _add_part(parts: Parts, mask: int, poly: Poly) -> None:
    parts[mask] = parts[mask] + poly if mask in parts else poly


def _sum(left: Parts, right: Parts, subtract: bool) -> Parts:
    total = left.copy()
    for mask, poly in right.items():
        if mask not in total:
            total[mask] = -poly if subtract else poly
            continue
        total[mask] = total[mask] - poly if subtract else total[mask] + poly
        if not total[mask]:
            del total[mask]
    return total


def _multiplied(parts: Parts, factor: Poly) -> Parts:
    if factor.is_one():
        return parts
    return {mask: poly * factor for mask, poly in parts.items()}


def _divided(parts: Parts, divisor: Poly | fmpq) -> Parts:
    """FLINT raises unless each division is exact."""
    return {mask: poly / divisor for mask, poly in parts.items()}


def _gcd(poly: Poly, parts: Parts) -> Poly:
    """The greatest common divisor of the polynomial and all the parts, up to a constant."""
    if poly.is_one():
        return poly
    for part in sorted(parts.values(), key=len):
        poly = poly.gcd(part)
        if poly.is_one():
            break
    return poly


def _cancelled(a: Poly, monic: Poly) -> tuple[Poly, Poly, Poly]:
    """The monic greatest common divisor of two polynomials, and each of them divided by it."""
    if monic.is_one():
        return monic, a, monic
    if a.is_constant():  # it is not zero, so it shares no factor
        return monic**0, a, monic
    common = a.gcd(monic)
    if common.is_one():
        return common, a, monic
    return common, a / common, monic / common
