"""What the kernel's two evaluators of figures share: exact numbers, division, and second intersections."""

from __future__ import annotations

from fractions import Fraction
from typing import TypeAlias

from euclid_ring.cartesian import cross, minus, plus
from euclid_ring.computation import Computation
from euclid_ring.operators import Op
from ga.scalars.field import Exact, Field
from rewriting import Term
from theorems.checker.claim import Claim
from theorems.checker.rejection import Invalid, need
from theorems.checker.wording import say

Vector: TypeAlias = tuple[Exact, ...]
BUDGET = 3e9  # products of terms, for one figure
LARGEST_EXPONENT = 100_000


def need_nonzero(claim: Claim, term: Term) -> None:
    """An inference uses that the term is not zero, so the statement must assume it."""
    if not claim.assumes_nonzero(term):
        raise Invalid(f"the condition {say(claim, term, '!=')} is not listed")


class Evaluator(Computation[Exact]):
    """The values of a claim's terms in a field. A subclass says what the free terms and the roots are."""

    def __init__(self, claim: Claim, field: Field) -> None:
        super().__init__(claim.dimension)
        self.claim = claim
        self.field = field

    def number(self, value: Fraction | int) -> Exact:
        return self.field.number(value)

    def parts(self, term: Term) -> Vector:
        """The coordinates of a point or vector, or a scalar alone."""
        value = self.value(term)
        return value if isinstance(value, tuple) else (value,)

    def are_zero(self, *numbers: Exact) -> bool:
        return not any(numbers)

    def vanishes(self, term: Term) -> bool:
        return self.are_zero(*self.parts(term))

    def _div(self, term: Term, above: Exact, below: Exact) -> Exact:
        """A quotient in the field is the quotient on each figure where the divisor is not zero."""
        need_nonzero(self.claim, term.args[1])
        return above / below


def need_zero(figure: Evaluator, term: Term, complaint: str) -> None:
    """The term is zero on the figure. The complaint has {} for the equation in words."""
    if not figure.vanishes(term):
        raise Invalid(complaint.format(say(figure.claim, term, "=")))


def second_intersection(figure: Evaluator, either: Term, old: Term) -> Vector:
    """The value of X = M ± √x·v, when the old point K is one of the two and X is assumed to differ from it.

    The vector r = M - K is shown to be parallel to v, with r² = x·v². Real vectors like that have
    r = ±√x·v, even where v is zero. So X is M - r = K or M + r, and the condition leaves M + r.
    """
    claim = figure.claim
    owners = [point for point in claim.relations if point.args[0] is either]
    gaps = [Term(Op.MINUS, old, new) for new in (*owners, either)]
    need_nonzero(claim, next(filter(claim.assumes_nonzero, gaps), gaps[0]))
    old_place = figure.vector(old)
    middle, direction = map(figure.vector, either.args[:2])
    reach = minus(middle, old_place)
    dot, bracket = figure.operations[Op.DOT], figure.operations[Op.BRACKET]
    across = [bracket(reach, direction)] if claim.dimension == 2 else cross(reach, direction)
    excess = dot(reach, reach) - figure.scalar(either.args[2]) * dot(direction, direction)
    need(figure.are_zero(*across, excess), "the other intersection is wrong")
    return plus(middle, reach)
