"""Claims about a plane or solid figure."""

from __future__ import annotations

from euclid_ring import GeometryError
from theorems.core.figures.loading import sampling_kernel
from theorems.core.figures.survey import survey
from theorems.core.options import Options
from theorems.core.result import Result, Verdict
from theorems.core.statement import Statement
from theorems.proving.claims import Claim
from theorems.proving.definitions import vet
from theorems.proving.degeneracy import without_figures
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
        found = survey(statement, seed)
        if len(found.figures):
            return judge(found, options.method)
        if statement.has_equations:
            # This loads the polynomial provers, which a constructive statement never needs.
            from theorems.proving.hypotheses.ordering import decide_given

            return decide_given(statement, options)
        return without_figures(statement, found.obstacle, seed)
