"""Exact values as formulas in the free objects."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from math import prod
from typing import Any, NamedTuple

from euclid_ring import Point, Scalar, Vector, sqrt
from euclid_ring.numeric import as_formula
from ga.scalars import Exact, Field, TooLarge
from ga.scalars.printing import Printer
from rewriting import Term
from theorems.evaluation.invariants import express, invariants
from theorems.figures.sampling import Figures
from theorems.figures.tracing import ancestors
from theorems.inequalities.conditions import figure_facts, terms_of
from theorems.inequalities.coordinates import Coordinates, choices_of
from theorems.inequalities.factors import factored
from theorems.inequalities.quotients import Quotient
from theorems.task import Deadline, GaveUp

MOST_FREE_OBJECTS = 12
MOST_BRANCHES = 16


class Formula(NamedTuple):
    value: Scalar
    text: str
    notes: tuple[str, ...] = ()


def find_formulas(
    quantities: Sequence[Scalar], figures: Figures, deadline: Deadline
) -> list[tuple[Formula, ...]]:
    """The formulas of the quantities, once for each open choice that changes them."""
    statement, roots = figures.program.statement, [part.term for part in quantities]
    used = ancestors(roots)
    if sum(term.op in ("free_point", "free_vector") for term in used) > MOST_FREE_OBJECTS:
        raise GaveUp(f"out of size: a formula may have at most {MOST_FREE_OBJECTS} free points and vectors")
    branches = choices_of(figures, [term for term in statement.terms if term in used])
    if len(branches) > MOST_BRANCHES:
        raise GaveUp(f"out of size: the figure has more than {MOST_BRANCHES} branches")
    facts = [fact for group in figure_facts(statement, roots) for fact in group]
    facts = [fact for fact in facts if any(atom.relation in (">", ">=") for atom in fact.atoms)]
    cases = {}
    try:
        for choices in branches:
            frame = Coordinates(roots + terms_of(facts), figures, deadline, choices, turned=False)
            for fact in facts:
                frame.assume(fact)
            values = [frame.value(root) for root in roots]
            case = tuple(map(_Writer(frame).formula, values))
            cases[tuple(part.text for part in case)] = case
    except (TooLarge, ZeroDivisionError) as cause:
        raise GaveUp(f"out of size: {cause}") from None
    return [cases[texts] for texts in sorted(cases)]


class _Writer:
    """Writes values in a second field, whose variables are the invariants, parameters and roots."""

    def __init__(self, frame: Coordinates) -> None:
        self.frame, self.statement = frame, frame.figures.program.statement
        self.movable = not any(term.op in ("origin", "axis") for term in frame.values)
        self.generators = invariants(frame) if self.movable else []
        self.names = [generator.name for generator in self.generators]
        self.meanings = [generator.quantity for generator in self.generators]
        self.field = Field(len(self.generators) + len(frame.leaves) + len(frame.field.radicands))
        self.notes: dict[str, str] = {}
        self._parameters: dict[int, Exact] = {}
        self._roots: dict[int, Exact] = {}
        self._squares: list[tuple[Exact, Exact]] = []

    def formula(self, value: Quotient) -> Formula:
        if value.bottom != 1:
            with suppress(TooLarge, ZeroDivisionError):
                rational = value.top / value.bottom
                constant = all(poly.is_constant() for poly in rational.polynomials())
                value = Quotient(rational) if constant or len(rational) <= len(value.top) else value
        written = self._value(value)
        for root, square in self._squares:
            below = square.parts[0]
            if written and not below.is_constant() and (written.denominator % below).is_zero():
                shorter = written * square / (root * root)  # r/r² is written 1/r
                written = shorter if (written.parts[0] % root.parts[0]).is_zero() else written
        text = self._show(written)
        notes = tuple(note for name, note in self.notes.items() if name in text)
        return Formula(as_formula(written, self.meanings, ()), text, notes)

    def _show(self, value: Exact) -> str:
        degrees = zip(*[poly.degrees() for poly in value.polynomials()], strict=True)
        names = [self.names[k] if max(column) > 0 else "_" for k, column in enumerate(degrees)]
        return Printer(names, ()).show(value)

    def _new(self, name: str, meaning: Scalar) -> Exact:
        self.names.append(name)
        self.meanings.append(meaning)
        return self.field.variable(len(self.names) - 1)

    def _value(self, value: Quotient) -> Exact:
        product = factored(value)
        total = self.field.number(product.constant)
        for factor, power in product.powers.items():
            parts = [
                prod(
                    (self._root(k) for k in range(mask.bit_length()) if mask >> k & 1), start=self._poly(poly)
                )
                for mask, poly in factor.value.parts.items()
            ]
            total *= sum(parts, self.field.zero) ** power
        return total

    def _root(self, index: int) -> Exact:
        if index in self.frame.signs.either_sign:
            raise GaveUp("out of scope: an open choice could not be told apart")
        if index not in self._roots:
            self._roots[index] = self._root_of(self._value(Quotient(self.frame.field.radicand(index))))
        return self._roots[index]

    def _root_of(self, square: Exact) -> Exact:
        scale, factors = square.parts[0].factor()
        size = sqrt(abs(Fraction(int(scale.p), int(scale.q))))
        if (
            [power for _, power in factors] == [2]
            and size.term.op == "number"
            and square.denominator.is_one()
        ):
            inside, outside = self.field.polynomial(factors[0][0]), Fraction(size.term.value)
            if any(inside == self.field.variable(k) for k, g in enumerate(self.generators) if g.power == 2):
                return inside * outside  # a length
            root = self._new(f"|{self._show(inside)}|", abs(as_formula(inside, self.meanings, ())))
            self._squares.append((root, inside * inside))
            return root * outside
        text = self._show(square)
        root = self._new(
            f"√{text}" if text.isalnum() else f"√({text})", sqrt(as_formula(square, self.meanings, ()))
        )
        self._squares.append((root, square))
        return root

    def _poly(self, poly: Any) -> Exact:
        frame = self.frame
        placed = [self.movable and leaf.op in ("free_point", "free_vector") for leaf, _ in frame.leaves]
        placed += [False] * (poly.context().nvars() - len(placed))
        groups: dict[tuple[tuple[int, ...], int], dict[tuple[int, ...], Any]] = defaultdict(dict)
        for powers, coefficient in poly.terms():
            inner = tuple(n * is_place for n, is_place in zip(powers, placed, strict=True))
            outer = tuple(n - m for n, m in zip(powers, inner, strict=True))
            groups[outer, sum(inner)][inner] = coefficient
        total = self.field.zero
        for (outer, degree), terms in groups.items():
            frame.deadline.check()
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
        statement, dimension = self.statement, self.frame.dimension
        if leaf.op in ("symbol", "cos"):
            return statement.say(leaf), Scalar(leaf)
        if leaf.op in ("free_point", "free_vector"):
            place = Term("minus", leaf, Term("origin")) if leaf.op == "free_point" else leaf
            return f"{'xyz'[part]}({statement.names[leaf]})", Scalar(
                Term("dot", place, Term("axis", value=part))
            )
        owner = next((P for P in statement.points if P.term.args and leaf in P.term.args[0].args[1:]), None)
        if owner is None or leaf.op != "along":
            where = (
                f"where {statement.say(owner)} lies, and {statement.describe(owner)}" if owner else "a locus"
            )
            raise GaveUp(f"the value has no formula in the free objects alone: it depends on {where}")
        base, along = Point(owner.term.args[0].args[0], dimension), Vector(leaf.args[0], dimension)
        name = f"t({statement.say(owner)})"
        self.notes[name] = (
            f"{name} is defined by {statement.say(owner - base)} = {name} ({statement.say(along)})."
        )
        return name, ((owner - base) | along) / along.square
