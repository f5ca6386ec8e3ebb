"""Rotors and motors of 3D space as SciPy rotations and 4×4 matrices.

In Cl(3,0,1) the vector a e1 + b e2 + c e3 + d e0 is the plane ax + by + cz + d = 0. In Cl(4,1) the point at
infinity is e4 + e5. A rotor or motor M acts as M X ~M.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ga.numeric.algebra import NumericAlgebra
from ga.numeric.arrays import Flags, Floats, as_floats
from ga.numeric.batches import rescaled, size, tolerance
from ga.numeric.exchange import require_multivector
from ga.numeric.multivector import NumericMultivector

if TYPE_CHECKING:
    from scipy.spatial.transform import Rotation

# In the order of SciPy's quaternions: x, y, z, w.
_QUATERNION_BLADES = ("e23", "e13", "e12", "1")
_QUATERNION_SIGNS = np.array([-1, 1, -1, 1])
_EUCLIDEAN = (1, 1, 1)
_PROJECTIVE = (0, 1, 1, 1)
_CONFORMAL = (1, 1, 1, 1, -1)
# Loose enough for matrices that were stored in float32 or printed to six places.
_MATRIX_TOLERANCE = 1e-5


def from_rotation(rotation: Rotation, algebra: NumericAlgebra) -> NumericMultivector:
    """Return the rotor of a `scipy.spatial.transform.Rotation`, in Cl(3,0), Cl(3,0,1) or Cl(4,1)."""
    from scipy.spatial.transform import Rotation

    _require_space(algebra)
    if not isinstance(rotation, Rotation):
        raise TypeError(f"from_rotation takes a SciPy Rotation, not {type(rotation).__name__}")
    return algebra.multivector(rotation.as_quat() * _QUATERNION_SIGNS, blades=_QUATERNION_BLADES)


def to_rotation(rotor: NumericMultivector) -> Rotation:
    """Return the SciPy rotation of a rotor about the origin. The quaternion keeps the rotor's sign."""
    rotation, translation = _decomposed(rotor)
    _require(np.abs(translation).max(-1) <= tolerance(rotor), "the motor also translates; use to_matrix")
    return rotation


def from_matrix(matrix: ArrayLike, algebra: NumericAlgebra) -> NumericMultivector:
    """Return the motor of 4×4 rigid motions that act on columns (x, y, z, 1).

    Of the two motors of a motion, this is the one whose scalar part is not negative.
    """
    from scipy.spatial.transform import Rotation

    _require_space(algebra)
    matrix = as_floats(matrix, "the matrix")
    if matrix.shape[-2:] != (4, 4):
        raise ValueError(f"the matrix has shape {matrix.shape}; its last two axes must be 4×4")
    _require(np.isfinite(matrix).all((-1, -2)), "the matrix is not finite")
    turn, translation = matrix[..., :3, :3], matrix[..., :3, 3]
    rigid = np.abs(turn @ turn.swapaxes(-1, -2) - np.eye(3)).max((-1, -2)) <= _MATRIX_TOLERANCE
    rigid &= np.abs(matrix[..., 3, :] - (0, 0, 0, 1)).max(-1) <= _MATRIX_TOLERANCE
    _require(rigid & (np.linalg.det(turn) > 0), "the matrix is not a rotation followed by a translation")
    quaternions = Rotation.from_matrix(turn.reshape(-1, 3, 3)).as_quat(canonical=True)
    values = (quaternions * _QUATERNION_SIGNS).reshape(*matrix.shape[:-2], 4)
    rotor = algebra.multivector(values.astype(matrix.dtype), blades=_QUATERNION_BLADES)
    if algebra.squares == _EUCLIDEAN:
        _require(~translation.any(-1), f"the matrix translates, which no rotor of {algebra} does")
        return rotor
    return _translator(algebra, translation) * rotor


def to_matrix(motor: NumericMultivector) -> Floats:
    """Return the 4×4 matrices of a rotor or motor of Cl(3,0), Cl(3,0,1) or Cl(4,1)."""
    rotation, translation = _decomposed(motor)
    matrix = np.zeros((*motor.shape, 4, 4), motor.values.dtype)
    matrix[..., :3, :3] = rotation.as_matrix()
    matrix[..., :3, 3] = translation
    matrix[..., 3, 3] = 1
    return matrix


def _translator(algebra: NumericAlgebra, translation: Floats) -> NumericMultivector:
    infinity = -algebra.e0 if algebra.squares == _PROJECTIVE else algebra.e4 + algebra.e5
    return 1 + (infinity ^ algebra.multivector(translation / 2, blades=("e1", "e2", "e3")))


def _decomposed(motor: NumericMultivector) -> tuple[Rotation, Floats]:
    """The rotation about the origin and the translation that follows it."""
    from scipy.spatial.transform import Rotation

    require_multivector(motor)
    algebra = motor.algebra
    _require_space(algebra)
    with np.errstate(all="ignore"):
        motor, _ = rescaled(motor)
        quaternions = np.stack([motor.coefficient(name) for name in _QUATERNION_BLADES], -1)
        rebuilt = rotor = algebra.multivector(quaternions, blades=_QUATERNION_BLADES)
        translation = np.zeros((*motor.shape, 3))
        if algebra.squares != _EUCLIDEAN:
            shift = motor * rotor.inverse(errors="nan")
            names = ("e01", "e02", "e03") if algebra.squares == _PROJECTIVE else ("e14", "e24", "e34")
            translation = -2 * np.stack([shift.coefficient(name) for name in names], -1)
            rebuilt = _translator(algebra, translation) * rotor
        valid = (size(rebuilt - motor) <= np.sqrt(tolerance(motor)) * size(motor)) & (size(rotor) > 0)
    _require(valid, "the multivector is not a rigid motion (normalized() mends one that has drifted)")
    return Rotation.from_quat(quaternions * _QUATERNION_SIGNS), translation


def _require_space(algebra: object) -> None:
    if not isinstance(algebra, NumericAlgebra):
        raise TypeError(f"algebra must be a NumericAlgebra, not {type(algebra).__name__}")
    if algebra.squares not in (_EUCLIDEAN, _PROJECTIVE, _CONFORMAL):
        raise ValueError(f"motions of space live in Cl(3,0), Cl(3,0,1) or Cl(4,1), not in {algebra}")


def _require(valid: Flags | np.bool_, cause: str) -> None:
    if not np.all(valid):
        index = ", ".join(map(str, np.argwhere(~valid)[0])) if np.ndim(valid) else ""
        raise ValueError(f"at index {index}, {cause}" if index else cause)
