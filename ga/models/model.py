"""What the four Euclidean models share: making points and shapes, and converting them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TypeVar

from ga.models.arithmetic import (
    DegenerateError,
    Scalar,
    brief,
    known_sign,
    nonzero,
    seen_nonzero,
    settled,
    value,
)
from ga.models.shapes import Shape
from ga.models.space import (
    Place,
    Space,
    element_of,
    grades_seen,
    scalar_of,
    sequence_of,
    square,
    vector_of,
    wedge,
)
from ga.symbolic.errors import AlgebraError
from ga.symbolic.multivector import Multivector, Operand

Convertible = TypeVar("Convertible", Shape, Multivector)
_REMEMBERED = 1024  # points that have been checked


class Model(ABC):
    """A way to write the points of the plane or of space. A tuple of coordinates serves for any point.

    Each model says only how its points relate to conformal ones; every formula is written once, in those.
    """

    def __init__(self, dimension: int) -> None:
        self.algebra = Space(dimension)
        self.dimension = self.algebra.n
        self._checked: dict[Multivector, Multivector] = {}

    @abstractmethod
    def points(self, names: str | Sequence[str]) -> tuple[Multivector, ...]:
        """Abstract points, which have no coordinates."""

    @abstractmethod
    def _read(self, point: Multivector) -> Multivector:
        """The vector of weight 1 that is the conformal point, up to a multiple of `inf`."""

    @abstractmethod
    def _lower_affine(self, vector: Multivector) -> Multivector:
        """The model's point for such a vector."""

    @abstractmethod
    def _flat_element(self, shape: Shape) -> Multivector | tuple[Multivector, Multivector]:
        """How the model writes a point, line or plane."""

    @abstractmethod
    def _blade(self, element: Multivector) -> Multivector:
        """The conformal blade of a multivector that is a shape in this model."""

    def _element(self, shape: Shape) -> Multivector | tuple[object, ...]:
        if shape.is_flat:
            return self._flat_element(shape)
        carrier = [shape.carrier.element] if shape._grade <= self.dimension else []
        return (shape.center, shape.radius_squared, *carrier)

    def _affine(self, point: Place) -> Multivector:
        space = self.algebra
        if not isinstance(point, Multivector):
            return space.origin + vector_of(space, space.axes, point, "a point")
        if point not in self._checked:
            if len(self._checked) > _REMEMBERED:
                self._checked.clear()
            self._checked[point] = self._read(space(point))
        return self._checked[point]

    def _lift(self, point: Place) -> Multivector:
        return self.algebra.null(self._affine(point))

    def _lower(self, point: Multivector) -> Multivector:
        return self._lower_affine(point)

    def _refuse(self, x: Multivector, form: str) -> AlgebraError:
        return AlgebraError(f"{brief(x)} is not a point of {self}, whose points are {form}")

    def _vector(self, vector: Place, what: str = "a direction") -> Multivector:
        """A Euclidean vector, up to a multiple of `inf`, as a difference of conformal points is."""
        found = vector_of(self.algebra, self.algebra.axes, vector, what)
        if seen_nonzero(found | self.algebra.inf):
            raise AlgebraError(
                f"{what} must be a vector or a difference of points, not the point {brief(found)}"
            )
        return found

    def _shape(self, shape: object) -> Shape:
        if not isinstance(shape, Shape):
            raise AlgebraError(f"expected a line, circle or other shape, not {brief(shape, repr)}")
        if shape.model.dimension != self.dimension:
            raise AlgebraError(f"a shape of {shape.model} does not belong to {self}")
        return shape

    def _require_space(self, what: str) -> None:
        if self.dimension != 3:
            raise AlgebraError(f"{what} needs three dimensions, not {self}")

    @property
    def origin(self) -> Multivector:
        """The point whose coordinates are all zero."""
        return self._lower(self.algebra.origin)

    def point(self, *coordinates: Operand) -> Multivector:
        """The point with these coordinates: numbers, SymPy scalars or scalar symbols."""
        return self._lower_affine(self._affine(coordinates))

    def vector(self, *coordinates: Operand) -> Multivector:
        """Return the direction with these coordinates."""
        return self._vector(coordinates, "a vector")

    def vectors(self, names: str | Sequence[str], *, unit: bool = False) -> tuple[Multivector, ...]:
        """Make abstract directions, named as in "u v". With `unit`, each has length 1."""
        return self.algebra.vectors(names, unit=unit, inner={self.algebra.inf: 0, self.algebra.origin: 0})

    def scalars(self, names: str | Sequence[str]) -> tuple[Multivector, ...]:
        """Make scalar symbols, named as in "s t"."""
        return self.algebra.scalars(names)

    def coordinates(self, point: Place) -> tuple[Scalar, ...]:
        """Return the Cartesian coordinates of a point."""
        return tuple(value(self._affine(point) | axis) for axis in self.algebra.axes)

    def convert(self, x: Convertible, source: Model | None = None) -> Convertible:
        """A shape of any model, or a point of the model `source`, in this model."""
        if isinstance(x, Shape):
            return Shape(self, self._shape(x).blade, x._grade, x._through, x._normal)
        return self._converted_point(x, source)

    def _converted_point(self, point: Place, source: Model | None) -> Multivector:
        if not isinstance(source, Model) or source.dimension != self.dimension:
            raise AlgebraError(
                f"to convert a point, name the model of {self.dimension} dimensions that it is in"
            )
        return self._lower_affine(source._affine(point))

    def shape(self, element: Multivector) -> Shape:
        """The shape that a multivector stands for in this model."""
        space = self.algebra
        blade = nonzero(self._blade(element_of(space, element)), "zero is not a shape")
        grades = grades_seen(blade)
        grade = min(grades, default=0)
        # In up to five dimensions, a k-vector is a blade when its square is a scalar.
        if len(grades) != 1 or not 0 < grade <= space.n + 1 or grades_seen(blade * blade) - {0}:
            raise AlgebraError(f"{brief(element)} is not a point, line, plane, circle or sphere of {self}")
        return Shape(self, blade, grade)

    def _flat(self, points: Sequence[Place], directions: Sequence[Place], cause: str) -> Shape:
        spanning = [*map(self._affine, points), *map(self._vector, directions)]
        blade = nonzero(wedge([self.algebra.inf, *spanning]), cause)
        ends = [self.algebra.null(spanning[0] + step) for step in spanning[len(points) :]]
        return Shape(self, blade, len(spanning) + 1, [*map(self._lift, points), *ends])

    def _round(self, points: Sequence[Place], cause: str) -> Shape:
        lifted = list(map(self._lift, points))
        return Shape(self, nonzero(wedge(lifted), cause), len(lifted), lifted)

    def _dual_to(self, vector: Multivector) -> Shape:
        blade = settled(vector * self.algebra.I)
        return Shape(self, blade, self.dimension + 1, normal=vector)

    def _hyperplane(self, points: Sequence[Place], normal: Place, offset: Operand) -> Shape:
        space = self.algebra
        if len([*points, *_given(offset)]) != 1:
            raise AlgebraError("with a normal, give either one point or an offset")
        vector = nonzero(self._vector(normal, "a normal"), "the normal is zero")
        nonzero(square(vector), "the normal is zero")
        if points:
            vector += (self._affine(points[0]) | vector) * space.inf
        else:
            vector = space.euclidean(vector) + scalar_of(space, offset, "an offset") * space.inf
        return self._dual_to(settled(vector * space.facing))

    def _about(
        self, points: Sequence[Place], center: Place, radius: Operand, radius_squared: Operand
    ) -> Shape:
        space = self.algebra
        middle = self._lift(center)
        if len([*points, *_given(radius, radius_squared)]) != 1:
            raise AlgebraError("with a centre, give one of radius, radius_squared and a point")
        if points:
            size = -2 * (middle | self._lift(points[0]))
        elif radius is None:
            size = scalar_of(space, radius_squared, "a squared radius")
        elif known_sign(scalar_of(space, radius, "a radius")) == -1:
            raise AlgebraError(f"a radius cannot be negative, as {brief(radius)} is")
        else:
            size = space(radius) ** 2
        return self._dual_to(settled(middle - size * space.inf / 2))

    def line(
        self,
        *points: Place,
        direction: Place | None = None,
        normal: Place | None = None,
        offset: Operand = None,
    ) -> Shape:
        """Make the line through two points, or through one point with a `direction`.

        In the plane it may also be given by a `normal`, as for `plane`.
        """
        if normal is not None and direction is None and self.dimension == 2:
            return self._hyperplane(points, normal, offset)
        directions = [] if direction is None else [direction]
        if not points or len(points) + len(directions) != 2 or normal is not None or offset is not None:
            raise AlgebraError("a line takes two points, a point and a direction, or in the plane a normal")
        return self._flat(
            points, directions, "a line needs two distinct points, or a direction that is not zero"
        )

    def plane(
        self,
        *points: Place,
        directions: Sequence[Place] | None = None,
        normal: Place | None = None,
        offset: Operand = None,
    ) -> Shape:
        """Make the plane through points and along `directions`, three in all.

        With a `normal`, it is the plane through one point, or that of the x with `x | normal == offset`.
        """
        self._require_space("a plane")
        directions = (
            [] if directions is None else sequence_of(directions, "directions must be a list of vectors")
        )
        if normal is not None and not directions:
            return self._hyperplane(points, normal, offset)
        if not points or len(points) + len(directions) != 3 or normal is not None or offset is not None:
            raise AlgebraError("a plane takes points and directions, three in all, or a normal")
        return self._flat(points, directions, "the points and directions of a plane lie on one line")

    def point_pair(self, first: Place, second: Place) -> Shape:
        """Return the shape that consists of two distinct points."""
        return self._round([first, second], "the points of a pair coincide")

    def circle(
        self,
        *points: Place,
        center: Place | None = None,
        radius: Operand = None,
        radius_squared: Operand = None,
        plane: Shape | None = None,
    ) -> Shape:
        """Make the circle through three points, which is a line if they are collinear.

        With a `center`, give a radius, its square, or one point. In space, also give a `plane` through it.
        """
        if center is None:
            if len(points) != 3 or _given(radius, radius_squared, plane):
                raise AlgebraError("a circle takes three points, or a centre")
            return self._round(points, "two of the three points of a circle coincide")
        about = self._about(points, center, radius, radius_squared)
        if plane is None and self.dimension == 2:
            return about
        self._require_space("the plane of a circle")
        if plane is None or self._shape(plane).kind != "plane":
            raise AlgebraError("in space, a circle about a centre needs plane=, a plane")
        if not all(point in self.convert(plane) for point in (center, *points)):
            raise DegenerateError("the centre or the point of the circle is not on its plane")
        return about & plane

    def sphere(
        self,
        *points: Place,
        center: Place | None = None,
        radius: Operand = None,
        radius_squared: Operand = None,
    ) -> Shape:
        """Make the sphere through four points, which is a plane if they are coplanar.

        With a `center`, give a radius, its square, or one point.
        """
        self._require_space("a sphere")
        if center is not None:
            return self._about(points, center, radius, radius_squared)
        if len(points) != 4 or radius is not None or radius_squared is not None:
            raise AlgebraError("a sphere takes four points, or a centre")
        return self._round(points, "the four points of a sphere lie on one circle or line")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and type(other) is type(self) and other.dimension == self.dimension

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.dimension})"


def _given(*options: object) -> list[object]:
    return [option for option in options if option is not None]
