"""Polynomial conditions on real variables, some of which are square roots."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from euclid_ring.predicate import Relation
from rewriting.budgets import Meter
from theorems.checker.real.polynomials import coefficients, factors, sign_of, variables_of

SIGNS: dict[Relation, tuple[int, ...]] = {"=": (0,), "!=": (-1, 1), ">": (1,), ">=": (0, 1)}


class Condition(NamedTuple):
    """A polynomial compared with zero."""

    poly: fmpq_mpoly
    relation: Relation

    @property
    def is_strict(self) -> bool:
        return 0 not in SIGNS[self.relation]

    def denied(self) -> Condition:
        """The condition that holds just where this one fails."""
        opposite: dict[Relation, Relation] = {"=": "!=", "!=": "=", ">": ">=", ">=": ">"}
        return Condition(-self.poly, opposite[self.relation])


class Constant(NamedTuple):
    """A variable, and the irreducible polynomial of which it is a root."""

    variable: int
    poly: fmpq_mpoly


@dataclass(frozen=True)
class System:
    """A solution gives each variable a real value, so that all the conditions hold.

    A variable that is a key of `radicands` is the square root, not negative, of its radicand, which must not
    be negative either. A radicand holds only such roots as come before its own in the ring.
    """

    ring: fmpq_mpoly_ctx
    conditions: tuple[Condition, ...]
    radicands: Mapping[int, fmpq_mpoly] = field(default_factory=dict)

    def reach(self, polys: Iterable[fmpq_mpoly]) -> set[int]:
        """The variables of the polynomials, with those under their roots."""
        found = {variable for poly in polys for variable in variables_of(poly)}
        for root in sorted(self.radicands, reverse=True):
            if root in found:
                found.update(variables_of(self.radicands[root]))
        return found

    @cached_property
    def polys(self) -> list[fmpq_mpoly]:
        return [*(poly for poly, _ in self.conditions), *self.radicands.values()]

    @cached_property
    def constant(self) -> Constant | None:
        """The first variable that an irreducible equation of its own makes an irrational number."""
        for poly, relation in self.conditions:
            present = variables_of(poly)
            if relation == "=" and len(present) == 1 and present[0] not in self.radicands:
                degrees = [factor.total_degree() for factor, _ in poly.factor()[1]]
                if degrees == [poly.total_degree()] and degrees[0] > 1:
                    return Constant(present[0], poly)
        return None

    @cached_property
    def dependent(self) -> set[int]:
        """The roots and the constant, which add no dimension."""
        if self.constant is None:
            return set(self.radicands)
        return {*self.radicands, self.constant.variable}

    @cached_property
    def free(self) -> list[int]:
        """The other variables that occur."""
        return sorted(self.reach(self.polys) - self.dependent)

    @cached_property
    def closed(self) -> list[int]:
        """The positions of the conditions that are not strict, apart from the constant's equation."""
        own = self.constant and Condition(self.constant.poly, "=")
        return [
            k for k, condition in enumerate(self.conditions) if not condition.is_strict and condition != own
        ]

    @cached_property
    def positive(self) -> set[int]:
        """The variables x for which a condition says x > 0."""
        found = set()
        for poly, relation in self.conditions:
            if _says_positive(poly, relation):
                found.update(variables_of(poly))
        return found

    def is_definite(self, poly: fmpq_mpoly) -> bool:
        """Whether its variables are positive and its coefficients have one sign, so that it is not zero."""
        if not self.positive.issuperset(variables_of(poly)):
            return False
        return len({coefficient > 0 for coefficient in poly.coeffs()}) == 1

    def keeps_from_zero(self, poly: fmpq_mpoly, meter: Meter) -> bool:
        """Whether each factor of the polynomial is definite, or divides that of a strict condition."""
        if self.is_definite(poly):
            return True
        strict = [condition.poly for condition in self.conditions if condition.is_strict]
        strict += [radicand for root, radicand in self.radicands.items() if root in self.positive]
        strict = [other for other in strict if other]
        return bool(poly) and all(
            self.is_definite(factor) or any(not other % factor for other in strict)
            for factor in factors([poly], meter)
        )

    def is_open(self, meter: Meter) -> bool:
        """Whether a solution's free variables can move a little: all is strict, and no radicand is zero."""
        if self.closed:
            return False
        return all(self.keeps_from_zero(radicand, meter) for radicand in self.radicands.values())

    def with_conditions(self, *more: Condition) -> System:
        return replace(self, conditions=(*self.conditions, *more))

    def mapped(self, change: Callable[[fmpq_mpoly], fmpq_mpoly]) -> System:
        """The system with each polynomial changed."""
        conditions = tuple(Condition(change(poly), relation) for poly, relation in self.conditions)
        radicands = {root: change(radicand) for root, radicand in self.radicands.items()}
        return System(self.ring, conditions, radicands).tidied()

    def tidied(self) -> System:
        """The same solutions, without repeats. Each x > 0 stays, so what is definite is just its sign."""
        kept: list[Condition] = []
        for poly, relation in self.conditions:
            if not poly or (self.is_definite(poly) and not _says_positive(poly, relation)):
                sign = sign_of(poly.leading_coefficient())
                if sign not in SIGNS[relation]:
                    return System(self.ring, (Condition(self.ring.constant(0), ">"),))
                continue
            condition = Condition(poly / abs(poly.leading_coefficient()), relation)
            if condition not in kept:
                kept.append(condition)
        return replace(self, conditions=tuple(kept))


def system_of(ring: fmpq_mpoly_ctx, conditions: Iterable[Condition]) -> System:
    """The same solutions. With r ≥ 0 or r > 0, r² = f makes r a root if f has only earlier variables."""
    conditions = list(conditions)
    rest = []
    radicands: dict[int, fmpq_mpoly] = {}
    for poly, relation in conditions:
        if relation == "=" and not poly.is_constant():
            last = variables_of(poly)[-1]
            r = ring.gen(last)
            signed = Condition(r, ">") in conditions or Condition(r, ">=") in conditions
            parts = coefficients(poly, last)
            if (
                signed
                and last not in radicands
                and len(parts) == 3
                and not parts[1]
                and parts[2].is_constant()
            ):
                radicands[last] = -parts[0] / parts[2]
                continue
        rest.append(Condition(poly, relation))
    implied = [Condition(ring.gen(root), ">=") for root in radicands]
    return System(
        ring, tuple(condition for condition in rest if condition not in implied), radicands
    ).tidied()


def _says_positive(poly: fmpq_mpoly, relation: Relation) -> bool:
    return relation == ">" and len(poly) == 1 and poly.total_degree() == 1 and poly.coefficient(0) > 0
