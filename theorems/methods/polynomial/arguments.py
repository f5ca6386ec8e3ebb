"""What a search finds, and how it becomes a proof whose certificate is built on demand.

A search runs in a confined copy of the process, and at first it keeps no notes. If the certificate is asked
for, the same search runs again and keeps them. So a proof that nobody replays costs no multipliers.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from euclid_ring import Phrase, Predicate
from rewriting.budgets import GaveUp, TooLarge, time_left, time_limit
from theorems.checker.polynomial.certificate import PolynomialCertificate
from theorems.core.result import Proof, Step
from theorems.core.statement import Statement
from theorems.methods.polynomial.certificate import Part, certificate_of
from theorems.methods.polynomial.confinement import confined
from theorems.methods.polynomial.provisos import Proviso

# Of the time that is left. The kernel repeats much of the builder's arithmetic, and cannot be interrupted.
BUILDING_SHARE = 0.6


@dataclass(frozen=True)
class Argument:
    """The printed proof, and the parts of the figures that it treats one by one."""

    method: str
    steps: Sequence[Step]
    provisos: tuple[Proviso, ...]
    parts: Sequence[Part]
    narrowed: bool = False


def proof_from(search: Callable[[bool], Argument], statement: Statement | None) -> Proof:
    """The proof that the search finds. It is told whether to keep notes.

    Only a proof of a plane or solid `statement` has a certificate, and predicates for its conditions.
    """
    terms = statement.terms if statement else []
    found = confined(lambda: replace(search(False), parts=()), kept=terms)
    conditions = tuple(proviso.words for proviso in found.provisos)
    proof = Proof(found.method, tuple(found.steps), conditions, narrowed=found.narrowed)
    if statement is None:
        return proof
    provisos = as_predicates(statement, found.provisos)
    return replace(proof, provisos=provisos, certificate=partial(_certificate, search, proof))


def as_predicates(statement: Statement, provisos: Sequence[Proviso]) -> tuple[Predicate, ...]:
    """The statement's own conditions stay as they are, and the others keep the words that were found."""
    needs = statement.assumptions(point.term for point in statement.points)
    own = {Proviso(statement.say(need), need.atoms): need for need in needs}
    return tuple(
        own[each] if each in own else Predicate("stated", (), each.atoms, Phrase("{}", each.words))
        for each in provisos
    )


def _certificate(search: Callable[[bool], Argument], proof: Proof) -> PolynomialCertificate:
    def build() -> PolynomialCertificate:
        argument = search(True)
        if tuple(proviso.words for proviso in argument.provisos) != proof.conditions:
            raise GaveUp("a second search needed other conditions than the first")
        try:
            return certificate_of(argument.parts)
        except RecursionError:
            raise TooLarge("out of size: the cases are nested too deeply") from None

    left = time_left()
    with time_limit(None if left is None else round(BUILDING_SHARE * left, 2)):
        return confined(build)
