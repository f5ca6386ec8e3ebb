"""Comparing two of a program's numbers as GCLC does, and stating the outcome where the figure has a say."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

from euclid_ring import Predicate, Scalar
from theorems.formats.reading.numbers import RELATIONS, constant
from theorems.formats.reading.sides import worded
from theorems.formats.reading.sketch import Sketch, first_of
from theorems.formats.reading.turns import Turn

TOLERANCE = 1e-5  # of GCLC's ==, and of its tests for a flat angle and a level line
OPPOSITES = {"<": ">=", ">=": "<", ">": "<=", "<=": ">", "==": "!=", "!=": "=="}
_ROUNDING = 1e-10


class Value(NamedTuple):
    """A number. If it owes nothing to the figure, `double` is what GCLC's own arithmetic has for it."""

    number: Scalar | Turn
    double: float | None = None


def as_turn(number: Scalar | Turn) -> Scalar | Turn:
    """A fixed number as so many degrees; anything else as it is."""
    size = constant(number)
    return number if size is None else Turn.of_degrees(size)


def outcome(sign: str, left: float, right: float, *, fixed: bool) -> bool:
    """Only == has a tolerance. Measures that differ by rounding alone are taken for equal."""
    if sign == "==":
        return abs(left - right) < TOLERANCE
    if not fixed and math.isclose(left, right, rel_tol=_ROUNDING, abs_tol=_ROUNDING):
        right = left
    return bool(RELATIONS[sign](left, right))


def angle_conditions(difference: Turn, sketch: Sketch) -> list[Predicate] | None:
    """Conditions under which a sum of angles has the sign that is drawn; None if it has multiples.

    An angle is known by its direction only. But a term that keeps its half-plane moves a sum by less than
    180°, so the half-plane of each partial sum tells between which multiples of 180° that lies.
    """
    if any(abs(share) != 1 for share, _ in difference.parts):
        return None
    found = difference.size_conditions(sketch)
    total = Turn.of_degrees(difference.fixed)
    for share, angle in difference.parts:
        single = Turn.measured(angle, sketch)
        total += single * share
        found += [_as_drawn(single, sketch), _as_drawn(total, sketch)]
    return found


def _as_drawn(turn: Turn, sketch: Sketch) -> Predicate:
    ray = turn.rotation(sketch).ray
    size = first_of(turn.drawn)
    nearest = round(size / 180)
    if abs(size - 180 * nearest) < TOLERANCE:
        along = -ray.real if nearest % 2 else ray.real
        return worded((ray.imag == 0) & (along > 0), "{} = {}°", turn.words, Fraction(180 * nearest))
    below = math.floor(size / 180)
    across = -ray.imag if below % 2 else ray.imag
    return worded(across > 0, f"{180 * below}° < {{}} < {180 * below + 180}°", turn.words)
