"""The search for narrow regions and special figures, judged in plain coordinates."""

import cmath
import csv
import math
from fractions import Fraction
from itertools import combinations, permutations

import mpmath
import pytest

from euclid_ring import (
    acute,
    angle,
    area,
    circle,
    collinear,
    convex,
    cos,
    degrees,
    distance,
    either_sign,
    inside,
    intersection,
    line,
    obtuse,
    point_on,
    points,
    rotate,
    scalars,
    sqrt,
)
from theorems import prove
from theorems.core.figures.aiming import beyond_provisos
from theorems.core.figures.survey import survey
from theorems.core.statement import Statement

A, B, C, D = points("A B C D")
x, y, z = scalars("x y z")
PROPER = ~collinear(A, B, C)
TINY = Fraction(1, 10**6)


def within(value, middle, margin):
    return [value > middle - margin, value < middle + margin]


def figures_of(given, seed=0):
    figures = survey(Statement(None, given), seed).figures
    assert len(figures) >= 100
    return figures


def is_convex(places):
    """Every turn is to one side, and together they go round once."""
    corners = [complex(*place) for place in places]
    turns = [
        cmath.phase((w - v) / (v - u))
        for u, v, w in zip(corners, corners[1:] + corners, corners[2:] + corners, strict=False)
    ]
    return len({turn > 0 for turn in turns}) == 1 and math.isclose(abs(sum(turns)), 2 * math.pi)


@pytest.mark.parametrize("count", [8, 12])
def test_convex_polygons_are_found(count):
    corners = points(" ".join(f"P{k}" for k in range(count)))
    figures = figures_of([convex(*corners)])
    assert all(map(is_convex, zip(*(figures.value(corner.term) for corner in corners), strict=True)))


def test_a_convex_polygon_on_a_circle_is_found():
    corners = [point_on(circle(A, B)) for _ in range(10)]
    figures = figures_of([convex(*corners)])
    assert all(map(is_convex, zip(*(figures.value(corner.term) for corner in corners), strict=True)))


@pytest.mark.parametrize("margin", [Fraction(1, 10), TINY])
def test_a_triangle_near_13_14_15_is_found_with_variety(margin):
    sides = {(A, B): 13, (B, C): 14, (C, A): 15}
    figures = figures_of(
        [each for ends, size in sides.items() for each in within(distance(*ends), size, margin)]
    )
    for (P, Q), size in sides.items():
        errors = [
            math.dist(*ends) - size for ends in zip(figures.value(P.term), figures.value(Q.term), strict=True)
        ]
        assert -margin < min(errors) < -margin / 2
        assert margin / 2 < max(errors) < margin


def test_a_box_of_numbers_and_a_nearly_regular_tetrahedron_are_found_together():
    corners = points("P Q R S", 3)
    given = [
        each for ends in combinations(corners, 2) for each in within(distance(*ends), 7, Fraction(1, 100))
    ]
    figures = figures_of([*given, *within(x, 10**6, 1), *within(y, -3, TINY)])
    assert all(abs(figures.value(x.term) - 10**6) < 1)
    assert all(abs(figures.value(y.term) + 3) < 1e-6)
    for P, Q in combinations(corners, 2):
        assert all(
            abs(math.dist(*ends) - 7) < 0.01
            for ends in zip(figures.value(P.term), figures.value(Q.term), strict=True)
        )


def test_the_seed_fixes_the_figures():
    given = [*within(distance(A, B), 130, TINY), *within(area(A, B, C), 5, TINY)]
    first, again, other = (figures_of(given, seed).coordinates() for seed in (-1, -1, 2))
    assert first == again != other


def measures(a, b, c, root):
    """The names that the inequalities use, from the sides and a square root."""
    s = (a + b + c) / 2
    size = root(s * (s - a) * (s - b) * (s - c))
    found = {"a": a, "b": b, "c": c, "s": s, "area": size, "R": a * b * c / (4 * size), "r": size / s}
    for name, (u, v, w) in {"a": (a, b, c), "b": (b, c, a), "c": (c, a, b)}.items():
        found[f"m_{name}"] = root(2 * v * v + 2 * w * w - u * u) / 2
        found[f"w_{name}"] = 2 * root(v * w * s * (s - u)) / (v + w)
        found[f"h_{name}"] = 2 * size / u
        found[name.upper()] = Corner((v * v + w * w - u * u) / (2 * v * w), root)
    return found | {"sqrt": root, "cos": lambda corner: corner.cosine, "sin": Corner.sine}


class Corner:
    def __init__(self, cosine, root):
        self.cosine = cosine
        self.root = root

    def sine(self):
        return self.root(1 - self.cosine * self.cosine)

    def __truediv__(self, two):
        return Corner(self.root((1 + self.cosine) / two), self.root)


def refuted_sides(claim, hypotheses=()):
    """The sides of the counterexample, once the claim is seen to fail there in 60 digits."""
    scope = measures(distance(B, C), distance(C, A), distance(A, B), sqrt) | {"e": TINY}
    result = prove(eval(claim, scope), [PROPER, *(eval(each, scope) for each in hypotheses)])
    assert result.verdict == "refuted"
    with mpmath.workdps(60):
        P, Q, R = (mpmath.mpc(*result.counterexample.points[name]) for name in "ABC")
        scope = measures(abs(Q - R), abs(R - P), abs(P - Q), mpmath.sqrt) | {"e": mpmath.mpf("1e-6")}
        assert scope["area"] > 0
        if "exact" not in result.counterexample.reason:
            assert not eval(claim, scope)
            assert all(eval(each, scope) for each in hypotheses)
        return sorted(float(scope[name] / scope["s"]) for name in "abc")


@pytest.mark.parametrize(
    ("claim", "hypotheses"),
    [
        ("R >= (2 + e)*r", []),
        ("a/(b + c) + b/(c + a) + c/(a + b) < 2 - e", []),
        ("2*(m_a + m_b + m_c) > (3 + e)*s", []),
        ("sin(A) + sin(B)*sin(C) <= (1 + sqrt(5))/2 - e", []),
        ("r <= (sqrt((5*sqrt(5) - 11)/2) - e)*b", ["b >= c"]),
        ("R > (1 + sqrt(2) + e)*r", ["cos(A) < 0"]),
    ],
)
def test_a_best_constant_moved_by_a_millionth_is_refuted(claim, hypotheses):
    refuted_sides(claim, hypotheses)


def test_a_strict_inequality_is_refuted_by_its_case_of_equality():
    assert refuted_sides("R > 2*r") == pytest.approx([2 / 3] * 3, rel=1e-14)
    leg, other, longest = refuted_sides("R > (1 + sqrt(2))*r", ["cos(A) <= 0"])
    assert (other, longest) == pytest.approx((leg, leg * math.sqrt(2)), rel=1e-14)
    base, leg, other = refuted_sides("sin(A) + sin(B)*sin(C) < (1 + sqrt(5))/2")
    assert leg == pytest.approx(base, rel=1e-14)


@pytest.mark.corpus
def test_the_false_inequalities_of_the_corpus_are_refuted(corpora):
    with (corpora / "inequalities/false.tsv").open() as file:
        for row in csv.DictReader(file, delimiter="\t"):
            refuted_sides(row["statement"], list(filter(None, row["hypothesis"].split(" and "))))


def test_only_a_flat_triangle_breaks_the_triangle_inequality():
    result = prove(distance(A, B) + distance(B, C) > distance(A, C))
    if result:
        assert not all(proviso.at({A: (0, 0), B: (1, 0), C: (2, 0)}) for proviso in result.provisos)
    else:
        P, Q, R = (result.counterexample.points[name] for name in "ABC")
        assert (result.verdict, math.dist(P, Q) + math.dist(Q, R)) == (
            "refuted",
            pytest.approx(math.dist(P, R)),
        )


def test_a_choice_explains_a_failure_only_if_it_removes_it():
    sign = either_sign()
    assert prove(sign * (x * x + 1) > 0).verdict == "partial"
    assert prove(sign * (x * x + 1) > 2).verdict == "refuted"
    assert prove(sign * x > 0).verdict == "refuted"
    assert prove((x - 3) ** 2 + sign * sign > 1 + TINY).verdict == "refuted"


def test_a_thin_region_beyond_a_proviso_is_found():
    statement = Statement(distance(A, B) > 0, [distance(A, B) > 1, distance(A, C) > 1])
    known = survey(statement, 0).figures
    beyond = beyond_provisos(known, [(distance(A, B) - 40) ** 2 > TINY], 0)
    assert len(beyond)
    for ends in zip(beyond.value(A.term), beyond.value(B.term), strict=True):
        assert abs(math.dist(*ends) - 40) < 1e-3


def test_a_hypothesis_widened_by_a_tenth_of_a_degree_is_noticed():
    X = intersection(line(A, rotate(B, C, 60)), line(B, rotate(C, A, 60)))
    corners = (A, B, C), (B, C, A), (C, A, B)
    given = [area(A, B, C) > 0, *(cos(angle(*corner)) > cos(degrees(120.1)) for corner in corners)]
    result = prove(distance(X, A) + distance(X, B) + distance(X, C) == distance(A, rotate(B, C, 60)), given)
    assert result.verdict == "partial"
    places = [complex(*result.counterexample.points[name]) for name in "ABC"]
    widest = max(abs(cmath.phase((u - v) / (w - v))) for u, v, w in permutations(places))
    assert 120 < math.degrees(widest) < 120.1


@pytest.mark.parametrize(
    ("clashing", "idle"),
    [
        ([x > y, y > 1, x < 1], z > 0),
        ([obtuse(A, B, C), obtuse(B, C, A)], acute(A, B, D)),
        ([convex(A, B, C, D), inside(D, A, B, C)], x > 0),
        ([distance(A, B) > distance(A, C) + distance(C, B)], x < 3),
    ],
)
def test_hypotheses_that_clash_are_named_in_any_order(clashing, idle):
    for given in ([idle, *clashing], [*reversed(clashing), idle]):
        result = prove(z > 5, given)
        assert result.verdict == "degenerate"
        assert result.message.endswith("(shown exactly)")
        assert all(f"'{each}'" in result.message for each in clashing)
        assert f"'{idle}'" not in result.message


def test_hypotheses_that_only_special_figures_meet():
    a, b, c = distance(B, C), distance(C, A), distance(A, B)
    flat = prove(b == a, [a + c <= b])
    P, Q, R = (flat.counterexample.points[name] for name in "ABC")
    assert flat.verdict == "refuted"
    assert math.dist(P, Q) + math.dist(Q, R) == pytest.approx(math.dist(P, R))
    equilateral = prove(obtuse(A, B, C), [PROPER, a >= b, b >= c, c >= a])
    places = equilateral.counterexample.points.values()
    first, *others = (math.dist(*ends) for ends in combinations(places, 2))
    assert (equilateral.verdict, others) == ("refuted", pytest.approx([first] * 2, rel=1e-14))


def test_a_region_that_is_missed_is_not_called_empty():
    result = prove(y > 0, [x * x >= 7 * x - 3, x * x <= 7 * x - 3, x**3 > 20])
    assert result.verdict in ("unknown", "refuted")


def test_advice_follows_a_refutation():
    class Advised(type(PROPER)):
        advice = "Try something else."

    claim = collinear(A, B, C)
    assert prove(Advised(claim.kind, claim.args, claim.atoms, claim.words)).message == "Try something else."
