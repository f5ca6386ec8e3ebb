"""Constraints that can be dropped together without changing the figures.

Those that the incidence laws derive from the others go first, latest first. The rest are found by rank: if
the remaining equations still have Jacobian rank (coordinates - dof) at one figure of the family, they
define that family near it. A rank modulo a prime is a lower bound, so this is a proof.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from ga.modular import PRIME
from theorems.vision.construction.terms import residues
from theorems.vision.reasoning.family import Family
from theorems.vision.reasoning.gradients import COORDINATES, Placement, gradients, placement
from theorems.vision.scenes.closure import Closure, atoms_of, closed
from theorems.vision.scenes.model import Constraint, Scene, mentioned

_MAX_RECHECKED = 200


def _subtract(target: dict[int, int], factor: int, source: dict[int, int]) -> None:
    for key, entry in source.items():
        if value := (target.get(key, 0) - factor * entry) % PRIME:
            target[key] = value
        else:
            target.pop(key, None)


class _Dependencies:
    """The linear relations among the gradients of some constraints, at a family's sample."""

    def __init__(self, family: Family, constraints: Sequence[Constraint]) -> None:
        self._family = family
        kinds = family.scene.kinds
        order = {x: position for position, x in enumerate(family.built)}
        at = {}
        for x in family.layout.objects:
            placed = placement(kinds[x], family.built[x].value, lambda v: pow(v, -1, PRIME), bool)
            at[x] = Placement(placed.unit, residues(placed.axis), residues(placed.spot))
        rows: list[dict[int, int]] = []
        self._owners: list[Constraint] = []
        self._rows: dict[Constraint, range] = {}
        for constraint in constraints:
            first = len(rows)
            for atom in constraint.atoms:
                for gradient in gradients(atom, kinds, at):
                    rows.append(
                        {6 * order[x] + 5 - i: v % PRIME for (x, i), v in gradient.items() if v % PRIME}
                    )
                    self._owners.append(constraint)
            self._rows[constraint] = range(first, len(rows))
        self._relations = self._eliminate(rows)
        self.rank = len(rows) - len(self._relations)
        self._using: defaultdict[int, set[int]] = defaultdict(set)
        for number, relation in enumerate(self._relations):
            for row in relation:
                self._using[row].add(number)

    @staticmethod
    def _eliminate(rows: list[dict[int, int]]) -> list[dict[int, int]]:
        """Pivoting on the latest object keeps the matrix nearly triangular, as the construction is."""
        pivots: dict[int, tuple[dict[int, int], dict[int, int], int]] = {}
        relations = []
        waiting = [(max(row, default=-1), number) for number, row in enumerate(rows)]
        heapq.heapify(waiting)
        while waiting:
            number = heapq.heappop(waiting)[1]
            row = rows[number]
            recipe = {number: 1}
            while row and (lead := max(row)) in pivots:
                pivot, pivot_recipe, inverse = pivots[lead]
                factor = row[lead] * inverse % PRIME
                _subtract(row, factor, pivot)
                _subtract(recipe, factor, pivot_recipe)
            if row:
                pivots[lead] = row, recipe, pow(row[lead], -1, PRIME)
            else:
                relations.append(recipe)
        return relations

    def _touching(self, rows: Iterable[int]) -> list[int]:
        numbers = {n for row in rows for n in self._using[row] if row in self._relations[n]}
        return sorted(numbers, key=lambda n: (len(self._relations[n]), n))

    def partners(self, constraint: Constraint) -> set[Constraint]:
        relations = [self._relations[n] for n in self._touching(self._rows[constraint])]
        return {self._owners[row] for relation in relations for row in relation} - {constraint}

    def is_spare(self, constraint: Constraint) -> bool:
        rows = self._rows[constraint]
        kinds = self._family.scene.kinds
        own = sum(COORDINATES[kinds[x]] for x in constraint.implicit)
        own -= len(self._family.flat_planes.intersection(constraint.implicit))
        parts = [{row: v for row in rows if (v := self._relations[n].get(row))} for n in self._touching(rows)]
        return len(parts) - len(self._eliminate(parts)) == len(rows) - own

    def drop(self, constraint: Constraint) -> None:
        for row in self._rows[constraint]:
            if numbers := self._touching([row]):
                pivot = self._relations[numbers[0]]
                self._relations[numbers[0]] = {}
                inverse = pow(pivot[row], -1, PRIME)
                for n in numbers[1:]:
                    _subtract(self._relations[n], self._relations[n][row] * inverse, pivot)
                    for other in pivot:
                        self._using[other].add(n)


def _derivable(scene: Scene, constraint: Constraint, others: Iterable[Constraint]) -> bool:
    return not constraint.implicit and closed(scene, atoms_of(others)).knows(constraint.atoms[0])


def _new_when_stated(scene: Scene) -> list[Constraint]:
    closure = Closure(scene)
    shapes = set()
    kept = []
    for constraint in scene.stated:
        if constraint.words not in shapes and not all(map(closure.knows, constraint.atoms)):
            kept.append(constraint)
            shapes.add(constraint.words)
            closure.add(*constraint.atoms)
    return kept


def essential_by_laws(scene: Scene) -> list[Constraint]:
    """The constraints left when those that the incidence laws derive are dropped."""
    kept = _new_when_stated(scene)
    if len(kept) > _MAX_RECHECKED:
        return kept
    for constraint in kept[::-1]:
        if _derivable(scene, constraint, (other for other in kept if other is not constraint)):
            kept.remove(constraint)
    return kept


def essential(family: Family, by_rank: bool) -> list[Constraint]:
    """The constraints left when those that the laws derive, and if `by_rank` all other spare ones, go."""
    scene = family.scene
    kept = _new_when_stated(scene)
    dependencies = _Dependencies(family, kept)
    present = [*scene.numbers.values(), *(x for constraint in kept for x in constraint.implicit)]
    slack = len(family.flat_planes & scene.implicit.intersection(present))
    # Rank proves nothing where equations touch rather than cross, as four right angles in a ring do.
    crossing = dependencies.rank == sum(COORDINATES[scene.kinds[x]] for x in present) - family.dof - slack
    dropped: set[Constraint] = set()
    about: defaultdict[int, list[Constraint]] = defaultdict(list)
    for constraint in kept:
        about[mentioned([constraint])[0]].append(constraint)

    def follows_nearby(constraint: Constraint) -> bool:
        objects = set(mentioned([constraint, *dependencies.partners(constraint)]))
        nearby = [c for x in objects for c in about[x] if c is not constraint and c not in dropped]
        return _derivable(scene, constraint, [c for c in nearby if objects.issuperset(mentioned([c]))])

    def drop_spare(allowed: Callable[[Constraint], bool]) -> None:
        for constraint in reversed(kept):
            if constraint not in dropped and dependencies.is_spare(constraint) and allowed(constraint):
                dependencies.drop(constraint)
                dropped.add(constraint)

    drop_spare(follows_nearby)
    if by_rank and crossing:
        drop_spare(lambda constraint: True)
    return [constraint for constraint in kept if constraint not in dropped]
