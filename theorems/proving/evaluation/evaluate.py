"""`evaluate`, and the questions of a statement."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from euclid_ring import (
    AngleMeasure,
    GeometryError,
    Phrase,
    Point,
    Predicate,
    all_of,
    angle,
    distance,
    distinct,
)
from euclid_ring.figure import variable_names
from euclid_ring.operators import is_point
from euclid_ring.plane.predicates import angle_words
from euclid_ring.predicate import Atom, as_list
from rewriting import walk
from rewriting.budgets import GaveUp, check_time, time_limit
from theorems.core.figures.loading import sampling_kernel
from theorems.core.figures.sampling import Figures
from theorems.core.figures.survey import survey
from theorems.core.figures.tracing import ancestors
from theorems.core.options import Options
from theorems.core.result import Result, Verdict
from theorems.core.statement import Question, Statement
from theorems.methods.inequalities.conditions import needless
from theorems.methods.inequalities.coordinates import choices_of
from theorems.proving.claims.figure import FigureClaim
from theorems.proving.evaluation.answers import AngleQuantity, Answer, Quantity, quantity_of
from theorems.proving.evaluation.measures import MeasureQuantity
from theorems.proving.route import decide


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The outcome of `evaluate`. It is true if the quantity is proved to be one of `values` in every figure.

    modulo  180 or 360 for a directed angle, else None
    result  the proof and its conditions, or why there is none
    """

    values: tuple[Any, ...]
    texts: tuple[str, ...]
    modulo: int | None
    result: Result = field(repr=False)

    @property
    def value(self) -> Any:
        """The one value: a `Fraction` if it is rational, else an object of the same kind as the quantity."""
        if len(self.values) != 1:
            raise GeometryError(f"there is no single value: {self}")
        return self.values[0]

    @property
    def conditions(self) -> list[str]:
        """What the proof of the value assumes beyond the hypotheses."""
        return self.result.conditions

    def __bool__(self) -> bool:
        return bool(self.values)

    def __str__(self) -> str:
        if not self:
            return f"{self.result.verdict}: {self.result.message}"
        provided = f"Provided that {'; '.join(self.conditions)}." if self.conditions else ""
        return "\n".join(filter(None, [self.result.claim, self.result.message, provided]))


def evaluate(
    quantity: object,
    given: Iterable[Predicate] = (),
    *,
    modulo: int | None = None,
    timeout: float | None = None,
    seed: int | None = None,
) -> Evaluation:
    """The exact value of a number, angle, vector or point of a figure, or its formula in the free objects.

    A directed angle is given modulo 360° where that is known, and otherwise modulo 180°; `modulo` insists.
    An angle measure that is constant is given as a `Fraction` of degrees.
    """
    options = Options(timeout=timeout, seed=seed)
    hypotheses = as_list(given)
    names = variable_names(sys._getframe(1))
    try:
        asked = _asked_for(quantity, modulo)
    except GaveUp as failure:
        return Evaluation((), (), None, Result(Verdict.UNKNOWN, "", message=str(failure)))
    points = [Point(term, term.value.dimension) for term in walk(*asked.terms) if is_point(term)]
    figure = Statement(None, hypotheses, figure=points, names=names)
    sampling_kernel()  # the time limit is not for loading it
    with time_limit(options.seconds):
        answer, result = _settle(asked, figure, options)
    if answer is None:
        return Evaluation((), (), None, result)
    return Evaluation(answer.values, answer.texts, answer.modulo, result)


def _asked_for(quantity: object, modulo: int | None) -> Quantity:
    if isinstance(quantity, AngleMeasure) and modulo is None:
        return MeasureQuantity(quantity)
    return quantity_of(quantity, modulo)


class QuestionClaim(FigureClaim):
    """The statement's goal, if it has one, together with the value of each of its questions."""

    def search(self, options: Options) -> Result:
        statement = self.statement
        options = replace(options, cross_check=None, check=False)  # the route does both, on the whole answer
        claims = [] if statement.goal is None else [statement.goal]
        messages = []
        for question in statement.questions:
            answer, result = _settle(_asked_by(question), statement, options)
            if answer is None:
                return result
            claims.append(answer.claim)
            messages.append(result.message)
        if len(claims) == 1:
            return result
        result = _decide(all_of(*claims), statement, options)
        return replace(result, message=" ".join(filter(None, dict.fromkeys([*messages, result.message]))))


def _asked_by(question: Question) -> Quantity:
    ends = question.points
    if question.kind == "length":
        return Quantity(Phrase("|{}{}|", *ends), [distance(*ends)])
    A, B, C, D = ends
    if question.kind == "angle":
        return AngleQuantity(angle(B - A, D - C), 180, angle_words(*ends))
    ratio = distance(A, B) / distance(C, D)
    return Quantity(Phrase("|{}{}| : |{}{}|", *ends), [ratio], provisos=[distinct(C, D)])


def _with_goal(goal: Predicate, figure: Statement) -> Statement:
    points = {point.term: point for point in figure.points}
    return Statement(
        goal,
        figure.given,
        name=figure.name,
        figure=figure.points,
        names={point: figure.names[term] for term, point in points.items()},
        hints={points[term]: place for term, place in figure.hints.items() if term in points},
        pinned=figure.pinned,
        separate=figure.separate,
    )


def _decide(goal: Predicate, figure: Statement, options: Options) -> Result:
    return decide(FigureClaim(_with_goal(goal, figure)), options)


def _settle(
    asked: Quantity,
    figure: Statement,
    options: Options,
) -> tuple[Answer | None, Result]:
    """The first candidate answer that is proved, with its proof; or None, with the reason."""
    words = Phrase("the value of {}", asked.label)
    probe = Predicate("probe", (), [Atom(term, "=") for term in asked.terms], words, asked.provisos)
    statement = _with_goal(probe, figure)
    cause = "no value was found"
    try:
        figures = survey(statement, options.seed or 0).figures
        if not len(figures) and not figure.has_equations:
            return None, decide(FigureClaim(statement), options)
        if not len(figures):
            return _settle_by_construction(asked, statement, options)
        if not figures.holds(*asked.provisos).any():
            raise GaveUp(f"{statement.claim} is undefined: a length in it is zero on every sampled figure")
        for answer in asked.answers(figures):
            result = _decide(answer.claim, figure, options)
            if result:
                result = _tidied(result, options)
                return answer, replace(
                    result, message=" ".join([*answer.notes, *_dependence(answer, asked, figures)])
                )
            cause = f"{result.claim} seemed likely, but came out {result.verdict}: {result.message}"
            check_time()
    except GaveUp as failure:
        cause = str(failure) if cause == "no value was found" else cause
    blank = Result(Verdict.UNKNOWN, statement.claim, figure.name, statement.hypotheses, message=cause)
    return None, replace(blank, statement=statement)


def _settle_by_construction(
    asked: Quantity,
    probe: Statement,
    options: Options,
) -> tuple[Answer | None, Result]:
    """Random figures miss the given equations, so the free points are placed to meet them."""
    # This loads the polynomial provers, which a constructive statement never needs.
    from theorems.proving.hypotheses.ordering import constructed

    found = constructed(probe, options.seed or 0)
    if found is None:
        raise GaveUp("out of scope: no construction was found that meets the given equations")
    built = found.figures.program.statement
    assert built.goal is not None
    terms = [atom.term for atom in built.goal.atoms]
    restated = asked.restated(terms, probe.say(asked.label), built.goal.provisos)
    answer, result = _settle(restated, built, options)
    note = f"The hypotheses were read as a construction: {'; '.join(dict.fromkeys(built.hypotheses))}."
    return answer, replace(result, message=f"{result.message}\n{note}".strip())


def _tidied(result: Result, options: Options) -> Result:
    """Without the conditions that only say again that a formula can be computed."""
    statement, proof = result.statement, result.proof
    if statement is None or proof is None or not statement.domain:
        return result
    spare = needless(statement, proof.conditions, survey(statement, options.seed or 0).figures)
    conditions = tuple(text for text in proof.conditions if text not in spare)
    return replace(result, proof=replace(proof, conditions=conditions))


def _dependence(answer: Answer, asked: Quantity, figures: Figures) -> list[str]:
    if len(answer.values) == 1:
        return []
    statement, used = figures.program.statement, ancestors(asked.terms)
    choices = choices_of(figures, [term for term in statement.terms if term in used])[0]
    names = [
        statement.say(P)
        for P in statement.points
        if any(t in choices for t in walk(*P.term.args, stop=is_point))
    ]
    if not choices:
        return ["The value depends on the position of the free objects."]
    where = f" in the construction of {', '.join(names)}" if names else ""
    return [f"The value depends on an open choice{where}."]
