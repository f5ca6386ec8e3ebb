"""Classical incidence theorems. Each function returns a goal and its hypotheses, all of them needed."""

from __future__ import annotations

from ga.brackets import Expression, boundary, projective_points
from theorems.catalogue import theorem
from theorems.projective import (
    Incidence,
    coincide,
    collinear,
    concurrent,
    harmonic,
    on_conic,
    tangent_to_conic,
    vanishes,
)

Theorem = tuple[Incidence, list[Incidence]]


def _lines(triples: str, rank: int = 3) -> list[Incidence]:
    return [collinear(*projective_points(list(triple), rank)) for triple in triples.split()]


def _pascal_line(hexagon: tuple[Expression, ...]) -> Incidence:
    a, b, c, d, e, f = hexagon
    return collinear((a ^ b) & (d ^ e), (b ^ c) & (e ^ f), (c ^ d) & (f ^ a))


@theorem
def pappus() -> Theorem:
    """Opposite sides of a hexagon with its vertices on two lines in turn meet on a line."""
    *given, goal = _lines("ABC DEF AEP BDP AFQ CDQ BFR CER PQR")
    return goal, given


@theorem
def desargues() -> Theorem:
    """Triangles in perspective from a point are in perspective from a line."""
    *given, goal = _lines("OAD OBE OCF ABP DEP BCQ EFQ ACR DFR PQR")
    return goal, given


@theorem
def desargues_in_space() -> Theorem:
    """If corresponding sides of triangles in two planes meet, the triangles are in perspective."""
    A, B, C, D, E, F = projective_points("A B C D E F", rank=4)
    return concurrent(A ^ D, B ^ E, C ^ F), _lines("ABP DEP BCQ EFQ ACR DFR", rank=4)


@theorem
def desargues_axis_in_space() -> Theorem:
    """If corresponding sides of triangles in two planes meet, they meet on a line."""
    *given, goal = _lines("ABP DEP BCQ EFQ ACR DFR PQR", rank=4)
    return goal, given


@theorem
def pascal() -> Theorem:
    """Opposite sides of a hexagon on a conic meet on a line."""
    hexagon = projective_points("A B C D E F")
    return _pascal_line(hexagon), [on_conic(*hexagon)]


@theorem
def brianchon() -> Theorem:
    """The long diagonals of a hexagon about a conic are concurrent."""
    A, B, C, D, E, F = projective_points("A B C D E F")
    return concurrent(A ^ D, B ^ E, C ^ F), [tangent_to_conic(A ^ B, B ^ C, C ^ D, D ^ E, E ^ F, F ^ A)]


@theorem
def complete_quadrangle() -> Theorem:
    """Two diagonal points of a quadrangle are harmonic with the cuts of the other sides on their line."""
    return harmonic(*projective_points("A B C D")), _lines("APQ ARS BPS BQR CPR DQS ABC ABD")


@theorem
def harmonic_conjugate() -> Theorem:
    """The harmonic conjugate of C for A and B does not depend on the quadrangle that constructs it."""
    A, B, C, P, Q, S, T = projective_points("A B C P Q S T")

    def conjugate(apex: Expression, inner: Expression) -> Expression:
        return (((A ^ inner) & (B ^ apex)) ^ ((B ^ inner) & (A ^ apex))) & (A ^ B)

    return coincide(conjugate(P, Q), conjugate(S, T)), _lines("ABC CPQ CST")


@theorem
def gauss_newton_line() -> Theorem:
    """The midpoints of the diagonals of a complete quadrilateral are collinear."""
    A, B, C, D, E, F = projective_points("A B C D E F")
    sides = (A ^ B ^ E, C ^ D ^ E, A ^ D ^ F, B ^ C ^ F)
    return vanishes(boundary((A + C) ^ (B + D) ^ (E + F))), [vanishes(boundary(side)) for side in sides]
