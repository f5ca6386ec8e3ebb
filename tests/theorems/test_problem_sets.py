from collections import Counter

import pytest

from theorems import prove
from theorems.checker import check
from theorems.core.printing import LINE_WIDTH, READABLE_LINES, is_abridged
from theorems.formats import read_problems

pytestmark = pytest.mark.corpus


def results(path, method=None):
    return [prove(problem.statement(), method=method, timeout=60) for problem in read_problems(path)]


@pytest.mark.parametrize(
    ("file", "proved", "partial"),
    [
        ("alphageometry/jgex_ag_231.txt", 214, 17),
        ("newclid/jgex_ag_231.txt", 214, 17),
        ("alphageometry/imo_ag_30.txt", 26, 4),
    ],
)
def test_frame_solves_the_set(corpora, file, proved, partial):
    verdicts = Counter(result.verdict for result in results(corpora / file, "frame"))
    assert verdicts == {"proved": proved, "partial": partial}


def test_newclid_olympiad_problems(corpora):
    assert sum(result.proof is not None for result in results(corpora / "newclid/imo.txt")) >= 33


@pytest.mark.parametrize(("file", "size"), [("jgex_ag_231.txt", 231), ("imo_ag_30.txt", 30)])
def test_default_proofs_are_saved_and_accepted(corpora, tmp_path, file, size):
    found = results(corpora / "alphageometry" / file)
    for result in found:
        result.save(tmp_path / "proof.json")
        assert check(tmp_path / "proof.json")
    assert len(found) == size
    if size == 231:
        short = [r for r in found if len(r.steps) <= READABLE_LINES and max(map(len, r.steps)) <= LINE_WIDTH]
        assert sum(result.method != "frame" for result in found) >= 120
        assert sum(not is_abridged(result.proof.steps) for result in short) >= 200


def test_false_goals_are_refuted(corpora):
    assert Counter(result.verdict for result in results(corpora / "own/false_goals.txt")) == {"refuted": 150}


def test_edge_cases_have_the_verdict_they_are_named_for(corpora):
    found = results(corpora / "own/edge_cases.txt")
    assert [result.verdict for result in found] == [result.name.split("__")[0] for result in found]
