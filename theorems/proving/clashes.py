"""Showing exactly that order hypotheses contradict each other, and finding the few that do.

The reasoning about signs is asked first. Failing that, a search narrows the hypotheses to some that it cannot
meet together, though it can meet them with any one left out. They clash if the others prove that one false.
"""

from __future__ import annotations

from euclid_ring import Predicate
from euclid_ring.predicate import Atom
from rewriting.budgets import GaveUp, OutOfTime
from theorems.checker.records import verify
from theorems.checker.rejection import Rejected
from theorems.core.figures.chart import Chart, chance_for
from theorems.core.figures.entering import STARTS, enter, first_guesses, most_starts
from theorems.core.figures.program import Program, is_order, requirements
from theorems.core.figures.survey import survey
from theorems.core.result import Proof
from theorems.core.statement import Statement, without_repeats
from theorems.core.task import Task
from theorems.methods.signs.hypotheses import clash
from theorems.proving.ladder import find_proof
from theorems.proving.restating import restated

MAX_ATOMS = 16  # of the hypotheses that are tried without narrowing them first
MAX_NARROWED = 100  # hypotheses
MAX_DENIED = 4  # atoms that are tried as the one to prove false


def contradiction(statement: Statement, seed: int) -> str | None:
    """The words for hypotheses that no real figure meets together, if that is shown exactly."""
    given = list(statement.given)
    few = sum(len(hypothesis.atoms) for hypothesis in given) <= MAX_ATOMS
    clashing = _by_signs(statement) if few else []
    if not clashing and not statement.has_equations and len(given) <= MAX_NARROWED:
        narrow = restated(statement, None, _unmet(statement, seed))
        clashing = _by_signs(narrow) or _by_proof(narrow, seed)
    if not clashing:
        return None
    *others, last = dict.fromkeys(f"'{statement.say(hypothesis)}'" for hypothesis in clashing)
    if not others:
        return f"no figure exists: {last} fails (shown exactly)"
    return f"no figure exists: {', '.join(others)} and {last} cannot hold together (shown exactly)"


def _by_signs(statement: Statement) -> list[Predicate]:
    return clash(without_repeats([predicate for _, predicate in requirements(statement)]))


def _unmet(statement: Statement, seed: int) -> list[Predicate]:
    """Some of the hypotheses that the search cannot meet together."""
    needed = list(statement.given)
    for hypothesis in statement.given:
        others = [other for other in needed if other is not hypothesis]
        if any(map(is_order, others)) and not _can_be_met(restated(statement, None, others), seed):
            needed = others
    return needed


def _can_be_met(statement: Statement, seed: int) -> bool:
    chart = Chart(Program(statement))
    chart.hurry()
    count = min(STARTS, most_starts(chart))
    if not count:
        return True
    starts = first_guesses(chart, count, chance_for(seed, "clash"))
    return len(chart.real_figures(enter(chart, starts, chart.program.allowed))) > 0


def _by_proof(statement: Statement, seed: int) -> list[Predicate]:
    """All the hypotheses, if one of their inequalities is proved false from the rest."""
    given = list(statement.given)
    places = [(k, atom) for k, each in enumerate(given) for atom in each.atoms if atom.relation != "!="]
    for position, atom in places[::-1][:MAX_DENIED]:
        hypothesis = given[position]
        rest = _with_atoms(hypothesis, [other for other in hypothesis.atoms if other != atom])
        others = [*given[:position], *rest, *hypothesis.provisos, *given[position + 1 :]]
        [denied] = _with_atoms(hypothesis, [atom])
        if _is_proved(restated(statement, ~denied, others), seed):
            return given
    return []


def _with_atoms(hypothesis: Predicate, atoms: list[Atom]) -> list[Predicate]:
    return [Predicate("part", (), atoms, hypothesis.words)] if atoms else []


def _is_proved(statement: Statement, seed: int) -> bool:
    assert statement.goal is not None
    figures = survey(statement, seed).figures
    if not len(figures) or not figures.holds(statement.goal).all():
        return False
    try:
        proof = find_proof(Task(statement, figures), None)
        if proof.certificate:
            verify(proof.certificate())
    except OutOfTime:
        raise
    except (GaveUp, Rejected):
        return False
    return _assumes_nothing(proof, statement)


def _assumes_nothing(proof: Proof, statement: Statement) -> bool:
    """Whether each of the proof's conditions is one that every figure of the statement meets."""
    assured = [*(predicate for _, predicate in requirements(statement)), *statement.domain]
    return not proof.narrowed and set(proof.conditions) <= set(map(statement.say, assured))
