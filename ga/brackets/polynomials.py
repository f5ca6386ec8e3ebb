"""Expanded form: sums of brackets of named points, each times a join of named points."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, reduce
from itertools import combinations

from ga.brackets import nodes
from ga.brackets.nodes import Rational
from rewriting import BudgetExceeded, Term, walk

Row = tuple[int, ...]  # points by their place in an alphabet, increasing
Monomial = tuple[tuple[Row, ...], Row]  # sorted brackets, then the flat (empty for a scalar)
Polynomial = dict[Monomial, Rational]

BUDGET = 500_000


@lru_cache(maxsize=1 << 16)
def ordered(points: Row) -> tuple[int, Row]:
    """The sign that sorts the points, zero if one repeats, and the sorted row."""
    if len(set(points)) < len(points):
        return 0, ()
    return (-1) ** sum(a > b for a, b in combinations(points, 2)), tuple(sorted(points))


def splits(row: Row, size: int) -> Iterator[tuple[int, Row, Row]]:
    """Each way to take `size` points to the front, with the sign of that shuffle."""
    for places in combinations(range(len(row)), size):
        sign = -1 if (sum(places) - size * (size - 1) // 2) % 2 else 1
        yield sign, tuple(row[i] for i in places), tuple(x for i, x in enumerate(row) if i not in places)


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


class Alphabet:
    """Numbers the points in a fixed order, to turn terms into polynomials and back."""

    def __init__(self, rank: int, points: Sequence[Term], budget: int = BUDGET) -> None:
        self.rank, self.points, self.budget = rank, list(points), budget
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

    def _afford(self, terms: int) -> None:
        if terms > self.budget:
            raise BudgetExceeded(f"expansion stopped at its budget of {self.budget} terms")

    def join(self, left: Polynomial, right: Polynomial) -> Polynomial:
        self._afford(len(left) * len(right))
        return collect(
            ((tuple(sorted(rows + others)), flat), sign * x * y)
            for (rows, a), x in left.items()
            for (others, b), y in right.items()
            for sign, flat in [ordered(a + b)]
        )

    def meet(self, left: Polynomial, right: Polynomial) -> Polynomial:
        """Either flat may be the one that is split; the shorter result is kept."""
        return min((collect(self._shuffles(left, right, side)) for side in (True, False)), key=len)

    def _shuffles(
        self, left: Polynomial, right: Polynomial, split_left: bool
    ) -> Iterator[tuple[Monomial, Rational]]:
        self._afford(len(left) * len(right))
        count = 0
        for (rows, a), x in left.items():
            for (others, b), y in right.items():
                shuffles = splits(a, self.rank - len(b)) if split_left else splits(b, len(a + b) - self.rank)
                for sign, front, back in shuffles:
                    order, row = ordered(front + b if split_left else a + back)
                    if order:
                        self._afford(count := count + 1)
                        brackets = tuple(sorted((*rows, *others, row)))
                        yield (brackets, back if split_left else front), sign * order * x * y
