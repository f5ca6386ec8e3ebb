"""Lines, centres and ratios of a triangle."""

from euclid_ring import (
    angle,
    angle_bisector,
    angle_trisector,
    area,
    centroid,
    circumcenter,
    collinear,
    concurrent,
    cos,
    degrees,
    distance,
    equal_angles,
    equal_lengths,
    equal_ratios,
    excenter,
    foot,
    i,
    incenter,
    intersection,
    line,
    midpoint,
    orthocenter,
    perpendicular,
    perpendicular_bisector,
    perpendicular_line,
    point_along,
    point_on,
    points,
    rotate,
    scalars,
    signed_ratio,
    sin,
    sqrt,
)
from theorems.catalogue import stated, theorem
from theorems.core.statement import Statement


@theorem
def pythagoras() -> Statement:
    """In a right triangle the square on the hypotenuse is the sum of the squares on the legs."""
    A, B = points("A B")
    C = point_on(perpendicular_line(B, A, B))
    return stated(distance(A, C) ** 2 == distance(A, B) ** 2 + distance(B, C) ** 2)


@theorem
def pons_asinorum() -> Statement:
    """The base angles of an isosceles triangle are equal."""
    B, C = points("B C")
    A = point_on(perpendicular_bisector(B, C))
    return stated(equal_angles(C, B, A, A, C, B))


@theorem
def angle_sum() -> Statement:
    """The angles of a triangle add up to a straight angle."""
    A, B, C = points("A B C")
    return stated(angle(B, A, C) * angle(C, B, A) * angle(A, C, B) == degrees(180))


@theorem
def law_of_cosines() -> Statement:
    """The square of a side, from the other two sides and the angle between them."""
    A, B, C = points("A B C")
    a, b, c = distance(B, C), distance(C, A), distance(A, B)
    return stated(c**2 == a**2 + b**2 - 2 * a * b * cos(angle(A, C, B)))


@theorem
def law_of_sines() -> Statement:
    """Each side is the diameter of the circumcircle times the sine of the opposite angle."""
    A, B, C = points("A B C")
    O = circumcenter(A, B, C)
    return stated(distance(B, C) ** 2 == (2 * distance(O, A) * sin(angle(B, A, C))) ** 2)


@theorem
def heron() -> Statement:
    """The area of a triangle from its sides."""
    A, B, C = points("A B C")
    a, b, c = distance(B, C), distance(C, A), distance(A, B)
    s = (a + b + c) / 2
    return stated(area(A, B, C) ** 2 == s * (s - a) * (s - b) * (s - c))


@theorem
def midline() -> Statement:
    """The segment that joins the midpoints of two sides is parallel to the third, and half as long."""
    A, B, C = points("A B C")
    M, N = midpoint(A, B), midpoint(A, C)
    return stated(N - M == (C - B) / 2)


@theorem
def medians_concur() -> Statement:
    """The medians meet in a point, two thirds of the way along each."""
    A, B, C = points("A B C")
    L, M, N = midpoint(B, C), midpoint(C, A), midpoint(A, B)
    G = intersection(line(A, L), line(B, M))
    return stated(G - C == 2 * (N - G))


@theorem
def altitudes_concur() -> Statement:
    """The altitudes meet in a point."""
    A, B, C = points("A B C")
    H = intersection(perpendicular_line(A, B, C), perpendicular_line(B, C, A))
    return stated(perpendicular(C, H, A, B))


@theorem
def perpendicular_bisectors_concur() -> Statement:
    """The perpendicular bisectors of the sides meet in a point."""
    A, B, C = points("A B C")
    return stated(
        concurrent(perpendicular_bisector(A, B), perpendicular_bisector(B, C), perpendicular_bisector(C, A))
    )


@theorem
def angle_bisectors_concur() -> Statement:
    """The internal bisectors meet in a point."""
    A, B, C = points("A B C")
    I = intersection(angle_bisector(C, A, B), angle_bisector(A, B, C))
    return stated(equal_angles(B, C, I, I, C, A))


@theorem
def angle_bisector_theorem() -> Statement:
    """A bisector divides the opposite side in the ratio of the other two."""
    A, B, C = points("A B C")
    D = intersection(angle_bisector(B, A, C), line(B, C))
    return stated(equal_ratios(B, D, D, C, A, B, A, C))


@theorem
def apollonius() -> Statement:
    """The length of a median from the sides."""
    A, B, C = points("A B C")
    M = midpoint(B, C)
    return stated((B - A) ** 2 + (C - A) ** 2 == 2 * ((M - A) ** 2 + (M - B) ** 2))


@theorem
def stewart() -> Statement:
    """The length of a cevian from the sides and the ratio in which it cuts the base."""
    A, B, C = points("A B C")
    (t,) = scalars("t")
    D = point_along(B, C, t)
    return stated((1 - t) * (B - A) ** 2 + t * (C - A) ** 2 - t * (1 - t) * (C - B) ** 2 == (D - A) ** 2)


@theorem
def ceva() -> Statement:
    """Concurrent cevians cut the sides in signed ratios whose product is 1."""
    A, B, C, P = points("A B C P")
    D, E, F = (intersection(line(X, P), line(Y, Z)) for X, Y, Z in ((A, B, C), (B, C, A), (C, A, B)))
    return stated(signed_ratio(B, D, C) * signed_ratio(C, E, A) * signed_ratio(A, F, B) == 1)


@theorem
def menelaus() -> Statement:
    """A transversal cuts the sides in signed ratios whose product is -1."""
    A, B, C = points("A B C")
    D, E = point_on(line(B, C)), point_on(line(C, A))
    F = intersection(line(D, E), line(A, B))
    return stated(signed_ratio(B, D, C) * signed_ratio(C, E, A) * signed_ratio(A, F, B) == -1)


@theorem
def van_aubel_cevians() -> Statement:
    """The ratio in which concurrent cevians cut one of them is the sum of the ratios on two sides."""
    A, B, C, P = points("A B C P")
    D, E, F = (intersection(line(X, P), line(Y, Z)) for X, Y, Z in ((A, B, C), (B, C, A), (C, A, B)))
    return stated(signed_ratio(A, P, D) == signed_ratio(A, F, B) + signed_ratio(A, E, C))


@theorem
def routh() -> Statement:
    """Cevians that cut each side in one ratio enclose a triangle of known area: a seventh, for thirds."""
    A, B, C = points("A B C")
    (t,) = scalars("t")
    D, E, F = point_along(B, C, t), point_along(C, A, t), point_along(A, B, t)
    a, b, c = line(A, D), line(B, E), line(C, F)
    P, Q, R = intersection(a, b), intersection(b, c), intersection(c, a)
    return stated(area(P, Q, R) * (t**2 - t + 1) == (2 * t - 1) ** 2 * area(A, B, C))


@theorem
def euler_line() -> Statement:
    """The centroid lies a third of the way from the circumcentre to the orthocentre."""
    A, B, C = points("A B C")
    O, G, H = circumcenter(A, B, C), centroid(A, B, C), orthocenter(A, B, C)
    return stated(H - G == 2 * (G - O))


@theorem
def leibniz() -> Statement:
    """The sum of the squared distances to the corners is least at the centroid, by 3|PG|²."""
    A, B, C, P = points("A B C P")
    G = centroid(A, B, C)
    return stated(
        sum((X - P) ** 2 for X in (A, B, C)) == sum((X - G) ** 2 for X in (A, B, C)) + 3 * (G - P) ** 2
    )


@theorem
def carnot_perpendiculars() -> Statement:
    """The feet from one point cut the sides so that the alternate squares have equal sums."""
    A, B, C, P = points("A B C P")
    D, E, F = foot(P, B, C), foot(P, C, A), foot(P, A, B)
    return stated((D - B) ** 2 + (E - C) ** 2 + (F - A) ** 2 == (D - C) ** 2 + (E - A) ** 2 + (F - B) ** 2)


@theorem
def viviani() -> Statement:
    """In an equilateral triangle, the signed distances from a point to the sides add up to the height."""
    A, B, P = points("A B P")
    C = rotate(B, A, 60)
    u, v, w = (2 * area(X, Y, P) / distance(X, Y) for X, Y in ((A, B), (B, C), (C, A)))
    return stated(u + v + w == sqrt(3) / 2 * distance(A, B))


@theorem
def orthic_bisectors() -> Statement:
    """The altitudes bisect the angles of the triangle of their feet."""
    A, B, C = points("A B C")
    D, E, F = foot(A, B, C), foot(B, C, A), foot(C, A, B)
    return stated(equal_angles(F, D, A, A, D, E))


@theorem
def isogonal_centers() -> Statement:
    """The circumcentre is the isogonal conjugate of the orthocentre."""
    A, B, C = points("A B C")
    O, H = circumcenter(A, B, C), orthocenter(A, B, C)
    return stated(equal_angles(B, A, H, O, A, C))


@theorem
def symmedian() -> Statement:
    """The tangents to the circumcircle at two corners meet on the symmedian from the third."""
    A, B, C = points("A B C")
    O, M = circumcenter(A, B, C), midpoint(B, C)
    T = intersection(perpendicular_line(B, O, B), perpendicular_line(C, O, C))
    return stated(equal_angles(B, A, T, M, A, C))


@theorem
def gergonne_point() -> Statement:
    """The lines from the corners to where the incircle touches the opposite sides are concurrent."""
    A, B, C = points("A B C")
    I = incenter(A, B, C)
    D, E, F = foot(I, B, C), foot(I, C, A), foot(I, A, B)
    return stated(concurrent(line(A, D), line(B, E), line(C, F)))


@theorem
def nagel_line() -> Statement:
    """The lines to where the excircles touch the sides meet on the line of the incentre and centroid."""
    A, B, C = points("A B C")
    I, G = incenter(A, B, C), centroid(A, B, C)
    D, E = foot(excenter(A, B, C), B, C), foot(excenter(B, C, A), C, A)
    N = intersection(line(A, D), line(B, E))
    return stated(N - G == 2 * (G - I))


@theorem
def excentral_orthocenter() -> Statement:
    """The incentre is the orthocentre of the three excentres."""
    A, B, C = points("A B C")
    I, J, K, L = incenter(A, B, C), excenter(A, B, C), excenter(B, C, A), excenter(C, A, B)
    return stated(perpendicular(I, J, K, L) & perpendicular(I, K, L, J))


@theorem
def orthopole() -> Statement:
    """Project the corners on a line; the perpendiculars from there to the opposite sides are concurrent."""
    A, B, C, P, Q = points("A B C P Q")
    D, E, F = foot(A, P, Q), foot(B, P, Q), foot(C, P, Q)
    X = intersection(perpendicular_line(D, B, C), perpendicular_line(E, C, A))
    return stated(perpendicular(F, X, A, B))


@theorem
def droz_farny() -> Statement:
    """Perpendicular lines through the orthocentre cut segments from the sides with collinear midpoints."""
    A, B, C, P = points("A B C P")
    H = orthocenter(A, B, C)
    first, second = line(H, P), perpendicular_line(H, H, P)
    sides = line(B, C), line(C, A), line(A, B)
    L, M, N = (midpoint(intersection(first, side), intersection(second, side)) for side in sides)
    return stated(collinear(L, M, N))


@theorem
def napoleon() -> Statement:
    """The centres of equilateral triangles on the sides form an equilateral triangle."""
    A, B, C = points("A B C")
    D, E, F = rotate(B, C, 60), rotate(C, A, 60), rotate(A, B, 60)
    L, M, N = centroid(B, C, D), centroid(C, A, E), centroid(A, B, F)
    return stated(equal_lengths(L, M, M, N) & equal_lengths(M, N, N, L))


@theorem
def fermat_point() -> Statement:
    """The lines from the corners to the far apexes of equilateral triangles on the sides concur."""
    A, B, C = points("A B C")
    D, E, F = rotate(B, C, 60), rotate(C, A, 60), rotate(A, B, 60)
    return stated(concurrent(line(A, D), line(B, E), line(C, F)) & equal_lengths(A, D, B, E))


@theorem
def kiepert() -> Statement:
    """The lines from the corners to the apexes of similar isosceles triangles on the sides concur."""
    A, B, C = points("A B C")
    (t,) = scalars("t")
    D, E, F = ((X + Y) / 2 + t * (Y - X) * i for X, Y in ((B, C), (C, A), (A, B)))
    return stated(concurrent(line(A, D), line(B, E), line(C, F)))


@theorem
def morley() -> Statement:
    """Neighbouring trisectors of the angles meet in the corners of an equilateral triangle."""
    A, B, C = points("A B C")
    X = intersection(angle_trisector(B, C, A), angle_trisector(C, B, A))
    Y = intersection(angle_trisector(C, A, B), angle_trisector(A, C, B))
    Z = intersection(angle_trisector(A, B, C), angle_trisector(B, A, C))
    return stated(equal_lengths(X, Y, X, Z) & equal_lengths(X, Y, Y, Z))
