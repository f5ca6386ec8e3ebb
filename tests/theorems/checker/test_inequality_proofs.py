"""The kernel on inequalities: saved proofs open, and a changed one never shows something false."""

import copy
import random
from functools import cache
from itertools import product

import pytest

from euclid_ring import (
    area,
    circle,
    distance,
    equilateral_vertex,
    inside,
    midpoint,
    point_on,
    points,
    scalars,
    sqrt,
    triangle,
)
from theorems import prove
from theorems.checker import Rejected, check, replay
from theorems.checker.document import encode
from theorems.checker.inequality.problem import signs_by_squares, sum_signs
from theorems.checker.inequality.steps import quadratic_signs
from theorems.checker.wording import PARTIAL

A, B, C, P = points("A B C P")
x, y, z = scalars("x y z")
t = triangle(A, B, C)
d = distance
# Each is tight and needs all its hypotheses and conditions.
CLAIMS = {
    "differences": (t.R >= 2 * t.r, []),
    "squaring": (t.a**2 + t.b**2 + t.c**2 >= 4 * sqrt(3) * t.area, []),
    "hypotheses": (x**3 + y**3 + z**3 >= 3 * x * y * z, [x > 0, y > 0, z > 0]),
    "quadratic": (x * x + y * y + z * z >= x * y + y * z + z * x, []),
    "squares": (x**4 * y**2 + x**2 * y**4 + 1 >= 3 * x**2 * y**2, []),
    "divisor": (x * x + 1 / (x * x) >= 2, []),
    "circle": (d(B, point_on(circle(A, B))) <= 2 * d(A, B), []),
}


@cache
def saved(name):
    return encode(prove(*CLAIMS[name]).proof.certificate())


def changed(name):
    return copy.deepcopy(saved(name))


def places(node):
    """Each container in the JSON, with each of its keys."""
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


@pytest.mark.parametrize(
    ("goal", "given"),
    [
        (t.R >= 2 * t.r, []),
        (d(P, B) + d(P, C) < d(A, B) + d(A, C), [inside(P, A, B, C)]),
        ((d(A, midpoint(A, B)) <= d(A, B)) & (2 * d(A, midpoint(A, B)) == d(A, B)), []),
    ],
)
def test_a_saved_proof_opens(goal, given, tmp_path):
    result = prove(goal, given)
    result.save(tmp_path / "proof.json")
    lines = check(tmp_path / "proof.json")
    assert lines[-1].startswith("Then")
    assert "≥" in lines[-1] or ">" in lines[-1]


def test_a_partial_proof_says_so_and_needs_its_choice(tmp_path):
    result = prove(area(A, B, equilateral_vertex(A, B)) > 0)
    result.save(tmp_path / "proof.json")
    assert PARTIAL in check(tmp_path / "proof.json")
    proof = encode(result.proof.certificate())
    proof["assumed"].pop(0)
    with pytest.raises(Rejected):
        replay(proof)


@pytest.mark.parametrize("name", CLAIMS)
@pytest.mark.parametrize("relation", [">", "=", "!="])
def test_a_stronger_goal_is_rejected(name, relation):
    assert replay(saved(name))
    proof = changed(name)
    proof["statement"]["goal"][0][1] = relation
    with pytest.raises(Rejected):
        replay(proof)


@pytest.mark.parametrize(
    ("name", "part"), [("hypotheses", "given"), ("divisor", "conditions"), ("differences", "conditions")]
)
@pytest.mark.parametrize("unused", [False, True])
def test_nothing_is_assumed_that_is_not_stated(name, part, unused):
    proof = changed(name)
    dropped = proof["statement"][part].pop(0)
    if unused:
        proof["assumed"] = [atom for atom in proof["assumed"] if atom != dropped]
    with pytest.raises(Rejected):
        replay(proof)


@pytest.mark.parametrize("name", CLAIMS)
def test_no_seeded_change_to_the_steps_shows_the_strict_goal(name):
    """The strict goal is false, so whatever is done to the proof, the kernel must reject it."""
    chance = random.Random(name)
    replacements = {
        int: lambda n: chance.choice([n + 1, n - 1, -n, 0, 2]),
        str: lambda s: chance.choice(
            ["1", "0", "-1", f"-{s}", f"{s} + 1", "known", "terms", "axes", "products"]
        ),
        list: lambda items: chance.choice([items[1:], items[:-1], items[::-1], items + items[:1]]),
        dict: lambda _: chance.choice(
            [{"by": "known"}, {"by": "terms"}, {"by": "differences", "side": 1, "depth": 2}]
        ),
    }
    for _ in range(40):
        proof = changed(name)
        statement = proof.pop("statement")
        statement["goal"][0][1] = ">"
        for _ in range(chance.choice([1, 2])):
            node, key = chance.choice(list(places(proof)))
            node[key] = replacements[type(node[key])](node[key])
        with pytest.raises(Rejected):
            replay({**proof, "statement": statement})


def test_a_changed_constant_of_the_statement_is_rejected():
    proof = changed("hypotheses")
    (row,) = [row for row in proof["statement"]["terms"] if row[2:] == ["3"]]
    row[2] = "3000001/1000000"
    with pytest.raises(Rejected):
        replay(proof)


def test_the_rules_of_signs_agree_with_numbers():
    def sign(number):
        return frozenset({(number > 0) - (number < 0)})

    for a, b in product(range(-3, 4), repeat=2):
        assert signs_by_squares(sign(a), sign(b), sign(a * a - b * b)) == sign(a + b)
        assert sign(a + b) <= sum_signs([sign(a), sign(b)])
        for c, at in product(range(-3, 4), repeat=2):
            shown = quadratic_signs(sign(a), sign(c), sign(2 * a * at + b), sign(4 * a * c - b * b))
            assert sign(a * at * at + b * at + c) <= shown
