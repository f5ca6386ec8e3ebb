"""Shorten a bracket polynomial with Grassmann-Plücker relations.

A relation exchanges one point of a row with each point of a bracket in turn, and so writes a monomial as
a sum of others. It is used only if more terms cancel than appear, so the search is greedy and ends. The
result is short, but no normal form: `straightening.py` gives that.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations

from ga.brackets.polynomials import Monomial, Polynomial, collect
from ga.permutations import ordered

MAX_TERMS = 2000  # longer polynomials are left as they are


def _exchanges(monomial: Monomial) -> Iterator[list[tuple[Monomial, int]]]:
    """Sums equal to the monomial: a point of one row changes places with each point of a bracket."""
    brackets, flat = monomial
    rows = (*brackets, flat)
    for i, j in permutations(range(len(rows)), 2):
        if i == len(brackets):
            continue
        for place, point in enumerate(rows[j]):
            if point in rows[i]:
                continue
            terms = []
            for column, other in enumerate(rows[i]):
                new = list(rows)
                first, new[i] = ordered((*rows[i][:column], point, *rows[i][column + 1 :]))
                second, new[j] = ordered((*rows[j][:place], other, *rows[j][place + 1 :]))
                if second:
                    terms.append(((tuple(sorted(new[:-1])), new[-1]), first * second))
            yield terms


def _shortened(polynomial: Polynomial, monomial: Monomial) -> Polynomial:
    value = polynomial[monomial]
    for terms in _exchanges(monomial):
        change = collect([(monomial, -value), *((new, sign * value) for new, sign in terms)])
        appearing = sum(new not in polynomial for new in change)
        cancelled = sum(polynomial.get(new) == -added for new, added in change.items())
        if cancelled > appearing:
            return collect([*polynomial.items(), *change.items()])
    return polynomial


def contracted(polynomial: Polynomial) -> Polynomial:
    """Apply any relation that leaves fewer terms, until none does."""
    before = MAX_TERMS + 1
    while 1 < len(polynomial) < before:
        before = len(polynomial)
        for monomial in sorted(polynomial):
            if monomial in polynomial:
                polynomial = _shortened(polynomial, monomial)
    return polynomial
