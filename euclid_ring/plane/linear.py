"""Linear maps of plane vectors, each the sum of a part that turns and a part that reflects."""

from __future__ import annotations

from dataclasses import dataclass

from euclid_ring.scalar import Scalar, as_scalar
from euclid_ring.vector import Complex, Vector, bracket, product, vector_sum


@dataclass(frozen=True, eq=False)
class Linear:
    """V ↦ V·turn + A·V·B, where `mirror` is (A, B) and A is not zero. An absent part is None."""

    turn: Complex | None
    mirror: tuple[Vector, Vector] | None = None

    @staticmethod
    def taking(u: Vector, v: Vector, u_image: Vector, v_image: Vector) -> Linear:
        """The map that takes two independent vectors to these images."""
        twisted = product(u, v_image) - product(v, u_image)
        turn = Complex(twisted.imag, -twisted.real) / (2 * bracket(u, v))
        return Linear(turn, (u, (u_image - u * turn) / u.square))

    def __call__(self, vector: Vector) -> Vector:
        parts = []
        if self.turn is not None:
            parts.append(vector * self.turn)
        if self.mirror is not None:
            parts.append(self.mirror[0] * product(vector, self.mirror[1]))
        return vector_sum(parts)

    def after(self, first: Linear) -> Linear:
        """The composite that applies `first`, and then this map."""
        turns: list[Complex] = []
        mirror = None
        if self.turn is not None and first.turn is not None:
            turns.append(first.turn * self.turn)
        if self.turn is not None and first.mirror is not None:
            mirror = first.mirror[0], first.mirror[1] * self.turn
        if self.mirror is not None and first.mirror is not None:
            turns.append(product(first.mirror[0], self.mirror[0], first.mirror[1], self.mirror[1]))
        if self.mirror is not None and first.turn is not None:
            axis = self.mirror[0]
            rest = self.mirror[1] * ~first.turn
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
        return turning - mirroring

    def inverse(self) -> Linear:
        size = self.determinant
        mirror = None if self.mirror is None else (self.mirror[0], -self.mirror[1] / size)
        return Linear(None if self.turn is None else ~self.turn / size, mirror)

    def taken_from_identity(self) -> Linear:
        """The map V ↦ V - self(V)."""
        mirror = None if self.mirror is None else (self.mirror[0], -self.mirror[1])
        return Linear(Complex(1, 0) - (self.turn or 0), mirror)
