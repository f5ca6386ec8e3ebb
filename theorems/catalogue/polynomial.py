"""Theorems that are stated by equations, or are the classical tests of polynomial provers."""

from __future__ import annotations

from functools import reduce
from itertools import combinations
from math import prod
from operator import add

from euclid_ring import (
    bracket,
    circle,
    collinear,
    concyclic,
    equal_lengths,
    foot,
    is_midpoint,
    midpoint,
    parallel,
    perpendicular,
    point_at,
    point_on,
    points,
    scalars,
)
from theorems.catalogue import stated, theorem
from theorems.core.statement import Statement


@theorem
def parallelogram_from_hypotheses() -> Statement:
    """The diagonals of a quadrilateral with two pairs of parallel sides bisect each other."""
    A, B, C, D, N = points("A B C D N")
    sides = parallel(A, B, C, D), parallel(A, C, B, D)
    return stated(is_midpoint(N, A, D) & is_midpoint(N, B, C), collinear(A, N, D), collinear(B, N, C), *sides)


@theorem
def right_triangle_midpoint_circle() -> Statement:
    """In a right triangle, the midpoints of the sides, the right angle and its foot are concyclic."""
    A, B, C = points("A B C")
    L, M, N, H = midpoint(A, B), midpoint(A, C), midpoint(B, C), foot(A, B, C)
    return stated(concyclic(L, M, N, H, A), perpendicular(A, B, A, C))


@theorem
def simson_converse() -> Statement:
    """A point whose feet on the sides of a triangle are collinear lies on its circumcircle."""
    A, B, C, P = points("A B C P")
    D, E, F = foot(P, B, C), foot(P, C, A), foot(P, A, B)
    return stated(concyclic(A, B, C, P), collinear(D, E, F))


@theorem
def robbins_pentagon() -> Statement:
    """The area of a cyclic pentagon satisfies an equation of degree 7 in its square, given the sides."""
    O, A = points("O A")
    B, C, D, E = (point_on(circle(O, A)) for _ in range(4))
    edges = (A, B), (B, C), (C, D), (D, E), (E, A)
    squares = [(Q - P).square for P, Q in edges]
    symmetric = [sum(map(prod, combinations(squares, size))) for size in range(1, 6)]
    k, l, m, n, o = symmetric
    twice_area = reduce(add, (bracket(P - O, Q - O) for P, Q in edges))
    q = 4 * twice_area**2
    a = k * k - 4 * l + q
    b, c, d = k * a + 8 * m, a * a - 64 * n, 128 * o
    return stated(b * b * c * c + c**3 * q - 16 * b**3 * d - 18 * b * c * d * q == 27 * d * d * q * q)


@theorem
def origami_heptagon() -> Statement:
    """One fold that puts two points on two lines gives the angle of a regular heptagon."""
    s, t, x = scalars("s t x")
    G, H, K, O = point_at(0, 0), point_at(0, 4), point_at(-2, 0), point_at(1, -2)
    J, P, V = point_at(0, t), point_at(s, 0), point_at(x, t)
    M = midpoint(K, J)
    fold = parallel(K, J, O, P), equal_lengths(M, O, M, P)
    return stated(((H - G) * (V - G)) ** 7 == 16**7, *fold, equal_lengths(G, V, G, H))
