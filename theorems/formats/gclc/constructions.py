"""GCLC's commands that define objects. In a signature, each letter is the kind of one argument."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from euclid_ring import (
    Angle,
    Circle,
    Line,
    Locus,
    Point,
    Scalar,
    angle,
    angle_bisector,
    center,
    circle,
    collinear,
    distance,
    intersection,
    invert,
    line,
    midpoint,
    mirror,
    parallelogram_vertex,
    perpendicular_bisector,
    point_along,
    rotation,
    segment,
)
from euclid_ring.plane.relative import common_point, foot_on, parallel_to, perpendicular_to, reflect_in
from theorems.core.figures.floats import Complexes
from theorems.errors import InputError
from theorems.formats.gclc.decisions import TOLERANCE, Value
from theorems.formats.gclc.expressions import fixed
from theorems.formats.gclc.paper import coordinate
from theorems.formats.gclc.scope import Reading
from theorems.formats.reading.sides import worded
from theorems.formats.reading.sketch import Sketch, close, first_of
from theorems.formats.reading.turns import Turn

KINDS: dict[str, type] = {"P": Point, "l": Line, "c": Circle, "n": Scalar, "a": Angle, "*": object}
LONG_NAMES = {
    "intersection": "intersec",
    "intersection2": "intersec2",
    "perpendicular": "perp",
    "bisector": "bis",
    "mediatrice": "med",
    "symmetrical": "sim",
}


def _flat_angle(A: Point, B: Point, C: Point, sketch: Sketch, reading: Reading) -> int | None:
    """0 or 180 if angle ABC is built to be that, which is then stated as a condition."""
    turn = sketch.value(C - B) / sketch.value(A - B)
    if not close(turn.imag, 0.0, np.abs(turn)) or not sketch.drawing.keeps(collinear(A, B, C)):
        return None
    inner = (A - B) | (C - B)
    if first_of(turn.real) < 0:
        reading.assume(collinear(A, B, C), worded(inner < 0, "{} lies between {} and {}", B, A, C))
        return 180
    reading.assume(collinear(A, B, C), worded(inner > 0, "{} and {} lie on one side of {}", A, C, B))
    return 0


def constructions(sketch: Sketch, reading: Reading) -> dict[str, dict[str, Callable[..., object]]]:
    def on_segment(A: Point, B: Point) -> Point:
        return sketch.on(segment(A, B), sketch.value(A) + sketch.random(0, 1) * sketch.value(B - A))

    def measured(A: Point, B: Point, C: Point, *, oriented: bool) -> Value:
        """GCLC gives a straight angle as -180, oriented or not."""
        if (flat := _flat_angle(A, B, C, sketch, reading)) is not None:
            return fixed(-flat)
        turn = Turn.measured(angle(A, B, C), sketch)
        return Value(turn if oriented else turn.unsigned())

    def bisector(A: Point, B: Point, C: Point) -> Line:
        flat = _flat_angle(A, B, C, sketch, reading)
        if flat is None:
            return angle_bisector(A, B, C)
        return perpendicular_to(B, line(B, A)) if flat else line(B, A)

    return {
        "set_equal": {"*": lambda thing: thing},
        "line": {"PP": line},
        "circle": {"PP": circle},
        "intersec": {"ll": common_point, "PPPP": lambda A, B, C, D: intersection(line(A, B), line(C, D))},
        "midpoint": {"PP": midpoint},
        "med": {"PP": perpendicular_bisector},
        "bis": {"PPP": bisector},
        "perp": {"Pl": perpendicular_to},
        "parallel": {"Pl": parallel_to},
        "foot": {"Pl": foot_on},
        "getcenter": {"c": center},
        "onsegment": {"PP": on_segment},
        "online": {"PP": lambda A, B: sketch.on(line(A, B)), "l": sketch.on},
        "oncircle": {"PP": lambda O, A: sketch.on(circle(O, A)), "c": sketch.on},
        "translate": {"PPP": lambda A, B, P: parallelogram_vertex(B, A, P)},
        "rotate": {"PaP": lambda O, turn, P: rotation(O, turn)(P)},
        "sim": {
            "PP": lambda O, P: mirror(P, O),
            "lP": lambda axis, P: reflect_in(P, axis),
            "cP": lambda ring, P: invert(P, ring),
        },
        "turtle": {"PPan": lambda A, B, turn, length: B + length / distance(A, B) * ((A - B) * turn)},
        "towards": {"PPn": point_along},
        "distance": {"PP": lambda A, B: Value(distance(A, B))},
        "angle": {"PPP": partial(measured, oriented=False)},
        "angle_o": {"PPP": partial(measured, oriented=True)},
        "getx": {"P": lambda P: coordinate(P, 0)},
        "gety": {"P": lambda P: coordinate(P, 1)},
    }


def ordered_crossings(first: Locus, second: Locus, sketch: Sketch) -> tuple[Complexes, Complexes]:
    """Where GCLC puts the two points of `intersec2`.

    On a line the upper comes first, or the right one if they are level. For two circles it is the reverse.
    """
    if isinstance(first, Line) and isinstance(second, Line):
        raise InputError("two lines meet in one point: use intersec")
    P, Q = sketch.crossings(first, second)
    gap = P - Q
    if isinstance(first, Circle) and isinstance(second, Circle):
        rise = sketch.value(second.center - first.center).real
        gap = -gap
    else:
        [straight] = [locus for locus in (first, second) if isinstance(locus, Line)]
        rise = sketch.value(straight.direction).imag
    is_first = np.where(np.abs(rise) > TOLERANCE, gap.imag, gap.real) > 0
    return np.where(is_first, P, Q), np.where(is_first, Q, P)
