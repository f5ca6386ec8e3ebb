"""Quadrilaterals, squares, maps and inequalities of the plane."""

from euclid_ring import (
    angle,
    area,
    collinear,
    concyclic,
    distance,
    equal_lengths,
    i,
    intersection,
    line,
    midpoint,
    parallel_line,
    parallelogram_vertex,
    perpendicular,
    perpendicular_line,
    point_on,
    points,
    reflection,
    rotate,
    rotation,
    similitude,
    sqrt,
    translation,
    vectors,
)
from theorems.catalogue import stated, theorem
from theorems.core.statement import Statement


@theorem
def varignon() -> Statement:
    """The midpoints of the sides of a quadrilateral form a parallelogram."""
    A, B, C, D = points("A B C D")
    K, L, M, N = midpoint(A, B), midpoint(B, C), midpoint(C, D), midpoint(D, A)
    return stated((L - K == M - N) & (2 * area(K, L, M, N) == area(A, B, C, D)))


@theorem
def parallelogram_law() -> Statement:
    """The squares on a parallelogram's diagonals add up to the squares on its sides."""
    A, B, C = points("A B C")
    D = parallelogram_vertex(A, B, C)
    return stated((C - A) ** 2 + (D - B) ** 2 == 2 * (B - A) ** 2 + 2 * (C - B) ** 2)


@theorem
def euler_quadrilateral() -> Statement:
    """The squares on the sides exceed those on the diagonals by four times the square between the
    diagonals' midpoints.
    """
    A, B, C, D = points("A B C D")
    M, N = midpoint(A, C), midpoint(B, D)
    sides = (B - A) ** 2 + (C - B) ** 2 + (D - C) ** 2 + (A - D) ** 2
    return stated(sides == (C - A) ** 2 + (D - B) ** 2 + 4 * (N - M) ** 2)


@theorem
def british_flag() -> Statement:
    """The squared distances from a point to opposite corners of a rectangle have equal sums."""
    A, B, P = points("A B P")
    C = point_on(perpendicular_line(B, A, B))
    D = parallelogram_vertex(A, B, C)
    return stated((A - P) ** 2 + (C - P) ** 2 == (B - P) ** 2 + (D - P) ** 2)


@theorem
def trapezoid_line() -> Statement:
    """The midpoints of a trapezoid's bases are on a line with the meets of its legs and of its diagonals."""
    A, B, C = points("A B C")
    D = point_on(parallel_line(C, A, B))
    P, Q = intersection(line(A, D), line(B, C)), intersection(line(A, C), line(B, D))
    return stated(collinear(P, Q, midpoint(A, B)) & collinear(P, Q, midpoint(C, D)))


@theorem
def van_aubel() -> Statement:
    """The centres of squares on opposite sides of a quadrilateral are joined by equal perpendicular
    segments.
    """
    A, B, C, D = points("A B C D")
    P, Q, R, S = ((X + Y) / 2 + (X - Y) * i / 2 for X, Y in ((A, B), (B, C), (C, D), (D, A)))
    return stated((R - P) * i == S - Q)


@theorem
def thebault_squares() -> Statement:
    """The centres of squares on the sides of a parallelogram form a square."""
    A, B, C = points("A B C")
    D = parallelogram_vertex(A, B, C)
    P, Q, R, S = ((X + Y) / 2 + (X - Y) * i / 2 for X, Y in ((A, B), (B, C), (C, D), (D, A)))
    return stated(((Q - P) * i == S - P) & (Q - P == R - S))


@theorem
def bottema() -> Statement:
    """With squares on two sides of a triangle, the midpoint of their far corners does not depend on the
    apex.
    """
    A, B, C = points("A B C")
    D, E = rotate(C, A, 90), rotate(C, B, -90)
    return stated(midpoint(D, E) == midpoint(A, B) + (B - A) * i / 2)


@theorem
def finsler_hadwiger() -> Statement:
    """Two squares with a common corner: their centres and the midpoints between neighbouring corners form
    a square.
    """
    A, B, E = points("A B E")
    D, G = rotate(B, A, 90), rotate(E, A, 90)
    P, Q, R, S = midpoint(B, D), midpoint(D, E), midpoint(E, G), midpoint(G, B)
    return stated(equal_lengths(P, Q, Q, R) & perpendicular(P, Q, Q, R) & (Q - P == R - S))


@theorem
def two_reflections() -> Statement:
    """Reflections in two lines through a point compose to the rotation through twice their angle."""
    O, A, B = points("O A B")
    return stated(reflection(O, B) @ reflection(O, A) == rotation(O, angle(A, O, B) ** 2))


@theorem
def three_half_turns() -> Statement:
    """Half turns about three points compose to the half turn about the fourth corner of their
    parallelogram.
    """
    A, B, C = points("A B C")
    D = parallelogram_vertex(A, B, C)
    return stated(rotation(C, 180) @ rotation(B, 180) @ rotation(A, 180) == rotation(D, 180))


@theorem
def spiral_center() -> Statement:
    """The centre of the similitude from AB to CD is on the circle through A, C and the meet of AB and CD."""
    A, B, C, D = points("A B C D")
    S, X = similitude([A, B], [C, D]).fixed_point(), intersection(line(A, B), line(C, D))
    return stated(concyclic(A, C, X, S))


@theorem
def hjelmslev() -> Statement:
    """An isometry that reverses orientation moves all points so that their midpoints lie on one line."""
    A, B, P, Q, R = points("A B P Q R")
    glide = translation(Q - P) @ reflection(A, B)
    return stated(collinear(*(midpoint(X, glide(X)) for X in (A, P, R))))


@theorem
def cauchy_schwarz() -> Statement:
    """An inner product is at most the product of the lengths."""
    X, Y = vectors("X Y")
    return stated(abs(X) * abs(Y) >= (X | Y))


@theorem
def triangle_inequality() -> Statement:
    """Each side of a triangle is shorter than the other two together."""
    A, B, C = points("A B C")
    return stated(distance(A, C) < distance(A, B) + distance(B, C), ~collinear(A, B, C))


@theorem
def ptolemy_inequality() -> Statement:
    """The product of the diagonals is at most the sum of the products of opposite sides."""
    A, B, C, D = points("A B C D")
    sides = distance(A, B) * distance(C, D) + distance(B, C) * distance(D, A)
    return stated(distance(A, C) * distance(B, D) <= sides)


@theorem
def weitzenbock() -> Statement:
    """The squares on the sides add up to at least 4√3 times the area."""
    A, B, C = points("A B C")
    return stated(4 * sqrt(3) * area(A, B, C) <= (B - A) ** 2 + (C - B) ** 2 + (A - C) ** 2)
