"""Certificates of `wu` and `groebner`: what is accepted, what it says, and seeded changes that are not."""

import json
import random
import shutil
from functools import cache

import pytest

from euclid_ring import (
    circle,
    collinear,
    equal_lengths,
    equilateral_vertex,
    intersection,
    line,
    midpoint,
    perpendicular,
    perpendicular_line,
    point_at,
    points,
    scalars,
    sqrt,
)
from ga import Algebra
from rewriting.budgets import check_time
from tests.theorems.checker.test_changed_proofs import add_term
from tests.theorems.methods.polynomial.test_polynomial_provers import METHODS, TWINS
from theorems import InputError, prove
from theorems.checker import Rejected, check, replay
from theorems.checker.document import decode, encode
from theorems.checker.polynomial.certificate import OpenCase
from theorems.formats import read_problems
from theorems.methods.polynomial import arguments, certificate, notes
from theorems.proving import provisos

A, B, C = points("A B C")
S, T, U, V = points("S T U V", dimension=3)
x, y, z = scalars("x y z")
X, Y, Z = equilateral_vertex(B, C), equilateral_vertex(C, A), equilateral_vertex(A, B)

CLAIMS = {name: (twins[0], []) for name, twins in TWINS.items()} | {
    "one branch": (collinear(C, Z, intersection(line(A, X), line(B, Y))), []),
    "tetrahedron": (perpendicular(S, V, T, U), [perpendicular(S, T, U, V), perpendicular(S, U, T, V)]),
    "two numbers": (x * x + y * y == 5, [x + y == 3, x * y == 2]),
    "a factor": (y == 0, [x * y == 0, x * z == 0]),
    "a repeated factor": (x + y == 1, [(x + y - 1) ** 2 * (x + y - 1) == 0, x**3 == 2]),
    "a divisor": (x * z == y * z * z, [x / y == z, y**3 == 2]),
    "given coordinates": (
        x * x == 3,
        [equal_lengths(point_at(0, 0), point_at(x, 1), point_at(2, 0), point_at(0, 0))],
    ),
}
SIGNS = {
    "a sign": (x == 2, [x * x == 4, x > 0]),
    "a root": (sqrt(x * x) == x, [x**3 == 2 * y * y, x > 0]),
    "a double root": (collinear(A, B, C), [abs(B - A) + abs(C - B) == abs(C - A)]),
}


@pytest.fixture(autouse=True)
def builtin_engine(monkeypatch):
    monkeypatch.setenv("GAPROVE_BACKEND", "builtin")


@cache
def proved(name, method):
    return prove(*(CLAIMS | SIGNS)[name], method=method)


@cache
def saved(name, method):
    return json.dumps(encode(proved(name, method).proof.certificate()))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", CLAIMS)
def test_the_kernel_accepts_the_proof(name, method):
    result = proved(name, method)
    assert result.verdict in ("proved", "partial") and result.method == method
    assert result.checked, result.why_unchecked


@pytest.mark.parametrize("name", SIGNS)
def test_the_kernel_follows_an_argument_from_signs(name):
    assert proved(name, "wu").checked


@pytest.mark.skipif(not shutil.which("Singular"), reason="Singular is not installed")
@pytest.mark.parametrize("name", ["second crossing", "simson", "tetrahedron", "two numbers", "a divisor"])
def test_the_kernel_accepts_the_multipliers_of_singular(monkeypatch, name):
    monkeypatch.setenv("GAPROVE_BACKEND", "singular")
    result = prove(*CLAIMS[name], method="groebner")
    assert "engine: Singular" in " ".join(map(str.strip, result.steps))
    assert result.checked, result.why_unchecked


def test_a_saved_proof_states_its_relations_and_conditions(tmp_path):
    M = midpoint(A, B)
    prove(equal_lengths(M, A, M, B), method="wu").save(tmp_path / "midpoint.json")
    lines = check(tmp_path / "midpoint.json")
    assert lines[:2] == ["For any A, B in the plane", "Let M lie"] and lines[-1].startswith("Then")
    assert not any(text.startswith(("With", "Provided")) for text in lines)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", ["simson", "second crossing", "one branch", "a factor", "tetrahedron"])
def test_the_certificate_assumes_just_the_printed_conditions(name, method, monkeypatch):
    """These are the conditions as the method gives them, before those that follow from others are dropped."""
    shown = proved(name, method)
    monkeypatch.setattr(provisos, "pruned", lambda statement, conditions, gather: conditions)
    result = prove(shown.statement, method=method, check=False)
    assumed = {text for text in replay(json.loads(saved(name, method))) if text.startswith("Provided")}
    assert len(assumed) == len(result.conditions)
    assert set(shown.conditions) <= set(result.conditions)
    polynomials = [text for text in assumed if text.endswith("≠ 0")]
    assert len(polynomials) == sum("≠ 0" in condition for condition in result.conditions)


def test_each_component_is_printed_with_its_choice():
    """A corner of a square may be on either side, and the two sides are two components."""
    corner = intersection(circle(B, A), perpendicular_line(B, A, B))
    result = prove((corner - A).square == 2 * (B - A).square, method="wu")
    assert result.checked and result.conditions == ["B ≠ A"]
    lines = replay(result.proof.certificate())
    choices = [lines[k + 1].strip() for k, text in enumerate(lines) if text.startswith("In case")]
    printed = [step.partition(" (this")[0] for step in result.steps if step.startswith("where")]
    assert choices == ["Provided u1 + x2 ≠ 0", "Provided u1 - x2 ≠ 0"]
    assert printed == [f"where (B - A)² {sign} [B - A, corner - A] ≠ 0" for sign in "+-"]


def test_a_point_is_said_to_differ_from_an_old_one_only_if_that_is_enough(tmp_path):
    """E is level with C only if it is C, but the proof learns that after cancelling the difference."""
    file = tmp_path / "arc.txt"
    file.write_text(
        "arc\nb a = segment; c = midpoint b a; d = on_circle c a; e = angle_bisector d c a, on_circle c a; "
        "f = foot e a b; g = on_line a d, on_line e f ? cong a g g e\n"
    )
    [problem] = read_problems(file)
    result = prove(problem.statement(), method="wu")
    assert result.checked and "e ≠ c" not in result.conditions


def test_claims_that_the_kernel_cannot_translate_have_no_certificate(tmp_path):
    a, b = Algebra(3).vectors("a b")
    result = prove(a * b + b * a, [a | b], method="wu")
    assert result and not result.checked and result.proof.certificate is None
    with pytest.raises(InputError, match="not saved"):
        result.save(tmp_path / "identity.json")


@pytest.mark.parametrize("method", METHODS)
def test_a_proof_that_is_not_replayed_keeps_no_notes(monkeypatch, method):
    monkeypatch.setattr(notes, "Note", None)
    monkeypatch.setattr("theorems.methods.polynomial.buchberger.Pedigree", None)
    assert prove(TWINS["simson"][0], method=method, check=False)


def test_a_certificate_that_is_too_large_or_too_slow_costs_no_verdict(monkeypatch):
    def endless(parts):
        while True:
            check_time()

    monkeypatch.setattr(certificate, "MAX_TERMS", 3)
    result = prove(TWINS["simson"][0], method="wu")
    assert result and not result.checked and "out of size" in result.why_unchecked
    monkeypatch.setattr(arguments, "certificate_of", endless)
    monkeypatch.setattr(arguments, "BUILDING_SHARE", 0.001)
    result = prove(TWINS["simson"][0], method="wu")
    assert result and not result.checked and "out of time" in result.why_unchecked


# Seeded changes. They go to the kernel itself, past the file's digest.


def all_steps(steps):
    for step in steps:
        yield step
        yield from all_steps(step.get("steps", ()))


def cited(proof):
    """The premises of the first case that some step uses."""
    typed = decode(proof)
    opened = OpenCase(typed.statement, typed.cases[0])
    used = set()
    for step in all_steps(proof["cases"][0]["steps"]):
        used.update(index for _, index in step.get("parts", ()))
        used.update([*step.get("nonzero", ()), step.get("zero")])
    return opened, [fact for index, fact in enumerate(opened.table.facts) if index in used]


def shift(proof, atom):
    """Add to the atom's term a vector or a number that is never zero."""
    terms = proof["statement"]["terms"]
    first, second = [k for k, row in enumerate(terms) if row[0] == "free_point"][:2]
    gap = add_term(proof, "minus", [first, second])
    if terms[atom[0]][0] in ("minus", "plus", "scale", "cross"):
        atom[0] = add_term(
            proof, "plus", [atom[0], add_term(proof, "scale", [add_term(proof, "number", [], "7"), gap])]
        )
    else:
        atom[0] = add_term(proof, "add", [atom[0], add_term(proof, "number", [], "7")])


def used_atoms(proof, atoms):
    opened, used = cited(proof)
    found = []
    for atom in atoms:
        term = opened.claim.term(atom[0])
        if term in opened.coordinates.values and any(
            f in used for f in opened.coordinates.compare(term, atom[1])
        ):
            found.append(atom)
    return found


def scaled_term(text, chance):
    terms = text.replace(" - ", " + -").split(" + ")
    place = chance.randrange(len(terms))
    terms[place] = f"{chance.randrange(2, 50)}*{terms[place].removeprefix('-')}"
    return " + ".join(terms)


def goal(proof, chance):
    shift(proof, chance.choice(proof["statement"]["goal"]))


def hypotheses(proof):
    statement = proof["statement"]
    return [atom for _, atoms in statement["relations"] for atom in atoms] + statement["given"]


def hypothesis(proof, chance):
    shift(proof, chance.choice(used_atoms(proof, hypotheses(proof))))


def condition(proof, chance):
    """Change one that the proof uses: a geometric condition, or a polynomial."""
    opened, used = cited(proof)
    texts = proof["cases"][0]["nonzero"]
    facts = opened.table.facts[len(opened.table.facts) - len(texts) :]
    places = [place for place, fact in enumerate(facts) if fact in used]
    chosen = chance.choice(places + used_atoms(proof, proof["statement"]["conditions"]))
    if isinstance(chosen, int):
        texts[chosen] += " + 7"
    else:
        shift(proof, chosen)


def dropped_condition(proof, chance):
    conditions = proof["statement"]["conditions"]
    conditions.remove(chance.choice(used_atoms(proof, conditions) or conditions))


def multiplier(proof, chance):
    steps = all_steps(chance.choice(proof["cases"])["steps"])
    part = chance.choice([part for step in steps if len(step.get("parts", ())) > 1 for part in step["parts"]])
    part[0] = scaled_term(part[0], chance)


def special_figure(proof, chance):
    """Put one more coordinate at zero, or let two share a variable."""
    slots = chance.choice(proof["cases"])["slots"]
    own = chance.choice([own for _, own in slots if len(own) > 1 and None not in own])
    own[0] = chance.choice([None, own[1]])


@pytest.mark.parametrize(
    "change", [goal, hypothesis, condition, dropped_condition, multiplier, special_figure]
)
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", ["simson", "second crossing", "incentre", "one branch"])
def test_a_changed_proof_is_rejected_at_a_named_step(name, method, change):
    for seed in range(5):
        proof = json.loads(saved(name, method))
        change(proof, random.Random(seed))
        with pytest.raises(Rejected) as rejection:
            replay(proof)
        assert rejection.value.step and "malformed" not in rejection.value.cause


# Certificates written by hand, each sound but for one inference. They are about the numbers x and y.

NUMBERS = [["symbol", []], ["symbol", []], ["mul", [0, 1]], ["mul", [0, 0]], ["mul", [1, 1]]]
NUMBERS += [["add", [3, 4]], ["sub", [3, 4]], ["sub", [0, 0]], ["number", [], "-1"], ["sqrt", [8]]]
ONLY_X, ONLY_Y, PRODUCT, SQUARE, _, SUM_OF_SQUARES, DIFFERENCE, NOTHING, _, HIDDEN_ROOT = range(len(NUMBERS))


def by_hand(given, steps, conditions=(), **changes):
    """That x = 0, if the term `given` is zero and the `conditions` are not."""
    statement = {
        "dimension": 2,
        "terms": NUMBERS,
        "names": {"x": 0, "y": 1},
        "relations": [],
        "given": [[given, "="]],
        "conditions": [[term, "!="] for term in conditions],
        "signs": [],
        "goal": [[ONLY_X, "="]],
    }
    case = {
        "variables": ["x", "y"],
        "slots": [[0, [0]], [1, [1]]],
        "spare": 1,
        "conditions": [],
        "nonzero": [],
    }
    return {
        "version": 2,
        "kind": "polynomial",
        "statement": statement,
        "cases": [case | {"steps": steps} | changes],
    }


def cancelling(factor, *nonzero, zero=0):
    return {"by": "cancellation", "zero": zero, "factor": factor, "nonzero": nonzero}


def squares(*summands):
    return [{"by": "squares", "zero": 0, "summands": summands}, {"by": "root", "poly": "x0", "zero": 1}]


def inverse(variable, poly, *nonzero):
    return {"by": "inverse", "variable": variable, "poly": poly, "nonzero": nonzero}


def supposing(poly, supposed, *steps):
    return {"by": "contradiction", "poly": poly, "supposed": supposed, "steps": steps}


BY_INVERSE = [inverse(2, "x1", 1), {"by": "combination", "parts": [["x2", 0], ["-x0", 2]]}]
SOUND = [
    by_hand(PRODUCT, [cancelling("x1", 1)], [ONLY_Y]),
    by_hand(PRODUCT, [cancelling("x1", 1)], nonzero=["x1"]),
    by_hand(PRODUCT, BY_INVERSE, [ONLY_Y]),
    by_hand(SQUARE, [{"by": "root", "poly": "x0", "zero": 0}]),
    by_hand(SQUARE, [supposing("x0", "!=", cancelling("x0^2", 1))]),
    by_hand(SUM_OF_SQUARES, squares(["1", "x0", []], ["1", "x1", []])),
]
UNSOUND = {
    "do not keep": by_hand(PRODUCT, [cancelling("x1")]),
    "that anything is non-zero": by_hand(PRODUCT, [cancelling("x1", 0)]),
    "that anything is zero": by_hand(PRODUCT, [{"by": "combination", "parts": [["1", 1]]}], [ONLY_X]),
    "no power": by_hand(PRODUCT, [{"by": "root", "poly": "x0", "zero": 0}]),
    "weight is not positive": by_hand(DIFFERENCE, squares(["1", "x0", []], ["-1", "x1", []])),
    "do not add up": by_hand(DIFFERENCE, squares(["1", "x0", []], ["1", "x1", []])),
    "that anything is non-negative": by_hand(PRODUCT, squares(["1", "x0", [0]])),
    "needs a spare variable": by_hand(PRODUCT, [inverse(1, "1"), cancelling("x1")]),
    "two inverses": by_hand(PRODUCT, [inverse(2, "1"), inverse(2, "2")]),
    "no meaning here": by_hand(PRODUCT, [], nonzero=["x2"]),
    "does not lead to": by_hand(PRODUCT, [supposing("x0", "!=", cancelling("x0", 1))]),
    "no fact 2 yet": by_hand(SQUARE, [supposing("x0", "!=", cancelling("x0^2", 1)), cancelling("1", zero=2)]),
    "do not end in the goal": by_hand(PRODUCT, []),
    "exactly one coordinate": by_hand(PRODUCT, [], slots=[[0, [0]], [1, [0]]]),
    "no motion": by_hand(PRODUCT, [], variables=["y"], slots=[[0, [None]], [1, [0]]]),
    "not called by its name": by_hand(PRODUCT, [cancelling("x1", 1)], variables=["y", "x"], nonzero=["x1"]),
    "identically zero": by_hand(PRODUCT, [cancelling("x1", 1)], [NOTHING]),
    "denies a hypothesis": by_hand(PRODUCT, [cancelling("x1", 1)], [PRODUCT]),
    "contradict one another": by_hand(SQUARE, [cancelling("x0^2", 1)], [ONLY_X]),
}


@pytest.mark.parametrize("proof", SOUND)
def test_each_inference_applies(proof):
    assert replay(proof)[-1] == "Then x = 0"


@pytest.mark.parametrize("cause", UNSOUND)
def test_no_inference_applies_without_its_premises(cause):
    with pytest.raises(Rejected, match=cause):
        replay(UNSOUND[cause])


def test_a_root_that_the_statement_does_not_show_is_not_assumed_to_be_real():
    slots = [[0, [0]], [1, [1]], [HIDDEN_ROOT, [2]]]
    proof = by_hand(PRODUCT, [cancelling("1", zero=1)], variables=["x", "y", "u1"], slots=slots)
    with pytest.raises(Rejected, match="no fact 1"):
        replay(proof)


def test_points_with_given_coordinates_cannot_be_moved():
    proof = encode(
        prove((A - point_at(1, 0)).square == (point_at(1, 0) - A).square, method="wu").proof.certificate()
    )
    [case] = proof["cases"]
    point = proof["statement"]["names"]["A"]
    others = [index for index, _ in case["slots"] if index != point]
    case |= {"variables": ["u1", "u2"], "slots": [[point, [None, None]], [others[0], [0, 1]]]}
    proof["statement"]["goal"] = [[add_term(proof, "minus", [point, add_term(proof, "origin", [])]), "="]]
    with pytest.raises(Rejected, match="cannot be moved"):
        replay(proof)
