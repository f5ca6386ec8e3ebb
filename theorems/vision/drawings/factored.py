"""Rational functions of a drawing's brackets, kept as products of factors.

Multiplying out would be exponential, and would hide the geometric meaning of each factor. So a sum has its
common factors taken out, and the rest is contracted by Grassmann-Plücker relations only while it is short.

Reference: Li, "nD Polyhedral Scene Reconstruction from Single 2D Line Drawing by Local Propagation".
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from math import prod
from operator import and_

from flint import nmod

from ga.brackets import BracketError, Expression, cayley_factor, nodes
from ga.brackets.components import components, modular, outer, scattered, vector
from ga.brackets.contraction import contracted
from ga.brackets.polynomials import Alphabet, Polynomial
from ga.brackets.straightening import straightened
from ga.permutations import ordered
from rewriting import BudgetExceeded, Term
from rewriting.budgets import Meter, TooLarge
from theorems.errors import InputError
from theorems.vision.drawings.structure import Position

MAX_FACTORS = 1_500_000  # handled in all sums together

# Contracting costs about terms × degree². A sum that costs more than these is left nested.
_CONTRACTED = 200
_SPLIT = 2500
_TESTED_FOR_ZERO = 10_000
_SPLIT_POINTS = 12
_BUDGET = 2000  # terms, for each straightening
_NOUGHT = modular(0)


@dataclass(frozen=True)
class Product:
    """A number times powers of brackets and of sums of brackets."""

    number: Fraction = Fraction(1)
    powers: dict[Term, int] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.number)

    def __neg__(self) -> Product:
        return Product(-self.number, self.powers)

    def __mul__(self, other: Product) -> Product:
        if not self or not other:
            return ZERO
        powers = dict(self.powers)
        for factor, power in other.powers.items():
            if total := powers.pop(factor, 0) + power:
                powers[factor] = total
        return Product(self.number * other.number, powers)

    def __truediv__(self, other: Product) -> Product:
        return self * Product(1 / other.number, {factor: -power for factor, power in other.powers.items()})

    @property
    def numerator(self) -> list[Term]:
        return [factor for factor, power in self.powers.items() if power > 0]


ZERO, ONE = Product(Fraction(0)), Product()


class Brackets:
    """Exact arithmetic on products, with their values modulo a prime at two drawings to guide choices.

    One drawing is random. The other is the example of a polyhedron, if there is one.
    """

    def __init__(self, vertices: Sequence[str], example: dict[str, Position] | None) -> None:
        points = nodes.points_in(*(nodes.point(vertex, 3) for vertex in vertices))
        self.points = {point.value.label: Expression(point) for point in points}
        self._place = {vertex: i for i, vertex in enumerate(self.points)}
        self._alphabet = Alphabet(3, points)
        self._random = {point: vector(scattered(point.value.label, 3)) for point in points}
        self._example = self._random
        if example:
            self._example = {p: vector([*map(modular, example[p.value.label]), modular(1)]) for p in points}
        self._sizes: dict[Term, tuple[int, int]] = {}  # bounds on a sum's terms and degree, multiplied out
        self._spanning: dict[frozenset[str], bool] = {}
        self._meter = Meter(
            MAX_FACTORS, f"the conditions for these faces are too long: over {MAX_FACTORS:,} factors"
        )

    def __call__(self, *three: str) -> Product:
        sign, row = ordered(tuple(self._place[vertex] for vertex in three))
        return Product(Fraction(sign), {self._alphabet.bracket(row): 1}) if sign else ZERO

    def spans(self, *three: str) -> bool:
        if (key := frozenset(three)) not in self._spanning:
            a, b, c = (self._example[self.points[vertex].term] for vertex in three)
            self._spanning[key] = outer(outer(a, b), c)[0b111] != 0
        return self._spanning[key]

    def vanishes(self, product: Product) -> bool:
        """At the example. False is certain, and True a strong hint."""
        return not product or any(not self._value(factor, self._example) for factor in product.numerator)

    def at_random(self, product: Product) -> nmod:
        powers = (self._value(factor, self._random) ** power for factor, power in product.powers.items())
        return prod(powers, start=modular(product.number))

    def _value(self, factor: Term, known: dict[Term, dict[int, nmod]]) -> nmod:
        value = known[factor] if factor in known else components(factor, known, modular)
        return value.get(0, _NOUGHT)

    def sum(self, summands: Iterable[Product]) -> Product:
        """With common factors taken out, and the rest contracted if it is short."""
        parts = [part for part in summands if part]
        if len(parts) < 2:
            return parts[0] if parts else ZERO
        factors = dict.fromkeys(factor for part in parts for factor in part.powers)
        try:
            self._meter.spend(len(parts) * (len(factors) + 10))
        except TooLarge as cause:
            raise InputError(str(cause)) from None
        least = {factor: min(part.powers.get(factor, 0) for part in parts) for factor in factors}
        common = Product(powers={factor: power for factor, power in least.items() if power})
        rests = [part / common for part in parts]
        total = nodes.add(map(_written, rests), 3, 0)
        terms, degrees = zip(*map(self._size, rests), strict=True)
        self._sizes[total] = min(sum(terms), _TESTED_FOR_ZERO), min(max(degrees), _TESTED_FOR_ZERO)
        if self._cost(total) < _TESTED_FOR_ZERO and not self._value(total, self._random):
            with suppress(BudgetExceeded):
                return common * self._factored(straightened(contracted(self._alphabet.read(total)), _BUDGET))
        if self._cost(total) > _CONTRACTED:
            return common * Product(powers={total: 1})
        return common * self._factored(contracted(self._alphabet.read(total)))

    def _size(self, product: Product) -> tuple[int, int]:
        sizes = [(self._sizes.get(factor, (1, 1)), power) for factor, power in product.powers.items()]
        return prod(terms**n for (terms, _), n in sizes), sum(degree * n for (_, degree), n in sizes)

    def _cost(self, total: Term) -> int:
        terms, degree = self._sizes[total]
        return terms * degree**2

    def split(self, factor: Term) -> list[Term]:
        """Factors of a sum, where its length allows: brackets, and joins and meets if it is multilinear."""
        if factor.op != nodes.SUM or self._cost(factor) > _SPLIT:
            return [factor]
        *shared, rest = self._factored(contracted(self._alphabet.read(factor))).numerator or [factor]
        if rest.op == nodes.SUM and len(nodes.points_in(rest)) <= _SPLIT_POINTS:
            with suppress(BracketError, BudgetExceeded):
                if product := cayley_factor(Expression(rest), budget=_BUDGET):
                    parts = product.term.args if product.term.op == nodes.JOIN else [product.term]
                    return [*shared, *(part for part in parts if part.op != nodes.NUMBER)]
        return [*shared, rest]

    def _factored(self, polynomial: Polynomial) -> Product:
        if not polynomial:
            return ZERO
        shared = reduce(and_, (Counter(rows) for rows, _ in polynomial))
        rest = {
            (tuple(sorted((Counter(rows) - shared).elements())), ()): c for (rows, _), c in polynomial.items()
        }
        lead = Fraction(rest[min(rest)])
        powers = {self._alphabet.bracket(row): power for row, power in shared.items()}
        if len(rest) > 1:
            factor = self._alphabet.write({monomial: c / lead for monomial, c in rest.items()}, 0)
            powers[factor] = 1
            self._sizes[factor] = len(rest), len(min(rest)[0])
        return Product(lead, powers)


def _written(product: Product) -> Term:
    factors = [factor for factor, power in product.powers.items() for _ in range(power)]
    return nodes.join(nodes.number(product.number, 3), *factors)
