"""`prove`: the one entry point for claims of every kind."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from types import FrameType
from typing import Any

from euclid_ring import GeometryError, Predicate, all_of
from euclid_ring.predicate import as_list
from euclid_ring.scalar import describe
from rewriting.budgets import time_limit
from theorems.core.opinions import Disagreement
from theorems.core.options import POLYNOMIAL_METHODS, Options
from theorems.core.result import Result, Verdict
from theorems.core.statement import Statement, variable_names
from theorems.errors import InputError

Attempt = partial[Result]  # takes the `Options`; its own arguments are the claim
Handler = Callable[[Attempt, Options], Result]
_handlers: list[Handler] = []  # shared by all threads, as a script may prove from any of them


def prove(
    goal: Any,
    given: Iterable[Any] = (),
    *,
    method: str | None = None,
    timeout: float | None = None,
    seed: int | None = None,
    cross_check: bool | None = None,
    name: str = "",
) -> Result:
    """Prove or refute a claim, a list of claims, or a whole statement.

    Constructed points carry their own hypotheses; `given` holds those that construct nothing.
    Points with no name take the names of the caller's variables. The timeout is 60 s unless given.
    With `cross_check`, raises `Disagreement` if another prover or a numeric test contradicts the verdict.
    """
    options = Options(method, timeout, seed, cross_check)
    hypotheses = as_list(given)
    try:
        attempt = attempt_at(goal, hypotheses, name, sys._getframe(1))
        if _handlers:
            return _handlers[-1](attempt, options)
        result = attempt(options)
    except RecursionError:
        raise InputError(
            "lines, circles or maps are built on one another hundreds deep, with no point between"
        ) from None
    if result.cross_check and result.cross_check.disagreement:
        raise Disagreement(result)
    return result


@contextmanager
def intercepting(handler: Handler) -> Iterator[None]:
    """Within this, `prove` calls `handler(attempt, options)` in place of `attempt(options)`."""
    _handlers.append(handler)
    try:
        yield
    finally:
        _handlers.pop()


def attempt_at(goal: Any, given: list[Any], name: str, caller: FrameType) -> Attempt:
    if isinstance(goal, Statement):
        if given:
            raise GeometryError("a statement holds its own hypotheses, so it takes no `given`")
        return partial(decide, goal)
    parts = list(goal) if isinstance(goal, list | tuple) else [goal]
    if all(isinstance(part, Predicate) for part in parts):
        return partial(decide, Statement(all_of(*parts), given, name=name, names=variable_names(caller)))
    if any(_is(part, "ga.symbolic.multivector", "Multivector") for part in parts):
        return partial(_decide_algebraic, "identity", goal, given, name)
    if _is(goal, "ga.brackets.expressions", "Expression") or _is(goal, "theorems.projective", "Incidence"):
        return partial(_decide_algebraic, "projective", goal, given, name)
    wrong = next(part for part in parts if not isinstance(part, Predicate))
    advice = ": for multivectors and brackets, pass the difference of the two sides" * isinstance(wrong, bool)
    kind = wrong if isinstance(wrong, bool) else describe(wrong)
    raise GeometryError(f"prove needs a claim, such as collinear(A, B, C) or X == Y, not {kind}{advice}")


def _is(thing: object, module: str, kind: str) -> bool:
    """`isinstance`, without loading a module that the caller never used."""
    return module in sys.modules and isinstance(thing, getattr(sys.modules[module], kind))


def _decide_algebraic(kind: str, goal: Any, given: list[Any], name: str, options: Options) -> Result:
    without_coordinates = partial(
        _decide_identity if kind == "identity" else _decide_projective, goal, given, name
    )
    if options.method not in POLYNOMIAL_METHODS and not options.cross_check:
        return without_coordinates(options)
    from theorems.methods.polynomial.claims import Claim
    from theorems.proving.crosscheck import check_claim

    claim = getattr(Claim, kind)(goal, given)
    result = (
        claim.decide(options, name) if options.method in POLYNOMIAL_METHODS else without_coordinates(options)
    )
    return check_claim(result, claim, options, without_coordinates) if options.cross_check else result


def _decide_identity(goal: Any, given: list[Any], name: str, options: Options) -> Result:
    from theorems.methods.identities.algebra import prove_identity

    return prove_identity(goal, given, method=options.method, timeout=options.seconds, name=name)


def _decide_projective(goal: Any, given: list[Any], name: str, options: Options) -> Result:
    from theorems.methods.projective.prover import prove_projective

    seed = options.seed or 0
    return prove_projective(goal, given, method=options.method, seed=seed, timeout=options.seconds, name=name)


def decide(statement: Statement, options: Options) -> Result:
    """The result for a plane or solid statement."""
    from theorems.core.figures.survey import survey
    from theorems.proving.definitions import vet
    from theorems.proving.degeneracy import explain
    from theorems.proving.verdicts import judge

    if statement.questions:
        from theorems.proving.evaluation.evaluate import answer_questions

        return answer_questions(statement, options)
    if statement.goal is None:
        raise GeometryError("the statement has no goal to prove")
    start, seed = time.perf_counter(), options.seed or 0
    vet(statement, seed)
    found = survey(statement, seed)
    # The clock starts here: sampling is bounded in steps, and may first compile its kernel.
    with time_limit(options.seconds):
        if len(found.figures):
            result = judge(found, options.method)
        elif statement.has_equations:
            from theorems.proving.hypotheses.ordering import decide_given

            result = decide_given(statement, options)
        else:
            result = Result(
                Verdict.DEGENERATE, statement.claim, message=explain(statement, found.obstacle, seed)
            )
    seconds = time.perf_counter() - start
    result = replace(
        result,
        name=statement.name,
        hypotheses=statement.hypotheses,
        statement=result.statement or statement,
        seconds=seconds,
    )
    if options.cross_check:
        from theorems.proving.crosscheck import check_statement

        return check_statement(result, options)
    return result
