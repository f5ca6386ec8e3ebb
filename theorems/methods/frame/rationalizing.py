"""Changes of parameter that turn a radicand into a square or a cube, so that no root is adjoined."""

from __future__ import annotations

from collections.abc import Container
from fractions import Fraction
from typing import Any

from flint import fmpq

from ga.scalars import Exact
from ga.scalars.substitution import Substitution, coefficients


def split_power(value: Exact, power: int) -> tuple[Exact, Any, list[tuple[Any, int]]]:
    """A root-free value as outside^power · constant · Π factor^exponent, each exponent ±1."""
    field = value.field
    outside, constant, left = field.one, fmpq(1), []
    for poly, side in ((value.parts[0], 1), (value.denominator, -1)):
        scale, factors = poly.factor()
        constant *= scale**side
        for factor, multiplicity in factors:
            exponent = (side * multiplicity + 1) % 3 - 1 if power == 3 else multiplicity % 2
            outside *= field.polynomial(factor) ** ((side * multiplicity - exponent) // power)
            if exponent:
                left.append((factor, exponent))
    return outside, constant, left


def cube_root(value: Exact) -> Exact | None:
    """A root-free cube root, if there is one."""
    if set(value.parts) != {0}:
        return None
    outside, constant, left = split_power(value, 3)
    root = Fraction(int(abs(constant.p).root(3)) * (1 if constant > 0 else -1), int(constant.q.root(3)))
    return outside * root if not left and root**3 == Fraction(int(constant.p), int(constant.q)) else None


def rationalize(
    value: Exact, power: int, barred: Container[int], most_terms: int
) -> tuple[Substitution, Exact] | None:
    """A substitution after which the value is a power, and what the new variable's power equals before it.

    It exists when, powers aside, the value is a ratio of two polynomials that are linear in some variable.
    Variables in `barred` may only be replaced by a monomial.
    """
    field = value.field
    if set(value.parts) != {0}:
        return None
    _, constant, left = split_power(value, power)
    best: tuple[int, Substitution, Exact] | None = None
    for variable in reversed(range(field.variables)):
        involved = [(factor, exponent) for factor, exponent in left if factor.degrees()[variable] > 0]
        if not 0 < sum(factor.degrees()[variable] for factor, _ in involved) == len(involved) <= 2:
            continue
        if len(involved) == 2 and power == 3 and involved[0][1] == involved[1][1]:
            continue
        others = field.polynomial(field.context.constant(constant))
        for factor, exponent in left:
            if factor.degrees()[variable] <= 0:
                others *= field.polynomial(factor) ** exponent
        target = field.polynomial(involved[0][0])
        if len(involved) == 2:
            target /= field.polynomial(involved[1][0])
        target *= others ** (involved[0][1] if power == 3 else -1)
        (p0, p1), (q0, q1) = (coefficients(poly, variable, 1) for poly in target.polynomials())
        raised = field.context.gen(variable) ** power
        image = field.fraction({0: q0 * raised - p0}, p1 - q1 * raised)
        monomial = len(image) == 2 and image.denominator.is_one()
        if (monomial or (variable not in barred and len(image) <= most_terms)) and (
            not best or len(image) < best[0]
        ):
            best = len(image), Substitution(variable, *image.polynomials()), target
    return best and best[1:]
