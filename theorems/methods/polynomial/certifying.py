"""From an approximate solution to a real one that rigorously exists: Krawczyk's interval test.

The parameters are rounded to rational numbers, and Newton's method refines the other variables. If one
more Newton step, taken in interval arithmetic, maps a small box around the result into its own interior,
the box holds exactly one solution.
"""

from __future__ import annotations

import random
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations

from flint import arb, arb_mat, ctx, fmpq, fmpz

from rewriting.budgets import TooLarge, check_time
from theorems.methods.polynomial.arithmetic import Poly, PolynomialMeter, primitive, variables
from theorems.methods.polynomial.components import Decomposition
from theorems.methods.polynomial.layout import arrange
from theorems.methods.polynomial.notes import Notes
from theorems.methods.polynomial.system import System
from theorems.methods.polynomial.witness import Places, Witness, sparse

BITS = 512
DECOMPOSING_WORK = 2_000_000
_NEWTON_STEPS = 24


@dataclass(frozen=True)
class RealFigure:
    """A real solution that meets every condition, in a system whose parameters are rational there."""

    system: System
    witness: Witness

    @property
    def places(self) -> Places:
        return self.witness.places(self.system)

    def broken_goal(self) -> str | None:
        """The words of a conclusion that certainly fails."""
        for goal in self.system.conclusions:
            check_time()
            value = self.witness.value(goal.poly)
            if {"=": value != 0, "!=": value == 0, ">": value <= 0, ">=": value < 0}[goal.relation]:
                return goal.words
        return None


def certify(system: System, numbers: Sequence[float], digits: Sequence[int]) -> list[RealFigure]:
    """The real figures near this one, with parameters of the first of these numbers of digits that serves."""
    places = Witness([arb(x) for x in numbers], BITS).places(system)
    chance = random.Random(0)
    size = max([1.0, *map(abs, numbers)])
    # At a double root the derivatives vanish, and those of a point nearby tell which variables are free.
    nearby = {key: [x + size * chance.uniform(-0.01, 0.01) for x in place] for key, place in places.items()}
    with ctx.workprec(BITS):
        for guide in (places, nearby):
            arranged = arrange(system, guide, BITS)
            start = Witness.at(arranged, places, BITS)
            for count in digits:
                drift = size * min(0.2, 100 / 10 ** min(count, 6))  # what rounding the parameters may cause
                figures = [
                    RealFigure(arranged, witness)
                    for witness in _near(arranged, start.values, count)
                    if all(abs(x - y) < drift for x, y in zip(witness.values, start.values, strict=True))
                    and _is_proper(arranged, witness, start, size)
                ]
                if figures:
                    return figures
    return []


def _is_proper(system: System, witness: Witness, start: Witness, size: float) -> bool:
    before, after = start.places(system), witness.places(system)

    def apart(places: Places, first: Hashable, second: Hashable, gap: float) -> bool:
        return any(abs(x - y) > gap for x, y in zip(places[first], places[second], strict=True))

    pairs = combinations([point.key for point in system.points], 2)
    meaningful = [fact for fact in system.provisos if abs(start.value(fact.poly)) > 1e-9]
    return (
        all(apart(after, *pair, 0) for pair in pairs if apart(before, *pair, 1e-5 * size))
        and not any(witness.seems_zero(fact.poly) for fact in (*system.nonzero, *meaningful))
        and all(witness.value(fact.poly) > 0 for fact in system.positive)
        and all(witness.value(fact.poly) >= 0 for fact in system.nonnegative)
    )


def _near(system: System, start: Sequence[arb], digits: int) -> Iterator[Witness]:
    check_time()
    if not all(x.is_finite() for x in start):
        return
    free = system.parameters
    scale = 10**digits
    numerators = [round(float(x) * scale) for x in start[:free]]
    values = [*(arb(fmpq(top, scale)) for top in numerators), *start[free:]]
    polys = [fact.poly for fact in system.hypotheses]
    if len(polys) == system.size - free and (found := _isolated(polys, values, free)):
        yield found
        return
    # Redundant or singular equations: with the parameters fixed, a characteristic set has simple roots.
    fixed = replace(system, parameters=0).mapped(lambda poly: _specialized(poly, numerators, scale))
    with suppress(TooLarge):
        for chain in Decomposition(
            fixed, fixed.nonzero, PolynomialMeter(DECOMPOSING_WORK), Notes(fixed.ring)
        ):
            if len(chain.polys) == system.size - free:
                found = _isolated(list(chain.polys.values()), values, free)
                if found and not any(found.seems_zero(each.poly) for each in chain.assumed):
                    yield found


def _specialized(poly: Poly, numerators: Sequence[int], denominator: int) -> Poly:
    """A positive multiple of the polynomial with these values for its first variables."""
    free = len(numerators)
    terms: dict[tuple[int, ...], fmpz] = {}
    top = max((sum(powers[:free]) for powers in poly.monoms()), default=0)
    for powers, number in poly.terms():
        for numerator, power in zip(numerators, powers, strict=False):
            number *= numerator**power
        rest = (*[0] * free, *powers[free:])
        terms[rest] = terms.get(rest, 0) + number * denominator ** (top - sum(powers[:free]))
    return primitive(poly.context().from_dict(terms))


def _isolated(polys: Sequence[Poly], start: Sequence[arb], free: int) -> Witness | None:
    """Balls that hold exactly one real root of these equations in the variables from `free` on."""
    count = len(polys)
    fixed = list(start[:free])
    if not count:
        return Witness(fixed, BITS)
    equations = list(map(sparse, polys))
    slopes = {
        (row, k - free): sparse(poly.derivative(k))
        for row, poly in enumerate(polys)
        for k in variables(poly)
        if k >= free
    }

    def residual(x: Sequence[arb]) -> arb_mat:
        at = Witness([*fixed, *x], BITS)
        return arb_mat([[at.value(equation)] for equation in equations])

    def jacobian(x: Sequence[arb]) -> arb_mat:
        at = Witness([*fixed, *x], BITS)
        matrix = arb_mat(count, count)
        for cell, slope in slopes.items():
            matrix[cell] = at.value(slope)
        return matrix

    x = [value.mid() for value in start[free:]]
    tiny = arb(2) ** (-BITS * 3 // 4)
    for _ in range(_NEWTON_STEPS):
        try:
            inverse = jacobian(x).mid().inv().mid()
        except ZeroDivisionError:
            return None
        step = inverse * residual(x)
        if all(
            abs(change) < tiny * (1 + abs(value)) / 4 for change, value in zip(step.entries(), x, strict=True)
        ):
            break
        x = [(value - change).mid() for value, change in zip(x, step.entries(), strict=True)]
    else:
        return None
    offsets = [arb(0, (tiny * (1 + abs(value))).upper()) for value in x]
    box = [value + offset for value, offset in zip(x, offsets, strict=True)]
    identity = arb_mat([[int(row == column) for column in range(count)] for row in range(count)])
    image = (identity - inverse * jacobian(box)) * arb_mat([[offset] for offset in offsets]) - step
    if not all(
        offset.contains_interior(entry) for offset, entry in zip(offsets, image.entries(), strict=True)
    ):
        return None
    exact = all(entry.is_zero() for entry in residual(x).entries())
    return Witness(fixed + (x if exact else box), BITS)
