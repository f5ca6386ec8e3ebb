"""Real variables, square roots among them, and the signs that polynomials in them are known to have.

Variables are handed out from the last position down. So in lexicographic order a root comes before all
that its radicand holds, and division by r² - radicand leaves r to the first power at most.
"""

from __future__ import annotations

import copy
from collections.abc import Sequence

from flint import fmpq, fmpq_mpoly

from rewriting.budgets import Meter, TooLarge
from theorems.checker.inequality.problem import (
    ANY_SIGN,
    POSITIVE,
    Condition,
    Problem,
    Signs,
    as_condition,
    is_homogeneous,
    product_signs,
    ring_of,
    signs_by_squares,
    variables_of,
)

BUDGET = 60_000_000  # products of terms
MOST_TERMS = 20_000
LARGEST_DEGREE = 400
LARGEST_FACTORED = 3000  # terms


def sign_of(number: fmpq) -> int:
    return (number > 0) - (number < 0)


def monic(polynomial: fmpq_mpoly) -> tuple[str, Signs]:
    """A key that all multiples of the polynomial share, and the sign of this multiple."""
    leading = polynomial.leading_coefficient()
    return str(polynomial / leading), frozenset({sign_of(leading)})


class Facts:
    """Everything here holds on each figure of the statement, once the variables take that figure's values."""

    def __init__(self, size: int) -> None:
        self.context = ring_of(size)
        self.one = self.context.constant(1)
        self.meter = Meter(BUDGET, "out of size: the inequality grew too large")
        self.unused = size
        self.radicands: dict[int, fmpq_mpoly] = {}  # the square of each variable that is a root
        self.constants: set[int] = set()  # the roots that are positive numbers
        self.variable_signs: dict[int, Signs] = {}
        self.hypotheses: dict[str, fmpq_mpoly] = {}  # those in `known` that do not follow from the others
        self.known: dict[str, Signs] = {}

    def variable(self, signs: Signs = ANY_SIGN) -> fmpq_mpoly:
        if not self.unused:
            raise TooLarge("out of size: the figure needs too many square roots")
        self.unused -= 1
        self.variable_signs[self.unused] = ANY_SIGN
        variable = self.context.gen(self.unused)
        self.add(variable, signs)
        return variable

    def adjoin(self, radicand: fmpq_mpoly, signs: Signs) -> fmpq_mpoly:
        """A new variable with this square."""
        is_number = signs == POSITIVE and self.is_number(radicand)
        root = self.variable(signs)
        self.radicands[self.unused] = radicand
        if is_number:
            self.constants.add(self.unused)
        return root

    def add(self, polynomial: fmpq_mpoly, signs: Signs, *, derived: bool = False) -> None:
        if polynomial.is_constant():
            return
        key, scale = monic(polynomial)
        before = self.known.get(key, ANY_SIGN)
        after = before & product_signs(signs, scale)
        if after == before:
            return
        self.known[key] = after
        is_variable = len(polynomial) == 1 and polynomial.total_degree() == 1
        if is_variable:
            self.variable_signs[variables_of(polynomial)[0]] = after
        if is_variable or not derived:
            self.hypotheses[key] = polynomial / polynomial.leading_coefficient()

    def supposing(self, polynomial: fmpq_mpoly, signs: Signs) -> Facts:
        """The facts of one case."""
        case = copy.copy(self)
        case.variable_signs = dict(self.variable_signs)
        case.hypotheses = dict(self.hypotheses)
        case.known = dict(self.known)
        case.add(polynomial, signs)
        return case

    def signs(self, polynomial: fmpq_mpoly) -> Signs:
        """What is known without an argument."""
        if self.is_number(polynomial):
            return self._sign_of_number(polynomial)
        key, scale = monic(polynomial)
        return product_signs(self.known.get(key, ANY_SIGN), scale)

    def is_number(self, polynomial: fmpq_mpoly) -> bool:
        return self.constants.issuperset(variables_of(polynomial))

    def _sign_of_number(self, number: fmpq_mpoly) -> Signs:
        if number.is_constant():
            return frozenset({sign_of(number.leading_coefficient()) if number else 0})
        root = variables_of(number)[0]
        rest = number.subs({root: 0})
        part = number - rest
        gap = self.times(rest, rest) - self.times(part, part)
        signs = map(self._sign_of_number, (rest, part / self.context.gen(root), gap))
        return signs_by_squares(*signs)

    def reduced(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """The same value, with no root squared."""
        degrees = polynomial.degrees()
        for root, radicand in reversed(self.radicands.items()):
            if degrees[root] > 1:
                self.meter.spend(len(polynomial) * len(radicand) ** int(degrees[root] // 2))
                polynomial %= self.context.gen(root) ** 2 - radicand
                degrees = polynomial.degrees()
        if len(polynomial) > MOST_TERMS or max(degrees) > LARGEST_DEGREE:
            raise TooLarge(self.meter.message)
        return polynomial

    def times(self, *factors: fmpq_mpoly) -> fmpq_mpoly:
        product = self.one
        for factor in factors:
            self.meter.spend(len(product) * len(factor))
            product = self.reduced(product * factor)
        return product

    def factored(self, polynomial: fmpq_mpoly) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
        """A number and factors with their powers, in an order that does not depend on FLINT's version."""
        if len(polynomial) > LARGEST_FACTORED:
            return fmpq(1), [(polynomial, 1)]
        self.meter.spend(100 * len(polynomial))
        scale, factors = polynomial.factor()
        return scale, sorted(((f, int(n)) for f, n in factors), key=lambda pair: (len(pair[0]), str(pair[0])))

    def conditions(self) -> list[Condition]:
        """The hypotheses on the variables, with the equations that define the roots."""
        found = [as_condition(poly, self.known[key]) for key, poly in self.hypotheses.items()]
        found += [Condition(self.context.gen(k) ** 2 - square, "=") for k, square in self.radicands.items()]
        return [condition for condition in found if condition]

    def with_radicands(self, *polynomials: fmpq_mpoly) -> list[int]:
        """The variables of the polynomials, and those under their roots."""
        variables = set(variables_of(*polynomials))
        for root, radicand in reversed(self.radicands.items()):
            if root in variables:
                variables.update(variables_of(radicand))
        return sorted(variables)

    def problem(self, goal: Condition) -> tuple[Problem, list[int]]:
        """A problem that implies the goal, in as few variables as may be, and their positions here.

        Hypotheses on other variables are left out. If every polynomial is homogeneous, dividing a point by
        a positive coordinate keeps all signs, so that coordinate is set to 1.
        """
        variables = self.with_radicands(goal.polynomial)
        kept = [fact for fact in self.conditions() if set(variables_of(fact.polynomial)) <= set(variables)]
        positive = [k for k in variables if self.variable_signs[k] == POSITIVE and k not in self.radicands]
        scalable = all(is_homogeneous(fact.polynomial) for fact in (goal, *kept))
        if scalable and positive and len(variables) > 1:
            variables.remove(positive[0])
        variables.reverse()
        goal, *kept = (Condition(project(poly, variables), relation) for poly, relation in (goal, *kept))
        hypotheses = tuple(fact for fact in kept if not fact.polynomial.is_constant())
        return Problem(ring_of(len(variables)), hypotheses, goal), variables


def project(polynomial: fmpq_mpoly, variables: Sequence[int]) -> fmpq_mpoly:
    """The polynomial in a ring of these variables alone, in this order. The others are set to 1."""
    ring = ring_of(len(variables))
    images = [ring.constant(1)] * polynomial.context().nvars()
    for position, variable in enumerate(variables):
        images[variable] = ring.gen(position)
    return polynomial.compose(*images, ctx=ring)
