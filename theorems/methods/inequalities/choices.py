"""The condition that an open choice is made one way, as a predicate on the figure's points."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations

from euclid_ring import Phrase, Point, Predicate, Scalar
from euclid_ring.operators import Op, is_point, number
from euclid_ring.vector import bracket
from rewriting import Term, walk
from rewriting.budgets import TooLarge
from theorems.checker.claim import Comparison
from theorems.core.statement import Statement
from theorems.core.substitution import Substitution
from theorems.methods.inequalities.climbing import Unsettled, climb
from theorems.methods.inequalities.invariants import assumptions, comparisons, layouts

MOST_NEIGHBOURS = 3


def owner_of(statement: Statement, term: Term) -> Term:
    """The named point whose whole formula is the term, or else the term."""
    return next((point.term for point in statement.points if point.term.args == (term,)), term)


def choice_made(statement: Statement, term: Term, sign: int) -> Predicate:
    """It holds only on figures that this sign gives."""
    if term.op == Op.EITHER:
        return _one_of_two(statement, term, sign)
    users = [point for point in statement.points if term in walk(*point.term.args, stop=is_point)]
    if not users:
        return Scalar(term) > 0 if sign > 0 else Scalar(term) < 0
    point = users[0]
    formula = point.term.args[0]
    neighbours = [Point(each, point.dimension) for each in walk(formula, stop=is_point) if is_point(each)]
    turn = _sense(statement, point, neighbours[:MOST_NEIGHBOURS], term, sign)
    if turn is not None:
        return turn
    place = Point(Substitution({term: number(sign)})(formula), point.dimension)
    return Predicate("choice", (), (point == place).atoms, Phrase("{} = {}", point, place.term))


def _one_of_two(statement: Statement, either: Term, sign: int) -> Predicate:
    owner, (middle, direction, *_) = owner_of(statement, either), either.args
    side = Scalar(Term(Op.DOT, Term(Op.MINUS, owner, middle), direction))
    test = side >= 0 if sign > 0 else side <= 0
    across = direction.op == Op.PERP
    line = direction.args[0] if across else direction
    if not (is_point(owner) and line.op == Op.MINUS and all(map(is_point, line.args))):
        return test
    ends = line.args[::-1] if sign > 0 else line.args
    way = "further to the left, looking" if across else "further in the direction"
    points = (Point(each, statement.dimension) for each in (owner, *ends))
    words = Phrase(f"of its two places, {{}} takes the one {way} from {{}} to {{}}", *points)
    return Predicate("choice", (), test.atoms, words)


def _sense(
    statement: Statement, point: Point, others: Sequence[Point], term: Term, sign: int
) -> Predicate | None:
    """That the point turns one way from two others, if it is shown that the sign decides which way."""
    if statement.dimension != 2:
        return None
    for first, second in combinations(others, 2):
        for A, B in ((first, second), (second, first)):
            turn = bracket(B - A, point - A)
            agreement = (turn * Scalar(term) * sign).term
            assumed = comparisons(assumptions(statement, [agreement]))
            with suppress(Unsettled, TooLarge):
                charts = layouts(statement, [agreement], assumed)
                climb(statement, [Comparison(agreement, ">=")], assumed, charts, thorough=False)
                words = Phrase("{}, {}, {} run anticlockwise", A, B, point)
                return Predicate("choice", (), (turn > 0).atoms, words)
    return None
