"""What the definition of a point says of where it lies. Each fact holds wherever the point exists."""

from __future__ import annotations

from collections.abc import Callable

from euclid_ring import Circle, Line, Point
from euclid_ring.operators import Op
from euclid_ring.scalar import is_square
from rewriting import Term
from theorems.proving.provisos.quantities import Direction, Reader, members


class Placement:
    """The facts about one point, in terms of earlier ones.

    lines     pairs of points that it is collinear with
    rails     a point for each line that it is known to lie on, and the line's direction
    spacing   for another point, a pair that must coincide if this point falls on that one
    inside    a triangle on whose side lines it does not lie, unless the triangle is flat
    circles   the circles that it lies on: each as its centre and one of its points, or as 0 and three points
    around    the three points that it is equally far from
    halves    the pair whose midpoint it is
    """

    __slots__ = ("around", "circles", "halves", "inside", "lines", "rails", "spacing")

    def __init__(self) -> None:
        self.lines: list[int] = []
        self.rails: list[tuple[int, Direction]] = []
        self.spacing: dict[int, int] = {}
        self.circles: list[tuple[int, int]] = []
        self.inside = 0
        self.around = 0
        self.halves = 0

    def lie_on(self, pair: int) -> None:
        if pair.bit_count() == 2:
            self.lines.append(pair)

    def run_from(self, start: int, pair: int, turned: bool = False) -> None:
        if pair.bit_count() == 2:
            self.rails.append((start, Direction(pair, turned)))

    def keep_from(self, others: int, pair: int) -> None:
        if pair.bit_count() == 2:
            for other in members(others):
                self.spacing[other] = pair


def _midpoint(placement: Placement, A: int, B: int) -> None:
    _mirror(placement, A, B)
    if A != B:
        placement.halves = A | B


def _mirror(placement: Placement, A: int, B: int) -> None:
    placement.lie_on(A | B)
    placement.keep_from(A | B, A | B)


def _point_along(placement: Placement, A: int, B: int) -> None:
    placement.lie_on(A | B)


def _apex(placement: Placement, A: int, B: int) -> None:
    placement.keep_from(A | B, A | B)


def _rotate(placement: Placement, P: int, center: int) -> None:
    placement.keep_from(center, P | center)


def _foot(placement: Placement, P: int, A: int, B: int) -> None:
    placement.lie_on(A | B)
    placement.run_from(P, A | B, turned=True)


def _reflect(placement: Placement, P: int, A: int, B: int) -> None:
    placement.run_from(P, A | B, turned=True)


def _parallelogram_vertex(placement: Placement, A: int, B: int, C: int) -> None:
    for start, side in ((A, B | C), (C, A | B)):
        placement.run_from(start, side)
        placement.keep_from(start, side)


def _circumcenter(placement: Placement, A: int, B: int, C: int) -> None:
    placement.keep_from(A | B, A | B)
    placement.keep_from(C, A | C)
    placement.around = A | B | C


def _orthocenter(placement: Placement, A: int, B: int, C: int) -> None:
    for corner, side in ((A, B | C), (B, A | C), (C, A | B)):
        placement.run_from(corner, side, turned=True)


def _off_the_sides(placement: Placement, *corners: int) -> None:
    if len(corners) == len(set(corners)) == 3:
        placement.inside = sum(corners)


# Each takes the points among the construction's arguments.
_CONSTRUCTIONS: dict[str, Callable[..., None]] = {
    "midpoint": _midpoint,
    "mirror": _mirror,
    "point_along": _point_along,
    "equilateral_vertex": _apex,
    "right_isosceles_vertex": _apex,
    "rotate": _rotate,
    "foot": _foot,
    "reflect": _reflect,
    "parallelogram_vertex": _parallelogram_vertex,
    "circumcenter": _circumcenter,
    "orthocenter": _orthocenter,
    "centroid": _off_the_sides,
    "incenter": _off_the_sides,
    "excenter": _off_the_sides,
}


def placement_of(point: Term, reader: Reader) -> Placement:
    """Nothing is known of a free point, nor of one that a user defined."""
    placement = Placement()
    definition = point.value
    if point.op != Op.POINT or not definition.vetted:
        return placement
    if definition.kind in ("point_on", "intersection"):
        for locus in definition.args:
            if isinstance(locus, Line):
                _on_line(placement, locus, reader)
            elif isinstance(locus, Circle):
                _on_circle(placement, point, locus, reader)
    elif state := _CONSTRUCTIONS.get(definition.kind):
        state(placement, *[reader.bits[arg.term] for arg in definition.args if isinstance(arg, Point)])
    return placement


def _on_line(placement: Placement, line: Line, reader: Reader) -> None:
    direction = reader.direction(line.direction.term)
    if direction is None:
        return
    base = line.base.term
    start = reader.bits.get(base, 0)
    if start & direction.pair and not direction.turned:
        placement.lie_on(direction.pair)
    elif start:
        placement.run_from(start, *direction)
    elif direction.turned and _is_middle(base, direction.pair, reader):
        placement.keep_from(direction.pair, direction.pair)


def _is_middle(place: Term, pair: int, reader: Reader) -> bool:
    """Whether the place is written A + (B - A)/2, where A and B are the pair."""
    if place.op != Op.PLUS or place.args[1].op != Op.SCALE:
        return False
    share, chord = place.args[1].args
    halfway = share.op == Op.NUMBER and 2 * share.value == 1
    return halfway and reader.pair(chord) == pair and chord.args[1] is place.args[0]


def _on_circle(placement: Placement, point: Term, circle: Circle, reader: Reader) -> None:
    center, square = reader.bits.get(circle.center.term), circle.square.term
    if center and is_square(square):
        radius = reader.pair(square.args[0])
        placement.keep_from(center, radius)
        if radius & center:
            placement.circles.append((center, radius ^ center))
    elif (relation := circle.contains(Point(point, circle.center.dimension))).kind == "concyclic":
        others = {reader.bits.get(arg.term, 0) for arg in relation.args if isinstance(arg, Point)}
        through = sum(others) ^ reader.bits[point]
        if len(others) == 4 and through.bit_count() == 3:
            placement.circles.append((0, through))
