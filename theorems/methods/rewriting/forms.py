"""Scalars and vectors in normal form, and their arithmetic.

Every denominator is a factor of something the statement itself divides by, so each result holds in every
figure that exists, not only in a general one.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from flint import fmpq

from rewriting.budgets import GaveUp, Meter
from theorems.methods.rewriting.invariants import Indices, Invariants, Poly, factored_size

Parts = dict[Indices, Poly]
SCALAR: Indices = ()


class Form:
    """A sum of parts over one denominator.

    A part multiplies 1 (key `()`), free vector k (`(k,)`), its quarter turn (`(k, k)`, in the plane), or a
    cross product (`(j, k)` with j < k, in space). A point is its offset from the first free point.
    """

    __slots__ = ("denominator", "parts")

    def __init__(self, parts: Parts, denominator: Poly) -> None:
        self.parts, self.denominator = parts, denominator

    @property
    def size(self) -> int:
        return len(self.denominator) + sum(map(len, self.parts.values()))

    @property
    def degree(self) -> int:
        return int(max(poly.total_degree() for poly in (self.denominator, *self.parts.values())))

    def __neg__(self) -> Form:
        return Form({key: -part for key, part in self.parts.items()}, self.denominator)

    def is_constant(self) -> bool:
        return all(poly.is_constant() for poly in (self.denominator, *self.parts.values()))

    def equals(self, other: Form) -> bool:
        return self.denominator == other.denominator and self.parts == other.parts


def _factored_weight(form: Form) -> int:
    return 2 * factored_size(form.denominator) + sum(1 + factored_size(part) for part in form.parts.values())


class Algebra:
    """Arithmetic on forms, within a budget of products of terms."""

    def __init__(self, ring: Invariants, budget: int) -> None:
        self.ring, self._spend = ring, Meter(budget).spend
        self.zero = Form({}, ring.one)
        self.known: list[tuple[int, int, Form]] = []  # this power of this variable has this value

    def scalar(self, poly: Poly) -> Form:
        return Form({SCALAR: poly} if poly else {}, self.ring.one)

    def number(self, value: Fraction) -> Form:
        return self.scalar(self.ring.context.constant(fmpq(value.numerator, value.denominator)))

    def add(self, x: Form, y: Form) -> Form:
        if not (x.parts and y.parts):
            return x if x.parts else y
        if x.denominator == y.denominator:
            return self._collect([*x.parts.items(), *y.parts.items()], x.denominator)
        common = x.denominator.gcd(y.denominator)
        left, right = y.denominator / common, x.denominator / common
        self._spend(x.size * len(left) + y.size * len(right))
        terms = [(key, part * left) for key, part in x.parts.items()]
        return self._collect(
            terms + [(key, part * right) for key, part in y.parts.items()], x.denominator * left
        )

    def scale(self, factor: Form, x: Form) -> Form:
        if not factor.parts:
            return self.zero
        self._spend(factor.size * x.size)
        times = factor.parts[SCALAR]
        terms = [(key, part * times) for key, part in x.parts.items()]
        return self._collect(terms, x.denominator * factor.denominator)

    def inverse(self, x: Form) -> Form:
        if not x.parts:
            raise GaveUp("a construction divides by something that vanishes")
        return self._collect([(SCALAR, x.denominator)], x.parts[SCALAR])

    def perp(self, v: Form) -> Form:
        parts = {key * 2: part for key, part in v.parts.items() if len(key) == 1}
        return Form(parts | {key[:1]: -part for key, part in v.parts.items() if len(key) == 2}, v.denominator)

    def dot(self, u: Form, v: Form) -> Form:
        self._spend(u.size * v.size)
        total = self.ring.zero
        for a, x in u.parts.items():
            total += x * sum((y * self._dot(a, b) for b, y in v.parts.items()), self.ring.zero)
        return self._collect([(SCALAR, total)], u.denominator * v.denominator)

    def cross(self, u: Form, v: Form) -> Form:
        self._spend(u.size * v.size)
        terms = [
            (key, x * y * factor)
            for a, x in u.parts.items()
            for b, y in v.parts.items()
            for key, factor in self._cross(a, b)
        ]
        return self._collect(terms, u.denominator * v.denominator)

    def _dot(self, a: Indices, b: Indices) -> Poly:
        ring = self.ring
        if len(a) < len(b):
            a, b = b, a
        if len(a) > len(b):
            return ring.bracket(a[0], *b) if ring.dimension == 2 else ring.bracket(*a, *b)
        if len(a) == 1 or ring.dimension == 2:
            return ring.dot(a[0], b[0])
        return ring.dot(a[0], b[0]) * ring.dot(a[1], b[1]) - ring.dot(a[0], b[1]) * ring.dot(a[1], b[0])

    def _cross(self, a: Indices, b: Indices) -> list[tuple[Indices, Poly]]:
        if len(b) == 2:
            return [(b[:1], self._dot(a, b[1:])), (b[1:], -self._dot(a, b[:1]))]
        if len(a) == 2 or a > b:
            return [(key, -factor) for key, factor in self._cross(b, a)]
        return [(a + b, self.ring.one)] if a < b else []

    def simplify(self, x: Form) -> Form:
        """The shortest of the form and what the identities make of it, as a whole or factor by factor."""
        x = self._substitute(x, roots=False)
        whole = self.normal(x)
        if whole.size <= 2 or (whole is x and x.size <= 3):
            return whole
        substituted = self._substitute(x)
        options = [self._by_factors(form) for form in dict.fromkeys([substituted, x])]
        options += [whole] * (whole.size < options[0].size)
        return min(options, key=_factored_weight) if len(options) > 1 else options[0]

    def normal(self, x: Form) -> Form:
        """The form with every identity applied; it has no parts if a scalar is zero."""
        straighten = self.ring.straighten
        while True:
            self._spend(x.size * self.ring.vectors)
            parts = {key: straighten(part) for key, part in x.parts.items()}
            denominator = straighten(x.denominator)
            straight = x if x.equals(Form(parts, denominator)) else self._collect(parts.items(), denominator)
            x = self._substitute(straight)
            if x is straight:
                return x

    def _by_factors(self, x: Form) -> Form:
        self._spend(20 * x.size)
        terms = [(key, self.ring.tidy(part)) for key, part in x.parts.items()]
        return self._substitute(self._collect(terms, self.ring.tidy(x.denominator)), roots=False)

    def _substitute(self, x: Form, roots: bool = True) -> Form:
        """Replace the squares of radii and roots by their values; without `roots`, only roots of numbers."""
        for variable, power, value in reversed(self.known):
            if power == 2 and not roots and not value.is_constant():
                continue
            polys = [x.denominator, *x.parts.values()]
            times = max(poly.degrees()[variable] for poly in polys) // power
            if times <= 0:
                continue
            divisor, above = self.ring.variables[variable] ** power, value.parts.get(SCALAR, self.ring.zero)
            for _ in range(times):
                self._spend(sum(map(len, polys)) * value.size)
                splits = [divmod(poly, divisor) for poly in polys]
                polys = [quotient * above + rest * value.denominator for quotient, rest in splits]
            x = self._collect(zip(x.parts, polys[1:], strict=True), polys[0])
        return x

    def _collect(self, terms: Iterable[tuple[Indices, Poly]], denominator: Poly) -> Form:
        """The sum of the terms over the denominator, in lowest terms."""
        if not denominator:
            raise GaveUp("a construction divides by something that vanishes")
        parts: Parts = {}
        for key, part in terms:
            parts[key] = parts[key] + part if key in parts else part
        parts = {key: part for key, part in parts.items() if part}
        if denominator.is_one():
            return Form(parts, denominator)
        common = denominator
        for part in parts.values():
            if common.is_constant():
                break
            common = common.gcd(part)
        common *= denominator.leading_coefficient() / common.leading_coefficient()
        if common.is_one():
            return Form(parts, denominator)
        return Form({key: part / common for key, part in parts.items()}, denominator / common)
