"""GCLC figures: each command against plain complex arithmetic, false twins, and bad input."""

import cmath
import csv
import math

import pytest

from tests.theorems.formats.reading import drawn, refusal, statements, verdict
from theorems import prove
from theorems.formats import read_problems

A, B, C = 20 + 10j, 70 + 20j, 35 + 60j
TRIANGLE = "point A 20 10\npoint B 70 20\npoint C 35 60\nline ab A B\nline bc B C\ncircle k A B\n"
MIDLINE = TRIANGLE + "midpoint M A C\nmidpoint N B C\nprove { parallel M N A B }\n"
FOOT = A + (B - A) * ((C - A) / (B - A)).real
BISECTOR_FOOT = B + (C - B) * abs(B - A) / (abs(B - A) + abs(C - A))
AT_A = cmath.phase((C - A) / (B - A))


def turned(size):
    return cmath.exp(1j * math.radians(size))


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ("midpoint X A B", (A + B) / 2),
        ("foot X C ab", FOOT),
        ("perpendicular h C ab intersection X h ab", FOOT),
        ("parallel p C ab parallel q A bc intersec X p q", A + C - B),
        ("midpoint M A B midpoint N B C intersec X C M A N", (A + B + C) / 3),
        ("mediatrice m A B intersec X m ab", (A + B) / 2),
        ("bis s B A C intersec X s bc", BISECTOR_FOOT),
        (
            "bis s B A C perp t B s parallel u B t foot X A u",
            A + ((B - A) + (C - A) * abs((B - A) / (C - A))) / 2,
        ),
        ("getcenter O k midpoint X O C", (A + C) / 2),
        ("translate X A B C", C + B - A),
        ("rotate X A -30 B", A + (B - A) * turned(-30)),
        ("sim X A B", 2 * A - B),
        ("symmetrical X ab C", 2 * FOOT - C),
        ("sim X k C", A + (C - A) * abs((B - A) / (C - A)) ** 2),
        ("turtle X A B 90 10", B + 10j * (A - B) / abs(A - B)),
        ("distance d A C turtle X B A 0 d", A + (B - A) * abs((C - A) / (B - A))),
        ("towards X A B 1.25", A + 1.25 * (B - A)),
        (
            "number n 3 expression r { 1 / pow(n - 1, 2) + ite(n > 2 && n != 4, 1, 0) } towards X A B r",
            A + 1.25 * (B - A),
        ),
        ("angle_o t C A B rotate X A t B", A + (B - A) * cmath.exp(-1j * AT_A)),
        ("angle t C A B expression h { t/2 + 90 } rotate X A h B", A + (B - A) * 1j * cmath.exp(0.5j * AT_A)),
        ("perp l A ab intersec2 X Y k l", A + 1j * (B - A)),
        ("perp l A ab intersec2 Y X l k", A - 1j * (B - A)),
        ("intersec2 Y X ab k", 2 * A - B),
        ("circle j B A intersec2 X Y k j", A + (B - A) * turned(-60)),
        ("circle j B A intersec2 Y X j k", A + (B - A) * turned(60)),
        ("set_equal X B number i 0 while { i < 3 } { midpoint X A X expression i {i+1} }", A + (B - A) / 8),
        ("array P { 2 } midpoint P[ 1 + 1 ] A B number i 2 midpoint X P[i] C", (A + B + 2 * C) / 4),
        ("distance d A B if_then_else { d > 99 } { midpoint X A B } { midpoint X A C }", (A + C) / 2),
        ("procedure half { R P Q } { midpoint R P Q } call half { X B C }", (B + C) / 2),
        ("ang_origin 5 5 ang_unit 2 ang_point P 1 3 midpoint X A P", (A + 7 + 11j) / 2),
        ("point P 1 2 30 40 midpoint X A P", (A + 1 + 2j) / 2),
    ],
)
def test_a_command_puts_its_point_where_gclc_does(tmp_path, commands, expected):
    [statement] = statements(tmp_path, f"{TRIANGLE}{commands}\nprove {{ identical X C }}")
    assert min(abs(place - expected) for place in drawn(statement).values()) < 0.2


@pytest.mark.parametrize(
    ("commands", "true", "false"),
    [
        ("midpoint M A B", "midpoint M A B", "midpoint A M B"),
        ("midpoint M A B midpoint N B A", "identical M N", "identical M A"),
        ("online P A B", "collinear A B P", "collinear A C P"),
        ("onsegment P A B", "parallel A P A B", "perpendicular A P A B"),
        ("oncircle P A B", "same_length A P A B", "same_length A P A C"),
        (
            "towards P A B 0.25",
            "equal { sratio A P B P } { ratio -1 3 }",
            "equal { sratio A P B P } { ratio 1 3 }",
        ),
        ("random r towards P A B r", "equal { sratio A P A B } r", "equal { sratio A P A B } 0.5"),
        ("foot F C ab", "equal { sratio A F A F } 1", "equal { sratio A C A F } 1"),
        ("towards P A B 0.75 towards Q A B 1.5", "harmonic A B P Q", "harmonic A P B Q"),
        (
            "online P A B",
            *[f"alg_sum_zero3 {{ segment A B }} {{ segment A {X} }} {{ segment B {X} }}" for X in "PC"],
        ),
        ("rotate P A 45 B", "equal { angle P A B } 1", "equal { angle B A P } 1"),
        ("foot F C ab", "equal { ratio 1 { angle A F C } } 0", "equal { angle A F C } 0"),
        (
            "translate D B A C",
            *[
                f"equal {{ signed_area4 A B C D }} {{ mult 2 {{ signed_area3 {T} }} }}"
                for T in ("A B C", "A C B")
            ],
        ),
        (
            "",
            *[
                f"equal sum pythagoras_difference3 A B C segment A {X} sum segment A B segment B C"
                for X in "CB"
            ],
        ),
        (
            "",
            *[
                f"equal {{ pythagoras_difference4 A B B C }} {{ pythagoras_difference3 {T} }}"
                for T in ("A B C", "A C B")
            ],
        ),
        ("", "equal { mult x { sum y 1 } } { sum x { mult y x } }", "equal { mult x y } { sum x y }"),
    ],
)
def test_a_conjecture_and_its_false_twin(tmp_path, commands, true, false):
    found = statements(tmp_path, f"{TRIANGLE}{commands}\nprove {{ {true} }}\nprove {{ {false} }}")
    assert [prove(statement).verdict for statement in found] == ["proved", "refuted"]


def test_coordinates_are_hints_and_not_facts(tmp_path):
    assert (
        verdict(tmp_path, "point A 0 0 point B 9 0 point C 0 7 prove { perpendicular A B A C }") == "refuted"
    )


@pytest.mark.parametrize(("height", "expected"), [(30, "proved"), (-30, "refuted")])
def test_coordinates_choose_the_branch(tmp_path, height, expected):
    text = (
        f"point O 0 0 point A 9 {height} circle k O A line l O A intersec2 X Y k l prove {{ identical X A }}"
    )
    assert verdict(tmp_path, text) == expected


def test_a_branch_that_a_random_point_chooses_stays_open(tmp_path):
    text = "point O 0 0 point A 9 1 circle k O A oncircle P O A line l O P intersec2 X Y k l"
    assert verdict(tmp_path, text + " prove { identical X P }") == "partial"


def test_drawing_is_ignored(tmp_path):
    drawing = """dim 80 80 color 1 2 3 cmark_lt A
        printat_b A {50% of {$x$} prove { this } }
        getx x A expression t { sin(x) } rotate L A t B drawsegment A
        L drawcircle k number circle 3 linethickness circle
    """
    [plain], [decorated] = (
        statements(tmp_path, MIDLINE.replace("midpoint M", f"{text} midpoint M")) for text in ("", drawing)
    )
    assert decorated.hypotheses == plain.hypotheses != ()


@pytest.mark.parametrize(
    "content",
    [
        MIDLINE.replace("\n", "\r\n").encode("utf-8-sig"),
        MIDLINE.replace("\n", "\r").encode("utf-16"),
        MIDLINE.replace("\n", " ").replace("{ ", "{").replace(" }", "}").encode(),
        ("% Janičić }\n" + MIDLINE.replace(" ", "\t ").replace("\n", " % {\n\n")).encode("cp1250"),
    ],
)
def test_variants_of_a_file_read_alike(tmp_path, content):
    [plain], [variant] = statements(tmp_path, MIDLINE), statements(tmp_path, content)
    assert (variant.hypotheses, variant.claim) == (plain.hypotheses, "MN ∥ AB")


def test_a_file_beside_it_can_be_included(tmp_path):
    (tmp_path / "base.gcl").write_text(f"% the triangle\n{TRIANGLE}")
    assert verdict(tmp_path, MIDLINE.replace(TRIANGLE, "include base.gcl\n")) == "proved"
    assert ":2: unknown command 'oops'" in refusal(
        tmp_path, "include base.gcl\noops\nprove { identical A B }"
    )


@pytest.mark.parametrize(
    ("commands", "message"),
    [
        ("rotateonellipse C A B C 30 A", ":7: the GCLC command rotateonellipse is not supported"),
        ("drawpoint A\nmidpont X A B", ":8: unknown command 'midpont'; the nearest is 'midpoint'"),
        ("midpoint X A Z", ":7: midpoint: 'Z' is not defined"),
        ("foot X A k", "'k': expected a line, not a circle"),
        ("intersec2 X Y ab bc", "use intersec"),
        ("expression r { sin(1) } towards C A B r", "depends on the function sin"),
        ("expression r { 1 / 0 }", "division by zero"),
        ("expression r { 2 + }", "it ends too soon"),
        ("expression r { " + "-" * 999 + "1 }", "nested deeper than the limit of 100"),
        ("{" * 999, "nested deeper than the limit of 100"),
        ("while { 1 } { dim 1 1", "never closed"),
        ("while { 1 } { }", "at most 10,000 times"),
        ("array P { 9999 9999 }", "limit of 50,000 steps"),
        ("procedure p { } { call p { } } call p { }", "nested deeper than the limit of 100"),
        ("bis s A B C" + " perp s A s" * 300, "at most 100 others"),
        ("include ../elsewhere.gcl", "is not a file in this file's folder"),
        ("include problem", "at most 32 files"),
        ("prove { cyclic A B C }", "unknown word 'cyclic'"),
        ("prove { segment A B }", "a quantity, not a claim"),
        ("prove { collinear A B C A }", "one argument too many"),
    ],
)
def test_bad_input_is_named(tmp_path, commands, message):
    assert message in refusal(tmp_path, f"{TRIANGLE}{commands}\nprove {{ collinear A B C }}")


def test_a_figure_needs_a_goal(tmp_path):
    assert "has no goal" in refusal(tmp_path, TRIANGLE)


def test_a_chain_of_two_thousand_constructions_is_read(tmp_path):
    chain = "".join(f"midpoint P{k + 1} P{k} A\n" for k in range(2000))
    [statement] = statements(tmp_path, f"point A 0 0 point P0 5 7\n{chain}prove {{ collinear A P0 P2000 }}")
    assert len(statement.points) == 2002


@pytest.mark.corpus
def test_the_gclc_corpus(corpora):
    with (corpora / "gclc" / "gclc_verdicts.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    for row in rows:
        [problem] = read_problems(corpora / "gclc" / row["file"])
        expected = "refuted" if row["wu"] == "disproved" else "proved"
        assert prove(problem.statement(), method="frame").verdict == expected, row["file"]
    assert len(rows) == 114
