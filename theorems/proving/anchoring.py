"""Restating a claim whose first arguments are too special to anchor it, whatever their order."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from euclid_ring import Predicate, all_of
from euclid_ring.anchors import Anchored
from theorems.core.result import Result, Verdict
from theorems.core.statement import Statement
from theorems.proving.restating import restated

MAX_FORMS = 130  # of one predicate


def in_any_form(statement: Statement, decide: Callable[[Statement], Result]) -> Result:
    """The result for the statement, with other anchors for those predicates whose own anchors fail."""
    result = decide(statement)
    assert statement.goal is not None
    parts = [*statement.given, *statement.goal.parts]
    count = len(statement.given)
    for position in _failing(parts, statement, result):
        part = parts[position]
        assert isinstance(part, Anchored)
        for form in islice(part.forms(), 1, MAX_FORMS):
            trial = [*parts[:position], form, *parts[position + 1 :]]
            other = restated(statement, all_of(*trial[count:]), trial[:count])
            found = decide(other)
            if not _blames(found, form, other):
                if found.verdict is Verdict.DEGENERATE and result.verdict is not Verdict.DEGENERATE:
                    continue
                parts = trial
                result = replace(found, statement=found.statement or other)
                break
    return result


def _failing(parts: list[Predicate], statement: Statement, result: Result) -> list[int]:
    """The positions of the predicates that another form may help."""
    anchored = [position for position, part in enumerate(parts) if isinstance(part, Anchored)]
    return anchored if any(_blames(result, parts[position], statement) for position in anchored) else []


def _blames(result: Result, form: Predicate, statement: Statement) -> bool:
    """Whether the verdict may come only of a proviso of this form."""
    if result.verdict is Verdict.DEGENERATE:
        return True
    if result.verdict is not Verdict.REFUTED or result.counterexample is None:
        return False
    reason = result.counterexample.reason
    return any(statement.say(proviso) in reason for proviso in form.provisos)
