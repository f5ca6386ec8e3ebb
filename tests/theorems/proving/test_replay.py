"""Every proof goes through the kernel, and the result says what came of that."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest

import ga
from euclid_ring import (
    centroid,
    circumcenter,
    collinear,
    define,
    distance,
    equal_lengths,
    midpoint,
    orthocenter,
    points,
)
from ga.brackets import projective_points
from rewriting.budgets import TooLarge
from theorems import catalogue, evaluate, prove
from theorems.checker.document import decode, encode
from theorems.proving import route, verdicts

A, B, C = points("A B C")
EULER = collinear(circumcenter(A, B, C), centroid(A, B, C), orthocenter(A, B, C))


def with_certificate(monkeypatch, change):
    """Make the methods hand over `change(certificate)` in place of their own."""
    find_proof = verdicts.find_proof

    def tampered(task, method):
        proof = find_proof(task, method)
        return replace(proof, certificate=lambda: change(proof.certificate()))

    monkeypatch.setattr(verdicts, "find_proof", tampered)


@pytest.mark.parametrize("method", [None, "rewriting", "frame"])
def test_a_proof_is_checked_by_default(method):
    result = prove(EULER, method=method)
    assert result.checked and result.to_json()["checked"] is True
    assert str(result).endswith("Checked by the kernel.")
    assert "Checked by the kernel." in result._repr_html_()


def test_projective_proofs_and_values_are_checked():
    assert catalogue.pappus.prove().checked
    assert evaluate(distance(A, midpoint(A, B)) ** 2 / distance(A, B) ** 2).result.checked


def test_the_replay_can_be_skipped(monkeypatch):
    with_certificate(monkeypatch, lambda certificate: pytest.fail("the certificate was built"))
    result = prove(EULER, check=False)
    assert result.verdict == "proved" and not result.checked
    assert "Not checked by the kernel: the replay was skipped." in str(result)


def test_a_proof_with_no_certificate_says_so():
    result = prove(distance(A, B) ** 2 + distance(A, C) ** 2 >= 2 * ((B - A) | (C - A)))
    assert result.checked
    result = route.replayed(replace(result, checked=False, proof=replace(result.proof, certificate=None)))
    assert result.verdict == "proved" and result.to_json()["checked"] is False
    assert "no certificate yet" in str(result)


def test_a_result_with_no_proof_is_not_checked():
    result = prove(collinear(A, B, centroid(A, B, C)))
    assert result.verdict == "refuted" and not result.checked
    assert "kernel" not in str(result)


def test_a_proof_that_the_kernel_rejects_is_not_proved(monkeypatch):
    def for_a_false_goal(certificate):
        saved = encode(certificate)
        terms = saved["statement"]["terms"]
        first, second = [k for k, term in enumerate(terms) if term[0] == "free_point"][:2]
        terms.append(["minus", [first, second]])
        saved["statement"]["goal"] = [[len(terms) - 1, "="]]
        return decode(saved)

    with_certificate(monkeypatch, for_a_false_goal)
    result = prove(EULER, method="frame")
    assert result.verdict == "unknown" and result.proof is None and not result.checked
    assert "the kernel rejected the proof by frame" in result.message


def test_a_replay_past_its_budget_leaves_the_proof_unchecked(monkeypatch):
    def swell(certificate):
        raise TooLarge("out of size")

    with_certificate(monkeypatch, swell)
    result = prove(EULER)
    assert result.verdict == "proved" and not result.checked
    assert "the replay did not finish (out of size)" in str(result)


def test_running_out_of_time_is_unknown_for_every_kind_of_claim():
    a, b, c = ga.Algebra(3).vectors("a b c")
    p, q, r = projective_points("p q r", rank=3)
    for goal in (EULER, (a * b * c) ** 2 - (a * b * c) * (c * b * a), (p ^ q) & (p ^ r)):
        result = prove(goal, timeout=1e-9, name="late")
        assert (result.verdict, result.name) == ("unknown", "late")
        assert "out of time" in result.message


@pytest.mark.parametrize(("flags", "checked"), [([], True), (["--no-check"], False)])
def test_the_command_reports_the_replay(tmp_path, flags, checked):
    file = tmp_path / "altitudes.txt"
    file.write_text("altitudes\na b c = triangle; h = on_tline a b c, on_tline b c a ? perp c h a b\n")
    command = [sys.executable, "-m", "theorems.cli", "prove", str(file), "--json", *flags]
    line = json.loads(subprocess.run(command, capture_output=True, text=True, check=True).stdout)
    assert (line["verdict"], line["checked"]) == ("proved", checked)


def test_a_construction_with_too_few_relations_is_proved_but_not_checked():
    M = define("middle", (A + B) / 2, "the middle of AB", lambda X: [collinear(A, B, X)])
    result = prove(equal_lengths(M, A, M, B), method="frame")
    assert result.verdict == "proved" and not result.checked
    assert "its formula is a special case of what its relations allow" in str(result)
    assert prove(equal_lengths(M, A, A, B), method="frame").verdict == "refuted"
