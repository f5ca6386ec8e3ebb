from fractions import Fraction

import pytest

from theorems.errors import InputError
from theorems.vision import INFINITY, Flat, Scene, locate, orthinf

point = Flat.point


def over(denominator, *numerators):
    return tuple(Fraction(n, denominator) for n in numerators)


def test_foot_on_a_plane():
    plane = point(1, 0, 0) ^ point(0, 2, 0) ^ point(0, 0, 3)
    assert plane == Flat.plane(6, 3, 2, -6)
    assert ((point(0, 0, 0) ^ orthinf(plane)) & plane).position == over(49, 36, 18, 12)


def test_the_same_term_gives_the_foot_on_a_line():
    line = point(1, 0, 0) ^ point(2, 1, 1)
    assert ((point(1, 2, 3) ^ orthinf(line)) & line).position == over(3, 8, 5, 5)


def test_common_perpendicular():
    l, m = point(1, 0, 0) ^ point(2, 1, 1), point(0, 1, 0) ^ point(1, 1, 2)
    direction = orthinf((l & INFINITY) ^ (m & INFINITY))
    assert direction == Flat.direction(-2, 1, 1)
    feet = (l & (m ^ direction), m & (l ^ direction))
    assert [foot.position for foot in feet] == [over(2, 3, 1, 1), over(2, 1, 2, 2)]
    constraints = [("perpendicular", "n", "l"), ("perpendicular", "n", "m")]
    constraints += [("on", *pair) for pair in ("Fl", "Fn", "Gm", "Gn")]
    found = locate(Scene("F G", "l m n", (), constraints), {"l": l, "m": m})
    assert (found["F"], found["G"]) == feet


def test_one_view():
    ray, A, B = point(0, 0, 10) ^ point(2, -1, 5), point(0, 0, 0), point(1, 2, 2)
    assert (ray & (A ^ orthinf(A ^ B))).position == (4, -2, 0)
    constraints = [("on", p, l) for l in ("AB", "AD") for p in l]
    scene = Scene("A B D", "AB AD ray", (), [*constraints, ("on", "D", "ray"), ("perpendicular", "AB", "AD")])
    assert locate(scene, {"A": A, "B": B, "ray": ray})["D"] == point(4, -2, 0)
    assert "D" not in locate(scene, {"A": A, "ray": ray})
    with pytest.raises(InputError, match="with 'D' where it is given"):
        locate(scene, {"A": A, "B": B, "ray": ray, "D": point(2, -1, 5)})


def test_a_parallel_line_meets_at_infinity_and_one_inside_gives_zero():
    ground = Flat.plane(0, 0, 1, 0)
    above, inside = point(0, 0, 1) ^ point(1, 2, 1), point(0, 0, 0) ^ point(1, 2, 0)
    assert (above & ground) == Flat.direction(1, 2, 0)
    assert (above & ground).at_infinity
    assert not inside & ground
    assert inside in ground
    assert above not in ground
