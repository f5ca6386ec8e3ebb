"""Building the certificate of an inequality."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from euclid_ring.operators import Op
from euclid_ring.predicate import Atom
from theorems.checker.claim import Comparison, SavedAtom, SavedStatement
from theorems.checker.figure import FigureCertificate
from theorems.checker.inequality.certificate import GoalSigns, InequalityCertificate
from theorems.checker.polynomial.certificate import PolynomialCertificate
from theorems.core.term_table import TermTable
from theorems.methods.inequalities.findings import Finding, saved_step
from theorems.methods.inequalities.invariants import Reduced, comparisons


def certificate(
    reduced: Reduced,
    goals: Sequence[tuple[Comparison, Finding, Finding]],
    equations: FigureCertificate | PolynomialCertificate | None,
    is_partial: bool,
) -> InequalityCertificate:
    """`goals` has each comparison, with the findings about its numerator and its denominator."""
    statement, reduction = reduced.statement, reduced.reduction
    table = TermTable()

    def saved(atoms: Iterable[Comparison]) -> tuple[SavedAtom, ...]:
        return table.atoms(Atom(*atom) for atom in atoms)

    others = reduced.layout.other_roots
    other_roots = []
    for term in statement.terms:  # in this order, an old point gets its place before the new one
        if term in others:
            old = table.index(others[term])
            other_roots.append((table.index(term), old))
    anchors = tuple(map(table.index, reduced.layout.anchors))
    given = comparisons(statement.given)
    conditions = saved(atom for atom in (*reduction.assumed, *reduction.demands) if atom not in given)
    goal = saved(comparison for comparison, _, _ in goals)
    assumed, hypotheses = saved(reduction.assumed), saved(given)
    whole = SavedStatement(
        dimension=2 if statement.dimension == 2 else 3,
        terms=tuple(table.rows),
        names={name: table.indices[term] for term, name in statement.names.items() if term in table.indices},
        relations=tuple((index, ()) for term, index in table.indices.items() if term.op == Op.POINT),
        given=hypotheses,
        conditions=conditions,
        signs=(),
        goal=goal,
        partial=is_partial,
    )
    lemmas = tuple((question, saved_step(found)) for question, found in reduced.lemmas.items())
    steps = tuple(GoalSigns(saved_step(top), saved_step(bottom)) for _, top, bottom in goals)
    kind = reduced.layout.kind
    return InequalityCertificate(whole, kind, anchors, assumed, tuple(other_roots), lemmas, steps, equations)
