import copy
from dataclasses import replace

import pytest

import ga
from euclid_ring import (
    bracket,
    centroid,
    circumcenter,
    collinear,
    define,
    foot,
    midpoint,
    orthocenter,
    perpendicular,
    points,
    scalars,
    solid,
    vectors,
)
from euclid_ring.elimination import QUICK, THOROUGH
from ga.symbolic.forms import Form, Ring
from ga.symbolic.invariants import Invariants
from ga.symbolic.normal import Normalizer
from rewriting.budgets import GaveUp
from tests.theorems.methods.rewriting.direct import lettered, places, problem, task_for
from tests.theorems.methods.rewriting.printed_formulas import false_equations
from theorems import prove
from theorems.checker import Rejected, replay
from theorems.checker.document import encode
from theorems.core.figures.sampling import needed_terms
from theorems.core.statement import Statement
from theorems.formats import read_problems
from theorems.methods.rewriting import method
from theorems.methods.rewriting.report import Report

TRIANGLE = "a b c = triangle a b c; "
# A figure, a true goal and a false one.
TWINS = [
    (TRIANGLE + "d = foot d c a b; e = foot e b a c; f = midpoint f b c", "cong f d f e", "cong f d f a"),
    (TRIANGLE + "d = foot d b a c; e = foot e c a b; f = on_line f b d, on_line f c e",
     "perp a f b c", "cong f b f c"),
    (TRIANGLE + "d = on_line d a b; e = on_pline e d b c, on_line e a c; f = on_line f c d, on_line f b e; "
     "g = on_line g a f, on_line g b c", "midp g b c", "midp f a g"),
    ("a b = segment a b; o = midpoint o a b; c = on_circle c o a", "perp c a c b", "perp c o a b"),
    (TRIANGLE + "o = circle o a b c; d = on_pline d a b c, on_circle d o a", "cong a b d c", "cong a d b c"),
    (TRIANGLE + "d = angle_bisector d b a c, on_line d b c", "eqratio d b d c a b a c", "cong d b d c"),
    ("a b = segment a b; c = s_angle b a c 30; d = mirror d b c; e = foot e d a b", "cong d e a c",
     "cong a e a c"),
    ("a b c d = isquare a b c d; e = on_line e b d", "cong e a e c", "cong e b e c"),
    ("c a b = iso_triangle c a b; d = on_line d a c; e = eqdistance e b a d, on_line e b c; "
     "f = on_line f a b, on_line f d e", "cong d f f e", "cong d f f a"),
]  # fmt: skip


def printed_faults(task):
    """The printed equations that a sampled figure contradicts."""
    statement, figures = task.statement, task.figures.clearest_first()
    terms = needed_terms([atom.term for atom in statement.goal.atoms], task.figures)
    elimination = method.GuidedElimination(terms, task, THOROUGH)
    for term in terms:
        elimination.form(term)
    report, values = Report(statement, terms, elimination), places(task)
    for leaf in elimination.scalars:
        if leaf.op == "either":
            values[report.names[leaf]] = figures.draw(leaf)[0] * figures.value(leaf.args[2])[0] ** 0.5
        elif leaf.op != "sqrt":
            values[report.names[leaf]] = figures.draw(leaf)[0]
    return false_equations(report.steps, values)


@pytest.mark.parametrize(("figure", "true", "false"), TWINS)
def test_true_goals_are_proved_and_replayed_and_their_false_twins_are_not(figure, true, false):
    task = task_for(lettered(problem(f"{figure} ? {true}")))
    assert replay(method.prove(task).certificate())
    assert not printed_faults(task)
    with pytest.raises(GaveUp):
        method.prove(task_for(problem(f"{figure} ? {false}")))


@pytest.mark.parametrize(
    "text",
    [
        TRIANGLE + "d = eq_triangle d c a; e = eq_triangle e b a ? cong d e c b",
        "a b = segment a b; c = on_bline c a b; d = on_line d a c; "
        "e = on_circle e c d, on_line e b c ? cong a e b d",
    ],
)
def test_a_goal_that_fails_on_one_branch_is_not_proved_from_the_other(text):
    task = task_for(problem(text), true_only=True)
    assert task.partial
    with pytest.raises(GaveUp):
        method.prove(replace(task, partial=False))


def test_the_euler_line_is_proved_by_rewriting_by_default():
    A, B, C = points("A B C")
    result = prove(collinear(circumcenter(A, B, C), centroid(A, B, C), orthocenter(A, B, C)))
    assert result.method == "rewriting"
    assert "H = A - (AB·AC) BC⊥/[ABC]  (the orthocentre of ABC)" in result.steps
    assert result.conditions == ["A, B, C are not collinear"]


def test_the_euler_line_and_is_zero_run_one_normal_form(monkeypatch):
    seen = []
    vanishes = Normalizer.vanishes

    def watched(self, form, used=None):
        seen.append((type(form), type(form.ring), type(form.ring.invariants)))
        return vanishes(self, form, used)

    A, B, C = points("A B C")
    euler = collinear(circumcenter(A, B, C), centroid(A, B, C), orthocenter(A, B, C))
    cramer = ga.Algebra(2).parse("(a^b)*(c|a) + (b^c)*(a|a) + (c^a)*(b|a)")
    monkeypatch.setattr(Normalizer, "vanishes", watched)
    assert prove(euler, method="rewriting") and len(seen) == 1
    assert ga.is_zero(cramer).method == "rewriting"
    assert seen == [(Form, Ring, Invariants)] * 2
    monkeypatch.setattr(Normalizer, "vanishes", lambda *_: False)
    assert prove(euler, method="rewriting").verdict == "unknown"
    assert ga.is_zero(cramer).method == "frame"


def test_the_engine_runs_the_rules():
    task = task_for(problem(TRIANGLE + "d = foot d c a b ? perp c d a b"))
    goal = task.statement.goal.atoms[0].term
    elimination = method.GuidedElimination(needed_terms([goal], task.figures), task, QUICK)
    assert elimination.vanishes(elimination.form(goal))
    assert {"eliminate a point", "expand an inner product"} <= {
        step.rule.name for step in elimination.run.trace
    }


def test_a_construction_of_the_users_own_needs_no_rule():
    A, B, C = points("A B C")
    X = define("beyond", B + (C - A), "beyond B", lambda X: [X - B == C - A])
    assert prove(midpoint(A, X) == midpoint(B, C), method="rewriting").verdict == "proved"


def test_free_vectors_and_scalars():
    (U, V, W), (k,) = vectors("U V W"), scalars("k")
    cramer = bracket(U, V) * W + bracket(V, W) * U + bracket(W, U) * V
    for claim in (cramer == 0, (U + k * V).square == U.square + 2 * k * (U | V) + k * k * V.square):
        assert replay(method.prove(task_for(Statement(claim))).certificate())
    with pytest.raises(GaveUp):
        method.prove(task_for(Statement(cramer == k * U)))


def test_space():
    U, V, W, X = vectors("U V W X", 3)
    cross = solid.cross
    A, B, C, P = points("A B C P", 3)
    F = solid.foot(P, solid.plane(A, B, C))
    for true, false in [
        (cross(U, cross(V, W)) == (U | W) * V - (U | V) * W, cross(U, cross(V, W)) == cross(cross(U, V), W)),
        (
            cross(cross(U, V), cross(W, X)) == bracket(U, W, X) * V - bracket(V, W, X) * U,
            cross(cross(U, V), cross(W, X)) == bracket(V, W, X) * U - bracket(U, W, X) * V,
        ),
        (perpendicular(P, foot(F, A, B), A, B), perpendicular(P, foot(F, A, B), A, C)),
    ]:
        assert replay(method.prove(task_for(Statement(true))).certificate())
        with pytest.raises(GaveUp):
            method.prove(task_for(Statement(false)))


def test_out_of_scope_says_why():
    result = prove(
        problem(TRIANGLE + "d e = trisect d e b a c ? eqangle a b a d a e a c"), method="rewriting"
    )
    assert result.verdict == "unknown"
    assert "trisected" in result.message


def test_the_checker_names_a_changed_step():
    figure, goal, _ = TWINS[4]
    certificate = encode(method.prove(task_for(problem(f"{figure} ? {goal}"))).certificate())
    for number in range(len(certificate["derivation"]["steps"])):
        changed = copy.deepcopy(certificate)
        changed["derivation"]["steps"][number]["parts"][0][1][0][0] += "1"
        with pytest.raises(Rejected, match=f"step {number + 1}:"):
            replay(changed)
    changed = copy.deepcopy(certificate)
    changed["derivation"]["seconds"][0][1] = changed["statement"]["names"]["b"]
    with pytest.raises(Rejected):
        replay(changed)


@pytest.mark.corpus
def test_on_the_problem_sets(corpora):
    solved = 0
    for each in read_problems(corpora / "alphageometry" / "jgex_ag_231.txt"):
        task = task_for(lettered(each.statement()), full_budget=False, true_only=True)
        try:
            method.prove(replace(task, partial=False))
        except GaveUp:
            continue
        solved += 1
        assert not task.partial
        assert not printed_faults(task), each.name
    assert solved >= 170
    for each in read_problems(corpora / "own" / "false_goals.txt"):
        with pytest.raises(GaveUp):
            method.prove(task_for(each.statement(), full_budget=False))
