"""Constraints that can be dropped together without changing the figures.

Those that the incidence laws derive from the others go first, latest first. The rest are found by rank: if
the remaining equations still have Jacobian rank (coordinates - dof) at one figure of the family, they
define that family near it. A rank modulo a prime is a lower bound, so this is a proof.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from theorems.vision import plucker
from theorems.vision.construction.terms import PRIME, residues
from theorems.vision.plucker import LINE, PLANE, POINT, Coordinates
from theorems.vision.reasoning.family import Family
from theorems.vision.scenes.closure import Closure, atoms_of, closed
from theorems.vision.scenes.model import ACROSS, ALONG, ON, Atom, Constraint, Scene, mentioned

COORDINATES = {POINT: 3, LINE: 4, PLANE: 3}
_MAX_RECHECKED = 200
Row = dict[tuple[int, int], Any]


class Placement(NamedTuple):
    """An object in a chart. Coordinate `k` of its axis is 1; a line's `spot` has 0 there; a plane has `c`."""

    k: int
    axis: Coordinates = ()
    spot: Coordinates = ()
    c: Any = 0


def placement(kind: int, value: Coordinates, inverse: Any, size: Any) -> Placement:
    if kind == POINT:
        return Placement(-1, spot=tuple(entry * inverse(value[0]) for entry in value[1:]))
    k = max(range(3), key=lambda i: size(plucker.axis(value)[i]))
    scale = inverse(plucker.axis(value)[k])
    value = tuple(entry * scale for entry in value)
    if kind == PLANE:
        return Placement(k, value[1:], c=value[0])
    return Placement(k, value[:3], plucker.cross(tuple(int(i == k) for i in range(3)), value[3:]))


def gradients(atom: Atom, kinds: Sequence[int], at: Mapping[int, Placement]) -> list[Row]:
    """The gradients of an atom's independent equations. Slots 0-2 are a spot or c, and 3-5 an axis."""
    relation, a, b = atom
    A, B = at[a], at[b]

    def row(*parts: tuple[int, int, Iterable[Any]]) -> Row:
        entries: Row = defaultdict(int)
        for x, first, values in parts:
            for i, entry in enumerate(values):
                if i != at[x].k or (first == 0 and kinds[x] == PLANE):
                    entries[x, first + i] += entry
        return entries

    def pair(i: int, at_i: Any, k: int, at_k: Any) -> list[Any]:
        return [at_i if j == i else at_k if j == k else 0 for j in range(3)]

    if relation == ALONG or (relation == ON and kinds[b] == LINE):
        k, others = B.k, [i for i in range(3) if i != B.k]
        first, moved = (3, A.axis) if relation == ALONG else (0, A.spot)
        return [
            row(
                (a, first, pair(i, 1, k, -B.axis[i])),
                (b, 3, pair(i, -moved[k], k, 0)),
                (b, 0, pair(i, -1, k, 0) if relation == ON else ()),
            )
            for i in others
        ]
    rows = [row((a, 0, B.axis), (b, 3, A.spot), (b, 0, [1]))] if relation == ON else []
    if relation == ACROSS or (relation == ON and kinds[a] == LINE):
        rows.append(row((a, 3, B.axis), (b, 3, A.axis)))
    return rows


def _subtract(target: dict[int, int], factor: int, source: dict[int, int]) -> None:
    for key, entry in source.items():
        if value := (target.get(key, 0) - factor * entry) % PRIME:
            target[key] = value
        else:
            target.pop(key, None)


class _Dependencies:
    """The linear relations among the gradients of some constraints, at a family's sample."""

    def __init__(self, family: Family, constraints: Sequence[Constraint]) -> None:
        self._family, kinds = family, family.scene.kinds
        order = {x: position for position, x in enumerate(family.built)}
        at = {}
        for x in family.layout.objects:
            k, axis, spot, c = placement(kinds[x], family.built[x].value, lambda v: pow(v, -1, PRIME), bool)
            at[x] = Placement(k, residues(axis), residues(spot), c % PRIME)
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
            row, recipe = rows[number], {number: 1}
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
        rows, kinds = self._rows[constraint], self._family.scene.kinds
        own = sum(COORDINATES[kinds[x]] - (x in self._family.flat_planes) for x in constraint.implicit)
        parts = [{row: v for row in rows if (v := self._relations[n].get(row))} for n in self._touching(rows)]
        return len(parts) - len(self._eliminate(parts)) == len(rows) - own

    def drop(self, constraint: Constraint) -> None:
        for row in self._rows[constraint]:
            if numbers := self._touching([row]):
                pivot, self._relations[numbers[0]] = self._relations[numbers[0]], {}
                inverse = pow(pivot[row], -1, PRIME)
                for n in numbers[1:]:
                    _subtract(self._relations[n], self._relations[n][row] * inverse, pivot)
                    for other in pivot:
                        self._using[other].add(n)


def _derivable(scene: Scene, constraint: Constraint, others: Iterable[Constraint]) -> bool:
    return not constraint.implicit and closed(scene, atoms_of(others)).knows(constraint.atoms[0])


def _new_when_stated(scene: Scene) -> list[Constraint]:
    closure, shapes, kept = Closure(scene), set(), []
    for constraint in scene.stated:
        if constraint.words not in shapes and not all(map(closure.knows, constraint.atoms)):
            kept.append(constraint)
            shapes.add(constraint.words)
            closure.add(*constraint.atoms)
    return kept


def essential_by_laws(scene: Scene) -> list[Constraint]:
    """The constraints left when those that the incidence laws derive are dropped."""
    kept = _new_when_stated(scene)
    for constraint in kept[::-1] if len(kept) <= _MAX_RECHECKED else ():
        if _derivable(scene, constraint, (other for other in kept if other is not constraint)):
            kept.remove(constraint)
    return kept


def essential(family: Family, by_rank: bool) -> list[Constraint]:
    """The constraints left when those that the laws derive, and if `by_rank` all other spare ones, go."""
    scene, kept = family.scene, _new_when_stated(family.scene)
    dependencies = _Dependencies(family, kept)
    present = [*scene.numbers.values(), *(x for constraint in kept for x in constraint.implicit)]
    slack = len(family.flat_planes & scene.implicit.intersection(present))
    # Rank proves nothing where equations touch rather than cross, as four right angles in a ring do.
    by_rank &= dependencies.rank == sum(COORDINATES[scene.kinds[x]] for x in present) - family.dof - slack
    dropped: set[Constraint] = set()
    about: defaultdict[int, list[Constraint]] = defaultdict(list)
    for constraint in kept:
        about[mentioned([constraint])[0]].append(constraint)

    def follows_nearby(constraint: Constraint) -> bool:
        objects = set(mentioned([constraint, *dependencies.partners(constraint)]))
        nearby = [c for x in objects for c in about[x] if c is not constraint and c not in dropped]
        return _derivable(scene, constraint, [c for c in nearby if objects.issuperset(mentioned([c]))])

    for by_laws in (True, False) if by_rank else (True,):
        for constraint in reversed(kept):
            if constraint in dropped or not dependencies.is_spare(constraint):
                continue
            if not by_laws or follows_nearby(constraint):
                dependencies.drop(constraint)
                dropped.add(constraint)
    return [constraint for constraint in kept if constraint not in dropped]
