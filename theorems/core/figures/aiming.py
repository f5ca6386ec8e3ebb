"""Figures that meet the hypotheses but lie where a proof may not reach."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from euclid_ring import Predicate, all_of
from theorems.core.figures.chart import Chart, chance_for
from theorems.core.figures.entering import at_the_edges, enter, most_starts, wander
from theorems.core.figures.program import ALLOWED, NEGATIVE, Program, is_order, requirements
from theorems.core.figures.sampling import Figures
from theorems.core.statement import Statement

STARTS = 6  # for each inequality
MAX_STARTS = 48
STEPS = 40
_MAX_WORK = 20_000_000  # registers computed


def across_the_region(known: Figures, seed: int, count: int) -> Figures:
    """More figures of the region that the given inequalities describe: inside it, and at its very edge."""
    program = known.program
    statement = program.statement
    if not len(known) or statement.pinned or not any(map(is_order, statement.given)):
        return known[:0]
    chart = Chart(program)
    chart.hurry(known)
    chance = chance_for(seed, "across")
    count = max(1, min(count, _MAX_WORK // (64 * len(program.terms))))
    return wander(chart, known, count, chance) + at_the_edges(chart, known, count, chance)


def beyond_provisos(known: Figures, provisos: Sequence[Predicate], seed: int) -> Figures:
    """Figures of the same statement that break an inequality among the provisos, sought from known ones."""
    statement = known.program.statement
    assured = {atom for _, predicate in requirements(statement) for atom in predicate.atoms}
    aims = [each for each in provisos if is_order(each) and not assured.issuperset(each.atoms)]
    if not aims or not len(known) or statement.pinned:
        return known[:0]
    assert statement.goal is not None
    wider = Program(Statement(all_of(statement.goal, *aims), statement.given, figure=statement.points))
    if set(wider.leaves) != set(known.program.leaves):
        return known[:0]
    chart = Chart(wider)
    chart.hurry()
    atoms = [atom for aim in aims for atom in aim.atoms if atom not in assured]
    registers = [wider.index[term] for term, relation in atoms if not ALLOWED[relation] & NEGATIVE]
    affordable = _MAX_WORK // (STEPS * (len(chart.sliding) + 1) * len(wider.terms))
    count = min(STARTS * len(registers), MAX_STARTS, most_starts(chart), affordable)
    if not count:
        return known[:0]
    allowed = np.tile(wider.allowed, (count, 1))
    allowed[np.arange(count), np.resize(registers, count)] = NEGATIVE
    starts = chart.positions(known[chance_for(seed, "provisos").integers(len(known), size=count)])
    reached = chart.figures(enter(chart, starts, allowed, STEPS))
    own = Chart(known.program)
    return own.real_figures(own.positions(reached))
