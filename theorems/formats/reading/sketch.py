"""The figure that a file draws, in floating point. It chooses branches and never decides a claim.

Whatever it chooses becomes a condition of the statement. Where the file places a point at random, the sketch
holds many figures at once, as arrays.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Container, Iterable
from itertools import count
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
    all_of,
    intersection,
    intersections,
    point_on,
)
from euclid_ring.operators import Leaf, Op, fresh, is_point
from euclid_ring.plane.relative import common_point
from euclid_ring.point import free_point
from euclid_ring.predicate import Atom
from rewriting import Term
from theorems.core.drawing import Drawing
from theorems.core.drawn import DrawnStatement
from theorems.core.figures.floats import Complexes, Floats, Mask, Reals
from theorems.core.statement import Statement
from theorems.errors import InputError
from theorems.formats.reading.sides import side_of, worded

Place = Complexes | complex  # one place, or one for each figure
FIGURES = 32
MAX_CROSSINGS = 300
_MOST_TRIED = 5  # of the points that are drawn at one place
CLOSE = 1e-6  # of the size of the numbers compared


def close(first: Reals | Place, second: Reals | Place, size: Reals | float = 1.0) -> bool:
    """Whether they agree in every figure that has both, and there is one."""
    gap = np.atleast_1d(np.abs(first - second) - CLOSE * size)
    return bool(np.isfinite(gap).any() and (gap[np.isfinite(gap)] <= 0).all())


def first_of(values: Reals) -> float:
    """The value in the first figure that has one."""
    return float(next((value for value in np.atleast_1d(values) if np.isfinite(value)), math.nan))


def _denial(test: Predicate, atom: Atom) -> Predicate:
    """That one of the test's comparisons fails."""
    if len(test.atoms) == 1:
        return ~test
    single = Predicate(test.kind, (), [atom], test.words)
    return worded(~single, "it is false that {}", test)


class _Hint(NamedTuple):
    thing: Point | Scalar
    place: tuple[float, float]


class Sketch:
    """Use it within `numpy.errstate(all="ignore")`: what does not exist in a figure is NaN there.

    `choices` are the conditions that the next statement will have, whatever its goal uses.
    """

    def __init__(self) -> None:
        self.pinned = True
        self.choices: list[Predicate] = []
        self.drawing = Drawing()
        self.reserved: set[str] = set()  # names that the file will give
        self._floats = Floats(dimension=2)
        self._points: list[Point] = []
        self._places: list[Complexes] = []  # of the points, as far as they have been asked for
        self._hints: dict[Term, _Hint] = {}  # by the formula of what is placed
        self._stand_ins: dict[Term, str] = {}
        self._ranges: dict[Term, list[Predicate]] = {}
        self._needs: dict[Term, list[Predicate]] = {}  # choices that matter only where the term is used
        self._confinements: dict[Term, list[Callable[[Point], Predicate]]] = {}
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

    def assume(self, condition: Predicate, about: Iterable[Term] = ()) -> None:
        """State a condition that is taken from the drawing: always, or where one of some terms is used."""
        terms = list(about)
        for term in terms:
            self._needs.setdefault(term, []).append(condition)
        if not terms:
            self.choices.append(condition)

    def decide(self, test: Predicate) -> bool:
        """Whether the test holds in the drawing. It, or its denial, is stated as a condition."""
        if test.truth is not None:
            return test.truth
        if self.drawing.shows(test):
            self.assume(test)
            return True
        for part in test.parts:
            for atom in part.atoms:
                denial = _denial(part, atom)
                if self.drawing.shows(denial):
                    self.assume(denial)
                    return False
        raise InputError(f"the file's figure does not show whether {test}")

    def finds(self, coincidence: Predicate) -> bool:
        """Whether an equation holds in the drawing. If no construction keeps it so, it is stated."""
        if not self.drawing.shows(coincidence):
            return False
        if not self.drawing.keeps(coincidence):
            self.assume(coincidence)
        return True

    def confine(self, point: Point, condition: Callable[[Point], Predicate]) -> Point:
        """State a condition on a new point wherever it is used, under the name that it may yet get."""
        self._confinements.setdefault(point.term, []).append(condition)
        return point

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
        confinements = self._confinements.pop(point.term, [])
        point = point.named(self._unique(name))
        self._confinements[point.term] = confinements
        if (formula := point.term.args[0]) in self._hints:
            self._hints[formula] = _Hint(point, self._hints[formula].place)
        return self._keep(point)

    def add_helper(self, point: Point, letter: str) -> Point:
        """A point that the file does not name, under a name that the file does not use."""
        names = (f"{letter}{index or ''}" for index in count())
        return self.add(
            point, next(name for name in names if name not in self.reserved and name not in self._names)
        )

    def is_open(self, point: Point) -> bool:
        """Whether the drawing gives the point no one place."""
        return bool(self.value(point).ndim) or not np.isfinite(self.value(point))

    def _keep(self, point: Point) -> Point:
        self._points.append(point)
        return point

    def free_point(self, name: str, at: Place) -> Point:
        point = free_point(self._unique(name))
        self.drawing.record(point.term, at, by_hand=True)
        return self._keep(self._place(point, at))

    def variable(
        self, name: str, value: Reals | float, low: float | None = None, high: float | None = None
    ) -> Scalar:
        """A free number, with the value that the file draws."""
        number = Scalar(Term(Op.SYMBOL, value=Leaf(self._unique(name))))
        self._floats.values[number.term] = np.asarray(value, float)
        self.drawing.record(number.term, value, by_hand=True)
        self._ranges[number.term] = [] if low is None or high is None else [number >= low, number <= high]
        if np.ndim(value) == 0:
            self._hints[number.term] = _Hint(number, (float(value), 0.0))
        return number

    def constant(self, name: str, value: float) -> Scalar:
        """A named number that no polynomial has as a root, so that an equation holds for it as for any."""
        number = Scalar(Term(Op.SYMBOL, value=Leaf(self._unique(name))))
        self._floats.values[number.term] = np.asarray(value, float)
        self.drawing.record(number.term, value)
        self._hints[number.term] = _Hint(number, (value, 0.0))
        return number

    def stand_in(self, value: Reals | float, subject: str) -> Scalar:
        """A number that is good enough to draw with. A goal that depends on it is refused."""
        term = Term(Op.SYMBOL, value=fresh())
        self._floats.values[term] = np.asarray(value, float)
        self.drawing.record(term, value)
        self._stand_ins[term] = subject
        return Scalar(term)

    def on(self, locus: Locus, near: Place | None = None) -> Point:
        """A general point of the locus, drawn near a place or at random."""
        point = point_on(locus)
        leaf = point.term.args[0].args[1]
        if isinstance(locus, Line):
            base, direction = self.value(locus.base), self.value(locus.direction)
            share = self.random(-1, 2) if near is None else np.real((near - base) / direction)
            self.drawing.record(leaf, share, by_hand=True)
            near = base + direction * share
        elif isinstance(locus, Circle):
            turn = self.random(0, math.tau) if near is None else np.angle(near - self.value(locus.center))
            self.drawing.record(leaf, np.exp(1j * turn), by_hand=True)
            near = self.value(locus.center) + np.sqrt(self.value(locus.square)) * np.exp(1j * turn)
        return self._place(point, math.nan if near is None else near)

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
            return self._crossing(intersection(first, second), np.asarray(False), low)
        if near is None or not np.isfinite(near).any():
            known = self.points_at(low, size, first, second)
            avoided = known or self.points_at(high, size, first, second)
            point = intersection(first, second, other_than=avoided)
            return self._crossing(
                point, np.asarray(bool(known)), (high if known else low) + np.zeros(FIGURES)
            )
        is_high = np.abs(near - high) < np.abs(near - low)
        at = np.where(is_high, high, low)
        known = self.points_at(np.where(is_high, low, high), size, first, second)
        if at.ndim and not known:
            choices = set(is_high[np.isfinite(at)])
            if len(choices) == 1:
                return ordered[int(choices.pop())]
        point = self._crossing(intersection(first, second, other_than=known), is_high, at)
        if at.ndim == 0 and np.isfinite(at) and not known:
            self.confine(point, lambda X: side_of(X, first, second, bool(is_high)))
        return point

    def _crossing(self, point: Point, is_second: Mask, at: Complexes) -> Point:
        self.drawing.record(point.term.args[0], np.where(is_second, 1.0, -1.0))
        return self._place(point, at)

    def points_at(self, place: Complexes, size: Reals, *loci: Locus) -> list[Point]:
        """The first point that is there in every figure that has it, and stays on the loci; if any is."""
        self._places += [self.value(point) + np.zeros(FIGURES) for point in self._points[len(self._places) :]]
        gaps = np.abs(np.array(self._places).reshape(-1, FIGURES) - place) - CLOSE * size
        there = (gaps <= 0).any(axis=1) & ~(gaps > 0).any(axis=1)
        for index in np.flatnonzero(there)[:_MOST_TRIED]:
            point = self._points[index]
            if self.drawing.keeps(all_of(*[locus.contains(point) for locus in loci])):
                return [point]
        return []

    def _hints_among(self, terms: Container[Term]) -> dict[Any, tuple[float, float]]:
        """A statement takes the hint of a free number as it does a point's."""
        return {hint.thing: hint.place for hint in self._hints.values() if hint.thing.term in terms}

    def _choices_for(self, terms: Iterable[Term]) -> list[Predicate]:
        found: list[Predicate] = []
        for term in terms:
            found += self._needs.get(term, ())
            found += [condition(Point(term, 2)) for condition in self._confinements.get(term, ())]
        return found

    def _with_all_choices(
        self, claims: list[Predicate], choices: Iterable[Predicate]
    ) -> tuple[list[Predicate], dict[Term, None]]:
        """These choices and those of whatever is used, without repeats; and all the terms that are used."""
        found = {(choice.atoms, choice.words.key()): choice for choice in choices}
        while True:
            needed = dict.fromkeys(Statement(None, [*claims, *found.values()]).terms)
            known = len(found)
            for choice in self._choices_for(needed):
                found.setdefault((choice.atoms, choice.words.key()), choice)
            if len(found) == known:
                return list(found.values()), needed

    def whole(self, name: str) -> DrawnStatement:
        """Every point that the drawing has, bar those with no exact place, on the file's branch.

        Points are not confined: the hints pin each crossing, and a proof that needs its side says so.
        """
        inexact = set(self._stand_ins)
        used = Statement(None, figure=self._points).terms
        offered = [*self.choices, *(need for term in used for need in self._needs.get(term, ()))]
        for term in Statement(None, offered, figure=self._points).terms:
            if not inexact.isdisjoint(term.args):
                inexact.add(term)
        drawn = [point for point in self._points if np.isfinite(self.value(point)).any()]
        figure = [point for point in drawn if point.term not in inexact]
        needed = dict.fromkeys(Statement(None, figure=figure).terms)
        given = [bound for term in needed for bound in self._ranges.get(term, ())]
        choices = [
            choice
            for choice in dict.fromkeys(offered)
            if inexact.isdisjoint(atom.term for atom in choice.atoms)
            and all(point in needed for point in choice.words.points())
            and self.drawing.shows(choice)
        ]
        hints = self._hints_among(needed)
        return DrawnStatement(
            None, given, choices, self.drawing, name=name, figure=figure, hints=hints, pinned=self.pinned
        )

    def statement(self, name: str, goal: Predicate, given: Iterable[Predicate] = ()) -> DrawnStatement:
        """The claim with the points that it needs, in the file's order and on the file's branch."""
        given = list(given)
        choices, needed = self._with_all_choices([*given, goal], self.choices)
        for term in needed:
            if term in self._stand_ins:
                raise InputError(f"the goal depends on {self._stand_ins[term]}, which has no exact value")
            given += self._ranges.get(term, ())
        stated = {hypothesis.atoms for hypothesis in given}
        choices = [choice for choice in choices if choice.atoms not in stated]
        figure = [point for point in self._points if point.term in needed]
        drawn = all(np.isfinite(self.value(point)).any() for point in figure)
        if drawn and choices:
            drawn = bool(self.drawing.shows(all_of(*choices)))
        # An inequality must hold in general, and not just near the drawing.
        is_equation = all(atom.relation == "=" for atom in goal.atoms)
        pinned = self.pinned and drawn and is_equation
        hints = self._hints_among(needed)
        return DrawnStatement(
            goal, given, choices, self.drawing, name=name, figure=figure, hints=hints, pinned=pinned
        )
