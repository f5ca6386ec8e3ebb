"""Screening: the coincidences that some sampled figures share. Points go by their positions in a list.

Every pair of points gets a key for its direction, length and midpoint, every triple a key for its circle, and
so on. Equal keys then give all the coincidences of one kind at once, with no test of each candidate.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, combinations

import numpy as np

from euclid_ring.cartesian import bracket, dot, minus
from rewriting.budgets import check_time
from theorems.proving.discovery import invariants
from theorems.proving.discovery.relations import Group, Relation
from theorems.proving.discovery.samples import Integers, Sample

_CHUNK = 8192


def merged(groups: Iterable[Iterable[int]]) -> list[Group]:
    """Join the groups that share a member."""
    home: dict[int, set[int]] = {}
    for group in groups:
        joined = set(group)
        joined = joined.union(*[home[member] for member in joined if member in home])
        home |= dict.fromkeys(joined, joined)
    return sorted({tuple(sorted(group)) for group in home.values()})


def _members(items: Iterable[Group]) -> Group:
    return tuple(sorted(set(chain(*items))))


def _coarse_size(key: int) -> int:
    size = 1 - key if key < 0 else key
    return size >> 24


class Pattern:
    """Every set is maximal. Of points that coincide, the first stands for all.

    directions  for each direction, its lines; a line or plane may have no more points than fix it
    lengths     all segments, in classes of one length
    rights      the pairs of directions that are perpendicular
    """

    def __init__(self, samples: Sequence[Sample]) -> None:
        self.samples = samples
        self.dimension, count = samples[0].shape
        places = self._classes(invariants.place, [(k,) for k in range(count)], 1)
        self.coincident = [_members(same) for same in places]
        self.standing_for = {point: same[0] for same in self.coincident for point in same}
        self.points = [same[0] for same in self.coincident]
        pairs: list[Group] = list(combinations(self.points, 2))
        self.directions = [merged(alike) for alike in self._classes(invariants.direction, pairs, 1)]
        self.lines = sorted(chain(*self.directions))
        self.line_of: dict[Group, Group] = {
            pair: line for line in self.lines for pair in combinations(line, 2)
        }
        self.direction_of = {line: k for k, lines in enumerate(self.directions) for line in lines}
        self.lengths = self._classes(invariants.length, pairs, 1)
        middles = self._classes(invariants.middle, [*((k, k) for k in self.points), *pairs])
        self.midpoints = [(m, *pair) for (m, n), *others in middles if m == n for pair in others]
        self.triangles: list[Group] = [
            three for three in combinations(self.points, 3) if not self.collinear(three)
        ]
        self.circles = [_members(alike) for alike in self._classes(invariants.circle, self.triangles)]
        self.planes: list[Group] = []
        self.spheres: list[Group] = []
        if self.dimension == 3:
            self._screen_space()
        self._screen_angles()
        self._screen_pencils()

    def _keys(self, key: Callable[..., Integers], items: Sequence[Group], sample: Sample) -> list[int]:
        found: list[int] = []
        for start in range(0, len(items), _CHUNK):
            check_time()
            columns = np.array(items[start : start + _CHUNK]).T
            found += key(*[tuple(sample[:, column]) for column in columns]).tolist()
        return found

    def _classes(
        self, key: Callable[..., Integers], items: list[Group], fewest: int = 2
    ) -> list[list[Group]]:
        """The items whose keys agree on every sample, in classes of at least `fewest`."""
        labels = [0] * len(items)
        classes: list[list[Group]] = []
        for sample in self.samples:
            found = defaultdict(list)
            for label, value, item in zip(labels, self._keys(key, items, sample), items, strict=True):
                found[label, value].append(item)
            classes = [alike for alike in found.values() if len(alike) >= fewest]
            items = list(chain(*classes))
            labels = [label for label, alike in enumerate(classes) for _ in alike]
        return sorted(classes)

    def line(self, first: int, second: int) -> Group:
        return self.line_of[(first, second) if first < second else (second, first)]

    def direction(self, first: int, second: int) -> int:
        return self.direction_of[self.line(first, second)]

    def collinear(self, points: Iterable[int]) -> bool:
        first, second, *others = points
        line = self.line(first, second)
        return all(other in line for other in others)

    def coplanar(self, points: Iterable[int]) -> bool:
        ordered = sorted(points)
        flat = next(
            (self.plane_of[three] for three in combinations(ordered, 3) if three in self.plane_of), None
        )
        return flat is None or all(point in flat for point in ordered)

    def vector(self, direction: int) -> Sequence[int]:
        """Along this direction, in the first sample."""
        first, second = self.directions[direction][0][:2]
        return minus(self.samples[0][:, second], self.samples[0][:, first])

    def _screen_space(self) -> None:
        flats = self._classes(invariants.plane, self.triangles, 1)
        self.planes = [_members(alike) for alike in flats]
        self.plane_of: dict[Group, Group] = {
            three: flat for alike, flat in zip(flats, self.planes, strict=True) for three in alike
        }
        tetrahedra: list[Group] = [
            (*three, last)
            for three, flat in self.plane_of.items()
            for last in self.points
            if last > three[2] and last not in flat
        ]
        self.spheres = sorted(map(_members, self._classes(invariants.sphere, tetrahedra)))

    def _screen_angles(self) -> None:
        """An angle is a pair of directions, in the order that makes it acute in the first sample."""
        ends = [lines[0][:2] for lines in self.directions]
        items = [first + second for first, second in combinations(ends, 2)]
        keys = self._keys(invariants.angle, items, self.samples[0])
        rights = [item for item, key in zip(items, keys, strict=True) if key == invariants.ZERO]
        for sample in self.samples[1:]:
            again = self._keys(invariants.angle, rights, sample)
            rights = [item for item, key in zip(rights, again, strict=True) if key == invariants.ZERO]
        self.rights = [self._sides(item) for item in rights]
        # Opposite angles have keys of one size, give or take a rounding, and few angles share their size.
        repeated = defaultdict(list)
        for key, item in zip(keys, items, strict=True):
            repeated[_coarse_size(key)].append(item)
        right = set(rights)
        doubled = [
            item for alike in repeated.values() if len(alike) > 1 for item in alike if item not in right
        ]
        classes = self._classes(invariants.angle, list(map(self._acute, doubled)))
        self.angles = [list(map(self._sides, alike)) for alike in classes]

    def _sides(self, item: Group) -> tuple[int, int]:
        return self.direction(*item[:2]), self.direction(*item[2:])

    def _acute(self, item: Group) -> Group:
        if self.dimension == 3:
            return item
        u, v = map(self.vector, self._sides(item))
        return item if (dot(u, v) > 0) == (bracket(u, v) > 0) else item[2:] + item[:2]

    def _screen_pencils(self) -> None:
        """Lines that meet in a point that is not in the figure."""
        flats = [self.lines]
        if self.dimension == 3:
            flats = [self.lines_in(flat) for flat in self.planes if len(flat) > 3]
        items = []
        for lines in flats:
            check_time()
            described = [(line[:2], set(line), self.direction_of[line]) for line in lines]
            items += [
                first + second
                for (first, on_first, way), (second, on_second, other_way) in combinations(described, 2)
                if way != other_way and on_first.isdisjoint(on_second)
            ]
        self.pencils = sorted(
            tuple(sorted({pair for item in alike for pair in (item[:2], item[2:])}))
            for alike in self._classes(invariants.crossing, items, 3)
        )

    def lines_in(self, flat: Group) -> list[Group]:
        return sorted({self.line(*pair) for pair in combinations(flat, 2)})

    def relations(self) -> Iterator[Relation]:
        """Everything that was seen."""
        sets = {
            "coincident": (self.coincident, 2),
            "collinear": (self.lines, 3),
            "concyclic": (self.circles, 4),
            "coplanar": (self.planes, 4),
            "cospherical": (self.spheres, 5),
            "midpoint": (self.midpoints, 3),
        }
        for kind, (groups, fewest) in sets.items():
            yield from (Relation(kind, (group,)) for group in groups if len(group) >= fewest)
        ends = [tuple(line[:2] for line in lines) for lines in self.directions]
        yield from (Relation("parallel", lines) for lines in ends if len(lines) > 1)
        yield from (Relation("perpendicular", (ends[i][0], ends[j][0])) for i, j in self.rights)
        yield from (Relation("equal_lengths", tuple(alike)) for alike in self.lengths if len(alike) > 1)
        yield from (Relation("concurrent", lines) for lines in self.pencils)
        for angles in self.angles:
            yield Relation("equal_angles", tuple(ends[i][0] + ends[j][0] for i, j in angles))

    def fingerprint(self) -> frozenset[tuple[str, frozenset[frozenset[int]]]]:
        """The same for figures with the same coincidences, whichever of their angles are acute."""
        return frozenset((kind, frozenset(map(frozenset, groups))) for kind, groups in self.relations())
