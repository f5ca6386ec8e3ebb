"""Dual quaternions and dual vectors: the even part of the degenerate model of space."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from ga.models.arithmetic import (
    DegenerateError,
    Scalar,
    brief,
    divide,
    nonzero,
    root,
    seen_nonzero,
    settled,
    value,
    vanishes,
)
from ga.models.euclidean import Degenerate
from ga.models.model import Model
from ga.models.shapes import Shape
from ga.models.space import Place, grades_seen, scalar_of, sequence_of
from ga.models.transformations import Transformation
from ga.symbolic.errors import AlgebraError
from ga.symbolic.multivector import Multivector, Operand


@cache
def _model() -> Degenerate:
    return Degenerate(3)


def _require_model(model: object) -> None:
    if not isinstance(model, Model):
        raise AlgebraError(f"expected a Euclidean model, such as Conformal(3), not {brief(model, repr)}")
    model._require_space("a dual quaternion")


def _require_dual_vector(other: object) -> None:
    if not isinstance(other, DualVector):
        raise AlgebraError(f"expected a dual vector, such as DualVector.of(line), not {brief(other, repr)}")


def _epsilon() -> Multivector:
    return _model().algebra.inf * _model().algebra.volume


def _pure(vector: Multivector) -> Multivector:
    return -vector * _model().algebra.volume


def _quaternion(parts: Sequence[Operand]) -> Multivector:
    expected = "a quaternion is four numbers (w, x, y, z)"
    if len(parts := sequence_of(parts, expected)) != 4:
        raise AlgebraError(f"{expected}, not {brief(tuple(parts), repr)}")
    return scalar_of(_model().algebra, parts[0], "a quaternion's part") + _pure(_model().vector(*parts[1:]))


class DualQuaternion:
    """`real + ε dual`, each (w, x, y, z). `element` is the multivector, with ε = inf e1 e2 e3."""

    def __init__(self, real: Sequence[Operand], dual: Sequence[Operand] = (0, 0, 0, 0)) -> None:
        self.element = settled(_quaternion(real) + _epsilon() * _quaternion(dual))

    @classmethod
    def of(cls, x: Transformation | Shape | Place, model: Model | None = None) -> DualQuaternion:
        """Convert a rigid motion, a line, a plane or a point. A point is coordinates, or one of `model`."""
        own = _model()
        if isinstance(x, Transformation):
            versor = own.algebra(x.versor)
            if any(grade % 2 for grade in grades_seen(versor)):
                versor = versor.dual()
            if x._sign != 1 or seen_nonzero(own.algebra.inf << versor):
                raise AlgebraError("only a rotation, a translation or a product of them is a dual quaternion")
            return _wrap(versor)
        if not isinstance(x, Shape):
            return _wrap(own._converted_point(x, own if model is None else model))
        if own._shape(x).kind not in ("point", "line", "plane"):
            raise AlgebraError(f"only points, lines and planes are dual quaternions, not {brief(x)}")
        if x.kind == "point":
            return _wrap(own._lower(x._points[0]))
        element = own.convert(x).element
        return _wrap(_pure(element) if x.kind == "line" else -element)

    @property
    def _halves(self) -> tuple[Multivector, Multivector]:
        space = _model().algebra
        rest = -(space.origin << self.element)
        return settled(self.element - (space.inf ^ rest)), settled(_pure(rest))

    @property
    def real(self) -> tuple[Scalar, ...]:
        """The coefficients (w, x, y, z) of the part without ε."""
        return _parts(self._halves[0])

    @property
    def dual(self) -> tuple[Scalar, ...]:
        """The coefficients (w, x, y, z) of the part that ε multiplies."""
        return _parts(self._halves[1])

    def conjugate(self) -> DualQuaternion:
        """Return the conjugate that negates i, j and k."""
        return _wrap(~self.element)

    def dual_conjugate(self) -> DualQuaternion:
        """Return the conjugate that negates ε."""
        real, dual = self._halves
        return _wrap(real - _epsilon() * dual)

    def inverse(self) -> DualQuaternion:
        """Return the inverse. If the real part is zero there is none, and this raises `DegenerateError`."""
        norm = self * self.conjugate()
        size = norm.element.grade(0)
        cause = "a dual quaternion whose real part is zero has no inverse"
        return _wrap(divide(~self.element * norm.dual_conjugate().element, size * size, cause))

    def motion(self, model: Model) -> Transformation:
        """The rigid motion, acting on the points and shapes of a model."""
        _require_model(model)
        norm = nonzero(self.element * ~self.element, "a dual quaternion whose real part is zero is no motion")
        if not vanishes(norm.grade(4)):
            raise AlgebraError(f"{brief(self)} is no motion: its real and dual parts are not orthogonal")
        return Transformation(model, self.element)

    def shape(self, model: Model) -> Shape:
        """The point 1 + εx, the line l + ε(x × l), or the plane n - ε(x · n).

        A line or plane through the origin has no dual part, and is read as the line.
        """
        _require_model(model)
        element = self.element
        grades = grades_seen(element)
        if 4 in grades:
            element = -element
        elif 0 not in grades:
            element = -_pure(element)
        return model.convert(_model().shape(element))

    def __add__(self, other: DualQuaternion) -> DualQuaternion:
        return _wrap(self.element + other.element) if isinstance(other, DualQuaternion) else NotImplemented

    def __sub__(self, other: DualQuaternion) -> DualQuaternion:
        return self + -other if isinstance(other, DualQuaternion) else NotImplemented

    def __neg__(self) -> DualQuaternion:
        return _wrap(-self.element)

    def __mul__(self, other: DualQuaternion | Operand) -> DualQuaternion:
        if isinstance(other, DualQuaternion):
            return _wrap(self.element * other.element)
        return _wrap(self.element * scalar_of(_model().algebra, other, "a factor"))

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DualQuaternion) and vanishes(self.element - other.element)

    def __repr__(self) -> str:
        return f"DualQuaternion({_listed(self.real)}, {_listed(self.dual)})"


def _wrap(element: Multivector) -> DualQuaternion:
    made = object.__new__(DualQuaternion)
    made.element = settled(element)
    return made


def _parts(quaternion: Multivector) -> tuple[Scalar, ...]:
    space = _model().algebra
    return value(quaternion.grade(0)), *(value((quaternion * space.volume * e).grade(0)) for e in space.axes)


def _listed(parts: Sequence[Scalar]) -> str:
    return f"({', '.join(map(str, parts))})"


class DualVector:
    """`direction + ε moment`, two vectors of space. The line through x along l is l + ε(x × l)."""

    def __init__(self, direction: Place, moment: Place = (0, 0, 0)) -> None:
        model = _model()
        self.direction = model.algebra.euclidean(model._vector(direction, "a direction"))
        self.moment = model.algebra.euclidean(model._vector(moment, "a moment"))

    @classmethod
    def of(cls, line: Shape) -> DualVector:
        """Convert a line of space to its direction and its moment about the origin."""
        if _model()._shape(line).kind != "line":
            raise AlgebraError(f"only a line is a dual vector, not {brief(line)}")
        return cls(*(half * _model().algebra.volume for half in DualQuaternion.of(line)._halves))

    @property
    def quaternion(self) -> DualQuaternion:
        """The dual quaternion with these vector parts and no scalar parts."""
        return _wrap(_pure(self.direction) + _epsilon() * _pure(self.moment))

    def line(self, model: Model) -> Shape:
        """Return the line of a model that this stands for. The two parts must be orthogonal."""
        nonzero(self.direction, "a dual vector with no direction is not a line")
        if not vanishes(self.direction | self.moment):
            raise DegenerateError(f"{brief(self)} is a screw, not a line: its two parts are not orthogonal")
        return self.quaternion.shape(model)

    def dot(self, other: DualVector) -> tuple[Scalar, Scalar]:
        """A dual number. For unit lines at the angle θ and distance d, it is (cos θ, -d sin θ)."""
        _require_dual_vector(other)
        mixed = (self.direction | other.moment) + (self.moment | other.direction)
        return value(self.direction | other.direction), value(mixed)

    def cross(self, other: DualVector) -> DualVector:
        """For lines, a screw along their common perpendicular."""
        _require_dual_vector(other)
        mixed = (self.direction ^ other.moment) + (self.moment ^ other.direction)
        return DualVector(_pure(self.direction ^ other.direction), _pure(mixed))

    def unit(self) -> DualVector:
        """Divided by its dual length, which leaves the axis as a line with a unit direction."""
        size = nonzero(self.direction | self.direction, "a dual vector with no direction has no axis")
        moment = self.moment - (self.direction | self.moment) * self.direction / size
        length = root(size, "the length of the direction")
        return DualVector(self.direction / length, moment / length)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DualVector) and self.quaternion == other.quaternion

    def __repr__(self) -> str:
        return f"DualVector({self.direction}, {self.moment})"
