"""A line drawing, known by its faces."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from numbers import Real
from typing import Any

from theorems.errors import InputError
from theorems.vision.drawings.conditions import Conditions, derive
from theorems.vision.drawings.lifts import Lifts, exact_lifts
from theorems.vision.drawings.measured import measured_lifts
from theorems.vision.drawings.structure import read_faces, read_positions


class Drawing:
    """Faces, each a list of vertices in order round it, or a string such as "A B C D".

    Give a mapping to name the faces. Two faces are neighbours if they share an edge.
    """

    def __init__(self, faces: Iterable[Any] | Mapping[Any, Any]) -> None:
        self._structure = read_faces(faces)

    @property
    def faces(self) -> dict[str, tuple[str, ...]]:
        return dict(self._structure.faces)

    @property
    def vertices(self) -> tuple[str, ...]:
        return self._structure.vertices

    def conditions(self) -> Conditions:
        """What the positions of the vertices must satisfy, in brackets, to show a polyhedron."""
        return self._conditions

    @cached_property
    def _conditions(self) -> Conditions:
        return derive(self._structure)

    def lifts(self, positions: Mapping[Any, Any], tolerance: float | None = None) -> Lifts:
        """All the lifts with the vertices drawn at these (x, y), exactly.

        With a tolerance, each vertex may first move that far, and the work is in floating point.
        """
        if tolerance is not None and (
            isinstance(tolerance, bool) or not isinstance(tolerance, Real) or not 0 <= tolerance < 1e300
        ):
            raise InputError(f"the tolerance is a distance in the drawing, 0 or more, not {tolerance!r}")
        drawn = read_positions(self._structure, positions, measured=tolerance is not None)
        if tolerance:
            return measured_lifts(self._structure, drawn, float(tolerance))
        return exact_lifts(self._structure, drawn)

    def __repr__(self) -> str:
        return f"<drawing of {len(self.vertices)} vertices and {len(self.faces)} faces>"
