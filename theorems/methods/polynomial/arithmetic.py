"""Integer polynomials under a budget. Variables are known by index; the highest is eliminated first."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from flint import fmpq_mpoly_ctx, fmpz, fmpz_mpoly, fmpz_mpoly_ctx
from flint.utils.flint_exceptions import DomainError

from ga.layout import monomial, multiple, signed_sum
from rewriting.budgets import Meter, TooLarge

Poly: TypeAlias = fmpz_mpoly
Ring: TypeAlias = fmpz_mpoly_ctx
MAX_TERMS = 2_000_000
MAX_FACTORED = 3000  # terms; a larger polynomial is kept whole


class PolynomialMeter(Meter):
    """A meter that multiplies polynomials, and counts the products of their terms."""

    def __init__(self, work: float = math.inf) -> None:
        super().__init__(work, "out of size: the polynomials grew too large")

    def spend(self, work: float) -> None:
        super().spend(work + 20)  # each call into FLINT costs about as much as twenty terms

    def times(self, first: Poly, second: Poly) -> Poly:
        self.spend(len(first) * len(second))
        product = first * second
        if len(product) > MAX_TERMS:
            raise TooLarge(f"out of size: a polynomial has more than {MAX_TERMS} terms")
        return product

    def gcd(self, first: Poly, second: Poly) -> Poly:
        self.spend(20 * (len(first) + len(second)))
        return first.gcd(second)


def ring_of(names: Iterable[str]) -> Ring:
    return fmpz_mpoly_ctx.get(tuple(names) or ("v0",), "lex")


def moved(poly: Poly, ring: Ring, places: Mapping[int, int]) -> Poly:
    """The polynomial in another ring, with its variables in these places. The others are set to zero."""
    mapping: dict[str | int, str | int] = dict(places.items())
    return poly.project_to_context(ring, mapping=mapping)


def variables(poly: Poly) -> list[int]:
    return [index for index, degree in enumerate(poly.degrees()) if degree > 0]


def main_variable(poly: Poly) -> int:
    """The highest variable, or -1 for a constant."""
    return max(variables(poly), default=-1)


def degree(poly: Poly, variable: int) -> int:
    return int(poly.degrees()[variable])


def degree_in(poly: Poly, some: Sequence[int]) -> int:
    """The total degree in some of the variables."""
    return max((int(sum(powers[index] for index in some)) for powers in poly.monoms()), default=0)


def split(poly: Poly, variable: int) -> tuple[Poly, Poly]:
    """The coefficient of the variable's highest power, and the terms with lower powers."""
    initial, rest = divmod(poly, poly.context().gen(variable) ** max(degree(poly, variable), 0))
    return initial, rest


def coefficients(poly: Poly, variable: int) -> list[Poly]:
    """The coefficient of each power of the variable, from the constant one up."""
    found = [poly * 0] * (degree(poly, variable) + 1)
    while poly:
        power = degree(poly, variable)
        found[power], poly = split(poly, variable)
    return found


def pseudo_remainder(
    poly: Poly, divisor: Poly, variable: int, meter: PolynomialMeter
) -> tuple[Poly, list[Poly]]:
    """`poly` times factors of the divisor's initial, less a multiple of the divisor; and those factors."""
    least, x = degree(divisor, variable), poly.context().gen(variable)
    initial, tail = split(divisor, variable)
    scales = []
    while (power := degree(poly, variable)) >= least:
        lead, rest = split(poly, variable)
        shared = meter.gcd(lead, initial)
        scales.append(initial / shared)
        poly = meter.times(scales[-1], rest) - meter.times(lead / shared, tail * x ** (power - least))
    return poly, scales


def pseudo_divide(
    poly: Poly, divisor: Poly, variable: int, meter: PolynomialMeter
) -> tuple[Poly, Poly, Poly]:
    """The multiplier, quotient and remainder in multiplier·poly = quotient·divisor + remainder."""
    least, x = degree(divisor, variable), poly.context().gen(variable)
    initial = split(divisor, variable)[0]
    multiplier, quotient = x**0, x * 0
    while (power := degree(poly, variable)) >= least:
        step = split(poly, variable)[0] * x ** (power - least)
        multiplier = meter.times(multiplier, initial)
        quotient = meter.times(quotient, initial) + step
        poly = meter.times(initial, poly) - meter.times(step, divisor)
    return multiplier, quotient, poly


def integer_content(poly: Poly) -> fmpz:
    """The greatest common divisor of the coefficients."""
    return poly.primitive()[0]


def primitive(poly: Poly) -> Poly:
    """Without its integer content, and with a positive leading coefficient."""
    if not poly:
        return poly
    part = poly.primitive()[1]
    return -part if part.leading_coefficient() < 0 else part


def factors(poly: Poly, meter: PolynomialMeter) -> list[Poly]:
    """The distinct factors that are not constant, shortest first; irreducible unless very long."""
    if poly.is_constant():
        return []
    if len(poly) > MAX_FACTORED:
        return [primitive(poly)]
    meter.spend(200 * len(poly))
    try:
        parts = [part for part, _ in poly.factor()[1]]
    except OverflowError:
        # python-flint 0.9 cannot sort integer factors with large coefficients, but it can sort rational ones.
        ring = poly.context()
        rational = fmpq_mpoly_ctx.get(ring.names(), "lex").from_dict(poly.to_dict())
        parts = [
            ring.from_dict({powers: number.p for powers, number in part.terms()})
            for part, _ in rational.factor()[1]
        ]
    return sorted(map(primitive, parts), key=lambda part: (len(part), str(part)))


def square_free(poly: Poly, meter: PolynomialMeter) -> Poly:
    """The polynomial with the same zeros and no repeated factor."""
    return math.prod(factors(poly, meter), start=poly**0) if poly else poly


def without_factors_of(poly: Poly, others: Iterable[Poly], meter: PolynomialMeter) -> Poly:
    """What is left of a polynomial that is not zero, once it shares no factor with the others."""
    for other in others:
        while not poly.is_constant() and not (shared := meter.gcd(poly, other)).is_constant():
            poly /= shared
    return poly


def quotient_or_none(poly: Poly, divisor: Poly) -> Poly | None:
    """The quotient, if the division is exact."""
    try:
        return poly / divisor
    except DomainError:
        return None


def show(poly: Poly, names: Sequence[str], times: str = "·", raised: str = "") -> str:
    """The polynomial as text: with superscripts, or with `raised` before each exponent."""
    terms = (
        multiple(number, monomial(names, powers, times, raised), times) for powers, number in poly.terms()
    )
    return signed_sum(terms)
