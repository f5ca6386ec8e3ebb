"""Where points lie, and how lengths and areas compare."""

from euclid_ring import (
    acute_triangle,
    angle_bisector,
    angle_measure,
    between,
    centroid,
    circle,
    circumcenter,
    circumcircle,
    collinear,
    convex,
    distance,
    foot,
    incenter,
    inside,
    intersection,
    line,
    obtuse,
    opposite_sides,
    parallelogram_vertex,
    point_on,
    points,
    segment,
    triangle,
    unsigned_area,
)
from theorems.catalogue import stated, theorem
from theorems.core.statement import Statement


@theorem
def larger_angle_faces_larger_side() -> Statement:
    """In a triangle, the larger angle faces the larger side."""
    t = triangle(*points("A B C"))
    return stated(t.a > t.b, t.A > t.B)


@theorem
def largest_angle_is_sixty_or_more() -> Statement:
    """The angle opposite a longest side is at least 60°."""
    t = triangle(*points("A B C"))
    return stated(t.A >= 60, t.a >= t.b, t.a >= t.c)


@theorem
def obtuse_side_is_long() -> Statement:
    """The square on the side opposite an obtuse angle exceeds the sum of the other two squares."""
    t = triangle(*points("A B C"))
    return stated(t.a**2 > t.b**2 + t.c**2, t.A > 90)


@theorem
def hinge() -> Statement:
    """Of two triangles with two pairs of equal sides, the wider angle faces the longer side."""
    A, B, C = points("A B C")
    D = point_on(circle(A, C))
    wider = angle_measure(B, A, C) > angle_measure(B, A, D)
    return stated(distance(B, C) > distance(B, D), wider)


@theorem
def perpendicular_is_shortest() -> Statement:
    """No point of a line is nearer to a given point than the foot of the perpendicular."""
    A, B, P = points("A B P")
    F, X = foot(P, A, B), point_on(line(A, B))
    return stated(distance(P, F) <= distance(P, X))


@theorem
def median_below_mean_of_sides() -> Statement:
    """A median is shorter than the mean of the two sides beside it."""
    t = triangle(*points("A B C"))
    return stated(2 * t.m_a < t.b + t.c)


@theorem
def bisector_below_median() -> Statement:
    """The bisector from a corner is no longer than the median."""
    t = triangle(*points("A B C"))
    return stated(t.w_a <= t.m_a)


@theorem
def cevian_below_longer_side() -> Statement:
    """A cevian is shorter than the longer of the sides beside it."""
    A, B, C = points("A B C")
    t, D = triangle(A, B, C), point_on(segment(B, C))
    return stated(distance(A, D) < t.b, t.b >= t.c)


@theorem
def centroid_is_inside() -> Statement:
    """The centroid lies inside its triangle."""
    A, B, C = points("A B C")
    G = centroid(A, B, C)
    return stated(inside(G, A, B, C), ~collinear(A, B, C))


@theorem
def incenter_is_inside() -> Statement:
    """The incentre lies inside its triangle."""
    A, B, C = points("A B C")
    I = incenter(A, B, C)
    return stated(inside(I, A, B, C))


@theorem
def acute_circumcenter_is_inside() -> Statement:
    """The circumcentre of an acute triangle lies inside it."""
    A, B, C = points("A B C")
    O = circumcenter(A, B, C)
    return stated(inside(O, A, B, C), acute_triangle(A, B, C))


@theorem
def obtuse_circumcenter_is_outside() -> Statement:
    """The circumcentre lies beyond the side that faces an obtuse angle."""
    A, B, C = points("A B C")
    O = circumcenter(A, B, C)
    return stated(opposite_sides(O, A, B, C), obtuse(B, A, C))


@theorem
def triangle_inside_its_circumcircle() -> Statement:
    """A point inside a triangle is inside its circumcircle."""
    A, B, C, P = points("A B C P")
    return stated(inside(P, circumcircle(A, B, C)), inside(P, A, B, C))


@theorem
def chord_inside_its_circle() -> Statement:
    """A point between two points of a circle is inside it."""
    O, A = points("O A")
    B = point_on(circle(O, A))
    P = point_on(segment(A, B))
    return stated(inside(P, circle(O, A)))


@theorem
def convex_diagonals_cross() -> Statement:
    """The diagonals of a convex quadrilateral meet between their ends."""
    A, B, C, D = points("A B C D")
    X = intersection(line(A, C), line(B, D))
    return stated(between(A, X, C) & between(B, X, D), convex(A, B, C, D))


@theorem
def parallelogram_is_convex() -> Statement:
    """A parallelogram that is not flat is convex."""
    A, B, C = points("A B C")
    D = parallelogram_vertex(A, B, C)
    return stated(convex(A, B, C, D), ~collinear(A, B, C))


@theorem
def crossbar() -> Statement:
    """The line from a corner through an inner point meets the far side between its ends."""
    A, B, C, P = points("A B C P")
    X = intersection(line(A, P), line(B, C))
    return stated(between(B, X, C), inside(P, A, B, C))


@theorem
def bisector_meets_the_far_side() -> Statement:
    """The bisector of an angle of a triangle meets the far side between its ends."""
    A, B, C = points("A B C")
    D = intersection(angle_bisector(B, A, C), line(B, C))
    return stated(between(B, D, C))


@theorem
def diagonal_splits_the_area() -> Statement:
    """A diagonal cuts a convex quadrilateral into two triangles that make up its area."""
    A, B, C, D = points("A B C D")
    parts = unsigned_area(A, B, C) + unsigned_area(A, C, D)
    return stated(parts == unsigned_area(A, B, C, D), convex(A, B, C, D))


@theorem
def cevian_splits_the_area() -> Statement:
    """A cevian divides the area of a triangle as it divides the side."""
    A, B, C = points("A B C")
    D = point_on(segment(B, C))
    return stated(unsigned_area(A, B, D) * distance(D, C) == unsigned_area(A, D, C) * distance(B, D))


@theorem
def tangent_length() -> Statement:
    """The incircle touches a side at the distance s - a from the corner A."""
    A, B, C = points("A B C")
    t, I = triangle(A, B, C), incenter(A, B, C)
    F = foot(I, A, B)
    return stated(distance(A, F) == t.s - t.a)


@theorem
def right_triangle_inradius() -> Statement:
    """The inradius of a right triangle is half of the legs less the hypotenuse."""
    t = triangle(*points("A B C"))
    return stated(2 * t.r == t.b + t.c - t.a, t.A == 90)
