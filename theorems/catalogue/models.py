"""Theorems in the conformal model, on the sphere and in the hyperbolic plane, about abstract points."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ga import Multivector
from ga.models import Conformal, Hyperbolic, Spherical
from theorems.catalogue import theorem

if TYPE_CHECKING:
    from sympy import Symbol


@theorem
def simson_triangle() -> tuple[Multivector, list[Multivector]]:
    """Li's identity: the feet A1, B1, C1 from D to the sides of ABC have inf^A1^B1^C1 = A^B^C^D / 2R²."""
    space = Conformal(3)  # so that lying in one plane is a hypothesis, which the proof can cite
    A, B, C, D = space.points("A B C D")
    A1, B1, C1 = (space.line(*side).foot(D) for side in ((B, C), (C, A), (A, B)))
    R2 = space.circle(A, B, C).radius_squared
    return (space.infinity ^ A1 ^ B1 ^ C1) - (A ^ B ^ C ^ D) / (2 * R2), [space.coplanar(A, B, C, D)]


@theorem
def simson_conformal() -> tuple[Multivector, list[Multivector]]:
    """The feet from a point of the circumcircle to the sides of a triangle are collinear."""
    plane = Conformal(2)
    A, B, C, D = plane.points("A B C D")
    feet = (plane.line(*side).foot(D) for side in ((B, C), (C, A), (A, B)))
    return plane.collinear(*feet), [plane.concyclic(A, B, C, D)]


@theorem
def ptolemy_conformal() -> tuple[Multivector, list[Multivector]]:
    """For four points of a circle, one of AB·CD, AC·BD and AD·BC is the sum of the other two."""
    plane = Conformal(2)
    A, B, C, D = plane.points("A B C D")
    x, y, z = 4 * (A | B) * (C | D), 4 * (A | C) * (B | D), 4 * (A | D) * (B | C)  # their squares
    return (x + y - z) ** 2 - 4 * x * y, [plane.concyclic(A, B, C, D)]


@theorem
def ptolemy_determinant() -> Multivector:
    """Ptolemy's relation is 16 (A^B^C^D)² for any four points, so it holds only on a circle or a line."""
    A, B, C, D = Conformal(3).points("A B C D")
    x, y, z = 4 * (A | B) * (C | D), 4 * (A | C) * (B | D), 4 * (A | D) * (B | C)
    return (x + y - z) ** 2 - 4 * x * y - 16 * (A ^ B ^ C ^ D) ** 2


@theorem
def miquel_six_circles() -> Multivector:
    """If ABCD, ABFE, ADHE, BCGF and CDHG are cyclic, so is EFGH."""
    plane = Conformal(2)
    A, B, D, E = plane.points("A B D E")
    t, u, v = plane.scalars("t u v")
    C = plane.circle(A, B, D).point_at(t)
    F = plane.circle(A, B, E).point_at(u)
    H = plane.circle(A, D, E).point_at(v)
    G = (plane.circle(B, C, F) & plane.circle(D, C, H)).other_point(C)
    return plane.concyclic(E, F, G, H)


@theorem
def inversion_maps_circles_to_circles() -> tuple[Multivector, list[Multivector]]:
    """The inverses of four points of a circle lie on a circle or a line."""
    plane = Conformal(2)
    O, A, B, C, D = plane.points("O A B C D")
    invert = plane.inversion(plane.circle(center=O, radius=plane.scalars("r")[0]))
    return plane.concyclic(invert(A), invert(B), invert(C), invert(D)), [plane.concyclic(A, B, C, D)]


def _third_side(plane: Spherical | Hyperbolic) -> tuple[Symbol, Symbol, Symbol, Multivector]:
    """Sides a and b with the angle g between them, and the cosine (or cosh) of the side opposite."""
    from sympy import cos, sin, symbols

    a, b, g = symbols("a b g")
    (C,) = plane.points("C")
    u, v = plane.directions("u v", at=C)
    A, B = plane.travel(C, u, b), plane.travel(C, cos(g) * u + sin(g) * v, a)
    return a, b, g, plane.curvature * (A | B)


@theorem
def cosine_rule_spherical() -> Multivector:
    """cos c = cos a cos b + sin a sin b cos C."""
    from sympy import cos, sin

    a, b, g, cos_c = _third_side(Spherical(2))
    difference: Multivector = cos_c - (cos(a) * cos(b) + sin(a) * sin(b) * cos(g))
    return difference


@theorem
def cosine_rule_hyperbolic() -> Multivector:
    """cosh c = cosh a cosh b - sinh a sinh b cos C."""
    from sympy import cos, cosh, sinh

    a, b, g, cosh_c = _third_side(Hyperbolic(2))
    difference: Multivector = cosh_c - (cosh(a) * cosh(b) - sinh(a) * sinh(b) * cos(g))
    return difference


def _altitudes_concur(plane: Spherical | Hyperbolic) -> Multivector:
    A, B, C = plane.points("A B C")
    turns = (A, B, C), (B, C, A), (C, A, B)
    return plane.concurrent(*(plane.perpendicular(P, plane.line(Q, R)) for P, Q, R in turns))


@theorem
def altitudes_spherical() -> Multivector:
    """The altitudes of a spherical triangle are concurrent."""
    return _altitudes_concur(Spherical(2))


@theorem
def altitudes_hyperbolic() -> Multivector:
    """The altitudes of a hyperbolic triangle are in one pencil, whose vertex may be ideal or ultra-ideal."""
    return _altitudes_concur(Hyperbolic(2))
