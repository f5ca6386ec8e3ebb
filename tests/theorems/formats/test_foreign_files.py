import struct

import pytest

from tests.theorems.formats.reading import refusal, verdict

TPTP = """% Segments
fof(symmetry, axiom, ! [X, Y] : ( X = Y => Y = X ) ).
fof(goal, conjecture, ? [X] : X = midpoint(a, b) ).
"""
OGP = '<OGP name="midline"><constructions><pfree label="A"/></constructions></OGP>'


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (b"GE" + struct.pack(">d", 0.053) + struct.pack(">20i", *range(20)), "a JGEX"),
        (
            "# midline\nEXAMPLE one\nHYPOTHESES:\nPOINT A B C\nMIDPOINT M A B\nSHOW: COLLINEAR A M B\n",
            "a JGEX",
        ),
        ("HYPOTHESES: \r\nPOINT A B C\r\n".encode("utf-16"), "a JGEX"),
        (f'<?xml version="1.0"?>\n<!DOCTYPE OGP SYSTEM "OGP.dtd">\n{OGP}', "an OpenGeoProver"),
        (
            '<construction title="midline"><element type="point" label="A"/></construction>',
            "an OpenGeoProver",
        ),
        (TPTP, "a TPTP"),
        ("include('Axioms/GEO001-0.ax').\n", "a TPTP"),
        ("cnf(\n  'one point',\n  negated_conjecture, a != b).\n", "a TPTP"),
    ],
)
def test_a_format_with_no_reader_is_named(tmp_path, content, kind):
    message = refusal(tmp_path, content)
    assert f"this is {kind}" in message
    assert "which is not supported" in message


@pytest.mark.parametrize(
    "name", ["GE?", "Example 1", "fof(1)", "hypotheses", "point on a line", "number theory 2"]
)
def test_a_problem_may_have_any_name(tmp_path, name):
    assert verdict(tmp_path, f"{name}\na b = segment; m = midpoint a b ? coll a m b\n") == "proved"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a b = segment; m = midp m a b ? coll a m b", "'midp' is a goal, not a construction"),
        ("a b c = triangle; perp a b a c ? coll a c b", "use 'on_tline' or 'on_dia'"),
        ("a b c = triangle; d = on_line a b, cong d a d c ? coll a d b", "'cong' is a goal"),
        ("a b = segment; m = midpoint a b ? midpoint m a b", "is a construction, not a goal"),
        ("a b = segment; m = midpoint a b ? on_line m a b", "as a goal, write 'coll'"),
    ],
)
def test_goal_words_and_constructions_are_told_apart(tmp_path, text, message):
    assert message in refusal(tmp_path, text)
