import runpy
from pathlib import Path

from theorems import prove
from theorems.formats import read_problems
from theorems.proving.prover import intercepting
from theorems.proving.route import decide

EXAMPLES = Path(__file__).parents[3] / "examples"


def test_every_classic_is_proved():
    results = []

    def record(claim, options):
        results.append(decide(claim, options))
        return results[-1]

    with intercepting(record):
        runpy.run_path(str(EXAMPLES / "classics.py"))
    assert [result.verdict for result in results] == ["proved"] * 6


def test_every_problem_is_proved():
    problems = read_problems(EXAMPLES / "problems.txt")
    assert [prove(problem.statement()).verdict for problem in problems] == ["proved"] * 4


def test_the_formulas_are_printed(capsys):
    runpy.run_path(str(EXAMPLES / "formulas.py"))
    printed = capsys.readouterr().out
    assert "|AB| |AC| |BC|/(4 |area(ABC)|)" in printed
    assert "(21/10, 61/100)" in printed
