"""Deciding whether polynomial conditions, with square roots, have a real solution.

    decide(System(ring, (*hypotheses, goal.denied()), radicands), Meter(WORK))

answers with a `Point`, which is an exact counterexample to the goal, or with a `Refutation`, which
`theorems.checker.real.inferences.refute` replays. It raises `TooLarge` when the meter runs out.

The cost of a cylindrical decomposition grows doubly exponentially with the number of variables, and most of
it lies in the cells of lower dimension, whose points are irrational. So linear equations are solved and
scale is fixed first. Then each ≥ is split into > and =: what is strict needs only the open cells, and an
equation often gives a variable or contradicts a few small conditions.

Reference: Yang, Hou and Xia, "Automated discovering and proving for geometric inequalities".
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import fmpq_mpoly, fmpz_mat

from rewriting.budgets import Meter, TooLarge
from theorems.checker.real.cells import Decomposition
from theorems.checker.real.inferences import (
    Decomposed,
    Refutation,
    Scaled,
    Solved,
    SplitCondition,
    SplitProduct,
    SplitRoot,
    by_condition,
    by_factors,
    by_root,
    by_scaling,
    by_solving,
    can_solve,
    weakened,
)
from theorems.checker.real.points import Point
from theorems.checker.real.polynomials import degree, factorization, variables_of
from theorems.checker.real.stacks import real_roots
from theorems.checker.real.system import System

WORK = 8_000_000
MOST_VARIABLES = 5
TOO_LARGE = "out of size: the cylindrical decomposition grew too large"


@dataclass
class Tally:
    """What a search built, for the words of a proof."""

    cells: int = 0
    decompositions: int = 0
    only_open: bool = True


def decide(system: System, meter: Meter, tally: Tally | None = None) -> Point | Refutation:
    """A solution with a value for every variable of the ring, or the proof that there is none."""
    answer = _Search(meter, tally or Tally()).run(system)
    if isinstance(answer, Point):
        return filled(answer, range(system.ring.nvars()))
    return answer


def filled(point: Point, variables: Sequence[int]) -> Point:
    """The point with 0 for each of these variables that no condition gave a value."""
    for variable in variables:
        if point.coordinate(variable) is None:
            point = point.with_value(variable, 0)
    return point


def approximate(point: Point, variable: int) -> float:
    """A coordinate as the nearest float, or very nearly."""
    x = point.ring.gen(variable)
    if point.sign(x) == 0:
        return 0.0
    bits = 64
    while (ball := point.enclosure(x, bits)).rel_accuracy_bits() < 60:
        bits *= 2
    return float(ball)


def solved_for(point: Point, system: System, condition: int, variable: int) -> Point:
    """The point with the value that a linear equation gives to the variable."""
    equation = system.conditions[condition].poly
    point = filled(point, [other for other in variables_of(equation) if other != variable])
    [value] = real_roots(point, equation, variable)
    return point.extended(value)


class _Search:
    def __init__(self, meter: Meter, tally: Tally) -> None:
        self.meter, self.tally = meter, tally

    def run(self, system: System) -> Point | Refutation:
        for index, (poly, _) in enumerate(system.conditions):
            if poly.is_constant() and not isinstance(proof := self._cells(system, [index]), Point):
                return proof
        if found := linear_equation(system, self.meter):
            rest = self.run(by_solving(system, *found, self.meter))
            return solved_for(rest, system, *found) if isinstance(rest, Point) else Solved(*found, rest)
        if scaling := scaling_of(system):
            return self._scale(system, *scaling)
        if (reducible := reducible_equation(system, self.meter)) is not None:
            return self._split_product(system, reducible)
        if equations_of(system):
            return self._with_equation(system)
        for root, radicand in sorted(system.radicands.items()):
            if not system.keeps_from_zero(radicand, self.meter):
                return self._split_root(system, root)
        if system.closed:
            return self._split_condition(system, system.closed[-1])
        return self._cells(system, range(len(system.conditions)))

    def _scale(self, system: System, variable: int, weights: tuple[int, ...]) -> Point | Refutation:
        proofs = {}
        cases = dict(zip((-1, 0, 1), by_scaling(system, variable, weights), strict=True))
        for value in (1, -1, 0):
            answer = self.run(cases[value])
            if isinstance(answer, Point):
                return answer.with_value(variable, value)
            proofs[value] = answer
        return Scaled(variable, weights, (proofs[-1], proofs[0], proofs[1]))

    def _split_root(self, system: System, root: int) -> Point | Refutation:
        positive, zero = by_root(system, root)
        if isinstance(first := self.run(positive), Point):
            return first
        if isinstance(second := self.run(zero), Point):
            return second.with_value(root, 0)
        return SplitRoot(root, (first, second))

    def _split_condition(self, system: System, index: int) -> Point | Refutation:
        positive, zero = by_condition(system, index)
        if isinstance(first := self.run(positive), Point):
            return first
        if isinstance(second := self.run(zero), Point):
            return second
        return SplitCondition(index, (first, second))

    def _split_product(self, system: System, index: int) -> Point | Refutation:
        proofs = []
        for case in by_factors(system, index, self.meter):
            if isinstance(answer := self.run(case), Point):
                return answer
            proofs.append(answer)
        return SplitProduct(index, tuple(proofs))

    def _with_equation(self, system: System) -> Point | Refutation:
        """An equation that came from a case may contradict the conditions that are no larger than it."""
        everything = range(len(system.conditions))
        size = min(map(len, equations_of(system)))
        plain = [
            index
            for index, (poly, _) in enumerate(system.conditions)
            if len(poly) <= max(size, 4) and not set(variables_of(poly)) & set(system.radicands)
        ]
        if len(plain) < len(everything) and not isinstance(proof := self._cells(system, plain), Point):
            return proof
        return self._cells(system, everything)

    def _cells(self, system: System, used: Sequence[int]) -> Point | Refutation:
        system = weakened(system, used)
        order = order_of(system)
        cells = Decomposition(system, order, system.is_open(self.meter), self.meter)
        if solution := next(cells.solutions(), None):
            return solution.point
        if order:
            self.tally.cells += cells.visited - 1
            self.tally.decompositions += 1
            self.tally.only_open &= cells.only_open
        return Decomposed(tuple(used), tuple(order))


def equations_of(system: System) -> list[fmpq_mpoly]:
    """The polynomials that are said to be zero, apart from that of the constant."""
    closed = [system.conditions[index] for index in system.closed]
    return [poly for poly, relation in closed if relation == "="]


def linear_equation(system: System, meter: Meter, kept: Sequence[int] = ()) -> tuple[int, int] | None:
    """The position of the simplest equation that gives a variable which is not `kept`, and that variable."""
    found = [
        (int(equation.poly.total_degree()), len(equation.poly), index, variable)
        for index, equation in enumerate(system.conditions)
        for variable in variables_of(equation.poly)
        if variable not in kept and can_solve(system, equation, variable, meter)
    ]
    return min(found)[2:] if found else None


def reducible_equation(system: System, meter: Meter) -> int | None:
    """The position of the first equation that is a product or a power."""
    for index, (poly, relation) in enumerate(system.conditions):
        if relation == "=" and sum(power for _, power in factorization(poly, meter)[1]) > 1:
            return index
    return None


def scaling_of(system: System, kept: Sequence[int] = ()) -> tuple[int, tuple[int, ...]] | None:
    """A variable, and weights that make the system homogeneous and move it, but none of those `kept`."""
    if not system.free:
        return None
    size = system.ring.nvars()
    rows = [tuple(int(k == variable) for k in range(size)) for variable in kept]
    rows += dict.fromkeys(_differences(system))
    basis, rank = fmpz_mat([list(row) for row in rows] or [[0] * size]).nullspace()
    options = [
        (variable, tuple(int(basis[k, column]) for k in range(size)))
        for column in range(rank)
        for variable in system.free
        if basis[variable, column] != 0
    ]

    def merit(option: tuple[int, tuple[int, ...]]) -> tuple[bool, int]:
        return option[0] in system.positive, max(degree(poly, option[0]) for poly in system.polys)

    return max(options, key=merit, default=None)


def _differences(system: System) -> Iterator[tuple[int, ...]]:
    """The differences of exponents within each polynomial, all of which must have weight zero."""
    squares = [system.ring.gen(root) ** 2 - radicand for root, radicand in system.radicands.items()]
    for poly in [*(poly for poly, _ in system.conditions), *squares]:
        monomials = poly.monoms()
        for powers in monomials[1:]:
            yield tuple(int(k - first) for k, first in zip(powers, monomials[0], strict=True))


def order_of(system: System, first: Sequence[int] = ()) -> list[int]:
    """The free variables, so that those of low degree are projected first, as Brown advises."""

    def weight(variable: int) -> tuple[bool, int, int, int]:
        holding = [poly for poly in system.polys if variable in system.reach([poly])]
        terms = [powers for poly in holding for powers in poly.monoms() if powers[variable]]
        is_constant = any(
            relation == "=" and variables_of(poly) == [variable] for poly, relation in system.conditions
        )
        highest = max(degree(poly, variable) for poly in holding)
        return is_constant, highest, max((sum(powers) for powers in terms), default=0), len(terms)

    order = [*first, *sorted(set(system.free) - set(first), key=weight, reverse=True)]
    if len(order) > MOST_VARIABLES:
        raise TooLarge(
            f"out of size: a cylindrical decomposition takes at most {MOST_VARIABLES} variables, "
            f"and this one has {len(order)}"
        )
    return order
