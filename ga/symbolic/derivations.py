"""Traces of rules, as lines that a person can read."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ga.symbolic import ops
from ga.symbolic.algebra import Algebra
from ga.symbolic.errors import LimitError
from ga.symbolic.expansion import written
from ga.symbolic.multivector import MAX_SIZE, Multivector
from ga.symbolic.printing import show
from rewriting import Budget, BudgetExceeded, RuleSet, Step, Term, innermost, rewrite, size, walk

MAX_PRINTED = 200  # terms of one expanded form
ASKED = Budget(steps=50_000, size=1_000_000)  # for rules that the user chose
TRIAL = Budget(steps=4000, size=50_000)  # for rules that are only worth a try


class Line(NamedTuple):
    """One step of a derivation, and the rule or reason behind it."""

    text: str
    reason: str

    def __str__(self) -> str:
        return f"{self.text}  ({self.reason})"


def _abridged(term: Term) -> str:
    long = {}
    for part in walk(term):
        if part.op == "expanded" and (count := sum(map(len, part.value.coefficients))) > MAX_PRINTED:
            long[part] = ops.scalar(f"[{count} terms]")
    short = written(ops.rebuild(term, long))
    return show(short) if size(short) <= MAX_SIZE else f"[{size(short)} symbols]"


def lines(trace: Iterable[Step | Line]) -> tuple[Line, ...]:
    """The steps in print, without those that only change how a term is stored."""
    found: dict[Line, None] = {}
    for step in trace:
        if isinstance(step, Line):
            found[step] = None
        elif (before := _abridged(step.before)) != (after := _abridged(step.after)):
            found[Line(f"{before} = {after}", step.rule.name)] = None
    return tuple(found)


def apply_rules(term: Term, rules: RuleSet, budget: Budget = TRIAL) -> tuple[Term, Sequence[Step]]:
    """Rewrite innermost first until no rule applies."""
    try:
        result, trace = rewrite(term, innermost(RuleSet(rules.name, [rules], ops.THEORY)), budget)
    except BudgetExceeded as error:
        raise LimitError(str(error)) from error
    return ops.rebuild(result), trace


class Derivation:
    """An expression's `result` after rewriting, and the `steps` that led to it.

    The result is a multivector, or a value of the Euclid ring if the expression was one.
    """

    def __init__(self, algebra: Algebra, result: object, trace: Sequence[Step | Line]) -> None:
        self.result: Any = Multivector(algebra, result) if isinstance(result, Term) else result
        self._trace = trace

    @cached_property
    def steps(self) -> tuple[Line, ...]:
        """Each step has its equation as `text`, and the rules behind it as `reason`."""
        return lines(self._trace)

    @cached_property
    def rules(self) -> tuple[str, ...]:
        """The names of the rules that were used, in the order of their first use."""
        return tuple(dict.fromkeys(step.reason for step in self.steps))

    def __str__(self) -> str:
        return "\n".join([*map(str, self.steps), str(self.result)])

    __repr__ = __str__
