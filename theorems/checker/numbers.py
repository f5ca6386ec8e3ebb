"""The numbers of a field, as a certificate holds them."""

from __future__ import annotations

import re
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly

from ga.scalars.field import Exact, Field
from rewriting.budgets import TooLarge
from theorems.checker.evaluator import LARGEST_EXPONENT
from theorems.checker.records import Record
from theorems.checker.rejection import need

PolynomialText: TypeAlias = str  # multiplied out, such as "1/2*x0^2*x3 - x1 + 4"
_POWER = re.compile(r"x([0-9]+)(?:\^([0-9]+))?")


class SavedNumber(Record, frozen=True):
    """A sum of `parts`, `over` a polynomial. A part is a polynomial times the roots in its bit mask."""

    parts: tuple[tuple[int, PolynomialText], ...]
    over: PolynomialText = "1"


def write_number(value: Exact) -> SavedNumber:
    parts = [(mask, str(value.parts[mask])) for mask in sorted(value.parts)]
    return SavedNumber(tuple(parts), str(value.denominator))


def read_number(saved: SavedNumber, field: Field) -> Exact:
    parts = {mask: read_polynomial(text, field) for mask, text in saved.parts}
    below = read_polynomial(saved.over, field)
    adjoined = all(0 <= mask < 1 << len(field.radicands) for mask in parts)
    need(adjoined and below and all(parts.values()), "a number is ill-formed")
    return field.fraction(parts, below)


def read_polynomial(text: PolynomialText, field: Field) -> fmpq_mpoly:
    """FLINT's parser is not used, since it would multiply out whatever power a file asks for."""
    coefficients: dict[tuple[int, ...], fmpq] = {}
    for term in text.replace(" - ", " + -").split(" + "):
        coefficient = fmpq(-1 if term.startswith("-") else 1)
        exponents = [0] * field.context.nvars()
        for factor in term.removeprefix("-").split("*"):
            if power := _POWER.fullmatch(factor):
                exponents[int(power[1])] += int(power[2] or 1)
            else:
                coefficient *= fmpq(factor)
        if max(exponents) >= LARGEST_EXPONENT:
            raise TooLarge("an exponent is out of range")
        key = tuple(exponents)
        coefficients[key] = coefficient + coefficients.get(key, 0)
    return field.context.from_dict(coefficients)
