"""GeoGebra's kinds of object that the Euclid ring lacks, and how each stands for another."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from euclid_ring import (
    Circle,
    Line,
    Locus,
    Phrase,
    Point,
    Predicate,
    Scalar,
    Vector,
    area,
    distance,
    line,
    point_at,
    ray,
    segment,
)
from euclid_ring.plane import arcs
from euclid_ring.plane.coordinates import ORIGIN, circle_with_equation, line_with_equation
from euclid_ring.scalar import Number, as_scalar
from euclid_ring.vector import bracket
from theorems.formats.reading.commands import Conversions
from theorems.formats.reading.sides import worded
from theorems.formats.reading.sketch import Place
from theorems.formats.reading.turns import Turn


class Part:
    """A segment, ray or arc. With `outlying`, it meets other paths beyond its ends too."""

    description = "a segment, ray or arc"
    outlying: bool

    def whole(self) -> Line | Circle:
        raise NotImplementedError

    def part(self) -> Line | Circle:
        """The locus of its points, without its ends."""
        raise NotImplementedError

    def depth(self, X: Point) -> Scalar:
        """For a point of the whole line or circle, a number that is negative just if it is off the part."""
        raise NotImplementedError

    def holds(self, X: Point) -> Predicate:
        """A point of the whole line or circle is on the part, or at an end of it."""
        return worded(self.depth(X) >= 0, "{} lies on {}", X, self.part())


@dataclass(frozen=True, eq=False)
class Segment(Part):
    start: Point
    end: Point
    outlying: bool = False
    description = "a segment"

    def whole(self) -> Line:
        return line(self.start, self.end)

    def part(self) -> Line:
        return segment(self.start, self.end)

    def depth(self, X: Point) -> Scalar:
        return (X - self.start) | (self.end - X)

    def length(self) -> Scalar:
        return distance(self.start, self.end)


@dataclass(frozen=True, eq=False)
class Ray(Part):
    start: Point
    through: Point
    outlying: bool = False
    description = "a ray"

    def whole(self) -> Line:
        return line(self.start, self.through)

    def part(self) -> Line:
        return ray(self.start, self.through)

    def depth(self, X: Point) -> Scalar:
        return (X - self.start) | (self.through - self.start)


@dataclass(frozen=True, eq=False)
class Arc(Part):
    """An arc, or that of a sector. It is to the left of the chord from `start` to `end` if `side` > 0."""

    circle: Circle
    start: Point
    end: Point
    side: Scalar
    words: Phrase
    is_sector: bool = False
    outlying: bool = False
    description = "an arc"

    def whole(self) -> Circle:
        return self.circle

    def part(self) -> Circle:
        return arcs.Arc(
            self.circle, self.words, lambda X: worded(self.depth(X) > 0, "{} lies on {}", X, self)
        )

    def depth(self, X: Point) -> Scalar:
        return self.side * bracket(self.end - self.start, X - self.start)


@dataclass(frozen=True, eq=False)
class Polygon:
    corners: tuple[Point, ...]
    description = "a polygon"

    def sides(self) -> list[Segment]:
        return [Segment(*ends) for ends in pairwise((*self.corners, self.corners[0]))]

    def area(self) -> Scalar:
        return abs(area(*self.corners))


@dataclass(frozen=True, eq=False)
class Polyline:
    corners: tuple[Point, ...]
    description = "a polyline"

    def sides(self) -> list[Segment]:
        return [Segment(*ends) for ends in pairwise(self.corners)]

    def length(self) -> Scalar:
        return as_scalar(sum(distance(*ends) for ends in pairwise(self.corners)))


class Output(NamedTuple):
    """What the file says of one result of a command. Within a formula it has no label and no place."""

    label: str = ""
    place: Place | None = None
    rank: int = 1


class Movable(NamedTuple):
    """A point that its command's inputs do not fix. `make` builds the one that an output describes."""

    make: Callable[[Output], Point]


class Candidates(NamedTuple):
    """Points or lines in no known order. Each output is the one nearest to its saved coordinates."""

    objects: Sequence[Point | Line]


class Outputs(NamedTuple):
    """A command that makes several objects at once, in this order."""

    objects: Sequence[object]


def conversions(radians: Callable[[Turn], Scalar]) -> Conversions:
    return {
        (Segment, Line): Segment.whole,
        (Ray, Line): Ray.whole,
        (Segment, Scalar): Segment.length,
        (Segment, Vector): lambda side: side.end - side.start,
        (Polygon, Scalar): Polygon.area,
        (Polyline, Scalar): Polyline.length,
        (Turn, Scalar): radians,
        (Point, Vector): lambda P: P - ORIGIN,
        (Vector, Point): lambda v: ORIGIN + v,
    }


def fixed_line(a: Number, b: Number, c: Number) -> Line:
    """The line ax + by + c = 0. Its base is a point of the figure, so that coordinates enter only there."""
    straight = line_with_equation(a, b, c)
    straight.base = point_at(*straight.base.coordinates)
    return straight


def fixed_circle(k: Number, a: Number, b: Number, c: Number) -> Circle:
    """The circle k(x² + y²) + ax + by + c = 0, likewise."""
    circle = circle_with_equation(k, a, b, c)
    circle.center = point_at(*circle.center.coordinates)
    return circle


def whole_of(path: Part | Locus) -> Locus:
    return path.whole() if isinstance(path, Part) else path
