"""GeoGebra's `Intersect`: which common point each use of it means.

A labelled point is where the file saves it. A nested command saves nothing, so its index decides, by
GeoGebra's rules: all uses with the same two paths share one numbering; a point that is already on both
comes first; a point beyond the end of a segment, ray or arc is not counted; and a line meets a circle in
the order of its direction. Where no rule applies the choice is left open, and a proof must cover both.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import partial
from itertools import product

import numpy as np

import euclid_ring as ring
from euclid_ring import Circle, Line, Locus, Point, Scalar, Vector
from euclid_ring.point import shifted
from theorems.core.figures.floats import Complexes
from theorems.errors import InputError
from theorems.formats.geogebra.objects import Movable, Output, Part, Polygon, Polyline, whole_of
from theorems.formats.geogebra.paths import PATHS, Path, nearest_side
from theorems.formats.reading.commands import Forms
from theorems.formats.reading.numbers import whole_number
from theorems.formats.reading.sides import lead, line_first, worded
from theorems.formats.reading.sketch import Sketch, close, first_of


def _identity(path: Part | Locus) -> Hashable:
    """Equal for paths that are built alike."""
    whole = whole_of(path)
    if isinstance(whole, Line):
        return path.description, whole.base.term, whole.direction.term
    if isinstance(whole, Circle):
        return (
            path.description,
            whole.center.term,
            whole.square.term,
            getattr(path, "words", whole.words).key(),
        )
    return whole.words.key()


def _confining(*paths: Part | Locus) -> list[Part]:
    return [path for path in paths if isinstance(path, Part) and not path.outlying]


class Crossings:
    def __init__(self, sketch: Sketch, heading: Callable[[Line], Vector]) -> None:
        self._sketch = sketch
        self._heading = heading
        self._numbered: dict[Hashable, dict[int, Point]] = {}
        forms: dict[tuple[type, ...], Callable[..., object]] = {}
        for pair in product(PATHS, repeat=2):
            forms[pair] = lambda first, second: Movable(partial(self._point, first, second))
            forms[*pair, Scalar] = self._with_index
            forms[*pair, Point] = self._nearest
        self.forms: dict[str, Forms] = {"Intersect": forms}

    def _with_index(self, first: Path, second: Path, number: Scalar) -> Movable:
        index = whole_number(number, "an index")
        return Movable(lambda output: self._point(first, second, output._replace(rank=index)))

    def _nearest(self, first: Path, second: Path, guide: Point) -> Point:
        if isinstance(first, Polygon | Polyline) or isinstance(second, Polygon | Polyline):
            raise InputError("a starting point is not read with a polygon or a polyline")
        loci = whole_of(first), whole_of(second)
        point = self._confined(self._sketch.meet(*loci, self._sketch.value(guide)), first, second)
        if all(isinstance(locus, Line) for locus in loci):
            return point
        template = "{} is the common point that is nearer to {}"
        return self._sketch.confine(
            point, lambda X: worded(lead(X, *loci) * _lead_of_guide(guide, *loci) >= 0, template, X, guide)
        )

    def _confined(self, point: Point, *paths: Part | Locus) -> Point:
        for part in _confining(*paths):
            self._sketch.confine(point, part.holds)
        return point

    def _point(self, first: Path, second: Path, output: Output) -> Point:
        sketch = self._sketch
        if isinstance(first, Polygon | Polyline):
            return self._point(nearest_side(sketch, first, output.place), second, output._replace(rank=0))
        if isinstance(second, Polygon | Polyline):
            return self._point(first, nearest_side(sketch, second, output.place), output._replace(rank=0))
        loci = whole_of(first), whole_of(second)
        most = 1 if all(isinstance(locus, Line) for locus in loci) else 2
        if output.place is None and not 1 <= output.rank <= most:
            raise InputError(f"there is no common point number {output.rank}")
        if most == 1:
            point = self._confined(sketch.meet(*loci), first, second)
            needs_name = _confining(first, second) and not output.label
            return sketch.add_helper(point, "X") if needs_name else point
        numbered = self._numbered.setdefault(frozenset(map(_identity, (first, second))), {})
        near = output.place
        if near is None:
            if output.rank in numbered:
                return numbered[output.rank]
            near = self._place_by_rank(first, second, output.rank, numbered.get(3 - output.rank))
        point = self._confined(sketch.meet(*loci, near), first, second)
        point = sketch.add(point, output.label) if output.label else sketch.add_helper(point, "X")
        numbered.setdefault(output.rank, point)
        return point

    def _place_by_rank(
        self, first: Part | Locus, second: Part | Locus, rank: int, other: Point | None
    ) -> Complexes | None:
        """Where GeoGebra puts the point of this number, given the one of the other; None if it is open."""
        sketch = self._sketch
        loci = whole_of(first), whole_of(second)
        points = ring.intersections(*loci)
        low, high = places = [sketch.value(point) for point in points]
        size = np.abs(low) + np.abs(high) + 1
        if other is not None:
            if sketch.is_open(other):
                return None
            return high if close(sketch.value(other), low, size) else low
        if not np.isfinite(low).any() or close(low, high, size):
            return None
        parts = _confining(first, second)
        counted = [
            place
            for point, place in zip(points, places, strict=True)
            if all(sketch.drawing.shows(part.holds(point)) for part in parts)
        ]
        known = [place for place in places if sketch.points_at(place, size, *loci)]
        if len(known) == 2:
            raise InputError("both common points are in the figure already: write the label of the one meant")
        if known:
            return known[0] if rank == 1 else next(place for place in places if place is not known[0])
        if len(counted) == 1:
            if rank == 2:
                raise InputError("there is no common point number 2 in the file's figure")
            return counted[0]
        return self._in_order(*loci, places, rank)

    def _in_order(self, first: Locus, second: Locus, places: list[Complexes], rank: int) -> Complexes | None:
        if not (isinstance(first, Line) or isinstance(second, Line)):
            return None
        straight, curve = line_first(first, second)
        if not isinstance(curve, Circle):
            return None
        is_forward = first_of(self._sketch.value(self._heading(straight) | straight.direction)) > 0
        return places[rank - 1 if is_forward else 2 - rank]


def _lead_of_guide(guide: Point, first: Locus, second: Locus) -> Scalar:
    """Positive where a point, which need not be on the loci, is nearer to their second common point."""
    if isinstance(first, Line) or isinstance(second, Line):
        straight, _ = line_first(first, second)
        step = ((guide - straight.base) | straight.direction) / straight.direction.square
        guide = shifted(straight.base, step * straight.direction)
    return lead(guide, first, second)
