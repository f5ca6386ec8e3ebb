"""Spheres."""

from __future__ import annotations

from euclid_ring.errors import GeometryError
from euclid_ring.locus import Crossing, Locus
from euclid_ring.operators import HALF
from euclid_ring.plane.circles import Circle, at_radius
from euclid_ring.plane.lines import Line
from euclid_ring.plane.predicates import distinct, equal_lengths
from euclid_ring.point import Point, expect_points, shifted
from euclid_ring.scalar import Number, Scalar, as_scalar, describe
from euclid_ring.solid.planes import Plane
from euclid_ring.words import Phrase


class Sphere(Circle):
    """The sphere about `center` whose radius squared is `square`, made by `sphere` or `circumsphere`.

    It is a `Circle`, since a circle's formulas for its points, powers and chords hold unchanged in space.
    """

    description = "a sphere"

    def cross(self, other: Locus) -> Crossing | None:
        """Where this meets a line; None for any other locus."""
        return super().cross(other) if isinstance(other, Line) else None


def expect_sphere(user: str, thing: object) -> Sphere:
    if not isinstance(thing, Sphere):
        raise GeometryError(f"{user} needs a sphere, not {describe(thing)}")
    return thing


def sphere(center: Point, through: Point | None = None, *, radius: Number | None = None) -> Sphere:
    """The sphere about `center` through a point, or with a given radius."""
    expect_points("sphere", center, center if through is None else through, dimension=3)
    if (through is None) == (radius is None):
        raise GeometryError("sphere needs either a point on it or a radius")
    if through is None:
        size = as_scalar(radius, "a radius")
        words = Phrase("the sphere about {} of radius {}", center, size)
        return Sphere(center, size**2, words, lambda X: at_radius(center, X, size), [size > 0])
    words = Phrase("sphere({}, {})", center, through)
    proper = [distinct(center, through)]
    return Sphere(
        center, (through - center).square, words, lambda X: equal_lengths(center, X, center, through), proper
    )


def tangent_plane(P: Point, ball: Sphere) -> Plane:
    """The plane that touches the sphere at P, which must be on it."""
    expect_points("tangent_plane", P, dimension=3)
    words = Phrase("the tangent plane to {} at {}", expect_sphere("tangent_plane", ball), P)
    return Plane(P, P - ball.center, words, [*ball.conditions, ball.contains(P)])


def radical_plane(first: Sphere, second: Sphere) -> Plane:
    """The plane of points with equal powers in two spheres. It holds the circle in which they meet."""
    gap = expect_sphere("radical_plane", second).center - expect_sphere("radical_plane", first).center
    base = shifted(first.center, Scalar(HALF) * (1 + (first.square - second.square) / gap.square) * gap)
    conditions = [*first.conditions, *second.conditions, first.off_center(second)]
    return Plane(base, gap, Phrase("the radical plane of {} and {}", first, second), conditions)
