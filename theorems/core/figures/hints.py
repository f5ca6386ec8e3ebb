"""From the coordinates that a statement hints for its points to the draws that would put them there."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import ctx

from euclid_ring.cartesian import dot, minus
from euclid_ring.operators import CHOICE_OPS, FREE_OPS, Op
from rewriting import Term
from theorems.core.figures.confirming import bits_for
from theorems.core.figures.program import Program
from theorems.core.figures.sampling import Array
from theorems.core.figures.tracing import Impossible, IntervalTracer, rational_draw
from theorems.core.statement import Statement


class _Aim(NamedTuple):
    """A leaf should lead from the point `base`, or from the origin, to `place`."""

    base: Term | None
    place: Sequence[float]


def guide_from_hints(program: Program) -> Array:
    """The draws that put each hinted point as near its hint as its construction allows; NaN for the rest."""
    guide = np.full((len(program.terms), 3), np.nan)
    aims = _aims(program.statement)
    chance = random.Random(0)
    tracer = IntervalTracer(program.statement, {})
    with ctx.workprec(bits_for(program)):
        for register, term in enumerate(program.terms):
            if term.op in FREE_OPS:
                numbers = [
                    chance.choice((-1, 1)) if term.op in CHOICE_OPS else chance.random() for _ in range(3)
                ]
                if term in aims:
                    numbers = [*_aimed_draw(term, aims[term], tracer), 0.0, 0.0][:3]
                    guide[register] = numbers
                tracer.draws[term] = rational_draw(term, numbers, program.dimension)
            try:
                tracer.value(term)
            except Impossible:
                break
    # Free points keep their hints even beyond a construction that failed.
    for term, aim in aims.items():
        if aim.base is None and term.op == Op.FREE_POINT and term in program.index:
            guide[program.index[term]] = (*aim.place, 0.0)[:3]
    return guide


def _aims(statement: Statement) -> dict[Term, _Aim]:
    aims = {}
    for point, place in statement.hints.items():
        formula = point.args[0] if point.args else point
        if formula.op == Op.PLUS:
            base, step = formula.args
            aims[step] = _Aim(base, place)
        elif formula.op == Op.EITHER:
            aims[formula] = _Aim(formula.args[0], place)
        else:
            aims[formula] = _Aim(None, place)
    return aims


def _aimed_draw(leaf: Term, aim: _Aim, tracer: IntervalTracer) -> Sequence[float]:
    def floats(term: Term) -> list[float]:
        return [float(x) for x in tracer.vector(term)]

    reach = aim.place if aim.base is None else minus(aim.place, floats(aim.base))
    if leaf.op == Op.ALONG:
        direction = floats(leaf.args[0])
        return [dot(reach, direction) / (dot(direction, direction) or 1.0)]
    if leaf.op == Op.EITHER:
        return [1.0 if dot(reach, floats(leaf.args[1])) >= 0 else -1.0]
    if leaf.op == Op.RADIAL:
        length = dot(reach, reach) ** 0.5
        return [x / length for x in reach] if length else [1.0]
    return reach
