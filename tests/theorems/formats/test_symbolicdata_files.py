"""SymbolicData schemes: GeoCode against its coordinate definitions, hypotheses, frames and bad input."""

from collections import Counter

import pytest

from tests.theorems.formats.reading import drawn, refusal, statements, verdict
from theorems import prove
from theorems.errors import InputError
from theorems.formats import read_problems

TRIANGLE = "A=Point[0, 0]; B=Point[u1, 0]; C=Point[u2, u3]"
FIXED = "A=Point[0, 0]; B=Point[4, 0]; C=Point[1, 3]"


def scheme(objects, conclusion, properties="", unknowns=""):
    pairs = [part.strip().split("=") for part in objects.split(";")]
    assigned = "".join(f"<Point id='${name}'>{formula}</Point>\n" for name, formula in pairs)
    given = "".join(f"<prop>{part}</prop>\n" for part in properties.split(";") if part)
    return f"""<?xml version="1.0"?>
<Construction><Title> A test </Title><vars>{unknowns}</vars><Assignments>
{assigned}</Assignments><Properties>{given}</Properties>
<Conclusions><prop>{conclusion}</prop></Conclusions></Construction>
"""


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("varpoint[$B, $C, 1/3]", 3 + 1j),
        ("par_point[$A, $B, $C]", -3 + 3j),
        ("csym_point[$B, $C]", -2 + 6j),
        ("sym_point[$A, pp_line[$B, $C]]", 4 + 4j),
        ("pedalpoint[$B, median[$A, $B, $C]]", (50 + 30j) / 17),
        ("rotate[$B, $C, 1/2]", 1 - 3j),
        ("circle_slider[$A, $C, 2]", (1 * 3 - 2 * 3 * 2) / 5 + 1j * (3 - 2 * 1 * 2 - 3 * 4) / 5),
        ("line_slider[pp_line[$B, $C], 2]", 2 + 2j),
        ("line_slider[altitude[$C, $A, $B], 2]", 1 + 2j),
        ("centroid[$A, $B, $C]", (5 + 3j) / 3),
        ("circumcenter[$A, $B, $C]", 2 + 1j),
        ("orthocenter[$A, $B, $C]", 1 + 1j),
        ("p9_center[$A, $B, $C]", 1.5 + 1j),
        ("circle_center[Circle[2, -4, 8, 1]]", 1 - 2j),
        ("other_incenter[$C, $A, $B]", 3 - 1j),
        ("intersection_point[p_bisector[$A, $B], par_line[$C, Line[1, 1, 5]]]", 2 + 2j),
        ("intersection_point[sym_line[pp_line[$A, $B], Line[1, -1, 0]], pp_line[$B, $C]]", 4j),
        ("other_cl_point[$C, p3_circle[$A, $B, $C], ortho_line[$C, pp_line[$A, $B]]]", 1 - 1j),
        ("other_cc_point[$C, pc_circle[$A, $C], pc_circle[$B, $C]]", 1 - 3j),
        ("Point[sqrdist[$B, $C], sqrdist_pl[$A, pp_line[$B, $C]]]", 18 + 8j),
        ("Point[triangle_area[$A, $C, $B], circle_sqradius[p9_circle[$A, $B, $C]]]", -6 + 1.25j),
        ("Point[p3_angle[$C, $A, $B], angle_sum[1/2, 3^(-1)]]", 3 + 1j),
    ],
)
def test_a_function_has_its_value_in_coordinates(tmp_path, formula, expected):
    [statement] = statements(tmp_path, scheme(f"{FIXED}; X={formula}", "is_equal[$X, $A]"))
    assert abs(drawn(statement)["X"] - expected) < 1e-9


@pytest.mark.parametrize(
    ("objects", "properties", "true", "false"),
    [
        (
            "l=altitude[$A, $B, $C]; m=altitude[$B, $C, $A]",
            "",
            *[f"is_concurrent[$l, $m, {kind}[$C, $A, $B]]" for kind in ("altitude", "median")],
        ),
        ("P=circle_slider[$A, $B, u4]", "", "on_circle[$P, pc_circle[$A, $B]]", "eq_dist[$A, $P, $A, $C]"),
        (
            "P=varpoint[$A, $B, t]; Q=varpoint[$A, $C, t]",
            "",
            *[f"is_{kind}[pp_line[$P, $Q], pp_line[$B, $C]]" for kind in ("parallel", "orthogonal")],
        ),
        ("M=midpoint[$A, $B]", "", *[f"is_cc_tangent[pc_circle[$M, $B], pc_circle[$A, ${X}]]" for X in "BC"]),
        (
            "P=Point[x1, x2]",
            "eq_dist[$P, $A, $P, $B]; eq_dist[$P, $A, $P, $C]",
            "eq_dist[$P, $B, $P, $C]",
            "is_collinear[$P, $A, $B]",
        ),
        (
            "P=Point[u4, x1]",
            "is_concyclic[$A, $B, $C, $P]",
            "eq_angle[$A, $P, $B, $A, $C, $B]",
            "on_bisector[$P, $A, $C, $B]",
        ),
        (
            "P=varpoint[$A, $B, x1]",
            "on_line[$P, altitude[$C, $A, $B]]",
            *[f"is_cl_tangent[pc_circle[$C, $P], pp_line[$A, ${X}]]" for X in "BC"],
        ),
    ],
)
def test_a_conclusion_and_its_false_twin(tmp_path, objects, properties, true, false):
    found = [
        verdict(tmp_path, scheme(f"{TRIANGLE}; {objects}", goal, properties, "x1,x2"))
        for goal in (true, false)
    ]
    assert found == ["proved", "refuted"]


def test_coordinates_that_only_fix_a_frame_are_dropped(tmp_path):
    [statement] = statements(tmp_path, scheme(f"{TRIANGLE}; M=midpoint[$A, $B]", "is_collinear[$A, $M, $C]"))
    assert statement.hypotheses == ("M is the midpoint of AB",)


@pytest.mark.parametrize(
    ("objects", "conclusion"),
    [
        ("A=Point[0, 0]; B=Point[2, 0]", "is_equal[sqrdist[$A, $B], 4]"),
        ("A=Point[0, 0]; B=Point[u1, 0]", "sqrdist[$A, $B] - u1^2"),
        ("A=Point[0, 0]; B=Point[u1, 0]; C=Point[0, u2]", "is_orthogonal[pp_line[$A, $B], pp_line[$A, $C]]"),
        ("A=Point[u1, u2]; B=Point[u2, u1]; C=Point[0, 0]", "eq_dist[$A, $C, $B, $C]"),
    ],
)
def test_coordinates_that_say_more_are_kept(tmp_path, objects, conclusion):
    assert verdict(tmp_path, scheme(objects, conclusion)) == "proved"


PLAIN = scheme(f"{TRIANGLE}; M=midpoint[$A, $B]", "is_collinear[$A, $M, $B]")


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.replace('"1.0"', '"1.0" encoding="ISO-8859-1"').replace("A test", "Gräbe").encode("latin-1"),
        "\n\n" + PLAIN.replace(", ", " ,\n").replace("<prop>", "<!-- a remark --><prop>").replace("'", '"'),
    ],
)
def test_variants_of_a_file_read_alike(tmp_path, content):
    [statement] = statements(tmp_path, content)
    assert (statement.hypotheses, statement.claim) == (("M is the midpoint of AB",), "A, M, B are collinear")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("midpoint", "midpont", ":6: unknown function 'midpont'; the nearest is 'midpoint'"),
        ("$M, $B]", "$N, $B]", ":8: '$N' is not defined"),
        ("'$M'", "'$C'", "'$C' is defined twice"),
        ("id='$M'", "", "lacks its attribute 'id'"),
        ("[$A, $B]", "[$A, 2]", "midpoint is read with (a point, a point)"),
        ("[$A, $B]", "[$A, $B", "it ends too soon"),
        ("<prop>is_collinear[$A, $M, $B]</prop>", "", "no conclusion"),
        ("Properties></Properties", "Property><prop>1</prop></Property", "unknown section <Property>"),
        ("<Properties>", "<Properties>is_equal[1, 2]", "stands loose"),
        (
            "<Construction>",
            '<!DOCTYPE Construction [<!ENTITY a "aa">]><Construction>',
            "entities are not expanded",
        ),
        ("A test", "&undeclared;", "not well formed"),
    ],
)
def test_bad_input_is_named(tmp_path, old, new, message):
    assert message in refusal(tmp_path, PLAIN.replace(old, new))


def test_a_chain_of_two_thousand_constructions_is_read(tmp_path):
    chain = "; ".join(f"P{k + 1}=midpoint[$A, $P{k}]" for k in range(2000))
    [statement] = statements(
        tmp_path, scheme(f"A=Point[0, 0]; P0=Point[1, 0]; {chain}", "is_collinear[$A, $P0, $P2000]")
    )
    assert len(statement.points) == 2002


@pytest.mark.corpus
def test_the_corpus_is_read_and_its_constructive_schemes_are_decided(corpora):
    found = Counter()
    for path in sorted((corpora / "symbolicdata").glob("*.xml")):
        [problem] = read_problems(path)
        try:
            statement = problem.statement()
        except InputError as error:
            assert "no conclusion" in error.cause or "is not defined" in error.cause
            continue
        found["equational" if statement.given else prove(statement, method="frame").verdict] += 1
    assert (found.total(), found["refuted"], set(found)) == (102, 1, {"equational", "proved", "refuted"})


@pytest.mark.parametrize(
    "unused", ["X=conic[$A, $B]", "X=midpoint[$A, $Z]", "X=midpoint[$A,", "X=Point[1, 2]"]
)
def test_an_entry_that_the_goal_does_not_use_changes_nothing(tmp_path, unused):
    text = scheme(f"{TRIANGLE}; {unused}; M=midpoint[$A, $B]", "is_collinear[$A, $M, $B]")
    [statement] = statements(tmp_path, text)
    assert statement.hypotheses == ("M is the midpoint of AB",)


@pytest.mark.parametrize(("share", "expected"), [("1/2", "proved"), ("1/3", "refuted")])
def test_a_number_with_a_name_is_no_free_parameter(tmp_path, share, expected):
    text = scheme(f"{TRIANGLE}; t={share}; M=varpoint[$A, $B, t]", "eq_dist[$A, $M, $M, $B]")
    assert verdict(tmp_path, text.replace("'$t'", "'t'")) == expected


def test_one_place_that_is_written_in_two_ways_is_one_point(tmp_path):
    assert verdict(tmp_path, scheme("A=Point[0, 0]; B=Point[1 - 1, 0]", "is_equal[$A, $B]")) == "proved"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("midpoint[$A, $B]", "other_cl_point[$C, pc_circle[$A, $B], pp_line[$A, $C]]", "C is not on circle"),
        (
            "midpoint[$A, $B]",
            "other_cc_point[$C, pc_circle[$A, $C], pc_circle[$B, $A]]",
            "C is not on circle",
        ),
        ("<Properties></Properties>", "<Property>eq_dist[$A, $B, $A, $C]</Property>", "unknown section"),
        ("<Properties>", "<Properties><prop>1<prop>2</prop></prop>", "holds a formula, not <prop>"),
        ("Point[u2, u3]", "eq_dist[$A, $B, $A, $M]", "is a test, not a construction"),
        ("is_collinear[$A, $M, $B]", "midpoint[$A, $B]", "'midpoint' is a construction"),
        ("Point[u1, 0]", "midpoint[$A, $M]", "'$M' is used before it is defined"),
    ],
)
def test_nothing_is_dropped_in_silence(tmp_path, old, new, message):
    assert message in refusal(tmp_path, PLAIN.replace(old, new))
