"""Projective statements and identities as claims for the polynomial provers."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from theorems.options import Options
from theorems.polynomial.algebraic import identity_system, projective_system
from theorems.polynomial.implicit import RealSurvey, judge
from theorems.polynomial.oracle import Oracle, identity_oracle, projective_oracle
from theorems.polynomial.system import System
from theorems.polynomial.wording import wrapped
from theorems.result import Proof, Result, Step, Verdict
from theorems.task import Deadline, GaveUp


@dataclass(frozen=True)
class Claim:
    """A claim with no construction: its words, its translation, and its numeric test."""

    text: str
    hypotheses: tuple[str, ...]
    system: Callable[[Deadline], System]
    oracle: Oracle

    @staticmethod
    def projective(goal: Any, given: Sequence[Any]) -> Claim:
        from theorems.projective import ProjectiveStatement

        statement = ProjectiveStatement.of(goal, given)
        premises = tuple(map(str, statement.premises))
        return Claim(
            statement.goal.text,
            premises,
            partial(projective_system, statement),
            partial(projective_oracle, statement),
        )

    @staticmethod
    def identity(claim: Any, given: Sequence[Any]) -> Claim:
        from ga.symbolic.multivector import together
        from theorems.identities import sides

        equations = [sides(equation) for equation in (claim, *given)]
        goal, *hypotheses = together(*(left - right for left, right in equations))
        text, *stated = (f"{left} = {right}" for left, right in equations)
        system, oracle = (
            partial(identity_system, goal, hypotheses),
            partial(identity_oracle, goal, hypotheses),
        )
        return Claim(f"{text} in {goal.algebra}", tuple(stated), system, oracle)

    def decide(self, options: Options, name: str = "") -> Result:
        start, deadline = time.perf_counter(), Deadline(options.seconds)
        try:
            system = self.system(deadline)
            result = outright(system, options.method, self.text) or judge(
                RealSurvey(system, options.seed or 0, deadline), options.method, self.text
            )
        except GaveUp as failure:
            result = Result(Verdict.UNKNOWN, self.text, message=f"{options.method}: {failure}")
        return replace(result, name=name, hypotheses=self.hypotheses, seconds=time.perf_counter() - start)


def outright(system: System, method: str | None, claim: str) -> Result | None:
    """The result where nothing is assumed and every coordinate of the goal expands to zero."""
    if (
        system.hypotheses
        or any(fact.poly for fact in system.conclusions)
        or not all(fact.poly for fact in system.nonzero)
    ):
        return None
    steps = (
        [Step(f"Take {', '.join(legend)}", "coordinates")] if (legend := system.legend(system.names)) else []
    )
    steps.append(Step("Every coordinate of the goal expands to the zero polynomial"))
    conditions = tuple(dict.fromkeys(fact.words for fact in system.nonzero if not fact.poly.is_constant()))
    return Result(Verdict.PROVED, claim, proof=Proof(method or "wu", wrapped(steps), conditions))
