"""Points with real algebraic coordinates, and the exact sign of a polynomial at one.

A point is built one coordinate at a time. Each is a `Root`: the only root in a rational interval of a
polynomial whose coefficients are taken at the coordinates before it. A sign that is not zero shows in ball
arithmetic once the intervals are narrow enough. Zero never rests on that: a polynomial vanishes at a root
just if its greatest common divisor with the root's own polynomial changes sign across the interval.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from flint import arb, ctx, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from rewriting.budgets import Meter
from theorems.checker.real.polynomials import (
    CALL,
    content,
    degree,
    leading,
    pseudo_division,
    reductum,
    sign_of,
    variables_of,
    words,
)

FIRST_BITS = 16
BITS_BEFORE_EXACT_TEST = 64


@dataclass(eq=False)
class Root:
    """The one root of `poly` over `base` between `low` and `high`, which close in on it as needed.

    The root is simple, and neither end is a root, unless the number is rational and both ends are it.
    `minimal` says that `poly` is irreducible and has no other variable. `zeros` are known to vanish here.
    """

    base: Point
    variable: int
    poly: fmpq_mpoly
    low: fmpq
    high: fmpq
    minimal: bool
    zeros: list[fmpq_mpoly] = field(default_factory=list)
    _sign_below: int = 0
    _stride: int = 2

    @property
    def is_rational(self) -> bool:
        return self.low == self.high

    def halve(self) -> None:
        if not self.is_rational:
            self._cut((self.low + self.high) / 2)

    def narrow(self, bits: int) -> None:
        """Make the interval shorter than 2⁻ᵇⁱᵗˢ. The secant only suggests where to cut it."""
        while (width := self.high - self.low) * (1 << bits) > 1:
            parts = 1 << min(self._stride, bits)
            step = width / parts
            guess = self.low + step * self._secant(parts)
            self._cut(guess - step)
            self._cut(guess + step)
            if self.high - self.low <= 2 * step:
                self._stride = min(2 * self._stride, bits)
            else:
                self._stride = max(self._stride // 2, 2)
                self.halve()

    def _secant(self, parts: int) -> int:
        """After about how many of so many equal parts of the interval the secant crosses zero."""
        bits = int((self.high - self.low).q.bit_length()) + parts.bit_length() + FIRST_BITS
        below = self.base.enclosure(self._at(self.low), bits).mid()
        above = self.base.enclosure(self._at(self.high), bits).mid()
        with ctx.workprec(bits):
            place = (below / (below - above) * parts).mid()
            if not 0 < place < parts:
                return parts // 2
            return int(place.floor().unique_fmpz() or 0)

    def _cut(self, place: fmpq) -> None:
        """Keep the side of `place` on which the polynomial changes sign."""
        if not self.low < place < self.high:
            return
        if not self._sign_below:
            self._sign_below = self.base.sign(self._at(self.low))
        sign = self.base.sign(self._at(place))
        if sign == 0:
            self.low = self.high = place
        elif sign == self._sign_below:
            self.low = place
        else:
            self.high = place

    def _at(self, place: fmpq) -> fmpq_mpoly:
        length = words(self.poly) + degree(self.poly, self.variable) * place.height_bits() / 64
        self.base.meter.spend(CALL + len(self.poly) * length**1.3 / 20)
        return self.poly.subs({self.variable: place})

    def is_zero_of(self, poly: fmpq_mpoly) -> bool:
        """Whether the polynomial, in this variable and those of the base, vanishes here.

        A divisor of the root's polynomial has no other root in the interval, and this one at most simply.
        """
        if self.is_rational:
            return self.base.sign(poly.subs({self.variable: self.low})) == 0
        if self.minimal and variables_of(poly) == [self.variable]:
            return not poly % self.poly
        common = self.base.remainders(self.poly, poly, self.variable)[-1]
        below, above = (self.base.sign(common.subs({self.variable: end})) for end in (self.low, self.high))
        return below != above


@dataclass(frozen=True, eq=False)
class Point:
    """Values for some variables of a ring. All work at the point is charged to `meter`."""

    ring: fmpq_mpoly_ctx
    meter: Meter
    roots: tuple[Root, ...] = ()

    def extended(self, root: Root) -> Point:
        return Point(self.ring, self.meter, (*self.roots, root))

    def rational(self, variable: int, value: fmpq) -> Root:
        """The rational number as a further coordinate."""
        return Root(self, variable, self.ring.gen(variable) - value, value, value, minimal=True)

    def with_value(self, variable: int, value: fmpq | int) -> Point:
        return self.extended(self.rational(variable, fmpq(value)))

    def coordinate(self, variable: int) -> Root | None:
        return next((root for root in self.roots if root.variable == variable), None)

    def reduced(self, poly: fmpq_mpoly) -> fmpq_mpoly:
        """A polynomial with the same value here: rational coordinates are put in, and powers lowered."""
        self.meter.spend(CALL + len(poly) * words(poly) / 2)
        present = variables_of(poly)
        roots = [root for root in self.roots if root.variable in present]
        if values := {root.variable: root.low for root in roots if root.is_rational}:
            poly = poly.subs(dict(values.items()))
        for root in roots:
            if root.minimal and not root.is_rational:
                excess = max(degree(poly, root.variable) - degree(root.poly, root.variable) + 1, 0)
                self.meter.spend(excess * len(poly) * (words(poly) + excess * words(root.poly)) / 100)
                poly %= root.poly
        return poly

    def enclosure(self, poly: fmpq_mpoly, bits: int) -> arb:
        """A ball around the value, which shrinks to it as `bits` grows."""
        present = variables_of(poly)
        roots = [root for root in self.roots if root.variable in present]
        if len(roots) < len(present):
            raise ArithmeticError("a polynomial is evaluated before all its variables have values")
        for root in roots:
            root.narrow(bits)
        self.meter.spend(CALL + len(poly) * (2 + len(roots)) * (1 + bits / 1000))
        with ctx.workprec(bits + 32):
            balls = [(root.variable, arb(root.low).union(arb(root.high))) for root in roots]
            tables = [(variable, _powers(ball, degree(poly, variable))) for variable, ball in balls]
            total = arb(0)
            for powers, coefficient in poly.terms():
                term = arb(coefficient)
                for variable, table in tables:
                    term *= table[powers[variable]]
                total += term
            return total

    def sign(self, poly: fmpq_mpoly) -> int:
        """The exact sign of the polynomial here."""
        if any(poly in root.zeros for root in self.roots):
            return 0
        if not poly.is_constant():
            poly = self.reduced(poly)
        if poly.is_constant():
            return sign_of(poly.leading_coefficient())
        bits = FIRST_BITS
        while True:
            ball = self.enclosure(poly, bits)
            if ball > 0:
                return 1
            if ball < 0:
                return -1
            if bits == BITS_BEFORE_EXACT_TEST and self._last_root_in(poly).is_zero_of(poly):
                return 0
            bits *= 2

    def _last_root_in(self, poly: fmpq_mpoly) -> Root:
        return next(root for root in reversed(self.roots) if degree(poly, root.variable) > 0)

    def trimmed(self, poly: fmpq_mpoly, variable: int) -> fmpq_mpoly:
        """The polynomial in one more variable, without the leading terms whose coefficients vanish here."""
        while poly and self.sign(leading(poly, variable)) == 0:
            poly = reductum(poly, variable)
        return poly

    def remainders(self, first: fmpq_mpoly, second: fmpq_mpoly, variable: int) -> list[fmpq_mpoly]:
        """Sturm's sequence of two polynomials in one more variable, whose coefficients are taken here.

        Each term is a positive multiple of minus the remainder of the two before it, so the last is their
        greatest common divisor. A content divides a leading coefficient, so it does not vanish here.
        """
        chain = [first]
        while second := self.trimmed(second, variable):
            common = content(second, variable, self.meter)
            second /= common * self.sign(common)
            divisor = second * self.sign(leading(second, variable))
            remainder = pseudo_division(chain[-1], divisor, variable, self.meter)[1]
            chain.append(second)
            second = -remainder
        return chain


def _powers(ball: arb, highest: int) -> list[arb]:
    table = [arb(1)]
    for _ in range(highest):
        table.append(table[-1] * ball)
    return table
