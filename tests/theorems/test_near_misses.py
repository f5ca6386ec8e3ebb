"""Random statements about lengths, angles and order, judged by an oracle that shares no code with gaprove."""

import random
from dataclasses import replace

import pytest

from bench._school import THEOREMS
from bench.near_misses import Case, attempt, fault, run_batch, witnesses
from theorems import Verdict


def test_no_near_miss_is_proved():
    tally = run_batch(seed=0, start=0, count=250)
    assert tally.faults == []
    assert tally.verdicts["refuted"] > 230


@pytest.mark.parametrize(
    "goal", [goal for given, goal in THEOREMS if given and goal.startswith("eq") and "angle" not in goal]
)
def test_without_its_hypotheses_an_equation_is_proved_only_where_it_holds(goal):
    case = Case((), goal)
    result = attempt(case, seconds=60)
    assert result.verdict == "partial"
    assert fault(case, result) is None


def test_the_oracle_accepts_every_theorem():
    assert [theorem for theorem in THEOREMS if next(witnesses(Case(*theorem)), None)] == []


@pytest.mark.parametrize("theorem", random.Random(0).sample(THEOREMS, 10), ids=lambda each: each[1])
def test_no_theorem_is_denied(theorem):
    result = attempt(Case(*theorem))
    assert result.verdict in ("proved", "unknown")
    assert result.counterexample is None


def test_the_oracle_notices_a_wrong_proof_and_a_wrong_counterexample():
    true = Case((), "le(2*size(A,B,C), d(B,C)*d(C,A))")
    false = Case((), "le(3*size(A,B,C), d(B,C)*d(C,A))")
    proved, refuted = attempt(true, seconds=60), attempt(false, seconds=60)
    assert (proved.verdict, refuted.verdict) == ("proved", "refuted")
    assert fault(true, proved) is fault(false, refuted) is None
    assert "no proviso" in fault(false, proved)
    assert "no counterexample" in fault(true, refuted)
    assert fault(false, replace(refuted, verdict=Verdict.DEGENERATE)) == "a figure exists"
