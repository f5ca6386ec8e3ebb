"""From a statement's terms to facts about polynomials in Cartesian coordinates.

Each point, each other free term and each root gets variables of its own. A constructed point is known by
its relations alone, and its formula is never read. On a real figure of the statement every variable has a
real value, and every fact that this file gives is true of those values.

The value of a term is a quotient of polynomials. Its denominator divides a product of numerators of
divisors, which the statement must assume not to be zero. So a term is zero just where its numerator is.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from flint import fmpq_mpoly, fmpz_poly

from euclid_ring.cartesian import bracket, dot, perp, plus, scale
from euclid_ring.operators import FREE_OPS, Op, is_point
from ga.scalars.field import Exact, Field
from rewriting import Term, walk
from rewriting.budgets import TooLarge
from theorems.checker.claim import SCALAR, Claim, Relation
from theorems.checker.evaluator import Evaluator, Vector
from theorems.checker.rejection import need

Slots: TypeAlias = tuple[int | None, ...]  # a variable for each coordinate, or None where that is 0
_VARIABLE_OPS = FREE_OPS | {Op.POINT, Op.SQRT, Op.TRISECTOR}
_FINEST_ANGLE = 3600  # parts of a half turn


class PolynomialFact(NamedTuple):
    """A polynomial compared with zero by =, != or >=. It is zero, or its leading coefficient is ±1."""

    poly: fmpq_mpoly
    relation: Relation


def fact(poly: fmpq_mpoly, relation: Relation) -> PolynomialFact:
    """A positive factor changes no comparison with zero, and a negative one changes neither = nor !=."""
    if poly:
        lead = poly.leading_coefficient()
        poly = poly / (abs(lead) if relation == ">=" else lead)
    return PolynomialFact(poly, relation)


def place_axes(slots: Mapping[Term, Slots], dimension: int) -> bool:
    """Whether some coordinates are taken as 0. They must be such as a rigid motion can make so.

    A motion takes any point to the origin, a second onto the first axis, and a third into the first plane,
    even where they coincide. It carries a figure to a figure and changes no comparison, unless the
    statement names the origin or an axis: `Coordinates` refuses to evaluate those on placed axes.
    """
    placed = [term for term in slots if None in slots[term]]
    placed.sort(key=lambda term: -slots[term].count(None))
    for position, term in enumerate(placed):
        zeros = [slot is None for slot in slots[term]]
        usual = [axis >= position for axis in range(dimension)]
        need(is_point(term) and zeros == usual, "no motion puts the points on the axes in this way")
    return bool(placed)


class Coordinates(Evaluator):
    """The values of a claim's terms in `count` variables. `meanings` gains the facts about each root met."""

    def __init__(self, claim: Claim, field: Field, slots: Mapping[Term, Slots], count: int) -> None:
        super().__init__(claim, field)
        used = sorted(slot for own in slots.values() for slot in own if slot is not None)
        need(used == list(range(count)), "each variable must stand for exactly one coordinate")
        self.slots = slots
        self.placed = place_axes(slots, claim.dimension)
        self.meanings: list[PolynomialFact] = []

    def premises(self) -> list[PolynomialFact]:
        """What the claim assumes. An assumption that these variables cannot express is left unused."""
        claim = self.claim
        assumed: list[tuple[Term, Relation]] = [
            (term, "=") for equations in claim.relations.values() for term in equations
        ]
        assumed += [*claim.given, *claim.conditions]
        facts = []
        for term, relation in assumed:
            if self._can_compute(term):
                facts += self.compare(term, relation)
        for term in claim.goal:
            self.value(term)
        return facts + self.meanings

    def compare(self, term: Term, relation: Relation) -> list[PolynomialFact]:
        """The facts that say the comparison. A real vector is not zero just when its square is not."""
        parts = self.parts(term)
        if relation == "=":
            return [fact(self._top(part), "=") for part in parts]
        value = parts[0] if self.claim.sorts[term] == SCALAR else dot(parts, parts)
        nonzero = fact(self._top(value), "!=")
        if relation == "!=":
            return [nonzero]
        signed = fact(self._top(value) * value.denominator, ">=")
        return [nonzero, signed] if relation == ">" else [signed]

    def needs(self, term: Term) -> Sequence[Term]:
        return () if is_point(term) else super().needs(term)

    def _can_compute(self, root: Term) -> bool:
        for term in walk(root, stop=is_point):
            if term.op in _VARIABLE_OPS and term not in self.slots:
                return False
            if term.op == Op.DIV and not self.claim.assumes_nonzero(term.args[1]):
                return False
            if term.op == Op.COS and self._finest_angle(term) is None:
                return False
            if term.op in (Op.ORIGIN, Op.AXIS) and self.placed:
                return False
        return True

    def _top(self, value: Exact) -> fmpq_mpoly:
        return value.parts.get(0, self.field.unit * 0)

    def _variables(self, term: Term, count: int) -> Vector:
        slots = self.slots.get(term, ())
        need(len(slots) == count, f"a {term.op} lacks its coordinates")
        return tuple([self.field.zero if slot is None else self.field.variable(slot) for slot in slots])

    def _means(self, zero: Exact) -> None:
        self.meanings.append(fact(self._top(zero), "="))

    def _axis(self, term: Term) -> Vector:
        need(not self.placed, "a statement with given coordinates cannot be moved")
        return tuple([self.number(int(axis == term.value)) for axis in range(self.dimension)])

    def _point(self, term: Term) -> Vector:
        return self._variables(term, self.dimension)

    _free_point = _free_vector = _point

    def _symbol(self, term: Term) -> Exact:
        return self._variables(term, 1)[0]

    def _along(self, term: Term, direction: Vector) -> Vector:
        return scale(self._symbol(term), direction)

    def _radial(self, term: Term, square: Exact) -> Vector:
        radius = self._variables(term, self.dimension)
        self._means(dot(radius, radius) - square)
        return radius

    def _root_of(self, term: Term, square: Exact) -> Exact:
        """A variable with this square. The statement speaks only of figures whose roots are real."""
        root = self._symbol(term)
        self._means(root * root - square)
        return root

    def _sign(self, term: Term) -> Exact:
        return self._root_of(term, self.field.one)

    def _either(self, term: Term, middle: Vector, direction: Vector, square: Exact) -> Vector:
        return plus(middle, scale(self._root_of(term, square), direction))

    def _sqrt(self, term: Term, square: Exact) -> Exact:
        root = self._root_of(term, square)
        self.meanings.append(fact(self._top(root), ">="))
        return root

    def _trisector(self, term: Term, u: Vector, v: Vector) -> Vector:
        """r = c + s·i has length 1, its cube is parallel to the product uv, and 1 + r² = 2c·r."""
        c, s = self._variables(term, 2)
        self._means(c * c + s * s - 1)
        self._means(c * (c * c - 3 * s * s) * bracket(u, v) - s * (3 * c * c - s * s) * dot(u, v))
        return plus(scale(2 * c * c, u), scale(2 * c * s, perp(u)))

    def _finest_angle(self, cosine: Term) -> Term | None:
        """The cosine of π/n that has a variable, if the angle of this one is a multiple of π/n."""
        for term in self.slots:
            if term.op == Op.COS and term.value.numerator == 1:
                return term if (cosine.value / term.value).denominator == 1 else None
        return None

    def _cos(self, term: Term) -> Exact:
        """With x = cos(π/n), 2x is a root of FLINT's `cos_minpoly(2n)`, and cos(kπ/n) = Tₖ(x)."""
        unit = self._finest_angle(term)
        need(unit is not None, "a cosine lacks its variable")
        assert unit is not None
        parts = unit.value.denominator
        if parts > _FINEST_ANGLE:
            raise TooLarge("an angle is too fine")
        x = self._symbol(unit)
        self._means(self._at(fmpz_poly.cos_minpoly(2 * parts), 2 * x))
        return self._at(fmpz_poly.chebyshev_t(int(term.value * parts) % (2 * parts)), x)

    def _at(self, poly: fmpz_poly, x: Exact) -> Exact:
        total = self.field.zero
        for coefficient in reversed(poly.coeffs()):
            total = total * x + int(coefficient)
        return total
