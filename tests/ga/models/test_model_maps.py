"""Versors, conversions, dual quaternions and dual vectors, against coordinates, clifford and SciPy."""

import json
import os
import subprocess
import sys
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
import sympy

import ga
from ga import is_zero
from ga.models import Clifford, Conformal, Degenerate, DualQuaternion, DualVector, Grassmann
from ga.numeric import to_matrix
from tests.ga.models.figures import at, circumcenter, cross, draw, foot, norm2, same

MODELS = [Conformal, Clifford, Grassmann, Degenerate]
plane, space = Conformal(2), Conformal(3)


@pytest.mark.parametrize(("make", "n"), [(Conformal, 2), (Conformal, 3), (Clifford, 2), (Degenerate, 3)])
def test_the_seven_versors(make, n):
    model = make(n)
    x, y, z, v, *xs = draw(n, n + 5, n)
    flat = model.line(*xs[:2]) if n == 2 else model.plane(*xs[:3])
    round_, c = (model.circle if n == 2 else model.sphere)(*xs), circumcenter(*xs)
    quarter = model.rotation(sympy.pi / 2, v if n == 2 else model.line(v, direction=(0, 0, 7)))
    maps = [
        (model.reflection(flat), lambda p: 2 * foot(p, *xs[:n]) - p),
        (model.reflection(model.line(*xs[:2])), lambda p: 2 * foot(p, *xs[:2]) - p),
        (model.inversion(round_), lambda p: c + (p - c) * norm2(xs[0] - c) / norm2(p - c)),
        (quarter, lambda p: v + np.array([v[1] - p[1], p[0] - v[0], *(p - v)[2:]])),
        (model.translation(v), lambda p: p + v),
        (model.dilation(Fraction(3, 2)), lambda p: p * 3 / 2),
        (model.dilation(-2, v), lambda p: v - 2 * (p - v)),
        (model.transversion(v), lambda p: (p / norm2(p) + v) / norm2(p / norm2(p) + v)),
    ]
    for move, expected in maps:
        assert same(model, move(model.point(*x)), expected(x))
        assert same(model, move.inverse()(expected(x)), x)
        assert move(model.circle(x, y, z)).same_as(model.circle(expected(x), expected(y), expected(z)))
    assert same(model, (maps[2][0] * maps[4][0])(x), maps[2][1](x + v))
    for move, expected in [*maps[:2], *maps[3:5]]:
        assert move(model.line(x, y)).direction == model.vector(*(expected(y) - expected(x)))


def test_inversion_straightens_circles_through_its_centre():
    invert = plane.inversion(plane.circle(center=(0, 0), radius=2))
    assert invert(plane.circle((0, 0), (1, 1), (2, 0))).same_as(plane.line((2, 0), (2, 1)))


def test_symbolic_and_float_angles():
    t = sympy.Symbol("t")
    x, y = plane.coordinates(plane.rotation(t)((1, 0)))
    assert is_zero(x - sympy.cos(t)) and is_zero(y - sympy.sin(t))
    seventh = plane.rotation(sympy.pi / 7)((1, 0))
    assert float(plane.coordinates(seventh)[1]) == pytest.approx(np.sin(np.pi / 7))
    assert plane.inside(seventh, plane.circle(center=(1, 0), radius=1))
    from scipy.spatial.transform import Rotation

    turn = space.rotation(0.7, space.line((0, 0, 0), (1, 1, 1)))
    expected = Rotation.from_rotvec(0.7 * np.ones(3) / 3**0.5)
    assert at(space, turn((1, 2, 4))).astype(float) == pytest.approx(expected.apply([1, 2, 4]))
    assert space.squared_distance(turn((1, 2, 4)), space.origin) == 21
    matrix = to_matrix(space.to_numeric((space.translation((1, 2, 3)) * turn).versor))
    assert matrix[:3] == pytest.approx(np.column_stack([expected.as_matrix(), [1, 2, 3]]))


CLIFFORD = """
import json, sys, clifford
results = []
for xs in json.load(sys.stdin):
    layout, _, tools = clifford.conformalize(clifford.Cl(len(xs[0]))[0])
    A, B, C = (tools["up"](sum(c * e for c, e in zip(x, layout.basis_vectors_lst))) for x in xs)
    K, inf = A ^ B ^ C, tools["einf"]
    moved = (1 + inf * tools["down"](B) / 2) * K * (1 - inf * tools["down"](B) / 2)
    found = A, inf ^ A ^ B, K, K.dual(), tools["homo"](K * inf * K), moved
    results.append([x.value.tolist() for x in found])
print(json.dumps(results))
"""


def test_against_cliffords_conformal_layouts():
    figures = [draw(9, 3, n) for n in (2, 3)]
    # Another process, where clifford's kernels are not compiled: that would take half a minute.
    output = subprocess.check_output(
        [sys.executable, "-c", CLIFFORD],
        input=json.dumps([np.array(xs, float).tolist() for xs in figures]),
        text=True,
        env={**os.environ, "NUMBA_DISABLE_JIT": "1"},
    )
    for model, (a, b, c), theirs in zip((plane, space), figures, json.loads(output), strict=True):
        circle = model.circle(a, b, c)
        ours = [model.point(*a), model.line(a, b).blade, circle.blade, circle.blade.dual(), circle.center]
        for own, expected in zip([*ours, model.translation(b)(circle).blade], theirs, strict=True):
            assert model.to_numeric(own).to_array() == pytest.approx(expected, abs=1e-6)
        back = model.from_numeric(model.to_numeric(model.origin).algebra.multivector(theirs[2]))
        assert at(model, back.center).astype(float) == pytest.approx(circumcenter(a, b, c).astype(float))


@pytest.mark.parametrize("make", MODELS)
def test_floats_come_back_as_the_same_kind(make):
    model = make(3)
    a, b, c, d = draw(10, 4, 3)
    point = model.from_numeric(model.to_numeric(model.point(*a)) * (1 if make is Clifford else 0.7))
    assert point.kind == "point" and at(model, point.points[0]).astype(float) == pytest.approx(
        a.astype(float)
    )
    shapes = [] if make is Clifford else [model.line(a, b), model.plane(a, b, c)]
    for shape in shapes + ([model.circle(a, b, c), model.sphere(a, b, c, d)] if make is Conformal else []):
        numeric = model.to_numeric(shape.element)
        if make is Conformal:
            rotor = (0.3 * numeric.algebra.e12 + 0.2 * numeric.algebra.e13).exp()
            numeric = (~rotor).sandwich(rotor.sandwich(numeric))
        back = model.from_numeric(numeric)
        assert back.kind == shape.kind and model.to_numeric(back.element).isclose(numeric, rtol=1e-9)


def test_kernels_run_the_same_formulas_on_arrays():
    model = Clifford(2)
    x, y = model.scalars("x y")
    kernel = ga.compile(model.circle((0, 0), (2, 0), (x, y)).radius_squared, [x, y])
    assert kernel(np.array([1.0, 0.0]), np.array([1.0, 2.0])) == pytest.approx([1, 2])


def test_each_model_writes_flats_as_li_does():
    a, b, c = draw(11, 3, 3)
    x, y, z = (space.vector(*p) for p in (a, b, c))
    f, o = space.infinity, space.origin
    line, flat, circle = space.line(a, b), space.plane(a, b, c), space.circle(a, b, c)
    grassmann, degenerate, clifford = Grassmann(3), Degenerate(3), Clifford(3)
    assert grassmann.point(*a).equals(o + x) and degenerate.point(*a).equals(1 + (f ^ x))
    assert grassmann.convert(flat).element.equals((o + x) ^ (o + y) ^ (o + z))
    assert grassmann.boundary(grassmann.convert(line).element).equals(y - x)
    assert degenerate.convert(line).element.equals(y - x + (f ^ x ^ y))
    assert degenerate.convert(flat).element.equals((x ^ y) + (y ^ z) + (z ^ x) + (f ^ x ^ y ^ z))
    assert clifford.convert(line).element == (x, space.vector(*(b - a)))
    center, size, carrier = grassmann.convert(circle).element
    assert same(grassmann, center, circumcenter(a, b, c)) and size == circle.radius_squared
    assert grassmann.shape(carrier).same_as(flat)
    for model, shape in product((space, grassmann, degenerate), (line, flat)):
        assert model.shape(model.convert(shape).element).blade.equals(shape.blade)


@pytest.mark.parametrize(("first", "second"), list(product(MODELS, repeat=2)))
def test_conversions_keep_points_and_distances(first, second):
    source, target = first(2), second(2)
    assert target.convert(source.point(2, -3), source) == target.point(2, -3)
    A, B = source.points("A B")
    P, Q = target.convert(A, source), target.convert(B, source)
    assert is_zero(source.convert(P, target) - A)
    assert is_zero(target.squared_distance(P, Q) - source.squared_distance(A, B))


def test_dual_quaternions_multiply_as_hamilton_and_clifford_say():
    units = [tuple(int(i == j) for j in range(4)) for i in range(4)]
    one, i, j, k = map(DualQuaternion, units)
    epsilon = DualQuaternion((0, 0, 0, 0), units[0])
    assert i * j == k and j * k == i and i * i == -one != one and epsilon * epsilon == 0 * one
    q = DualQuaternion((1, 2, 3, 4), (5, 6, 7, 8))
    assert (q.real, q.dual) == ((1, 2, 3, 4), (5, 6, 7, 8)) and epsilon * q == q * epsilon
    assert q * q.inverse() == one and (q - one).real == (0, 2, 3, 4)
    assert q.conjugate().dual == (5, -6, -7, -8) and q.dual_conjugate().dual == (-5, -6, -7, -8)


def test_dual_quaternions_move_points_lines_and_planes():
    a, b, c, t = draw(12, 4, 3)
    assert DualQuaternion.of(space.translation(t)) == DualQuaternion((1, 0, 0, 0), (0, *(t / 2)))
    assert DualQuaternion.of(a) == DualQuaternion((1, 0, 0, 0), (0, *a))
    line, flat, n = space.line(a, b), space.plane(a, b, c), cross(b - a, c - a)
    assert DualQuaternion.of(line) == DualQuaternion((0, *(b - a)), (0, *cross(a, b - a)))
    assert DualQuaternion.of(flat) == DualQuaternion((0, *n), (-(a @ n), 0, 0, 0))
    for move in (
        space.translation(t) * space.rotation(sympy.pi / 2, space.line(c, direction=(0, 3, 4))),
        space.reflection(flat) * space.reflection(space.plane(normal=t, offset=1)),
        space.reflection(space.line(c, t)),
    ):
        q = DualQuaternion.of(move)
        moved = q * DualQuaternion.of(space.point(*a), space) * q.inverse().dual_conjugate()
        assert moved.shape(space).points[0].equals(move(a)) and q.motion(space)(a).equals(move(a))
        assert (q * DualQuaternion.of(line) * q.inverse()).shape(space).same_as(move(line))
        other = space.plane(a, b, t)
        assert (q * DualQuaternion.of(other) * q.inverse().dual_conjugate()).shape(space).same_as(move(other))


def test_dual_vectors_give_the_angle_distance_and_common_perpendicular():
    first = space.line((1, 2, 0), direction=(1, 0, 0))
    second = space.line((4, 7, 2), direction=(3, 4, 0))
    l, m = DualVector.of(first), DualVector.of(second).unit()
    assert l == DualVector((1, 0, 0), (0, 0, -2)) and l.line(space).same_as(first)
    assert l.dot(m) == (Fraction(3, 5), -2 * Fraction(4, 5))
    assert l.cross(m).unit().line(space).same_as(space.common_perpendicular(first, second))
    cosine = DualQuaternion(*((-part, 0, 0, 0) for part in l.dot(m)))
    assert l.quaternion * m.quaternion == cosine + l.cross(m).quaternion
