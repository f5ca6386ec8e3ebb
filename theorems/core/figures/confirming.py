"""Second opinions on sampled figures, in interval and exact arithmetic.

Floating point only suggests a figure. Its draws are traced again in balls, which shows rigorously that each
term that must not vanish has its sign. Every zero that the figure depends on is then confirmed exactly. Only
a figure that passes both is called a counterexample.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import arb, ctx

from euclid_ring.computation import Value
from euclid_ring.operators import CHOICE_OPS, Op, radicand_of
from rewriting import Term
from rewriting.budgets import TooLarge
from theorems.core.figures.program import ALLOWED, ANY_SIGN, ZERO, Program
from theorems.core.figures.sampling import Figures
from theorems.core.figures.tracing import (
    Draws,
    ExactTracer,
    Formulas,
    Impossible,
    IntervalTracer,
    rational_draw,
)
from theorems.core.result import Counterexample

MAX_DOUBTED = 4  # figures whose zeros are tried exactly, before all such figures are dropped
ROUNDINGS = (1, 3, None)  # the decimal places to which the draws of a counterexample are cut
_MAX_COMPARED = 60  # points checked for coincidence after rounding


def bits_for(program: Program) -> int:
    """Enough precision that each point may lose a few bits, and each constant its whole length."""
    numbers = [term.value for term in program.terms if term.op == Op.NUMBER]
    longest = max((max(abs(x.numerator), x.denominator).bit_length() for x in numbers), default=0)
    return 256 + 8 * len(program.points) + 4 * min(longest, 10_000)


def trace(program: Program, draws: Draws, formulas: Formulas | None = None) -> IntervalTracer:
    """The figure with these draws, at FLINT's working precision. Raises `Impossible` if there is none."""
    tracer = IntervalTracer(program.statement, draws, formulas)
    for term, allowed in zip(program.terms, program.allowed.tolist(), strict=True):
        tracer.value(term)
        if allowed != ANY_SIGN and not tracer.sign(term) & allowed:
            raise Impossible(term)
    return tracer


def draws_of(figures: Figures, digits: int | None = None) -> Draws:
    """The leaves of the first figure."""
    program = figures.program
    numbers = figures.draws[figures.rows[0]]
    return {
        leaf: rational_draw(leaf, numbers[program.index[leaf]].tolist(), program.dimension, digits)
        for leaf in program.leaves
    }


def _three_floats(value: Value[arb]) -> tuple[float, ...]:
    parts = value if isinstance(value, tuple) else (value,)
    return (*map(float, parts), 0.0, 0.0)[:3]


def retrace(figures: Figures, bits: int) -> Figures:
    """Correct these figures in place by interval arithmetic, and return those that exist."""
    program = figures.program
    exist = []
    for position, row in enumerate(figures.rows):
        with ctx.workprec(bits):
            try:
                _store(trace(program, draws_of(figures[[position]])), figures, row)
                exist.append(position)
            except Impossible:
                continue
    return figures[exist]


def without_false_zeros(figures: Figures) -> Figures:
    """Drop figures that exist only because rounding made a zero, as of circles that just miss each other."""
    program = figures.program
    zeros = [program.index[radicand] for radicand in map(radicand_of, program.terms) if radicand]
    zeros += np.flatnonzero(program.allowed == ZERO).tolist()
    if not zeros or not len(figures):
        return figures
    doubtful = (figures.signs[figures.rows[:, None], zeros] == ZERO).any(axis=1)
    if not doubtful.any():
        return figures
    for position in np.flatnonzero(doubtful)[:MAX_DOUBTED]:
        draws = draws_of(figures[[position]])
        for bits in (bits_for(program) * factor for factor in (1, 8, 64)):
            with ctx.workprec(bits):
                try:
                    if _zeros_are_exact(program, trace(program, draws), []):
                        return figures
                except (Impossible, ZeroDivisionError):
                    break
                except TooLarge:
                    return figures  # zero to hundreds of digits; a proof does not rest on it
    return figures[~doubtful]


def _zeros_are_exact(program: Program, tracer: IntervalTracer, more: list[Term]) -> bool:
    zeros = _presumed_zeros(program, tracer) + more
    return not zeros or all(
        map(ExactTracer(program.statement, tracer.draws, tracer.formulas).vanishes, zeros)
    )


def _presumed_zeros(program: Program, tracer: IntervalTracer) -> list[Term]:
    required = (program.terms[register] for register in np.flatnonzero(program.allowed != ANY_SIGN))
    return tracer.presumed + [term for term in required if tracer.sign(term) == ZERO]


def _store(tracer: IntervalTracer, figures: Figures, row: int) -> None:
    program = figures.program
    figures.values[row] = [_three_floats(tracer.value(term)) for term in program.terms]
    figures.signs[row] = [tracer.sign(term) for term in program.terms]
    figures.others[row] = -1
    for term, old in tracer.others.items():
        figures.others[row, program.index[term]] = program.index[old]
        figures.draws[row, program.index[term], 0] = tracer.draws[term][0]


def sample_in_intervals(program: Program, seed: int, count: int) -> tuple[Figures, Term | None]:
    """Figures too delicate for floating point, and the furthest term at which an attempt broke down."""
    chance = random.Random(seed)
    figures = Figures.blank(program, count)
    found = []
    furthest = -1
    for row in range(count):
        for leaf in program.leaves:
            figures.draws[row, program.index[leaf]] = [
                chance.choice((-1, 1)) if leaf.op in CHOICE_OPS else chance.uniform(-2, 2) for _ in range(3)
            ]
        with ctx.workprec(bits_for(program)):
            try:
                _store(trace(program, draws_of(figures[[row]])), figures, row)
                found.append(row)
            except Impossible as failure:
                furthest = max(furthest, program.index[failure.term])
    return figures[found], program.terms[furthest] if furthest >= 0 else None


def counterexample(
    figures: Figures, bits: int, roundings: Sequence[int | None] = ROUNDINGS, *, of_order: bool = False
) -> Counterexample | None:
    """The first figure, with round numbers if they serve, when it rigorously exists and breaks the goal.

    With `of_order` the goal must have a meaning there, and what fails must be no equation.
    """
    program = figures.program
    twins = figures.twins[figures.rows[0]]
    for digits in roundings:
        with ctx.workprec(bits):
            try:
                tracer = trace(program, draws_of(figures, digits))
                found = _confirm(program, tracer, twins, rounded=digits is not None, of_order=of_order)
            except (Impossible, TooLarge, ZeroDivisionError):
                continue
        if found:
            return found
    return None


def special_counterexample(figures: Figures, formulas: Formulas, bits: int) -> Counterexample | None:
    """The first figure with these exact numbers for its leaves, if it exists and breaks an inequality."""
    program = figures.program
    twins = figures.twins[figures.rows[0]]
    with ctx.workprec(bits):
        try:
            tracer = trace(program, draws_of(figures), formulas)
            return _confirm(program, tracer, twins, rounded=True, of_order=True)
        except (Impossible, TooLarge, ZeroDivisionError):
            return None


class _Breach(NamedTuple):
    """An atom that fails in a figure. `claim` is the position of its predicate."""

    by_a_zero: bool
    claim: int
    term: Term


def _confirm(
    program: Program, tracer: IntervalTracer, twins: int, *, rounded: bool, of_order: bool
) -> Counterexample | None:
    """Draws that were `rounded` must not make more points coincide, nor take the goal's meaning away."""
    statement = program.statement
    assert statement.goal is not None
    if rounded:
        places = [tracer.vector(point.term) for point in statement.points[:_MAX_COMPARED]]
        if _count_twins(places) > twins:
            return None
    claims = [*statement.goal.parts, *statement.goal.provisos]
    breaches = [
        _Breach(tracer.sign(term) == ZERO, position, term)
        for position, claim in enumerate(claims)
        for term, relation in claim.atoms
        if not tracer.sign(term) & ALLOWED[relation]
        and not (of_order and relation == "=" and position < len(statement.goal.parts))
    ]
    breaks_a_proviso = any(breach.claim >= len(statement.goal.parts) for breach in breaches)
    if not breaches or ((rounded or of_order) and breaks_a_proviso):
        return None
    # A breach that balls show is better than one that needs exact arithmetic.
    breach = min(breaches, key=lambda breach: (breach.by_a_zero, breach.claim))
    if not _zeros_are_exact(program, tracer, [breach.term] if breach.by_a_zero else []):
        return None
    arithmetic = "exact" if breach.by_a_zero or _presumed_zeros(program, tracer) else "interval"
    places_by_name = {}
    numbers_by_name = {}
    for term, name in statement.names.items():
        if term.op == Op.SYMBOL:
            numbers_by_name[name] = float(tracer.scalar(term))
        else:
            places_by_name[name] = tuple(map(float, tracer.vector(term)))
    large = any(abs(x) >= 1000 for draw in tracer.draws.values() for x in draw)
    return Counterexample(
        places_by_name,
        f"'{statement.say(claims[breach.claim])}' fails here ({arithmetic} arithmetic)",
        numbers_by_name,
        delicate=not rounded or large,
    )


def _count_twins(places: Sequence[Sequence[arb]]) -> int:
    """The number of pairs of places that seem to coincide."""
    rounded = [tuple(round(float(x), 9) for x in place) for place in places]
    return sum(rounded[:later].count(place) for later, place in enumerate(rounded))
