"""Four models of Euclidean geometry, each realised inside the conformal algebra.

A model says only how it writes a point and a flat. Every formula is stated once, for conformal points, and
so serves all four (Li, "Some Applications of Clifford Algebra to Geometries").
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ga.models import exchange
from ga.models.arithmetic import brief, seen_nonzero, settled
from ga.models.measures import Measures
from ga.models.shapes import Shape
from ga.models.space import Place, element_of, grades_seen, square
from ga.models.transformations import Maps
from ga.symbolic.algebra import Algebra
from ga.symbolic.errors import AlgebraError
from ga.symbolic.multivector import Multivector

if TYPE_CHECKING:
    from ga.numeric import NumericMultivector


class Euclidean(Measures, Maps):
    """A model with its measures and maps, and its exchange with floating point."""

    @abstractmethod
    def _usual(self) -> tuple[Algebra, Multivector | None, Multivector | None, list[Multivector]]:
        """The model's usual algebra, `inf` and `o` there if it has them, and its basis here."""

    def to_numeric(self, element: Multivector) -> NumericMultivector:
        """A point, element or versor with no symbols, rounded to floats in the model's usual algebra."""
        usual, inf, origin, _ = self._usual()
        axes = [vector for vector in usual.basis if str(vector) in map(str, self.algebra.axes)]
        return exchange.to_numeric(element_of(self.algebra, element), usual, [*axes, inf, origin])

    def from_numeric(self, element: NumericMultivector) -> Shape:
        """The shape of a floating-point multivector, with its rounding errors mended."""
        usual, _, _, images = self._usual()
        exact = exchange.from_numeric(element, self.algebra, usual, images)
        blade = exchange.nearest_blade(self._blade(exact), self.algebra)
        return self.convert(Conformal(self.dimension).shape(blade))

    def _weighted(self, x: Multivector) -> Multivector:
        if not seen_nonzero(self.algebra.weight(x) - 1):
            return x
        return self.algebra.unit_weight(x, f"{brief(x)} is a direction or at infinity, not a finite point")

    def _has(self, x: Multivector, *absent: Multivector) -> bool:
        """Whether `x` has any part that contraction by these null vectors detects."""
        return any(seen_nonzero(vector << x) for vector in absent)


class Conformal(Euclidean):
    """Wachter's model: the point at x is the null vector o + x + x²/2 inf, so A|B is -|AB|²/2."""

    @property
    def infinity(self) -> Multivector:
        """The point at infinity, a null vector."""
        return self.algebra.inf

    def points(self, names: str | Sequence[str]) -> tuple[Multivector, ...]:
        """Make abstract points, named as in "A B C". They are null vectors of weight 1."""
        return self.algebra.vectors(names, null=True, inner={self.infinity: -1})

    def _read(self, point: Multivector) -> Multivector:
        if grades_seen(point) != {1} or seen_nonzero(square(point)):
            raise self._refuse(point, "null vectors")
        return self._weighted(point)

    def _lift(self, point: Place) -> Multivector:
        return self._affine(point) if isinstance(point, Multivector) else super()._lift(point)

    def _lower(self, point: Multivector) -> Multivector:
        return point

    def _lower_affine(self, vector: Multivector) -> Multivector:
        return self.algebra.null(vector)

    def _flat_element(self, shape: Shape) -> Multivector:
        return shape.blade

    _element = _flat_element

    def _blade(self, element: Multivector) -> Multivector:
        return element

    def _usual(self) -> tuple[Algebra, Multivector | None, Multivector | None, list[Multivector]]:
        space = self.algebra
        usual = Algebra(self.dimension + 1, 1)
        plus, minus = usual.basis[-2:]
        back = [*space.axes, space.inf / 2 - space.origin, space.inf / 2 + space.origin]
        return usual, plus + minus, (minus - plus) / 2, back


class Clifford(Euclidean):
    """The point at x is the vector x. A flat is a point with a direction."""

    def points(self, names: str | Sequence[str]) -> tuple[Multivector, ...]:
        """Make abstract points, named as in "A B C". They are Euclidean vectors."""
        return self.vectors(names)

    def _read(self, point: Multivector) -> Multivector:
        if grades_seen(point) - {1} or self._has(point, self.algebra.inf, self.algebra.origin):
            raise self._refuse(point, "Euclidean vectors")
        return self.algebra.origin + point

    def _lower_affine(self, vector: Multivector) -> Multivector:
        return self.algebra.euclidean(vector)

    def _flat_element(self, shape: Shape) -> Multivector | tuple[Multivector, Multivector]:
        on = self._lower(shape._through[0]) if shape._through else shape.foot(self.origin)
        return on if shape.kind == "point" else (on, shape.direction)

    def _blade(self, element: Multivector) -> Multivector:
        return self.algebra.inf ^ self._affine(element)

    def _usual(self) -> tuple[Algebra, Multivector | None, Multivector | None, list[Multivector]]:
        return Algebra(self.dimension), None, None, self.algebra.axes


class Grassmann(Euclidean):
    """The point at x is o + x, and a flat is the outer product of its points."""

    def points(self, names: str | Sequence[str]) -> tuple[Multivector, ...]:
        """Make abstract points, named as in "A B C". They are vectors of the form o + x."""
        return self.algebra.vectors(names, inner={self.algebra.inf: -1, self.algebra.origin: 0})

    def boundary(self, element: Multivector) -> Multivector:
        """Return the boundary, which is 1 for a point, 0 for a direction, and B - A for A ^ B."""
        return settled(-(self.algebra.inf << element_of(self.algebra, element)))

    def _read(self, point: Multivector) -> Multivector:
        if grades_seen(point) != {1} or self._has(point, self.algebra.origin):
            raise self._refuse(point, "o plus a Euclidean vector")
        return self._weighted(point)

    def _lower_affine(self, vector: Multivector) -> Multivector:
        return settled(vector + (vector | self.algebra.origin) * self.algebra.inf)

    def _flat_element(self, shape: Shape) -> Multivector:
        return settled(-(self.algebra.origin << shape.blade))

    def _blade(self, element: Multivector) -> Multivector:
        if self._has(element, self.algebra.origin):
            raise AlgebraError(f"{brief(element)} is not an element of {self}, which has no `inf`")
        return self.algebra.inf ^ element

    def _usual(self) -> tuple[Algebra, Multivector | None, Multivector | None, list[Multivector]]:
        usual = Algebra(self.dimension + 1)
        return usual, None, usual.basis[-1], [*self.algebra.axes, self.algebra.origin]


class Degenerate(Euclidean):
    """The point at x is 1 + inf ^ x, and the flat through it with direction D is D + inf ^ x ^ D."""

    def points(self, names: str | Sequence[str]) -> tuple[Multivector, ...]:
        """Make abstract points, named as in "A B C". They are of the form 1 + inf ^ x."""
        return tuple(1 + (self.algebra.inf ^ x) for x in self.vectors(names))

    def _read(self, point: Multivector) -> Multivector:
        space = self.algebra
        if (
            grades_seen(point) - {0, 2}
            or self._has(point, space.inf)
            or seen_nonzero(space.inf ^ point.grade(2))
        ):
            raise self._refuse(point, "1 + inf ^ x")
        return self._weighted(settled(point.grade(0) * space.origin - (space.origin << point)))

    def _lower_affine(self, vector: Multivector) -> Multivector:
        return settled(1 + (self.algebra.inf ^ (vector - self.algebra.origin)))

    def _flat_element(self, shape: Shape) -> Multivector:
        return settled(shape.blade * self.algebra.split)

    def _blade(self, element: Multivector) -> Multivector:
        if self._has(element, self.algebra.inf):
            raise AlgebraError(f"{brief(element)} is not an element of {self}, which has no `o`")
        return element * self.algebra.split

    def _usual(self) -> tuple[Algebra, Multivector | None, Multivector | None, list[Multivector]]:
        usual = Algebra(self.dimension, 0, 1)
        return usual, usual.basis[0], None, [self.algebra.inf, *self.algebra.axes]
