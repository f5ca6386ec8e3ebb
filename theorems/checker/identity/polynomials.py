"""Polynomials in the real unknowns of a statement, and what is known of their values.

A *case* of the statement is a choice of its symbols that meets all that it assumes. Each variable has a
real value in each case. A polynomial is shown to vanish in every case by dividing it by others that do,
and Buchberger's algorithm finds more of those. Nothing rests on their being a Gröbner basis: any division
is sound. The reference is Cox, Little and O'Shea, "Ideals, Varieties, and Algorithms", chapter 2.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from rewriting.budgets import Meter, TooLarge
from theorems.checker.identity.expressions import Inconclusive

STEP = 30  # what a step of the interpreter costs, in products of terms
_HIGHEST_SATURATION = 3


class Rule(NamedTuple):
    """In every case the monomial `head` equals `top` over `bottom`, and `bottom` is not zero."""

    head: fmpq_mpoly
    top: fmpq_mpoly
    bottom: fmpq_mpoly


class Ring:
    """Metered arithmetic in so many variables. The polynomials in `nonzero` are zero in no case."""

    def __init__(self, variables: int, meter: Meter) -> None:
        self.context = fmpq_mpoly_ctx.get(("x", max(variables, 1)), "degrevlex")
        self.meter = meter
        self.one = self.context.constant(1)
        self.zero = self.context.constant(0)
        self.nonzero: list[fmpq_mpoly] = []
        self._width = 1 + variables // 32  # a term in more variables takes more memory
        self._used = 0

    def variable(self) -> fmpq_mpoly:
        if self._used == self.context.nvars():
            raise TooLarge("the statement has too many unknowns")
        self._used += 1
        return self.context.gen(self._used - 1)

    def spend(self, terms: int) -> None:
        self.meter.spend(STEP + terms * self._width)

    def times(self, x: fmpq_mpoly, y: fmpq_mpoly) -> fmpq_mpoly:
        self.spend(size(x) * size(y))
        return x * y

    def power(self, x: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
        total = self.one
        for _ in range(exponent):
            total = self.times(total, x)
        return total

    def note_nonzero(self, x: fmpq_mpoly) -> int:
        """Record that a polynomial is zero in no case. Returns its place in `nonzero`."""
        self.spend(len(self.nonzero))
        if x not in self.nonzero:
            self.nonzero.append(x)
        return self.nonzero.index(x)

    def nonzero_product(self, exponents: Counter[int]) -> fmpq_mpoly:
        """The product of members of `nonzero`, given by their places, to these powers."""
        total = self.one
        for place, exponent in exponents.items():
            total = self.times(total, self.power(self.nonzero[place], exponent))
        return total

    def rule_of(self, zero: fmpq_mpoly) -> Rule:
        """The equation `zero` = 0, solved for its leading monomial."""
        head = self.context.term(exp_vec=zero.monomial(0))
        return Rule(head, head - zero / zero.leading_coefficient(), self.one)

    def remainder(self, x: fmpq_mpoly, rules: Sequence[Rule]) -> fmpq_mpoly:
        """A polynomial that is zero in just the cases where x is, if the rules hold.

        For x = quotient·head + rest, the rule gives bottom·x = quotient·top + bottom·rest.
        """
        changed = True
        while x and changed:
            changed = False
            for head, top, bottom in rules:
                self.spend(len(x))
                quotient, rest = divmod(x, head)
                if quotient:
                    x = self.times(quotient, top) + (rest if bottom.is_one() else self.times(bottom, rest))
                    changed = True
        return x


def size(x: fmpq_mpoly) -> int:
    """The number of terms, where a term with a long coefficient counts as several."""
    return len(x) * (1 + max(map(fmpq.height_bits, x.coeffs()), default=0) // 256)


class Relations:
    """What holds in every case: `definitions` of variables, and polynomials that are zero (`assumed`)."""

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.definitions: list[Rule] = []
        self.assumed: list[fmpq_mpoly] = []
        self._derived: list[Rule] = []  # each has a bottom of 1
        self._pairs: list[tuple[int, int, int]] = []  # a heap of the degree, and two places in `_derived`

    def __bool__(self) -> bool:
        return bool(self.definitions or self.assumed or self._derived)

    def remainder(self, x: fmpq_mpoly) -> fmpq_mpoly:
        # A definition speaks of earlier variables, so the latest goes first.
        return self.ring.remainder(x, [*reversed(self.definitions), *self._derived])

    def all_vanish(self, polynomials: Sequence[fmpq_mpoly]) -> bool:
        """True only if each is zero in every case. Real numbers are zero if the sum of their squares is."""
        if all(map(self.vanishes, polynomials)):
            return True
        squares = self.ring.zero
        for x in polynomials:
            self.ring.spend(len(squares))
            squares = squares + self.ring.times(x, x)
        return self.vanishes(squares)

    def vanishes(self, x: fmpq_mpoly) -> bool:
        """True only if x is zero in every case: it leaves no remainder, perhaps after a non-zero factor."""
        x = self.remainder(x)
        while x and self._derive():
            x = self.remainder(x)
        if x and self and self.ring.nonzero:
            factor = self.ring.nonzero_product(Counter(range(len(self.ring.nonzero))))
            for _ in range(_HIGHEST_SATURATION):
                x = self.remainder(self.ring.times(x, factor))
        return not x

    def _derive(self) -> bool:
        """Add one rule, if any is left to find. The remainder of a zero is a zero."""
        for zero in self._further_zeros():
            if rest := self.remainder(zero):
                if rest.is_constant():
                    raise Inconclusive("the assumptions contradict each other")
                self._add(self.ring.rule_of(rest))
                return True
        return False

    def _further_zeros(self) -> Iterable[fmpq_mpoly]:
        """The assumptions; then, for two rules, the difference of what they make of a common multiple."""
        while self.assumed:
            yield self.assumed.pop(0)
        while self._pairs:
            _, i, j = heappop(self._pairs)
            first, second = self._derived[i], self._derived[j]
            common = first.head.gcd(second.head)
            times = self.ring.times
            yield times(second.head / common, first.top) - times(first.head / common, second.top)

    def _add(self, rule: Rule) -> None:
        for place, other in enumerate(self._derived):
            self.ring.spend(1)
            common = rule.head.gcd(other.head)
            if not common.is_one():  # heads with no common variable give nothing new
                degree = int((rule.head * other.head / common).total_degree())
                heappush(self._pairs, (degree, place, len(self._derived)))
        self._derived.append(rule)
