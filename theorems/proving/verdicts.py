"""From a statement to its verdict: sample figures, confirm a counterexample, prove the rest."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from euclid_ring.operators import Op
from rewriting.budgets import GaveUp, OutOfTime, check_time
from theorems.core.figures.confirming import (
    bits_for,
    counterexample,
    retrace,
    without_phantoms,
)
from theorems.core.figures.sampling import Figures, proper
from theorems.core.figures.separating import telling_feature
from theorems.core.figures.survey import Survey
from theorems.core.result import Counterexample, Result, Verdict
from theorems.core.task import NotAnIdentity, SpecialCounterexample, Task
from theorems.proving.ladder import find_proof

SEARCH_BATCH = 2000  # before refuting, look this hard for a rare branch on which the goal holds
EXTREME_SHARE = 4  # one figure in so many of that search has huge or tiny parts
MAX_RETRACED = 12


@dataclass
class _Evidence:
    """Figures on which the goal seems to hold, those on which it does not, and one of these confirmed."""

    good: Figures
    bad: Figures
    bits: int
    counterexample: Counterexample | None = field(default=None)

    def add(self, figures: Figures) -> None:
        holds = _meet_goal(figures)
        self.good = _joined(self.good, figures[holds])
        self.bad = _joined(self.bad, figures[~holds])

    def confirm_bad(self) -> None:
        """Find a counterexample, moving to `good` any figure that only rounding made look bad."""
        if self.counterexample or not len(self.bad):
            return
        doubted, self.bad = self.bad.clearest_first(), self.bad[:0]
        for position in range(min(len(doubted), MAX_RETRACED)):
            check_time()
            self.counterexample = counterexample(doubted[position:], self.bits)
            if self.counterexample:
                self.bad = doubted[position:]
                return
            self.add(retrace(doubted[position : position + 1], self.bits))
        if len(self.bad) or not len(self.good):
            self.bad = _joined(self.bad, doubted[MAX_RETRACED:])
        else:
            self.add(retrace(doubted[MAX_RETRACED:], self.bits))

    def confirm_good(self, most: int) -> None:
        """Keep only figures on which the goal holds to many digits, and stop at `most` of them."""
        doubted, self.good = self.good.clearest_first(), self.good[:0]
        for position in range(min(len(doubted), 4 * MAX_RETRACED)):
            self.add(retrace(doubted[position : position + 1], self.bits))
            if len(self.good) >= most:
                self.good = _joined(self.good, doubted[position + 1 :])
                return


def _meet_goal(figures: Figures) -> Any:
    goal = figures.program.statement.goal
    assert goal is not None
    return figures.holds(goal, *goal.provisos)


def _joined(first: Figures, second: Figures) -> Figures:
    return first + second if len(first) and len(second) else first if len(first) else second


def judge(found: Survey, method: str | None) -> Result:
    """The verdict on a statement that has figures."""
    figures = found.figures
    statement = figures.program.statement
    evidence = _Evidence(figures[:0], figures[:0], bits_for(figures.program))
    evidence.add(figures)

    def result(verdict: Verdict, **parts: Any) -> Result:
        example = evidence.good.coordinates() if len(evidence.good) else None
        return Result(
            verdict, statement.claim, counterexample=evidence.counterexample, example=example, **parts
        )

    def search(*, breaking: bool) -> None:
        sampler, extreme = found.sampler, SEARCH_BATCH // EXTREME_SHARE
        batches = sampler.sample(SEARCH_BATCH - extreme, patience=5), sampler.sample_extremes(extreme, 5)
        for batch in batches:
            evidence.add(proper(without_phantoms(batch[~_meet_goal(batch)] if breaking else batch), figures))

    def weigh() -> dict[str, Any]:
        try:
            return _weigh(evidence, method)
        except NotAnIdentity:
            evidence.bits *= 8
            evidence.confirm_good(MAX_RETRACED)
            return _weigh(evidence, method)

    try:
        if found.branching and not len(evidence.good):
            search(breaking=False)
        parts = weigh()
        if parts["verdict"] is Verdict.PROVED and parts["proof"].narrowed:
            # The sign that was fixed may change on a rare figure, and the goal with it.
            search(breaking=True)
            evidence.confirm_bad()
            if evidence.counterexample or len(evidence.bad):
                parts = weigh()
        return result(**parts)
    except GaveUp as failure:
        if isinstance(failure, SpecialCounterexample) and not evidence.counterexample:
            evidence.counterexample = failure.counterexample
        good, total = len(evidence.good), len(evidence.good) + len(evidence.bad)
        cause = str(failure) if isinstance(failure, OutOfTime) or method is None else f"{method}: {failure}"
        return result(Verdict.UNKNOWN, message=f"{cause}; the goal held on {good} of {total} sampled figures")


def _refutation(evidence: _Evidence) -> dict[str, Any]:
    """A claim about a line through two points that coincide is not false: it has no meaning."""
    statement, bad = evidence.bad.program.statement, evidence.bad
    assert statement.goal is not None
    for proviso in statement.goal.provisos if bad.holds(statement.goal).all() else ():
        if proviso.kind == "not_coincide" and not bad.holds(proviso).any():
            evidence.counterexample = None
            cause = f"the claim needs '{statement.say(proviso)}', which fails in every sampled figure"
            return {"verdict": Verdict.DEGENERATE, "message": f"{cause} (not shown exactly for all)"}
    if any(term.op == Op.NUMBER and _looks_rounded(term.value) for term in statement.terms):
        advice = "A float in the statement counts as exactly the decimal it prints as; for a root use sqrt()."
        return {"verdict": Verdict.REFUTED, "message": advice}
    return {"verdict": Verdict.REFUTED}


def _looks_rounded(number: Fraction) -> bool:
    """Whether it is a long decimal, as `math.sqrt(2)` and its square are."""
    long = min(abs(number.numerator), number.denominator) > 10**12
    return long and 10**40 % number.denominator == 0


def _weigh(evidence: _Evidence, method: str | None) -> dict[str, Any]:
    evidence.confirm_bad()
    if evidence.counterexample:
        evidence.confirm_good(1)
        if not len(evidence.good):
            return _refutation(evidence)
    elif len(evidence.bad) or not len(evidence.good):
        raise GaveUp("a figure seems to break the goal, but that could not be confirmed")
    good, partial = evidence.good, evidence.counterexample is not None
    proof = find_proof(Task(good.program.statement, good, partial), method)
    if not partial:
        return {"verdict": Verdict.PROVED, "proof": proof}
    message = f"The goal held on {len(good)} of {len(good) + len(evidence.bad)} sampled figures"
    feature = telling_feature(good, evidence.bad)
    return {
        "verdict": Verdict.PARTIAL,
        "proof": proof,
        "message": f"{message}: those where {feature}." if feature else f"{message}.",
    }
