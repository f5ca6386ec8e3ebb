"""Claims about a plane or solid figure."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial

from euclid_ring import GeometryError
from rewriting.budgets import GaveUp
from theorems import proving
from theorems.core.figures.loading import sampling_kernel
from theorems.core.figures.program import is_order
from theorems.core.figures.survey import survey
from theorems.core.options import Options
from theorems.core.result import Result, Verdict
from theorems.core.statement import Statement
from theorems.proving.anchoring import in_any_form
from theorems.proving.claims import Claim
from theorems.proving.definitions import vet
from theorems.proving.degeneracy import MISSED, without_figures, without_order
from theorems.proving.verdicts import judge


class FigureClaim(Claim):
    statement: Statement

    def __init__(self, statement: Statement) -> None:
        self.statement, self.name = statement, statement.name

    def undecided(self) -> Result:
        statement = self.statement
        return Result(Verdict.UNKNOWN, statement.claim, self.name, statement.hypotheses, statement=statement)

    def prepare(self) -> None:
        sampling_kernel()

    def needs_coordinates(self, options: Options) -> bool:
        return False  # `wu` and `groebner` take the sampled figures, as the other methods do

    def search(self, options: Options) -> Result:
        statement, seed = self.statement, options.seed or 0
        if statement.goal is None:
            raise GeometryError("the statement has no goal to prove")
        vet(statement, seed)
        return in_any_form(statement, partial(_decide, options=options))


def _decide(statement: Statement, options: Options) -> Result:
    seed = options.seed or 0
    found = survey(statement, seed)
    if len(found.figures):
        return judge(found, options.method)
    if not statement.has_equations:
        return without_figures(statement, found.obstacle, seed)
    # This loads the polynomial provers, which a constructive statement never needs.
    from theorems.proving.hypotheses.ordering import decide_given

    result = decide_given(statement, options)
    only_sampled = result.verdict is Verdict.DEGENERATE and "not shown exactly" in result.message
    if not (only_sampled or result.verdict is Verdict.UNKNOWN) or not any(map(is_order, statement.given)):
        return result
    with suppress(GaveUp):
        if message := proving.contradiction(statement, seed):
            return Result(Verdict.DEGENERATE, statement.claim, message=message)
    if not only_sampled:
        return result
    plain = without_order(statement)
    if plain.has_equations and (found_plain := decide_given(plain, options)).verdict is Verdict.DEGENERATE:
        return replace(found_plain, statement=None)
    return Result(Verdict.UNKNOWN, statement.claim, message=MISSED)
