"""The least upper bound of a quotient of polynomials on the solutions of a system, exactly.

Give the quotient's value a variable k, and project all the others away. Whether the quotient can pass k
then changes only at a root of what is left, so the bound is one of those roots, and a bisection with the
decision procedure finds which. That projection is costly. Most bounds are reached or approached where some
variables are equal, so those smaller families come first: their bound is the answer if the decision
procedure shows that no solution at all passes it.

Reference: Yang, Hou and Xia, "Automated discovering and proving for geometric inequalities".
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

from flint import fmpq, fmpq_mpoly

from euclid_ring.predicate import Relation
from rewriting.budgets import Meter, TooLarge
from theorems.checker.real.inferences import by_condition, by_factors, by_root, by_scaling, by_solving
from theorems.checker.real.points import Point, Root
from theorems.checker.real.polynomials import degree, variables_of
from theorems.checker.real.projection import project
from theorems.checker.real.stacks import between, compare, sections
from theorems.checker.real.system import Condition, System
from theorems.methods.real.decision import (
    TOO_LARGE,
    decide,
    equations_of,
    linear_equation,
    order_of,
    reducible_equation,
    scaling_of,
)

VALUE = 0  # the variable that stands for the quotient's value; the system must not use it
FAMILY_WORK = 1_000_000
MOST_FAMILIES = 7
NEARNESS = 40  # bits


@dataclass(frozen=True)
class Supremum:
    """`value` is None if there is no bound. `point` reaches it, or else comes nearer than `earlier`."""

    value: Root | None
    reached: bool
    point: Point
    earlier: Point


def part_that_bears_on(system: System, polys: Sequence[fmpq_mpoly]) -> System:
    """A system that allows the polynomials the same values, provided that the whole has a solution.

    It leaves out the conditions that no shared variable links to them, and roots of which only r > 0 is said.
    """
    for root in sorted(system.radicands, reverse=True):
        positive = Condition(system.ring.gen(root), ">")
        others = [condition for condition in system.conditions if condition != positive]
        radicands = {other: radicand for other, radicand in system.radicands.items() if other != root}
        if all(
            degree(poly, root) <= 0 for poly in [*polys, *(each.poly for each in others), *radicands.values()]
        ):
            real = Condition(system.radicands[root], ">" if root in system.positive else ">=")
            system = System(system.ring, (*others, real), radicands).tidied()
    linked = system.reach(polys)
    groups = [system.reach([poly]) for poly in (*system.polys, *map(system.ring.gen, system.radicands))]
    while more := [group for group in groups if group & linked and not group <= linked]:
        linked = linked.union(*more)
    conditions = tuple(each for each in system.conditions if system.reach([each.poly]) <= linked)
    return System(system.ring, conditions, {r: f for r, f in system.radicands.items() if r in linked})


@dataclass(frozen=True)
class Objective:
    """`top`/`bottom` on the solutions of `system`, on none of which `bottom` is zero."""

    system: System
    top: fmpq_mpoly
    bottom: fmpq_mpoly
    meter: Meter

    def supremum(self) -> Supremum:
        """The system must have a solution."""
        best: tuple[Objective, Root] | None = None
        for family in self._families():
            try:
                if not family.has_solution():
                    continue
                value = family._bound()
            except TooLarge:
                continue
            family = replace(family, meter=self.meter)
            if value is None:
                return self._described(family, None)
            value = self._own(value)
            if best is None or compare(value, best[1]) > 0:
                best = family, value
        if best is not None and self._where(best[1], ">") is None:
            return self._described(*best)
        return self._described(self, self._bound())

    def has_solution(self) -> bool:
        return isinstance(decide(self.system, self.meter), Point)

    def _families(self) -> Iterator[Objective]:
        """The same quotient where all the free variables are equal, and where two of them are."""
        pinned = [variables_of(poly) for poly in equations_of(self.system)]
        present = self.system.reach([*self.system.polys, self.top]) - self.system.dependent
        free = [self.system.ring.gen(variable) for variable in sorted(present) if [variable] not in pinned]
        groups = [free] if len(free) > 1 else []
        if len(free) > 2:
            groups += [list(pair) for pair in combinations(free, 2)]
        for group in groups[:MOST_FAMILIES]:
            equations = [Condition(first - second, "=") for first, second in pairwise(group)]
            yield Objective(
                self.system.with_conditions(*equations), self.top, self.bottom, Meter(FAMILY_WORK, TOO_LARGE)
            )

    def _own(self, value: Root) -> Root:
        """The same number, with its further work charged to this meter."""
        return replace(value, base=Point(self.system.ring, self.meter))

    def _gap(self) -> fmpq_mpoly:
        return self.top - self.system.ring.gen(VALUE) * self.bottom

    def _where(self, value: Root | fmpq, relation: Relation) -> Point | None:
        """A solution at which the quotient is greater than the value, or equal to it."""
        k = self.system.ring.gen(VALUE)
        if isinstance(value, fmpq):
            meaning = [Condition(k - value, "=")]
        elif value.is_rational:
            meaning = [Condition(k - value.low, "=")]
        else:
            meaning = [
                Condition(value.poly, "="),
                Condition(k - value.low, ">"),
                Condition(value.high - k, ">"),
            ]
        gap = self._gap() if relation == "=" else self._gap() * self.bottom
        system = replace(
            self.system, conditions=(*meaning, *self.system.conditions, Condition(gap, relation))
        )
        answer = decide(system, self.meter)
        return answer if isinstance(answer, Point) else None

    def _bound(self) -> Root | None:
        """The candidate such that the quotient passes the gap before it, but not the gap after it."""
        whole = self.system.with_conditions(Condition(self.bottom, "!="), Condition(self._gap(), "!="))
        polys = [
            poly
            for case in self._cases(whole)
            for poly in project(case, order_of(case, [VALUE]), case.is_open(self.meter), self.meter)[0]
        ]
        candidates = sections(Point(self.system.ring, self.meter), polys, VALUE)
        gaps = [between(*ends) for ends in pairwise([None, *candidates, None])]
        passed, unpassed = 0, len(gaps)  # some value passes every number in the first gap
        while unpassed - passed > 1:
            middle = (passed + unpassed) // 2
            if self._where(gaps[middle], ">") is None:
                unpassed = middle
            else:
                passed = middle
        return candidates[passed] if passed < len(candidates) else None

    def _cases(self, system: System) -> Iterator[System]:
        """Simpler systems that have solutions, and between them allow the same values of the quotient."""
        apart = tuple(condition for condition in system.conditions if degree(condition.poly, VALUE) <= 0)
        if not isinstance(decide(replace(system, conditions=apart), self.meter), Point):
            return
        parts = self._parts(system)
        if parts is None:
            yield system
            return
        for part in parts:
            yield from self._cases(part)

    def _parts(self, system: System) -> list[System] | None:
        if found := linear_equation(system, self.meter, [VALUE]):
            return [by_solving(system, *found, self.meter)]
        if scaling := scaling_of(system, [VALUE]):
            return by_scaling(system, *scaling)
        if (reducible := reducible_equation(system, self.meter)) is not None:
            return by_factors(system, reducible, self.meter)
        if equations_of(system):
            return None
        for root, radicand in sorted(system.radicands.items()):
            if not system.keeps_from_zero(radicand, self.meter):
                return by_root(system, root)
        return by_condition(system, system.closed[-1]) if system.closed else None

    def _described(self, family: Objective, value: Root | None) -> Supremum:
        """The bound, which is also that of the family, with a point that reaches it or comes near."""
        if value is not None:
            point = family._where(value, "=")
            if point is None and family is not self:
                point = self._where(value, "=")
            if point is not None:
                return Supremum(value, True, point, point)
        return Supremum(value, False, family._near(value, NEARNESS), family._near(value, NEARNESS // 2))

    def _near(self, value: Root | None, bits: int) -> Point:
        """A solution at which the quotient is within about 2⁻ᵇⁱᵗˢ of its bound, or beyond 2ᵇⁱᵗˢ."""
        level = fmpq(2**bits)
        if value is not None:
            close = replace(value)
            close.narrow(bits)
            level = ((close.low * level).floor() - 1) / level
        point = self._where(level, ">")
        assert point is not None
        return point
