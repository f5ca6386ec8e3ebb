"""Choosing what to report of a pattern: one relation for each maximal set or class that is not yet told."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, combinations

from rewriting.budgets import check_time
from theorems.proving.discovery.angles import new_angles
from theorems.proving.discovery.pattern import Pattern, merged
from theorems.proving.discovery.relations import Group, Relation

Piece = tuple[set[int], Callable[[set[int]], bool]]  # points that join a set, if the test passes on that set
_SETS = ("coincident", "collinear", "concyclic", "coplanar", "cospherical")


def select(pattern: Pattern, told: Sequence[Relation], *, sparing: bool = False) -> Iterator[Relation]:
    """The relations of the pattern that do not restate those `told`, or one another."""
    selection = _Selection(pattern, told)
    yield from selection.incidences()
    yield from selection.directions()
    yield from selection.lengths()
    yield from new_angles(pattern, selection.told["equal_angles"], sparing)


def _piece(points: Iterable[int], fixes: Callable[[set[int]], bool]) -> Piece:
    own = set(points)
    return own, lambda grown: fixes(own & grown)


def _sharing(count: int, groups: Iterable[Group]) -> list[Piece]:
    return [_piece(group, lambda shared: len(shared) >= count) for group in groups]


class _Selection:
    def __init__(self, pattern: Pattern, told: Sequence[Relation]) -> None:
        self.pattern = pattern
        self.told: dict[str, list[tuple[Group, ...]]] = defaultdict(list)
        for kind, groups in told:
            if kind != "coincident":
                groups = tuple(tuple(pattern.standing_for[k] for k in group) for group in groups)
            # A line through two points that coincide on this branch says nothing.
            if kind in _SETS or all(group[0] != group[1] and group[-1] != group[-2] for group in groups):
                self.told[kind].append(groups)
        self._segments = {pair: k for k, pair in enumerate(pattern.line_of)}
        halves = [((m, a), (m, b)) for m, a, b in pattern.midpoints]
        self._told_lengths = merged(
            [self._segments[min(pair), max(pair)] for pair in alike]
            for alike in (*self.told["equal_lengths"], *halves)
        )

    def _sets(self, kind: str) -> list[Group]:
        return [groups[0] for groups in self.told[kind]]

    def _evident(self, group: Group, seeds: Iterable[Group], pieces: Sequence[Piece]) -> bool:
        """Whether the pieces grow one of the seeds into the whole group."""
        whole = set(group)
        reached: list[set[int]] = []
        pieces = [(points & whole, test) for points, test in pieces if len(points & whole) > 1]
        for seed in seeds:
            check_time()
            if not any(earlier.issuperset(seed) for earlier in reached):
                grown = set(seed)
                while more := [points for points, test in pieces if not points <= grown and test(grown)]:
                    grown = grown.union(*more)
                if grown == whole:
                    return True
                if len(grown) > len(seed):
                    reached.append(grown)
        return False

    def _new_sets(
        self, kind: str, groups: Iterable[Group], size: int, known: list[Group]
    ) -> Iterator[Relation]:
        """Sets of a kind that any `size` of their points fix."""
        pieces = _sharing(size, [*self._sets(kind), *known])
        for group in groups:
            if len(group) > size and not self._evident(group, combinations(group, size), pieces):
                yield Relation(kind, (group,))

    def _equidistant(self) -> list[Group]:
        """The sets of points that are told to be at one distance from some point."""
        pairs = list(self._segments)
        around = defaultdict(list)
        for label, alike in enumerate(self._told_lengths):
            for first, second in (pairs[k] for k in alike):
                around[label, first].append(second)
                around[label, second].append(first)
        return [tuple(points) for points in around.values() if len(points) > 3]

    def incidences(self) -> Iterator[Relation]:
        pattern = self.pattern
        yield from self._new_sets("coincident", pattern.coincident, 1, [])
        middles = {(m, frozenset(ends)) for m, *ends in self._sets("midpoint")}
        for m, a, b in pattern.midpoints:
            if (m, frozenset((a, b))) not in middles:
                yield Relation("midpoint", ((m, a, b),))
        in_line = [line for parallels in self.told["parallel"] for line in merged(parallels)]
        yield from self._new_sets("collinear", pattern.lines, 2, [*pattern.midpoints, *in_line])
        yield from self._planes()
        yield from self._new_sets("concyclic", pattern.circles, 3, self._equidistant())
        yield from self._spheres()
        pencils = [{pattern.line(*pair)[:2] for pair in lines} for lines in self.told["concurrent"]]
        for lines in pattern.pencils:
            if not any(pencil.issuperset(lines) for pencil in pencils):
                yield Relation("concurrent", lines)

    def _spanning_sets(
        self,
        kind: str,
        groups: Iterable[Group],
        size: int,
        flat: Callable[[Iterable[int]], bool],
        pieces: list[Piece],
    ) -> Iterator[Relation]:
        """Sets of a kind that `size` points fix unless they are `flat`. Such points are put first."""
        known = self._sets(kind)
        if kind == "cospherical":
            known += self._equidistant()
        pieces = pieces + [
            _piece(told, lambda shared: len(shared) >= size and not flat(shared)) for told in known
        ]
        for group in groups:
            seeds = (seed for seed in combinations(group, size) if not flat(seed))
            base = next(seeds, None) if len(group) > size else None
            if base and not self._evident(group, chain([base], seeds), pieces):
                yield Relation(kind, ((*base, *(point for point in group if point not in base)),))

    def _planes(self) -> Iterator[Relation]:
        pattern = self.pattern

        def alongside(line: Group, lines: list[Group]) -> Piece:
            """A line lies in a plane that holds one of its points, and two of a line with its direction."""

            def joins(grown: set[int]) -> bool:
                return not grown.isdisjoint(line) and any(
                    len(grown.intersection(other)) > 1 for other in lines
                )

            return set(line), joins

        pieces = [
            alongside(line, lines)
            for lines in pattern.directions
            for line in lines
            if len(line) > 2 or len(lines) > 1
        ]
        pieces += _sharing(3, pattern.circles)
        return self._spanning_sets("coplanar", pattern.planes, 3, pattern.collinear, pieces)

    def _spheres(self) -> Iterator[Relation]:
        """A circle lies on one sphere with any point, and with any circle that it meets twice."""
        pattern = self.pattern
        circles = list(map(set, pattern.circles))
        plain = {frozenset(one | other) for one, other in combinations(circles, 2) if len(one & other) == 2}
        plain |= {frozenset((*circle, point)) for circle in circles for point in pattern.points}
        groups = [sphere for sphere in pattern.spheres if frozenset(sphere) not in plain]
        return self._spanning_sets("cospherical", groups, 4, pattern.coplanar, [])

    def directions(self) -> Iterator[Relation]:
        pattern = self.pattern
        number = {line: k for k, line in enumerate(pattern.lines)}
        known = set(
            merged([number[pattern.line(*pair)] for pair in alike] for alike in self.told["parallel"])
        )
        for lines in pattern.directions:
            if len(lines) > 1 and tuple(number[line] for line in lines) not in known:
                yield Relation("parallel", tuple(line[:2] for line in lines))
        rights = set(map(frozenset, pattern.rights)) - self._told_rights()
        while rights:
            counts = Counter(chain(*rights))
            first = min(counts, key=lambda direction: (-counts[direction], direction))
            others = sorted(min(pair - {first}) for pair in rights if first in pair)
            rights = {pair for pair in rights if first not in pair}
            yield Relation("perpendicular", tuple(pattern.directions[k][0][:2] for k in (first, *others)))

    def _told_rights(self) -> set[frozenset[int]]:
        """In space, a line said to be perpendicular to three directions of a plane is so to all of them."""
        pattern = self.pattern
        across: defaultdict[int, set[int]] = defaultdict(set)
        for lines in self.told["perpendicular"]:
            first, *others = (pattern.direction(*pair) for pair in lines)
            for other in others:
                across[first].add(other)
                across[other].add(first)
        flats = [{pattern.direction_of[line] for line in pattern.lines_in(flat)} for flat in pattern.planes]
        for found in across.values():
            found.update(*[flat for flat in flats if len(found) > 2 and len(flat & found) > 2])
        return {frozenset((first, other)) for first, found in across.items() for other in found}

    def lengths(self) -> Iterator[Relation]:
        known = set(self._told_lengths)
        for alike in self.pattern.lengths:
            if len(alike) > 1 and tuple(sorted(self._segments[pair] for pair in alike)) not in known:
                yield Relation("equal_lengths", tuple(alike))
