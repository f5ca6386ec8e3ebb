"""Finds a constructive order: one in which each object is a rational function of earlier ones.

The object that needs the fewest parameters is placed next, and the builder derives all that this determines.
A choice may leave no place for a later object. The search then goes back to one of the choices that the
clash depends on, and perturbs the priorities so that it does not take the same way again.

Reference: Bondyfalat, Mourrain and Papadopoulo, "An Application of Automatic Theorem Proving in Computer
Vision".
"""

from __future__ import annotations

import heapq
import itertools
import random
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from rewriting.budgets import TooLarge
from theorems.vision.construction.builder import AXIS, Builder, Clash, Layout
from theorems.vision.construction.terms import SampledTerm, ancestors
from theorems.vision.meters import DeferredMeter

# Budgets count bounds passed between objects.
_WORK_PER_OBJECT = 300
_SPARE_WORK = 150_000
_SPARE_WORK_PER_OBJECT = 3000
_CULPRIT_TERMS = 300


@dataclass(eq=False)
class Construction:
    """A term for every object and axis, in the order built, each with its value in one sampled figure."""

    layout: Layout
    built: dict[int, SampledTerm]

    @cached_property
    def terms(self) -> list[SampledTerm]:
        return ancestors(self.built.values())


class OrderSearch:
    """One seeded search. After a failure, `stuck` lists the objects around the clash that stopped it."""

    def __init__(self, layout: Layout, seed: int = 0, effort: float = 1.0) -> None:
        self._layout = layout
        self._rng = random.Random(seed)
        size = len(layout.objects)
        spare = min(_SPARE_WORK, _SPARE_WORK_PER_OBJECT * size)
        self._meter = DeferredMeter(effort * (_WORK_PER_OBJECT * size + spare))
        self._builder = Builder(layout, self._rng, self._meter)
        self._bias = {x: self._rng.uniform(-1, 1) if seed else 0.0 for x in layout.objects}
        self._heap: list[tuple[float, int, int]] = []
        self._latest: dict[int, int] = {}
        self._clock = itertools.count()
        self.stuck: list[int] = []

    def run(self) -> Construction | None:
        """The construction, or None if a clash comes after the budget is spent."""
        builder = self._builder
        self._offer(reversed(self._layout.objects))
        marks: list[int] = []
        position: dict[int, int] = {}
        furthest = setbacks = 0
        while (x := self._next()) is not None:
            axis = self._layout.axis.get(x, x)
            position[x if axis in builder.built else axis] = len(marks)
            marks.append(len(builder.trail))
            try:
                builder.choose(x)
            except Clash as clash:
                behind = self._behind(clash)
                if len(builder.built) > furthest:
                    furthest = len(builder.built)
                    setbacks = 0
                    owners = {term.owner for term in behind if term.op == "name"} | {clash.at}
                    self.stuck = sorted(y for y in owners if self._layout.kind[y] != AXIS)
                try:
                    self._meter.spend(len(behind) // 4)
                except TooLarge:
                    return None
                setbacks += 1
                culprits = sorted({position[term.owner] for term in behind if term.dof} | {len(marks) - 1})
                # Mostly a short way back, and now and then twice as far as ever before.
                reach = 2 * _largest_power_of_two_in(setbacks)
                back = culprits[max(0, len(culprits) - self._rng.randint(1, reach))]
                self._retry(clash, [x, *builder.undo(marks[back])])
                del marks[back:]
            else:
                self._offer([changed for _, changed, _ in builder.trail[marks[-1] :]] + [x])
        return Construction(self._layout, builder.built)

    def _behind(self, clash: Clash) -> list[SampledTerm]:
        """The latest terms that a clash depends on."""
        seen = set(clash.terms)
        frontier = [(-term.serial, term) for term in seen]
        heapq.heapify(frontier)
        found: list[SampledTerm] = []
        while frontier and len(found) < _CULPRIT_TERMS:
            found.append(heapq.heappop(frontier)[1])
            for arg in found[-1].args:
                if arg not in seen:
                    seen.add(arg)
                    heapq.heappush(frontier, (-arg.serial, arg))
        return found

    def _retry(self, clash: Clash, changed: list[int]) -> None:
        """Shuffle what was undone, and bring forward the object that found no place."""
        for x in dict.fromkeys(changed):
            if x in self._bias:
                self._bias[x] = 0.7 * self._bias[x] + self._rng.uniform(-0.7, 0.7)
        for x in self._layout.members.get(clash.at, [clash.at]):
            self._bias[x] -= 0.7
        self._offer([*changed, clash.at])

    def _offer(self, changed: Iterable[int]) -> None:
        builder, layout = self._builder, self._layout
        for y in dict.fromkeys(changed):
            for x in layout.members.get(y, (y,)):
                if x not in builder.built:
                    # An object tied to nothing would start a second figure, to be joined later.
                    loose = x not in builder.lower and x not in builder.upper
                    cost = builder.freedom(x) + loose + self._bias[x] - 0.01 * layout.kind[x]
                    self._latest[x] = -next(self._clock)
                    heapq.heappush(self._heap, (cost, self._latest[x], x))

    def _next(self) -> int | None:
        while self._heap:
            _, stamp, x = heapq.heappop(self._heap)
            if stamp == self._latest[x] and x not in self._builder.built:
                return x
        return None


def _largest_power_of_two_in(number: int) -> int:
    return number & -number
