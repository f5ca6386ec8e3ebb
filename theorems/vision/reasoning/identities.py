"""Proves a relation between constructed objects as a polynomial identity in free parameters.

The construction is cut as close to the two objects as the relation allows: objects below the cut become
free, which only makes the claim more general. Sampling finds the cut and never accepts a claim.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from flint import fmpz_mpoly_ctx

from theorems.vision import plucker
from theorems.vision.construction.terms import PRIME, Chart, Term, ancestors, apply, choose_chart, residues
from theorems.vision.plucker import LINE, PLANE, POINT, Coordinates
from theorems.vision.scenes.model import ACROSS, ON

MAX_CUT = 120
MAX_TERMS = 20_000
MAX_PRODUCTS = 3_000_000
TOTAL_PRODUCTS = 60_000_000
# What a sampled step costs, in products of two terms.
_SAMPLE_COST = 60

Shape = tuple[tuple[str, tuple[int, ...], int, bool], ...]
Claim = tuple[str, Shape, int, int]


def defect(relation: str, a: Term, a_value: Coordinates, b: Term, b_value: Coordinates) -> Coordinates:
    """Quantities that all vanish exactly when the relation holds."""
    if relation == ON:
        return plucker.outside(a_value, a.grade, b_value, b.grade)
    u, v = plucker.axis(a_value), plucker.axis(b_value)
    return (plucker.dot(u, v),) if relation == ACROSS else plucker.cross(u, v)


class _Swell(Exception):
    """A polynomial outgrew the budget."""


class IdentityProver:
    """Proves claims within one budget, and remembers them by shape."""

    def __init__(self) -> None:
        self._rng = random.Random(0)
        self._budget = TOTAL_PRODUCTS
        self._sampled: dict[Claim, bool] = {}
        self._proved: dict[Claim, bool] = {}

    def by_definition(self, relation: str, a: Term, b: Term) -> bool:
        """Whether the relation follows from the formula of the later object alone."""
        claim = _claim(relation, a, b, {a if a.serial > b.serial else b})
        return self._plausible(claim) and self._expand(claim)

    def prove(self, relation: str, a: Term, b: Term) -> bool:
        opened: set[Term] = set()
        while not self._plausible(_claim(relation, a, b, opened)):
            closed = [term for term in _cut(a, b, opened) if term.op == "name" and term not in opened]
            if not closed or len(opened) >= MAX_CUT or self._budget < 0:
                return False
            opened.add(closed[-1])
        whole = _claim(relation, a, b, opened)
        for term in sorted(opened, key=lambda term: term.serial):
            if self._plausible(_claim(relation, a, b, opened - {term})):
                opened.remove(term)
        return self._expand(_claim(relation, a, b, opened)) or self._expand(whole)

    def _plausible(self, claim: Claim) -> bool:
        if claim not in self._sampled:
            self._budget -= _SAMPLE_COST * len(claim[1])
            self._sampled[claim] = _holds(
                claim,
                lambda term, chart: [self._rng.randrange(1, PRIME) for _ in chart.free],
                residues,
                lambda entry: entry % PRIME != 0,
                lambda values: None,
            )
        return self._sampled[claim]

    def _expand(self, claim: Claim) -> bool:
        if claim not in self._proved:
            count = sum(term.dof for term in _program(claim[1]))
            gauge = _Gauge(iter(fmpz_mpoly_ctx.get(("t", count), "lex").gens()))
            try:
                self._proved[claim] = _holds(
                    claim,
                    gauge.parameters,
                    _primitive,
                    lambda entry: 1 / _length(entry) if entry else 0,
                    self._spend,
                )
            except _Swell:
                self._proved[claim] = False
        return self._proved[claim]

    def _spend(self, factors: Sequence[Coordinates]) -> None:
        products = 1
        for factor in factors:
            products *= max(map(_length, factor))
        if products > min(MAX_PRODUCTS, max(self._budget, MAX_TERMS // 100)):
            raise _Swell
        self._budget -= 6 * products


class _Gauge:
    """Spends the scene's similarities: the first choices go to the origin, the z axis and the plane y = 0."""

    def __init__(self, variables: Iterator[Any]) -> None:
        self._variables = variables
        self._can_shift = self._can_tilt = self._can_spin = True

    def parameters(self, term: Term, chart: Chart) -> list[Any]:
        values = {k: next(self._variables) for k in chart.free}
        zero = values[chart.free[0]] * 0
        if self._can_shift and not term.ideal:
            self._can_shift = False
            return [zero] * len(values)
        if self._can_tilt:
            # Nothing but the origin is fixed yet, so this is a free point or a free direction.
            self._can_tilt = False
            return [zero, zero] if term.ideal else [zero, zero, zero + 1]
        if self._can_spin and 2 in values and (1 in values or chart.unit == 1):
            values[2] = zero
        self._can_spin &= chart.free == (3,)
        return list(values.values())


def _length(entry: Any) -> int:
    return 1 if isinstance(entry, int) else len(entry)


def _primitive(coordinates: Coordinates) -> Coordinates:
    entries = sorted(filter(None, coordinates), key=len)
    if not entries:
        return coordinates
    if len(entries[-1]) > MAX_TERMS:
        raise _Swell
    common = entries[0]
    for entry in entries[1:]:
        common = common.gcd(entry)
    return tuple(entry / common for entry in coordinates)


def _cut(a: Term, b: Term, opened: set[Term]) -> list[Term]:
    return ancestors((a, b), lambda term: term.op != "name" or term in opened)


def _claim(relation: str, a: Term, b: Term, opened: set[Term]) -> Claim:
    """The claim as a straight-line program in which the objects that are not opened are free."""
    steps: list[tuple[str, tuple[int, ...], int, bool]] = []
    place: dict[Term, int] = {}
    for term in _cut(a, b, opened):
        if term in opened:
            place[term] = place[term.args[0]]
            continue
        if term.op != "name":
            steps.append((term.op, tuple(place[arg] for arg in term.args), term.grade, term.ideal))
        else:
            steps.append(("pick", (), POINT, term.ideal or term.grade != POINT))
            if term.grade == PLANE:
                steps.append(("orthinf", (len(steps) - 1,), LINE, True))
            if term.grade != POINT:
                steps.append(("slide", (len(steps) - 1,), term.grade, False))
        place[term] = len(steps) - 1
    return relation, tuple(steps), place[a], place[b]


def _program(shape: Shape) -> list[Term]:
    terms: list[Term] = []
    for op, args, grade, ideal in shape:
        terms.append(Term(op, tuple(terms[k] for k in args), grade, ideal))
    return terms


def _holds(
    claim: Claim,
    parameters: Callable[[Term, Chart], list[Any]],
    tidy: Callable[[Coordinates], Coordinates],
    size: Callable[[Any], Any],
    spend: Callable[[Sequence[Coordinates]], None],
) -> bool:
    relation, shape, first, second = claim
    terms = _program(shape)
    chosen = 0
    for term in terms:
        args = [arg.value for arg in term.args]
        spend(args)
        # These two are equivariant, and independent of their chart, only if the lines really are coplanar.
        if term.op in ("crossing", "spanning") and size(plucker.pairing(*args)):
            return False
        # The gauge puts a direction on the z axis if at most one point was chosen before it.
        chart = choose_chart(term, args, size, (1, 0, 0) if chosen > 1 else (0, 0, 1))
        if term.dof:
            chosen += 2 if term.ideal else 1
        term.value = tidy(apply(term, args, chart, parameters(term, chart) if term.dof else ()))
        if not any(term.value):
            return False
    a, b = terms[first], terms[second]
    spend([a.value, b.value])
    return not any(map(size, defect(relation, a, a.value, b, b.value)))
