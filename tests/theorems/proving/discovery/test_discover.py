"""`discover` on the paper's figures, classical ones, branches, limits and bad input."""

import subprocess
import sys
from itertools import combinations

import pytest

import euclid_ring as ring
from bench import discovery as bench
from euclid_ring import GeometryError, foot, intersection, line, midpoint, point_at, point_on, points, solid
from theorems import InputError, Statement, discover, prove
from theorems.core.result import Result, Verdict
from theorems.formats import read_problems
from theorems.proving.discovery import search
from theorems.proving.discovery.components import shape

A, B, C = points("A B C")
D, E, F = midpoint(B, C).named("D"), midpoint(A, C).named("E"), midpoint(A, B).named("F")
O, G, H = ring.circumcenter(A, B, C), ring.centroid(A, B, C), ring.orthocenter(A, B, C)


def claims(facts, *kinds):
    return [fact.claim for fact in facts if not kinds or fact.kind in kinds]


def test_the_medians_of_the_paper():
    found = discover(A, B, C, D, E, F, brackets=0)
    assert claims(found) == [
        "AD, BE, CF are concurrent",
        *("AB ∥ DE", "AC ∥ DF", "BC ∥ EF"),
        *("|AE| = |CE| = |DF|", "|AF| = |BF| = |DE|", "|BD| = |CD| = |EF|"),
    ]
    [relation] = claims(discover(A, B, C, D, E, F, components=["A B C D E F"]), "bracket")
    assert relation == "[A B E][C D F] - [A C F][B D E] = 0"
    # With the brackets of the sides, it spans the paper's solutions: u5 = -u9 and u2 = u5, counted from 1.
    span = shape(3, 0).span([shape(3, 0).units[k] for k in (3, 5, 9)])
    solutions = [(4, 1), (8, -1)], [(1, 1), (4, 1)]
    assert all(map(span.reduce, solutions)) and span.add([(2, 1), (6, -1)])
    assert not any(map(span.reduce, solutions)) and len(span) == 9
    harmonic = "[D A E][D B F] + [D A F][D B E] = 0"
    assert claims(discover(A, B, C, D, E, F), "bracket")[0] == harmonic


@pytest.mark.parametrize("constructed", [True, False])
def test_the_rectangle_of_the_paper(constructed):
    X = ring.parallelogram_vertex(A, B, C).named("D") if constructed else points("D")[0]
    sides = [] if constructed else [ring.parallel(A, B, C, X), ring.parallel(A, X, B, C)]
    found = discover(A, B, C, X, given=[*sides, ring.equal_lengths(A, C, B, X)], components=[(A, A, B, X)])
    assert claims(found, "concyclic", "parallel", "perpendicular", "bracket") == [
        "A, B, C, D are concyclic",
        "AB ⊥ AD",
        "[A B I][A D J] + [A B J][A D I] = 0",
    ]
    assert "|AC| = |BD|" not in claims(found)


def test_a_bare_parallelogram_has_no_right_angle():
    assert not discover(ring.parallelogram_vertex(A, B, C), components=["A A B C"]).facts


def test_the_euler_line_comes_with_a_proof_that_can_be_saved(tmp_path):
    found = discover(O, G, H)
    assert claims(found) == ["O, G, H are collinear", "∠BAO = ∠HAC", "∠OBC = ∠ABH"]
    fact = found[0]
    assert (fact.kind, fact.points) == ("collinear", ("O", "G", "H"))
    assert fact.conditions == ["A, B, C are not collinear"]
    assert fact.result.steps[-1] in found.text(proofs=True) and fact.result.steps[-1] not in str(found)
    fact.result.save(tmp_path / "euler.json")
    assert prove(fact.statement, method="wu")


def test_the_nine_point_circle_is_one_fact():
    P, Q, R = foot(A, B, C), foot(B, C, A), foot(C, A, B)
    U, V, W = midpoint(A, H), midpoint(B, H), midpoint(C, H)
    found = discover(A, B, C, D, E, F, P, Q, R, U, V, W)
    circles = [fact for fact in found if fact.kind == "concyclic"]
    assert [fact.claim for fact in circles if len(fact.points) > 4] == [
        "D, E, F, P, Q, R, U, V, W are concyclic"
    ]
    assert len(circles) == 7 and found.complete and not claims(found, "equal_angles")
    assert all(prove(fact.statement) for fact in found.facts[::4])


def test_twenty_points_are_settled_alike_for_any_seed():
    figure = bench.figure(*bench.TWENTY)
    first, second = (discover(figure, seed=seed, brackets=0) for seed in (0, 1))
    assert len(first.points) == 20 and first.complete and len(first) > 100
    kinds = ("midpoint", "collinear", "concyclic", "concurrent", "parallel", "perpendicular", "equal_lengths")
    assert claims(first, *kinds) == claims(second, *kinds)
    assert discover(O, G, H, D, E) == discover(O, G, H, D, E)


def halfway(P, Q):
    return ring.define("halfway", P + (Q - P) / 2, "halfway", lambda X: [X - P == Q - X])


def somewhere_on(locus):
    return ring.define(
        "somewhere_on", locus.anywhere(), "on it", locus.contains, locus.conditions, args=[locus]
    )


def test_points_that_a_user_puts_on_one_locus_are_not_found_to_be_on_it():
    bisector = ring.perpendicular_bisector(A, B)
    for put in (point_on, somewhere_on):
        assert claims(discover([put(bisector) for _ in range(3)], brackets=0)) == []


def test_a_locus_among_the_arguments_does_not_put_a_point_on_it():
    around = ring.circle(A, B)

    def across(P):
        return ring.define("across", A + (A - P), "across", lambda X: [X - A == A - P], args=[around])

    figure = [across(B), *(point_on(around) for _ in range(2))]
    assert claims(discover(figure, brackets=0), "perpendicular")  # Thales


SPACE = points("A B C D", 3)


@pytest.mark.parametrize(
    "figure",
    [
        [A, B, C],
        [D],
        [O],
        [foot(A, B, C)],
        [ring.reflect(A, B, C)],
        [ring.incenter(A, B, C)],
        [ring.rotate(A, B, 60)],
        [ring.equilateral_vertex(A, B)],
        [halfway(A, B)],
        [H, H.named("K")],
        [point_on(line(A, B)), point_on(line(A, B))],
        [point_on(ring.perpendicular_bisector(A, B)) for _ in range(3)],
        [point_on(ring.circle(A, radius=2)) for _ in range(5)],
        [point_on(ring.circumcircle(A, B, C)) for _ in range(3)],
        [point_on(ring.angle_bisector(A, B, C))],
        [point_on(solid.plane(*SPACE[:3])) for _ in range(3)],
        [point_on(solid.sphere(*SPACE[:2])) for _ in range(5)],
        [solid.foot(SPACE[3], solid.plane(*SPACE[:3]))],
    ],
)
def test_what_the_construction_says_is_left_out(figure):
    found = discover(figure)
    assert (found.facts, found.partial, found.complete) == ((), (), True)


def test_coincident_points_are_reported_once_and_then_count_as_one():
    X = intersection(line(A, D), line(B, E))
    assert claims(discover(A, B, C, G, X, brackets=0)) == ["G = X", "AB ∥ DE"]


def test_a_midpoint_is_not_repeated_as_a_line_and_two_lengths():
    K = ring.parallelogram_vertex(A, B, C)
    assert claims(discover(A, B, C, K, E)) == ["E is the midpoint of BK"]


def test_solid_figures():
    a, b, c, d = SPACE
    P = solid.foot(d, solid.plane(a, b, c))
    Q, R = foot(P, a, b), foot(P, a, c)
    assert claims(discover(a, b, c, d, P, Q, R)) == ["A, P, Q, R are concyclic", "AB ⊥ DQ", "AC ⊥ DR"]
    X = solid.circumcenter(a, b, c, d)
    Y, Z = solid.circumcenter(a, b, c), solid.circumcenter(a, b, d)
    M = midpoint(a, b)
    assert claims(discover(X, Y, Z, M), "concyclic") == ["X, Y, Z, M are concyclic"]
    feet = [foot(a, b, other).named(name) for name, other in zip("PQR", (c, d, *points("E", 3)), strict=True)]
    assert claims(discover(a, b, feet)) == ["A, B, P, Q, R lie on one sphere"]
    middles = [midpoint(*edge) for edge in combinations(SPACE, 2)]
    assert len(claims(discover(middles, brackets=0), "concurrent")) == 5


def test_a_plane_that_no_lines_account_for():
    a, b, c, d = SPACE
    (t,) = ring.scalars("t")
    (u,) = ring.scalars("u")
    P, Q = ring.point_along(a, b, t), ring.point_along(d, c, t)
    R, S = ring.point_along(a, d, u), ring.point_along(b, c, u)
    assert "P, Q, R, S are coplanar" in claims(discover(P, Q, R, S))


def test_facts_of_one_branch_are_reported_apart():
    X, Y = ring.equilateral_vertex(A, B), ring.equilateral_vertex(B, C)
    found = discover(A, B, C, X, Y)
    assert not found.facts and sorted(claims(found.partial)) == ["|AC| = |XY|", "|AY| = |CX|"]
    assert all(fact.result.counterexample and fact.result.steps for fact in found.partial)
    assert "On some branches only" in str(found)


def test_near_misses_are_not_facts():
    P, Q, R = point_at(0, 0), point_at(1, 0), point_at(0.5, 0.8660254037844386)
    assert claims(discover(P, Q, R)) == ["|PR| = |QR|"]
    # This one passes the screen, and the exact step refutes it.
    X = ring.point_along(A, B, 1 / (2 + ring.scalar.as_scalar(2) ** -150)).named("X")
    assert not claims(discover(C, X, E, brackets=0))


def test_claims_that_get_no_proof_are_never_facts(monkeypatch):
    monkeypatch.setattr(search, "decide", lambda *_: Result(Verdict.UNKNOWN, "", message="out of size"))
    found = discover(O, G, H)
    assert not found.facts and not found.complete and claims(found.unproved)[0] == "O, G, H are collinear"
    assert "Not proved\n  O, G, H are collinear\n    out of size" in str(found)


def test_a_slow_claim_waits_for_the_others(monkeypatch):
    turns, decide = [], search.decide

    def slow_on_lines(claim, options):
        turns.append(claim.statement.goal.kind)
        if turns.count("collinear") == 1 and turns[-1] == "collinear":
            return Result(Verdict.UNKNOWN, "", seconds=options.timeout)
        return decide(claim, options)

    monkeypatch.setattr(search, "decide", slow_on_lines)
    assert discover(O, G, H, D, E, F, foot(A, B, C), brackets=0).complete
    assert turns[-1] == "collinear" and turns.index("collinear") < len(turns) - 2


def test_limits_are_reported():
    late = discover(bench.figure(*bench.TWENTY), timeout=1e-9)
    assert not late.complete and not late.facts and late.message.startswith("out of time")
    assert discover(D, E, F, brackets=2).notes == ("there are more bracket relations than the 2 listed",)
    crowd = points(" ".join(f"P{k}" for k in range(60)))
    with pytest.raises(InputError, match="at most 50 points can be searched, and this figure has 66"):
        discover(crowd, O, G, H)
    assert claims(discover(crowd, O, G, H, among=[O, "G", H])) == ["O, G, H are collinear"]


def test_a_figure_that_does_not_exist_says_why():
    found = discover(intersection(line(A, B), ring.parallel_line(C, A, B)))
    assert "cannot be constructed" in found.message and not found.complete
    assert (
        "no real figure" in discover(given=[ring.collinear(A, B, C), ring.perpendicular(A, B, A, C)]).message
    )


@pytest.mark.parametrize(
    ("figure", "options", "cause"),
    [
        ([], {}, "no point to search"),
        (["A"], {}, "needs points or one statement"),
        ([ring.collinear(A, B, C)], {}, "pass hypotheses as given"),
        ([A, SPACE[1]], {}, "cannot mix"),
        ([Statement(None, figure=[A])], {"given": ring.collinear(A, B, C)}, "holds its own hypotheses"),
        ([A, B], {"among": "A Z"}, "among names 'Z'"),
        ([A, B], {"among": [C]}, "not in the search: C"),
        ([A, B], {"among": [3]}, "needs points or names"),
        ([A, B, C], {"components": ["A B C"]}, "six points, or four"),
        ([A, B, C], {"components": ["A A B B"]}, "one of them may stand twice"),
        ([A, B, C], {"components": "A A B C"}, "components is a list"),
        ([A], {"brackets": -1}, "0 or more"),
        ([A], {"timeout": 0}, "positive number of seconds"),
    ],
)
def test_bad_arguments(figure, options, cause):
    with pytest.raises((InputError, GeometryError), match=cause):
        discover(*figure, **options)


def test_importing_theorems_does_not_load_the_search():
    check = "import sys, theorems; assert 'theorems.proving.discovery' not in sys.modules; theorems.discover"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0


@pytest.mark.corpus
def test_the_goals_of_a_problem_set_are_rediscovered(corpora):
    kinds = {"coll": "collinear", "cyclic": "concyclic", "cong": "equal_lengths", "midp": "midpoint"}
    checked = 0
    for problem in list(read_problems(corpora / "alphageometry" / "jgex_ag_231.txt", whole=True))[::4]:
        goal, *names = problem.source.partition("?")[2].split()
        if goal in kinds:
            found, checked = discover(problem.statement(), brackets=0), checked + 1
            fitting = [fact for fact in found.facts + found.partial if fact.kind in (kinds[goal], "midpoint")]
            assert any(set(names) <= set(fact.points) for fact in fitting), problem.name
    assert checked > 20
