"""Points, lines, planes, circles and spheres, each held as one conformal blade."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, Any

from ga.models.arithmetic import (
    DegenerateError,
    Scalar,
    brief,
    divide,
    evaluated,
    known_sign,
    nonzero,
    primitive,
    root,
    seen_nonzero,
    settled,
    value,
    vanishes,
)
from ga.models.description import describe
from ga.models.space import Place, mirrored, projected, scalar_of, square, wedge
from ga.symbolic.errors import AlgebraError
from ga.symbolic.multivector import Multivector, Operand
from ga.symbolic.ops import Inventory

if TYPE_CHECKING:
    from ga.models.model import Model

_FLATS = {2: "point", 3: "line", 4: "plane"}
_ROUNDS = {2: "point pair", 3: "circle", 4: "sphere"}


class Shape:
    """A flat or round object of a model. A point X lies on it when `X ^ blade` is zero.

    With symbols, `kind` is what it is for general values. A shape is never the zero blade.
    """

    def __init__(
        self,
        model: Model,
        blade: Multivector,
        grade: int,
        through: Sequence[Multivector] = (),
        normal: Multivector | None = None,
    ) -> None:
        self.model = model
        self.blade = blade
        self._grade = grade
        self._space = model.algebra
        self._through = tuple(through)
        # The vector whose dual is the blade, where known: using it keeps the basis out of proofs.
        self._normal = normal

    @cached_property
    def is_flat(self) -> bool:
        """Whether it passes through the point at infinity."""
        inf = self._space.inf
        return vanishes(inf ^ self.blade if self._normal is None else inf | self._normal)

    @cached_property
    def kind(self) -> str:
        """One of point, line, plane, [imaginary] point pair, circle or sphere, point at infinity, empty."""
        if not self._is_placed:
            return "point at infinity" if self.is_flat else "empty"
        if self.is_flat:
            return _FLATS[self._grade]
        real = known_sign(self._radius_squared)
        if real == 0:
            return "point"
        if self._grade == 1:
            return "empty"
        return f"imaginary {_ROUNDS[self._grade]}" if real == -1 else _ROUNDS[self._grade]

    @cached_property
    def _is_placed(self) -> bool:
        """Whether it has a position, as a direction and what concentric circles share do not."""
        if self._normal is not None:
            return not self.is_flat or not vanishes(square(self._normal))
        return not vanishes(square(self.blade if self.is_flat else self._space.inf ^ self.blade))

    @property
    def element(self) -> Any:
        """How its own model writes it: a multivector, or a tuple in a model that has none for it."""
        return self.model._element(self)

    def _require(self, flat: bool, what: str) -> None:
        if self.is_flat != flat or not self._is_placed:
            collapsed = self.is_flat and self._spans_a_round
            cause = ": its points are not in general position" if collapsed else ""
            raise DegenerateError(f"{brief(self)} has no {what}{cause}")

    @property
    def _spans_a_round(self) -> bool:
        return len(self._through) == self._grade

    def _require_extended_flat(self, what: str) -> None:
        self._require(True, what)
        if self._grade < 3:
            raise DegenerateError(f"{brief(self)} has no {what}")

    def _require_hyper(self, what: str) -> None:
        if self._grade != self._space.n + 1 or not self._is_placed:
            kinds = "a line or circle" if self._space.n == 2 else "a plane or sphere"
            raise AlgebraError(f"{what} needs {kinds}, not {brief(self)}")

    @cached_property
    def _dual(self) -> Multivector:
        return settled(self.blade.dual()) if self._normal is None else self._normal

    @cached_property
    def _radius_squared(self) -> Multivector:
        inf = self._space.inf
        cause = "a flat has no radius"
        if self._normal is not None:
            return divide(square(self._normal), (inf | self._normal) ** 2, cause)
        return divide((-1) ** self._grade * square(self.blade), square(inf ^ self.blade), cause)

    @cached_property
    def _center(self) -> Multivector:
        space = self._space
        inner = projected(space.inf, self.blade) if self._normal is None else self._normal
        return space.null(space.unit_weight(inner, "a flat has no centre"))

    @property
    def center(self) -> Multivector:
        """The centre of a point pair, circle or sphere."""
        self._require(False, "centre")
        return self.model._lower(self._center)

    @property
    def radius_squared(self) -> Scalar:
        """The square of the radius. It is negative for an imaginary shape."""
        self._require(False, "radius")
        return value(self._radius_squared)

    @property
    def radius(self) -> Scalar:
        """The radius of a real point pair, circle or sphere."""
        self._require(False, "radius")
        return value(root(self._radius_squared, "the radius"))

    def power(self, point: Place) -> Scalar:
        """The squared distance from the centre less the squared radius: negative inside."""
        self._require(False, "inside")
        return value(-2 * (self.model._lift(point) | self._center) - self._radius_squared)

    @cached_property
    def carrier(self) -> Shape:
        """The least flat that holds it. Of a point of tangency, that is the tangent line or plane."""
        if self.is_flat:
            return self
        if self._grade > self._space.n:
            raise DegenerateError(f"{brief(self)} lies in no smaller flat than the whole space")
        return Shape(self.model, settled(self._space.inf ^ self.blade), self._grade + 1, self._through)

    @property
    def direction(self) -> Multivector:
        """B - A for the line AB, and (B - A) ^ (C - A) for the plane ABC."""
        self._require_extended_flat("direction")
        return settled(self._space.split << self.blade)

    @property
    def normal(self) -> Multivector:
        """For a line in the plane, its direction turned anticlockwise; for the plane ABC, AB × AC."""
        if self._grade == self._space.n == 3 and not self.is_flat:
            return self.carrier.normal
        self._require_extended_flat("normal")
        self._require_hyper("a normal")
        return self._space.euclidean(self._facing)

    @property
    def _facing(self) -> Multivector:
        """The dual, signed so that its inner product with a point grows along the normal."""
        return self._dual * self._space.facing

    def signed_distance(self, point: Place) -> Scalar:
        """From a line in the plane or a plane in space; positive on the side of the normal."""
        self._require_extended_flat("signed distance")
        self._require_hyper("a signed distance")
        size = -(self.blade | ~self.blade) if self._normal is None else square(self._normal)
        return value((self.model._affine(point) | self._facing) / root(size, "the length of the normal"))

    def _foot(self, point: Multivector) -> Multivector:
        self._require(True, "foot of a perpendicular")
        if self._normal is not None:
            return settled(point - (point | self._normal) * self._normal / square(self._normal))
        return divide(projected(point, self.blade), square(self.blade), "the flat is at infinity")

    def foot(self, point: Place) -> Multivector:
        """The nearest point of a flat."""
        return self.model._lower_affine(self._foot(self.model._affine(point)))

    def projection(self, flat: Shape) -> Shape:
        """The orthogonal projection of another flat onto this one."""
        other = self.model._shape(flat)
        for shape in (self, other):
            shape._require(True, "projection")
        image = projected(other.blade, self.blade) / square(self.blade)
        cause = "the projection collapses: the flats are perpendicular, or the first is the smaller"
        return Shape(self.model, nonzero(image, cause), other._grade)

    def incidence(self, point: Place) -> Multivector:
        """State that the point lies on the shape. The result is zero when it does."""
        lifted = self.model._affine(point) if self.is_flat else self.model._lift(point)
        return evaluated(self.blade ^ lifted if self._normal is None else self._normal | lifted)

    def __contains__(self, point: Place) -> bool:
        return vanishes(self.incidence(point))

    def same_as(self, other: Shape) -> bool:
        """Whether the two have the same points, whatever their weights and orientations."""
        other = self.model._shape(other)
        if self.kind == other.kind == "point":
            return vanishes(self._points[0] ^ other._points[0])
        if self.kind != other.kind or self.kind in ("empty", "point at infinity"):
            return self.kind == other.kind
        product = self.blade * other.blade
        return vanishes(product - product.grade(0))

    @cached_property
    def _points(self) -> tuple[Multivector, ...]:
        space = self._space
        kind = self.kind
        if kind == "point":
            if not self.is_flat:
                return (self._center,)
            return (space.null(space.unit_weight(space.origin << self.blade, "the point is at infinity")),)
        if kind in ("line", "plane", "circle", "sphere"):
            raise AlgebraError(f"a {kind} has infinitely many points; use point_at")
        if kind != "point pair":
            return ()
        if self._through:
            return self._through
        chord = settled(self.blade >> space.inf)
        middle = self.blade >> chord
        half = root(square(self.blade), "each point of a pair") * chord
        return tuple(space.unit_weight(middle + side * half, "a point is at infinity") for side in (1, -1))

    @property
    def points(self) -> tuple[Multivector, ...]:
        """The real finite points, where there are at most two."""
        return tuple(map(self.model._lower, self._points))

    def other_point(self, known: Place) -> Multivector:
        """Of a point pair, the point that is not `known`. It needs no root, so symbols will do."""
        point = self.model._lift(known)
        space = self._space
        if self._grade != 2:
            raise AlgebraError(f"only a point pair has another point, not {brief(self)}")
        if seen_nonzero(point ^ self.blade):
            raise AlgebraError(f"{brief(known)} is not a point of the pair")
        image = primitive(mirrored(primitive(point), primitive(space.inf << self.blade)))
        return self.model._lower(space.unit_weight(image, "the other point is at infinity"))

    def point_at(self, *parameters: Operand) -> Multivector:
        """A point of a shape made through A, B, ..., rational in one parameter for each dimension.

        On a line it is A + t (B - A). On a circle it is B at t = 0, C at t = 1, and tends to A as t grows.
        """
        count = self._grade - 2
        space = self._space
        if count < 1 or not self._through:
            raise AlgebraError("point_at needs a line, plane, circle or sphere that was made through points")
        if len(parameters) != count:
            noun = "parameter" if count == 1 else "parameters"
            raise AlgebraError(f"a point of a {self.kind} takes {count} {noun}")
        weights = [scalar_of(space, t, "a parameter") for t in parameters]
        first, *others = self._through
        if not self._spans_a_round:
            return self.model._lower_affine(settled(_combination(self._through, weights)))
        # An inversion at the first point makes the shape flat, and these vectors its points.
        flattened = _combination([other / (first | other) for other in others], weights)
        image = primitive(mirrored(first, flattened))
        return self.model._lower(space.unit_weight(image, "that point is at infinity"))

    def tangent(self, point: Place) -> Shape:
        """The tangent line of a circle, or tangent plane of a sphere, at a point of it."""
        self._require(False, "tangent")
        if self._grade < 3:
            raise DegenerateError(f"{brief(self)} has no tangent")
        if point not in self:
            raise DegenerateError(f"{brief(point)} is not on the {self.kind}, so there is no tangent at it")
        blade = self._space.inf ^ (self.model._lift(point) << self.blade)
        return Shape(self.model, nonzero(blade, "a circle of radius 0 has no tangent"), self._grade)

    def intersection(self, other: Shape) -> Shape:
        """What two lines, planes, circles or spheres share; `self & other`."""
        other = self.model._shape(other)
        if min(self._grade, other._grade) < 3:
            raise AlgebraError("only lines, planes, circles and spheres meet; for a point, use `in`")
        grade = self._grade + other._grade - self._space.n - 2
        if self._normal is not None:
            blade = self._normal << other.blade
        elif other._normal is not None:
            blade = other._normal << self.blade
        elif (surface := self._common_surface(other)) is not None:
            blade = (primitive(other.blade) << surface) << primitive(self.blade)
            grade = 2
        else:
            blade = self.blade & other.blade
        cause = "the shapes have no meet: one of them lies in the other"
        return Shape(self.model, nonzero(primitive(blade), cause), grade)

    def __and__(self, other: Shape) -> Shape:
        return self.intersection(other)

    def _common_surface(self, other: Shape) -> Multivector | None:
        """The plane or sphere of two curves, where their meet is to be taken in it.

        In space it has to be. In the plane it keeps the basis out, if four vectors make up both curves.
        """
        if not self._grade == other._grade == 3:
            return None
        if self._space.n == 2:
            points = Inventory([self.blade.term, other.blade.term]).of_kind("vector")
            wanted = 3 if self.is_flat or other.is_flat else 4  # for a line, `inf` is the fourth
            if len(points) != wanted:
                return None
        joins = (self.blade ^ vector for vector in other._spanning())
        surface = next((primitive(join) for join in joins if seen_nonzero(join)), None)
        if surface is None or not all(vanishes(surface ^ vector) for vector in other._spanning()):
            return None
        return surface

    def _spanning(self) -> Iterator[Multivector]:
        """Vectors that span the blade."""
        if self._through:
            yield from self._through
            if not self._spans_a_round:
                yield self._space.inf
        else:
            for probes in combinations(self._space.basis, self._grade - 1):
                yield wedge(probes) << self.blade

    def __eq__(self, other: object) -> bool:
        """Whether the model and the blade are written alike; `same_as` compares the points."""
        return isinstance(other, Shape) and (self.model, self.blade) == (other.model, other.blade)

    def __hash__(self) -> int:
        return hash(self.blade)

    def __str__(self) -> str:
        return describe(self)

    def __repr__(self) -> str:
        return f"<{self}>"


def _combination(points: Sequence[Multivector], weights: Sequence[Multivector]) -> Multivector:
    first, *others = points
    return sum((t * (other - first) for t, other in zip(weights, others, strict=True)), first)
