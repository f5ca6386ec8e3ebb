"""The laws of the normal form in the Euclidean plane and space, as equations.

The laws that expand products are those of the papers in `systems`, under names that say what they do. The
laws among brackets and inner products are the ones that those systems lack. `normal` reads them from here,
so they are stated once. As in the papers, a|I is the quarter turn of a, (a^b)|I is minus the bracket of a
and b, a|dual(b) is a cross product, and a|(b|dual(c)) is the bracket of three vectors.

Reference: Weyl, "The Classical Groups", the second main theorem for the orthogonal group.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from ga.symbolic.algebra import Algebra
from ga.symbolic.equations import Equation, rule
from ga.symbolic.multivector import Multivector
from ga.symbolic.systems import PLANE_RULES, SPACE_RULES, stated
from rewriting import Rule, RuleSet, Term, Theory
from rewriting.patterns import FREE

EXPAND_INNER = "expand an inner product"
EXPAND_OUTER = "expand an outer product"
TURN_TWICE = "two quarter turns"
INNER_WITH_TURN = "inner product with a quarter turn"
INNER_OF_TURNS = "inner product of quarter turns"
OUTER_WITH_TURN = "outer product with a quarter turn"
OUTER_OF_TURNS = "outer product of quarter turns"
DOUBLE_CROSS = "double cross product"
INNER_OF_CROSSES = "inner product of cross products"
GRAM = "product of brackets"
CRAMER = "Cramer's rule"
DEPENDENCE = "Gram determinant of dependent vectors"
ROOT_SQUARED = "root squared"
RADIUS_SQUARED = "radius squared"

_COMMUTING = Theory(commutative=["mul"])


class _AmongScalars(Equation):
    """A law whose left side is a product of scalars, which match any factors and not only neighbours."""

    def apply(self, term: Term, theory: Theory = FREE) -> Term | None:
        return super().apply(term, theory | _COMMUTING)


def _among_scalars(name: str, law: Rule) -> Equation:
    assert isinstance(law, Equation)
    return _AmongScalars(name, law.lhs, law.rhs, law.when, left=law.left, right=law.right)


def _bracket(vectors: Sequence[Multivector]) -> Multivector:
    if len(vectors) == 2:
        a, b = vectors
        return (a ^ b) | a.algebra.I
    a, b, c = vectors
    return a | (b | c.dual())


def _minors(rows: Sequence[Multivector], columns: Sequence[Multivector]) -> list[Multivector]:
    """The signed terms of the determinant of inner products, led by its diagonal."""
    if len(rows) == 1:
        return [rows[0] | columns[0]]
    terms = []
    for k, column in enumerate(columns):
        for minor in _minors(rows[1:], [*columns[:k], *columns[k + 1 :]]):
            terms.append((-1) ** k * (rows[0] | column) * minor)
    return terms


@cache
def gram(dimension: int) -> Equation:
    """A product of two brackets is the determinant of the inner products between their vectors."""
    if dimension == 2:
        return _among_scalars(GRAM, PLANE_RULES["5'.1"])
    vectors = Algebra(3).vectors("a b c d e f")
    rows, columns = vectors[:3], vectors[3:]
    return _among_scalars(GRAM, stated(GRAM, _bracket(rows) * _bracket(columns), sum(_minors(rows, columns))))


@cache
def cramer(dimension: int) -> Equation:
    """One vector more than the dimension is dependent, with brackets as the weights."""
    *rows, z = Algebra(dimension).vectors([*"abcd"[: dimension + 1], "z"])
    first, *others = (
        (-1) ** k * _bracket([*rows[:k], *rows[k + 1 :]]) * (row | z) for k, row in enumerate(rows)
    )
    return _among_scalars(CRAMER, stated(CRAMER, first, -sum(others), rows))


@cache
def dependence(dimension: int) -> Equation:
    """The determinant of the inner products between two sets of dependent vectors is zero."""
    vectors = Algebra(dimension).vectors(list("abcdefgh"[: 2 * dimension + 2]))
    rows, columns = vectors[: dimension + 1], vectors[dimension + 1 :]
    diagonal, *others = _minors(rows, columns)
    return _among_scalars(DEPENDENCE, stated(DEPENDENCE, diagonal, -sum(others), rows, columns))


def root_squared(root: Multivector, square: Multivector) -> Equation:
    """The law of a scalar symbol that stands for either square root of `square`."""
    law = rule(ROOT_SQUARED, root * root, square, fixed=[root, *square.symbols], check=False)
    return _among_scalars(ROOT_SQUARED, law)


def radius_squared(radius: Multivector, square: Multivector) -> Equation:
    """The law of a vector symbol of which only the square is known."""
    return rule(RADIUS_SQUARED, radius | radius, square, fixed=[radius, *square.symbols], check=False)


@cache
def expansion_laws(dimension: int) -> RuleSet:
    """The laws that write a product of vectors in their inner products and brackets."""
    algebra = Algebra(dimension)
    a, b, c = algebra.vectors("a b c")
    own = [
        stated(EXPAND_INNER, (a + b) | c, (a | c) + (b | c)),
        stated(EXPAND_OUTER, (a + b) ^ c, (a ^ c) + (b ^ c)),
    ]
    if dimension == 2:
        I = algebra.I
        own.append(stated(INNER_OF_TURNS, (a | I) | (b | I), a | b))
        own.append(stated(OUTER_OF_TURNS, (a | I) ^ (b | I), a ^ b))
        # The paper's last group multiplies brackets out; here that is left to the identities.
        published = PLANE_RULES.without("5'.1", "5'.2", "5'.3", "5'.4")
        names = {"4.1": OUTER_WITH_TURN, "4.2": INNER_WITH_TURN, "4.3": TURN_TWICE}
    else:
        published = SPACE_RULES
        names = {"5.7": DOUBLE_CROSS, "5.8": INNER_OF_CROSSES}
    renamed = [replace(law, name=names.get(law.name, law.name)) for law in published]
    return RuleSet("expansion", [*own, *renamed], published.theory)


@cache
def laws(dimension: int) -> RuleSet:
    """Every law that holds of all vectors in the plane, or in space."""
    identities = [gram(dimension), cramer(dimension), dependence(dimension)]
    return RuleSet("laws", [expansion_laws(dimension), *identities])
