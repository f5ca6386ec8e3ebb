"""The rungs of the ladder, strictness, the cases of equality, and the catalogue's inequalities."""

import math
import random
import statistics
from fractions import Fraction

import pytest

from bench.inequalities import as_construction, read, rows
from euclid_ring import (
    Scalar,
    acute,
    circumcircle,
    cos,
    degrees,
    distance,
    incircle,
    midpoint,
    perimeter,
    point_at,
    points,
    scalars,
    sqrt,
    triangle,
)
from rewriting.budgets import GaveUp
from theorems import catalogue, prove
from theorems.checker import replay
from theorems.core.statement import Statement
from theorems.methods.inequalities import squares
from theorems.methods.inequalities.invariants import reductions
from theorems.methods.inequalities.method import prove_without_figures
from theorems.methods.inequalities.samples import Samples

A, B, C, D = points("A B C D")
x, y, z = scalars("x y z")
t = triangle(A, B, C)
EQUILATERAL = "exactly when ABC is equilateral"
# For each theorem: when equality holds, and a factor on its smaller side that makes it false.
CATALOGUE = {
    "euler_inequality": (EQUILATERAL, 1.001),
    "padoa": (EQUILATERAL, 1.001),
    "hadwiger_finsler": (EQUILATERAL, 1.001),
    "gerretsen": (EQUILATERAL, 1.001),
    "largest_inscribed_perimeter": (EQUILATERAL, 1.001),
    "product_of_half_angle_sines": (EQUILATERAL, 1.001),
    "cosines_exceed_one": ("", 1.01),
    "bisector_within_median": ("exactly when |CA| = |AB|", 1.001),
    "medians_within_perimeter": ("", 1.01),
    "acute_perimeter": ("", 1.01),
    "inner_path": ("", 1.01),
    "diagonals_exceed_opposite_sides": ("", 1.01),
    "erdos_mordell": ("only when ABC is equilateral", 1.1),
    "nesbitt": ("exactly when x = y and x = z", 1.001),
    "schur": (None, None),
    "motzkin": (None, 1.001),
}


def by_the_ladder(goal, *given):
    """The ladder alone, with no sampler to stop a false claim first. The kernel must accept its proof."""
    try:
        proof = prove_without_figures(Statement(goal, given))
    except GaveUp:
        return None
    replay(proof.certificate())
    return proof


@pytest.mark.parametrize("entry", catalogue.entries("inequalities"), ids=lambda entry: entry.name)
def test_catalogue_entry_and_its_false_twin(entry):
    equality, factor = CATALOGUE[entry.name]
    result = entry.prove()
    assert (result.verdict, result.checked) == ("proved", True)
    assert equality in (None, result.proof.equality)
    assert len(result.provisos) == len(result.conditions)
    statement = entry()
    larger, smaller = (Scalar(side.term) for side in statement.goal.args)
    twin = larger > smaller if factor is None else larger >= factor * smaller
    assert prove(twin, statement.given).verdict == "refuted"


@pytest.mark.parametrize(
    ("goal", "given", "method"),
    [
        (t.a < t.b + t.c, [], "factors"),
        (t.w_a >= t.h_a, [], "squaring"),
        (t.R >= 2 * t.r, [], "difference substitution"),
        (x**4 + y**4 + z**4 >= x * y * z * (x + y + z), [], "sums of squares"),
        (distance(A, C) + distance(B, D) <= perimeter(A, B, C, D), [], "bounds on lengths, squaring"),
        (t.m_a + t.m_b > 3 * t.c / 2, [], "bounds on lengths, squaring"),
        (x**4 - 3 * x + 2.05 > 0, [], "sums of squares"),
    ],
)
def test_the_method_names_the_rungs(goal, given, method):
    assert by_the_ladder(goal, *given).method == method


def test_the_last_rung_decides_a_tight_irrational_bound():
    proof = by_the_ladder(t.R > (1 + sqrt(2)) * t.r, cos(t.A) < 0)
    assert proof.method == "cylindrical decomposition"


@pytest.mark.parametrize(
    ("true", "false", "given"),
    [
        (t.R >= 2 * t.r, t.R > 2 * t.r, []),
        (t.R >= 2 * t.r, t.R >= (2 + Fraction(1, 10**12)) * t.r, []),
        (t.m_a >= t.h_a, t.m_a > t.h_a, []),
        (
            distance(A, C) <= distance(A, B) + distance(B, C),
            distance(A, C) < distance(A, B) + distance(B, C),
            [],
        ),
        (x * x + y * y >= 2 * x * y, x * x + y * y > 2 * x * y, []),
        (x**3 + 2 >= 3 * x, x**3 + 2 > 3 * x, [x > 0]),
        (3 * (x * y + y * z + z * x) <= 1, 4 * (x * y + y * z + z * x) <= 1, [x + y + z == 1]),
    ],
)
def test_the_ladder_itself_is_exact(true, false, given):
    assert by_the_ladder(true, *given)
    assert not by_the_ladder(false, *given)


def test_an_equation_follows_where_the_other_factors_are_positive():
    assert by_the_ladder(t.b == t.c, t.w_b == t.w_c).method == "factors"
    assert by_the_ladder(t.b > t.c, t.w_b < t.w_c)
    assert by_the_ladder(x == y, x**3 + x == y**3 + y)
    assert not by_the_ladder(x == y, x**3 - x == y**3 - y)


@pytest.mark.parametrize("size", [15, 18, 20, 22.5, 30, 36, 45, 54, 67.5, 72, 75, 100, 144, 165])
def test_the_cosine_of_a_fixed_angle(size):
    near = Fraction(f"{math.cos(math.radians(size)):.9f}")
    assert by_the_ladder(abs(cos(degrees(size)) - near) < Fraction(1, 10**8))
    assert not by_the_ladder(cos(degrees(size)) > near + Fraction(1, 10**8))


def test_ordinary_constructions_find_the_invariants():
    euler = prove(circumcircle(A, B, C).radius >= 2 * incircle(A, B, C).radius)
    assert (euler.checked, euler.proof.equality) == (True, EQUILATERAL)
    median = 2 * distance(A, midpoint(B, C))
    assert prove(median > distance(B, C), [acute(B, A, C)]).checked
    assert prove(median > distance(B, C)).verdict == "refuted"


@pytest.mark.parametrize(
    ("goal", "words"),
    [
        (2 * t.area <= t.a * t.b, "exactly when ABC has a right angle at C"),
        (t.a <= t.b + t.c, "in no case"),
        (x * x + 4 >= 4 * x, "exactly when x = 2"),
        (distance(A, C) <= distance(A, B) + distance(B, C), "exactly when |BC| + |AB| = |CA|"),
        (
            distance(A, C) * distance(B, D)
            <= distance(A, B) * distance(C, D) + distance(B, C) * distance(D, A),
            "only when A, B, C, D lie on one circle or line",
        ),
    ],
)
def test_when_equality_holds(goal, words):
    assert prove(goal).proof.equality == words


def test_a_formula_keeps_only_the_conditions_that_are_not_shown():
    assert prove(x / (x + y) < 1, [x > 0, y > 0]).conditions == []
    assert prove(x * x + 1 / (x * x) >= 2).conditions == ["x² ≠ 0"]


def test_a_rounding_that_fails_is_no_proof(monkeypatch):
    solved = squares._solved

    def spoiled(system, blocks):
        return [-gram for gram in solved(system, blocks) or []] or None

    monkeypatch.setattr(squares, "_solved", spoiled)
    monkeypatch.setattr(squares, "_restricted", lambda block, gram, largest: block)
    proof = by_the_ladder(x**4 * y**2 + x**2 * y**4 + 1 >= 3 * x**2 * y**2)
    assert proof is None or proof.method == "cylindrical decomposition"


def test_every_chart_gives_the_values_of_its_own_figure():
    """The oracle is the ring's exact arithmetic on the numeric points that the chart leads back to."""

    def quantity(A, B, C, D):
        own = triangle(A, B, C)
        return own.w_a * distance(A, D) - own.R * cos(own.B / 2) + distance(D, midpoint(B, C)) * own.r_c

    value = quantity(A, B, C, D)
    charts = list(reductions(Statement(value > 0), [value.term]))
    assert [reduced.layout.kind for reduced in charts] == ["tangents", "products", "axes"]
    for reduced in charts:
        samples = Samples(reduced.facts, reduced.chart.sources)
        figure = reduced.figure(dict(enumerate(samples.columns[:, 0])))
        placed = [point_at(*(Fraction(f"{c:.9f}") for c in figure[P.term])) for P in (A, B, C, D)]
        assert samples.of_quotient(reduced.value(value.term))[0] == pytest.approx(
            float(quantity(*placed)), rel=1e-5
        )


def test_what_is_proved_of_random_triangles_holds_on_special_ones():
    chance = random.Random(5)
    names = ["a", "b", "c", "s", "R", "r", "m_a", "h_a", "h_b", "w_a", "r_a"]
    apexes = [(0, 1), (1, 1), (1, sqrt(3)), (2, 2), (1, 0.01), (5, 0.1), (1, 40), (0.01, 0.01), (-3, 4)]
    special = [triangle(*(point_at(*place) for place in order)) for apex in apexes for order in (
        (apex, (0, 0), (2, 0)), ((0, 0), apex, (2, 0))
    )]  # fmt: skip
    sizes = [{name: float(getattr(each, name)) for name in names} for each in special]
    proved = 0
    for _ in range(14):
        first, second, third = chance.sample(names, 3)
        weight = chance.choice([1, 2])
        if by_the_ladder(weight * getattr(t, first) + getattr(t, second) > getattr(t, third)):
            proved += 1
            assert all(weight * size[first] + size[second] > size[third] + 1e-12 for size in sizes)
    assert proved >= 3


def test_formulas_of_the_corpus_are_parsed_and_never_run():
    assert read("(1 + 2)**2/3", None) == 3
    for text in ("__import__('os')", "a.b", "[1]"):
        with pytest.raises(ValueError, match="cannot read"):
            read(text, None)


@pytest.mark.corpus
def test_the_corpus_of_triangle_inequalities(corpora):
    true, false = (
        [prove(*as_construction(row)) for row in rows(corpora / "inequalities" / name)]
        for name in ("true.tsv", "false.tsv")
    )
    assert [(result.verdict, result.checked) for result in true] == [("proved", True)] * 55
    assert statistics.median(len(result.steps) for result in true) <= 15
    assert [result.verdict for result in false] == ["refuted"] * 15
