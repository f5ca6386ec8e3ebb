"""The lines that hypotheses name, and the coincidences that a goal claims, read off their polynomials."""

from __future__ import annotations

import random
from itertools import combinations
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from theorems.methods.polynomial.arithmetic import variables
from theorems.methods.polynomial.system import Fact, System

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
_THIN = 1e-3  # the greatest width of points on one line, as a share of their length


def _points_of(system: System, fact: Fact) -> tuple[int, ...]:
    """The positions of the points in it; none if it has other unknowns too."""
    used = set(variables(fact.poly))
    found = tuple(k for k, point in enumerate(system.points) if used.intersection(point.variables))
    return found if used <= {slot for k in found for slot in system.points[k].variables} else ()


def _says_collinear(system: System, fact: Fact) -> bool:
    """Whether it speaks of three points, and is zero when they are put at random on a line."""
    if len(three := _points_of(system, fact)) != 3:
        return False
    chance = random.Random(0)
    values = [0] * system.ring.nvars()
    steps = chance.sample(range(10**6), 3)
    for slots in zip(*(system.points[k].variables for k in three), strict=True):
        start, direction = chance.sample(range(1, 10**6), 2)
        for slot, step in zip(slots, steps, strict=True):
            values[slot] = start + step * direction
    return not fact.poly(*values)


def _stated_lines(system: System) -> list[set[int]]:
    """ABX and ABY name one line; ABX and CDX name two, even if Y is also on both."""
    triples = [set(_points_of(system, fact)) for fact in system.hypotheses if _says_collinear(system, fact)]
    lines: list[set[int]] = []
    for line in triples:
        if not any(line <= other for other in lines):
            while more := [triple for triple in triples if len(triple & line) == 2]:
                line = line.union(*more)
            lines.append(line)
    return lines


def merges_lines(system: System, x: Floats) -> Flags:
    """For each figure, whether two lines that the hypotheses name are one."""
    merged = np.zeros(len(x), bool)
    for one, other in combinations(_stated_lines(system), 2):
        places = x[:, np.array([system.points[k].slots for k in sorted(one | other)])]
        spreads = np.linalg.svd(places[:, 1:] - places[:, :1], compute_uv=False)
        merged |= spreads[:, 1] <= _THIN * spreads[:, 0]
    return merged


def claimed_pairs(system: System) -> Flags:
    """For each pair of points, whether some part of the goal is about those two alone."""
    claimed = {_points_of(system, goal) for goal in system.conclusions}
    return np.array([pair in claimed for pair in combinations(range(len(system.points)), 2)])


def claimed_triples(system: System) -> Flags:
    """For each triple of points, whether the goal says that they are collinear."""
    claimed = {_points_of(system, goal) for goal in system.conclusions if _says_collinear(system, goal)}
    return np.array([triple in claimed for triple in combinations(range(len(system.points)), 3)], bool)
