"""Projective statements and identities as claims for the polynomial provers."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from rewriting.budgets import GaveUp, time_limit
from theorems.core.options import Options
from theorems.core.result import Proof, Result, Step, Verdict
from theorems.core.statement import Statement
from theorems.methods.polynomial.algebraic import identity_system, projective_figures, projective_system
from theorems.methods.polynomial.certifying import BITS, RealFigure
from theorems.methods.polynomial.confinement import confined
from theorems.methods.polynomial.implicit import RealSurvey, described, judge, prove_on_figures
from theorems.methods.polynomial.oracle import Oracle, figure_oracle, identity_oracle, projective_oracle
from theorems.methods.polynomial.system import System
from theorems.methods.polynomial.translation import translate
from theorems.methods.polynomial.witness import Places, Witness
from theorems.methods.polynomial.wording import wrapped


class Sample(NamedTuple):
    """Real figures that meet and that break the goal, and the verdict that a method reaches from them."""

    good: list[RealFigure]
    bad: list[RealFigure]
    judge: Callable[[str | None], Result]


@dataclass(frozen=True)
class Claim:
    """A claim with no construction: its words, its translation, and its numeric test."""

    text: str
    hypotheses: tuple[str, ...]
    system: Callable[[], System]
    oracle: Oracle
    figures: Callable[[System, int], list[Places]] | None = None  # exact ones, where a sampler exists

    @staticmethod
    def hypothetical(statement: Statement) -> Claim:
        """A plane or solid statement, taken as a list of hypotheses."""
        everything = [point.term for point in statement.points]
        system = partial(translate, statement, also=everything, faithful=True, inequalities=True)
        return Claim(statement.claim, statement.hypotheses, system, partial(figure_oracle, statement))

    @staticmethod
    def projective(goal: Any, given: Sequence[Any]) -> Claim:
        from theorems.core.projective.statement import ProjectiveStatement

        statement = ProjectiveStatement.of(goal, given)
        premises = tuple(map(str, statement.premises))
        return Claim(
            statement.goal.text,
            premises,
            partial(projective_system, statement),
            partial(projective_oracle, statement),
            partial(projective_figures, statement),
        )

    @staticmethod
    def identity(claim: Any, given: Sequence[Any]) -> Claim:
        from ga.symbolic.multivector import together
        from theorems.methods.identities.algebra import sides

        equations = [sides(equation) for equation in (claim, *given)]
        goal, *hypotheses = together(*(left - right for left, right in equations))
        text, *stated = (f"{left} = {right}" for left, right in equations)
        system, oracle = (
            partial(identity_system, goal, hypotheses),
            partial(identity_oracle, goal, hypotheses),
        )
        return Claim(f"{text} in {goal.algebra}", tuple(stated), system, oracle)

    def decide(self, options: Options, name: str = "") -> Result:
        start = time.perf_counter()
        try:
            with time_limit(options.seconds):
                system = self.system()
                result = outright(system, options.method, self.text) or self.sample(
                    system,
                    options.seed or 0,
                ).judge(options.method)
        except GaveUp as failure:
            result = Result(Verdict.UNKNOWN, self.text, message=f"{options.method}: {failure}")
        return replace(result, name=name, hypotheses=self.hypotheses, seconds=time.perf_counter() - start)

    def sample(self, system: System, seed: int) -> Sample:
        exact = self.figures(system, seed) if self.figures else []
        if not exact:
            real = RealSurvey(system, seed)
            return Sample(real.good, [real.bad] if real.bad else [], partial(judge, real, claim=self.text))
        good, bad = list[RealFigure](), list[RealFigure]()
        for places in exact:
            figure = RealFigure(system, Witness.at(system, places, BITS))
            (bad if figure.broken_goal() else good).append(figure)
        return Sample(good, bad, partial(self._judge_exact, good, bad))

    def _judge_exact(self, good: list[RealFigure], bad: list[RealFigure], method: str | None) -> Result:
        result = Result(Verdict.REFUTED, self.text, counterexample=described(bad[0]) if bad else None)
        if not good:
            return result
        figures = [(figure.places, BITS) for figure in good[: 1 if bad else None]]
        proof = confined(partial(prove_on_figures, good[0].system, figures, method))
        verdict = Verdict.PARTIAL if bad else Verdict.PROVED
        return replace(result, verdict=verdict, proof=proof, example=described(good[0]).points)


def outright(system: System, method: str | None, claim: str) -> Result | None:
    """The result where nothing is assumed and every coordinate of the goal expands to zero."""
    if (
        system.hypotheses
        or not system.is_equation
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
