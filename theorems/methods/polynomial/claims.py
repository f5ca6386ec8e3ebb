"""Projective statements and identities as claims for the polynomial provers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from theorems.core.identity import Identity
from theorems.core.options import Options
from theorems.core.projective.statement import ProjectiveStatement
from theorems.core.result import Proof, Result, Step, Verdict
from theorems.core.statement import Statement
from theorems.methods.polynomial.certifying import BITS, RealFigure
from theorems.methods.polynomial.identities import identity_system
from theorems.methods.polynomial.implicit import RealSurvey, described, judge, prove_on_figures
from theorems.methods.polynomial.oracle import Oracle, figure_oracle, identity_oracle, projective_oracle
from theorems.methods.polynomial.projective import projective_figures, projective_system
from theorems.methods.polynomial.system import System
from theorems.methods.polynomial.translation import translate
from theorems.methods.polynomial.witness import Places, Witness
from theorems.methods.polynomial.wording import legend, wrapped


class Sample(NamedTuple):
    """Real figures that meet and that break the goal, and the verdict that a method reaches from them."""

    good: list[RealFigure]
    bad: list[RealFigure]
    judge: Callable[[str | None], Result]


@dataclass(frozen=True)
class CoordinateClaim:
    """A claim with no construction: its words, its translation, and its numeric test."""

    text: str
    system: Callable[[], System]
    oracle: Oracle
    figures: Callable[[System, int], list[Places]] | None = None  # exact ones, where a sampler exists

    @staticmethod
    def of(statement: Statement | ProjectiveStatement | Identity) -> CoordinateClaim:
        """A plane or solid statement is taken as a list of hypotheses."""
        if isinstance(statement, Statement):
            everything = [point.term for point in statement.points]
            system = partial(translate, statement, also=everything, faithful=True, inequalities=True)
            return CoordinateClaim(statement.claim, system, partial(figure_oracle, statement))
        if isinstance(statement, Identity):
            goal, given = statement.goal, list(statement.given)
            return CoordinateClaim(
                statement.claim, partial(identity_system, goal, given), partial(identity_oracle, goal, given)
            )
        return CoordinateClaim(
            statement.goal.text,
            partial(projective_system, statement),
            partial(projective_oracle, statement),
            partial(projective_figures, statement),
        )

    def search(self, options: Options) -> Result:
        """The verdict of the polynomial method that the options name."""
        system = self.system()
        if plain := outright(system, options.method, self.text):
            return plain
        return self.sample(system, options.seed or 0).judge(options.method)

    def sample(self, system: System, seed: int) -> Sample:
        """Exact figures where the claim has a sampler, and otherwise those of Newton's method."""
        exact = self.figures(system, seed) if self.figures else []
        if not exact:
            real = RealSurvey(system, seed)
            return Sample(real.good, [real.bad] if real.bad else [], partial(judge, real, claim=self.text))
        good, bad = list[RealFigure](), list[RealFigure]()
        for places in exact:
            figure = RealFigure(system, Witness.at(system, places, BITS))
            if figure.broken_goal():
                bad.append(figure)
            else:
                good.append(figure)
        return Sample(good, bad, partial(self._judge_exact, good, bad))

    def _judge_exact(self, good: list[RealFigure], bad: list[RealFigure], method: str | None) -> Result:
        result = Result(Verdict.REFUTED, self.text, counterexample=described(bad[0]) if bad else None)
        if not good:
            return result
        proof = prove_on_figures(good[:1] if bad else good, method)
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
    steps = legend(system, "coordinates")
    steps.append(Step("Every coordinate of the goal expands to the zero polynomial"))
    conditions = tuple(dict.fromkeys(fact.words for fact in system.nonzero if not fact.poly.is_constant()))
    return Result(Verdict.PROVED, claim, proof=Proof(method or "wu", wrapped(steps), conditions))
