"""The equal angles that an angle chase does not get from the other facts.

Each direction has an unknown bearing, in space one for each plane direction that holds it. Right angles,
circles, congruent triangles and earlier equalities are linear equations in the bearings.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from itertools import combinations, product

from euclid_ring.cartesian import bracket, cross, dot
from theorems.discovery import invariants
from theorems.discovery.pattern import Pattern
from theorems.discovery.relations import Group, Relation
from theorems.discovery.span import Span
from theorems.task import Deadline

Sides = tuple[int, int]  # two directions


def new_angles(pattern: Pattern, told: Sequence[Sequence[Group]], deadline: Deadline) -> Iterator[Relation]:
    if not pattern.angles:
        return
    chase = _Chase(pattern)
    for alike in (*told, *_corners_of_congruent_triangles(pattern)):
        deadline.check()
        chase.equate([(pattern.direction(*ends[:2]), pattern.direction(*ends[2:])) for ends in alike])
    # Angles with a vertex in the figure, and between early points, are the ones to name.
    classes = [sorted((_named(pattern, sides), sides) for sides in alike) for alike in pattern.angles]
    for named in sorted(classes, key=lambda named: named[1]):
        deadline.check()
        kept = [named[0]]
        for other in named[1:]:
            if chase.equate([named[0][1], other[1]]):
                kept.append(other)
        if len(kept) > 1:
            yield Relation("equal_angles", tuple(ends for (_, _, ends), _ in kept))


def _named(pattern: Pattern, sides: Sides) -> tuple[bool, int, Group]:
    """The angle by four points, after a measure of how hard that is to read."""
    options = []
    for first, second in product(*(pattern.directions[side] for side in sides)):
        vertex = next((point for point in first if point in second), None)
        if vertex is None:
            ends = first[:2] + second[:2]
        else:
            ends = vertex, first[first[0] == vertex], vertex, second[second[0] == vertex]
        options.append((vertex is None, max(ends), ends))
    return min(options)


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


class _Chase:
    """The equations hold up to multiples of a fixed angle, so all fixed angles count as zero."""

    def __init__(self, pattern: Pattern) -> None:
        self._pattern, self._span = pattern, Span()
        self._measure = cache(self._acute_angle)
        for sides in pattern.rights:
            self._span.add(self._measure(sides))
        for circle in pattern.circles:
            plane, _ = self._turn((pattern.direction(*circle[:2]), pattern.direction(*circle[1:3])))
            for a, b in combinations(circle, 2):
                self._span.add([((circle, a), 1), ((circle, b), 1), ((plane, pattern.direction(a, b)), -1)])

    def _turn(self, sides: Sides) -> tuple[int, bool]:
        """The plane direction of an angle, and whether its acute form is positive there."""
        u, v = map(self._pattern.vector, sides)
        if len(u) == 2:
            return 0, (dot(u, v) > 0) == (bracket(u, v) > 0)
        normal = cross(u, v)
        return invariants.heading(normal), (dot(u, v) > 0) == (invariants.folded(normal) > 0)

    def _acute_angle(self, sides: Sides) -> list[tuple[Hashable, int]]:
        plane, positive = self._turn(sides)
        return [((plane, sides[not positive]), -1), ((plane, sides[positive]), 1)]

    def equate(self, angles: Sequence[Sides]) -> bool:
        """Whether it is news that these angles are of one size."""
        first = [(bearing, -factor) for bearing, factor in self._measure(angles[0])]
        return sum(self._span.add(first + self._measure(other)) for other in angles[1:]) > 0
