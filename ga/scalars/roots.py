"""Finding square roots in a field, adjoining those it lacks, and roots of unity."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction

from flint import fmpq_mpoly_ctx, fmpz
from flint.utils.flint_exceptions import DomainError

from ga.scalars.field import Exact, Field, Poly
from rewriting.budgets import TooLarge

RADICAL_ORDER = 24  # roots of unity of orders dividing this are written in i, √2 and √3
LARGEST_ORDER = 3600
LARGEST_SEARCHED_DEGREE = 48  # of a cyclotomic field in which square roots are looked for


def find_sqrt(value: Exact) -> Exact | None:
    """A square root among the field's present elements, of either sign; None if there is none."""
    return _find(value, len(value.field.radicands))


def _find(value: Exact, level: int) -> Exact | None:
    field = value.field
    if not value:
        return value
    if level == 0:
        return _base_sqrt(value)
    field.meter.spend(20)
    level -= 1
    bit, root, radicand = 1 << level, field.root(level), field.radicand(level)
    a = field.fraction({m: p for m, p in value.parts.items() if not m & bit}, value.denominator)
    b = field.fraction({m ^ bit: p for m, p in value.parts.items() if m & bit}, value.denominator)
    if not b:
        if (found := _find(a, level)) is not None:
            return found
        found = _find(a * radicand, level)
        return None if found is None else found / root
    # (x + y·root)² = a + b·root gives x² = (a ± √(a² - b²·radicand))/2.
    norm = _find(a * a - b * b * radicand, level)
    for twice_square in () if norm is None else (a + norm, a - norm):
        if x := _find(twice_square / 2, level):
            return x + b / (x * 2) * root
    return None


def _base_sqrt(value: Exact) -> Exact | None:
    field = value.field
    try:
        return field.fraction({0: value.parts[0].sqrt()}, value.denominator.sqrt(), field.unit)
    except DomainError:
        if field.modulus is None:
            return None
    factor, rest = split_square(value)
    found = _cyclotomic_sqrt(field, rest.parts[0])
    return None if found is None else factor * found


def _cyclotomic_sqrt(field: Field, poly: Poly) -> Exact | None:
    """Factor y² - poly over the cyclotomic field through its norm (Trager's method)."""
    if (
        field.lower(poly) is None
        or (modulus := field.lower(field.modulus)).degree() > LARGEST_SEARCHED_DEGREE
    ):
        return None
    y, zeta = fmpq_mpoly_ctx.get(("y", "zeta"), "lex").gens()
    constant, minimal = (
        sum(c * zeta**k for k, c in enumerate(p.coeffs())) for p in (field.lower(poly), modulus)
    )
    target, shift = field.polynomial(poly), field.variable(field.variables) * 3
    for factor, _ in ((y - 3 * zeta) ** 2 - constant).resultant(minimal, "zeta").factor()[1]:
        coefficients = {powers[0]: c for powers, c in factor.terms()}
        a = b = field.zero  # the factor at y + shift is a + b·y, where y² = poly
        for power in range(max(coefficients), -1, -1):
            term = field.polynomial(field.context.constant(coefficients.get(power, 0)))
            a, b = a * shift + b * target + term, a + b * shift
        if b and (a / b) ** 2 == target:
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


def _square_scale(coefficients: Iterable[Poly]) -> Fraction:
    """A rational whose square, divided out, leaves small whole coefficients."""
    above, below = 0, 1
    for coefficient in coefficients:
        above, below = math.gcd(above, int(coefficient.p)), math.lcm(below, int(coefficient.q))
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
    from ga.scalars.enclosures import enclose

    root = sqrt(field.number(number))
    ball = enclose(root)
    return root if (ball.real if number > 0 else ball.imag) > 0 else -root
