"""Points. A point is not a vector: `B - A` is a vector, and a sum with total weight 1 is a point."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from euclid_ring.errors import GeometryError
from euclid_ring.operators import ONE, ZERO, Leaf, Op
from euclid_ring.predicate import Atom, Equatable, Predicate
from euclid_ring.scalar import Number, Scalar, as_scalar, describe, scalar_term, split_names
from euclid_ring.vector import Complex, Vector, check_dimension, in_ring, same_space, vector_sum
from euclid_ring.weights import constant_value
from euclid_ring.words import Phrase, formula
from rewriting import Term

if TYPE_CHECKING:
    from euclid_ring.element import Element

_Addend: TypeAlias = "Point | WeightedPoint | Number | Complex | Element"


@dataclass(frozen=True)
class Definition:
    """What a constructed point is, beside its formula. See `define`."""

    kind: str
    name: str
    dimension: int
    args: tuple[object, ...] = field(compare=False)
    words: Phrase = field(compare=False)
    relations: Callable[[Point], Sequence[Predicate]] = field(compare=False)
    conditions: tuple[Predicate, ...] = field(compare=False)
    limits: Callable[[Point], Sequence[Predicate]] | None = field(compare=False)
    letter: str = field(compare=False)
    # Equal terms are shared, and where a segment meets a line has the formula of where its line does.
    identity: Hashable
    vetted: bool = True  # the library's tests cover its relations


class _PointSum(Equatable):
    """The arithmetic of points and of their weighted sums.

    The total weight decides whether a result is a `Point`, a `Vector` or a `WeightedPoint`, so no one type
    can be stated for it. Products of points are general elements of the ring.
    """

    __slots__ = ()
    __array_ufunc__ = None

    def _weighted(self) -> WeightedPoint:
        raise NotImplementedError

    def __neg__(self) -> Any:
        return self * -1

    def __rsub__(self, other: object) -> Any:
        return -self + other

    def __mul__(self, other: object) -> Any:
        if scalar_term(other) is None:
            return in_ring(self) * other
        return self._weighted().times(as_scalar(other))

    def __rmul__(self, other: object) -> Any:
        return in_ring(other) * self if scalar_term(other) is None else self * other

    def __truediv__(self, other: object) -> Any:
        return in_ring(self) / other if scalar_term(other) is None else self * (1 / as_scalar(other))

    def __pow__(self, power: int) -> Element:
        return in_ring(self) ** power

    def __xor__(self, other: object) -> Element:
        return in_ring(self) ^ other

    def __rxor__(self, other: object) -> Element:
        return other ^ in_ring(self)

    def __or__(self, other: object) -> Element:
        return in_ring(self) | other

    __ror__ = __or__


class Point(_PointSum):
    """A point of the plane or of space, made by `points`, `point_at` or a construction such as `midpoint`.

    A constructed point carries its construction, so a claim about it needs no list of hypotheses. `B - A` is
    a `Vector`; `A + v` is a point, and so is any sum of points whose weights total 1, such as `(A + B) / 2`.
    `A == B` gives a `Predicate`.
    """

    __slots__ = ("dimension", "term")
    description = "a point"

    def __init__(self, term: Term, dimension: int) -> None:
        self.term = term
        self.dimension = dimension

    @property
    def definition(self) -> Definition | None:
        """How the point was constructed, with its relations and conditions. It is None for a free point."""
        return self.term.value if self.term.op == Op.POINT else None

    def named(self, name: str) -> Point:
        """The same construction under this name. Use the returned point in what follows."""
        if not isinstance(name, str) or not name.strip():
            raise GeometryError(f"a point's name is some text, not {name!r}")
        if self.term.op == Op.POINT:
            return Point(
                Term(Op.POINT, *self.term.args, value=replace(self.term.value, name=name)), self.dimension
            )
        if self.term.op != Op.FREE_POINT:
            return _combination(self).named(name)
        return free_point(name, self.dimension)

    @property
    def coordinates(self) -> tuple[Fraction | Scalar, ...]:
        """The exact Cartesian coordinates of numeric data, each as `Scalar.value` gives it."""
        return Vector(Term(Op.MINUS, self.term, Term(Op.ORIGIN)), self.dimension).coordinates

    def _weighted(self) -> WeightedPoint:
        return WeightedPoint(self, Scalar(ONE), None)

    @overload
    def __add__(self, other: Vector) -> Point: ...
    @overload
    def __add__(self, other: _Addend) -> Any: ...
    def __add__(self, other: Vector | _Addend) -> object:
        if isinstance(other, Vector):
            return _combination(shifted(self, other))
        return self._weighted() + other if _adds_to_points(other) else in_ring(self) + other

    __radd__ = __add__

    @overload
    def __sub__(self, other: Point) -> Vector: ...
    @overload
    def __sub__(self, other: Vector) -> Point: ...
    @overload
    def __sub__(self, other: WeightedPoint | Number | Complex | Element) -> Any: ...
    def __sub__(self, other: Vector | _Addend) -> object:
        if isinstance(other, Point):
            return Vector(Term(Op.MINUS, self.term, other.term), same_space(self.dimension, other.dimension))
        if isinstance(other, Vector):
            return self + -other
        return self._weighted() - other if _adds_to_points(other) else in_ring(self) - other

    def __eq__(self, other: object) -> Any:
        if not isinstance(other, Point):
            if not isinstance(other, Vector | Complex) and scalar_term(other) is None:
                return NotImplemented
            # A point has weight 1, and a vector or a number has none.
            return Predicate(
                "equal", (self, other), [Atom(ONE, "=")], Phrase("{} = {}", self, other), truth=False
            )
        return Predicate(
            "coincide",
            (self, other),
            [Atom((other - self).term, "=")],
            Phrase("{} = {}", self, other),
            denial=Phrase("{} ≠ {}", self, other),
            truth=self.term is other.term,  # so that points can be looked up in lists
        )

    def __hash__(self) -> int:
        return hash(self.term)

    def __repr__(self) -> str:
        definition = self.definition
        return definition.words.say({}) if definition and not definition.name else formula(self.term, {})


def _adds_to_points(thing: object) -> bool:
    return isinstance(thing, Point | WeightedPoint | Vector) or scalar_term(thing) is ZERO


class WeightedPoint(_PointSum):
    """A sum of multiples of points whose weights total neither 1 (a point) nor 0 (a vector)."""

    def __init__(self, base: Point, weight: Scalar, offset: Vector | None) -> None:
        """It is weight·base + offset."""
        self.base = base
        self.weight = weight
        self.offset = offset

    def _weighted(self) -> WeightedPoint:
        return self

    @property
    def description(self) -> str:
        return f"a sum of points with total weight {self.weight} (a point has weight 1, as in (A + B)/2)"

    def _settled(self) -> Point | Vector | WeightedPoint:
        weight = constant_value(self.weight.term)
        if weight == 1:
            return self.base if self.offset is None else self.base + self.offset
        if weight == 0:
            return self.base - self.base if self.offset is None else self.offset
        return self

    def __add__(self, other: object) -> Any:
        if isinstance(other, Vector):
            return WeightedPoint(self.base, self.weight, _total(other, self.offset))._settled()
        if scalar_term(other) is ZERO:
            return self._settled()
        if not isinstance(other, _PointSum):
            return in_ring(self) + other
        that = other._weighted()
        offset = _total(self.offset, that.weight * (that.base - self.base), that.offset)
        return WeightedPoint(self.base, self.weight + that.weight, offset)._settled()

    __radd__ = __add__

    def __sub__(self, other: Vector | _Addend) -> Any:
        return self + -other

    def times(self, factor: Scalar) -> Point | Vector | WeightedPoint:
        offset = None if self.offset is None else factor * self.offset
        return WeightedPoint(self.base, factor * self.weight, offset)._settled()

    def __eq__(self, other: object) -> Any:
        if not isinstance(other, _PointSum):
            return in_ring(self).__eq__(other)
        that = other._weighted()
        gap = _total(self.weight * (self.base - that.base), self.offset)
        if that.offset is not None:
            gap -= that.offset
        weights = self.weight == that.weight
        atoms = [] if weights.truth else list(weights.atoms)
        atoms.append(Atom(gap.term, "="))
        denial = Phrase("{} ≠ {}", self, other)
        return Predicate("equal", (self, other), atoms, Phrase("{} = {}", self, other), denial=denial)

    @property
    def words(self) -> Phrase:
        multiple = Phrase("({}) {}" if self.weight.term.args else "{} {}", self.weight, self.base)
        return multiple if self.offset is None else Phrase("{} + ({})", multiple, self.offset)

    def __repr__(self) -> str:
        return self.words.say({})


def _total(*offsets: Vector | None) -> Vector:
    return vector_sum(offset for offset in offsets if offset is not None)


def shifted(point: Point, vector: Vector) -> Point:
    """`point + vector` for use inside a construction's formula: it does not become a point of the figure."""
    return Point(Term(Op.PLUS, point.term, vector.term), same_space(point.dimension, vector.dimension))


def _combination(place: Point) -> Point:
    return define("combination", place, Phrase("{}", place), lambda X: [place == X], args=(place,))


def define(
    kind: str,
    place: Point,
    words: Phrase | str,
    relations: Callable[[Point], Sequence[Predicate]],
    conditions: Sequence[Predicate] = (),
    *,
    limits: Callable[[Point], Sequence[Predicate]] | None = None,
    args: Sequence[object] = (),
    letter: str = "P",
) -> Point:
    """The library's own form of `euclid_ring.define`, which takes the relations on trust."""
    expect_points(kind, place)
    inner = place.definition
    term = place.term.args[0] if inner and inner.kind == "combination" and not inner.name else place.term
    phrase = Phrase("{}", words) if isinstance(words, str) else words
    demands = [*conditions, *limits(place)] if limits else conditions
    identity = phrase.key(), *[demand.atoms for demand in demands]
    definition = Definition(
        kind, "", place.dimension, tuple(args), phrase, relations, tuple(conditions), limits, letter, identity
    )
    return Point(Term(Op.POINT, term, value=definition), place.dimension)


def expect_points(user: str, *things: object, dimension: int | None = None) -> int:
    """Check that these are points of one space, and return its dimension."""
    found = dimension
    for thing in things:
        if not isinstance(thing, Point):
            hint = ": add a vector, such as B - A" if " plus " in describe(thing) else ""
            raise GeometryError(f"{user} needs a point, not {describe(thing)}{hint}")
        if dimension and thing.dimension != dimension:
            raise GeometryError(f"{user} needs points {'of the plane' if dimension == 2 else 'in space'}")
        if found != thing.dimension:
            found = same_space(found or thing.dimension, thing.dimension)
    return found or 2


def points(names: str, dimension: int = 2) -> tuple[Point, ...]:
    """Make free points with these names, as in `A, B, C = points("A B C")`. In space, `dimension` is 3.

    Free points of one name are the same point.
    """
    check_dimension(dimension)
    return tuple(free_point(name, dimension) for name in split_names(names))


def free_point(name: str, dimension: int = 2) -> Point:
    """The free point of this name, which may be any text."""
    return Point(Term(Op.FREE_POINT, value=Leaf(name, dimension)), dimension)


def point_at(*coordinates: Number) -> Point:
    """The point with these two or three Cartesian coordinates."""
    dimension = check_dimension(len(coordinates))
    values = [as_scalar(value, "point_at") for value in coordinates]
    offset = vector_sum(value * Vector(Term(Op.AXIS, value=k), dimension) for k, value in enumerate(values))
    place = shifted(Point(Term(Op.ORIGIN), dimension), offset)
    words = Phrase(f"({', '.join(['{}'] * dimension)})", *values)
    return define("point_at", place, words, lambda X: [place == X], args=values)
