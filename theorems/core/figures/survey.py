"""The first figures of a statement: few where nothing is open, and more where it has branches."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from euclid_ring.operators import CHOICE_OPS, Op
from theorems.core import figures as search
from theorems.core.figures.confirming import (
    MAX_DOUBTED,
    bits_for,
    retrace,
    sample_in_intervals,
    without_false_zeros,
)
from theorems.core.figures.hints import guide_from_hints
from theorems.core.figures.program import ZERO, Program, is_order
from theorems.core.figures.sampling import Figures, Sampler, proper
from theorems.core.statement import Statement

FIRST_BATCH = 8  # enough where no root or choice is open: the goal is then one rational identity
BRANCH_BATCH = 160
_BRANCHING_OPS = CHOICE_OPS | {Op.SQRT, Op.TRISECTOR}


@dataclass
class Survey:
    """The sampled figures of a statement. With none, `obstacle` is the register at which they broke down."""

    sampler: Sampler
    figures: Figures
    branching: bool = False
    obstacle: int = -1


def survey(statement: Statement, seed: int) -> Survey:
    """Sample the statement, trying harder and harder until some figures are found."""
    program = Program(statement)
    sampler = Sampler(program, seed, guide_from_hints(program) if statement.hints else None)
    figures = sampler.sample(FIRST_BATCH)
    branching = len(figures) < FIRST_BATCH or _branches(figures)
    if branching:
        figures = sampler.sample(BRANCH_BATCH)
    searchable = not (statement.has_equations or statement.pinned)
    ordered = any(map(is_order, statement.given))
    if len(figures) < FIRST_BATCH and searchable and ordered:
        figures += search.narrow_figures(program, seed, BRANCH_BATCH)
    if len(figures) < FIRST_BATCH:
        figures += sampler.sample(BRANCH_BATCH, patience=40 if statement.has_equations else 400)
    # Given equations are for `ordering` to meet, even if they happen to hold in some far region.
    if len(figures) < FIRST_BATCH and not statement.has_equations:
        figures += sampler.sample_extremes(BRANCH_BATCH, patience=400)
    if not len(figures) and searchable and not ordered:
        figures = search.narrow_figures(program, seed, BRANCH_BATCH)
    if searchable and _on_a_boundary(figures):
        figures = search.special_figures(program, seed)
    figures = without_false_zeros(figures)
    if len(figures):
        return Survey(sampler, proper(figures), branching)
    figures, breakdown = sample_in_intervals(program, seed, 4 if len(program.terms) > 5000 else 24)
    obstacle = int(np.flatnonzero(sampler.failures).max(initial=-1))
    if breakdown is not None:
        obstacle = max(obstacle, program.index[breakdown])
    return Survey(sampler, proper(without_false_zeros(figures)), branching=False, obstacle=obstacle)


def _on_a_boundary(figures: Figures) -> bool:
    """Whether a given inequality is not strict, and no figure is surely inside it. It may force equality."""
    program = figures.program
    closed = [atom.term for each in program.statement.given for atom in each.atoms if atom.relation == ">="]
    if not closed:
        return False
    registers = [program.index[term] for term in closed]
    tight = (figures.signs[figures.rows[:, None], registers] == ZERO).any(axis=1)
    return bool(tight.all()) and not len(retrace(figures[:MAX_DOUBTED], bits_for(program)))


def _branches(figures: Figures) -> bool:
    """Whether the goal could hold on some figures and fail on others."""
    statement = figures.program.statement
    if statement.goal is not None and any(atom.relation != "=" for atom in statement.goal.atoms):
        return True
    eithers = []
    for register, term in enumerate(statement.terms):
        if term.op not in _BRANCHING_OPS:
            continue
        if term.op == Op.EITHER:
            eithers.append(register)
        elif term.op != Op.SQRT or term.args[0].op != Op.NUMBER:
            return True
    # An `either` is no choice where its other root is an old point.
    return bool(eithers) and bool(figures.others[figures.rows[:, None], eithers].min() < 0)
