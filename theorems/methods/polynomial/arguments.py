"""What a search finds, and how it becomes a proof whose certificate is built on demand.

A search runs in a confined copy of the process, and at first it keeps no notes. If the certificate is asked
for, the same search runs again and keeps them. So a proof that nobody replays costs no multipliers.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from rewriting.budgets import GaveUp, TooLarge, time_left, time_limit
from theorems.checker.polynomial.certificate import PolynomialCertificate
from theorems.core.result import Proof, Step
from theorems.methods.polynomial.certificate import Part, certificate_of
from theorems.methods.polynomial.confinement import confined

# Of the time that is left. The kernel repeats much of the builder's arithmetic, and cannot be interrupted.
BUILDING_SHARE = 0.6


@dataclass(frozen=True)
class Argument:
    """The printed proof, and the parts of the figures that it treats one by one."""

    method: str
    steps: Sequence[Step]
    conditions: tuple[str, ...]
    parts: Sequence[Part]
    narrowed: bool = False

    def printed(self) -> Proof:
        return Proof(self.method, tuple(self.steps), self.conditions, narrowed=self.narrowed)


def proof_from(search: Callable[[bool], Argument], *, certified: bool = True) -> Proof:
    """The proof that the search finds. It is told whether to keep notes."""
    proof = confined(lambda: search(False).printed())
    return replace(proof, certificate=partial(_certificate, search, proof)) if certified else proof


def _certificate(search: Callable[[bool], Argument], proof: Proof) -> PolynomialCertificate:
    def build() -> PolynomialCertificate:
        argument = search(True)
        if argument.conditions != proof.conditions:
            raise GaveUp("a second search needed other conditions than the first")
        try:
            return certificate_of(argument.parts)
        except RecursionError:
            raise TooLarge("out of size: the cases are nested too deeply") from None

    left = time_left()
    with time_limit(None if left is None else round(BUILDING_SHARE * left, 2)):
        return confined(build)
