"""Exact scalars as factored text."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, lcm

from flint import fmpq

from ga.scalars.field import Exact, Poly
from ga.superscripts import superscript

LARGEST_FACTORED = 400  # terms; factoring more costs more than it is worth to a reader


def show(value: Exact, names: Sequence[str] | None = None, roots: Sequence[str] | None = None) -> str:
    """The value in factored form, with these names for the field's variables and roots."""
    field = value.field
    names = names or [f"x{k}" for k in range(field.variables)] + ["ζ"]
    roots = roots or [f"r{k}" for k in range(len(field.radicands))]
    return Printer(names, roots).show(value)


class Printer:
    """Writes the elements of one field, remembering the factors it has met."""

    def __init__(self, names: Sequence[str], roots: Sequence[str]) -> None:
        self.names, self.roots = names, roots
        letters = all(len(name.replace("\u0304", "")) == 1 for name in (*names, *roots) if name[0] != "√")
        self.gap = "" if letters else " "
        self._monomials: dict[tuple[int, ...], str] = {}

    def show(self, value: Exact) -> str:
        if not value:
            return "0"
        content = value.content() if len(value.parts) > 1 else next(iter(value.parts.values()))
        scale, above = self._factors(content)
        if len(value.parts) == 1:
            above = self._roots(next(iter(value.parts))) + above
        else:
            parts = {mask: poly / content for mask, poly in value.parts.items()}
            common = _rational_content([c for poly in parts.values() for c in poly.coeffs()])
            scale *= common
            sums = [self._multiple(parts[mask] / common, mask) for mask in sorted(parts)]
            above.append(f"({_sum(sums)})")
        divisor, below = self._factors(value.denominator)
        scale /= divisor
        below = [str(scale.q)] * (scale.q != 1) + below
        if not below and scale == 1 and len(above) == 1 and above[0][0] == "(" and above[0][-1] == ")":
            return above[0][1:-1]
        text = self._product(scale.p, above)
        if not below:
            return text
        return f"{text}/{below[0]}" if len(below) == 1 else f"{text}/({self._product(1, below)})"

    def _roots(self, mask: int) -> list[str]:
        return [
            name + " " * (name[0] == "√" and not self.gap)
            for k, name in enumerate(self.roots)
            if mask >> k & 1
        ]

    def _multiple(self, poly: Poly, mask: int) -> str:
        if not mask:
            return self._expanded(poly)
        scale, factors = self._factors(poly)
        return self._product(scale, self._roots(mask) + factors)

    def _product(self, scale: object, factors: list[str]) -> str:
        text = ""
        for factor in factors:
            text = text.rstrip() + factor if factor[0] == "(" else text + self.gap * bool(text) + factor
        text = text.rstrip()
        if not text:
            return str(scale)
        if scale in (1, -1):
            return text if scale == 1 else f"-{text}"
        gap = "" if text[0] == "(" else self.gap
        return f"{scale}{gap}{text}"

    def _factors(self, poly: Poly) -> tuple[Poly, list[str]]:
        if len(poly) == 1:
            scale = poly.leading_coefficient()
            return scale, [self._power(k, power) for k, power in enumerate(poly.monomial(0)) if power]
        if len(poly) > LARGEST_FACTORED or poly.total_degree() == 1:
            scale = _rational_content(poly.coeffs()) * (1 if poly.leading_coefficient() > 0 else -1)
            return scale, [f"({self._expanded(poly / scale)})"]
        scale, factors = poly.factor()
        texts = []
        for factor, power in factors:
            text = self._expanded(factor)
            texts.append((len(factor), (text if len(factor) == 1 else f"({text})") + _exponent(power)))
        return scale, [text for _, text in sorted(texts)]

    def _power(self, variable: int, power: int) -> str:
        return self.names[variable] + _exponent(power)

    def _expanded(self, poly: Poly) -> str:
        texts = []
        for powers, coefficient in zip(poly.monoms(), poly.coeffs(), strict=True):
            text = self._monomials.get(powers)
            if text is None:
                text = self.gap.join([self._power(k, power) for k, power in enumerate(powers) if power])
                self._monomials[powers] = text
            number = str(coefficient)
            if not text:
                texts.append(number)
            else:
                texts.append(
                    text if number == "1" else f"-{text}" if number == "-1" else f"{number}{self.gap}{text}"
                )
        return _sum(texts)


def _exponent(power: int) -> str:
    return "" if power == 1 else superscript(power)


def _sum(texts: list[str]) -> str:
    return " + ".join(texts).replace("+ -", "- ")


def _rational_content(coefficients: list[Poly]) -> Poly:
    return fmpq(gcd(*[int(c.p) for c in coefficients]), lcm(*[int(c.q) for c in coefficients]))
