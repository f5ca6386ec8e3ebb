"""How a construction of the language is described, and how it makes its points."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from euclid_ring import (
    Locus,
    Point,
    Predicate,
    intersection,
    point_on,
)
from euclid_ring.plane.lines import Line
from euclid_ring.point import free_point


class Use:
    """One use of a construction. It makes the new points, known here by their letters in the signature."""

    def __init__(self, names: dict[str, str], earlier: Collection[Point]) -> None:
        self._names = names
        self._earlier = earlier
        self.made: dict[str, Point] = {}
        self.given: list[Predicate] = []
        self.two_valued = 0

    def put(self, letter: str, point: Point) -> Point:
        name = self._names[letter]
        self.made[name] = point.named(name)
        return self.made[name]

    def free(self, letters: str) -> list[Point]:
        new = {self._names[letter]: free_point(self._names[letter]) for letter in letters}
        self.made |= new
        return list(new.values())

    def on(self, letter: str, *loci: Locus) -> Point:
        """A point on all the loci. In this language it is never one of the earlier points."""
        if len(loci) == 1:
            return self.put(letter, point_on(loci[0]))
        first, second, *others = loci
        avoided: list[Point] = []
        if not (isinstance(first, Line) and isinstance(second, Line)):
            self.two_valued += 1
            avoided = [*self._earlier, *self.made.values()]
        point = self.put(letter, intersection(first, second, other_than=avoided))
        self.confine(point, others)
        return point

    def confine(self, point: Point, loci: Sequence[Locus]) -> None:
        for locus in loci:
            self.given += [locus.contains(point), *locus.conditions]
            if locus.limits:
                self.given += locus.limits(point)


@dataclass(frozen=True)
class Construction:
    """`signature` lists the arguments, and `new` those that it makes.

    `build` takes the other arguments. It returns the locus of a single new point, or several loci, or the
    point itself; if it is a `recipe`, it takes a `Use` first and makes the points through that.
    """

    signature: tuple[str, ...]
    new: tuple[str, ...]
    build: Callable[..., object]
    recipe: bool = False
