"""Replaying a proof by products of vectors.

A fact says that a product of non-zero vectors, their conjugates and a constant is 1. Such facts may be
conjugated, raised to whole powers and multiplied; no root is ever taken, so no angle is halved. Each step
adds facts: a hypothesis, or the conclusions of a lemma whose premises are products of earlier facts.
The proof uses the points' relations and never their formulas, so it covers every branch.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from euclid_ring.operators import Op, is_point
from rewriting import Term
from theorems.checker.claim import Claim
from theorems.checker.evaluator import need_nonzero
from theorems.checker.lemmas import LEMMAS, lemma
from theorems.checker.readings import mirror_image, read
from theorems.checker.records import Index, Rational, Record, entry, fraction
from theorems.checker.rejection import at, need
from theorems.checker.vectors import Product, multiply

_LARGEST_POWER = 10_000


class Citation(Record, frozen=True, array_like=True):
    """One `fact` of an earlier `step` to some `power`, times its conjugate to the power `conjugate`."""

    step: Index
    fact: Index
    power: int
    conjugate: int


Recipe: TypeAlias = tuple[Citation, ...]  # facts whose product is a wanted fact


class HypothesisUse(Record, frozen=True, tag_field="by", tag="hypothesis"):
    """Fact number `part` of those read from an equation that defines the `point`, or with none, is given."""

    point: Index | None
    atom: Index
    part: Index


class LemmaUse(Record, frozen=True, tag_field="by", tag="lemma"):
    """A lemma with these `points` for A, B, C..., `ratio` for k, and a recipe for each premise."""

    lemma: str
    points: tuple[Index, ...]
    premises: tuple[Recipe, ...]
    ratio: Rational = "2"


class ByProducts(Record, frozen=True, tag_field="method", tag="products"):
    """`goal` has a recipe for each equation of the goal."""

    steps: tuple[HypothesisUse | LemmaUse, ...]
    goal: tuple[Recipe, ...]


class Facts:
    """What the steps so far have shown. Points go by their positions in the table of terms."""

    def __init__(self, claim: Claim) -> None:
        self.claim = claim
        self.places = {term: index for index, term in enumerate(claim.terms) if is_point(term)}
        self.by_step: list[Sequence[Product]] = []
        self._apart: set[tuple[int, int]] = set()

    def need_nonzero_vectors(self, products: Sequence[Product]) -> None:
        """The statement assumes that the ends of each vector differ."""
        claim = self.claim
        for product in products:
            for p, q, _, _ in product.factors:
                if (p, q) not in self._apart:
                    need(p != q, "a vector needs two points")
                    first, last = claim.point(min(p, q)), claim.point(max(p, q))
                    vector = Term(Op.MINUS, last, first)
                    if not claim.assumes_nonzero(vector):
                        need_nonzero(claim, Term(Op.MINUS, first, last))
                    self._apart |= {(p, q), (q, p)}

    def cited(self, citation: Citation) -> Product:
        need(max(abs(citation.power), abs(citation.conjugate)) < _LARGEST_POWER, "a power is ill-formed")
        fact = entry(entry(self.by_step, citation.step, "step"), citation.fact, "fact")
        return fact.power(citation.power, citation.conjugate)


def multiply_out(facts: Facts, wanted: Sequence[Product], recipes: Sequence[Recipe]) -> None:
    """A product of powers of facts is 1. So is a wanted product, if dividing by it cancels everything."""
    need(len(wanted) == len(recipes), "a premise has no recipe")
    facts.need_nonzero_vectors(wanted)
    for product, recipe in zip(wanted, recipes, strict=True):
        found = multiply(map(facts.cited, recipe))
        need(found.over(product).is_one(), "the facts cited do not multiply to what is needed")


def use_hypothesis(facts: Facts, use: HypothesisUse) -> list[Product]:
    """The statement assumes the equation and those beside it, so what `read` finds in them is true."""
    claim = facts.claim
    if use.point is None:
        equations = [term for term, relation in claim.given if relation == "="]
    else:
        equations = claim.relations.get(claim.point(use.point), [])
    equation = claim.term(use.atom)
    need(equation in equations, "this is not a hypothesis")
    if mirror_image(equation, equations):
        need_nonzero(claim, equation.args[0])
    return [entry(read(equation, equations, facts.places), use.part, "fact")]


def use_lemma(facts: Facts, use: LemmaUse) -> list[Product]:
    """A lemma holds for any points, even equal ones, once its premises and its conditions do."""
    need(use.lemma in LEMMAS, "there is no such lemma")
    premises, conclusions, corners = lemma(use.lemma, fraction(use.ratio))
    _need_triangles(facts.claim, [facts.claim.point(use.points[corner]) for corner in corners])
    multiply_out(facts, [premise.placed(use.points) for premise in premises], use.premises)
    return [conclusion.placed(use.points) for conclusion in conclusions]


def _need_triangles(claim: Claim, corners: Sequence[Term]) -> None:
    """One triangle is assumed to be proper, or two to have areas of one sign."""
    if len(corners) == 3:
        need_nonzero(claim, _area(*corners))
    elif corners:
        both = Term(Op.MUL, _area(*corners[:3]), _area(*corners[3:]))
        need(claim.assumes(both, ">"), "the sense of two triangles is not listed")


def _area(a: Term, b: Term, c: Term) -> Term:
    return Term(Op.BRACKET, Term(Op.MINUS, b, a), Term(Op.MINUS, c, a))


def replay_products(claim: Claim, derivation: ByProducts) -> None:
    """Each equation of the goal is equivalent to a fact, and that is a product of the facts shown."""
    need(claim.dimension == 2, "products of vectors belong to the plane")
    facts = Facts(claim)
    for number, step in enumerate(derivation.steps, 1):
        with at(f"step {number}"):
            new = use_lemma(facts, step) if isinstance(step, LemmaUse) else use_hypothesis(facts, step)
            facts.need_nonzero_vectors(new)
            facts.by_step.append(new)
    with at("goal"):
        goals = [read(equation, [], facts.places) for equation in claim.goal]
        need(all(goals), "the goal is not a product of vectors")
        multiply_out(facts, [product for products in goals for product in products], derivation.goal)
