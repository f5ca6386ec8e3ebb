"""The verdict on a plane or solid statement that has figures.

Figures on which the goal fails give a counterexample, once one is confirmed. Those on which it holds go to
a method, which must prove the goal on all their branches, or on one of them if there is a counterexample.
A counterexample alone is `refuted`, a proof alone is `proved`, and both together are `partial`.
An inequality gets no region of its own: one counterexample refutes it, unless an open choice explains that.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction

from euclid_ring.operators import Op
from rewriting.budgets import GaveUp, OutOfTime, out_of_time, time_left, time_limit
from theorems import proving
from theorems.core import figures as search
from theorems.core.figures.confirming import without_false_zeros
from theorems.core.figures.program import inequalities_of
from theorems.core.figures.sampling import Figures, proper
from theorems.core.figures.separating import telling_feature
from theorems.core.figures.survey import Survey
from theorems.core.result import Proof, Result, Verdict
from theorems.core.task import NotAnIdentity, Task
from theorems.proving.evidence import MAX_RETRACED, Evidence, meet_goal
from theorems.proving.ladder import find_proof

SEARCH_BATCH = 2000  # before refuting, look this hard for a rare branch on which the goal holds
EXTREME_SHARE = 4  # one figure in so many of that search has huge or tiny parts
SEARCH_PATIENCE = 5
REGION_BATCH = 100  # more figures inside the given inequalities, and as many at their edge
HUNTING_SECONDS = 2.0
_ROUNDED = "A float in the statement counts as exactly the decimal it prints as; for a root use sqrt()."


def judge(found: Survey, method: str | None) -> Result:
    """The verdict on a statement that has figures."""
    return _Judgement(found, method).reach()


class _Judgement:
    def __init__(self, found: Survey, method: str | None) -> None:
        self.found, self.method = found, method
        self.statement = found.figures.program.statement
        self.evidence = Evidence(found.figures)
        self.seed = found.sampler.seed
        self.violations: proving.Violations | None = None
        assert self.statement.goal is not None
        if inequalities_of(self.statement.goal):
            self.violations = proving.Violations(found.figures, self.seed)

    def reach(self) -> Result:
        try:
            return self._search()
        except GaveUp as failure:
            refutation = self._refutation_after_failure()
            if refutation is not None:
                return refutation
            cause = str(failure)
            if self.method and not isinstance(failure, OutOfTime):
                cause = f"{self.method}: {cause}"
            return self._result(Verdict.UNKNOWN, message=f"{cause}; the goal {self.evidence.tally}")

    def _search(self) -> Result:
        evidence = self.evidence
        if self._is_violated():
            return self._refutation()
        if self.found.branching and not len(evidence.good):
            self._sample_more(only_bad=False)
            if len(evidence.good) and self._is_violated():
                return self._refutation()
        result = self._conclude()
        if self.violations and self.violations.flat and result and not result.conditions:
            raise GaveUp("a flat figure breaks the goal, and no condition of the proof excludes it")
        if result.verdict is Verdict.PROVED and result.proof and result.proof.narrowed:
            # The sign that was fixed may change on a rare figure, and the goal with it.
            self._sample_more(only_bad=True)
            if not len(evidence.bad):
                self._admit(
                    search.beyond_provisos(evidence.good, result.proof.provisos, self.seed), only_bad=True
                )
            if len(evidence.bad) and self._is_violated():
                return self._refutation()
            evidence.confirm_bad()
            if evidence.counterexample or len(evidence.bad):
                return self._conclude()
        return result

    def _is_violated(self, *, thoroughly: bool = False) -> bool:
        """Whether an inequality fails, and no open choice explains it. If one may, its figures are kept."""
        evidence, violations = self.evidence, self.violations
        if violations is None:
            return False
        clean = violations.look(evidence, thoroughly=thoroughly)
        if violations.catch is None:
            return False
        evidence.counterexample = violations.catch.counterexample
        if not len(evidence.bad):
            evidence.bad = violations.catch.figure
        if thoroughly:
            return not violations.is_explained(clean)
        if len(clean):
            evidence.good = clean
        # Where the goal never held, a rare branch on which it does is still to be looked for.
        return not len(clean) and (len(evidence.good) > 0 or not violations.hunt.choices)

    def _refutation_after_failure(self) -> Result | None:
        """With no proof, an inequality is hunted harder, and a flat figure counts against it too."""
        evidence, violations = self.evidence, self.violations
        with suppress(OutOfTime):
            if self._is_violated(thoroughly=True):
                return self._refutation()
        if evidence.counterexample:
            return None
        if violations and violations.flat:
            evidence.counterexample = violations.flat.counterexample
            return self._refutation()
        return None

    def _sample_more(self, *, only_bad: bool) -> None:
        sampler, extreme = self.found.sampler, SEARCH_BATCH // EXTREME_SHARE
        usual = sampler.sample(SEARCH_BATCH - extreme, SEARCH_PATIENCE)
        self._admit(usual, only_bad=only_bad)
        self._admit(sampler.sample_extremes(extreme, SEARCH_PATIENCE), only_bad=only_bad)
        if only_bad or len(usual) < REGION_BATCH:
            self._admit(
                search.across_the_region(self.found.figures, self.seed, REGION_BATCH), only_bad=only_bad
            )

    def _admit(self, batch: Figures, *, only_bad: bool) -> None:
        wanted = batch[~meet_goal(batch)] if only_bad else batch
        self.evidence.add(proper(without_false_zeros(wanted), self.found.figures))

    def _conclude(self) -> Result:
        try:
            return self._prove_or_refute()
        except NotAnIdentity:
            # The goal only seemed to hold, so look at those figures again with more digits.
            self.evidence.bits *= 8
            self.evidence.confirm_good(MAX_RETRACED)
            return self._prove_or_refute()

    def _prove_or_refute(self) -> Result:
        evidence = self.evidence
        evidence.confirm_bad()
        if evidence.counterexample:
            evidence.confirm_good(1)
            if not len(evidence.good):
                return self._refutation()
        elif len(evidence.bad) or not len(evidence.good):
            raise GaveUp("a figure seems to break the goal, but that could not be confirmed")
        partial = evidence.counterexample is not None
        proof = self._proof(Task(self.statement, evidence.good, partial))
        if not partial:
            return self._result(Verdict.PROVED, proof)
        message = f"The goal {evidence.tally}"
        if feature := telling_feature(evidence.good, evidence.bad):
            message += f": those where {feature}"
        return self._result(Verdict.PARTIAL, proof, f"{message}.")

    def _proof(self, task: Task) -> Proof:
        """The proof of an inequality leaves a little time over, for the hunt that follows its failure."""
        left = time_left()
        if self.violations is None or left is None:
            return find_proof(task, self.method)
        try:
            with time_limit(left - min(left / 5, HUNTING_SECONDS)):
                return find_proof(task, self.method)
        except OutOfTime:
            raise out_of_time() from None

    def _refutation(self) -> Result:
        if cause := self._why_meaningless():
            self.evidence.counterexample = None
            return self._result(Verdict.DEGENERATE, message=f"{cause} (not shown exactly for all)")
        assert self.statement.goal is not None
        advice = [getattr(part, "advice", "") for part in self.statement.goal.parts]
        if any(term.op == Op.NUMBER and _looks_rounded(term.value) for term in self.statement.terms):
            advice.insert(0, _ROUNDED)
        return self._result(Verdict.REFUTED, message=" ".join(dict.fromkeys(filter(None, advice))))

    def _why_meaningless(self) -> str | None:
        """A claim about a line through two points that coincide is not false: it has no meaning."""
        goal, bad = self.statement.goal, self.evidence.bad
        assert goal is not None
        if not len(bad):
            return None
        for part in goal.parts:
            denies = part.kind.startswith("not_")
            for proviso in part.provisos:
                empty = denies or (proviso.kind == "not_coincide" and bad.holds(goal).all())
                if empty and not bad.holds(proviso).any():
                    needed = self.statement.say(proviso)
                    return f"the claim needs '{needed}', which fails in every sampled figure"
        return None

    def _result(self, verdict: Verdict, proof: Proof | None = None, message: str = "") -> Result:
        good = self.evidence.good
        return Result(
            verdict,
            self.statement.claim,
            proof=proof,
            counterexample=self.evidence.counterexample,
            message=message,
            example=good.coordinates() if len(good) else None,
        )


def _looks_rounded(number: Fraction) -> bool:
    """Whether it is a long decimal, as `math.sqrt(2)` and its square are."""
    long = min(abs(number.numerator), number.denominator) > 10**12
    return long and 10**40 % number.denominator == 0
