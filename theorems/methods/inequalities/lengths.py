"""Bounds on the goal's lengths that remove their roots, with what is left shown by the ladder.

Squaring away several roots soon gives polynomials too large to follow. A length that counts against the goal
is at most a path: if w = λu + μv then |w| ≤ |λ||u| + |μ||v|, and likewise along more sides. A length that
counts for it is at least its projection on a unit vector. The directions tried are those of a triangle's
sides, of their mirror images in the angle bisectors, and the normals of these. Samples choose one bound for
each length so that the rest seems not to be negative; then each bound and the rest are proved exactly.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from itertools import combinations, permutations, product

import numpy as np
from flint import fmpq_mpoly

from euclid_ring.cartesian import minus, plus, scale
from euclid_ring.operators import Op
from euclid_ring.scalar import is_square
from ga.layout import signed_sum
from rewriting import Term
from theorems.checker.inequality.charts import Place, Triangle
from theorems.checker.inequality.problem import variables_of
from theorems.checker.inequality.quotients import Quotient
from theorems.core.result import Step
from theorems.methods.inequalities import findings
from theorems.methods.inequalities.findings import Finding, Writer, known
from theorems.methods.inequalities.invariants import Reduced
from theorems.methods.inequalities.samples import ROUNDING, Values
from theorems.methods.inequalities.written import combination, common_denominator

MOST_LENGTHS = 8
MOST_COMBINATIONS = 30_000
MOST_RANKED = 300
MOST_TRIED = 4
PATH = "the triangle inequality"
PROJECTION = "a length is at least its projection"
IDEA = "bounds on lengths"


@dataclass(frozen=True, eq=False)
class Length:
    name: str
    vector: Place
    value: Quotient


@dataclass(frozen=True, eq=False)
class Bound:
    """`larger` ≥ `smaller`, of which one is the `length`. A path has `sides`, each with its share."""

    length: Length
    larger: Quotient
    smaller: Quotient
    sides: tuple[tuple[Quotient, Length], ...] = ()

    def in_words(self, strict: bool, write: Writer) -> list[Step]:
        if not self.sides:
            shadow = write(self.smaller, False)
            return [Step(f"{self.length.name} {'>' if strict else '≥'} {shadow}", PROJECTION)]
        path = signed_sum(write(share, True) + side.name for share, side in self.sides)
        return [Step(f"{self.length.name} {'<' if strict else '≤'} {path}", PATH)]


def by_lengths(reduced: Reduced, goal: Term, strict: bool) -> Iterator[Finding]:
    """Findings about the numerator of the goal's value."""
    return _Bounding(reduced, goal, strict).findings()


class _Bounding:
    def __init__(self, reduced: Reduced, goal: Term, strict: bool) -> None:
        self.reduction, self.search, self.chart = reduced.reduction, reduced.search, reduced.chart
        self.facts = reduced.facts
        self.statement = reduced.statement
        self.strict = strict
        self.value = reduced.value(goal)
        self._forms: dict[Term, dict[Term, Quotient]] = {}
        self.weights = self._linear_form(goal)
        self.lengths = {term: self._length(term) for term in self.weights}
        self.triangle_sides = self._triangle_sides()

    def _length(self, term: Term) -> Length:
        vector = self.reduction.vector(term.args[0].args[0])
        return Length(self.statement.say(term), vector, self.reduction.scalar(term))

    def _has_root(self, value: Quotient) -> bool:
        return any(
            k in self.facts.radicands and k not in self.facts.constants for k in variables_of(value.top)
        )

    def _linear_form(self, term: Term) -> dict[Term, Quotient]:
        """The lengths of which the term is a combination, with their weights. The rest is ignored."""
        if term not in self._forms:
            self._forms[term] = {length: weight for length, weight in self._new_form(term).items() if weight}
        return self._forms[term]

    def _new_form(self, term: Term) -> dict[Term, Quotient]:
        scalar, number = self.reduction.scalar, self.reduction.number
        if term.op == Op.SQRT and term.args[0].op == Op.DOT and is_square(term.args[0]):
            return {term: number(1)}
        if term.op not in (Op.ADD, Op.SUB, Op.MUL, Op.DIV):
            return {}
        left, right = term.args
        first, second = self._linear_form(left), self._linear_form(right)
        if term.op == Op.DIV:
            return {length: weight / scalar(right) for length, weight in first.items()}
        if term.op == Op.MUL:
            if not first or any(self._has_root(scalar(length)) for length in second):
                first, right = second, left
            return {length: weight * scalar(right) for length, weight in first.items()}
        sign = number(1 if term.op == Op.ADD else -1)
        return first | {key: first.get(key, number(0)) + sign * weight for key, weight in second.items()}

    def _triangle_sides(self) -> list[Length]:
        if not isinstance(self.chart, Triangle) or self.reduction.layout.kind != "tangents":
            return []
        A, B, C = (self.chart.places[corner] for corner in self.chart.anchors)
        x, y, z = self.chart.invariants
        a, b, c = (self.statement.names[corner] for corner in self.chart.anchors)
        sides = (b + c, minus(C, B), y + z), (c + a, minus(A, C), z + x), (a + b, minus(B, A), x + y)
        return [Length(f"|{ends}|", vector, self.reduction.whole(length)) for ends, vector, length in sides]

    def findings(self) -> Iterator[Finding]:
        roots = sum(self._has_root(length.value) for length in self.lengths.values())
        if roots < 2 or len(self.lengths) > MOST_LENGTHS or not len(self.search.samples):
            return
        whole = self.reduction.whole
        for chosen in self._promising():
            rest = self._rest(chosen)
            parts = []
            for weight, bound in chosen:
                found, under = self._shown(bound)
                parts.append((weight / whole(under), found))
            parts.append((self.reduction.number(1) / whole(rest.bottom), self._of(rest.top)))
            lines = partial(_conclusion, rest, len({bound.length for _, bound in chosen}) < len(chosen))
            yield combination(self.search, self.value, parts, self.strict, IDEA, lines)

    def _rest(self, chosen: Sequence[tuple[Quotient, Bound]]) -> Quotient:
        """The goal's value with the bounds in place of the lengths."""
        rest = self.value
        for weight, bound in chosen:
            rest -= weight * (bound.larger - bound.smaller)
        return rest

    def _of(self, polynomial: fmpq_mpoly) -> Finding:
        return self.search.of(polynomial, self.strict)

    def _side(self, value: Quotient) -> int:
        """The side of zero on which the samples put the value, or 0."""
        above, below = (self.search.samples.sides(part) for part in (value.top, value.bottom))
        return above[0] * below[0] if above and below else 0

    def _promising(self) -> list[list[tuple[Quotient, Bound]]]:
        """Choices of bounds, with the weights of their slack, that leave a rest that seems not negative."""
        sampled = self.search.samples.of_quotient
        size = sum(abs(sampled(self.weights[key]) * sampled(own.value)) for key, own in self.lengths.items())
        choices: list[tuple[list[tuple[Quotient, Bound]], Values]] = [([], sampled(self.value))]
        for term, length in self.lengths.items():
            side = self._side(self.weights[term])
            if not side:
                continue
            weight = self.weights[term] * self.reduction.number(side)
            bounds = list(self._projections(length) if side > 0 else self._paths(length))
            slack = {bound: sampled(bound.larger) - sampled(bound.smaller) for bound in bounds}
            earlier = choices[:MOST_COMBINATIONS]
            for option in self._options(weight, bounds):
                self.facts.meter.spend(100 * len(earlier))
                loss = sum(sampled(share) * slack[bound] for share, bound in option)
                choices += [
                    ([*chosen, *option], rest - loss)
                    for chosen, rest in earlier
                    if np.all(rest - loss >= -ROUNDING * size)
                ]
        ranked = sorted((chosen for chosen, _ in choices[1:MOST_RANKED]), key=self._roots_left)
        return [chosen for chosen in ranked[:MOST_TRIED] if self._roots_left(chosen) < self._roots_left([])]

    def _options(self, weight: Quotient, bounds: Sequence[Bound]) -> Iterator[list[tuple[Quotient, Bound]]]:
        """One bound; or the mean of two paths along whole sides, as both ways round a polygon."""
        one, half = self.reduction.number(1), weight / self.reduction.number(2)
        yield from ([(weight, bound)] for bound in bounds)
        whole = [bound for bound in bounds if bound.sides and not any(s - one for s, _ in bound.sides)]
        yield from ([(half, first), (half, second)] for first, second in combinations(whole, 2))

    def _roots_left(self, chosen: Sequence[tuple[Quotient, Bound]]) -> int:
        return len(self.facts.radicands.keys() & variables_of(self._rest(chosen).top))

    def _paths(self, length: Length) -> Iterator[Bound]:
        others = [other for other in self.lengths.values() if other is not length]
        others += [side for side in self.triangle_sides if all(side.value - other.value for other in others)]
        others = [other for other in others if other.value - length.value]
        for u, v in combinations(others, 2):
            shares = _shares(length.vector, u.vector, v.vector)
            sides = [self._side(share) for share in shares]
            if shares and all(shares) and all(sides):
                sizes = [
                    share * self.reduction.number(side) for share, side in zip(shares, sides, strict=True)
                ]
                total = sizes[0] * u.value + sizes[1] * v.value
                yield Bound(length, total, length.value, ((sizes[0], u), (sizes[1], v)))
        for count in range(3, min(len(others), 6) + 1):
            for chosen in combinations(others, count):
                both = [(side, replace(side, vector=tuple(-x for x in side.vector))) for side in chosen]
                for way in product(*both):
                    self.facts.meter.spend(2000)
                    if not any(minus(reduce(plus, (side.vector for side in way)), length.vector)):
                        total = sum((side.value for side in way[1:]), way[0].value)
                        one = self.reduction.number(1)
                        yield Bound(length, total, length.value, tuple((one, side) for side in way))
                        break

    def _projections(self, length: Length) -> Iterator[Bound]:
        chart = self.chart
        if not (self.triangle_sides and isinstance(chart, Triangle) and chart.proper):
            return
        if not self._has_root(length.value):
            return
        one = self.reduction.number(1)
        units = [scale(one / side.value, side.vector) for side in self.triangle_sides]
        mirrored = [
            minus(plus(scale(chart.dot(u, v), w), scale(chart.dot(v, w), u)), scale(chart.dot(u, w), v))
            for u, v, w in permutations(units)
        ]
        for unit in [*units, *mirrored[:3]]:
            shadows = [chart.dot(unit, length.vector)]
            if chart.orientation is not None:
                shadows.append(chart.bracket(unit, length.vector) * self.reduction.whole(chart.orientation))
            for shadow in shadows:
                yield Bound(length, length.value, shadow)
                yield Bound(length, length.value, -shadow)

    def _shown(self, bound: Bound) -> tuple[Finding, fmpq_mpoly]:
        """A finding about the bound's slack times a denominator, and that denominator."""
        facts = self.facts
        under = common_denominator([bound.larger, bound.smaller])
        cleared = self.reduction.whole(under)
        a, b = (bound.larger * cleared).top, (-bound.smaller * cleared).top
        gap = facts.times(a, a) - facts.times(b, b)
        if len(bound.sides) > 2:
            pairs = [
                u.value * v.value - self.chart.dot(u.vector, v.vector)
                for (_, u), (_, v) in combinations(bound.sides, 2)
            ]
            twice = cleared * cleared * self.reduction.number(2)
            parts = [(twice / self.reduction.whole(pair.bottom), self._of(pair.top)) for pair in pairs]
            shown = combination(self.search, self.reduction.whole(gap), parts, self.strict)
        else:
            shown = self._of(gap)
        second = self._of(b) if bound.sides else known(facts, b)
        found = findings.squared(facts, self._of(a), second, shown)
        return replace(found, lines=partial(bound.in_words, 0 not in found.signs)), under


def _conclusion(rest: Quotient, has_means: bool, write: Writer) -> list[Step]:
    text = f"With these bounds in place of the lengths, the difference becomes {write(rest, False)}"
    return [Step(text, "a length with two bounds takes their mean" if has_means else "")]


def _shares(w: Place, u: Place, v: Place) -> list[Quotient]:
    """λ and μ with w = λu + μv, if there are such."""
    for i, j in combinations(range(len(w)), 2):
        if spanned := u[i] * v[j] - u[j] * v[i]:
            shares = [(w[i] * v[j] - w[j] * v[i]) / spanned, (u[i] * w[j] - u[j] * w[i]) / spanned]
            return [] if any(minus(plus(scale(shares[0], u), scale(shares[1], v)), w)) else shares
    return []
