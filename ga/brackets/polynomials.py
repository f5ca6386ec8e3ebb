"""Expanded form: sums of brackets of named points, each times a join of named points.

A join sorts its points, with a sign. A meet is expanded by the shuffle formula of the Grassmann-Cayley
algebra: the points of one flat are split, in every way, into those that fill the other flat up to a bracket
and those that remain (Sturmfels, "Algorithms in Invariant Theory", chapter 3).
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce

from ga.brackets import nodes
from ga.brackets.nodes import Rational
from ga.permutations import ordered, splits
from rewriting import BudgetExceeded, Term, walk
from rewriting.budgets import Meter

Row = tuple[int, ...]  # points by their place in an alphabet, increasing
Monomial = tuple[tuple[Row, ...], Row]  # sorted brackets, then the flat (empty for a scalar)
Polynomial = dict[Monomial, Rational]

BUDGET = 500_000


def collect(terms: Iterable[tuple[Monomial, Rational]]) -> Polynomial:
    total: Polynomial = {}
    for monomial, coefficient in terms:
        total[monomial] = total.get(monomial, 0) + coefficient
    return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}


def _boundary(polynomial: Polynomial) -> Polynomial:
    return collect(
        ((rows, rest), sign * coefficient)
        for (rows, flat), coefficient in polynomial.items()
        for sign, _, rest in splits(flat, 1)
    )


def _joins(left: Polynomial, right: Polynomial) -> Iterator[tuple[Monomial, Rational]]:
    for (rows, a), x in left.items():
        for (others, b), y in right.items():
            sign, flat = ordered(a + b)
            yield (tuple(sorted(rows + others)), flat), sign * x * y


class Alphabet:
    """Numbers the points in a fixed order, to turn terms into polynomials and back."""

    def __init__(self, rank: int, points: Sequence[Term], budget: int = BUDGET) -> None:
        self.rank = rank
        self.points = list(points)
        self.budget = budget
        self._too_large = f"expansion stopped at its budget of {budget} terms"
        self._read: dict[Term, Polynomial] = {point: {((), (i,)): 1} for i, point in enumerate(points)}
        self._brackets: dict[Row, Term] = {}

    @classmethod
    def of(cls, *terms: Term, budget: int = BUDGET) -> Alphabet:
        return cls(nodes.rank_of(terms[0]), nodes.points_in(*terms), budget)

    def read(self, root: Term) -> Polynomial:
        for term in walk(root, stop=self._read.__contains__):
            if term not in self._read:
                self._read[term] = self._expand(term, [self._read[arg] for arg in term.args])
        return self._read[root]

    def write(self, polynomial: Polynomial, step: int) -> Term:
        products = (self._product(monomial, polynomial[monomial]) for monomial in sorted(polynomial))
        return nodes.add(products, self.rank, step)

    def bracket(self, row: Row) -> Term:
        if row not in self._brackets:
            self._brackets[row] = nodes.bracket(*(self.points[i] for i in row))
        return self._brackets[row]

    def _product(self, monomial: Monomial, coefficient: Rational) -> Term:
        rows, flat = monomial
        factors = [*map(self.bracket, rows), *(self.points[i] for i in flat)]
        return nodes.join(nodes.number(coefficient, self.rank), *factors)

    def _expand(self, term: Term, parts: list[Polynomial]) -> Polynomial:
        if term.op == nodes.NUMBER:
            return {((), ()): term.value.label}
        if term.op == nodes.SUM:
            return collect(item for part in parts for item in part.items())
        if term.op == nodes.BOUNDARY:
            return _boundary(parts[0])
        if term.op == nodes.MEET:
            return reduce(self.meet, parts)
        joined = reduce(self.join, parts)
        if term.op == nodes.JOIN:
            return joined
        return collect(((tuple(sorted((*rows, flat))), ()), value) for (rows, flat), value in joined.items())

    def _product_meter(self) -> Meter:
        """The budget is for each product by itself."""
        return Meter(self.budget, self._too_large, BudgetExceeded)

    def join(self, left: Polynomial, right: Polynomial) -> Polynomial:
        self._product_meter().spend(len(left) * len(right))
        return collect(_joins(left, right))

    def meet(self, left: Polynomial, right: Polynomial) -> Polynomial:
        """Either flat may be the one that is split; the shorter result is kept."""
        return min((collect(self._shuffles(left, right, side)) for side in (True, False)), key=len)

    def _shuffles(
        self, left: Polynomial, right: Polynomial, split_left: bool
    ) -> Iterator[tuple[Monomial, Rational]]:
        self._product_meter().spend(len(left) * len(right))
        meter = self._product_meter()
        for (rows, a), x in left.items():
            for (others, b), y in right.items():
                shuffles = splits(a, self.rank - len(b)) if split_left else splits(b, len(a + b) - self.rank)
                for sign, front, back in shuffles:
                    order, row = ordered(front + b if split_left else a + back)
                    if order:
                        meter.spend(1)
                        brackets = tuple(sorted((*rows, *others, row)))
                        yield (brackets, back if split_left else front), sign * order * x * y
