import pytest

from tests.theorems.frame.cases import CASES, A, B, C, euler_line, miquel_by_second_intersection
from theorems import Statement, prove
from theorems.frame import method
from theorems.printing import LINE_WIDTH
from theorems.task import Deadline, GaveUp, NotAnIdentity, Task
from theorems.verdicts import survey


@pytest.mark.parametrize("case", CASES)
def test_theorem_is_proved_and_its_twin_refuted(case):
    true, false = case()
    result = prove(true, method="frame")
    assert (result.verdict, result.method) == ("proved", "frame")
    assert max(map(len, result.steps)) <= LINE_WIDTH
    assert prove(false, method="frame").verdict == "refuted"


@pytest.mark.parametrize("case", CASES)
def test_the_method_rejects_the_twin_without_help_from_samples(case):
    statement = Statement(case()[1])
    with pytest.raises(NotAnIdentity):
        method.prove(Task(statement, survey(statement, 0).figures, Deadline(None)))


def test_printed_proof():
    from euclid_ring import centroid, circumcenter, collinear, orthocenter

    O, G, H = circumcenter(A, B, C), centroid(A, B, C), orthocenter(A, B, C)
    result = prove(collinear(O, G, H), method="frame")
    assert "H = A + B + C,  H̄ = (AB + AC + BC)/(ABC)  (the orthocentre of ABC)" in result.steps
    assert result.steps[-1].startswith("Hence O, G, H are collinear")
    assert result.conditions == ["A, B, C are not collinear"]


def test_a_second_intersection_is_a_condition():
    result = prove(miquel_by_second_intersection()[0], method="frame")
    assert any(condition.startswith("X ≠ P") for condition in result.conditions)


def test_size_budget_gives_up_with_the_reason(monkeypatch):
    monkeypatch.setattr(method, "BUDGETS", (5,))
    statement = Statement(euler_line()[0])
    with pytest.raises(GaveUp, match="out of size"):
        method.prove(Task(statement, survey(statement, 0).figures, Deadline(None)))
