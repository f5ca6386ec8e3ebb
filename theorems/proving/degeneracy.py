"""Explaining why a statement has no figure."""

from __future__ import annotations

from fractions import Fraction

from euclid_ring import Locus, Phrase, Point, Predicate
from euclid_ring.operators import Op, is_point
from euclid_ring.predicate import Atom, Relation
from rewriting import Term, walk
from rewriting.budgets import GaveUp
from theorems import proving
from theorems.checker.scaling import degrees
from theorems.core.figures.program import ALLOWED, NEGATIVE, POSITIVE, ZERO, is_order, requirements
from theorems.core.figures.survey import survey
from theorems.core.result import Result, Verdict
from theorems.core.statement import Statement
from theorems.methods.frame.derivation import one_sided
from theorems.methods.frame.search import derive
from theorems.proving.restating import restated

MISSED = "no figure was found that meets the inequalities, but it is not shown exactly that they clash"
MAX_PROBED = 6  # hypotheses, and atoms of each, that are tried for being constant


def without_figures(statement: Statement, obstacle: int, seed: int) -> Result:
    """The verdict when no figure was found. Missing a region that inequalities describe shows nothing."""
    order = [hypothesis for hypothesis in statement.given if is_order(hypothesis)]
    if not order:
        return Result(Verdict.DEGENERATE, statement.claim, message=explain(statement, obstacle, seed))
    plain = without_order(statement)
    found = survey(plain, seed)
    if not len(found.figures):
        return Result(Verdict.DEGENERATE, statement.claim, message=explain(plain, found.obstacle, seed))
    if special := proving.special_violation(statement, seed):
        return Result(Verdict.REFUTED, statement.claim, counterexample=special)
    if message := proving.contradiction(statement, seed):
        return Result(Verdict.DEGENERATE, statement.claim, message=message)
    for hypothesis in order[:MAX_PROBED]:
        if any(_always_breaks(term, relation, seed) for term, relation in hypothesis.atoms[:MAX_PROBED]):
            message = f"no figure exists: '{statement.say(hypothesis)}' fails (shown exactly)"
            return Result(Verdict.DEGENERATE, statement.claim, message=message)
    return Result(Verdict.UNKNOWN, statement.claim, message=MISSED)


def without_order(statement: Statement) -> Statement:
    """The statement with none of its given inequalities."""
    return restated(statement, statement.goal, [each for each in statement.given if not is_order(each)])


def explain(statement: Statement, obstacle: int, seed: int) -> str:
    """Name what fails at this register, and say whether that is shown exactly or only sampled."""
    term = statement.terms[obstacle]
    later = set(statement.terms[obstacle:])
    point = next((point for point in statement.points if point.term in later), None)
    quantity: Term = term
    relation: Relation = "!="
    failure = "a formula cannot be computed"
    for owner, predicate in requirements(statement):
        if atom := next((atom for atom in predicate.atoms if atom.term is term), None):
            point = next((point for point in statement.points if point.term is owner), None)
            relation, failure = atom.relation, f"'{statement.say(predicate)}' fails"
            break
    else:
        if term.op == Op.DIV:
            quantity, failure = term.args[1], f"{statement.say(term.args[1])} is zero"
        elif term.op in (Op.SQRT, Op.RADIAL):
            quantity, relation, failure = term.args[0], ">=", f"{statement.say(term.args[0])} is negative"
            if point and _is_common_point(point, term):
                failure = "they meet in no real point"
        elif term.op == Op.EITHER:
            quantity, relation, failure = term.args[2], ">=", "they meet in no new real point"
    subject = (
        f"'{statement.describe(point)}' cannot be constructed"
        if point and point.definition
        else "no figure exists"
    )
    exact = not is_point(quantity) and _always_breaks(quantity, relation, seed)
    evidence = "shown exactly" if exact else "in every sampled attempt; not shown exactly"
    return f"{subject}: {failure} ({evidence})"


def _is_common_point(point: Point, root: Term) -> bool:
    """Whether the point lies on two loci, and is a place plus this root times a direction."""
    if point.definition is None or sum(isinstance(arg, Locus) for arg in point.definition.args) < 2:
        return False
    return root in walk(*point.term.args[0].args[-1:], stop=_is_root)


def _is_root(term: Term) -> bool:
    return term.op == Op.SQRT or is_point(term)


def _always_breaks(quantity: Term, relation: Relation, seed: int) -> bool:
    """Whether the quantity is, on every branch, a constant that breaks the relation."""
    probe = Statement(Predicate("probe", (), [Atom(quantity, "=")], Phrase("")))
    figures = survey(probe, seed).figures
    if not len(figures):
        return False
    try:
        derivations = next(derive([quantity], figures))
    except GaveUp:
        return False
    for derivation in derivations:
        value = derivation.values[quantity]
        constant: Fraction | None = None
        if derivation.vanishes(quantity):
            constant = Fraction(0)
        elif not isinstance(value, tuple):
            constant = value.as_fraction()
        if constant is None or ALLOWED[relation] & _sign_code(constant):
            return False
        # A frame's unit hides that a power of a length is zero where points coincide.
        scaled = derivation.reference.unit and (degrees(derivation.terms) or {}).get(quantity)
        if scaled and ALLOWED[relation] & ZERO:
            return False
    return not one_sided(derivations)


def _sign_code(number: Fraction) -> int:
    if number == 0:
        return ZERO
    return POSITIVE if number > 0 else NEGATIVE
