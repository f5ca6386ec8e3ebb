"""One end of a quantity's range: from a statement, through its invariants, to plain data."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

from flint import fmpq_mpoly, fmpq_poly, fmpz_poly

from euclid_ring.operators import FREE_OPS, Op, is_point
from rewriting import Term, walk
from rewriting.budgets import GaveUp, Meter, TooLarge
from theorems.checker.inequality.charts import Triangle
from theorems.checker.inequality.problem import ALLOWED, ring_of
from theorems.checker.real.points import Point
from theorems.checker.real.system import Condition, system_of
from theorems.core.statement import Statement
from theorems.errors import InputError
from theorems.methods.inequalities.invariants import Reduced, reductions
from theorems.methods.real.decision import TOO_LARGE, approximate, decide
from theorems.methods.real.ranges import Objective, part_that_bears_on
from theorems.proving.extrema.numbers import AlgebraicNumber
from theorems.proving.extrema.shapes import BITS, Shape

Figure: TypeAlias = Mapping[str, tuple[float, ...]]
WORK = 15_000_000  # for each chart


@dataclass(frozen=True)
class End:
    """`number` is None if the quantity has no bound on this side."""

    number: AlgebraicNumber | None
    reached: bool
    where: str
    figure: Figure


def find_end(statement: Statement, quantity: Term, sign: int, name: str) -> End:
    """The supremum for the sign 1, and the infimum for -1. `name` is for an irrational bound."""
    failure: GaveUp = GaveUp("out of scope: no coordinates suit the figure")
    try:
        for reduced in reductions(statement, [quantity]):
            try:
                return _Chart(reduced, quantity).end(sign, name)
            except TooLarge as error:
                failure = error
    except ZeroDivisionError:
        raise InputError(
            "no figure gives the quantity a value: it divides by something that is zero"
        ) from None
    raise failure


class _Chart:
    """A reduction in a ring that starts with the quantity's value, and has each root after its radicand."""

    def __init__(self, reduced: Reduced, quantity: Term) -> None:
        self.reduced = reduced
        self.positions = sorted(reduced.facts.variable_signs, reverse=True)
        self.ring = ring_of(1 + len(self.positions))
        self.images = [self.ring.constant(0)] * reduced.facts.context.nvars()
        for variable, position in enumerate(self.positions, 1):
            self.images[position] = self.ring.gen(variable)
        unrecorded = self._unrecorded()
        conditions = [Condition(self._moved(poly), relation) for poly, relation in reduced.facts.conditions()]
        value = reduced.value(quantity)
        self.top, self.bottom = self._moved(value.top), self._moved(value.bottom)
        sides = reduced.chart.squares if isinstance(reduced.chart, Triangle) else []
        self.squares = [self._moved(square) for square in sides]
        self.system = system_of(
            self.ring, [*conditions, *unrecorded, *self._cosines(), Condition(self.bottom, "!=")]
        )

    def _moved(self, poly: fmpq_mpoly) -> fmpq_mpoly:
        return poly.compose(*self.images, ctx=self.ring)

    def _unrecorded(self) -> list[Condition]:
        """The assumptions that the facts may not imply. A proof can spare one, but a best constant cannot."""
        reduction = self.reduced.reduction
        found = []
        for term, relation in [*reduction.assumed, *reduction.demands]:
            value = reduction.magnitude(term)
            signs = reduction.signs(value)
            if not signs or not signs <= ALLOWED[relation]:
                poly = value.top * value.bottom if relation in (">", ">=") else value.top
                found.append(Condition(self._moved(poly), relation))
        if not all(reduction.facts.known.values()):
            found.append(Condition(self.ring.constant(0), ">"))
        return found

    def _cosines(self) -> list[Condition]:
        """The reduction only encloses a cosine, and an exact bound needs its equation."""
        found = []
        for position, (source, _) in self.reduced.chart.sources.items():
            if source.op == Op.COS:
                turn = min(source.value, 1 - source.value) / 2
                minimal = fmpq_poly(fmpz_poly.cos_minpoly(turn.denominator))
                double = 2 * self.images[position]
                terms = (number * double**k for k, number in enumerate(minimal.coeffs()))
                found.append(Condition(sum(terms, start=self.ring.constant(0)), "="))
        return found

    def end(self, sign: int, name: str) -> End:
        meter = Meter(WORK, TOO_LARGE)
        any_figure = decide(self.system, meter)
        if not isinstance(any_figure, Point):
            raise InputError("no figure meets the hypotheses and gives the quantity a value")
        system = part_that_bears_on(self.system, [self.top, self.bottom, *self.squares])
        found = Objective(system, sign * self.top, self.bottom, meter).supremum()
        number = None if found.value is None else AlgebraicNumber.of(found.value, sign, name)
        used = system.reach([*system.polys, self.top, self.bottom, *self.squares])
        point, earlier = (_completed(each, used, any_figure) for each in (found.point, found.earlier))
        figure, before = self._figure(point, used), self._figure(earlier, used)
        return End(number, found.reached, self._where(found.reached, point, figure, before), figure)

    def _figure(self, point: Point, used: set[int]) -> Figure:
        """The free points and numbers, and the points with some freedom that bear on the bound."""
        reduced, chart = self.reduced, self.reduced.chart
        values = {position: approximate(point, k) for k, position in enumerate(self.positions, 1)}
        places = reduced.figure(values)
        for term, place in reduced.reduction.values.items():
            if term.op == Op.POINT and isinstance(place, tuple) and _has_freedom(term):
                pairs = [(self._moved(part.top), self._moved(part.bottom)) for part in place]
                if self.system.reach(poly for pair in pairs for poly in pair) <= used:
                    parts = [
                        float(point.enclosure(top, BITS) / point.enclosure(bottom, BITS))
                        for top, bottom in pairs
                    ]
                    places[term] = self._cartesian(parts, places)
        turn = chart.orientation if isinstance(chart, Triangle) else None
        if turn is not None and point.sign(self._moved(turn)) < 0:
            places = {term: _mirrored(place) for term, place in places.items()}
        names = reduced.statement.names
        return dict(sorted((names[term], tuple(map(float, place))) for term, place in places.items()))

    def _cartesian(self, parts: list[float], places: Mapping[Term, tuple[float, ...]]) -> tuple[float, ...]:
        """In a triangle's chart, the parts are along two sides from the corner at the origin."""
        chart = self.reduced.chart
        if not isinstance(chart, Triangle):
            return tuple(parts)
        first, second = (places[corner] for corner in chart.anchors[1:])
        return tuple(parts[0] * u + parts[1] * v for u, v in zip(first, second, strict=True))

    def _where(self, reached: bool, point: Point, rest: Figure, earlier: Figure) -> str:
        if self.top.is_constant() and self.bottom.is_constant():
            return "on every figure"
        chart = self.reduced.chart
        shape = None
        if isinstance(chart, Triangle):
            corners = [self.reduced.statement.names[corner] for corner in chart.anchors]
            shape = Shape(corners, self.squares, point)
            rest = {name: place for name, place in rest.items() if name not in corners}
        if reached:
            return _reached(shape, rest)
        return _approached(shape, rest, earlier)


def _has_freedom(point: Term) -> bool:
    own = (term for term in walk(*point.args, stop=is_point) if not is_point(term))
    return any(term.op in FREE_OPS and term.op != Op.SYMBOL for term in own)


def _mirrored(place: tuple[float, ...]) -> tuple[float, ...]:
    return place if len(place) == 1 else (place[0], 0.0 - place[1])


def _completed(point: Point, used: Collection[int], other: Point) -> Point:
    """The point in the variables that are used, and the other point in the rest."""
    own = [root for root in point.roots if root.variable in used]
    return replace(point, roots=(*own, *(root for root in other.roots if root.variable not in used)))


def _place(place: tuple[float, ...], digits: int) -> str:
    noise = 1e-12 * max(map(abs, place))
    numbers = ", ".join(f"{x:.{digits}g}" if abs(x) > noise else "0" for x in place)
    return numbers if len(place) == 1 else f"({numbers})"


def _reached(shape: Shape | None, rest: Figure) -> str:
    if shape is not None and not rest:
        return shape.words()
    places = ", ".join(f"{name} = {_place(place, 6)}" for name, place in rest.items())
    if shape is not None:
        return f"{shape.words()}, with {places}"
    return f"at {places}" if places else "on some figure"


def _approached(shape: Shape | None, rest: Figure, earlier: Figure) -> str:
    limits = [f"{name} → {_limit(place, earlier[name])}" for name, place in rest.items()]
    if shape is not None and (words := shape.limit()):
        limits.insert(0, words)
    return f"as {', '.join(limits)}" if limits else "in a limit of figures"


def _limit(place: tuple[float, ...], earlier: tuple[float, ...]) -> str:
    """Where a point or number seems to be going, from two figures on the way."""
    size, before = math.hypot(*place), math.hypot(*earlier)
    if size > 1.5 * max(before, 1):
        return "-∞" if len(place) == 1 and place[0] < 0 else "∞"
    pairs = zip(place, earlier, strict=True)
    return _place(tuple(0.0 if 1.5 * abs(x) < abs(old) else x for x, old in pairs), 4)
