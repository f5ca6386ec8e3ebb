"""The equal angles that do more than restate the other facts.

Each direction has an unknown bearing, in space one for each plane direction that holds it. Right angles,
circles, congruent triangles and equal angles are then linear equations in the bearings.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

from euclid_ring.cartesian import bracket, cross, dot
from rewriting.budgets import check_time
from theorems.proving.discovery import invariants
from theorems.proving.discovery.pattern import Pattern, merged
from theorems.proving.discovery.relations import Group, Relation
from theorems.proving.discovery.span import Span

Sides = tuple[int, int]  # the directions of an angle
Terms = list[tuple[Hashable, int]]


class _NamedAngle(NamedTuple):
    """An angle by four points. Those that are easier to read sort first."""

    lacks_vertex: bool
    latest_point: int
    ends: Group
    sides: Sides


def new_angles(pattern: Pattern, told: Sequence[Sequence[Group]], sparing: bool) -> Iterator[Relation]:
    """The equalities that no angle chase gives.

    Unless `sparing`, also those between angles with their vertices in the figure that follow neither from
    one other fact nor from the equalities already reported.
    """
    if not pattern.angles:
        return
    chase = _Chase(pattern, told)
    classes = [sorted(_named(pattern, sides) for sides in alike) for alike in pattern.angles]
    for alike in sorted(classes, key=lambda alike: alike[1]):
        check_time()
        first, *others = alike
        notable = set()
        if not sparing:
            notable = chase.leaders([angle.sides for angle in alike if not angle.lacks_vertex])
        kept = [first.ends]
        for angle in others:
            equation = chase.equation(first.sides, angle.sides)
            if chase.everything.add(equation) or (
                angle.sides in notable and chase.equalities.reduce(equation)
            ):
                chase.equalities.add(equation)
                kept.append(angle.ends)
        if len(kept) > 1:
            yield Relation("equal_angles", tuple(kept))


def _named(pattern: Pattern, sides: Sides) -> _NamedAngle:
    options = []
    for first, second in product(*(pattern.directions[side] for side in sides)):
        vertex = next((point for point in first if point in second), None)
        if vertex is None:
            ends = first[:2] + second[:2]
        else:
            ends = vertex, _another(first, vertex), vertex, _another(second, vertex)
        options.append(_NamedAngle(vertex is None, max(ends), ends, sides))
    return min(options)


def _another(line: Group, point: int) -> int:
    return line[1] if line[0] == point else line[0]


def _corners_of_congruent_triangles(pattern: Pattern) -> list[list[Group]]:
    """An isosceles triangle is congruent to itself in two ways."""
    length = {pair: k for k, alike in enumerate(pattern.lengths) for pair in alike}
    corners: dict[Hashable, list[Group]] = {}
    for a, b, c in pattern.triangles:
        x, y, z = length[b, c], length[a, c], length[a, b]
        for opposite, arms, ends in (
            (x, (y, z), (a, b, a, c)),
            (y, (x, z), (b, a, b, c)),
            (z, (x, y), (c, a, c, b)),
        ):
            corners.setdefault((opposite, frozenset(arms)), []).append(ends)
    return [alike for alike in corners.values() if len(alike) > 1]


def _inscribed_angles(pattern: Pattern) -> Iterator[list[Group]]:
    for circle in pattern.circles:
        for a, b in combinations(circle, 2):
            yield [(vertex, a, vertex, b) for vertex in circle if vertex not in (a, b)]


class _Chase:
    """Equations hold up to multiples of a fixed angle, so a right angle counts as zero.

    equalities  spans the equal angles that were reported
    everything  spans also those that were told, and those of circles and congruent triangles
    """

    def __init__(self, pattern: Pattern, told: Sequence[Sequence[Group]]) -> None:
        self._pattern = pattern
        self._rights = Span()
        self.equalities = Span()
        self.everything = Span()
        for sides in pattern.rights:
            self._rights.add(self._acute_angle(sides))
        self._measure = cache(lambda sides: list(self._rights.reduce(self._acute_angle(sides)).items()))
        self._single: set[Hashable] = set()  # the equations that one fact gives
        facts = (*told, *_inscribed_angles(pattern), *_corners_of_congruent_triangles(pattern))
        for alike in facts:
            check_time()
            angles = sorted({(pattern.direction(*ends[:2]), pattern.direction(*ends[2:])) for ends in alike})
            self._single.update(self._key(*pair) for pair in combinations(angles, 2))
            for other in angles[1:]:
                self.everything.add(self.equation(angles[0], other))

    def _acute_angle(self, sides: Sides) -> Terms:
        u, v = map(self._pattern.vector, sides)
        if len(u) == 2:
            plane = 0
            sine = bracket(u, v)
        else:
            normal = cross(u, v)
            plane = invariants.heading(normal)
            sine = invariants.folded(normal)
        sign = 1 if (dot(u, v) > 0) == (sine > 0) else -1
        return [((plane, sides[0]), -sign), ((plane, sides[1]), sign)]

    def equation(self, first: Sides, second: Sides) -> Terms:
        return self._measure(first) + [(bearing, -factor) for bearing, factor in self._measure(second)]

    def _key(self, first: Sides, second: Sides) -> Hashable:
        """The same for every way to write one equation."""
        rows = (self._rights.reduce(self.equation(*pair)) for pair in ((first, second), (second, first)))
        return frozenset(frozenset(row.items()) for row in rows)

    def leaders(self, angles: Sequence[Sides]) -> set[Sides]:
        """Of these equal angles, the first of each set that single facts tie together."""
        ties: list[Group] = []
        for later, sides in enumerate(angles):
            check_time()
            ties.append((later, *(k for k in range(later) if self._key(angles[k], sides) in self._single)))
        return {angles[tied[0]] for tied in merged(ties)}
