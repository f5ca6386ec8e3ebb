"""Changes of parameter that turn a radicand into a square or a cube, so that no root is adjoined.

Powers aside, many radicands are a ratio of two polynomials that are linear in one variable x. Setting the
ratio equal to t² and solving for x gives x as a rational function of t, and the root is then rational too.
"""

from __future__ import annotations

from collections.abc import Container
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ga.scalars import Exact, Field
from ga.scalars.substitution import Substitution, coefficients


class _Split(NamedTuple):
    """outside^power · constant · Π factor^exponent, where each exponent is 1 or -1."""

    outside: Exact
    constant: fmpq
    factors: list[tuple[fmpq_mpoly, int]]


def _split_power(value: Exact, power: int) -> _Split:
    """The value must hold no root."""
    field = value.field
    outside = field.one
    constant = fmpq(1)
    left = []
    for poly, side in ((value.parts[0], 1), (value.denominator, -1)):
        scale, factors = poly.factor()
        constant *= scale**side
        for factor, multiplicity in factors:
            exponent = (side * multiplicity + 1) % 3 - 1 if power == 3 else multiplicity % 2
            outside *= field.polynomial(factor) ** ((side * multiplicity - exponent) // power)
            if exponent:
                left.append((factor, exponent))
    return _Split(outside, constant, left)


def cube_root(value: Exact) -> Exact | None:
    """A root-free cube root, if there is one."""
    if set(value.parts) != {0}:
        return None
    outside, constant, left = _split_power(value, 3)
    size = Fraction(int(abs(constant.p).root(3)), int(constant.q.root(3)))
    root = size if constant > 0 else -size
    if left or root**3 != Fraction(int(constant.p), int(constant.q)):
        return None
    return outside * root


def rationalize(
    value: Exact, power: int, barred: Container[int], most_terms: int
) -> tuple[Substitution, Exact] | None:
    """A substitution after which the value is a power, and what the new variable's power equals before it.

    Variables in `barred` may only be replaced by a monomial. The smallest substitution is chosen.
    """
    field = value.field
    if set(value.parts) != {0}:
        return None
    split = _split_power(value, power)
    options = []
    for variable in reversed(range(field.variables)):
        ratio = _linear_ratio(field, split, variable, power)
        if ratio is None:
            continue
        (p0, p1), (q0, q1) = (coefficients(poly, variable, 1) for poly in ratio.polynomials())
        raised = field.context.gen(variable) ** power
        image = field.fraction({0: q0 * raised - p0}, p1 - q1 * raised)
        is_monomial = len(image) == 2 and image.denominator.is_one()
        if is_monomial or (variable not in barred and len(image) <= most_terms):
            options.append((image, variable, ratio))
    if not options:
        return None
    image, variable, ratio = min(options, key=lambda option: len(option[0]))
    return Substitution(variable, *image.polynomials()), ratio


def _linear_ratio(field: Field, split: _Split, variable: int, power: int) -> Exact | None:
    """A ratio, linear in the variable above and below, that is a power just when the split value is."""
    involved = [(factor, exponent) for factor, exponent in split.factors if factor.degrees()[variable] > 0]
    if len(involved) not in (1, 2) or any(factor.degrees()[variable] > 1 for factor, _ in involved):
        return None
    if len(involved) == 2 and power == 3 and involved[0][1] == involved[1][1]:
        return None
    others = field.polynomial(field.context.constant(split.constant))
    for factor, exponent in split.factors:
        if factor.degrees()[variable] <= 0:
            others *= field.polynomial(factor) ** exponent
    ratio = field.polynomial(involved[0][0])
    if len(involved) == 2:
        ratio /= field.polynomial(involved[1][0])
    return ratio * others ** (involved[0][1] if power == 3 else -1)
