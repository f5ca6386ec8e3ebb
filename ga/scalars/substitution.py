"""Changes of variable, which can turn a radicand into a power.

The numerator and the denominator of a value are both multiplied by one power of the substitute's own
denominator, so their images are polynomials, found by Horner's rule.
"""

from __future__ import annotations

from dataclasses import dataclass

from ga.scalars.field import Exact, Poly


@dataclass(frozen=True)
class Substitution:
    """The variable becomes above/below, polynomials in which it stands for the new variable."""

    variable: int
    above: Poly
    below: Poly

    def __call__(self, value: Exact) -> Exact:
        degree = max(int(poly.degrees()[self.variable]) for poly in value.polynomials())
        if degree <= 0:
            return value
        value.field.meter.spend(len(value) * degree * (len(self.above) + len(self.below)))
        parts = {mask: self.cleared(poly, degree) for mask, poly in value.parts.items()}
        return value.field.fraction(parts, self.cleared(value.denominator, degree))

    def cleared(self, poly: Poly, degree: int) -> Poly:
        """The polynomial's image times below^degree."""
        if self.below.is_one():
            images = list(poly.context().gens())
            images[self.variable] = self.above
            return poly.compose(*images)
        total = poly.context().constant(0)
        power = poly.context().constant(1)
        for coefficient in reversed(coefficients(poly, self.variable, degree)):
            total = total * self.above + coefficient * power
            power = power * self.below
        return total


def coefficients(poly: Poly, variable: int, degree: int) -> list[Poly]:
    """The coefficients of variable⁰ up to variable^degree."""
    generator = poly.context().gen(variable)
    found = []
    for _ in range(degree + 1):
        poly, rest = divmod(poly, generator)
        found.append(rest)
    return found
