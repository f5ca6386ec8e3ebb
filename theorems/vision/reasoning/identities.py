"""Proves a relation between constructed objects as a polynomial identity in free parameters.

The construction is cut as close to the two objects as the relation allows: objects below the cut become
free, which only makes the claim more general. Sampling finds the cut and never accepts a claim.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from ga.modular import PRIME
from rewriting.budgets import TooLarge
from theorems.vision import plucker
from theorems.vision.construction.terms import (
    Chart,
    Operation,
    Residues,
    SampledTerm,
    ancestors,
    apply,
    choose_chart,
    residues,
)
from theorems.vision.meters import DeferredMeter
from theorems.vision.plucker import LINE, PLANE, POINT, Coordinates, R
from theorems.vision.scenes.model import ACROSS, ON

MAX_CUT = 120
MAX_TERMS = 20_000
MAX_PRODUCTS = 3_000_000
TOTAL_PRODUCTS = 60_000_000
# What a sampled step costs, in products of two terms.
_SAMPLE_COST = 60
# Small products go ahead when the budget is spent, so that one hard claim does not sink the easy ones.
_ALWAYS_AFFORDED = 200

Instruction = tuple[Operation, tuple[int, ...], int, bool]  # a term, with its arguments by their places


class Claim(NamedTuple):
    """The relation holds between two terms of a program. Claims of the same shape are equal."""

    relation: str
    program: tuple[Instruction, ...]
    first: int
    second: int


def defect(
    relation: str, a: SampledTerm, a_value: Coordinates[R], b: SampledTerm, b_value: Coordinates[R]
) -> Coordinates[R]:
    """Quantities that all vanish exactly when the relation holds."""
    if relation == ON:
        return plucker.outside(a_value, a.grade, b_value, b.grade)
    u, v = plucker.axis(a_value), plucker.axis(b_value)
    return (plucker.dot(u, v),) if relation == ACROSS else plucker.cross(u, v)


class IdentityProver:
    """Proves claims within one budget, and remembers them by shape."""

    def __init__(self) -> None:
        self._sampling = _Sampling()
        self._meter = DeferredMeter(TOTAL_PRODUCTS)
        self._sampled: dict[Claim, bool] = {}
        self._proved: dict[Claim, bool] = {}

    def by_definition(self, relation: str, a: SampledTerm, b: SampledTerm) -> bool:
        """Whether the relation follows from the formula of the later object alone."""
        claim = _claim(relation, a, b, {a if a.serial > b.serial else b})
        return self._plausible(claim) and self._expand(claim)

    def prove(self, relation: str, a: SampledTerm, b: SampledTerm) -> bool:
        opened: set[SampledTerm] = set()
        while not self._plausible(_claim(relation, a, b, opened)):
            closed = [term for term in _cut(a, b, opened) if term.op == "name" and term not in opened]
            if not closed or len(opened) >= MAX_CUT or self._meter.left < 0:
                return False
            opened.add(closed[-1])
        whole = _claim(relation, a, b, opened)
        for term in sorted(opened, key=lambda term: term.serial):
            if self._plausible(_claim(relation, a, b, opened - {term})):
                opened.remove(term)
        return self._expand(_claim(relation, a, b, opened)) or self._expand(whole)

    def _plausible(self, claim: Claim) -> bool:
        if claim not in self._sampled:
            self._meter.owe(_SAMPLE_COST * len(claim.program))
            self._sampled[claim] = _holds(claim, self._sampling)
        return self._sampled[claim]

    def _expand(self, claim: Claim) -> bool:
        if claim not in self._proved:
            count = sum(term.dof for term in _terms(claim.program))
            try:
                self._proved[claim] = _holds(claim, _Expansion(count, self._meter))
            except TooLarge:
                self._proved[claim] = False
        return self._proved[claim]


class _Arithmetic(Protocol[R]):
    """A ring in which to run a claim's program."""

    def parameters(self, term: SampledTerm, chart: Chart) -> list[R]:
        """Values for a free choice."""

    def tidy(self, coordinates: Coordinates[R]) -> Coordinates[R]:
        """The same flat in smaller coordinates."""

    def merit(self, entry: R) -> float:
        """How good a pivot the entry is; 0 exactly if it is zero."""

    def afford(self, factors: Sequence[Coordinates[R]]) -> None:
        """Raise `TooLarge` if multiplying these would cost too much."""


class _Sampling:
    """Random residues."""

    def __init__(self) -> None:
        self._rng = random.Random(0)

    def parameters(self, term: SampledTerm, chart: Chart) -> list[int]:
        return [self._rng.randrange(1, PRIME) for _ in chart.free]

    def tidy(self, coordinates: Residues) -> Residues:
        return residues(coordinates)

    def merit(self, entry: int) -> float:
        return 1 if entry % PRIME else 0

    def afford(self, factors: Sequence[Residues]) -> None:
        """Residues do not grow."""


class _Expansion:
    """Polynomials in the parameters.

    The relations are invariant under similarities, so the first choices can go to the origin, the z axis
    and the plane y = 0. That saves up to seven variables.
    """

    def __init__(self, variables: int, meter: DeferredMeter) -> None:
        self._variables: Iterator[fmpz_mpoly] = iter(fmpz_mpoly_ctx.get(("t", variables), "lex").gens())
        self._meter = meter
        self._can_shift = self._can_tilt = self._can_spin = True

    def parameters(self, term: SampledTerm, chart: Chart) -> list[fmpz_mpoly]:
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
        if chart.free != (3,):
            self._can_spin = False
        return list(values.values())

    def tidy(self, coordinates: Coordinates[fmpz_mpoly]) -> Coordinates[fmpz_mpoly]:
        entries = sorted(filter(None, coordinates), key=len)
        if not entries:
            return coordinates
        if len(entries[-1]) > MAX_TERMS:
            raise TooLarge(f"out of size: a coordinate has more than {MAX_TERMS:,} terms")
        common = entries[0]
        for entry in entries[1:]:
            common = common.gcd(entry)
        return tuple(entry / common for entry in coordinates)

    def merit(self, entry: fmpz_mpoly) -> float:
        return 1 / len(entry) if entry else 0

    def afford(self, factors: Sequence[Coordinates[fmpz_mpoly]]) -> None:
        products = math.prod(max(map(len, factor)) for factor in factors)
        if products > min(MAX_PRODUCTS, max(self._meter.left, _ALWAYS_AFFORDED)):
            raise TooLarge(self._meter.message)
        self._meter.owe(6 * products)


def _cut(a: SampledTerm, b: SampledTerm, opened: set[SampledTerm]) -> list[SampledTerm]:
    return ancestors((a, b), lambda term: term.op != "name" or term in opened)


def _claim(relation: str, a: SampledTerm, b: SampledTerm, opened: set[SampledTerm]) -> Claim:
    """The claim as a straight-line program in which the objects that are not opened are free."""
    steps: list[Instruction] = []
    place: dict[SampledTerm, int] = {}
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
    return Claim(relation, tuple(steps), place[a], place[b])


def _terms(program: Sequence[Instruction]) -> list[SampledTerm]:
    terms: list[SampledTerm] = []
    for op, args, grade, ideal in program:
        terms.append(SampledTerm(op, tuple(terms[k] for k in args), grade, ideal))
    return terms


def _holds(claim: Claim, ring: _Arithmetic[R]) -> bool:
    terms = _terms(claim.program)
    values: dict[SampledTerm, Coordinates[R]] = {}
    chosen = 0
    for term in terms:
        args = [values[arg] for arg in term.args]
        ring.afford(args)
        # These two are equivariant, and independent of their chart, only if the lines really are coplanar.
        if term.op in ("crossing", "spanning") and ring.merit(plucker.pairing(*args)):
            return False
        # The expansion puts a direction on the z axis if at most one point was chosen before it.
        chart = choose_chart(term, args, ring.merit, (1, 0, 0) if chosen > 1 else (0, 0, 1))
        parameters = []
        if term.dof:
            chosen += 2 if term.ideal else 1
            parameters = ring.parameters(term, chart)
        values[term] = ring.tidy(apply(term, args, chart, parameters))
        if not any(values[term]):
            return False
    a, b = terms[claim.first], terms[claim.second]
    ring.afford([values[a], values[b]])
    return not any(map(ring.merit, defect(claim.relation, a, values[a], b, values[b])))
