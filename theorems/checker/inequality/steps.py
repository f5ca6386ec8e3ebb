"""The inferences about signs. Each takes a polynomial, and returns the signs that it may have.

A step holds only what cannot be computed: how to split the polynomial, and a step for each piece. Every
identity is multiplied out here, with each root's square replaced by its radicand.
"""

from __future__ import annotations

from typing import TypeAlias, assert_never

from flint import fmpq_mpoly

from ga.scalars.field import Field
from rewriting.budgets import TooLarge
from theorems.checker.inequality.differences import Substitution, term_by_term
from theorems.checker.inequality.facts import LARGEST_DEGREE, Facts, sign_of
from theorems.checker.inequality.problem import (
    ANY_SIGN,
    NEGATIVE,
    NOT_NEGATIVE,
    POSITIVE,
    Signs,
    as_condition,
    power_signs,
    product_signs,
    signs_by_squares,
    sum_signs,
    variables_of,
)
from theorems.checker.numbers import PolynomialText, read_polynomial
from theorems.checker.real.step import Cells, by_decomposition
from theorems.checker.records import Record
from theorems.checker.rejection import Invalid, need


class Inference(Record, frozen=True, tag_field="by"):
    pass


class Known(Inference, frozen=True, tag="known"):
    """It is a number, or a multiple of a fact."""


class Terms(Inference, frozen=True, tag="terms"):
    """Its terms have one sign."""


class Piece(Record, frozen=True):
    polynomial: PolynomialText
    step: SignStep
    power: int = 1


class Product(Inference, frozen=True, tag="product"):
    factors: tuple[Piece, ...]


class Sum(Inference, frozen=True, tag="sum"):
    parts: tuple[Piece, ...]


class Squaring(Inference, frozen=True, tag="squaring"):
    first: Piece
    second: SignStep
    gap: SignStep


class Quadratic(Inference, frozen=True, tag="quadratic"):
    """It is ax² + bx + c. The steps are for c, for 2ax + b, and for 4ac - b²."""

    x: PolynomialText
    a: Piece
    b: PolynomialText
    c: SignStep
    base: SignStep
    rest: SignStep


class Cases(Inference, frozen=True, tag="cases"):
    """One step for where the polynomial `on` is negative, and one for where it is not."""

    on: PolynomialText
    negative: SignStep
    otherwise: SignStep


class Differences(Inference, frozen=True, tag="differences"):
    """Its multiple by `side` has no negative coefficient after so many difference substitutions at most."""

    side: int
    depth: int


class Decided(Inference, frozen=True, tag="decided"):
    """It has one of these signs, by a cylindrical decomposition."""

    signs: tuple[int, ...]
    cells: Cells


SignStep: TypeAlias = Known | Terms | Product | Sum | Squaring | Quadratic | Cases | Differences | Decided


def shown_signs(facts: Facts, polynomial: fmpq_mpoly, step: SignStep) -> Signs:
    """The signs that the step and the facts leave to the polynomial."""
    return facts.signs(polynomial) & _inferred(facts, polynomial, step)


def _inferred(facts: Facts, polynomial: fmpq_mpoly, step: SignStep) -> Signs:
    match step:
        case Known():
            return ANY_SIGN
        case Terms():
            return term_by_term(facts, polynomial)
        case Product():
            return by_factors(facts, polynomial, step)
        case Sum():
            return by_parts(facts, polynomial, step)
        case Squaring():
            return by_squaring(facts, polynomial, step)
        case Quadratic():
            return by_completing_the_square(facts, polynomial, step)
        case Cases():
            return by_cases(facts, polynomial, step)
        case Differences():
            return by_differences(facts, polynomial, step)
        case Decided():
            return by_cells(facts, polynomial, step)
        case _:
            assert_never(step)


def _read(facts: Facts, text: PolynomialText) -> fmpq_mpoly:
    polynomial = read_polynomial(text, Field(facts.context.nvars()))
    need(all(k >= facts.unused for k in variables_of(polynomial)), "a variable has no meaning yet")
    if polynomial.total_degree() > LARGEST_DEGREE:
        raise TooLarge("an exponent is out of range")
    return facts.reduced(polynomial)


def by_factors(facts: Facts, polynomial: fmpq_mpoly, step: Product) -> Signs:
    """If p·d = c·n for a number c, and d is not zero, then p has the sign of c·n·d."""
    above, below = facts.one, polynomial
    signs = POSITIVE
    for piece in step.factors:
        need(abs(piece.power) <= LARGEST_DEGREE, "an exponent is out of range")
        factor = _read(facts, piece.polynomial)
        own = shown_signs(facts, factor, piece.step)
        if piece.power < 0:
            need(0 not in own, "a divisor may be zero")
            below = facts.times(below, *[factor] * -piece.power)
        else:
            above = facts.times(above, *[factor] * piece.power)
        signs = product_signs(signs, power_signs(own, piece.power))
    need(above and below, "a product is identically zero")
    number = below.leading_coefficient() / above.leading_coefficient()
    need(below == above * number, "the factors do not multiply to the polynomial")
    return product_signs(signs, frozenset({sign_of(number)}))


def by_parts(facts: Facts, polynomial: fmpq_mpoly, step: Sum) -> Signs:
    """A sum of parts of one sign has that sign."""
    signs = []
    for piece in step.parts:
        need(piece.power == 1, "a part of a sum has a power")
        part = _read(facts, piece.polynomial)
        signs.append(shown_signs(facts, part, piece.step))
        polynomial = polynomial - part
    need(not polynomial, "the parts do not add up to the polynomial")
    return sum_signs(signs)


def by_squaring(facts: Facts, polynomial: fmpq_mpoly, step: Squaring) -> Signs:
    """a + b has the sign of whichever has the larger square."""
    a = _read(facts, step.first.polynomial)
    b = polynomial - a
    gap = facts.times(a, a) - facts.times(b, b)
    pieces = (a, step.first.step), (b, step.second), (gap, step.gap)
    return signs_by_squares(*(shown_signs(facts, *piece) for piece in pieces))


def quadratic_signs(a: Signs, c: Signs, base: Signs, rest: Signs) -> Signs:
    """4a(ax² + bx + c) = base² + rest. If a = 0 and the rest is not negative, then b = 0, and c is left."""
    if -1 in rest:
        return ANY_SIGN
    signs = product_signs(a - {0}, sum_signs([power_signs(base, 2), rest]))
    if 0 in a and 0 in rest:
        return signs | c
    return signs


def by_completing_the_square(facts: Facts, polynomial: fmpq_mpoly, step: Quadratic) -> Signs:
    """See `quadratic_signs`. The identity holds for any a, b and x, since c is what remains."""
    x, a, b = (_read(facts, text) for text in (step.x, step.a.polynomial, step.b))
    c = polynomial - facts.times(facts.times(a, x) + b, x)
    base = 2 * facts.times(a, x) + b
    rest = 4 * facts.times(a, c) - facts.times(b, b)
    pieces = (a, step.a.step), (c, step.c), (base, step.base), (rest, step.rest)
    return quadratic_signs(*(shown_signs(facts, *piece) for piece in pieces))


def by_cases(facts: Facts, polynomial: fmpq_mpoly, step: Cases) -> Signs:
    """Each figure falls in one of the two cases."""
    on = _read(facts, step.on)
    negative = shown_signs(facts.supposing(on, NEGATIVE), polynomial, step.negative)
    return negative | shown_signs(facts.supposing(on, NOT_NEGATIVE), polynomial, step.otherwise)


def by_differences(facts: Facts, polynomial: fmpq_mpoly, step: Differences) -> Signs:
    """The cones cover the orthant, and on each the polynomial has coefficients of one sign."""
    need(step.side in (1, -1), "a side is not 1 or -1")
    signs = Substitution(facts, polynomial * step.side, step.depth).signs
    return product_signs(signs, frozenset({step.side}))


def by_cells(facts: Facts, polynomial: fmpq_mpoly, step: Decided) -> Signs:
    """`Facts.problem` gives a problem that implies the goal, and the decomposition shows that problem."""
    signs = ANY_SIGN.intersection(step.signs)
    goal = as_condition(polynomial, signs)
    if goal is None:
        raise Invalid("the signs make no comparison")
    problem, _ = facts.problem(goal)
    by_decomposition(step.cells, problem.hypotheses, problem.goal)
    return signs
