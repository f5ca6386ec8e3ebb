"""GCLC's commands that define objects. In a signature, each letter is the kind of one argument."""

from __future__ import annotations

from collections.abc import Callable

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
from theorems.core.figures.floats import Complexes, Reals
from theorems.errors import InputError
from theorems.formats.reading.numbers import Turn
from theorems.formats.reading.sketch import Sketch

KINDS: dict[str, type] = {"P": Point, "l": Line, "c": Circle, "n": Scalar, "a": Angle, "*": object}
LONG_NAMES = {
    "intersection": "intersec",
    "intersection2": "intersec2",
    "perpendicular": "perp",
    "bisector": "bis",
    "mediatrice": "med",
    "symmetrical": "sim",
}
_FLAT = 1e-6  # GCLC's own tolerance for a horizontal or vertical line


def constructions(sketch: Sketch) -> dict[str, dict[str, Callable[..., object]]]:
    def on_segment(A: Point, B: Point) -> Point:
        return sketch.on(segment(A, B), sketch.value(A) + sketch.random(0, 1) * sketch.value(B - A))

    def oriented(A: Point, B: Point, C: Point) -> Turn:
        return Turn.measured(angle(A, B, C), sketch)

    def coordinate(name: str, part: Callable[[Complexes], Reals]) -> Callable[[Point], Scalar]:
        return lambda P: sketch.stand_in(part(sketch.value(P)), f"{name}, a coordinate of the drawing")

    return {
        "set_equal": {"*": lambda thing: thing},
        "line": {"PP": line},
        "circle": {"PP": circle},
        "intersec": {"ll": common_point, "PPPP": lambda A, B, C, D: intersection(line(A, B), line(C, D))},
        "midpoint": {"PP": midpoint},
        "med": {"PP": perpendicular_bisector},
        "bis": {"PPP": angle_bisector},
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
        "distance": {"PP": distance},
        "angle": {"PPP": lambda A, B, C: oriented(A, B, C).unsigned()},
        "angle_o": {"PPP": oriented},
        "getx": {"P": coordinate("getx", np.real)},
        "gety": {"P": coordinate("gety", np.imag)},
    }


def ordered_crossings(first: Locus, second: Locus, sketch: Sketch) -> tuple[Complexes, Complexes]:
    """Where GCLC puts the two points of `intersec2`.

    On a line the upper comes first, or the right one if they are level. For two circles it is the reverse.
    """
    if isinstance(first, Line) and isinstance(second, Line):
        raise InputError("two lines meet in one point: use intersec")
    P, Q = sketch.crossings(first, second)
    gap = P - Q
    is_upper = np.where(np.abs(gap.imag) > _FLAT * np.abs(gap), gap.imag, gap.real) > 0
    is_first = is_upper != (isinstance(first, Circle) and isinstance(second, Circle))
    return np.where(is_first, P, Q), np.where(is_first, Q, P)
