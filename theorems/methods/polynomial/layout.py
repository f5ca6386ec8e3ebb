"""Choosing the axes, the parameters and the order of the dependent variables.

The hypotheses' Jacobian matrix at one figure tells which unknowns they can be solved for. Unknowns are
peeled off from the last to the first, those of the lowest degree first, and the variables that no equation
determines are the parameters. Floating point only makes this choice; no proof rests on it.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from flint import arb

from euclid_ring.cartesian import cross, dot, minus
from theorems.methods.polynomial.arithmetic import degree_in, variables
from theorems.methods.polynomial.incidences import Floats
from theorems.methods.polynomial.system import System, Unknown
from theorems.methods.polynomial.witness import Places, Witness

TOLERANCE = 1e-9


class Block(NamedTuple):
    """Unknowns, and the positions of the hypotheses to solve for them."""

    unknowns: list[Unknown]
    rows: list[int]


def jacobian(system: System, witness: Witness) -> Floats:
    """The derivatives of the hypotheses, each row scaled to length 1."""
    matrix = np.zeros((len(system.hypotheses), system.size))
    for row, fact in zip(matrix, system.hypotheses, strict=True):
        slopes = {k: witness.value(fact.poly.derivative(k)) for k in variables(fact.poly)}
        slopes = {k: slope.mid() for k, slope in slopes.items() if slope != 0}
        largest = max(map(abs, slopes.values()), default=1)
        for k, slope in slopes.items():
            row[k] = float(slope / largest)
    return matrix


def rank(matrix: Floats) -> int:
    return int(np.linalg.matrix_rank(matrix, TOLERANCE)) if matrix.size else 0


def pivots(matrix: Floats, columns: Sequence[int]) -> list[int]:
    """The earliest of these columns that span them all."""
    chosen: list[int] = []
    for column in columns:
        if len(chosen) < len(matrix) and rank(matrix[:, [*chosen, column]]) > len(chosen):
            chosen.append(column)
    return chosen


def _determined(system: System, unknown: Unknown, rows: list[int]) -> bool:
    """Whether these are just the equations that fix the unknown, though perhaps at a double root."""
    own = [row for row, fact in enumerate(system.hypotheses) if fact.owner == unknown.key]
    return unknown.fixed and own == rows


def _blocks(system: System, matrix: Floats, rearrange: bool) -> list[Block]:
    """Peel off unknowns that their remaining equations can be solved for, the lowest degree first."""
    used = [set(variables(fact.poly)) for fact in system.hypotheses]
    rows_of = {
        each: [r for r, some in enumerate(used) if some.intersection(each.slots)] for each in system.unknowns
    }
    degrees = {
        (each, row): degree_in(system.hypotheses[row].poly, each.variables)
        for each, rows in rows_of.items()
        for row in rows
    }
    left = set(range(len(used)))
    peeled: list[Block] = []
    while rows_of:
        best, least = None, math.inf
        for unknown in reversed(rows_of):
            rows = [row for row in rows_of[unknown] if row in left]
            cost = _cost(unknown, [degrees[unknown, row] for row in rows])
            if cost < least and _is_solvable(system, matrix, unknown, rows):
                best, least = Block([unknown], rows), cost
                if cost == 1 or not rearrange:
                    break
        if best is None:
            break
        del rows_of[best.unknowns[0]]
        left -= set(best.rows)
        peeled.append(best)
    if rows_of:
        peeled.append(Block(list(rows_of), sorted(left)))
    peeled.reverse()
    return sorted(peeled, key=lambda block: bool(block.rows))


def _cost(unknown: Unknown, degrees: Sequence[int]) -> int:
    """About how many solutions equations of these degrees leave the unknown."""
    count = min(math.prod(degrees), 2 if unknown.kind == "root" else 9)
    return 2 if len(degrees) == 2 and count == 4 else count  # two quadratics are most often two circles


def _is_solvable(system: System, matrix: Floats, unknown: Unknown, rows: list[int]) -> bool:
    return _determined(system, unknown, rows) or rank(matrix[rows][:, unknown.variables]) == rank(
        matrix[rows]
    )


def _pinned(system: System, blocks: list[Block], places: Places, turn: int) -> set[int]:
    """The coordinates to fix at zero: all of one early point's, all but one of the next's, and so on."""
    free = [each for unknowns, rows in blocks if not rows for each in unknowns if each.kind == "point"]
    free.sort(key=lambda point: point.name)
    early = free + [each for unknowns, rows in blocks if rows for each in unknowns if each.kind == "point"]
    if not system.movable or not early:
        return set()
    if free:
        turn %= len(free)
        early = free[turn:] + free[:turn] + early[len(free) :]
    zeros = set(early[0].variables)
    origin = places[early[0].key]
    arms: list[Sequence[arb]] = []
    for point in early[1 : len(origin)]:
        arm = minus(places[point.key], origin)
        span = cross(arms[0], arm) if arms else arm
        if not dot(span, span) > 0:
            break
        arms.append(arm)
        zeros.update(point.variables[len(arms) :])
    return zeros


def on_axes(system: System, points: Sequence[Unknown]) -> System:
    """Put the first of these points by name at the origin, the next on the first axis, and so on."""
    points = sorted(points, key=lambda point: point.name)
    pinned = points[: len(points[0].slots)] if system.movable and points else ()
    zeros = {k for position, point in enumerate(pinned) for k in point.variables[position:]}
    return replace(system.renumbered([k for k in range(system.size) if k not in zeros]), movable=False)


def arrange(system: System, places: Places, bits: int, *, rearrange: bool = True, turn: int = 0) -> System:
    """The system on convenient axes, with its parameters first. They are free near the figure at `places`.

    rearrange  a point may become free, and an earlier one depend on it, where that lowers the degree
    turn       which of the free points is the origin
    """
    blocks = _blocks(system, jacobian(system, Witness.at(system, places, bits)), rearrange)
    zeros = _pinned(system, blocks, places, turn)
    kept = [k for k in range(system.size) if k not in zeros]
    framed = system.renumbered(kept)
    moved = Witness.at(framed, places, bits).places(framed)
    matrix = jacobian(system, Witness.at(system, moved, bits))
    free, bound = [], []
    for unknowns, rows in blocks:
        own = [k for unknown in unknowns for k in unknown.variables if k not in zeros]
        solved = own if _determined(system, unknowns[0], rows) else pivots(matrix[rows], own[::-1])
        free += [k for k in own if k not in solved]
        bound += [k for k in own if k in solved]
    return replace(system.renumbered(free + bound, len(free)), arranged=True)
