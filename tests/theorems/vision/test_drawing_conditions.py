from fractions import Fraction
from math import prod
from random import Random

import pytest

from ga.brackets import bracket, evaluate, is_zero, meet, projective_points
from tests.theorems.vision import solids
from tests.theorems.vision.solids import PYRAMID, PYRAMID_AT, TORUS, TORUS_AT, meets, oracle, solving
from theorems import prove
from theorems.errors import InputError
from theorems.vision import Drawing
from theorems.vision.drawings import factored


def same(one, other):
    return is_zero(one - other) or is_zero(one + other)


def test_a_truncated_pyramid_needs_its_three_edges_to_concur():
    [condition] = Drawing(PYRAMID).conditions().equations
    p = dict(enumerate(projective_points("1 2 3 4 5 6"), 1))
    assert condition.text == "14, 25, 36 are concurrent"
    assert condition.equations == (meet(p[1] ^ p[4], p[2] ^ p[5], p[3] ^ p[6]),)
    at = {str(name): place for name, place in PYRAMID_AT.items()}
    assert [evaluate(condition.equations[0], at | {"6": (1, y)}) for y in (4, 3)] == [0, 6]


def test_the_torus_needs_six_triples_of_concurrent_lines():
    conditions = Drawing(TORUS).conditions()
    triples = ["12, 1'2', 1''2''", "13, 1'3', 1''3''", "23, 2'3', 2''3''"]
    triples += ["11', 22', 33'", "11'', 22'', 33''", "1'1'', 2'2'', 3'3''"]
    by_text = {equation.text.removesuffix(" are concurrent"): equation for equation in conditions.equations}
    assert sorted(by_text) == sorted(triples) and not conditions.sampled
    assert meets(conditions.equations + conditions.provisos, TORUS_AT)

    moved = TORUS_AT | {"3''": (-7, -12)}
    assert [abs(evaluate(by_text[t].equations[0], moved)) for t in triples] == [0, 104, 24, 0, 112, 54]
    assert [meets([by_text[t]], solids.false_torus()) for t in triples] == [True] * 4 + [False] * 2


def test_conditions_are_claims_for_the_prover():
    by_text = {e.text.removesuffix(" are concurrent"): e for e in Drawing(TORUS).conditions().equations}
    given = [
        by_text[t] for t in ("12, 1'2', 1''2''", "23, 2'3', 2''3''", "11', 22', 33'", "1'1'', 2'2'', 3'3''")
    ]
    assert prove(by_text["13, 1'3', 1''3''"], given).verdict == "proved"
    assert prove(by_text["13, 1'3', 1''3''"], given[:3]).verdict == "refuted"


@pytest.mark.parametrize("m", [4, 5, 6])
def test_a_ring_of_faces_closes_by_crapos_binomial(m):
    [condition] = Drawing(solids.calotte(m)).conditions().equations
    a, b = (projective_points([f"{letter}{i}" for i in range(m)]) for letter in "ab")
    sides = [prod(bracket(b[i - back], a[i - 1], a[i]) for i in range(m)) for back in (0, 1)]
    assert same(condition.equations[0], sides[0] - sides[1])
    assert ("are collinear" if m == 4 else "close up round") in condition.text


def test_faces_that_share_two_edges_have_them_on_one_line():
    faces, at = solids.notched_block()
    conditions = Drawing(faces).conditions()
    assert "A, p, q are collinear" in str(conditions) and not conditions.sampled
    assert meets(conditions.equations + conditions.provisos, conditions.example)
    assert meets(conditions.equations, at) and not meets(conditions.equations, at | {"p": (14, 19)})


def test_triangles_need_no_condition_and_some_faces_allow_no_polyhedron():
    free = Drawing(solids.random_sphere(0, 12)).conditions()
    assert not free.equations and str(free).startswith("Every drawing")
    flat = Drawing(["a b c", "a b c d"]).conditions()
    assert flat.example is None and str(flat).startswith("No drawing")


STRUCTURES = [solids.random_patch(seed) for seed in range(60)]
STRUCTURES += [solids.random_sphere(seed, 7 + seed % 5, 2 + seed, seed % 2) for seed in range(14)]
STRUCTURES += [solids.prism(4), solids.prism(5), solids.grid(3, 3), solids.grid(3, 4, closed=True)]


def test_conditions_agree_with_linear_algebra_on_any_faces():
    outcomes = []
    for seed, faces in enumerate(STRUCTURES):
        drawing = Drawing(faces)
        conditions, random = drawing.conditions(), Random(seed)
        equations = conditions.equations
        if conditions.example:
            assert meets(equations + conditions.provisos, conditions.example)
            assert not oracle(drawing, conditions.example)[1]
        trials = [
            solving(claims, drawing.vertices, seed) for claims in (equations, equations[1:], equations[:-1])
        ]
        trials.append({v: (random.randrange(9), Fraction(random.randrange(9), 2)) for v in drawing.vertices})
        for at in filter(None, trials):
            if meets(conditions.provisos, at):
                assert meets(equations, at) == (not oracle(drawing, at)[1]), (faces, at)
                outcomes += [meets(equations, at)] * bool(equations)
    assert outcomes.count(True) >= 10 and outcomes.count(False) >= 50


def test_the_same_faces_give_the_same_conditions():
    faces = solids.random_sphere(5, 12, 9, dual=True)
    assert Drawing(faces).conditions() == Drawing(faces).conditions()


def test_conditions_that_grow_too_long_are_refused(monkeypatch):
    monkeypatch.setattr(factored, "MAX_FACTORS", 500)
    with pytest.raises(InputError, match="too long: over 500 factors"):
        Drawing(solids.grid(5, 5)).conditions()
