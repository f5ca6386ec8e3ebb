"""Theorems whose hypotheses are equations between plain angles and lengths."""

from euclid_ring import (
    angle_measure,
    concyclic,
    congruent,
    convex,
    opposite_sides,
    parallel,
    points,
    sqrt,
    triangle,
)
from theorems.catalogue import stated, theorem
from theorems.core.statement import Statement


@theorem
def angle_side_angle() -> Statement:
    """Two angles and the side between them fix a triangle."""
    A, B, C, D, E, F = points("A B C D E F")
    t, u = triangle(A, B, C), triangle(D, E, F)
    return stated(congruent(A, B, C, D, E, F), t.A == u.A, t.c == u.c, t.B == u.B)


@theorem
def angle_angle_side() -> Statement:
    """Two angles and a side opposite one of them fix a triangle."""
    A, B, C, D, E, F = points("A B C D E F")
    t, u = triangle(A, B, C), triangle(D, E, F)
    return stated(congruent(A, B, C, D, E, F), t.A == u.A, t.B == u.B, t.a == u.a)


@theorem
def side_side_side() -> Statement:
    """Triangles with equal sides have equal angles."""
    t, u = triangle(*points("A B C")), triangle(*points("D E F"))
    return stated(t.A == u.A, t.a == u.a, t.b == u.b, t.c == u.c)


@theorem
def hypotenuse_and_leg() -> Statement:
    """The hypotenuse and a leg fix a right triangle."""
    t, u = triangle(*points("A B C")), triangle(*points("D E F"))
    return stated(t.c == u.c, t.A == 90, u.A == 90, t.a == u.a, t.b == u.b)


@theorem
def equal_angles_face_equal_sides() -> Statement:
    """A triangle with two equal angles is isosceles."""
    t = triangle(*points("A B C"))
    return stated(t.b == t.c, t.B == t.C)


@theorem
def isosceles_with_sixty() -> Statement:
    """An isosceles triangle with 60° at its apex is equilateral."""
    t = triangle(*points("A B C"))
    return stated(t.a == t.b, t.b == t.c, t.A == 60)


@theorem
def cosine_law_at_120() -> Statement:
    """Opposite an angle of 120°, a² = b² + bc + c²."""
    t = triangle(*points("A B C"))
    return stated(t.a**2 == t.b**2 + t.b * t.c + t.c**2, t.A == 120)


@theorem
def supplementary_angles_are_concyclic() -> Statement:
    """A convex quadrilateral whose opposite angles add up to 180° is cyclic."""
    A, B, C, D = points("A B C D")
    opposite = angle_measure(A, B, C) + angle_measure(C, D, A)
    return stated(concyclic(A, B, C, D), convex(A, B, C, D), opposite == 180)


@theorem
def alternate_angles_make_parallels() -> Statement:
    """Lines that make equal alternate angles with a third are parallel."""
    A, B, C, D = points("A B C D")
    alternate = angle_measure(A, B, C) == angle_measure(B, C, D)
    return stated(parallel(A, B, C, D), alternate, opposite_sides(A, D, B, C))


@theorem
def golden_triangle() -> Statement:
    """With base angles of 72°, the legs are to the base in the golden ratio."""
    t = triangle(*points("A B C"))
    return stated(2 * t.b == (1 + sqrt(5)) * t.a, t.B == 72, t.C == 72)


@theorem
def equal_altitudes() -> Statement:
    """A triangle with two equal altitudes has two equal angles."""
    t = triangle(*points("A B C"))
    return stated(t.B == t.C, t.h_b == t.h_c)
