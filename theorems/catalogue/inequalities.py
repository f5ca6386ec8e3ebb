"""Classical inequalities of triangles, quadrilaterals and positive numbers."""

from __future__ import annotations

from euclid_ring import (
    acute_triangle,
    convex,
    cos,
    distance,
    inside,
    line,
    points,
    scalars,
    sin,
    sqrt,
    triangle,
)
from theorems.catalogue import stated, theorem
from theorems.core.statement import Statement


@theorem
def euler_inequality() -> Statement:
    """The circumradius is at least twice the inradius."""
    t = triangle(*points("A B C"))
    return stated(2 * t.r <= t.R)


@theorem
def padoa() -> Statement:
    """The product of the sides is at least that of their excesses, each two sides less the third."""
    t = triangle(*points("A B C"))
    a, b, c = t.a, t.b, t.c
    return stated((b + c - a) * (c + a - b) * (a + b - c) <= a * b * c)


@theorem
def hadwiger_finsler() -> Statement:
    """The squares on the sides exceed 4√3 times the area by at least the squares of their differences."""
    t = triangle(*points("A B C"))
    a, b, c = t.a, t.b, t.c
    spread = (a - b) ** 2 + (b - c) ** 2 + (c - a) ** 2
    return stated(4 * sqrt(3) * t.area + spread <= a**2 + b**2 + c**2)


@theorem
def gerretsen() -> Statement:
    """The square of half the perimeter is at most 4R² + 4Rr + 3r²."""
    t = triangle(*points("A B C"))
    return stated(t.s**2 <= 4 * t.R**2 + 4 * t.R * t.r + 3 * t.r**2)


@theorem
def largest_inscribed_perimeter() -> Statement:
    """No triangle in a circle has a longer perimeter than the equilateral one."""
    t = triangle(*points("A B C"))
    return stated(t.a + t.b + t.c <= 3 * sqrt(3) * t.R)


@theorem
def product_of_half_angle_sines() -> Statement:
    """The sines of half the angles multiply to 1/8 at most."""
    t = triangle(*points("A B C"))
    return stated(8 * sin(t.A / 2) * sin(t.B / 2) * sin(t.C / 2) <= 1)


@theorem
def cosines_exceed_one() -> Statement:
    """The cosines of the angles add up to more than 1."""
    t = triangle(*points("A B C"))
    return stated(cos(t.A) + cos(t.B) + cos(t.C) > 1)


@theorem
def bisector_within_median() -> Statement:
    """The bisector from a corner is no longer than the median from it."""
    t = triangle(*points("A B C"))
    return stated(t.w_a <= t.m_a)


@theorem
def medians_within_perimeter() -> Statement:
    """The three medians together are shorter than the perimeter."""
    t = triangle(*points("A B C"))
    return stated(t.m_a + t.m_b + t.m_c < t.a + t.b + t.c)


@theorem
def acute_perimeter() -> Statement:
    """In an acute triangle, half the perimeter exceeds the circumcircle's diameter plus the inradius."""
    A, B, C = points("A B C")
    t = triangle(A, B, C)
    return stated(t.s > 2 * t.R + t.r, acute_triangle(A, B, C))


@theorem
def inner_path() -> Statement:
    """The way from B to C through an inner point is shorter than the way through A."""
    A, B, C, P = points("A B C P")
    return stated(distance(B, P) + distance(P, C) < distance(B, A) + distance(A, C), inside(P, A, B, C))


@theorem
def diagonals_exceed_opposite_sides() -> Statement:
    """The diagonals of a convex quadrilateral are together longer than two opposite sides."""
    A, B, C, D = points("A B C D")
    return stated(distance(A, C) + distance(B, D) > distance(B, C) + distance(D, A), convex(A, B, C, D))


@theorem
def erdos_mordell() -> Statement:
    """An inner point is at least twice as far from the three corners as from the three sides."""
    A, B, C, P = points("A B C P")
    to_corners = distance(P, A) + distance(P, B) + distance(P, C)
    to_sides = distance(P, line(B, C)) + distance(P, line(C, A)) + distance(P, line(A, B))
    return stated(to_corners >= 2 * to_sides, inside(P, A, B, C))


@theorem
def nesbitt() -> Statement:
    """Three positive numbers, each divided by the sum of the other two, add up to 3/2 at least."""
    x, y, z = scalars("x y z")
    return stated(2 * (x / (y + z) + y / (z + x) + z / (x + y)) >= 3, x > 0, y > 0, z > 0)


@theorem
def schur() -> Statement:
    """For numbers that are not negative, the cyclic sum of x(x - y)(x - z) is not negative."""
    x, y, z = scalars("x y z")
    total = x * (x - y) * (x - z) + y * (y - z) * (y - x) + z * (z - x) * (z - y)
    return stated(total >= 0, x >= 0, y >= 0, z >= 0)


@theorem
def motzkin() -> Statement:
    """Motzkin's polynomial is never negative, though it is no sum of squares."""
    x, y = scalars("x y")
    return stated(x**4 * y**2 + x**2 * y**4 + 1 >= 3 * x**2 * y**2)
