"""The examples of Fearnley-Sander's "Plane Euclidean Reasoning", by section. Each comes with a false twin."""

from fractions import Fraction

import pytest

import euclid_ring
from euclid_ring import (
    acute,
    affine_map,
    circle,
    dilation,
    direction,
    intersection,
    line,
    obtuse,
    point_on,
    points,
    reflection,
    rotation,
    scalars,
    similitude,
    sin,
    translation,
    vectors,
)
from theorems import prove

A, B, C, D, E, F, P = points("A B C D E F P")
X, Y, Z, T = vectors("X Y Z T")
U, V, W, S = map(direction, (X, Y, Z, T))
a, b = scalars("a b")
G, half = (A + B + C) / 3, Fraction(1, 2)
R = point_on(circle(A, A + X)) - A  # any vector as long as X
XY = euclid_ring.angle(X, Y)
f, t = affine_map([A, B, C], [D, E, F]), translation(Z)
s, r = similitude([A, B], [C, D]), similitude([A, B], [C, D], reversed=True)


def m(*corners):
    return sum(first ^ second for first, second in zip(corners, [*corners[1:], corners[0]], strict=True))


# name: (the claim, text in it, what replaces that text in the false twin)
EXAMPLES = {
    "1 centroid": ("(A-B)**2 + (B-C)**2 + (C-A)**2 == 3*((A-G)**2 + (B-G)**2 + (C-G)**2)", "3*", "2*"),
    "1 numbers commute with points": ("a*A*B == A*(B*a)", "A*(B*a)", "B*(A*a)"),
    "1 a square in the points": ("A*A - A*B - B*A + B*B == (B-A)**2", "- A*B - B*A", "- 2*A*B"),
    "1 squares are not negative": ("(B-A)**2 >= 0", ">=", "<"),
    "1 zero is no point": ("A != 0", "!=", "=="),
    "2 ratio": ("((1-b)*A + b*B) - A == b*(B-A)", "b*(B-A)", "b*(A-B)"),
    "2 between": ("abs(B-A) == abs(B - (3*A+B)/4) + abs((3*A+B)/4 - A)", "B - (3", "A - (3"),
    "2 quadrilateral": ("half*(half*(A+B) + half*(C+D)) == half*(half*(A+C) + half*(B+D))", "B+D", "B+A"),
    "2 and again": ("half*(half*(A+C) + half*(B+D)) == half*(half*(A+D) + half*(B+C))", "B+C", "B+D"),
    "3 parallelogram": ("half*(A + (D + (B-A))) == half*(B+D)", "(B-A)", "(A-B)"),
    "3 any start": ("C - D == (A + C - D) - A", ") - A", ") - B"),
    "3 addition": ("C - A == (C-B) + (B-A)", "(B-A)", "(A-B)"),
    "3 ratios of lengths": ("((1-b)*A + b*B) - ((1-b)*A + b*C) == b*(B-C)", "(B-C)", "(C-B)"),
    "3 hexagon": ("((A+B)/2-(F+A)/2) + ((C+D)/2-(B+C)/2) + ((E+F)/2-(D+E)/2) == 0", "D+E", "D+A"),
    "4 perpendicular": ("(a*X*i)*X == -(X*(a*X*i))", "-(", "("),
    "4 pythagoras": ("(X + a*X*i)**2 == X**2 + (a*X*i)**2", "X**2 +", "X**2 -"),
    "4 isosceles, and the circle": ("(X+R)*(X-R) == -((X-R)*(X+R))", "-((", "(("),
    "4 altitudes": (
        "(B-C)*(A-P) + (C-A)*(B-P) + (A-B)*(C-P) == -(A-P)*(B-C) - (B-P)*(C-A) - (C-P)*(A-B)",
        "(A-B)*(C-P)",
        "(C-P)*(A-B)",
    ),
    "4 altitudes, multiplied out": (
        "B*A - B*P - C*A + C*P + (C-A)*B - (C-A)*P + A*(C-P) - B*(C-P)"
        " == -(A-P)*(B-C) - (B-P)*(C-A) - (C-P)*(A-B)",
        "B*A",
        "A*B",
    ),
    "4 perpendicular bisectors": (
        "((B-C) | (B+C-2*P)) + ((C-A) | (C+A-2*P)) + ((A-B) | (A+B-2*P)) == 0",
        "A+B",
        "A+C",
    ),
    "4 direction": ("U**2 == 1", "U", "X"),
    "4 secant": ("(X - (X|V)*2*V)**2 == X**2", "X -", "X +"),
    "4 the sum is real": ("X*Y + Y*X == (X+Y)**2 - X**2 - Y**2", "Y*X", "X*Y"),
    "5 parallel": ("X*(a*X) == (a*X)*X", "(a*X)*X", "(a*X)*Y"),
    "5 inverse": ("X**-1 * X == 1", "-1", "1"),
    "6 equal angles": ("(U - W*(U*V))*(V - W) == (V - W)*(U - W*(U*V))", "== (V - W)", "== (V + W)"),
    "6 and perpendicular": ("((U + W*(U*V)) | (V - W)) == 0", "V - W", "V + W"),
    "6 angle": ("angle(X, Y) == X*Y/(abs(X)*abs(Y))", "X*Y/", "Y*X/"),
    "6 parallel lines": ("(U*Y)*Y**-1 == U", "U*Y", "Y*U"),
    "6 composition": ("angle(X, Y)*angle(Y, Z) == angle(X, Z)", "(X, Z)", "(Z, X)"),
    "6 inverse": ("angle(X, Y)**-1 == angle(Y, X)", "-1", "1"),
    "6 congruent triangles": ("(X*angle(Z, T) - Y*angle(Z, T))**2 == (X-Y)**2", "Y*angle(Z, T)", "Y"),
    "6 supplement": ("angle(X, Y)*angle(Y, -X) == -1", "== -1", "== 1"),
    "6 full turn": ("(U*V)*(V*W)*(W*S)*(S*U) == 1", "S*U", "U*S"),
    "6 right angles": ("angle(X, X*i) == angle(-X*i, X)", "-X", "X"),
    "6 three vectors": ("X*Y*X == ((X+Y)**2 - X**2 - Y**2)*X - X**2*Y", "X**2*Y", "Y"),
    "6 keeps length": ("(U*V*Z)**2 == Z**2", "U*", "X*"),
    "6 angles commute": ("(X*Y)*(Z*T) == (Z*T)*(X*Y)", "== (Z*T)", "== (T*Z)"),
    "6 a perpendicular exists": ("((Y - U*Y*U) | U) == 0", "Y -", "Y +"),
    "7 right angle": ("(U*(U*i))**2 == -1", "-1", "1"),
    "7 products of i": ("(i**2 == -1) & ((-i)**2 == -1) & (i*(-i) == 1)", "== 1", "== -1"),
    "7 i anticommutes": ("X*i == -(i*X)", "-(", "("),
    "8 basis": ("V == cos(XY)*U + sin(XY)*U*i", "+ sin", "- sin"),
    "8 unit circle": ("cos(XY)**2 + sin(XY)**2 == 1", "+", "-"),
    "8 cauchy-schwarz": ("(cos(XY) <= 1) & (cos(XY) >= -1) & (sin(XY) <= 1)", ">= -1", "< -1"),
    "8 special values": ("(cos(i) == 0) & (sin(i) == 1) & (sin(-i) == -1) & (cos(i*i) == -1)", "-i", "i"),
    "8 complement": ("cos(angle(Y, X*i)) == sin(XY)", "X*i", "i*X"),
    "8 cosine of a sum": ("cos(XY*angle(Z,T)) == cos(XY)*cos(Z*T) - sin(XY)*sin(Z*T)", "-", "+"),
    "8 sine of a sum": ("sin(XY*angle(Z,T)) == cos(XY)*sin(Z*T) + sin(XY)*cos(Z*T)", "+", "-"),
    "8 cosine": ("cos(XY) == (X*Y + Y*X)/(2*abs(X)*abs(Y))", "2*", ""),
    "8 sine": ("sin(XY) == i*(Y*X - X*Y)/(2*abs(X)*abs(Y))", "Y*X - X*Y", "X*Y - Y*X"),
    "8 cosine rule": ("(X+Y)**2 == X**2 + Y**2 + 2*abs(X)*abs(Y)*cos(XY)", "+ 2", "- 2"),
    "8 sine rule": ("sin(angle(X, -Y))/abs(X+Y) == sin(angle(Y, X+Y))/abs(X)", "/abs(X)", "/abs(Y)"),
    "8 triangle inequality": ("abs(X+Y) <= abs(X) + abs(Y)", "<=", ">"),
    "8 right triangle": ("cos(angle(X, X + a*X*i)) == abs(X)/abs(X + a*X*i)", "cos", "tan"),
    "9 ratio": ("X**-1 * Y == abs(Y)/abs(X)*XY", "X**-1 * Y", "Y * X**-1"),
    "9 conjugate": ("Y/X == ~complex_ratio(X, Y)", "~", ""),
    "9 real": ("complex_ratio(X, a*X + b*X*i) == a + b*i", "a + b*i", "a - b*i"),
    "9 addition": ("complex_ratio(X, Y) + complex_ratio(X, Z) == complex_ratio(X, Y+Z)", "Y+Z", "Y-Z"),
    "9 modulus": ("abs(complex_ratio(X, Y))**2 == Y**2/X**2", "Y**2/X**2", "X**2/Y**2"),
    "9 automorphism": ("~((X*Y)*(Z*T) + i) == (Y*X)*(T*Z) - i", "- i", "+ i"),
    "10 area is vectorial": ("m(A, B, C) == (B-A)^(C-A)", "(B-A)^", "(A-B)^"),
    "10 additive": ("m(A, B, C, D) == m(A, B, C) + m(A, C, D)", "A, C, D", "A, D, C"),
    "10 translation": ("m(A+X, B+X, C+X) == m(A, B, C)", "C+X", "C"),
    "10 unit square": ("m(A, A+U, A+U+U*i, A+U*i) == 2*i", "2*i", "i"),
    "10 scaled": ("m(A, B, C, D)/(2*i) == area(A, B, C, D)", "2*i", "i"),
    "10 sine formula": ("area(A, A+X, A+Y) == abs(X)*abs(Y)*sin(XY)/2", "sin", "cos"),
    "10 square": ("area(A, A+X, A+X+X*i, A+X*i) == X**2", "A+X+X*i", "A+X-X*i"),
    "11 affine": ("f((1-b)*P + b*D) == (1-b)*f(P) + b*f(D)", "b*f(D)", "b*f(E)"),
    "11 linear": ("f(a*P + b*D) == a*f(P) + b*f(D)", "a*f(P)", "a*P"),
    "11 vector part": ("f(P + X) == f(P) + f(X)", "f(X)", "X"),
    "11 translation": ("(t(P) == P + Z) & (t(X) == X)", "== X", "== X + Z"),
    "11 translations add": ("translation(X) @ translation(Y) == translation(X+Y)", "X+Y", "X-Y"),
    "11 factoring": ("(translation(P - f(P)) @ f)(P + X) == P + f(X)", "P - f(P)", "f(P) - P"),
    "12 stretch": ("s(X)**2 == s.ratio**2 * X**2", "s.ratio**2", "s.ratio"),
    "12 rotation": ("rotation(A, angle(Y, Z))(X) == X*V*W", "V*W", "W*V"),
    "12 isometry": ("(X*V*W)**2 == X**2", "V*", "Y*"),
    "12 rotations multiply": (
        "rotation(A, XY) @ rotation(A, 30) == rotation(A, XY*degrees(30))",
        "0))",
        "1))",
    ),
    "12 direct": ("angle(s(X), s(Y)) == angle(X, Y)", "s(X), s(Y)", "r(X), r(Y)"),
    "12 indirect": ("r(X)*r(Y) == r.ratio**2 * Y*X", "Y*X", "X*Y"),
    "12 areas": ("area(*r([P, E, F])) == -r.ratio**2 * area(P, E, F)", "-r", "r"),
    "12 dilation": ("(dilation(A, 1/s.ratio) @ s)(X)**2 == X**2", "1/", ""),
    "13 direct isometry": ("rotation(A, XY)(Z) == Z*T*rotation(A, XY)(T)/T**2", "Z*T", "T*Z"),
    "13 reflection": ("reflection(A, A+Y)(X) == V*X*V", "V*X*V", "X*V*V"),
    "13 components": ("reflection(A, A+Y)(a*Y + b*Y*i) == a*Y - b*Y*i", "- b", "+ b"),
    "13 involution": ("reflection(A, B)**2 == identity_map()", "identity_map()", "reflection(A, B)"),
    "13 two reflections": ("reflection(A, A+Y) @ reflection(A, A+X) == rotation(A, XY)**2", "**2", ""),
    "13 conjugation": ("reflection(A, B)(XY) == angle(Y, X)", "Y, X", "X, Y"),
    "13 a rotation is two reflections": (
        "reflection(A, A+U+V) @ reflection(A, A+U) == rotation(A, XY)",
        "A+U)",
        "A+V)",
    ),
    "14 inner product": ("(X|Y) == ((X+Y)**2 - X**2 - Y**2)/2", "/2", ""),
    "14 outer product": ("X^Y == i*(X*Y).imag", "X^Y", "Y^X"),
    "14 points are free": ("A*X*A*i - A*X*A*i + (A+1)*(A-1) == A**2 - 1", "- A*X*A*i", "- A*A*X*i"),
}
SCOPE = {name: getattr(euclid_ring, name) for name in euclid_ring.__all__} | globals()


@pytest.mark.parametrize("name", EXAMPLES)
def test_example_and_its_false_twin(name):
    claim, old, new = EXAMPLES[name]
    assert old in claim
    assert prove(eval(claim, SCOPE)).verdict == "proved"
    assert prove(eval(claim.replace(old, new, 1), SCOPE)).verdict == "refuted"


def test_at_least_two_angles_of_a_triangle_are_acute():
    assert prove(acute(B, A, C) & acute(A, C, B), given=[~acute(A, B, C), A != B, B != C])
    assert prove(obtuse(B, A, C), given=[obtuse(A, B, C)]).verdict == "refuted"


def test_the_product_of_acute_positive_angles_is_positive():
    ZT = euclid_ring.angle(Z, T)
    given = [part > 0 for turn in (XY, ZT) for part in (turn.real, turn.imag)]
    assert prove(sin(XY * ZT) > 0, given)
    assert not prove(sin(XY * ZT) > 0, given[1:])


def test_the_secant_meets_the_circle_again_where_the_paper_says():
    start = A + X
    again = intersection(line(start, start + V), circle(A, start), other_than=start)
    assert prove(again == start - (X * V + V * X).real * V)
    assert not prove(again == start + (X * V + V * X).real * V)


def test_the_maps_are_classified():
    assert [g.kind for g in (t, s, r, f)] == [
        "translation",
        "spiral similarity",
        "dilative reflection",
        "affine map",
    ]
    assert (reflection(A, B) @ reflection(A, C)).kind == rotation(A, XY).kind == "rotation"
    assert (dilation(A, a) @ dilation(B, 1 / a)).kind == "translation"
