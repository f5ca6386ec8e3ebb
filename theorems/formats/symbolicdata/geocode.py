"""The functions of GeoCode. An angle is its tangent, and a distance its square."""

from __future__ import annotations

import numpy as np

from euclid_ring import (
    Circle,
    Complex,
    Line,
    Locus,
    Point,
    Scalar,
    area,
    bracket,
    center,
    centroid,
    circle,
    circumcenter,
    circumcircle,
    collinear,
    concyclic,
    equal_angles,
    equal_lengths,
    intersection,
    invert,
    line,
    midpoint,
    mirror,
    nine_point_center,
    nine_point_circle,
    orthocenter,
    parallelogram_vertex,
    perpendicular_bisector,
    perpendicular_line,
    point_along,
    point_at,
    radical_axis,
    reflection,
    rotate,
    tangent,
    tangent_line,
)
from euclid_ring.generic import always_zero
from euclid_ring.operators import CHOICE_OPS
from euclid_ring.plane.coordinates import AXES, circle_with_equation, line_with_equation
from euclid_ring.plane.relative import (
    are_parallel,
    are_perpendicular,
    common_point,
    foot_on,
    in_one_pencil,
    on_line,
    parallel_to,
    perpendicular_to,
    reflect_in,
)
from theorems.core.figures.floats import hold, run
from theorems.core.figures.program import circuit_of
from theorems.errors import InputError
from theorems.formats.reading.commands import Forms
from theorems.formats.reading.numbers import constant

P, L, C, N = Point, Line, Circle, Scalar
SECOND_POINTS = ("other_cl_point", "other_cc_point")
_TRIED_FIGURES = 16


def _tangent_between(first: Line, second: Line) -> Scalar:
    return bracket(second.direction, first.direction) / (first.direction | second.direction)


def _rotate(O: Point, A: Point, half_turns: Scalar) -> Point:
    size = constant(half_turns)
    if size is None:
        raise InputError("rotate needs a fixed multiple of π")
    return rotate(A, O, 180 * size)


def _circle_slider(O: Point, A: Point, u: Scalar) -> Point:
    mirrored = 2 * ((A - O) | AXES[0]) * AXES[0] - (A - O)
    return O + mirrored * (Complex(u**2 - 1, -2 * u) / (u**2 + 1))


def _line_slider(carrier: Line, u: Scalar) -> Point:
    """The point with x = u, or on a vertical line with y = u."""
    if always_zero((carrier.direction | AXES[0]).term):
        return intersection(carrier, line_with_equation(0, 1, -u))
    return intersection(carrier, line_with_equation(1, 0, -u))


def expect_common_point(K: object, *loci: object) -> None:
    """For `SECOND_POINTS`. Unless K is a common point, it would not say which the other one is."""
    for locus in loci:
        if isinstance(K, Point) and isinstance(locus, Locus) and _is_off(K, locus):
            raise InputError(f"{K} is not on {locus}, so there is no other common point")


def _is_off(K: Point, locus: Locus) -> bool:
    """Whether it misses in random figures. That only refuses a scheme, and proves nothing."""
    claim = locus.contains(K)
    circuit = circuit_of([atom.term for atom in claim.atoms], 2)
    chance = np.random.default_rng(0)
    draws = {leaf: chance.normal(size=(3, _TRIED_FIGURES)) for leaf in circuit.leaves}
    for leaf in draws:
        if leaf.op in CHOICE_OPS:
            draws[leaf] = np.sign(draws[leaf])
    values = run(circuit, draws)
    with np.errstate(all="ignore"):
        exists = all(np.isfinite(values[atom.term]).any() for atom in claim.atoms)
        return exists and not hold(claim.atoms, values).any()


def _other_incenter(M: Point, A: Point, B: Point) -> Point:
    return intersection(perpendicular_line(A, M, A), perpendicular_line(B, M, B))


def _pappus_line(A: Point, B: Point, C: Point, D: Point, E: Point, F: Point) -> Line:
    return line(intersection(line(A, E), line(B, D)), intersection(line(A, F), line(C, D)))


def _square_distance(A: Point, carrier: Line) -> Scalar:
    return bracket(carrier.direction, A - carrier.base) ** 2 / carrier.direction.square


FUNCTIONS: dict[str, Forms] = {
    "Point": {(N, N): point_at},
    "Line": {(N, N, N): line_with_equation},
    "Circle": {(N, N, N, N): circle_with_equation},
    "varpoint": {(P, P, N): point_along},
    "fixedpoint": {(P, P, N): point_along},
    "line_slider": {(L, N): _line_slider},
    "circle_slider": {(P, P, N): _circle_slider},
    "midpoint": {(P, P): midpoint},
    "par_point": {(P, P, P): parallelogram_vertex},
    "csym_point": {(P, P): mirror},
    "sym_point": {(P, L): reflect_in},
    "pedalpoint": {(P, L): foot_on},
    "rotate": {(P, P, N): _rotate},
    "intersection_point": {(L, L): common_point},
    "other_cl_point": {(P, C, L): lambda K, ring, chord: intersection(chord, ring, other_than=K)},
    "other_cc_point": {(P, C, C): lambda K, first, second: intersection(first, second, other_than=K)},
    "other_incenter": {(P, P, P): _other_incenter},
    "centroid": {(P, P, P): centroid},
    "circumcenter": {(P, P, P): circumcenter},
    "orthocenter": {(P, P, P): orthocenter},
    "p9_center": {(P, P, P): nine_point_center},
    "circle_center": {(C,): center},
    "circle_inverse": {(P, P, P): lambda O, A, X: invert(X, circle(O, A))},
    "pp_line": {(P, P): line},
    "par_line": {(P, L): parallel_to},
    "ortho_line": {(P, L): perpendicular_to},
    "altitude": {(P, P, P): perpendicular_line},
    "median": {(P, P, P): lambda A, B, C: line(A, midpoint(B, C))},
    "p_bisector": {(P, P): perpendicular_bisector},
    "sym_line": {(L, L): lambda original, axis: reflection(axis)(original)},
    "radical_axis": {(C, C): radical_axis},
    "tangent_line": {(P, C): tangent_line},
    "pappus_line": {(P,) * 6: _pappus_line},
    "pc_circle": {(P, P): circle},
    "p3_circle": {(P, P, P): circumcircle},
    "p9_circle": {(P, P, P): nine_point_circle},
    "sqrdist": {(P, P): lambda A, B: (B - A).square},
    "sqrdist_pl": {(P, L): _square_distance},
    "circle_sqradius": {(C,): lambda ring: ring.square},
    "triangle_area": {(P, P, P): area},
    "l2_angle": {(L, L): _tangent_between},
    "p3_angle": {(P, P, P): lambda A, B, C: _tangent_between(line(B, A), line(B, C))},
    "angle_sum": {(N, N): lambda a, b: (a + b) / (1 - a * b)},
    "Normal": {(object,): lambda thing: thing},
    "is_equal": {(N, N): lambda x, y: x == y, (P, P): lambda A, B: A == B},
    "is_collinear": {(P, P, P): collinear},
    "is_concyclic": {(P, P, P, P): concyclic},
    "is_concurrent": {(L, L, L): in_one_pencil},
    "is_parallel": {(L, L): are_parallel},
    "is_orthogonal": {(L, L): are_perpendicular},
    "is_cl_tangent": {(C, L): tangent},
    "is_cc_tangent": {(C, C): tangent},
    "on_line": {(P, L): on_line},
    "on_circle": {(P, C): lambda X, ring: ring.contains(X)},
    "on_bisector": {(P, P, P, P): lambda X, A, B, C: equal_angles(A, B, X, X, B, C)},
    "eq_dist": {(P, P, P, P): equal_lengths},
    "eq_angle": {(P,) * 6: equal_angles},
}
