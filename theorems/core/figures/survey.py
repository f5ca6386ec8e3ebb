"""The first figures of a statement: few where nothing is open, and more where it has branches."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from euclid_ring.operators import Op
from theorems.core.figures.confirming import guide_from_hints, sample_in_intervals, without_phantoms
from theorems.core.figures.program import Program
from theorems.core.figures.sampling import Figures, Sampler, proper
from theorems.core.statement import Statement

FIRST_BATCH = 8  # enough where no root or choice is open: the goal is then one rational identity
BRANCH_BATCH = 160


@dataclass
class Survey:
    """The sampled figures of a statement. With none, `obstacle` is the register at which they broke down."""

    sampler: Sampler
    figures: Figures
    branching: bool = False
    obstacle: int = -1


def survey(statement: Statement, seed: int) -> Survey:
    program = Program(statement)
    sampler = Sampler(program, seed, guide_from_hints(program) if statement.hints else None)
    figures = sampler.sample(FIRST_BATCH)
    branching = len(figures) < FIRST_BATCH or _branches(figures)
    if branching:
        figures = sampler.sample(BRANCH_BATCH)
    if len(figures) < FIRST_BATCH:
        figures += sampler.sample(BRANCH_BATCH, patience=40 if statement.has_equations else 400)
    # Given equations are for `ordering` to meet, even if they happen to hold in some far region.
    if len(figures) < FIRST_BATCH and not statement.has_equations:
        figures += sampler.sample_extremes(BRANCH_BATCH, patience=400)
    if len(figures := without_phantoms(figures)):
        return Survey(sampler, proper(figures), branching)
    figures, term = sample_in_intervals(program, seed, 4 if len(program.terms) > 5000 else 24)
    reached = int(np.flatnonzero(sampler.failures).max(initial=-1))
    return Survey(
        sampler, proper(without_phantoms(figures)), False, max(reached, program.index[term] if term else -1)
    )


def _branches(figures: Figures) -> bool:
    """Whether the goal could hold on some figures and fail on others."""
    statement = figures.program.statement
    if statement.goal is not None and any(atom.relation != "=" for atom in statement.goal.atoms):
        return True
    for register, term in enumerate(statement.terms):
        if term.op in (Op.SIGN, Op.TRISECTOR) or (term.op == Op.SQRT and term.args[0].op != Op.NUMBER):
            return True
        if term.op == Op.EITHER and figures.others[figures.rows, register].min() < 0:
            return True
    return False
