"""Constraints between views. `theorems.vision.residual_kernel` compiles the goal of each.

The small letters c, d and e are the centres of cameras. An image point is any other point of its ray.
"""

from __future__ import annotations

from ga import Algebra, Multivector, cross
from ga.brackets import Expression, bracket, projective_points
from theorems.catalogue import theorem
from theorems.projective import Incidence, collinear, coplanar, point_on
from theorems.vision import views

Theorem = tuple[Expression, list[Incidence]]


def _essential_columns() -> list[Multivector]:
    """The columns of [t]× R, where R is any orthogonal matrix."""
    space = Algebra(3)
    return [cross(space.vector("t"), r) for r in space.vectors("r1 r2 r3", unit=True, orthogonal=True)]


@theorem
def epipolar_constraint() -> Theorem:
    """The images x and y of one point X are coplanar with the two centres."""
    X, c, x, d, y = projective_points("X c x d y", rank=4)
    return views.epipolar(c, x, d, y), [collinear(c, x, X), collinear(d, y, X)]


@theorem
def trifocal_constraint() -> Theorem:
    """If x is an image of X, and pq and rs are lines through its other two images, their flats meet."""
    X, c, x, d, p, q, e, r, s = projective_points("X c x d p q e r s", rank=4)
    given = [collinear(c, x, X), coplanar(d, p, q, X), coplanar(e, r, s, X)]
    return views.trifocal(c, x, d, p, q, e, r, s), given


@theorem
def trifocal_line_constraint() -> Expression:
    """If xy, pq and rs are three images of the line XY, their planes through the centres share it."""
    X, Y, c, d, e = projective_points("X Y c d e", rank=4)
    x, y = (point_on(name, c ^ X ^ Y) for name in "xy")
    p, q = (point_on(name, d ^ X ^ Y) for name in "pq")
    r, s = (point_on(name, e ^ X ^ Y) for name in "rs")
    return views.trifocal_lines(c, x, y, d, p, q, e, r, s)


@theorem
def cross_ratio_invariance() -> Theorem:
    """Four collinear points and their images from S on a line have one cross-ratio, from any o and O."""
    S, o, a, b, c, d, O, A, B, C, D = projective_points("S o a b c d O A B C D")
    lines = [collinear(a, b, c), collinear(a, b, d), collinear(A, B, C), collinear(A, B, D)]
    rays = [collinear(S, *pair) for pair in ((a, A), (b, B), (c, C), (d, D))]
    return views.cross_ratio_gap((o, a, b, c, d), (O, A, B, C, D)), lines + rays


@theorem
def cross_ratio_under_homography() -> Expression:
    """A homography, as between two views of a plane, keeps the cross-ratio of four concurrent lines."""
    o, a, b, c, d, O, A, B = projective_points("o a b c d O A B")
    # By Cramer's rule, the linear map that takes o, a and b to the vectors O, A and B.
    C, D = (bracket(x, a, b) * O + bracket(o, x, b) * A + bracket(o, a, x) * B for x in (c, d))
    return views.cross_ratio_gap((o, a, b, c, d), (O, A, B, C, D))


@theorem
def essential_constraint() -> Multivector:
    """Calibrated cameras that see X and R X ~R + t, at any depths, have yᵀ E x = 0 for E = [t]× R."""
    space = Algebra(3)
    R, (t, X), (m, n) = space.multivector("R", [0, 2]), space.vectors("t X"), space.scalars("m n")
    return views.calibrated_epipolar(R, t, m * X, n * (R * X * ~R + t))


@theorem
def essential_determinant() -> Multivector:
    """An essential matrix is singular."""
    return views.determinant(*_essential_columns())


@theorem
def essential_cubic() -> Multivector:
    """An essential matrix has 2 E Eᵀ E = trace(E Eᵀ) E: here, applied to any vector (k, m, n)."""
    e1, e2, e3 = _essential_columns()
    k, m, n = e1.algebra.scalars("k m n")
    return views.cubic(e1, e2, e3, k * e1 + m * e2 + n * e3)


@theorem
def essential_reciprocal_columns() -> tuple[Multivector, list[Multivector]]:
    """Two columns of the cubic identity make the columns dependent (Boy de la Tour, Fèvre and Wang)."""
    e1, e2, e3 = Algebra(3).vectors("E1 E2 E3")
    return views.reciprocal_columns(e1, e2, e3), [views.cubic(e1, e2, e3, w) for w in (e1, e2)]
