"""Asking for values: formulas for a general triangle, and exact numbers for a measured one."""

from euclid_ring import angle, circumcenter, distance, incenter, midpoint, point_at, points
from theorems import evaluate

A, B, C = points("A B C")
O, I, M = circumcenter(A, B, C), incenter(A, B, C), midpoint(B, C)
for quantity in (distance(A, M), distance(O, A), I, angle(A, B, C, directed=False)):
    print(evaluate(quantity), end="\n\n")

P, Q, R = point_at(0, 0), point_at(4.2, 0), point_at(1, 2.5)
x, y = circumcenter(P, Q, R).coordinates
print(f"The circumcentre of PQR is ({x}, {y}), and its angle at P is {angle(Q, P, R).degrees:.2f}°.")
