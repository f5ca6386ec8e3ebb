"""The signs of roots: forced by hypotheses, split into cases, or stated as conditions that can be tested."""

import cmath
import random

import pytest

from euclid_ring import (
    acute,
    angle_bisector,
    area,
    between,
    circle,
    circumcircle,
    concyclic,
    degrees,
    distance,
    equal_lengths,
    foot,
    incenter,
    intersection,
    line,
    opposite_sides,
    parallel,
    parallel_line,
    perpendicular_bisector,
    point_on,
    points,
    ray,
    rotate,
    same_side,
    scalars,
    segment,
    sin,
    sqrt,
)
from theorems import catalogue, prove
from theorems.checker import replay
from theorems.methods.frame.excluding import Excluder

A, B, C, P = points("A B C P")
d = distance
INNER = [same_side(P, A, B, C), same_side(P, B, C, A), same_side(P, C, A, B)]


def size(*corners):
    return abs(area(*corners))


def areas(sign):
    return size(P, A, B) + size(P, B, C) + sign * size(P, C, A) == size(A, B, C), INNER


def foot_on_base(sign):
    K = foot(A, B, C)
    return d(B, K) + sign * d(K, C) == d(B, C), [acute(A, B, C), acute(B, C, A)]


def ptolemy(sign):
    Q = point_on(circumcircle(A, B, C))
    return d(A, C) * d(B, Q) == d(A, B) * d(C, Q) + sign * d(B, C) * d(A, Q), [opposite_sides(B, Q, A, C)]


def on_segment(sign):
    S = point_on(segment(A, B))
    return d(A, S) + sign * d(S, B) == d(A, B), []


def in_space(sign):
    U, V = points("U V", dimension=3)
    S = point_on(segment(U, V))
    return d(U, S) + sign * d(S, V) == d(U, V), []


def with_a_unit_of_length(sign):
    S = point_on(segment(A, B))
    return (d(A, S) + sign * d(S, B) + 1) * 2 == 2 * d(A, B) + 2, []


def bisector_meets_the_side(sign):
    D = intersection(angle_bisector(B, A, C), line(B, C))
    return d(B, D) + sign * d(D, C) == d(B, C), []


def incircle_touches_the_side(sign):
    T = foot(incenter(A, B, C), B, C)
    return 2 * d(B, T) == d(B, C) + d(A, B) - sign * d(A, C), []


def on_a_ray(sign):
    X = intersection(ray(A, B), circle(A, radius=2 * d(A, B)))
    return X - A == 2 * sign * (B - A), []


def by_way_of_another_point(sign):
    S = point_on(line(A, B))
    given = [opposite_sides(A, B, S, P)]
    return d(A, S) + sign * d(S, B) == d(A, B), given


def said_to_be_between(sign):
    S = point_on(line(A, B))
    return d(A, S) + sign * d(S, B) == d(A, B), [between(A, S, B)]


def chord_of_a_pentagon(sign):
    S = point_on(segment(A, B))
    return d(S, rotate(S, A, 72)) == sign * 2 * d(A, S) * sin(degrees(36)), []


FORCED = [
    said_to_be_between,
    chord_of_a_pentagon,
    areas,
    foot_on_base,
    ptolemy,
    on_segment,
    in_space,
    with_a_unit_of_length,
    bisector_meets_the_side,
    incircle_touches_the_side,
    on_a_ray,
    by_way_of_another_point,
]


@pytest.mark.parametrize("theorem", FORCED)
def test_a_forced_sign_is_no_condition(theorem):
    result = prove(*theorem(1), method="frame")
    assert result.verdict == "proved" and result.checked
    assert not result.proof.narrowed
    assert prove(*theorem(-1), method="frame").verdict == "refuted"


def test_the_proof_says_why_a_sign_is_what_it_is():
    steps = prove(*foot_on_base(1)).steps
    assert any(step.endswith("(since ∠ABC is acute)") for step in steps)


def test_the_thirds_of_a_triangles_angles_need_no_condition():
    [morley] = [entry for entry in catalogue.entries() if entry.name == "morley"]
    result = morley.prove()
    assert result.checked and not result.proof.narrowed


def on_line():
    S = point_on(line(A, B))
    return prove(d(A, S) + d(S, B) == d(A, B), method="frame")


def arc_midpoint():
    M = intersection(perpendicular_bisector(B, C), circumcircle(A, B, C))
    return prove(equal_lengths(M, B, M, incenter(A, B, C)), method="frame")


def trapezium():
    D = intersection(parallel_line(C, A, B), circle(A, radius=d(B, C)))
    return prove(concyclic(A, B, C, D), method="frame")


def parallelogram():
    D = intersection(parallel_line(C, A, B), circle(A, radius=d(B, C)))
    return prove(parallel(A, D, B, C), method="frame")


def inner_point():
    return prove(areas(1)[0], method="frame")


def line_in_space():
    U, V = points("U V", dimension=3)
    S = point_on(line(U, V))
    return prove(d(U, S) + d(S, V) == d(U, V), method="frame")


def any_circle():
    return prove(ptolemy(1)[0], method="frame")


def two_numbers():
    x, y = scalars("x y")
    return prove(sqrt(x * x + 2 * x * y + y * y) == x + y, method="frame")


PARTIAL = [on_line, arc_midpoint, trapezium, parallelogram, inner_point, line_in_space, any_circle]


@pytest.mark.parametrize("claim", PARTIAL)
def test_a_partial_verdict_names_its_configuration(claim):
    result = claim()
    assert result.verdict == "partial" and result.checked
    assert not any(sign in condition for condition in result.conditions for sign in "<>≤≥")
    assert all(proviso.at(result.example) for proviso in result.provisos)
    assert not all(proviso.at(result.counterexample.points) for proviso in result.provisos)


@pytest.mark.parametrize("claim", PARTIAL)
def test_an_explicit_inequality_serves_where_no_words_do(claim, monkeypatch):
    monkeypatch.setattr(Excluder, "by_words", lambda self, figures: None)
    result = claim()
    assert result.verdict == "partial" and result.checked
    assert all(proviso.at(result.example) for proviso in result.provisos)
    assert not all(proviso.at(result.counterexample.points) for proviso in result.provisos)


def test_a_root_of_numbers_has_an_inequality_in_them():
    result = two_numbers()
    assert result.verdict == "partial" and result.checked
    assert all(proviso.at({"x": 3, "y": -1}) for proviso in result.provisos)
    assert not all(proviso.at({"x": -3, "y": 1}) for proviso in result.provisos)


def twice_area(a, b, c):
    return abs(((b - a).conjugate() * (c - a)).imag)


def on_a_grid(chance):
    return complex(chance.randint(-3, 3), chance.randint(-3, 3))


def four_on_a_line(chance):
    """The points, the three quantities that may add up to a fourth, and a maker of their figures."""
    S, T = point_on(line(A, B)), point_on(line(A, B))

    def draw():
        a, step = on_a_grid(chance), on_a_grid(chance)
        return [a + k * step for k in (0, 3, chance.randint(-2, 5), chance.randint(-2, 5))]

    return [A, B, S, T], lambda f, a, b, s, t: [f(a, s), f(s, t), f(t, b), f(a, b)], d, draw


def four_on_a_circle(chance):
    rim = [complex(x, y) for x in range(-5, 6) for y in range(-5, 6) if x * x + y * y == 25]

    def chords(f, a, b, c, q):
        return [f(a, b) * f(c, q), f(b, c) * f(a, q), 0, f(a, c) * f(b, q)]

    def draw():
        return [*chance.sample(rim, 3), chance.choice(rim)]

    return [A, B, C, point_on(circumcircle(A, B, C))], chords, d, draw


def four_anywhere(chance):
    def parts(f, a, b, c, p):
        return [f(p, a, b), f(p, b, c), f(p, c, a), f(a, b, c)]

    return [A, B, C, P], parts, size, lambda: [on_a_grid(chance) for _ in range(4)]


@pytest.mark.parametrize("seed", range(9))
def test_every_figure_that_meets_the_provisos_meets_the_goal(seed):
    """The figures are on a small grid, so that many are on the boundary between two configurations."""
    chance = random.Random(seed)
    figure, quantities, measure, draw = [four_on_a_line, four_on_a_circle, four_anywhere][seed % 3](chance)
    by_floats = twice_area if measure is size else lambda a, b: abs(a - b)
    signs = [chance.choice((1, 1, -1)) for _ in range(3)]

    def excess(measure, corners):
        *parts, whole = quantities(measure, *corners)
        return sum(sign * part for sign, part in zip(signs, parts, strict=True)) - whole

    given = [acute(*chance.sample(figure, 3))]
    if seed % 3:
        given = [*given, same_side(*chance.sample(figure, 4))][: chance.randint(0, 2)]
    result = prove(excess(measure, figure) == 0, given, method="frame")
    assert result.verdict in ("proved", "partial", "refuted")
    if result.verdict == "refuted":
        return
    assert result.checked
    met = 0
    for _ in range(600):
        corners = draw()
        places = {point: (int(z.real), int(z.imag)) for point, z in zip(figure, corners, strict=True)}
        if all(claim.at(places) for claim in (*given, *result.provisos)):
            met += 1
            assert cmath.isclose(excess(by_floats, corners), 0, abs_tol=1e-9), (result, corners)
        if met == 20:
            break
    assert met


def test_the_kernel_assumes_no_divisor_that_the_conditions_leave_out():
    """The third root is the first over the second, and the second is zero where y is."""
    x, y = scalars("x y")
    result = prove(sqrt(x * y) == sqrt(y) * sqrt(x), method="frame")
    assert result.verdict == "proved" and result.checked
    assumed = [line for line in replay(result.proof.certificate()) if line.endswith("≠ 0")]
    assert assumed and not all(proviso.at({"x": 1, "y": 0}) for proviso in result.provisos)
