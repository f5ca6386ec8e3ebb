"""Arithmetic in a tower of square roots over the rational functions."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from rewriting.budgets import Meter

Poly = fmpq_mpoly
Parts = dict[int, Poly]  # a bit mask of roots -> the polynomial that multiplies their product


class Field:
    """Rational functions in some variables, with the square roots adjoined so far.

    With `order` n above 1, a primitive n-th root of unity is one more variable, reduced by its minimal
    polynomial. An element that reduces to zero is zero whichever signs the roots take.
    """

    def __init__(self, variables: int, order: int = 1, budget: float = float("inf")) -> None:
        self.variables, self.order = variables, order
        self.meter = Meter(budget, "the expressions grew past the size budget")  # counts products of terms
        self.context = fmpq_mpoly_ctx.get(("x", max(variables + (order > 1), 1)), "lex")
        self.unit = self.context.constant(1)
        self.zero, self.one = Exact(self, {}, self.unit), Exact(self, {0: self.unit}, self.unit)
        self.radicands: list[Parts] = []
        self.modulus = self.lift(fmpz_poly.cyclotomic(order)) if order > 1 else None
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
        self.radicands, self._squares = radicands, {}

    def lift(self, poly: Any) -> Poly:
        """A univariate polynomial, taken at the root of unity."""
        padding = (0,) * self.variables
        return self.context.from_dict({(*padding, k): c for k, c in enumerate(poly.coeffs()) if c})

    def lower(self, poly: Poly) -> Any:
        """The inverse of `lift`; None if other variables occur."""
        degrees = poly.degrees()
        if self.order == 1 or any(degree > 0 for degree in degrees[:-1]):
            return None
        coefficients = [fmpq(0)] * (degrees[-1] + 1)
        for exponents, coefficient in poly.terms():
            coefficients[exponents[-1]] = coefficient
        return fmpq_poly(coefficients)

    def times(self, left: Parts, right: Parts) -> Parts:
        self.meter.spend(sum(map(len, left.values())) * sum(map(len, right.values())))
        if not self.variables:  # with no variables to count, the growth is all in the digits
            words = sum(
                int(poly.leading_coefficient().height_bits()) // 64
                for poly in (*left.values(), *right.values())
            )
            self.meter.spend(words * min(len(left), len(right)))
        groups: dict[int, Parts] = {}
        for m, a in left.items():
            for n, b in right.items():
                _accumulate(groups.setdefault(m & n, {}), m ^ n, a * b)
        total = groups.pop(0, {})
        for shared, parts in groups.items():
            for mask, poly in self.times(parts, self._square(shared)).items():
                _accumulate(total, mask, poly)
        if self.modulus is not None:
            total = {mask: poly % self.modulus for mask, poly in total.items()}
        return {mask: poly for mask, poly in total.items() if poly}

    def _square(self, mask: int) -> Parts:
        if mask not in self._squares:
            top = mask.bit_length() - 1
            rest = mask ^ (1 << top)
            self._squares[mask] = (
                self.times(self._square(rest), self.radicands[top]) if rest else self.radicands[top]
            )
        return self._squares[mask]

    def fraction(self, parts: Parts, denominator: Poly, suspect: Poly | None = None) -> Exact:
        """parts/denominator in lowest terms, where any common factor divides `suspect`."""
        if not parts:
            return self.zero
        if self.modulus is not None:
            parts, denominator, suspect = self._reduce(parts, denominator)
        common = denominator if suspect is None else suspect
        for poly in sorted(parts.values(), key=len):
            if common.is_constant():
                break
            common = common.gcd(poly)
        if not common.is_constant():
            parts, denominator = {mask: poly / common for mask, poly in parts.items()}, denominator / common
        lead = denominator.leading_coefficient()
        if lead != 1:
            parts, denominator = {mask: poly / lead for mask, poly in parts.items()}, denominator / lead
        return Exact(self, parts, denominator)

    def _reduce(self, parts: Parts, denominator: Poly) -> tuple[Parts, Poly, None]:
        """Reduce by the root of unity's polynomial, and make the denominator's leading term rational."""
        denominator %= self.modulus
        head = next(iter(denominator.monoms()))[:-1]
        lead = self.context.from_dict(
            {
                (*[0] * self.variables, powers[-1]): c
                for powers, c in denominator.terms()
                if powers[:-1] == head
            }
        )
        scale = self.lift(self.lower(lead).xgcd(self.lower(self.modulus))[1])
        reduced = {mask: poly * scale % self.modulus for mask, poly in parts.items()}
        return {m: p for m, p in reduced.items() if p}, denominator * scale % self.modulus, None


def _accumulate(parts: Parts, mask: int, poly: Poly) -> None:
    parts[mask] = parts[mask] + poly if mask in parts else poly


class Exact:
    """An element of a `Field`: `parts` over a monic, root-free denominator."""

    __slots__ = ("denominator", "field", "parts")

    def __init__(self, field: Field, parts: Parts, denominator: Poly) -> None:
        self.field, self.parts, self.denominator = field, parts, denominator

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | Fraction):
            other = self.field.number(other)
        if not isinstance(other, Exact):
            return NotImplemented
        if self.denominator == other.denominator:
            return self.parts == other.parts
        return self.field.modulus is not None and not self - other

    def __neg__(self) -> Exact:
        return Exact(self.field, {mask: -poly for mask, poly in self.parts.items()}, self.denominator)

    def __add__(self, other: Exact | int | Fraction) -> Exact:
        return self._add(other if type(other) is Exact else self._coerce(other), False)

    __radd__ = __add__

    def __sub__(self, other: Exact | int | Fraction) -> Exact:
        return self._add(other if type(other) is Exact else self._coerce(other), True)

    def __rsub__(self, other: int | Fraction) -> Exact:
        return self._coerce(other) - self

    def _coerce(self, other: Exact | int | Fraction) -> Exact:
        return other if isinstance(other, Exact) else self.field.number(other)

    def _add(self, other: Exact, subtract: bool) -> Exact:
        if not other.parts:
            return self
        if not self.parts:
            return -other if subtract else other
        field, below, other_below = self.field, self.denominator, other.denominator
        if below == other_below:
            shared, total, addends = below, self.parts.copy(), other.parts
        else:
            # Only a factor that the denominators share can cancel afterwards (Henrici).
            shared = field.unit if below.is_one() or other_below.is_one() else below.gcd(other_below)
            left, right = (other_below, below) if shared.is_one() else (other_below / shared, below / shared)
            total = {mask: poly * left for mask, poly in self.parts.items()}
            addends = {mask: poly * right for mask, poly in other.parts.items()}
            below = below * left
            field.meter.spend(len(below) + sum(map(len, total.values())))
        for mask, poly in addends.items():
            if mask not in total:
                total[mask] = -poly if subtract else poly
            elif poly := total[mask] - poly if subtract else total[mask] + poly:
                total[mask] = poly
            else:
                del total[mask]
        if total and field.modulus is None and shared.is_one():
            return Exact(field, total, below)
        return field.fraction(total, below, shared)

    def __mul__(self, other: Exact | int | Fraction) -> Exact:
        if type(other) is not Exact:
            other = self._coerce(other)
        field = self.field
        if not self.parts or not other.parts:
            return field.zero
        if len(self.parts) == 1 == len(other.parts) and field.modulus is None:
            ((m, a),), ((n, b),) = self.parts.items(), other.parts.items()
            if not m & n:
                return self._simple_product(m | n, a, self.denominator, b, other.denominator)
            square = field._square(m & n)
            if len(square) == 1 and 0 in square and square[0].is_constant():
                return self._simple_product(m ^ n, a * square[0], self.denominator, b, other.denominator)
        left = field.fraction(self.parts, other.denominator)
        right = field.fraction(other.parts, self.denominator)
        return field.fraction(field.times(left.parts, right.parts), left.denominator * right.denominator)

    __rmul__ = __mul__

    def _simple_product(self, mask: int, a: Poly, below_a: Poly, b: Poly, below_b: Poly) -> Exact:
        if not below_b.is_one() and not a.is_constant() and not (common := a.gcd(below_b)).is_one():
            a, below_b = a / common, below_b / common
        if not below_a.is_one() and not b.is_constant() and not (common := b.gcd(below_a)).is_one():
            b, below_a = b / common, below_a / common
        self.field.meter.spend(len(a) * len(b) + len(below_a) * len(below_b))
        return Exact(self.field, {mask: a * b}, below_a * below_b)

    def inverse(self) -> Exact:
        field = self.field
        if len(self.parts) == 1 and 0 in self.parts:
            return field.fraction({0: self.denominator}, self.parts[0], field.unit)
        if not self.parts:
            raise ZeroDivisionError("division by an expression that is identically zero")
        top = 1 << (max(self.parts).bit_length() - 1)
        if len(self.parts) == 1:
            mate = Exact(field, {max(self.parts): field.unit}, field.unit)
        else:
            mate = field.fraction({m: -p if m & top else p for m, p in self.parts.items()}, self.content())
            mate = Exact(field, mate.parts, field.unit)
        return mate * (self * mate).inverse()

    def content(self) -> Poly:
        """The greatest common divisor of the parts."""
        common, *others = sorted(self.parts.values(), key=len)
        for poly in others:
            common = common.gcd(poly)
        return common

    def __truediv__(self, other: Exact | int | Fraction) -> Exact:
        return self * self._coerce(other).inverse()

    def __rtruediv__(self, other: int | Fraction) -> Exact:
        return self.inverse() * other

    def __pow__(self, power: int) -> Exact:
        if power < 0:
            return self.inverse() ** -power
        if power < 2:
            return self if power else self.field.one
        half = self ** (power // 2)
        return half * half * self if power % 2 else half * half

    def __len__(self) -> int:
        """The number of terms, above and below."""
        return sum(map(len, self.parts.values())) + len(self.denominator)

    def polynomials(self) -> list[Poly]:
        return [*self.parts.values(), self.denominator]

    def as_fraction(self) -> Fraction | None:
        """The rational number that this is, if it is one."""
        if not self.parts:
            return Fraction(0)
        if set(self.parts) != {0} or not (self.parts[0].is_constant() and self.denominator.is_one()):
            return None
        value = self.parts[0].leading_coefficient()
        return Fraction(int(value.p), int(value.q))

    def __repr__(self) -> str:
        from ga.scalars.printing import show

        return show(self)
