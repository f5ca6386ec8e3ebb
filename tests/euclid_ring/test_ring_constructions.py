"""Every plane construction and predicate, against complex numbers and against its own defining relations."""

import cmath
import math
import random
from fractions import Fraction

import pytest

import euclid_ring as ring
from euclid_ring import (
    GeometryError,
    circle,
    circumcircle,
    intersection,
    intersections,
    line,
    point_at,
    point_on,
)
from theorems import prove


def cross(u, v):
    return (u.conjugate() * v).imag


def meet(p, u, q, v):
    return p + u * cross(q - p, v) / cross(u, v)


def mean(weights, places):
    return sum(w * z for w, z in zip(weights, places, strict=True)) / sum(weights)


def outer_center(a, b, c):
    return meet((a + b) / 2, 1j * (b - a), (a + c) / 2, 1j * (c - a))


def mirrored(p, a, b):
    return a + ((p - a) / (b - a)).conjugate() * (b - a)


def sides(a, b, c):
    return abs(b - c), abs(c - a), abs(a - b)


def turned(size):
    return cmath.rect(1, math.radians(size))


def on_bc(direction):
    return lambda a, b, c, d: meet(a, direction(a, b, c, d), b, c - b)


def meeting_bc(locus):
    return lambda A, B, C, D: intersection(locus(A, B, C, D), line(B, C))


# name: (the construction on points A B C D, the same on complex numbers a b c d)
CONSTRUCTIONS = {
    "midpoint": (lambda A, B, C, D: ring.midpoint(A, B), lambda a, b, c, d: (a + b) / 2),
    "mirror": (lambda A, B, C, D: ring.mirror(A, B), lambda a, b, c, d: 2 * b - a),
    "point_along": (lambda A, B, C, D: ring.point_along(A, B, 0.3), lambda a, b, c, d: 0.7 * a + 0.3 * b),
    "parallelogram": (lambda A, B, C, D: ring.parallelogram_vertex(A, B, C), lambda a, b, c, d: a + c - b),
    "foot": (lambda A, B, C, D: ring.foot(A, B, C), lambda a, b, c, d: (a + mirrored(a, b, c)) / 2),
    "reflect": (lambda A, B, C, D: ring.reflect(A, B, C), lambda a, b, c, d: mirrored(a, b, c)),
    "rotate": (lambda A, B, C, D: ring.rotate(A, B, 40), lambda a, b, c, d: b + (a - b) * turned(40)),
    "centroid": (ring.centroid, lambda *z: sum(z) / 4),
    "weighted": (lambda A, B, C, D: (A + 2 * B - C / 2) / 2.5, lambda a, b, c, d: (a + 2 * b - c / 2) / 2.5),
    "circumcenter": (lambda A, B, C, D: ring.circumcenter(A, B, C), lambda a, b, c, d: outer_center(a, b, c)),
    "center": (
        lambda A, B, C, D: ring.center(circumcircle(A, B, C)),
        lambda a, b, c, d: outer_center(a, b, c),
    ),
    "orthocenter": (
        lambda A, B, C, D: ring.orthocenter(A, B, C),
        lambda a, b, c, d: meet(a, 1j * (b - c), b, 1j * (a - c)),
    ),
    "incenter": (lambda A, B, C, D: ring.incenter(A, B, C), lambda *z: mean(sides(*z[:3]), z[:3])),
    "excenter": (
        lambda A, B, C, D: ring.excenter(A, B, C),
        lambda a, b, c, d: mean([-abs(b - c), abs(c - a), abs(a - b)], [a, b, c]),
    ),
    "nine_point_center": (
        lambda A, B, C, D: ring.nine_point_center(A, B, C),
        lambda a, b, c, d: outer_center((a + b) / 2, (b + c) / 2, (c + a) / 2),
    ),
    "isogonal_conjugate": (
        lambda A, B, C, D: ring.isogonal_conjugate(D, A, B, C),
        lambda a, b, c, d: outer_center(mirrored(d, a, b), mirrored(d, b, c), mirrored(d, c, a)),
    ),
    "similar_vertex": (
        lambda A, B, C, D: ring.similar_vertex(A, B, C, C, D),
        lambda a, b, c, d: c + (d - c) * (c - a) / (b - a),
    ),
    "invert": (
        lambda A, B, C, D: ring.invert(C, circle(A, B)),
        lambda a, b, c, d: a + abs(b - a) ** 2 / (c - a).conjugate(),
    ),
    "pole": (
        lambda A, B, C, D: ring.pole(line(C, D), circle(A, B)),
        lambda a, b, c, d: a + 2 * abs(b - a) ** 2 / (mirrored(a, c, d) - a).conjugate(),
    ),
    "polar": (
        lambda A, B, C, D: intersection(ring.polar(D, circle(A, B)), line(B, C)),
        lambda a, b, c, d: meet(a + abs(b - a) ** 2 / (d - a).conjugate(), 1j * (d - a), b, c - b),
    ),
    "line": (meeting_bc(lambda A, B, C, D: line(A, D)), on_bc(lambda a, b, c, d: d - a)),
    "parallel_line": (
        meeting_bc(lambda A, B, C, D: ring.parallel_line(A, C, D)),
        on_bc(lambda *z: z[3] - z[2]),
    ),
    "perpendicular_line": (
        meeting_bc(lambda A, B, C, D: ring.perpendicular_line(A, C, D)),
        on_bc(lambda a, b, c, d: 1j * (d - c)),
    ),
    "perpendicular_bisector": (
        meeting_bc(lambda A, B, C, D: ring.perpendicular_bisector(A, D)),
        lambda a, b, c, d: meet((a + d) / 2, 1j * (d - a), b, c - b),
    ),
    "angle_bisector": (
        meeting_bc(lambda A, B, C, D: ring.angle_bisector(B, A, C)),
        on_bc(lambda a, b, c, d: (b - a) * cmath.sqrt((c - a) / (b - a))),
    ),
    "external_bisector": (
        meeting_bc(lambda A, B, C, D: ring.angle_bisector(B, A, C, external=True)),
        on_bc(lambda a, b, c, d: 1j * (b - a) * cmath.sqrt((c - a) / (b - a))),
    ),
    "angle_trisector": (
        meeting_bc(lambda A, B, C, D: ring.angle_trisector(B, A, C)),
        on_bc(lambda a, b, c, d: (b - a) * ((c - a) / (b - a)) ** (1 / 3)),
    ),
    "line_at_angle": (
        meeting_bc(lambda A, B, C, D: ring.line_at_angle(A, C, D, 75)),
        on_bc(lambda a, b, c, d: (d - c) * turned(75)),
    ),
    "line_at_equal_angle": (
        meeting_bc(lambda A, B, C, D: ring.line_at_equal_angle(A, A, B, D, B, D, C)),
        on_bc(lambda a, b, c, d: (b - a) * (c - d) / (b - d)),
    ),
    "tangent_line": (
        meeting_bc(lambda A, B, C, D: ring.tangent_line(A, circumcircle(A, B, C))),
        on_bc(lambda a, b, c, d: 1j * (outer_center(a, b, c) - a)),
    ),
    "radical_axis": (
        lambda A, B, C, D: intersection(ring.radical_axis(circle(A, D), circle(B, D)), line(B, C)),
        lambda a, b, c, d: meet(d, 1j * (b - a), b, c - b),
    ),
    "two circles": (
        lambda A, B, C, D: intersection(circle(A, C), circle(B, C), other_than=C),
        lambda a, b, c, d: mirrored(c, a, b),
    ),
    "diameter_circle": (
        lambda A, B, C, D: intersection(ring.diameter_circle(A, B), line(B, C), other_than=B),
        lambda a, b, c, d: (a + mirrored(a, b, c)) / 2,
    ),
    "compass_circle": (
        lambda A, B, C, D: intersection(ring.compass_circle(A, C, D), ring.ray(A, B)),
        lambda a, b, c, d: a + (b - a) * abs(d - c) / abs(b - a),
    ),
    "radius": (
        lambda A, B, C, D: intersections(line(A, B), circle(A, radius=3))[0],
        lambda a, b, c, d: a - 3 * (b - a) / abs(b - a),
    ),
    "right of the centres": (
        lambda A, B, C, D: intersections(circle(A, B), circle(B, A))[0],
        lambda a, b, c, d: a + (b - a) * turned(-60),
    ),
    "angle_circle": (
        lambda A, B, C, D: ring.center(ring.angle_circle(A, B, A, C, B)),
        lambda a, b, c, d: outer_center(a, b, c),
    ),
    "apollonius_circle": (
        lambda A, B, C, D: intersection(ring.apollonius_circle(A, B, 2), ring.segment(A, B)),
        lambda a, b, c, d: (a + 2 * b) / 3,
    ),
    "tangent_points": (
        lambda A, B, C, D: ring.tangent_points(ring.mirror(A, B), circle(A, B))[0],
        lambda a, b, c, d: a + (b - a) * turned(-60),
    ),
}
FREE = ring.points("A B C D")


def figures(count=3):
    chance = random.Random(7)
    for _ in range(count):
        places = [complex(chance.randint(-400, 400), chance.randint(-400, 400)) / 8 for _ in range(4)]
        yield places, [point_at(z.real, z.imag) for z in places]


@pytest.mark.parametrize("name", CONSTRUCTIONS)
def test_construction_agrees_with_complex_numbers(name):
    build, oracle = CONSTRUCTIONS[name]
    for places, numeric in figures():
        assert complex(*map(float, build(*numeric).coordinates)) == pytest.approx(oracle(*places), abs=1e-8)


def _loci(A, B, C, D):
    return [
        *(line(A, B), ring.ray(A, B), ring.segment(A, B), circle(A, B), circle(A, radius=2)),
        *(circumcircle(A, B, C), ring.angle_circle(A, B, C, D, A), ring.polar(C, circle(A, B))),
        *(ring.incircle(A, B, C), ring.nine_point_circle(A, B, C), ring.reflection(C, D)(line(A, B))),
    ]


@pytest.mark.parametrize(
    "point",
    [*(build(*FREE) for build, _ in CONSTRUCTIONS.values()), *map(point_on, _loci(*FREE))]
    + [ring.equilateral_vertex(*FREE[:2]), ring.similitude(FREE[:2], FREE[2:]).fixed_point()],
    ids=repr,
)
def test_construction_meets_its_relations_and_a_neighbour_does_not(point):
    def equations(X):
        atoms = [atom for relation in point.definition.relations(X) for atom in relation.atoms]
        return ring.Predicate("relations", (), atoms, ring.Phrase("its relations"))

    assert prove(equations(point), method="frame").verdict == "proved"
    assert prove(equations(point + (FREE[3] - FREE[2]) * (1 + ring.i))).verdict == "refuted"


def test_circles_of_a_triangle_have_the_known_radii():
    corners = point_at(0, 0), point_at(4, 0), point_at(0, 3)
    kinds = ring.incircle, ring.excircle, circumcircle, ring.nine_point_circle
    assert [kind(*corners).radius.value for kind in kinds] == [1, 6, Fraction(5, 2), Fraction(5, 4)]


def at(text):
    return [point_at(*map(Fraction, pair.split(","))) for pair in text.split()]


def _lines(predicate):
    return lambda *ends: predicate(*[line(P, Q) for P, Q in zip(ends[::2], ends[1::2], strict=True)])


# (predicate, points at which it holds, points at which it fails)
PREDICATES = [
    (ring.collinear, "0,0 1,2 3,6 -1,-2", "0,0 1,2 3,6 -1,-3"),
    (ring.distinct, "0,0 0,1/1000000000000000000000000", "1,2 1,2"),
    (ring.parallel, "0,0 1,2 5,5 3,1", "0,0 1,2 5,5 5,5"),
    (ring.perpendicular, "0,0 1,2 5,5 3,6", "0,0 1,2 5,5 3,4"),
    (ring.equal_lengths, "0,0 3,4 1,1 1,6", "0,0 3,4 1,1 1,5"),
    (lambda *p: ring.has_length(*p, 5), "0,0 3,4", "0,0 3,5"),
    (lambda *p: ring.has_ratio(*p, 2.5), "0,0 3,4 0,0 0,2", "0,0 0,2 0,0 3,4"),
    (ring.equal_ratios, "0,0 2,0 0,0 3,0 0,0 0,4 0,0 0,6", "0,0 2,0 0,0 3,0 0,0 0,6 0,0 0,4"),
    (ring.equal_angles, "1,0 0,0 1,1 0,1 0,0 1,-1", "1,0 0,0 1,1 0,1 0,0 1,1"),
    (lambda *p: ring.has_angle(*p, 45), "0,0 1,0 0,0 -2,-2", "0,0 1,0 0,0 1,-1"),
    (ring.concyclic, "5,0 3,4 -4,3 0,-5", "0,0 1,0 2,0 3,0"),
    (ring.concyclic, "5,0 3,4 -4,3 0,-5 4,3", "5,0 3,4 -4,3 0,-5 4,4"),
    (ring.is_midpoint, "1,1 0,0 2,2", "0,0 1,1 2,2"),
    (ring.similar, "0,0 2,0 0,1 0,0 0,4 2,0", "0,0 2,0 0,1 0,0 2,0 0,4"),
    (lambda *p: ring.similar(*p, reversed=False), "0,0 2,0 0,1 0,0 0,4 -2,0", "0,0 2,0 0,1 0,0 0,4 2,0"),
    (lambda *p: ring.similar(*p, reversed=True), "0,0 2,0 0,1 0,0 0,4 2,0", "0,0 2,0 0,1 0,0 0,4 -2,0"),
    (ring.congruent, "0,0 2,0 0,1 0,0 0,2 1,0", "0,0 2,0 0,1 0,0 0,4 2,0"),
    (ring.between, "0,0 1,1 3,3", "0,0 3,3 3,3"),
    (ring.same_side, "0,1 5,2 0,0 1,0", "0,1 5,0 0,0 1,0"),
    (ring.opposite_sides, "0,1 5,-2 0,0 1,0", "0,1 5,2 0,0 1,0"),
    (ring.acute, "1,0 0,0 1,5", "1,0 0,0 0,5"),
    (ring.obtuse, "1,0 0,0 -1,5", "1,0 0,0 0,5"),
    (ring.same_orientation, "0,0 1,0 0,1 1,1 0,1 1,0", "0,0 1,0 0,1 1,1 1,0 0,1"),
    (_lines(ring.concurrent), "0,0 2,2 1,0 1,5 0,2 2,0", "0,0 1,0 0,1 1,1 0,2 1,2"),
    (_lines(ring.orthogonal), "0,0 1,2 5,5 3,6", "0,0 1,2 5,5 3,4"),
    (lambda P, A, B: ring.lies_on(P, ring.ray(A, B)), "5,5 0,0 1,1", "-5,-5 0,0 1,1"),
    (lambda P, *p: ring.lies_on(P, ring.angle_bisector(*p)), "2,2 1,0 0,0 0,3", "2,-2 1,0 0,0 0,3"),
    (lambda P, O, A: ring.lies_on(P, circle(O, A)), "3,4 0,0 5,0", "3,3 0,0 5,0"),
    (lambda A, B, O, C: ring.tangent(line(A, B), circle(O, C)), "3,4 7,1 0,0 5,0", "3,4 7,2 0,0 5,0"),
    (lambda A, B, O, C: ring.tangent(circle(A, B), circle(O, C)), "1,0 1,4 0,0 3,4", "0,0 0,5 0,0 3,4"),
    (lambda A, B, O, C: ring.tangent(circle(A, B), circle(O, C)), "7,0 7,2 0,0 3,4", "7,0 7,3 0,0 3,4"),
    (lambda A, B, O, C: ring.orthogonal(circle(A, B), circle(O, C)), "5,0 5,4 0,0 0,3", "5,0 5,4 0,0 0,4"),
    (lambda A, B, O, C: ring.orthogonal(line(A, B), circle(O, C)), "5,0 6,0 0,0 0,3", "5,0 5,4 0,0 0,3"),
]


@pytest.mark.parametrize(("predicate", "good", "bad"), PREDICATES)
def test_predicate_on_exact_coordinates(predicate, good, bad):
    assert predicate(*at(good))
    assert not predicate(*at(bad))


def test_a_construction_can_be_added_from_outside():
    def trisection(A, B):
        return ring.define("trisection", A + (B - A) / 3, "a trisection", lambda X: [B - X == 2 * (X - A)])

    A, B, C, _ = FREE
    assert prove(ring.parallel(trisection(A, B), trisection(A, C), B, C))
    assert not prove(ring.parallel(trisection(A, B), trisection(C, A), B, C))


def test_naming_a_bare_centre_does_not_set_it_free():
    A, B, C, _ = FREE
    O = circumcircle(A, B, C).center.named("O")
    assert prove(ring.equal_lengths(O, A, O, B))


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda A, B: ring.midpoint(A + 1, B), "needs a point, not a point plus a number: add a vector"),
        (lambda A, B: ring.midpoint(A + B, B), "not a sum of points with total weight 2"),
        (lambda A, B: ring.collinear(A, B, B - A), "needs a point, not a vector"),
        (lambda A, B: line(A * B, B), "not a point times a point"),
        (lambda A, B: ring.distance(A, 1 + A), "needs a point"),
        (lambda A, B: ring.invert(A, line(A, B)), "needs a circle.*not a line"),
        (lambda A, B: ring.concurrent(line(A, B), circle(A, B), line(A, B)), "needs a line"),
        (lambda A, B: ring.tangent(line(A, B), line(A, B)), "needs a circle"),
        (lambda A, B: ring.angle(A, B), "needs a vector, not a point"),
        (lambda A, B: ring.cos(30), "needs an angle"),
        (lambda A, B: ring.area(A, B), "at least three corners"),
        (lambda A, B: A / B, "only numbers and vectors have inverses"),
        (lambda A, B: (A + 1) ** 40, "at most"),
        (lambda A, B: ring.points("P", 3)[0] + 1, "in space"),
    ],
)
def test_the_wrong_kind_of_object_is_named(build, message):
    with pytest.raises(GeometryError, match=message):
        build(*FREE[:2])
