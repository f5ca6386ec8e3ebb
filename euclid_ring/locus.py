"""Loci, and the two ways to get a point from them: anywhere on one, or where they meet."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from euclid_ring.errors import GeometryError
from euclid_ring.operators import Op, fresh
from euclid_ring.point import Point, define, expect_points, shifted
from euclid_ring.predicate import Predicate
from euclid_ring.scalar import Scalar, describe, sqrt
from euclid_ring.vector import Vector
from euclid_ring.words import Phrase, listed
from rewriting import Term


class Crossing(NamedTuple):
    """Where loci meet: at `place`, or at `place ± √square · direction` when there are two such points."""

    place: Point
    conditions: Sequence[Predicate]
    direction: Vector | None = None
    square: Scalar | None = None


class Locus:
    """A set of points, such as a line or a circle, for `point_on`, `intersection` and `lies_on`.

    `contains(X)` is its defining relation, and `limits(X)`, if there are any, confine X to a part of it. It
    exists under its `conditions`.
    """

    description = "a locus"

    def __init__(
        self,
        words: Phrase,
        contains: Callable[[Point], Predicate],
        conditions: Sequence[Predicate] = (),
        limits: Callable[[Point], Sequence[Predicate]] | None = None,
    ) -> None:
        self.words = words
        self.contains = contains
        self.conditions = tuple(conditions)
        self.limits = limits

    def anywhere(self) -> Point:
        """The formula of a general point of the locus. For a point of the figure, use `point_on`."""
        raise NotImplementedError

    def cross(self, other: Locus) -> Crossing | None:
        """Where this meets the other locus, or None if that is for the other's class to say."""
        return None

    def __repr__(self) -> str:
        return self.words.say({})


def _limits(*loci: Locus) -> Callable[[Point], Sequence[Predicate]] | None:
    confining = [locus.limits for locus in loci if locus.limits]
    if not confining:
        return None
    return lambda X: [limit for limits in confining for limit in limits(X)]


def expect_loci(user: str, *things: object) -> None:
    for thing in things:
        if not isinstance(thing, Locus):
            raise GeometryError(f"{user} needs a line, circle or other locus, not {describe(thing)}")


def point_on(locus: Locus) -> Point:
    """A general point of the locus. Each call gives a new, independent point."""
    expect_loci("point_on", locus)
    return define(
        "point_on",
        locus.anywhere(),
        Phrase("on {}", locus),
        lambda X: [locus.contains(X)],
        locus.conditions,
        limits=_limits(locus),
        args=(locus,),
    )


def intersection(first: Locus, second: Locus, *, other_than: Point | Iterable[Point] = ()) -> Point:
    """A point on both loci. Where there are two, the choice is left open, but it is none of `other_than`."""
    crossing = _crossing(first, second)
    avoided = list(other_than) if isinstance(other_than, Iterable) else [other_than]
    place = crossing.place
    expect_points("other_than", place, *avoided)
    if crossing.direction is not None and crossing.square is not None:
        parts = place.term, crossing.direction.term, crossing.square.term
        place = Point(Term(Op.EITHER, *parts, *[K.term for K in avoided], value=fresh()), place.dimension)
    return _common_point(first, second, crossing, place, "")


def intersections(first: Locus, second: Locus) -> tuple[Point, ...]:
    """Both common points, with no open choice; two lines have one.

    They come in order along a line. For two circles, the one to the right of the line of centres is first.
    """
    crossing = _crossing(first, second)
    if crossing.direction is None or crossing.square is None:
        return (_common_point(first, second, crossing, crossing.place, ""),)
    step = sqrt(crossing.square) * crossing.direction
    return tuple(
        _common_point(first, second, crossing, shifted(crossing.place, way), f"the {which} point ")
        for way, which in ((-step, "first"), (step, "second"))
    )


def _crossing(first: Locus, second: Locus) -> Crossing:
    expect_loci("intersection", first, second)
    crossing = first.cross(second) or second.cross(first)
    if crossing is None:
        raise GeometryError(f"cannot construct a point where {first.description} meets {second.description}")
    return crossing


def _common_point(first: Locus, second: Locus, crossing: Crossing, place: Point, which: str) -> Point:
    return define(
        "intersection",
        place,
        Phrase(which + "on {}", listed(first, second, separator=" and on ")),
        lambda X: [first.contains(X), second.contains(X)],
        [*first.conditions, *second.conditions, *crossing.conditions],
        limits=_limits(first, second),
        args=(first, second),
        letter="X",
    )
