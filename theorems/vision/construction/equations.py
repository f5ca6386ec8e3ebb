"""A scene's constraints as equations in floating point, for fitting and for scenes without an order.

The state has three numbers for each object (a point on it) and for each axis (a unit vector). Every
constraint is then an inner or cross product that vanishes, and equations of one form are evaluated together.
A figure is found by descent from a random state, with a repulsion that keeps different objects apart.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from theorems.vision.arrays import Floats, Indices
from theorems.vision.construction.builder import Layout
from theorems.vision.descent import AdaptiveDamping, descend
from theorems.vision.plucker import LINE, PLANE, POINT, Coordinates

SATISFIED = 1e-11
# Objects closer than this, relative to the figure's size, count as one.
_MARGIN = 2e-3
_MAX_DENSE = 600
_EYE = np.eye(3)


class Group(NamedTuple):
    """n equations of one form, with k components each."""

    residuals: Floats  # (n, k)
    gradients: list[tuple[Indices, Floats]]  # for each argument, its rows in the state (n), and (n, k, 3)


def _dots(state: Floats, u: Indices, v: Indices) -> Group:
    products = (state[u] * state[v]).sum(1)[:, None]
    return Group(products, [(u, state[v][:, None]), (v, state[u][:, None])])


def _crosses(state: Floats, u: Indices, v: Indices) -> Group:
    along_u = np.cross(state[v][:, None], _EYE)
    along_v = np.cross(_EYE, state[u][:, None])
    return Group(np.cross(state[u], state[v]), [(u, along_u), (v, along_v)])


def _positions(state: Floats, p: Indices) -> Group:
    return Group(state[p], [(p, np.broadcast_to(_EYE, (len(p), 3, 3)))])


def _between(measure: Callable[..., Group], state: Floats, p: Indices, q: Indices, *axis: Indices) -> Group:
    """A measure that is linear in a position, applied to the difference of two."""
    at_p, at_q = measure(state, p, *axis), measure(state, q, *axis)
    opposed = [(index, -gradient) for index, gradient in at_q.gradients]
    return Group(at_p.residuals - at_q.residuals, at_p.gradients + opposed)


def _repulsion(gap: Group, reach: float, weight: float) -> Group:
    """By how much the norm of each gap falls short of `reach`."""
    norms = np.linalg.norm(gap.residuals, axis=1) + 1e-300
    close = norms < reach
    unit = -weight * gap.residuals[close] / norms[close, None]
    gradients = [(index[close], unit[:, None] @ gradient[close]) for index, gradient in gap.gradients]
    return Group(weight * (reach - norms[close, None]), gradients)


def _residuals(groups: list[Group]) -> Floats:
    return np.concatenate([group.residuals.ravel() for group in groups])


def _jacobian(groups: list[Group], size: int) -> sparse.csr_array:
    rows, columns, entries = [], [], []
    count = 0
    for residuals, gradients in groups:
        numbers = np.repeat(np.arange(count, count + residuals.size), 3)
        count += residuals.size
        for index, gradient in gradients:
            rows.append(numbers)
            columns.append(np.broadcast_to(3 * index[:, None, None] + np.arange(3), gradient.shape).ravel())
            entries.append(gradient.ravel())
    places = np.concatenate(rows), np.concatenate(columns)
    return sparse.csr_array((np.concatenate(entries), places), shape=(count, size))


class _Figure:
    """A state, as an estimate of a solution of some groups of equations."""

    def __init__(self, state: Floats, groups_at: Callable[[Floats], list[Group]]) -> None:
        self.state = state
        self._groups_at = groups_at
        self._groups = groups_at(state)
        self._residuals = _residuals(self._groups)

    @cached_property
    def error(self) -> float:
        return float(np.linalg.norm(self._residuals))

    def is_solution(self) -> bool:
        return bool(np.abs(self._residuals).max(initial=0) < 1e-14)

    def normal_equations(self) -> tuple[Floats | sparse.csr_array, Floats]:
        jacobian = _jacobian(self._groups, self.state.size)
        normal = jacobian.T @ jacobian
        if self.state.size <= _MAX_DENSE:
            normal = normal.toarray()
        return normal, -(jacobian.T @ self._residuals)

    def moved(self, step: Floats) -> _Figure:
        return _Figure(self.state + step.reshape(-1, 3), self._groups_at)


def _descend(state: Floats, groups_at: Callable[[Floats], list[Group]], steps: int) -> Floats:
    return descend(_Figure(state, groups_at), AdaptiveDamping(), steps, _Figure.is_solution).state


class Equations:
    """The residuals of a layout's incidences and right angles."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        axis = layout.axis
        self.row = {x: row for row, x in enumerate(layout.kind)}
        self._on_lines = self._rows(((p, l, axis[l]) for l in self._all(LINE) for p in layout.points[l]), 3)
        within = ((x, H, axis[H]) for H in self._all(PLANE) for x in layout.points[H] + layout.lines[H])
        self._on_planes = self._rows(within, 3)
        self._across = self._rows(((a, b) for a in layout.across for b in layout.across[a] if a < b), 2)
        (self._axes,) = self._rows(((a,) for a in layout.members), 1)

    def _all(self, kind: int) -> list[int]:
        return [x for x in self.layout.objects if self.layout.kind[x] == kind]

    def _rows(self, tuples: Iterable[tuple[int, ...]], width: int) -> Indices:
        return np.array([[self.row[x] for x in entry] for entry in tuples], dtype=int).reshape(-1, width).T

    def _groups(self, state: Floats) -> list[Group]:
        squares, gradients = _dots(state, self._axes, self._axes)
        return [
            _between(_crosses, state, *self._on_lines),
            _between(_dots, state, *self._on_planes),
            _dots(state, *self._across),
            Group(squares - 1, gradients),
        ]

    def residuals(self, state: Floats) -> Floats:
        return _residuals(self._groups(state))

    def jacobian(self, state: Floats) -> sparse.csr_array:
        return _jacobian(self._groups(state), state.size)

    def violation(self, state: Floats) -> float:
        return float(np.abs(self.residuals(state)).max(initial=0))

    def project(self, state: Floats) -> Floats:
        """A nearby state that satisfies the equations, if the descent reaches one."""
        return _descend(state, self._groups, 100)

    def coordinates(self, state: Floats, x: int) -> Coordinates[float]:
        """An object's homogeneous coordinates."""
        spot = state[self.row[x]]
        kind = self.layout.kind[x]
        if kind == POINT:
            return (1.0, *spot)
        axis = state[self.row[self.layout.axis[x]]]
        if kind == LINE:
            return (*axis, *np.cross(spot, axis))
        return (float(-spot @ axis), *axis)

    def through(self, positions: Mapping[int, Floats]) -> Floats:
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

    def figures(self, attempts: int) -> Iterable[Floats]:
        """States that satisfy the equations and keep different objects apart, from random starts."""
        layout = self.layout
        rng = np.random.default_rng(0)
        points = self._rows(itertools.combinations(self._all(POINT), 2), 2)
        apart = self._rows(((a, b) for a in layout.apart for b in layout.apart[a] if a < b), 2)
        named = [x for x in layout.axis if x not in layout.scene.implicit]
        pairs = [(x, y) for x, y in itertools.combinations(named, 2) if layout.kind[x] == layout.kind[y]]
        parallel = [(x, y, layout.axis[x]) for x, y in pairs if layout.axis[x] == layout.axis[y]]
        lines = self._rows((triple for triple in parallel if layout.kind[triple[0]] == LINE), 3)
        planes = self._rows((triple for triple in parallel if layout.kind[triple[0]] == PLANE), 3)

        def gaps(state: Floats) -> list[Group]:
            lengths = _between(_positions, state, *points), _between(_crosses, state, *lines)
            return [_crosses(state, *apart), *lengths, _between(_dots, state, *planes)]

        def spreading(state: Floats, weight: float) -> list[Group]:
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
            angles, *lengths = (np.linalg.norm(gap.residuals, axis=1) for gap in gaps(state))
            size = max(1, lengths[0].max(initial=0))
            closest = min(angles.min(initial=1), np.concatenate(lengths).min(initial=size) / size)
            flats = {x: np.array(self.coordinates(state, x)) for x in named}
            for x, y in pairs:
                closest = min(closest, abs(flats[x] - flats[y]).max(), abs(flats[x] + flats[y]).max())
            if self.violation(state) < SATISFIED and closest > _MARGIN:
                yield state
