"""Forms read back as numbers, vectors and points of the Euclid ring."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import prod

from flint import fmpq, fmpq_mpoly

from euclid_ring.elimination import Elimination
from euclid_ring.operators import ONE, ZERO, Op, number
from euclid_ring.point import Point
from euclid_ring.scalar import Scalar
from euclid_ring.vector import Vector
from ga.symbolic.forms import Form
from ga.symbolic.invariants import DOT, SCALAR, Indices, Variable
from rewriting import Term


def as_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


class Readback:
    """Reads the forms of an elimination of these terms.

    Where it can, it reaches a parameter through the point that it places, so that the result carries that
    point's construction.
    """

    def __init__(self, elimination: Elimination, terms: Sequence[Term]) -> None:
        self.elimination = elimination
        self.dimension = elimination.dimension
        self._through_points: dict[Term, Term] = {}
        for point in (term for term in terms if term.op == Op.POINT):
            (place,) = point.args
            if place.op == Op.EITHER:
                self._through_points.setdefault(place, point)
            elif place.op == Op.PLUS and place.args[1].op in (Op.ALONG, Op.RADIAL):
                self._through_points.setdefault(place.args[1], Term(Op.MINUS, point, place.args[0]))

    def scalar(self, form: Form) -> Scalar:
        if not form:
            return Scalar(ZERO)
        return self._quotient(form.plain[0], form.denominator)

    def vector(self, form: Form) -> Vector:
        summands = [
            Term(Op.SCALE, self._quotient(part, form.denominator).term, self._unit(key))
            for key, part in self.elimination.parts(form).items()
        ]
        summands = [term.args[1] if term.args[0] is ONE else term for term in summands]
        if not summands:
            return self._zero()
        total = summands[0]
        for summand in summands[1:]:
            total = Term(Op.PLUS, total, summand)
        return Vector(total, self.dimension)

    def point(self, form: Form) -> Point:
        elimination = self.elimination
        assert elimination.base is not None
        for k in range(elimination.points):
            if form.equals(elimination.ring.vector(k)):
                return Point(elimination.vectors[k], self.dimension)
        base = Point(elimination.base, self.dimension)
        return base + self.vector(form) if form else base

    def _zero(self) -> Vector:
        some = self.elimination.base or self.elimination.vectors[0]
        return Vector(Term(Op.MINUS, some, some), self.dimension)

    def _free_vector(self, k: int) -> Term:
        term, base = self.elimination.vectors[k], self.elimination.base
        if base is not None and k < self.elimination.points:
            return Term(Op.MINUS, term, base)
        return self._through_points.get(term, term)

    def _unit(self, key: Indices) -> Term:
        vectors = list(map(self._free_vector, key))
        if len(vectors) == 1:
            return vectors[0]
        return Term(Op.PERP, vectors[0]) if self.dimension == 2 else Term(Op.CROSS, *vectors)

    def _variable(self, atom: Variable) -> Scalar:
        kind, indices = atom
        if kind != SCALAR:
            return Scalar(Term(Op.DOT if kind == DOT else Op.BRACKET, *map(self._free_vector, indices)))
        leaf = self.elimination.scalars[indices[0]]
        known = self._through_points.get(leaf, leaf)
        if leaf.op == Op.ALONG:
            return _factor_between(known, leaf.args[0])
        if leaf.op == Op.EITHER:
            return _factor_between(Term(Op.MINUS, known, leaf.args[0]), leaf.args[1])
        return Scalar(leaf)

    def _quotient(self, above: fmpq_mpoly, below: fmpq_mpoly) -> Scalar:
        common = above.gcd(below)
        return self._polynomial(above / common) / self._polynomial(below / common)

    def _polynomial(self, poly: fmpq_mpoly) -> Scalar:
        atoms = self.elimination.ring.invariants.atoms
        total = Scalar(ZERO)
        for powers, coefficient in poly.terms():
            factors = [self._variable(atoms[k]) ** int(power) for k, power in enumerate(powers) if power]
            monomial = prod(factors, start=Scalar(number(abs(as_fraction(coefficient)))))
            total = total + monomial if coefficient > 0 else total - monomial
        return total


def _factor_between(multiple: Term, vector: Term) -> Scalar:
    """The number by which one vector is a multiple of another."""
    return Scalar(Term(Op.DIV, Term(Op.DOT, multiple, vector), Term(Op.DOT, vector, vector)))
