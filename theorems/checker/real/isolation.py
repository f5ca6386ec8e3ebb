"""Isolating the real roots of an irreducible polynomial in one variable.

By Descartes' rule, the number of changes of sign among the coefficients of (1 + x)ⁿ p(1/(1 + x)) is at least
the number of roots of p between 0 and 1, and has the same parity. So 0 and 1 are exact counts, and any other
interval is halved. This ends because the roots are simple.

Reference: Collins and Akritas, "Polynomial real root isolation using Descartes' rule of signs".
"""

from __future__ import annotations

from itertools import pairwise

from flint import fmpq, fmpq_poly, fmpz_poly

from rewriting.budgets import Meter
from theorems.checker.real.polynomials import CALL

_SHIFT = fmpz_poly([1, 1])


def isolate(poly: fmpq_poly, meter: Meter) -> list[tuple[fmpq, fmpq]]:
    """An interval for each real root, in increasing order. The polynomial has no rational root."""
    whole = poly.numer()
    negative = [(-high, -low) for low, high in _positive_roots(whole(fmpz_poly([0, -1])), meter)]
    return negative[::-1] + _positive_roots(whole, meter)


def _positive_roots(poly: fmpz_poly, meter: Meter) -> list[tuple[fmpq, fmpq]]:
    if _changes(poly) == 0:
        return []
    bound = _root_bound(poly)
    found = []
    # Each polynomial has between 0 and 1 the roots that `poly` has in the interval beside it.
    waiting = [(poly(fmpz_poly([0, bound])), fmpq(0), fmpq(bound))]
    while waiting:
        part, low, high = waiting.pop()
        meter.spend(3 * CALL + 3 * len(part) + len(part) ** 2 * part.height_bits() / 20_000)
        changes = _changes(_reversed(part)(_SHIFT))
        if changes == 1:
            found.append((low, high))
        elif changes > 1:
            left = _reversed(_reversed(part)(fmpz_poly([0, 2])))
            middle = (low + high) / 2
            waiting += [(left(_SHIFT), middle, high), (left, low, middle)]
    return found


def _root_bound(poly: fmpz_poly) -> int:
    """A power of two above every root: by Fujiwara's bound, none passes 2·max |aₙ₋ₖ/aₙ|^(1/k)."""
    lead, *rest = (abs(number).bit_length() for number in reversed(poly.coeffs()))
    exponent = max((bits - lead + 1) // k + 1 for k, bits in enumerate(rest, 1))
    return 2 << max(exponent, 0)


def _reversed(poly: fmpz_poly) -> fmpz_poly:
    return fmpz_poly(poly.coeffs()[::-1])


def _changes(poly: fmpz_poly) -> int:
    positive = [number > 0 for number in poly.coeffs() if number]
    return sum(first != second for first, second in pairwise(positive))
