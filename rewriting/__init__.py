"""Term rewriting: terms, patterns, rules, strategies and traces. Knows no geometry."""

from rewriting.patterns import Theory, match, rest, substitute, var
from rewriting.rules import Rule, RuleSet, rule
from rewriting.runs import Budget, BudgetExceeded, Rewritten, Run, Step, Strategy, rewrite
from rewriting.strategies import (
    bottom_up,
    chain,
    first,
    innermost,
    outermost,
    repeat,
    size,
    smallest,
    top_down,
)
from rewriting.terms import Term, walk

__all__ = [
    "Budget",
    "BudgetExceeded",
    "Rewritten",
    "Rule",
    "RuleSet",
    "Run",
    "Step",
    "Strategy",
    "Term",
    "Theory",
    "bottom_up",
    "chain",
    "first",
    "innermost",
    "match",
    "outermost",
    "repeat",
    "rest",
    "rewrite",
    "rule",
    "size",
    "smallest",
    "substitute",
    "top_down",
    "var",
    "walk",
]
