"""GeoGebra's commands on parabolas, ellipses and hyperbolas."""

from __future__ import annotations

from functools import partial

import numpy as np

from euclid_ring import (
    Line,
    Point,
    Scalar,
    distance,
    intersections,
    line,
    midpoint,
    perpendicular_line,
)
from euclid_ring.plane.conics import CentralConic, Conic, Parabola, ellipse, hyperbola, parabola
from euclid_ring.plane.relative import foot_on, line_along
from euclid_ring.scalar import as_scalar
from euclid_ring.words import Phrase
from theorems.errors import InputError
from theorems.formats.geogebra.objects import Candidates, Movable
from theorems.formats.reading.commands import Forms
from theorems.formats.reading.sketch import Place, Sketch, close, first_of

P, L, N = Point, Line, Scalar


def _vertices(conic: CentralConic) -> tuple[Point, ...]:
    return intersections(line(conic.origin, conic.focus), conic)


def _across(conic: Conic) -> Line:
    return perpendicular_line(conic.origin, conic.origin, conic.focus)


def _point_on(sketch: Sketch, conic: Conic, near: Place | None) -> Point:
    """By way of a point on a line, whose place the file's figure can fix."""
    if isinstance(conic, Parabola):
        return conic.diameter_end(sketch.add(sketch.on(_across(conic), near), "Q"))
    assert isinstance(conic, CentralConic)
    vertex = _vertices(conic)[0]
    on_axis = None
    if near is not None:
        vertex = max(_vertices(conic), key=lambda end: first_of(np.abs(sketch.value(end) - near)))
        start = sketch.value(vertex)
        reach = sketch.value(conic.origin - vertex)
        on_axis = start + (near - start) / ((near - start) / reach).real
    vertex = sketch.add(vertex, "V")
    return sketch.meet(line(vertex, sketch.add(sketch.on(_across(conic), on_axis), "Q")), conic, near)


def _tangents_from(sketch: Sketch, A: Point, conic: Conic) -> Candidates:
    normal = conic.normal(A)
    excess = conic.excess(A)
    if close(sketch.value(excess), 0.0, np.abs(sketch.value(normal) * sketch.value(conic.axis))):
        return Candidates([conic.tangent_line(A)])
    base = A - excess / normal.square * normal
    polar = line_along(base, normal.perp, Phrase("the polar of {} in {}", A, conic))
    return Candidates([line(A, touch) for touch in intersections(polar, conic)])


def _tangents_along(guide: Line, conic: Conic) -> Candidates:
    if isinstance(conic, Parabola):
        touches: tuple[Point, ...] = (conic.touching_point(guide),)
    else:
        words = Phrase("the diameter conjugate to {}", guide)
        conjugate = conic.normal(conic.origin + guide.direction).perp
        touches = intersections(line_along(conic.origin, conjugate, words), conic)
    return Candidates([conic.tangent_line(touch) for touch in touches])


def _central_vertices(conic: CentralConic) -> Candidates:
    return Candidates([*_vertices(conic), *intersections(_across(conic), conic)])


def _two_foci(sketch: Sketch, is_ellipse: bool) -> Forms:
    def with_axis(F: Point, G: Point, semi_axis: Scalar) -> CentralConic:
        """GeoGebra draws whichever of the two the length allows."""
        spare = first_of(sketch.value(semi_axis**2 - (G - F).square / 4))
        if not spare:
            raise InputError("the conic is flat in the file's figure")
        conic = ellipse if spare > 0 else hyperbola
        return conic(midpoint(F, G), F, semi_axis)

    def through(F: Point, G: Point, A: Point) -> CentralConic:
        near, far = sorted((distance(A, F), distance(A, G)), key=lambda size: first_of(sketch.value(size)))
        return with_axis(F, G, as_scalar((far + near if is_ellipse else far - near) / 2))

    return {(P, P, P): through, (P, P, N): with_axis}


def conic_forms(sketch: Sketch) -> dict[str, Forms]:
    return {
        "Parabola": {(P, L): lambda F, directrix: parabola(midpoint(F, foot_on(F, directrix)), F)},
        "Ellipse": _two_foci(sketch, is_ellipse=True),
        "Hyperbola": _two_foci(sketch, is_ellipse=False),
        "Point": {
            (Conic,): lambda conic: Movable(partial(_point_on, sketch, conic)),
            (Conic, N): lambda conic, _: Movable(partial(_point_on, sketch, conic)),
        },
        "Center": {(CentralConic,): lambda conic: conic.origin},
        "Midpoint": {(CentralConic,): lambda conic: conic.origin},
        "Focus": {
            (Parabola,): lambda conic: Candidates([conic.focus]),
            (CentralConic,): lambda conic: Candidates([conic.focus, conic.other_focus]),
        },
        "Vertex": {(Parabola,): lambda conic: Candidates([conic.origin]), (CentralConic,): _central_vertices},
        "Directrix": {(Parabola,): lambda conic: conic.directrix},
        "Asymptote": {(CentralConic,): lambda conic: Candidates(list(conic.asymptotes))},
        "FirstAxis": {(Conic,): lambda conic: line(conic.origin, conic.focus)},
        "SecondAxis": {(Conic,): _across},
        "Tangent": {(P, Conic): partial(_tangents_from, sketch), (L, Conic): _tangents_along},
        "IsTangent": {(L, Conic): lambda other, conic: conic.touches(other)},
        "∈": {(P, Conic): lambda X, conic: conic.contains(X)},
    }
