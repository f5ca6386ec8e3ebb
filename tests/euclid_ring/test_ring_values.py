"""Numeric points, ring elements and maps, against matrices and exact coordinates."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest

import euclid_ring as ring
import ga
from euclid_ring import GeometryError, angle, circle, degrees, i, line, point_at, sqrt
from theorems import prove

A, B, C, D = ring.points("A B C D")
X, Y = ring.vectors("X Y")
O, P, Q = point_at(0, 0), point_at(4, 0), point_at(0, 3)


def test_numeric_points_give_exact_values():
    assert ring.circumcenter(O, P, Q).coordinates == (2, Fraction(3, 2))
    assert ring.midpoint(point_at(0.1, 0), point_at(0.2, 1)).coordinates == (Fraction(3, 20), Fraction(1, 2))
    assert ring.rotate(P, O, 60).coordinates == (2, 2 * sqrt(3))
    assert (ring.area(O, P, Q).value, ring.area(O, Q, P).value, ring.perimeter(O, P, Q).value) == (6, -6, 12)
    assert ring.distance(O, line(P, Q)).value == Fraction(12, 5)
    assert ring.distance(point_at(0, 0, 0), point_at(1, 2, 2)).value == 3
    assert [ring.orientation(O, P, R).value for R in (Q, point_at(9, 0), point_at(1, -1))] == [1, 0, -1]
    assert ring.signed_ratio(O, point_at(6, 0), P).value == -3
    assert ring.power(P, circle(O, Q)).value == 7
    assert ring.direction(Q - P).coordinates == (Fraction(-4, 5), Fraction(3, 5))
    assert ring.tan(angle(Q, P, O)).value == Fraction(3, 4)
    assert ring.cos(degrees(36)) == (1 + sqrt(5)) / 4
    assert float(ring.cos(degrees(20)).value) == pytest.approx(math.cos(math.radians(20)))


def test_angles_and_complex_numbers_agree_with_python():
    places = [1 + 2j, 3 - 1j, -2 + 0.5j, 7j]
    a, b, c, d = places
    numeric = [point_at(z.real, z.imag) for z in places]
    assert complex(ring.cross_ratio(*numeric)) == pytest.approx((c - a) / (c - b) / ((d - a) / (d - b)))
    assert complex(ring.complex_ratio(numeric[0] - O, numeric[1] - O)) == pytest.approx(b / a)
    size = math.degrees(np.angle((c - b) / (a - b)))
    assert angle(*numeric[:3]).degrees == pytest.approx(size)
    assert angle(*numeric[2::-1], directed=False).degrees == pytest.approx(abs(size))
    assert angle(point_at(1, 1, 0), point_at(0, 0, 0), point_at(0, 1, 1)) == degrees(60)
    assert angle(P, O, Q) == i
    assert angle(P, O, Q) != -i
    assert [bool(angle(Q, O, P) == turn) for turn in (i, -i)] == [False, True]


def test_equality_has_no_tolerance():
    tiny = Fraction(1, 10**2000)
    assert ring.midpoint(O, P) == point_at(2, 0)
    assert ring.midpoint(O, P) != point_at(2 + tiny, 0)
    assert point_at(0.1 + 0.2, 0) != point_at(0.3, 0)
    assert sqrt(2) + sqrt(3) == sqrt(5 + 2 * sqrt(6))
    assert sqrt(2) + sqrt(3) + tiny > sqrt(5 + 2 * sqrt(6))
    assert float(sqrt(2) * sqrt(3) - sqrt(6)) == 0
    assert float((sqrt(2) + Fraction(1, 10**200)) - sqrt(2)) == 1e-200


@pytest.mark.parametrize(
    ("point", "message"),
    [
        (ring.midpoint(A, P), "A is free"),
        (ring.point_on(line(O, P)), "free on its locus"),
        (ring.circumcenter(O, P, point_at(9, 0)), "cannot be constructed: .* not collinear"),
        (ring.intersection(line(O, P), circle(O, Q)), "one of two"),
        (ring.intersection(line(P, point_at(4, 1)), circle(O, Q)), "no such real point"),
        (ring.equilateral_vertex(O, P), "leaves a side or sense open"),
        (O + (P - O) / ring.area(O, P, P), "division by zero"),
    ],
)
def test_a_point_with_no_one_value_says_why(point, message):
    with pytest.raises(GeometryError, match=message):
        _ = point.coordinates


def test_a_long_chain_of_constructions_is_computed():
    last = P
    for _ in range(1500):
        last = ring.mirror(last, Q)
    assert last.coordinates == (4, 0)


def test_a_claim_about_free_points_has_no_truth_value():
    assert A in [B, 1, B - A, A]
    with pytest.raises(GeometryError, match="pass it to prove"):
        bool(ring.collinear(A, B, C))


def test_normal_form_agrees_with_a_matrix_model():
    """Any matrix serves as O, beside two that anticommute and square to 1."""
    chance = random.Random(3)
    letters = {
        "O": np.array([[chance.randint(-3, 3) for _ in range(4)] for _ in range(4)], object),
        "X": np.kron([[1, 0], [0, -1]], np.eye(2, dtype=int)).astype(object),
        "Y": np.kron([[0, 1], [1, 0]], np.eye(2, dtype=int)).astype(object),
        "1": np.eye(4, dtype=int).astype(object),
    }

    def pair(depth):
        x, y = chance.randint(-3, 3), chance.randint(1, 3)
        offset = x * letters["X"] + y * letters["Y"]
        if depth:
            (s, m), (t, n) = pair(depth - 1), pair(depth - 1)
            return chance.choice([(s + t, m + n), (s - t, m - n), (s * t, m @ n), (t * s, n @ m)])
        leaves = [(point_at(x, y), letters["O"] + offset), (point_at(x, y) - O, offset)]
        return chance.choice([*leaves, leaves[0], (x, x * letters["1"]), (i, letters["X"] @ letters["Y"])])

    for _ in range(12):
        thing, matrix = pair(3)
        words = ((O + 1) * thing).normal_form()
        total = sum(
            part.value * np.linalg.multi_dot([letters["1"], *map(letters.get, word)])
            for word, part in words.items()
        )
        assert np.all(total == (letters["O"] + letters["1"]) @ matrix)


def test_a_ring_identity_is_proved_by_its_normal_form():
    result = prove((A + 1) * (B - 1) == A * B + (B - A) - 1)
    assert result.verdict == "proved"
    assert "the normal forms agree" in result.steps[-1]
    assert prove((A + 1) * (B - 1) == B * A + (B - A) - 1).verdict == "refuted"
    assert prove(A + 1 != A)
    assert prove(2 * ring.midpoint(A, B) == A + B)
    assert prove(3 * ring.midpoint(A, B) == A + B).verdict == "refuted"


def test_vectors_and_their_products_become_multivectors():
    plane = ga.Algebra(2)
    a, b, x, y = plane.vectors("A B X Y")
    assert ga.is_zero(ring.to_multivector(ring.midpoint(A, B) - A) - (b - a) / 2)
    assert ga.is_zero(ring.to_multivector(X * Y * X + X * Y + 2) - (x * y * x + x * y + 2))
    assert not ga.is_zero(ring.to_multivector(X * Y) - y * x)
    U, V, W = ring.vectors("U V W", 3)
    u, v, w = ga.Algebra(3).vectors("U V W")
    assert ga.is_zero(ring.to_multivector(ring.bracket(U, V, W)) - (ga.cross(u, v) | w))
    with pytest.raises(GeometryError, match="not a point"):
        ring.to_multivector(A)


def matrix_of(f):
    origin, first, second = (np.array(f(point_at(*at)).coordinates, float) for at in ((0, 0), (1, 0), (0, 1)))
    return np.vstack([np.column_stack([first - origin, second - origin, origin]), [0, 0, 1]])


MAPS = [
    (ring.identity_map(), [[1, 0, 0], [0, 1, 0]], "identity"),
    (ring.translation(Q - P), [[1, 0, -4], [0, 1, 3]], "translation"),
    (ring.rotation(P, 90), [[0, -1, 4], [1, 0, -4]], "rotation"),
    (ring.dilation(Q, -2), [[-2, 0, 0], [0, -2, 9]], "dilation"),
    (ring.reflection(Q, point_at(1, 4)), [[0, 1, -3], [1, 0, 3]], "reflection"),
    (ring.translation(P - O) @ ring.reflection(line(O, P)), [[1, 0, 4], [0, -1, 0]], "glide reflection"),
    (ring.similitude([O, P], [Q, point_at(4, 7)]), [[1, -1, 0], [1, 1, 3]], "spiral similarity"),
    (
        ring.similitude([O, P], [Q, point_at(4, 7)], reversed=True),
        [[1, 1, 0], [1, -1, 3]],
        "dilative reflection",
    ),
    (ring.affine_map([O, P, Q], [P, point_at(12, 4), point_at(7, 9)]), [[2, 1, 4], [1, 3, 0]], "affine map"),
]


@pytest.mark.parametrize(("f", "rows", "kind"), MAPS, ids=[kind for *_, kind in MAPS])
def test_maps_compose_and_invert_as_matrices_do(f, rows, kind):
    matrix = np.array([*rows, [0, 0, 1]], float)
    assert matrix_of(f) == pytest.approx(matrix)
    assert f.kind == kind
    assert float(f.determinant) == pytest.approx(np.linalg.det(matrix))
    assert matrix_of(f**-3) == pytest.approx(np.linalg.matrix_power(matrix, -3))
    assert (f @ f.inverse()).kind == "identity"
    for g, others, other_kind in MAPS:
        assert matrix_of(f @ g) == pytest.approx(matrix @ np.array([*others, [0, 0, 1]]))
        assert bool(f == g) == (kind == other_kind)
    if np.linalg.det(matrix[:2, :2] - np.eye(2)):
        fixed = np.array([*f.fixed_point().coordinates, 1], float)
        assert matrix @ fixed == pytest.approx(fixed)
    else:
        with pytest.raises(GeometryError, match="no single fixed point"):
            f.fixed_point()


def test_maps_apply_to_lines_circles_and_angles():
    f, g = ring.similitude([A, B], [C, D], reversed=True), ring.affine_map([A, B, C], [B, C, D])
    assert prove(ring.lies_on(f(C), f(ring.circumcircle(A, B, C))))
    assert not prove(ring.lies_on(f(D), f(ring.circumcircle(A, B, C))))
    assert prove(ring.lies_on(g(ring.midpoint(A, D)), g(ring.segment(A, D))))
    assert not prove(ring.lies_on(g(ring.mirror(A, D)), g(ring.segment(A, D))))
    assert prove(angle(f(X), f(Y)) == f(angle(X, Y)))
    assert not prove(angle(f(X), f(Y)) == angle(X, Y))
    assert (ring.rotation(O, 30) @ ring.rotation(P, 45)).angle == degrees(75)
    with pytest.raises(GeometryError, match="only a similitude takes a circle"):
        g(circle(A, B))


def test_a_singular_map_has_no_inverse():
    flat = ring.affine_map([A, B, C], [A, B, ring.midpoint(A, B)])
    assert flat.kind == "singular map"
    with pytest.raises(GeometryError, match="flattens the plane"):
        flat.inverse()


def test_a_kind_that_depends_on_an_open_choice_is_refused():
    with pytest.raises(GeometryError, match="depends on an open choice"):
        _ = ring.dilation(A, ring.either_sign()).kind
