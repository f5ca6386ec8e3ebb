import random
from copy import deepcopy

import pytest

from ga.brackets import projective_points
from theorems import prove
from theorems.catalogue import entries
from theorems.checker import Rejected, replay
from theorems.checker.document import encode

THEOREMS = {entry.name: entry for entry in entries("projective")}
CASES = [
    ("pappus", "products"),
    ("pappus", "rewriting"),
    ("desargues_axis_in_space", "products"),
    ("pascal", "frame"),
    ("brianchon", "rewriting"),
    ("gauss_newton_line", "rewriting"),
]


@pytest.fixture(scope="module", params=CASES, ids="-".join)
def saved(request):
    name, method = request.param
    return encode(prove(*THEOREMS[name](), method=method).proof.certificate())


def rejected(certificate):
    with pytest.raises(Rejected) as caught:
        replay(certificate)
    return caught.value


def with_a_point_changed(certificate, root, rng):
    """Change one point under the root, in a copy of the path to it. Returns the new root."""
    nodes = certificate["nodes"]
    if nodes[root][0] == "point":
        return rng.choice([i for i, node in enumerate(nodes) if node[0] == "point" and i != root])
    _, op, args = deepcopy(nodes[root])
    place = rng.choice([i for i, arg in enumerate(args) if nodes[arg][0] != "number"])
    args[place] = with_a_point_changed(certificate, args[place], rng)
    nodes.append(["apply", op, args])
    return len(nodes) - 1


def test_the_statement_is_rebuilt_from_the_nodes():
    lines = replay(prove(*THEOREMS["pappus"]()).proof.certificate())
    assert lines[:2] == ["Points A, B, C, D, E, F, P, Q, R in rank 3", "Given [A B C] = 0"]
    assert lines[-1] == "Then [P Q R] = 0"


def test_a_dropped_condition_or_hypothesis_or_step_is_rejected(saved):
    assert replay(saved)
    for key in ("conditions", "hypotheses", "steps"):
        for i in random.Random(0).sample(range(len(saved[key])), min(4, len(saved[key]))):
            rejected(saved | {key: saved[key][:i] + saved[key][i + 1 :]})


@pytest.mark.parametrize("key", ["goals", "hypotheses"])
def test_a_changed_goal_or_hypothesis_is_rejected(saved, key):
    rng = random.Random(1)
    for _ in range(3):
        changed, i = deepcopy(saved), rng.randrange(len(saved[key]))
        changed[key][i] = with_a_point_changed(changed, changed[key][i], rng)
        rejected(changed)


def test_a_changed_coefficient_or_power_is_rejected(saved):
    for i, node in enumerate(saved["nodes"]):
        if node[0] == "number":
            changed = deepcopy(saved)
            changed["nodes"][i][1] = str(int(node[1]) + 5)
            rejected(changed)
    for i, step in enumerate(saved["steps"]):
        if "powers" in step:
            changed = deepcopy(saved)
            changed["steps"][i]["powers"][0][1] += 2
            assert rejected(changed).step == f"step {i + 1}"


def test_a_figure_that_is_not_real_or_breaks_a_hypothesis_is_rejected(saved):
    assert "real" in rejected(saved | {"figure": saved["figure"] | {"modulus": ["1", "0", "1"]}}).cause
    changed = deepcopy(saved)
    changed["figure"]["points"]["A"][0] = ["17"]
    assert rejected(changed).cause == "a hypothesis fails"


def test_a_condition_that_the_hypotheses_forbid_is_rejected(saved):
    assert rejected(saved | {"conditions": saved["conditions"] + saved["hypotheses"][:1]}).step == "figure"


def test_a_false_identity_is_rejected_in_every_rank():
    for rank in (2, 3, 4):
        a, b = projective_points("a b", rank)
        certificate = encode(prove((a ^ b) + (b ^ a)).proof.certificate())
        joins = [node for node in certificate["nodes"] if node[:2] == ["apply", "join"]]
        joins[1][1:] = joins[0][1:]
        assert rejected(certificate).cause == "the two sides differ"


def test_damaged_files_are_rejected_not_crashed_on(saved):
    for key in saved.keys() - {"kind", "affine"}:
        rejected({name: part for name, part in saved.items() if name != key})
        for junk in (None, "x", -1, [[]], [10**9], {"a": 1}):
            rejected(saved | {key: junk})
