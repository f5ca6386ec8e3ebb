"""`gaprove discover` on each kind of file, on scripts, and past its limits."""

import json
from pathlib import Path

import pytest

from tests.theorems.cli.batch.tasks import stay_in_flint
from tests.theorems.formats import test_geogebra_files as geogebra
from tests.theorems.formats import test_symbolicdata_files as symbolicdata
from theorems.cli import main
from theorems.cli.batch import searches as jobs
from theorems.proving.discovery import search

MIDLINE = "A B C = triangle; M = midpoint A B; N = midpoint A C"
GCLC = "point A 10 10\npoint B 50 12\npoint C 22 47\nmidpoint M A B\nmidpoint N A C\n"
STEPS = "".join(geogebra.command("Midpoint", f"A; {end}", geogebra.point(name)) for end, name in ("BM", "CN"))
SCHEME = f"{symbolicdata.TRIANGLE}; M=midpoint[$A, $B]; N=midpoint[$A, $C]"
SCRIPT = """\
from euclid_ring import *
from theorems import Statement, discover, prove
A, B, C = points("A B C")
M, N = midpoint(A, B), midpoint(A, C)
"""


@pytest.fixture
def gaprove(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)

    def run(text, *options, name="figure"):
        Path(name).write_text(text)
        with pytest.raises(SystemExit) as leaving:
            main(["discover", name, *options])
        out, err = capfd.readouterr()
        return (
            leaving.value.code,
            list(map(json.loads, out.splitlines())) if "--json" in options else out,
            err,
        )

    return run


def claims(record, key="facts"):
    return [fact["claim"] for fact in record[key]]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("bare.txt", MIDLINE),
        ("goal.txt", f"{MIDLINE} ? perp A B B C"),
        ("auxiliary.txt", MIDLINE.replace("; N", " | N") + " ? coll A M B"),
        ("bare.gcl", GCLC),
        ("goals.gcl", GCLC + "prove { collinear A M B }\nprove { collinear A N C }\n"),
        ("bare.xml", geogebra.construction(STEPS)),
        ("goals.xml", geogebra.construction(STEPS, "AreCollinear[A, M, B]", "AreCollinear[A, N, C]")),
        ("scheme.xml", symbolicdata.scheme(SCHEME, "is_collinear[$A, $M, $B]")),
        ("open.xml", symbolicdata.scheme(SCHEME, "").replace("<prop></prop>", "")),
        ("points.py", SCRIPT),
        ("proves.py", SCRIPT + "assert prove(collinear(A, M, B))\nprint('aside')"),
        ("statement.py", SCRIPT + "figure = Statement(None, [acute(A, B, C)], figure=[M, N], name='t')"),
        ("calls.py", SCRIPT + "P = midpoint(B, C)\nassert len(discover(M, N)) == 1"),
    ],
)
def test_every_kind_of_file_gives_its_whole_figure_once(gaprove, name, text):
    status, [record], _ = gaprove(text, "--json", name=name)
    [fact] = record["facts"]
    assert (status, record["file"], record["version"], record["complete"]) == (0, name, 1, True)
    assert (fact["kind"], fact["verdict"], len(fact["points"])) == ("parallel", "proved", 4)
    assert len(fact["conditions"]) == (0 if name == "statement.py" else 1)  # an acute angle has B ≠ C
    assert fact["steps"][-1].startswith(f"Hence {fact['claim']}")


def test_text_has_conditions_and_proofs_on_request(gaprove):
    status, out, _ = gaprove(f"midline\n{MIDLINE}")
    assert (status, out) == (0, "midline: 1 fact proved\nProved\n  BC ∥ MN\n    provided that B ≠ C\n")
    assert "    Hence BC ∥ MN" in gaprove(MIDLINE, "--proofs")[1]


def test_points_and_components_are_chosen_by_name(gaprove):
    text = f"{MIDLINE}; I = foot A B C"
    _, [record], _ = gaprove(text, "--json", "--among", "A B I", "--component", "I I A B")
    assert claims(record) == ["[I A I∞][I B J∞] + [I A J∞][I B I∞] = 0"]
    status, _, err = gaprove(text, "--among", "A Z")
    assert status == 2 and "figure:1: among names 'Z'" in err


def test_a_bad_problem_does_not_stop_the_others(gaprove):
    text = "typo\nA B = segment; M = midpiont A B\n"
    text += f"none\n{MIDLINE}; X = on_line B C, on_line M N\ngood\n{MIDLINE}"
    status, (typo, none, good), err = gaprove(text, "--json", "--jobs", "2")
    assert (status, typo["verdict"], typo["line"]) == (
        2,
        "error",
        2,
    ) and "figure:2: unknown construction" in err
    assert "cannot be constructed" in none["message"] and claims(good) == ["BC ∥ MN"]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("empty", "", "empty: the file is empty"),
        ("prose", "Dear reader", "prose: no problem found"),
        ("none.py", "x = 1", "none.py: nothing to search"),
        ("broken.py", SCRIPT + "midpoint(A, 3)", "broken.py:5: midpoint needs a point"),
        ("misused.py", SCRIPT + "discover(A, among='Q')", "misused.py:5: among names 'Q'"),
        ("crowd", "; ".join(f"p{k} = free" for k in range(51)), "crowd:1: at most 50 points"),
    ],
)
def test_bad_input_is_named(gaprove, name, text, cause):
    status, _, err = gaprove(text, name=name)
    assert status == 2 and err.startswith(f"error: {cause}")


def test_a_stuck_proof_is_killed_and_earlier_ones_are_kept(gaprove, monkeypatch):
    decide = search.decide

    def stuck_on_lengths(claim, options):
        return stay_in_flint() if "|" in claim.statement.claim else decide(claim, options)

    monkeypatch.setattr(search, "decide", stuck_on_lengths)
    monkeypatch.setattr(jobs, "_STAGE_SECONDS", 0.0)
    monkeypatch.setattr(jobs, "_SPARE_SECONDS", 0.1)
    status, [record], _ = gaprove(
        f"{MIDLINE}; P = foot A B C", "--json", "--timeout", "1.5", "--brackets", "0"
    )
    assert status == 1 and "BC ∥ MN" in claims(record)
    assert {fact["message"] for fact in record["unproved"]} == {"out of time after 1.5 s"}
    assert "|AM| = |BM| = |MP|" in claims(record, "unproved")
