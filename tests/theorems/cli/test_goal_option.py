import json
from pathlib import Path

import pytest

from theorems.cli import main
from theorems.errors import InputError
from theorems.formats import read_problems

GCLC = "point A 10 10\npoint B 60 10\npoint C 25 45\nmidpoint M A B\nmidpoint N A C\n"
CLAUSES = "midline\na b c = triangle a b c; m = midpoint m a b; n = midpoint n a c"
SCHEME = """<Construction><Points>
<Point id='$A'>Point[0, 0]</Point><Point id='$B'>Point[u1, 0]</Point><Point id='$C'>Point[u2, u3]</Point>
</Points><Assignments>
<Point id='$M'>midpoint[$A, $B]</Point><Point id='$N'>midpoint[$A, $C]</Point>
</Assignments></Construction>"""
FIGURES = [
    (GCLC, "parallel M N B C", "prove { collinear M N B }"),
    (GCLC + "prove { nonsense }", "{ parallel M N B C }", "collinear M N B"),
    (CLAUSES, "para m n b c", "? coll m n b"),
    (CLAUSES + " ? nonsense", "para m n b c; coll a m b", "coll m n b"),
    (SCHEME, "is_parallel[pp_line[$M, $N], pp_line[$B, $C]]", "is_collinear[M, N, B]"),
]


@pytest.fixture
def gaprove(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as leaving:
            main(list(arguments))
        return leaving.value.code, *capfd.readouterr()

    return run


def column(lines, key):
    return [json.loads(line)[key] for line in lines.splitlines()]


@pytest.mark.parametrize(("figure", "true", "false"), FIGURES)
def test_each_goal_is_a_problem_of_its_own(gaprove, figure, true, false):
    Path("midline").write_text(figure)
    status, out, _ = gaprove("prove", "midline", "--json", "--goal", true, "--goal", false)
    assert (status, column(out, "verdict")) == (1, ["proved", "refuted"])
    assert column(out, "name") == [f"midline: {true}", f"midline: {false}"]
    assert len(set(column(out, "fingerprint"))) == 2
    status, out, _ = gaprove("export", "midline", "--to", "smt2", "--goal", true, "--goal", false)
    assert (status, out.count("(check-sat)")) == (0, 2)


@pytest.mark.parametrize(
    ("figure", "goal"),
    [(GCLC, "collinear A B Q"), (CLAUSES, "coll a b Q"), (SCHEME, "is_collinear[A, B, Q]")],
)
def test_a_fault_in_a_goal_is_blamed_on_it(gaprove, figure, goal):
    Path("midline").write_text(figure)
    status, _, err = gaprove("prove", "midline", "--goal", goal)
    assert status == 2
    assert f"in the goal {goal!r}" in err
    assert "'Q' is not defined" in err


@pytest.mark.parametrize("figure", [GCLC, CLAUSES, SCHEME, "number x 10\npoint A x x\n"])
def test_a_file_with_no_goal_says_what_to_do(gaprove, figure):
    Path("midline").write_text(figure)
    status, _, err = gaprove("prove", "midline")
    assert status == 2
    assert "--goal" in err
    assert "gaprove discover" in err


def test_a_goal_that_is_commented_out_is_pointed_to(gaprove):
    Path("midline").write_text(GCLC + "% we prove the midline theorem\n%prove { parallel M N B C }\n")
    assert "commented out on line 7" in gaprove("prove", "midline")[2]


def test_goals_are_saved_drawn_and_resumed(gaprove):
    Path("midline").write_text(GCLC)
    options = ["--output", "out", "--resume", "--save", "proofs", "--html", "page.html", "--jobs", "2"]
    first, second = ["--goal", "parallel M N B C"], ["--goal", "collinear A M B"]
    assert gaprove("prove", "midline", *options, *first)[0] == 0
    assert gaprove("prove", "midline", *options, *first, *second)[0] == 0
    assert column(Path("out").read_text(), "verdict") == ["proved", "proved"]
    assert len(list(Path("proofs").iterdir())) == 2
    assert "midline: collinear A M B" in Path("page.html").read_text()
    status, _, err = gaprove("prove", "midline", *options, *second, *first)
    assert status == 2
    assert "cannot resume" in err


@pytest.mark.parametrize("command", [["prove"], ["export", "--to", "smt2"]])
def test_a_script_takes_no_goal_and_is_not_run(gaprove, command):
    Path("script.py").write_text("open('ran', 'w')")
    status, _, err = gaprove(*command, "script.py", "--goal", "collinear A B C")
    assert status == 2
    assert "script.py: --goal is for problem files" in err
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"goals": [" "]}, "a goal is empty"),
        ({"goals": [3]}, "not int"),
        ({"goals": ["\udcff"]}, "not valid UTF-8"),
        ({"goals": ["collinear A B M"], "whole": True}, "not both"),
    ],
)
def test_what_cannot_be_a_goal(tmp_path, options, message):
    (tmp_path / "midline").write_text(GCLC)
    with pytest.raises(InputError, match=message):
        read_problems(tmp_path / "midline", **options)


@pytest.mark.parametrize(
    ("goal", "expected"),
    [("para m n b c", "proved"), ("coll p a b", "error"), ("coll q a b", "error"), ("coll x a b", "error")],
)
def test_an_unknown_construction_blocks_only_the_goals_that_use_it(gaprove, goal, expected):
    Path("midline").write_text(
        f"{CLAUSES}; p = on_conic p a b; q = midpoint p a; x = on_line a b, on_circle m c"
    )
    _, out, err = gaprove("prove", "midline", "--json", "--goal", goal)
    assert column(out, "verdict") == [expected]
    assert ("unknown construction 'on_conic'" in err) == (expected == "error")
