"""Integer polynomials under a budget. Variables are known by index; the highest is eliminated first."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpq_mpoly_ctx, fmpz_mpoly_ctx

from ga.superscripts import superscript
from rewriting.budgets import Meter, TooLarge

Poly = Any
Ring = Any
MAX_TERMS = 2_000_000
MAX_FACTORED = 3000  # terms; a larger polynomial is kept whole


class Budget(Meter):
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


def pseudo_remainder(poly: Poly, divisor: Poly, variable: int, budget: Budget) -> Poly:
    """`poly` times a factor of a power of the divisor's initial, less a multiple of the divisor."""
    least, x = degree(divisor, variable), poly.context().gen(variable)
    initial, tail = split(divisor, variable)
    while (power := degree(poly, variable)) >= least:
        lead, rest = split(poly, variable)
        shared = budget.gcd(lead, initial)
        poly = budget.times(initial / shared, rest) - budget.times(lead / shared, tail * x ** (power - least))
    return poly


def pseudo_divide(poly: Poly, divisor: Poly, variable: int, budget: Budget) -> tuple[Poly, Poly, Poly]:
    """The multiplier, quotient and remainder in multiplier·poly = quotient·divisor + remainder."""
    least, x = degree(divisor, variable), poly.context().gen(variable)
    initial = split(divisor, variable)[0]
    multiplier, quotient = x**0, x * 0
    while (power := degree(poly, variable)) >= least:
        step = split(poly, variable)[0] * x ** (power - least)
        multiplier, quotient = budget.times(multiplier, initial), budget.times(quotient, initial) + step
        poly = budget.times(initial, poly) - budget.times(step, divisor)
    return multiplier, quotient, poly


def primitive(poly: Poly) -> Poly:
    """Without its integer content, and with a positive leading coefficient."""
    if not poly:
        return poly
    part = poly.primitive()[1]
    return -part if part.leading_coefficient() < 0 else part


def factors(poly: Poly, budget: Budget) -> list[Poly]:
    """The distinct factors that are not constant, shortest first; irreducible unless very long."""
    if poly.is_constant():
        return []
    if len(poly) > MAX_FACTORED:
        return [primitive(poly)]
    budget.spend(200 * len(poly))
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


def square_free(poly: Poly, budget: Budget) -> Poly:
    """The polynomial with the same zeros and no repeated factor."""
    return math.prod(factors(poly, budget), start=poly**0) if poly else poly


def quotient_or_none(poly: Poly, divisor: Poly) -> Poly | None:
    from flint.utils.flint_exceptions import DomainError

    try:
        return poly / divisor
    except DomainError:
        return None


def show(poly: Poly, names: Sequence[str], times: str = "·", raised: str = "") -> str:
    """The polynomial as text: with superscripts, or with `raised` before each exponent."""
    text = ""
    for powers, coefficient in poly.terms():
        parts = [
            name + ("" if power == 1 else f"{raised}{power}" if raised else superscript(power))
            for name, power in zip(names, powers, strict=False)
            if power
        ]
        number = [] if abs(coefficient) == 1 and parts else [str(abs(coefficient))]
        sign = (" - " if coefficient < 0 else " + ") if text else "-" * (coefficient < 0)
        text += sign + times.join(number + parts)
    return text or "0"
