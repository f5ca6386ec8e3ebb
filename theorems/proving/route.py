"""The one route from a claim to its result: search, replay in the kernel, and cross-check."""

from __future__ import annotations

import time
from dataclasses import replace

from rewriting.budgets import GaveUp, time_limit
from theorems.checker.records import verify
from theorems.checker.rejection import Rejected
from theorems.core.options import Options
from theorems.core.result import Result, Verdict
from theorems.proving.claims import Claim
from theorems.proving.provisos import with_provisos


def decide(claim: Claim, options: Options) -> Result:
    """The result for a claim of any kind. Running out of time, size or scope gives `unknown`."""
    claim.prepare()
    start = time.perf_counter()
    with time_limit(options.seconds):
        result = _searched(claim, options)
        if result.proof is not None:
            result = (
                replayed(result)
                if options.replays
                else replace(result, why_unchecked="the replay was skipped")
            )
    result = replace(result, seconds=time.perf_counter() - start)
    if options.cross_check:
        # This loads the polynomial provers, which most claims never need.
        from theorems.proving.crosscheck import cross_checked

        return cross_checked(claim, result, options)
    return result


def _searched(claim: Claim, options: Options) -> Result:
    """What the search found, under the claim's name and hypotheses."""
    undecided = claim.undecided()
    try:
        if claim.needs_coordinates(options):
            from theorems.methods.polynomial.claims import CoordinateClaim

            found = CoordinateClaim.of(claim.statement).search(options)
        else:
            found = claim.search(options)
    except GaveUp as failure:
        return replace(undecided, message=f"{options.method}: {failure}" if options.method else str(failure))
    return replace(
        found,
        proof=with_provisos(found, undecided.statement),
        name=undecided.name,
        hypotheses=undecided.hypotheses,
        statement=found.statement or undecided.statement,
        projective=undecided.projective,
    )


def replayed(result: Result) -> Result:
    """The result once the kernel has seen its proof. A proof that the kernel rejects is no proof."""
    assert result.proof is not None
    if result.proof.certificate is None:
        return replace(result, why_unchecked="a proof of this kind has no certificate yet")
    try:
        verify(result.proof.certificate())
    except GaveUp as failure:  # the replay stopped, as for size or time, and has found nothing wrong
        return replace(result, why_unchecked=f"the replay did not finish ({failure})")
    except Rejected as rejection:
        cause = f"the kernel rejected the proof by {result.method} at {rejection}"
        message = f"{cause}; this is a fault in gaprove, please report it"
        return replace(result, verdict=Verdict.UNKNOWN, proof=None, message=message)
    return replace(result, checked=True, why_unchecked="")
