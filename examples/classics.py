"""Six classical theorems. Run `gaprove prove examples/classics.py` to read their proofs."""

from euclid_ring import (
    centroid,
    circumcenter,
    circumcircle,
    collinear,
    concyclic,
    equal_lengths,
    foot,
    intersection,
    line,
    midpoint,
    orthocenter,
    point_on,
    points,
    rotate,
)
from theorems import prove

A, B, C = points("A B C")

O, G, H = circumcenter(A, B, C), centroid(A, B, C), orthocenter(A, B, C)
prove(collinear(O, G, H), name="Euler's line")

P = point_on(circumcircle(A, B, C))
D, E, F = foot(P, B, C), foot(P, C, A), foot(P, A, B)
prove(collinear(D, E, F), name="Simson's line")

L, M, N, K = midpoint(B, C), midpoint(C, A), midpoint(A, B), foot(A, B, C)
prove(concyclic(L, M, N, K), name="The foot of an altitude is on the nine-point circle")

Q, R, S = point_on(line(B, C)), point_on(line(C, A)), point_on(line(A, B))
T = intersection(circumcircle(A, R, S), circumcircle(B, S, Q), other_than=S)
prove(concyclic(C, Q, R, T), name="Miquel's point")

U, V, W = rotate(B, C, 60), rotate(C, A, 60), rotate(A, B, 60)
X, Y, Z = centroid(B, C, U), centroid(C, A, V), centroid(A, B, W)
prove(equal_lengths(X, Y, X, Z), name="Napoleon's triangle")

prove(abs(C - A) < abs(B - A) + abs(C - B), given=[~collinear(A, B, C)], name="The triangle inequality")
