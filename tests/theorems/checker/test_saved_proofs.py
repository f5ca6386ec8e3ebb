import json
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from rewriting.budgets import GaveUp
from tests.theorems.methods.frame.cases import CASES, euler_line, simson, tetrahedron
from theorems import InputError, prove
from theorems.checker import Rejected, check, replay
from theorems.checker.document import decode, encode
from theorems.cli import main

STORED = sorted((Path(__file__).parent / "version1").glob("*.json"))


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "proof.json"
    prove(simson()[0], method="frame").save(path)
    return path


@pytest.mark.parametrize("method", ["frame", None])
@pytest.mark.parametrize("case", CASES)
def test_saved_proof_is_accepted(case, method, tmp_path):
    prove(case()[0], method=method).save(tmp_path / "proof.json")
    assert check(tmp_path / "proof.json")[-1].startswith("Then ")


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_files_of_version_1_stay_readable(path):
    assert check(path)[-1].startswith("Then ")


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_migrated_certificate_is_a_present_one(path):
    old = json.loads(path.read_text())["certificate"]
    new = encode(decode(old))
    assert new["version"] == 2
    assert "spoke" not in json.dumps(new)
    assert decode(new) == decode(old)
    assert replay(new) == replay(old) == check(path)


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_file_of_version_1_keeps_its_digest_and_its_goal(path, tmp_path):
    document = json.loads(path.read_text())
    (tmp_path / "edited.json").write_text(json.dumps(document | {"claim": "A = B"}))
    with pytest.raises(Rejected, match="changed after it was saved"):
        check(tmp_path / "edited.json")
    certificate = document["certificate"]
    if certificate["kind"] == "projective":
        certificate["goals"] = [0]
    else:
        statement = certificate["statement"]
        statement["terms"].append(["number", [], 1, 1])
        statement["goal"] = [[len(statement["terms"]) - 1, "="]]
    with pytest.raises(Rejected) as rejection:
        replay(certificate)
    assert rejection.value.step.endswith(("goal", "conclusion"))


def test_a_damaged_certificate_is_rejected_not_crashed_on(saved):
    present = json.loads(saved.read_text())["certificate"]
    for certificate in (present, json.loads(STORED[0].read_text())["certificate"]):
        for key in certificate:
            for junk in ("x", -1, [[]], {"a": 1}):
                with pytest.raises(Rejected):
                    replay(certificate | {key: junk})


def test_command_prints_the_statement(saved):
    run = CliRunner().invoke(main, ["check", str(saved.parent)])
    assert run.exit_code == 0
    assert "Provided A, B, C are not collinear" in run.output
    assert run.output.endswith("are collinear\n")


def test_edited_text_is_rejected_but_layout_is_free(saved):
    document = json.loads(saved.read_text())
    saved.write_text(json.dumps(document, indent=3, sort_keys=True), encoding="utf-16")
    assert check(saved)
    saved.write_text(json.dumps(document | {"claim": "A, B, C are collinear"}))
    with pytest.raises(Rejected, match="changed after it was saved"):
        check(saved)
    assert CliRunner().invoke(main, ["check", str(saved)]).exit_code == 1


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: text.replace('"version": 2', '"version": 3'), "newer gaprove"),
        (lambda text: "[1, 2]", "not a saved proof"),
        (lambda text: "", "not a saved proof"),
        (lambda text: "[" * 100_000, "not a saved proof"),
    ],
)
def test_unreadable_files_are_refused_with_the_cause(saved, damage, cause):
    saved.write_text(damage(saved.read_text()))
    with pytest.raises(InputError, match=cause):
        check(saved)
    assert CliRunner().invoke(main, ["check", str(saved)]).exit_code == 2


def test_a_result_with_no_proof_leaves_the_old_file(saved):
    before = saved.read_bytes()
    with pytest.raises(InputError, match="no proof to save"):
        prove(simson()[1]).save(saved)
    assert saved.read_bytes() == before


def test_checking_loads_no_search_code(saved):
    script = f"import sys, theorems.checker as c; c.check({str(saved)!r}); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    search = ("theorems.methods", "theorems.proving", "theorems.core", "ga.symbolic.forms", "numba", "numpy")
    assert not [module for module in loaded.split() if module.startswith(search)]


def test_one_exact_figure_serves_products_but_not_the_frame(monkeypatch):
    monkeypatch.setattr("theorems.methods.frame.certificate.derive", lambda *args, **options: too_large())
    proof = encode(prove(simson()[0], method="products").proof.certificate())
    assert "Let P lie" in replay(proof)
    with pytest.raises(Rejected, match="one figure is a special case"):
        replay(proof | {"derivation": {"method": "frame"}})


@pytest.mark.parametrize("case", [euler_line, tetrahedron])
def test_one_exact_figure_serves_rewriting_which_keeps_its_formulas(case, monkeypatch):
    monkeypatch.setattr("theorems.methods.frame.certificate.derive", lambda *args, **options: too_large())
    certificate = prove(case()[0], method="rewriting").proof.certificate()
    assert not certificate.is_general
    assert not any(line.endswith(" lie") for line in replay(certificate))


def too_large():
    raise GaveUp("out of size")
