"""Damped least squares, for finding the solution of some equations that lies near a given start.

Each step solves (JᵀJ + λ)·step = -Jᵀr for the residuals r and their Jacobian J. The equations here have
whole families of solutions. A damped step is orthogonal to the directions that change no residual, so the
descent does not drift along a family. What varies between uses is only the rule for the damping λ.

SciPy's `least_squares` serves where a minimum is wanted, in `bundle/adjustment.py`. It does not serve here:
its steps wander along the family, and end at a solution far from the start.

Reference: Marquardt, "An Algorithm for Least-Squares Estimation of Nonlinear Parameters".
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol, Self, TypeVar

import numpy as np

from theorems.vision.arrays import Floats

if TYPE_CHECKING:
    from scipy import sparse


class Estimate(Protocol):
    """A value of the unknowns, which knows how the equations behave near it."""

    @property
    def error(self) -> float:
        """The norm of the residuals."""

    def normal_equations(self) -> tuple[Floats | sparse.csr_array, Floats]:
        """JᵀJ and -Jᵀr."""

    def moved(self, step: Floats) -> Self: ...


E = TypeVar("E", bound=Estimate)


class Damping:
    """A rule for λ. This one has none and takes every step, which is Newton's method."""

    def strength(self, estimate: Estimate) -> float:
        return 0.0

    def accepts(self, estimate: Estimate, trial: Estimate) -> bool:
        return True

    @property
    def stalled(self) -> bool:
        return False


class ProportionalDamping(Damping):
    """λ follows the error, which keeps convergence fast where the equations are dependent at a solution."""

    def strength(self, estimate: Estimate) -> float:
        return 0.02 * estimate.error + 1e-12


class AdaptiveDamping(Damping):
    """Marquardt's rule: a step that does not help is refused and raises λ; one that helps lowers it."""

    def __init__(self) -> None:
        self._strength = 1e-2
        self._poor_steps = 0  # in a row

    def strength(self, estimate: Estimate) -> float:
        return self._strength

    def accepts(self, estimate: Estimate, trial: Estimate) -> bool:
        if trial.error**2 < 0.98 * estimate.error**2:
            self._poor_steps = 0
        else:
            self._poor_steps += 1
        if trial.error < estimate.error:
            self._strength = max(self._strength / 5, 1e-13)
            return True
        self._strength *= 6
        return False

    @property
    def stalled(self) -> bool:
        return self._poor_steps > 8


def descend(estimate: E, damping: Damping, steps: int, done: Callable[[E], bool]) -> E:
    """The estimate after at most so many steps. The caller judges whether it is a solution."""
    for _ in range(steps):
        if damping.stalled or done(estimate):
            break
        normal, pull = estimate.normal_equations()
        trial = estimate.moved(_solve(normal, damping.strength(estimate), pull))
        if damping.accepts(estimate, trial):
            estimate = trial
    return estimate


def _solve(normal: Floats | sparse.csr_array, strength: float, pull: Floats) -> Floats:
    if isinstance(normal, np.ndarray):
        return np.asarray(np.linalg.solve(normal + strength * np.eye(len(pull)), pull))
    from scipy import sparse  # only here, as drawings are dense and need no SciPy
    from scipy.sparse.linalg import spsolve

    damped = normal + strength * sparse.identity(len(pull), format="csr")
    return np.asarray(spsolve(damped, pull, "MMD_AT_PLUS_A"))
