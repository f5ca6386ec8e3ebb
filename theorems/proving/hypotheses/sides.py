"""Equations between plain angles, read as equations between directed ones.

A plain angle is a directed angle or its negative, as its arms turn. So each triangle that holds such an angle
gets an open sign, which is an open choice like any other, and the proof must cover both of its values. Angles
of one triangle share their sign, and so do triangles that the hypotheses say turn alike. The equation then
says that a product of complex numbers is positive: it is real, which confines a point to a line or a circle,
and the rest are inequalities. Together they hold in just the figures in which the hypothesis does.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from euclid_ring import (
    Angle,
    Circle,
    Complex,
    Line,
    Locus,
    Phrase,
    Point,
    Predicate,
    Scalar,
    Vector,
    bracket,
    collinear,
    degrees,
    distinct,
)
from euclid_ring.angle_measures import MeasureClaim
from euclid_ring.operators import ONE, Leaf, Op, fresh, is_point
from euclid_ring.point import shifted
from euclid_ring.predicate import Atom
from euclid_ring.scalar import as_scalar
from euclid_ring.windings import MAX_TOLD_BY_COSINES, STRAIGHT, Opening, Sum, other_windings
from rewriting import Term, walk

_PLANE = "the plane"  # it turns anticlockwise
_CORNERS = ((0, 0), (1, 0), (0, 1))


@dataclass(frozen=True)
class Side(Leaf):
    """An open sign that is 1 where the angle `turning` turns as `reference` does, or else anticlockwise."""

    turning: Opening | None = None
    reference: Opening | None = None


class Turn(NamedTuple):
    """The directed angle from u to v, reversed if `sense` is -1, taken so many `times`."""

    u: Vector
    v: Vector
    sense: Scalar
    times: int

    @property
    def sine(self) -> Scalar:
        return self.sense * bracket(self.u, self.v)

    @property
    def ray(self) -> Complex:
        return Complex(self.u | self.v, self.sine if self.times > 0 else -self.sine) ** abs(self.times)


def _total(turns: Sequence[Turn], constant: Fraction) -> Complex:
    total = degrees(constant).ray
    for turn in turns:
        total = total * turn.ray
    return total


class SidedLine(Line):
    """A line through its `base` at an angle whose side is open. The angle holds on its forward half."""


class SidedCircle(Circle):
    """A circle from which the `chord` is seen at an angle whose side is open."""

    chord: tuple[Point, Point]


class SidedEquation(Predicate):
    """The `turns` and the `constant` add up to a multiple of 180°."""

    __slots__ = ("constant", "turns")

    def __init__(self, turns: Sequence[Turn], constant: Fraction, words: Phrase) -> None:
        super().__init__("sided_angles", (), [Atom(_total(turns, constant).imag.term, "=")], words)
        self.turns = turns
        self.constant = constant

    def locus(self, point: Point) -> Locus | None:
        """Where the point may lie, if it belongs to just one of the angles."""
        moving = [turn for turn in self.turns if point.term in walk(turn.u.term, turn.v.term)]
        if len(moving) != 1 or abs(moving[0].times) != 1:
            return None
        (turn,) = moving
        rest = _total([other for other in self.turns if other is not turn], self.constant)
        wanted = Complex(rest.real, -turn.times * turn.sense * rest.imag)  # the turn from u to v
        first, second = (_other_end(arm, point) for arm in (turn.u, turn.v))
        if first and second:
            flat = len(self.turns) == 1 and not self.constant % STRAIGHT
            return None if flat else self._circle(first, second, wanted)
        if first and point.term not in walk(turn.v.term):
            return self._line(first, _outwards(turn.u, first, turn.v * ~wanted), turn.v)
        if second and point.term not in walk(turn.u.term):
            return self._line(second, _outwards(turn.v, second, turn.u * wanted), turn.u)
        return None

    def _line(self, vertex: Point, direction: Vector, arm: Vector) -> Line:
        words = Phrase("a line through {} at the given angle to {}", vertex, _arm_words(arm))
        return SidedLine(vertex, direction, words, lambda X: bracket(direction, X - vertex) == 0)

    def _circle(self, A: Point, B: Point, wanted: Complex) -> Circle:
        center = shifted(A, ((B - A) + wanted.real / wanted.imag * (B - A).perp) / 2)
        words = Phrase("a circle from which {}{} is seen at the given angle", A, B)
        bent = Predicate(
            "bent", (A, B), [Atom(wanted.imag.term, "!=")], Phrase("{}{} is not seen at 0° or 180°", A, B)
        )
        circle = SidedCircle(
            center,
            (A - center).square,
            words,
            lambda X: bracket(A - X, B - X) * wanted.real == ((A - X) | (B - X)) * wanted.imag,
            [distinct(A, B), bent] if len(self.turns) > 1 else [distinct(A, B)],
        )
        circle.chord = A, B
        return circle


def _ends(arm: Term) -> tuple[Term, ...]:
    """The head and the tail of a vector between two points; nothing for any other vector."""
    return arm.args if arm.op == Op.MINUS and all(map(is_point, arm.args)) else ()


def _outwards(arm: Vector, vertex: Point, direction: Vector) -> Vector:
    """The way from the vertex to the arm's other end, if the arm has this direction."""
    return direction if arm.term.args[1] is vertex.term else -direction


def _arm_words(arm: Vector) -> Phrase:
    ends = _ends(arm.term)
    return Phrase("{1}{0}", *ends) if ends else Phrase("{}", arm)


def _other_end(arm: Vector, point: Point) -> Point | None:
    others = [end for end in _ends(arm.term) if end is not point.term]
    if len(others) != 1 or point.term in walk(others[0]):
        return None
    return Point(others[0], 2)


def _triangle(first: Term, second: Term) -> tuple[Hashable, Sequence[Term]]:
    """What the bracket of two vectors measures: the triangle that they span, or else just that pair."""
    ends = (*_ends(first), *_ends(second))
    if len(ends) == 4 and len(set(ends)) == 3:
        return frozenset(ends), list(dict.fromkeys(ends))
    return (first, second), ()


class _Orientations:
    """Which brackets are known to have one sign. Each is linked, with +1 or -1, to a leader."""

    def __init__(self, given: Sequence[Predicate]) -> None:
        self._corners: dict[Hashable, Sequence[Term]] = {}
        self._links: dict[Hashable, tuple[Hashable, int]] = {}
        self.proper: set[Hashable] = set()  # these are known not to be flat
        for hypothesis in given:
            for claim in (hypothesis, *hypothesis.provisos):
                for atom in claim.atoms:
                    self._read(atom)

    def _read(self, atom: Atom) -> None:
        factors = atom.term.args if atom.term.op == Op.MUL else (atom.term,)
        if atom.relation not in (">", "!=") or any(f.op != Op.BRACKET or len(f.args) != 2 for f in factors):
            return
        self.proper.update(_triangle(*factor.args)[0] for factor in factors)
        if atom.relation == ">":
            (one, sign), (other, other_sign) = [*(self.leader(*f.args) for f in factors), (_PLANE, 1)][:2]
            if one == _PLANE:
                one, other = other, one
            if one != other:
                self._links[one] = other, sign * other_sign

    def leader(self, first: Term, second: Term) -> tuple[Hashable, int]:
        """The leader of the bracket of these vectors, and 1 if their signs agree or -1 if not."""
        key, corners = _triangle(first, second)
        sign = 1
        if corners:
            places = dict(zip(self._corners.setdefault(key, corners), _CORNERS, strict=True))
            u, v = (
                [p - q for p, q in zip(*map(places.__getitem__, arm.args), strict=True)]
                for arm in (first, second)
            )
            sign = u[0] * v[1] - u[1] * v[0]
        while key in self._links:
            key, step = self._links[key]
            sign *= step
        return key, sign


def angle_equation(hypothesis: Predicate) -> tuple[Sum, list[Atom]] | None:
    """For an equation of plain angles: the sum that is a multiple of 360°, and what says which multiple."""
    if isinstance(hypothesis, MeasureClaim) and hypothesis.sign == "=":
        whole = hypothesis.difference.whole()
        count = sum(abs(weight) for _, weight in whole.multiples)
        if 0 < count <= MAX_TOLD_BY_COSINES and whole.least <= 0 <= whole.greatest:
            return whole, other_windings(whole)
    if hypothesis.kind == "same_angle":
        left, right = (_plain_sum(side) for side in hypothesis.args)
        if left and right and (difference := left.plus(right.times(Fraction(-1)))).multiples:
            return difference, []
    return None


def _plain_sum(side: object) -> Sum | None:
    if not isinstance(side, Angle) or side.makeup is None:
        return None
    total = Sum((), side.makeup.constant)
    for u, v, times in side.makeup.angles:
        total = total.plus(Sum(((Opening(u.term, v.term, u.dimension), Fraction(times)),), Fraction(0)))
    return total


def is_bent(total: Sum, given: Sequence[Predicate]) -> bool:
    """Whether the hypotheses say that one of the sum's angles is neither 0° nor 180°."""
    proper = _Orientations(given).proper
    return any(_triangle(each.first, each.second)[0] in proper for each, _ in total.multiples)


class Sided(NamedTuple):
    """Hypotheses that are the given ones, wherever the `conditions` hold."""

    given: list[Predicate]
    conditions: list[Predicate]


def with_sides(given: Sequence[Predicate]) -> Sided:
    """The hypotheses about a plane figure, with each equation of plain angles as one of directed angles."""
    equations = [angle_equation(hypothesis) for hypothesis in given]
    sided = Sided([], [])
    reader = _Reader(given, all(found[0].constant % STRAIGHT == 0 for found in equations if found))
    for hypothesis, found in zip(given, equations, strict=True):
        if found is None:
            sided.given.append(hypothesis)
        else:
            reader.read(hypothesis, *found, sided)
    return sided


class _Reader:
    """If `mirrored`, reversing every angle changes no equation, so one sign may be taken as 1."""

    def __init__(self, given: Sequence[Predicate], mirrored: bool) -> None:
        self.orientations = _Orientations(given)
        self.mirrored = mirrored
        self.reference: Opening | None = None  # the angle whose sign is taken as 1
        self.signs: dict[Hashable, Scalar] = {} if mirrored else {_PLANE: Scalar(ONE)}

    def _turn(self, opening: Opening, times: Fraction) -> tuple[Hashable, Turn]:
        leader, sign = self.orientations.leader(opening.first, opening.second)
        turning = opening if sign > 0 else Opening(opening.second, opening.first, 2)
        if not self.signs:
            self.signs[leader] = Scalar(ONE)
            self.reference = turning
        elif leader not in self.signs:
            side = Side(serial=fresh().serial, turning=turning, reference=self.reference)
            self.signs[leader] = Scalar(Term(Op.SIGN, value=side))
        return leader, Turn(*opening.arms, sign * self.signs[leader], int(times))

    def read(self, hypothesis: Predicate, total: Sum, limits: list[Atom], sided: Sided) -> None:
        led = [self._turn(*multiple) for multiple in total.multiples]
        turns = [turn for _, turn in led]
        sines = [turn.sine for turn in dict(led).values()]
        if self.mirrored:
            sines = [one * other for one, other in combinations(sines, 2)]
        atoms = [Atom(_total(turns, total.constant).real.term, ">"), *limits]
        atoms += [Atom(sine.term, ">=") for sine in sines]
        sided.given.append(Predicate("part", (), atoms, hypothesis.words, hypothesis.provisos))

        triangles = dict(_triangle(turn.u.term, turn.v.term) for turn in turns)
        key, corners = triangles.popitem()
        if triangles or not corners or len(turns) == 1 or total.constant % STRAIGHT:
            sided.given.append(SidedEquation(turns, total.constant, hypothesis.words))
            return
        sided.given.append(Predicate("part", (), [Atom(_over_area(turns).term, "=")], hypothesis.words))
        if key not in self.orientations.proper:
            sided.conditions.append(~collinear(*[Point(corner, 2) for corner in corners]))


def _over_area(turns: Sequence[Turn]) -> Scalar:
    """The sine of a sum of angles of one triangle, without the factor that vanishes when it is flat."""
    square = bracket(turns[0].u, turns[0].v) ** 2
    real, imag = as_scalar(1), as_scalar(0)
    for turn in turns:
        cosine, sign = turn.u | turn.v, 1 if turn.times > 0 else -1
        for _ in range(abs(turn.times)):
            real, imag = real * cosine - sign * imag * square, imag * cosine + sign * real
    return imag
