"""A scene's constraints as equations in floating point, for fitting and for scenes without an order.

The state has three numbers for each object (a point on it) and for each axis (a unit vector).
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import spsolve

from theorems.vision.construction.builder import Layout
from theorems.vision.plucker import LINE, PLANE, POINT, Coordinates

Array = NDArray[Any]
# Residuals (n, k), and for each block of the state that they use, its indices (n) and gradients (n, k, 3).
Group = tuple[Array, list[tuple[Array, Array]]]
SATISFIED = 1e-11
# Objects closer than this, relative to the figure's size, count as one.
_MARGIN = 2e-3
_MAX_DENSE = 600
_EYE = np.eye(3)


def _dots(state: Array, u: Array, v: Array) -> Group:
    return (state[u] * state[v]).sum(1)[:, None], [(u, state[v][:, None]), (v, state[u][:, None])]


def _crosses(state: Array, u: Array, v: Array) -> Group:
    along_u, along_v = np.cross(state[v][:, None], _EYE), np.cross(_EYE, state[u][:, None])
    return np.cross(state[u], state[v]), [(u, along_u), (v, along_v)]


def _positions(state: Array, p: Array) -> Group:
    return state[p], [(p, np.broadcast_to(_EYE, (len(p), 3, 3)))]


def _between(measure: Callable[..., Group], state: Array, p: Array, q: Array, *axis: Array) -> Group:
    """A measure that is linear in a position, applied to the difference of two."""
    (at_p, parts_p), (at_q, parts_q) = measure(state, p, *axis), measure(state, q, *axis)
    return at_p - at_q, parts_p + [(index, -gradient) for index, gradient in parts_q]


def _repulsion(gap: Group, reach: float, weight: float) -> Group:
    """By how much the norm of each gap falls short of `reach`."""
    norms = np.linalg.norm(gap[0], axis=1) + 1e-300
    close = norms < reach
    unit = -weight * gap[0][close] / norms[close, None]
    parts = [(index[close], unit[:, None] @ gradient[close]) for index, gradient in gap[1]]
    return weight * (reach - norms[close, None]), parts


def _values(groups: list[Group]) -> Array:
    return np.concatenate([values.ravel() for values, _ in groups])


def _jacobian(groups: list[Group], size: int) -> Any:
    rows, columns, entries, count = [], [], [], 0
    for values, parts in groups:
        numbers = np.repeat(np.arange(count, count + values.size), 3)
        count += values.size
        for index, gradient in parts:
            rows.append(numbers)
            columns.append(np.broadcast_to(3 * index[:, None, None] + np.arange(3), gradient.shape).ravel())
            entries.append(gradient.ravel())
    places = np.concatenate(rows), np.concatenate(columns)
    return sparse.csr_array((np.concatenate(entries), places), shape=(count, size))


def _descend(state: Array, groups_at: Callable[[Array], list[Group]], steps: int) -> Array:
    """Levenberg-Marquardt. Its short steps end near where they began, which SciPy's scaled ones do not."""
    groups, damping, stalled = groups_at(state), 1e-2, 0
    identity = sparse.identity(state.size, format="csr")
    for _ in range(steps):
        values, jacobian = _values(groups), _jacobian(groups, state.size)
        cost = values @ values
        if np.abs(values).max(initial=0) < 1e-14 or stalled > 8:
            break
        normal, slope = jacobian.T @ jacobian + damping * identity, jacobian.T @ values
        if state.size <= _MAX_DENSE:
            step = np.linalg.solve(normal.toarray(), slope)
        else:
            step = spsolve(normal, slope, "MMD_AT_PLUS_A")
        trial = state - step.reshape(-1, 3)
        trial_groups = groups_at(trial)
        trial_cost = np.square(_values(trial_groups)).sum()
        stalled = 0 if trial_cost < 0.98 * cost else stalled + 1
        if trial_cost < cost:
            state, groups, damping = trial, trial_groups, max(damping / 5, 1e-13)
        else:
            damping *= 6
    return state


class Equations:
    """The residuals of a layout's incidences and right angles."""

    def __init__(self, layout: Layout) -> None:
        self.layout, axis = layout, layout.axis
        self.row = {x: row for row, x in enumerate(layout.kind)}
        self._on_lines = self._rows(((p, l, axis[l]) for l in self._all(LINE) for p in layout.points[l]), 3)
        within = ((x, H, axis[H]) for H in self._all(PLANE) for x in layout.points[H] + layout.lines[H])
        self._on_planes = self._rows(within, 3)
        self._across = self._rows(((a, b) for a in layout.across for b in layout.across[a] if a < b), 2)
        (self._axes,) = self._rows(((a,) for a in layout.members), 1)

    def _all(self, kind: int) -> list[int]:
        return [x for x in self.layout.objects if self.layout.kind[x] == kind]

    def _rows(self, tuples: Iterable[tuple[int, ...]], width: int) -> Array:
        return np.array([[self.row[x] for x in entry] for entry in tuples], dtype=int).reshape(-1, width).T

    def _groups(self, state: Array) -> list[Group]:
        squares, parts = _dots(state, self._axes, self._axes)
        return [
            _between(_crosses, state, *self._on_lines),
            _between(_dots, state, *self._on_planes),
            _dots(state, *self._across),
            (squares - 1, parts),
        ]

    def residuals(self, state: Array) -> Array:
        return _values(self._groups(state))

    def jacobian(self, state: Array) -> Any:
        return _jacobian(self._groups(state), state.size)

    def violation(self, state: Array) -> float:
        return float(np.abs(self.residuals(state)).max(initial=0))

    def project(self, state: Array) -> Array:
        """A nearby state that satisfies the equations, if the descent reaches one."""
        return _descend(state, self._groups, 100)

    def coordinates(self, state: Array, x: int) -> Coordinates:
        """An object's homogeneous coordinates."""
        spot, kind = state[self.row[x]], self.layout.kind[x]
        if kind == POINT:
            return (1.0, *spot)
        axis = state[self.row[self.layout.axis[x]]]
        return (*axis, *np.cross(spot, axis)) if kind == LINE else (-spot @ axis, *axis)

    def through(self, positions: Mapping[int, Array]) -> Array:
        """A state with these points, and lines and planes fitted to them."""
        layout, row = self.layout, self.row
        state = np.random.default_rng(0).normal(size=(len(row), 3))
        for point, position in positions.items():
            state[row[point]] = position
        misfit = {axis: np.zeros((3, 3)) for axis in layout.members}
        for x, axis in layout.axis.items():
            if spots := [positions[point] for point in layout.points[x]]:
                state[row[x]] = np.mean(spots, axis=0)
                scatter = (spots - state[row[x]]).T @ (spots - state[row[x]])
                misfit[axis] += scatter if layout.kind[x] == PLANE else np.trace(scatter) * _EYE - scatter
        # Axes that the points fix best go first, and help to fix those across them.
        settled: set[int] = set()
        for axis in sorted(misfit, key=lambda a: -np.linalg.eigvalsh(misfit[a])[1]):
            others = state[[row[other] for other in layout.across[axis] if other in settled]]
            noise = 1e-9 * np.outer(state[row[axis]], state[row[axis]])
            state[row[axis]] = np.linalg.eigh(misfit[axis] + 0.01 * others.T @ others - noise)[1][:, 0]
            settled.add(axis)
        return state

    def figures(self, attempts: int) -> Iterable[Array]:
        """States that satisfy the equations and keep different objects apart, from random starts."""
        layout, rng = self.layout, np.random.default_rng(0)
        points = self._rows(itertools.combinations(self._all(POINT), 2), 2)
        apart = self._rows(((a, b) for a in layout.apart for b in layout.apart[a] if a < b), 2)
        named = [x for x in layout.axis if x not in layout.scene.implicit]
        pairs = [(x, y) for x, y in itertools.combinations(named, 2) if layout.kind[x] == layout.kind[y]]
        parallel = [(x, y, layout.axis[x]) for x, y in pairs if layout.axis[x] == layout.axis[y]]
        lines, planes = (
            self._rows((t for t in parallel if layout.kind[t[0]] == k), 3) for k in (LINE, PLANE)
        )

        def gaps(state: Array) -> list[Group]:
            lengths = _between(_positions, state, *points), _between(_crosses, state, *lines)
            return [_crosses(state, *apart), *lengths, _between(_dots, state, *planes)]

        def spreading(state: Array, weight: float) -> list[Group]:
            angles, *lengths = gaps(state)
            pushes = [_repulsion(angles, 0.7, weight), *(_repulsion(gap, 2, weight) for gap in lengths)]
            return self._groups(state) + pushes

        for _ in range(attempts):
            state = rng.normal(size=(len(self.row), 3)) * 1.5
            state[self._axes] /= np.linalg.norm(state[self._axes], axis=1)[:, None]
            # A weak, wide repulsion steers away from collapse, yet lets objects pass through each other.
            for weight in (0.1, 0.02):
                state = _descend(state, partial(spreading, weight=weight), 25)
            # Repulsion favours symmetry, which a general figure lacks.
            state = self.project(state + rng.normal(size=state.shape) * 0.03)
            angles, *lengths = (np.linalg.norm(gap[0], axis=1) for gap in gaps(state))
            size = max(1, lengths[0].max(initial=0))
            closest = min(angles.min(initial=1), np.concatenate(lengths).min(initial=size) / size)
            flats = {x: np.array(self.coordinates(state, x)) for x in named}
            for x, y in pairs:
                closest = min(closest, abs(flats[x] - flats[y]).max(), abs(flats[x] + flats[y]).max())
            if self.violation(state) < SATISFIED and closest > _MARGIN:
                yield state
