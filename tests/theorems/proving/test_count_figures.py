"""`count_figures` on the examples of Yang, Hou and Xia, against counts made in floating point another way."""

import math
import random
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest

from euclid_ring import (
    area,
    circumcenter,
    collinear,
    distance,
    foot,
    point_at,
    points,
    scalars,
    sqrt,
    triangle,
)
from theorems import InputError, count_figures
from theorems.polynomial import Unfinished

A, B, C = points("A B C")
a, b, c, h, R, r, p, q, x, y, z = scalars("a b c h R r p q x y z")


def _fractions(rng, *ranges):
    return [Fraction(round(rng.uniform(*ends) * 1009), 1009) for ends in ranges]


def _rays(cosines, sides):
    """The positive x, y, z with y² + z² - 2yz cos = side² and so on, by the changes of sign along x."""
    (p, q, r), (a, b, c) = ([float(t) for t in three] for three in (cosines, sides))
    reach = min(b / math.sqrt(1 - q * q), c / math.sqrt(1 - r * r))
    x = reach * np.sin(np.linspace(1e-9, math.pi / 2, 20_000))
    found = 0
    for first in (1, -1):
        for second in (1, -1):
            z = q * x + first * np.sqrt(np.maximum(b * b - x * x * (1 - q * q), 0))
            y = r * x + second * np.sqrt(np.maximum(c * c - x * x * (1 - r * r), 0))
            gap = y * y + z * z - 2 * p * y * z - a * a
            found += np.sum((gap[1:] * gap[:-1] < 0) & (y[1:] > 0) & (z[1:] > 0))
    return found


def _is_section(a, b):
    """The paper's condition. Its long polynomial is symmetric in a², b² and 1."""
    orbits = {(6, 0, 0): 81, (5, 1, 0): -216, (4, 2, 0): 144, (4, 1, 1): 414, (3, 3, 0): -18}
    orbits |= {(3, 2, 1): -204, (2, 2, 2): 241}
    long = sum(
        n * a ** (2 * j) * b ** (2 * k) for key, n in orbits.items() for j, k, _ in {*permutations(key)}
    )
    return a * a + a + 1 >= b * b and (a * a - 1 + b >= b * b or long >= 0)


def test_sections_of_a_tetrahedron():
    edges = [x * x + y * y - x * y == 1, y * y + z * z - y * z == a * a, z * z + x * x - z * x == b * b]
    counts = count_figures([*edges, x > 0, y > 0, z > 0, a >= 1, b >= a], [a, b])
    assert list(counts.cases) == [0, 1, 2, 3]
    rng = random.Random(1)
    seen = set()
    for k in range(80):
        u, gap = _fractions(rng, (1.001, 2), (0.001, 0.9 if k % 2 else 0.15))
        v = u + gap
        expected = _rays((0.5, 0.5, 0.5), (u, v, 1))
        seen.add(expected)
        assert counts.at(u, v) == expected
        assert counts.exists.holds(u, v) == (expected > 0) == _is_section(u, v)
    assert seen == {0, 1, 2, 3}


def test_sections_stated_with_points_in_space():
    X, Y, Z = point_at(x, x, 0), point_at(0, y, y), point_at(z, 0, z)
    sides = [distance(X, Y) == 1, distance(Y, Z) == a, distance(Z, X) == b]
    counts = count_figures([*sides, x > 0, y > 0, z > 0, a >= 1, b >= a], [a, b])
    for u, v in [(1.1, 1.13), (1.2, 1.9), (1.5, 1.6), (1.3, 1.7)]:
        assert counts.at(u, v) == _rays((0.5, 0.5, 0.5), (u, v, 1))


def test_perspective_from_three_points():
    rays = [y * y + z * z - 2 * p * y * z == 1, z * z + x * x - 2 * q * z * x == 1]
    rays.append(x * x + y * y - 2 * q * x * y == 1)
    counts = count_figures([*rays, x > 0, y > 0, z > 0, p * p < 1, q * q < 1, p + 1 > 2 * q * q], [p, q])
    known = {(0.8, 0.8): 4, (0.4, 0.6): 3, (0.9, 0.6): 2, (0.6, 0.85): 2, (0.2, 0.2): 1, (0.8, 0.2): 0}
    for values, count in known.items():
        assert counts.cases[count].holds(*values)
    assert str(counts.cases[4]) == "2q > 1 and 2p > 1 and 2p < q² + 1 and 2pq² + 1 > 3q²"
    rng = random.Random(2)
    for _ in range(80):
        u, v = _fractions(rng, (-0.9, 0.99), (-0.6, 0.95))
        if u + 1 > 2 * v * v:
            assert counts.at(p=u, q=v) == _rays((u, v, v), (1, 1, 1))


def _apexes(side, height, radius):
    """The points of the circle at this height above or below the chord."""
    if side > 2 * radius:
        return 0
    centre = math.sqrt(radius**2 - side**2 / 4)
    return sum(2 for level in (height - centre, height + centre) if abs(level) < radius)


def test_a_triangle_from_a_side_its_altitude_and_the_circumradius():
    side, height, radius = distance(B, C), distance(A, foot(A, B, C)), distance(A, circumcenter(A, B, C))
    counts = count_figures([side == a, height == h, radius == R, a > 0, h > 0, R > 0], [a, h, R])
    assert str(counts.exists) == "a² + 4h² < 8hR, or a < 2R and a > 2h"
    rng = random.Random(3)
    for _ in range(60):
        u, v, w = _fractions(rng, (0.1, 2.5), (0.01, 2), (0.5, 1.5))
        assert counts.at(u, v, w) == _apexes(u, v, w)
        first, second, third = w - u / 2, w * v - u * u / 4, w * v - v * v / 2 - u * u / 8
        assert counts.exists.holds(u, v, w) == (first >= 0 and (third >= 0 or second <= 0))
    # On the boundary the conditions are silent, and the figures are counted afresh.
    assert counts.exists.holds(2, 1, 1) is None
    assert [counts.at(2, 1, 1), counts.at(2, 0.5, 1), counts.at(2, 2, 1), counts.at(8, 2, 5)] == [1, 2, 0, 3]
    assert counts.at(sqrt(3), 1.5, 1) == 1


def test_the_fundamental_inequality_is_discovered():
    t = triangle(A, B, C)
    counts = count_figures([t.s == 1, t.r == r, t.R == R, r > 0, R > 0], [r, R])
    [poly] = counts.boundary
    u, v = Fraction(1, 7), Fraction(3, 5)
    assert poly(u, v) == 1 + 2 * u**2 - 4 * v**2 - 20 * u * v + u * (4 * v + u) ** 3


def test_the_printed_answer_names_its_boundary():
    assert str(count_figures(x * x + p * x + q == 0, [p, q])).splitlines() == [
        "Figures, by p, q",
        "  none: p² < 4q",
        "  2: p² > 4q",
        "  at least one: p² > 4q",
        "Left undecided where",
        "  p² = 4q",
    ]


def test_mirror_images_count_as_one_only_if_both_are_figures():
    sides = [distance(B, C) == 3, distance(C, A) == 4, distance(A, B) == c]
    plain = count_figures([*sides, ~collinear(A, B, C)], c)
    turning = count_figures([*sides, area(A, B, C) > 0], c)
    assert (plain.up_to, plain.at(5), plain.at(7), plain.at(8)) == ("congruence", 1, 0, 0)
    assert (turning.up_to, turning.at(5)) == ("motions", 1)
    assert count_figures(sides, c).at(7) == 1


def test_a_family_of_figures_is_infinite_unless_it_has_one_real_member():
    t = triangle(A, B, C)
    counts = count_figures([t.a == a, t.R == 1], a)
    assert [counts.at(1), counts.at(2), counts.at(3)] == [math.inf, math.inf, 0]
    assert count_figures((x * x - p) ** 2 + (y - x) ** 2 == 0, p).at(2) == 2
    assert count_figures([x * x + y * y <= p], p).at(0) == 1


def test_repeated_and_shared_roots_count_once():
    counts = count_figures([x * x == p, y * y == p, (x - y) * z == 1, x * y + p >= 0], p)
    assert (counts.at(2), counts.at(-2), counts.at(0)) == (2, 0, 0)
    assert count_figures([x * x == p, y * y - 2 * x * y + p == 0], p).at(3) == 2


def test_regions_that_the_border_does_not_tell_apart_get_a_further_sign():
    counts = count_figures([x * x == p * p - 2, x > p], p)
    assert [counts.at(value) for value in (-3, -1, 0, 1, 3)] == [2, 0, 0, 0, 0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: count_figures([x == 1], [p]), "p does not occur"),
        (lambda: count_figures([x == p], [distance(A, B)]), "made by scalars"),
        (lambda: count_figures([x == p], [p, p]), "twice"),
        (lambda: count_figures([], [p]), "empty"),
        (lambda: count_figures([x == p], p, timeout=0), "timeout"),
        (lambda: count_figures([x == p], p).at(q=1), "one value for each parameter: p"),
        (lambda: count_figures([x == p], p).at(q), "fixed number"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_system_out_of_reach_says_so():
    dense = [(x + y * p + q * z + k) ** 9 + (x * y - k * z) ** 4 == k for k in (1, 2, 3)]
    with pytest.raises(Unfinished, match="out of"):
        count_figures(dense, [p, q], timeout=0.3)
