"""Identities of Clifford algebra as claims for `prove`."""

from __future__ import annotations

import time
from collections.abc import Iterable
from dataclasses import replace

import ga
from ga.symbolic.decide import METHODS, Decision, decide
from ga.symbolic.hypotheses import decide_given
from ga.symbolic.multivector import Operand, together
from ga.symbolic.samples import Counterexample as Values
from rewriting.budgets import OutOfTime, time_limit
from theorems.core.result import Counterexample, Proof, Result, Step, Verdict
from theorems.errors import InputError

Equation = Operand  # a multivector that is said to be zero, or a pair of equal sides


def sides(equation: Equation) -> list[ga.Multivector]:
    pair = isinstance(equation, tuple) and len(equation) == 2
    return together(*equation) if pair else together(equation, 0)


def prove_identity(
    claim: Equation,
    given: Iterable[Equation] = (),
    *,
    method: str | None = None,
    timeout: float | None = None,
    name: str = "",
) -> Result:
    """Prove or refute that a multivector is zero, or that the two in a pair are equal. It takes no seed."""
    start = time.perf_counter()
    if method is not None and method not in METHODS:
        raise InputError(f"method {method!r} does not apply to an identity: choose {' or '.join(METHODS)}")
    equations = [sides(equation) for equation in (claim, *given)]
    goal, *hypotheses = together(*(left - right for left, right in equations))
    methods = METHODS if method is None else [method]
    text, *stated = (f"{left} = {right}" for left, right in equations)
    symbols = dict.fromkeys(symbol for x in (goal, *hypotheses) for symbol in x.symbols)
    assumed = [line for symbol in symbols for line in _assumptions(symbol)]
    text = f"{text} in {goal.algebra}"
    try:
        with time_limit(timeout):
            decision = (
                decide_given(goal, hypotheses, methods)
                if hypotheses
                else decide(goal.algebra, goal.term, methods)
            )
            result = _result(decision, text, list(symbols))
    except OutOfTime as failure:
        result = Result(Verdict.UNKNOWN, text, message=str(failure))
    return replace(result, name=name, hypotheses=(*assumed, *stated), seconds=time.perf_counter() - start)


def _assumptions(symbol: ga.Multivector) -> list[str]:
    algebra = symbol.algebra
    products = symbol.term.value.products(symbol.term)
    return [f"{symbol | ga.Multivector(algebra, x)} = {ga.Multivector(algebra, y)}" for x, y in products]


def _result(decision: Decision, claim: str, symbols: list[ga.Multivector]) -> Result:
    if decision.counterexample:
        return Result(
            Verdict.REFUTED, claim, counterexample=_counterexample(decision.counterexample, symbols)
        )
    if decision.method is None:
        return Result(Verdict.UNKNOWN, claim, message=decision.reason)
    steps = tuple(Step(*line) for line in decision.steps) or (Step("0 = 0"),)
    return Result(Verdict.PROVED, claim, proof=Proof(decision.method, steps, decision.conditions))


def _counterexample(found: Values, symbols: list[ga.Multivector]) -> Counterexample:
    points, scalars, axes = {}, {}, range(found.algebra.dimension or 0)
    for symbol in symbols:
        name, kind = symbol.term.value[:2]
        if kind == "vector":
            points[name] = tuple(found.floats(name).get(1 << i, 0.0) for i in axes)
        elif kind == "scalar":
            scalars[name] = found.floats(name).get(0, 0.0)
    return Counterexample(points, f"the sides differ: {found}", scalars)
