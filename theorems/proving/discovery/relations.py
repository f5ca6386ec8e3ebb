"""A suspected fact, and the claim that it makes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

import euclid_ring as ring
from euclid_ring import Phrase, Point, Predicate, Vector, solid
from euclid_ring.plane.predicates import angle_words
from euclid_ring.predicate import Atom
from euclid_ring.words import listed

Group = tuple[int, ...]
Points = Sequence[Point]


class Relation(NamedTuple):
    """`groups` holds positions of points: one set, a pair for each line or segment, or four for each angle.

    In a perpendicular, the first line is at right angles to each of the others.
    """

    kind: str
    groups: tuple[Group, ...]

    def claim(self, points: Points) -> Predicate:
        return _CLAIMS[self.kind](*[[points[k] for k in group] for group in self.groups])


def _joined(parts: Sequence[Predicate], words: Phrase) -> Predicate:
    if len(parts) == 1:
        return parts[0]
    whole = ring.all_of(*parts)
    return Predicate("alike", parts, whole.atoms, words, whole.provisos)


def _chained(relate: Callable[..., Predicate], template: str, sign: str) -> Callable[..., Predicate]:
    def claim(first: Points, *others: Points) -> Predicate:
        words = listed(*[Phrase(template, *each) for each in (first, *others)], separator=sign)
        return _joined([relate(*first, *other) for other in others], words)

    return claim


def _perpendicular(first: Points, *others: Points) -> Predicate:
    words = Phrase("{}{} ⊥ {}", *first, listed(*[Phrase("{}{}", *other) for other in others]))
    return _joined([ring.perpendicular(*first, *other) for other in others], words)


def _coincident(points: Points) -> Predicate:
    return _joined([points[0] == other for other in points[1:]], listed(*points, separator=" = "))


def _coplanar(points: Points) -> Predicate:
    """The first three fix the plane."""
    if len(points) == 4:
        return solid.coplanar(*points)
    atoms = [atom for other in points[3:] for atom in solid.coplanar(*points[:3], other).atoms]
    words = Phrase("{} are coplanar", listed(*points))
    return Predicate("in_one_plane", points, atoms, words, [~ring.collinear(*points[:3])])


def _concyclic(points: Points) -> Predicate:
    if points[0].dimension == 2:
        return ring.concyclic(*points)
    # Inversion in the first point takes the circle to a line.
    u, *others = (point - points[0] for point in points[1:])
    first, *chords = (v.square * u - u.square * v for v in others)
    atoms = [Atom(solid.cross(first, chord).term, "=") for chord in chords]
    words = Phrase("{} are concyclic", listed(*points))
    return Predicate("on_one_circle", points, atoms, words, [~ring.collinear(*points[:3])])


def _concurrent(*lines: Points) -> Predicate:
    if lines[0][0].dimension == 2:
        return ring.concurrent(*[ring.line(*ends) for ends in lines])
    (A, B), (C, D), *others = lines
    u, v = B - A, D - C
    normal = solid.cross(u, v)
    step: Vector = ring.bracket(C - A, v, normal) * u
    misses = [solid.cross(normal.square * (A - P) + step, Q - P) for P, Q in others]
    atoms = [Atom(ring.bracket(C - A, u, v).term, "="), *(Atom(miss.term, "=") for miss in misses)]
    words = Phrase("{} are concurrent", listed(*[Phrase("{}{}", *ends) for ends in lines]))
    provisos = [*(ring.distinct(*ends) for ends in lines), ~ring.parallel(A, B, C, D)]
    return Predicate("through_one_point", list(chain(*lines)), atoms, words, provisos)


def _equal_angles(first: Points, *others: Points) -> Predicate:
    relate = ring.equal_angles if first[0].dimension == 2 else _equal_angles_in_space
    words = listed(*[angle_words(*each) for each in (first, *others)], separator=" = ")
    return _joined([relate(*first, *other) for other in others], words)


def _equal_angles_in_space(*ends: Point) -> Predicate:
    """The angles between lines, which are at most 90°."""
    lines = list(zip(ends[::2], ends[1::2], strict=True))
    u, v, x, y = (Q - P for P, Q in lines)
    equal = (u | v) ** 2 * x.square * y.square == (x | y) ** 2 * u.square * v.square
    words = Phrase("{} = {}", angle_words(*ends[:4]), angle_words(*ends[4:]))
    return Predicate("equal_line_angles", ends, equal.atoms, words, [ring.distinct(*line) for line in lines])


_CLAIMS: dict[str, Callable[..., Predicate]] = {
    "coincident": _coincident,
    "midpoint": lambda points: ring.is_midpoint(*points),
    "collinear": lambda points: ring.collinear(*points),
    "coplanar": _coplanar,
    "concyclic": _concyclic,
    "cospherical": lambda points: solid.cospherical(*points),
    "concurrent": _concurrent,
    "parallel": _chained(ring.parallel, "{}{}", " ∥ "),
    "perpendicular": _perpendicular,
    "equal_lengths": _chained(ring.equal_lengths, "|{}{}|", " = "),
    "equal_angles": _equal_angles,
}
KINDS = (*_CLAIMS, "bracket")
