"""The conditions that a figure rests on."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from euclid_ring import Point, Predicate, Scalar
from euclid_ring.operators import Op, is_point
from euclid_ring.predicate import Atom
from rewriting import Term, walk
from rewriting.budgets import GaveUp, Meter
from theorems.core.figures.program import ALLOWED
from theorems.core.figures.sampling import Figures
from theorems.core.figures.tracing import ancestors
from theorems.core.statement import Statement
from theorems.methods.inequalities.coordinates import Coordinates

PRUNING_BUDGET = 200_000  # products of terms


def terms_of(facts: Sequence[Predicate]) -> list[Term]:
    return [atom.term for fact in facts for atom in fact.atoms]


def figure_facts(statement: Statement, terms: Sequence[Term]) -> tuple[list[Predicate], list[Predicate]]:
    """The conditions under which these terms exist, and the given inequalities."""
    given = [fact for fact in statement.given if any(atom.relation != "=" for atom in fact.atoms)]
    roots = [*terms, *terms_of(given)]
    while True:
        used = ancestors(roots)
        conditions = statement.assumptions(point.term for point in statement.points if point.term in used)
        more = [term for term in terms_of(conditions) if term not in used]
        if not more:
            return conditions, given
        roots += more


def _is_formula(point: Point) -> bool:
    """Whether the point rests on a quotient or root that the user wrote."""
    definition = point.definition
    if definition is None:
        return False
    written = [arg.term for arg in definition.args if isinstance(arg, Scalar)]
    inner = walk(*(written if definition.conditions else point.term.args), stop=is_point)
    return any(term.op in (Op.DIV, Op.SQRT) and term.args[-1].op != Op.NUMBER for term in inner)


def _has_domain(need: Predicate) -> bool:
    return any(term.op in (Op.DIV, Op.SQRT) for term in walk(*terms_of([need]), stop=is_point))


def _certain(frame: Coordinates, atom: Atom) -> bool:
    possible = frame.signs.of(frame.magnitude(atom.term)).mask
    return not possible & ~ALLOWED[atom.relation]


def needless(statement: Statement, listed: Sequence[str], figures: Figures) -> set[str]:
    """The listed demands of the goal's own formulas that follow from the other conditions, or always hold."""
    assert statement.goal is not None
    # Inner formulas come first, so computing one never assumes what is about to be asked.
    plain = [need for need in statement.goal.provisos if not _has_domain(need)]
    own = {statement.say(need): need for need in (*plain, *statement.domain)}
    built = [
        need
        for needs in statement.conditions.values()
        for need in needs
        if statement.say(need) in listed and not _has_domain(need)
    ]
    doubted = [
        need for words, need in own.items() if words in listed and words not in map(statement.say, built)
    ]
    found: set[str] = set()
    # Computing a point assumes its formula's own demands, which may be among the doubted ones.
    if any(map(_is_formula, statement.points)):
        return found
    with suppress(GaveUp, ZeroDivisionError, RecursionError):
        frame = Coordinates(terms_of(built + doubted), figures, {}, turned=True)
        frame.field.meter = Meter(PRUNING_BUDGET)
        for need in built:
            frame.assume(need)
        for need in doubted:
            frame.signs.thorough = any(relation != ">=" for _, relation in need.atoms)
            if all(_certain(frame, atom) for atom in need.atoms):
                found.add(statement.say(need))
            frame.assume(need)
    return found
