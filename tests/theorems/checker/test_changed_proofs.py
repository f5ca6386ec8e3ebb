"""Seeded changes that alter a proof's meaning. They go to the kernel itself, past the file's digest."""

import json
import random
from functools import cache

import pytest

from tests.theorems.methods.frame import cases
from theorems import prove
from theorems.checker import Rejected, replay
from theorems.checker.document import encode

SUBJECTS = [
    cases.euler_line,
    cases.simson,
    cases.miquel_by_second_intersection,
    cases.bisectors_concur,
    cases.either_arc_midpoint,
    cases.chord_with_an_adjoined_root,
    cases.morley,
    cases.both_equilateral_apexes,
    cases.absolute_lengths,
    cases.tetrahedron,
]


@cache
def certificate(case):
    return json.dumps(encode(prove(case()[0], method="frame").proof.certificate()))


def numerators(node):
    """Every part of every number: a pair of a bit mask and a polynomial."""
    if isinstance(node, dict) and "parts" in node:
        yield from node["parts"]
    elif isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            yield from numerators(child)


def add_term(proof, *row):
    proof["statement"]["terms"].append(list(row))
    return len(proof["statement"]["terms"]) - 1


def shifted(proof, atom):
    """The atom, off by the difference of two points or by its square, which is never zero."""
    terms = proof["statement"]["terms"]
    first, second = sorted(proof["statement"]["names"].values())[:2]
    gap = add_term(proof, "minus", [first, second])
    if terms[atom[0]][0] in ("minus", "plus", "scale", "cross"):
        atom[0] = add_term(proof, "plus", [atom[0], gap])
    else:
        atom[0] = add_term(proof, "add", [atom[0], add_term(proof, "dot", [gap, gap])])


def coefficient(proof, chance):
    part = chance.choice(list(numerators(proof["cases"])))
    terms = part[1].replace(" - ", " + -").split(" + ")
    place = chance.randrange(len(terms))
    terms[place] = f"{chance.randrange(2, 50)}*{terms[place].removeprefix('-')}"
    part[1] = " + ".join(terms)


def goal(proof, chance):
    shifted(proof, chance.choice(proof["statement"]["goal"]))


def hypothesis(proof, chance):
    shifted(proof, chance.choice(chance.choice(proof["statement"]["relations"])[1]))


def dropped_hypothesis(proof, chance):
    atoms = chance.choice(proof["statement"]["relations"])[1]
    atoms.remove(chance.choice(atoms))


def dropped_condition(proof, chance):
    statement = proof["statement"]
    terms = statement["terms"]
    divisors = {args[1] for op, args, *_ in terms if op == "div"}
    needed = [("conditions", atom) for atom in statement["conditions"] if atom[0] in divisors]
    needed += [("signs", index) for index in statement["signs"]]
    if needed:
        key, entry = chance.choice(needed)
        statement[key].remove(entry)
    else:
        del proof["cases"][chance.randrange(len(proof["cases"]))]


def special_figure(proof, chance):
    case, terms = chance.choice(proof["cases"]), proof["statement"]["terms"]
    free = [row for row in terms if row[0] == "along"]
    changes = [hint for _, hint in case["leaves"] if "becomes" in hint]
    if free and chance.random() < 0.5:
        row = chance.choice(free)
        row[:] = ["perp", row[1]]  # a fixed vector in place of a free one
    elif changes and chance.random() < 0.5:
        becomes = chance.choice(changes)["becomes"]
        becomes["parts"] = [[0, becomes.get("over", "1")]]
    elif not case["unit"]:
        case["unit"] = True
    else:
        case["anchors"].append(chance.choice(case["anchors"]))


CHANGES = [coefficient, goal, hypothesis, dropped_hypothesis, dropped_condition, special_figure]


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("case", SUBJECTS)
def test_changed_proof_is_rejected_at_a_named_step(case, change):
    assert replay(json.loads(certificate(case)))
    for seed in range(9):
        proof = json.loads(certificate(case))
        change(proof, random.Random(seed))
        with pytest.raises(Rejected) as rejection:
            replay(proof)
        assert rejection.value.step and "malformed" not in rejection.value.cause


def test_a_special_case_with_a_valid_derivation_is_rejected():
    """A true proof about the midpoint must not pass for one about any point of the line."""
    from euclid_ring import collinear, define, equal_lengths

    M = define("on_line", (cases.A + cases.B) / 2, "on AB", lambda X: [collinear(cases.A, cases.B, X)])
    proof = prove(equal_lengths(M, cases.A, M, cases.B), method="frame", check=False).proof
    with pytest.raises(Rejected, match="point M: its formula is a special case"):
        replay(proof.certificate())
