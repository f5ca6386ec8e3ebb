"""Exact values as formulas in the free objects.

The quantity is computed in exact coordinates, and factored. Each factor does not depend on the axes, so it
can be rewritten in lengths, inner products, areas and volumes. Roots are then taken again in those terms,
where more of them come out whole.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from euclid_ring import Point, Scalar, Vector, sqrt
from euclid_ring.numeric import as_formula
from euclid_ring.operators import Op
from ga.scalars import Exact, Field
from ga.scalars.printing import Printer
from ga.scalars.substitution import coefficients
from rewriting import Term
from rewriting.budgets import GaveUp, Meter, TooLarge, check_time
from theorems.core.figures.sampling import Figures
from theorems.core.figures.tracing import ancestors
from theorems.methods.inequalities.conditions import figure_facts, terms_of
from theorems.methods.inequalities.coordinates import Coordinates, choices_of
from theorems.methods.inequalities.factors import factored, small_factors
from theorems.methods.inequalities.quotients import RootQuotient, roots_in
from theorems.proving.evaluation.invariants import express, invariants

MAX_FREE_OBJECTS = 12
MAX_BRANCHES = 16
ROOTS_IN_ONE = 24  # room for the factors into which a root splits
RATIONALIZING_BUDGET = 50_000  # products of terms


class Formula(NamedTuple):
    value: Scalar
    text: str
    notes: tuple[str, ...] = ()


def find_formulas(
    quantities: Sequence[Scalar],
    figures: Figures,
) -> list[tuple[Formula, ...]]:
    """The formulas of the quantities, once for each open choice that changes them."""
    statement = figures.program.statement
    roots = [part.term for part in quantities]
    used = ancestors(roots)
    if sum(term.op in (Op.FREE_POINT, Op.FREE_VECTOR) for term in used) > MAX_FREE_OBJECTS:
        raise GaveUp(f"out of size: a formula may have at most {MAX_FREE_OBJECTS} free points and vectors")
    branches = choices_of(figures, [term for term in statement.terms if term in used])
    if len(branches) > MAX_BRANCHES:
        raise GaveUp(f"out of size: the figure has more than {MAX_BRANCHES} branches")
    facts = [fact for group in figure_facts(statement, roots) for fact in group]
    facts = [fact for fact in facts if any(atom.relation in (">", ">=") for atom in fact.atoms)]
    cases = {}
    try:
        for choices in branches:
            frame = Coordinates(roots + terms_of(facts), figures, choices, turned=False)
            for fact in facts:
                frame.assume(fact)
            values = [frame.scalar(root) for root in roots]
            case = tuple(map(_Writer(frame).formula, values))
            cases[tuple(part.text for part in case)] = case
    except (TooLarge, ZeroDivisionError) as cause:
        raise GaveUp(f"out of size: {cause}") from None
    return [cases[texts] for texts in sorted(cases)]


class _Writer:
    """Writes values in a second field, whose variables are the invariants, parameters and roots."""

    def __init__(self, frame: Coordinates) -> None:
        self.frame = frame
        self.statement = frame.figures.program.statement
        self.movable = not any(term.op in (Op.ORIGIN, Op.AXIS) for term in frame.values)
        self.generators = invariants(frame) if self.movable else []
        self.names = [generator.name for generator in self.generators]
        self.meanings = [generator.quantity for generator in self.generators]
        self.field = Field(
            len(self.generators) + len(frame.leaves) + len(frame.field.radicands) * ROOTS_IN_ONE
        )
        self.notes: dict[str, str] = {}
        self._parameters: dict[int, Exact] = {}
        self._roots: dict[int, Exact] = {}
        self._squares: list[tuple[Exact, Exact]] = []

    def formula(self, value: RootQuotient) -> Formula:
        written = self._value(self._rationalized(value))
        if written:
            for root, square in reversed(self._squares):
                written = self._simplified(written, root, square)
        text = self._show(written)
        notes = tuple(note for name, note in self.notes.items() if name in text)
        return Formula(as_formula(written, self.meanings, ()), text, notes)

    def _rationalized(self, value: RootQuotient) -> RootQuotient:
        """With no root below the line, unless that is longer or too much work."""
        if value.bottom == 1:
            return value
        field = self.frame.field
        meter = field.meter
        field.meter = Meter(RATIONALIZING_BUDGET)
        with suppress(TooLarge, ZeroDivisionError):
            rational = value.top / value.bottom
            constant = all(poly.is_constant() for poly in rational.polynomials())
            if constant or len(rational) <= len(value.top):
                value = RootQuotient(rational)
        field.meter = meter
        return value

    def _simplified(self, value: Exact, root: Exact, square: Exact) -> Exact:
        """With the square of the root replaced by its value, and r/r² written as 1/r."""
        above, below = (self._reduced(poly, root, square) for poly in value.polynomials())
        value = above / below
        radicand = square.parts[0]
        if value and not radicand.is_constant() and (value.denominator % radicand).is_zero():
            shorter = value * square / (root * root)
            if (value.parts[0] % root.parts[0]).is_zero():
                return shorter
        return value

    def _show(self, value: Exact) -> str:
        degrees = zip(*[poly.degrees() for poly in value.polynomials()], strict=True)
        names = [self.names[k] if max(column) > 0 else "_" for k, column in enumerate(degrees)]
        return Printer(names, ()).show(value)

    def _new(self, name: str, meaning: Scalar) -> Exact:
        if len(self.names) == self.field.variables:
            raise TooLarge("the formula has too many roots")
        self.names.append(name)
        self.meanings.append(meaning)
        return self.field.variable(len(self.names) - 1)

    def _value(self, value: RootQuotient) -> Exact:
        product = factored(value)
        total = self.field.number(product.constant)
        for factor, power in product.powers.items():
            parts = [
                prod(map(self._root, roots_in(mask)), start=self._poly(poly))
                for mask, poly in factor.value.parts.items()
            ]
            total *= sum(parts, self.field.zero) ** power
        return total

    def _root(self, index: int) -> Exact:
        if index in self.frame.signs.either_sign:
            raise GaveUp("out of scope: an open choice could not be told apart")
        if index not in self._roots and index in self.frame.cosines:
            self._roots[index] = self._new(repr(self.frame.cosines[index]), self.frame.cosines[index])
        if index not in self._roots:
            self._roots[index] = self._root_of(self._value(RootQuotient(self.frame.field.radicand(index))))
        return self._roots[index]

    def _root_of(self, square: Exact) -> Exact:
        """Squares come out of the root, which may split further in lengths than it did in coordinates."""
        field = self.field
        scale, factors = (square.parts[0] * square.denominator).factor()
        size = Fraction(int(scale.p), int(scale.q))
        root = field.number(Fraction(1, size.denominator))
        inside = field.number(1 if size > 0 else -1)
        for prime, power in small_factors(abs(size.numerator) * size.denominator):
            root *= prime ** (power // 2)
            if power % 2:
                root *= self._named_root(field.number(prime))
        for poly, power in factors:
            if power > 1:
                root *= self._size(field.polynomial(poly)) ** (int(power) // 2)
            if power % 2:
                inside *= field.polynomial(poly)
        if inside != 1:
            root *= self._named_root(inside)
        if square.denominator.is_one():
            return root
        return root / self._size(field.polynomial(square.denominator))

    def _size(self, value: Exact) -> Exact:
        (poly,) = value.parts.values()
        lengths = {k for k, generator in enumerate(self.generators) if generator.power == 2}
        used = {k for k, degree in enumerate(poly.degrees()) if degree > 0}
        if used <= lengths and all(coefficient > 0 for coefficient in poly.coeffs()):
            return value
        return self._named_root(value * value, value)

    def _named_root(self, square: Exact, base: Exact | None = None) -> Exact:
        for root, known in self._squares:
            if known == square:
                return root
        text = self._show(base or square)
        meaning = as_formula(base or square, self.meanings, ())
        if base:
            root = self._new(f"|{text}|", abs(meaning))
        else:
            root = self._new(f"√{text}" if text.isalnum() else f"√({text})", sqrt(meaning))
        self._squares.append((root, square))
        return root

    def _reduced(self, poly: fmpq_mpoly, root: Exact, square: Exact) -> Exact:
        """With no power of the root above the first."""
        variable = root.parts[0].degrees().index(1)
        found = enumerate(coefficients(poly, variable, int(poly.degrees()[variable])))
        parts = (self.field.polynomial(part) * square ** (n // 2) * root ** (n % 2) for n, part in found)
        return sum(parts, self.field.zero)

    def _poly(self, poly: fmpq_mpoly) -> Exact:
        frame = self.frame
        placed = [self.movable and leaf.op in (Op.FREE_POINT, Op.FREE_VECTOR) for leaf, _ in frame.leaves]
        placed += [False] * (poly.context().nvars() - len(placed))
        groups: dict[tuple[tuple[int, ...], int], dict[tuple[int, ...], fmpq]] = defaultdict(dict)
        for powers, coefficient in poly.terms():
            inner = tuple(n if is_place else 0 for n, is_place in zip(powers, placed, strict=True))
            outer = tuple(n - m for n, m in zip(powers, inner, strict=True))
            groups[outer, sum(inner)][inner] = coefficient
        total = self.field.zero
        for (outer, degree), terms in groups.items():
            check_time()
            multiple = prod(
                (self._parameter(k) ** int(n) for k, n in enumerate(outer) if n), start=self.field.one
            )
            whole = poly.context().from_dict(terms)
            found = express(whole, self.generators, frame) if degree else {(): whole.leading_coefficient()}
            for indices, coefficient in found.items():
                factors = (self.field.variable(k) ** self.generators[k].power for k in indices)
                total += prod(factors, start=multiple) * self.field.polynomial(self.field.unit * coefficient)
        return total

    def _parameter(self, index: int) -> Exact:
        if index not in self._parameters:
            self._parameters[index] = self._new(*self._meaning(*self.frame.leaves[index]))
        return self._parameters[index]

    def _meaning(self, leaf: Term, part: int) -> tuple[str, Scalar]:
        statement = self.statement
        dimension = self.frame.dimension
        if leaf.op in (Op.SYMBOL, Op.COS):
            return statement.say(leaf), Scalar(leaf)
        if leaf.op in (Op.FREE_POINT, Op.FREE_VECTOR):
            place = Term(Op.MINUS, leaf, Term(Op.ORIGIN)) if leaf.op == Op.FREE_POINT else leaf
            coordinate = Term(Op.DOT, place, Term(Op.AXIS, value=part))
            return f"{'xyz'[part]}({statement.names[leaf]})", Scalar(coordinate)
        owner = next((P for P in statement.points if P.term.args and leaf in P.term.args[0].args[1:]), None)
        if owner is None or leaf.op != Op.ALONG:
            where = (
                f"where {statement.say(owner)} lies, and {statement.describe(owner)}" if owner else "a locus"
            )
            raise GaveUp(f"the value has no formula in the free objects alone: it depends on {where}")
        base = Point(owner.term.args[0].args[0], dimension)
        along = Vector(leaf.args[0], dimension)
        name = f"t({statement.say(owner)})"
        self.notes[name] = (
            f"{name} is defined by {statement.say(owner - base)} = {name} ({statement.say(along)})."
        )
        return name, ((owner - base) | along) / along.square
