"""Theorems that between them take every path of the frame method. Each returns (true goal, false twin)."""

from euclid_ring import (
    angle_bisector,
    angle_trisector,
    centroid,
    circle,
    circumcenter,
    circumcircle,
    collinear,
    concyclic,
    diameter_circle,
    equal_angles,
    equal_lengths,
    equilateral_vertex,
    foot,
    has_angle,
    has_length,
    incenter,
    intersection,
    line,
    line_at_angle,
    midpoint,
    orthocenter,
    parallel,
    perpendicular,
    perpendicular_bisector,
    perpendicular_line,
    point_at,
    point_on,
    points,
    rotate,
    scalars,
    vectors,
)

A, B, C, D = points("A B C D")


def euler_line():
    O, G = circumcenter(A, B, C), centroid(A, B, C)
    return collinear(O, G, orthocenter(A, B, C)), collinear(O, G, incenter(A, B, C))


def simson():
    def feet(P):
        return collinear(foot(P, A, B), foot(P, B, C), foot(P, C, A))

    return feet(point_on(circumcircle(A, B, C))), feet(D)


def miquel_by_second_intersection():
    P, Q, R = point_on(line(B, C)), point_on(line(C, A)), point_on(line(A, B))
    M = intersection(circumcircle(A, Q, R), circumcircle(B, R, P), other_than=R)
    return concyclic(M, C, P, Q), concyclic(M, C, P, A)


def bisectors_concur():
    X = intersection(angle_bisector(B, A, C), angle_bisector(A, B, C))
    Y, Z = (intersection(angle_bisector(A, C, B, external=outer), line(A, X)) for outer in (False, True))
    return X == Y, X == Z


def either_arc_midpoint():
    M = intersection(circumcircle(A, B, C), perpendicular_bisector(B, C))
    return equal_angles(B, A, M, M, A, C), equal_angles(B, A, M, C, A, M)


def chord_with_an_adjoined_root():
    cut = line(C, D), circle(A, B)
    P = intersection(*cut)
    Q = intersection(*cut, other_than=P)
    return midpoint(P, Q) == foot(A, C, D), midpoint(P, Q) == foot(B, C, D)


def morley():
    X, Y, Z = (
        intersection(angle_trisector(P, Q, R), angle_trisector(Q, P, R))
        for P, Q, R in ((A, B, C), (B, C, A), (C, A, B))
    )
    return equal_lengths(X, Y, X, Z), equal_lengths(X, Y, X, A)


def both_equilateral_apexes():
    E, F = equilateral_vertex(A, B), equilateral_vertex(C, D)
    return equal_lengths(E, A, E, B) & equal_lengths(F, C, C, D), equal_lengths(E, A, F, C)


def touching_circles():
    X = intersection(circle(A, B), diameter_circle(A, B))
    return X == B, X == A


def angles_of_twenty_degrees():
    X = intersection(line_at_angle(A, A, B, 20), line_at_angle(B, A, B, 100))
    return equal_lengths(A, X, A, B) & has_angle(X, A, X, B, 80), has_angle(X, A, X, B, 70)


def turn_of_fifteen_degrees():
    twice = rotate(rotate(B, A, 15), A, 45)
    return equal_lengths(twice, B, A, B), equal_lengths(rotate(B, A, 45), B, A, B)


def absolute_lengths():
    P = point_on(circle(A, radius=4))
    Q = intersection(perpendicular_line(P, A, P), circle(P, radius=3))
    return has_length(A, Q, 5), has_length(A, Q, 6)


def unit_length_is_not_general():
    return abs(B - A) ** 2 == ((B - A) | (B - A)), abs(B - A) == 1


def numeric_points():
    H = orthocenter(point_at(0, 0), point_at(4, 0), point_at(1, 3))
    return H == point_at(1, 1), H == point_at(1, 2)


def symbols_and_vectors():
    (t,), (U, V) = scalars("t"), vectors("U V")
    left = (U + t * V).square
    return left == U.square + 2 * t * (U | V) + t * t * V.square, left == U.square + t * t * V.square


def tetrahedron():
    P, Q, R, S = points("P Q R S", 3)
    F = foot(S, P, Q)
    middle = parallel(midpoint(P, Q), midpoint(Q, R), midpoint(P, S), midpoint(S, R))
    return middle & perpendicular(S, F, P, Q), perpendicular(S, F, P, R)


CASES = [
    euler_line,
    simson,
    miquel_by_second_intersection,
    bisectors_concur,
    either_arc_midpoint,
    chord_with_an_adjoined_root,
    morley,
    both_equilateral_apexes,
    touching_circles,
    angles_of_twenty_degrees,
    turn_of_fifteen_degrees,
    absolute_lengths,
    unit_length_is_not_general,
    numeric_points,
    symbols_and_vectors,
    tetrahedron,
]
