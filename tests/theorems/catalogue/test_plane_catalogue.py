"""Every plane theorem of the catalogue is proved, and a small change to its script is refuted."""

import pytest

import euclid_ring
from theorems import InputError, Statement, catalogue, prove

# The last occurrence of the first text becomes the second.
TWINS = {
    "pythagoras": ("** 2 + distance", "** 2 - distance"),
    "pons_asinorum": ("A, C, B)", "B, A, C)"),
    "angle_sum": ("180", "360"),
    "law_of_cosines": ("- 2 *", "+ 2 *"),
    "law_of_sines": ("angle(B, A, C)", "angle(A, B, C)"),
    "heron": ("(s - c)", "(s + c)"),
    "midline": ("/ 2", "/ 3"),
    "medians_concur": ("2 *", "3 *"),
    "altitudes_concur": ("(C, H, A, B)", "(C, H, A, C)"),
    "perpendicular_bisectors_concur": ("perpendicular_bisector(C, A)", "perpendicular_line(B, C, A)"),
    "angle_bisectors_concur": ("I, C, A)", "I, A, C)"),
    "angle_bisector_theorem": ("A, B, A, C)", "A, C, A, B)"),
    "apollonius": ("== 2", "== 3"),
    "stewart": ("- t * (1", "+ t * (1"),
    "ceva": ("== 1", "== -1"),
    "menelaus": ("== -1", "== 1"),
    "van_aubel_cevians": ("B) +", "B) *"),
    "routh": ("- t + 1", "+ t + 1"),
    "euler_line": ("2 *", "3 *"),
    "leibniz": ("+ 3 *", "+ 2 *"),
    "carnot_perpendiculars": ("(F - B)", "(F - C)"),
    "viviani": ("sqrt(3)", "sqrt(2)"),
    "orthic_bisectors": ("A, D, E)", "B, D, E)"),
    "isogonal_centers": ("O, A, C)", "C, A, O)"),
    "symmedian": ("M, A, C)", "O, A, C)"),
    "gergonne_point": ("line(C, F)", "line(C, I)"),
    "nagel_line": ("2 *", "3 *"),
    "excentral_orthocenter": ("(I, K, L, J)", "(I, K, L, A)"),
    "orthopole": ("(F, X, A, B)", "(C, X, A, B)"),
    "droz_farny": ("(H, H, P)", "(H, A, P)"),
    "napoleon": ("(A, B, 60)", "(A, B, -60)"),
    "fermat_point": ("(A, B, 60)", "(A, B, -60)"),
    "kiepert": ("(X + Y) / 2", "(X + 2 * Y) / 3"),
    "morley": ("angle_trisector(B, A, C)", "angle_bisector(B, A, C)"),
    "thales": ("P, A, P, B", "P, A, P, O"),
    "inscribed_angle": ("** 2", "** -2"),
    "tangent_chord": ("A, C, B)", "B, C, A)"),
    "intersecting_chords": ("(D - P)", "(D - C)"),
    "tangent_secant": ("(T - P)", "(T - A)"),
    "ptolemy": ("(C, D) +", "(C, D) -"),
    "van_schooten": ("opposite_sides", "same_side"),
    "simson": ("circumcircle(A, B, C)", "circle(A, B)"),
    "steiner_line": ("orthocenter", "centroid"),
    "orthocenter_reflection": ("orthocenter", "centroid"),
    "nine_points": ("midpoint(H, C)", "midpoint(H, L)"),
    "nine_point_center_bisects": ("(N, O, H)", "(O, N, H)"),
    "feuerbach": ("nine_point_circle", "circumcircle"),
    "euler_distance": ("- twice_radii", "+ twice_radii"),
    "trillium": ("M, B, M, I", "M, B, M, A"),
    "miquel": ("(C, D, E, M)", "(C, D, F, M)"),
    "miquel_quadrilateral": ("(A, B, F, M)", "(A, C, F, M)"),
    "reim": ("(P, C, D, E)", "(P, C, D, Q)"),
    "butterfly": ("(M, O, M)", "(M, O, A)"),
    "brahmagupta": ("midpoint(A, D)", "midpoint(C, D)"),
    "anticenter": ("circumcircle(A, B, C)", "circle(A, B)"),
    "brocard": ("(O, P, Q, R)", "(O, A, Q, R)"),
    "pascal_on_a_circle": ("line(F, A)", "line(F, B)"),
    "newton_quadrilateral": ("midpoint(A, C), midpoint(B, D)", "midpoint(A, B), midpoint(C, D)"),
    "radical_center": ("radical_axis(c, a)", "perpendicular_bisector(C, A)"),
    "monge": ("(c - a)", "(c + a)"),
    "la_hire": ("lies_on(P", "lies_on(A"),
    "inverse_of_a_line": ("concyclic(O", "concyclic(R"),
    "johnson": ("(O, A, H, P)", "(O, A, H, A)"),
    "taylor_circle": ("S, T, U)", "S, T, D)"),
    "pedal_circle": ("isogonal_conjugate(P, A, B, C)", "centroid(P, A, B, C)"),
    "conway_circle": ("B + b", "B + a"),
    "varignon": ("2 * area", "3 * area"),
    "parallelogram_law": ("+ 2 *", "+ 3 *"),
    "euler_quadrilateral": ("+ 4 *", "+ 2 *"),
    "british_flag": ("perpendicular_line(B, A, B)", "line(B, P)"),
    "trapezoid_line": ("parallel_line", "perpendicular_line"),
    "van_aubel": ("i / 2", "i / 3"),
    "thebault_squares": ("parallelogram_vertex", "centroid"),
    "bottema": ("-90", "90"),
    "finsler_hadwiger": ("(E, A, 90)", "(E, A, 60)"),
    "two_reflections": ("** 2", "** -2"),
    "three_half_turns": ("(A, B, C)", "(B, A, C)"),
    "spiral_center": ("(A, C, X, S)", "(A, D, X, S)"),
    "hjelmslev": ("reflection(A, B)", "rotation(B, 90)"),
    "cauchy_schwarz": (">=", "<"),
    "triangle_inequality": ("C) <", "C) >"),
    "ptolemy_inequality": ("<= sides", "> sides"),
    "weitzenbock": ("<=", ">"),
}
PLANE = {entry.name: entry for entry in catalogue.entries("plane")}


def test_there_are_sixty_and_each_has_a_twin():
    assert len(PLANE) >= 60
    assert set(TWINS) == set(PLANE)
    assert all(entry.summary for entry in PLANE.values())


@pytest.mark.parametrize("name", PLANE)
def test_theorem_is_proved(name):
    result = PLANE[name].prove()
    assert result.verdict == "proved", result
    assert result.name == name


@pytest.mark.parametrize("name", PLANE)
def test_false_twin_is_refuted(name):
    old, new = TWINS[name]
    before, found, after = PLANE[name].source.rpartition(old)
    assert found
    scope = {**vars(euclid_ring), "Statement": Statement, "stated": catalogue.stated, "theorem": lambda f: f}
    exec(before + new + after, scope)
    assert prove(scope[name]()).verdict == "refuted"


def test_theorems_are_imported_by_name_and_keep_their_point_names():
    from theorems.catalogue import simson

    assert simson.prove(method="frame").claim == "D, E, F are collinear"
    with pytest.raises(AttributeError, match="no theorem named 'simpson'"):
        _ = catalogue.simpson
    with pytest.raises(InputError, match="no topic 'planar'"):
        catalogue.entries("planar")


def test_names_are_unique_across_topics():
    names = [entry.name for entry in catalogue.entries()]
    assert len(names) == len(set(names))
