"""Vectors in a frame: a ratio and its conjugate in the plane, pseudo-coordinates in space."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property, reduce
from operator import mul
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from euclid_ring import cartesian
from euclid_ring.operators import Op
from ga.scalars import Exact, Field, root_of_unity
from rewriting import Term
from theorems.core.figures.sampling import Figures
from theorems.methods.frame.references import Reference
from theorems.methods.frame.sampled import Complexes, SampledValues, Samples

Vector: TypeAlias = tuple[Exact, ...]
Reals: TypeAlias = NDArray[np.float64]
MAX_PARTS = 4
_XY_TO_COMPLEX = np.array([1, 1j])


class Space:
    """Gives the free leaves their variables. `leaves[k]` says which leaf variable k belongs to.

    In a frame that is a `sample`, numbers from the first figure stand for the variables.
    """

    operations = cartesian.OPERATIONS

    def __init__(self, reference: Reference, field: Field, figures: Figures) -> None:
        self.reference = reference
        self.field = field
        self.figures = figures
        self.sampled = SampledValues(field, len(figures))
        self.leaves: list[tuple[Term, int]] = []
        self.sample: list[Exact] = []

    def variable(self, leaf: Term, part: int, source: Callable[[], Samples]) -> Exact:
        """The next variable. `source` gives its value in each figure, should a root ask for it."""
        if self.reference.sample:
            self.sample.append(self.near(complex(source()[0])))
            return self.sample[-1]
        self.leaves.append((leaf, part))
        self.sampled.sources.append(source)
        return self.field.variable(len(self.leaves) - 1)

    def near(self, value: complex) -> Exact:
        """An exact number with the same first digits."""
        return self.field.number(_short(value.real))

    def free(self, term: Term) -> Vector:
        """The most general value that the frame leaves to a free point or vector."""
        raise NotImplementedError

    def axis(self, index: int | None) -> Vector:
        """A unit vector of the frame, or with no index its origin."""
        raise NotImplementedError

    def unit_length(self) -> Reals:
        """The length of the frame's unit in each figure."""
        raise NotImplementedError


def _short(value: float) -> Fraction:
    return Fraction(f"{value:.5g}")


class Plane(Space):
    """A vector is the pair (z, z̄), where z is its ratio to the frame's unit vector."""

    def __init__(self, reference: Reference, field: Field, figures: Figures) -> None:
        super().__init__(reference, field, figures)
        self.i = field.adjoin(-field.one) if field.order == 1 else root_of_unity(field, Fraction(1, 4))
        self._minus_i = -self.i
        self._half = field.number(Fraction(1, 2))
        self._half_over_i = self._minus_i * self._half
        self._slopes: dict[int, tuple[Vector, Exact]] = {}
        own = {Op.DOT: self.dot, Op.BRACKET: self.bracket}
        self.operations = cartesian.OPERATIONS | own | {Op.PERP: self.perp}

    def dot(self, *factors: Vector) -> Exact:
        if len(factors) == 2 and factors[0] is factors[1]:
            return factors[0][0] * factors[0][1]
        return (_alternating(factors, 1) + _alternating(factors, 0)) * self._half

    def bracket(self, *factors: Vector) -> Exact:
        if len(factors) == 4 and self._equal_angles(*factors):
            return self.field.zero
        return (_alternating(factors, 1) - _alternating(factors, 0)) * self._half_over_i

    def perp(self, vector: Vector) -> Vector:
        return vector[0] * self.i, vector[1] * self._minus_i

    def near(self, value: complex) -> Exact:
        return self.i * _short(value.imag) + _short(value.real)

    def slope(self, vector: Vector) -> Exact | None:
        """V/V̄, which is far smaller than V when lengths cancel; None if roots make dividing costly."""
        z, conjugate = vector
        if not 0 < len(conjugate.parts) <= MAX_PARTS:
            return None
        if id(vector) not in self._slopes:
            self._slopes[id(vector)] = vector, z / conjugate  # holding the vector keeps its id its own
        return self._slopes[id(vector)][1]

    def _equal_angles(self, *factors: Vector) -> bool:
        if any(len(conjugate.parts) != 1 for _, conjugate in factors):
            return False
        a, b, c, d = map(self.slope, factors)
        return bool(a and b and c and d and a / b == d / c)

    @cached_property
    def placement(self) -> tuple[Complexes, Complexes]:
        """The frame's origin and unit vector in each figure."""
        anchors = [self.in_figures(anchor) for anchor in self.reference.anchors]
        if len(anchors) == 3:
            first = anchors[0]
            b, c = anchors[1] - first, anchors[2] - first
            center = first + b * c * (b - c).conj() / (b.conj() * c - b * c.conj())
            return center, first - center
        origin = anchors[0] if anchors else np.zeros(1, complex)
        unit = anchors[1] - origin if len(anchors) == 2 else np.ones(1, complex)
        if not self.reference.unit:
            unit = unit / abs(unit)
        return origin, unit

    def unit_length(self) -> Reals:
        return np.abs(self.placement[1])

    def in_figures(self, term: Term) -> Complexes:
        """A point or vector as a complex number, in each figure's own coordinates."""
        return np.asarray(self.figures.value(term) @ _XY_TO_COMPLEX, complex)

    def ratio(self, term: Term) -> Complexes:
        """A free point or a vector as a complex number in the frame, for each figure."""
        origin, unit = self.placement
        place = self.in_figures(term)
        if term.op == Op.FREE_POINT:
            place = place - origin
        return place / unit

    def free(self, term: Term) -> Vector:
        reference, field = self.reference, self.field
        if term not in reference.anchors:
            z = self.variable(term, 0, lambda: self.ratio(term))
            return z, self.variable(term, 1, lambda: self.ratio(term).conj())
        first = term is reference.anchors[0]
        if reference.kind == "line" and first:
            return field.zero, field.zero
        if (reference.kind == "line" and reference.unit) or (reference.kind == "turned" and first):
            return field.one, field.one
        z = self.variable(term, 0, lambda: self.ratio(term))
        return (z, z) if reference.kind == "line" else (z, z.inverse())

    def axis(self, index: int | None) -> Vector:
        if index is None:
            return self.field.zero, self.field.zero
        if index == 0:
            return self.field.one, self.field.one
        return self.i, self._minus_i


def _alternating(factors: tuple[Vector, ...], start: int) -> Exact:
    """The product of vectors in the plane, conjugating every other one: the first when `start` is 1."""
    return reduce(mul, [factor[(start + k) % 2] for k, factor in enumerate(factors)])


class Solid(Space):
    """The frame comes from the anchors' differences by Gram-Schmidt."""

    @cached_property
    def placement(self) -> tuple[Reals, Reals]:
        """The frame's origin, and its axes divided by the unit of length, in each figure."""
        anchors = [self.figures.value(anchor) for anchor in self.reference.anchors]
        origin = anchors[0] if anchors else np.zeros(3)
        if len(anchors) < 2:
            return origin, np.tile(np.eye(3), (len(self.figures), 1, 1))
        first = anchors[1] - origin
        aside = anchors[2] - origin if len(anchors) > 2 else np.array([0.3, 0.5, 0.8])
        third = np.cross(first, aside)
        axes = np.stack([first, np.cross(third, first), third], axis=1)
        axes /= np.linalg.norm(axes, axis=2, keepdims=True)
        if self.reference.unit:
            axes /= np.linalg.norm(first, axis=1)[:, None, None]
        return origin, axes

    def unit_length(self) -> Reals:
        return np.asarray(1 / np.linalg.norm(self.placement[1][:, 0], axis=1))

    def coordinates(self, term: Term) -> Reals:
        """A free point or a vector in the frame: a row for each axis, and a column for each figure."""
        origin, axes = self.placement
        place = self.figures.value(term)
        if term.op == Op.FREE_POINT:
            place = place - origin
        return np.asarray(np.einsum("fij,fj->if", axes, place))

    def free(self, term: Term) -> Vector:
        anchors, field = self.reference.anchors, self.field
        count = anchors.index(term) if term in anchors else 3
        if count == 1 and self.reference.unit:
            return field.one, field.zero, field.zero

        def coordinate(k: int) -> Exact:
            return self.variable(term, k, lambda: self.coordinates(term)[k])

        return tuple(coordinate(k) if k < count else field.zero for k in range(3))

    def axis(self, index: int | None) -> Vector:
        return tuple(self.field.number(int(k == index)) for k in range(3))
