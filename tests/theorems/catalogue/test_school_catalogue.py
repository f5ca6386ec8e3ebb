"""Every school theorem is proved on conditions that can be tested, and a small change to it is refuted."""

import re

import pytest

import euclid_ring
from theorems import Statement, catalogue, prove

# The last occurrence of the first text becomes the second.
TWINS = {
    "triangle_angle_measures": ("180", "540"),
    "exterior_angle": ("t.B", "t.C"),
    "exterior_angle_is_larger": ("> t.A", "> t.C"),
    "two_angles_below_straight": ("180", "170"),
    "quadrilateral_angle_sum": ("360", "720"),
    "angles_about_an_inner_point": ("360", "180"),
    "angle_addition": (") + angle", ") - angle"),
    "linear_pair": ("180", "90"),
    "vertical_angles": ("(B, X, D)", "(B, X, C)"),
    "alternate_angles": ("opposite_sides", "same_side"),
    "angles_in_one_segment": ("arc(A, B, C)", "arc(A, C, avoiding=B)"),
    "cyclic_opposite_angles": ("arc(A, C, avoiding=B)", "arc(A, B, C)"),
    "obtuse_central_angle": ("360 - 2", "2"),
    "angle_at_the_orthocenter": ("180 - t.A", "t.A"),
    "angle_at_the_excenter": ("90 -", "90 +"),
    "orthic_angle": ("2 * t.A", "t.A"),
    "obtuse_inside_a_diameter": ("> 90", "> 100"),
    "angle_sum_in_space": ("180", "540"),
    "angle_side_angle": ("congruent(A, B, C, D, E, F)", "congruent(A, B, C, E, D, F)"),
    "angle_angle_side": ("t.a == u.a", "t.a == u.b"),
    "side_side_side": ("t.A == u.A", "t.A == u.B"),
    "hypotenuse_and_leg": ("(t.c == u.c", "(t.c == u.b"),
    "equal_angles_face_equal_sides": ("t.b == t.c", "t.b == t.a"),
    "isosceles_with_sixty": ("60", "45"),
    "cosine_law_at_120": ("+ t.b * t.c", "- t.b * t.c"),
    "supplementary_angles_are_concyclic": ("180", "90"),
    "alternate_angles_make_parallels": ("opposite_sides", "same_side"),
    "golden_triangle": ("1 + sqrt", "2 + sqrt"),
    "equal_altitudes": ("t.B == t.C", "t.B == t.A"),
    "larger_angle_faces_larger_side": ("t.a > t.b", "t.a > t.c"),
    "largest_angle_is_sixty_or_more": ("60", "61"),
    "obtuse_side_is_long": ("90", "80"),
    "hinge": ("distance(B, C) >", "distance(B, C) <"),
    "perpendicular_is_shortest": ("<=", ">="),
    "median_below_mean_of_sides": ("t.b + t.c", "t.a + t.c"),
    "bisector_below_median": ("<=", "<"),
    "cevian_below_longer_side": ("t.b >= t.c", "t.b >= t.a"),
    "centroid_is_inside": ("centroid", "circumcenter"),
    "incenter_is_inside": ("incenter(", "excenter("),
    "acute_circumcenter_is_inside": ("acute_triangle", "obtuse"),
    "obtuse_circumcenter_is_outside": ("obtuse(", "acute("),
    "triangle_inside_its_circumcircle": ("circumcircle", "incircle"),
    "chord_inside_its_circle": ("segment", "ray"),
    "convex_diagonals_cross": ("convex(A, B, C, D)", "convex(A, C, B, D)"),
    "parallelogram_is_convex": ("convex(A, B, C, D)", "convex(A, B, D, C)"),
    "crossbar": ("between(B, X, C)", "between(A, X, P)"),
    "bisector_meets_the_far_side": ("angle_bisector(B, A, C)", "angle_bisector(B, A, C, external=True)"),
    "diagonal_splits_the_area": ("convex(A, B, C, D)", "convex(A, C, B, D)"),
    "cevian_splits_the_area": ("* distance(B, D)", "* distance(B, C)"),
    "tangent_length": ("t.a", "t.b"),
    "right_triangle_inradius": ("- t.a", "+ t.a"),
}
SCHOOL = {entry.name: entry for entry in catalogue.entries("school")}


def test_there_are_forty_and_each_has_a_twin():
    assert len(SCHOOL) >= 40
    assert set(TWINS) == set(SCHOOL)


@pytest.mark.parametrize("name", SCHOOL)
def test_theorem_is_proved_on_plain_conditions(name):
    result = SCHOOL[name].prove()
    assert result.verdict == "proved", result
    assert not re.search("shown|the proof|±", " ".join(result.conditions))


@pytest.mark.parametrize("name", SCHOOL)
def test_false_twin_is_refuted(name):
    old, new = TWINS[name]
    before, found, after = SCHOOL[name].source.rpartition(old)
    assert found
    scope = {**vars(euclid_ring), "Statement": Statement, "stated": catalogue.stated, "theorem": lambda f: f}
    exec(before + new + after, scope)
    assert prove(scope[name]()).verdict == "refuted"
