"""One run of a strategy: its budget, what it remembers, and the trace it leaves."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from rewriting.budgets import Meter, TooLarge
from rewriting.rules import Rule
from rewriting.terms import Term


class Step(NamedTuple):
    """One use of a rule, which turned the subterm `before` into `after`."""

    rule: Rule
    before: Term
    after: Term

    def format(self, show: Callable[[Term], str] = repr) -> str:
        """The step as an equation followed by the rule's name. `show` writes each term."""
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
        self._steps = Meter(self.budget.steps, f"more than {self.budget.steps} steps")
        self._size = Meter(self.budget.size, f"terms of total size over {self.budget.size}")
        self._measured: set[Term] = set()
        self._memos: dict[object, dict[Term, Term]] = {}

    @property
    def size(self) -> int:
        """The total measure of the distinct terms that rules have returned so far."""
        return int(self.budget.size - self._size.left)

    def memo(self, owner: object) -> dict[Term, Term]:
        """The table in which a strategy, the `owner`, remembers its results for the length of this run."""
        return self._memos.setdefault(owner, {})

    def record(self, rule: Rule, before: Term, after: Term) -> Term:
        """Note a step, charge it to the budget, and return `after`."""
        if not isinstance(after, Term):
            raise TypeError(f"rule {rule.name!r} returned {after!r}, which is not a term")
        self.trace.append(Step(rule, before, after))
        size = self._measure_new(after)
        try:
            self._steps.spend(1)
            self._size.spend(size)
        except TooLarge as error:
            raise self.exceeded(str(error)) from None
        return after

    def _measure_new(self, root: Term) -> int:
        """The total measure of the subterms that no earlier step returned."""
        measure = self.budget.measure
        size = 0
        pending = [root]
        while pending:
            term = pending.pop()
            if term not in self._measured:
                self._measured.add(term)
                size += measure(term) if measure else 1 + len(term.args)
                pending += term.args
        return size

    def exceeded(self, what: str) -> BudgetExceeded:
        """The exception that stops this run for the reason `what`. It carries the trace."""
        last = f"; the last rule was {self.trace[-1].rule.name!r}" if self.trace else ""
        return BudgetExceeded(f"rewriting stopped: {what}{last}", tuple(self.trace))


Strategy = Callable[[Term, Run], Term]
"""A way of applying rules to a term within a run. It returns the same term when it has nothing to do."""


class Rewritten(NamedTuple):
    """What `rewrite` returns: the final term, and the steps that led to it."""

    term: Term
    trace: tuple[Step, ...]


def rewrite(term: Term, strategy: Strategy, budget: Budget | None = None) -> Rewritten:
    """Run a strategy, such as `innermost(rules)`. Raises `BudgetExceeded` rather than run on."""
    run = Run(budget)
    return Rewritten(strategy(term, run), tuple(run.trace))
