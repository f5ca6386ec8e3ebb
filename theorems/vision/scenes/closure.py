"""Closure of a set of facts under the incidence laws of real space.

The laws are applied by forward chaining: each new fact is matched against the tables of the known ones, and
what follows joins a queue. Parallel objects are merged into classes by union-find. One law has two possible
conclusions, so `cases` splits on it while its budget lasts.

Every law holds for all figures in which differently named objects differ. A shorthand's implicit lines
and planes may coincide with others, so no law takes them to be different.
"""

from __future__ import annotations

import itertools
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence

from theorems.errors import InputError
from theorems.vision.meters import DeferredMeter
from theorems.vision.plucker import LINE, PLANE, POINT
from theorems.vision.scenes.model import ACROSS, ALONG, APART, ON, Atom, Constraint, Scene

MAX_CASES = 16
_MAX_CASE_ATOMS = 30_000  # over all the closures tried
# The laws of levels look at the whole scene at once, so larger scenes go without them.
MAX_LEVELLED_ATOMS = 3000
_MAX_PENCIL = 8
MAX_MEETING = 500


class Closure:
    """The facts added so far and all that the laws derive. `broken` says that no figure has them all."""

    def __init__(self, scene: Scene, atoms: Iterable[Atom] = (), distinct: bool = True) -> None:
        self._scene = scene
        self._kinds = scene.kinds
        self._implicit = scene.implicit
        self._distinct = distinct
        self.broken = False
        self.points: defaultdict[int, set[int]] = defaultdict(set)
        self.lines: defaultdict[int, set[int]] = defaultdict(set)
        self.planes: defaultdict[int, set[int]] = defaultdict(set)
        self._incident = {POINT: self.points, LINE: self.lines, PLANE: self.planes}
        # Objects with one axis form a class; the next three tables are keyed by its root.
        self._parent: dict[int, int] = {}
        self.across: defaultdict[int, set[int]] = defaultdict(set)
        self.apart: defaultdict[int, set[int]] = defaultdict(set)
        self._touching: defaultdict[int, dict[int, set[tuple[int, int]]]] = defaultdict(dict)
        self._twins: defaultdict[int, set[int]] = defaultdict(set)
        self._queue: deque[Atom] = deque()
        self.add(*atoms)

    def root(self, x: int) -> int:
        while x in self._parent:
            x = self._parent[x]
        return x

    def knows(self, atom: Atom) -> bool:
        relation, a, b = atom
        if relation == ON:
            return b in self._incident[self._kinds[b]][a]
        a, b = self.root(a), self.root(b)
        if relation == ALONG:
            return a == b
        table = self.across if relation == ACROSS else self.apart
        return b in table[a]

    def add(self, *atoms: Atom) -> None:
        self._queue.extend(atoms)
        while self._queue and not self.broken:
            atom = self._queue.popleft()
            if self.knows(atom):
                continue
            relation, a, b = atom
            if relation == ON:
                self._put_on(a, b)
            elif relation == ALONG:
                self._merge(self.root(a), self.root(b))
            else:
                self._separate(self.root(a), self.root(b), relation == ACROSS)

    def level(self) -> None:
        """Apply the laws about lines and planes that have no name, until nothing new follows."""
        chords: dict[int, set[int]] = {}
        while self._distinct and not self.broken:
            self._add_normals()
            fresh = [atom for atom in (*self._chords(chords), *self._levels(chords)) if not self.knows(atom)]
            if not fresh:
                return
            self.add(*fresh)

    def _add_normals(self) -> None:
        """Two lines that meet have an axis across both, numbered below the chords: their plane's normal."""
        count = len(self._kinds)
        for point in sorted(x for x in self.lines if self._kinds[x] == POINT):
            for l, m in itertools.combinations(sorted(self.lines[point])[:_MAX_PENCIL], 2):
                a, b = self.root(l), self.root(m)
                if a != b and self.across[a].isdisjoint(self.across[b]):
                    normal = -1 - (count + l) * count - m
                    self.add((ACROSS, normal, l), (ACROSS, normal, m))

    def _chords(self, chords: dict[int, set[int]]) -> Iterator[Atom]:
        """Two points on two planes span an axis, numbered below zero, that is across every plane of both."""
        shared: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        for point in sorted(x for x in self.planes if self._kinds[x] == POINT):
            for pair in itertools.combinations(sorted(self.planes[point]), 2):
                shared[pair].append(point)
        for points in shared.values():
            for p, q in itertools.pairwise(points):
                if not self.lines[p] & self.lines[q]:
                    chord = -1 - p * len(self._kinds) - q
                    chords[chord] = {p, q}
                    yield from ((ACROSS, chord, plane) for plane in self.planes[p] & self.planes[q])

    def _levels(self, chords: dict[int, set[int]]) -> Iterator[Atom]:
        """Lines across an axis, and planes normal to it, keep their points at one height along it."""
        spans = {x: points for x, points in self.points.items() if points} | chords
        lines: defaultdict[int, list[int]] = defaultdict(list)
        planes: defaultdict[int, list[int]] = defaultdict(list)
        through: defaultdict[int, list[int]] = defaultdict(list)
        for x in spans:
            if x < 0 or self._kinds[x] == LINE:
                lines[self.root(x)].append(x)
                for point in spans[x]:
                    through[point].append(x)
            else:
                planes[self.root(x)].append(x)
        for axis in list(self.across):
            levels: dict[int, set[int]] = {}
            for x in planes[axis] + [line for other in self.across[axis] for line in lines[other]]:
                level = set(spans[x]).union(*(levels.get(point, ()) for point in spans[x]))
                levels.update(dict.fromkeys(level, level))
            for plane in planes[axis]:
                yield from ((ON, point, plane) for point in levels[min(spans[plane])] - spans[plane])
            for point, level in levels.items():
                yield from ((ACROSS, x, axis) for x in through[point] if len(spans[x] & level) > 1)

    def open_choice(self) -> tuple[Atom, Atom] | None:
        """Two facts of which one must hold: when axes a and b are both across c and d, a = b or c = d."""
        classes = sorted((x for x in self.across if x >= 0), key=lambda x: (-len(self.across[x]), x))
        done = {x for x in self.across if x < 0}
        for a in classes:
            done.add(a)
            reached_by: dict[int, int] = {}
            for c in sorted(self.across[a] - done):
                for b in sorted(self.across[c] - done):
                    if b in reached_by:
                        return (ALONG, a, b), (ALONG, reached_by[b], c)
                    reached_by[b] = c
        return None

    def _differ(self, a: int, b: int) -> bool:
        return self._distinct and a != b and a not in self._implicit and b not in self._implicit

    def _put_on(self, small: int, large: int) -> None:
        push = self._queue.extend
        self._incident[self._kinds[large]][small].add(large)
        self._incident[self._kinds[small]][large].add(small)
        if len(self.lines[small]) + len(self.planes[small]) > MAX_MEETING:
            cause = f"at most {MAX_MEETING} lines and planes may pass through {self._scene.names[small]!r}"
            raise InputError(cause, self._scene.file)
        push((ON, small, twin) for twin in self._twins[large])
        if self._kinds[small] == LINE:
            push([(ACROSS, small, large)])
            push((ON, point, large) for point in self.points[small])
            for other in self.planes[small] - {large}:
                self._touch(other, large)
                if self._differ(other, large):
                    push((ON, point, small) for point in self.points[other] & self.points[large])
                    common = self.lines[other] & self.lines[large]
                    push((APART, line, small) for line in common if self._differ(line, small))
            return
        for other in (self.lines[small] | self.planes[small]) - {large}:
            self._touch(other, large)
        if self._kinds[large] == LINE:
            push((ON, small, plane) for plane in self.planes[large])
            return
        for other in self.planes[small]:
            if self._differ(other, large):
                push((ON, small, line) for line in self.lines[other] & self.lines[large])

    def _touch(self, x: int, y: int) -> None:
        """Lines or planes x and y share a point."""
        if self._kinds[x] > self._kinds[y]:
            x, y = y, x
        alike = self._kinds[x] == self._kinds[y]
        if self._kinds[x] == LINE and self._distinct and len(self.points[x] & self.points[y]) > 1:
            self._queue.append((ALONG if alike else ON, x, y))
        a, b = self.root(x), self.root(y)
        if alike and self._differ(x, y):
            self._queue.append((APART, x, y))
        elif a == b:
            if alike and y not in self._twins[x]:
                for one, other in ((x, y), (y, x)):
                    self._twins[one].add(other)
                    self._queue.extend((ON, point, other) for point in self.points[one])
        elif not alike and b in self.across[a]:
            self._queue.append((ON, x, y))
        else:
            pairs = self._touching[b][a] = self._touching[a].setdefault(b, set())
            pairs.add((x, y))

    def _separate(self, a: int, b: int, orthogonal: bool) -> None:
        if a == b:
            self.broken = True
            return
        self.apart[a].add(b)
        self.apart[b].add(a)
        self._one_normal(a, b)
        if orthogonal:
            self.across[a].add(b)
            self.across[b].add(a)
            for one, other in ((a, b), (b, a)):
                for third in self.across[one] & self.apart[other]:
                    self._one_normal(other, third)
            self._touching[b].pop(a, None)
            for pair in self._touching[a].pop(b, ()):
                self._touch(*pair)

    def _one_normal(self, a: int, b: int) -> None:
        """Only one axis is across two different ones."""
        common = self.across[a] & self.across[b]
        if common:
            first = common.pop()
            self._queue.extend((ALONG, first, other) for other in common)

    def _merge(self, kept: int, gone: int) -> None:
        if gone in self.apart[kept]:
            self.broken = True
            return
        kept, gone = sorted((kept, gone), key=lambda x: (x < 0, -len(self.apart[x]) - len(self._touching[x])))
        self._parent[gone] = kept
        for relation, table in ((ACROSS, self.across), (APART, self.apart)):
            for other in table.pop(gone, ()):
                table[other].discard(gone)
                self._queue.append((relation, kept, other))
        for other, pairs in self._touching.pop(gone, {}).items():
            del self._touching[other][gone]
            for pair in pairs:
                self._touch(*pair)


def atoms_of(constraints: Iterable[Constraint]) -> list[Atom]:
    return [atom for constraint in constraints for atom in constraint.atoms]


def closed(scene: Scene, atoms: Sequence[Atom], distinct: bool = True) -> Closure:
    """The closure under all the laws that the scene's size allows."""
    closure = Closure(scene, atoms, distinct)
    if len(atoms) <= MAX_LEVELLED_ATOMS:
        closure.level()
    return closure


def cases(scene: Scene, atoms: Sequence[Atom], distinct: bool = True) -> list[Closure]:
    """Closures such that every figure fits one of them; none if the laws rule out every figure."""
    found: list[Closure] = []
    pending: deque[list[Atom]] = deque([sorted(atoms)])
    meter = DeferredMeter(_MAX_CASE_ATOMS)
    while pending:
        facts = pending.popleft()
        closure = closed(scene, facts, distinct)
        if closure.broken:
            continue
        room = len(found) + len(pending) + 2 <= MAX_CASES and meter.left > 0
        choice = closure.open_choice() if room else None
        if choice is None:
            found.append(closure)
        else:
            first, second = choice
            pending.extend(([*facts, first], [*facts, second, (APART, *first[1:])]))
            meter.owe(2 * len(facts))
    return found
