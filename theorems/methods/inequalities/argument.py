"""The proof of an inequality as printed steps, and the names of the methods that it used."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

from ga.layout import monomial, multiple, power, signed_sum
from theorems.checker.inequality.facts import monic, project
from theorems.checker.inequality.problem import NEGATIVE, NOT_NEGATIVE, NOT_ZERO, POSITIVE, ZERO, variables_of
from theorems.checker.inequality.quotients import Quotient
from theorems.core.result import Step
from theorems.methods.inequalities import lengths, squares
from theorems.methods.inequalities.findings import By, Finding
from theorems.methods.inequalities.invariants import Reduced
from theorems.methods.inequalities.notation import Notation

RELATIONS = {POSITIVE: ">", NEGATIVE: "<", ZERO: "=", NOT_NEGATIVE: "≥", NEGATIVE | ZERO: "≤", NOT_ZERO: "≠"}
LONGEST_SUBSTITUTED = 16  # terms
MOST_PARTS = 12
_METHODS = {
    By.SQUARING: "squaring",
    By.DIFFERENCES: "difference substitution",
    By.QUADRATIC: squares.IDEA,
    By.DECIDED: "cylindrical decomposition",
}


def method_of(findings: Sequence[Finding]) -> str:
    """The rungs that the findings rest on. Factors and known signs are named only if they were enough."""
    used = {name for top in findings for found in top.tree() for name in (_METHODS.get(found.by), found.idea)}
    order = [lengths.IDEA, *_METHODS.values()]
    return ", ".join(name for name in order if name in used) or "factors"


def _summands(finding: Finding) -> list[Finding]:
    """The parts of a sum, with sums among them opened."""
    if finding.by is not By.SUM:
        return [finding]
    return [part for used in finding.uses for part in ([used] if used.idea else _summands(used))]


class Argument:
    def __init__(self, reduced: Reduced, hypotheses: dict[str, str]) -> None:
        """`hypotheses` has the words for the polynomials of the facts, by their keys."""
        self.reduced = reduced
        self.facts = reduced.facts
        self.hypotheses = hypotheses
        self.notation = Notation(reduced)
        self._lemmas = {monic(found.polynomial)[0]: found for found in reduced.lemmas.values()}
        self._seen: set[Finding] = set()

    def steps(self, goals: Sequence[tuple[str, Quotient, Finding, Finding]]) -> list[Step]:
        """For each comparison: what is compared with zero, its value, and the findings on its two parts."""
        body = []
        for subject, value, top, bottom in goals:
            shown = self.notation.quotient(value)
            if subject != shown:
                body.append(Step(f"{subject} = {shown}"))
            body += [*self._support(bottom), *self._support(top)]
        legend, definitions = self.reduced.legend(), self.notation.definitions()
        if self.notation.has_cyclic_sum:
            legend[0] = replace(legend[0], reason=f"{legend[0].reason}; Σ is a cyclic sum")
        return [*legend, *definitions, *dict.fromkeys(body)]

    def _support(self, finding: Finding) -> Iterator[Step]:
        """The steps for a polynomial that is already printed in factors."""
        if finding.by is By.PRODUCT:
            for used, exponent in zip(finding.uses, finding.powers, strict=True):
                if exponent % 2 or (0 not in used.signs and used.by is not By.KNOWN):
                    yield from self._explain(used)
        else:
            yield from self._explain(finding)

    def _is_obvious(self, finding: Finding) -> bool:
        """Whether it is a number, or a sum of terms of one sign in variables that are not negative."""
        polynomial = finding.polynomial
        if polynomial.is_constant() or finding.signs not in RELATIONS:
            return True
        signs = self.facts.variable_signs
        terms = polynomial.terms()
        even = all(-1 not in signs[k] or n % 2 == 0 for powers, _ in terms for k, n in enumerate(powers) if n)
        return even and len({number > 0 for number in polynomial.coeffs()}) == 1

    def _claim(self, finding: Finding) -> str:
        """It is written so as to be positive, if it has a side."""
        polynomial, signs = finding.polynomial, finding.signs
        if finding.side < 0:
            polynomial, signs = -polynomial, frozenset(-sign for sign in signs)
        return f"{self.notation.show(polynomial)} {RELATIONS[signs]} 0"

    def _explain(self, finding: Finding) -> Iterator[Step]:
        if finding in self._seen:
            return
        self._seen.add(finding)
        key = "" if finding.polynomial.is_constant() else monic(finding.polynomial)[0]
        if finding.by is By.KNOWN and key in self.hypotheses and finding.signs in RELATIONS:
            if self._claim(finding) != self.hypotheses[key]:
                yield Step(self._claim(finding), self.hypotheses[key])
        elif self._is_obvious(finding) and not finding.lines:
            return
        elif finding.by is By.KNOWN and key in self._lemmas:
            yield from self._explain(self._lemmas.pop(key))
        else:
            yield from self._inference(finding)

    def _inference(self, finding: Finding) -> Iterator[Step]:
        notation = self.notation
        if finding.by is By.PRODUCT:
            yield from self._support(finding)
        elif finding.by is By.SUM:
            yield from self._sum(finding)
        elif finding.by is By.SQUARING:
            yield from self._squaring(finding)
        elif finding.by is By.QUADRATIC:
            lead, _, base, rest = finding.uses
            yield from self._explain(lead)
            yield from self._support(rest)
            square = power(notation.enclosed(base.polynomial), 2)
            total = signed_sum([square, notation.factored(rest.polynomial)])
            yield Step(self._claim(finding), f"times {notation.show(4 * lead.polynomial)}, it is {total}")
        elif finding.by is By.CASES:
            on = notation.show(finding.data[0])
            for relation, case in zip(("<", "≥"), finding.uses, strict=True):
                yield Step(f"Where {on} {relation} 0:")
                yield from (Step(f"  {step.text}", step.reason) for step in self._explain(case))
            yield Step(self._claim(finding), "in both cases")
        elif finding.by is By.DIFFERENCES:
            yield from self._differences(finding)
        elif finding.by is By.DECIDED:
            yield Step(f"To show: {self._claim(finding)}")
            yield from self._own_lines(finding)
        elif finding.by is By.TERMS:
            yield Step(self._claim(finding), "term by term")

    def _own_lines(self, finding: Finding) -> Sequence[Step]:
        return finding.lines(self.notation.write) if finding.lines else ()

    def _sum(self, finding: Finding) -> Iterator[Step]:
        parts = _summands(finding)
        for part in parts:
            yield from self._support(part)
        if finding.lines:
            yield from self._own_lines(finding)
            return
        side = finding.side or 1
        has_roots = not self.facts.radicands.keys().isdisjoint(variables_of(finding.polynomial))
        if has_roots and all(self._stands_alone(part) for part in parts):
            yield Step(self._claim(finding), "part by part")
            return
        texts = [self._factors(part, side) for part in parts[:MOST_PARTS]]
        if len(parts) > MOST_PARTS:
            texts.append(f"({len(parts) - MOST_PARTS} more such terms)")
        whole = self.notation.show(finding.polynomial * side)
        relation = RELATIONS[frozenset(sign * side for sign in finding.signs)]
        yield Step(f"{whole} = {signed_sum(texts)} {relation} 0", finding.idea or "part by part")

    def _stands_alone(self, part: Finding) -> bool:
        """Whether the part can be read off the printed sum: it is all the terms with certain roots."""
        roots = self.facts.radicands.keys() & variables_of(part.polynomial)
        squares = part.by is By.PRODUCT and max(part.powers) > 1
        return not squares and (bool(roots) or part.by is not By.PRODUCT)

    def _factors(self, part: Finding, side: int) -> str:
        """A part of a sum, in the factors that show its sign if multiplying out hides them."""
        polynomial = part.polynomial * side
        if part.by is not By.PRODUCT or min(part.powers) < 0:
            return self.notation.factored(polynomial)
        pairs = list(zip(part.uses, part.powers, strict=True))
        if self.facts.radicands.keys().isdisjoint(
            variables_of(polynomial, *(u.polynomial for u in part.uses))
        ):
            return self.notation.factored(polynomial)
        whole = self.facts.times(*(used.polynomial for used, n in pairs for _ in range(n)))
        number = polynomial.leading_coefficient() / whole.leading_coefficient()
        return multiple(
            number, "".join(power(self.notation.enclosed(used.polynomial), n) for used, n in pairs)
        )

    def _squaring(self, finding: Finding) -> Iterator[Step]:
        first, second, gap = finding.uses
        if finding.lines:  # a classical inequality, whose proof by squaring is only in the certificate
            yield from self._own_lines(finding)
            return
        yield from self._support(first)
        yield from self._support(second)
        a, b = (
            power(f"({self.notation.factored(part.polynomial * (part.side or 1))})", 2)
            for part in (first, second)
        )
        side = gap.side or 1
        if side < 0:
            a, b = b, a
        yield Step(f"{a} - {b} = {self.notation.factored(gap.polynomial * side)}")
        yield from self._support(gap)
        yield Step(self._claim(finding), "comparing these squares")

    def _differences(self, finding: Finding) -> Iterator[Step]:
        substitution = finding.substitution
        assert substitution is not None
        variables = substitution.expansion.variables
        names = [self.notation.names[k] for k in variables]
        if written := self._in_differences(finding, variables):
            yield Step(self._claim(finding), f"by symmetry let {written}")
        else:
            reason = f"difference substitution in {', '.join(names)} leaves no negative coefficient"
            yield Step(self._claim(finding), reason)

    def _in_differences(self, finding: Finding, variables: Sequence[int]) -> str:
        """The substitution and its result, if the polynomial is symmetric and one short step is enough."""
        substitution = finding.substitution
        assert substitution is not None
        if len(substitution.expansion.parts) > 1 or min(substitution.sides) < 0 or len(variables) > 3:
            return ""
        small = project(finding.polynomial * finding.side, variables)
        gens = small.context().gens()
        if len(gens) < 2 or any(small.compose(*order) != small for order in permutations(gens)):
            return ""
        moved = small.compose(*(sum(gens[1 : k + 1], gens[0]) for k in range(len(gens))))
        letters = [self.notation.names[variables[0]], *"pq"[: len(gens) - 1]]
        taken = {*self.notation.names.values(), *self.reduced.statement.names.values()}
        if len(moved) > LONGEST_SUBSTITUTED or min(moved.coeffs()) < 0 or taken & set("pq"):
            return ""
        terms = (multiple(number, monomial(letters, map(int, powers))) for powers, number in moved.terms())
        names = [self.notation.names[k] for k in variables]
        places = [f"{name} = {signed_sum(letters[: k + 1])}" for k, name in enumerate(names) if k]
        return f"{', '.join(places)} with {', '.join(letters[1:])} ≥ 0: it is {signed_sum(terms)}"
