"""Figures to screen, as whole-number coordinates that are right to many digits."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from flint import arb, ctx
from numpy.typing import NDArray

from euclid_ring import Point
from euclid_ring.cartesian import minus
from euclid_ring.operators import CHOICE_OPS
from rewriting.budgets import GaveUp, check_time
from theorems.core.figures.confirming import bits_for, draws_of, trace
from theorems.core.figures.sampling import Figures
from theorems.core.figures.survey import survey
from theorems.core.figures.tracing import Impossible
from theorems.core.statement import Statement
from theorems.methods.polynomial import certifying, claims, implicit
from theorems.proving.degeneracy import explain

Integers = NDArray[np.object_]  # of any length
Sample = Integers  # of shape (dimension, points)
BITS = 224
UNIT = 1 << BITS  # the size of every sample


@dataclass(frozen=True)
class Samples:
    """Unless `branching`, one figure speaks for all. `implicit` ones solve the equations of `given`."""

    figures: list[Sample]
    branching: bool
    implicit: bool = False


def fixed_point(places: Sequence[Sequence[arb]]) -> Sample:
    """Balls at the working precision, moved to the origin and scaled to `UNIT`."""
    arms = [minus(place, places[0]) for place in places]
    size = max((abs(x.mid()) for arm in arms for x in arm if x != 0), default=arb(1))
    factor = UNIT / size
    whole = [[_floor(x.mid() * factor) for x in arm] for arm in arms]
    return np.array(whole, object).T


def _floor(ball: arb) -> int:
    whole = ball.mid().floor().unique_fmpz()
    assert whole is not None, "the middle of a finite ball is exact"
    return int(whole)


def sample(
    statement: Statement,
    points: Sequence[Point],
    count: int,
    seed: int,
) -> Samples:
    """Up to `count` figures. Raises `GaveUp`, with the reason, if there is none."""
    found = survey(statement, seed)
    if not len(found.figures):
        if any(atom.relation == "=" for hypothesis in statement.given for atom in hypothesis.atoms):
            return Samples(_solved(statement, points, count, seed), branching=True, implicit=True)
        raise GaveUp(explain(statement, found.obstacle, seed))
    figures = found.figures
    if not found.branching and len(figures) < count:
        figures += found.sampler.sample(count - len(figures))
    traced: list[Sample] = []
    with ctx.workprec(bits_for(figures.program) + BITS):
        for position in _varied(figures)[: 2 * count]:
            check_time()
            with suppress(Impossible):
                tracer = trace(figures.program, draws_of(figures[[position]]))
                traced.append(fixed_point([tracer.vector(point.term) for point in points]))
            if len(traced) == count:
                break
    if not traced:
        raise GaveUp("no sampled figure could be confirmed in interval arithmetic")
    return Samples(traced, found.branching)


def _varied(figures: Figures) -> list[int]:
    """The positions of the figures, led by one for each way of making the open choices."""
    terms = figures.program.terms
    choices = [k for k, term in enumerate(terms) if term.op in CHOICE_OPS]
    made = figures.draws[figures.rows[:, None], choices, 0] > 0
    firsts = {row.tobytes(): position for position, row in reversed(list(enumerate(made)))}
    return list(dict.fromkeys([*sorted(firsts.values()), *range(len(figures))]))


def _solved(
    statement: Statement,
    points: Sequence[Point],
    count: int,
    seed: int,
) -> list[Sample]:
    system = claims.CoordinateClaim.of(statement).system()
    solutions = implicit.RealSurvey(system, seed).found.good
    found: list[Sample] = []
    for row in solutions[: 2 * count].tolist():
        if len(found) >= count:
            break
        for figure in certifying.certify(system, row, (6, 2)):
            with ctx.workprec(certifying.BITS):
                places = figure.places
                found.append(fixed_point([places[point.term] for point in points]))
    if not found:
        hypotheses = ", ".join(f"'{statement.say(hypothesis)}'" for hypothesis in statement.given)
        raise GaveUp(f"no real figure with {hypotheses} was found (not shown exactly)")
    return found
