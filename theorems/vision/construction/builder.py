"""Builds a figure one object at a time, narrowing what is left for the others.

An unbuilt object has a lower bound (the join of what it must contain) and an upper bound (the meet of what
must contain it). It is built as soon as either has its grade. The axes of lines and planes are objects
too, numbered after the scene's own; the lower bound of an axis is the join of the directions across it.

Reference: Bondyfalat, Mourrain and Papadopoulo, "An Application of Automatic Theorem Proving in Computer
Vision".
"""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence

from ga.modular import PRIME
from theorems.vision import plucker
from theorems.vision.construction.terms import (
    Chart,
    Operation,
    Residues,
    SampledTerm,
    apply,
    choose_chart,
    normalized,
    residues,
)
from theorems.vision.meters import DeferredMeter
from theorems.vision.plucker import LINE, PLANE, POINT, SPACE
from theorems.vision.scenes.closure import Closure
from theorems.vision.scenes.model import Scene

AXIS = 0
_CHARTED = ("pick", "slide", "crossing", "spanning")
_NO_CHART = Chart(0)


class Layout:
    """Who bounds whom: a closure in an order that does not depend on how the constraints were listed."""

    def __init__(self, scene: Scene, closure: Closure, objects: Sequence[int]) -> None:
        self.scene = scene
        self.closure = closure
        self.objects = objects
        self.kind = {x: scene.kinds[x] for x in objects}
        self.axis: dict[int, int] = {}
        self.members: dict[int, list[int]] = {}
        numbers: dict[int, int] = {}
        for x in objects:
            if self.kind[x] != POINT:
                self.axis[x] = numbers.setdefault(closure.root(x), len(scene.kinds) + len(numbers))
                self.members.setdefault(self.axis[x], []).append(x)

        def by_axis(table: Mapping[int, set[int]]) -> dict[int, list[int]]:
            return {axis: sorted(numbers[y] for y in table[x] if y >= 0) for x, axis in numbers.items()}

        self.across = by_axis(closure.across)
        self.apart = by_axis(closure.apart)
        self.points = {x: sorted(closure.points[x]) for x in objects}
        self.lines = {x: sorted(closure.lines[x]) for x in objects}
        self.planes = {x: sorted(closure.planes[x]) for x in objects}
        self.kind.update(dict.fromkeys(self.members, AXIS))

    def names(self) -> list[str]:
        """The name of every object and axis, by number."""
        scene = self.scene
        names = list(scene.names)
        for members in self.members.values():
            first = min(members, key=lambda x: (x in scene.implicit, x))
            names.append(f"{'direction' if self.kind[first] == LINE else 'normal'}({scene.names[first]})")
        return names


class Clash(Exception):
    """Object `at` cannot be placed, because of these terms."""

    def __init__(self, at: int, *terms: SampledTerm | None) -> None:
        self.at = at
        self.terms = [term for term in terms if term is not None]


class Builder:
    """A partly built figure, sampled modulo a prime. Every change goes on a trail, so it can be undone.

    The meter is owed one unit for each bound that is passed from one object to another.
    """

    def __init__(self, layout: Layout, rng: random.Random, meter: DeferredMeter) -> None:
        self.layout = layout
        self._rng = rng
        self._meter = meter
        self.built: dict[int, SampledTerm] = {}
        self.lower: dict[int, SampledTerm] = {}
        self.upper: dict[int, SampledTerm] = {}
        self.trail: list[tuple[dict[int, SampledTerm], int, SampledTerm | None]] = []
        self._occupant: dict[tuple[int, Residues], SampledTerm] = {}
        self._events: deque[tuple[Callable[[int, SampledTerm], None], int, SampledTerm]] = deque()

    def tidy(self, coordinates: Iterable[int]) -> Residues:
        return residues(coordinates)

    def canonical(self, coordinates: Residues) -> Residues:
        return normalized(coordinates)

    def freedom(self, x: int) -> int:
        """The parameters that it would take to build x now, with its axis."""
        kind = self.layout.kind[x]
        lower, upper = self.lower.get(x), self.upper.get(x)
        if kind == AXIS:
            if x in self.built:
                return 0
            return 1 if lower else 2
        if kind == POINT:
            return (upper.grade if upper else SPACE) - 1
        turning = self.freedom(self.layout.axis[x])
        if lower is not None and not lower.ideal:
            return turning
        return turning + (1 if upper or kind == PLANE else 2)

    def choose(self, x: int) -> None:
        """Give x, or its axis if that is not built, a general position within its bounds."""
        axis = self.layout.axis.get(x)
        if axis is not None and axis not in self.built:
            room = (self._orthinf(self.lower[axis]),) if axis in self.lower else ()
            self.place(axis, self._term("pick", room, POINT, True, axis))
            return
        room = (self.upper[x],) if x in self.upper else ()
        if axis is None:
            self.place(x, self._term("pick", room, POINT, False, x))
        else:
            self.place(x, self._term("slide", (self.lower[x], *room), self.layout.kind[x], False, x))

    def place(self, x: int, term: SampledTerm) -> None:
        """Build x, and then everything that this determines."""
        self._events.clear()
        self._build(x, term)
        while self._events:
            action, target, bound = self._events.popleft()
            self._meter.owe(1)
            action(target, bound)

    def undo(self, mark: int) -> list[int]:
        """Go back to a trail of this length; returns the objects that changed."""
        changed = []
        while len(self.trail) > mark:
            table, x, old = self.trail.pop()
            changed.append(x)
            if old is None:
                del table[x]
            else:
                table[x] = old
        return changed

    def _set(self, table: dict[int, SampledTerm], x: int, term: SampledTerm) -> None:
        self.trail.append((table, x, table.get(x)))
        table[x] = term

    def _term(
        self, op: Operation, args: tuple[SampledTerm, ...], grade: int, ideal: bool, owner: int = -1
    ) -> SampledTerm:
        term = SampledTerm(op, args, grade, ideal, owner)
        values = [arg.value for arg in args]
        chart = _NO_CHART
        if op in _CHARTED:
            chart = choose_chart(term, values, lambda entry: not self._vanishes(entry))
        parameters = [self._rng.randrange(1, PRIME) for _ in chart.free]
        term.value = self.tidy(apply(term, values, chart, parameters))
        return term

    def _orthinf(self, flat: SampledTerm) -> SampledTerm:
        if flat.op == "orthinf" and flat.args[0].ideal:
            return flat.args[0]
        to_point = flat.grade == PLANE or (flat.grade == LINE and flat.ideal)
        return self._term("orthinf", (flat,), POINT if to_point else LINE, True)

    def _heading(self, line: SampledTerm) -> SampledTerm:
        return self._term("heading", (line,), POINT, True)

    def _inside(self, small: SampledTerm, large: SampledTerm) -> bool:
        return small.grade <= large.grade and not any(
            self.tidy(plucker.outside(small.value, small.grade, large.value, large.grade))
        )

    def _vanishes(self, quantity: int) -> bool:
        return not self.tidy([quantity])[0]

    def _send(
        self, action: Callable[[int, SampledTerm], None], targets: Iterable[int], bound: SampledTerm
    ) -> None:
        self._events.extend((action, target, bound) for target in targets)

    def _build(self, x: int, term: SampledTerm) -> None:
        layout = self.layout
        kind = layout.kind[x]
        lower, upper = self.lower.get(x), self.upper.get(x)
        named = SampledTerm("name", (term,), term.grade, kind == AXIS, x)
        named.value = self.canonical(term.value)
        if kind == AXIS:
            self._build_axis(x, named)
            return
        finite = any(plucker.weight(named.value, kind))
        if (
            not finite
            or (lower and not self._inside(lower, term))
            or (upper and not self._inside(term, upper))
        ):
            raise Clash(x, term, lower, upper)
        if x not in layout.scene.implicit:
            rival = self._occupant.get((kind, named.value))
            if rival is not None and self.built.get(rival.owner) is rival:
                raise Clash(x, term, rival)
            self._occupant[kind, named.value] = named
        self._set(self.built, x, named)
        if kind != POINT and layout.axis[x] not in self.built:
            self._build(layout.axis[x], self._heading(named) if kind == LINE else self._orthinf(named))
        self._send(self._confine, layout.points[x], named)
        self._send(self._include if kind == POINT else self._confine, layout.lines[x], named)
        self._send(self._include, layout.planes[x], named)

    def _build_axis(self, x: int, named: SampledTerm) -> None:
        layout = self.layout
        polar = self._orthinf(named)
        if x in self.lower and not self._inside(self.lower[x], polar):
            raise Clash(x, named, self.lower[x])
        for other in layout.apart[x]:
            if other in self.built and self.built[other].value == named.value:
                raise Clash(x, named, self.built[other])
        self._set(self.built, x, named)
        self._send(self._include, layout.across[x], named)
        for member in layout.members[x]:
            self._events.append((self._include, member, named if layout.kind[member] == LINE else polar))

    def _include(self, x: int, part: SampledTerm) -> None:
        """x contains `part`; or, for an axis, is across it."""
        kind = self.layout.kind[x]
        old = self.lower.get(x)
        if x in self.built:
            named = self.built[x]
            if kind == AXIS:
                fits = self._vanishes(plucker.dot(named.value[1:], part.value[1:]))
            else:
                fits = self._inside(part, named)
            if not fits:
                raise Clash(x, named, part)
            return
        if old and self._inside(part, old):
            return
        if old and not self._inside(old, part):
            large, small = (old, part) if old.grade >= part.grade else (part, old)
            if small.grade == LINE and not self._vanishes(plucker.pairing(old.value, part.value)):
                raise Clash(x, old, part)
            if small.grade == LINE and old.op == "join":
                large, small = part, next(arg for arg in old.args if not self._inside(arg, part))
            op: Operation = "join" if small.grade == POINT else "spanning"
            part = self._term(op, (large, small), large.grade + 1, old.ideal and part.ideal)
        if part.grade == (LINE if kind == AXIS else kind):
            self._build(x, self._orthinf(part) if kind == AXIS else part)
            return
        if x in self.upper and not self._inside(part, self.upper[x]):
            raise Clash(x, part, self.upper[x])
        self._set(self.lower, x, part)
        if kind == PLANE and part.grade == LINE and not part.ideal:
            self._events.append((self._include, self.layout.axis[x], self._heading(part)))
            self._send(self._pierce, self.layout.lines[x], part)
        elif kind == LINE:
            self._look_ahead(x)
        elif kind == AXIS:
            lines = [member for member in self.layout.members[x] if self.layout.kind[member] == LINE]
            self._send(self._sweep, lines, self._orthinf(part))

    def _confine(self, x: int, room: SampledTerm) -> None:
        """x, a point or a line, lies in `room`."""
        kind = self.layout.kind[x]
        old = self.upper.get(x)
        if x in self.built:
            if not self._inside(self.built[x], room):
                raise Clash(x, self.built[x], room)
            return
        if old and self._inside(old, room):
            return
        if old and not self._inside(room, old):
            small, large = (old, room) if old.grade <= room.grade else (room, old)
            if large.grade == LINE and not self._vanishes(plucker.pairing(old.value, room.value)):
                raise Clash(x, old, room)
            if large.grade == LINE and old.op == "meet":
                small, large = room, next(arg for arg in old.args if not self._inside(room, arg))
            op: Operation = "meet" if large.grade == PLANE else "crossing"
            room = self._term(op, (small, large), small.grade - 1, False)
        if room.grade == kind:
            self._build(x, room)
            return
        lower = self.lower.get(x)
        if not any(plucker.weight(room.value, room.grade)) or (lower and not self._inside(lower, room)):
            raise Clash(x, room, lower)
        self._set(self.upper, x, room)
        if kind == LINE:
            self._look_ahead(x)
        elif room.grade == LINE:
            self._send(self._sweep, self.layout.lines[x], room)

    def _look_ahead(self, line: int) -> None:
        """Bound a line by the unbuilt points, axis and planes that it will have."""
        layout = self.layout
        axis = layout.axis[line]
        for point in layout.points[line]:
            if point not in self.built and point in self.upper and self.upper[point].grade == LINE:
                self._events.append((self._sweep, line, self.upper[point]))
        if axis in self.lower and axis not in self.built:
            self._events.append((self._sweep, line, self._orthinf(self.lower[axis])))
        for plane in layout.planes[line]:
            part = self.lower.get(plane)
            if plane not in self.built and part and part.grade == LINE and not part.ideal:
                self._events.append((self._pierce, line, part))

    def _sweep(self, line: int, rail: SampledTerm) -> None:
        """A line through a known point that meets `rail` lies in the plane of the two."""
        pivot, old = self.lower.get(line), self.upper.get(line)
        if line in self.built or not pivot or (pivot.ideal and rail.ideal) or self._inside(pivot, rail):
            return
        if old and self._inside(rail, old):
            return
        sheet = self._term("join", (rail, pivot), PLANE, False)
        self._send(self._confine, [*self.layout.points[line], line], sheet)
        if not rail.ideal:
            self._events.append((self._include, self.layout.axis[line], self._orthinf(sheet)))

    def _pierce(self, line: int, rail: SampledTerm) -> None:
        """A line in a known plane that is coplanar with `rail` goes through their common point."""
        sheet, old = self.upper.get(line), self.lower.get(line)
        if line in self.built or not sheet or (old and self._inside(old, rail)):
            return
        pivot = self._term("meet", (rail, sheet), POINT, False)
        if pivot.value[0]:
            self._send(self._include, [*self.layout.planes[line], line], pivot)
