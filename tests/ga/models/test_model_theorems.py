"""The catalogue's theorems, each with a false twin made by one change to its script."""

import pytest

from theorems import catalogue, prove
from theorems.catalogue import models

TWINS = {
    "simson_conformal": ("[plane.concyclic(A, B, C, D)]", "[]"),
    "ptolemy_conformal": ("[plane.concyclic(A, B, C, D)]", "[]"),
    "ptolemy_determinant": ("- 16 *", "+ 16 *"),
    "miquel_six_circles": ("concyclic(E, F, G, H)", "concyclic(A, F, G, H)"),
    "inversion_maps_circles_to_circles": ("[plane.concyclic(A, B, C, D)]", "[]"),
    "cosine_rule_spherical": ("cos(b) + sin(a)", "cos(b) - sin(a)"),
    "cosine_rule_hyperbolic": ("cosh(b) - sinh(a)", "cosh(b) + sinh(a)"),
}
ENTRIES = {entry.name: entry for entry in catalogue.entries("models")}


@pytest.mark.parametrize("name", ENTRIES)
def test_proved_without_coordinates(name):
    result = ENTRIES[name].prove()
    assert (result.verdict, result.method) == ("proved", "rewriting")
    assert "e1" not in str(result)


@pytest.mark.parametrize("name", TWINS)
def test_false_twin(name):
    source, namespace = ENTRIES[name].source, dict(vars(models))
    assert source.count(TWINS[name][0]) == 1
    exec(source.replace(*TWINS[name]), namespace)
    assert namespace[name].prove().verdict == "refuted"


@pytest.mark.parametrize("plane", [models.Spherical(2), models.Hyperbolic(2)], ids=repr)
def test_two_altitudes_and_another_line_are_not_concurrent(plane):
    A, B, C = plane.points("A B C")
    altitudes = plane.perpendicular(A, plane.line(B, C)), plane.perpendicular(B, plane.line(C, A))
    assert prove(plane.concurrent(*altitudes, plane.line(C, A + B))).verdict == "refuted"


def test_an_inverse_circle_holds_the_inverse_points_and_no_others():
    plane = models.Conformal(2)
    O, A, B, C = plane.points("O A B C")
    invert, circle = plane.inversion(plane.circle(center=O, radius=2)), plane.circle(A, B, C)
    D = circle.point_at(*plane.scalars("t"))
    assert prove(invert(circle).incidence(invert(D))).verdict == "proved"
    assert prove(invert(circle).incidence(D)).verdict == "refuted"


def test_the_simson_identity_needs_one_plane():
    goal, _ = ENTRIES["simson_triangle"]()
    assert prove(goal).verdict == "refuted"
    plane = models.Conformal(2)
    A, B, C, D = plane.points("A B C D")
    feet = plane.collinear(*(plane.line(*side).foot(D) for side in ((B, C), (C, A), (A, B))))
    R2 = plane.circle(A, B, C).radius_squared
    assert prove(feet - (A ^ B ^ C ^ D) / (2 * R2)).verdict == "proved"
    assert prove(feet - (A ^ B ^ C ^ D) / (4 * R2)).verdict == "refuted"
