"""Expansion, contraction and straightening, as named rules for the rewriting engine."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ga.brackets import nodes
from ga.brackets.components import seems_zero
from ga.brackets.contraction import contracted
from ga.brackets.expressions import Expression, in_one_rank
from ga.brackets.nodes import BracketError
from ga.brackets.polynomials import BUDGET, Alphabet, Polynomial
from ga.brackets.straightening import straightened
from rewriting import Budget, Rule, RuleSet, Term, bottom_up, repeat, rewrite

_COMPOUND = (nodes.SUM, nodes.JOIN, nodes.MEET, nodes.BRACKET, nodes.BOUNDARY)


def _on_polynomial(
    name: str, ops: tuple[str, ...], budget: int, change: Callable[[Polynomial], Polynomial] = dict
) -> Rule:
    def apply(term: Term) -> Term:
        alphabet = Alphabet.of(term, budget=budget)
        return alphabet.write(change(alphabet.read(term)), nodes.step_of(term))

    return Rule(name, ops, apply)


def _shortest_meet(term: Term, budget: int) -> Term:
    """A scalar meet may start from any of its flats, and the expansions differ in length."""
    alphabet = Alphabet.of(term, budget=budget)
    parts = term.args
    rank = nodes.rank_of(term)
    starts = len(parts) if nodes.step_of(term) == 0 else 1
    candidates = []
    for start in range(starts):
        moved = sum(rank - nodes.step_of(part) for part in parts[:start])
        turned = nodes.scaled((-1) ** (moved * (rank - moved)), nodes.meet(*parts[start:], *parts[:start]))
        candidates.append(contracted(alphabet.read(turned)))
    return alphabet.write(min(candidates, key=len), nodes.step_of(term))


def cayley_rules(budget: int = BUDGET) -> RuleSet:
    """Return the rules behind `expand`. The budget limits the terms of any one product."""
    return RuleSet(
        "Cayley expansion",
        [
            Rule("expand meet", (nodes.MEET,), lambda term: _shortest_meet(term, budget)),
            _on_polynomial("expand boundary", (nodes.BOUNDARY,), budget),
            _on_polynomial("expand bracket", (nodes.BRACKET,), budget),
            _on_polynomial("expand join", (nodes.JOIN,), budget),
            _on_polynomial("collect terms", (nodes.SUM,), budget),
            _on_polynomial("contract", (nodes.SUM,), budget, contracted),
        ],
    )


def _checked(what: str, expression: Expression, budget: int) -> Term:
    if not isinstance(budget, int) or budget < 1:
        raise BracketError(f"the budget is a positive number of terms, not {budget!r}")
    return in_one_rank(what, [expression])[0].term


def expand(expression: Expression, *, budget: int = BUDGET) -> Expression:
    """Remove every meet and boundary, seeking a short sum of products of brackets."""
    strategy = bottom_up(repeat(cayley_rules(budget)), stop=nodes.is_point)
    term = _checked("expand", expression, budget)
    return Expression(rewrite(term, strategy, Budget(steps=budget, size=20 * budget)).term)


def contract(expression: Expression, *, budget: int = BUDGET) -> Expression:
    """Multiply out, then merge terms by Grassmann-Plücker relations while that leaves fewer."""
    term = _checked("contract", expression, budget)
    return Expression(_on_polynomial("contract", _COMPOUND, budget, contracted).apply(term) or term)


def straighten(
    expression: Expression, *, order: Sequence[Expression] = (), budget: int = BUDGET
) -> Expression:
    """Return the normal form in standard tableaux, which is 0 exactly when the expression always vanishes.

    Points in `order` come first, then the rest by name. Raises `BudgetExceeded` past `budget` terms.
    """
    term = _checked("straighten", expression, budget)
    in_one_rank("straighten", [expression, *order])
    if stray := [point for point in order if point.name is None]:
        raise BracketError(f"an order lists named points, and {stray[0]} is not one")
    first = [point.term for point in order]
    alphabet = Alphabet(expression.rank, list(dict.fromkeys(first + nodes.points_in(term, *first))), budget)
    return Expression(alphabet.write(straightened(contracted(alphabet.read(term)), budget), expression.step))


def is_zero(expression: Expression, *, budget: int = BUDGET) -> bool:
    """Whether the expression straightens to 0. Most that do not are told apart without expanding."""
    term = _checked("is_zero", expression, budget)
    return seems_zero(term) and straighten(expand(expression, budget=budget), budget=budget) == 0


def terms(
    expression: Expression,
) -> list[tuple[nodes.Rational, tuple[tuple[str, ...], ...], tuple[str, ...]]]:
    """Multiply out, and list each term as (coefficient, brackets, flat), with points by name."""
    term = _checked("terms", expression, BUDGET)
    alphabet = Alphabet.of(term)
    names = [point.value.label for point in alphabet.points]
    return [
        (value, tuple(tuple(names[i] for i in row) for row in rows), tuple(names[i] for i in flat))
        for (rows, flat), value in sorted(alphabet.read(term).items())
    ]


def substitute(expression: Expression, images: dict[Expression, Expression]) -> Expression:
    """Replace named points, all at once, by expressions of step 1."""
    in_one_rank("substitute", [expression, *images, *images.values()])
    for point, image in images.items():
        if point.name is None or image.step != 1:
            raise BracketError(f"only a named point can be replaced, and only by a point: {point} -> {image}")
    return Expression(nodes.replaced(expression.term, {old.term: new.term for old, new in images.items()}))
