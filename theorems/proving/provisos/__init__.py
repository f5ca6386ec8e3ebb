"""The conditions that a result shows: no more than are needed, as predicates in the figure's names."""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module

from euclid_ring import Predicate
from euclid_ring.figure import Figure
from euclid_ring.predicate import in_names
from euclid_ring.words import Names
from rewriting.budgets import GaveUp
from theorems.core.result import Proof, Result
from theorems.core.statement import Statement
from theorems.core.substitution import Substitution
from theorems.proving.provisos.pruning import pruned

MOST_REASONED = 12  # conditions; each costs a search
_SIGNS = "theorems.methods.signs.hypotheses"  # loaded on use, as most statements say nothing of order


def with_provisos(found: Result, asked: Statement | None) -> Proof | None:
    """The proof that was found for the statement that was asked, with the conditions that it is to show."""
    proof, statement = found.proof, found.statement or asked
    if proof is None or statement is None or not proof.conditions:
        return proof
    if len(proof.provisos) == len(proof.conditions):
        said = dict(zip(proof.provisos, proof.conditions, strict=True))
    else:
        by_words = {statement.say(proviso): proviso for proviso in proof.provisos}
        if not all(words in by_words for words in proof.conditions):
            return replace(proof, provisos=())
        said = {by_words[words]: words for words in proof.conditions}
    provisos = list(said)
    names: Names = statement.names
    if asked is not None and asked is not statement and asked.has_equations:
        provisos, names = _as_asked(provisos, statement, asked)
        statement = asked
    gather = proof.method == "products"  # it needs many pairs of distinct points
    provisos = pruned(statement, provisos, gather=gather)
    if (unforced := _not_forced(provisos, statement)) != provisos:
        provisos = pruned(statement, unforced, gather=gather)
    conditions = tuple([said.get(proviso) or proviso.words.say(names) for proviso in provisos])
    return replace(proof, conditions=conditions, provisos=tuple([in_names(each, names) for each in provisos]))


def _not_forced(provisos: list[Predicate], statement: Statement) -> list[Predicate]:
    """Without those that the hypotheses of order are shown to imply, by reasoning about signs.

    That reasoning takes for granted that a condition's points exist, so what they need takes its place.
    """
    order = [each for each in statement.given if any(atom.relation in (">", ">=") for atom in each.atoms)]
    if not order or not provisos or len(provisos) > MOST_REASONED:
        return provisos
    follows = import_module(_SIGNS).follows
    kept = []
    waiting = list(provisos)
    seen = {proviso.atoms for proviso in provisos}
    try:
        while waiting:
            proviso = waiting.pop(0)
            if not follows(proviso, order):
                kept.append(proviso)
                continue
            figure = Figure([atom.term for atom in proviso.atoms], {}, statement.dimension)
            needs = {need.atoms: need for need in figure.conditions if need.atoms not in seen}
            waiting += needs.values()
            seen.update(needs)
    except GaveUp:
        return provisos
    return kept


def _as_asked(provisos: list[Predicate], built: Statement, asked: Statement) -> tuple[list[Predicate], Names]:
    """The conditions of a construction that meets the hypotheses, said of the points that these speak of."""
    originals = {name: term for term, name in asked.names.items()}
    change = Substitution({term: originals[name] for term, name in built.names.items() if name in originals})
    names = {change(term): name for term, name in built.names.items()}
    return change(provisos), names | asked.names
