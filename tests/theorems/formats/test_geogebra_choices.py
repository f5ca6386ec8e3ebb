"""GeoGebra files: what the drawing decides is stated, arguments are honoured, and goals can be given."""

import cmath
import math

import pytest

from tests.theorems.formats.reading import drawn
from tests.theorems.formats.test_geogebra_files import (
    FOOT,
    SIXTH,
    SLIDER,
    A,
    B,
    C,
    b,
    c,
    command,
    construction,
    element,
    expression,
    point,
)
from theorems import prove
from theorems.errors import InputError
from theorems.formats import read_problems


def asked(folder, steps, goal):
    path = folder / "figure.xml"
    path.write_text(construction(steps), "utf-8")
    [problem] = read_problems(path, goals=[goal])
    return problem.statement()


def on(path, label, at):
    return command("Point", path, point(label, at))


def slider(label, value, low, high, kind="numeric"):
    inside = f'<value val="{value}"/><show object="true"/><slider min="{low}" max="{high}"/>'
    return element(kind, label, inside)


FAR = point("D", 9 + 4j)
APEX = command("Intersect", "Circle[A, B]; Circle[B, A]; 1", point("X", A + (B - A) * SIXTH))
FIVE = point("D", 6 + 5j) + point("E", 3.5 + 0j) + command("Conic", "A; B; C; D; E", element("conic", "k"))
SIXTH_POINT = FIVE + on("k", "F", 0.75 + 3j)
PASCAL = ", ".join(f"Intersect(Line({P}, {Q}), Line({R}, {S}))" for P, Q, R, S in ("ABDE", "BCEF", "CDFA"))
EQUATION = expression(
    "x^2 + 4y^2 = 4", element("conic", "k", '<matrix A0="1" A1="4" A2="-4" A3="0" A4="0" A5="0"/>')
)
ON_SEMICIRCLE = on("Semicircle[A, B]", "P", (A + B) / 2 + 0.5j * (B - A))
INTERIOR = command("Angle", "Polygon[A, B, C]", *[element("angle", name) for name in "αβγ"])


@pytest.mark.parametrize(
    ("steps", "goal", "stated"),
    [
        (FAR, "ClosestPoint(Segment(A, B), D) == B", "the foot from D to AB lies beyond B"),
        (FAR, "Distance(D, Ray(B, A)) == Distance(D, B)", "the foot from D to BA lies beyond B"),
        ("", "Distance(C, Segment(A, B)) == Distance(C, Line(A, B))", "C to AB lies on segment AB"),
        ("", "Max(Distance(A, B), Distance(A, C)) == Distance(A, B)", "|B - A| ≥ |C - A|"),
        ("", "Min({Segment(A, B), Segment(A, C)}) == Segment(A, C)", "|B - A| > |C - A|"),
        ("", "If(Distance(A, B) < Distance(A, C), B, C) == C", "|B - A| ≥ |C - A|"),
        ("", "sgn(Dot(B - A, C - A)) == 1", "(B - A)·(C - A) > 0"),
        ("", "Distance(Line(A, B), Line(A, C)) == 0", "AB is not parallel to AC"),
        (APEX, "X == Rotate(B, 60°, A)", "X lies to the left of the line from A to B"),
        (APEX, "Intersect(Circle(B, A), Circle(A, B), 2) == Rotate(B, -60°, A)", "X lies to the left"),
        ("", "Intersect(Circle(A, B), Circle(B, A), C) == Rotate(B, 60°, A)", "is nearer to C"),
        (INTERIOR, "α + β + γ == 180°", "∡BAC is between 0° and 180°"),
        ("", "Rotate(B, Angle(B, A, C) / 2, A) ∈ AngleBisector(B, A, C)", "∡BAC is between 0° and 180°"),
        (SLIDER.replace("true", "false"), "Dilate(B, t, A) == Midpoint(A, B)", "t = 1/2, as it is saved"),
        (slider("n", 4, 3, 9), "Vertex(Polygon(A, B, n), 4) == Rotate(B, 360° / n, A)", "n = 4, as it is"),
        (slider("t", 2, 0, 5), "Point(Segment(A, B), t) == B", "t > 1"),
        (element("boolean", "s", '<value val="true"/>'), "If(s, A, B) == A", "s is true, as it is saved"),
        ("", "Intersect(Segment(A, B), PerpendicularLine(C, Line(A, B))) ∈ Line(A, B)", "on segment AB"),
        (point("M", (A + B) / 2), "AffineRatio(A, B, M) + AffineRatio(B, A, M) == 1", "M are collinear"),
    ],
)
def test_what_the_drawing_decides_is_a_condition(tmp_path, steps, goal, stated):
    statement = asked(tmp_path, steps, goal)
    result = prove(statement)
    assert result.verdict == "proved"
    assert any(stated in condition for condition in result.conditions)
    assert any(stated in statement.say(hypothesis) for hypothesis in statement.given)


def test_a_choice_that_the_goal_does_not_use_is_not_stated(tmp_path):
    steps = APEX + command("Max", "Segment[A, B]; 1", element("numeric", "m"))
    assert not asked(tmp_path, steps, "AreCollinear(A, B, Midpoint(A, B))").given


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("Point[Segment[A, B], 2]", B),
        ("Point[Segment[A, B], -1]", A),
        ("Point[Ray[A, B], 0.75]", A + 3 * (B - A)),
        ("Point[Line[A, B], 0.25]", A - (B - A)),
        ("Point[Circle[A, B], 0.25]", A - 1j * c),
        ("Point[Circle[A, B], 0.6]", A + c * cmath.exp(0.2j * math.pi)),
        ("Point[Polygon[A, B, C], 0.5]", (B + C) / 2),
        ("Point[PolyLine[A, B, C], 0.25]", (A + B) / 2),
        ("Point[{1, 2}]", 1 + 2j),
        ("Intersect[Circle[A, B], Line[A, B]]", B),
        ("Intersect[Circle[A, 1], Line[A, B], 1]", A - (B - A) / c),
        ("Intersect[Circle[A, 1], Line[B, A], 1]", A + (B - A) / c),
        ("Intersect[Circle[A, 1], Segment[A, B], 1]", A + (B - A) / c),
        ("Intersect[Semicircle[A, B], LineBisector[A, B]]", (A + B) / 2 + 0.5j * (B - A)),
        ("Intersect[Mirror[Semicircle[A, B], Line[A, B]], LineBisector[A, B]]", (A + B) / 2 - 0.5j * (B - A)),
        (
            "Intersect[CircleArc[A, C, B], Line[A, Midpoint[B, C]]]",
            A - b * cmath.rect(1, cmath.phase(B + C - 2 * A)),
        ),
        ("Intersect[Arc[Circle[A, 1], 10°, 100°], Line[A, C]]", A + (C - A) / b),
        ("Center[Mirror[Line[A, B], Circle[C, 1]]]", C + 0.5 / (FOOT - C).conjugate()),
        ("Center[Mirror[Circle[B, 1], Circle[A, 2]]]", A + 4 * (B - A) / (c**2 - 1)),
        ("Translate[C, A]", C + A),
        ("Rotate[B, 0°, A]", B),
        ("Polar[Line[A, B], Parabola[C, Line[A, B]]]", C),
        ("Center[Conic[B, C, 2A - B, 2A - C, (0, 3)]]", A),
    ],
)
def test_every_argument_is_honoured(tmp_path, formula, expected):
    statement = asked(tmp_path, expression(formula, point("X")), "X == C")
    assert abs(drawn(statement)["X"] - expected) < 0.05


@pytest.mark.parametrize(
    ("steps", "true", "false"),
    [
        ("", *[f"AreCollinear(A, Point(Circle(A, B), 0.25), Point(Circle(A, B), {t}))" for t in (0.75, 0.5)]),
        ("", *[f"Point(Line(A, B), 0.6123456789) == Point(Line(A, B), 0.612345678{k})" for k in (9, 1)]),
        (APEX, *[f"X == Intersect(Circle(A, B), Circle(B, A), {k})" for k in (1, 2)]),
        ("", *[f"Intersect(Circle(A, C), Circle(B, C), {k}) == Reflect(C, Line(A, B))" for k in (2, 1)]),
        ("", "AreCongruent(Line(A, B), Line(A, C))", "AreEqual(Line(A, B), Line(A, C))"),
        ("", "AreCongruent(A, B)", "AreEqual(A, B)"),
        ("", "AreEqual(Segment(A, B), Segment(B, A))", "!AreEqual(Segment(A, B), Segment(B, A))"),
        ("", *[f"AreCongruent(Ellipse(A, B, C), Ellipse(B, A, {X}))" for X in ("A + B - C", "2C - A")]),
        ("", "AreConcyclic(A, B, Midpoint(A, B), Reflect(A, B))", "AreConcyclic(A, B, C, Midpoint(A, B))"),
        ("", *[f"{X} ∈ Reflect(Circle(C, B), Circle(A, B))" for X in "BC"]),
        (
            "",
            *[
                f"AreEqual(Reflect(Circle(A, B, C), Circle(A, B)), Line(B, {X}))"
                for X in ("Reflect(C, Circle(A, B))", "C")
            ],
        ),
        ("", *[f"Polar({X}, Parabola(C, Line(A, B))) == Line(A, B)" for X in ("C", "2C - A")]),
        (
            SIXTH_POINT,
            f"AreCollinear({PASCAL})",
            f"AreCollinear({PASCAL.replace('Line(F, A)', 'Line(F, B)')})",
        ),
        (FIVE, "IsTangent(Tangent(E, k), k)", "Midpoint(A, B) ∈ k"),
        (EQUATION + on("k", "P", 1.2 + 0.8j), "x(P)² + 4y(P)² == 4", "x(P)² + y(P)² == 4"),
        (ON_SEMICIRCLE, "Angle(A, P, B) == 90°", "Angle(A, P, B) == 270°"),
        (ON_SEMICIRCLE, "Cross(B - A, P - A) > 0", "Cross(B - A, P - A) < 0"),
        (on("Segment[A, B]", "P", 3 + 1.4j), "Dot(P - A, B - P) >= 0", "Dot(P - A, B - P) < 0"),
        (command("PointIn", "Circle[A, B]", point("P", C)), "Distance(A, P) ≤ Distance(A, B)", "P == A"),
        (slider("δ", 0.5, 0, math.pi / 2, "angle"), "Rotate(B, δ, A) ∈ Circle(A, B)", "sin(δ) < 0"),
        ("", "Line(A, B) ⊥ Line(A, C) -> A ∈ Circle(Midpoint(B, C), B)", "A ∈ Circle(Midpoint(B, C), B)"),
        ("", "If(1 / 3 == 0.333333333, A, B) == A", "If(1 / 3 == 0.3333, A, B) == A"),
    ],
)
def test_a_goal_and_its_false_twin(tmp_path, steps, true, false):
    assert [prove(asked(tmp_path, steps, goal)).verdict for goal in (true, false)] == ["proved", "refuted"]


def test_a_choice_that_no_rule_makes_is_left_open(tmp_path):
    goal = "Intersect(Circle(A, B), Circle(B, A), 1) == Rotate(B, 60°, A)"
    assert prove(asked(tmp_path, "", goal)).verdict == "partial"


def test_a_segment_may_allow_intersections_beyond_its_ends(tmp_path):
    side = element("segment", "s", '<outlyingIntersections val="true"/>')
    steps = command("Segment", "A; B", side) + command("Intersect", "s; xAxis", point("X", -4 + 0j))
    assert not asked(tmp_path, steps, "y(X) == 0").given


LABELS = "".join(
    command("Midpoint", ends, point(label))
    for label, ends in (("A'", "B; C"), ("M_1", "A; C"), ("M_{ab}", "A; B"))
)


@pytest.mark.parametrize(
    "goal",
    [
        "AreParallel(Line(A', M_1), Line(A, B))",
        "Prove(Line(A′, M₁) ∥ Line(A, M_{ab}))",
        "ProveDetails[areparallel[line[A', M_{1}], Line[A, B]]]",
        "AreParallel (Line (A', M_1), Line (A, B))",
        "2 Segment(A', M_1) = Segment(A, B)",
        "test",
    ],
)
def test_a_goal_may_be_written_as_in_the_input_bar(tmp_path, goal):
    steps = LABELS + expression("Line[A', M_1] ∥ Line[A, B]", element("boolean", "test"))
    assert prove(asked(tmp_path, steps, goal)).verdict == "proved"


UNREAD = (
    on("Line[A, B]", "P", 3 + 1.4j)
    + command("Locus", "Midpoint[P, C]; P", element("locus", "trace"))
    + command("Envelope", "Line[P, C]; P", element("implicitpoly", "hull"))
    + expression("x^3 + y^3 = 1", element("implicitpoly", "cubic"))
    + element("point", "z", '<coords x="1" y="2" z="1"/><coordStyle style="complex"/>')
    + on("cubic", "Q", 1 + 0j)
    + command("MyTool", "A; B", point("T", 2j))
    + '<cascell caslabel="w"><cellPair/></cascell><cascell/>'
    + expression('"a" + A', element("text", "note"))
    + command("Intersect", "Line[A, B]; Line[A, C]; 5", point("U"))
)


def test_unused_steps_block_nothing(tmp_path):
    assert prove(asked(tmp_path, UNREAD, "AreCollinear(A, B, P)")).verdict == "proved"
    [whole] = read_problems(tmp_path / "figure.xml", whole=True)
    assert list(whole.statement().names.values())[:4] == ["A", "B", "C", "P"]


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ("AreCollinear(A, B, Z)", "in the goal 'AreCollinear(A, B, Z)': 'Z' is not defined"),
        ("AB == 1", "write Segment(A, B) or Line(A, B)"),
        ("AreColinear(A, B, C)", "the nearest is 'AreCollinear'"),
        ("Line(A, B) || Line(A, C)", "for parallel lines write ∥"),
        ("AreCollinear(A, B", "it ends too soon"),
        ("Midpoint(A, B)", "must be one test, such as AreCollinear(A, B, C), not a point"),
        ("Q == A", "'implicitpoly' is not supported"),
        ("T == A", "the command 'MyTool' is not supported"),
        ("w == 1", "CAS view"),
        ("U == A", "no common point number 5"),
        ("hull", "'Envelope' is not supported"),
        ("Point(Parabola(C, Line(A, B)), 0.3) == A", "has no exact place"),
        ("x(Segment(A, B)) == 1", "coefficient of a line's equation"),
        ("Direction(AngleBisector(A, B, C)) == B - A", "use UnitVector"),
        ("Reflect(Segment(A, B), Circle(C, 1)) == Line(A, B)", "a segment cannot be reflected in a circle"),
        ("abs(z * z) == 1", "complex numbers"),
        ("pi > 3", "the size of π"),
        ("If(A == B, C) == C", "undefined in the file's figure"),
        ("!AreCongruent(Polygon(A, B, C), Polygon(B, C, A))", "cannot be denied"),
        ("Locus(P, A)", "is a free point"),
        ("Locus(C, P)", "C does not depend on 'P'"),
    ],
)
def test_a_bad_goal_is_named(tmp_path, goal, message):
    with pytest.raises(InputError) as caught:
        asked(tmp_path, UNREAD, goal)
    assert message in str(caught.value)


def test_a_file_with_no_goal_says_what_to_do(tmp_path):
    (tmp_path / "bare.xml").write_text(construction(""), "utf-8")
    with pytest.raises(InputError, match=r"has no goal.*--goal.*gaprove discover"):
        list(read_problems(tmp_path / "bare.xml"))


@pytest.mark.parametrize(
    ("steps", "remark"),
    [
        (point("M", (A + B) / 2), "holds in the saved drawing only because M was placed there by hand"),
        (point("M", (A + B) / 2 + 0.002), "nearly holds in the saved drawing only because M was placed"),
        (on("Line[A, B]", "M", (A + B) / 2), "holds in the saved drawing only because M was placed"),
        (SLIDER + command("Dilate", "B; t; A", point("M")), "only because t was set to its value by hand"),
        (point("M", 3 + 3j), None),
    ],
)
def test_a_point_placed_by_hand_is_named(tmp_path, steps, remark):
    result = prove(asked(tmp_path, steps, "Segment(A, M) == Segment(M, B)"))
    assert result.verdict == "refuted"
    assert remark in result.message if remark else "by hand" not in result.message


def curve(result):
    """The factors of a locus's equation, each as a function of a complex number."""

    def function(terms):
        size = max(abs(number) for number, _, _ in terms)
        return lambda z: sum(number * z.real**j * z.imag**k for number, j, k in terms) / size

    return [function(factor["terms"]) for factor in result.to_json()["locus"]["factors"]]


TURNS = [cmath.exp(1j * k) for k in range(1, 6)]
TRAMMEL = on("xAxis", "P", 3 + 0j) + command("Intersect", "Circle[P, 5]; yAxis; 1", point("Q", 4j))
ON_CIRCLE = on("Circle[A, B]", "P", A + (B - A) * 1j)


@pytest.mark.parametrize(
    ("steps", "goal", "places"),
    [
        (ON_CIRCLE, "Locus(Midpoint(P, C), P)", [(C + A + c * turn) / 2 for turn in TURNS]),
        (
            ON_CIRCLE
            + on("Circle[A, B]", "Q", A - (B - A) * 1j)
            + on("Segment[Q, P]", "R", A - (B - A) * 0.5j),
            "LocusEquation(R, P)",
            [0.75 * (A - (B - A) * 1j) + 0.25 * (A + c * turn) for turn in TURNS],
        ),
        (UNREAD, "LocusEquation(trace)", [(C + A + k * (B - A)) / 2 for k in range(4)]),
        (TRAMMEL, "Locus(Dilate(P, 0.3, Q), P)", [1.5 * turn.real + 3.5j * turn.imag for turn in TURNS]),
        (ON_CIRCLE, "Locus(Intersect(Line(P, C), Circle(A, B), 2), P)", [A + c * turn for turn in TURNS]),
        (SLIDER, "Locus((t, t²), t)", [complex(k, k * k) for k in range(4)]),
        (
            slider("δ", 1, 0, 2 * math.pi, "angle"),
            "Locus(Rotate(C, δ, A), δ)",
            [A + b * turn for turn in TURNS],
        ),
        ("", "LocusEquation(Angle(A, C, B) == 90°, C)", [(A + B + c * turn) / 2 for turn in TURNS]),
        ("", "LocusEquation(AreCollinear(A, B, C), A)", [B + k * (C - B) for k in range(4)]),
    ],
)
def test_a_locus_passes_through_its_points_and_no_others(tmp_path, steps, goal, places):
    result = prove(asked(tmp_path, steps, goal))
    assert result.verdict == "proved"
    [equation] = curve(result)
    assert all(abs(equation(place)) < 1e-8 for place in places)
    assert abs(equation(places[0] + 0.5 + 0.3j)) > 1e-4


@pytest.mark.parametrize(
    ("test", "verdict", "message"),
    [
        ("AreCollinear(A, C, Midpoint(A, C))", "unknown", "anywhere in the plane"),
        ("Segment(A, C)² == Segment(C, A)² + 1", "degenerate", "the locus is empty"),
        ("Segment(A, C) < 1", "unknown", "a region"),
    ],
)
def test_a_locus_that_is_no_curve_says_so(tmp_path, test, verdict, message):
    result = prove(asked(tmp_path, "", f"LocusEquation({test}, C)"))
    assert (result.verdict, result.checked) == (verdict, False)
    assert message in result.message
