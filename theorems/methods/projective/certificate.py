"""The steps of a projective proof as terms, and the certificate that holds them as a table of nodes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, get_args

from flint import fmpq_poly

from ga.brackets import nodes
from rewriting import Term, walk
from theorems.checker.flats import Node, NumberNode, Operation, Operator, PointNode
from theorems.checker.projective import BinomialProduct, Identity, ProjectiveCertificate, Witness
from theorems.checker.records import rational
from theorems.core.projective.statement import ProjectiveStatement
from theorems.methods.projective.figures import Figure

_OPERATORS: dict[str, Operator] = {op: op for op in get_args(Operator)}


class IdentityStep(NamedTuple):
    """The checker's `Identity`, with terms for nodes."""

    zero: Term
    reason: Term
    cancel: Sequence[Term] = ()
    opaque: Sequence[Term] = ()
    solve: Sequence[tuple[Term, Term]] = ()


class ProductStep(NamedTuple):
    """The checker's `BinomialProduct`, with terms for nodes."""

    zero: Term
    powers: Sequence[tuple[Term, int]]


class _NodeTable:
    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.positions: dict[Term, int] = {}

    def index(self, root: Term) -> int:
        for term in walk(root, stop=lambda term: term in self.positions or nodes.is_point(term)):
            if term not in self.positions:
                self.positions[term] = len(self.nodes)
                self.nodes.append(self._node(term))
        return self.positions[root]

    def indices(self, terms: Iterable[Term]) -> tuple[int, ...]:
        return tuple(map(self.index, terms))

    def step(self, step: IdentityStep | ProductStep) -> Identity | BinomialProduct:
        zero = self.index(step.zero)
        if isinstance(step, ProductStep):
            return BinomialProduct(zero, tuple((self.index(fact), power) for fact, power in step.powers))
        reason = self.index(step.reason)
        solve = tuple((self.index(point), self.index(place)) for point, place in step.solve)
        return Identity(zero, reason, self.indices(step.cancel), self.indices(step.opaque), solve)

    def _node(self, term: Term) -> Node:
        if nodes.is_point(term):
            return PointNode(term.value.label)
        if term.op == nodes.NUMBER:
            return NumberNode(rational(term.value.label))
        if not term.args:  # the empty sum
            return NumberNode("0")
        return Operation(_OPERATORS[term.op], tuple(self.positions[arg] for arg in term.args))


def certify(
    statement: ProjectiveStatement,
    conditions: Iterable[Term],
    steps: Iterable[IdentityStep | ProductStep],
    figure: Figure,
) -> ProjectiveCertificate:
    table = _NodeTable()
    table.indices(point.term for point in statement.points)
    hypotheses = table.indices(part.term for part in statement.hypotheses)
    assumed = table.indices(part.term for part in statement.nonzero)
    goals = table.indices(part.term for part in statement.conclusions)
    provided = table.indices(conditions)
    saved_steps = tuple(map(table.step, steps))
    points = filter(nodes.is_point, table.positions)
    places = {point.value.label: tuple(map(_coefficients, figure.places[point])) for point in points}
    low, high = figure.between
    return ProjectiveCertificate(
        rank=statement.rank,
        affine=statement.affine,
        nodes=tuple(table.nodes),
        hypotheses=hypotheses,
        assumed=assumed,
        conditions=provided,
        goals=goals,
        steps=saved_steps,
        figure=Witness(places, _coefficients(figure.modulus), (str(low), str(high))),
    )


def _coefficients(polynomial: fmpq_poly) -> tuple[str, ...]:
    return tuple(map(str, polynomial.coeffs()))
