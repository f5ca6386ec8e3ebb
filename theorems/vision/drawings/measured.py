"""Lifts of a measured drawing: move its vertices, within a tolerance, until it lifts exactly.

The warp of the faces is linear in the heights, and the lifts are its null space. Measurement errors turn
zero singular values into small ones. For each rank that the tolerance puts in reach, lowest first, the
vertices descend to a nearby drawing of that rank. Lawson's reweighting then shares out the largest moves,
since the tolerance bounds each move and not the sum of their squares.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from theorems.errors import InputError
from theorems.vision.arrays import Floats, Indices
from theorems.vision.descent import ProportionalDamping, descend
from theorems.vision.drawings.lifts import FLAT_LIFTS, Lifts
from theorems.vision.drawings.structure import Position, Structure

# For a drawing scaled to radius 1, and heights of norm 1:
_SOLVED = 1e-13  # the warp at which a correction stops
_UNWARPED = 1e-10  # a lift with less warp counts as exact
_UNFOLDED = 1e-6  # planes that differ by less count as one

_LARGEST = 1e150
_STEPS = 59
_REWEIGHTINGS = 12


@dataclass(frozen=True)
class _Warps:
    """How far heights are from keeping the faces flat: a linear map, by its singular value decomposition."""

    faces: list[Indices]
    across: list[Floats]  # for each face, an orthonormal basis of the heights that no plane fits
    fits: list[Floats]  # for each face, the map from heights to the best plane
    left: Floats
    values: Floats  # falling, and one for each column of `heights`
    heights: Floats  # orthogonal to the flat lifts

    @classmethod
    def at(cls, faces: list[Indices], places: Floats) -> _Warps:
        points = np.column_stack([places, np.ones(len(places))])
        across = [np.linalg.svd(points[face])[0][:, FLAT_LIFTS:].T for face in faces]
        bent = np.linalg.svd(points)[0][:, FLAT_LIFTS:]
        left, values, right = np.linalg.svd(
            np.vstack([rows @ bent[face] for rows, face in zip(across, faces, strict=True)])
        )
        fits = [np.linalg.pinv(points[face]) for face in faces]
        return cls(faces, across, fits, left, np.pad(values, (0, len(right) - len(values))), bent @ right.T)

    @property
    def rank(self) -> int:
        return int((self.values > _UNWARPED).sum())

    def planes(self, heights: Floats) -> Floats:
        """Indexed by face, coefficient and lift."""
        return np.array([fit @ heights[face] for fit, face in zip(self.fits, self.faces, strict=True)])

    def ranks_in_reach(self, tolerance: float) -> range:
        """Moving a vertex warps a face by at most the distance times the face's slope."""
        slopes = (self.planes(self.heights)[:, :2] ** 2).sum(axis=1)
        reach = 2 * tolerance * np.sqrt(np.array([len(face) for face in self.faces]) @ slopes)
        return range(min(np.flatnonzero(self.values <= reach), default=self.rank), self.rank)

    def normal_equations(self, rank: int) -> tuple[Floats, Floats]:
        """For the move of the vertices that cancels, to first order, the singular values after `rank`."""
        size = len(self.heights)
        lifts = self.heights[:, rank:]
        rows = np.split(self.left[:, rank:], np.cumsum([len(block) for block in self.across])[:-1])
        stresses = np.vstack([across.T @ block for across, block in zip(self.across, rows, strict=True)])
        slopes = np.repeat(self.planes(lifts)[:, :2], [len(face) for face in self.faces], axis=0)
        corners = np.concatenate(self.faces)
        change = np.zeros((size, 2, stresses.shape[1], lifts.shape[1]))
        for vertex in range(size):
            own = corners == vertex
            change[vertex] = np.einsum("cs,cal->asl", stresses[own], slopes[own], optimize=False)
        diagonal = np.diagonal(change, axis1=2, axis2=3).reshape(2 * size, -1)
        jacobian = change.reshape(2 * size, -1)
        return jacobian @ jacobian.T, diagonal @ self.values[rank : rank + diagonal.shape[1]]


@dataclass
class _Correction:
    """Places for the vertices, as an estimate of a drawing of this rank. One with more `ease` moves more."""

    faces: list[Indices]
    rank: int
    ease: Floats
    places: Floats

    @cached_property
    def warps(self) -> _Warps:
        return _Warps.at(self.faces, self.places)

    @property
    def error(self) -> float:
        return float(np.linalg.norm(self.warps.values[self.rank :]))

    def normal_equations(self) -> tuple[Floats, Floats]:
        matrix, pull = self.warps.normal_equations(self.rank)
        scale = np.repeat(self.ease, 2)
        return scale[:, None] * matrix * scale, scale * pull

    def moved(self, step: Floats) -> _Correction:
        return replace(self, places=self.places + self.ease[:, None] * step.reshape(-1, 2))


def _descend(start: _Warps, drawn: Floats, rank: int, ease: Floats, tolerance: float) -> Floats | None:
    """A drawing of that rank, if the descent reaches one without going far beyond the tolerance."""

    def strayed(estimate: _Correction) -> bool:
        squares = ((estimate.places - drawn) ** 2).sum(axis=1)
        return bool(np.average(squares, weights=ease**-2) > (1.5 * tolerance) ** 2)

    first = _Correction(start.faces, rank, ease, drawn)
    first.warps = start
    last = descend(first, ProportionalDamping(), _STEPS, lambda at: strayed(at) or at.error < _SOLVED)
    if not strayed(last) and last.error < _SOLVED:
        return last.places
    return None


def _corrected(start: _Warps, drawn: Floats, rank: int, tolerance: float) -> Floats | None:
    """Least squares, then Lawson's reweighting to share out the largest moves."""
    weights = np.ones(len(drawn))
    for _ in range(_REWEIGHTINGS):
        if (places := _descend(start, drawn, rank, weights**-0.5, tolerance)) is None:
            return None
        moves = np.linalg.norm(places - drawn, axis=1)
        if moves.max() <= tolerance:
            return places
        if np.average(moves**2, weights=weights) > tolerance**2:
            return None
        weights = np.maximum(weights * moves / np.mean(weights * moves), 1e-3)
    return None


def _candidates(faces: list[Indices], drawn: Floats, tolerance: float) -> Iterator[tuple[Floats, _Warps]]:
    """Drawings within the tolerance, from those with the most lifts down to the one given."""
    start = _Warps.at(faces, drawn)
    for rank in start.ranks_in_reach(tolerance):
        if (places := _corrected(start, drawn, rank, tolerance)) is not None:
            yield places, _Warps.at(faces, places)
    yield drawn, start


def measured_lifts(structure: Structure, positions: dict[str, Position], tolerance: float) -> Lifts:
    names = list(positions)
    faces = [np.array([names.index(vertex) for vertex in face]) for face in structure.faces.values()]
    if far := [name for name, place in positions.items() if max(map(abs, place)) > _LARGEST]:
        raise InputError(f"vertex {far[0]} has a coordinate past {_LARGEST:g}, too large for floating point")
    given = np.array(list(positions.values()), dtype=float)
    center = given.mean(axis=0)
    radius = float(np.hypot(*(given - center).T).max()) or 1.0
    drawn = (given - center) / radius
    for name, face in zip(structure.faces, faces, strict=True):
        offsets = drawn[face] - drawn[face].mean(axis=0)
        if np.ptp(offsets @ np.linalg.svd(offsets)[2][1]) <= max(2 * tolerance / radius, _UNFOLDED):
            raise InputError(f"face {name} is seen edge-on, to within the tolerance of {tolerance:g}")
    number = {name: i for i, name in enumerate(structure.faces)}

    def described(places: Floats, warps: _Warps) -> Lifts:
        heights = warps.heights[:, warps.rank :]
        planes = warps.planes(heights)
        bends = {pair: planes[number[pair[0]]] - planes[number[pair[1]]] for pair in structure.folds}
        folding = {pair: bend for pair, bend in bends.items() if np.linalg.norm(bend) > _UNFOLDED}
        levelled = radius * (heights - np.column_stack([places, np.ones(len(places))]) @ planes[0])
        levelled[faces[0]] = 0
        moved = given + radius * (places - drawn)
        return Lifts(
            {name: (x, y) for name, (x, y) in zip(names, moved.tolist(), strict=True)},
            tuple(dict(zip(names, lift, strict=True)) for lift in levelled.T.tolist()),
            tuple(pair for pair in bends if pair not in folding),
            tolerance,
            radius * float(np.linalg.norm(places - drawn, axis=1).max()),
            _sharpest(np.array(list(folding.values()))) if folding else (1.0,) * heights.shape[1],
        )

    found = []
    for places, warps in _candidates(faces, drawn, tolerance / radius):
        if lifts := described(places, warps):
            return lifts
        found.append(lifts)
    return found[0]


def _sharpest(bends: Floats) -> tuple[float, ...]:
    """Of a few random weights, those whose slightest fold is the greatest."""
    trials = np.random.default_rng(0).normal(size=(bends.shape[2], 32))
    trials /= np.linalg.norm(trials, axis=0)
    return tuple(trials[:, np.linalg.norm(bends @ trials, axis=1).min(axis=0).argmax()].tolist())
