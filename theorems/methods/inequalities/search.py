"""The search for the sign of a polynomial: a ladder of exact methods, the cheapest first.

The polynomial is factored, and each factor climbs until its sign is settled: known facts, its terms, removing
a root by squaring, difference substitution, completing a square, subtracting a hypothesis, sums of squares,
and cylindrical decomposition. Samples tell which attempts are hopeless. `Effort` says how high to climb, so
that every chart can try the low rungs before any tries the high ones.

Reference: Lu Yang, Xiaorong Hou and Bican Xia, Automated Discovering and Proving for Geometric Inequalities.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from enum import IntEnum
from itertools import combinations

from flint import fmpq_mpoly

from rewriting import Term
from rewriting.budgets import Meter, TooLarge, check_time
from theorems.checker.inequality import differences, steps
from theorems.checker.inequality.facts import Facts
from theorems.checker.inequality.problem import (
    NEGATIVE,
    NOT_NEGATIVE,
    NOT_ZERO,
    Signs,
    product_signs,
    side_of,
    variables_of,
)
from theorems.checker.rejection import Invalid
from theorems.methods.inequalities.findings import By, Finding, known, product, sharpest, squared, total
from theorems.methods.inequalities.samples import Samples
from theorems.methods.inequalities.squares import sums_of_squares


class Effort(IntEnum):
    LEMMA = 0
    QUICK = 1
    FULL = 2


DEEPEST = 24
SUBSTITUTIONS = {Effort.LEMMA: 1, Effort.QUICK: 3, Effort.FULL: 7}
SUBSTITUTION_BUDGET = {Effort.LEMMA: 200_000, Effort.QUICK: 8_000_000, Effort.FULL: 16_000_000}
FACTORS_TRIED = {Effort.LEMMA: 60, Effort.QUICK: 600, Effort.FULL: 600}
MOST_FACTS_MULTIPLIED = 3
MOST_FACTS_SUBTRACTED = 3
LONGEST_SUBTRACTED = 8  # terms
LONGEST_SQUARED = {Effort.LEMMA: 60, Effort.QUICK: 1000, Effort.FULL: 2000}
LONGEST_COMPLETED = 200
FEW_VARIABLES = 3
MOST_CASES = 2  # nested


class Search:
    """With `strict`, a method goes on after ≥ 0 is found, in the hope of > 0."""

    def __init__(self, facts: Facts, sources: Mapping[int, tuple[Term, int]]) -> None:
        self.facts = facts
        self.sources = sources
        self.effort = Effort.LEMMA
        self._best: dict[str, Finding] = {}
        self._tried: set[tuple[str, bool]] = set()
        self._state: object = None
        self._samples: Samples | None = None
        self._depth = 0
        self._subtracted = 0
        self._cases = 0

    def begin(self, effort: Effort) -> None:
        """Start on a new question. What failed before is tried again."""
        self.effort = effort
        self._tried.clear()
        state = [self.facts.known[key] for key in self.facts.hypotheses], self.facts.unused
        if state != self._state:
            self._state = state
            self._samples = None

    @property
    def samples(self) -> Samples:
        if self._samples is None:
            self._samples = Samples(self.facts, self.sources)
        return self._samples

    def lemma(self, polynomial: fmpq_mpoly) -> Finding:
        """What a little work shows."""
        self.begin(Effort.LEMMA)
        return self.of(polynomial, strict=True)

    def of(self, polynomial: fmpq_mpoly, strict: bool = False) -> Finding:
        plain = known(self.facts, polynomial)
        if len(plain.signs) == 1:
            return plain
        _, factors = self.facts.factored(polynomial)
        found = [(self._of_power(factor, power, strict), power) for factor, power in factors]
        best = product(self.facts, polynomial, found)
        if not best.settles(strict) and len(factors) > 1:
            best = sharpest(best, *self._from_facts(polynomial, factors))
        return best

    def _of_power(self, factor: fmpq_mpoly, power: int, strict: bool) -> Finding:
        plain = known(self.facts, factor)
        if power % 2 == 0 and not (strict and 0 in plain.signs):
            return plain
        return self._of_factor(factor, strict)

    def _of_factor(self, factor: fmpq_mpoly, strict: bool) -> Finding:
        check_time()
        key = str(factor)
        plain = known(self.facts, factor)
        best = self._best.get(key, plain)
        best = sharpest(plain, replace(best, signs=best.signs & plain.signs))
        spent = len(self._tried) >= FACTORS_TRIED[self.effort] or self._depth >= DEEPEST
        if best.settles(strict) or spent or (key, strict) in self._tried:
            return best
        self._tried.add((key, strict))  # so that no argument is circular
        self._depth += 1
        try:
            for found in self._rungs(factor, strict):
                found = replace(found, signs=found.signs & plain.signs)
                best = self._best[key] = sharpest(best, found)
                if best.settles(strict):
                    break
        finally:
            self._depth -= 1
        return best

    def _rungs(self, factor: fmpq_mpoly, strict: bool) -> Iterator[Finding]:
        facts = self.facts
        yield Finding(factor, differences.term_by_term(facts, factor), By.TERMS)
        yield from self._from_facts(factor, [(factor, 1)])
        roots = self._outer_roots(factor)
        if len(factor) == 1:
            if roots and strict:
                square = facts.radicands[roots[0]]
                yield squared(facts, known(facts, factor), known(facts, factor * 0), self.of(square, strict))
            yield from self._subtracting_facts(factor, strict)
            return
        sides = self.samples.sides(factor)
        if not sides:
            choices = [root for root in roots if facts.variable_signs[root] == NOT_ZERO]
            if strict and choices:
                yield from self._by_squaring(factor, choices, strict)
            return
        yield from self._by_equations(factor, strict)
        varying = [root for root in roots if root not in facts.constants]
        if not varying:
            yield from self._by_one_variable(factor, sides, strict)
            yield from self._by_differences(factor, sides)
        if len(factor) <= LONGEST_SQUARED[self.effort]:
            yield from self._by_means(factor, varying, sides, strict)
            yield from self._by_squaring(factor, varying or roots, strict)
        if len(factor) <= LONGEST_COMPLETED:
            yield from self._completing_squares(factor, strict)
            yield from self._subtracting_facts(factor, strict)
        if self.effort is Effort.FULL and not roots and not self._subtracted:
            for side in sides:
                yield from sums_of_squares(facts, factor, side)

    def _outer_roots(self, polynomial: fmpq_mpoly) -> list[int]:
        """Its roots that are under none of the others, so that squaring removes them for good."""
        radicands = self.facts.radicands
        roots = [k for k in variables_of(polynomial) if k in radicands]
        inner = self.facts.with_radicands(*(radicands[k] for k in roots))
        return [k for k in roots if k not in inner]

    # Factors and known signs

    def _from_facts(self, whole: fmpq_mpoly, factors: Sequence[tuple[fmpq_mpoly, int]]) -> Iterator[Finding]:
        """The polynomial as a product of hypotheses, times or over factors whose signs are known."""
        facts = self.facts
        polynomials = {str(factor): factor for factor, _ in factors}
        own = Counter({str(factor): power for factor, power in factors})
        usable = []
        for hypothesis in facts.hypotheses.values():
            if hypothesis.total_degree() > 1 and facts.signs(hypothesis) != NOT_ZERO:
                parts = facts.factored(hypothesis)[1]
                if sum(power for _, power in parts) > 1:
                    polynomials |= {str(part): part for part, _ in parts}
                    usable.append((hypothesis, {str(part): power for part, power in parts}))
        for count in range(1, MOST_FACTS_MULTIPLIED + 1):
            for chosen in combinations(usable, count):
                facts.meter.spend(100)
                left = own.copy()
                for _, powers in chosen:
                    left.subtract(powers)
                if all(left[key] == power for key, power in own.items()):
                    continue
                rest = [(self._so_far(polynomials[key]), power) for key, power in left.items()]
                if all(found.side or power % 2 == 0 for found, power in rest):
                    yield product(facts, whole, [*((known(facts, fact), 1) for fact, _ in chosen), *rest])

    def _so_far(self, factor: fmpq_mpoly) -> Finding:
        plain = known(self.facts, factor)
        return sharpest(plain, self._best.get(str(factor), plain))

    def _by_one_variable(self, factor: fmpq_mpoly, sides: Sequence[int], strict: bool) -> Iterator[Finding]:
        """With many variables: the terms that hold a variable of degree 1, and apart from them the others."""
        variables = variables_of(factor)
        if len(variables) <= FEW_VARIABLES:
            return
        for variable in variables:
            rest = factor.subs({variable: 0})
            parts = rest, factor - rest
            if factor.degrees()[variable] == 1 and all(sides[0] in self.samples.sides(p) for p in parts):
                yield total(self.facts, [self.of(part, strict) for part in parts])
                return

    def _by_equations(self, factor: fmpq_mpoly, strict: bool) -> Iterator[Finding]:
        """Its remainder on division by an equation, in one variable after another."""
        facts = self.facts
        if self._subtracted >= MOST_FACTS_SUBTRACTED:
            return
        for equation in [each for each in facts.hypotheses.values() if facts.signs(each) == {0}]:
            for variable in variables_of(equation):
                degree = equation.degrees()[variable]
                if factor.degrees()[variable] < degree:
                    continue
                lead = self.of(_top_part(equation, variable) / facts.context.gen(variable) ** degree, True)
                if 0 in lead.signs:
                    continue
                quotient, rest, times = _pseudo_divided(facts, factor, equation, variable)
                part = facts.times(quotient, equation)
                vanishing = product(facts, part, [(known(facts, equation), 1), (known(facts, quotient), 1)])
                summed = total(facts, [vanishing, self._after_subtracting(rest, strict)])
                yield product(facts, factor, [(summed, 1), (lead, -times)])

    def _subtracting_facts(self, factor: fmpq_mpoly, strict: bool) -> Iterator[Finding]:
        """factor = quotient · hypothesis + rest, where the quotient clears one term of the hypothesis."""
        facts = self.facts
        if self._subtracted >= MOST_FACTS_SUBTRACTED:
            return
        for hypothesis in list(facts.hypotheses.values()):
            if not 1 < len(hypothesis) <= LONGEST_SUBTRACTED or not side_of(facts.signs(hypothesis)):
                continue
            for powers, coefficient in hypothesis.terms():
                quotient = factor // facts.context.from_dict({powers: coefficient})
                if not quotient or not any(powers):
                    continue
                part = facts.times(quotient, hypothesis)
                if not set(self.samples.sides(part)) & set(self.samples.sides(factor - part)):
                    continue
                multiplier = self._after_subtracting(quotient, strict)
                if multiplier.side:
                    multiple = product(facts, part, [(known(facts, hypothesis), 1), (multiplier, 1)])
                    yield total(facts, [multiple, self._after_subtracting(factor - part, strict)])

    def _after_subtracting(self, rest: fmpq_mpoly, strict: bool) -> Finding:
        self._subtracted += 1
        try:
            return self.of(rest, strict)
        finally:
            self._subtracted -= 1

    def _completing_squares(self, factor: fmpq_mpoly, strict: bool) -> Iterator[Finding]:
        """The factor is ax² + bx + c, where x is a power of a variable."""
        facts = self.facts
        even = sorted((int(n), -k) for k, n in enumerate(factor.degrees()) if n > 0 and n % 2 == 0)
        for degree, position in even[:3]:
            if any(2 * powers[-position] % degree for powers in factor.monoms()):
                continue
            x = facts.context.gen(-position) ** (degree // 2)
            a, b, c = factor // x**2, factor % x**2 // x, factor % x
            rest = 4 * facts.times(a, c) - facts.times(b, b)
            if not self.samples.sides(a) or 1 not in self.samples.sides(rest):
                continue
            lead, gap = self.of(a, True), self.of(rest, strict)
            last = self.of(c, strict) if 0 in lead.signs else known(facts, c)
            base = 2 * a * x + b
            uses = lead, last, self.of(base, True) if strict else known(facts, base), gap
            signs = steps.quadratic_signs(*(used.signs for used in uses))
            yield Finding(factor, signs, By.QUADRATIC, uses, data=(x, b))

    # Removing roots

    def _by_squaring(self, factor: fmpq_mpoly, roots: Sequence[int], strict: bool) -> Iterator[Finding]:
        """Split off the multiple of one root. It is best if neither part changes its sign."""
        splits = [(factor.subs({root: 0}), factor - factor.subs({root: 0})) for root in roots]
        changing = [[part for part in split if not self.samples.sides(part)] for split in splits]
        ranked = sorted(zip(changing, splits, strict=True), key=lambda pair: len(pair[0]))
        for unsettled, (a, b) in ranked[:1]:
            yield self._of_two_parts(a, b, strict)
            if unsettled and self.effort > Effort.LEMMA and self._cases < MOST_CASES:
                yield self._by_cases(factor, a, b, unsettled[0], strict)

    def _of_two_parts(self, a: fmpq_mpoly, b: fmpq_mpoly, strict: bool) -> Finding:
        facts = self.facts
        first, second = self.of(a, strict), self.of(b, strict)
        plain = total(facts, [first, second])
        if plain.settles(strict) or not (first.side or second.side or strict):
            return plain
        gap = self.of(facts.times(a, a) - facts.times(b, b), strict)
        return sharpest(plain, squared(facts, first, second, gap))

    def _by_cases(
        self, factor: fmpq_mpoly, a: fmpq_mpoly, b: fmpq_mpoly, on: fmpq_mpoly, strict: bool
    ) -> Finding:
        """The cases are on a part's sign. The one in which it works against the whole is strict."""
        sides = self.samples.sides(factor)
        _, pieces = self.facts.factored(on)
        changing = [piece for piece, power in pieces if power % 2 and not self.samples.sides(piece)]
        if not sides or not changing:
            return known(self.facts, factor)
        rest_sides = self.samples.sides(on / changing[0]) or [1]
        on = changing[0] * (sides[0] * rest_sides[0])
        negative = self._supposing(on, NEGATIVE)._of_two_parts(a, b, strict)
        if not negative.side:
            return known(self.facts, factor)
        otherwise = self._supposing(on, NOT_NEGATIVE)._of_two_parts(a, b, strict)
        return Finding(factor, negative.signs | otherwise.signs, By.CASES, (negative, otherwise), data=(on,))

    def _supposing(self, polynomial: fmpq_mpoly, signs: Signs) -> Search:
        case = Search(self.facts.supposing(polynomial, signs), self.sources)
        case.begin(self.effort)
        case._best = {key: found for key, found in self._best.items() if found.step is None}
        case._depth = self._depth
        case._cases = self._cases + 1
        return case

    def _by_means(
        self, factor: fmpq_mpoly, roots: Sequence[int], sides: Sequence[int], strict: bool
    ) -> Iterator[Finding]:
        """For n terms with different roots, (Σt)² = nΣt² - Σ(t - u)², which removes all the roots at once."""
        facts = self.facts
        if len(roots) <= 2:
            return
        groups: dict[tuple[int, ...], fmpq_mpoly] = {}
        for powers, coefficient in factor.terms():
            key = tuple(powers[root] for root in roots)
            groups[key] = facts.context.from_dict({powers: coefficient}) + groups.get(key, 0)
        for side in sides:
            terms = [term for term in groups.values() if side not in self.samples.sides(term)]
            if len(terms) < 3 or len(groups) != len(terms) + 1:
                continue
            second = sum(terms[1:], terms[0])
            first = factor - second
            rest = facts.times(first, first) - len(terms) * sum(facts.times(term, term) for term in terms)
            if 1 not in self.samples.sides(rest):
                continue
            gaps = [known(facts, t - u) for t, u in combinations(terms, 2)]
            squares = [product(facts, facts.times(*[gap.polynomial] * 2), [(gap, 2)]) for gap in gaps]
            gap = total(facts, [self.of(rest, strict), *squares])
            parts = total(facts, [self.of(term) for term in terms])
            yield squared(facts, self.of(first, strict), parts, gap)

    # Difference substitution

    def _by_differences(self, factor: fmpq_mpoly, sides: Sequence[int]) -> Iterator[Finding]:
        facts = self.facts
        whole = facts.meter
        for side in sides:
            allowance = min(SUBSTITUTION_BUDGET[self.effort], whole.left)
            facts.meter = Meter(allowance)
            depth = SUBSTITUTIONS[self.effort]
            try:
                shown = differences.Substitution(facts, factor * side, depth)
            except (Invalid, TooLarge):
                continue
            finally:
                spent, facts.meter = allowance - facts.meter.left, whole
                whole.spend(spent)
            signs = product_signs(shown.signs, frozenset({side}))
            yield Finding(
                factor, signs, By.DIFFERENCES, substitution=shown, step=steps.Differences(side, depth)
            )


def _top_part(polynomial: fmpq_mpoly, variable: int) -> fmpq_mpoly:
    """The terms with the highest power of the variable."""
    return polynomial - polynomial % polynomial.context().gen(variable) ** polynomial.degrees()[variable]


def _pseudo_divided(
    facts: Facts, polynomial: fmpq_mpoly, divisor: fmpq_mpoly, variable: int
) -> tuple[fmpq_mpoly, fmpq_mpoly, int]:
    """q, r and n with leadⁿ · polynomial = q · divisor + r, and r of lower degree in the variable."""
    degree = divisor.degrees()[variable]
    power = facts.context.gen(variable) ** degree
    lead = _top_part(divisor, variable) / power
    quotient, rest, times = polynomial * 0, polynomial, 0
    while rest.degrees()[variable] >= degree:
        top = _top_part(rest, variable) / power
        facts.meter.spend(len(rest) * len(divisor))
        quotient = quotient * lead + top
        rest = rest * lead - top * divisor
        times += 1
    return facts.reduced(quotient), facts.reduced(rest), times
