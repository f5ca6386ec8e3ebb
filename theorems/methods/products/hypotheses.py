"""A statement's hypotheses and goal as products of vectors."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from euclid_ring import Predicate
from rewriting import Term
from rewriting.budgets import GaveUp
from theorems.checker.readings import read
from theorems.checker.vectors import Product
from theorems.core.statement import Statement
from theorems.methods.products.lattice import Mask

MAX_FACTORS = 60


class Hypothesis(NamedTuple):
    """Fact number `part` of those read from `atom`, a relation of point number `owner`; -1 if it is given."""

    product: Product
    owner: int
    atom: Term
    part: int


def read_statement(statement: Statement, apart: Mask) -> tuple[list[Hypothesis], list[Product]]:
    """The hypotheses that are products of vectors known to be `apart` from zero, and the goal's products."""
    places = {point.term: number for number, point in enumerate(statement.points)}

    def usable(product: Product) -> bool:
        size = sum(abs(m) + abs(n) for _, _, m, n in product.factors)
        return 0 < size <= MAX_FACTORS and all(apart[p, q] for p, q, _, _ in product.factors)

    assert statement.goal is not None
    goals = [read(atom.term, [], places) for atom in statement.goal.atoms]
    if not all(products and all(map(usable, products)) for products in goals):
        raise GaveUp("out of scope: the goal is not an equation between products of non-zero vectors")
    sources = [(-1, _equations(statement.given))]
    for owner, point in enumerate(statement.points):
        if point.definition:
            sources.append((owner, _equations(point.definition.relations(point))))
    hypotheses = [
        Hypothesis(product, owner, atom, part)
        for owner, atoms in sources
        for atom in atoms
        for part, product in enumerate(read(atom, atoms, places))
        if usable(product)
    ]
    return hypotheses, [product for products in goals for product in products]


def _equations(predicates: Iterable[Predicate]) -> list[Term]:
    return [atom.term for predicate in predicates for atom in predicate.atoms if atom.relation == "="]
