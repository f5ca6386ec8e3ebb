"""What several views of one scene must satisfy, and kernels that measure by how much they fail.

A camera is its centre, and an image point is any other point of its ray. `theorems.catalogue.views` proves
that each of these expressions is zero on true images.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, Protocol

import numpy as np
from numpy.typing import ArrayLike

import ga
from ga import Algebra, Multivector, cross
from ga.brackets import Expression, bracket, meet, projective_points
from theorems.errors import InputError
from theorems.vision.arrays import Floats

if TYPE_CHECKING:
    from ga.numeric.kernel import Kernel

Points = Sequence[Expression]
_Symbolic = Expression | Multivector
_RANK_DEFICIENT = 1e-13  # the least singular value of a camera, beside the greatest, with rows of norm 1


def epipolar(c: Expression, x: Expression, d: Expression, y: Expression) -> Expression:
    """The rays from the centres c and d through x and y meet."""
    return meet(c ^ x, d ^ y)


def trifocal(*points: Expression) -> Expression:
    """The ray cx meets the line common to the planes dpq and ers."""
    c, x, d, p, q, e, r, s = points
    return meet(c ^ x, d ^ p ^ q, e ^ r ^ s)


def trifocal_lines(*points: Expression) -> Expression:
    """The planes cxy, dpq and ers share a line, so they fix no point."""
    c, x, y, d, p, q, e, r, s = points
    return meet(c ^ x ^ y, d ^ p ^ q, e ^ r ^ s)


def cross_ratio_gap(first: Points, second: Points) -> Expression:
    """The cross-ratios of two pencils agree. Each is given as its apex, then four points."""

    def ratio(pencil: Points) -> tuple[Expression, Expression]:
        *apex, a, b, c, d = pencil
        return bracket(*apex, a, c) * bracket(*apex, b, d), bracket(*apex, a, d) * bracket(*apex, b, c)

    top, bottom = ratio(first)
    other_top, other_bottom = ratio(second)
    return top * other_bottom - other_top * bottom


def essential(R: Multivector, t: Multivector, x: Multivector) -> Multivector:
    """E x, where the second camera sees the first's point X as R X ~R + t."""
    return cross(t, (R * x * ~R).grade(1))


def calibrated_epipolar(R: Multivector, t: Multivector, x: Multivector, y: Multivector) -> Multivector:
    """yᵀ E x."""
    return y | essential(R, t, x)


def determinant(e1: Multivector, e2: Multivector, e3: Multivector) -> Multivector:
    return e1 | cross(e2, e3)


def cubic(e1: Multivector, e2: Multivector, e3: Multivector, w: Multivector) -> Multivector:
    """(2 E Eᵀ - trace(E Eᵀ)) w, for the matrix with these columns."""
    trace = (e1 | e1) + (e2 | e2) + (e3 | e3)
    return 2 * ((e1 | w) * e1 + (e2 | w) * e2 + (e3 | w) * e3) - trace * w


def reciprocal_columns(e1: Multivector, e2: Multivector, e3: Multivector) -> Multivector:
    """e1/(e2|e3) + e2/(e3|e1) + e3/(e1|e2), cleared of its denominators."""
    return (e3 | e1) * (e1 | e2) * e1 + (e1 | e2) * (e2 | e3) * e2 + (e2 | e3) * (e3 | e1) * e3


def _motion_and_rays(names: str) -> tuple[Multivector, ...]:
    space = Algebra(3)
    rotor, vectors = names.split(maxsplit=1)
    return space.multivector(rotor, [0, 2]), *space.vectors(vectors)


def _vectors(names: str) -> Sequence[Multivector]:
    return Algebra(3).vectors(names)


def _two_pencils(*points: Expression) -> Expression:
    return cross_ratio_gap(points[:5], points[5:])


_in_space = partial(projective_points, rank=4)

# By the name of the catalogue entry: the expression, what declares its arguments, and their names.
_RESIDUALS: dict[str, tuple[Callable[..., _Symbolic], Callable[[str], Sequence[_Symbolic]], str]] = {
    "epipolar_constraint": (epipolar, _in_space, "c x d y"),
    "trifocal_constraint": (trifocal, _in_space, "c x d p q e r s"),
    "trifocal_line_constraint": (trifocal_lines, _in_space, "c x y d p q e r s"),
    "cross_ratio_invariance": (_two_pencils, projective_points, "o a b c d O A B C D"),
    "cross_ratio_under_homography": (_two_pencils, projective_points, "o a b c d O A B C D"),
    "essential_constraint": (calibrated_epipolar, _motion_and_rays, "R t x y"),
    "essential_determinant": (determinant, _vectors, "E1 E2 E3"),
    "essential_cubic": (cubic, _vectors, "E1 E2 E3 w"),
    "essential_reciprocal_columns": (reciprocal_columns, _vectors, "E1 E2 E3"),
}


class _Named(Protocol):
    @property
    def name(self) -> str: ...


def residual_kernel(entry: _Named | str) -> Kernel:
    """Compile a constraint between views into a kernel that measures, on arrays, by how much it fails.

    `entry` is one of `theorems.catalogue.entries("views")`, or its name. True images give zero.
    """
    name = getattr(entry, "name", entry)
    if not isinstance(name, str) or name not in _RESIDUALS:
        raise InputError(f"{name!r} is no constraint on views: choose one of {', '.join(_RESIDUALS)}")
    return _compiled(name)


@cache
def _compiled(name: str) -> Kernel:
    residual, declare, names = _RESIDUALS[name]
    arguments = declare(names)
    return ga.compile(residual(*arguments), arguments)


def _numbers(what: str, given: ArrayLike) -> Floats:
    try:
        array = np.asarray(given)
        if array.dtype.kind not in "iufO":
            raise TypeError
        return array.astype(float)
    except (TypeError, ValueError):
        raise InputError(f"{what} must be an array of real numbers") from None


def back_project(camera: ArrayLike, *pixels: ArrayLike) -> tuple[Floats, ...]:
    """Return the centre of a 3×4 camera matrix, then for each array of pixels, points on their rays.

    Pixels are (u, v) or (u, v, w). Scales are such that residuals equal those of the fundamental matrix
    and the trifocal tensor made from the cameras' 4×4 minors.
    """
    matrix = _numbers("the camera", camera)
    if matrix.shape != (3, 4):
        raise InputError(f"a camera is a 3×4 matrix, and this has shape {matrix.shape}")
    if not np.isfinite(matrix).all():
        raise InputError(f"row {np.argwhere(~np.isfinite(matrix))[0, 0]} of the camera is not finite")
    center = np.array([(-1) ** i * np.linalg.det(np.delete(matrix, i, axis=1)) for i in range(4)])
    rows = np.linalg.norm(matrix, axis=1)[:, None]
    if not rows.all() or np.linalg.cond(matrix / rows) * _RANK_DEFICIENT > 1:
        raise InputError("the camera has no single centre: its rank is less than 3")
    inverse = np.linalg.pinv(matrix / rows) / rows.T
    points = []
    for number, given in enumerate(pixels, 1):
        image = _numbers(f"pixel array {number}", given)
        if image.shape[-1:] not in ((2,), (3,)):
            raise InputError(f"pixel array {number} needs 2 or 3 numbers on its last axis, not {image.shape}")
        if image.shape[-1] == 3:
            points.append(image @ inverse.T)
        else:
            points.append(image @ inverse.T[:2] + inverse.T[2])
    return center, *points
