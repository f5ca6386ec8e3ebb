"""Circles, and the circles of a triangle."""

from euclid_ring import (
    angle,
    circle,
    circumcenter,
    circumcircle,
    collinear,
    concurrent,
    concyclic,
    direction,
    distance,
    equal_angles,
    equal_lengths,
    excircle,
    foot,
    incenter,
    incircle,
    intersection,
    invert,
    is_midpoint,
    isogonal_conjugate,
    lies_on,
    line,
    midpoint,
    mirror,
    nine_point_center,
    nine_point_circle,
    opposite_sides,
    orthocenter,
    parallel,
    perimeter,
    perpendicular,
    perpendicular_line,
    point_along,
    point_on,
    points,
    polar,
    radical_axis,
    reflect,
    rotate,
    scalars,
    tangent,
    tangent_line,
)
from theorems.catalogue import stated, theorem
from theorems.core.statement import Statement


@theorem
def thales() -> Statement:
    """A diameter is seen under a right angle from the circle."""
    O, A = points("O A")
    B, P = mirror(A, O), point_on(circle(O, A))
    return stated(perpendicular(P, A, P, B))


@theorem
def inscribed_angle() -> Statement:
    """The angle at the centre is twice the angle at the circumference."""
    A, B, C = points("A B C")
    O = circumcenter(A, B, C)
    return stated(angle(A, O, B) == angle(A, C, B) ** 2)


@theorem
def tangent_chord() -> Statement:
    """The angle between a tangent and a chord is the angle in the opposite segment."""
    A, B, C = points("A B C")
    T = point_on(tangent_line(A, circumcircle(A, B, C)))
    return stated(equal_angles(T, A, B, A, C, B))


@theorem
def intersecting_chords() -> Statement:
    """Chords through one point are cut there into parts with equal products."""
    A, B, C = points("A B C")
    D = point_on(circumcircle(A, B, C))
    P = intersection(line(A, B), line(C, D))
    return stated((A - P) | (B - P) == (C - P) | (D - P))


@theorem
def tangent_secant() -> Statement:
    """The square of a tangent is the product of a secant from the same point and its outer part."""
    A, B, T = points("A B T")
    P = intersection(line(A, B), tangent_line(T, circumcircle(A, B, T)))
    return stated((T - P) ** 2 == (A - P) | (B - P))


@theorem
def ptolemy() -> Statement:
    """In a convex cyclic quadrilateral, the diagonals' product is the sum of the opposite sides' products."""
    A, B, C = points("A B C")
    D = point_on(circumcircle(A, B, C))
    sides = distance(A, B) * distance(C, D) + distance(B, C) * distance(D, A)
    return stated(distance(A, C) * distance(B, D) == sides, opposite_sides(B, D, A, C))


@theorem
def van_schooten() -> Statement:
    """On the circle of an equilateral triangle, the farthest corner is as far as the other two together."""
    B, C = points("B C")
    A = rotate(C, B, 60)
    P = point_on(circumcircle(A, B, C))
    return stated(distance(P, A) == distance(P, B) + distance(P, C), opposite_sides(P, A, B, C))


@theorem
def simson() -> Statement:
    """The feet from a point of the circumcircle to the sides are collinear."""
    A, B, C = points("A B C")
    P = point_on(circumcircle(A, B, C))
    D, E, F = foot(P, B, C), foot(P, C, A), foot(P, A, B)
    return stated(collinear(D, E, F))


@theorem
def steiner_line() -> Statement:
    """The reflections of a point of the circumcircle in the sides are on a line with the orthocentre."""
    A, B, C = points("A B C")
    P, H = point_on(circumcircle(A, B, C)), orthocenter(A, B, C)
    D, E, F = reflect(P, B, C), reflect(P, C, A), reflect(P, A, B)
    return stated(collinear(H, D, E) & collinear(H, D, F))


@theorem
def orthocenter_reflection() -> Statement:
    """The reflection of the orthocentre in a side lies on the circumcircle."""
    A, B, C = points("A B C")
    H = orthocenter(A, B, C)
    K = reflect(H, B, C)
    return stated(concyclic(A, B, C, K))


@theorem
def nine_points() -> Statement:
    """The midpoints of the sides, the feet of the altitudes and the midpoints from the orthocentre to the
    corners lie on one circle.
    """
    A, B, C = points("A B C")
    H = orthocenter(A, B, C)
    L, M, N = midpoint(B, C), midpoint(C, A), midpoint(A, B)
    D, E, F = foot(A, B, C), foot(B, C, A), foot(C, A, B)
    P, Q, R = midpoint(H, A), midpoint(H, B), midpoint(H, C)
    return stated(concyclic(L, M, N, D, E, F, P, Q, R))


@theorem
def nine_point_center_bisects() -> Statement:
    """The centre of the nine-point circle is halfway from the circumcentre to the orthocentre."""
    A, B, C = points("A B C")
    N, O, H = nine_point_center(A, B, C), circumcenter(A, B, C), orthocenter(A, B, C)
    return stated(is_midpoint(N, O, H))


@theorem
def feuerbach() -> Statement:
    """The nine-point circle touches the incircle and the excircles."""
    A, B, C = points("A B C")
    nine = nine_point_circle(A, B, C)
    return stated(tangent(nine, incircle(A, B, C)) & tangent(nine, excircle(A, B, C)))


@theorem
def euler_distance() -> Statement:
    """|OI|² = R² - 2Rr, where R and r are the radii of the circumcircle and the incircle."""
    A, B, C = points("A B C")
    O, I = circumcenter(A, B, C), incenter(A, B, C)
    twice_radii = distance(A, B) * distance(B, C) * distance(C, A) / perimeter(A, B, C)  # abc = 4R·rs
    return stated(distance(O, I) ** 2 == distance(O, A) ** 2 - twice_radii)


@theorem
def trillium() -> Statement:
    """A bisector meets the circumcircle at the centre of a circle through the incentre and two corners."""
    A, B, C = points("A B C")
    I = incenter(A, B, C)
    M = intersection(line(A, I), circumcircle(A, B, C), other_than=A)
    return stated(equal_lengths(M, B, M, I) & equal_lengths(M, B, M, C))


@theorem
def miquel() -> Statement:
    """With a point on each side, the circles through each corner and its two neighbours meet in a point."""
    A, B, C = points("A B C")
    D, E, F = point_on(line(B, C)), point_on(line(C, A)), point_on(line(A, B))
    M = intersection(circumcircle(A, E, F), circumcircle(B, F, D), other_than=F)
    return stated(concyclic(C, D, E, M))


@theorem
def miquel_quadrilateral() -> Statement:
    """The circles of the four triangles that four lines form meet in a point."""
    A, B, C, D = points("A B C D")
    E, F = intersection(line(A, B), line(C, D)), intersection(line(A, D), line(B, C))
    M = intersection(circumcircle(A, D, E), circumcircle(B, C, E), other_than=E)
    return stated(concyclic(A, B, F, M) & concyclic(C, D, F, M))


@theorem
def reim() -> Statement:
    """Lines through the common points of two circles cut them again in parallel chords."""
    A, B, P, Q = points("A B P Q")
    C = point_on(circumcircle(A, B, P))
    D = intersection(line(P, A), circumcircle(A, B, Q), other_than=A)
    E = intersection(line(C, B), circumcircle(A, B, Q), other_than=B)
    return stated(parallel(P, C, D, E))


@theorem
def butterfly() -> Statement:
    """Two chords through the midpoint of a third cut it, crosswise, at equal distances from that point."""
    O, A, M = points("O A M")
    C, chord = point_on(circle(O, A)), perpendicular_line(M, O, M)
    B = intersection(line(A, M), circle(O, A), other_than=A)
    D = intersection(line(C, M), circle(O, A), other_than=C)
    X, Y = intersection(line(A, D), chord), intersection(line(B, C), chord)
    return stated(is_midpoint(M, X, Y))


@theorem
def brahmagupta() -> Statement:
    """If a cyclic quadrilateral's diagonals are perpendicular, a line from their meet square to a side
    bisects the opposite side.
    """
    A, B, C = points("A B C")
    P = foot(B, A, C)
    D = intersection(line(B, P), circumcircle(A, B, C), other_than=B)
    M = midpoint(A, D)
    return stated(perpendicular(M, P, B, C))


@theorem
def anticenter() -> Statement:
    """In a cyclic quadrilateral, the perpendiculars from each side's midpoint to the opposite side concur."""
    A, B, C = points("A B C")
    D = point_on(circumcircle(A, B, C))
    K, L, M = midpoint(A, B), midpoint(B, C), midpoint(C, D)
    X = intersection(perpendicular_line(K, C, D), perpendicular_line(M, A, B))
    return stated(perpendicular(L, X, D, A))


@theorem
def brocard() -> Statement:
    """The centre of a cyclic quadrilateral is the orthocentre of its diagonal triangle."""
    O, A = points("O A")
    B, C, D = (point_on(circle(O, A)) for _ in range(3))
    P, Q = intersection(line(A, B), line(C, D)), intersection(line(A, C), line(B, D))
    R = intersection(line(A, D), line(B, C))
    return stated(perpendicular(O, P, Q, R))


@theorem
def pascal_on_a_circle() -> Statement:
    """Opposite sides of a hexagon in a circle meet on a line."""
    O, A = points("O A")
    B, C, D, E, F = (point_on(circle(O, A)) for _ in range(5))
    P, Q = intersection(line(A, B), line(D, E)), intersection(line(B, C), line(E, F))
    R = intersection(line(C, D), line(F, A))
    return stated(collinear(P, Q, R))


@theorem
def newton_quadrilateral() -> Statement:
    """The centre of a circle is on the line through the midpoints of a circumscribed quadrilateral's
    diagonals.
    """
    O, P = points("O P")
    Q, R, S = (point_on(circle(O, P)) for _ in range(3))
    p, q, r, s = (perpendicular_line(X, O, X) for X in (P, Q, R, S))
    A, B, C, D = intersection(p, q), intersection(q, r), intersection(r, s), intersection(s, p)
    return stated(collinear(O, midpoint(A, C), midpoint(B, D)))


@theorem
def radical_center() -> Statement:
    """The radical axes of three circles are concurrent."""
    A, B, C, P, Q, R = points("A B C P Q R")
    a, b, c = circle(A, P), circle(B, Q), circle(C, R)
    return stated(concurrent(radical_axis(a, b), radical_axis(b, c), radical_axis(c, a)))


@theorem
def monge() -> Statement:
    """The external centres of similitude of three circles are collinear."""
    A, B, C = points("A B C")
    a, b, c = scalars("a b c")  # the radii
    P, Q, R = point_along(A, B, a / (a - b)), point_along(B, C, b / (b - c)), point_along(C, A, c / (c - a))
    return stated(collinear(P, Q, R))


@theorem
def la_hire() -> Statement:
    """If Q is on the polar of P, then P is on the polar of Q."""
    O, A, P = points("O A P")
    Q = point_on(polar(P, circle(O, A)))
    return stated(lies_on(P, polar(Q, circle(O, A))))


@theorem
def inverse_of_a_line() -> Statement:
    """Inversion takes a line to a circle through the centre."""
    O, R, A, B = points("O R A B")
    C = point_on(line(A, B))
    D, E, F = (invert(X, circle(O, R)) for X in (A, B, C))
    return stated(concyclic(O, D, E, F))


@theorem
def johnson() -> Statement:
    """The second meeting points of three equal circles through one point lie on a circle of the same size."""
    H, P = points("H P")
    Q, R = point_on(circle(H, P)), point_on(circle(H, P))
    A, B, C = reflect(H, Q, R), reflect(H, R, P), reflect(H, P, Q)
    O = circumcenter(A, B, C)
    return stated(equal_lengths(O, A, H, P))


@theorem
def taylor_circle() -> Statement:
    """The feet of the altitudes, projected on the other sides, give six points of one circle."""
    A, B, C = points("A B C")
    D, E, F = foot(A, B, C), foot(B, C, A), foot(C, A, B)
    P, Q, R = foot(D, A, B), foot(E, B, C), foot(F, C, A)
    S, T, U = foot(D, A, C), foot(E, B, A), foot(F, C, B)
    return stated(concyclic(P, Q, R, S, T, U))


@theorem
def pedal_circle() -> Statement:
    """A point and its isogonal conjugate have one pedal circle."""
    A, B, C, P = points("A B C P")
    Q = isogonal_conjugate(P, A, B, C)
    D, E, F, G = foot(P, B, C), foot(P, C, A), foot(P, A, B), foot(Q, B, C)
    return stated(concyclic(D, E, F, G))


@theorem
def conway_circle() -> Statement:
    """The sides, produced beyond each corner by the length of the opposite side, end on a circle about the
    incentre.
    """
    A, B, C = points("A B C")
    I, a, b = incenter(A, B, C), distance(B, C), distance(C, A)
    P, Q, R = A + a * direction(A - B), A + a * direction(A - C), B + b * direction(B - A)
    return stated(equal_lengths(I, P, I, Q) & equal_lengths(I, P, I, R))
