"""Strategies say where, and how often, rules are applied. None of them recurses over a term."""

from __future__ import annotations

from collections.abc import Callable

from rewriting.patterns import FREE, Condition, Theory
from rewriting.runs import Run, Strategy
from rewriting.terms import Term, walk

_CIRCLE = "the rules go round in a circle"


class _Combined:
    """A strategy that remembers the theory of its parts, so that traversals keep sums flat."""

    def __init__(self, apply: Strategy, *parts: Strategy) -> None:
        self.apply = apply
        self.theory = _theory(*parts)

    def __call__(self, term: Term, run: Run) -> Term:
        return self.apply(term, run)


def _theory(*strategies: Strategy) -> Theory:
    theory = FREE
    for strategy in strategies:
        theory |= getattr(strategy, "theory", FREE)
    return theory


def _traversal(
    before: Strategy | None, after: Strategy | None, again: bool, stop: Condition | None
) -> Strategy:
    """Apply `before` on the way down and `after` on the way up; with `again`, revisit what it returns."""
    parts = [part for part in (before, after) if part is not None]
    make = _theory(*parts).make

    def traverse(root: Term, run: Run) -> Term:
        done = run.memo(traverse)
        entered: dict[Term, Term] = {}  # what `before` made of a term
        became: dict[Term, Term] = {}  # what `after` made of it, which is still to be revisited
        stack = [root]
        while stack:
            term = stack[-1]
            if term in done:
                stack.pop()
                continue
            if term in became:
                if became[term] not in done:
                    raise run.exceeded(_CIRCLE)
                done[term] = done[became[term]]
                continue
            current = entered.get(term)
            first_visit = current is None
            if current is None:
                current = entered[term] = term if before is None else before(term, run)
            if current.args and not (stop and stop(current)):
                if waiting := [arg for arg in current.args if arg not in done]:
                    if not first_visit:
                        raise run.exceeded(_CIRCLE)
                    stack += reversed(waiting)
                    continue
                current = make(current.op, [done[arg] for arg in current.args], current.value)
            if again and current in done:
                done[term] = done[current]
                continue
            new = current if after is None else after(current, run)
            if again and new is not current:
                became[term] = new
                if current is not term:
                    became[current] = new
                    stack.append(current)
                stack.append(new)
            else:
                done[term] = new
                if again:
                    done[new] = new
        return done[root]

    return _Combined(traverse, *parts)


def innermost(strategy: Strategy, stop: Condition | None = None) -> Strategy:
    """Rewrite arguments before their term, until nothing applies. Terms where `stop` holds are leaves."""
    return _traversal(None, strategy, True, stop)


def bottom_up(strategy: Strategy, stop: Condition | None = None) -> Strategy:
    """Apply the strategy once to each subterm, arguments first."""
    return _traversal(None, strategy, False, stop)


def top_down(strategy: Strategy, stop: Condition | None = None) -> Strategy:
    """Apply the strategy once to the term, then likewise to the arguments of the result."""
    return _traversal(strategy, None, False, stop)


def outermost(strategy: Strategy, stop: Condition | None = None) -> Strategy:
    """Rewrite a term before its arguments, until nothing applies."""
    return repeat(top_down(repeat(strategy), stop))


def chain(*strategies: Strategy) -> Strategy:
    """Apply each strategy to the result of the one before."""

    def apply(term: Term, run: Run) -> Term:
        for strategy in strategies:
            term = strategy(term, run)
        return term

    return _Combined(apply, *strategies)


def first(*strategies: Strategy) -> Strategy:
    """Apply the first strategy that changes the term."""

    def apply(term: Term, run: Run) -> Term:
        for strategy in strategies:
            new = strategy(term, run)
            if new is not term:
                return new
        return term

    return _Combined(apply, *strategies)


def repeat(strategy: Strategy) -> Strategy:
    """Apply the strategy until it changes nothing."""

    def apply(term: Term, run: Run) -> Term:
        seen = {term}
        while (new := strategy(term, run)) is not term:
            if new in seen:
                raise run.exceeded(_CIRCLE)
            seen.add(new)
            term = new
        return term

    return _Combined(apply, strategy)


def size(term: Term) -> int:
    """The number of symbols in the term when it is written out."""
    sizes: dict[Term, int] = {}
    for part in walk(term):
        sizes[part] = 1 + sum(sizes[arg] for arg in part.args)
    return sizes[term]


def smallest(*strategies: Strategy, measure: Callable[[Term], int] = size) -> Strategy:
    """Try every strategy and keep the smallest result, or the term itself. The trace keeps every try."""

    def apply(term: Term, run: Run) -> Term:
        return min([term, *(strategy(term, run) for strategy in strategies)], key=measure)

    return _Combined(apply, *strategies)
