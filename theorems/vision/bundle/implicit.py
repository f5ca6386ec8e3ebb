"""A chart of the figures near a given one, for scenes that have no constructive order.

By the implicit function theorem, the solutions of the constraints near a regular figure are a graph over
their tangent space. The parameters move along that space, and Newton's method returns across it.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from scipy import sparse

from theorems.vision.arrays import Floats
from theorems.vision.construction.equations import Equations
from theorems.vision.descent import Damping, descend

MAX_OBJECTS = 500
_NEWTON_STEPS = 11


class _Returning:
    """A state that may move only along the columns of `across`."""

    def __init__(self, equations: Equations, across: Floats, state: Floats) -> None:
        self._equations = equations
        self._across = across
        self.state = state
        self._residuals = equations.residuals(state)
        self.violation = float(np.abs(self._residuals).max(initial=0))

    @property
    def error(self) -> float:
        return float(np.linalg.norm(self._residuals))

    def normal_equations(self) -> tuple[Floats, Floats]:
        reduced = self._equations.jacobian(self.state) @ self._across
        return reduced.T @ reduced, -(reduced.T @ self._residuals)

    def moved(self, step: Floats) -> _Returning:
        return _Returning(self._equations, self._across, self.state + (self._across @ step).reshape(-1, 3))


class ImplicitChart:
    """The scene's points as a function of parameters, which are all zero at the given state."""

    def __init__(self, equations: Equations, state: Floats, points: Sequence[int]) -> None:
        self._equations = equations
        self._origin = state.ravel()
        self._allowed = max(1e-13, 2 * equations.violation(state))
        self._entries = np.array([3 * equations.row[point] + k for point in points for k in range(3)])
        jacobian = equations.jacobian(state)
        values, vectors = np.linalg.eigh((jacobian.T @ jacobian).toarray())
        free = values < 1e-11 * max(values[-1], 1)
        self._across = vectors[:, ~free]
        # Only motions that move points are kept, scaled to move them equally.
        _, sizes, mix = np.linalg.svd(vectors[self._entries][:, free], full_matrices=False)
        self._along = vectors[:, free] @ mix[sizes > 1e-6].T / sizes[sizes > 1e-6]
        self.start = np.zeros(self._along.shape[1])

    def state(self, parameters: Floats) -> Floats:
        """The figure; not a number beyond the chart's reach, which makes the optimiser step back."""
        tangent: Floats = (self._origin + self._along @ parameters).reshape(-1, 3)
        start = _Returning(self._equations, self._across, tangent)
        with suppress(np.linalg.LinAlgError):
            end = descend(start, Damping(), _NEWTON_STEPS, self._has_returned)
            if self._has_returned(end):
                return end.state
        return np.full_like(tangent, np.nan)

    def _has_returned(self, estimate: _Returning) -> bool:
        return estimate.violation < self._allowed

    def positions(self, parameters: Floats) -> Floats:
        positions: Floats = self.state(parameters).ravel()[self._entries].reshape(-1, 3)
        return positions

    def jacobian(self, parameters: Floats) -> sparse.csr_array:
        jacobian = self._equations.jacobian(self.state(parameters))
        reduced = jacobian @ self._across
        correction = self._across @ np.linalg.solve(reduced.T @ reduced, reduced.T @ (jacobian @ self._along))
        return sparse.csr_array((self._along - correction)[self._entries])
