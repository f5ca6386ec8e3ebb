"""Conics. The two reflection laws are the examples of Yang, Zhang and Feng."""

from __future__ import annotations

from euclid_ring import (
    concyclic,
    distance,
    ellipse,
    equal_angles,
    hyperbola,
    intersection,
    is_midpoint,
    lies_on,
    line,
    parabola,
    perpendicular,
    point_on,
    points,
    scalars,
)
from theorems.catalogue import stated, theorem
from theorems.core.statement import Statement


@theorem
def parabola_reflection() -> Statement:
    """A parabola reflects rays along its axis through its focus."""
    O, F = points("O F")
    mirror = parabola(O, F)
    P = point_on(mirror)
    T = P + mirror.tangent_vector(P)
    return stated(equal_angles(O, F, P, T, P, T, P, F))


@theorem
def ellipse_reflection() -> Statement:
    """An ellipse reflects rays from one focus through the other."""
    (O, F), (a,) = points("O F"), scalars("a")
    mirror = ellipse(O, F, a)
    P, G = point_on(mirror), mirror.other_focus
    T = P + mirror.tangent_vector(P)
    return stated(equal_angles(F, P, T, T, P, G))


@theorem
def hyperbola_reflection() -> Statement:
    """A hyperbola's tangent bisects the angle between the lines to its foci."""
    (O, F), (a,) = points("O F"), scalars("a")
    mirror = hyperbola(O, F, a)
    P, G = point_on(mirror), mirror.other_focus
    T = P + mirror.tangent_vector(P)
    return stated(equal_angles(F, P, T, T, P, G))


@theorem
def focal_chord_tangents() -> Statement:
    """The tangents at the ends of a parabola's focal chord meet on the directrix, at right angles."""
    O, F = points("O F")
    curve = parabola(O, F)
    P = point_on(curve)
    Q = intersection(line(P, F), curve, other_than=P)
    T = intersection(curve.tangent_line(P), curve.tangent_line(Q))
    return stated(lies_on(T, curve.directrix) & perpendicular(T, P, T, Q))


@theorem
def lambert() -> Statement:
    """The circle about a triangle of tangents to a parabola passes through the focus."""
    O, F = points("O F")
    curve = parabola(O, F)
    P, Q, R = (point_on(curve) for _ in range(3))
    p, q, r = map(curve.tangent_line, (P, Q, R))
    A, B, C = intersection(q, r), intersection(r, p), intersection(p, q)
    return stated(concyclic(A, B, C, F))


@theorem
def tangent_between_asymptotes() -> Statement:
    """The point of contact halves the part of a hyperbola's tangent between the asymptotes."""
    (O, F), (a,) = points("O F"), scalars("a")
    curve = hyperbola(O, F, a)
    P = point_on(curve)
    X, Y = (intersection(curve.tangent_line(P), asymptote) for asymptote in curve.asymptotes)
    return stated(is_midpoint(P, X, Y))


@theorem
def director_circle() -> Statement:
    """Perpendicular tangents to an ellipse meet on a circle about its centre, of radius √(a² + b²)."""
    (O, F), (a,) = points("O F"), scalars("a")
    curve = ellipse(O, F, a)
    P = point_on(curve)
    Q = curve.touching_point(curve.tangent_vector(P).perp)
    T = intersection(curve.tangent_line(P), curve.tangent_line(Q))
    return stated(distance(O, T) ** 2 == 2 * a**2 - distance(O, F) ** 2)
