"""Plain angles of triangles, polygons and circles."""

from euclid_ring import (
    acute_triangle,
    angle_measure,
    arc,
    circumcenter,
    convex,
    diameter_circle,
    excenter,
    foot,
    inside,
    intersection,
    mirror,
    opposite_sides,
    orthocenter,
    parallel_line,
    point_on,
    points,
    segment,
    triangle,
)
from theorems.catalogue import stated, theorem
from theorems.core.statement import Statement


@theorem
def triangle_angle_measures() -> Statement:
    """The angles of a triangle add up to 180°."""
    t = triangle(*points("A B C"))
    return stated(t.A + t.B + t.C == 180)


@theorem
def exterior_angle() -> Statement:
    """An exterior angle of a triangle is the sum of the two far angles."""
    A, B, C = points("A B C")
    t, D = triangle(A, B, C), mirror(B, C)
    return stated(angle_measure(A, C, D) == t.A + t.B)


@theorem
def exterior_angle_is_larger() -> Statement:
    """An exterior angle of a triangle is larger than a far angle."""
    A, B, C = points("A B C")
    t, D = triangle(A, B, C), mirror(B, C)
    return stated(angle_measure(A, C, D) > t.A)


@theorem
def two_angles_below_straight() -> Statement:
    """Two angles of a triangle add up to less than 180°."""
    t = triangle(*points("A B C"))
    return stated(t.A + t.B < 180)


@theorem
def quadrilateral_angle_sum() -> Statement:
    """The angles of a convex quadrilateral add up to 360°."""
    A, B, C, D = points("A B C D")
    total = angle_measure(D, A, B) + angle_measure(A, B, C) + angle_measure(B, C, D) + angle_measure(C, D, A)
    return stated(total == 360, convex(A, B, C, D))


@theorem
def angles_about_an_inner_point() -> Statement:
    """The sides of a triangle subtend 360° in all at a point inside it."""
    A, B, C, P = points("A B C P")
    total = angle_measure(A, P, B) + angle_measure(B, P, C) + angle_measure(C, P, A)
    return stated(total == 360, inside(P, A, B, C))


@theorem
def angle_addition() -> Statement:
    """A ray to a point inside a triangle splits the angle at its corner in two."""
    A, B, C, P = points("A B C P")
    parts = angle_measure(B, A, P) + angle_measure(P, A, C)
    return stated(parts == angle_measure(B, A, C), inside(P, A, B, C))


@theorem
def linear_pair() -> Statement:
    """The angles on one side of a line, at a point between two others, add up to 180°."""
    A, B, C = points("A B C")
    D = point_on(segment(A, B))
    return stated(angle_measure(A, D, C) + angle_measure(C, D, B) == 180)


@theorem
def vertical_angles() -> Statement:
    """Where two segments cross, opposite angles are equal."""
    A, B, C, D = points("A B C D")
    X = intersection(segment(A, B), segment(C, D))
    return stated(angle_measure(A, X, C) == angle_measure(B, X, D))


@theorem
def alternate_angles() -> Statement:
    """A line across two parallels makes equal angles on its opposite sides."""
    A, B, C = points("A B C")
    D = point_on(parallel_line(C, A, B))
    return stated(angle_measure(A, B, C) == angle_measure(B, C, D), opposite_sides(A, D, B, C))


@theorem
def angles_in_one_segment() -> Statement:
    """A chord subtends one angle at all points of an arc."""
    A, B, C = points("A B C")
    P = point_on(arc(A, B, C))
    return stated(angle_measure(A, P, C) == angle_measure(A, B, C))


@theorem
def cyclic_opposite_angles() -> Statement:
    """Opposite angles of a cyclic quadrilateral add up to 180°."""
    A, B, C = points("A B C")
    D = point_on(arc(A, C, avoiding=B))
    return stated(angle_measure(A, B, C) + angle_measure(C, D, A) == 180)


@theorem
def obtuse_central_angle() -> Statement:
    """The side opposite an obtuse angle A subtends 360° - 2A at the circumcentre."""
    A, B, C = points("A B C")
    t, O = triangle(A, B, C), circumcenter(A, B, C)
    return stated(angle_measure(B, O, C) == 360 - 2 * t.A, t.A > 90)


@theorem
def angle_at_the_orthocenter() -> Statement:
    """In an acute triangle, a side subtends the supplement of its angle at the orthocentre."""
    A, B, C = points("A B C")
    t, H = triangle(A, B, C), orthocenter(A, B, C)
    return stated(angle_measure(B, H, C) == 180 - t.A, acute_triangle(A, B, C))


@theorem
def angle_at_the_excenter() -> Statement:
    """A side subtends 90° less half its angle at the opposite excentre."""
    A, B, C = points("A B C")
    t, J = triangle(A, B, C), excenter(A, B, C)
    return stated(angle_measure(B, J, C) == 90 - t.A / 2)


@theorem
def orthic_angle() -> Statement:
    """The orthic triangle of an acute triangle has the angle 180° - 2A on side BC."""
    A, B, C = points("A B C")
    t, D, E, F = triangle(A, B, C), foot(A, B, C), foot(B, C, A), foot(C, A, B)
    return stated(angle_measure(E, D, F) == 180 - 2 * t.A, acute_triangle(A, B, C))


@theorem
def obtuse_inside_a_diameter() -> Statement:
    """A diameter subtends more than a right angle at a point inside its circle."""
    A, B, P = points("A B P")
    return stated(angle_measure(A, P, B) > 90, inside(P, diameter_circle(A, B)))


@theorem
def angle_sum_in_space() -> Statement:
    """The angles of a triangle in space add up to 180°."""
    t = triangle(*points("A B C", 3))
    return stated(t.A + t.B + t.C == 180)
