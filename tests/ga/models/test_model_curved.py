import numpy as np
import pytest
import sympy

from ga import is_zero
from ga.models import DegenerateError, Hyperbolic, Spherical

RAYS = (1, 2, 7), (-3, 1, 5), (2, -2, 9)


@pytest.mark.parametrize(
    ("model", "cos", "sin", "acos"),
    [(Spherical(), np.cos, np.sin, np.arccos), (Hyperbolic(), np.cosh, np.sinh, np.arccosh)],
)
def test_a_triangle_in_coordinates(model, cos, sin, acos):
    k = model.curvature
    metric = np.diag([k, k, 1])
    A, B, C = (model.point(*ray) for ray in RAYS)
    x, y = (np.array(ray) / np.sqrt(ray @ metric @ ray) for ray in RAYS[:2])
    assert np.array(model.coordinates(A), float) == pytest.approx(x)
    a, b, c = (float(model.distance(*pair)) for pair in ((B, C), (C, A), (A, B)))
    assert c == pytest.approx(acos(x @ metric @ y))
    assert cos(c) == pytest.approx(
        cos(a) * cos(b) + k * sin(a) * sin(b) * np.cos(float(model.angle(A, C, B)))
    )
    side = model.line(RAYS[0], RAYS[1])
    foot = model.foot(RAYS[2], side)
    assert model.angle(RAYS[2], foot, RAYS[0]) == sympy.pi / 2 and model.cos_distance(foot, C) > 0
    assert model.collinear(A, B, foot) == 0 != model.collinear(A, B, C)
    assert is_zero(model.intersection(side, model.perpendicular(RAYS[2], side)) ^ foot)
    assert float(model.distance(C, model.reflect(C, side))) == pytest.approx(
        2 * float(model.distance(C, foot))
    )
    assert float(model.distance((0, 0, 1), model.travel((0, 0, 1), (1, 0, 0), 1))) == pytest.approx(1)


@pytest.mark.parametrize("model", [Spherical(2), Hyperbolic(2), Spherical(3), Hyperbolic(3)], ids=repr)
def test_the_cosine_rule_for_any_three_points(model):
    A, B, C = model.points("A B C")
    k, cos = model.curvature, model.cos_distance
    u, v = model.tangent(C, A), model.tangent(C, B)
    assert is_zero((u | u) - k * (1 - cos(C, A) ** 2))
    assert is_zero(cos(A, B) - cos(C, A) * cos(C, B) - k * (u | v))
    assert not is_zero(cos(A, B) - cos(C, A) * cos(C, B) + k * (u | v))
    assert is_zero(model.perpendicular(C, model.line(A, B)) | model.line(A, B))


def test_what_does_not_exist_is_refused():
    sphere, disc = Spherical(), Hyperbolic()
    axis = disc.line((0, 0, 1), (1, 0, 2))
    for cause, attempt in [
        ("is zero", lambda: sphere.point(0, 0, 0)),
        ("absolute", lambda: disc.point(1, 0, 1)),
        ("antipodal", lambda: sphere.line((0, 0, 1), (0, 0, -2))),
        ("pole", lambda: sphere.perpendicular((0, 0, 1), sphere.line((1, 0, 0), (0, 1, 0)))),
        ("ultraparallel", lambda: disc.intersection(axis, disc.line((0, 1, 2), (1, 1, 2)))),
        ("are parallel", lambda: disc.intersection(axis, disc.line((0, 1, 2), (1, 1, 3)))),
        ("coincide", lambda: disc.intersection(axis, 2 * axis)),
    ]:
        with pytest.raises(DegenerateError, match=cause):
            attempt()
    assert disc.coordinates(disc.point(0, 0, -3)) == (0, 0, 1)
