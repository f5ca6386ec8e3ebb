"""The kernel on signs: the completeness of the cases, each step of an argument, and what it prints."""

import copy
import json
import random
from itertools import product
from pathlib import Path

import pytest
from click.testing import CliRunner

from euclid_ring import distance, line, point_on, points, scalars
from tests.theorems.methods.frame.test_signs_of_roots import areas, foot_on_base, on_segment, ptolemy
from theorems import catalogue, prove
from theorems.checker import Rejected, check, replay
from theorems.checker.document import encode
from theorems.checker.order import ANY_SIGN, Product, narrowed, sign_of
from theorems.checker.wording import PARTIAL
from theorems.cli.check import command


def saved(*claim):
    return encode(prove(*claim, method="frame").proof.certificate())


@pytest.fixture(scope="module", params=[areas, foot_on_base, ptolemy, on_segment])
def certificate(request):
    return saved(*request.param(1))


def rejected(certificate, cause=None):
    with pytest.raises(Rejected, match=cause):
        replay(certificate)


def test_narrowing_never_loses_a_true_sign():
    chance = random.Random(0)
    for _ in range(300):
        values = {k: chance.randint(-2, 2) for k in range(3)}
        parts = []
        total = 0
        for _ in range(chance.randint(1, 3)):
            powers = tuple((k, chance.randint(1, 3)) for k in chance.sample(range(3), 2))
            parts.append(Product(chance.choice((-2, 1)), powers))
            total += (
                parts[-1].coefficient
                * values[powers[0][0]] ** powers[0][1]
                * (values[powers[1][0]] ** powers[1][1])
            )
        values[3] = total
        parts.append(Product(-1, ((3, 1),)))
        signs = {k: sign_of(value) | chance.randint(0, ANY_SIGN) for k, value in values.items()}
        assert all(narrowed(parts, k, signs) & sign_of(value) for k, value in values.items())


def test_no_excluded_case_can_be_left_out(certificate):
    assert replay(certificate)
    for k in range(len(certificate["derivation"]["excluded"])):
        changed = copy.deepcopy(certificate)
        del changed["derivation"]["excluded"][k]
        rejected(changed, "neither covered nor excluded")


def test_the_argument_does_not_exclude_the_true_sign(certificate):
    for k in range(len(certificate["derivation"]["excluded"])):
        changed = copy.deepcopy(certificate)
        leaves = changed["derivation"]["excluded"][k]["case"]["leaves"]
        [hint for _, hint in leaves if hint["how"] == "fixed"][-1]["sign"] *= -1
        rejected(changed, "is wrong")


def test_the_hypotheses_are_needed(certificate):
    changed = copy.deepcopy(certificate)
    for part in ("given", "conditions"):
        changed["statement"][part] = [atom for atom in changed["statement"][part] if atom[1] != ">"]
    rejected(changed, "signs")


def arguments(argument):
    yield argument
    for _, case in argument.get("cases", ()):
        yield from arguments(case)


@pytest.mark.parametrize("seed", range(8))
def test_a_changed_step_is_rejected(certificate, seed):
    chance = random.Random(seed)
    changed = copy.deepcopy(certificate)
    reason = chance.choice(changed["derivation"]["excluded"])["reason"]
    argument = chance.choice(list(arguments(reason["argument"])))
    if seed % 2:
        part = chance.choice(chance.choice([each for each in reason["identities"] if len(each) > 1]))
        part[0] = part[0][1:] if part[0].startswith("-") else f"-{part[0]}"
    elif "cases" in argument:
        argument["cases"].pop()
    else:
        argument["steps"].pop()
    rejected(changed, "signs")


def test_both_signs_of_a_root_cannot_leave_out_its_zero():
    """Where x = 0 both signs of |x| would be passed by, and anything would follow."""
    (x,) = scalars("x")
    certificate = saved(abs(x) == x, [x >= 0])
    statement, [excluded] = certificate["statement"], certificate["derivation"]["excluded"]
    assert "not_zero" in excluded["reason"]
    [[variable, _]] = statement["given"]
    statement["terms"] += [["number", [], "-1"], ["mul", [len(statement["terms"]), variable]]]
    opposite = len(statement["terms"]) - 1
    statement["given"].append([opposite, ">="])
    twin = json.loads(json.dumps(excluded))
    [hint for _, hint in twin["case"]["leaves"] if hint["how"] == "fixed"][-1]["sign"] *= -1
    root = excluded["reason"]["not_zero"]
    square = statement["terms"][root][1][0]
    twin["reason"]["identities"] = [[["1", [[square, 1]]], ["1", [[opposite, 1], [root, 1]]]]]
    twin["reason"]["identities"].append([["1", [[square, 1]]], ["-1", [[root, 2]]]])
    twin["reason"]["argument"] = {"steps": [[1, root], [0, square]]}
    certificate["derivation"]["excluded"].append(twin)
    rejected(certificate, "both signs of a root leave out its zero")


def test_an_identity_may_not_use_the_unit_of_the_frame():
    certificate = saved(*foot_on_base(1))
    case = certificate["cases"][0]
    assert case["unit"] and case["frame"] == "line"
    terms = certificate["statement"]["terms"]
    terms += [["minus", list(case["anchors"])], ["dot", [len(terms), len(terms)]]]
    unit_is_one = [["1", [[len(terms) - 1, 1]]], ["-1", []]]
    certificate["derivation"]["excluded"][0]["reason"]["identities"].append(unit_is_one)
    rejected(certificate, "depends on the figure's size")


def test_only_thirds_that_cannot_add_up_are_excluded():
    [morley] = [entry for entry in catalogue.entries() if entry.name == "morley"]
    certificate = encode(morley.prove(method="frame").proof.certificate())
    assert replay(certificate)
    for k, shift in product(range(2), (1, 2)):
        changed = copy.deepcopy(certificate)
        leaves = changed["derivation"]["excluded"][k]["case"]["leaves"]
        hint = [hint for _, hint in leaves if hint["how"] == "fixed"][-1]
        hint["turn"] = (hint.get("turn", 0) + shift) % 3
        rejected(changed)


def test_the_hypotheses_are_printed():
    lines = replay(saved(*foot_on_base(1)))
    assert "Given (A - B)·(C - B) > 0" in lines and PARTIAL not in lines


def test_a_long_hypothesis_is_printed_in_full():
    (x,) = scalars("x")
    long = x
    for _ in range(12):
        long = (long + 1) * (long + 2) / 7
    lines = replay(saved(x + x == 2 * x, [long > -1]))
    assert not any("a long formula" in line for line in lines)


def test_a_partial_proof_says_so(tmp_path):
    A, B = points("A B")
    S = point_on(line(A, B))
    prove(distance(A, S) + distance(S, B) == distance(A, B)).save(tmp_path / "partial.json")
    assert check(tmp_path / "partial.json")[-1] == PARTIAL
    outcome = CliRunner().invoke(command, [str(tmp_path)])
    assert outcome.exit_code == 0 and "accepted as a partial proof" in outcome.output


def test_a_value_that_version_1_assumes_is_printed():
    files = sorted(Path(__file__).with_name("version1").glob("*.json"))
    with_signs = [
        file for file in files if '"signs":[]' not in (text := file.read_text()) and '"signs"' in text
    ]
    assert with_signs
    for file in with_signs:
        lines = check(file)
        assert any(line.startswith("Provided that, ") for line in lines)
        assert not any("the proof gives it" in line for line in lines)
