"""A cylindrical decomposition, and one point from each of its cells on which a system holds.

The first variable's line is cut at the roots of its polynomials. Above one point of each piece the next
variable's line is cut, and so on. A condition is tested as soon as its variables have values, and nothing
is built above a cell where one fails. Every condition keeps its truth on each cell, so the system has a
solution just if one of these points is one.

Reference: Collins and Hong, "Partial cylindrical algebraic decomposition for quantifier elimination".
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq_mpoly

from rewriting.budgets import Meter
from theorems.checker.real.points import Point, Root
from theorems.checker.real.polynomials import factorization, variables_of
from theorems.checker.real.projection import project
from theorems.checker.real.stacks import between, real_roots, sections, vanishes_above
from theorems.checker.real.system import SIGNS, Condition, System
from theorems.checker.rejection import need


class Cell(NamedTuple):
    """A connected set of this dimension, by one of its points. The point has the square roots too."""

    point: Point
    dimension: int


class _Test(NamedTuple):
    """A condition in factors, since it is known of factors where they vanish."""

    unit: int
    powers: list[tuple[fmpq_mpoly, int]]
    allowed: tuple[int, ...]

    def holds(self, point: Point) -> bool:
        sign = self.unit
        for factor, power in self.powers:
            sign *= point.sign(factor) ** power
        return sign in self.allowed


class Decomposition:
    """The cells of a system, for an order of its free variables. `visited` counts those that were built.

    With `only_open` there are only the cells of full dimension, whose points are rational but for the square
    roots. They miss a set without interior, so they meet every open set that is not empty.
    """

    def __init__(self, system: System, order: Sequence[int], only_open: bool, meter: Meter) -> None:
        need(len(set(order)) == len(order) and set(order) >= set(system.free), "a variable is not ordered")
        need(set(order) <= set(range(system.ring.nvars())) - system.dependent, "a variable is not free")
        for root, radicand in system.radicands.items():
            inner = set(variables_of(radicand)) & set(system.radicands)
            need(all(other < root for other in inner), "a root is used before it is defined")
        self.system, self.order, self.only_open, self.meter = system, order, only_open, meter
        self.levels = project(system, order, only_open, meter)
        self.visited = 0
        # These lists are indexed by the number of variables that must have values.
        self.roots: list[list[int]] = [[] for _ in range(len(order) + 1)]
        self.tests: list[list[_Test]] = [[] for _ in range(len(order) + 1)]
        for root in sorted(system.radicands):
            self.roots[self._depth(system.radicands[root])].append(root)
        for condition in sorted(system.conditions, key=lambda condition: len(condition.poly)):
            self.tests[self._depth(condition.poly)].append(self._test(condition))

    def _depth(self, poly: fmpq_mpoly) -> int:
        reached = self.system.reach([poly])
        return max((depth for depth, variable in enumerate(self.order, 1) if variable in reached), default=0)

    def _test(self, condition: Condition) -> _Test:
        return _Test(*factorization(condition.poly, self.meter), SIGNS[condition.relation])

    def solutions(self) -> Iterator[Cell]:
        """The cells on which the system holds."""
        origin = Point(self.system.ring, self.meter)
        starts = [origin]
        if constant := self.system.constant:
            values = real_roots(origin, constant.poly, constant.variable)
            starts = [origin.extended(value) for value in values]
        for start in starts:
            yield from self.above(Cell(start, 0), 0)

    def above(self, cell: Cell, depth: int) -> Iterator[Cell]:
        """The solutions above a cell of the first `depth` variables."""
        point = self.admitted(cell.point, depth)
        if point is None:
            return
        if depth == len(self.order):
            yield Cell(point, cell.dimension)
            return
        for root, dimension in self._stack(point, depth):
            yield from self.above(Cell(point.extended(root), cell.dimension + dimension), depth + 1)

    def admitted(self, point: Point, depth: int) -> Point | None:
        """The point with the square roots that it settles, unless one is not real or a condition fails."""
        self.visited += 1
        waiting = self.tests[depth]
        for root in [*self.roots[depth], None]:
            known = {each.variable for each in point.roots}
            ready = [test for test in waiting if all(known >= {*variables_of(f)} for f, _ in test.powers)]
            if not all(test.holds(point) for test in ready):
                return None
            waiting = [test for test in waiting if test not in ready]
            if root is not None:
                values = real_roots(
                    point, self.system.ring.gen(root) ** 2 - self.system.radicands[root], root
                )
                if not values:
                    return None
                # The intervals of the two roots do not overlap.
                point = point.extended(max(values, key=lambda value: value.low))
        return point

    def _stack(self, point: Point, depth: int) -> list[tuple[Root, int]]:
        """A value of the next variable in each cell above the point, with the dimension that it adds."""
        variable = self.order[depth]
        equation = self._equation(point, depth)
        if equation is not None and depth + 1 == len(self.order):
            cuts = sections(point, equation, variable)
        else:
            cuts = sections(point, self.levels[depth], variable)
        stack = []
        if equation is None:
            stack += [(point.rational(variable, between(*ends)), 1) for ends in pairwise([None, *cuts, None])]
        if not self.only_open:
            stack += [(cut, 0) for cut in sorted(cuts, key=lambda cut: not cut.is_rational)]
        return stack

    def _equation(self, point: Point, depth: int) -> list[fmpq_mpoly] | None:
        """The factors of an equation that leaves the next variable finitely many values, if any does."""
        for test in self.tests[depth + 1]:
            polys = [factor for factor, _ in test.powers]
            plain = not self.system.reach(polys) & set(self.system.radicands)
            if test.allowed == (0,) and plain and not any(vanishes_above(point, poly) for poly in polys):
                return [poly for poly in polys if self.order[depth] in variables_of(poly)]
        return None
