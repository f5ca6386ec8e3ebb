"""A line drawing, known by its faces."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from numbers import Real
from typing import Any, SupportsFloat

from theorems.errors import InputError
from theorems.vision.drawings.conditions import Conditions, derive
from theorems.vision.drawings.lifts import Lifts, exact_lifts
from theorems.vision.drawings.measured import measured_lifts
from theorems.vision.drawings.structure import read_faces, read_positions

Face = str | Iterable[str | int]


class Drawing:
    """A drawing is a list of faces, which is enough to ask when it shows a polyhedron.

    Each face is a list of its vertices in order round it, or a string such as "A B C D". Give a mapping to
    name the faces. Two faces are neighbours if they share an edge.
    """

    def __init__(self, faces: Iterable[Face] | Mapping[Any, Face]) -> None:
        self._structure = read_faces(faces)

    @property
    def faces(self) -> dict[str, tuple[str, ...]]:
        """This maps each face's name to its vertices, in order round it."""
        return dict(self._structure.faces)

    @property
    def vertices(self) -> tuple[str, ...]:
        """These are the names of the vertices, in the order in which the faces first list them."""
        return self._structure.vertices

    def conditions(self) -> Conditions:
        """Return what the positions of the vertices must satisfy, in brackets, to show a polyhedron."""
        return self._conditions

    @cached_property
    def _conditions(self) -> Conditions:
        return derive(self._structure)

    def lifts(
        self, positions: Mapping[Any, Iterable[SupportsFloat]], tolerance: float | None = None
    ) -> Lifts:
        """Return all the ways to lift the drawing into space, given the exact (x, y) of each vertex.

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
