"""A construction in floating point: the scene's points as a function of its free parameters.

Each free choice gets the chart that is best conditioned at the starting figure. The Jacobian comes from
running the construction at imaginary steps, and parameters that move no point in common share one run.

Reference: Curtis, Powell and Reid, "On the Estimation of Sparse Jacobian Matrices".
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from theorems.vision import plucker
from theorems.vision.arrays import Floats
from theorems.vision.bundle.cameras import STEP
from theorems.vision.construction.equations import Equations
from theorems.vision.construction.search import Construction
from theorems.vision.construction.terms import Chart, SampledTerm, apply, choose_chart
from theorems.vision.plucker import LINE, PLANE, POINT, Coordinates

# One real figure, or as many complex ones as there are colours.
_Number = TypeVar("_Number", float, NDArray[np.complex128])


class Parametrization:
    """Charts and a `start` chosen so that the construction gives a figure that satisfies the constraints."""

    def __init__(
        self, construction: Construction, equations: Equations, state: Floats, points: Sequence[int]
    ) -> None:
        self._built = construction.built
        self._equations = equations
        self._points = [construction.built[point] for point in points]
        self._program: list[tuple[SampledTerm, Chart, slice]] = []
        start: list[float] = []
        values: dict[SampledTerm, Coordinates[float]] = {}
        depends: dict[SampledTerm, frozenset[int]] = {}
        for term in construction.terms:
            args = [values[arg] for arg in term.args]
            chart = choose_chart(term, args, abs)
            own = []
            if term.dof:
                near = state[equations.row[term.owner]]
                chart = choose_chart(term, args, abs, tuple(near))
                own = _parameters(term, chart, near, args)
            value = apply(term, args, chart, own)
            # Homogeneous coordinates would overflow down a long chain, so each step is scaled.
            scale = 1 / max(*map(abs, value), 1e-300)
            values[term] = tuple(entry * scale for entry in value)
            columns = range(len(start), len(start) + len(own))
            depends[term] = frozenset(columns).union(*(depends[arg] for arg in term.args))
            self._program.append((term, chart, slice(columns.start, columns.stop)))
            start += own
        self.start = np.array(start)
        self._colour(depends)

    def _colour(self, depends: dict[SampledTerm, frozenset[int]]) -> None:
        """Parameters that move no point in common share one pass of the derivative."""
        pairs = [(row, column) for row, point in enumerate(self._points) for column in sorted(depends[point])]
        self._rows, self._columns = np.array(pairs, dtype=int).reshape(-1, 2).T
        moved: list[list[int]] = [[] for _ in self.start]
        for row, column in pairs:
            moved[column].append(row)
        taken = [0] * len(self._points)
        colours = []
        for rows in moved:
            mask = 0
            for row in rows:
                mask |= taken[row]
            lowest_free = ~mask & (mask + 1)
            colours.append(lowest_free.bit_length() - 1)
            for row in rows:
                taken[row] |= lowest_free
        self._colours = np.array(colours, dtype=int)

    def _evaluate(self, parameters: Sequence[_Number]) -> dict[SampledTerm, Coordinates[_Number]]:
        values: dict[SampledTerm, Coordinates[_Number]] = {}
        for term, chart, own in self._program:
            value = apply(term, [values[arg] for arg in term.args], chart, parameters[own])
            if term.op == "name":
                scale = 1 / (sum(abs(entry.real) for entry in value) + 1e-300)
                value = tuple([entry * scale for entry in value])
            values[term] = value
        return values

    def _positions(self, parameters: Sequence[_Number]) -> Floats:
        values = self._evaluate(parameters)
        homogeneous = np.array([values[point] for point in self._points])
        positions: Floats = homogeneous[:, 1:] / homogeneous[:, :1]
        return positions

    def positions(self, parameters: Floats) -> Floats:
        return self._positions(parameters.tolist())

    def jacobian(self, parameters: Floats) -> sparse.csr_array:
        seeds = self._colours[:, None] == np.arange(self._colours.max() + 1)
        slopes = self._positions(list(parameters[:, None] + 1j * STEP * seeds)).imag / STEP
        entries = slopes[self._rows, :, self._colours[self._columns]]
        places = (3 * self._rows[:, None] + np.arange(3)).ravel(), np.repeat(self._columns, 3)
        return sparse.csr_array((entries.ravel(), places), (3 * len(self._points), len(parameters)))

    def state(self, parameters: Floats) -> Floats:
        """The whole figure, in the form that the equations check."""
        values = self._evaluate(parameters.tolist())
        row = self._equations.row
        state = np.zeros((len(row), 3))
        for x, named in self._built.items():
            state[row[x]] = _state_of(named, values[named])
        return state


def _state_of(term: SampledTerm, coordinates: Coordinates[float]) -> Floats:
    """A point's position, an axis as a unit vector, or the point of a line or plane nearest the origin."""
    value = np.array(coordinates)
    if term.grade == POINT and not term.ideal:
        value /= value[0]
    else:
        value /= np.linalg.norm(plucker.axis(coordinates))
    if term.grade == POINT:
        return value[1:]
    if term.grade == LINE:
        return np.cross(value[:3], value[3:])
    foot: Floats = -value[0] * value[1:]
    return foot


def _parameters(
    term: SampledTerm, chart: Chart, near: Floats, args: Sequence[Coordinates[float]]
) -> list[float]:
    """The parameters with which a free choice passes through `near`."""
    if term.ideal:
        near = near / near[chart.unit - 1]
    elif term.grade == LINE:
        (k,) = {1, 2, 3} - {*chart.free, chart.solved}
        near = near - np.array(args[0][1:]) * near[k - 1] / args[0][k]
    elif term.grade == PLANE:
        normal = np.array(args[0][3:])
        return [float(near @ normal / normal[chart.free[0] - 1])]
    return [float(near[k - 1]) for k in chart.free]
