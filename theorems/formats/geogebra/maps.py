"""GeoGebra's transformations of each kind of object, and inversion in a circle."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import euclid_ring as ring
from euclid_ring import AffineMap, Circle, Line, Phrase, Point
from euclid_ring.plane.circles import circle_of
from euclid_ring.plane.relative import line_along
from euclid_ring.point import shifted
from euclid_ring.vector import bracket
from theorems.formats.geogebra.objects import Arc, Polygon, Polyline, Ray, Segment
from theorems.formats.reading.sides import worded
from theorems.formats.reading.sketch import Sketch


def image(
    thing: object,
    whole: AffineMap,
    of_point: Callable[[Point], Point] | None = None,
    *,
    mirrors: bool = False,
) -> object:
    """`of_point` is the map on points, where the ring has a construction of its own for that."""
    move = of_point or whole
    match thing:
        case Point():
            return move(thing)
        case Segment():
            return Segment(move(thing.start), move(thing.end))
        case Ray():
            return Ray(move(thing.start), move(thing.through))
        case Polygon() | Polyline():
            return type(thing)(tuple(move(corner) for corner in thing.corners))
        case Arc():
            return replace(
                thing,
                circle=whole(thing.circle),
                start=whole(thing.start),
                end=whole(thing.end),
                side=-thing.side if mirrors else thing.side,
                words=Phrase("the image of {}", thing),
            )
        case list():
            return [image(each, whole, of_point, mirrors=mirrors) for each in thing]
    return whole(thing)


def inverse_of_circle(sketch: Sketch, circle: Circle, mirror: Circle) -> Circle | Line:
    """A line if the circle is built to pass through the centre of inversion, and else a circle."""
    O = mirror.center
    arm = circle.center - O
    power = arm.square - circle.square
    words = Phrase("the inverse of {} in {}", circle, mirror)
    needs = [*circle.conditions, *mirror.conditions]
    through = worded(power == 0, "{} passes through the centre of {}", circle, mirror)
    if sketch.drawing.shows(through):
        sketch.assume(through)
        return line_along(shifted(O, mirror.square / (2 * arm.square) * arm), arm.perp, words, *needs)
    ratio = mirror.square / power
    needs.append(worded(power != 0, "{} does not pass through the centre of {}", circle, mirror))
    return circle_of(shifted(O, ratio * arm), ratio**2 * circle.square, words, needs)


def inverse_of_line(sketch: Sketch, straight: Line, mirror: Circle) -> Circle | Line:
    """The line itself if it passes through the centre of inversion, and else a circle through that."""
    O = mirror.center
    through = straight.passes(O, ring.center(mirror))
    if sketch.drawing.shows(through):
        sketch.assume(through)
        return straight
    radius = mirror.square / (2 * bracket(straight.direction, straight.base - O)) * straight.direction.perp
    needs = [*straight.conditions, *mirror.conditions, ~through]
    return circle_of(
        shifted(O, radius), radius.square, Phrase("the inverse of {} in {}", straight, mirror), needs
    )
