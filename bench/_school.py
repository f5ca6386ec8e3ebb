"""True statements about lengths, angles and order, as text that both gaprove and the oracle can read.

Each line is the hypotheses, then `=>`, then the goal. Triangle ABC is proper in all of them. S is on segment
BC, L on line BC, and Q on the circumcircle. The short names are expanded before a statement is changed.
"""

from __future__ import annotations

import re

_SHORT = {
    "a": "d(B,C)",
    "b": "d(C,A)",
    "c": "d(A,B)",
    "G": "centroid(A,B,C)",
    "H": "orthocenter(A,B,C)",
    "I": "incenter(A,B,C)",
    "K": "foot(A,B,C)",
    "M": "midpoint(B,C)",
    "O": "circumcenter(A,B,C)",
    "X": "cross(A,C,B,D)",
}

_THEOREMS = """
=> lt(a, b + c)
=> lt(a**2 + b**2 + c**2, 2*(a*b + b*c + c*a))
=> le(8*a*b*c, (a + b)*(b + c)*(c + a))
=> le(4*sqrt(3)*size(A,B,C), a**2 + b**2 + c**2)
=> le(a**2 + b**2 + c**2, 9*d(O,A)**2)
=> le(2*d(I,foot(I,B,C)), d(O,A))
=> le(2*size(A,B,C), a*b)
=> lt(2*d(A,M), b + c)
=> le(d(A,K), d(A,L))
=> le(d(A,K), d(A,M))
=> lt(d(B,S), a)
=> le(d(A,D), d(A,B) + d(B,C) + d(C,D))
=> le(d(A,C)*d(B,D), d(A,B)*d(C,D) + d(B,C)*d(A,D))
=> le(2*d(midpoint(A,B),midpoint(C,D)), d(B,C) + d(A,D))
=> le(d(G,A)**2 + d(G,B)**2 + d(G,C)**2, d(P,A)**2 + d(P,B)**2 + d(P,C)**2)
=> le(d(A,Q), 2*d(O,B))
=> lt(angle(A,B,C) + angle(B,C,A), 180)
=> lt(angle(A,B,S), angle(A,S,C))
=> lt(90, angle(B,I,C))
=> inside(G,A,B,C)
=> inside(I,A,B,C)
=> opposite_sides(B,C,A,S)
lt(b, a) => lt(angle(A,B,C), angle(B,A,C))
lt(b, c) => lt(d(A,S), c)
lt(b, a); lt(c, a) => lt(60, angle(B,A,C))
lt(b, a) => lt(d(A,M), d(B,midpoint(C,A)))
lt(angle(B,A,C), 90) => lt(a, 2*d(A,M))
lt(90, angle(B,A,C)) => lt(b**2 + c**2, a**2)
lt(angle(B,A,C), 60) => lt(a**2, b**2 + c**2 - b*c)
lt(120, angle(B,A,C)) => lt(b**2 + c**2 + b*c, a**2)
obtuse(B,A,C) => opposite_sides(O,A,B,C)
obtuse(B,A,C) => acute(A,B,C)
acute_triangle(A,B,C) => inside(H,A,B,C)
acute_triangle(A,B,C) => inside(O,A,B,C)
acute_triangle(A,B,C) => lt(8*d(O,A)**2, a**2 + b**2 + c**2)
inside(P,A,B,C) => lt(d(P,B) + d(P,C), b + c)
inside(P,A,B,C) => lt(angle(B,A,C), angle(B,P,C))
inside(P,A,B,C) => lt(size(P,B,C), size(A,B,C))
inside(P,A,B,C) => lt(d(O,P), d(O,A))
convex(A,B,C,D) => lt(d(A,B) + d(C,D), d(A,C) + d(B,D))
convex(A,B,C,D) => opposite_sides(A,C,B,D)
same_side(P,A,B,C); same_side(D,A,B,C) => same_side(P,D,B,C)
lt(d(P,A), 2); lt(d(P,B), 3) => lt(c, 5)
=> eq(4*d(A,M)**2, 2*b**2 + 2*c**2 - a**2)
=> eq(a**2, b**2 + c**2 - 2*dot(B,A,C))
=> eq(d(O,H)**2, 9*d(O,A)**2 - a**2 - b**2 - c**2)
=> eq(area(P,A,B) + area(P,B,C) + area(P,C,A), area(A,B,C))
=> eq(2*size(A,B,C), a*d(A,K))
=> eq(d(B,S) + d(S,C), a)
=> eq(b**2*d(B,S) + c**2*d(S,C), a*(d(A,S)**2 + d(B,S)*d(S,C)))
=> eq(angle(A,B,C) + angle(B,C,A) + angle(C,A,B), 180)
=> eq(angle(B,A,S) + angle(S,A,C), angle(B,A,C))
acute(A,B,C); acute(B,C,A) => eq(d(B,K) + d(K,C), a)
lt(90, angle(A,B,C)) => eq(d(K,C) - d(B,K), a)
lt(angle(B,A,C), 90) => eq(angle(B,O,C), 2*angle(B,A,C))
lt(angle(A,B,C), 90) => eq(b**2, a**2 + c**2 - 2*a*d(B,K))
obtuse(B,L,C) => eq(d(B,L) + d(L,C), a)
inside(P,A,B,C) => eq(size(P,A,B) + size(P,B,C) + size(P,C,A), size(A,B,C))
convex(A,B,C,D) => eq(d(A,X) + d(X,C), b)
convex(A,B,C,D) => eq(size(A,B,C) + size(A,C,D), size(A,B,D) + size(B,C,D))
opposite_sides(B,Q,A,C) => eq(b*d(B,Q), c*d(C,Q) + a*d(Q,A))
same_side(Q,A,B,C) => eq(angle(B,Q,C), angle(B,A,C))
"""


def _read(line: str) -> tuple[tuple[str, ...], str]:
    expanded = re.sub(r"\b[abcGHIKMOX]\b", lambda match: _SHORT[match[0]], line)
    given, goal = expanded.split("=>")
    return tuple(each.strip() for each in given.split(";") if each.strip()), goal.strip()


THEOREMS = [_read(line) for line in _THEOREMS.strip().splitlines()]
