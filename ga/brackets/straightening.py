"""The standard-tableau normal form of a bracket polynomial.

A product of brackets is a tableau with a sorted row for each bracket. It is standard when its columns are
sorted too, and the standard tableaux are a basis of the bracket ring. Van der Waerden's syzygy turns a
tableau with a column out of order into a sum of earlier ones (Sturmfels, "Algorithms in Invariant Theory",
chapter 3).
"""

from __future__ import annotations

from functools import lru_cache
from heapq import heapify, heappop, heappush
from operator import gt

from ga.brackets.nodes import Rational
from ga.brackets.polynomials import BUDGET, Polynomial, Row
from ga.permutations import ordered, splits
from rewriting import BudgetExceeded
from rewriting.budgets import Meter

Tableau = tuple[Row, ...]


@lru_cache(maxsize=1 << 16)
def _syzygy(upper: Row, lower: Row) -> tuple[tuple[int, Row, Row], ...]:
    """Van der Waerden's relation for two rows, as a sum with earlier upper rows. Empty if they are standard.

    Rows are negated here (see `straightened`), so a column is out of order where it increases.
    """
    upper, lower = _negated(upper), _negated(lower)
    column = next((i for i, wrong in enumerate(map(gt, upper, lower)) if wrong), None)
    if column is None:
        return ()
    terms = []
    for sign, down, up in splits(lower[: column + 1] + upper[column:], column + 1):
        first, new_upper = ordered(upper[:column] + up)
        second, new_lower = ordered(down + lower[column + 1 :])
        if first and second and new_upper != upper:
            terms.append((-sign * first * second, _negated(new_upper), _negated(new_lower)))
    return tuple(terms)


def _negated(row: Row) -> Row:
    return tuple(-point for point in row)


def straightened(polynomial: Polynomial, budget: int = BUDGET) -> Polynomial:
    """Rewrite until every column is in order. A flat is the last row. The budget counts terms made.

    A rewrite gives only earlier tableaux, so taking the latest first meets each tableau once. Points are
    negated meanwhile, which makes the latest the least, as the heap wants.
    """
    pending: dict[Tableau, Rational] = {
        (*map(_negated, rows), _negated(flat)): value for (rows, flat), value in polynomial.items()
    }
    heap = list(pending)
    heapify(heap)
    standard: Polynomial = {}
    meter = Meter(budget, f"straightening stopped at its budget of {budget} terms", BudgetExceeded)
    while heap:
        tableau = heappop(heap)
        if not (value := pending.pop(tableau)):
            continue
        last = len(tableau) - 1
        for i in range(last):
            if terms := _syzygy(tableau[i], tableau[i + 1]):
                break
        else:
            standard[tuple(map(_negated, tableau[:-1])), _negated(tableau[-1])] = value
            continue
        meter.spend(len(terms))
        others = tableau[:i] + tableau[i + 2 : last]
        flat = tableau[last]
        for sign, upper, lower in terms:
            if i + 1 == last:
                new = (*sorted((*others, upper), reverse=True), lower)
            else:
                new = (*sorted((*others, upper, lower), reverse=True), flat)
            if new in pending:
                pending[new] += sign * value
            else:
                pending[new] = sign * value
                heappush(heap, new)
    return standard
