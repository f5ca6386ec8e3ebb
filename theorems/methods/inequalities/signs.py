"""Reading the sign of an exact value from its form and from known signs. Every rule holds in every figure.

A value is factored, and each factor is tried by a few rules: all its terms have one sign, it is a product of
known facts, it is a completed square, one of its two parts has the larger square, or it is a multiple of a
fact plus something of the same sign. The rules call one another on smaller values. This is no decision
procedure: what it returns is a set of signs that is sure to hold the true one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from math import prod
from operator import or_

from ga.scalars import Exact, Field
from ga.scalars.substitution import coefficients
from rewriting.budgets import check_time
from theorems.core.figures.program import ANY_SIGN, NEGATIVE, POSITIVE, ZERO
from theorems.methods.inequalities.factors import (
    CODES,
    NOT_ZERO,
    Factor,
    Factored,
    factored,
    product_of,
    side_of,
    signs_in,
    size_of,
    sum_of,
)
from theorems.methods.inequalities.quotients import RootQuotient, roots_in
from theorems.methods.inequalities.witnesses import Witnesses

MAX_FACTS_MULTIPLIED = 3
MAX_FACTS_SUBTRACTED = 3
MAX_SUBTRACTIONS = 200
LONGEST_SUBTRACTED = 12  # terms of a fact
DEEPEST = 40


@dataclass(frozen=True, eq=False)
class Finding:
    """The signs that a value may have. `reason` is a template for the values in `shown`."""

    value: RootQuotient
    mask: int
    reason: str = ""
    uses: tuple[Finding, ...] = ()
    shown: tuple[Exact, ...] = ()


def _combined(first: Finding, second: Finding) -> Finding:
    told = [finding for finding in (first, second) if finding.reason]
    return Finding(
        first.value, first.mask & second.mask, "by both" if len(told) > 1 else "a root", tuple(told)
    )


def _signs_of_sum(a: int, b: int, excess: int) -> int:
    """The mask of a + b, given the signs of a, b and a² - b². It is empty if those cannot go together."""
    if excess > 0:
        return CODES[a] if a else 0
    if excess < 0:
        return CODES[b] if b else 0
    if a == b:
        return CODES[a]
    return ZERO if a == -b else 0


class Signs:
    """With `thorough`, the search goes on after ≥ 0 is found, in the hope of > 0."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.thorough = False
        self.either_sign: set[int] = set()  # the roots that stand for an open choice; no other is negative
        self.witnesses = Witnesses(field)
        self._facts: list[tuple[Factored, Finding]] = []
        self._not_zero: dict[Factor, Finding] = {}
        self._found: dict[Factor, Finding] = {}
        self._depth = 0
        self._subtraction_depth = 0
        self._subtractions = 0

    def assume(self, value: RootQuotient, mask: int, reason: str) -> None:
        fact = Finding(value, mask, reason.replace("{", "{{").replace("}", "}}"))
        product = factored(value)
        if not mask & ZERO:
            for factor in product.powers:
                self._not_zero.setdefault(factor, fact)
        if side_of(mask) and product.odd:
            self._facts.append((product, fact))
            self.witnesses.require(value, side_of(mask))
        self.forget()

    def forget(self) -> None:
        self._found.clear()
        self._subtractions = 0

    def of(self, value: RootQuotient | Exact) -> Finding:
        whole = value if isinstance(value, RootQuotient) else RootQuotient(value)
        product = factored(whole)
        mask = CODES[product.sign]
        uses = []
        open_factors = []  # those of odd power that may have either sign
        for factor, power in product.powers.items():
            odd = power % 2 == 1
            found = self.of_factor(factor) if odd else self._nonvanishing(factor)
            own = found.mask & ~ZERO if factor in product.divisors else found.mask
            if not odd:
                own = size_of(own)
            elif not side_of(own):
                open_factors.append(factor)
                own = size_of(own)
            mask = product_of(mask, own)
            if odd or factor not in product.divisors:
                uses.append(found)
        if open_factors:
            side = 0
            if len(open_factors) > 1:
                side, facts = self._from_facts(open_factors)
                uses += facts
            mask = product_of(mask, CODES[side] if side else NOT_ZERO)
        if list(product.powers.values()) == [1] and product.constant == 1:
            return uses[0]
        return Finding(whole, mask, "by its factors", tuple(uses))

    def _nonvanishing(self, factor: Factor) -> Finding:
        if factor in self._not_zero:
            return self._known(factor)
        simple = len(factor.value) == 2
        return self.of_factor(factor) if self.thorough or simple else self._known(factor)

    def _known(self, factor: Factor) -> Finding:
        fact = self._not_zero.get(factor)
        if fact is None:
            return Finding(RootQuotient(factor.value), ANY_SIGN)
        return Finding(RootQuotient(factor.value), NOT_ZERO, fact.reason)

    def of_factor(self, factor: Factor) -> Finding:
        if factor in self._found:
            return self._found[factor]
        check_time()
        best = self._found[factor] = self._known(factor)  # so that no argument is circular
        if self._depth >= DEEPEST or self.witnesses.changes_sign(factor.value):
            return best
        self._depth += 1
        try:
            for found in self._attempts(factor):
                mask = best.mask & found.mask
                if mask != best.mask:
                    best = found if mask == found.mask else _combined(best, found)
                    self._found[factor] = best
                if side_of(mask) and not (self.thorough and mask & ZERO):
                    break
        finally:
            self._depth -= 1
        return best

    def _attempts(self, factor: Factor) -> Iterator[Finding]:
        value = factor.value
        whole = RootQuotient(factor.value)
        if len(value) == 2 and max(value.parts):
            if max(value.parts).bit_length() - 1 not in self.either_sign:
                yield Finding(whole, POSITIVE | ZERO)
            yield self._root(value)
        elif len(value) > 2:
            yield self._term_by_term(value, self._known)
        side, facts = self._from_facts([factor])
        if side:
            strict = self._not_zero.get(factor) in facts
            known = Finding(whole, CODES[side] | (0 if strict else ZERO), "by the factors above", facts)
            yield replace(known, reason=facts[0].reason, uses=()) if len(facts) == 1 else known
        if len(value) > 2:
            yield self._term_by_term(value, self.of_factor)
            yield from self._completing_squares(value)
            if max(value.parts):
                yield self._by_squaring(value)
        if not max(value.parts) or len(value) > 2:
            yield from self._subtracting_facts(factor)

    def _root(self, root: Exact) -> Finding:
        index = max(root.parts).bit_length() - 1
        if index in self.either_sign:
            return Finding(RootQuotient(root), NOT_ZERO)
        radicand = self.of(self.field.radicand(index))
        if radicand.mask & ZERO:
            return Finding(RootQuotient(root), POSITIVE | ZERO)
        return Finding(RootQuotient(root), POSITIVE, "a root", (radicand,))

    def _term_by_term(self, value: Exact, of_squared: Callable[[Factor], Finding]) -> Finding:
        field = self.field
        total = ZERO
        uses: dict[Finding, None] = {}
        for roots, poly in value.parts.items():
            for powers, coefficient in poly.terms():
                mask = POSITIVE if coefficient > 0 else NEGATIVE
                parts = [(field.variable(k), power) for k, power in enumerate(powers) if power]
                parts += [(field.root(k), 1) for k in roots_in(roots)]
                for part, power in parts:
                    if power % 2:
                        found = self.of_factor(Factor.of(part))
                        mask = product_of(mask, found.mask)
                    else:
                        found = of_squared(Factor.of(part))
                        mask = product_of(mask, size_of(found.mask))
                    uses[found] = None
                total = sum_of(total, mask)
                if total == ANY_SIGN:
                    return Finding(RootQuotient(value), ANY_SIGN)
        return Finding(RootQuotient(value), total, "term by term", tuple(uses))

    def _from_facts(self, wanted: Sequence[Factor]) -> tuple[int, tuple[Finding, ...]]:
        """The side of the product of these factors, if it is a product of facts and of settled factors."""

        def usable(product: Factored) -> bool:
            # A fact says nothing where one of its other factors vanishes.
            others = (factor for factor in product.powers if factor not in wanted)
            return all(f in product.divisors or not self._nonvanishing(f).mask & ZERO for f in others)

        def search(
            left: list[Factor], side: int, facts: tuple[Finding, ...]
        ) -> tuple[int, tuple[Finding, ...]]:
            unsettled = [f for f in left if f in wanted or not side_of(self.of_factor(f).mask)]
            if not unsettled:
                settled = tuple(map(self.of_factor, left))
                return side * prod(side_of(found.mask) for found in settled), facts + settled
            if len(facts) >= MAX_FACTS_MULTIPLIED:
                return 0, ()
            for product, fact in self._facts:
                if unsettled[0] in product.odd and fact not in facts and usable(product):
                    rest = [
                        f for f in dict.fromkeys([*left, *product.odd]) if (f in left) != (f in product.odd)
                    ]
                    found = search(rest, side * product.sign * side_of(fact.mask), (*facts, fact))
                    if found[0]:
                        return found
            return 0, ()

        return search(list(wanted), 1, ())

    def _by_squaring(self, value: Exact) -> Finding:
        """a + b has the sign of whichever has the larger square, and b² lacks the last root."""
        field = self.field
        top = 1 << (max(value.parts).bit_length() - 1)
        a = Exact(field, {mask: poly for mask, poly in value.parts.items() if not mask & top}, field.unit)
        b = value - a
        first, second = self.of(a), self.of(b)
        plain = sum_of(first.mask, second.mask)
        if side_of(plain) or not (side_of(first.mask) or side_of(second.mask)):
            return Finding(RootQuotient(value), plain, "part by part", (first, second))
        gap = self.of(a * a - b * b)
        outcomes = [
            _signs_of_sum(x, y, excess)
            for x in signs_in(first.mask)
            for y in signs_in(second.mask)
            for excess in signs_in(gap.mask)
        ]
        reason = "comparing the squares of {} and {}"
        return Finding(RootQuotient(value), reduce(or_, outcomes, 0), reason, (first, second, gap), (a, b))

    def _completing_squares(self, value: Exact) -> Iterator[Finding]:
        """4a(ax² + bx + c) = (2ax + b)² + (4ac - b²), where x is a power of a variable."""
        field = self.field
        degrees = [
            max(column) for column in zip(*[poly.degrees() for poly in value.parts.values()], strict=True)
        ]
        even = sorted((int(n), k) for k, n in enumerate(degrees) if n > 0 and n % 2 == 0)
        for degree, variable in even[:3]:
            columns = {mask: coefficients(poly, variable, degree) for mask, poly in value.parts.items()}
            if any(poly for column in columns.values() for n, poly in enumerate(column) if 2 * n % degree):
                continue
            c, b, a = (
                Exact(field, {mask: column[n] for mask, column in columns.items() if column[n]}, field.unit)
                for n in (0, degree // 2, degree)
            )
            lead = self.of(a)
            side = side_of(lead.mask)
            if not side:
                continue
            rest = self.of(a * c * 4 - b * b)
            base = a * field.variable(variable) ** (degree // 2) * 2 + b
            if rest.mask & NEGATIVE:
                continue
            uses = [lead, rest]
            mask = CODES[side] | (rest.mask & ZERO)
            if lead.mask & ZERO and mask & ZERO:  # where a vanishes so does b, and c is left
                uses.append(self.of(c))
                mask |= uses[-1].mask
            elif mask & ZERO and self.thorough and not (square := self.of(base)).mask & ZERO:
                uses.append(square)
                mask = CODES[side]
            reason = "times {}, it is ({})² + ({})"
            yield Finding(RootQuotient(value), mask, reason, tuple(uses), (a * 4, base, rest.value.top))
            if side_of(mask):
                return

    def _subtracting_facts(self, factor: Factor) -> Iterator[Finding]:
        """value = quotient · known + rest, where the quotient clears one monomial of the known factor."""
        if self._subtraction_depth >= MAX_FACTS_SUBTRACTED:
            return
        field = self.field
        value = factor.value
        candidates = dict.fromkeys(
            known for product, _ in self._facts for known in product.odd if known != factor
        )
        for known in candidates:
            if set(known.value.parts) != {0} or not 2 < len(known.value) <= LONGEST_SUBTRACTED:
                continue
            for powers, coefficient in known.value.parts[0].terms():
                monomial = field.context.from_dict({powers: coefficient})
                parts = {mask: divmod(poly, monomial)[0] for mask, poly in value.parts.items()}
                quotient = Exact(field, {mask: poly for mask, poly in parts.items() if poly}, field.unit)
                if self._subtractions >= MAX_SUBTRACTIONS or not any(powers) or not quotient:
                    continue
                part = quotient * known.value
                if self.witnesses.changes_sign(part) or self.witnesses.changes_sign(value - part):
                    continue
                self._subtractions += 1
                self._subtraction_depth += 1
                try:
                    multiple = self.of(part)
                    rest = self.of(value - part) if side_of(multiple.mask) else multiple
                finally:
                    self._subtraction_depth -= 1
                if side_of(multiple.mask):
                    yield Finding(
                        RootQuotient(value), sum_of(multiple.mask, rest.mask), "their sum", (multiple, rest)
                    )
