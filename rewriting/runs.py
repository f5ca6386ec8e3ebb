"""One run of a strategy: its budget, what it remembers, and the trace it leaves."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from rewriting.budgets import TooLarge
from rewriting.rules import Rule
from rewriting.terms import Term


class Step(NamedTuple):
    """One use of a rule, on the subterm `before`."""

    rule: Rule
    before: Term
    after: Term

    def format(self, show: Callable[[Term], str] = repr) -> str:
        return f"{show(self.before)} = {show(self.after)}  ({self.rule.name})"


@dataclass(frozen=True)
class Budget:
    """Limits on a run: rules applied, and the total `measure` of the distinct terms that rules return.

    By default a term measures one, plus one for each argument.
    """

    steps: int = 100_000
    size: int = 2_000_000
    measure: Callable[[Term], int] | None = None


class BudgetExceeded(TooLarge, RuntimeError):
    """A run passed its budget, or went round in a circle. `trace` holds the steps so far."""

    def __init__(self, message: str, trace: tuple[Step, ...] = ()) -> None:
        super().__init__(message)
        self.trace = trace


class Run:
    """The state that strategies share. Reuse one to rewrite several terms under one budget and memo."""

    def __init__(self, budget: Budget | None = None) -> None:
        self.budget = budget or Budget()
        self.trace: list[Step] = []
        self.size = 0
        self._measured: set[Term] = set()
        self._memos: dict[object, dict[Term, Term]] = {}

    def memo(self, owner: object) -> dict[Term, Term]:
        return self._memos.setdefault(owner, {})

    def record(self, rule: Rule, before: Term, after: Term) -> Term:
        """Note a step, charge it to the budget, and return `after`."""
        if not isinstance(after, Term):
            raise TypeError(f"rule {rule.name!r} returned {after!r}, which is not a term")
        self.trace.append(Step(rule, before, after))
        if len(self.trace) > self.budget.steps:
            raise self.exceeded(f"more than {self.budget.steps} steps")
        measure, measured, pending = self.budget.measure, self._measured, [after]
        while pending:
            term = pending.pop()
            if term not in measured:
                measured.add(term)
                self.size += measure(term) if measure else 1 + len(term.args)
                pending += term.args
        if self.size > self.budget.size:
            raise self.exceeded(f"terms of total size over {self.budget.size}")
        return after

    def exceeded(self, what: str) -> BudgetExceeded:
        last = f"; the last rule was {self.trace[-1].rule.name!r}" if self.trace else ""
        return BudgetExceeded(f"rewriting stopped: {what}{last}", tuple(self.trace))


Strategy = Callable[[Term, Run], Term]  # returns the same term when it has nothing to do


class Rewritten(NamedTuple):
    term: Term
    trace: tuple[Step, ...]


def rewrite(term: Term, strategy: Strategy, budget: Budget | None = None) -> Rewritten:
    """Run a strategy, such as `innermost(rules)`. Raises `BudgetExceeded` rather than run on."""
    run = Run(budget)
    return Rewritten(strategy(term, run), tuple(run.trace))
