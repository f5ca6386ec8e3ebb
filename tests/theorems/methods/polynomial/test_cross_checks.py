"""Three opinions side by side."""

import pytest

from euclid_ring import (
    Phrase,
    circle,
    circumcenter,
    collinear,
    define,
    foot,
    incenter,
    intersection,
    line,
    midpoint,
    parallel,
    parallel_line,
    perpendicular,
    perpendicular_bisector,
    points,
    scalars,
)
from euclid_ring.point import shifted
from ga import Algebra
from ga.brackets import bracket, projective_points
from rewriting.budgets import OutOfTime
from theorems import Disagreement, Statement, prove
from theorems.core.options import Options
from theorems.core.result import Result, Verdict
from theorems.proving import crosscheck as checks
from theorems.proving.claims.figure import FigureClaim
from theorems.proving.route import decide

A, B, C = points("A B C")
S, T, U = points("S T U", dimension=3)
O, M = circumcenter(A, B, C), midpoint(B, C)
ARC = intersection(circle(O, A), perpendicular_bisector(B, C))
x, y = scalars("x y")
a, b, c = Algebra(3).vectors("a b c")
p, q, r, s = projective_points("p q r s")
SHUFFLE = ((p ^ q) & (r ^ s)) - bracket(p, r, s) * q


def answers(result):
    return " ".join(opinion.answer for opinion in result.cross_check.opinions)


@pytest.mark.parametrize(
    ("goal", "given", "expected"),
    [
        (perpendicular(O, M, B, C), [], "proved proved holds"),
        (perpendicular(A, M, B, C), [], "refuted refuted fails"),
        (collinear(A, incenter(A, B, C), ARC), [], "partial partial mixed"),
        (
            collinear(A, B, intersection(line(A, B), parallel_line(C, A, B))),
            [],
            "degenerate degenerate unknown",
        ),
        (parallel(A, B, M, midpoint(C, B)), [], "degenerate unknown unknown"),
        (collinear(S, T, foot(U, S, T)), [], "proved proved holds"),
        (parallel(S, T, U, foot(U, S, T)), [], "refuted refuted fails"),
        (x * x + y * y == 5, [x + y == 3, x * y == 2], "proved proved holds"),
        (a * b * a - 2 * (a * b).grade(0) * a + a * a * b, [], "proved proved holds"),
        (a * b * c - c * b * a, [], "refuted refuted fails"),
        (SHUFFLE + bracket(q, r, s) * p, [], "proved proved holds"),
        (SHUFFLE - bracket(q, r, s) * p, [], "refuted refuted fails"),
    ],
    ids=str,
)
def test_the_opinions_agree(goal, given, expected):
    result = prove(goal, given, cross_check=True)
    assert answers(result) == expected
    assert result.cross_check.to_json()["disagreement"] is False
    assert "Cross-check" in str(result)


def test_a_coordinate_proof_is_checked_without_coordinates():
    result = prove(perpendicular(O, M, B, C), method="wu", cross_check=True)
    first, second, _ = result.cross_check.opinions
    assert (first.source, second.answer) == ("wu", "proved")
    assert second.source in ("rewriting", "products", "frame")


def test_a_formula_that_breaks_its_own_relations_is_loud(monkeypatch):
    monkeypatch.setattr("theorems.proving.claims.figure.vet", lambda statement, seed: None)
    wrong = define("wrong", shifted(A, (B - A) / 3), Phrase("mislaid"), lambda X: [X - A == B - X])
    with pytest.raises(Disagreement, match="defining relations") as caught:
        prove(collinear(A, B, wrong), cross_check=True)
    assert caught.value.result.cross_check.disagreement


def test_a_false_proved_is_caught_by_both_other_opinions():
    statement = Statement(perpendicular(A, M, B, C))
    claimed = Result(Verdict.PROVED, statement.claim, statement=statement)
    checked = checks.cross_checked(FigureClaim(statement), claimed, Options())
    assert answers(checked) == "proved refuted fails"
    assert checked.cross_check.disagreement


def test_a_time_out_is_no_disagreement(monkeypatch):
    def slow(task, method):
        raise OutOfTime("out of time")

    monkeypatch.setattr(checks, "find_proof", slow)
    result = decide(FigureClaim(Statement(perpendicular(O, M, B, C))), Options(cross_check=True))
    assert answers(result) == "proved unknown holds"
    assert result and not result.cross_check.disagreement
