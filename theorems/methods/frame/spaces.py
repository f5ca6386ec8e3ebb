"""Vectors in a frame: a ratio and its conjugate in the plane, pseudo-coordinates in space."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property, reduce
from operator import mul
from typing import Any

import numpy as np

from euclid_ring import cartesian
from euclid_ring.operators import Op
from ga.scalars import Exact, Field, root_of_unity
from rewriting import Term
from theorems.core.figures.sampling import Figures
from theorems.methods.frame.references import Reference
from theorems.methods.frame.shadows import Array, Shadows

Vector = tuple[Exact, ...]
MAX_PARTS = 4


class Space:
    """Gives the free leaves their variables. `leaves[k]` says which leaf variable k belongs to."""

    operations: dict[str, Callable[..., Any]] = cartesian.OPERATIONS

    def __init__(self, reference: Reference, field: Field, figures: Figures) -> None:
        self.reference, self.field, self.figures = reference, field, figures
        self.shadows = Shadows(field, len(figures))
        self.leaves: list[tuple[Term, int]] = []

    def variable(self, leaf: Term, part: int, shadow: Callable[[], Array]) -> Exact:
        self.leaves.append((leaf, part))
        self.shadows.sources.append(shadow)
        return self.field.variable(len(self.leaves) - 1)

    def free(self, term: Term) -> Vector:
        raise NotImplementedError

    def axis(self, index: int | None) -> Vector:
        raise NotImplementedError


class Plane(Space):
    def __init__(self, reference: Reference, field: Field, figures: Figures) -> None:
        super().__init__(reference, field, figures)
        self.samples: list[Exact] = []
        self._slopes: dict[int, tuple[Vector, Exact]] = {}
        if field.order == 1:
            self.i = field.adjoin(-field.one)
        else:
            self.i = root_of_unity(field, Fraction(1, 4))
        half, minus_i = field.number(Fraction(1, 2)), -self.i
        minus_half_i = minus_i * half

        def dot(*factors: Vector) -> Exact:
            if len(factors) == 2 and factors[0] is factors[1]:
                return factors[0][0] * factors[0][1]
            return (alternating(factors, 1) + alternating(factors, 0)) * half

        def bracket(*factors: Vector) -> Exact:
            if len(factors) == 4 and self._equal_angles(*factors):
                return field.zero
            return (alternating(factors, 1) - alternating(factors, 0)) * minus_half_i

        own: dict[str, Callable[..., Any]] = {
            Op.DOT: dot,
            Op.BRACKET: bracket,
            Op.PERP: lambda v: (v[0] * self.i, v[1] * minus_i),
        }
        self.operations = cartesian.OPERATIONS | own

    def variable(self, leaf: Term, part: int, shadow: Callable[[], Array]) -> Exact:
        if not self.reference.sample:
            return super().variable(leaf, part, shadow)
        value = complex(shadow()[0])
        self.samples.append(self.i * Fraction(f"{value.imag:.5g}") + Fraction(f"{value.real:.5g}"))
        return self.samples[-1]

    def slope(self, vector: Vector) -> Exact | None:
        """V/V̄, which is far smaller than V when lengths cancel; None if roots make dividing costly."""
        z, w = vector
        if not 0 < len(w.parts) <= MAX_PARTS:
            return None
        known = self._slopes.get(id(vector))
        if known is None:
            known = self._slopes[id(vector)] = vector, z / w  # holding the vector keeps its id its own
        return known[1]

    def _equal_angles(self, *factors: Vector) -> bool:
        if any(len(w.parts) != 1 for _, w in factors):
            return False
        a, b, c, d = map(self.slope, factors)
        return bool(a and b and c and d and a / b == d / c)

    @cached_property
    def placement(self) -> tuple[Array, Array]:
        """The frame's origin and unit vector in each figure."""
        anchors = [self.complex(anchor) for anchor in self.reference.anchors]
        if len(anchors) == 3:
            a, b, c = anchors[0], anchors[1] - anchors[0], anchors[2] - anchors[0]
            center = a + b * c * (b - c).conj() / (b.conj() * c - b * c.conj())
            return center, a - center
        unit = anchors[1] - anchors[0] if len(anchors) == 2 else np.ones(1)
        return anchors[0] if anchors else 0.0, unit if self.reference.unit else unit / abs(unit)

    def complex(self, term: Term) -> Array:
        return self.figures.value(term) @ np.array([1, 1j])

    def ratio(self, term: Term) -> Array:
        origin, unit = self.placement
        return (self.complex(term) - (origin if term.op == Op.FREE_POINT else 0)) / unit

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
        return z, z if reference.kind == "line" else z.inverse()

    def axis(self, index: int | None) -> Vector:
        zero, one = self.field.zero, self.field.one
        return (zero, zero) if index is None else (self.i, -self.i) if index else (one, one)


def alternating(factors: tuple[Vector, ...], start: int) -> Exact:
    """The product of vectors in the plane, conjugating every other one: the first when `start` is 1."""
    return reduce(mul, [factor[(start + k) % 2] for k, factor in enumerate(factors)])


class Solid(Space):
    """The frame comes from the anchors' differences by Gram-Schmidt."""

    @cached_property
    def placement(self) -> tuple[Array, Array]:
        """The frame's origin, and its axes divided by the unit of length, in each figure."""
        anchors = [self.figures.value(anchor) for anchor in self.reference.anchors]
        axes = np.tile(np.eye(3), (len(self.figures), 1, 1))
        if len(anchors) > 1:
            first = anchors[1] - anchors[0]
            third = np.cross(first, anchors[2] - anchors[0] if len(anchors) > 2 else (0.3, 0.5, 0.8))
            axes = np.stack([first, np.cross(third, first), third], axis=1)
            axes /= np.linalg.norm(axes, axis=2, keepdims=True)
            if self.reference.unit:
                axes /= np.linalg.norm(first, axis=1)[:, None, None]
        return anchors[0] if anchors else 0.0, axes

    def coordinates(self, term: Term) -> Array:
        origin, axes = self.placement
        return np.einsum(
            "fij,fj->if", axes, self.figures.value(term) - (origin if term.op == Op.FREE_POINT else 0)
        )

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
