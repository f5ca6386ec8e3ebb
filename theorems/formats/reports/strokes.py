"""The shapes of one figure as lines on the page. assets/figure.js does the same while a point is dragged."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from euclid_ring.operators import Op
from theorems.core.figures.floats import Complexes, Draws, Reals, Values, run
from theorems.core.figures.program import Circuit
from theorems.formats.reports.proportion import HEIGHT, WIDTH, View
from theorems.formats.reports.shapes import Shape

# The lines of each mark, in pixels along its two directions. With one given, the second is across it.
MARKS = {
    "right": [[(9, 0), (9, 9), (0, 9)]],
    "tick": [[(0, -6), (0, 6)]],
    "ticks": [[(-2, -6), (-2, 6)], [(2, -6), (2, 6)]],
    "arrow": [[(-4, -5), (3, 0), (-4, 5)]],
}
ARC_RADIUS = 24
CURVE_SAMPLES = 360
FARTHEST = 20 * WIDTH


@dataclass(frozen=True)
class Stroke:
    """Polylines in pixels. A circle also keeps its centre and radius, to be written exactly."""

    shape: Shape
    paths: list[Complexes]
    circle: tuple[complex, float] | None = None


def trace(curve: Shape, circuit: Circuit, draws: Draws) -> Reals:
    """Places all along a curve: (axis, sample)."""
    place, leaf = curve.terms
    turn = (np.arange(CURVE_SAMPLES + 1) + 0.5) * 2 * np.pi / CURVE_SAMPLES
    across = np.cos(turn) if leaf.op == Op.RADIAL else np.tan(turn / 2)
    return run(circuit, draws | {leaf: np.array([across, np.sin(turn), 0 * turn])})[place][:, 0]


def curve_stroke(curve: Shape, places: Reals, view: View) -> Stroke:
    """A curve is broken where it runs off to infinity."""
    with np.errstate(all="ignore"):
        z = view.origin + view.axes @ places
        pieces = np.split(z, np.flatnonzero(~(abs(np.diff(z)) < HEIGHT) | (abs(z[1:]) > FARTHEST)) + 1)
    return Stroke(curve, [piece for piece in pieces if len(piece) > 1])


def stroke(shape: Shape, values: Values, view: View) -> Stroke:
    """It has no paths if the shape does not exist in this figure."""
    with np.errstate(all="ignore"):
        drawn = _stroke(shape, [values[term][..., 0, 0] for term in shape.terms], view)
        return drawn if all(np.isfinite(path).all() for path in drawn.paths) else Stroke(shape, [])


def _stroke(shape: Shape, parts: list[Reals], view: View) -> Stroke:
    at = view.origin + _on_page(parts[0], view)
    if shape.kind == "circle":
        radius = view.scale * float(np.sqrt(parts[1]))
        rim = at + radius * np.exp(2j * np.pi * np.linspace(0, 1, CURVE_SAMPLES + 1))
        return Stroke(shape, [rim], (at, radius))
    if shape.kind == "polygon":
        corners = view.origin + np.array(parts) @ view.axes
        # Triangles that all turn one way fill the convex hull evenly.
        faces = [
            [a, b, c] if ((b - a).conj() * (c - a)).imag > 0 else [a, c, b]
            for a, b, c in combinations(corners, 3)
        ]
        return Stroke(shape, list(np.array(faces)))
    u = _unit(_on_page(parts[1], view))
    if shape.kind == "line":
        reach = ((view.origin + np.array(parts[2:]) @ view.axes - at) / u).real
        ends = np.clip([np.fmin.reduce(reach), np.fmax.reduce(reach)], -FARTHEST, FARTHEST)
        return Stroke(shape, [at + u * ends])
    v = _unit(_on_page(parts[2], view)) if len(parts) > 2 else 1j * u
    if shape.kind == "arc":
        rim = at + ARC_RADIUS * u * np.exp(1j * np.angle(v / u) * np.linspace(0, 1, 13))
        return Stroke(shape, [np.array([at, *rim, at])])
    return Stroke(shape, [np.array([at + x * u + y * v for x, y in path]) for path in MARKS[shape.kind]])


def _on_page(vector: Reals, view: View) -> np.complex128:
    return np.complex128((view.axes @ vector).item())


def _unit(z: np.complex128) -> np.complex128:
    return z / abs(z)
