"""A real solution of a system, enclosed in intervals. It tells which component a figure lies on."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from itertools import compress
from typing import TypeAlias

from flint import arb, ctx, fmpz

from euclid_ring.cartesian import cross, dot, minus, scale
from rewriting import Term, walk
from rewriting.budgets import GaveUp
from theorems.core.figures.confirming import bits_for, draws_of, trace
from theorems.core.figures.sampling import Figures
from theorems.core.figures.tracing import Impossible
from theorems.methods.polynomial.arithmetic import Poly
from theorems.methods.polynomial.system import System, Unknown

Places: TypeAlias = Mapping[Hashable, Sequence[arb]]  # the key of each unknown -> its coordinates
Sparse: TypeAlias = list[tuple[fmpz, list[tuple[int, int]]]]  # coefficients, with variables and exponents


def sparse(poly: Poly) -> Sparse:
    """The terms, in the form that is quickest to evaluate."""
    indices = range(poly.context().nvars())
    return [
        (number, [(k, int(powers[k])) for k in compress(indices, powers)]) for powers, number in poly.terms()
    ]


class Witness:
    """A ball for each variable, and the precision to compute with."""

    def __init__(self, values: Sequence[arb], bits: int) -> None:
        self.values, self.bits = list(values), bits
        self._powers: dict[tuple[int, int], arb] = {}

    @staticmethod
    def at(system: System, places: Places, bits: int) -> Witness:
        """The figure, moved so that the coordinates which the system fixes at zero are zero."""
        values = [arb(0)] * system.size
        with ctx.workprec(bits):
            origin, axes = _frame(system, places)
            for unknown in system.unknowns:
                place = places[unknown.key]
                if origin is not None and unknown.kind == "point":
                    place = minus(place, origin)
                if axes and unknown.kind in ("point", "vector"):
                    place = [dot(place, axis) for axis in axes]
                for slot, value in zip(unknown.slots, place, strict=True):
                    if slot is not None:
                        values[slot] = value
        return Witness(values, bits)

    def places(self, system: System) -> Places:
        return {
            each.key: [arb(0) if slot is None else self.values[slot] for slot in each.slots]
            for each in system.unknowns
        }

    def value(self, poly: Poly | Sparse) -> arb:
        terms = poly if isinstance(poly, list) else sparse(poly)
        powers, total = self._powers, arb(0)
        with ctx.workprec(self.bits):
            for number, monomial in terms:
                term: arb | fmpz = number
                for power in monomial:
                    if power not in powers:
                        powers[power] = _power(self.values[power[0]], power[1])
                    term = powers[power] * term
                total += term
        return total

    def seems_zero(self, poly: Poly | Sparse) -> bool:
        """False is rigorous; True is only a guide."""
        return bool(self.value(poly).contains(0))


class BrokenDefinition(GaveUp):
    """A construction's formula and its defining relations do not describe the same point."""


def require_solution(system: System, witness: Witness) -> None:
    for fact in system.hypotheses:
        if not witness.seems_zero(fact.poly):
            raise BrokenDefinition(f"a sampled figure breaks the defining relations of '{fact.words}'")


def _power(base: arb, times: int) -> arb:
    """FLINT's own power is undefined for a ball about zero."""
    if base != 0:
        return base**times
    product = base
    for _ in range(times - 1):
        product *= base
    return product


def _frame(system: System, places: Places) -> tuple[Sequence[arb] | None, list[Sequence[arb]]]:
    """The origin and the axes on which the system's pinned points have their zero coordinates."""
    pinned: list[Unknown] = sorted(
        (each for each in system.points if None in each.slots), key=lambda each: len(each.variables)
    )
    if not pinned:
        return None, []
    origin = places[pinned[0].key]
    arms = [minus(places[each.key], origin) for each in pinned[1:]]
    if not arms:
        return origin, []

    def unit(vector: Sequence[arb]) -> Sequence[arb]:
        return scale(1 / dot(vector, vector).sqrt(), vector)

    first = unit(arms[0])
    if len(first) == 2:
        return origin, [first, (-first[1], first[0])]
    aside = arms[1] if len(arms) > 1 else (arb(3), arb(5).sqrt(), arb(7).sqrt())
    normal = unit(cross(first, aside))
    return origin, [first, cross(normal, first), normal]


def sampled_places(system: System, figures: Figures) -> tuple[Places, int] | None:
    """The first of the figures in interval arithmetic, with its precision; None if it breaks down there."""
    bits = 2 * bits_for(figures.program)
    keys = [unknown.key for unknown in system.unknowns if isinstance(unknown.key, Term)]
    with ctx.workprec(bits):
        try:
            tracer = trace(figures.program, draws_of(figures))
            for term in walk(*keys, stop=tracer.values.__contains__):
                if term not in tracer.values:
                    tracer.values[term] = tracer.compute(term)
        except Impossible:
            return None
    values = {key: tracer.values[key] for key in keys}
    return {key: value if isinstance(value, tuple) else (value,) for key, value in values.items()}, bits
