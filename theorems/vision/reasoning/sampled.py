"""What one floating-point figure suggests about a scene that has no constructive order."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from theorems.vision import plucker
from theorems.vision.arrays import Floats
from theorems.vision.construction.builder import Layout
from theorems.vision.construction.equations import Equations
from theorems.vision.plucker import PLANE, POINT
from theorems.vision.reasoning.gradients import COORDINATES, Placement, gradients, placement
from theorems.vision.scenes.closure import atoms_of
from theorems.vision.scenes.model import ACROSS, ALONG, ON, Atom, Constraint

_ZERO = 1e-7


class SampledFamily:
    """Offers what `Family` does, but confirms only what the incidence laws derive."""

    exact = False

    def __init__(self, equations: Equations, state: Floats) -> None:
        self.layout = equations.layout
        self.scene = equations.layout.scene
        self._values = {x: equations.coordinates(state, x) for x in self.layout.objects}

    @cached_property
    def flat_planes(self) -> set[int]:
        points = {x: self.layout.points[x] for x in self.layout.objects if self.scene.kinds[x] == PLANE}
        return {
            x
            for x, members in points.items()
            if len(members) > 2 and np.linalg.matrix_rank([self._values[p] for p in members], 1e-5) < 3
        }

    @cached_property
    def dof(self) -> int:
        return self._freedom(self.scene.stated)

    def spare(self, constraints: Sequence[Constraint]) -> list[Constraint]:
        """Those that seem to follow from the rest, latest first."""
        kept = list(constraints)
        dof = self._freedom(constraints)
        if sum(len(gradients(atom, self.scene.kinds, self._at)) for atom in atoms_of(kept)) <= 400:
            for constraint in reversed(constraints):
                if self._freedom([other for other in kept if other is not constraint]) == dof:
                    kept.remove(constraint)
        return [constraint for constraint in constraints if constraint not in kept]

    @cached_property
    def _at(self) -> dict[int, Placement[float]]:
        return {x: placement(self.scene.kinds[x], v, lambda c: 1 / c, abs) for x, v in self._values.items()}

    def _freedom(self, constraints: Sequence[Constraint]) -> int:
        kinds = self.scene.kinds
        rows = [row for atom in atoms_of(constraints) for row in gradients(atom, kinds, self._at)]
        columns = {key: column for column, key in enumerate({key for row in rows for key in row})}
        matrix = np.zeros((len(rows) + 1, len(columns) + 1))
        for number, row in enumerate(rows):
            matrix[number, [columns[key] for key in row]] = list(row.values())
        present = [*self.scene.numbers.values(), *(x for c in constraints for x in c.implicit)]
        return sum(COORDINATES[kinds[x]] for x in present) - int(np.linalg.matrix_rank(matrix, _ZERO))

    def seems(self, atom: Atom) -> bool:
        relation, a, b = atom
        u, v = self._values[a], self._values[b]
        if relation == ON:
            defects = plucker.outside(u, self.scene.kinds[a], v, self.scene.kinds[b])
        elif relation == ALONG:
            defects = plucker.cross(plucker.axis(u), plucker.axis(v))
        else:
            defects = (plucker.dot(plucker.axis(u), plucker.axis(v)),)
        return bool(max(map(abs, defects)) < _ZERO)

    def confirms(self, atom: Atom) -> bool:
        return self.layout.closure.knows(atom)

    def candidates(self) -> Iterator[Atom]:
        kinds = self.scene.kinds
        for a, b in itertools.permutations(self.scene.numbers.values(), 2):
            atoms = []
            if kinds[a] < kinds[b]:
                atoms.append((ON, a, b))
            if a < b and POINT not in (kinds[a], kinds[b]):
                atoms += [(ALONG, a, b), (ACROSS, a, b)]
            yield from (atom for atom in atoms if self.seems(atom) or self.confirms(atom))


def families(layout: Layout, attempts: int) -> Iterator[SampledFamily]:
    equations = Equations(layout)
    return (SampledFamily(equations, state) for state in equations.figures(attempts))
