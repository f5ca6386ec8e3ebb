"""`prove`: the one entry point for claims of every kind."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from types import FrameType
from typing import Any

from euclid_ring import GeometryError, Predicate, all_of
from euclid_ring.figure import variable_names
from euclid_ring.predicate import as_list
from euclid_ring.scalar import describe
from theorems.core.drawn import DrawnStatement, LocusStatement
from theorems.core.opinions import Disagreement
from theorems.core.options import Options
from theorems.core.result import Result, Verdict
from theorems.core.statement import FigureTooLarge, Statement
from theorems.errors import InputError
from theorems.proving.claims import Claim
from theorems.proving.claims.drawn import DrawnClaim
from theorems.proving.claims.figure import FigureClaim
from theorems.proving.interception import Interception
from theorems.proving.route import decide

_TOO_DEEP = "lines, circles or maps are built on one another hundreds deep, with no point between"

intercepting = Interception[Claim, Options, Result]()


def prove(
    goal: object,
    given: Iterable[object] = (),
    *,
    method: str | None = None,
    timeout: float | None = None,
    seed: int | None = None,
    cross_check: bool | None = None,
    name: str = "",
    check: bool | None = None,
) -> Result:
    """Prove or refute a claim, a list of claims, or a whole statement.

    The goal is a predicate of the Euclid ring, a projective incidence, a multivector or bracket expression
    that is said to be zero, or a pair of equal multivectors. Constructed points carry their own hypotheses;
    `given` holds those that construct nothing. Points with no name take the names of the caller's variables.

    `method` is "rewriting", "products", "frame", "wu" or "groebner"; by default the first three are tried.
    After `timeout` seconds, 60 unless given, the verdict is `unknown`. `seed` chooses the sampled figures.
    The kernel replays the proof unless `check` is False, and `result.checked` says whether it accepted it.
    `cross_check` raises `Disagreement` if another prover or a numeric test contradicts the verdict.
    """
    options = Options(method, timeout, seed, cross_check, check)
    try:
        claim = claim_of(goal, as_list(given), name, sys._getframe(1))
        if intercepting.handler:
            return intercepting.handler(claim, options)
        result = decide(claim, options)
    except (RecursionError, FigureTooLarge) as failure:
        cause = _TOO_DEEP if isinstance(failure, RecursionError) else str(failure)
        if intercepting.handler:  # the command has no claim to report, so it names the script's line
            raise InputError(cause) from None
        return Result(Verdict.UNKNOWN, "", name, message=f"out of size: {cause}")
    if result.cross_check and result.cross_check.disagreement:
        raise Disagreement(result)
    return result


def claim_of(goal: object, given: list[Any], name: str, caller: FrameType) -> Claim:
    """The claim behind the arguments of `prove`."""
    if isinstance(goal, Statement):
        if given:
            raise GeometryError("a statement holds its own hypotheses, so it takes no `given`")
        return stated_claim(goal)
    parts: list[Any] = list(goal) if isinstance(goal, list | tuple) else [goal]
    others = [part for part in parts if not isinstance(part, Predicate)]
    if not others:
        return FigureClaim(Statement(all_of(*parts), given, name=name, names=variable_names(caller)))
    # Brackets and their provers are loaded only for those who use them.
    from theorems.proving.claims.algebraic import algebraic_claim

    if claim := algebraic_claim(goal, given, name):
        return claim
    wanted = "prove needs a claim, such as collinear(A, B, C) or X == Y"
    if isinstance(others[0], bool):
        advice = "for multivectors and brackets, pass the difference of the two sides"
        raise GeometryError(f"{wanted}, not {others[0]}: {advice}")
    raise GeometryError(f"{wanted}, not {describe(others[0])}")


def stated_claim(statement: Statement) -> Claim:
    """The claim of a plane or solid statement, which may ask for values or for a locus."""
    if statement.questions or isinstance(statement, LocusStatement):
        # Finding formulas and equations is loaded only for those who ask for one.
        from theorems.proving.claims.asking import asking_claim

        return asking_claim(statement)
    if isinstance(statement, DrawnStatement):
        return DrawnClaim(statement)
    return FigureClaim(statement)
