"""The algebra that holds all four Euclidean models, and the formulas that they share."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache, reduce
from operator import xor
from typing import TypeVar

from ga.models.arithmetic import brief, divide, seen_nonzero, settled
from ga.symbolic.algebra import Algebra
from ga.symbolic.errors import AlgebraError
from ga.symbolic.grading import possible_grades
from ga.symbolic.multivector import Multivector, Operand

Item = TypeVar("Item")
Place = Multivector | Iterable[Operand]  # a point or vector of a model, or its coordinates


class Space(Algebra):
    """Cl(n + 1, 1) on the Euclidean axes, the point at infinity `inf` and the origin `o`."""

    def __init__(self, n: int) -> None:
        self.n = n = dimension_of(n, "a Euclidean model")
        gram = [[0] * (n + 2) for _ in range(n + 2)]
        for i in range(n):
            gram[i][i] = 1
        gram[n][n + 1] = gram[n + 1][n] = -1
        super().__init__(gram=gram, names=[*(f"e{i + 1}" for i in range(n)), "inf", "o"])
        *self.axes, self.inf, self.origin = self.basis
        self.split = self.inf ^ self.origin  # its square is 1, and it commutes with Euclidean vectors
        self.volume = wedge(self.axes)
        self.facing = 1 if n == 3 else -1  # the dual of a hyperplane, times this, points along its normal

    def weight(self, x: Multivector) -> Multivector:
        return -(x | self.inf)

    def null(self, x: Multivector) -> Multivector:
        """The point that differs from a vector of weight 1 by a multiple of `inf`."""
        return settled(x + (x | x) * self.inf / 2)

    def unit_weight(self, x: Multivector, cause: str) -> Multivector:
        return divide(x, self.weight(x), cause)

    def euclidean(self, x: Multivector) -> Multivector:
        """The part of a vector along the axes."""
        return settled(x + (x | self.origin) * self.inf + (x | self.inf) * self.origin)

    def __repr__(self) -> str:
        return f"Conformal({self.n}).algebra"


def dimension_of(n: int, what: str) -> int:
    if isinstance(n, Iterable) or n not in (2, 3):
        raise AlgebraError(f"{what} has 2 or 3 dimensions, not {brief(n, repr)}")
    return int(n)


def sequence_of(x: Iterable[Item], expected: str) -> list[Item]:
    """The items of an ordered collection. `expected` begins the error for anything else."""
    if not isinstance(x, str | bytes | set | dict | Multivector):
        with suppress(TypeError):
            return list(x)
    raise AlgebraError(f"{expected}, not {brief(x, repr)}")


def element_of(algebra: Algebra, x: Operand) -> Multivector:
    if (element := algebra._accept(x)) is None:
        raise AlgebraError(f"expected a multivector, not {brief(x, repr)}")
    return element


def wedge(factors: Iterable[Multivector]) -> Multivector:
    return reduce(xor, factors)


def square(blade: Multivector) -> Multivector:
    return blade | blade


def projected(x: Multivector, blade: Multivector) -> Multivector:
    """The projection of `x` onto the blade, times the blade's square."""
    return (x << blade) << blade


def mirrored(x: Multivector, vector: Multivector) -> Multivector:
    """`vector * x * vector`, for a vector `x`."""
    return 2 * (x | vector) * vector - square(vector) * x


@lru_cache(maxsize=1024)
def grades_seen(x: Multivector) -> frozenset[int]:
    top = x.algebra.dimension or 0
    possible = possible_grades(x.term, top)
    candidates = range(top + 1) if possible is None else possible
    return frozenset(k for k in candidates if seen_nonzero(x.grade(k)))


def scalar_of(algebra: Algebra, x: Operand, what: str) -> Multivector:
    element = algebra._accept(x)
    if element is None or grades_seen(element) - {0}:
        raise AlgebraError(f"{what} must be a real number or a scalar symbol, not {brief(x, repr)}")
    return element


def vector_of(algebra: Algebra, axes: Iterable[Multivector], x: Place, what: str) -> Multivector:
    """A vector, given as such or by its coordinates along the axes."""
    if isinstance(x, Multivector):
        if grades_seen(algebra(x)) - {1}:
            raise AlgebraError(f"{what} must be a vector, and {brief(x)} is not one")
        return algebra(x)
    coordinates = sequence_of(x, f"{what} must be a vector or a sequence of coordinates")
    axes = list(axes)
    if len(coordinates) != len(axes):
        raise AlgebraError(f"{what} needs {len(axes)} coordinates, not {len(coordinates)}")
    parts = (
        scalar_of(algebra, c, f"a coordinate of {what}") * e for c, e in zip(coordinates, axes, strict=True)
    )
    return settled(sum(parts, algebra(0)))
