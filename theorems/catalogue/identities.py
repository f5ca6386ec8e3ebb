"""Worked examples of pure algebra. Each function returns an expression that is zero, and its hypotheses.

They come from Boy de la Tour, Fèvre and Wang, "Clifford Term Rewriting for Geometric Reasoning in 3D",
and Yang, Zhang and Feng, "A Clifford Algebraic Method for Geometric Reasoning".
"""

from __future__ import annotations

from ga import Algebra, Multivector, cross, dual
from theorems.catalogue import theorem

Identity = tuple[Multivector, list[Multivector]]


@theorem
def jacobi() -> Identity:
    """The cross product satisfies Jacobi's identity."""
    a, b, c = Algebra(3).vectors("a b c")
    return cross(a, cross(b, c)) + cross(b, cross(c, a)) + cross(c, cross(a, b)), []


@theorem
def critical_pair() -> Identity:
    """The two normal forms of ((a|dual(b))|dual(c))|dual(d), which the rules for space cannot join."""
    a, b, c, d = Algebra(3).vectors("a b c d")
    first = ((a | dual(b)) | d) * c - (c | d) * (a | dual(b))
    return first - ((a | c) * (b | dual(d)) - (b | c) * (a | dual(d))), []


@theorem
def four_vectors() -> Identity:
    """Any four vectors in space are dependent."""
    a, b, c, d = Algebra(3).vectors("a b c d")
    return a ^ b ^ c ^ d, []


@theorem
def gram_determinant() -> Identity:
    """The product of two trivectors in space is minus the determinant of their inner products."""
    a, b, c, d, e, f = Algebra(3).vectors("a b c d e f")
    cyclic = ((d, e, f), (e, f, d), (f, d, e))
    determinant = sum((a | x) * ((b | y) * (c | z) - (b | z) * (c | y)) for x, y, z in cyclic)
    return (a ^ b ^ c) * (d ^ e ^ f) + determinant, []


@theorem
def reciprocal_frame() -> Identity:
    """A vector times a triple product, resolved along three cross products."""
    x, y, z, u = Algebra(3).vectors("x y z u")
    resolved = (x | u) * cross(y, z) + (y | u) * cross(z, x) + (z | u) * cross(x, y)
    return (x | cross(y, z)) * u - resolved, []


@theorem
def pseudo_coordinates() -> Identity:
    """Any vector in space, in terms of two others and their cross product."""
    a, b, c = Algebra(3).vectors("a b c")
    normal = cross(a, b)
    along_a, along_b = (c | a) * (b | b) - (c | b) * (a | b), (c | b) * (a | a) - (c | a) * (a | b)
    return c - (along_a * a + along_b * b + (c | normal) * normal) / ((a | a) * (b | b) - (a | b) ** 2), []


@theorem
def plane_areas() -> Identity:
    """The product of two signed areas in the plane is a determinant of inner products."""
    plane = Algebra(2)
    a, b, c, d = plane.vectors("a b c d")
    return ((a ^ b) | plane.I) * ((c ^ d) | plane.I) - ((b | d) * (a | c) - (b | c) * (a | d)), []


@theorem
def essential_matrix() -> Identity:
    """The columns of an essential matrix are dependent, with reciprocal inner products as weights.

    The hypotheses are the first two columns of 2 E Eᵀ E = trace(E Eᵀ) E.
    """
    columns = e1, e2, e3 = Algebra(3).vectors("e1 e2 e3")
    trace = (e1 | e1) + (e2 | e2) + (e3 | e3)
    given = [2 * sum((x | column) * x for x in columns) - trace * column for column in (e1, e2)]
    return e3 / (e1 | e2) + e1 / (e2 | e3) + e2 / (e3 | e1), given
