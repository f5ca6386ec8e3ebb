"""The conditions that a result shows: predicates in the figure's names."""

from __future__ import annotations

from dataclasses import replace

from euclid_ring.predicate import in_names
from theorems.core.result import Proof, Result
from theorems.core.statement import Statement


def with_provisos(found: Result, asked: Statement | None) -> Proof | None:
    """The proof that was found for the statement that was asked, with the conditions that it is to show."""
    proof, statement = found.proof, found.statement or asked
    if proof is None or statement is None or not proof.conditions:
        return proof
    by_words = {statement.say(proviso): proviso for proviso in proof.provisos}
    if not all(words in by_words for words in proof.conditions):
        return replace(proof, provisos=())
    provisos = tuple(in_names(by_words[words], statement.names) for words in proof.conditions)
    return replace(proof, provisos=provisos)
