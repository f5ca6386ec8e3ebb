"""Restating a claim whose first arguments are too special to anchor it, whatever their order."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from euclid_ring import GeometryError, Predicate, all_of
from euclid_ring.anchors import Anchored
from euclid_ring.predicate import in_names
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
    for position, part in enumerate(parts.copy()):
        assumed = position < count
        if not isinstance(part, Anchored) or not _blames(result, part, statement, assumed=assumed):
            continue
        for form in islice(part.forms(), 1, MAX_FORMS):
            trial = [*parts[:position], form, *parts[position + 1 :]]
            other = restated(statement, all_of(*trial[count:]), trial[:count])
            found = decide(other)
            if not _blames(found, form, other, assumed=assumed):
                parts = trial
                result = replace(found, statement=found.statement or other)
                break
    return result


def _blames(result: Result, form: Predicate, statement: Statement, *, assumed: bool) -> bool:
    """Whether the verdict may come only of a proviso of this form, which is `assumed` or else claimed."""
    if assumed:
        return result.verdict is Verdict.DEGENERATE
    if result.verdict is Verdict.DEGENERATE:
        return any(statement.say(proviso) in result.message for proviso in form.provisos)
    if result.verdict is Verdict.REFUTED and result.counterexample:
        return any(statement.say(proviso) in result.counterexample.reason for proviso in form.provisos)
    if result.example and statement.has_equations:
        # The polynomial provers go on even where the goal has no meaning on any figure.
        with suppress(GeometryError):
            return not all(in_names(proviso, statement.names).at(result.example) for proviso in form.provisos)
    return False
