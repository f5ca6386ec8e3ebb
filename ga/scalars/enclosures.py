"""Rigorous enclosures of exact scalars, from which their signs are read.

A value is computed in ball arithmetic, where every result is a midpoint and a radius that surely hold the
true number (Johansson, "Arb: Efficient Arbitrary-Precision Midpoint-Radius Interval Arithmetic"). The
precision rises until the ball leaves out zero.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import acb, arb, ctx, fmpq

from ga.scalars.field import Exact, Poly
from rewriting.budgets import TooLarge

Ball = arb
ComplexBall = acb
MAX_BITS = 1 << 16


def enclose(
    value: Exact, variables: Sequence[Ball | ComplexBall] = (), roots: Sequence[ComplexBall] | None = None
) -> ComplexBall:
    """A complex ball about the value. Roots are principal unless given; the root of unity is exp(2πi/n)."""
    field = value.field
    zeta = acb(fmpq(2, field.order)).exp_pi_i()

    def polynomial(poly: Poly) -> ComplexBall:
        total = acb(0)
        for powers, coefficient in poly.terms():
            term = acb(coefficient)
            for index, power in enumerate(powers):
                if power:
                    base = zeta if index == field.variables else variables[index]
                    term *= base**power
            total += term
        return total

    def root(index: int) -> ComplexBall:
        if roots is not None:
            return roots[index]
        radicand = enclose(field.radicand(index), variables)
        # A ball across the branch cut would enclose both roots, so the cut is turned away from the axes.
        behind = radicand.real.mid() * 7 + radicand.imag.mid().abs_upper() < 0
        return (-radicand).sqrt() * acb(0, 1) if behind else radicand.sqrt()

    total = acb(0)
    for mask, poly in value.parts.items():
        term = polynomial(poly)
        for index in range(mask.bit_length()):
            if mask >> index & 1:
                term *= root(index)
        total += term
    return total / polynomial(value.denominator)


def sign(value: Exact) -> int:
    """The sign of a real constant."""
    if not value:
        return 0
    bits = 128
    while bits <= MAX_BITS:
        with ctx.workprec(bits):
            ball = enclose(value).real
        if ball > 0:
            return 1
        if ball < 0:
            return -1
        bits *= 8
    raise TooLarge(f"a number's sign is undecided at {MAX_BITS} bits")
