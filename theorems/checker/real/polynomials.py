"""Polynomials as polynomials in one of their variables, with the work counted before FLINT does it.

A unit of work is about a microsecond. FLINT cannot be interrupted, so each long call is priced from the
sizes of its arguments, and is refused if the meter cannot pay for it.
"""

from __future__ import annotations

import math
from collections.abc import Iterable

from flint import fmpq, fmpq_mpoly, fmpq_poly

from rewriting.budgets import Meter

CALL = 20  # the work of any call, however small its arguments


def sign_of(number: fmpq | int) -> int:
    return int(number > 0) - int(number < 0)


def variables_of(poly: fmpq_mpoly) -> list[int]:
    return [variable for variable, power in enumerate(poly.degrees()) if power] if poly else []


def degree(poly: fmpq_mpoly, variable: int) -> int:
    """The degree in the variable, which is -1 for the zero polynomial."""
    return int(poly.degrees()[variable])


def leading(poly: fmpq_mpoly, variable: int) -> fmpq_mpoly:
    """The coefficient of the highest power of the variable."""
    return poly // poly.context().gen(variable) ** max(degree(poly, variable), 0)


def reductum(poly: fmpq_mpoly, variable: int) -> fmpq_mpoly:
    """The polynomial without its highest power of the variable."""
    return poly % poly.context().gen(variable) ** max(degree(poly, variable), 0)


def coefficients(poly: fmpq_mpoly, variable: int) -> list[fmpq_mpoly]:
    """The coefficients of the powers of the variable, from the lowest up."""
    found = []
    while poly:
        poly, coefficient = divmod(poly, poly.context().gen(variable))
        found.append(coefficient)
    return found


def univariate(poly: fmpq_mpoly, variable: int) -> fmpq_poly:
    """A polynomial that has no other variable, in FLINT's type for those."""
    numbers = [fmpq(0)] * (degree(poly, variable) + 1)
    for powers, number in poly.terms():
        numbers[powers[variable]] = number
    return fmpq_poly(numbers)


def words(poly: fmpq_mpoly) -> float:
    """About how many machine words a coefficient takes, judged by three of them."""
    if not poly:
        return 1
    return 1 + max(poly.coefficient(k).height_bits() for k in (0, len(poly) // 2, len(poly) - 1)) / 64


def product(first: fmpq_mpoly, second: fmpq_mpoly, meter: Meter) -> fmpq_mpoly:
    meter.spend(CALL + len(first) * len(second) * (words(first) + words(second)) / 200)
    return first * second


def pseudo_division(
    poly: fmpq_mpoly, divisor: fmpq_mpoly, variable: int, meter: Meter
) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """The q and the r of lower degree with cᵏ·poly = q·divisor + r, where c leads the divisor."""
    lead = leading(divisor, variable)
    quotient = poly.context().constant(0)
    while (excess := degree(poly, variable) - degree(divisor, variable)) >= 0:
        term = leading(poly, variable) * poly.context().gen(variable) ** excess
        quotient = product(lead, quotient, meter) + term
        poly = product(lead, poly, meter) - product(term, divisor, meter)
    return quotient, poly


def content(poly: fmpq_mpoly, variable: int, meter: Meter) -> fmpq_mpoly:
    """The greatest common divisor of the coefficients, scaled so that dividing by it leaves a leading 1."""
    meter.spend(CALL + 2 * len(poly) * words(poly))
    common = poly.context().constant(0)
    for coefficient in coefficients(poly, variable):
        common = common.gcd(coefficient)
    return common * poly.leading_coefficient()


def resultant(first: fmpq_mpoly, second: fmpq_mpoly, variable: int, meter: Meter) -> fmpq_mpoly:
    """The resultant, priced by a bound on its number of terms and on the length of its coefficients."""
    m, n = degree(first, variable), degree(second, variable)
    others = {*variables_of(first), *variables_of(second)} - {variable}
    by_degrees = math.prod(n * degree(first, other) + m * degree(second, other) + 1 for other in others)
    total = n * int(first.total_degree()) + m * int(second.total_degree()) - m * n
    terms = min(by_degrees, math.comb(total + len(others), len(others)))
    length = 1 + n * (words(first) - 1) + m * (words(second) - 1)
    by_terms = math.comb(len(first) + n, n) * math.comb(len(second) + m, m)
    meter.spend(CALL + m * n * min(terms, by_terms) ** 1.5 * length / 60)
    return first.resultant(second, variable)


def factorization(poly: fmpq_mpoly, meter: Meter) -> tuple[int, list[tuple[fmpq_mpoly, int]]]:
    """The sign of the constant factor, and the irreducible factors with their powers."""
    meter.spend(5 * CALL + len(poly) * words(poly) * (1 + int(poly.total_degree()) / 8))
    constant, powers = poly.factor()
    return sign_of(constant), [(factor, int(power)) for factor, power in powers]


def factors(polys: Iterable[fmpq_mpoly], meter: Meter) -> list[fmpq_mpoly]:
    """The irreducible factors of those polynomials that are not constant, each once."""
    found: list[fmpq_mpoly] = []
    for poly in polys:
        if not poly.is_constant() and poly not in found:
            found += [factor for factor, _ in factorization(poly, meter)[1] if factor not in found]
    return found
