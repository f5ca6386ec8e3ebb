"""Solid geometry. Most come from Boy de la Tour, Fèvre and Wang, and from Yang, Zhang and Feng."""

from __future__ import annotations

from euclid_ring import (
    Point,
    Scalar,
    centroid,
    collinear,
    equal_ratios,
    foot,
    intersection,
    line,
    midpoint,
    parallel_line,
    parallelogram_vertex,
    perpendicular,
    point_along,
    point_on,
    points,
    scalars,
    solid,
)
from euclid_ring.solid import common_point, dihedral_bisector, normal_plane, plane, volume
from theorems.catalogue import stated, theorem
from theorems.core.statement import Statement


@theorem
def parallelogram_section() -> Statement:
    """The centre of a parallelogram section of a tetrahedron is on the line through two edges' midpoints."""
    D, E, F, M = points("D E F M", 3)
    N = parallelogram_vertex(M, F, E)
    C = point_on(line(D, E))
    A = intersection(line(C, N), plane(M, D, F))
    B = intersection(line(A, M), line(D, F))
    return stated(collinear(midpoint(M, E), midpoint(A, D), midpoint(B, C)))


def section_volume_ratio(r: Scalar) -> Scalar:
    """The ratio of the parts of tetrahedron ABCD cut by a plane r times as far from AB as from CD."""
    A, B, C, D = points("A B C D", 3)
    P, Q, R, S = (
        point_along(near, far, r / (r + 1)).named(name)
        for name, near, far in (("P", A, D), ("Q", A, C), ("R", B, C), ("S", B, D))
    )
    at_edge_ab = volume(A, P, Q, R) + volume(A, P, R, S) + volume(A, R, B, S)
    at_edge_cd = volume(D, P, Q, R) + volume(D, P, R, S) + volume(D, Q, C, R)
    ratio: Scalar = -at_edge_ab / at_edge_cd
    return ratio


@theorem
def section_volumes() -> Statement:
    """A plane parallel to two opposite edges cuts a tetrahedron in the ratio r²(r + 3)/(3r + 1)."""
    (r,) = scalars("r")
    return stated(section_volume_ratio(r) == r**2 * (r + 3) / (3 * r + 1))


@theorem
def parallelepiped_hexagon() -> Statement:
    """The midpoints of the six edges that miss two opposite corners form a hexagon whose diagonals concur."""
    M, A, B, C = points("M A B C", 3)
    a, b, c = A - M, B - M, C - M
    M1, M2, M3, M4, M5, M6 = C + a / 2, C + b / 2, B + c / 2, B + a / 2, A + b / 2, A + c / 2
    H = intersection(line(M2, M5), line(M3, M6))
    return stated(collinear(M1, H, M4))


@theorem
def dihedral_bisector_ratio() -> Statement:
    """The bisector of the dihedral angle at AB divides CD as the altitudes from C and D on AB."""
    A, B, C, D = points("A B C D", 3)
    M = intersection(line(C, D), dihedral_bisector(A, B, C, D))
    E, F = foot(C, A, B), foot(D, A, B)
    return stated(equal_ratios(C, E, D, F, C, M, D, M))


def _monge_point(A: Point, B: Point, C: Point, D: Point) -> Point:
    return common_point(
        normal_plane(midpoint(A, B), C, D),
        normal_plane(midpoint(A, C), B, D),
        normal_plane(midpoint(B, C), A, D),
    )


@theorem
def monge_point() -> Statement:
    """The six planes through the midpoint of an edge, perpendicular to the opposite edge, share a point."""
    A, B, C, D = points("A B C D", 3)
    M = _monge_point(A, B, C, D)
    P, Q, R = midpoint(C, D), midpoint(B, D), midpoint(A, D)
    return stated(perpendicular(M, P, A, B) & perpendicular(M, Q, A, C) & perpendicular(M, R, B, C))


@theorem
def euler_line_of_a_tetrahedron() -> Statement:
    """The centroid of a tetrahedron lies midway between its circumcentre and Monge's point."""
    A, B, C, D = points("A B C D", 3)
    M, G, O = _monge_point(A, B, C, D), centroid(A, B, C, D), solid.circumcenter(A, B, C, D)
    return stated(M - G == G - O)


@theorem
def parallels_to_the_faces() -> Statement:
    """Parallels to DG through A, B, C meet the opposite faces in P, Q, R: V(GPQR) = 3V(ABCD) - V(ABCG)."""
    A, B, C, D, G = points("A B C D G", 3)
    P = intersection(parallel_line(A, D, G), plane(D, B, C))
    Q = intersection(parallel_line(B, D, G), plane(D, A, C))
    R = intersection(parallel_line(C, D, G), plane(D, A, B))
    return stated(volume(G, P, Q, R) == 3 * volume(A, B, C, D) - volume(A, B, C, G))


@theorem
def three_perpendiculars() -> Statement:
    """From P drop to a plane, and from there to a line in it: the line is perpendicular to the way back."""
    A, B, C, P = points("A B C P", 3)
    F = solid.foot(P, plane(A, B, C))
    E = foot(F, A, B)
    return stated(perpendicular(P, E, A, B))


@theorem
def commandino() -> Statement:
    """The medians of a tetrahedron meet, and divide each other 3 : 1."""
    A, B, C, D = points("A B C D", 3)
    P, Q = centroid(B, C, D), centroid(A, C, D)
    G = intersection(line(A, P), line(B, Q))
    return stated(G - D == 3 * (centroid(A, B, C) - G))
