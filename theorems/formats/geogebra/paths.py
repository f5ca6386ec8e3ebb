"""Points on GeoGebra's paths and in its regions: anywhere, at a parameter, or nearest to another point."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial

import numpy as np

import euclid_ring as ring
from euclid_ring import Circle, Line, Locus, Phrase, Point, Predicate, Scalar
from euclid_ring.plane.conics import Conic
from euclid_ring.plane.coordinates import AXES
from euclid_ring.plane.relative import ends_of, foot_on
from euclid_ring.point import shifted
from euclid_ring.scalar import as_scalar, describe
from euclid_ring.vector import bracket
from euclid_ring.words import listed
from rewriting import Term
from theorems.errors import InputError
from theorems.formats.geogebra.conics import point_on_conic
from theorems.formats.geogebra.objects import Arc, Movable, Output, Part, Polygon, Polyline, Ray, Segment
from theorems.formats.reading.commands import Forms
from theorems.formats.reading.numbers import constant
from theorems.formats.reading.sides import worded
from theorems.formats.reading.sketch import Place, Sketch, first_of
from theorems.formats.reading.turns import Turn

P, L, C, N = Point, Line, Circle, Scalar
Path = Part | Polygon | Polyline | Locus
PATHS = (Part, Polygon, Polyline, Locus)
_LONGEST_DENOMINATOR = 10**4  # of a parameter that is taken exactly at first
_EXACT_PARTS = 360  # a circle has exact points at this many parameters


def nearest_side(sketch: Sketch, shape: Polygon | Polyline, near: Place | None) -> Segment:
    """The side on which the file draws a point."""
    if near is None:
        raise InputError(f"the file does not show which side of {shape.description} is meant")

    def detour(side: Segment) -> float:
        A, B = sketch.value(side.start), sketch.value(side.end)
        return first_of(abs(near - A) + abs(near - B) - abs(B - A))

    return min(shape.sides(), key=detour)


def share_along(A: Point, B: Point, X: Point) -> Scalar:
    """How far the foot from X lies on the way from A to B."""
    return ((X - A) | (B - A)) / (B - A).square


def _toward(circle: Circle, A: Point) -> Point:
    """Where the ray from the centre through A meets the circle."""
    arm = A - circle.center
    return shifted(circle.center, ring.sqrt(circle.square / arm.square) * arm)


class Paths:
    """A point at an awkward parameter is `loosened` to any point of its path, unless all must be `exact`.

    A proof for any point covers the one that is meant.
    """

    def __init__(self, sketch: Sketch, as_turn: Callable[[Scalar], Turn], exact: bool) -> None:
        self._sketch = sketch
        self._exact = exact
        self.loosened: list[Term] = []  # the leaves that move those points
        anywhere: dict[tuple[type, ...], Callable[..., object]] = {}
        for kind in PATHS:
            anywhere[kind,] = lambda path: Movable(lambda output: self._on(path, output.place))
            anywhere[kind, N] = lambda path, share: Movable(partial(self._at, path, share))
        self.forms: dict[str, Forms] = {
            "Point": anywhere,
            "PointIn": {
                (Polygon,): lambda shape: Movable(partial(self._inside, partial(self._in_polygon, shape))),
                (C,): lambda circle: Movable(partial(self._inside, partial(_in_circle, circle))),
            },
            "ClosestPoint": {
                (L, P): lambda carrier, A: foot_on(A, carrier),
                (C, P): lambda circle, A: ring.intersections(ring.line(ring.center(circle), A), circle)[1],
                (Segment, P): self._closest,
                (Ray, P): self._closest,
            },
            "Distance": {
                (P, Segment): lambda A, path: ring.distance(A, self._closest(path, A)),
                (P, Ray): lambda A, path: ring.distance(A, self._closest(path, A)),
            },
            "Semicircle": {(P, P): _semicircle},
        }
        for word, is_sector in (("Arc", False), ("Sector", True)):
            self.forms[f"Circle{word}"] = {(P, P, P): partial(_about_center, is_sector)}
            self.forms[f"Circumcircle{word}"] = {(P, P, P): partial(_through, is_sector)}
            between = partial(self._between_angles, is_sector)
            self.forms[word] = {
                (C, P, P): partial(_between_points, is_sector),
                (C, Turn, Turn): between,
                (C, N, N): lambda circle, x, y, make=between: make(circle, as_turn(x), as_turn(y)),
            }

    def _on(self, path: Path, near: Place | None) -> Point:
        sketch = self._sketch
        if isinstance(path, Polygon | Polyline):
            path = nearest_side(sketch, path, near)
        if isinstance(path, Conic):
            return point_on_conic(sketch, path, near)
        if isinstance(path, Segment | Ray) and near is None:
            whole = path.whole()
            near = sketch.value(whole.base) + sketch.random(0, 1) * sketch.value(whole.direction)
        if isinstance(path, Arc) and path.is_sector:
            reach = np.nan if near is None else np.abs(near - sketch.value(path.circle.center))
            if not first_of(reach**2 / sketch.value(path.circle.square)) > 0.99:
                raise InputError("a point on a sector is read only where the file draws it on the arc")
        return sketch.on(path.part() if isinstance(path, Part) else path, near)

    def _at(self, path: Path, share: Scalar, output: Output) -> Point:
        near = output.place
        if isinstance(path, Circle):
            turn = np.exp(1j * np.pi * (2 * np.clip(self._sketch.value(share), 0, 1) - 1))
            near = self._sketch.value(path.center) + self._sketch.value(path.radius) * turn
        if self._exact or near is None or np.ndim(near) or _is_simple(path, share):
            return self._exactly_at(path, self._clamped(share))
        by_hand = self._sketch.drawing.by_hand
        count = len(by_hand)
        point = self._on(path, near)
        self.loosened += by_hand[count:]
        del by_hand[count:]
        return point

    def _clamped(self, share: Scalar) -> Scalar:
        if not self._sketch.decide(share >= 0):
            return as_scalar(0)
        return share if self._sketch.decide(share <= 1) else as_scalar(1)

    def _exactly_at(self, path: Path, share: Scalar) -> Point:
        """By the table in the manual's page on PathParameter."""
        value = constant(share)
        if isinstance(path, Segment):
            return ring.point_along(path.start, path.end, share)
        if isinstance(path, Ray) and value != 1:
            return ring.point_along(path.start, path.through, share / (1 - share))
        if isinstance(path, Line) and (ends := _two_points(path)) and value not in (0, 1):
            signed = 2 * share - 1
            size = signed if self._sketch.decide(signed >= 0) else -signed
            return ring.point_along(*ends, signed / (1 - size))
        if isinstance(path, Polygon | Polyline) and value is not None:
            sides = path.sides()
            index = min(int(value * len(sides)), len(sides) - 1)
            return ring.point_along(sides[index].start, sides[index].end, value * len(sides) - index)
        if isinstance(path, Circle) and value is not None and (value * _EXACT_PARTS).denominator == 1:
            place = shifted(path.center, path.radius * (AXES[0] * ring.degrees(360 * value - 180)))
            words = Phrase("the point of {} in the direction {}°", path, 360 * value - 180)
            return ring.define("at_parameter", place, words, lambda X: place == X, path.conditions)
        raise InputError(f"the point of {describe(path)} at the parameter {share} has no exact place")

    def _inside(self, region: Callable[[Point], Predicate], output: Output) -> Point:
        if output.place is None:
            raise InputError("the file does not show where the point lies in its region")
        point = self._sketch.free_point(output.label, output.place)
        if not self._sketch.drawing.shows(region(point)):
            raise InputError("a point in a region is read only where it sees the whole of the boundary")
        return self._sketch.confine(point, region)

    def _in_polygon(self, shape: Polygon, X: Point) -> Predicate:
        """X is on the inner side of every side, which in a convex polygon is the whole region."""
        A, B, C = shape.corners[:3]
        turn = bracket(B - A, C - A) if len(shape.corners) == 3 else ring.area(*shape.corners)
        within = [turn * bracket(side.end - side.start, X - side.start) >= 0 for side in shape.sides()]
        template = (
            "{} lies in triangle {}" if len(within) == 3 else "{} is on the inner side of each side of {}"
        )
        return worded(ring.all_of(*within, turn != 0), template, X, listed(*shape.corners, separator=""))

    def _closest(self, path: Segment | Ray, A: Point) -> Point:
        """The foot or an end, whichever it is in the file's figure."""
        far = path.end if isinstance(path, Segment) else path.through
        ends = [(path.start, far), (far, path.start)] if isinstance(path, Segment) else [(path.start, far)]
        for end, other in ends:
            beyond = ((A - end) | (other - end)) < 0
            if self._sketch.drawing.shows(beyond):
                self._sketch.assume(
                    worded(beyond, "the foot from {} to {} lies beyond {}", A, path.whole(), end)
                )
                return end
        within = ring.all_of(*[((A - end) | (other - end)) >= 0 for end, other in ends])
        self._sketch.assume(worded(within, "the foot from {} to {} lies on {}", A, path.whole(), path.part()))
        return ring.foot(A, path.start, far)

    def _between_angles(self, is_sector: bool, circle: Circle, first: Turn, second: Turn) -> Arc:
        start, end = (
            shifted(circle.center, circle.radius * (AXES[0] * turn.rotation(self._sketch)))
            for turn in (first, second)
        )
        words = Phrase("the arc of {} from {} anticlockwise to {}", circle, first, second)
        return Arc(circle, start, end, as_scalar(-1), words, is_sector)


def _is_simple(path: Path, share: Scalar) -> bool:
    """Whether the exact point is as easy to reason about as any other."""
    value: Fraction | None = constant(share)
    if value is None:
        return isinstance(path, Segment)
    if isinstance(path, Circle):
        return not 0 < value < 1 or (24 * value).denominator == 1
    is_straight = isinstance(path, Segment | Ray | Polygon | Polyline) or (
        isinstance(path, Line) and _two_points(path) is not None
    )
    return is_straight and value.denominator <= _LONGEST_DENOMINATOR


def _two_points(carrier: Line) -> tuple[Point, Point] | None:
    ends = ends_of(carrier.direction)
    return ends if ends and ends[0].term is carrier.base.term else None


def _in_circle(circle: Circle, X: Point) -> Predicate:
    return worded(ring.power(X, circle) <= 0, "{} lies in {}", X, circle)


def _semicircle(A: Point, B: Point) -> Arc:
    return Arc(
        ring.diameter_circle(A, B), A, B, as_scalar(1), Phrase("the semicircle to the left of {}{}", A, B)
    )


def _about_center(is_sector: bool, O: Point, A: Point, B: Point) -> Arc:
    circle = ring.circle(O, A)
    words = Phrase("the arc about {0} from {1} anticlockwise to ray {0}{2}", O, A, B)
    return Arc(circle, A, _toward(circle, B), as_scalar(-1), words, is_sector)


def _through(is_sector: bool, A: Point, B: Point, C: Point) -> Arc:
    return Arc(
        ring.circumcircle(A, B, C), A, C, bracket(C - A, B - A), Phrase("arc {}{}{}", A, B, C), is_sector
    )


def _between_points(is_sector: bool, circle: Circle, A: Point, B: Point) -> Arc:
    words = Phrase("the arc of {} from {} anticlockwise to {}", circle, A, B)
    return Arc(circle, _toward(circle, A), _toward(circle, B), as_scalar(-1), words, is_sector)
