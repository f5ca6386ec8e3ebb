"""Closure of a set of facts under the incidence laws of real space.

Every law holds for all figures in which differently named objects differ. A shorthand's implicit lines
and planes may coincide with others, so no law takes them to be different.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence

from theorems.vision.plucker import LINE, PLANE, POINT
from theorems.vision.scenes.model import ACROSS, ALONG, APART, ON, Atom, Constraint, Scene

MAX_CASES = 32


class Closure:
    """The facts added so far and all that the laws derive. `broken` says that no figure has them all."""

    def __init__(self, scene: Scene, atoms: Iterable[Atom] = (), distinct: bool = True) -> None:
        self._kinds, self._implicit, self._distinct = scene.kinds, scene.implicit, distinct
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
        return a == b if relation == ALONG else b in (self.across if relation == ACROSS else self.apart)[a]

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

    def open_choice(self) -> tuple[Atom, Atom] | None:
        """Two facts of which one must hold: when axes a and b are both across c and d, a = b or c = d."""
        classes = sorted((x for x in self.across if self.across[x]), key=lambda x: (-len(self.across[x]), x))
        done: set[int] = set()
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
        kept, gone = sorted((kept, gone), key=lambda x: -len(self.apart[x]) - len(self._touching[x]))
        self._parent[gone] = kept
        for relation, table in ((ACROSS, self.across), (APART, self.apart)):
            for other in table.pop(gone, ()):
                table[other].discard(gone)
                self._queue.append((relation, kept, other))
        for other, pairs in self._touching.pop(gone).items():
            del self._touching[other][gone]
            for pair in pairs:
                self._touch(*pair)


def atoms_of(constraints: Iterable[Constraint]) -> list[Atom]:
    return [atom for constraint in constraints for atom in constraint.atoms]


def cases(scene: Scene, atoms: Sequence[Atom], distinct: bool = True) -> list[Closure]:
    """Closures such that every figure fits one of them; none if the laws rule out every figure."""
    found: list[Closure] = []
    pending: deque[list[Atom]] = deque([sorted(atoms)])
    opened = 1
    while pending:
        facts = pending.popleft()
        closure = Closure(scene, facts, distinct)
        if closure.broken:
            continue
        choice = closure.open_choice() if opened < MAX_CASES else None
        if choice is None:
            found.append(closure)
        else:
            first, second = choice
            pending.extend(([*facts, first], [*facts, second, (APART, *first[1:])]))
            opened += 2
    return found
