"""Wu's method and Gröbner bases on constructive statements of every kind."""

import shutil
from fractions import Fraction

import pytest

from euclid_ring import (
    Phrase,
    circle,
    circumcenter,
    collinear,
    concyclic,
    define,
    equal_angles,
    equal_lengths,
    equilateral_vertex,
    foot,
    has_angle,
    incenter,
    intersection,
    line,
    midpoint,
    orthocenter,
    parallel,
    perpendicular,
    perpendicular_bisector,
    point_along,
    point_at,
    point_on,
    points,
    rotate,
    scalars,
    vectors,
)
from euclid_ring.point import shifted
from ga import Algebra
from ga.brackets import bracket, projective_points
from rewriting.budgets import GaveUp
from theorems import InputError, projective, prove
from theorems.formats import read_problems

A, B, C = points("A B C")
O, H, I = circumcenter(A, B, C), orthocenter(A, B, C), incenter(A, B, C)
P = point_on(circle(O, A))
D = intersection(line(A, H), circle(O, A), other_than=A)
ARC = intersection(circle(O, A), perpendicular_bisector(B, C))
S, T, U, V = points("S T U V", dimension=3)
u, v = vectors("u v")
(t,) = scalars("t")
METHODS = ("wu", "groebner")
needs_singular = pytest.mark.skipif(not shutil.which("Singular"), reason="Singular is not installed")

TWINS = {
    "simson": (
        collinear(foot(P, A, B), foot(P, B, C), foot(P, C, A)),
        collinear(foot(P, A, B), foot(P, B, C), midpoint(C, A)),
    ),
    "second crossing": (equal_lengths(B, H, B, D), equal_lengths(A, H, B, D)),
    "either arc midpoint": (equal_angles(B, A, ARC, ARC, A, C), equal_angles(B, A, ARC, C, A, ARC)),
    "incentre": (equal_angles(A, C, I, I, C, B), equal_lengths(I, A, I, B)),
    "fixed angles": (has_angle(A, B, B, rotate(B, A, 36), 108), has_angle(A, B, B, rotate(B, A, 36), 72)),
    "a root's sign": (abs(midpoint(A, B) - A) + abs(B - A) / 2 == abs(B - A), abs(B - A) == -abs(A - B)),
    "numeric points": (
        perpendicular(point_at(0, 0), point_at(t, 1), point_at(0, 0), point_at(-1, t)),
        perpendicular(point_at(0, 0), point_at(t, 1), point_at(0, 0), point_at(1, t)),
    ),
    "free vectors": (
        (u + v).square + (u - v).square == 2 * (u.square + v.square),
        (u + v).square == u.square,
    ),
    "space": (
        parallel(point_along(S, T, t), point_along(S, U, t), midpoint(V, T), midpoint(V, U)),
        parallel(point_along(S, T, t), point_along(S, V, t), midpoint(V, T), midpoint(V, U)),
    ),
}


@pytest.fixture(autouse=True)
def builtin_engine(monkeypatch):
    monkeypatch.setenv("GAPROVE_BACKEND", "builtin")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", TWINS)
def test_a_theorem_is_proved_and_its_twin_is_not(name, method):
    true, false = TWINS[name]
    result = prove(true, method=method)
    assert (result.verdict, result.method) == ("proved", method)
    assert prove(false, method=method).verdict == "refuted"


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", ["simson", "second crossing", "incentre", "space"])
def test_the_method_itself_declines_a_false_goal(name, method):
    """Sampling refutes these first, so here the prover is handed the figures as if they met the goal."""
    from theorems import Statement
    from theorems.core.figures.survey import survey
    from theorems.core.task import Task
    from theorems.proving.ladder import find_proof

    statement = Statement(TWINS[name][1])
    with pytest.raises(GaveUp):
        find_proof(Task(statement, survey(statement, 0).figures, partial=True), method)


@needs_singular
def test_singular_proves_with_conditions(monkeypatch):
    monkeypatch.setenv("GAPROVE_BACKEND", "singular")
    result = prove(TWINS["second crossing"][0], method="groebner")
    assert result.verdict == "proved"
    assert "engine: Singular" in " ".join(map(str.strip, result.steps))
    assert {"A, B, C are not collinear", "D ≠ A"} <= set(result.conditions)
    assert prove(collinear(A, I, ARC), method="groebner").verdict == "partial"


def test_conditions_are_in_geometric_words():
    assert prove(collinear(O, H, point_along(O, H, Fraction(1, 3))), method="wu").conditions == [
        "A, B, C are not collinear"
    ]
    assert "D ≠ A" in prove(TWINS["second crossing"][0], method="wu").conditions


@pytest.mark.parametrize("method", METHODS)
def test_a_proof_on_one_component_says_which(method):
    X, Y, Z = equilateral_vertex(B, C), equilateral_vertex(C, A), equilateral_vertex(A, B)
    result = prove(collinear(C, Z, intersection(line(A, X), line(B, Y))), method=method)
    assert result.verdict == "partial"
    assert result.counterexample
    assert any("branch" in condition for condition in result.conditions)


def test_apollonius_circle_needs_only_a_proper_figure():
    K = point_on(line(A, shifted(A, (B - A).perp).named("Q")))
    goal = concyclic(midpoint(A, B), midpoint(A, K), midpoint(B, K), foot(A, B, K))
    assert prove(goal, method="wu") and prove(goal, method="groebner")


def test_the_relations_are_used_and_not_the_formula(monkeypatch):
    monkeypatch.setattr("theorems.proving.claims.figure.vet", lambda statement, seed: None)
    wrong = define("wrong", shifted(A, (B - A) / 3), Phrase("mislaid"), lambda X: [X - A == B - X])
    assert prove(collinear(A, B, wrong), method="frame", check=False)
    result = prove(collinear(A, B, wrong), method="wu")
    assert result.verdict == "unknown"
    assert "defining relations" in result.message


@pytest.mark.parametrize("method", METHODS)
def test_projective_statements(method):
    def lines(triples):
        return [projective.collinear(*projective_points(list(three))) for three in triples.split()]

    *given, goal = lines("ABC DEF AEP BDP AFQ CDQ BFR CER PQR")
    result = prove(goal, given, method=method)
    assert (result.verdict, result.method) == ("proved", method)
    assert prove(goal, given[1:], method=method).verdict == "refuted"
    p, q, r, s, w = projective_points("p q r s w")
    syzygy = bracket(p, q, r) * bracket(p, s, w) - bracket(p, q, s) * bracket(p, r, w)
    assert prove(syzygy + bracket(p, q, w) * bracket(p, r, s), method=method)
    assert prove(syzygy, method=method).verdict == "refuted"


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("algebra", [Algebra(3), Algebra(3, 0, 1), Algebra()], ids=str)
def test_clifford_identities(algebra, method):
    a, b, c = algebra.vectors("a b c")
    result = prove((a | (b ^ c)) - ((a | b) * c - (a | c) * b), method=method)
    assert (result.verdict, result.method) == ("proved", method)
    assert prove((a | (b ^ c)) - ((a | b) * c + (a | c) * b), method=method).verdict == "refuted"
    assert prove(a * b + b * a, [a | b], method=method)
    assert prove(a * b - b * a, [a | b], method=method).verdict == "refuted"
    assert prove(a * a.inverse() - 1, method=method).conditions == ["a is invertible"]


def test_an_unknown_or_missing_back_end_says_how_to_install(monkeypatch):
    monkeypatch.setenv("GAPROVE_BACKEND", "maple")
    with pytest.raises(InputError, match="unknown back end 'maple'.*apt install singular"):
        prove(TWINS["simson"][0], method="groebner")
    monkeypatch.setenv("GAPROVE_BACKEND", "singular")
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="not on the PATH.*apt install singular"):
        prove(TWINS["simson"][0], method="groebner")
    monkeypatch.delenv("GAPROVE_BACKEND")
    assert prove(TWINS["simson"][0], method="groebner")


@pytest.mark.corpus
def test_wu_on_a_quarter_of_the_corpus(corpora):
    problems = list(read_problems(corpora / "alphageometry" / "jgex_ag_231.txt"))[::4]
    verdicts = [prove(problem.statement(), method="wu", timeout=10).verdict for problem in problems]
    assert set(verdicts) == {"proved", "partial"}
