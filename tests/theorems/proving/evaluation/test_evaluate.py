from fractions import Fraction

import pytest

import euclid_ring
from euclid_ring import (
    GeometryError,
    angle,
    area,
    bracket,
    degrees,
    distance,
    point_at,
    points,
    scalars,
    sqrt,
)
from theorems import evaluate, prove
from theorems.formats.alphageometry.parser import parse

A, B, C, D = points("A B C D")
X, Y = euclid_ring.vectors("X Y")
(r,) = scalars("r")
O, H = euclid_ring.circumcenter(A, B, C), euclid_ring.orthocenter(A, B, C)
E, M = euclid_ring.equilateral_vertex(A, B), euclid_ring.midpoint(B, C)
L = euclid_ring.point_on(euclid_ring.line(B, C))
SCOPE = {**vars(euclid_ring), **globals()}


@pytest.mark.parametrize(
    ("quantity", "text"),
    [
        ("distance(A, M)", "√(2 |AB|² + 2 |AC|² - |BC|²)/2"),
        ("distance(O, A)", "|AB| |AC| |BC|/(4 |area(ABC)|)"),
        ("incircle(A, B, C).radius", "2 |area(ABC)|/(|AB| + |AC| + |BC|)"),
        ("distance(A, H) / distance(O, M)", "2"),
        ("area(A, B, point_along(B, C, r)) / area(A, B, C)", "r"),
        ("area(A, B, L)", "area(ABC) t(L)"),
        ("area(A, B, C, D)", "area(ABC) + area(ACD)"),
        ("distance(A, rotate(A, B, 20))**2", "-2 |AB|²(cos(20°) - 1)"),
        ("area(B, A, rotate(A, B, 110))", "|AB|² cos(20°)/2"),
        (
            "distance(A, intersection(angle_bisector(B, A, C), line(B, C)))",
            "√(|AB| |AC|(|AB| + |AC| + |BC|)(|AB| + |AC| - |BC|))/(|AB| + |AC|)",
        ),
        ("(X + Y)**2", "|X|² + |Y|² + 2 (X·Y)"),
        ("bracket(X + Y, X - Y)", "-2 [X, Y]"),
        ("distance(A, point_at(0, 0))", "√(x(A)² + y(A)²)"),
        ("cross_ratio(A, B, midpoint(A, B), mirror(A, B))", "-1/2"),
        ("centroid(A, B, C)", "A + 1/3 (B - A) + 1/3 (C - A)"),
        ("rotate(point_at(2, 0), point_at(0, 0), 60)", "(1, √3)"),
        ("angle(A, B, C, directed=False)", "arccos((|AB|² - |AC|² + |BC|²)/(2 |AB| |BC|))"),
    ],
)
def test_formula_in_the_free_objects(quantity, text):
    asked = eval(quantity, SCOPE)
    found = evaluate(asked)
    assert found.texts == (text,)
    assert found.result.verdict == "proved"
    assert prove(asked == found.value)


def test_a_formula_holds_only_free_objects_and_has_the_right_numbers():
    corners = point_at(0, 0), point_at(4, 0), point_at(0, 3)
    assert evaluate(distance(euclid_ring.incenter(*corners), corners[0])).value == sqrt(2)
    formula = evaluate(distance(O, H) ** 2).value
    assert prove(formula == 9 * (O - A) ** 2 - (B - A) ** 2 - (C - B) ** 2 - (A - C) ** 2)
    assert not set("OHP") & set(repr(formula))


def test_constants_are_exact():
    assert evaluate(area(A, B, euclid_ring.centroid(A, B, C)) / area(A, B, C)).value == Fraction(1, 3)
    diagonal = distance(B, euclid_ring.rotate(B, A, 108)) / distance(A, B)
    assert evaluate(diagonal).value == (1 + sqrt(5)) / 2
    nearly = evaluate((1 + Fraction(1, 10**150)) * area(A, B, C) / area(A, B, C))
    assert nearly.value == 1 + Fraction(1, 10**150)


def test_given_signs_simplify():
    assert evaluate(abs(r * X) / abs(X)).texts == ("|r|",)
    assert evaluate(abs(r * X) / abs(X), given=[r < 0]).texts == ("-r",)


def test_given_equations_are_met_by_a_construction():
    sides = [euclid_ring.equal_lengths(A, B, A, C), euclid_ring.equal_lengths(A, B, B, C)]
    assert evaluate(angle(A, B, C, directed=False), given=sides).texts == ("60°",)
    right = euclid_ring.perpendicular(A, B, A, C)
    assert evaluate(distance(A, M) / distance(B, C), given=[right]).value == Fraction(1, 2)
    assert not evaluate(r, given=[r**5 + r == 7])


def test_conditions_are_those_of_the_figure():
    assert evaluate(distance(O, A)).conditions == ["A, B, C are not collinear"]
    assert evaluate(r / (r * (r - 1))).conditions == ["r (r - 1) ≠ 0"]


def test_an_angle_says_how_it_is_meant():
    right = evaluate(angle(A, euclid_ring.foot(A, B, C), B))
    assert (right.value.degrees, right.modulo) == (90, 180)
    assert "directed, modulo 180°" in str(right)
    turned = evaluate(angle(B, A, euclid_ring.rotate(B, A, -150)))
    assert (turned.texts, turned.modulo) == (("-150°",), 360)
    assert evaluate(angle(B, A, euclid_ring.rotate(B, A, -150)), modulo=180).value == degrees(30)
    plain = evaluate(angle(B, A, E, directed=False))
    assert (plain.texts, plain.modulo) == (("60°",), None)
    assert "not directed" in str(plain)
    assert evaluate(angle(point_at(1, 0), point_at(0, 0), point_at(1, 3)), modulo=180).texts == ("arctan(3)",)


def test_an_open_choice_is_reported():
    found = evaluate(angle(B, A, E))
    assert found.texts == ("-60°", "60°")
    assert "depends on an open choice in the construction of E" in str(found)
    assert len(evaluate(area(A, B, E)).values) == 2
    with pytest.raises(GeometryError, match="no single value"):
        _ = found.value


def test_no_value_is_explained():
    P = euclid_ring.point_on(euclid_ring.circle(A, B))
    moving = evaluate(area(A, B, P))
    assert not moving
    assert "depends on where P lies" in str(moving)
    assert evaluate(distance(A, euclid_ring.circumcenter(A, B, (A + B) / 2))).result.verdict == "degenerate"
    with pytest.raises(GeometryError, match="not a line"):
        evaluate(euclid_ring.line(A, B))
    with pytest.raises(GeometryError, match="only to a directed angle"):
        evaluate(r, modulo=180)


def volume(P, Q, R, S):
    return bracket(Q - P, R - P, S - P) / 6


def test_the_parts_of_a_cut_tetrahedron():
    A, B, C, D = points("A B C D", 3)
    P, Q, R, S = ((near + r * far) / (1 + r) for near, far in ((A, D), (A, C), (B, C), (B, D)))
    first = volume(A, P, Q, R) + volume(A, P, R, S) + volume(A, R, B, S)
    second = volume(D, P, Q, R) + volume(D, P, R, S) + volume(D, Q, C, R)
    assert evaluate(-first / second).texts == ("r²(r + 3)/(3r + 1)",)


def test_a_volume_in_terms_of_other_volumes():
    A, B, C, D, G = points("A B C D G", 3)
    way = G - D
    P, Q, R = (
        K + bracket(D - K, S - D, T - D) / bracket(way, S - D, T - D) * way
        for K, S, T in ((A, B, C), (B, A, C), (C, A, B))
    )
    assert evaluate(volume(G, P, Q, R)).texts == ("3 volume(ABCD) - volume(ABCG)",)


@pytest.mark.parametrize(
    ("text", "claim"),
    [
        ("a b c = triangle a b c; m = midpoint m a b; n = midpoint n a c ? rcompute m n b c", "= 1/2"),
        ("a = free a; b = lconst b a 3; m = mirror m a b ? lcompute a m", "= 6"),
        ("a b = segment a b; c = s_angle a b c 25o ? acompute b a b c", "= 25° (directed, modulo 180°)"),
        ("a b = segment a b; c = eq_triangle c a b ? acompute a b b c", "= 60° or 120°"),
        ("a b c = triangle a b c; d = foot d a b c ? coll b c d; acompute a d b c", "collinear and"),
    ],
)
def test_questions_are_answered_with_a_proof(text, claim):
    result = prove(parse(text))
    assert result.verdict == "proved"
    assert claim in result.claim
    assert result.steps


def test_an_answered_question_does_not_hide_a_false_goal():
    assert (
        prove(parse("a b c = triangle a b c; d = foot d a b c ? coll a c d; acompute a d b c")).verdict
        == "refuted"
    )
