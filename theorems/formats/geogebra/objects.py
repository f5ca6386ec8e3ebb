"""GeoGebra's kinds of object that the Euclid ring lacks, and how each stands for another."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from euclid_ring import Circle, Line, Locus, Point, Scalar, Vector, area, distance, line, ray, segment
from euclid_ring.plane.coordinates import ORIGIN
from euclid_ring.scalar import as_scalar
from theorems.formats.reading.commands import Conversions
from theorems.formats.reading.numbers import Turn
from theorems.formats.reading.sketch import Place


@dataclass(frozen=True, eq=False)
class Segment:
    start: Point
    end: Point
    description = "a segment"

    def whole(self) -> Line:
        return line(self.start, self.end)

    def part(self) -> Line:
        return segment(self.start, self.end)

    def length(self) -> Scalar:
        return distance(self.start, self.end)


@dataclass(frozen=True, eq=False)
class Ray:
    start: Point
    through: Point
    description = "a ray"

    def whole(self) -> Line:
        return line(self.start, self.through)

    def part(self) -> Line:
        return ray(self.start, self.through)


@dataclass(frozen=True, eq=False)
class Arc:
    """An arc or a sector. As a path it stands for its whole circle, and it has no measures."""

    circle: Circle
    description = "an arc"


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

    def length(self) -> Scalar:
        return as_scalar(sum(distance(*ends) for ends in pairwise(self.corners)))


class Movable(NamedTuple):
    """A point that its command does not fix. `make` builds the one nearest a place, if given one."""

    make: Callable[[Place | None], Point]


class Candidates(NamedTuple):
    """Points or lines in no known order. Each output is the one nearest to its saved coordinates."""

    objects: Sequence[Point | Line]


class Outputs(NamedTuple):
    """A command that makes several objects at once, in this order."""

    objects: Sequence[object]


def conversions(radians: Callable[[Turn], Scalar]) -> Conversions:
    return {
        (Segment, Line): Segment.whole,
        (Segment, Locus): Segment.whole,
        (Ray, Line): Ray.whole,
        (Ray, Locus): Ray.whole,
        (Segment, Scalar): Segment.length,
        (Segment, Vector): lambda side: side.end - side.start,
        (Polygon, Scalar): Polygon.area,
        (Polyline, Scalar): Polyline.length,
        (Arc, Locus): lambda arc: arc.circle,
        (Turn, Scalar): radians,
        (Point, Vector): lambda P: P - ORIGIN,
        (Vector, Point): lambda v: ORIGIN + v,
    }
