"""Files that were once misread, each against the verdict that its table gives."""

import csv

import pytest
import z3
from click.testing import CliRunner

from theorems import prove
from theorems.cli import main
from theorems.errors import InputError
from theorems.formats import read_problems

pytestmark = pytest.mark.corpus


def outcome(path):
    try:
        [problem] = read_problems(path)
        result = prove(problem.statement(), timeout=20)
    except InputError as error:
        return "no goal" if "has no goal" in error.cause else "a refusal"
    if result.verdict == "proved":
        choices = getattr(problem.statement(), "choices", ())
        if choices and len(result.conditions) >= len(choices):
            return "proved with conditions"
    return str(result.verdict)


def solver_says(script):
    solver = z3.Solver(ctx=z3.Context())
    solver.set("rlimit", 300_000)
    solver.set("timeout", 200)
    solver.from_string(script)
    return str(solver.check())


def exported(path):
    return CliRunner().invoke(main, ["export", str(path), "--to", "smt2"]).stdout


def has_few_points_and_a_choice(path):
    try:
        statement = next(read_problems(path)).statement()
    except InputError:
        return False
    return bool(statement.choices) and len(statement.points) < 8


def is_right(path, wanted):
    found = outcome(path)
    if wanted.startswith("z3: unsat"):
        return found.startswith("proved") and solver_says(exported(path)) == "unsat"
    if wanted.startswith("discover reads it"):
        return found == "no goal" and len(next(read_problems(path, whole=True)).statement().points) > 0
    if wanted.startswith("refuted, or proved"):
        return found in ("refuted", "proved with conditions")
    if wanted == "proved, or a refusal" and found == "a refusal":
        return True
    return found.split()[0] == wanted.split()[0].rstrip(",")


def test_every_file_gets_its_verdict(corpora):
    folder = corpora.parent / "faults" / "readers"
    with (folder / "EXPECTED.tsv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    assert rows
    assert [row["file"] for row in rows if not is_right(folder / row["file"], row["right verdict"])] == []


def test_no_proved_gclc_file_has_an_export_that_a_solver_satisfies(corpora):
    """Only a figure with a choice can lose it on the way, and the solver decides only small ones."""
    chosen = [path for path in sorted(corpora.glob("gclc/*.gcl")) if has_few_points_and_a_choice(path)]
    scripts = {path: script for path in chosen if (script := exported(path))}
    satisfied = [path for path, script in scripts.items() if solver_says(script) == "sat"]
    assert len(scripts) >= 5
    assert [path.name for path in satisfied if outcome(path).startswith("proved")] == []
