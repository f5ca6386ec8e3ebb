"""The proof that a system has no real solution: cases, each of which ends in a decomposition.

Each inference takes a system to smaller ones, of which one has a solution if it has. The proof names the
cases and the order of the variables. It holds no cell, since the kernel computes all of them again.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias

from flint import fmpq_mpoly

from rewriting.budgets import Meter
from theorems.checker.real.cells import Decomposition
from theorems.checker.real.polynomials import coefficients, degree, factors, product, variables_of
from theorems.checker.real.system import Condition, System
from theorems.checker.records import Index, Record, entry
from theorems.checker.rejection import need


class _Case(Record, frozen=True, tag_field="by"):
    """A proof that one system has no solution."""


class Decomposed(_Case, frozen=True, tag="cells"):
    """No cell meets the conditions that are `used`."""

    used: tuple[Index, ...]
    order: tuple[Index, ...]


class Scaled(_Case, frozen=True, tag="scaling"):
    """The variable may be taken as -1, 0 or 1, and there is a proof for each."""

    variable: Index
    weights: tuple[int, ...]
    cases: tuple[Refutation, Refutation, Refutation]


class Solved(_Case, frozen=True, tag="solving"):
    """An equation is solved for a variable."""

    condition: Index
    variable: Index
    rest: Refutation


class SplitCondition(_Case, frozen=True, tag="condition"):
    """What is not negative is positive or zero."""

    condition: Index
    cases: tuple[Refutation, Refutation]


class SplitRoot(_Case, frozen=True, tag="root"):
    """A square root is positive or zero."""

    root: Index
    cases: tuple[Refutation, Refutation]


class SplitProduct(_Case, frozen=True, tag="factors"):
    """One factor of an equation is zero."""

    condition: Index
    cases: tuple[Refutation, ...]


Refutation: TypeAlias = Decomposed | Scaled | Solved | SplitCondition | SplitRoot | SplitProduct


def refute(system: System, proof: Refutation, meter: Meter) -> None:
    """Return only if the proof shows that the system has no real solution."""
    meter.spend(100)
    if isinstance(proof, Decomposed):
        by_cells(weakened(system, proof.used), proof.order, meter)
        return
    if isinstance(proof, Solved):
        refute(by_solving(system, proof.condition, proof.variable, meter), proof.rest, meter)
        return
    if isinstance(proof, Scaled):
        systems = by_scaling(system, proof.variable, proof.weights)
    elif isinstance(proof, SplitCondition):
        systems = by_condition(system, proof.condition)
    elif isinstance(proof, SplitProduct):
        systems = by_factors(system, proof.condition, meter)
    else:
        systems = by_root(system, proof.root)
    for smaller, case in zip(systems, proof.cases, strict=True):
        refute(smaller, case, meter)


def by_cells(system: System, order: Sequence[Index], meter: Meter) -> None:
    """Each condition keeps its truth on a cell. Solutions that form an open set meet an open cell."""
    cells = Decomposition(system, order, system.is_open(meter), meter)
    need(next(cells.solutions(), None) is None, "the conditions hold on a cell of the decomposition")


def weakened(system: System, used: Sequence[Index]) -> System:
    """Some of the conditions, with the roots in them. A solution of all is a solution of these."""
    conditions = tuple(entry(system.conditions, index, "condition") for index in used)
    if conditions == system.conditions:
        return system
    reached = system.reach(poly for poly, _ in conditions)
    radicands = {root: radicand for root, radicand in system.radicands.items() if root in reached}
    return System(system.ring, conditions, radicands)


def by_scaling(system: System, variable: Index, weights: Sequence[int]) -> list[System]:
    """Multiplying each variable by t to its weight, for t > 0, takes solutions to solutions.

    That is so as all terms of a condition have one weight, and a radicand has twice that of its root. Some t
    takes a variable whose weight is not zero to -1, 0 or 1.
    """
    need(
        variable in system.free and entry(weights, variable, "weight") != 0, "scaling moves no free variable"
    )
    for poly, _ in system.conditions:
        need(len(_weights_of(poly, weights)) <= 1, "a condition is not homogeneous")
    for root, radicand in system.radicands.items():
        need(_weights_of(radicand, weights) <= {2 * weights[root]}, "a radicand is not homogeneous")
    return [_with_value(system, variable, value) for value in (-1, 0, 1)]


def _weights_of(poly: fmpq_mpoly, weights: Sequence[int]) -> set[int]:
    return {
        sum(int(k) * weight for k, weight in zip(powers, weights, strict=True)) for powers in poly.monoms()
    }


def _with_value(system: System, variable: int, value: int) -> System:
    return system.mapped(lambda poly: poly.subs({variable: value}))


def can_solve(system: System, equation: Condition, variable: Index, meter: Meter) -> bool:
    """Whether it says cx + d = 0 with c ≠ 0, has no roots, and leaves every radicand a polynomial."""
    poly, relation = equation
    if relation != "=" or variable not in system.free or degree(poly, variable) != 1:
        return False
    if set(variables_of(poly)) & set(system.radicands):
        return False
    c = coefficients(poly, variable)[1]
    if c.is_constant():
        return True
    return variable not in system.reach(system.radicands.values()) and system.keeps_from_zero(c, meter)


def by_solving(system: System, condition: Index, variable: Index, meter: Meter) -> System:
    """Put -d/c for x. A polynomial keeps its sign when an even power of c clears its denominator."""
    equation = entry(system.conditions, condition, "condition")
    need(can_solve(system, equation, variable, meter), "the equation does not give the variable")
    d, c = coefficients(equation.poly, variable)
    if c.is_constant():
        d /= c
        c /= c

    def substituted(poly: fmpq_mpoly) -> fmpq_mpoly:
        if degree(poly, variable) <= 0:
            return poly
        total = system.ring.constant(0)
        power = c ** (degree(poly, variable) % 2)
        for coefficient in reversed(coefficients(poly, variable)):
            total = product(coefficient, power, meter) - product(total, d, meter)
            power = product(power, c, meter)
        return total

    return system.with_conditions(Condition(c, "!=")).mapped(substituted)


def by_condition(system: System, condition: Index) -> list[System]:
    """If p ≥ 0 then p > 0 or p = 0."""
    poly, relation = entry(system.conditions, condition, "condition")
    need(relation == ">=", "only ≥ falls into two cases")
    return _replaced(system, condition, [Condition(poly, ">"), Condition(poly, "=")])


def by_factors(system: System, condition: Index, meter: Meter) -> list[System]:
    """If a product is zero then one of its factors is. They are sorted, whatever FLINT's order."""
    poly, relation = entry(system.conditions, condition, "condition")
    need(relation == "=" and poly, "only an equation falls into its factors")
    parts = sorted(factors([poly], meter), key=lambda factor: (len(factor), factor.monoms(), factor.coeffs()))
    return _replaced(system, condition, [Condition(factor, "=") for factor in parts])


def _replaced(system: System, condition: Index, cases: Sequence[Condition]) -> list[System]:
    before, after = system.conditions[:condition], system.conditions[condition + 1 :]
    return [replace(system, conditions=(*before, case, *after)) for case in cases]


def by_root(system: System, root: Index) -> list[System]:
    """A radicand is positive, or else it is zero and so is its root."""
    need(root in system.radicands, "the variable is no root")
    radicand = system.radicands[root]
    others = {other: under for other, under in system.radicands.items() if other != root}
    zero = System(system.ring, (Condition(radicand, "="), *system.conditions), others)
    positive = replace(system, conditions=(Condition(radicand, ">"), *system.conditions))
    return [positive, _with_value(zero, root, 0)]
