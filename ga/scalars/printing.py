"""Exact scalars as factored text."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, lcm

from flint import fmpq, fmpz

from ga.layout import monomial, multiple, power, signed_sum
from ga.scalars.field import Exact, Poly

LARGEST_FACTORED = 400  # terms; factoring more costs more than it is worth to a reader


def show(value: Exact, names: Sequence[str] | None = None, roots: Sequence[str] | None = None) -> str:
    """The value in factored form, with these names for the field's variables and roots."""
    field = value.field
    names = names or [f"x{k}" for k in range(field.variables)] + ["ζ"]
    roots = roots or [f"r{k}" for k in range(len(field.radicands))]
    return Printer(names, roots).show(value)


class Printer:
    """Writes the elements of one field, remembering the monomials and factors it has met."""

    def __init__(self, names: Sequence[str], roots: Sequence[str]) -> None:
        self.names = names
        self.roots = roots
        letters = all(len(name.replace("\u0304", "")) == 1 for name in (*names, *roots) if name[0] != "√")
        self.gap = "" if letters else " "
        self._monomials: dict[tuple[int, ...], str] = {}
        self._factored: dict[str, tuple[fmpq, list[str]]] = {}

    def show(self, value: Exact) -> str:
        """The value as one quotient of products, such as `-3(a + b)(a - b)/(2ab)`."""
        if not value:
            return "0"
        scale, above = self._numerator(value)
        divisor, below = self._factors(value.denominator)
        scale /= divisor
        if scale.q != 1:
            below = [str(scale.q), *below]
        if not below and scale == 1 and len(above) == 1 and above[0][0] == "(" and above[0][-1] == ")":
            return above[0][1:-1]
        text = self._product(scale.p, above)
        if not below:
            return text
        return f"{text}/{below[0]}" if len(below) == 1 else f"{text}/({self._product(1, below)})"

    def _numerator(self, value: Exact) -> tuple[fmpq, list[str]]:
        """A number and the texts of factors. If there are several parts, their sum is the last factor."""
        content = value.content()
        scale, factors = self._factors(content)
        if len(value.parts) == 1:
            return scale, self._roots(max(value.parts)) + factors
        parts = {mask: poly / content for mask, poly in value.parts.items()}
        common = _rational_content([c for poly in parts.values() for c in poly.coeffs()])
        total = signed_sum(self._part(parts[mask] / common, mask) for mask in sorted(parts))
        return scale * common, [*factors, f"({total})"]

    def _roots(self, mask: int) -> list[str]:
        names = [name for k, name in enumerate(self.roots) if mask >> k & 1]
        if self.gap:
            return names
        # A space shows where a radical sign ends.
        return [f"{name} " if name[0] == "√" else name for name in names]

    def _part(self, poly: Poly, mask: int) -> str:
        if not mask:
            return self._expanded(poly)
        scale, factors = self._factors(poly)
        return self._product(scale, self._roots(mask) + factors)

    def _product(self, scale: int | fmpz | fmpq, factors: list[str]) -> str:
        """No gap goes before a parenthesis."""
        text = ""
        for factor in factors:
            if factor[0] == "(":
                text = text.rstrip()
            elif text:
                text += self.gap
            text += factor
        return multiple(scale, text.rstrip(), "" if text.startswith("(") else self.gap)

    def _factors(self, poly: Poly) -> tuple[fmpq, list[str]]:
        """A number, and the texts of the powers of irreducible factors, shortest first."""
        if len(poly) == 1:
            powers = [power(self.names[k], n) for k, n in enumerate(poly.monomial(0)) if n]
            return poly.leading_coefficient(), powers
        if len(poly) > LARGEST_FACTORED or poly.total_degree() == 1:
            scale = _rational_content(poly.coeffs())
            if poly.leading_coefficient() < 0:
                scale = -scale
            return scale, [f"({self._expanded(poly / scale)})"]
        key = str(poly)  # FLINT's polynomials cannot be hashed
        if key not in self._factored:
            self._factored[key] = self._irreducible_factors(poly)
        return self._factored[key]

    def _irreducible_factors(self, poly: Poly) -> tuple[fmpq, list[str]]:
        scale, factors = poly.factor()
        texts = []
        for factor, exponent in factors:
            text = self._expanded(factor)
            if len(factor) > 1:
                text = f"({text})"
            texts.append((len(factor), power(text, exponent)))
        return scale, [text for _, text in sorted(texts)]

    def _expanded(self, poly: Poly) -> str:
        terms = []
        for exponents, coefficient in zip(poly.monoms(), poly.coeffs(), strict=True):
            text = self._monomials.get(exponents)
            if text is None:
                text = self._monomials[exponents] = monomial(self.names, exponents, self.gap)
            terms.append(multiple(coefficient, text, self.gap))
        return signed_sum(terms)


def _rational_content(coefficients: list[fmpq]) -> fmpq:
    return fmpq(gcd(*[int(c.p) for c in coefficients]), lcm(*[int(c.q) for c in coefficients]))
