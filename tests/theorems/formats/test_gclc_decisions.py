"""What a GCLC program decides: as GCLC does for fixed numbers, and openly where the figure has a say."""

import pytest
import z3

from tests.theorems.formats.reading import drawn, refusal, statements, verdict
from theorems import prove
from theorems.formats import read_problems
from theorems.polynomial import export

A, B, C = 20 + 10j, 70 + 20j, 35 + 45j
FIGURE = """point A 20 10 point B 70 20 point C 35 45 line ab A B
distance c A B distance b A C angle alpha B A C angle beta A B C
"""
PLACES = {"A": (20, 10), "B": (70, 20), "C": (35, 45)}
# AC is the longer side, the angle at A is obtuse, and the triangle is small and far to the left.
ELSEWHERE = {"A": (-200, 0), "B": (-199, 0), "C": (-202, 3)}
CHOICE = "{ midpoint M A B } { midpoint M A C }"


def branch(test):
    return f"if_then_else {{ {test} }} {CHOICE}"


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("1 || 0 && 0", 0),
        ("0 && 0 || 1", 1),
        ("!0 + 1", 2),
        ("!2 == 1", 0),
        ("3 > 2 > 1", 0),
        ("2 == 2 < 2", 1),
        ("2 - -1 - 1", 2),
        ("8 / 4 / 2", 1),
        ("(5, 3)", 3),
        ("max (1, 2)", 2),
        ("sqrt(2) * sqrt(2) == 2", 1),
        ("sqrt(2) * sqrt(2) != 2", 1),
        ("1 == 1.000001", 1),
        ("1 == 1.0001", 0),
        ("0.1 + 0.2 > 0.3", 1),
        ("ite(2, 3, 4)", 3),
        ("floor(sqrt(10)) + ceil(atanh(0.5)) + floor(-0.5) + ceil(2)", 5),
    ],
)
def test_a_formula_has_the_value_that_gclc_gives_it(tmp_path, formula, value):
    text = f"{FIGURE} expression r {{ {formula} }} towards X A B r prove {{ identical X C }}"
    [statement] = statements(tmp_path, text)
    assert not statement.given
    assert abs(drawn(statement).get("X") - (A + value * (B - A))) < 1


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ("if_then_else { 2 } { midpoint X A B } { midpoint X A C }", (A + C) / 2),
        ("set_equal X B number n 3 while { n } { midpoint X A X expression n { n - 1 } }", B),
        ("number t 0 set_equal X B while { t < 1 } { expression t { t + 0.1 } } towards X A B t", 75 + 21j),
        ("midpoint P[2] A B midpoint P_{2} A C midpoint X P[sqrt(2) * sqrt(2)] C", (A + B + 2 * C) / 4),
        ("midpoint Q_{a}' A B midpoint \\bar{Q}^{1} A C midpoint X Q_{a}' \\bar{Q}^{1}", (2 * A + B + C) / 4),
        ("if_then_else { 1 } { ang_unit 1 } { } ang_point X 1 2", 10 + 20j),
        ("ang_scale 1 -3 ang_point X 1 2", 10 + 20j),
        ("ang_scale 1 3 ang_picture 0 0 9 9 ang_point X 1 2", 10 + 20j),
        ("ang_scale 1 3 ang_origin 0 5 ang_line l 0 1 -2 foot X A l", 20 + 25j),
        ("getx x B ang_line l 10 0 x foot X A l", -70 + 10j),
        ("ang_origin 5 5 ang_getx x B ang_gety y C ang_point X x y", 70 + 45j),
        ("midpoint M A B angle t A M B expression h { t / 2 } rotate X A h B", A - 1j * (B - A)),
        ("midpoint M A B bis s A M B foot X A s", (A + B) / 2),
    ],
)
def test_a_command_follows_gclc_to_the_letter(tmp_path, commands, expected):
    [statement] = statements(tmp_path, f"{FIGURE}{commands}\nprove {{ identical X A }}")
    assert min(abs(place - expected) for place in drawn(statement).values()) < 1


@pytest.mark.parametrize(
    ("commands", "goal"),
    [
        ("expression m { max(b, c) }", "equal { mult m m } { segment A B }"),
        ("expression m { min(b, c) }", "equal { mult m m } { segment A C }"),
        ("expression m { ite(b < c, 1, 2) } towards M A B m", "identical M B"),
        ("expression m { b < c } towards M A B m", "identical M B"),
        ("expression m { floor(c / b) } towards M A B m", "identical M B"),
        ("expression m { ceil(b / c) } towards M A B m", "identical M B"),
        (branch("b < c"), "collinear A B M"),
        (branch("!(b < c) || c < 5"), "collinear A C M"),
        (branch("alpha < 90"), "collinear A B M"),
        (branch("alpha - beta < 30"), "collinear A B M"),
        ("set_equal M B if_then_else { b > c } { set_equal M C } { }", "identical M B"),
        ("set_equal M B while { c < b } { midpoint M A M expression c { 2 * c } }", "identical M B"),
        ("midpoint P[0] A C midpoint P[1] A B set_equal M P[b < c]", "collinear A B M"),
        (
            "set_equal M B procedure p { X Y } { set_equal X Y } "
            "if_then_else { b > c } { call p { M C } } { }",
            "identical M B",
        ),
    ],
)
def test_what_the_drawing_decides_is_a_condition(tmp_path, commands, goal):
    [statement] = statements(tmp_path, f"{FIGURE}{commands}\nprove {{ {goal} }}")
    result = prove(statement)
    assert result.verdict == "proved"
    assert statement.choices
    assert {statement.say(choice) for choice in statement.choices} <= set(result.conditions)
    assert all(choice.at(PLACES) for choice in statement.choices)
    assert not all(choice.at(ELSEWHERE) for choice in statement.choices)


def test_a_test_of_a_coordinate_is_a_condition(tmp_path):
    [statement] = statements(tmp_path, f"{FIGURE} getx x A {branch('x > 0')} prove {{ collinear A B M }}")
    [choice] = statement.choices
    assert (choice.at(PLACES), choice.at(ELSEWHERE)) == (True, False)
    assert statement.say(choice) in prove(statement, method="frame").conditions


def test_a_goal_within_a_block_rests_on_its_test(tmp_path):
    text = FIGURE + "if_then_else { b < c } { prove { identical A A } } { }"
    [statement] = statements(tmp_path, text)
    assert len(statement.choices) == 1


def test_a_test_that_the_goal_does_not_use_adds_nothing(tmp_path):
    text = f"{FIGURE} {branch('b < c')} midpoint N B C prove {{ collinear B N C }}"
    [statement] = statements(tmp_path, text)
    assert not statement.given


@pytest.mark.parametrize(
    ("goal", "expected"), [("perpendicular A P P B", "proved"), ("collinear A P B", "refuted")]
)
def test_coordinates_that_come_from_the_figure_are_honoured(tmp_path, goal, expected):
    assert verdict(tmp_path, f"{FIGURE} getx x A gety y B point P x y prove {{ {goal} }}") == expected


def test_segments_that_are_parallel_by_accident_have_no_ratio(tmp_path):
    text = """point A 0 0 point B 10 0 point C 30 0 line l A B foot F C l
        prove { equal { sratio A C A B } { sratio A F A B } }"""
    assert verdict(tmp_path, text) == "refuted"


LACKS = [
    ("rotateonellipse X A B C 30 A", ":3: the GCLC command rotateonellipse is not supported"),
    ("ang_conic h 1 0 1 0 0 -1\nang_intersec2 Y Z h ab midpoint X Z A", ":4: the GCLC command ang_intersec2"),
    ("ang_scale 2 1 ang_point X 1 10", ":3: a logarithmic scale is not supported"),
    ("ang3d_point P 1 2 3 getx x P if_then_else { x > 1 } { midpoint X A B } { }", "ang3d_point"),
    ("if_then_else { sin(b) > 2 } { midpoint X A B } { midpoint X A C }", "depends on the function sin"),
    ("expression x { cos(b) } point X x 0", "depends on the function cos"),
]


@pytest.mark.parametrize(("commands", "message"), LACKS)
def test_a_step_blocks_only_the_goals_that_use_it(tmp_path, commands, message):
    text = f"{FIGURE}{commands}\nmidpoint M A B\n"
    assert verdict(tmp_path, text + "prove { collinear A M B }") == "proved"
    assert message in refusal(tmp_path, text + "prove { collinear A X B }")
    [figure] = read_problems(tmp_path / "problem", whole=True)
    assert "M" in figure.statement().names.values()


@pytest.mark.parametrize(
    ("commands", "message"),
    [
        ("expression r { { 1 + 2 } * 3 }", "a formula has parentheses"),
        ("expression r { 2 b }", "it goes wrong at 'b'"),
        ("expression r { b ^ 2 }", "a power is written pow(x, n)"),
        ("expression r { b = 2 }", "a test of equality is written =="),
        ("collinear A B C", "'collinear' is a word of goals, not a construction"),
        ("prove { foot A C ab }", "'foot' is a construction or command, not a word of goals"),
        ("line l A b", "'b': expected a point, not a number"),
    ],
)
def test_what_gclc_would_not_take_is_refused(tmp_path, commands, message):
    assert message in refusal(tmp_path, f"{FIGURE}{commands}\nprove {{ collinear A B C }}")


@pytest.mark.parametrize(
    ("commands", "true", "false"),
    [
        ("circle k A B circle j B A intersec2 X Y k j rotate R A 60 B", "identical Y R", "identical X R"),
        ("circle k A B intersec2 X Y k ab", "identical X B", "identical Y B"),
        ("onsegment P A B distance p A P distance q P B", "equal { sum p q } c", "equal { sum p c } q"),
        (
            "expression m { max(b, c) } expression n { abs(b - c) }",
            "equal m { sum b n }",
            "equal m { sum c n }",
        ),
    ],
)
def test_an_export_states_the_branch(tmp_path, commands, true, false):
    answers = []
    for statement in statements(tmp_path, f"{FIGURE}{commands} prove {{ {true} }} prove {{ {false} }}"):
        script = export(statement, to="smt2")
        answers.append(
            (
                prove(statement).verdict,
                z3.Z3_eval_smtlib2_string(z3.main_ctx().ref(), script + "(reset)").strip(),
            )
        )
    assert answers == [("proved", "unsat"), ("refuted", "sat")]
