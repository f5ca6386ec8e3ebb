"""Linear maps of plane vectors, each the sum of a part that turns and a part that reflects."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from euclid_ring.scalar import Scalar, as_scalar
from euclid_ring.vector import Complex, Vector, bracket, product


@dataclass(frozen=True, eq=False)
class Linear:
    """V ↦ V·turn + A·V·B, where `mirror` is (A, B) and A is not zero. An absent part is None."""

    turn: Complex | None
    mirror: tuple[Vector, Vector] | None = None

    @staticmethod
    def taking(u: Vector, v: Vector, u_image: Vector, v_image: Vector) -> Linear:
        twisted = product(u, v_image) - product(v, u_image)
        turn = Complex(twisted.imag, -twisted.real) / (2 * bracket(u, v))
        return Linear(turn, (u, (u_image - u * turn) / u.square))

    def __call__(self, vector: Vector) -> Vector:
        turned: Any = 0 if self.turn is None else vector * self.turn
        image: Vector = turned + (
            0 if self.mirror is None else self.mirror[0] * product(vector, self.mirror[1])
        )
        return image

    def after(self, first: Linear) -> Linear:
        turns: list[Complex] = []
        mirror = None
        if self.turn is not None and first.turn is not None:
            turns.append(first.turn * self.turn)
        if self.turn is not None and first.mirror is not None:
            mirror = first.mirror[0], first.mirror[1] * self.turn
        if self.mirror is not None and first.mirror is not None:
            turns.append(product(first.mirror[0], self.mirror[0], first.mirror[1], self.mirror[1]))
        if self.mirror is not None and first.turn is not None:
            axis, rest = self.mirror[0], self.mirror[1] * ~first.turn
            if mirror is not None:
                rest += mirror[1] * product(axis, mirror[0]) / axis.square
            mirror = axis, rest
        return Linear(sum(turns[1:], turns[0]) if turns else None, mirror)

    @property
    def squares(self) -> tuple[Scalar, Scalar]:
        """The square of the factor by which each part stretches."""
        turning = 0 if self.turn is None else self.turn.real**2 + self.turn.imag**2
        mirroring = 0 if self.mirror is None else self.mirror[0].square * self.mirror[1].square
        return as_scalar(turning), as_scalar(mirroring)

    @property
    def determinant(self) -> Scalar:
        turning, mirroring = self.squares
        return as_scalar(turning - mirroring)

    def inverse(self) -> Linear:
        size = self.determinant
        mirror = None if self.mirror is None else (self.mirror[0], -self.mirror[1] / size)
        return Linear(None if self.turn is None else ~self.turn / size, mirror)

    def taken_from_identity(self) -> Linear:
        mirror = None if self.mirror is None else (self.mirror[0], -self.mirror[1])
        return Linear(Complex(1, 0) - (self.turn or 0), mirror)
