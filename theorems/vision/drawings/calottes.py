"""Rings of faces round a centre, whose closing gives a condition with no heights in it.

With the central face level, each neighbour's slope fixes that of the next through a vertex that they share.
Once round the ring, the slope must come back to its first value. That is an equation between two products
of brackets, Crapo's binomial.

Reference: Li, "nD Polyhedral Scene Reconstruction from Single 2D Line Drawing by Local Propagation".
"""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import combinations

from theorems.vision.drawings.factored import ONE, Brackets, Product
from theorems.vision.drawings.structure import Structure

_STARTS = 6  # vertices of a large face to search from; a calotte that is missed costs only readability


@dataclass(frozen=True)
class Calotte:
    """Each face of `ring` shares an edge with `center`, and the vertex in `links` with the next face."""

    center: str
    ring: tuple[str, ...]
    links: tuple[str, ...]

    def binomial(self, structure: Structure, brackets: Brackets) -> Product:
        """A face rises from the centre by a multiple of [edge x], and each link fixes the next multiple."""
        edges = [structure.neighbours[self.center][face] for face in self.ring]
        forward = backward = ONE
        for edge, following, link in zip(edges, (*edges[1:], edges[0]), self.links, strict=True):
            forward *= brackets(*edge, link)
            backward *= brackets(*following, link)
        return brackets.sum([forward, -backward])


def closed_by(
    face: str, solved: Collection[str], structure: Structure, brackets: Brackets
) -> Iterator[tuple[tuple[str, ...], Calotte]]:
    """Calottes of solved faces that `face` closes, each with the four vertices that it makes coplanar."""
    for center, edge in structure.neighbours[face].items():
        if center not in solved:
            continue
        raised = {
            other: [vertex for vertex in structure.faces[other] if brackets.spans(*line, vertex)]
            for other, line in structure.neighbours[center].items()
            if other in solved
        }
        above: dict[str, list[str]] = {}
        for other, vertices in raised.items():
            for vertex in vertices:
                above.setdefault(vertex, []).append(other)
        ends = [
            vertex for vertex in structure.faces[face] if vertex in above and brackets.spans(*edge, vertex)
        ]
        for i, first in enumerate(ends[:_STARTS]):
            paths = _paths(first, raised, above)
            for last in ends[i + 1 :]:
                if last in paths:
                    faces, links = paths[last]
                    yield (*edge, first, last), Calotte(center, (face, *faces), links)


def _paths(
    start: str, raised: dict[str, list[str]], above: dict[str, list[str]]
) -> dict[str, tuple[tuple[str, ...], tuple[str, ...]]]:
    """The shortest chain of faces to each vertex in reach, and the vertices that link it."""
    paths: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {start: ((), (start,))}
    queue = deque([start])
    crossed: set[str] = set()
    while queue:
        faces, links = paths[queue.popleft()]
        for face in (face for face in above[links[-1]] if face not in crossed):
            crossed.add(face)
            for vertex in raised[face]:
                if vertex not in paths:
                    paths[vertex] = (*faces, face), (*links, vertex)
                    queue.append(vertex)
    return paths


def triangles(structure: Structure) -> Iterator[Calotte]:
    """Three faces that meet in pairs along edges with no vertex in common."""
    for center, around in structure.neighbours.items():
        for one, other in combinations((face for face in around if face > center), 2):
            third = structure.neighbours[one].get(other, ())
            if len({*around[one], *around[other], *third}) == 6:
                yield Calotte(center, (one, other), third)
