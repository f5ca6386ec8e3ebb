"""A second and a third opinion on a verdict: a coordinate prover, and a numeric test on `clifford`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from euclid_ring.operators import Op
from rewriting.budgets import GaveUp, OutOfTime, time_limit
from theorems.core.figures.confirming import bits_for, retrace
from theorems.core.figures.sampling import Figures
from theorems.core.figures.survey import survey
from theorems.core.opinions import CrossCheck, Opinion
from theorems.core.options import POLYNOMIAL_METHODS, Options
from theorems.core.result import Result, Verdict
from theorems.core.statement import Statement
from theorems.core.task import NotAnIdentity, Task
from theorems.methods.polynomial.branches import Sampled
from theorems.methods.polynomial.claims import CoordinateClaim, outright
from theorems.methods.polynomial.oracle import Numbers, Oracle, figure_oracle
from theorems.methods.polynomial.witness import BrokenDefinition, Witness, require_solution
from theorems.proving.claims import Claim
from theorems.proving.evidence import joined
from theorems.proving.ladder import find_proof
from theorems.proving.verdicts import judge

MAX_FIGURES = 12
RESERVE = 0.1  # of the time limit, so that running out of time here does not cost the verdict


def cross_checked(claim: Claim, result: Result, options: Options) -> Result:
    """The result with the other opinions beside it."""
    seed = options.seed or 0
    with time_limit(max(options.seconds * (1 - RESERVE) - result.seconds, 1e-3)):
        try:
            if isinstance(claim.statement, Statement):
                return _check_statement(result, seed)
            second = _without_coordinates(claim, result, options) if options.is_polynomial else None
            return _check_system(result, CoordinateClaim.of(claim.statement), seed, second)
        except GaveUp as failure:
            return _with_no_opinions(result, str(failure))


def _without_coordinates(claim: Claim, result: Result, options: Options) -> Opinion:
    try:
        return _beside(result, claim.search(replace(options, method=None)), "sampling")
    except GaveUp as failure:
        return Opinion("sampling", "unknown", str(failure))


def _with_no_opinions(result: Result, cause: str) -> Result:
    silent = [Opinion(source, "unknown", cause) for source in ("wu", "clifford")]
    return replace(result, cross_check=CrossCheck((_first(result), *silent)))


def _first(result: Result) -> Opinion:
    return Opinion(result.method or "sampling", result.verdict.value)


def _check_statement(result: Result, seed: int) -> Result:
    statement = result.statement
    assert statement is not None
    if statement.goal is None:
        return result
    found, oracle = survey(statement, seed), partial(figure_oracle, statement)
    if not len(found.figures):
        return _check_system(result, CoordinateClaim.of(statement), seed)
    figures = found.figures[found.figures.holds(*statement.goal.provisos)]
    if not len(figures):
        return _with_no_opinions(result, "the goal has no meaning on any figure")
    holds = figures.holds(statement.goal)
    # Intervals correct the few figures tested, so that rounding in their construction cannot mislead.
    bits = bits_for(figures.program)
    parts = [
        retrace(part.clearest_first()[: MAX_FIGURES // 2], bits) for part in (figures[holds], figures[~holds])
    ]
    third = _numeric(result, oracle, (_numbers(part[[k]]) for part in parts for k in range(len(part))))
    if result.method in POLYNOMIAL_METHODS:
        second = _beside(result, judge(found, None), "sampling")
    else:
        second = _by_coordinates(result, statement, figures[holds], figures[~holds])
    return replace(result, cross_check=CrossCheck((_first(result), second, third)))


def _check_system(result: Result, claim: CoordinateClaim, seed: int, second: Opinion | None = None) -> Result:
    method = "groebner" if result.method == "wu" else "wu"
    third = _numeric(result, claim.oracle, [])
    try:
        system = claim.system()
        if second is None and (plain := outright(system, method, result.claim)):
            second = _first(plain)
        sample = claim.sample(system, seed)
        figures = [*sample.good[: MAX_FIGURES // 2], *sample.bad[: MAX_FIGURES // 2]]
        rows: list[Numbers] = [
            {key: [0.0 if x.contains(0) else float(x) for x in at] for key, at in figure.places.items()}
            for figure in figures
        ]
        third = _numeric(result, claim.oracle, rows)
        second = second or _beside(result, sample.judge(method), method)
    except GaveUp as failure:
        second = second or Opinion(method, "unknown", str(failure))
    return replace(result, cross_check=CrossCheck((_first(result), second, third)))


def _beside(result: Result, other: Result, source: str) -> Opinion:
    """Two searches meet different figures, so a figure that one of them missed is no disagreement."""
    source, note = other.method or source, "" if other.proof else other.message
    if {result.verdict, other.verdict} == {Verdict.REFUTED, Verdict.PARTIAL}:
        return Opinion(source, "fails", f"{other.verdict}: both provers found a counterexample")
    missed = (
        other.verdict is Verdict.DEGENERATE and "not shown" in note and result.verdict is not other.verdict
    )
    return Opinion(source, "unknown" if missed else other.verdict.value, note)


def _by_coordinates(
    result: Result,
    statement: Statement,
    good: Figures,
    bad: Figures,
) -> Opinion:
    """Prove the goal from the defining relations where it seems to hold, and break it where it does not."""
    if result.verdict is Verdict.REFUTED:
        good, bad = good[:0], joined(good, bad)
    try:
        broken = len(bad) > 0 and _breaks(Task(statement, bad[:MAX_FIGURES]))
        if not len(good):
            return Opinion(
                "wu", "refuted" if broken else "unknown", "" if broken else "no figure broke the polynomials"
            )
        find_proof(Task(statement, good, partial=broken), "wu")
    except NotAnIdentity as failure:
        return Opinion("wu", "refuted" if result.verdict is Verdict.PROVED else "unknown", str(failure))
    except OutOfTime:
        return Opinion("wu", "unknown", "out of time")
    except GaveUp as failure:
        return Opinion(
            "wu", "inconsistent" if isinstance(failure, BrokenDefinition) else "unknown", str(failure)
        )
    if result.verdict is Verdict.PARTIAL and not broken:
        return Opinion(
            "wu", "unknown", "proved on the figures at hand, which miss the counterexample's branch"
        )
    return Opinion("wu", "partial" if broken else "proved")


def _breaks(task: Task) -> bool:
    """Whether some figure rigorously keeps a conclusion from zero."""
    sampled = Sampled(task)
    for figure in sampled:
        witness = Witness.at(sampled.system, *figure)
        require_solution(sampled.system, witness)
        if not all(witness.seems_zero(goal.poly) for goal in sampled.system.conclusions):
            return True
    return False


def _numbers(figure: Figures) -> Numbers:
    statement = figure.program.statement
    leaves = [term for term in statement.terms if term in statement.names or term.op == Op.SIGN]
    return {term: figure.value(term)[0].reshape(-1).tolist() for term in leaves}


def _numeric(result: Result, oracle: Oracle, figures: Iterable[Numbers]) -> Opinion:
    """Rounding can hide a small failure, so a goal that seems to hold contradicts no counterexample."""
    answers = [answer for answer in map(oracle, figures) if answer is not None]
    if not answers:
        return Opinion("clifford", "unknown", "no figure to test")
    held, note = sum(answers), f"the goal held on {sum(answers)} of {len(answers)} figures"
    if held == len(answers):
        return Opinion("clifford", "holds" if result.counterexample is None else "unknown", note)
    return Opinion("clifford", "mixed" if held else "fails", note)
