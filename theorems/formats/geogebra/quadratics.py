"""Conics that are known by an equation and not by a focus: through five points, or with given coefficients.

The conics through A, B, C and D form a pencil, which the pairs of lines AB·CD and AC·BD span. One member
passes through a fifth point. Its equation is a sum of products of brackets, so it needs no coordinates.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from euclid_ring import Locus, Phrase, Point, Predicate, Scalar, Vector, collinear, point_at
from euclid_ring.operators import ONE, Op, fresh
from euclid_ring.plane.conics import Conic
from euclid_ring.plane.coordinates import AXES
from euclid_ring.point import shifted
from euclid_ring.scalar import as_scalar, exact, sqrt
from euclid_ring.vector import vector_sum
from euclid_ring.words import listed
from rewriting import Term


class _Affine(NamedTuple):
    """The function slope·(X - zero) + level."""

    slope: Vector
    zero: Point
    level: Scalar

    def at(self, X: Point) -> Scalar:
        return (self.slope | (X - self.zero)) + self.level


_Product = tuple[Scalar, _Affine, _Affine]


class Quadratic(Conic):
    """The zeros of a sum of multiples of products of two affine functions. It has no focus or axis.

    `through` holds the points that it was drawn through, and `origin` is only a point to measure from.
    """

    description = "a conic given by five points or by its equation"

    def __init__(
        self,
        products: Sequence[_Product],
        through: Sequence[Point],
        words: Phrase,
        conditions: Sequence[Predicate] = (),
    ) -> None:
        Locus.__init__(self, words, self._contains, conditions)
        self.products = products
        self.through = through
        self.origin = through[0] if through else point_at(0, 0)

    def excess(self, X: Point) -> Scalar:
        return as_scalar(sum(weight * f.at(X) * g.at(X) for weight, f, g in self.products))

    def normal(self, P: Point) -> Vector:
        return vector_sum(
            weight / 2 * (g.at(P) * f.slope + f.at(P) * g.slope) for weight, f, g in self.products
        )

    def anywhere(self) -> Point:
        """Where a general line through `origin` meets it: from one of its points, the other end."""
        v = Vector(Term(Op.RADIAL, ONE, value=fresh(2)), 2)
        opening = self._form(v) | v
        along = -(self.normal(self.origin) | v) / opening
        if self.through:
            return shifted(self.origin, 2 * along * v)
        return shifted(self.origin, (along + sqrt(along * along - self.excess(self.origin) / opening)) * v)

    def _form(self, v: Vector) -> Vector:
        return vector_sum(
            weight / 2 * ((g.slope | v) * f.slope + (f.slope | v) * g.slope) for weight, f, g in self.products
        )


def _join(A: Point, B: Point) -> _Affine:
    return _Affine((B - A).perp, A, as_scalar(0))


def conic_through(A: Point, B: Point, C: Point, D: Point, E: Point) -> Quadratic:
    """The conic through five points, no three of which are on a line."""
    given = A, B, C, D, E
    ab, cd, ac, bd = _join(A, B), _join(C, D), _join(A, C), _join(B, D)
    products = [(ac.at(E) * bd.at(E), ab, cd), (-(ab.at(E) * cd.at(E)), ac, bd)]
    atoms = [atom for three in combinations(given, 3) for atom in (~collinear(*three)).atoms]
    proper = Predicate(
        "general_position", given, atoms, Phrase("no three of {} are collinear", listed(*given))
    )
    return Quadratic(products, given, Phrase("conic {}", listed(*given, separator="")), [proper])


def conic_with_equation(xx: float, xy: float, yy: float, x: float, y: float, level: float) -> Quadratic:
    """The conic whose equation has these coefficients of x², xy, y², x, y and 1."""
    across, up = (_Affine(axis, point_at(0, 0), as_scalar(0)) for axis in AXES)
    one = _Affine(0 * AXES[0], point_at(0, 0), as_scalar(1))
    weights = [exact(number) for number in (xx, xy, yy, x, y, level)]
    factors = [(across, across), (across, up), (up, up), (across, one), (up, one), (one, one)]
    products = [(as_scalar(weight), *pair) for weight, pair in zip(weights, factors, strict=True) if weight]
    words = Phrase("the conic ({}) x² + ({}) xy + ({}) y² + ({}) x + ({}) y + ({}) = 0", *weights)
    return Quadratic(products, (), words)
