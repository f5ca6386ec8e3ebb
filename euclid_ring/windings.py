"""Comparing a sum of plain angles with zero as a real number, in the operators of the ring.

An angle θ from 0° to 180° has an algebraic cosine and sine, and so has θ/2^k, by principal square roots. Put
the sum as left - right, with no negative part on either side. Divided by a large enough power of 2, both
sides lie from 0° to 180°, where the cosine decreases: so cosines compare them exactly.

Nested roots are dear, so an equation is rather written modulo 360°, with limits that rule out the other
windings. These use that cos θ differs from 1 - θ/90° by less than 0.2106. Up to nine angles, the sum of their
cosines therefore tells their sum to within less than 180°.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from euclid_ring.angles import Angle, degrees
from euclid_ring.errors import GeometryError
from euclid_ring.operators import ONE, PARAMETER_OPS, Op, is_point
from euclid_ring.predicate import Atom, Predicate
from euclid_ring.scalar import Scalar, as_scalar, sqrt
from euclid_ring.vector import Complex, Vector, bracket
from euclid_ring.words import Phrase, listed
from rewriting import Term, walk

STRAIGHT = 180
MAX_ANGLES = 256  # in one sum, counting whole multiples
MAX_TOLD_BY_COSINES = 9
FREE_IN_A_TRIANGLE = 3
_UNSAID = Phrase("")


def spanned(u: Vector, v: Vector) -> Scalar:
    """The area of the parallelogram, without a sign."""
    return abs(bracket(u, v)) if u.dimension == 2 else abs(Vector(Term(Op.CROSS, u.term, v.term), 3))


class Opening(NamedTuple):
    """The plain angle between two vectors, whose terms these are."""

    first: Term
    second: Term
    dimension: int

    @property
    def arms(self) -> tuple[Vector, Vector]:
        return Vector(self.first, self.dimension), Vector(self.second, self.dimension)

    @property
    def words(self) -> Phrase:
        u, v = self.first, self.second
        if u.op == v.op == Op.MINUS and u.args[1] is v.args[1] and is_point(u.args[1]):
            return Phrase("∠{}{}{}", *u.args, v.args[0])
        return Phrase("∠({}, {})", u, v)

    @property
    def supplement(self) -> Opening:
        return self._replace(second=(-self.arms[1]).term)

    def part(self, halvings: int = 0) -> Angle:
        """The angle divided by 2^halvings."""
        u, v = self.arms
        size = abs(u) * abs(v)
        if not halvings:
            return Angle(Complex(u | v, spanned(u, v)), size, _UNSAID)
        # The diagonals of a rhombus are twice the cosine and the sine of half its angle.
        one, other = abs(v) * u, abs(u) * v
        part = Angle(Complex(abs(one + other), abs(one - other)), 2 * size, _UNSAID)
        for _ in range(halvings - 1):
            ahead = part.size + part.ray.real
            part = Angle(Complex(ahead, part.ray.imag), sqrt(2 * part.size * ahead), _UNSAID)
        return part


class Sum(NamedTuple):
    """Rational multiples of plain angles, plus a constant in degrees."""

    multiples: tuple[tuple[Opening, Fraction], ...]
    constant: Fraction

    def times(self, factor: Fraction) -> Sum:
        multiples = tuple((each, factor * weight) for each, weight in self.multiples if factor)
        return Sum(multiples, factor * self.constant)

    def plus(self, other: Sum) -> Sum:
        weights = dict(self.multiples)
        for each, weight in other.multiples:
            mirrored = Opening(each.second, each.first, each.dimension)
            known = mirrored if mirrored in weights else each
            weights[known] = weights.get(known, Fraction(0)) + weight
        return Sum(tuple(entry for entry in weights.items() if entry[1]), self.constant + other.constant)

    @property
    def least(self) -> Fraction:
        return self.constant + STRAIGHT * sum(weight for _, weight in self.multiples if weight < 0)

    @property
    def greatest(self) -> Fraction:
        return self.constant + STRAIGHT * sum(weight for _, weight in self.multiples if weight > 0)

    def whole(self) -> Sum:
        """The positive multiple of the sum whose weights are whole, and have no common factor."""
        weights = [weight for _, weight in self.multiples]
        unit = Fraction(gcd(*[w.numerator for w in weights]), lcm(*[w.denominator for w in weights]))
        whole = self.times(1 / unit) if weights else self
        if sum(abs(weight) for _, weight in whole.multiples) > MAX_ANGLES:
            raise GeometryError(
                f"a claim may add up at most {MAX_ANGLES} angles, once its fractions are cleared"
            )
        return whole

    def turn(self) -> Angle:
        """The sum modulo 360°. The weights must have powers of 2 as denominators."""
        factors = []
        for each, weight in self.multiples:
            if weight.denominator.bit_count() > 1:
                raise GeometryError(
                    f"{weight} of an angle has no cosine in square roots: an angle may be halved, but not "
                    f"divided by {weight.denominator}"
                )
            factors.append(each.part(weight.denominator.bit_length() - 1) ** weight.numerator)
        if self.constant or not factors:
            factors.append(degrees(self.constant))
        total = factors[0]
        for factor in factors[1:]:
            total = total * factor
        return total


def _sides(total: Sum) -> tuple[Sum, Sum]:
    """Sums with no negative part whose difference is the total, each as small as supplements make it."""
    multiples = []
    constant = total.constant
    for each, weight in total.multiples:
        if weight * constant < 0 and STRAIGHT * abs(weight) <= abs(constant):
            multiples.append((each.supplement, -weight))
            constant += STRAIGHT * weight
        else:
            multiples.append((each, weight))
    left = Sum(tuple(entry for entry in multiples if entry[1] > 0), max(constant, Fraction(0)))
    right = Sum(tuple(entry for entry in multiples if entry[1] < 0), min(constant, Fraction(0)))
    return left, right.times(Fraction(-1))


def excess(total: Sum) -> Scalar:
    """A number that has the sign of the sum in every figure."""
    if total.least > 0 or not total.multiples:
        return as_scalar(total.least)
    if total.greatest < 0:
        return as_scalar(total.greatest)
    sides = _sides(total.whole())
    shrink = Fraction(1)
    while shrink * max(side.greatest for side in sides) > STRAIGHT:
        shrink /= 2
    left, right = (side.times(shrink).turn() for side in sides)
    return _scaled(right.ray.real, left.size) - _scaled(left.ray.real, right.size)


def _scaled(cosine: Scalar, size: Scalar) -> Scalar:
    return cosine if cosine.term.op == Op.NUMBER and not cosine.term.value else cosine * size


def vanishing(total: Sum) -> tuple[list[Atom], list[Predicate]]:
    """Atoms and provisos that hold together in just the figures in which the sum is zero."""
    whole = total.whole()
    count = sum(abs(weight) for _, weight in whole.multiples)
    compared_at_once = max(side.greatest for side in _sides(whole)) <= STRAIGHT
    if compared_at_once or count > MAX_TOLD_BY_COSINES or not whole.least <= 0 <= whole.greatest:
        return [Atom(excess(whole).term, "=")], []
    turn = whole.turn()
    atoms = [Atom(turn.ray.imag.term, "="), Atom(turn.ray.real.term, ">")]
    if sum(term.op in PARAMETER_OPS for term in walk(turn.ray.real.term)) <= FREE_IN_A_TRIANGLE:
        return [*atoms, *other_windings(whole)], []
    # Beyond a triangle the limits are too hard to prove. One that only flat figures fail becomes a proviso.
    atoms[1] = Atom((turn.ray.real - turn.size).term, "=")
    provisos = []
    for each in (whole, whole.times(Fraction(-1))):
        if each.greatest == 2 * STRAIGHT:
            provisos.append(_not_greatest(each))
        else:
            atoms += [Atom(limit.term, ">") for limit in _below(each)]
    return atoms, provisos


def _not_greatest(whole: Sum) -> Predicate:
    """Some angle that is added is not straight, or some that is subtracted is not zero."""
    (short,) = _below(whole)
    away = short * short
    for each, _ in reversed(whole.multiples):
        away = each.part().ray.imag ** 2 + away
    ways = [Phrase("{} ≠ {}°", each.words, STRAIGHT if weight > 0 else 0) for each, weight in whole.multiples]
    return Predicate("not_all_flat", (), [Atom(away.term, "!=")], listed(*ways, separator=" or "))


def other_windings(whole: Sum) -> list[Atom]:
    """Limits that a sum of up to nine angles meets at zero, and fails at other multiples of 360°."""
    return [Atom(limit.term, ">") for each in (whole, whole.times(Fraction(-1))) for limit in _below(each)]


def _below(whole: Sum) -> Sequence[Scalar]:
    """What is positive where the sum is zero, and not where it is 360° or more."""
    if whole.greatest < 2 * STRAIGHT:
        return []
    angles = [
        ((each if weight > 0 else each.supplement).part(), abs(weight)) for each, weight in whole.multiples
    ]
    if whole.greatest == 2 * STRAIGHT:  # which takes that every one of these angles is straight
        return [sum((angle.size + angle.ray.real for angle, _ in angles), as_scalar(0))]
    rises = sum((weight * (angle.real + Scalar(ONE)) for angle, weight in angles), as_scalar(0))
    return [rises - (whole.greatest - STRAIGHT) / 90]
