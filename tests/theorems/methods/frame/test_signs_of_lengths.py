"""The signs of lengths on conics and spheres, of free vectors and of points that the user defines."""

import pytest

from euclid_ring import (
    Phrase,
    bracket,
    define,
    distance,
    ellipse,
    hyperbola,
    intersection,
    line,
    parabola,
    point_at,
    point_on,
    points,
    scalars,
    sqrt,
    vectors,
)
from euclid_ring.solid import sphere
from theorems import prove
from theorems.methods.frame import splitting
from theorems.methods.frame.excluding import Excluder

O, F, A, B = points("O F A B")
X, Y, Z = points("X Y Z", dimension=3)
(a,) = scalars("a")
u, v = vectors("u v")


def focal_sum(curve, P=None):
    P = point_on(curve) if P is None else P
    return distance(P, curve.focus) + distance(P, curve.other_focus)


def focal_difference():
    curve = hyperbola(O, F, a)
    P = point_on(curve)
    return distance(P, F) - distance(P, curve.other_focus)


def focal_chord():
    curve = ellipse(O, F, a)
    return focal_sum(curve, intersection(curve, line(F, A))), 2 * a


def on_parabola():
    P = point_on(parabola(O, F))
    return distance(P, F) * distance(O, F), (F - O).square + ((P - O) | (F - O))


def signed(number):
    return sqrt(4 * number * number), 2 * number


def two_on_a_sphere():
    P, Q = (point_on(sphere(X, radius=a)) for _ in range(2))
    return signed(3 * ((P - X) | (Q - X)) + a)


def own_point():
    P = define("own", O + 2 * (line(O, A).anywhere() - O), Phrase("somewhere"), lambda _: [])
    return distance(O, P) * distance(O, A), (P - O) | (A - O)


def in_space():
    p, q, r = vectors("p q r", dimension=3)
    return signed((p | q) + bracket(p, q, r))


FORCED = {
    "ellipse": lambda: (focal_sum(ellipse(O, F, a)), 2 * a),
    "ellipse of a length": lambda: (focal_sum(ellipse(O, F, distance(A, B))), 2 * distance(A, B)),
    "ellipse of numbers": lambda: (focal_sum(ellipse(point_at(0, 0), point_at(3, 0), 5)), 10),
    "focal chord": focal_chord,
    "hyperbola": lambda: (abs(focal_difference()), 2 * a),
    "parabola": on_parabola,
    "vectors": lambda: (abs(u.square * v + v.square * v), (u.square + v.square) * abs(v)),
}
OPEN = {
    "one branch": lambda: (focal_difference(), 2 * a),
    "sphere": lambda: signed(3 * ((point_on(sphere(X, Y)) - X) | (Z - X)) + (Y - X).square),
    "sphere of a length": lambda: signed((point_on(sphere(X, radius=distance(Y, Z))) - X) | (Y - X)),
    "two on a sphere": two_on_a_sphere,
    "vectors": lambda: signed((u | v) + 2 * bracket(u, v)),
    "vectors in space": in_space,
    "own point": own_point,
}


@pytest.mark.parametrize("name", FORCED)
def test_a_forced_sign_is_no_condition(name):
    left, right = FORCED[name]()
    result = prove(left == right, method="frame")
    assert result.verdict == "proved" and result.checked and not result.proof.narrowed
    assert prove(left == -right, method="frame").verdict == "refuted"


@pytest.mark.parametrize("name", OPEN)
def test_an_open_sign_is_a_condition_on_the_named_points(name):
    left, right = OPEN[name]()
    result = prove(left == right, method="frame")
    assert result.verdict == "partial" and (result.checked or name == "own point")
    assert not any("parameter" in condition or "long" in condition for condition in result.conditions)
    assert prove(left == 3 * right, method="frame").verdict == "refuted"


def test_the_condition_tells_the_branches_of_a_hyperbola_apart():
    curve = hyperbola(O, F, a)
    P = point_on(curve)
    result = prove(distance(P, F) - distance(P, curve.other_focus) == 2 * a)
    for vertex, holds in ((-3, True), (3, False)):
        places = {O: (0, 0), F: (5, 0), a: 3, P: (vertex, 0)}
        assert all(proviso.at(places) for proviso in result.provisos) == holds


@pytest.mark.parametrize(
    ("sides", "verdict"),
    [
        *[(FORCED[name], "proved") for name in ("ellipse", "parabola", "vectors")],
        *[(sides, "partial") for sides in OPEN.values()],
    ],
)
def test_the_last_resort_is_always_there(sides, verdict, monkeypatch):
    monkeypatch.setattr(Excluder, "by_words", lambda self, figures: None)
    monkeypatch.setattr(splitting, "by_positive_sum", lambda excluder: None)
    monkeypatch.setattr(splitting, "by_quotient", lambda excluder, figures: None)
    left, right = sides()
    result = prove(left == right, method="frame")
    assert result.verdict == verdict and (result.checked or sides is own_point)


def test_a_parameter_that_no_point_gives_back_is_named():
    w = line(O, A).anywhere() - O
    result = prove(abs(w) * distance(O, A) == (w | (A - O)))
    assert result.verdict == "partial" and result.checked
    assert result.conditions[-1].endswith("> 0, where w is the free parameter along(A - O) in the claim")
