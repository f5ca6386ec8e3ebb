"""Claims written in algebra: identities of multivectors, and incidence theorems in brackets."""

from __future__ import annotations

from ga import Multivector
from ga.brackets import Expression
from theorems.core.identity import Identity
from theorems.core.options import Options
from theorems.core.projective.incidence import Incidence
from theorems.core.projective.statement import ProjectiveStatement
from theorems.core.result import Result, Verdict
from theorems.methods.identities.algebra import judge_identity
from theorems.methods.projective.prover import judge_projective
from theorems.proving.claims import Claim


class IdentityClaim(Claim):
    statement: Identity

    def __init__(self, statement: Identity, name: str) -> None:
        self.statement, self.name = statement, name

    def undecided(self) -> Result:
        return Result(Verdict.UNKNOWN, self.statement.claim, self.name, self.statement.hypotheses)

    def search(self, options: Options) -> Result:
        return judge_identity(self.statement, options.method)


class ProjectiveClaim(Claim):
    statement: ProjectiveStatement

    def __init__(self, statement: ProjectiveStatement, name: str) -> None:
        self.statement, self.name = statement, name

    def undecided(self) -> Result:
        statement = self.statement
        premises = tuple(map(str, statement.premises))
        return Result(Verdict.UNKNOWN, statement.goal.text, self.name, premises, projective=statement)

    def search(self, options: Options) -> Result:
        return judge_projective(self.statement, options.method, options.seed or 0)


def algebraic_claim(goal: object, given: list[object], name: str) -> Claim | None:
    """None if the goal is of neither kind."""
    sides = goal if isinstance(goal, list | tuple) else [goal]
    if any(isinstance(side, Multivector) for side in sides):
        return IdentityClaim(Identity.of(goal, given), name)
    if isinstance(goal, Expression | Incidence):
        return ProjectiveClaim(ProjectiveStatement.of(goal, given), name)
    return None
