"""Solid constructions against NumPy's linear algebra on the same sampled points."""

import numpy as np
import pytest

from euclid_ring import (
    GeometryError,
    collinear,
    intersection,
    lies_on,
    line,
    midpoint,
    point_on,
    points,
    solid,
)
from theorems import Statement, prove
from theorems.checker import replay
from theorems.core.figures.survey import survey

A, B, C, D, E = points("A B C D E", 3)
ABC = solid.plane(A, B, C)
norm = np.linalg.norm


def off_plane(x, a, b, c):
    normal = np.cross(b - a, c - a)
    return (x - a) @ normal / norm(normal)


def projection(x, a, *spanning):
    basis = np.array([p - a for p in spanning]).T
    return a + basis @ np.linalg.lstsq(basis, x - a)[0]


def nearest(a, b, c, d):
    return a + np.linalg.lstsq(np.array([b - a, c - d]).T, c - a)[0][0] * (b - a)


# Each point, and quantities that must vanish given it and the coordinates of A to E.
POINTS = {
    "foot": (solid.foot(D, ABC), lambda x, a, b, c, d, e: x - projection(d, a, b, c)),
    "reflect": (solid.reflect(D, ABC), lambda x, a, b, c, d, e: x + d - 2 * projection(d, a, b, c)),
    "on plane": (point_on(ABC), lambda x, a, b, c, d, e: off_plane(x, a, b, c)),
    "on normal plane": (point_on(solid.normal_plane(C, A, B)), lambda x, a, b, c, d, e: (x - c) @ (b - a)),
    "on parallel plane": (
        point_on(solid.parallel_plane(D, ABC)),
        lambda x, a, b, c, d, e: off_plane(x, a, b, c) - off_plane(d, a, b, c),
    ),
    "on sphere": (point_on(solid.sphere(A, B)), lambda x, a, b, c, d, e: norm(x - a) - norm(b - a)),
    "line and plane": (
        intersection(line(D, E), ABC),
        lambda x, a, b, c, d, e: [off_plane(x, a, b, c), *(x - projection(x, d, e))],
    ),
    "normal line": (
        intersection(solid.normal_line(D, ABC), ABC),
        lambda x, a, b, c, d, e: x - projection(d, a, b, c),
    ),
    "two lines": (
        intersection(line(A, midpoint(B, C)), line(B, midpoint(A, C))),
        lambda x, a, b, c, d, e: 3 * x - a - b - c,
    ),
    "common line": (
        point_on(solid.common_line(ABC, solid.bisecting_plane(D, E))),
        lambda x, a, b, c, d, e: [off_plane(x, a, b, c), norm(x - d) - norm(x - e)],
    ),
    "three planes": (
        solid.common_point(ABC, solid.bisecting_plane(D, E), solid.plane_along(E, B - A, D - C)),
        lambda x, a, b, c, d, e: [
            off_plane(x, a, b, c),
            norm(x - d) - norm(x - e),
            off_plane(x, e, e + b - a, e + d - c),
        ],
    ),
    "three spheres": (
        solid.common_point(*(solid.sphere(P, D) for P in (A, B, C)), other_than=D),
        lambda x, a, b, c, d, e: x + d - 2 * projection(d, a, b, c),
    ),
    "line and sphere": (
        intersection(line(B, C), solid.sphere(A, B), other_than=B),
        lambda x, a, b, c, d, e: x + b - 2 * projection(a, b, c),
    ),
    "nearest": (
        solid.nearest_point(line(A, B), line(C, D)),
        lambda x, a, b, c, d, e: x - nearest(a, b, c, d),
    ),
    "centre of four": (
        solid.circumcenter(A, B, C, D),
        lambda x, a, b, c, d, e: np.diff([norm(x - p) for p in (a, b, c, d)]),
    ),
    "centre of three": (
        solid.circumcenter(A, B, C),
        lambda x, a, b, c, d, e: [off_plane(x, a, b, c), *np.diff([norm(x - p) for p in (a, b, c)])],
    ),
    "dihedral": (
        intersection(line(C, D), solid.dihedral_bisector(A, B, C, D)),
        lambda x, a, b, c, d, e: [
            abs(off_plane(x, a, b, c)) - abs(off_plane(x, a, b, d)),
            norm(x - c) + norm(x - d) - norm(c - d),
        ],
    ),
}


@pytest.mark.parametrize("name", POINTS)
def test_point_is_where_numpy_puts_it(name):
    point, errors = POINTS[name]
    figures = survey(Statement(collinear(A, B, C), figure=[D, E, point]), 0).figures
    for places in list(zip(*(figures.value(each.term) for each in (point, A, B, C, D, E)), strict=True))[:8]:
        assert np.abs(errors(*places)).max() < 1e-7 * (1 + norm(places[0]))


@pytest.mark.parametrize("name", POINTS)
def test_point_meets_its_own_relations(name):
    point = POINTS[name][0]
    result = prove(list(point.definition.relations(point)), method="frame")
    assert result.verdict == "proved"
    assert replay(result.proof.certificate())


def test_measures():
    figures = survey(Statement(solid.volume(A, B, C, D) == solid.height(D, ABC)), 0).figures
    a, b, c, d = (figures.value(each.term)[0] for each in (A, B, C, D))
    assert figures.value(solid.volume(A, B, C, D).term)[0] == pytest.approx(
        np.linalg.det([b - a, c - a, d - a]) / 6
    )
    assert figures.value(solid.height(D, ABC).term)[0] == pytest.approx(abs(off_plane(d, a, b, c)))


def twins():
    ball, middle = solid.sphere(A, B), solid.plane(*(midpoint(D, P) for P in (A, B, C)))
    drop, touch = line(D, solid.foot(D, ABC)), solid.tangent_plane(B, ball)
    on_ball = intersection(line(A, E), solid.circumsphere(A, B, C, D), other_than=A)
    radical = solid.radical_plane(ball, solid.sphere(C, B))
    return [
        (solid.coplanar(A, B, C, point_on(ABC), midpoint(A, B)), solid.coplanar(A, B, C, midpoint(A, B), D)),
        (solid.cospherical(A, B, C, D, on_ball), solid.cospherical(A, B, C, D, E)),
        (solid.parallel_to(middle, ABC), solid.perpendicular_to(middle, ABC)),
        (solid.parallel_to(line(A, B), middle), solid.parallel_to(line(A, D), middle)),
        (solid.perpendicular_to(drop, ABC), solid.parallel_to(drop, ABC)),
        (solid.perpendicular_to(drop, line(A, B)), solid.perpendicular_to(drop, line(A, D))),
        (solid.perpendicular_to(touch, ABC), solid.perpendicular_to(touch, solid.plane(B, C, D))),
        (lies_on(B, radical), lies_on(A, radical)),
    ]


@pytest.mark.parametrize(("true", "false"), twins(), ids=lambda claim: claim.kind)
def test_predicates_with_false_twins(true, false):
    assert prove(true).verdict == "proved"
    assert prove(false).verdict == "refuted"


def test_skew_lines_do_not_meet():
    result = prove(collinear(A, B, intersection(line(A, B), line(C, D))))
    assert result.verdict == "degenerate"
    assert "lie in one plane" in result.message


def test_wrong_kinds_are_named():
    with pytest.raises(GeometryError, match="needs points in space"):
        solid.plane(*points("A B C"))
    with pytest.raises(GeometryError, match="needs a plane, not a line"):
        solid.foot(A, line(B, C))
    with pytest.raises(GeometryError, match="where a plane meets a sphere"):
        intersection(ABC, solid.sphere(A, B))
