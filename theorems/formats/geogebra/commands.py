"""GeoGebra's commands that construct and measure, under the names that its XML uses."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

import euclid_ring as ring
from euclid_ring import AffineMap, Circle, Line, Locus, Phrase, Point, Scalar, Vector
from euclid_ring.plane.centers import TRIANGLE_CENTERS, barycenter, polygon_centroid
from euclid_ring.plane.coordinates import AXES
from euclid_ring.plane.relative import (
    bisectors,
    foot_on,
    line_along,
    parallel_to,
    perpendicular_to,
    reflect_in,
)
from euclid_ring.scalar import as_scalar
from theorems.errors import InputError
from theorems.formats.geogebra.objects import (
    Arc,
    Candidates,
    Movable,
    Outputs,
    Polygon,
    Polyline,
    Ray,
    Segment,
)
from theorems.formats.reading.commands import Forms
from theorems.formats.reading.numbers import Turn, constant, seems_zero, whole_number
from theorems.formats.reading.sketch import Place, Sketch, close, first_of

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
    "CircularSector": "CircleArc",
    "CircleSector": "CircleArc",
    "CircumcircularArc": "CircumcircleArc",
    "CircumcircularSector": "CircumcircleArc",
    "CircumcircleSector": "CircumcircleArc",
    "Sector": "Arc",
    "Circumference": "Perimeter",
    "Barycentre": "Barycenter",
    "TriangleCentre": "TriangleCenter",
}


def _along(A: Point, v: Vector) -> Line:
    return line_along(A, v, Phrase("the line through {} along {}", A, v), v != 0)


def _image(thing: object, of_point: Callable[[Point], Point], whole: AffineMap) -> object:
    match thing:
        case Point():
            return of_point(thing)
        case Segment():
            return Segment(of_point(thing.start), of_point(thing.end))
        case Ray():
            return Ray(of_point(thing.start), of_point(thing.through))
        case Polygon() | Polyline():
            return type(thing)(tuple(map(of_point, thing.corners)))
        case Arc():
            return Arc(whole(thing.circle))
    return whole(thing)


def _mapped(thing: object, whole: AffineMap) -> object:
    return _image(thing, whole, whole)


def _affine_ratio(A: Point, B: Point, X: Point) -> Scalar:
    return ((X - A) | (B - A)) / (B - A).square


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
    """A segment, ray or arc stands for its whole line or circle."""

    def __init__(self, sketch: Sketch, as_turn: Callable[[Scalar], Turn], pi: Scalar) -> None:
        self._sketch = sketch
        self.reversed_lines: list[Line] = []  # those that GeoGebra directs the other way

        def turning(
            function: Callable[..., object], before: tuple[type, ...], after: tuple[type, ...]
        ) -> Forms:
            """The forms with an angle between those arguments, which may also be a number of radians."""

            def from_radians(*args: object) -> object:
                radians, *rest = args[len(before) :]
                return function(*args[: len(before)], as_turn(as_scalar(radians)), *rest)

            return {(*before, Turn, *after): function, (*before, N, *after): from_radians}

        self._forms: dict[str, Forms] = {
            "Point": {
                (Polygon,): self._on_outline,
                (Segment, N): self._on_segment,
                (P, V): lambda A, v: A + v,
                (Locus,): self._on,
                (Locus, N): lambda path, _: self._on(path),
            },
            "Midpoint": {
                (Segment,): lambda side: ring.midpoint(side.start, side.end),
                (P, P): ring.midpoint,
                (C,): ring.center,
            },
            "Center": {(C,): ring.center, (Arc,): lambda arc: ring.center(arc.circle)},
            "Intersect": {
                (Polygon, Locus): self._meet_outline,
                (Locus, Polygon): lambda path, shape: self._meet_outline(shape, path),
                (Locus, Locus): self._meet,
                (Locus, Locus, N): lambda first, second, _: self._meet(first, second),
                (Locus, Locus, P): self._meet_near,
            },
            "ClosestPoint": {
                (L, P): lambda carrier, A: foot_on(A, carrier),
                (C, P): self._closest,
                (Segment, P): self._closest_on_part,
                (Ray, P): self._closest_on_part,
            },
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
            "Line": {(P, P): ring.line, (P, L): parallel_to, (P, V): _along},
            "Segment": {
                (P, P): Segment,
                (P, P, Polygon): lambda A, B, _: Segment(A, B),
                (P, N): self._segment_of_length,
            },
            "Ray": {(P, P): Ray, (P, V): lambda A, v: Ray(A, A + v)},
            "OrthogonalLine": {(P, L): perpendicular_to, (P, V): lambda A, v: _along(A, v.perp)},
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
            "Diameter": {(L, C): lambda chord, round_one: perpendicular_to(ring.center(round_one), chord)},
            "Circle": {
                (P, P): ring.circle,
                (P, Segment): lambda O, side: ring.compass_circle(O, side.start, side.end),
                (P, N): lambda O, radius: ring.circle(O, radius=radius),
                (P, P, P): ring.circumcircle,
            },
            "Incircle": {(P, P, P): ring.incircle},
            "Semicircle": {(P, P): lambda A, B: Arc(ring.diameter_circle(A, B))},
            "CircleArc": {(P, P, P): lambda O, A, _: Arc(ring.circle(O, A))},
            "CircumcircleArc": {(P, P, P): lambda *corners: Arc(ring.circumcircle(*corners))},
            "Arc": {(C, object, object): lambda whole, *_: Arc(whole)},
            "Polygon": {(P, P, N): self._regular_polygon, (list,): lambda corners: _polygon(*corners)},
            "Vector": {(V,): lambda v: v, (P, P): lambda A, B: B - A},
            "Direction": {(L,): self._heading},
            "UnitVector": {
                (V,): ring.direction,
                (L,): lambda carrier: ring.direction(self._heading(carrier)),
            },
            "OrthogonalVector": {(V,): lambda v: v.perp, (L,): lambda carrier: self._heading(carrier).perp},
            "UnitOrthogonalVector": {
                (V,): lambda v: ring.direction(v).perp,
                (L,): lambda carrier: ring.direction(self._heading(carrier)).perp,
            },
            "Mirror": {
                (object, P): lambda x, O: _image(x, lambda A: ring.mirror(A, O), ring.dilation(O, -1)),
                (object, L): lambda x, axis: _image(x, lambda A: reflect_in(A, axis), ring.reflection(axis)),
                (P, C): ring.invert,
            },
            "Translate": {(V, P): lambda v, _: v, (object, V): lambda x, v: _mapped(x, ring.translation(v))},
            "Rotate": {**turning(self._rotate, (object,), (P,)), **turning(self._rotate, (object,), ())},
            "Dilate": {
                (object, N, P): lambda x, factor, O: _mapped(x, ring.dilation(O, factor)),
                (object, N): lambda x, factor: _mapped(x, ring.dilation(ring.point_at(0, 0), factor)),
            },
            "Distance": {
                (P, P): ring.distance,
                (P, L): ring.distance,
                (P, Segment): self._distance_to_part,
                (P, Ray): self._distance_to_part,
                (P, C): lambda A, round_one: abs(ring.distance(A, round_one.center) - round_one.radius),
            },
            "Length": {(Segment,): Segment.length, (Polyline,): Polyline.length, (V,): abs},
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
                (L, L): lambda first, second: self._angle(self._heading(first), self._heading(second)),
                (V, V): self._angle,
                (Polygon,): self._angles,
                (Turn,): lambda turn: turn,
                (V,): lambda v: self._angle(AXES[0], v),
                **turning(lambda A, O, turn: Outputs([turn, self._rotate(A, turn, O)]), (P, P), ()),
            },
            "InteriorAngles": {(Polygon,): self._interior_angles},
            "x": {(V,): lambda v: v | AXES[0]},
            "y": {(V,): lambda v: v | AXES[1]},
            "sqrt": {(N,): ring.sqrt},
            "abs": {(N,): abs, (V,): abs},
            **{
                function.__name__: turning(partial(self._trigonometric, function), (), ())
                for function in (ring.sin, ring.cos, ring.tan)
            },
        }

    @property
    def names(self) -> list[str]:
        return list(self._forms)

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

    def _heading(self, carrier: Line) -> Vector:
        return -carrier.direction if carrier in self.reversed_lines else carrier.direction

    def _on(self, path: Locus) -> Movable:
        return Movable(partial(self._sketch.on, path))

    def _on_segment(self, side: Segment, share: Scalar) -> object:
        """A long decimal is only where the point was put."""
        value = constant(share)
        if value is not None and value.denominator > 10**4:
            return self._on(side.whole())
        return ring.point_along(side.start, side.end, share)

    def _nearest_side(self, shape: Polygon, near: Place | None) -> Line:
        if near is None:
            raise InputError("the file does not show which side of the polygon is meant")

        def detour(side: Segment) -> float:
            A, B = self._sketch.value(side.start), self._sketch.value(side.end)
            return first_of(abs(near - A) + abs(near - B) - abs(B - A))

        return min(shape.sides(), key=detour).whole()

    def _on_outline(self, shape: Polygon) -> Movable:
        return Movable(lambda near: self._sketch.on(self._nearest_side(shape, near), near))

    def _meet_outline(self, shape: Polygon, path: Locus) -> Movable:
        return Movable(lambda near: self._sketch.meet(self._nearest_side(shape, near), path, near))

    def _meet(self, first: Locus, second: Locus) -> Movable:
        return Movable(partial(self._sketch.meet, first, second))

    def _meet_near(self, first: Locus, second: Locus, near: Point) -> Point:
        return self._sketch.meet(first, second, self._sketch.value(near))

    def _collinear_ratio(self, A: Point, B: Point, X: Point) -> Scalar:
        if not seems_zero(ring.area(A, B, X), (B - A).square + (X - A).square, self._sketch):
            raise InputError("a ratio of points that are not collinear is undefined")
        return _affine_ratio(A, B, X)

    def _closest(self, round_one: Circle, A: Point) -> Point:
        return ring.intersections(ring.line(ring.center(round_one), A), round_one)[1]

    def _closest_on_part(self, path: Segment | Ray, A: Point) -> Point:
        """The foot or an end, whichever it is in the file's figure."""
        far = path.end if isinstance(path, Segment) else path.through
        share = first_of(self._sketch.value(_affine_ratio(path.start, far, A)))
        if share > 1 and isinstance(path, Segment):
            return far
        return path.start if share < 0 else ring.foot(A, path.start, far)

    def _distance_to_part(self, A: Point, path: Segment | Ray) -> Scalar:
        return ring.distance(A, self._closest_on_part(path, A))

    def _segment_of_length(self, A: Point, length: Scalar) -> Outputs:
        end = self._sketch.on(ring.circle(A, radius=length))
        return Outputs([Segment(A, end), end])

    def _tangents_from(self, A: Point, round_one: Circle) -> Candidates:
        if seems_zero(ring.power(A, round_one), round_one.square, self._sketch):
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
            return _mapped(thing, whole)
        return _image(thing, lambda A: ring.rotate(A, about, turn.fixed), whole)

    def _angle(self, *arms: Point | Vector) -> Turn:
        return Turn.measured(ring.angle(*arms), self._sketch).anticlockwise()

    def _angles(self, shape: Polygon, sense: int = 1) -> Outputs:
        corners = shape.corners
        threes = zip((*corners[1:], corners[0]), corners, (corners[-1], *corners[:-1]), strict=True)
        return Outputs([self._angle(*three[::sense]) for three in threes])

    def _interior_angles(self, shape: Polygon) -> Outputs:
        return self._angles(shape, 1 if first_of(self._sketch.value(ring.area(*shape.corners))) > 0 else -1)

    def _trigonometric(self, function: Callable[[ring.Angle], Scalar], turn: Turn) -> Scalar:
        return function(turn.rotation(self._sketch))
