"""The quantities whose signs describe the order of some points, and the sums that tie them together.

The quantities are the squares of distances, the inner products at the corners of triangles, and brackets.
The sums of brackets are the identities behind the axioms of orientation (Knuth, "Axioms and Hulls").
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, combinations_with_replacement

from euclid_ring.operators import ONE, SCALAR_OPS, Op, is_point
from rewriting import Term, walk
from theorems.checker.order import Identity, Product

_MOST_VECTORS = 5


def times(coefficient: Fraction | int, *factors: Term) -> Product[Term]:
    return Product(coefficient, tuple([(factor, factors.count(factor)) for factor in dict.fromkeys(factors)]))


def points_of(term: Term) -> list[Term]:
    """The named points that the term is written in."""
    return [part for part in walk(term, stop=is_point) if is_point(part)]


def scalars_in(terms: Iterable[Term]) -> list[Term]:
    """The scalars that the terms are built from, short of the formulas of named points."""
    return [part for part in walk(*terms, stop=is_point) if part.op in SCALAR_OPS]


def by_form(term: Term) -> Identity | None:
    """The identity that says what the scalar's operator means, if it is one of arithmetic."""
    args = term.args
    match term.op:
        case Op.ADD:
            return times(-1, term), times(1, args[0]), times(1, args[1])
        case Op.SUB:
            return times(-1, term), times(1, args[0]), times(-1, args[1])
        case Op.MUL:
            return times(-1, term), times(1, *args)
        case Op.DIV:
            return times(-1, term, args[1]), times(1, args[0])
        case Op.SQRT:
            return times(-1, term, term), times(1, args[0])
    return None


class Quantities:
    """The quantities of some points, each keyed by its points in their given order.

    `areas` holds brackets in the plane, and in space the squares of cross products. A key of `corners`
    has the vertex in the middle.
    """

    def __init__(self, points: Sequence[Term], dimension: int) -> None:
        self.points = points
        self.plane = dimension == 2
        arrows = {(P, Q): Term(Op.MINUS, Q, P) for P in points for Q in points if P is not Q}
        self.squares = {ends: Term(Op.DOT, arrows[ends], arrows[ends]) for ends in combinations(points, 2)}
        self.areas: dict[tuple[Term, ...], Term] = {}
        self.corners: dict[tuple[Term, ...], Term] = {}
        self.volumes: dict[tuple[Term, ...], Term] = {}
        for A, B, C in combinations(points, 3):
            area = Term(Op.BRACKET if self.plane else Op.CROSS, arrows[A, B], arrows[A, C])
            self.areas[A, B, C] = area if self.plane else Term(Op.DOT, area, area)
            for P, V, Q in ((B, A, C), (A, B, C), (A, C, B)):
                self.corners[P, V, Q] = Term(Op.DOT, arrows[V, P], arrows[V, Q])
        if not self.plane:
            for A, *others in combinations(points, 4):
                self.volumes[A, *others] = Term(Op.BRACKET, *[arrows[A, P] for P in others])

    @property
    def terms(self) -> list[Term]:
        return [*self.squares.values(), *self.areas.values(), *self.volumes.values(), *self.corners.values()]

    def of_triangles(self, flat: Container[Term], *, sides_only: bool) -> Iterator[Identity]:
        """A side is the sum of the projections of the other two; the cosine law; and cos² + sin² = 1.

        With `sides_only`, a triangle that is not `flat` has just enough to tell that its corners differ.
        """
        for (A, B, C), area in self.areas.items():
            corners = self.corners[B, A, C], self.corners[A, B, C], self.corners[A, C, B]
            sides = self.squares[B, C], self.squares[A, C], self.squares[A, B]
            sine = Product(1, ((area, 2 if self.plane else 1),))
            for k in range(3):
                arms = sides[k - 1], sides[k - 2]
                yield Product(1, ((corners[k], 2),)), sine, Product(-1, ((arms[0], 1), (arms[1], 1)))
                if area in flat or not sides_only:
                    yield times(1, corners[k - 1]), times(1, corners[k - 2]), times(-1, sides[k])
                    yield times(2, corners[k]), times(1, sides[k]), times(-1, arms[0]), times(-1, arms[1])

    def of_brackets(self) -> Iterator[Identity]:
        """A simplex is the sum of the parts into which a point cuts it; and Plücker's relations."""
        brackets, rank = (self.areas, 3) if self.plane else (self.volumes, 4)
        for group in combinations(self.points, rank + 1):
            yield tuple(times((-1) ** k, brackets[group[:k] + group[k + 1 :]]) for k in range(rank + 1))
        order = {point: k for k, point in enumerate(self.points)}

        def paired(sign: int, *simplices: tuple[Term, ...]) -> Product[Term]:
            swaps = sum(order[P] > order[Q] for simplex in simplices for P, Q in combinations(simplex, 2))
            factors = [brackets[tuple(sorted(simplex, key=order.__getitem__))] for simplex in simplices]
            return times(sign * (-1) ** swaps, *factors)

        for hinge in combinations(self.points, rank - 2):
            for A, B, C, D in combinations([point for point in self.points if point not in hinge], 4):
                yield (
                    paired(1, (*hinge, A, B), (*hinge, C, D)),
                    paired(-1, (*hinge, A, C), (*hinge, B, D)),
                    paired(1, (*hinge, A, D), (*hinge, B, C)),
                )


def of_free_vectors(scalars: Sequence[Term], dimension: int) -> list[Term]:
    """If the scalars hold free vectors, the products of the first few vectors that they are written in."""
    parts = list(walk(*scalars, stop=is_point))
    if not any(part.op == Op.FREE_VECTOR for part in parts):
        return []
    vectors = [part for part in parts if part.op == Op.FREE_VECTOR]
    vectors += [arg for part in parts if part.op in (Op.DOT, Op.BRACKET) for arg in part.args]
    vectors = list(dict.fromkeys(vectors))[:_MOST_VECTORS]
    products = [Term(Op.DOT, *pair) for pair in combinations_with_replacement(vectors, 2)]
    return products + [Term(Op.BRACKET, *group) for group in combinations(vectors, dimension)]


def triangle_excesses(roots: Sequence[Term]) -> Iterator[tuple[Term, ...]]:
    """For roots that may be the sides of a triangle, or their ratios: a + b + c, b + c - a, and so on.

    Heron's formula is a product of these four, and from it follow the triangle inequalities.
    """
    spans = {root: frozenset(points_of(root)) for root in roots if root.op == Op.SQRT}
    lengths = [root for root, span in spans.items() if len(span) == 2]
    ratios = [root for root, span in spans.items() if len(span) == 3 and root.args[0].op == Op.DIV]
    triples = [(a, b, c) for a, b, c in combinations(lengths, 3) if len(spans[a] | spans[b] | spans[c]) == 3]
    triples += [(ONE, b, c) for b, c in combinations(ratios, 2) if spans[b] == spans[c]]
    for a, b, c in triples:
        excesses = [Term(Op.SUB, Term(Op.ADD, y, z), x) for x, y, z in ((a, b, c), (b, c, a), (c, a, b))]
        yield Term(Op.ADD, Term(Op.ADD, b, c), a), *excesses


def of_excesses(excesses: Sequence[Term]) -> Iterator[Identity]:
    """Any two of b + c - a, c + a - b and a + b - c add up to twice a side."""
    for k, excess in enumerate(excesses):
        yield times(1, excesses[k - 1]), times(1, excesses[k - 2]), times(-2, excess.args[1])
