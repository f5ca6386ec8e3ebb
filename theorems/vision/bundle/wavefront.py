"""Wavefront OBJ: an adjusted scene's points, with its lines as segments and its planes as faces."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from theorems.files import PathLike, write_atomically
from theorems.vision.bundle.adjustment import Adjustment
from theorems.vision.plucker import LINE
from theorems.vision.scenes.closure import Closure, atoms_of
from theorems.vision.scenes.model import Scene

_FACES = {
    "parallelogram": [(0, 1, 2, 3)],
    "rectangle": [(0, 1, 2, 3)],
    "box": [(3, 2, 1, 0), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)],
}


def outlines(scene: Scene, positions: Mapping[str, tuple[float, ...]]) -> list[tuple[str, list[str]]]:
    """The outermost two points of each line, and the corners of each face: a plane's is a convex hull."""
    closure = Closure(scene, atoms_of(scene.stated))
    shapes = []
    for x, name in enumerate(scene.names):
        members = [scene.names[point] for point in sorted(closure.points[x])]
        if len(members) < scene.kinds[x] or not members:
            continue
        spots = np.array([positions[member] for member in members], dtype=float)
        spots -= spots.mean(0)
        spread = spots @ np.linalg.svd(spots, full_matrices=False)[2].T
        try:
            ends = spread[:, 0].argmin(), spread[:, 0].argmax()
            corners = ends if scene.kinds[x] == LINE else ConvexHull(spread[:, :2]).vertices
        except QhullError:
            continue  # the plane's points are on one line
        shapes.append((name, [members[k] for k in corners]))
    for shape, *points in scene.constraints:
        shapes += [("_".join([shape, *points]), [points[k] for k in face]) for face in _FACES.get(shape, ())]
    return shapes


def write_obj(adjustment: Adjustment, path: PathLike) -> None:
    """Write an adjusted scene as a Wavefront OBJ file, with its lines as segments and its planes as faces.

    If the adjustment had no scene, the file holds all the model's points.
    """
    scene, model = adjustment.scene, adjustment.model
    model.protect(path)
    positions = (
        adjustment.points if scene else {str(key): point.position for key, point in model.points.items()}
    )
    numbers = {name: number for number, name in enumerate(positions, 1)}
    lines = [f"# {name!r}\nv {x} {y} {z}" for name, (x, y, z) in positions.items()]
    if scene:
        scene.protect(path)
        for name, corners in outlines(scene, positions):
            # In OBJ a space starts another group, # a comment, and a final backslash joins lines.
            lines.append("g " + "".join(c if c.isalnum() or c in "-." else "_" for c in name))
            lines.append(" ".join(["l" if len(corners) == 2 else "f", *(str(numbers[c]) for c in corners)]))
    write_atomically(path, "\n".join(lines) + "\n")
