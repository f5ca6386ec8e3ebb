"""A random polyhedron with given faces, built exactly in space and then drawn.

Vertices and faces are ordered so that each is incident with at most three earlier ones, which Steinitz showed
to be possible on a sphere. Each is then a random solution of at most three linear equations.
"""

from __future__ import annotations

from fractions import Fraction
from math import gcd
from random import Random

from flint import fmpz_mat

from theorems.vision.drawings.structure import TOO_LONG, Position, Structure, area

Element = tuple[bool, str]  # whether it is a face, and its name

_ATTEMPTS = 40
_SPREAD = 10**5


def find_example(structure: Structure) -> dict[str, Position] | None:
    """The drawing of a polyhedron in as general a position as was found."""
    touching: dict[Element, list[Element]] = {(False, vertex): [] for vertex in structure.vertices}
    for name, face in structure.faces.items():
        touching[True, name] = [(False, vertex) for vertex in face]
        for vertex in face:
            touching[False, vertex].append((True, name))
    found = []
    for attempt in range(_ATTEMPTS):
        random = Random(attempt)
        built = _build(_order(touching, random, eager=attempt % 2 == 0), touching, random)
        if built and (positions := _drawn(structure, built)):
            straight = _straight_corners(structure, positions)
            found.append((straight, positions))
            if not straight or len(found) == 5:
                break
    return min(found, key=lambda pair: pair[0])[1] if found else None


def _order(touching: dict[Element, list[Element]], random: Random, eager: bool) -> list[Element]:
    """Steinitz's order: an element with at most three incidences can come last.

    A sphere always has one. Otherwise one with more comes last, and an incidence theorem must place it.
    Taking all such vertices or faces at once keeps the construction shallow, and so its numbers short.
    """
    left = {element: len(others) for element, others in touching.items()}
    order: list[Element] = []
    while left:
        least = max(3, min(left.values()))
        ready = [element for element, incidences in left.items() if incidences <= least]
        chosen = [random.choice(ready)]
        if least == 3 and eager:
            chosen = [element for element in ready if element[0] == chosen[0][0]]
        for element in chosen:
            order.append(element)
            del left[element]
            for other in left.keys() & touching[element]:
                left[other] -= 1
    return order[::-1]


def _build(
    order: list[Element], touching: dict[Element, list[Element]], random: Random
) -> dict[Element, list[int]] | None:
    """Homogeneous coordinates: each element is a random one of those incident with the earlier ones."""
    built: dict[Element, list[int]] = {}
    for element in order:
        rows = [built[other] for other in touching[element] if other in built]
        null, freedom = fmpz_mat(rows or [[0] * 4]).nullspace()
        weights = [random.randint(-_SPREAD, _SPREAD) for _ in range(freedom)]
        entries = [sum(weight * int(null[i, j]) for j, weight in enumerate(weights)) for i in range(4)]
        if not (divisor := gcd(*entries)) or max(map(abs, entries)) >= divisor * TOO_LONG:
            return None
        built[element] = [entry // divisor for entry in entries]
    return built


def _drawn(structure: Structure, built: dict[Element, list[int]]) -> dict[str, Position] | None:
    """The view along the third axis, unless the solid or the view is degenerate."""
    if not all(entries[2 if is_face else 3] for (is_face, _), entries in built.items()):
        return None
    if any(fmpz_mat([built[True, one], built[True, other]]).rank() < 2 for one, other in structure.folds):
        return None
    points = {vertex: built[False, vertex] for vertex in structure.vertices}
    if any(fmpz_mat([points[vertex] for vertex in face]).rank() < 3 for face in structure.faces.values()):
        return None
    positions = {vertex: (Fraction(x, w), Fraction(y, w)) for vertex, (x, y, _, w) in points.items()}
    return positions if len(set(positions.values())) == len(positions) else None


def _straight_corners(structure: Structure, positions: dict[str, Position]) -> int:
    return sum(
        not area(*(positions[face[i - back]] for back in range(3)))
        for face in structure.faces.values()
        for i in range(len(face))
    )
