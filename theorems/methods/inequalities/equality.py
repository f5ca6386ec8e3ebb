"""When an inequality that is not strict becomes an equation, read from its proof.

A product vanishes where a factor does, a sum of parts of one sign where all do, and a polynomial shown by
difference substitution on the faces that it lists. That gives alternatives, each a set of equations. Squaring
may add solutions, and an equation for which there are no words is left out; then the answer is "only when".
"""

from __future__ import annotations

import copy
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations

from flint import fmpq_mat, fmpq_mpoly

from euclid_ring.cartesian import bracket, dot, minus
from euclid_ring.operators import Op
from ga.layout import monomial, multiple, signed_sum
from rewriting.budgets import Meter, TooLarge
from theorems.checker.inequality.charts import Triangle
from theorems.checker.inequality.differences import Face, Substitution, term_by_term
from theorems.checker.inequality.facts import monic, project
from theorems.checker.inequality.problem import ZERO, product_signs, variables_of
from theorems.checker.inequality.quotients import Quotient
from theorems.methods.inequalities.findings import By, Finding
from theorems.methods.inequalities.invariants import Reduced
from theorems.methods.inequalities.search import Effort, Search

MOST_ALTERNATIVES = 60
SUFFICIENCY_BUDGET = 300_000  # products of terms
MOST_SAID = 4
LONGEST_SAID = 6  # terms of an equation
MOST_POINTS = 6
Equations = tuple[fmpq_mpoly, ...]  # all of these vanish


@dataclass(frozen=True)
class Zeros:
    """It vanishes only where one of the alternatives holds; and if `exact`, wherever one does."""

    alternatives: tuple[Equations, ...]
    exact: bool = True


def equality(reduced: Reduced, finding: Finding) -> str:
    """Words such as "exactly when ABC is equilateral", or none if nothing can be said."""
    zeros = _Vanishing(reduced).of(finding)
    if not zeros.alternatives:
        return "in no case"
    if not zeros.exact and all(_suffice(reduced, each, finding) for each in zeros.alternatives):
        zeros = Zeros(zeros.alternatives)
    if zeros.alternatives == ((),):
        return "in every case" if zeros.exact else ""
    return _Words(reduced).whole(zeros)


def is_reached(reduced: Reduced, finding: Finding) -> bool:
    """Whether some figure seems to give equality, so that looking for a strict proof would be in vain."""
    zeros = _Vanishing(reduced).of(finding)
    linear = [each for each in zeros.alternatives if all(poly.total_degree() == 1 for poly in each)]
    return zeros.exact and any(len(_on(reduced, each).samples) for each in linear)


def _on(reduced: Reduced, equations: Equations) -> Search:
    """A search among the figures that meet the equations."""
    facts = copy.copy(reduced.facts)
    for equation in equations:
        facts = facts.supposing(equation, ZERO)
    search = Search(facts, reduced.chart.sources)
    search.begin(Effort.QUICK)
    return search


def _suffice(reduced: Reduced, equations: Equations, finding: Finding) -> bool:
    """Whether these equations, if they are linear, are shown to give equality."""
    if any(equation.total_degree() > 1 for equation in equations):
        return False
    search = _on(reduced, equations)
    search.facts.meter = Meter(SUFFICIENCY_BUDGET)
    with suppress(TooLarge):
        return search.of(finding.polynomial, strict=True).signs == ZERO
    return False


class _Vanishing:
    def __init__(self, reduced: Reduced) -> None:
        self.facts, self.search = reduced.facts, reduced.search
        self._found: dict[Finding, Zeros] = {}

    def of(self, finding: Finding) -> Zeros:
        if finding not in self._found:
            self._found[finding] = self._new(finding)
        return self._found[finding]

    def _new(self, finding: Finding) -> Zeros:
        if 0 not in finding.signs:
            return Zeros(())
        if len(finding.signs) == 1:
            return Zeros(((),))
        if finding.by is By.PRODUCT:
            return self._any([self.of(u) for u, n in zip(finding.uses, finding.powers, strict=True) if n > 0])
        if finding.by is By.SUM and all(finding.side * s >= 0 for part in finding.uses for s in part.signs):
            return self._all([self.of(part) for part in finding.uses], finding.polynomial)
        if finding.by is By.SQUARING:
            first, second, gap = finding.uses
            zeros = self.of(gap)
            return Zeros(
                zeros.alternatives, zeros.exact and 1 not in product_signs(first.signs, second.signs)
            )
        if finding.by is By.QUADRATIC and 0 not in finding.uses[0].signs and -1 not in finding.uses[3].signs:
            return self._all([self.of(used) for used in finding.uses[2:]], finding.polynomial)
        if finding.by is By.CASES:
            return Zeros(self._any([self.of(case) for case in finding.uses]).alternatives, exact=False)
        if finding.substitution is not None:
            spans = [self._span(finding.substitution, face) for face in finding.substitution.zeros]
            return self._any([Zeros((span,)) for span in spans])
        return self._of_polynomial(finding.polynomial)

    def _of_polynomial(self, polynomial: fmpq_mpoly) -> Zeros:
        parts = []
        for factor, _ in self.facts.factored(polynomial)[1]:
            root = variables_of(factor)[0]
            if 0 not in self.search.lemma(factor).signs:
                continue
            if len(factor) == 1 and root in self.facts.radicands:
                parts.append(self._of_polynomial(self.facts.radicands[root]))
            elif len(factor) > 1 and self._has_terms_of_one_sign(factor):
                terms = [self.facts.context.from_dict({powers: 1}) for powers in factor.monoms()]
                parts.append(self._all([self._of_polynomial(term) for term in terms], factor))
            elif len(factor) == 2 and root in self.facts.radicands and root not in self.facts.constants:
                parts.append(self._of_two_terms(factor))
            else:
                parts.append(Zeros(((factor,),)))
        return self._any(parts)

    def _of_two_terms(self, polynomial: fmpq_mpoly) -> Zeros:
        """Two terms of opposite signs cancel just when their squares are equal."""
        a, b = (self.facts.context.from_dict(dict([term])) for term in polynomial.terms())
        gap = self.facts.times(a, a) - self.facts.times(b, b)
        opposite = 1 not in product_signs(*(term_by_term(self.facts, term) for term in (a, b)))
        return self._of_polynomial(gap) if gap and opposite else Zeros(((polynomial,),))

    def _has_terms_of_one_sign(self, polynomial: fmpq_mpoly) -> bool:
        signs = self.facts.variable_signs
        odd = {k for powers in polynomial.monoms() for k, n in enumerate(powers) if n % 2}
        return min(polynomial.coeffs()) > 0 and all(-1 not in signs[k] for k in odd)

    def _span(self, substitution: Substitution, face: Face) -> Equations:
        """A polynomial that vanishes on a face vanishes on all of its span."""
        gens = [self.facts.context.gen(k) for k in substitution.expansion.variables]
        gens = [gen * side for gen, side in zip(gens, substitution.sides, strict=True)]
        if not face:
            return tuple(gens)
        normals, count = fmpq_mat([list(ray) for ray in face]).numer_denom()[0].nullspace()
        zero = self.facts.one * 0
        return tuple(sum((gen * normals[i, k] for i, gen in enumerate(gens)), zero) for k in range(count))

    def _any(self, parts: Sequence[Zeros]) -> Zeros:
        found = [_simplified(each) for part in parts for each in part.alternatives]
        found = [each for each in found if all(0 in self.facts.signs(poly) for poly in each)]
        kept: list[Equations] = []
        for equations in sorted(found, key=len):
            if not any(_implies(equations, other) for other in kept):
                kept.append(equations)
        return Zeros(tuple(kept), all(part.exact for part in parts))

    def _all(self, parts: Sequence[Zeros], whole: fmpq_mpoly) -> Zeros:
        found = Zeros(((),))
        for part in parts:
            joined = tuple(first + second for first in found.alternatives for second in part.alternatives)
            if len(joined) > MOST_ALTERNATIVES:
                return Zeros(((whole,),))
            found = self._any([Zeros(joined, found.exact and part.exact)])
        return self._any([self._factored(each, found.exact) for each in found.alternatives])

    def _factored(self, equations: Equations, exact: bool) -> Zeros:
        """Once the linear equations have been used, another may have become a product."""
        for position, equation in enumerate(equations):
            if sum(power for _, power in self.facts.factored(equation)[1]) > 1:
                others = equations[:position] + equations[position + 1 :]
                parts = [Zeros((others,), exact), self._of_polynomial(equation)]
                return self._all(parts, sum((each**2 for each in equations), equation * 0))
        return Zeros((equations,), exact)


def _simplified(equations: Equations) -> Equations:
    """Equivalent equations, in which each linear one has been used to shorten the others."""
    done: list[fmpq_mpoly] = []
    waiting = [poly for poly in equations if poly]
    while waiting:
        first, *waiting = sorted(waiting, key=lambda poly: poly.total_degree())
        first = first / first.leading_coefficient()
        if first.total_degree() <= 1:
            done = [poly % first for poly in done]
            waiting = [poly % first for poly in waiting]
        waiting = [poly for poly in waiting if poly and poly / poly.leading_coefficient() != first]
        done = [*filter(None, done), first]
    return tuple(done)


def _implies(equations: Equations, others: Equations) -> bool:
    """Whether each of the others is seen to follow."""
    for other in others:
        for equation in equations:
            other = other % equation
        if other:
            return False
    return True


class _Words:
    def __init__(self, reduced: Reduced) -> None:
        self.reduced = reduced
        self.chart = reduced.chart
        self.names = reduced.statement.names
        self.symbols = {k for k, (source, _) in self.chart.sources.items() if source.op == Op.SYMBOL}

    def whole(self, zeros: Zeros) -> str:
        said = [self._alternative(equations) for equations in zeros.alternatives]
        texts = sorted({text for text, _ in said})
        if all(texts) and len(texts) <= MOST_SAID:
            exact = zeros.exact and all(complete for _, complete in said)
            joint = ", or " if any(" and " in text for text in texts) else " or "
            return f"{'exactly' if exact else 'only'} when {joint.join(texts)}"
        for words, value in self._positions():
            factors = [factor for factor, _ in self.reduced.facts.factored(value.top)[1]]
            factors = [factor for factor in factors if 0 in self.reduced.facts.signs(factor)]
            if value and all(_implies(equations, (value.top,)) for equations in zeros.alternatives):
                alone = {monic(each[0])[0] for each in zeros.alternatives if len(each) == 1}
                exact = zeros.exact and all(monic(factor)[0] in alone for factor in factors)
                return f"{'exactly' if exact else 'only'} when {words}"
        return ""

    def _alternative(self, equations: Equations) -> tuple[str, bool]:
        """The words for as many of the equations as have any, and whether that is all of them."""
        texts = []
        left = list(equations)
        if isinstance(self.chart, Triangle):
            x, y, z = self.chart.invariants
            A, B, C = (self.names[corner] for corner in self.chart.anchors)
            if _implies(equations, (x - y, y - z)):
                equal_sides = f"|{A}{B}| = |{B}{C}| = |{C}{A}|"
                texts.append(f"{A}{B}{C} is equilateral" if self.chart.proper else equal_sides)
                left = [poly for poly in left if not _implies(_simplified((x - y, y - z)), (poly,))]
        said = [self._equation(poly) for poly in left]
        return " and ".join([*texts, *sorted(filter(None, said))]), all(said)

    def _equation(self, polynomial: fmpq_mpoly) -> str:
        variables = variables_of(polynomial)
        if self.symbols.issuperset(variables):
            names = self.reduced.names
            return _equated(project(polynomial, variables[::-1]), [names[k] for k in reversed(variables)])
        if not isinstance(self.chart, Triangle):
            return ""
        own = variables_of(*self.chart.invariants)[::-1]
        if not set(variables) <= set(own):
            return ""
        small = project(polynomial, own)
        sides = small.context().gens()
        a, b, c = sides
        if self.reduced.layout.kind == "products":
            a, b, c = (side**2 for side in sides)
        small = small.compose((b + c - a) / 2, (c + a - b) / 2, (a + b - c) / 2)
        for first, second in combinations(sides, 2):
            if monic(small)[0] == monic(first**2 - second**2)[0]:
                small = first - second
        A, B, C = (self.names[corner] for corner in self.chart.anchors)
        for corner, side in zip((A, B, C), sides, strict=True):
            right = sum((each**2 for each in sides), -2 * side**2)
            if self.chart.proper and monic(small)[0] == monic(right)[0]:
                return f"{A}{B}{C} has a right angle at {corner}"
        return _equated(small, [f"|{B}{C}|", f"|{C}{A}|", f"|{A}{B}|"])

    def _positions(self) -> Iterator[tuple[str, Quotient]]:
        """Special positions of the free points and vectors of the plane, each with what vanishes there."""
        values = self.reduced.reduction.values
        if self.chart.dimension != 2 or isinstance(self.chart, Triangle):
            return
        vector = self.reduced.reduction.vector
        named = sorted((name, term) for term, name in self.names.items() if term in values)
        vectors = [(name, vector(term)) for name, term in named if term.op == Op.FREE_VECTOR][:MOST_POINTS]
        points = [(name, vector(term)) for name, term in named if term.op == Op.FREE_POINT][:MOST_POINTS]
        for (first, u), (second, v) in combinations(vectors, 2):
            yield f"{first} and {second} are multiples of one vector", bracket(u, v)
            yield f"{first}·{second} = 0", dot(u, v)
        for (a, A), (b, B), (c, C) in combinations(points, 3):
            yield f"{a}, {b}, {c} are collinear", bracket(minus(B, A), minus(C, A))
        for (a, A), (b, B), (c, C), (d, D) in combinations(points, 4):
            turn = bracket(minus(A, C), minus(B, C), minus(B, D), minus(A, D))
            yield f"{a}, {b}, {c}, {d} lie on one circle or line", turn


def _equated(polynomial: fmpq_mpoly, names: Sequence[str]) -> str:
    """The equation with its positive terms on the left, and whole coefficients."""
    if len(polynomial) > LONGEST_SAID or polynomial.is_constant():
        return ""
    polynomial = polynomial / polynomial.leading_coefficient()
    polynomial *= math.lcm(*(int(number.q) for number in polynomial.coeffs()))
    gap = "·" if any(len(name) > 1 for name in names) else ""
    terms = [(number, monomial(names, map(int, powers), gap)) for powers, number in polynomial.terms()]
    left = signed_sum(multiple(number, text) for number, text in terms if number > 0)
    right = signed_sum(multiple(-number, text) for number, text in terms if number < 0)
    if right == "0" and len(terms) == 2 and not terms[1][1]:
        return f"{multiple(*terms[0])} = {-terms[1][0]}"
    return f"{left} = {right}"
