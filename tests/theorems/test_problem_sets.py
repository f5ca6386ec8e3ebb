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
    found = results(corpora / file, "frame")
    assert Counter(result.verdict for result in found) == {"proved": proved, "partial": partial}
    assert all(result.checked for result in found)


def is_short(result):
    fits = len(result.steps) <= READABLE_LINES and max(map(len, result.steps)) <= LINE_WIDTH
    return fits and not is_abridged(result.proof.steps)


@pytest.mark.parametrize(
    ("file", "proved", "partial", "frameless", "short"),
    [
        ("alphageometry/jgex_ag_231.txt", 214, 17, 205, 230),
        ("newclid/jgex_ag_231.txt", 214, 17, 204, 230),
        ("alphageometry/imo_ag_30.txt", 26, 4, 13, 28),
        ("newclid/imo.txt", 29, 5, 14, 31),
    ],
)
def test_default_proofs_have_the_published_figures(
    corpora, tmp_path, file, proved, partial, frameless, short
):
    found = results(corpora / file)
    assert Counter(result.verdict for result in found) == {"proved": proved, "partial": partial}
    assert [result.name for result in found if not result.checked] == []
    assert [text for result in found for text in result.conditions if "shown" in text] == []
    assert sum(result.method != "frame" for result in found) >= frameless
    assert sum(map(is_short, found)) >= short
    for result in found:
        result.save(tmp_path / "proof.json")
        assert check(tmp_path / "proof.json")


def test_false_goals_are_refuted(corpora):
    assert Counter(result.verdict for result in results(corpora / "own/false_goals.txt")) == {"refuted": 150}


def test_edge_cases_have_the_verdict_they_are_named_for(corpora):
    found = results(corpora / "own/edge_cases.txt")
    assert [result.verdict for result in found] == [result.name.split("__")[0] for result in found]
