"""Affine maps of the plane as values, similitudes and isometries among them."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, overload

from euclid_ring.angles import Angle, degrees
from euclid_ring.computation import is_numeric
from euclid_ring.errors import GeometryError
from euclid_ring.generic import always_zero
from euclid_ring.measures import as_angle, complex_ratio
from euclid_ring.operators import Op
from euclid_ring.plane.circles import Circle, circle_of
from euclid_ring.plane.linear import Linear
from euclid_ring.plane.lines import Line, expect_line, line
from euclid_ring.plane.predicates import collinear, distinct
from euclid_ring.point import Point, WeightedPoint, define, expect_points, shifted
from euclid_ring.predicate import Atom, Equatable, Predicate, all_of
from euclid_ring.scalar import Number, Scalar, as_scalar, describe, sqrt
from euclid_ring.vector import Complex, Vector, product
from euclid_ring.words import Phrase, listed
from rewriting import Term

LARGEST_POWER = 1000
LONGEST_WRITTEN = 12  # maps in one composite
_ORIGIN = Point(Term(Op.ORIGIN), 2)


def _vanishes(*quantities: Scalar | Vector, strict: bool = True) -> bool:
    """Whether all are zero in every figure. A doubt is an error if `strict`, and else means no."""
    try:
        return all(always_zero(quantity.term) for quantity in quantities)
    except GeometryError:
        if strict:
            raise
        return False


class AffineMap(Equatable):
    """An affine map of the plane, made by `rotation`, `reflection`, `affine_map` or their like.

    `f(X)` applies it, `f @ g` is the map that applies g and then f, and `f == g` gives a `Predicate`.
    """

    description = "an affine map"

    def __init__(
        self,
        source: Point | None,
        step: Vector | None,
        linear: Linear,
        words: Phrase,
        conditions: Sequence[Predicate] = (),
        factors: int = 1,
    ) -> None:
        """It moves `source` by `step`, or not at all. A translation has no source."""
        self._source = source
        self._step = step
        self._linear = linear
        self._factors = factors  # how many maps its words name
        self.words = words if factors <= LONGEST_WRITTEN else Phrase("a composite of {} maps", factors)
        self.conditions = tuple({condition.atoms: condition for condition in conditions}.values())

    def _place(self, P: Point) -> Point:
        source = self._source
        if source is None or source.term is P.term:
            return P if self._step is None else shifted(P, self._step)
        arm = self._linear(P - source)
        return shifted(source, arm if self._step is None else arm + self._step)

    @overload
    def __call__(self, thing: Point) -> Point: ...
    @overload
    def __call__(self, thing: Circle) -> Circle: ...
    @overload
    def __call__(self, thing: object) -> Any: ...
    def __call__(self, thing: object) -> object:
        """The image of a point, vector, line, circle, angle or complex number, or of a list of them."""
        if isinstance(thing, Point):
            expect_points("a map of the plane", thing, dimension=2)
            place = self._place(thing)
            words = Phrase("the image of {} under {}", thing, self)
            return define("image", place, words, lambda X: [place == X], self.conditions, args=(thing, self))
        if isinstance(thing, Vector) and thing.dimension == 2:
            return self._linear(thing)
        if isinstance(thing, WeightedPoint):
            return thing.weight * self(thing.base) + (0 if thing.offset is None else self(thing.offset))
        if isinstance(thing, Line):
            return self._line(expect_line("a map of the plane", thing))
        if isinstance(thing, Circle):
            square = self._stretch("a circle") * thing.square
            words = Phrase("the image of {}", thing)
            return circle_of(self(thing.center), square, words, [*thing.conditions, *self._invertible])
        if isinstance(thing, Complex):
            self._stretch("an angle")
            undirected = isinstance(thing, Angle) and not thing.directed
            return thing if undirected or _vanishes(self._linear.squares[1]) else ~thing
        if isinstance(thing, list | tuple):
            return type(thing)(map(self, thing))
        raise GeometryError(f"a map of the plane cannot be applied to {describe(thing)}")

    def _line(self, old: Line) -> Line:
        limits = old.limits
        back = self.inverse()._place
        new = Line(
            self._place(old.base),
            self._linear(old.direction),
            Phrase("the image of {}", old),
            lambda X: new.passes(X),
            [*old.conditions, *self._invertible],
            None if limits is None else lambda X: limits(back(X)),
        )
        return new

    def _stretch(self, subject: str) -> Scalar:
        """The square of a similitude's ratio."""
        turning, mirroring = self._linear.squares
        if _vanishes(turning) == _vanishes(mirroring):
            raise GeometryError(f"only a similitude takes {subject} to {subject}, and {self} is not one")
        return turning + mirroring

    @property
    def _invertible(self) -> list[Predicate]:
        """The conditions under which the map exists and has an inverse."""
        atom = Atom(self.determinant.term, "!=")
        if _vanishes(self.determinant, strict=False):
            raise GeometryError(f"{self} flattens the plane, so it has no inverse")
        if is_numeric(atom.term) or _vanishes(self.determinant**2 - 1, strict=False):
            return list(self.conditions)
        return [*self.conditions, Predicate("invertible", (self,), [atom], Phrase("{} is invertible", self))]

    def __matmul__(self, first: object) -> AffineMap:
        if not isinstance(first, AffineMap):
            raise GeometryError(f"a map composes with a map, not {describe(first)}; f(X) applies it")
        source = first._source or self._source
        step: Vector | None
        if source is not None:
            step = self._place(first._place(source)) - source
        elif first._step and self._step:
            step = first._step + self._step
        else:
            step = first._step or self._step
        words = Phrase("{} after {}", self, first)
        linear = self._linear.after(first._linear)
        conditions = first.conditions + self.conditions
        return AffineMap(source, step, linear, words, conditions, self._factors + first._factors)

    __mul__ = __matmul__

    def inverse(self) -> AffineMap:
        """The map that undoes this one. Raises `GeometryError` if this one flattens the plane."""
        conditions = self._invertible
        linear = self._linear.inverse()
        step = None if self._step is None else -linear(self._step)
        words = Phrase("the inverse of ({})", self)
        return AffineMap(self._source, step, linear, words, conditions, self._factors + 1)

    def __pow__(self, power: int) -> AffineMap:
        if not isinstance(power, int) or abs(power) > LARGEST_POWER:
            raise GeometryError(f"a power of a map is a whole number up to {LARGEST_POWER}")
        if power < 0:
            return (self**-power).inverse()
        if power == 0:
            return identity_map()
        if power == 1:
            return self
        half = self ** (power // 2)
        return half @ half @ self if power % 2 else half @ half

    def __eq__(self, other: object) -> Any:
        if not isinstance(other, AffineMap):
            return NotImplemented
        source = self._source or other._source or _ORIGIN
        mine, theirs = self._linear, other._linear
        claims = [
            self._place(source) == other._place(source),
            (mine.turn or Complex(0, 0)) == (theirs.turn or Complex(0, 0)),
        ]
        if mirrors := [part.mirror for part in (mine, theirs) if part.mirror]:
            images = [axis * product(mirrors[0][0], rest) for axis, rest in mirrors]
            claims.append(images[0] == (images[1] if len(images) > 1 else 0))
        words = Phrase("{} is {}", self, other)
        denial = Phrase("{} is not {}", self, other)
        atoms = all_of(*claims).atoms
        provisos = self.conditions + other.conditions
        return Predicate(
            "same_map", (self, other), atoms, words, provisos, denial=denial, truth=self is other or None
        )

    @property
    def determinant(self) -> Scalar:
        """The factor by which oriented areas are multiplied."""
        return self._linear.determinant

    @property
    def ratio(self) -> Scalar:
        """The factor by which a similitude multiplies lengths."""
        return sqrt(self._stretch("a ratio of lengths"))

    @property
    def angle(self) -> Angle:
        """The angle through which a direct similitude turns every vector."""
        turn = self._linear.turn
        if turn is None or not _vanishes(self._linear.squares[1]):
            raise GeometryError(f"{self} is not a direct similitude, so it has no one angle")
        return as_angle("angle", turn)

    @property
    def kind(self) -> str:
        """The narrowest class that holds the map for every position of the free objects, decided exactly."""
        turning, mirroring = self._linear.squares
        source = self._source or _ORIGIN
        turn = self._linear.turn
        if _vanishes(self.determinant):
            return "singular map"
        if _vanishes(turning):
            if not _vanishes(mirroring - 1):
                return "dilative reflection"
            return (
                "reflection" if _vanishes(self._place(self._place(source)) - source) else "glide reflection"
            )
        if turn is None or not _vanishes(mirroring):
            return "affine map"
        if _vanishes(turn.real - 1, turn.imag):
            return "identity" if self._step is None or _vanishes(self._step) else "translation"
        if _vanishes(turning - 1):
            return "rotation"
        return "dilation" if _vanishes(turn.imag) else "spiral similarity"

    def fixed_point(self) -> Point:
        """The one point that the map leaves in place."""
        gap = self._linear.taken_from_identity()
        if self._source is None or _vanishes(gap.determinant, strict=False):
            raise GeometryError(f"{self} has no single fixed point: its kind is '{self.kind}'")
        single = Predicate(
            "one_fixed_point",
            (self,),
            [Atom(gap.determinant.term, "!=")],
            Phrase("{} has one fixed point", self),
        )
        return define(
            "fixed_point",
            self._source if self._step is None else shifted(self._source, gap.inverse()(self._step)),
            Phrase("the fixed point of {}", self),
            lambda X: [self._place(X) == X],
            [*self.conditions, single],
            args=(self,),
            letter="S",
        )

    def __repr__(self) -> str:
        return self.words.say({})


def identity_map() -> AffineMap:
    """The map that leaves every point in place."""
    return AffineMap(None, None, Linear(degrees(0)), Phrase("the identity"))


def translation(step: Vector) -> AffineMap:
    """The map that moves every point by the vector `step`."""
    if not isinstance(step, Vector) or step.dimension != 2:
        raise GeometryError(f"translation needs a vector of the plane, not {describe(step)}")
    return AffineMap(None, step, Linear(degrees(0)), Phrase("the translation by {}", step))


def rotation(center: Point, turn: Complex | int | float | Fraction) -> AffineMap:
    """The rotation about `center` through an angle, or through a number of degrees.

    A complex number stands for its angle.
    """
    expect_points("rotation", center, dimension=2)
    turn = as_angle("rotation", turn) if isinstance(turn, Complex) else degrees(turn)
    words = Phrase("the rotation about {} through {}", center, turn)
    return AffineMap(center, None, Linear(turn), words, turn.conditions)


def dilation(center: Point, ratio: Number) -> AffineMap:
    """The dilation from `center` by a real factor; -1 gives the half turn."""
    expect_points("dilation", center, dimension=2)
    factor = as_scalar(ratio, "dilation")
    return AffineMap(
        center, None, Linear(Complex(factor, 0)), Phrase("the dilation from {} by {}", center, factor)
    )


def reflection(axis: Line | Point, through: Point | None = None) -> AffineMap:
    """The reflection in a line, or in the line through two points."""
    if isinstance(axis, Point) and through is not None:
        axis = line(axis, through)
    else:
        axis = expect_line("reflection", axis)
    along = axis.direction
    linear = Linear(None, (along, along / along.square))
    return AffineMap(axis.base, None, linear, Phrase("the reflection in {}", axis), axis.conditions)


def _pairs(user: str, sources: Sequence[Point], images: Sequence[Point], count: int) -> Phrase:
    if not all(isinstance(side, Sequence) and len(side) == count for side in (sources, images)):
        raise GeometryError(f"{user} needs a list of {count} points and a list of their {count} images")
    expect_points(user, *sources, *images, dimension=2)
    return Phrase("taking {} to {}", listed(*sources, separator=""), listed(*images, separator=""))


def similitude(sources: Sequence[Point], images: Sequence[Point], *, reversed: bool = False) -> AffineMap:
    """The direct similitude, or the `reversed` one, that takes two points to two others."""
    taking = _pairs("similitude", sources, images, 2)
    (A, B), (P, Q) = sources, images
    if reversed:
        linear = Linear(None, (B - A, (Q - P) / (B - A).square))
    else:
        linear = Linear(complex_ratio(B - A, Q - P))
    words = Phrase("the {} similitude {}", "opposite" if reversed else "direct", taking)
    return AffineMap(A, P - A, linear, words, [distinct(A, B), distinct(P, Q)])


def affine_map(sources: Sequence[Point], images: Sequence[Point]) -> AffineMap:
    """The affine map that takes the corners of a triangle to three points."""
    taking = _pairs("affine_map", sources, images, 3)
    (A, B, C), (P, Q, R) = sources, images
    linear = Linear.taking(B - A, C - A, Q - P, R - P)
    return AffineMap(A, P - A, linear, Phrase("the affine map {}", taking), [~collinear(A, B, C)])
