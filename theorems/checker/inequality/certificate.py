"""The certificate of an inequality: the statement, the chart, and steps for the signs that decide it."""

from __future__ import annotations

from itertools import count

from flint import fmpq_mpoly
from msgspec.structs import replace

from euclid_ring.operators import Op
from theorems.checker.claim import SCALAR, Claim, Comparison, SavedAtom, SavedStatement
from theorems.checker.figure import FigureCertificate
from theorems.checker.inequality.charts import ChartKind
from theorems.checker.inequality.facts import Facts
from theorems.checker.inequality.problem import ALLOWED, ANY_SIGN, Signs, product_signs
from theorems.checker.inequality.reduction import Layout, Reduction
from theorems.checker.inequality.steps import SignStep, shown_signs
from theorems.checker.polynomial.certificate import PolynomialCertificate
from theorems.checker.records import BaseCertificate, Index, Record
from theorems.checker.rejection import at, need
from theorems.checker.wording import PARTIAL, Wording


class GoalSigns(Record, frozen=True):
    """The steps for the numerator and the denominator of one comparison of the goal."""

    top: SignStep
    bottom: SignStep


class InequalityCertificate(BaseCertificate, frozen=True, tag="inequality"):
    """The statement speaks of its points by their formulas, so it lists no relations for them.

    assumed      the hypotheses and conditions that the reduction takes in, in its order
    other_roots  pairs of an open choice and an earlier point that is one of its two values
    lemmas       for the questions that the reduction asks, counted from 0, a step that answers some
    equations    the proof of a goal's equations, where another method found it
    """

    statement: SavedStatement
    chart: ChartKind
    anchors: tuple[Index, ...]
    assumed: tuple[SavedAtom, ...]
    other_roots: tuple[tuple[Index, Index], ...]
    lemmas: tuple[tuple[int, SignStep], ...]
    steps: tuple[GoalSigns, ...]
    equations: FigureCertificate | PolynomialCertificate | None = None

    def _claim(self) -> tuple[Claim, list[Comparison]]:
        """A `Claim` has equations for its goal, so the goal's own relations are kept beside it."""
        saved = self.statement
        need(not any(atoms for _, atoms in saved.relations), "a point has relations that are not shown")
        claim = Claim(replace(saved, goal=tuple(SavedAtom(atom.term, "=") for atom in saved.goal)))
        goal = [Comparison(claim.term(atom.term), atom.relation) for atom in saved.goal]
        for term, relation in goal:
            need(claim.sorts[term] == SCALAR or relation in ("=", "!="), "a vector has no sign")
        return claim, goal

    def verify(self) -> None:
        claim, goal = self._claim()
        need(len(self.steps) == len(goal), "the steps do not match the goal")
        with at("reduction"):
            reduction = self._reduction(claim, goal)
            reduction.assume_all()
            values = [reduction.magnitude(term) for term, _ in goal]
            for demand in reduction.demands:
                need(claim.assumes(*demand), "a divisor or a radicand needs a condition that is not listed")
        for number, (comparison, value, steps) in enumerate(zip(goal, values, self.steps, strict=True), 1):
            with at(f"goal {number}"):
                top = shown_signs(reduction.facts, value.top, steps.top)
                bottom = shown_signs(reduction.facts, value.bottom, steps.bottom) - {0}
                need(product_signs(top, bottom) <= ALLOWED[comparison.relation], "its sign is not shown")
        if self.equations is not None:
            self.equations.verify()

    def _reduction(self, claim: Claim, goal: list[Comparison]) -> Reduction:
        assumed = [Comparison(claim.term(atom.term), atom.relation) for atom in self.assumed]
        need(all(claim.assumes(*each) for each in assumed), "something is assumed that is not stated")
        other_roots = {}
        for choice, old in self.other_roots:
            need(old < choice and claim.term(choice).op == Op.EITHER, "the other root is no earlier point")
            other_roots[claim.term(choice)] = claim.term(old)
        layout = Layout(self.chart, tuple(map(claim.term, self.anchors)), other_roots)
        lemmas = dict(self.lemmas)
        questions = count()

        def lemma(facts: Facts, polynomial: fmpq_mpoly) -> Signs:
            step = lemmas.get(next(questions))
            return ANY_SIGN if step is None else shown_signs(facts, polynomial, step)

        return Reduction([term for term, _ in goal], assumed, layout, claim.dimension, lemma)

    def lines(self) -> list[str]:
        claim, goal = self._claim()
        wording = Wording(claim)
        premises = [line for line in wording.lines()[:-1] if line.strip() != "so that"]
        lines = [*premises, "Then " + " and ".join(wording.say(*comparison) for comparison in goal)]
        if self.statement.partial:
            lines.append(PARTIAL)
        return lines if self.equations is None else [*self.equations.lines(), "And also", *lines]
