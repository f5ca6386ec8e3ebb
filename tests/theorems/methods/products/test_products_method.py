import copy
import re
from dataclasses import replace

import pytest

from euclid_ring import concyclic, equal_angles, foot, points
from rewriting.budgets import GaveUp
from tests.theorems.methods.products.printed_claims import false_claims
from tests.theorems.methods.rewriting.direct import lettered, places, problem, task_for
from theorems import prove
from theorems.checker import Rejected, replay
from theorems.checker.document import encode
from theorems.core.printing import LINE_WIDTH, READABLE_LINES, is_abridged
from theorems.formats import read_problems
from theorems.methods.products import method

TRIANGLE = "a b c = triangle a b c; "
CIRCLE = TRIANGLE + "o = circle o a b c; "
SIMSON = CIRCLE + "p = on_circle p o a; d = foot d p b c; e = foot e p c a; f = foot f p a b"
# A figure, a true goal and a false one.
TWINS = [
    (SIMSON, "coll d e f", "coll d e o"),
    (SIMSON, "cyclic p d e c", "cyclic p d e f"),
    (CIRCLE + "h = orthocenter h a b c; k = reflect k h b c", "cyclic a b c k", "cyclic a b c h"),
    (CIRCLE + "d = on_tline d a a o", "eqangle a d a b c a c b", "eqangle a d a b c b c a"),
    (TRIANGLE + "i = incenter i a b c", "eqangle c a c i c i c b", "eqangle c a c i c b c i"),
    (TRIANGLE + "d = foot d b a c; e = foot e c a b", "eqratio a d a e a b a c", "eqratio a d a e a c a b"),
    (TRIANGLE + "d e = square a c d e; f g = square c b f g", "perp d b g a", "perp d b f a"),
    (TRIANGLE + "d = parallelogram a b c d; e = on_line e a c, on_line e b d", "midp e a c", "cong e a e b"),
    ("a b = segment a b; c = s_angle b a c 30; d = foot d b a c", "aconst b a b d 2pi/3",
     "aconst b a b d 1pi/3"),
    (TRIANGLE + "x y z g = centroid x y z g a b c; h = on_line h a x, on_line h b y",
     "rconst a h h x 2/1", "rconst a h h x 3/1"),
]  # fmt: skip


@pytest.mark.parametrize(("figure", "true", "false"), TWINS)
def test_true_goals_are_proved_and_replayed_and_their_false_twins_are_not(figure, true, false):
    task = task_for(lettered(problem(f"{figure} ? {true}")))
    proof = method.prove(task)
    assert replay(proof.certificate())
    assert not false_claims(proof.steps, places(task))
    with pytest.raises(GaveUp):
        method.prove(task_for(problem(f"{figure} ? {false}")))


@pytest.mark.parametrize(
    "text",
    [
        # Which arc's midpoint: the angle would have to be halved.
        CIRCLE + "m = on_bline m b c, on_circle m o a; i = incenter i a b c ? cong m i m b",
        # Equal lengths on a line leave the side open.
        "a b = segment a b; c = on_bline c a b; d = on_line d a c; "
        "e = on_circle e c d, on_line e b c ? para d e a b",
        # Equilateral triangles may turn either way.
        TRIANGLE + "d = eq_triangle d c a; e = eq_triangle e b a ? cong d e c b",
    ],
)
def test_a_branch_on_which_the_goal_holds_does_not_prove_the_others(text):
    task = task_for(problem(text), true_only=True)
    assert task.partial
    with pytest.raises(GaveUp):
        method.prove(replace(task, partial=False))


def test_a_partial_proof_lists_the_sense_that_it_assumes():
    result = prove(problem(TRIANGLE + "d = eq_triangle d c a; e = eq_triangle e b a ? cong d e c b"))
    assert (result.verdict, result.method) == ("partial", "products")
    assert any("turn the same way" in condition for condition in result.conditions)
    certificate = encode(result.proof.certificate())
    assert replay(certificate)
    conditions = certificate["statement"]["conditions"]
    conditions[:] = [condition for condition in conditions if condition[1] != ">"]
    with pytest.raises(Rejected, match="sense"):
        replay(certificate)


def test_a_misleading_figure_proves_nothing():
    special = task_for(problem(f"{SIMSON} ? coll d e f"))
    general = task_for(problem(f"{SIMSON.replace('on_circle p o a', 'free p')} ? coll d e f"))
    spots = special.figures.values[special.figures.rows[0], special.figures.program.points]
    general.figures.values[:, general.figures.program.points] = spots
    with pytest.raises(GaveUp):
        method.prove(general)


def test_points_that_coincide_are_never_assumed_distinct():
    figure = TRIANGLE + "d = foot d a b c; h = orthocenter h a b c; e = foot e h b c; f = foot f b a c"
    proof = method.prove(task_for(problem(f"{figure} ? eqangle a d a c b e b f")))
    assert not any({"d", "e"} <= set(re.findall(r"\w+", condition)) for condition in proof.conditions)


def test_the_printed_proof():
    A, B, C = points("A B C")
    D, E = foot(B, A, C), foot(C, A, B)
    result = prove(equal_angles(A, D, E, C, B, A), method="products")
    assert result.steps == [
        "Angles are directed, and taken modulo 180°.",
        "1. A, C, D are collinear;  AC ⊥ BD  (D is the foot from B to AC)",
        "2. A, B, E are collinear;  AB ⊥ CE  (E is the foot from C to AB)",
        "3. ∠CDB = ∠CEB  (from 1, 2)",
        "4. B, C, D, E are concyclic, so ∠DBC = ∠DEC  (inscribed angles: 3)",
        "Hence ∠ADE = ∠CBA  (from 1, 2, 4)",
    ]
    assert result.conditions == ["A, B, C, D are distinct", "E differs from A, B and C"]
    assert prove(concyclic(B, C, D, E), method="products").steps[-1].endswith("(inscribed angles: 3)")


def test_the_checker_rejects_changed_powers_and_dropped_conditions():
    certificate = encode(method.prove(task_for(problem(f"{SIMSON} ? coll d e f"))).certificate())
    lemmas = [k for k, step in enumerate(certificate["derivation"]["steps"]) if "lemma" in step]
    assert lemmas
    for number in lemmas:
        changed = copy.deepcopy(certificate)
        changed["derivation"]["steps"][number]["premises"][0][0][2] *= 2
        with pytest.raises(Rejected, match=f"step {number + 1}:"):
            replay(changed)
        changed["derivation"]["steps"][number]["premises"][0] = [[number, 0, 1, 0]]
        with pytest.raises(Rejected, match=f"step {number + 1}:"):
            replay(changed)
    names = certificate["statement"]["names"]
    rows = [row[:2] for row in certificate["statement"]["terms"]]
    apart = rows.index(["minus", sorted([names["p"], names["d"]], reverse=True)])
    certificate["statement"]["conditions"].remove([apart, "!="])
    with pytest.raises(Rejected, match="not listed"):
        replay(certificate)


@pytest.mark.corpus
def test_on_the_problem_sets(corpora):
    solved = 0
    for each in read_problems(corpora / "alphageometry" / "jgex_ag_231.txt"):
        task = task_for(lettered(each.statement()), full_budget=False, true_only=True)
        try:
            proof = method.prove(task)
        except GaveUp:
            continue
        solved += 1
        assert proof.narrowed == task.partial
        assert not false_claims(proof.steps, places(task)), each.name
    assert solved >= 175
    for each in read_problems(corpora / "own" / "false_goals.txt"):
        with pytest.raises(GaveUp):
            method.prove(task_for(each.statement(), full_budget=False))


@pytest.mark.corpus
def test_most_default_proofs_need_no_frame_and_fit_a_page(corpora):
    results = [
        prove(each.statement()) for each in read_problems(corpora / "alphageometry" / "jgex_ag_231.txt")
    ]
    assert sum(result.method in ("rewriting", "products") for result in results) >= 195
    fitting = [
        r for r in results if 0 < len(r.steps) <= READABLE_LINES and max(map(len, r.steps)) <= LINE_WIDTH
    ]
    assert sum(not is_abridged(result.proof.steps) for result in fitting) >= 225
