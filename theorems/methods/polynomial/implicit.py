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
from typing import NamedTuple

from rewriting.budgets import GaveUp, OutOfTime, TooLarge
from theorems.core.result import Counterexample, Proof, Result, Step, Verdict
from theorems.core.statement import Statement
from theorems.methods.polynomial import groebner, wu
from theorems.methods.polynomial.arguments import Argument, proof_from
from theorems.methods.polynomial.arithmetic import PolynomialMeter, main_variable, square_free
from theorems.methods.polynomial.certificate import Part
from theorems.methods.polynomial.certifying import BITS, RealFigure, certify
from theorems.methods.polynomial.components import Decomposition, FailsOverComplex
from theorems.methods.polynomial.conditions import Condition, denied, nonzero_condition, provisos_of, pruned
from theorems.methods.polynomial.confinement import confined
from theorems.methods.polynomial.ideals import QUICK_WORK, Engine, chosen_backend
from theorems.methods.polynomial.notes import Notes
from theorems.methods.polynomial.provisos import one_of
from theorems.methods.polynomial.solutions import Solutions, Solver
from theorems.methods.polynomial.system import Fact, System
from theorems.methods.polynomial.witness import Witness
from theorems.methods.polynomial.wording import apart, by_name, in_line, opening, wrapped

FIRST_STARTS = 96
MORE_STARTS = 600
MAX_CERTIFIED = 6
WU_WORK = 100_000_000


class _Suspects(NamedTuple):
    """What became of the figures that seemed to break the goal."""

    counterexample: RealFigure | None
    cleared: list[RealFigure]  # only rounding made these look bad
    unconfirmed: int


class RealSurvey:
    """Confirmed real figures that meet the goal, and one that breaks it."""

    def __init__(self, system: System, seed: int) -> None:
        # A repeated factor would make every solution singular.
        simple = (replace(fact, poly=square_free(fact.poly, PolynomialMeter())) for fact in system.hypotheses)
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
    def _suspects(self) -> _Suspects:
        cleared: list[RealFigure] = []
        unconfirmed = 0
        for row in self.found.bad[:MAX_CERTIFIED].tolist():
            for digits in (1, 3, 8):
                figures = certify(self.system, row, [digits])
                if breaking := [figure for figure in figures if figure.broken_goal()]:
                    return _Suspects(breaking[0], cleared, 0)
            cleared += figures
            if not figures:
                unconfirmed += 1
        return _Suspects(None, cleared, unconfirmed)

    @property
    def doubtful(self) -> bool:
        """Whether a figure seems to break the goal, and could not be confirmed."""
        return self._suspects.unconfirmed > 0

    @property
    def hopeful(self) -> bool:
        """Whether figures seem to meet the goal, and none could be confirmed."""
        return len(self.found.good) > 0 and not self._near_good

    @cached_property
    def good(self) -> list[RealFigure]:
        return [figure for figure in self._near_good if not figure.broken_goal()] + self._suspects.cleared

    @cached_property
    def bad(self) -> RealFigure | None:
        breaking = (figure for figure in self._near_good if figure.broken_goal())
        return self._suspects.counterexample or next(breaking, None)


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
            proof = prove_on_figures(survey.good[:1], method)
            message = f"The goal {_tally(survey)}."
            return replace(result, verdict=Verdict.PARTIAL, proof=proof, message=message)
        proof = proof_from(partial(_search, survey, method), _statement(survey.system))
        if survey.doubtful:
            raise GaveUp("a figure seems to break the goal, but that could not be confirmed")
        return replace(result, verdict=Verdict.PROVED, proof=proof)
    except FailsOverComplex:
        cause = "the goal fails over the complex numbers, but no real counterexample was found"
    except GaveUp as failure:
        cause = str(failure)
    return replace(result, message=f"{cause}; it {_tally(survey)}")


def _tally(survey: RealSurvey) -> str:
    good, bad = len(survey.found.good), len(survey.found.bad)
    if survey.bad:
        bad = max(bad, 1)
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
    if culprit:
        message = f"no figure exists: '{culprit}' cannot hold with the other hypotheses (shown exactly)"
    else:
        message = f"no figure exists: no real solution of {_quoted(system)} was sampled (not shown exactly)"
    return replace(result, verdict=Verdict.DEGENERATE, message=message)


def _quoted(system: System) -> str:
    facts = [fact for fact in (*system.hypotheses, *system.positive) if fact.owner is None]
    quotes = [f"'{words}'" for words in dict.fromkeys(fact.words for fact in facts)]
    return ", ".join(quotes) or "the constructions"


def _contradiction(system: System) -> str | None:
    """The first hypothesis that leaves no solution, even a complex one."""
    engine = Engine("builtin", QUICK_WORK)
    conditions = (*system.nonzero, *system.positive)
    nonzero = [fact.poly for fact in conditions] + [system.ring.constant(1)]
    for count in range(len(system.hypotheses) + 1):
        taken = system.hypotheses[:count]
        if engine.excludes(replace(system, hypotheses=taken), nonzero) is not None:
            culprits = taken or [fact for fact in conditions if not fact.poly]
            return culprits[-1].words
    return None


def _statement(system: System) -> Statement | None:
    return system.source.statement if system.source else None


def _stated(system: System) -> list[Condition]:
    facts = (*system.nonzero, *system.provisos)
    return [Condition.of(fact) for fact in facts if fact.owner is None and not fact.poly.is_constant()]


def prove_on_figures(figures: Sequence[RealFigure], method: str | None) -> Proof:
    """A proof on the components that hold these figures, which are of one system."""
    system = figures[0].system
    places = [(figure.places, BITS) for figure in figures]

    def search(noting: bool) -> Argument:
        if method == "groebner":
            return groebner.on_some_components(system, places, _stated(system), noting)
        return wu.report(wu.cover(system, places, noting), _stated(system))

    return proof_from(search, _statement(system))


def _search(survey: RealSurvey, method: str | None, noting: bool) -> Argument:
    """One argument for each choice of parameters that the figures call for; they are seldom more than one."""
    families: dict[object, RealFigure] = {}
    for figure in survey.good:
        families.setdefault((figure.system.unknowns, figure.system.parameters), figure)
    arguments: list[Argument] = []
    for figure in families.values():
        # Flat figures may be a degenerate family beside the intended one, so none of their variables is free.
        system = replace(figure.system, parameters=0) if survey.found.flat else figure.system
        arguments.append(_generically(system, figure.witness, method, noting))
        method = arguments[0].method
    return arguments[0] if len(arguments) == 1 else _in_families(arguments)


def _in_families(arguments: Sequence[Argument]) -> Argument:
    shared = [one for one in arguments[0].provisos if all(one in each.provisos for each in arguments)]
    steps: list[Step] = []
    for number, argument in enumerate(arguments, 1):
        steps += [Step(f"Family {number} of {len(arguments)}:"), *argument.steps]
    own = [[one for one in argument.provisos if one not in shared] for argument in arguments]
    parts = [part for argument in arguments for part in argument.parts]
    return Argument(arguments[0].method, steps, (*shared, *one_of(own)), parts)


def _generically(system: System, witness: Witness, method: str | None, noting: bool) -> Argument:
    facts = (*system.nonzero, *system.provisos, *system.positive)
    stated = [fact for fact in facts if not witness.seems_zero(fact.poly)]
    nonzero = stated + proper(system, witness)
    if method != "groebner":
        try:
            return _by_decomposition(system, witness, nonzero, noting)
        except (OutOfTime, FailsOverComplex):
            raise
        except GaveUp:
            if method:
                raise
    argument = groebner.on_every_component(system, [witness], [[], stated, nonzero], _stated(system), noting)
    if argument is None:
        raise FailsOverComplex
    return argument


def proper(system: System, witness: Witness) -> list[Fact]:
    """That points differ, and that the first triangle is one, where the figure has it so."""
    pairs = (apart(system, *by_name(pair)) for pair in combinations(system.points, 2))
    found = [denied(meaning) for meaning in pairs if not witness.seems_zero(meaning.poly)]
    for three in combinations(system.points, 3):
        meaning = in_line(system, *by_name(three))
        if not witness.seems_zero(meaning.poly):
            return [*found, denied(meaning)]
    return found


def _by_decomposition(system: System, witness: Witness, nonzero: Sequence[Fact], noting: bool) -> Argument:
    notes = Notes(system.ring, noting)
    decomposition = Decomposition(system, nonzero, PolynomialMeter(WU_WORK), notes)
    components = [
        wu.Component(chain, [decomposition.remainders(chain, goal.poly) for goal in system.conclusions])
        for chain in decomposition
    ]
    if any(map(witness.seems_zero, [*decomposition.conditions, *(fact.poly for fact in decomposition.used)])):
        raise TooLarge("out of scope: the sampled figure breaks a condition that the decomposition needs")
    steps = opening(system)
    for number, component in enumerate(components, 1):
        if len(components) > 1:
            steps.append(Step(f"Component {number} of {len(components)}:"))
        steps += wu.characteristic_set(component)
    used = [Condition.of(fact) for fact in decomposition.used if main_variable(fact.poly) >= 0]
    given = set(system.source.given) if system.source else set()
    signs = [Condition.of(fact) for fact in decomposition.signs if not given.issuperset(fact.atoms)]
    generic = [nonzero_condition(system, poly, witness) for poly in decomposition.conditions]
    conditions = pruned([*_stated(system), *used, *signs, *generic])
    return Argument("wu", wrapped(steps), provisos_of(system, conditions), [Part(system, notes, conditions)])
