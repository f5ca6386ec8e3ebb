"""The figure that a file draws, in floating point. It chooses branches and never decides a claim.

Where the file places a point at random, the sketch holds many figures at once, as arrays.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Container, Iterable
from typing import Any, NamedTuple, overload

import numpy as np

from euclid_ring import (
    Circle,
    Line,
    Locus,
    Point,
    Predicate,
    Scalar,
    Vector,
    intersection,
    intersections,
    point_on,
)
from euclid_ring.operators import Leaf, Op, fresh, is_point
from euclid_ring.plane.relative import common_point
from euclid_ring.point import free_point
from rewriting import Term
from theorems.core.figures.floats import Complexes, Floats, Reals
from theorems.core.statement import Statement
from theorems.errors import InputError

Place = Complexes | complex  # one place, or one for each figure
FIGURES = 32
MAX_CROSSINGS = 300
CLOSE = 1e-6  # of the size of the numbers compared


def close(first: Reals | Place, second: Reals | Place, size: Reals | float = 1.0) -> bool:
    """Whether they agree in every figure that has both, and there is one."""
    gap = np.atleast_1d(np.abs(first - second) - CLOSE * size)
    return bool(np.isfinite(gap).any() and (gap[np.isfinite(gap)] <= 0).all())


def first_of(values: Reals) -> float:
    """The value in the first figure that has one."""
    return float(next((value for value in np.atleast_1d(values) if np.isfinite(value)), math.nan))


class _Hint(NamedTuple):
    thing: Point | Scalar
    place: tuple[float, float]


class Sketch:
    """Use it within `numpy.errstate(all="ignore")`: what does not exist in a figure is NaN there."""

    def __init__(self) -> None:
        self.pinned = True
        self._floats = Floats(dimension=2)
        self._points: list[Point] = []
        self._places: list[Complexes] = []  # of the points, as far as they have been asked for
        self._hints: dict[Term, _Hint] = {}  # by the formula of what is placed
        self._stand_ins: dict[Term, str] = {}
        self._ranges: dict[Term, list[Predicate]] = {}
        self._names: Counter[str] = Counter()
        self._crossings = 0
        self._chance = np.random.default_rng(0)

    @overload
    def value(self, thing: Scalar) -> Reals: ...
    @overload
    def value(self, thing: Point | Vector) -> Complexes: ...
    def value(self, thing: Point | Vector | Scalar) -> Reals | Complexes:
        """A real number, or a point or vector as a complex number."""
        if isinstance(thing, Scalar):
            return self._floats.scalar(thing.term)
        x, y = self._floats.vector(thing.term)
        return x + 1j * y

    def random(self, low: float, high: float) -> Reals:
        """A number for each figure, spread evenly over the range."""
        return self._chance.permutation(low + (high - low) * (np.arange(FIGURES) + 0.37) / FIGURES)

    def _unique(self, name: str) -> str:
        self._names[name] += 1
        return name if self._names[name] == 1 else self._unique(f"{name}({self._names[name]})")

    def _place(self, point: Point, place: Place) -> Point:
        formula = point.term.args[0] if point.term.args else point.term
        at = np.asarray(place, complex)
        self._floats.values[formula] = at.real, at.imag
        if at.ndim == 0 and np.isfinite(at):
            self._hints[formula] = _Hint(point, (float(at.real), float(at.imag)))
        return point

    def add(self, point: Point, name: str) -> Point:
        """The point under its name in the file. One that has a name already keeps it."""
        if is_point(point.term) and point.term.value.name:
            return point
        point = point.named(self._unique(name))
        if (formula := point.term.args[0]) in self._hints:
            self._hints[formula] = _Hint(point, self._hints[formula].place)
        return self._keep(point)

    def _keep(self, point: Point) -> Point:
        self._points.append(point)
        return point

    def free_point(self, name: str, at: Place) -> Point:
        return self._keep(self._place(free_point("P").named(self._unique(name)), at))

    def variable(
        self, name: str, value: Reals | float, low: float | None = None, high: float | None = None
    ) -> Scalar:
        """A free number, with the value that the file draws."""
        number = Scalar(Term(Op.SYMBOL, value=Leaf(self._unique(name))))
        self._floats.values[number.term] = np.asarray(value, float)
        self._ranges[number.term] = [] if low is None or high is None else [number >= low, number <= high]
        if np.ndim(value) == 0:
            self._hints[number.term] = _Hint(number, (float(value), 0.0))
        return number

    def stand_in(self, value: Reals | float, subject: str) -> Scalar:
        """A number that is good enough to draw with. A goal that depends on it is refused."""
        term = Term(Op.SYMBOL, value=fresh())
        self._floats.values[term] = np.asarray(value, float)
        self._stand_ins[term] = subject
        return Scalar(term)

    def on(self, locus: Locus, near: Place | None = None) -> Point:
        """A general point of the locus, drawn near a place or at random."""
        if isinstance(locus, Line):
            base, direction = self.value(locus.base), self.value(locus.direction)
            share = self.random(-1, 2) if near is None else np.real((near - base) / direction)
            near = base + direction * share
        elif isinstance(locus, Circle):
            turn = self.random(0, math.tau) if near is None else np.angle(near - self.value(locus.center))
            near = self.value(locus.center) + np.sqrt(self.value(locus.square)) * np.exp(1j * turn)
        return self._place(point_on(locus), math.nan if near is None else near)

    def crossings(self, first: Locus, second: Locus) -> list[Complexes]:
        return [self.value(point) for point in intersections(first, second)]

    def meet(self, first: Locus, second: Locus, near: Place | None = None) -> Point:
        """The common point nearest a place. If the figures disagree on which it is, the choice is open."""
        if isinstance(first, Line) and isinstance(second, Line):
            return common_point(first, second)
        ordered = intersections(first, second)
        self._crossings += 1
        if self._crossings > MAX_CROSSINGS:
            raise InputError(f"a figure may have at most {MAX_CROSSINGS} intersections with circles")
        low, high = (self.value(point) for point in ordered)
        size = np.abs(low) + np.abs(high) + 1
        if close(low, high, size):
            return self._place(intersection(first, second), low)
        if near is None or not np.isfinite(near).any():
            known = self._points_at(low, size)
            point = intersection(first, second, other_than=known or self._points_at(high, size))
            return self._place(point, (high if known else low) + np.zeros(FIGURES))
        is_high = np.abs(near - high) < np.abs(near - low)
        at = np.where(is_high, high, low)
        known = self._points_at(np.where(is_high, low, high), size)
        if at.ndim and not known:
            choices = set(is_high[np.isfinite(at)])
            if len(choices) == 1:
                return ordered[int(choices.pop())]
        return self._place(intersection(first, second, other_than=known), at)

    def _points_at(self, place: Complexes, size: Reals) -> list[Point]:
        """The first point that is there in every figure that has it, if there is one."""
        self._places += [self.value(point) + np.zeros(FIGURES) for point in self._points[len(self._places) :]]
        gaps = np.abs(np.array(self._places).reshape(-1, FIGURES) - place) - CLOSE * size
        there = (gaps <= 0).any(axis=1) & ~(gaps > 0).any(axis=1)
        return [self._points[index] for index in np.flatnonzero(there)[:1]]

    def _hints_among(self, terms: Container[Term]) -> dict[Any, tuple[float, float]]:
        """A statement takes the hint of a free number as it does a point's."""
        return {hint.thing: hint.place for hint in self._hints.values() if hint.thing.term in terms}

    def whole(self, name: str) -> Statement:
        """Every point that the drawing has, bar those with no exact place, on the file's branch."""
        inexact = set(self._stand_ins)
        for term in Statement(None, figure=self._points).terms:
            if not inexact.isdisjoint(term.args):
                inexact.add(term)
        drawn = [point for point in self._points if np.isfinite(self.value(point)).any()]
        figure = [point for point in drawn if point.term not in inexact]
        needed = dict.fromkeys(Statement(None, figure=figure).terms)
        given = [bound for term in needed for bound in self._ranges.get(term, ())]
        hints = self._hints_among(needed)
        return Statement(None, given, name=name, figure=figure, hints=hints, pinned=self.pinned)

    def statement(self, name: str, goal: Predicate, given: Iterable[Predicate] = ()) -> Statement:
        """The claim with the points that it needs, in the file's order and on the file's branch."""
        given = list(given)
        needed = dict.fromkeys(Statement(goal, given).terms)
        for term in needed:
            if term in self._stand_ins:
                raise InputError(f"the goal depends on {self._stand_ins[term]}, which has no exact value")
            given += self._ranges.get(term, ())
        figure = [point for point in self._points if point.term in needed]
        drawn = all(np.isfinite(self.value(point)).any() for point in figure)
        # An inequality must hold in general, and not just near the drawing.
        local = all(atom.relation == "=" for atom in goal.atoms) or any(
            term.op == Op.EITHER for term in needed
        )
        hints = self._hints_among(needed)
        return Statement(
            goal, given, name=name, figure=figure, hints=hints, pinned=self.pinned and drawn and local
        )
