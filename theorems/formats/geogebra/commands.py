"""GeoGebra's commands that construct and measure, under the names that its XML uses."""

from __future__ import annotations

import copy
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

import euclid_ring as ring
from euclid_ring import Circle, Line, Phrase, Point, Scalar, Vector
from euclid_ring.computation import is_numeric
from euclid_ring.operators import Op
from euclid_ring.plane.centers import TRIANGLE_CENTERS, barycenter, polygon_centroid
from euclid_ring.plane.coordinates import AXES, ORIGIN
from euclid_ring.plane.relative import (
    are_parallel,
    bisectors,
    ends_of,
    line_along,
    parallel_to,
    perpendicular_to,
    reflect_in,
)
from euclid_ring.scalar import as_scalar
from euclid_ring.vector import bracket
from euclid_ring.words import listed
from theorems.errors import InputError
from theorems.formats.geogebra.maps import image, inverse_of_circle, inverse_of_line
from theorems.formats.geogebra.objects import (
    Arc,
    Candidates,
    Outputs,
    Part,
    Polygon,
    Polyline,
    Ray,
    Segment,
)
from theorems.formats.geogebra.paths import share_along
from theorems.formats.reading.commands import Forms
from theorems.formats.reading.numbers import Turn, whole_number
from theorems.formats.reading.sides import worded
from theorems.formats.reading.sketch import Sketch, close, first_of

P, L, C, N, V = Point, Line, Circle, Scalar, Vector
MAX_CORNERS = 100

# The manual's names, which the XML of some versions uses too.
OTHER_NAMES = {
    "PerpendicularLine": "OrthogonalLine",
    "PerpendicularBisector": "LineBisector",
    "AngleBisector": "AngularBisector",
    "PerpendicularVector": "OrthogonalVector",
    "UnitPerpendicularVector": "UnitOrthogonalVector",
    "Reflect": "Mirror",
    "Centre": "Center",
    "MajorAxis": "FirstAxis",
    "MinorAxis": "SecondAxis",
    "Polyline": "PolyLine",
    "CircularArc": "CircleArc",
    "CircularSector": "CircleSector",
    "CircumcircularArc": "CircumcircleArc",
    "CircumcircularSector": "CircumcircleSector",
    "ConjugateDiameter": "Diameter",
    "sign": "sgn",
    "Circumference": "Perimeter",
    "Barycentre": "Barycenter",
    "TriangleCentre": "TriangleCenter",
}


def _along(A: Point, v: Vector) -> Line:
    return line_along(A, v, Phrase("the line through {} along {}", A, v), v != 0)


def _reflected(thing: object, axis: Line) -> object:
    return image(thing, ring.reflection(axis), lambda A: reflect_in(A, axis), mirrors=True)


def _coordinate(axis: Vector) -> Forms:
    def of_line(thing: Line | Part) -> Scalar:
        raise InputError("a coefficient of a line's equation is not supported")

    return {(V,): lambda v: v | axis, (L,): of_line, (Part,): of_line}


def _point_of_list(coordinates: list[object]) -> Point:
    if len(coordinates) != 2:
        raise InputError("a list makes a point only if it holds two numbers")
    return ring.point_at(*[as_scalar(number, "a coordinate") for number in coordinates])


def _count(things: list[object]) -> Scalar:
    return as_scalar(len(things))


def _trilinear(A: Point, B: Point, C: Point, *distances: Scalar) -> Point:
    sides = ring.distance(B, C), ring.distance(C, A), ring.distance(A, B)
    return barycenter((A, B, C), [side * share for side, share in zip(sides, distances, strict=True)])


def _triangle_center(A: Point, B: Point, C: Point, number: Scalar) -> Point:
    index = whole_number(number, "the number of a centre")
    if index not in TRIANGLE_CENTERS:
        raise InputError(f"centre {index} is not supported, only {', '.join(map(str, TRIANGLE_CENTERS))}")
    return TRIANGLE_CENTERS[index](A, B, C)


def _nth(things: Sequence[object], number: Scalar) -> object:
    index = whole_number(number, "an index")
    if not 1 <= index <= len(things):
        raise InputError(f"the index must be from 1 to {len(things)}, not {index}")
    return things[index - 1]


def _polygon(*corners: Point) -> Outputs:
    ring.area(*corners)  # refuses anything but three points or more
    return Outputs([Polygon(corners), *Polygon(corners).sides()])


class Commands:
    """Where a command takes a line, a segment or ray stands for its whole line."""

    def __init__(self, sketch: Sketch, as_turn: Callable[[Scalar], Turn], pi: Scalar) -> None:
        self._sketch = sketch
        self._reversed: set[Line] = set()  # those that GeoGebra directs the other way

        def turning(
            function: Callable[..., object], before: tuple[type, ...], after: tuple[type, ...]
        ) -> Forms:
            """The forms with an angle between those arguments, which may also be a number of radians."""

            def from_radians(*args: object) -> object:
                radians, *rest = args[len(before) :]
                return function(*args[: len(before)], as_turn(as_scalar(radians)), *rest)

            return {(*before, Turn, *after): function, (*before, N, *after): from_radians}

        self._forms: dict[str, Forms] = {
            "Point": {(P, V): lambda A, v: A + v, (list,): _point_of_list},
            "Midpoint": {
                (Segment,): lambda side: ring.midpoint(side.start, side.end),
                (P, P): ring.midpoint,
                (C,): ring.center,
            },
            "Center": {(C,): ring.center, (Arc,): lambda arc: ring.center(arc.circle)},
            "Vertex": {
                (Polygon,): lambda shape: Outputs(list(shape.corners)),
                (Polygon, N): lambda shape, number: _nth(shape.corners, number),
                (Segment, N): lambda side, number: _nth((side.start, side.end), number),
            },
            "Element": {(list, N): _nth},
            "Centroid": {(Polygon,): lambda shape: polygon_centroid(*shape.corners)},
            "Barycenter": {(list, list): barycenter},
            "Trilinear": {(P, P, P, N, N, N): _trilinear},
            "TriangleCenter": {(P, P, P, N): _triangle_center},
            "Line": {(P, P): ring.line, (P, L): partial(self._guided, parallel_to), (P, V): _along},
            "Segment": {
                (P, P): Segment,
                (P, P, Polygon): lambda A, B, _: Segment(A, B),
                (P, N): self._segment_of_length,
            },
            "Ray": {(P, P): Ray, (P, V): lambda A, v: Ray(A, A + v)},
            "OrthogonalLine": {
                (P, L): partial(self._guided, perpendicular_to),
                (P, V): lambda A, v: _along(A, v.perp),
            },
            "LineBisector": {
                (P, P): ring.perpendicular_bisector,
                (Segment,): lambda side: ring.perpendicular_bisector(side.start, side.end),
            },
            "AngularBisector": {
                (P, P, P): ring.angle_bisector,
                (L, L): lambda first, second: Candidates(list(bisectors(first, second))),
            },
            "Tangent": {
                (P, C): self._tangents_from,
                (P, Arc): lambda A, arc: self._tangents_from(A, arc.circle),
                (L, C): self._tangents_along,
                (C, C): self._common_tangents,
            },
            "Polar": {(P, C): ring.polar, (L, C): ring.pole},
            "Diameter": {
                (L, C): lambda chord, round_one: perpendicular_to(ring.center(round_one), chord),
                (V, C): lambda v, round_one: _along(ring.center(round_one), v.perp),
            },
            "Circle": {
                (P, P): ring.circle,
                (P, Segment): lambda O, side: ring.compass_circle(O, side.start, side.end),
                (P, N): lambda O, radius: ring.circle(O, radius=radius),
                (P, P, P): ring.circumcircle,
            },
            "Incircle": {(P, P, P): ring.incircle},
            "Polygon": {(P, P, N): self._regular_polygon, (list,): lambda corners: _polygon(*corners)},
            "Vector": {(V,): lambda v: v, (P, P): lambda A, B: B - A},
            "Direction": {(L,): self._direction},
            "UnitVector": {
                (V,): ring.direction,
                (L,): lambda carrier: ring.direction(self.heading(carrier)),
            },
            "OrthogonalVector": {(V,): lambda v: v.perp, (L,): lambda carrier: self._direction(carrier).perp},
            "UnitOrthogonalVector": {
                (V,): lambda v: ring.direction(v).perp,
                (L,): lambda carrier: ring.direction(self.heading(carrier)).perp,
            },
            "Mirror": {
                (object, P): lambda x, O: image(x, ring.dilation(O, -1), lambda A: ring.mirror(A, O)),
                (object, L): _reflected,
                (P, C): ring.invert,
                (C, C): partial(inverse_of_circle, sketch),
                (L, C): partial(inverse_of_line, sketch),
            },
            "Translate": {
                (V, P): lambda v, _: v,
                (object, P): lambda x, A: image(x, ring.translation(A - ORIGIN)),
                (object, V): lambda x, v: image(x, ring.translation(v)),
            },
            "Rotate": {**turning(self._rotate, (object,), (P,)), **turning(self._rotate, (object,), ())},
            "Dilate": {
                (object, N, P): lambda x, factor, O: image(x, ring.dilation(O, factor)),
                (object, N): lambda x, factor: image(x, ring.dilation(ring.point_at(0, 0), factor)),
            },
            "Distance": {
                (P, P): ring.distance,
                (P, L): ring.distance,
                (L, P): lambda carrier, A: ring.distance(A, carrier),
                (L, L): self._between_lines,
                (P, C): lambda A, round_one: abs(ring.distance(A, round_one.center) - round_one.radius),
            },
            "Length": {(Segment,): Segment.length, (Polyline,): Polyline.length, (V,): abs, (list,): _count},
            "Radius": {(C,): lambda round_one: round_one.radius, (Arc,): lambda arc: arc.circle.radius},
            "Area": {(Polygon,): Polygon.area, (C,): lambda round_one: pi * round_one.square},
            "Perimeter": {
                (Polygon,): lambda shape: ring.perimeter(*shape.corners),
                (C,): lambda round_one: 2 * pi * round_one.radius,
            },
            "Slope": {(L,): lambda carrier: (carrier.direction | AXES[1]) / (carrier.direction | AXES[0])},
            "AffineRatio": {(P, P, P): self._collinear_ratio},
            "CrossRatio": {
                (P, P, P, P): lambda A, B, C, D: (
                    self._collinear_ratio(B, C, D) / self._collinear_ratio(A, C, D)
                )
            },
            "Angle": {
                (P, P, P): self._angle,
                (L, L): lambda first, second: self._angle(self.heading(first), self.heading(second)),
                (V, V): self._angle,
                (Polygon,): self._angles,
                (Turn,): Turn.anticlockwise,
                (N,): lambda radians: as_turn(radians).anticlockwise(),
                (V,): lambda v: self._angle(AXES[0], v),
                **turning(lambda A, O, turn: Outputs([turn, self._rotate(A, turn, O)]), (P, P), ()),
            },
            "InteriorAngles": {(Polygon,): self._interior_angles},
            "x": _coordinate(AXES[0]),
            "y": _coordinate(AXES[1]),
            "Dot": {(V, V): lambda u, v: u | v},
            "Cross": {(V, V): bracket},
            "sqrt": {(N,): ring.sqrt},
            "abs": {(N,): abs, (V,): abs},
            **{
                function.__name__: turning(partial(self._trigonometric, function), (), ())
                for function in (ring.sin, ring.cos, ring.tan)
            },
        }

    @property
    def names(self) -> list[str]:
        return [*self._forms, "PolyLine"]

    def forms(self, name: str, args: Sequence[object]) -> Forms:
        """Some commands take any number of points."""
        many: dict[str, Callable[..., object]] = {
            "Polygon": _polygon,
            "PolyLine": lambda *corners: Polyline(corners),
            "Area": lambda *corners: Polygon(corners).area(),
        }
        forms = dict(self._forms.get(name, {}))
        if name in many:
            fewest = 2 if name == "PolyLine" else 3
            forms[(P,) * max(len(args), fewest)] = many[name]
        return forms

    def heading(self, carrier: Line) -> Vector:
        """The line's direction, in the sense that GeoGebra gives it."""
        return -carrier.direction if carrier in self._reversed else carrier.direction

    def reversed(self, carrier: Line) -> Line:
        """The same line, as one that GeoGebra directs the other way."""
        twin = copy.copy(carrier)
        if carrier not in self._reversed:
            self._reversed.add(twin)
        return twin

    def _guided(self, construct: Callable[[Point, Line], Line], A: Point, guide: Line) -> Line:
        made = construct(A, guide)
        return self.reversed(made) if guide in self._reversed else made

    def _direction(self, carrier: Line) -> Vector:
        """Its length is that of GeoGebra's own coefficients, which are known for the plainest lines only."""
        term = carrier.direction.term
        while term.op == Op.PERP:
            term = term.args[0]
        if not (ends_of(Vector(term, 2)) or is_numeric(term)):
            raise InputError(f"the length of the direction of {carrier} is not known: use UnitVector")
        return self.heading(carrier)

    def _between_lines(self, first: Line, second: Line) -> Scalar:
        if self._sketch.decide(are_parallel(first, second)):
            return ring.distance(first.base, second)
        return as_scalar(0)

    def _collinear_ratio(self, A: Point, B: Point, X: Point) -> Scalar:
        if not self._sketch.finds(ring.collinear(A, B, X)):
            raise InputError("a ratio of points that are not collinear is undefined")
        return share_along(A, B, X)

    def _segment_of_length(self, A: Point, length: Scalar) -> Outputs:
        end = self._sketch.on(ring.circle(A, radius=length))
        return Outputs([Segment(A, end), end])

    def _tangents_from(self, A: Point, round_one: Circle) -> Candidates:
        if self._sketch.finds(ring.lies_on(A, round_one)):
            return Candidates([ring.tangent_line(A, round_one)])
        return Candidates([ring.line(A, touch) for touch in ring.tangent_points(A, round_one)])

    def _tangents_along(self, guide: Line, round_one: Circle) -> Candidates:
        diameter = perpendicular_to(ring.center(round_one), guide)
        return Candidates([parallel_to(touch, guide) for touch in ring.intersections(diameter, round_one)])

    def _common_tangents(self, first: Circle, second: Circle) -> Candidates:
        O, W = ring.center(first), ring.center(second)
        found = []
        if close(self._sketch.value(O), self._sketch.value(W)):
            raise InputError("concentric circles have no common tangent")
        for sign in (1, -1):
            reach = first.square * (1 - sign * ring.sqrt(second.square / first.square)) / (W - O).square
            chord = ring.perpendicular_line(ring.point_along(O, W, reach), O, W)
            found += [ring.perpendicular_line(touch, O, touch) for touch in ring.intersections(chord, first)]
        return Candidates(found)

    def _regular_polygon(self, A: Point, B: Point, number: Scalar) -> Outputs:
        count = whole_number(number, "the number of corners")
        if not 3 <= count <= MAX_CORNERS:
            raise InputError(f"a regular polygon may have from 3 to {MAX_CORNERS} corners")
        corners = [A, B]
        while len(corners) < count:
            corners.append(ring.rotate(corners[-2], corners[-1], Fraction(360, count) - 180))
        return Outputs([*_polygon(*corners).objects, *corners[2:]])

    def _rotate(self, thing: object, turn: Turn, O: Point | None = None) -> object:
        about = O or ring.point_at(0, 0)
        whole = ring.rotation(about, turn.rotation(self._sketch))
        if turn.parts:
            return image(thing, whole)
        return image(thing, whole, lambda A: ring.rotate(A, about, turn.fixed))

    def _angle(self, *arms: Point | Vector) -> Turn:
        return Turn.measured(ring.angle(*arms), self._sketch).anticlockwise()

    def _angles(self, shape: Polygon, sense: int = 1) -> Outputs:
        corners = shape.corners
        threes = zip((*corners[1:], corners[0]), corners, (corners[-1], *corners[:-1]), strict=True)
        return Outputs([self._angle(*three[::sense]) for three in threes])

    def _interior_angles(self, shape: Polygon) -> Outputs:
        turn = ring.area(*shape.corners)
        is_positive = first_of(self._sketch.value(turn)) > 0
        way = "anticlockwise" if is_positive else "clockwise"
        corners = listed(*shape.corners, separator="")
        self._sketch.assume(worded(turn > 0 if is_positive else turn < 0, "{} runs {}", corners, way))
        return self._angles(shape, 1 if is_positive else -1)

    def _trigonometric(self, function: Callable[[ring.Angle], Scalar], turn: Turn) -> Scalar:
        return function(turn.rotation(self._sketch))
