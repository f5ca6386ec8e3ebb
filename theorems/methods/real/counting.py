"""Real-root classification: how many real solutions a system has, for each value of its parameters.

The number is constant on each connected region off the border that `chains.py` finds. So it is counted
exactly at one rational point of each open cell of a cylindrical decomposition of the parameters' space. The
regions are then told apart by the signs of as few polynomials as will do.

Reference: Yang, Hou and Xia, "Automated discovering and proving for geometric inequalities".
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from rewriting.budgets import Meter, TooLarge
from theorems.checker.real.cells import Cell, Decomposition
from theorems.checker.real.points import Point
from theorems.checker.real.polynomials import factors
from theorems.checker.real.projection import project
from theorems.checker.real.stacks import real_roots
from theorems.checker.real.system import SIGNS, Condition, System
from theorems.methods.real.chains import Chain, Splitting, leader
from theorems.methods.real.decision import decide, order_of
from theorems.methods.real.formulas import Formula, cover, is_separated, needed

EMPTINESS_WORK = 200_000


class Part(NamedTuple):
    """Conditions on the parameters, which come first in the ring, and on these unknowns."""

    conditions: tuple[Condition, ...]
    unknowns: tuple[int, ...]


@dataclass(frozen=True)
class Counts:
    """For each number of solutions, a formula in the signs of `polys`. Both hold off `boundary` alone."""

    polys: list[fmpq_mpoly]
    cases: dict[float, Formula]
    exists: Formula
    boundary: list[fmpq_mpoly]


def classify(
    ring: fmpq_mpoly_ctx, parameters: int, domain: Sequence[Condition], parts: Sequence[Part], meter: Meter
) -> Counts:
    """The total number of solutions of the parts, for the parameters that meet `domain`."""
    counters = [_Counter(ring, part, parameters, meter) for part in parts]
    borders = [poly for counter in counters for poly in counter.border()]
    border = factors([*(poly for poly, _ in domain), *borders], meter)
    inside = System(ring, tuple(Condition(poly, ">") for poly, relation in domain if relation != "!="))
    cuts = border
    while True:
        system = inside.with_conditions(*(Condition(poly, "!=") for poly in cuts))
        order = order_of(system)
        order += [variable for variable in range(parameters) if variable not in order]
        cells = Decomposition(system, order, True, meter)
        # Those that come last are the first to be left out of the formulas.
        polys = sorted(
            (poly for level in cells.levels for poly in level),
            key=lambda poly: (poly not in border, poly.total_degree(), len(poly)),
        )
        samples = [
            (tuple(point.sign(poly) for poly in polys), sum(counter.at(point) for counter in counters))
            for point, _ in cells.solutions()
        ]
        if is_separated(samples, range(len(polys))):
            break
        cuts = cuts + _separators(cells, polys)
    kept = needed(samples, len(polys))
    cases = {count: cover(samples, kept, {count}) for count in sorted({count for _, count in samples})}
    exists = cover(samples, kept, set(cases) - {0})
    used = {k for formula in (*cases.values(), exists) for clause in formula for k, _ in clause}
    boundary = [
        poly
        for k, poly in enumerate(polys)
        if (poly in border or k in used) and _may_vanish(System(ring, tuple(domain)), poly)
    ]
    return Counts(polys, cases, exists, boundary)


def _separators(cells: Decomposition, polys: list[fmpq_mpoly]) -> list[fmpq_mpoly]:
    """Further cuts. By Thom's lemma, the signs of all derivatives tell the pieces of a line apart."""
    found = [
        poly.derivative(variable)
        for variable, level in zip(cells.order, cells.levels, strict=True)
        for poly in level
    ]
    new = [
        poly
        for poly in factors(found, cells.meter)
        if poly not in polys and not cells.system.is_definite(poly)
    ]
    if not new:
        raise TooLarge("out of size: no signs were found that tell the regions apart")
    lowest = min(poly.total_degree() for poly in new)
    return [poly for poly in new if poly.total_degree() == lowest]


def _may_vanish(domain: System, poly: fmpq_mpoly) -> bool:
    with suppress(TooLarge):
        return isinstance(decide(domain.with_conditions(Condition(poly, "=")), Meter(EMPTINESS_WORK)), Point)
    return True


class _Counter:
    """The solutions of one part."""

    def __init__(self, ring: fmpq_mpoly_ctx, part: Part, parameters: int, meter: Meter) -> None:
        self.ring, self.parameters, self.meter = ring, parameters, meter
        self.inequalities = [condition for condition in part.conditions if condition.relation in (">", ">=")]
        self.splitting = Splitting(part.conditions, parameters, part.unknowns, meter)

    def border(self) -> Iterator[fmpq_mpoly]:
        """Off these, the chains keep their numbers of real solutions, and their walls keep their cells."""
        yield from self.splitting.border
        for chain in self.splitting.chains:
            if chain.walls:
                walls = System(self.ring, tuple(Condition(wall, "!=") for wall in chain.walls))
                levels = project(walls, [*range(self.parameters), *chain.loose], True, self.meter)
                yield from (poly for level in levels[: self.parameters] for poly in level)

    def at(self, point: Point) -> float:
        """The number of solutions at rational parameters off the border."""
        return sum(self._on_chain(chain, point) for chain in self.splitting.chains)

    def _on_chain(self, chain: Chain, point: Point) -> float:
        if not chain.loose:
            return self._above(point, chain.polys, self.inequalities)
        walls = System(self.ring, tuple(Condition(point.reduced(wall), "!=") for wall in chain.walls))
        for cell in Decomposition(walls, chain.loose, True, self.meter).above(Cell(point, 0), 0):
            if self._above(cell.point, chain.polys, self.inequalities):
                return math.inf
        return 0

    def _above(self, point: Point, chain: Sequence[fmpq_mpoly], waiting: Sequence[Condition]) -> int:
        """The real solutions of the rest of a chain. A condition is tested once its variables have values."""
        following = leader(chain[0]) if chain else self.ring.nvars()
        for poly, relation in waiting:
            if leader(poly) < following and point.sign(poly) not in SIGNS[relation]:
                return 0
        if not chain:
            return 1
        later = [condition for condition in waiting if leader(condition.poly) >= following]
        values = real_roots(point, chain[0], following)
        return sum(self._above(point.extended(value), chain[1:], later) for value in values)
