"""The reduction of a statement's terms to real polynomials. The search and the replay both run it.

A chart gives the free points their variables. Each scalar term then has a `Quotient` for its value, each
square root is a further variable, and each assumption becomes a fact about the signs of polynomials. For
every figure of the statement there are real values of the variables at which all the facts hold and each
term has its value. So what follows from the facts holds on every figure.

A root is simpler when the signs of its radicand's factors are known, so the reduction asks `lemma` for
signs as it goes. The search answers by finding a proof, and the replay by checking that proof. Nothing else
comes from the search but the `Layout`, and any layout is sound. Where a divisor is not shown to be nonzero,
or a radicand not negative, that is put among the `demands`, which the statement must list as conditions.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from flint import fmpq, fmpq_mpoly, fmpz

from euclid_ring.cartesian import minus, plus, scale
from euclid_ring.computation import Computation
from euclid_ring.operators import FREE_VECTOR_OPS, MINUS_ONE, Op, inputs
from rewriting import Term
from rewriting.budgets import GaveUp, TooLarge, check_time
from theorems.checker.claim import Comparison
from theorems.checker.inequality.charts import Axes, ChartKind, Place, Triangle, is_proper
from theorems.checker.inequality.cosines import Cosines
from theorems.checker.inequality.facts import Facts, sign_of
from theorems.checker.inequality.problem import (
    ALLOWED,
    NEGATIVE,
    NOT_NEGATIVE,
    NOT_ZERO,
    POSITIVE,
    ZERO,
    Signs,
    power_signs,
    product_signs,
    side_of,
    variables_of,
)
from theorems.checker.inequality.quotients import Quotient
from theorems.checker.rejection import need

MOST_ROOTS = 28
MOST_VARIABLES = 100
LONGEST_SQUARED = 40  # terms
LONGEST_FACTORED = 80  # bits
_VARIABLES = {Op.SYMBOL: 1, Op.ALONG: 1, Op.COS: 1, Op.FREE_POINT: 3, Op.FREE_VECTOR: 3, Op.RADIAL: 3}


@dataclass(frozen=True)
class Layout:
    """A chart with its anchors. `other_roots` has, for some open choices, a point that is one of the two."""

    kind: ChartKind
    anchors: tuple[Term, ...]
    other_roots: Mapping[Term, Term] = field(default_factory=dict)


def choice(term: Term, sign: int) -> Comparison:
    """The condition that an open choice is made with this sign."""
    side = term
    if term.op == Op.EITHER:
        side = Term(Op.DOT, Term(Op.MINUS, term, term.args[0]), term.args[1])
    return Comparison(side if sign > 0 else Term(Op.MUL, MINUS_ONE, side), ">=")


def _is_square(term: Term) -> bool:
    return term.op in (Op.DOT, Op.MUL) and len(term.args) == 2 and term.args[0] is term.args[1]


class Reduction(Computation[Quotient]):
    """Make one, call `assume_all`, and then ask for the `magnitude` of any of the `wanted` terms."""

    def __init__(
        self,
        wanted: Sequence[Term],
        assumed: Sequence[Comparison],
        layout: Layout,
        dimension: int,
        lemma: Callable[[Facts, fmpq_mpoly], Signs],
    ) -> None:
        super().__init__(dimension)
        self.assumed = assumed
        self.layout = layout
        self.lemma = lemma
        self.demands: dict[Comparison, None] = {}
        self.origins: dict[str, Comparison] = {}  # the assumption that each hypothesis came from
        self._roots: dict[str, Quotient] = {}
        roots = [*wanted, *(term for term, _ in assumed), *layout.anchors, *layout.other_roots.values()]
        terms = terms_under(roots)
        size = sum(_VARIABLES.get(term.op, 0) for term in terms)
        if size > MOST_VARIABLES:
            raise TooLarge(f"out of size: the figure needs more than {MOST_VARIABLES} variables")
        self.facts = Facts(size + MOST_ROOTS)
        self.chart = self._chart(terms)
        self._cosines = Cosines(self.chart, self.root)
        self.values.update(self.chart.places)

    def _chart(self, terms: Sequence[Term]) -> Axes:
        anchors = self.layout.anchors
        need(len(set(anchors)) == len(anchors), "an anchor is repeated")
        need(all(term.op in FREE_VECTOR_OPS for term in anchors), "an anchor is not free")
        fixed = any(term.op in (Op.ORIGIN, Op.AXIS) for term in terms)
        need(not (fixed and anchors), "a figure with fixed points cannot be moved")
        points = [term.op == Op.FREE_POINT for term in anchors]
        if self.layout.kind == "axes":
            need(points == sorted(points, reverse=True), "a point is anchored after a vector")
            return Axes(self.facts, anchors, self.dimension)
        need(self.dimension == 2 and points == [True] * 3, "the anchors are no plane triangle")
        proper = is_proper(anchors, self.assumed)
        return Triangle(self.facts, anchors, self.layout.kind, proper, lambda x: self.root(self.whole(x)))

    def whole(self, polynomial: fmpq_mpoly) -> Quotient:
        return Quotient(self.facts, polynomial)

    def number(self, value: Fraction | int) -> Quotient:
        return self.whole(self.facts.one * fmpq(value.numerator, value.denominator))

    def needs(self, term: Term) -> Sequence[Term]:
        check_time()
        old = self.layout.other_roots.get(term)
        if old is None:
            return inputs(term)
        need(term.op == Op.EITHER, "only an open choice has another root")
        return (*inputs(term), old)

    def magnitude(self, term: Term) -> Quotient:
        """A scalar's value, or a vector's square."""
        value = self.value(term)
        return self._square(value) if isinstance(value, tuple) else value

    def _square(self, vector: Place) -> Quotient:
        square = self.chart.dot(vector, vector)
        self.record(square, NOT_NEGATIVE)
        return square

    # Signs

    def settle(self, polynomial: fmpq_mpoly) -> Signs:
        """The signs that the polynomial may have, with the help of a lemma."""
        known = self.facts.signs(polynomial)
        if len(known) > 1:
            known &= self.lemma(self.facts, polynomial)
            self.facts.add(polynomial, known, derived=True)
        return known

    def factors(self, value: Quotient) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
        """A number and powers whose product is the value, which is not identically zero."""
        above, upper = self.facts.factored(value.top)
        below, lower = self.facts.factored(value.bottom)
        for factor, _ in lower:
            self.facts.add(factor, NOT_ZERO, derived=True)
        return above / below, upper + [(factor, -power) for factor, power in lower]

    def signs(self, value: Quotient) -> Signs:
        if not value:
            return ZERO
        number, factors = self.factors(value)
        signs = [power_signs(self.settle(factor), power) for factor, power in factors]
        return product_signs(frozenset({sign_of(number)}), *signs)

    def record(self, value: Quotient, signs: Signs) -> None:
        """Note that the value has one of these signs. Factors of one strict sign are divided out."""
        if not value:
            return
        number, factors = self.factors(value)
        if 0 not in signs:
            for factor, _ in factors:
                self._record_nonzero(factor)
        rest = self.facts.one * sign_of(number)
        for factor, power in factors:
            own = power_signs(self.settle(factor), power)
            if own in (POSITIVE, NEGATIVE):
                rest *= min(own)
            else:
                rest = self.facts.times(rest, *[factor] * (1 if power % 2 or signs == ZERO else 2))
        if signs != NOT_ZERO:
            self.facts.add(rest, signs)
            self._record_squares(rest, signs)

    def _record_squares(self, polynomial: fmpq_mpoly, signs: Signs) -> None:
        """The fact without its last root. If a + b is zero, so is a² - b²; and if b works against the
        sign of a + b, then a is the larger."""
        facts = self.facts
        roots = [k for k in variables_of(polynomial) if k in facts.radicands and k not in facts.constants]
        side = side_of(signs)
        if not roots or not side or not 1 < len(polynomial) <= LONGEST_SQUARED:
            return
        plain = polynomial.subs({roots[0]: 0})
        for a, b in ((plain, polynomial - plain), (polynomial - plain, plain)):
            if a and b and (signs == ZERO or side not in self.signs(self.whole(b))):
                gap = facts.times(a, a) - facts.times(b, b)
                self.record(self.whole(gap), power_signs(signs, 2))
                return

    def _record_nonzero(self, factor: fmpq_mpoly) -> None:
        if 0 not in self.facts.signs(factor):
            return
        self.facts.add(factor, NOT_ZERO)
        if len(factor) == 1 and (root := variables_of(factor)[0]) in self.facts.radicands:
            self.record(self.whole(self.facts.radicands[root]), POSITIVE)

    def assume_all(self) -> None:
        for comparison in self.assumed:
            self._assume(comparison)
        for variable in list(self.facts.variable_signs):
            self.settle(self.facts.context.gen(variable))

    def _assume(self, comparison: Comparison) -> None:
        term, relation = comparison
        value = self.value(term)
        before = dict(self.facts.known)
        if not isinstance(value, tuple):
            self.record(value, ALLOWED[relation])
        elif relation == "!=":
            self.record(self.magnitude(term), POSITIVE)
        else:
            need(relation == "=", "a vector has no sign")
            # The sides of a flat triangle are dependent, so only the square of a zero vector must vanish.
            independent = not isinstance(self.chart, Triangle) or self.chart.proper
            for part in value if independent else [self.magnitude(term)]:
                self.record(part, ZERO)
        for key in self.facts.hypotheses:
            if before.get(key) != self.facts.known[key]:
                self.origins[key] = comparison

    def _demand(self, comparison: Comparison, value: Quotient) -> None:
        if not self.signs(value) <= ALLOWED[comparison.relation]:
            self.demands[comparison] = None
            self._assume(comparison)

    # Roots

    def root(self, radicand: Quotient) -> Quotient:
        """The root of a value that is not negative: the product of the roots of its factors' sizes."""
        if not radicand:
            return radicand
        self.record(radicand, NOT_NEGATIVE)
        number, factors = self.factors(radicand)
        root = self._root_of_number(abs(number))
        unsettled = self.facts.one * sign_of(number)
        strict = True
        for factor, power in factors:
            signs = self.settle(factor)
            half, odd = divmod(power, 2)
            if half:
                root *= self._size(factor) ** half
            if odd and side_of(signs):
                root *= self._adjoined(factor * side_of(signs))
                unsettled *= side_of(signs)
            elif odd:
                unsettled = self.facts.times(unsettled, factor)
            if 0 in signs and (half or side_of(signs)):
                strict = False  # where this factor vanishes, the others may have any sign
        if unsettled.is_constant():
            return root * self._root_of_number(abs(unsettled.leading_coefficient()))
        return root * self._adjoined(unsettled if strict else self._size(unsettled).top)

    def _size(self, polynomial: fmpq_mpoly) -> Quotient:
        """The absolute value."""
        signs = self.settle(polynomial)
        if side_of(signs):
            return self.whole(polynomial * side_of(signs))
        square = self.facts.times(polynomial, polynomial)
        self.facts.add(square, power_signs(signs, 2), derived=True)
        return self._adjoined(square)

    def _adjoined(self, radicand: fmpq_mpoly) -> Quotient:
        if radicand.is_one() or not radicand:
            return self.whole(radicand)
        key = str(radicand)
        if key not in self._roots:
            signs = POSITIVE if self.facts.signs(radicand) == POSITIVE else NOT_NEGATIVE
            self._roots[key] = self.whole(self.facts.adjoin(radicand, signs))
        elif self.facts.signs(radicand) == POSITIVE:
            self.facts.add(self._roots[key].top, POSITIVE)
        return self._roots[key]

    def _root_of_number(self, number: fmpq) -> Quotient:
        whole = number.p * number.q
        if whole.is_square():
            return self.whole(self.facts.one * fmpq(whole.isqrt(), number.q))
        root = self.whole(self.facts.one / number.q)
        for prime, power in whole.factor() if whole.bit_length() < LONGEST_FACTORED else [(whole, 1)]:
            root *= self.number(int(prime) ** int(power // 2))
            if power % 2:
                root *= self._adjoined(self.facts.one * fmpz(prime))
        return root

    def _root_of(self, term: Term) -> Quotient:
        value = self.scalar(term)
        if term.op == Op.DIV and all(map(_is_square, term.args)):
            return self._root_of(term.args[0]) / self._root_of(term.args[1])
        if not _is_square(term):
            self._demand(Comparison(term, ">="), value)
        elif term.op == Op.MUL and value:
            number, factors = self.factors(self.scalar(term.args[0]))
            sizes = (self._size(factor) ** power for factor, power in factors)
            return math.prod(sizes, start=self.whole(self.facts.one * abs(number)))
        return self.root(value)

    # The operators

    def _symbol(self, term: Term) -> Quotient:
        return self.chart.variable(term)

    def _free_point(self, term: Term) -> Place:
        return self.chart.any_point(term)

    def _free_vector(self, term: Term) -> Place:
        return self.chart.any_vector(term)

    def _along(self, term: Term, direction: Place) -> Place:
        return scale(self.chart.variable(term), direction)

    def _div(self, term: Term, above: Quotient, below: Quotient) -> Quotient:
        self._demand(Comparison(term.args[1], "!="), below)
        return above / below

    def _sqrt(self, term: Term, radicand: Quotient) -> Quotient:
        return self._root_of(term.args[0])

    def _dot(self, term: Term, *vectors: Place) -> Quotient:
        if _is_square(term):
            return self._square(vectors[0])
        return self.chart.dot(*vectors) if len(vectors) == 2 else self._product(vectors)[0]

    def _bracket(self, term: Term, *vectors: Place) -> Quotient:
        return self.chart.bracket(*vectors) if len(vectors) <= 3 else self._product(vectors)[1]

    def _product(self, vectors: Sequence[Place]) -> tuple[Quotient, Quotient]:
        real, imag = self.number(1), self.number(0)
        for u, v in zip(vectors[::2], vectors[1::2], strict=True):
            a, b = self.chart.dot(u, v), self.chart.bracket(u, v)
            real, imag = real * a - imag * b, real * b + imag * a
        return real, imag

    def _perp(self, term: Term, vector: Place) -> Place:
        return self.chart.perp(vector)

    def _sign(self, term: Term) -> Quotient:
        """Where `choice` is zero, the two points of an `either` are one, so either sign gives it."""
        for sign in (1, -1):
            if choice(term, sign) in self.assumed:
                return self.number(sign)
        return self.whole(self.facts.adjoin(self.facts.one, NOT_ZERO))

    def _radial(self, term: Term, square: Quotient) -> Place:
        """One radius reflected in any line through the centre, which reaches the whole circle or sphere."""
        dot = self.chart.dot
        mirror = self.chart.any_vector(term)
        self.record(dot(mirror, mirror), POSITIVE)
        inner = term.args[0]
        if inner.op == Op.DOT and _is_square(inner):
            radius = self.vector(inner.args[0])
        else:
            axis = (self.number(1), *[self.number(0)] * (self.dimension - 1))
            radius = scale(self._root_of(inner) / self.root(dot(axis, axis)), axis)
        along = dot(radius, mirror) / dot(mirror, mirror)
        return minus(scale(along + along, mirror), radius)

    def _either(
        self, term: Term, middle: Place, direction: Place, square: Quotient, old: Place | None = None
    ) -> Place:
        """If the old point is one of the two, and the new one differs from it, it is its mirror image."""
        dot = self.chart.dot
        if old is not None:
            reach = minus(middle, old)
            length = dot(direction, direction)
            as_far = dot(reach, reach) - square * length
            in_line = dot(reach, direction) ** 2 - square * length**2
            if not as_far and not in_line:
                self.demands[Comparison(Term(Op.MINUS, term, self.layout.other_roots[term]), "!=")] = None
                self.record(dot(reach, reach), POSITIVE)
                return plus(middle, reach)
        return plus(middle, scale(self._sign(term) * self._root_of(term.args[2]), direction))

    def _cos(self, term: Term) -> Quotient:
        return self._cosines.of(term)

    def _trisector(self, term: Term, *arms: Place) -> Place:
        raise GaveUp("out of scope: a trisected angle has no real formula in square roots")


def terms_under(roots: Sequence[Term]) -> list[Term]:
    """The terms that these are computed from, which leaves out the points that an `either` only avoids."""
    found = dict.fromkeys(roots)
    stack = list(found)
    while stack:
        new = [arg for arg in dict.fromkeys(inputs(stack.pop())) if arg not in found]
        found.update(dict.fromkeys(new))
        stack += new
    return list(found)
