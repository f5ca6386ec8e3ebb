import random
from fractions import Fraction
from itertools import chain, product

import pytest

import euclid_ring
from euclid_ring import circle, circumcenter, line, point_at, point_on, points, scalars, sqrt, vectors
from euclid_ring.scalar import as_scalar
from theorems import prove
from theorems.formats import read_problems
from theorems.formats.alphageometry.parser import parse

A, B, C, D = points("A B C D")
X, Y, Z = vectors("X Y Z")
U, V = vectors("U V", 3)
x, y, z = scalars("x y z")
O = circumcenter(A, B, C)
L, Q = point_on(line(B, C)), point_on(circle(A, B))
SCOPE = {**vars(euclid_ring), **globals()}


def attempt(text, **options):
    return prove(*eval(f"{text},", SCOPE), **options)


def breaks(text, figure):
    """Whether the claim's givens hold and its goal fails, with the figure's numbers for the free objects."""

    def exact(number):
        return Fraction(str(number))

    scope = vars(euclid_ring) | {name: as_scalar(exact(value)) for name, value in figure.scalars.items()}
    for name, place in figure.points.items():
        scope[name] = point_at(*map(exact, place))
        if name in "XYZUV":
            scope[name] -= point_at(*[0] * len(place))
    goal, *given = eval(f"{text},", scope)
    return not goal and all(chain(*given))


@pytest.mark.parametrize(
    ("true", "false", "verdict", "arithmetic"),
    [
        ("(U|V)**2 <= U**2 * V**2", "2*(U|V)**2 <= U**2 * V**2", "refuted", "interval"),
        ("abs(U+V) <= abs(U) + abs(V)", "abs(U+V) <= abs(U) - abs(V)", "refuted", "interval"),
        ("abs(abs(X) - abs(Y)) <= abs(X-Y)", "abs(abs(X) + abs(Y)) <= abs(X-Y)", "refuted", "interval"),
        (
            "abs(X+Y+Z) <= abs(X) + abs(Y) + abs(Z)",
            "abs(X+Y+Z) <= abs(X) + abs(Y) + abs(Z)/2",
            "refuted",
            "interval",
        ),
        (
            "x*x + y*y + z*z >= x*y + y*z + z*x",
            "x*x + y*y + z*z >= 1.000001*(x*y + y*z + z*x)",
            "refuted",
            "interval",
        ),
        (
            "(x*x - y)**2 + (y**3 - x*z)**2 + 1 > 0",
            "(x*x - y)**2 + (y**3 - x*z)**2 - 1e-9 > 0",
            "refuted",
            "interval",
        ),
        ("(x+y)/2 >= sqrt(x*y), [x > 0, y > 0]", "(x+y)/2 >= sqrt(x*y)", "refuted", "interval"),
        (
            "x**3 + y**3 + z**3 >= 3*x*y*z, [x > 0, y > 0, z > 0]",
            "x**3 + y**3 + z**3 >= 3*x*y*z, [x > 0]",
            "refuted",
            "interval",
        ),
        ("x > z, [x > y, y >= z]", "x > z, [x >= y, y >= z]", "refuted", "exact"),
        ("x*z > 0, [x*y > 0, y*z > 0]", "x*z >= 0, [x*y >= 0, y*z >= 0]", "refuted", "exact"),
        ("y >= 0, [x*x*y >= 0, x != 0]", "y >= 0, [x*x*y >= 0]", "refuted", "exact"),
        (
            "distance(A, rotate(B, A, 20)) >= distance(A, B)",
            "distance(B, rotate(B, A, 50)) >= distance(A, B)",
            "refuted",
            "interval",
        ),
        (
            "cos(angle(B, A, rotate(B, A, 100))) < 0",
            "cos(angle(B, A, rotate(B, A, 80))) < 0",
            "refuted",
            "interval",
        ),
        (
            "sin(angle(B, A, rotate(B, A, -100))) < 0",
            "sin(angle(B, A, rotate(B, A, 100))) < 0",
            "refuted",
            "interval",
        ),
        ("abs(x) >= x", "abs(x) > x", "refuted", "exact"),
        ("1/(1 + abs(x)) <= 1", "1/(1 + abs(x)) < 1", "refuted", "exact"),
        (
            "distance(A, foot(A, B, C)) <= distance(A, L)",
            "distance(A, foot(A, B, C)) < distance(A, L)",
            "refuted",
            "exact",
        ),
        ("distance(B, Q) <= 2*distance(A, B)", "distance(B, Q) < 2*distance(A, B)", "refuted", "exact"),
        (
            "distance(O, A) >= 2*incircle(A, B, C).radius",
            "distance(O, A) > 2*incircle(A, B, C).radius",
            "refuted",
            None,
        ),
        ("same_side(incenter(A, B, C), A, B, C)", "same_side(O, A, B, C)", "refuted", "interval"),
        ("between(A, midpoint(A, B), B), [A != B]", "between(A, midpoint(A, B), B)", "refuted", "exact"),
        ("O != A", "O != midpoint(B, C)", "refuted", "exact"),
        (
            "~collinear(A, B, rotate(B, A, 20)), [A != B]",
            "~collinear(A, B, rotate(B, A, 20))",
            "refuted",
            "exact",
        ),
        ("sqrt(2) + sqrt(3) > 3.146", "sqrt(2) + sqrt(3) > 3.147", "refuted", "interval"),
    ],
)
def test_inequality_and_its_false_twin(true, false, verdict, arithmetic):
    result = attempt(true)
    assert (result.verdict, result.checked) == ("proved", True)
    twin = attempt(false)
    assert twin.verdict == verdict
    if arithmetic is None:  # it fails on equilateral triangles alone, which have no rational coordinates
        corners = [complex(*twin.counterexample.points[name]) for name in "ABC"]
        sides = [abs(corners[k] - corners[k - 1]) for k in range(3)]
        assert sides == pytest.approx([sides[0]] * 3, rel=1e-14)
    else:
        assert twin.counterexample.reason.endswith(f"fails here ({arithmetic} arithmetic)")
        assert breaks(false, twin.counterexample)


@pytest.mark.parametrize(
    "claim",
    ["abs(X+Y) < abs(X) + abs(Y)", "X**2 > 0", "~collinear(A, B, C)", "A != B", "~parallel(A, B, C, D)"],
)
def test_what_fails_only_in_special_position_is_refuted_with_that_position(claim):
    result = attempt(claim)
    assert result.verdict == "refuted"
    assert "exact arithmetic" in result.counterexample.reason


def test_a_goal_is_not_proved_by_listing_it_as_a_condition():
    result = attempt("~collinear(A, B, C) & equal_lengths(O, A, O, B) & (O != A)")
    assert result.verdict == "unknown"
    assert attempt("~collinear(A, B, C), [area(A, B, C) > 0]").verdict == "proved"


def test_verdicts_follow_the_samples():
    sometimes = attempt("acute(A, B, C)")
    assert (sometimes.verdict, sometimes.counterexample is not None) == ("refuted", True)
    assert attempt("X**2 < 0").verdict == "refuted"
    chosen = attempt("area(A, B, equilateral_vertex(A, B)) > 0")
    assert chosen.verdict == "partial"
    assert chosen.checked
    assert chosen.conditions[-1] == "A, B, P run anticlockwise"


def test_only_the_frame_claims_inequalities():
    assert attempt("X**2 >= 0", method="frame")
    assert "only the frame method" in attempt("X**2 >= 0", method="rewriting").message


def test_whatever_is_proved_holds_on_a_grid_of_special_values():
    chance, proved = random.Random(1), 0

    def formula(depth):
        if not depth:
            return chance.choice(["x", "y", "x", "y", "1", "2"])
        a, b = formula(depth - 1), formula(chance.randrange(depth))
        return chance.choice(
            [f"({a}+{b})", f"({a}-{b})", f"({a}*{b})", f"({a}/{b})", f"abs({a})", f"({a})**2"]
        )

    def holds(text, a, b):
        return eval(text.replace("1", "F(1)").replace("2)", "F(2))"), {"x": a, "y": b, "F": Fraction})

    for _ in range(150):
        claim, fact = (f"{formula(n)} + 0*x {chance.choice(['>', '>=', '>=', '!='])} 0" for n in (3, 2))
        try:
            result = prove(eval(claim, SCOPE), [eval(fact, SCOPE)])
        except (euclid_ring.GeometryError, ZeroDivisionError):
            continue
        proved += bool(result)
        for a, b in product([Fraction(k, 2) for k in range(-4, 5)], repeat=2) if result else ():
            try:
                assert not holds(fact, a, b) or holds(claim, a, b), (claim, fact, a, b)
            except ZeroDivisionError:
                continue
    assert proved > 25


def test_the_root_of_a_product_is_not_split_where_a_factor_may_vanish():
    assert not prove(y + 0 * sqrt(x * x * y) >= 0)


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("a b = segment a b; c = between_bound c a b ? obtuse_angle b c a", "proved"),
        ("a b = segment a b; c = between_bound c a b ? obtuse_angle c b a", "refuted"),
        ("a b c = triangle a b c; m = midpoint m a b ? sameclock a b c a m c; coll a m b", "proved"),
        ("a b c = triangle a b c; m = midpoint m a b ? sameclock a b c b m c; coll a m b", "refuted"),
        (
            "a b c = triangle a b c; d = on_line d a b, on_circle d a c ? obtuse_angle d a b; cong a c a d",
            "partial",
        ),
    ],
)
def test_goals_of_problem_files(text, verdict):
    assert prove(parse(text)).verdict == verdict


@pytest.mark.corpus
def test_newclid_inequalities_and_questions(corpora):
    problems = [*read_problems(corpora / "newclid/examples.txt"), *read_problems(corpora / "newclid/imo.txt")]
    expected = {
        "numerical_check_npara": "refuted",
        "numerical_check_ncoll": "refuted",
        "test_between_bound_obtuse": "proved",
        "acompute_test": "proved",
        "2025_p2": "partial",
    }
    assert {p.name: prove(p.statement()).verdict for p in problems if p.name in expected} == expected
