"""GeoGebra's tests, as predicates."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from math import lcm
from operator import mul

import numpy as np

from euclid_ring import (
    Circle,
    Line,
    Phrase,
    Point,
    Predicate,
    Scalar,
    Vector,
    all_of,
    collinear,
    concyclic,
    congruent,
    equal_angles,
    equal_lengths,
    has_angle,
    tangent,
)
from euclid_ring.operators import SCALAR_OPS
from euclid_ring.plane.relative import (
    are_parallel,
    are_perpendicular,
    ends_of,
    in_one_pencil,
    on_line,
    same_line,
)
from euclid_ring.predicate import Atom
from euclid_ring.scalar import as_scalar
from euclid_ring.vector import bracket
from ga.layout import signed_sum
from theorems.core.figures.floats import Complexes, Reals
from theorems.errors import InputError
from theorems.formats.geogebra.objects import Polygon, Ray, Segment
from theorems.formats.reading.commands import Forms
from theorems.formats.reading.numbers import RELATIONS, Turn
from theorems.formats.reading.sketch import Sketch, close, first_of

P, L, C, N, V = Point, Line, Circle, Scalar, Vector


def _provided(claim: Predicate, *sides: Predicate) -> Predicate:
    provisos = (*claim.provisos, *sides)
    return Predicate(claim.kind, claim.args, claim.atoms, claim.words, provisos, denial=claim.denial)


def _either(*claims: Predicate) -> Predicate:
    """Each claim is made of equations, so a sum of squares stands for it."""
    if any(atom.relation != "=" for claim in claims for atom in claim.atoms):
        raise InputError("∨ is read between equations only")
    terms = [(~claim).atoms[0].term for claim in claims]
    sizes = [Scalar(term) if term.op in SCALAR_OPS else Vector(term, 2).square for term in terms]
    provisos = [proviso for claim in claims for proviso in claim.provisos]
    return Predicate("or", (), [Atom(reduce(mul, sizes).term, "=")], Phrase("{} or {}", *claims), provisos)


def _same_size(first: Circle, second: Circle) -> Predicate:
    words = Phrase("{} and {} have equal radii", first, second)
    atoms = (first.square == second.square).atoms
    return Predicate("equal_radii", (first, second), atoms, words, first.conditions + second.conditions)


def _arms(turn: Turn) -> list[Point]:
    """The ends of the two arms of one measured angle, in the order in which it turns; else none."""
    if len(turn.parts) != 1 or abs(turn.parts[0][0]) != 1 or turn.fixed % 180:
        return []
    share, angle = turn.parts[0]
    pairs = [ends_of(arm) for arm in angle.ray.factors[:: int(share)]]
    return [end for pair in pairs if pair for end in pair] if len(pairs) == 2 and all(pairs) else []


def _degrees(turn: Turn) -> Phrase:
    parts = [Phrase("{}" if share == 1 else f"({share}) {{}}", angle) for share, angle in turn.parts]
    if turn.fixed or not parts:
        parts.append(Phrase("{}°", turn.fixed))
    return Phrase(signed_sum("{}" for _ in parts), *parts)


class Claims:
    def __init__(self, sketch: Sketch, as_turn: Callable[[Scalar], Turn]) -> None:
        self._sketch = sketch
        equal: dict[tuple[type, ...], Callable[..., Predicate]] = {
            (Turn, Turn): self._equal_turns,
            (Turn, N): lambda x, y: self._equal_turns(x, as_turn(y)),
            (N, Turn): lambda x, y: self._equal_turns(as_turn(x), y),
            (Segment, Segment): lambda s, t: equal_lengths(s.start, s.end, t.start, t.end),
            (Ray, Ray): lambda r, s: all_of(r.start == s.start, self._on_part(s.through, r)),
            (P, P): RELATIONS["=="],
            (V, V): RELATIONS["=="],
            (N, N): RELATIONS["=="],
            (L, L): same_line,
            (C, C): lambda c, d: all_of(c.center == d.center, _same_size(c, d)),
        }
        self.forms: dict[str, Forms] = {
            "==": equal,
            "!=": {kinds: _negated(test) for kinds, test in equal.items()},
            **{sign: {(N, N): RELATIONS[sign]} for sign in ("<", "<=", ">", ">=")},
            "∥": {(L, L): are_parallel, (V, V): lambda u, v: bracket(u, v) == 0},
            "⊥": {(L, L): are_perpendicular, (V, V): lambda u, v: (u | v) == 0},
            "∈": {
                (P, L): on_line,
                (P, C): lambda X, ring: _provided(ring.contains(X), *ring.conditions),
                (P, Segment): self._on_part,
                (P, Ray): self._on_part,
            },
            "&&": {(Predicate, Predicate): all_of},
            "||": {(Predicate, Predicate): _either},
            "!": {(Predicate,): lambda claim: ~claim},
            "AreEqual": equal | {(Segment, Segment): self._same_segment},
            "AreCongruent": equal
            | {
                (Turn, Turn): self._congruent_angles,
                (C, C): _same_size,
                (Polygon, Polygon): self._congruent_polygons,
            },
            "AreCollinear": {(P, P, P): collinear},
            "AreConcyclic": {(P, P, P, P): concyclic},
            "AreConcurrent": {(L, L, L): in_one_pencil},
            "AreParallel": {(L, L): are_parallel},
            "ArePerpendicular": {(L, L): are_perpendicular},
            "IsTangent": {(L, C): tangent, (C, L): tangent, (C, C): tangent},
        }

    def _on_part(self, X: Point, path: Segment | Ray) -> Predicate:
        """The order of points is a condition where the file's figure meets it, and else part of the claim."""
        claim = on_line(X, path.whole())
        limits = path.part().limits
        assert limits is not None
        [order] = limits(X)
        term = order.atoms[0].term
        weak = Predicate(order.kind, order.args, [Atom(term, ">=")], order.words)
        value = self._sketch.value(Scalar(term))
        return _provided(claim, weak) if first_of(value) > 0 or close(value, 0.0) else all_of(claim, weak)

    def _same_segment(self, s: Segment, t: Segment) -> Predicate:
        gaps = [first_of(np.abs(self._sketch.value(end - s.start))) for end in (t.start, t.end)]
        start, end = (t.start, t.end) if gaps[0] <= gaps[1] else (t.end, t.start)
        return all_of(s.start == start, s.end == end)

    def _congruent_polygons(self, first: Polygon, second: Polygon) -> Predicate:
        """Corners correspond as the file's figure suggests."""
        ours = first.corners
        count = len(ours)
        if count != len(second.corners):
            raise InputError("the polygons have different numbers of corners")

        def shape(corners: tuple[Point, ...]) -> Reals:
            places: Complexes = np.array([np.ravel(self._sketch.value(corner))[0] for corner in corners])
            return np.abs(places[:3, None] - places)

        orders = [(way[k:] + way[:k]) for way in (second.corners, second.corners[::-1]) for k in range(count)]
        theirs = min(orders, key=lambda order: np.abs(shape(order) - shape(ours)).sum())
        rest = [
            equal_lengths(ours[j], ours[k], theirs[j], theirs[k]) for k in range(3, count) for j in range(3)
        ]
        return all_of(congruent(*ours[:3], *theirs[:3]), *rest)

    def _congruent_angles(self, first: Turn, second: Turn) -> Predicate:
        """An angle is congruent to its mirror image."""
        ours, theirs = first.principal().unsigned(), second.principal().unsigned()
        supplementary = close(np.sin(np.radians(ours.drawn + theirs.drawn)), 0.0)
        if close(ours.drawn, theirs.drawn, 100) or not supplementary:
            return self._equal_turns(ours, theirs)
        self._sketch.pinned = False  # supplementary angles may be congruent in another position
        x, y = first.rotation(self._sketch), second.rotation(self._sketch)
        atoms = (x.ray.real * y.size == y.ray.real * x.size).atoms
        words = Phrase("{} is congruent to {}", _degrees(first), _degrees(second))
        return Predicate("same_angle", (), atoms, words, x.conditions + y.conditions)

    def _equal_turns(self, first: Turn, second: Turn) -> Predicate:
        """Equality modulo 180° is an equation; the file's figure shows whether that is true equality."""
        gap = first - second
        gap *= Fraction(lcm(*[share.denominator for share, _ in gap.parts]))
        turn = gap.rotation(self._sketch)
        words = Phrase("{} = {}", _degrees(first), _degrees(second))
        if not gap.parts:
            return Predicate("equal", (), (as_scalar(gap.fixed) == 0).atoms, words)
        differ = np.isfinite(gap.drawn).any() and not close(gap.drawn, 0.0, 100)
        if differ and close(np.sin(np.radians(gap.drawn / 2)), 0.0):
            size = first_of(np.abs((first - second).drawn))
            raise InputError(f"the two sides differ by {size:g}°, and angles are compared within one turn")
        if differ and close(np.sin(np.radians(gap.drawn)), 0.0):
            self._sketch.pinned = False  # they may be equal in another position
            return Predicate("same_angle", (), (turn.ray.real == turn.size).atoms, words, turn.conditions)
        ours, theirs = _arms(first), _arms(second)
        if ours and theirs:
            claim = equal_angles(*ours, *theirs)
        elif ours and not second.parts:
            claim = has_angle(ours[0], ours[1], ours[2], ours[3], second.fixed)
        else:
            atoms = (turn.ray.imag == 0).atoms
            claim = Predicate("same_angle", (), atoms, Phrase("{} (mod 180°)", words), turn.conditions)
        agree = Predicate(
            "inequality", (), (turn.ray.real > 0).atoms, Phrase("the angles do not differ by 180°")
        )
        return claim if differ else _provided(claim, agree)


def _negated(test: Callable[..., Predicate]) -> Callable[..., Predicate]:
    return lambda *args: ~test(*args)
