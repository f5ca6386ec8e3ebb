"""Finding square roots in a field, adjoining those it lacks, and roots of unity.

A root is adjoined only when the field has none, so that the field stays a field. `towers.py` brings the
search down to the base field. There FLINT takes the root of a polynomial, and the root of a cyclotomic
number c is found by factoring y² - c through its norm (Trager, "Algebraic Factoring and Rational Function
Integration").
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction

from flint import fmpq, fmpq_mpoly_ctx, fmpz
from flint.utils.flint_exceptions import DomainError

from ga.scalars.enclosures import enclose
from ga.scalars.field import Exact, Field, Poly
from ga.scalars.towers import sqrt_in_tower
from rewriting.budgets import TooLarge

RADICAL_ORDER = 24  # roots of unity of orders dividing this are written in i, √2 and √3
LARGEST_ORDER = 3600
LARGEST_SEARCHED_DEGREE = 48  # of a cyclotomic field in which square roots are looked for
SPLITTING_WORK = 20  # each root can triple the search, so every step of it is counted


def find_sqrt(value: Exact) -> Exact | None:
    """A square root among the field's present elements, of either sign; None if there is none."""
    return sqrt_in_tower(_Tower(value.field), value, len(value.field.radicands))


class _Tower:
    """A `Field`, as `sqrt_in_tower` sees it."""

    def __init__(self, field: Field) -> None:
        self.field = field

    def extension(self, index: int) -> tuple[Exact, Exact]:
        return self.field.root(index), self.field.radicand(index)

    def split(self, value: Exact, index: int) -> tuple[Exact, Exact]:
        self.field.meter.spend(SPLITTING_WORK)
        bit = 1 << index
        a = {mask: poly for mask, poly in value.parts.items() if not mask & bit}
        b = {mask ^ bit: poly for mask, poly in value.parts.items() if mask & bit}
        return self.field.fraction(a, value.denominator), self.field.fraction(b, value.denominator)

    def base_sqrt(self, value: Exact) -> Exact | None:
        field = self.field
        try:
            return field.fraction({0: value.parts[0].sqrt()}, value.denominator.sqrt(), field.unit)
        except DomainError:
            if field.modulus is None:
                return None
        factor, rest = split_square(value)
        found = _cyclotomic_sqrt(field, rest.parts[0], field.modulus)
        return None if found is None else factor * found


def _cyclotomic_sqrt(field: Field, poly: Poly, modulus: Poly) -> Exact | None:
    """The root of a polynomial in the root of unity ζ alone; None if there is none or variables occur."""
    has_variables = any(degree > 0 for degree in poly.degrees()[:-1])
    if has_variables or field.cyclotomic.degree() > LARGEST_SEARCHED_DEGREE:
        return None
    ring = fmpq_mpoly_ctx.get(("y", "zeta"), "lex")
    y, zeta = ring.gens()

    def in_zeta(source: Poly) -> Poly:
        return ring.from_dict({(0, powers[-1]): c for powers, c in source.terms()})

    # The shift by 3ζ keeps the conjugates of the two roots apart, so that a factor has only one of them.
    norm = ((y - 3 * zeta) ** 2 - in_zeta(poly)).resultant(in_zeta(modulus), "zeta")
    square = field.polynomial(poly)
    shift = field.variable(field.variables) * 3
    for factor, _ in norm.factor()[1]:
        coefficients = {powers[0]: c for powers, c in factor.terms()}
        a = b = field.zero  # the factor at y + shift is a + b·y, where y² = square
        for power in range(max(coefficients), -1, -1):
            term = field.polynomial(field.context.constant(coefficients.get(power, 0)))
            a, b = a * shift + b * square + term, a + b * shift
        if b and (a / b) ** 2 == square:
            return a / b
    return None


def split_square(value: Exact) -> tuple[Exact, Exact]:
    """(factor, rest) with value = factor²·rest, where rest has no denominator and no repeated factor."""
    field = value.field
    content = value.content()
    factor = field.unit
    for poly, power in content.factor_squarefree()[1]:
        factor *= poly ** (power // 2)
    below = field.unit
    for poly, power in value.denominator.factor_squarefree()[1]:
        below *= poly ** ((power + 1) // 2)
    outside = field.fraction({0: factor}, below)
    spare = below * below / value.denominator
    parts = {mask: poly / (factor * factor) * spare for mask, poly in value.parts.items()}
    scale = _square_scale(coefficient for poly in parts.values() for coefficient in poly.coeffs())
    return outside * scale, field.fraction(parts, field.unit) / scale**2


def _square_scale(coefficients: Iterable[fmpq]) -> Fraction:
    """A rational whose square, divided out, leaves small whole coefficients."""
    above, below = 0, 1
    for coefficient in coefficients:
        above = math.gcd(above, int(coefficient.p))
        below = math.lcm(below, int(coefficient.q))
    whole = fmpz(above * below)
    factors = whole.factor() if whole.bit_length() < 64 else []
    return Fraction(math.prod(int(prime) ** (power // 2) for prime, power in factors), below)


def sqrt(value: Exact) -> Exact:
    """A square root of either sign, adjoined to the field if need be."""
    found = find_sqrt(value)
    if found is not None:
        return found
    factor, rest = split_square(value)
    return factor * value.field.adjoin(rest)


def order_for(multiples: Iterable[Fraction]) -> int:
    """The `order` of a field that is to hold i and the cosines of these multiples of π."""
    order = math.lcm(4, *(2 * multiple.denominator for multiple in multiples))
    if order > LARGEST_ORDER:
        raise TooLarge(f"fixed angles must be multiples of 360°/n for one n up to {LARGEST_ORDER}")
    return 1 if RADICAL_ORDER % order == 0 else order


def root_of_unity(field: Field, turn: Fraction) -> Exact:
    """exp(2πi·turn), where a root adjoined to a rational number counts as its principal root."""
    turn %= 1
    if field.order % turn.denominator == 0:
        return field.variable(field.variables) ** int(turn * field.order) if turn else field.one
    if RADICAL_ORDER % turn.denominator:
        raise ValueError(
            f"a field of order {field.order} lacks the root of unity of order {turn.denominator}"
        )
    i = _principal(field, -1)
    return cos_pi(field, 2 * turn) + i * cos_pi(field, Fraction(1, 2) - 2 * turn)


def cos_pi(field: Field, multiple: Fraction) -> Exact:
    """cos(multiple·π)."""
    multiple = abs((multiple + 1) % 2 - 1)
    if multiple.denominator <= 3:
        return field.number(Fraction(round(2 * math.cos(math.pi * multiple)), 2))
    if field.order % (2 * multiple.denominator) == 0:
        return (root_of_unity(field, multiple / 2) + root_of_unity(field, -multiple / 2)) / 2
    if multiple > Fraction(1, 2):
        return -cos_pi(field, 1 - multiple)
    if multiple.denominator in (4, 6):
        return _principal(field, multiple.denominator // 2) / 2
    if multiple.denominator == 12:
        return _principal(field, 2) * (_principal(field, 3) + (1 if multiple.numerator == 1 else -1)) / 4
    raise ValueError(f"a field of order {field.order} lacks cos({multiple}·π)")


def _principal(field: Field, number: int) -> Exact:
    """The positive root of a positive number, or i times that of its negative."""
    root = sqrt(field.number(number))
    ball = enclose(root)
    leading = ball.real if number > 0 else ball.imag
    return root if leading > 0 else -root
