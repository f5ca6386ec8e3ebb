"""GeoGebra's tests, as predicates."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from math import lcm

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
    lies_on,
    tangent,
)
from euclid_ring.plane.conics import CentralConic, Conic, Parabola
from euclid_ring.plane.relative import (
    are_parallel,
    are_perpendicular,
    ends_of,
    in_one_pencil,
    on_line,
    same_line,
)
from euclid_ring.scalar import as_scalar
from euclid_ring.vector import bracket
from euclid_ring.words import listed
from theorems.core.figures.floats import Complexes, Reals
from theorems.errors import InputError
from theorems.formats.geogebra.logic import AsGoal, denial, settled
from theorems.formats.geogebra.objects import Part, Polygon, Ray, Segment
from theorems.formats.reading.commands import Forms
from theorems.formats.reading.numbers import RELATIONS, Turn
from theorems.formats.reading.sides import worded
from theorems.formats.reading.sketch import Sketch, close, first_of

P, L, C, N, V = Point, Line, Circle, Scalar, Vector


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


def _same_shape(first: Conic, second: Conic) -> Predicate:
    sizes = all_of(first.square == second.square, first.axis.square == second.axis.square)
    words = Phrase("{} is congruent to {}", first, second)
    return Predicate(
        "congruent_conics", (first, second), sizes.atoms, words, first.conditions + second.conditions
    )


def _same_segment(s: Segment, t: Segment) -> Predicate:
    """They have one midpoint, one direction and one length, whichever end each starts from."""
    u, v = s.end - s.start, t.end - t.start
    alike = all_of((t.start - s.start) + (t.end - s.end) == 0, bracket(u, v) == 0, u.square == v.square)
    return Predicate("same_segment", (), alike.atoms, Phrase("{} is {}", s.part(), t.part()))


def _always_congruent(first: object, second: object) -> Predicate:
    shown = [each.part() if isinstance(each, Ray) else each for each in (first, second)]
    return settled("{} is congruent to {}", *shown)


def _on_curve(X: Point, curve: Circle | Conic) -> Predicate:
    claim = curve.contains(X)
    if claim.kind == "equal":  # a bare formula
        return lies_on(X, curve)
    provisos = (*claim.provisos, *curve.conditions)
    return Predicate(claim.kind, claim.args, claim.atoms, claim.words, provisos, denial=claim.denial)


def _in_one_window(*turns: Turn) -> bool:
    """Whether their sizes always lie within one turn, so that equal directions make equal sizes."""

    def fits(turn: Turn, low: int, high: int) -> bool:
        if not turn.parts:
            return low <= turn.fixed < high and turn.fixed != -180
        return turn.window is not None and low <= turn.window[0] and turn.window[1] <= high

    is_whole = all(share.denominator == 1 for turn in turns for share, _ in turn.parts)
    return is_whole and any(all(fits(turn, *window) for turn in turns) for window in ((0, 360), (-180, 180)))


def _polygon_denied() -> Predicate:
    raise InputError("that polygons are congruent is read as a goal only, and cannot be denied or assumed")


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
                (P, C): _on_curve,
                (P, Conic): _on_curve,
                (P, Part): self._on_part,
            },
            "AreEqual": equal | {(Segment, Segment): _same_segment},
            "AreCongruent": {
                (Segment, Segment): equal[Segment, Segment],
                (Turn, Turn): self._congruent_angles,
                (N, N): RELATIONS["=="],
                (C, C): _same_size,
                (Parabola, Parabola): _same_shape,
                (CentralConic, CentralConic): _same_shape,
                (Polygon, Polygon): self._congruent_polygons,
                **{(kind, kind): _always_congruent for kind in (P, L, Ray)},
            },
            "AreCollinear": {(P, P, P): collinear},
            "AreConcyclic": {(P, P, P, P): self._concyclic},
            "AreConcurrent": {(L, L, L): in_one_pencil},
            "AreParallel": {(L, L): are_parallel},
            "ArePerpendicular": {(L, L): are_perpendicular},
            "IsTangent": {(L, C): tangent, (C, L): tangent, (C, C): tangent},
        }

    def _on_part(self, X: Point, path: Part) -> Predicate:
        """The order of points is a condition where the file's figure meets it, and else part of the claim."""
        whole = path.whole()
        claim = on_line(X, whole) if isinstance(whole, Line) else _on_curve(X, whole)
        order = path.holds(X)
        both = Predicate("on_part", (X,), (*claim.atoms, *order.atoms), order.words, claim.provisos)
        return AsGoal(claim, [order], lambda: both) if self._sketch.drawing.shows(order) else both

    def _concyclic(self, *corners: Point) -> Predicate:
        """GeoGebra counts a line as a circle, and a point that is named twice as on the circle."""
        if len({corner.term for corner in corners}) < len(corners):
            return settled("{} are concyclic or collinear", listed(*corners))
        claim = concyclic(*corners)
        if self._sketch.drawing.keeps(collinear(*corners[:3])):
            return worded(claim, "{} are concyclic or collinear", listed(*corners))
        return claim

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
        claim = all_of(congruent(*ours[:3], *theirs[:3]), *rest)
        return all_of(*[AsGoal(part, (), _polygon_denied) for part in claim.parts])

    def _congruent_angles(self, first: Turn, second: Turn) -> Predicate:
        """An angle is congruent to its mirror image."""
        # Either sense makes them congruent, so the senses that are drawn need not be assumed.
        ours, theirs = (
            replace(turn.principal().unsigned(), senses=turn.senses, cuts=turn.cuts)
            for turn in (first, second)
        )
        x, y = first.rotation(self._sketch), second.rotation(self._sketch)
        atoms = (x.ray.real * y.size == y.ray.real * x.size).atoms
        words = Phrase("{} is congruent to {}", first, second)
        exact = Predicate("same_turn", (), atoms, words, x.conditions + y.conditions)
        supplementary = close(np.sin(np.radians(ours.drawn + theirs.drawn)), 0.0)
        if close(ours.drawn, theirs.drawn, 100) or not supplementary:
            return AsGoal(self._equal_turns(ours, theirs), (), lambda: exact)
        self._sketch.pinned = False  # supplementary angles may be congruent in another position
        return exact

    def _equal_turns(self, first: Turn, second: Turn) -> Predicate:
        """Equality modulo 180° is an equation; the file's figure shows whether that is true equality."""
        sketch = self._sketch
        gap = first - second
        gap *= Fraction(lcm(*[share.denominator for share, _ in gap.parts]))
        words = Phrase("{} = {}", first, second)
        if not gap.parts:
            return Predicate("equal", (), (as_scalar(gap.fixed) == 0).atoms, words)
        turn = gap.rotation(sketch)
        differ = np.isfinite(gap.drawn).any() and not close(gap.drawn, 0.0, 100)
        if differ and close(np.sin(np.radians(gap.drawn / 2)), 0.0):
            size = first_of(np.abs((first - second).drawn))
            raise InputError(f"the two sides differ by {size:g}°, and angles are compared within one turn")
        is_plain = _in_one_window(first, second)
        for condition in gap.sense_conditions(sketch) if is_plain else gap.comparison_conditions(sketch):
            sketch.assume(condition)
        if differ and close(np.sin(np.radians(gap.drawn)), 0.0):
            sketch.pinned = False  # they may be equal in another position
            return Predicate("same_turn", (), (turn.ray.real == turn.size).atoms, words, turn.conditions)
        ours, theirs = _arms(first), _arms(second)
        if ours and theirs:
            claim = equal_angles(*ours, *theirs)
        elif ours and not second.parts:
            claim = has_angle(ours[0], ours[1], ours[2], ours[3], second.fixed)
        else:
            atoms = (turn.ray.imag == 0).atoms
            claim = Predicate("same_turn", (), atoms, Phrase("{} (mod 180°)", words), turn.conditions)
        agreeing = Phrase("the angles do not differ by 180°")
        agree = Predicate("inequality", (), (turn.ray.real > 0).atoms, agreeing)
        weakly = Predicate("inequality", (), (turn.ray.real >= 0).atoms, agreeing)
        return AsGoal(claim, () if differ else [agree], lambda: all_of(claim, weakly))


def _negated(test: Callable[..., Predicate]) -> Callable[..., Predicate]:
    return lambda *args: denial(test(*args))
