"""The sign of a term from its sums and products as they were written, which multiplying out would hide."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from flint import fmpq_mpoly

from euclid_ring.operators import Op
from rewriting import Term
from theorems.checker.inequality.quotients import Quotient
from theorems.checker.inequality.reduction import Reduction
from theorems.core.result import Step
from theorems.methods.inequalities.findings import By, Finding, Writer, known, product, sharpest, total
from theorems.methods.inequalities.search import Search

DEEPEST_TERM = 12


def common_denominator(values: Sequence[Quotient]) -> fmpq_mpoly:
    multiple = values[0].facts.one
    for value in values:
        multiple *= value.bottom / multiple.gcd(value.bottom)
    return multiple


def combination(
    search: Search,
    value: Quotient,
    parts: Sequence[tuple[Quotient, Finding]],
    strict: bool,
    idea: str = "",
    lines: Callable[[Writer], Sequence[Step]] | None = None,
) -> Finding:
    """A finding about the numerator of a value that is the sum of these weights times polynomials."""
    facts = search.facts
    under = common_denominator([value, *(weight for weight, _ in parts)])
    summands = []
    for weight, found in parts:
        multiplier = facts.times(weight.top, under / weight.bottom)
        factors = [(search.of(multiplier, strict), 1), (found, 1)]
        summands.append(product(facts, facts.times(multiplier, found.polynomial), factors))
    spare = search.of(facts.reduced(under / value.bottom), True)
    summed = total(facts, summands, idea)
    if summed.by is By.SUM and lines:
        summed = replace(summed, lines=lines)
    return product(facts, value.top, [(summed, 1), (spare, -1)])


class Written:
    def __init__(self, reduction: Reduction, search: Search, strict: bool) -> None:
        self.reduction, self.search, self.strict = reduction, search, strict
        self._seen: dict[Term, Finding] = {}

    def by_parts(self, term: Term, depth: int = 0) -> Finding:
        """A finding about the numerator of a scalar's value, from the term's two arguments."""
        reduction, search, facts = self.reduction, self.search, self.search.facts
        value = reduction.scalar(term)
        if term.op not in (Op.ADD, Op.SUB, Op.MUL, Op.DIV) or depth >= DEEPEST_TERM:
            return known(facts, value.top)
        left, right = (reduction.scalar(arg) for arg in term.args)
        first, second = (self._of(arg, depth + 1) for arg in term.args)
        if term.op in (Op.ADD, Op.SUB):
            sign = facts.one if term.op == Op.ADD else -facts.one
            parts = [
                (Quotient(facts, facts.one, left.bottom), first),
                (Quotient(facts, sign, right.bottom), second),
            ]
            return combination(search, value, parts, self.strict)
        own, under_left, under_right = (search.of(each.bottom, True) for each in (value, left, right))
        power = 1 if term.op == Op.MUL else -1
        tops = [(first, 2)] if first is second and power == 1 else [(first, 1), (second, power)]
        return product(facts, value.top, [*tops, (own, 1), (under_left, -1), (under_right, -power)])

    def _of(self, term: Term, depth: int) -> Finding:
        if term not in self._seen:
            found = self.search.of(self.reduction.scalar(term).top, self.strict)
            if not found.settles(self.strict):
                found = sharpest(found, self.by_parts(term, depth))
            self._seen[term] = found
        return self._seen[term]
