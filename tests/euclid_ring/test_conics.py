"""Each construction is checked in coordinates against the focal definition of its conic."""

import numpy as np
import pytest

from euclid_ring import (
    GeometryError,
    bracket,
    circle,
    distance,
    ellipse,
    hyperbola,
    intersection,
    intersections,
    lies_on,
    line,
    mirror,
    parabola,
    parallel_line,
    point_at,
    point_on,
    points,
    scalars,
)
from theorems import Statement, prove
from theorems.core.figures.survey import survey

O, F, U, V = points("O F U V")
(a,) = scalars("a")
CONICS = {"parabola": parabola(O, F), "ellipse": ellipse(O, F, a), "hyperbola": hyperbola(O, F, a)}
every_conic = pytest.mark.parametrize("kind", CONICS)


def sampled(*things):
    figures = survey(Statement(a * a >= 0, figure=[O, F, U, V, *things]), 0).figures
    assert len(figures) >= 8
    return lambda thing: figures.value(thing.term) if thing is a else figures.value(thing.term) @ [1, 1j]


def focal_error(kind, at, p):
    o, f = at(O), at(F)
    if kind == "parabola":
        return abs(p - f) - ((p - 2 * o + f) * np.conj(f - o)).real / abs(f - o)
    near, far = abs(p - f), abs(p - 2 * o + f)
    return (near + far if kind == "ellipse" else abs(near - far)) - 2 * at(a)


def assert_on(kind, at, point):
    assert np.abs(focal_error(kind, at, at(point)) / (1 + abs(at(point)))).max() < 1e-7


def assert_tangent(kind, at, point, direction):
    step = 1e-4 * direction / abs(direction)
    slope = (focal_error(kind, at, at(point) + step) - focal_error(kind, at, at(point) - step)) / 2e-4
    assert np.median(np.abs(slope)) < 1e-6


@every_conic
def test_a_point_on_the_conic_and_its_tangent(kind):
    P = point_on(CONICS[kind])
    T = P + CONICS[kind].tangent_vector(P)
    at = sampled(P, T)
    assert_on(kind, at, P)
    assert_tangent(kind, at, P, at(T) - at(P))


@every_conic
def test_the_point_with_a_given_tangent(kind):
    P = CONICS[kind].touching_point(V - U)
    at = sampled(P)
    assert_on(kind, at, P)
    assert_tangent(kind, at, P, at(V) - at(U))


@every_conic
def test_second_intersection_with_a_line(kind):
    P = point_on(CONICS[kind])
    Q = intersection(parallel_line(P, U, V), CONICS[kind], other_than=P)
    at = sampled(P, Q)
    assert_on(kind, at, Q)
    assert np.abs(((at(Q) - at(P)) / (at(V) - at(U))).imag).max() < 1e-6 < abs(at(Q) - at(P)).min()


@every_conic
def test_both_ends_of_a_focal_chord(kind):
    ends = intersections(line(F, U), CONICS[kind])
    at = sampled(*ends)
    for end in ends:
        assert_on(kind, at, end)


def test_a_parallel_to_the_axis_meets_the_parabola_once():
    curve = CONICS["parabola"]
    assert_on("parabola", sampled(curve.diameter_end(U)), curve.diameter_end(U))
    result = prove(lies_on(intersection(parallel_line(U, O, F), curve), curve))
    assert result.verdict == "degenerate"
    assert "at infinity" in result.message


@every_conic
def test_a_tangent_touches_and_a_chord_does_not(kind):
    curve = CONICS[kind]
    P, Q = point_on(curve), point_on(curve)
    assert prove(curve.touches(curve.tangent_line(P)))
    assert prove(curve.touches(line(P, Q))).verdict == "refuted"


def test_the_opposite_point_has_a_parallel_tangent():
    curve = CONICS["ellipse"]
    P = curve.touching_point(V - U)
    assert prove(bracket(curve.tangent_vector(mirror(P, O)), V - U) == 0)
    assert prove(bracket(curve.tangent_vector(mirror(P, F)), V - U) == 0).verdict == "refuted"


def test_focal_distances_of_an_ellipse():
    curve = CONICS["ellipse"]
    P = point_on(curve)
    assert prove(distance(P, F) + distance(P, curve.other_focus) == 2 * a)
    assert prove(distance(P, F) - distance(P, curve.other_focus) == 2 * a).verdict == "refuted"


def test_bad_conics_are_explained():
    flat = ellipse(point_at(0, 0), point_at(3, 0), 2)
    assert prove(lies_on(point_on(flat), flat)).verdict == "degenerate"
    with pytest.raises(GeometryError, match="where a parabola meets a circle"):
        intersection(CONICS["parabola"], circle(U, V))
    with pytest.raises(GeometryError, match="needs a number, not a point"):
        ellipse(O, F, U)
