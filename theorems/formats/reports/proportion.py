"""How hard a figure is to read, and the view that shows it best. Places on the page are complex numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from rewriting import Term
from theorems.core.figures.floats import Complexes, Reals, Values
from theorems.formats.reports.shapes import Plan

WIDTH = 480
HEIGHT = 400
MARGIN = 34
MAX_COMPARED = 40  # points and lines weighed against each other
_EXACT = 1e-7  # a gap below this share of the figure is an incidence, not a near miss
_MAX_GROWTH = 2.2  # how much a circle or a crossing may widen the view


def facing(dimension: int, turn: float = 0.5, tilt: float = 0.35) -> Complexes:
    """Where each axis points on the page, whose y runs down. Space is projected orthogonally."""
    if dimension == 2:
        return np.array([1, -1j])
    across: Reals = np.array([np.cos(turn), -np.sin(turn), 0])
    up: Reals = np.array([np.sin(turn) * np.sin(tilt), np.cos(turn) * np.sin(tilt), np.cos(tilt)])
    return across - 1j * up


@dataclass(frozen=True)
class View:
    """A place x is drawn at `origin + axes·x`, and a length is multiplied by `scale`."""

    axes: Complexes
    origin: complex
    scale: float


class Projection:
    """A batch of figures of a plan, seen along some axes. The last index of each array is the figure."""

    def __init__(self, plan: Plan, values: Values, axes: Complexes) -> None:
        self.plan = plan
        self.values = values
        self.axes = axes
        self.count = max(value.shape[-1] for value in values.values())
        self.points = self.places(list(plan.names))
        circles = [shape.terms for shape in plan.shapes if shape.kind == "circle"]
        self.centers = self.places([center for center, _ in circles])
        self.radii = np.sqrt(self.numbers([square for _, square in circles]))

    def places(self, terms: Sequence[Term]) -> Complexes:
        found = np.empty((len(self.axes), len(terms), self.count))
        for row, term in enumerate(terms):
            found[:, row] = self.values[term][:, 0]
        return np.asarray(sum(axis * coordinate for axis, coordinate in zip(self.axes, found, strict=True)))

    def numbers(self, terms: Sequence[Term]) -> Reals:
        found = np.empty((len(terms), self.count))
        for row, term in enumerate(terms):
            found[row] = self.values[term][0]
        return found

    def extras(self) -> list[Complexes]:
        """Groups of places that are better in view than not."""
        rims = self.centers[:, None] + self.radii[:, None] * np.array([1, 1j, -1, -1j])[:, None]
        return [*self.places(self.plan.shown)[:, None], *rims]


def _size(places: Complexes) -> Complexes:
    """The sides of the box about some places, as a complex number."""
    width, height = (np.fmax.reduce(part) - np.fmin.reduce(part) for part in (places.real, places.imag))
    return np.asarray(width + 1j * height)


def _nearness(gaps: Reals, reach: float, floor: float) -> Reals:
    """For each figure, a cost that grows as the gaps fall below `reach`, until they pass `floor`."""
    costs: Reals = np.nansum((reach / np.maximum(gaps, floor)) ** 2, axis=tuple(range(gaps.ndim - 1)))
    return costs


def _near_misses(gaps: Reals) -> Reals:
    return _nearness(np.where(gaps < _EXACT, np.inf, gaps), 0.035, 0.012)


def clutter(plan: Plan, values: Values, axes: Complexes) -> Reals:
    """For each figure, a cost that grows with crowding, near misses and misleading symmetry."""
    with np.errstate(all="ignore"):
        seen = Projection(plan, values, axes)
        own = abs(_size(seen.points))
        size = np.fmin(abs(_size(np.concatenate([seen.points, *seen.extras()]))), 4 * own) / np.sqrt(2)
        z = seen.points[:MAX_COMPARED] / size
        first, second = np.triu_indices(len(z), 1)
        cost = _nearness(abs(z[first] - z[second]), 0.14, 0.01)
        cost += _near_misses(abs(abs(z[:, None] - seen.centers / size) - seen.radii / size))
        cost += _near_misses(_gaps_to_lines(seen, z, size))
        cost += _false_symmetry(z[:6])
        cost += 1.2 * (seen.numbers(plan.wishes) < 0).sum(axis=0)
        for shape in plan.shapes:
            if shape.kind == "arc":
                u, v = seen.places(shape.terms[1:])
                cost += _nearness(abs(np.sin(np.angle(v / u)))[None], 0.45, 0.05)
    return np.where(np.isfinite(seen.points).all(axis=0), cost, np.inf)


def _gaps_to_lines(seen: Projection, z: Complexes, size: Reals) -> Reals:
    """From each point to each drawn line, taken between the first two places that the line reaches."""
    lines = [shape.terms[2:4] for shape in seen.plan.shapes if shape.kind == "line" and len(shape.terms) > 3]
    lines = list({frozenset(ends): ends for ends in lines}.values())[:MAX_COMPARED]
    start, stop = (seen.places([ends[which] for ends in lines]) / size for which in (0, 1))
    length = abs(stop - start)
    local = (z[:, None] - start) * ((stop - start).conj() / length)
    beyond = np.maximum(np.maximum(-local.real, local.real - length), 0)
    across = abs(local.imag)
    return np.where(across < _EXACT, 0, across + beyond / 8)


def _false_symmetry(z: Complexes) -> Reals:
    """A triangle that is nearly isosceles or right-angled suggests a hypothesis that is not there.

    And an obtuse one at the start of the figure is not what the reader expects.
    """
    triples = list(combinations(range(len(z)), 3))
    if not triples:
        return np.zeros(z.shape[1:])
    corners = z[np.array(triples).T]
    short, middle, long = np.sort(abs(corners - np.roll(corners, 1, axis=0)), axis=0)
    cosine = (short**2 + middle**2 - long**2) / (2 * short * middle)
    misses = np.array([1 - short / middle, 1 - middle / long, cosine / 1.5])
    # The first points are the ones that the eye takes for the frame of the figure.
    weights = np.array([[1.5 / 4 ** (last - 2)] for *_, last in triples])
    lookalike = np.nansum(
        np.where(abs(misses) < _EXACT, 0, np.exp(-((misses / 0.09) ** 2))) * weights, (0, 1)
    )
    cost: Reals = lookalike + np.where(cosine[0] < -_EXACT, 5, 0) + 2 * np.fmax(-cosine[0], 0)
    return cost


def _framed(plan: Plan, values: Values, axes: Complexes, more: Sequence[Reals]) -> View:
    seen = Projection(plan, values, axes)
    places = seen.points[:, 0]
    room = _MAX_GROWTH * abs(_size(places)) or np.inf
    for group in [*(extra[:, 0] for extra in seen.extras()), *(axes @ curve for curve in more)]:
        wider = np.concatenate([places, group])
        if np.isfinite(wider).all() and abs(_size(wider)) <= room:
            places = wider
    size = complex(_size(places))
    share = max(size.real / (WIDTH - 2 * MARGIN), size.imag / (HEIGHT - 2 * MARGIN))
    scale = 1 / share if share > 1e-11 * abs(places).max() / WIDTH else 1.0
    center = complex(places.real.min(), places.imag.min()) + size / 2
    return View(axes * scale, complex(WIDTH, HEIGHT) / 2 - center * scale, scale)


def best_view(plan: Plan, values: Values, curves: Sequence[Reals], *, upright: bool) -> View:
    """The view of one figure. A plane figure is turned to stand on a side, unless it is to stay `upright`."""
    with np.errstate(all="ignore"):
        if plan.dimension == 3:
            ways = [facing(3, 0.5 + 0.4 * step, tilt) for step in range(16) for tilt in (0.35, 0.7)]
            return _framed(plan, values, min(ways, key=lambda axes: clutter(plan, values, axes)[0]), curves)
        level = facing(2)
        if upright:
            return _framed(plan, values, level, curves)
        views = []
        z = Projection(plan, values, level).points[:3, 0]
        for a, b in combinations(z, 2):
            if abs(b - a) > _EXACT * abs(_size(z)):
                turn = abs(b - a) / (b - a)
                above = ((z.mean() - a) * turn).imag <= 0
                views.append(_framed(plan, values, level * (turn if above else -turn), curves))
        return max(views, key=lambda view: view.scale) if views else _framed(plan, values, level, curves)
