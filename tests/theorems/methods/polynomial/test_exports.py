"""Exported scripts run unchanged in the real systems."""

import shutil
import subprocess

import pytest
import z3
from click.testing import CliRunner

from euclid_ring import (
    circumcenter,
    collinear,
    equal_lengths,
    midpoint,
    parallel,
    perpendicular,
    points,
    scalars,
)
from ga import Algebra
from ga.brackets import projective_points
from theorems import InputError, projective
from theorems.cli import main
from theorems.polynomial import export

A, B, C = points('ring quit";exit;\\ λ)(assert{')
D, N = points("lambda import")
M = midpoint(B, C).named("new\nline")
x, y = scalars("if |y|")
a, b = Algebra(2).vectors("a b")
p, q, r, s = projective_points("p q r s")
SIDES = [parallel(A, B, C, D), parallel(A, D, B, C)]
CLAIMS = {
    "constructed": (perpendicular(circumcenter(A, B, C), M, B, C), [], True),
    "constructed twin": (perpendicular(A, M, B, C), [], False),
    "hypotheses": (equal_lengths(A, B, C, D), SIDES, True),
    "hypotheses twin": (equal_lengths(A, C, B, D), SIDES, False),
    "numbers": (x * x + y * y == 5, [x + y == 3, x * y == 2], True),
    "identity": (a * b + b * a - 2 * (a | b), [], True),
    "identity twin": (a * b - b * a, [], False),
    "incidence": (projective.collinear(p, q, (p ^ q) & (r ^ s)), [], True),
    "incidence twin": (projective.collinear(p, r, (p ^ q) & (r ^ s)), [], False),
}
PROBLEMS = """midline
a b c = triangle a b c; m = midpoint m a b; n = midpoint n a c ? para m n b c
false
a b c = triangle a b c; m = midpoint m b c ? perp a m b c
"""
needs_singular = pytest.mark.skipif(not shutil.which("Singular"), reason="Singular is not installed")


def run(script, language, capsys):
    if language == "sympy":
        exec(compile(script, "exported", "exec"), {})
        return capsys.readouterr().out
    if language == "smt2":
        context = z3.Context()
        return z3.Z3_eval_smtlib2_string(context.ref(), script)
    done = subprocess.run(
        ["Singular", "-q", "--no-rc"], input=script, capture_output=True, text=True, timeout=60
    )
    return done.stdout


LANGUAGES = [pytest.param("singular", marks=needs_singular), "smt2", "sympy"]


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", CLAIMS)
def test_a_script_gives_the_right_answer(name, language, capsys):
    goal, given, true = CLAIMS[name]
    script = export(goal, given, to=language, name="it")
    assert script.isascii()
    answers = ("sat", "unsat") if language == "smt2" else ("it: not true", "it: true")
    assert run(script, language, capsys).strip() == answers[true]


@pytest.mark.parametrize("language", [LANGUAGES[0], "sympy"])
def test_inconsistent_hypotheses_are_not_true(language, capsys):
    script = export(y == 1, [x == 1, x == 2], to=language, name="it")
    assert run(script, language, capsys).strip() == "it: inconsistent"


def test_only_smt_takes_an_inequality(capsys):
    assert run(export(x * x + y * y >= 2 * x * y, to="smt2"), "smt2", capsys).strip() == "unsat"
    assert run(export(x * x + y * y > 2 * x * y, to="smt2"), "smt2", capsys).strip() == "sat"
    with pytest.raises(InputError, match="not an equation"):
        export(x * x >= 0, to="sympy")
    with pytest.raises(InputError, match="choose one of"):
        export(collinear(B, M, C), to="maple")


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_command_writes_one_script_for_a_file(language, tmp_path, capsys):
    (file := tmp_path / "two.txt").write_text(PROBLEMS)
    done = CliRunner().invoke(main, ["export", str(file), "--to", language])
    assert done.exit_code == 0
    wanted = "midline unsat false sat" if language == "smt2" else "midline: true false: not true"
    assert " ".join(run(done.stdout, language, capsys).split()) == wanted


def test_the_command_selects_reports_and_never_overwrites(tmp_path):
    (file := tmp_path / "three.txt").write_text(
        PROBLEMS + "bad\na b = segment a b; c = nonsense c a ? coll a b c\n"
    )

    def invoke(*options):
        return CliRunner().invoke(main, ["export", str(file), "--to", "smt2", *options])

    done = invoke()
    assert (done.exit_code, done.stdout.count("(check-sat)")) == (2, 2)
    assert "three.txt:6" in done.stderr
    assert invoke("--problem", "2").stdout == invoke("--problem", "false").stdout != ""
    assert "no problem has" in invoke("--problem", "absent").stderr
    assert invoke("--problem", "1", "--output", str(tmp_path / "out")).exit_code == 0
    assert invoke("--problem", "2", "--output", str(tmp_path / "out")).exit_code == 2
    assert "midline" in (tmp_path / "out").read_text()


@pytest.mark.parametrize("ending", ["print(prove(goal))", ""])
def test_the_command_reads_a_python_script(ending, tmp_path, capsys):
    head = "from euclid_ring import *\nfrom theorems import prove\nA, B = points('A B')\n"
    (file := tmp_path / "script.py").write_text(f"{head}goal = collinear(A, B, midpoint(A, B))\n{ending}")
    done = CliRunner().invoke(main, ["export", str(file), "--to", "smt2"])
    assert run(done.stdout, "smt2", capsys).strip() == "unsat"
    file.write_text(head + "1 / 0")
    assert (
        "script.py:4: ZeroDivisionError"
        in CliRunner().invoke(main, ["export", str(file), "--to", "smt2"]).stderr
    )
