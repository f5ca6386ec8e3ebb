"""`bounds`: best constants, against their known values and against figures in floating point."""

import math
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest

from euclid_ring import (
    area,
    circle,
    cos,
    degrees,
    distance,
    midpoint,
    point_at,
    point_on,
    points,
    scalars,
    sqrt,
    triangle,
)
from theorems import AlgebraicNumber, InputError, bounds, prove
from theorems.checker import check

A, B, C = points("A B C")
x, y, z = scalars("x y z")
T = triangle(A, B, C)
NUDGE = Fraction(1, 10**6)

# A quantity, the end that has the best constant, and the whole range.
CONSTANTS = {
    "Weitzenböck": (lambda t: (t.a**2 + t.b**2 + t.c**2) / t.area, "lower", "[4 √3, ∞)"),
    "Euler": (lambda t: t.R / t.r, "lower", "[2, ∞)"),
    "Nesbitt": (lambda t: t.a / (t.b + t.c) + t.b / (t.c + t.a) + t.c / (t.a + t.b), "upper", "[3/2, 2)"),
    "Mitrinović": (lambda t: t.s / t.r, "lower", "[3 √3, ∞)"),
    "Leibniz": (lambda t: (t.a**2 + t.b**2 + t.c**2) / t.R**2, "upper", "(0, 9]"),
    "largest in a circle": (lambda t: t.area / t.R**2, "upper", "(0, 3 √3/4]"),
    "products of sides": (lambda t: (t.a * t.b + t.b * t.c + t.c * t.a) / t.s**2, "lower", "(1, 4/3]"),
    "side and altitude": (lambda t: (t.a + t.h_a) / t.s, "upper", "(0, 5/4]"),
    "altitude and inradius": (lambda t: t.h_a / t.r, "lower", "(2, ∞)"),
    "quartic": (lambda t: (t.a + t.r) / t.R, "upper", "(0, 2.432201748…]"),
}


def _measured(a, b, c):
    s = (a + b + c) / 2
    size = np.sqrt(s * (s - a) * (s - b) * (s - c))
    return SimpleNamespace(
        a=a, b=b, c=c, s=s, area=size, R=a * b * c / (4 * size), r=size / s, h_a=2 * size / a
    )


def _of_figure(figure):
    return _measured(*(math.dist(figure[p], figure[q]) for p, q in ("BC", "CA", "AB")))


@pytest.mark.parametrize("name", CONSTANTS)
def test_a_best_constant_is_proved_and_cannot_be_moved(name):
    formula, side, interval = CONSTANTS[name]
    found = bounds(formula(T), timeout=600)
    assert found.interval == interval
    for end in (found.lower, found.upper):
        assert math.isinf(float(end)) or (end.proof.verdict, end.proof.checked) == ("proved", True)
    u, v, w = np.random.default_rng(0).random((3, 200_000)) ** 2 + 1e-4
    values = formula(_measured(v + w, w + u, u + v))
    assert float(found.lower) - 1e-9 <= values.min() <= values.max() <= float(found.upper) + 1e-9
    best = getattr(found, side)
    assert float(best) == pytest.approx(values.min() if side == "lower" else values.max(), rel=0.01)
    if best.reached:
        assert formula(_of_figure(best.figure)) == pytest.approx(float(best))
    constant = best.value
    if isinstance(constant, AlgebraicNumber):
        constant = Fraction(float(best))
    moved = formula(T) >= constant + NUDGE if side == "lower" else formula(T) <= constant - NUDGE
    assert prove(moved).verdict == "refuted"


def test_the_answer_says_where_each_end_is_met():
    assert str(bounds(T.R / T.r)).splitlines() == [
        "R/r lies in [2, ∞)",
        "  2 is reached when ABC is equilateral.",
        "  It has no upper bound: it passes every number as the triangle flattens.",
    ]


def test_an_algebraic_number_serves_in_a_claim(tmp_path):
    least = bounds(x**4 - x).lower
    k = least.value
    assert (k.polynomial, k.interval) == ((256, 0, 0, 27), (Fraction(-12, 25), Fraction(-47, 100)))
    assert float(k) == pytest.approx(-((27 / 256) ** (1 / 3)), rel=1e-15)
    least.proof.save(tmp_path / "least.json")
    assert least.proof.checked
    assert check(tmp_path / "least.json")
    assert least.proof.claim.endswith("≥ k")
    assert prove(x**4 - x >= k.symbol + 0.1, k.given).verdict != "proved"


@pytest.mark.parametrize(
    ("quantity", "given", "interval"),
    [
        (x + 1 / x, [], "(-∞, ∞)"),
        (x + 1 / x, [x > 0], "[2, ∞)"),
        (x * y, [x * x + y * y < 1], "(-1/2, 1/2)"),
        (x + y, [x * x + y * y == 1, y >= 0], "[-1, √2]"),
        ((x * y - 1) ** 2 + x * x, [], "(0, ∞)"),
        (sqrt(x) + sqrt(1 - x), [], "[1, √2]"),
        (x * y * z, [x > 0, y > 0, z > 0, x + y + z == 3], "(0, 1]"),
        (x, [x * x * (x - 1) >= 0], "[0, ∞)"),
        (x - x + 3, [], "[3, 3]"),
        ((T.a - T.b) * (T.b - T.c) * (T.c - T.a) / T.s**3, [], "(-√3/18, √3/18)"),
        (T.a * T.r / T.R**2, [], "(0, √(33399/2048 - 5511 √33/2048)]"),
        (T.area, [T.s == 3], "(0, √3]"),
        (distance(A, midpoint(B, C)) / (distance(A, B) + distance(A, C)), [], "[0, 1/2]"),
    ],
)
def test_ranges(quantity, given, interval):
    assert bounds(quantity, given, proofs=False).interval == interval


def test_the_figure_has_the_sign_of_its_area():
    found = bounds(area(A, B, C) / (T.b * T.c), proofs=False)
    assert found.interval == "[-1/2, 1/2]"
    assert found.lower.figure["C"][1] < 0 < found.upper.figure["C"][1]


def test_the_figure_has_a_point_on_a_locus():
    P = point_on(circle(point_at(0, 0), point_at(1, 0)))
    found = bounds(distance(P, point_at(3, 4)), proofs=False)
    assert (found.interval, found.lower.where) == ("[4, 6]", "at P = (0.6, 0.8)")


def test_a_cosine_in_the_quantity_is_exact():
    most = bounds(cos(degrees(20)) - x * x, proofs=False).upper
    assert (most.reached, most.number.polynomial) == (True, (8, 0, -6, -1))


def test_a_quantity_out_of_reach_is_undecided():
    many = scalars("a b c d e f g")
    found = bounds(sum(v**4 - k * v * many[k - 1] + v for k, v in enumerate(many)))
    assert not found
    assert found.lower.value is None
    assert "The lower bound is undecided: out of size" in str(found)
    with pytest.raises(InputError, match="undecided"):
        float(found.lower)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bounds(x, [x > 1, x < 0]), "no figure"),
        (lambda: bounds(T.a, [T.a > T.b + T.c]), "no figure"),
        (lambda: bounds(1 / (x * x - x**2)), "no figure"),
        (lambda: bounds(A), "needs a number"),
        (lambda: bounds(x, [3]), "expected a claim"),
        (lambda: bounds(x, memory=-1), "memory"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
