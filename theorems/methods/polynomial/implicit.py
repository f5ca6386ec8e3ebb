"""The verdict on hypotheses that construct nothing.

Real figures are found by Newton's method and confirmed in intervals. That search may miss a component, so
`proved` needs the goal on every component over the complex numbers that is not degenerate.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import combinations

from rewriting.budgets import GaveUp, OutOfTime, TooLarge
from theorems.core.result import Counterexample, Proof, Result, Step, Verdict
from theorems.methods.polynomial import groebner, wu
from theorems.methods.polynomial.arithmetic import Budget, main_variable, square_free
from theorems.methods.polynomial.certifying import BITS, RealFigure, certify
from theorems.methods.polynomial.components import Decomposition, FailsOverComplex
from theorems.methods.polynomial.confinement import confined
from theorems.methods.polynomial.ideals import QUICK_WORK, Engine, chosen_backend
from theorems.methods.polynomial.solutions import Solutions, Solver
from theorems.methods.polynomial.system import Fact, System
from theorems.methods.polynomial.witness import Witness
from theorems.methods.polynomial.wording import meanings, nonzero_words, opening, pruned, wrapped

FIRST_STARTS, MORE_STARTS = 96, 600
MAX_CERTIFIED = 6
WU_WORK = 100_000_000


class RealSurvey:
    """Confirmed real figures that meet the goal, and one that breaks it."""

    def __init__(self, system: System, seed: int) -> None:
        # A repeated factor would make every solution singular.
        simple = (replace(fact, poly=square_free(fact.poly, Budget())) for fact in system.hypotheses)
        self.system = replace(system, hypotheses=tuple(simple))
        solver = Solver(self.system, seed)
        self.found: Solutions = solver.search(FIRST_STARTS)
        if len(self.found.good) < MAX_CERTIFIED or self.found.flat:
            self.found = solver.search(MORE_STARTS)

    @cached_property
    def _near_good(self) -> list[RealFigure]:
        rows = self.found.good[:MAX_CERTIFIED].tolist()
        return [figure for row in rows for figure in certify(self.system, row, (6, 2))]

    @cached_property
    def _bad(self) -> tuple[RealFigure | None, list[RealFigure], int]:
        """A counterexample; figures that only rounding made look bad; how many could not be confirmed."""
        cleared, doubts = list[RealFigure](), 0
        for row in self.found.bad[:MAX_CERTIFIED].tolist():
            for digits in (1, 3, 8):
                figures = certify(self.system, row, [digits])
                if breaking := [figure for figure in figures if figure.broken_goal()]:
                    return breaking[0], cleared, 0
            cleared += figures
            doubts += not figures
        return None, cleared, doubts

    @property
    def doubtful(self) -> bool:
        return self._bad[2] > 0

    @property
    def hopeful(self) -> bool:
        return len(self.found.good) > 0 and not self._near_good

    @cached_property
    def good(self) -> list[RealFigure]:
        return [figure for figure in self._near_good if not figure.broken_goal()] + self._bad[1]

    @cached_property
    def bad(self) -> RealFigure | None:
        return self._bad[0] or next((figure for figure in self._near_good if figure.broken_goal()), None)


def judge(survey: RealSurvey, method: str | None, claim: str) -> Result:
    """`method` is wu, groebner, or None for both in turn."""
    if method != "wu":
        chosen_backend()
    result = Result(Verdict.UNKNOWN, claim)
    try:
        if survey.bad:
            result = replace(result, counterexample=described(survey.bad))
        if not survey.good and not survey.bad:
            return _without_figure(survey, result)
        if not survey.good:
            if survey.hopeful:
                raise GaveUp("a figure seems to meet the goal, but that could not be confirmed")
            return replace(result, verdict=Verdict.REFUTED)
        if not survey.system.is_equation:
            raise GaveUp("out of scope: without a construction, only equations can be proved")
        result = replace(result, example=described(survey.good[0]).points)
        if survey.bad:
            first = survey.good[0]
            proof = confined(
                partial(prove_on_figures, first.system, [(first.places, BITS)], method),
            )
            return replace(
                result, verdict=Verdict.PARTIAL, proof=proof, message=f"The goal {_tally(survey)}."
            )
        proof = confined(partial(_prove, survey, method))
        if survey.doubtful:
            raise GaveUp("a figure seems to break the goal, but that could not be confirmed")
        return replace(result, verdict=Verdict.PROVED, proof=proof)
    except FailsOverComplex:
        cause = "the goal fails over the complex numbers, but no real counterexample was found"
    except GaveUp as failure:
        cause = str(failure)
    return replace(result, message=f"{cause}; it {_tally(survey)}")


def _tally(survey: RealSurvey) -> str:
    good, bad = len(survey.found.good), max(len(survey.found.bad), survey.bad is not None)
    return f"held on {good} of {good + bad} sampled figures"


def described(figure: RealFigure) -> Counterexample:
    places = figure.places
    values = {
        each: tuple(map(float, places[each.key])) for each in figure.system.unknowns if each.kind != "root"
    }
    return Counterexample(
        {each.name: at for each, at in values.items() if each.kind != "number"},
        f"'{figure.broken_goal()}' fails here (interval arithmetic)",
        {each.name: at[0] for each, at in values.items() if each.kind == "number"},
    )


def _without_figure(survey: RealSurvey, result: Result) -> Result:
    system = survey.system
    if len(survey.found.good) or len(survey.found.bad):
        raise GaveUp("the hypotheses seem to have real solutions, but none could be confirmed")
    culprit = None
    with suppress(GaveUp):
        culprit = confined(partial(_contradiction, system))
    message = (
        f"no figure exists: '{culprit}' cannot hold with the other hypotheses (shown exactly)"
        if culprit
        else f"no figure exists: no real solution of {_quoted(system)} was sampled (not shown exactly)"
    )
    return replace(result, verdict=Verdict.DEGENERATE, message=message)


def _quoted(system: System) -> str:
    facts = [fact for fact in (*system.hypotheses, *system.positive) if fact.owner is None]
    return (
        ", ".join(f"'{words}'" for words in dict.fromkeys(fact.words for fact in facts))
        or "the constructions"
    )


def _contradiction(system: System) -> str | None:
    """The first hypothesis that leaves no solution, even a complex one."""
    engine = Engine("builtin", QUICK_WORK)
    nonzero = [fact.poly for fact in (*system.nonzero, *system.positive)] + [system.ring.constant(1)]
    for count in range(len(system.hypotheses) + 1):
        if engine.excludes(replace(system, hypotheses=system.hypotheses[:count]), nonzero) is not None:
            facts = system.hypotheses[:count] or [
                fact for fact in (*system.nonzero, *system.positive) if not fact.poly
            ]
            return facts[-1].words
    return None


def _stated(system: System) -> list[str]:
    return [
        fact.words
        for fact in (*system.nonzero, *system.provisos)
        if fact.owner is None and not fact.poly.is_constant()
    ]


def prove_on_figures(system: System, figures: wu.Figures, method: str | None) -> Proof:
    """A proof on the components that hold these figures."""
    if method == "groebner":
        return groebner.on_some_components(system, figures, _stated(system))
    return wu.report(wu.cover(system, figures), _stated(system))


def _prove(survey: RealSurvey, method: str | None) -> Proof:
    """One proof for each choice of parameters that the figures call for; they are seldom more than one."""
    proofs, figures = [], survey.good
    while figures:
        system = figures[0].system
        alike = [
            figure
            for figure in figures
            if figure.system.unknowns == system.unknowns and figure.system.parameters == system.parameters
        ]
        figures = [figure for figure in figures if not any(figure is other for other in alike)]
        # Flat figures may be a degenerate family beside the intended one, so none of their variables is free.
        system = replace(system, parameters=0) if survey.found.flat else system
        proofs.append(_prove_generically(system, alike[0].witness, method))
        method = proofs[0].method
    if len(proofs) == 1:
        return proofs[0]
    steps = [
        step
        for k, proof in enumerate(proofs, 1)
        for step in (Step(f"Family {k} of {len(proofs)}:"), *proof.steps)
    ]
    shared = [text for text in proofs[0].conditions if all(text in proof.conditions for proof in proofs)]
    own = [
        f"in family {k}, {text}"
        for k, proof in enumerate(proofs, 1)
        for text in proof.conditions
        if text not in shared
    ]
    return Proof(proofs[0].method, tuple(steps), (*shared, *own))


def _prove_generically(system: System, witness: Witness, method: str | None) -> Proof:
    stated = [
        fact
        for fact in (*system.nonzero, *system.provisos, *system.positive)
        if not witness.seems_zero(fact.poly)
    ]
    apart = proper(system, witness)
    if method != "groebner":
        try:
            return _by_decomposition(system, witness, stated + apart)
        except (OutOfTime, FailsOverComplex):
            raise
        except GaveUp:
            if method:
                raise
    proof = groebner.on_every_component(system, [witness], [[], stated, stated + apart], _stated(system))
    if proof is None:
        raise FailsOverComplex
    return proof


def proper(system: System, witness: Witness) -> list[Fact]:
    """That points differ, and that the first triangle is one, where the figure has it so."""
    found = [
        Fact(meaning.poly, meaning.nonzero)
        for pair in combinations(system.points, 2)
        for meaning in meanings(system, pair)
        if not witness.seems_zero(meaning.poly)
    ]
    for three in combinations(system.points, 3):
        for meaning in meanings(system, three):
            if meaning.zero.endswith("collinear") and not witness.seems_zero(meaning.poly):
                return [*found, Fact(meaning.poly, meaning.nonzero)]
    return found


def _by_decomposition(system: System, witness: Witness, nonzero: Sequence[Fact]) -> Proof:
    components, cases = Decomposition(system, nonzero, Budget(WU_WORK)), []
    for chain in components:
        cases.append((chain, [components.remainders(chain, goal.poly) for goal in system.conclusions]))
    if any(map(witness.seems_zero, [*components.conditions, *(fact.poly for fact in components.used)])):
        raise TooLarge("out of scope: the sampled figure breaks a condition that the decomposition needs")
    steps = opening(system)
    for number, (chain, remainders) in enumerate(cases, 1):
        steps += [Step(f"Component {number} of {len(cases)}:")] * (len(cases) > 1)
        steps += wu.characteristic_set(system, wu.Case(chain, remainders))
    used = [fact.words for fact in components.used if main_variable(fact.poly) >= 0]
    needs = [nonzero_words(system, poly, witness) for poly in components.conditions]
    return Proof("wu", wrapped(steps), pruned([*_stated(system), *used, *needs]))
