"""Second opinions on sampled figures, in interval and exact arithmetic."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import ctx

from euclid_ring.cartesian import dot, minus
from euclid_ring.operators import FREE_OPS, SCALAR_OPS, Op
from rewriting import Term
from rewriting.budgets import TooLarge
from theorems.core.figures.program import ALLOWED, ANY_SIGN, ZERO, Program
from theorems.core.figures.sampling import Array, Figures
from theorems.core.figures.tracing import Draws, ExactTracer, Impossible, IntervalTracer, rational_draw
from theorems.core.result import Counterexample

MAX_DOUBTED = 4
_ROOTS = ("sqrt", Op.RADIAL, "either")


def bits_for(program: Program) -> int:
    """Enough precision that each point may lose a few bits, and each constant its whole length."""
    numbers = [term.value for term in program.terms if term.op == Op.NUMBER]
    longest = max((max(abs(x.numerator), x.denominator).bit_length() for x in numbers), default=0)
    return 256 + 8 * len(program.points) + 4 * min(longest, 10_000)


def trace(program: Program, draws: Draws) -> IntervalTracer:
    """The figure with these draws, at FLINT's working precision. Raises `Impossible` if there is none."""
    tracer = IntervalTracer(program.statement, draws)
    for term, allowed in zip(program.terms, program.allowed.tolist(), strict=True):
        tracer.values[term] = tracer.compute(term)
        if allowed != ANY_SIGN and not tracer.sign(term) & allowed:
            raise Impossible(term)
    return tracer


def draws_of(figures: Figures, digits: int | None = None) -> Draws:
    """The leaves of the first figure."""
    program, numbers = figures.program, figures.draws[figures.rows[0]]
    return {
        term: rational_draw(term, numbers[register].tolist(), program.statement.dimension, digits)
        for register, term in enumerate(program.terms)
        if term.op in FREE_OPS
    }


def _floats(term: Term, value: Any) -> tuple[float, ...]:
    return (*map(float, [value] if term.op in SCALAR_OPS else value), 0.0, 0.0)[:3]


def retrace(figures: Figures, bits: int) -> Figures:
    """Correct these figures in place by interval arithmetic, and return those that exist."""
    program, exist = figures.program, []
    for position, row in enumerate(figures.rows):
        with ctx.workprec(bits):
            try:
                _store(trace(program, draws_of(figures[[position]])), figures, row)
                exist.append(position)
            except Impossible:
                continue
    return figures[exist]


def without_phantoms(figures: Figures) -> Figures:
    """Drop figures that exist only because rounding made a zero, as of circles that just miss each other."""
    program = figures.program
    zeros = [
        program.index[term.args[2 * (term.op == Op.EITHER)]] for term in program.terms if term.op in _ROOTS
    ]
    zeros += np.flatnonzero(program.allowed == ZERO).tolist()
    if not zeros or not len(figures):
        return figures
    doubtful = (figures.signs[figures.rows[:, None], zeros] == ZERO).any(axis=1)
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
    return not zeros or all(map(ExactTracer(program.statement, tracer.draws).vanishes, zeros))


def _presumed_zeros(program: Program, tracer: IntervalTracer) -> list[Term]:
    required = (program.terms[register] for register in np.flatnonzero(program.allowed != ANY_SIGN))
    return tracer.presumed + [term for term in required if tracer.sign(term) == ZERO]


def _store(tracer: IntervalTracer, figures: Figures, row: int) -> None:
    program = figures.program
    figures.values[row] = [_floats(term, tracer.values[term]) for term in program.terms]
    figures.signs[row] = [tracer.sign(term) for term in program.terms]
    figures.others[row] = -1
    for term, old in tracer.others.items():
        figures.others[row, program.index[term]] = program.index[old]
        figures.draws[row, program.index[term], 0] = tracer.draws[term][0]


def sample_in_intervals(program: Program, seed: int, count: int) -> tuple[Figures, Term | None]:
    """Figures too delicate for floating point, and the furthest term at which an attempt broke down."""
    chance, figures = random.Random(seed), Figures.blank(program, count)
    found, furthest = [], -1
    for row in range(count):
        for register, term in enumerate(program.terms):
            if term.op in FREE_OPS:
                two_valued = term.op in (Op.SIGN, Op.EITHER)
                figures.draws[row, register] = [
                    chance.choice((-1, 1)) if two_valued else chance.uniform(-2, 2) for _ in range(3)
                ]
        with ctx.workprec(bits_for(program)):
            try:
                _store(trace(program, draws_of(figures[[row]])), figures, row)
                found.append(row)
            except Impossible as failure:
                furthest = max(furthest, program.index[failure.term])
    return figures[found], program.terms[furthest] if furthest >= 0 else None


def counterexample(figures: Figures, bits: int) -> Counterexample | None:
    """The first figure, with round numbers if they serve, when it rigorously exists and breaks the goal."""
    for digits in (1, 3, None):
        with ctx.workprec(bits):
            try:
                found = _confirm(
                    figures.program, draws_of(figures, digits), figures.twins[figures.rows[0]], digits
                )
            except (Impossible, TooLarge, ZeroDivisionError):
                continue
        if found:
            return found
    return None


def _confirm(program: Program, draws: Draws, twins: int, digits: int | None) -> Counterexample | None:
    statement, tracer = program.statement, trace(program, draws)
    assert statement.goal is not None
    places = [tracer.values[point.term] for point in statement.points]
    if digits is not None and _count_twins(places[:60]) > twins:
        return None
    claims = [*statement.goal.parts, *statement.goal.provisos]
    broken = [
        (tracer.sign(term) == ZERO, order, term)
        for order, claim in enumerate(claims)
        for term, relation in claim.atoms
        if not tracer.sign(term) & ALLOWED[relation]
    ]
    if not broken or (
        digits is not None and any(order >= len(statement.goal.parts) for _, order, _ in broken)
    ):
        return None
    by_a_zero, order, witness = min(broken, key=lambda entry: entry[:2])
    if not _zeros_are_exact(program, tracer, [witness] * by_a_zero):
        return None
    zeros = by_a_zero or _presumed_zeros(program, tracer)
    reason = f"'{statement.say(claims[order])}' fails here ({'exact' if zeros else 'interval'} arithmetic)"
    named = {name: (term, tracer.values[term]) for term, name in statement.names.items()}
    return Counterexample(
        {name: tuple(map(float, value)) for name, (term, value) in named.items() if term.op != Op.SYMBOL},
        reason,
        {name: float(value) for name, (term, value) in named.items() if term.op == Op.SYMBOL},
        delicate=digits is None or any(abs(x) >= 1000 for draw in draws.values() for x in draw),
    )


def _count_twins(places: Sequence[Any]) -> int:
    rounded = [tuple(round(float(x), 9) for x in place) for place in places]
    return sum(rounded[:later].count(place) for later, place in enumerate(rounded))


def guide_from_hints(program: Program) -> Array:
    """The draws that put each hinted point as near its hint as its construction allows; NaN for the rest."""
    statement, chance = program.statement, random.Random(0)
    guide = np.full((len(program.terms), 3), np.nan)
    aims: dict[Term, tuple[Term | None, Sequence[float]]] = {}
    for point, place in statement.hints.items():
        formula = point.args[0] if point.args else point
        if formula.op == Op.PLUS:
            aims[formula.args[1]] = formula.args[0], place
        else:
            aims[formula] = formula.args[0] if formula.op == Op.EITHER else None, place
    tracer = IntervalTracer(statement, {})
    for register, term in enumerate(program.terms):
        if term.op in FREE_OPS:
            numbers = [
                chance.choice((-1, 1)) if term.op in (Op.SIGN, Op.EITHER) else chance.random()
                for _ in range(3)
            ]
            if term in aims:
                numbers = guide[register] = [*_aimed(term, *aims[term], tracer.values), 0.0, 0.0][:3]
            tracer.draws[term] = rational_draw(term, numbers, statement.dimension)
        with ctx.workprec(bits_for(program)):
            try:
                tracer.values[term] = tracer.compute(term)
            except Impossible:
                break
    for term, (base, hint) in aims.items():
        if base is None and term.op == Op.FREE_POINT and term in program.index:
            guide[program.index[term]] = (*hint, 0.0)[:3]
    return guide


def _aimed(leaf: Term, base: Term | None, place: Sequence[float], values: dict[Term, Any]) -> list[float]:
    reach = list(place if base is None else minus(place, [float(x) for x in values[base]]))
    if leaf.op in (Op.ALONG, Op.EITHER):
        direction = [float(x) for x in values[leaf.args[leaf.op == Op.EITHER]]]
        share = dot(reach, direction) / (dot(direction, direction) or 1.0)
        return [share if leaf.op == Op.ALONG else 1.0 if share >= 0 else -1.0]
    if leaf.op == Op.RADIAL:
        length = dot(reach, reach) ** 0.5
        return [x / length for x in reach] if length else [1.0]
    return reach
