"""Exact points, lines and planes of space, with join, meet and orthogonal complement."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from theorems.errors import InputError
from theorems.vision import plucker
from theorems.vision.plucker import LINE, PLANE, POINT, SPACE

Number = int | Fraction | str


@dataclass(frozen=True)
class Flat:
    """A point (grade 1), line (2) or plane (3), up to scale. `^` is join and `&` is meet.

    A degenerate join or meet gives the zero flat, which is false.
    """

    grade: int
    coordinates: tuple[Fraction, ...]

    def __post_init__(self) -> None:
        scale = next((entry for entry in self.coordinates if entry), 1)
        object.__setattr__(self, "coordinates", tuple(Fraction(c) / scale for c in self.coordinates))

    @classmethod
    def point(cls, x: Number, y: Number, z: Number) -> Flat:
        return cls(POINT, _fractions((1, x, y, z)))

    @classmethod
    def direction(cls, x: Number, y: Number, z: Number) -> Flat:
        """The point at infinity along a vector."""
        return cls(POINT, _fractions((0, x, y, z)))

    @classmethod
    def plane(cls, a: Number, b: Number, c: Number, d: Number) -> Flat:
        """The plane a·x + b·y + c·z + d = 0."""
        return cls(PLANE, _fractions((d, a, b, c)))

    def __bool__(self) -> bool:
        return any(self.coordinates)

    def __xor__(self, other: Flat) -> Flat:
        large, small = (self, other) if self.grade >= other.grade else (other, self)
        if large.grade + small.grade >= SPACE:
            raise InputError("a join must give a line or a plane; use `in` to test incidence")
        return Flat(large.grade + 1, plucker.join(large.coordinates, small.coordinates))

    def __and__(self, other: Flat) -> Flat:
        small, large = (self, other) if self.grade <= other.grade else (other, self)
        if large.grade + small.grade <= SPACE:
            raise InputError("a meet takes a plane, and a line or another plane")
        return Flat(small.grade - 1, plucker.meet(small.coordinates, large.coordinates))

    def __contains__(self, other: Flat) -> bool:
        if not (self and other) or other.grade > self.grade:
            return False
        return not any(plucker.outside(other.coordinates, other.grade, self.coordinates, self.grade))

    @property
    def at_infinity(self) -> bool:
        return bool(self) and not any(plucker.weight(self.coordinates, self.grade))

    @property
    def position(self) -> tuple[Fraction, ...]:
        """The Cartesian coordinates of a finite point."""
        if self.grade != POINT or not self.coordinates[0]:
            raise InputError("only a finite point has a position")
        return self.coordinates[1:]


def _fractions(numbers: Iterable[Number]) -> tuple[Fraction, ...]:
    return tuple(Fraction(number) for number in numbers)


INFINITY = Flat.plane(0, 0, 0, 1)


def orthinf(flat: Flat) -> Flat:
    """The directions orthogonal to a flat: a plane's normal, or a line at infinity for a line."""
    ideal = flat.at_infinity
    if flat.grade == POINT and flat and not ideal:
        return INFINITY
    grade = POINT if flat.grade == PLANE or (flat.grade == LINE and ideal) else LINE
    return Flat(grade, plucker.orthinf(flat.coordinates, flat.grade, ideal))
