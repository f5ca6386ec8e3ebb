"""Identities of Clifford algebra as claims for `prove`."""

from __future__ import annotations

from functools import partial

import ga
from ga.symbolic.decide import METHODS, Decision, decide
from ga.symbolic.hypotheses import decide_given
from ga.symbolic.samples import Counterexample as Values
from theorems.core.identity import Identity
from theorems.core.result import Counterexample, Proof, Result, Step, Verdict
from theorems.errors import InputError
from theorems.methods.identities.certificate import certificate_of


def judge_identity(identity: Identity, method: str | None) -> Result:
    """Prove or refute that a multivector is zero. It takes no seed."""
    if method is not None and method not in METHODS:
        raise InputError(f"method {method!r} does not apply to an identity: choose {' or '.join(METHODS)}")
    goal, methods = identity.goal, METHODS if method is None else [method]
    if identity.given:
        decision = decide_given(goal, list(identity.given), methods)
    else:
        decision = decide(goal.algebra, goal.term, methods)
    return _result(decision, identity)


def _result(decision: Decision, identity: Identity) -> Result:
    if decision.counterexample:
        counterexample = _counterexample(decision.counterexample, identity.symbols)
        return Result(Verdict.REFUTED, identity.claim, counterexample=counterexample)
    if decision.method is None:
        return Result(Verdict.UNKNOWN, identity.claim, message=decision.reason)
    steps = tuple(Step(*line) for line in decision.steps) or (Step("0 = 0"),)
    proof = Proof(decision.method, steps, decision.conditions, partial(certificate_of, identity, decision))
    return Result(Verdict.PROVED, identity.claim, proof=proof)


def _counterexample(found: Values, symbols: list[ga.Multivector]) -> Counterexample:
    points: dict[str, tuple[float, ...]] = {}
    scalars: dict[str, float] = {}
    axes = range(found.algebra.dimension or 0)
    for symbol in symbols:
        name, kind = symbol.term.value[:2]
        if kind == "vector":
            points[name] = tuple(found.floats(name).get(1 << i, 0.0) for i in axes)
        elif kind == "scalar":
            scalars[name] = found.floats(name).get(0, 0.0)
    return Counterexample(points, f"the sides differ: {found}", scalars)
