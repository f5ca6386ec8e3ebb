"""Decide a projective statement: sample exact figures, then look for a proof that the checker accepts."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ga.brackets import nodes
from ga.brackets.printing import show
from rewriting import BudgetExceeded, Term
from rewriting.budgets import check_time
from theorems.checker.records import verify
from theorems.checker.rejection import Rejected
from theorems.core.projective.incidence import conic_through, other_forms
from theorems.core.projective.statement import ProjectiveStatement
from theorems.core.projective.words import conditions_in_words
from theorems.core.result import Counterexample, Proof, Result, Step, Verdict
from theorems.errors import InputError
from theorems.methods.projective.binomials import by_binomials
from theorems.methods.projective.derivation import Derivation
from theorems.methods.projective.elimination import by_elimination
from theorems.methods.projective.factors import after_factoring, by_factors
from theorems.methods.projective.figures import Figure, Sampler
from theorems.methods.projective.membership import by_common_points, by_membership
from theorems.methods.projective.survey import Standing, Survey

MAX_POINTS = 80
MAX_DEGREE = 2000

_SHORT = 15  # lines; after a longer proof, the other quick searches get their turn
_ORDERS = 10
_COLLAPSED = "The only real figures found have points, lines or planes that coincide"


class _Strategy(NamedTuple):
    method: str
    run: Callable[[Derivation], bool]
    orders: int = 1  # how many orders of construction it may try


_RESTATE = _Strategy("rewriting", by_factors)
_EXPAND = _Strategy("rewriting", partial(by_elimination, budget=500, brief=True), _ORDERS)
_IDEAL = _Strategy("rewriting", by_membership)
_COMMON = _Strategy("rewriting", by_common_points)
_SLOW = [
    _Strategy("products", partial(by_binomials, dual=True)),
    _Strategy("products", by_binomials),
    _Strategy("rewriting", partial(by_elimination, budget=3000), 3),
    _Strategy("frame", partial(by_elimination, budget=None), _ORDERS),
    _Strategy("products", partial(after_factoring, by_binomials)),
    _Strategy("frame", partial(after_factoring, partial(by_elimination, budget=None)), _ORDERS),
]
METHODS = ("rewriting", "products", "frame")


def judge_projective(statement: ProjectiveStatement, method: str | None, seed: int) -> Result:
    """Prove or refute an `Incidence`, or that a bracket expression is zero."""
    if method is not None and method not in METHODS:
        raise InputError(f"a projective statement takes the methods {', '.join(METHODS)}, not {method!r}")
    result = _judge(statement, method, seed)
    if result.verdict is not Verdict.DEGENERATE:
        return result
    results = (_judge(other, method, seed) for other in _restatements(statement))
    return next((other for other in results if other.verdict is not Verdict.DEGENERATE), result)


def _restatements(statement: ProjectiveStatement) -> Iterator[ProjectiveStatement]:
    """The statement with one claim in another form, since the first two of its lines may be one line."""
    for goal in other_forms(statement.goal):
        yield replace(statement, goal=goal)
    for position, hypothesis in enumerate(given := statement.given):
        for form in other_forms(hypothesis):
            yield replace(statement, given=(*given[:position], form, *given[position + 1 :]))


def _judge(statement: ProjectiveStatement, method: str | None, seed: int) -> Result:
    unknown = Result(Verdict.UNKNOWN, statement.goal.text)
    degree = max(sum(high for _, high in found.values()) for found in statement.degrees.values())
    if len(statement.points) > MAX_POINTS or degree > MAX_DEGREE:
        return replace(
            unknown, message=f"Too large: the limits are {MAX_POINTS} points and degree {MAX_DEGREE}."
        )
    survey = Survey(statement, seed)
    if not (figures := survey.figures):
        return _without_figure(unknown, survey.sampler)
    points = [point.term for point in statement.points]
    good = [figure for figure in figures if _broken(statement, figure) is None]
    bad = [figure for figure in figures if _broken(statement, figure)]
    counterexample = None
    if bad and survey.standing is not Standing.COLLAPSED:
        reason = (
            f"In exact arithmetic the hypotheses hold here, but {_broken(statement, bad[0])} is not zero."
        )
        counterexample = Counterexample(bad[0].rounded(points), reason)
    good = good or [figure for figure in survey.rivals if _broken(statement, figure) is None]
    if not good:
        if survey.standing is Standing.GENERAL:
            return replace(unknown, verdict=Verdict.REFUTED, counterexample=counterexample)
        return replace(unknown, message=f"{_COLLAPSED}, and the goal fails on them.")
    outright = survey.standing is Standing.COLLAPSED
    proof, obstacles = _search(statement, good, method, survey.sampler, outright)
    if outright and not proof:
        return replace(unknown, message=f"{_COLLAPSED}, and no proof was found that covers all figures.")
    result = replace(unknown, proof=proof, counterexample=counterexample, example=good[0].rounded(points))
    if proof:
        return replace(result, verdict=Verdict.PARTIAL if bad else Verdict.PROVED)
    held = f"The goal holds on {len(good)} of {len(figures)} exact figures, but no proof was found"
    return replace(result, message="; ".join([held, *dict.fromkeys(obstacles)]) + ".")


def _broken(statement: ProjectiveStatement, figure: Figure) -> str | None:
    return next((str(goal) for goal in statement.conclusions if not figure.vanishes(goal.term)), None)


def _without_figure(unknown: Result, sampler: Sampler) -> Result:
    if None in sampler.failures or not sampler.failures:
        message = "No exact real figure was found that meets the hypotheses, so a proof might be vacuous."
        return replace(unknown, message=message)
    [(term, _)] = sampler.failures.most_common(1)
    assert isinstance(term, Term)
    message = f"{show(term)} must not be zero, but is on every figure tried (sampled, not shown exactly)."
    return replace(unknown, verdict=Verdict.DEGENERATE, message=message)


def _search(
    statement: ProjectiveStatement,
    figures: list[Figure],
    method: str | None,
    sampler: Sampler,
    outright: bool,
) -> tuple[Proof | None, list[str]]:
    """Hypotheses in the plane suit binomial proofs best; constructions, and space, suit expansion.

    With `outright` the proof may add no condition, since one might force the figure to collapse.
    """
    flat = statement.rank == 3 and not any(goal.step for goal in statement.conclusions)
    touching = any(nodes.step_of(atom) == 2 for h in statement.hypotheses for atom in conic_through(h.term))
    multiply = _Strategy("products", partial(by_binomials, dual=touching, thorough=False))
    main = [multiply, _EXPAND] if statement.given and flat else [_EXPAND, multiply]
    quick = [_RESTATE, _COMMON, *main, _IDEAL]
    by_order = {tuple(figure.order): figure for figure in figures}
    for order in map(sampler.order, range(_ORDERS - len(by_order))):
        by_order.setdefault(tuple(order), replace(figures[0], order=order))
    proofs: list[Proof] = []
    obstacles, stated = [], set(sampler.needed)
    for search in (each for each in quick + _SLOW if method in (None, each.method)):
        if any(len(proof.steps) <= _SHORT or search in _SLOW for proof in proofs):
            break
        for figure in list(by_order.values())[: search.orders]:
            check_time()
            derivation = Derivation(statement, figure)
            try:
                if search.run(derivation) and not (outright and derivation.conditions.keys() - stated):
                    verify(derivation.certificate())
                    proofs.append(_proof(search.method, derivation))
                    break
            except (BudgetExceeded, Rejected) as obstacle:
                obstacles.append(f"{search.method}: {obstacle}")
    return min(proofs, key=lambda proof: len(proof.steps), default=None), obstacles


def _proof(method: str, derivation: Derivation) -> Proof:
    needed = [
        nodes.regrouped(term) if term not in derivation.names else term for term in derivation.conditions
    ]
    conditions = conditions_in_words(needed, derivation.names)
    if derivation.statement.affine:
        conditions.append("the named points are finite, of weight 1")
    if spare := [point.value.label for point in nodes.points_in(*needed) if point in derivation.spare]:
        last = max((i for i, text in enumerate(conditions) if any(name in text for name in spare)), default=0)
        conditions[last] += f", for some auxiliary {', '.join(spare)}"
    lines = derivation.lines or [Step(derivation.statement.goal.text, "by the hypotheses")]
    return Proof(method, tuple(lines), tuple(conditions), derivation.certificate)
