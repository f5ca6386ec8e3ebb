"""A chart of the figures near a given one, for scenes that have no constructive order."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

from theorems.vision.construction.equations import Array, Equations

MAX_OBJECTS = 500
_NEWTON_STEPS = 12


class ImplicitChart:
    """Parameters move along the constraints' tangent space, and Newton's method returns across it."""

    def __init__(self, equations: Equations, state: Array, points: Sequence[int]) -> None:
        self._equations, self._origin = equations, state.ravel()
        self._entries = np.array([3 * equations.row[point] + k for point in points for k in range(3)])
        jacobian = equations.jacobian(state)
        values, vectors = np.linalg.eigh((jacobian.T @ jacobian).toarray())
        free = values < 1e-11 * max(values[-1], 1)
        self._across = vectors[:, ~free]
        # Only motions that move points are kept, scaled to move them equally.
        _, sizes, mix = np.linalg.svd(vectors[self._entries][:, free], full_matrices=False)
        self._along = vectors[:, free] @ mix[sizes > 1e-6].T / sizes[sizes > 1e-6]
        self.start = np.zeros(self._along.shape[1])

    def _correction(self, jacobian: Any, excess: Array) -> Array:
        reduced = jacobian @ self._across
        correction: Array = self._across @ np.linalg.solve(reduced.T @ reduced, reduced.T @ excess)
        return correction

    def state(self, parameters: Array) -> Array:
        """The figure; not a number beyond the chart's reach, which makes the optimiser step back."""
        state: Array = (self._origin + self._along @ parameters).reshape(-1, 3)
        allowed = max(1e-13, 2 * self._equations.violation(self._origin.reshape(-1, 3)))
        for _ in range(_NEWTON_STEPS):
            excess = self._equations.residuals(state)
            if np.abs(excess).max(initial=0) < allowed:
                return state
            try:
                state = state - self._correction(self._equations.jacobian(state), excess).reshape(-1, 3)
            except np.linalg.LinAlgError:
                break
        return np.full_like(state, np.nan)

    def positions(self, parameters: Array) -> Array:
        positions: Array = self.state(parameters).ravel()[self._entries].reshape(-1, 3)
        return positions

    def jacobian(self, parameters: Array) -> Any:
        jacobian = self._equations.jacobian(self.state(parameters))
        return sparse.csr_array(
            (self._along - self._correction(jacobian, jacobian @ self._along))[self._entries]
        )
