"""Guessing the exact value of a quantity that takes few values on the sampled figures.

The quantity is computed to several hundred bits on one figure for each value. A short vector in the lattice
of its scaled powers is then a polynomial with small coefficients that it satisfies. This is only a guess,
which a prover must confirm.

Reference: Kannan, Lenstra and Lovász, "Polynomial Factorization and Nonrandomness of Bits of Algebraic and
Some Transcendental Numbers".
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from flint import arb, ctx, fmpz_mat
from numpy.typing import NDArray

from euclid_ring import Angle, Scalar, sqrt
from euclid_ring.scalar import as_scalar
from ga.scalars.roots import LARGEST_ORDER
from theorems.core.figures.confirming import bits_for, draws_of, trace
from theorems.core.figures.sampling import Figures
from theorems.core.figures.tracing import Impossible

MAX_VALUES = 8
TRUSTED_BITS = 300
COEFFICIENT_BITS = 60


def _representatives(samples: NDArray[np.float64]) -> list[int]:
    """One row for each value, if few values cover nearly all rows. Rounding may have spoilt the rest."""
    found = []
    left = np.arange(len(samples))
    strays = 0
    while len(left):
        near = np.isclose(samples[left], samples[left[0]], rtol=1e-7, atol=1e-7).all(axis=1)
        near[0] = True
        if near.sum() > 1 or len(samples) == 1:
            found.append(int(left[0]))
        else:
            strays += 1
        if len(found) > MAX_VALUES or strays > len(samples) // 8:
            return []
        left = left[~near]
    return found


def guess_numbers(quantities: Sequence[Scalar], figures: Figures) -> list[tuple[Scalar, ...]]:
    """The values that the quantities take together, if each one or its square is rational or quadratic."""
    cases = []
    for row in _representatives(np.column_stack([figures.value(part.term) for part in quantities])):
        with ctx.workprec(bits_for(figures.program) + TRUSTED_BITS):
            try:
                tracer = trace(figures.program, draws_of(figures[[row]]))
            except Impossible:
                continue
            case = [_recognize(tracer.scalar(part.term)) for part in quantities]
        known = tuple(value for value in case if value is not None)
        if len(known) < len(case):
            return []
        cases.append(known)
    return sorted(cases, key=lambda case: [float(value) for value in case])


def _recognize(ball: arb) -> Scalar | None:
    found = _quadratic(ball)
    if found is None and (square := _quadratic(ball * ball)) is not None:
        found = sqrt(square) * (1 if ball > 0 else -1)
    return None if found is None else as_scalar(found.value)


def _quadratic(ball: arb) -> Scalar | None:
    """A root of a polynomial of degree 1 or 2 with small coefficients, found by lattice reduction."""
    if not ball.is_finite():
        return None
    for count in (2, 3):
        powers = [(ball**k * arb(2) ** TRUSTED_BITS).mid().floor().unique_fmpz() for k in range(count)]
        scaled = [int(whole) for whole in powers if whole is not None]
        if len(scaled) < count:
            return None
        rows = [[*(int(j == k) for j in range(count)), last] for k, last in enumerate(scaled)]
        shortest = [int(entry) for entry in fmpz_mat(rows).lll().tolist()[0]]
        c, b, a = (*shortest[:count], 0)[:3]
        if max(map(abs, shortest)).bit_length() > COEFFICIENT_BITS or not (a or b) or b * b < 4 * a * c:
            continue
        if not a:
            return as_scalar(Fraction(-c, b))
        sign = 1 if 2 * a * ball + b > 0 else -1
        return as_scalar((sqrt(b * b - 4 * a * c) * sign - b) / (2 * a))
    return None


def guess_degrees(turn: Angle, figures: Figures, modulo: int) -> list[Fraction]:
    """The sizes of an angle, if all are simple: in [0°, 180°), or modulo 360° in (-180°, 180°]."""
    radians = np.arctan2(figures.value(turn.ray.imag.term), figures.value(turn.ray.real.term))
    wound = radians * (360 // modulo)
    sizes = set()
    for row in _representatives(np.column_stack([np.cos(wound), np.sin(wound)])):
        size = Fraction(np.degrees(radians[row])).limit_denominator(100)
        if abs(size - np.degrees(radians[row])) > 1e-6 or (size / 360).denominator > LARGEST_ORDER // 4:
            return []
        sizes.add(size % 180 if modulo == 180 else 180 - (180 - size) % 360)
    return sorted(sizes)
