"""Finding figures in a region that random draws miss.

Each inequality is linearised at the present position, and divided by its slope, so that it measures a
distance. A damped least-squares step then tries to put the position some margin inside all the inequalities
at once. The margin shrinks from step to step, so a thin region is entered near its middle. A random walk
that refuses to leave the region then spreads the figures through it.

The steps are those of Marquardt, "An algorithm for least-squares estimation of nonlinear parameters".
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from euclid_ring import Point
from euclid_ring.operators import SCALAR_OPS, Op, is_point, radicand_of
from euclid_ring.scalar import is_square
from rewriting import walk
from theorems.core.figures.chart import Chart, Indices, Mask, by_leaf, chance_for, exist
from theorems.core.figures.program import NEGATIVE, POSITIVE, Program
from theorems.core.figures.sampling import Array, Figures

MAX_UNKNOWNS = 200
MAX_WORK = 150_000_000  # registers computed in one search, some seconds
STARTS = 16
ROUNDS = 4
ENOUGH = 4  # figures reached from starts of their own
STEPS = 60
_FIRST_MARGIN = 0.2  # as a share of the figure's size
_SHRINKING = 0.7
_LONGEST_STEP = 3.0
_NUDGE = 1e-7
_WALK = 40
_HALVINGS = 24


def narrow_figures(program: Program, seed: int, count: int) -> Figures:
    """About so many figures that meet the hypotheses, or none if the search fails."""
    chart = Chart(program)
    chart.hurry()
    chance = chance_for(seed, "entering")
    starts = min(STARTS, most_starts(chart))
    found = Figures.blank(program, 0)
    if not starts:
        return found
    work = starts * STEPS * (len(chart.sliding) + 1) * len(program.terms)
    for _ in range(max(1, min(ROUNDS, MAX_WORK // work))):
        found += chart.real_figures(enter(chart, first_guesses(chart, starts, chance), program.allowed))
        if len(found) >= ENOUGH:
            break
    return wander(chart, found, count, chance) if len(found) else found


def first_guesses(chart: Chart, count: int, chance: np.random.Generator) -> Array:
    """Random positions, half of them with the points round a ring, in the order in which they are listed.

    No small steps lead from a tangled polygon to a convex one.
    """
    positions = chart.anywhere(count, chance)
    leaves = _in_listed_order(chart.program)
    if len(leaves) > 3:
        rings = by_leaf(positions)[::2]
        steps = np.arange(len(leaves)) + chance.uniform(-0.3, 0.3, (len(rings), len(leaves)))
        turns = 2 * np.pi * steps / len(leaves) * chance.choice((-1, 1), (len(rings), 1))
        rings[:, leaves, 0] = 3 * np.cos(turns)
        rings[:, leaves, 1] = 3 * np.sin(turns)
    return positions


def _in_listed_order(program: Program) -> list[int]:
    """The leaves that place a point freely or on a circle: as a long hypothesis has them, or by name."""
    statement = program.statement
    longest = max((hypothesis.args for hypothesis in statement.given), key=len, default=())
    listed = [arg.term for arg in longest if isinstance(arg, Point)]
    if len(listed) <= 4 < len(statement.points):
        listed = []
    named = sorted(statement.names, key=lambda term: (len(statement.names[term]), statement.names[term]))
    place = {leaf: k for k, leaf in enumerate(program.leaves) if leaf.op in (Op.FREE_POINT, Op.RADIAL)}
    order: list[int] = []
    for point in listed + named:
        own = walk(*point.args, stop=is_point) if point.args else [point]
        order += [place[leaf] for leaf in own if leaf in place and (leaf is point or leaf.op == Op.RADIAL)]
    return list(dict.fromkeys(order))


def most_starts(chart: Chart) -> int:
    """How many positions `enter` can move at once."""
    if not 0 < len(chart.sliding) <= MAX_UNKNOWNS:
        return 0
    return chart.capacity // (len(chart.sliding) + 1)


def enter(chart: Chart, starts: Array, allowed: NDArray[np.int8], steps: int = STEPS) -> Array:
    """The positions that were reached from the starts, at which each register has a sign that is allowed.

    `allowed` is as in a program, or has a row for each start.
    """
    allowed = np.broadcast_to(allowed, (len(starts), len(chart.program.terms)))
    registers, senses = _inequalities(chart.program, allowed)
    positions = starts.copy()
    arrived = np.zeros(len(starts), bool)
    with np.errstate(all="ignore"):
        for step in range(steps if len(registers) else 0):
            moving = np.flatnonzero(~arrived)
            margin = _FIRST_MARGIN * _SHRINKING**step
            units = chart.units(positions[moving], margin)
            inside, values, slopes = _linearized(chart, positions[moving], units, registers, allowed[moving])
            arrived[moving] = inside
            if arrived.all():
                break
            change = _step(values * senses[moving], slopes * senses[moving, :, None], margin) * units
            positions[moving[~inside, None], chart.sliding] += change[~inside]
    return positions[arrived]


def _inequalities(program: Program, allowed: NDArray[np.int8]) -> tuple[Indices, Array]:
    """The registers whose sign is prescribed, and for each start that sign, or 0 if it is free there."""
    senses = (allowed & POSITIVE > 0).astype(float) - (allowed & NEGATIVE > 0)
    senses[:, [term.op not in SCALAR_OPS for term in program.terms]] = 0
    for radicand in map(radicand_of, program.terms):
        if radicand and not is_square(radicand):
            senses[:, program.index[radicand]] = 1
    registers = np.flatnonzero(senses.any(axis=0))
    return registers, senses[:, registers]


def _linearized(
    chart: Chart, positions: Array, units: Array, registers: Indices, allowed: NDArray[np.int8]
) -> tuple[Mask, Array, Array]:
    """Which positions are inside; the values (row, register); and their slopes (row, register, column)."""
    count, unknowns = units.shape
    trials = np.repeat(positions[:, None], unknowns + 1, axis=1)
    trials[:, np.arange(1, unknowns + 1), chart.sliding] += _NUDGE * units
    figures = chart.figures(trials.reshape(count * (unknowns + 1), -1), rough=True)
    values = figures.values[:, registers, 0].reshape(count, unknowns + 1, -1)
    slopes = (values[:, 1:] - values[:, :1]).swapaxes(1, 2) / _NUDGE
    return exist(figures[:: unknowns + 1], allowed), values[:, 0], slopes


def _step(values: Array, slopes: Array, margin: float) -> Array:
    """The short step after which, to first order, every value is the margin away from being negative."""
    steepness = np.linalg.norm(slopes, axis=2)
    usable = np.isfinite(values / steepness) & np.isfinite(steepness)
    normals = np.where(usable[..., None], slopes / steepness[..., None], 0.0)
    lack = np.where(usable, margin - values / steepness, 0.0)[..., None]
    damping = (0.01 * margin + 1e-12) * np.eye(slopes.shape[2])
    pressing = lack > 0
    # A step may break inequalities that held, so those join in and it is taken again.
    for _ in range(3):
        active = (normals * pressing).swapaxes(1, 2)
        step = np.linalg.solve(active @ normals + damping, active @ lack)
        pressing |= normals @ step < lack
    length = np.linalg.norm(step, axis=1)
    shortened: Array = np.nan_to_num(step[..., 0] / np.maximum(1, length / _LONGEST_STEP))
    return shortened


def wander(chart: Chart, known: Figures, count: int, chance: np.random.Generator) -> Figures:
    """So many figures, each at the end of a random walk from a known one that stays inside the region."""
    positions = chart.positions(known)[np.arange(min(count, chart.capacity)) % len(known)]
    units = chart.units(positions, 1e-6)
    strides = np.full((len(positions), 1), 0.03)
    for _ in range(_WALK):
        # Moving only some columns lets a wide direction be crossed while another is thin.
        moved = chance.random(units.shape) < chance.random(strides.shape)
        reach = strides * 10 ** chance.uniform(-1, 1, strides.shape)
        trials = positions.copy()
        trials[:, chart.sliding] += chance.normal(size=units.shape) * moved * reach * units
        inside = exist(chart.figures(trials, rough=True)) & moved.any(axis=1)
        positions[inside] = trials[inside]
        strides = np.minimum(0.1, strides * np.where(inside, 2.0, 0.5)[:, None])
    return chart.real_figures(positions)


def at_the_edges(chart: Chart, known: Figures, count: int, chance: np.random.Generator) -> Figures:
    """Figures just inside the region, found by halving the way from a known figure to a position outside."""
    inside = chart.positions(known)[np.arange(min(count, chart.capacity)) % len(known)]
    outside = inside.copy()
    units = chart.units(inside)
    outside[:, chart.sliding] += chance.normal(size=units.shape) * units
    left = ~exist(chart.figures(outside, rough=True))
    inside, outside = inside[left], outside[left]
    for _ in range(_HALVINGS if len(inside) else 0):
        middle = (inside + outside) / 2
        fits = exist(chart.figures(middle, rough=True))
        inside[fits] = middle[fits]
        outside[~fits] = middle[~fits]
    return chart.real_figures(inside)
