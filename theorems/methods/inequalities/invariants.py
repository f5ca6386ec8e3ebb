"""A statement in its figure's invariants: the search's side of `checker/inequality/reduction.py`.

    for reduced in reductions(statement, [term]):   # the most promising chart first
        value = reduced.value(term)                 # a Quotient: value.top / value.bottom
        reduced.facts.conditions()                  # the hypotheses, with the equations of the roots
        reduced.facts.radicands                     # the square of each variable that is a root
        reduced.facts.problem(Condition(poly, ">")) # a small `Problem`, and the positions of its variables
        reduced.names, reduced.legend()             # the variables' names, and what they mean
        reduced.figure({position: 1.5, ...})        # the way back to the free points and numbers

Three free points of the plane are taken as a triangle, in s - a, s - b and s - c, and then in the inner
products at its corners. Further points have weights on the corners. Any figure has Cartesian coordinates.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, count

from flint import fmpq_mpoly

from euclid_ring import Predicate
from euclid_ring.operators import FREE_VECTOR_OPS, Op
from rewriting import Term
from rewriting.budgets import GaveUp, OutOfTime
from theorems.checker.claim import Comparison
from theorems.checker.inequality.charts import Triangle, is_proper
from theorems.checker.inequality.facts import Facts
from theorems.checker.inequality.problem import ANY_SIGN, Signs
from theorems.checker.inequality.quotients import Quotient
from theorems.checker.inequality.reduction import Layout, Reduction, terms_under
from theorems.core.result import Step
from theorems.core.statement import Statement
from theorems.methods.inequalities.conditions import figure_facts
from theorems.methods.inequalities.findings import Finding
from theorems.methods.inequalities.search import Search

MOST_CORNERS = 6  # the free points among which a triangle is looked for


def reductions(statement: Statement, terms: Sequence[Term]) -> Iterator[Reduced]:
    """The terms in each chart that suits them, under the statement's hypotheses and conditions."""
    assumed = comparisons(assumptions(statement, terms))
    for layout in layouts(statement, terms, assumed):
        try:
            yield Reduced(statement, terms, assumed, layout)
        except OutOfTime:
            raise
        except GaveUp:
            if layout.kind == "axes":
                raise


def assumptions(statement: Statement, terms: Sequence[Term]) -> list[Predicate]:
    """What is given, and the conditions of the points. The reduction finds what formulas demand."""
    conditions, _ = figure_facts(statement, [*terms, *(t for t, _ in comparisons(statement.given))])
    return [*statement.given, *(need for need in conditions if not any(need is x for x in statement.domain))]


def comparisons(predicates: Sequence[Predicate]) -> list[Comparison]:
    """Their atoms. Those with no root or quotient come first, since they help to take the others."""
    atoms = dict.fromkeys(Comparison(*atom) for predicate in predicates for atom in predicate.atoms)
    return sorted(atoms, key=_difficulty)


def _difficulty(atom: Comparison) -> tuple[int, bool]:
    hard = sum(term.op in (Op.SQRT, Op.EITHER, Op.DIV) for term in terms_under([atom.term]))
    return hard, atom.relation in (">=", "=")


def layouts(statement: Statement, terms: Sequence[Term], assumed: Sequence[Comparison]) -> list[Layout]:
    present = terms_under([*terms, *(term for term, _ in assumed)])
    if any(term.op in (Op.ORIGIN, Op.AXIS) for term in present):
        return [Layout("axes", ())]
    free = [term for term in present if term.op in FREE_VECTOR_OPS]
    free.sort(key=lambda term: (term.op, statement.names[term]))
    points = [term for term in free if term.op == Op.FREE_POINT]
    found = []
    if statement.dimension == 2:
        triples = combinations(points[:MOST_CORNERS], 3)
        corners = next((three for three in triples if is_proper(three, assumed)), None)
        if corners is None and len(points) == len(free) == 3:
            corners = (points[0], points[1], points[2])
        if corners:
            found = [Layout("tangents", corners), Layout("products", corners)]
    count = statement.dimension if points else statement.dimension - 1
    return [*found, Layout("axes", tuple(free[:count]))]


class Reduced:
    """One reduction, with the lemmas that it used, numbered by the question that each answers."""

    def __init__(
        self, statement: Statement, terms: Sequence[Term], assumed: Sequence[Comparison], layout: Layout
    ) -> None:
        self.statement = statement
        self.layout = layout
        self.lemmas: dict[int, Finding] = {}
        self._questions = count()
        self.reduction = Reduction(terms, assumed, layout, statement.dimension, self._lemma)
        self.facts = self.reduction.facts
        self.chart = self.reduction.chart
        self.search = Search(self.facts, self.chart.sources)
        self.reduction.assume_all()
        self._values = {term: self.reduction.magnitude(term) for term in terms}

    def _lemma(self, facts: Facts, polynomial: fmpq_mpoly) -> Signs:
        question = next(self._questions)
        found = self.search.lemma(polynomial)
        if facts.signs(polynomial) <= found.signs:
            return ANY_SIGN
        self.lemmas[question] = found
        return found.signs

    def value(self, term: Term) -> Quotient:
        """The value of one of the terms that were asked for; for a vector, its square."""
        return self._values[term]

    @property
    def names(self) -> dict[int, str]:
        """The name of each variable and root, by its position."""
        taken = set(self.statement.names.values())
        greek = (f"{letter}{n or ''}" for n in count() for letter in "αβγδεηθκλμνξφχψ")
        spare = (name for name in greek if name not in taken)
        names = {}
        for position in self.facts.variable_signs:
            source = self.chart.sources.get(position)
            names[position] = (self._name(*source, taken) if source else "") or next(spare)
        return names

    def _name(self, source: Term, part: int, taken: set[str]) -> str:
        names = self.statement.names
        if isinstance(self.chart, Triangle) and source in self.chart.anchors:
            letters = next((three for three in ("xyz", "uvw") if taken.isdisjoint(three)), None)
            return letters[self.chart.anchors.index(source)] if letters else ""
        if source.op == Op.COS:
            return f"cos({180 * min(source.value, 1 - source.value)}°)"
        if source not in names:
            return ""
        return names[source] if source.op == Op.SYMBOL else names[source] + "₁₂₃"[part]

    def legend(self) -> list[Step]:
        """What the variables of the free points and vectors mean."""
        names, own = self.statement.names, self.names
        parts: dict[Term, list[str]] = {}
        for position, (source, _) in self.chart.sources.items():
            parts.setdefault(source, []).append(own[position])
        free = sorted((t for t in self.reduction.values if t.op in FREE_VECTOR_OPS), key=names.__getitem__)
        points = tuple(names[term] for term in free if term.op == Op.FREE_POINT)
        if not isinstance(self.chart, Triangle):
            size = self.statement.dimension
            places = [f"{names[t]} = ({', '.join([*parts.get(t, []), *'000'][:size])})" for t in free]
            reason = "axes chosen in the figure" if self.layout.anchors else "free"
            return [Step(",  ".join(places), reason, points)] if free else []
        A, B, C = (names[corner] for corner in self.chart.anchors)
        x, y, z = (parts[corner][0] for corner in self.chart.anchors)
        if self.layout.kind == "tangents":
            text = f"|{B}{C}| = {y} + {z},  |{C}{A}| = {z} + {x},  |{A}{B}| = {x} + {y}"
            reason = f"{x}, {y}, {z} {'>' if self.chart.proper else '≥'} 0 in any triangle"
        else:
            text = f"|{B}{C}|² = {y} + {z},  |{C}{A}|² = {z} + {x},  |{A}{B}|² = {x} + {y}"
            reason = "inner products at the corners"
        steps = [Step(text, reason, (A, B, C))]
        for term in free:
            if term.op == Op.FREE_VECTOR:
                p, q = parts[term]
                steps.append(Step(f"{names[term]} = {p}({B} - {A}) + {q}({C} - {A})"))
            elif term not in self.chart.anchors:
                p, q, r = parts[term]
                text = f"{names[term]} = ({p}{A} + {q}{B} + {r}{C})/({p} + {q} + {r})"
                steps.append(Step(text, "weights with a positive sum", (names[term],)))
        return steps

    def figure(self, point: Mapping[int, float]) -> dict[Term, tuple[float, ...]]:
        """The coordinates of the free points and vectors, and the numbers. A missing variable is 1."""
        parts: dict[Term, list[float]] = {}
        for position, (source, _) in self.chart.sources.items():
            parts.setdefault(source, []).append(point.get(position, 1.0))
        found = {term: tuple(values) for term, values in parts.items() if term.op == Op.SYMBOL}
        free = [term for term in self.reduction.values if term.op in FREE_VECTOR_OPS]
        if not isinstance(self.chart, Triangle):
            size = self.statement.dimension
            return found | {term: (*parts.get(term, []), 0.0, 0.0, 0.0)[:size] for term in free}
        x, y, z = (parts[corner][0] for corner in self.chart.anchors)
        power = 2 if self.layout.kind == "tangents" else 1
        a, b, c = (y + z) ** power, (z + x) ** power, (x + y) ** power
        base = math.sqrt(c)
        along = (b + c - a) / (2 * base) if base else math.sqrt(b)
        height = math.sqrt(max(b - along**2, 0.0))
        weights = dict(zip(self.chart.anchors, ([1.0, 0, 0], [0, 1.0, 0], [0, 0, 1.0]), strict=True))
        for term in free:
            *_, q, r = own = weights.get(term, parts[term])
            total = sum(own) if term.op == Op.FREE_POINT else 1.0
            found[term] = ((q * base + r * along) / total, r * height / total)
        return found
