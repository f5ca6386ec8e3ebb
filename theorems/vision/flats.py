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
    """A flat is an exact point (grade 1), line (2) or plane (3) of projective space.

    `a ^ b` is the join, `a & b` is the meet, and `a in b` tests incidence. A degenerate join or meet gives
    the zero flat, which is false. `coordinates` are homogeneous, and scaled so that equal flats are equal.
    """

    grade: int
    coordinates: tuple[Fraction, ...]

    def __post_init__(self) -> None:
        scale = next((entry for entry in self.coordinates if entry), 1)
        object.__setattr__(self, "coordinates", tuple(Fraction(c) / scale for c in self.coordinates))

    @classmethod
    def point(cls, x: Number, y: Number, z: Number) -> Flat:
        """Return the point with these Cartesian coordinates, as integers, fractions or strings like "1/3"."""
        return cls(POINT, _fractions((1, x, y, z)))

    @classmethod
    def direction(cls, x: Number, y: Number, z: Number) -> Flat:
        """Return the point at infinity along the vector (x, y, z)."""
        return cls(POINT, _fractions((0, x, y, z)))

    @classmethod
    def plane(cls, a: Number, b: Number, c: Number, d: Number) -> Flat:
        """Return the plane a·x + b·y + c·z + d = 0."""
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
        """This is true if the flat lies in the plane at infinity, and is not the zero flat."""
        return bool(self) and not any(plucker.weight(self.coordinates, self.grade))

    @property
    def position(self) -> tuple[Fraction, ...]:
        """These are the Cartesian coordinates of a finite point. Any other flat raises `InputError`."""
        if self.grade != POINT or not self.coordinates[0]:
            raise InputError("only a finite point has a position")
        return self.coordinates[1:]


def _fractions(numbers: Iterable[Number]) -> tuple[Fraction, ...]:
    return tuple(Fraction(number) for number in numbers)


INFINITY = Flat.plane(0, 0, 0, 1)
"""The plane at infinity. A line or plane meets it in its direction."""


def orthinf(flat: Flat) -> Flat:
    """Return the flat of the directions that are orthogonal to this one.

    For a plane that is its normal, a point at infinity. For a line it is a line at infinity.
    """
    ideal = flat.at_infinity
    if flat.grade == POINT and flat and not ideal:
        return INFINITY
    grade = POINT if flat.grade == PLANE or (flat.grade == LINE and ideal) else LINE
    return Flat(grade, plucker.orthinf(flat.coordinates, flat.grade, ideal))
