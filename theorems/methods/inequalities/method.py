"""Proving goals that hold inequalities. No condition is ever added to make one true.

The statement is reduced to polynomials in its figure's invariants (`invariants.py`), and a ladder of exact
methods shows the sign of each comparison (`climbing.py`, `search.py`). The proof is printed by `argument.py`,
and the kernel replays it from `checker/inequality`.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from euclid_ring import Phrase, Point, Predicate, Scalar, all_of, distinct
from euclid_ring.operators import SCALAR_OPS, Op
from rewriting import Term
from rewriting.budgets import GaveUp, Meter, OutOfTime, TooLarge
from theorems.checker.claim import Comparison
from theorems.checker.figure import FigureCertificate
from theorems.checker.inequality.certificate import InequalityCertificate
from theorems.checker.inequality.reduction import choice, terms_under
from theorems.checker.polynomial.certificate import PolynomialCertificate
from theorems.core.figures.sampling import Figures
from theorems.core.printing import wrap
from theorems.core.result import Proof, Step
from theorems.core.statement import Statement, without_repeats
from theorems.core.task import Task
from theorems.methods.inequalities.argument import Argument, method_of
from theorems.methods.inequalities.certifying import certificate
from theorems.methods.inequalities.choices import choice_made, owner_of
from theorems.methods.inequalities.climbing import Settled, climb
from theorems.methods.inequalities.coordinates import Choices, choices_of
from theorems.methods.inequalities.equality import equality
from theorems.methods.inequalities.invariants import Reduced, assumptions, comparisons, layouts

MAX_CHOICES_TRIED = 8
EQUALITY_BUDGET = 5_000_000  # products of terms
LONGEST_SUBJECT = 70  # characters


def prove(task: Task, method: str | None, prove_equations: Callable[[Task, str | None], Proof]) -> Proof:
    """The equations among the goal's atoms go to `prove_equations`."""
    if method not in (None, "frame"):
        raise GaveUp("out of scope: only the frame method proves inequalities")
    statement, figures = task.statement, task.figures
    assert statement.goal is not None
    atoms = list(dict.fromkeys(Comparison(*atom) for atom in statement.goal.atoms if atom.relation != "="))
    mixed = any(atom.relation == "=" for atom in statement.goal.atoms)
    shown = _on_some_branch(task, atoms, mixed)
    if not mixed:
        return shown.proof(task.partial)
    for term, sign in shown.choices.items():
        figures = figures[figures.draw(term) * sign > 0]
    first = prove_equations(replace(task, statement=_equations_of(statement), figures=figures), method)
    return shown.proof(task.partial, first)


def prove_without_figures(statement: Statement) -> Proof:
    """A proof from the hypotheses alone, for given equations that no construction meets."""
    assert statement.goal is not None
    atoms = list(dict.fromkeys(Comparison(*atom) for atom in statement.goal.atoms))
    return _Shown(statement, None, atoms, {}, thorough=True).proof(is_partial=False)


def _on_some_branch(task: Task, atoms: Sequence[Comparison], mixed: bool) -> _Shown:
    """On every branch if that may be; else on the first of the branches that the figures take."""
    if not task.partial:
        return _Shown(task.statement, task.figures, atoms, {}, thorough=True)
    terms = set(terms_under([atom.term for atom in atoms]))
    options = choices_of(task.figures, [term for term in task.statement.terms if term in terms])
    everywhere: list[Choices] = [{}] if mixed else []
    for choices in [*everywhere, *filter(None, options[:MAX_CHOICES_TRIED])]:
        try:
            return _Shown(task.statement, task.figures, atoms, choices, thorough=False)
        except OutOfTime:
            raise
        except GaveUp:
            continue
    raise GaveUp("out of scope: the goal holds on some figures only, and no open choice decides which")


def _equations_of(statement: Statement) -> Statement:
    """The same figure, with only the equations of the goal."""
    assert statement.goal is not None
    parts = []
    for part in statement.goal.parts:
        equations = [atom for atom in part.atoms if atom.relation == "="]
        if len(equations) == len(part.atoms):
            parts.append(part)
        else:
            parts += [Predicate("equal", (), [atom], Phrase("{} = 0", atom.term)) for atom in equations]
    narrower = copy.copy(statement)
    narrower.goal = all_of(*parts)
    vars(narrower).pop("claim", None)
    return narrower


class _Shown:
    """The comparisons, shown with these choices made. Making one raises `GaveUp` if they are not."""

    def __init__(
        self,
        statement: Statement,
        figures: Figures | None,
        atoms: Sequence[Comparison],
        choices: Choices,
        thorough: bool,
    ) -> None:
        self.statement = statement
        self.choices = choices
        terms = [atom.term for atom in atoms]
        self.assumptions = assumptions(statement, terms)
        assumed = [*(choice(term, sign) for term, sign in choices.items()), *comparisons(self.assumptions)]
        eithers = [t for t in terms_under([*terms, *(t for t, _ in assumed)]) if t.op == Op.EITHER]
        others = {term: old for term in eithers if figures and (old := figures.other_root(term))}
        charts = [replace(layout, other_roots=others) for layout in layouts(statement, terms, assumed)]
        self.reduced, self.settled = climb(statement, atoms, assumed, charts, thorough)
        self.conditions = self._conditions()
        self._refuse_circularity()

    def _conditions(self) -> list[Predicate]:
        """Those of the figure, those of the user's formulas that were not shown to hold, and the choices."""
        statement, demands = self.statement, self.reduced.reduction.demands
        found = self.assumptions[len(statement.given) :]
        for need in statement.domain:
            subjects = [arg.term for arg in need.args[:1] if isinstance(arg, Scalar)]
            if any(Comparison(t, need.atoms[0].relation) in demands for t in (need.atoms[0].term, *subjects)):
                found.append(need)
        for term, old in self.reduced.layout.other_roots.items():
            if Comparison(Term(Op.MINUS, term, old), "!=") in demands:
                found.append(
                    distinct(*(Point(t, statement.dimension) for t in (owner_of(statement, term), old)))
                )
        return without_repeats(
            [*found, *(choice_made(statement, term, sign) for term, sign in self.choices.items())]
        )

    def _refuse_circularity(self) -> None:
        """A goal that something is not zero must not be proved by listing just that as a condition."""
        reduction = self.reduced.reduction

        def zeros(term: Term) -> set[str]:
            value = reduction.value(term)
            top = (reduction.chart.dot(value, value) if isinstance(value, tuple) else value).top
            return {str(factor) for factor, _ in reduction.facts.factored(top)[1]}

        def denied(predicates: Sequence[Predicate]) -> list[set[str]]:
            atoms = [atom for atom in comparisons(predicates) if atom.relation == "!="]
            return [zeros(term) for term, _ in atoms if term in reduction.values]

        for (term, relation), _, _ in self.settled:
            goal = zeros(term) if relation == "!=" else set()
            if goal and goal in denied(self.conditions) and goal not in denied(self.statement.given):
                raise GaveUp("out of scope: the goal only repeats a condition that its own figure needs")

    def proof(self, is_partial: bool, equations: Proof | None = None) -> Proof:
        """The proof, after that of the goal's equations if it has any."""
        statement, reduced = self.statement, self.reduced
        reduced.facts.meter = Meter()  # the search is over
        goals = [
            (self._subject(c.term), reduced.value(c.term), top, bottom) for c, top, bottom in self.settled
        ]
        steps = [*Argument(reduced, self._hypotheses()).steps(goals), Step(f"Hence {statement.claim}")]
        own = Proof(
            method_of([found for _, *parts in self.settled for found in parts]),
            tuple(line for step in steps for line in wrap(step)),
            tuple(map(statement.say, self.conditions)),
            partial(certificate, reduced, self.settled, None, is_partial),
            provisos=tuple(self.conditions),
        )
        if equations is None:
            return replace(own, equality=self._equality())
        return replace(
            equations,
            method=f"{equations.method}, {own.method}",
            steps=(*equations.steps, *own.steps),
            conditions=tuple(dict.fromkeys(equations.conditions + own.conditions)),
            certificate=None
            if equations.certificate is None
            else partial(_both, reduced, self.settled, equations, is_partial),
            provisos=_joined_provisos(equations, own),
        )

    def _hypotheses(self) -> dict[str, str]:
        """The words of the assumption that each fact came from."""
        words = {
            Comparison(*atom): self.statement.say(predicate)
            for predicate in reversed([*self.assumptions, *self.conditions])
            for atom in predicate.atoms
        }
        return {
            key: words[origin] for key, origin in self.reduced.reduction.origins.items() if origin in words
        }

    def _subject(self, term: Term) -> str:
        """What is compared with zero, by the names in the claim where it has them."""
        statement = self.statement
        assert statement.goal is not None
        for part in statement.goal.parts:
            sides = [arg.term for arg in part.args if isinstance(arg, Scalar)]
            if part.kind == "inequality" and len(sides) == 2 and part.atoms[0].term is term:
                if not statement.points and len(statement.say(term)) <= LONGEST_SUBJECT:
                    break
                larger, smaller = map(Scalar, sides)
                if (larger - smaller).term is term:
                    return "The difference"
                return "The difference of the squares"
        if len(statement.say(term)) > 2 * LONGEST_SUBJECT:
            return "The quantity that decides it"
        return statement.say(term) if term.op in SCALAR_OPS else f"({statement.say(term)})²"

    def _equality(self) -> str:
        if len(self.settled) != 1 or self.settled[0].comparison.relation != ">=":
            return ""
        self.reduced.facts.meter = Meter(EQUALITY_BUDGET)
        with suppress(TooLarge):
            return equality(self.reduced, self.settled[0].top)
        return ""


def _joined_provisos(*proofs: Proof) -> tuple[Predicate, ...]:
    if any(len(proof.provisos) != len(proof.conditions) for proof in proofs):
        return ()
    pairs = [pair for proof in proofs for pair in zip(proof.conditions, proof.provisos, strict=True)]
    return tuple(dict(pairs).values())


def _both(
    reduced: Reduced, settled: Sequence[Settled], equations: Proof, is_partial: bool
) -> InequalityCertificate:
    assert equations.certificate is not None
    first = equations.certificate()
    if not isinstance(first, FigureCertificate | PolynomialCertificate):
        raise GaveUp("the certificate of the equations cannot be joined to that of the inequalities")
    return certificate(reduced, settled, first, is_partial)
