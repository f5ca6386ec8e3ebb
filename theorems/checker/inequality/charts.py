"""The ways of giving a figure real variables. Each reaches every figure, special positions included.

An equation may be proved in general position and extended by continuity, but a strict inequality may not.
So a chart divides by nothing that the statement lets vanish.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Literal, TypeAlias

from flint import fmpq_mpoly

from euclid_ring import cartesian
from euclid_ring.operators import Op
from rewriting import Term, walk
from rewriting.budgets import GaveUp
from theorems.checker.claim import Comparison
from theorems.checker.inequality.facts import Facts
from theorems.checker.inequality.problem import ANY_SIGN, NOT_NEGATIVE, NOT_ZERO, POSITIVE, Signs
from theorems.checker.inequality.quotients import Quotient

ChartKind: TypeAlias = Literal["axes", "tangents", "products"]
Place: TypeAlias = tuple[Quotient, ...]  # the coordinates of a point or vector


class Axes:
    """Cartesian coordinates. A motion takes the first anchor to the origin, and the next onto the axes.

    A proper motion keeps every scalar. In n dimensions it can put the anchor k < n in the span of the first
    k axes, with its last coordinate not negative. That needs a statement with no fixed origin or axis.
    """

    def __init__(self, facts: Facts, anchors: Sequence[Term], dimension: int) -> None:
        self.facts = facts
        self.dimension = dimension
        self.sources: dict[int, tuple[Term, int]] = {}  # the term and the part of it that a variable gives
        self.places: dict[Term, Place] = {}
        self.anchors = tuple(anchors)
        self._place_anchors()

    def _place_anchors(self) -> None:
        turned = list(self.anchors)
        if turned and turned[0].op == Op.FREE_POINT:
            self.places[turned.pop(0)] = self._padded([])
        for last, anchor in enumerate(turned[: self.dimension - 1]):
            parts = [self.variable(anchor, k) for k in range(last)]
            self.places[anchor] = self._padded([*parts, self.variable(anchor, last, NOT_NEGATIVE)])

    def _padded(self, parts: Sequence[Quotient]) -> Place:
        return (*parts, *[self.number(0)] * (self.dimension - len(parts)))

    def number(self, value: int) -> Quotient:
        return Quotient(self.facts, self.facts.one * value)

    def variable(self, source: Term, part: int = 0, signs: Signs = ANY_SIGN) -> Quotient:
        variable = self.facts.variable(signs)
        self.sources[self.facts.unused] = source, part
        return Quotient(self.facts, variable)

    def any_vector(self, source: Term) -> Place:
        return tuple(self.variable(source, k) for k in range(self.dimension))

    def any_point(self, source: Term) -> Place:
        return self.any_vector(source)

    def dot(self, u: Place, v: Place) -> Quotient:
        return cartesian.dot(u, v)

    def bracket(self, *vectors: Place) -> Quotient:
        return cartesian.bracket(*vectors)

    def perp(self, v: Place) -> Place:
        return cartesian.perp(v)


class Triangle(Axes):
    """The plane in the invariants of a triangle ABC. The place (p, q) is A + p(B - A) + q(C - A).

    With "tangents" the variables are s - a, s - b and s - c, which are not negative by the triangle
    inequality, and positive unless the triangle is flat. With "products" they are the inner products of the
    two sides at each corner. Either way they fix the three inner products of B - A and C - A, and so the
    bracket of these up to its sign. Only a `proper` triangle's sides span the plane.
    """

    def __init__(
        self,
        facts: Facts,
        corners: Sequence[Term],
        kind: ChartKind,
        proper: bool,
        root: Callable[[fmpq_mpoly], Quotient],
    ) -> None:
        super().__init__(facts, corners, 2)
        self.proper = proper
        self._root = root
        self._span: Quotient | None = None
        self.orientation: fmpq_mpoly | None = None
        size = POSITIVE if proper else NOT_NEGATIVE
        x, y, z = (
            self.variable(corner, 0, size if kind == "tangents" else ANY_SIGN).top for corner in corners
        )
        self.invariants = x, y, z
        self.squares = [y + z, z + x, x + y]  # of the sides a, b and c
        if kind == "tangents":
            self.squares = [side**2 for side in self.squares]
        a, b, c = self.squares
        self._gram = [Quotient(facts, entry) for entry in (c, (b + c - a) / 2, b)]
        self.squared_span = b * c - (b + c - a) ** 2 / 4
        if kind == "products":
            for square in (*self.squares, self.squared_span):
                facts.add(square, size)

    def _place_anchors(self) -> None:
        for corner, place in zip(self.anchors, [(0, 0), (1, 0), (0, 1)], strict=True):
            self.places[corner] = tuple(map(self.number, place))

    def _need_proper(self) -> None:
        if not self.proper:
            raise GaveUp("out of scope: the triangle may be flat")

    def any_vector(self, source: Term) -> Place:
        self._need_proper()
        return super().any_vector(source)

    def any_point(self, source: Term) -> Place:
        """The mean of the corners with any weights whose sum is positive."""
        self._need_proper()
        p, q, r = (self.variable(source, k) for k in range(3))
        total = p + q + r
        self.facts.add(total.top, POSITIVE)
        return q / total, r / total

    def dot(self, u: Place, v: Place) -> Quotient:
        first, mixed, second = self._gram
        return u[0] * v[0] * first + (u[0] * v[1] + u[1] * v[0]) * mixed + u[1] * v[1] * second

    def bracket(self, *vectors: Place) -> Quotient:
        return cartesian.bracket(*vectors) * self.span()

    def perp(self, v: Place) -> Place:
        self._need_proper()
        first, second = (self.dot(v, self.places[corner]) for corner in self.anchors[1:])
        return -second / self.span(), first / self.span()

    def span(self) -> Quotient:
        """The bracket of B - A and C - A."""
        if self._span is None:
            self.orientation = self.facts.adjoin(self.facts.one, NOT_ZERO)
            self._span = Quotient(self.facts, self.orientation) * self._root(self.squared_span)
        return self._span


def is_proper(corners: Sequence[Term], assumed: Iterable[Comparison]) -> bool:
    """Whether something that is assumed not to vanish has the bracket of two sides as a factor."""
    nonzero = [term for term, relation in assumed if relation in (">", "!=")]
    factors = walk(*nonzero, stop=lambda term: term.op not in (Op.MUL, Op.DIV, Op.SQRT))
    return any(
        term.op == Op.BRACKET and all(v.op == Op.MINUS and set(v.args) <= set(corners) for v in term.args)
        for term in factors
    )
