"""GeoGebra's commands on conics other than circles."""

from __future__ import annotations

from functools import partial

import numpy as np

from euclid_ring import (
    Line,
    Point,
    Predicate,
    Scalar,
    Vector,
    define,
    distance,
    intersection,
    intersections,
    line,
    midpoint,
    perpendicular_line,
)
from euclid_ring.plane.conics import CentralConic, Conic, Parabola, ellipse, hyperbola, parabola
from euclid_ring.plane.coordinates import AXES
from euclid_ring.plane.relative import foot_on, line_along
from euclid_ring.point import shifted
from euclid_ring.scalar import as_scalar
from euclid_ring.vector import bracket
from euclid_ring.words import Phrase
from theorems.errors import InputError
from theorems.formats.geogebra.objects import Candidates
from theorems.formats.geogebra.quadratics import Quadratic, conic_through
from theorems.formats.reading.commands import Forms
from theorems.formats.reading.sides import worded
from theorems.formats.reading.sketch import Place, Sketch, first_of

P, L, N = Point, Line, Scalar
_FOCAL: list[tuple[type, ...]] = [(Parabola,), (CentralConic,)]


def _vertices(conic: CentralConic) -> tuple[Point, ...]:
    return intersections(line(conic.origin, conic.focus), conic)


def _across(conic: Conic) -> Line:
    return perpendicular_line(conic.origin, conic.origin, conic.focus)


def point_on_conic(sketch: Sketch, conic: Conic, near: Place | None) -> Point:
    """By way of a point on a line, whose place the file's figure can fix."""
    if isinstance(conic, Parabola):
        return conic.diameter_end(sketch.add_helper(sketch.on(_across(conic), near), "Q"))
    if isinstance(conic, Quadratic):
        return _on_quadratic(sketch, conic, near)
    assert isinstance(conic, CentralConic)
    vertex = _vertices(conic)[0]
    on_axis = None
    if near is not None:
        vertex = max(_vertices(conic), key=lambda end: first_of(np.abs(sketch.value(end) - near)))
        start = sketch.value(vertex)
        reach = sketch.value(conic.origin - vertex)
        on_axis = start + (near - start) / ((near - start) / reach).real
    vertex = sketch.add_helper(vertex, "V")
    return sketch.meet(line(vertex, sketch.add_helper(sketch.on(_across(conic), on_axis), "Q")), conic, near)


def _on_quadratic(sketch: Sketch, conic: Quadratic, near: Place | None) -> Point:
    """The other end of a chord from a point that defines it; or else a point of a line of fixed direction."""
    if conic.through:
        A, B, C = conic.through[:3]
        aim = None
        if near is not None:
            start, base, along = sketch.value(A), sketch.value(B), sketch.value(C - B)
            aim = start + (near - start) * ((base - start) / along).imag / ((near - start) / along).imag
        return sketch.meet(line(A, sketch.add_helper(sketch.on(line(B, C), aim), "Q")), conic, near)
    ways = AXES[0], AXES[1], AXES[0] + AXES[1]
    way = max(ways, key=lambda v: abs(first_of(sketch.value(_form(conic, v) | v / v.square))))
    across = line_along(conic.origin, way.perp, Phrase("the line through the origin along {}", way.perp))
    Q = sketch.add_helper(sketch.on(across, near), "Q")
    return sketch.meet(line_along(Q, way, Phrase("the line through {} along {}", Q, way)), conic, near)


def _form(conic: Conic, v: Vector) -> Vector:
    """The quadratic part of the equation, as a linear map."""
    return conic.normal(shifted(conic.origin, v)) - conic.normal(conic.origin)


def _level_line(base: Point, normal: Vector, level: Scalar, words: Phrase, *needs: Predicate) -> Line:
    """The points X with normal·(X - base) + level = 0."""
    finite = worded(normal != 0, "{} is not at infinity", words)
    return line_along(shifted(base, -level / normal.square * normal), normal.perp, words, *needs, finite)


def _polar(A: Point, conic: Conic) -> Line:
    words = Phrase("the polar of {} in {}", A, conic)
    return _level_line(A, conic.normal(A), conic.excess(A), words, *conic.conditions)


def _diameter(direction: Vector, conic: Conic, guide: object = None) -> Line:
    """The line of the midpoints of the chords in this direction."""
    words = Phrase("the diameter of {} conjugate to {}", conic, direction if guide is None else guide)
    level = conic.normal(conic.origin) | direction
    return _level_line(conic.origin, _form(conic, direction), level, words, *conic.conditions)


def _pole(straight: Line, conic: Conic) -> Point:
    return intersection(_polar(straight.base, conic), _diameter(straight.direction, conic, straight))


def _center(conic: Quadratic) -> Point:
    u = conic.through[1] - conic.origin if conic.through else AXES[0]
    determinant = bracket(_form(conic, u), _form(conic, u.perp)) / u.square
    slope = conic.normal(conic.origin)
    place = shifted(conic.origin, _form(conic, slope.perp).perp / determinant)
    needs = [*conic.conditions, worded(determinant != 0, "{} is not a parabola", conic)]
    words = Phrase("the centre of {}", conic)
    return define("center", place, words, lambda X: conic.normal(X) == 0, needs, args=(conic,), letter="O")


def _tangents_from(sketch: Sketch, A: Point, conic: Conic) -> Candidates:
    if sketch.finds(conic.contains(A)):
        return Candidates([conic.tangent_line(A)])
    return Candidates([line(A, touch) for touch in intersections(_polar(A, conic), conic)])


def _tangents_along(guide: Line, conic: Conic) -> Candidates:
    if isinstance(conic, Parabola):
        touches: tuple[Point, ...] = (conic.touching_point(guide),)
    else:
        touches = intersections(_diameter(guide.direction, conic, guide), conic)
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
        "Conic": {(P,) * 5: conic_through},
        "Center": {(CentralConic,): lambda conic: conic.origin, (Quadratic,): _center},
        "Midpoint": {(CentralConic,): lambda conic: conic.origin, (Quadratic,): _center},
        "Polar": {(P, Conic): _polar, (L, Conic): _pole},
        "Diameter": {
            (L, Conic): lambda guide, conic: _diameter(guide.direction, conic, guide),
            (Vector, Conic): _diameter,
        },
        "Focus": {
            (Parabola,): lambda conic: Candidates([conic.focus]),
            (CentralConic,): lambda conic: Candidates([conic.focus, conic.other_focus]),
        },
        "Vertex": {(Parabola,): lambda conic: Candidates([conic.origin]), (CentralConic,): _central_vertices},
        "Directrix": {(Parabola,): lambda conic: conic.directrix},
        "Asymptote": {(CentralConic,): lambda conic: Candidates(list(conic.asymptotes))},
        "FirstAxis": dict.fromkeys(_FOCAL, lambda conic: line(conic.origin, conic.focus)),
        "SecondAxis": dict.fromkeys(_FOCAL, _across),
        "Tangent": {(P, Conic): partial(_tangents_from, sketch), (L, Conic): _tangents_along},
        "IsTangent": {
            (L, Conic): lambda other, conic: conic.touches(other),
            (Conic, L): lambda conic, other: conic.touches(other),
        },
    }
