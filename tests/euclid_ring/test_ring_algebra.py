"""`ga.simplify`, `expand`, `explain` and `is_zero` on the Euclid ring, against Cartesian coordinates."""

import pickle
import subprocess
import sys
from itertools import islice
from random import Random

import pytest

import ga
from euclid_ring import (
    Angle,
    Complex,
    Element,
    GeometryError,
    Point,
    Scalar,
    Vector,
    angle,
    angle_trisector,
    area,
    bracket,
    centroid,
    circle,
    circumcenter,
    degrees,
    distance,
    foot,
    incenter,
    intersection,
    intersections,
    line,
    midpoint,
    orthocenter,
    point_at,
    point_on,
    points,
    scalars,
    solid,
    sqrt,
    vectors,
)
from euclid_ring.element import element
from euclid_ring.figure import Figure
from euclid_ring.witnesses import witnesses
from ga.symbolic import laws
from tests.theorems.methods.rewriting.printed_formulas import Formula
from theorems import prove

A, B, C, D = points("A B C D")
U, V, W = vectors("U V W")
x, y = scalars("x y")
F, M, O = foot(C, A, B), midpoint(A, B), circumcenter(A, B, C)
P, Q = point_on(line(A, B)), point_on(circle(A, B))
X = intersection(line(A, C), circle(B, A), other_than=A)
Y = intersection(line(C, D), circle(A, B))
FIRST, SECOND = intersections(line(C, D), circle(A, B))
a, b, c, d = points("a b c d", 3)
u, v, w, z = vectors("u v w z", 3)
cross = solid.cross


def assert_equal(first, second):
    """Equal on random figures, in ball arithmetic on coordinates."""
    if isinstance(first, Complex | Element):
        roots = [part.term for part in (element(first) - second).parts.values()]
    else:
        roots = [(first - second).term]
    figure = Figure(roots, {}, getattr(first, "dimension", None))
    found = list(islice(witnesses(roots, figure.dimension, figure.conditions), 4))
    assert found and not any(witness.is_nonzero(root) for witness in found for root in roots)


SHORT_FORMS = [
    ((F - A) | (B - A), "AB·AC"),
    (F, "A + (AB·AC) AB/AB²"),
    (area(A, B, centroid(A, B, C)), "[ABC]/6"),
    ((O - A).square, "AC² AB² BC²/(4 [ABC]²)"),
    (distance(A, M) / distance(A, B), "1/2"),
    (distance(C, F), "√([ABC]²/AB²)"),
    (incenter(A, B, C), "A + (|AC| AB + |AB| AC)/(|AC| + |BC| + |AB|)"),
    ((P - A).square, "t² AB²"),
    (distance(A, Q), "|AB|"),
    (Q - B, "AQ - AB"),
    (X, "A + 2 (AB·AC) AC/AC²"),
    (Y, "C + (λ CD² - AC·CD) CD/CD²"),
    ((FIRST - C) | (SECOND - C), "AC² - AB²"),
    (midpoint(A, 2 * B - A), "B"),
    (sqrt(x * x) - x, "|x| - x"),
    (sqrt(8) - sqrt(2), "√2"),
    ((U | V) * U + bracket(U, V) * U.perp, "U² V"),
    (U * V * W - W * V * U, "0"),
    (U * V + V * U, "2 U·V"),
    ((U + 1) * (V - 1), "U·V - 1 + V - U + [U, V] i"),
    ((A ^ B) + (B ^ C) + (C ^ A), "[ABC] i"),
    ((B - A) * degrees(60), "(AB + √3 AB⊥)/2"),
    (angle(B, A, C), "(AB·AC)/(|AB| |AC|) + ([ABC]/(|AB| |AC|)) i"),
    (midpoint(point_at(0, 0), point_at(2, 4)), "O + e1 + 2 e2"),
    (point_at(1, 2, 3) - point_at(1, 0, 0), "2 e2 + 3 e3"),
    (cross(u, cross(v, w)), "(u·w) v - (u·v) w"),
    (cross(cross(u, v), cross(w, z)), "[u, v, z] w - [u, v, w] z"),
    (bracket(b - a, c - a, solid.foot(d, solid.plane(a, b, c)) - a), "0"),
]


@pytest.mark.parametrize(("value", "text"), SHORT_FORMS, ids=[text for _, text in SHORT_FORMS])
def test_the_result_is_an_equal_value_of_the_same_kind_in_the_figures_names(value, text):
    short, long = ga.simplify(value), ga.expand(value)
    assert str(short) == text
    for kind in (Scalar, Vector, Point, Complex, Angle, Element):
        assert isinstance(short, kind) == isinstance(long, kind) == isinstance(value, kind)
    assert_equal(value, short)
    assert_equal(value, long)


def test_expand_multiplies_out():
    assert str(ga.expand((B - C).square - (A - B).square)) == "AC² - 2 AB·AC"
    assert str(ga.expand(M)) == "A + AB/2"
    assert str(ga.expand((x + 1) ** 2 / (2 * y))) == "(x² + 2 x + 1)/(2 y)"


def test_a_result_can_be_proved_equal_and_built_on():
    for value in (F, (P - C).square, Q - C, Y):
        assert prove(value == ga.simplify(value))
    assert not prove(ga.simplify(F) == M)
    assert str(ga.simplify(midpoint(ga.simplify(M), A))) == "(3 A + B)/4"
    assert str(pickle.loads(pickle.dumps(ga.simplify((F - A) | (B - A))))) == "AB·AC"


def test_explain_uses_the_callers_names_and_names_the_laws():
    T = foot(A, B, C)
    derivation = ga.explain((T - A).square)
    assert isinstance(derivation, ga.Derivation)
    assert (
        derivation.steps[0].text.startswith("T = ") and "the foot from A to BC" in derivation.steps[0].reason
    )
    assert derivation.steps[-1].text == "AT² = [ABC]²/BC²"
    assert derivation.rules == (laws.EXPAND_INNER, laws.GRAM)


@pytest.mark.parametrize(
    ("value", "rules"),
    [
        (U | V, set()),
        ((U + V) | W, {laws.EXPAND_INNER}),
        (U.perp.perp, {laws.TURN_TWICE}),
        (U.perp | V, {laws.INNER_WITH_TURN}),
        (U.perp | V.perp, {laws.INNER_OF_TURNS}),
        (bracket(U, V.perp), {laws.OUTER_WITH_TURN}),
        (bracket(U.perp, V.perp), {laws.OUTER_OF_TURNS}),
        ((U | V) ** 2 + bracket(U, V) ** 2, {laws.GRAM}),
        (bracket(U, V) * (W | U) + bracket(V, W) * U.square + bracket(W, U) * (V | U), {laws.CRAMER}),
        (sqrt(x) * sqrt(x), {laws.ROOT_SQUARED}),
        ((Q - A).square, {laws.RADIUS_SQUARED}),
        (cross(u, cross(v, w)), {laws.DOUBLE_CROSS}),
        (cross(u, v) | cross(w, z), {laws.INNER_OF_CROSSES}),
    ],
    ids=str,
)
def test_explain_names_the_laws_that_are_needed_and_no_others(value, rules):
    assert set(ga.explain(value).rules) == rules


def test_is_zero_proves_with_conditions_and_refutes_with_a_figure():
    G, H = centroid(A, B, C), orthocenter(A, B, C)
    decision = ga.is_zero((H - G) - 2 * (G - O))
    assert decision.method == "rewriting" and decision.conditions == ("A, B, C are not collinear",)
    found = ga.is_zero((H - G) - 3 * (G - O)).counterexample
    corners = [point_at(*found.floats(name).values()) for name in "ABC"]
    assert [float(t) for t in orthocenter(*corners).coordinates] == pytest.approx(
        [*found.floats("H").values()]
    )
    assert not ga.is_zero(found.value) and set(found.values) == set("ABCGHO")


def test_a_root_is_not_taken_for_what_it_squares_to():
    assert not ga.is_zero(sqrt(x * x) - x) and not ga.is_zero(sqrt(x * x) + x)
    assert not ga.is_zero(distance(A, P) + distance(P, B) - distance(A, B))
    assert ga.is_zero(distance(A, M) + distance(M, B) - distance(A, B))
    assert not ga.is_zero(Y - FIRST) and not ga.is_zero(Y - SECOND)
    assert ga.is_zero(abs(x) * abs(y) - abs(x * y)).verdict == "undecided"
    assert ga.is_zero(sqrt(x) * sqrt(x) - x).conditions == ("x ≥ 0",)
    assert ga.is_zero(x / x - 1).conditions == ("x ≠ 0",)


@pytest.mark.parametrize(
    "zero", [(U | V) ** 2 + bracket(U, V) ** 2 - U.square * V.square, abs(x) * abs(y) - abs(x * y)]
)
def test_a_divisor_that_is_zero_never_cancels(zero):
    assert ga.is_zero(zero / zero - 1).verdict == "undecided"
    with pytest.raises(ga.UndecidedError, match="no figure"):
        ga.simplify(zero / zero)


@pytest.mark.parametrize(
    ("value", "error", "cause"),
    [
        (A + B, GeometryError, "total weight 2"),
        (line(A, B), GeometryError, "not a line"),
        (M == F, GeometryError, "is a claim"),
        (U * degrees(20), GeometryError, "an angle of 20°"),
        (point_on(angle_trisector(A, B, C)), GeometryError, "trisected"),
        (U.square + u.square, GeometryError, "cannot mix"),
        (x / (A - A).square, ga.NotInvertibleError, "divisor is zero"),
        (sqrt(-1 - x * x), ga.UndecidedError, "no figure"),
        ((x + y + U.square + V.square) ** 60, ga.LimitError, "out of size"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_is_out_of_scope_is_refused(value, error, cause):
    with pytest.raises(error, match=cause):
        ga.simplify(value)


def test_arguments_that_are_for_multivectors_are_refused():
    with pytest.raises(ga.AlgebraError, match="to_multivector"):
        ga.simplify(U, ga.PLANE_RULES)
    with pytest.raises(ga.AlgebraError, match="use prove"):
        ga.is_zero(x, given=[x])
    with pytest.raises(GeometryError, match="never zero"):
        ga.is_zero(A)


def test_random_figures_keep_their_value_and_print_it():
    for seed in range(25):
        random, figure = Random(seed), [A, B, C]
        for name in "KL":
            construction, count = random.choice([(midpoint, 2), (foot, 3), (centroid, 3), (orthocenter, 3)])
            figure.append(construction(*random.sample(figure[: 3 if seed % 3 else None], count)).named(name))
        p, q, r = random.sample(figure, 3)
        value = random.choice([(p - q) | (r - q), bracket(p - q, r - q), (p - q).perp + (r - A), figure[-1]])
        witness = next(witnesses([point.term for point in figure], 2, []))
        places = {str(point): complex(*map(float, witness.components(point.term))) for point in figure}
        expected = complex(*map(float, witness.components(value.term)))
        for result in (ga.simplify(value), ga.expand(value)):
            assert_equal(value, result)
            assert Formula(str(result), places).sum() == pytest.approx(expected, abs=1e-7), str(result)


FIRST_USE = """
import sys, ga
from euclid_ring import midpoint, points
A, B = points("A B")
print(*{"ga.symbolic.forms", "numpy"} & set(sys.modules))
print(ga.simplify(midpoint(A, B) - A))
"""


def test_the_ring_loads_no_normal_form_until_it_is_asked_for():
    assert subprocess.check_output([sys.executable, "-c", FIRST_USE], text=True) == "\nAB/2\n"
