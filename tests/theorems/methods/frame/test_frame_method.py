import pytest

from euclid_ring import centroid, circumcenter, collinear, equal_ratios, foot, orthocenter
from rewriting.budgets import GaveUp
from tests.theorems.methods.frame.cases import CASES, A, B, C, euler_line, miquel_by_second_intersection
from theorems import Statement, prove
from theorems.checker import replay
from theorems.core.figures.survey import survey
from theorems.core.printing import LINE_WIDTH
from theorems.core.task import NotAnIdentity, Task
from theorems.methods.frame import method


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
        method.prove(Task(statement, survey(statement, 0).figures))


def test_printed_proof():
    O, G, H = circumcenter(A, B, C), centroid(A, B, C), orthocenter(A, B, C)
    result = prove(collinear(O, G, H), method="frame")
    assert "H = A + B + C,  H̄ = (AB + AC + BC)/(ABC)  (the orthocentre of ABC)" in result.steps
    assert result.steps[-1].startswith("Hence O, G, H are collinear")
    assert result.conditions == ["A, B, C are not collinear"]


def test_a_second_intersection_is_a_condition():
    result = prove(miquel_by_second_intersection()[0], method="frame")
    assert any(condition.startswith("X ≠ P") for condition in result.conditions)


def test_size_budget_gives_up_with_the_reason(monkeypatch):
    monkeypatch.setattr(method, "SMALL_BUDGETS", (5,))
    monkeypatch.setattr(method, "LARGE_BUDGETS", (6,))
    statement = Statement(euler_line()[0])
    with pytest.raises(GaveUp, match="out of size"):
        method.prove(Task(statement, survey(statement, 0).figures))


def zigzag(length):
    chain = [B]
    for k in range(length):
        chain.append(foot(chain[-1], A, B if k % 2 else C))
    return chain


def test_history_that_the_goal_does_not_need_is_left_out(monkeypatch):
    monkeypatch.setattr(method, "SMALL_BUDGETS", (3000,))
    last = zigzag(300)[-1]
    result = prove(collinear(A, B, last), method="frame")
    assert result.verdict == "proved"
    assert result.steps[0] == "The claim holds however F298 may lie."
    assert replay(result.proof.certificate())
    assert prove(collinear(A, C, last), method="frame").verdict == "refuted"


def test_a_long_chain_that_swells_is_refused(monkeypatch):
    monkeypatch.setattr(method, "SMALL_BUDGETS", (3000,))
    first, second = zigzag(300), [C]
    for k in range(300):
        second.append(foot(second[-1], A, C if k % 2 else B))
    ratios = equal_ratios(A, first[-1], A, B, A, second[-1], A, C)
    assert "over 200 points" in prove(ratios, method="frame").message
