"""Which vertices lie on which faces, and where they are drawn."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from math import isfinite
from numbers import Integral, Rational, Real
from reprlib import repr as brief
from typing import SupportsFloat, TypeGuard

from ga.brackets import BracketError
from ga.brackets.expressions import checked_name
from theorems.errors import InputError

MAX_VERTICES = 300
MAX_FACES = 600
MAX_FACES_AT_EDGE = 8
MAX_INCIDENCES = 2000
MAX_DIGITS = 3000
TOO_LONG = 10**MAX_DIGITS

Position = tuple[Fraction, Fraction]
Triple = tuple[str, str, str]


@dataclass(frozen=True, eq=False)
class Structure:
    """Faces by name, each with its vertices in order round it."""

    faces: dict[str, tuple[str, ...]]

    @cached_property
    def vertices(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(vertex for face in self.faces.values() for vertex in face))

    @cached_property
    def edges(self) -> dict[tuple[str, str], list[str]]:
        """The faces along each edge."""
        place = {vertex: i for i, vertex in enumerate(self.vertices)}
        found: dict[tuple[str, str], list[str]] = {}
        for name, face in self.faces.items():
            for a, b in zip(face, (*face[1:], face[0]), strict=True):
                found.setdefault((a, b) if place[a] < place[b] else (b, a), []).append(name)
        return found

    @cached_property
    def folds(self) -> dict[tuple[str, str], tuple[str, str]]:
        """Each pair of neighbouring faces, with an edge that they share."""
        return {pair: edge for edge, faces in self.edges.items() for pair in combinations(faces, 2)}

    @cached_property
    def neighbours(self) -> dict[str, dict[str, tuple[str, str]]]:
        found: dict[str, dict[str, tuple[str, str]]] = {name: {} for name in self.faces}
        for (one, other), edge in self.folds.items():
            found[one][other] = found[other][one] = edge
        return found


def spanning(vertices: Sequence[str], spans: Callable[[str, str, str], object]) -> Triple | None:
    """The first two vertices, and the first that is off their line."""
    a, b, *others = vertices
    return next(((a, b, c) for c in others if spans(a, b, c)), None)


def area(a: Position, b: Position, c: Position) -> Fraction:
    """The bracket of three drawn points."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _ordered(thing: object) -> TypeGuard[Iterable[object]]:
    unordered = isinstance(thing, str | bytes | Set | Mapping) or getattr(thing, "ndim", 1) == 0
    return isinstance(thing, Iterable) and not unordered


def _name(given: object) -> str:
    return checked_name(str(given) if isinstance(given, Integral) and not isinstance(given, bool) else given)


def _face(label: str, given: object) -> tuple[str, ...]:
    vertices = given.replace(",", " ").split() if isinstance(given, str) else given
    if not _ordered(vertices):
        raise InputError(f"face {label} must list its vertices in order, not be {brief(given)}")
    try:
        face = tuple(map(_name, vertices))
    except BracketError as error:
        raise InputError(f"face {label}: {error}") from None
    if len(face) < 3:
        one_word = isinstance(given, str) and len(face) == 1
        hint = "; put spaces between their names" if one_word else ""
        raise InputError(f"face {label} needs at least 3 vertices, not {brief(given)}{hint}")
    if len(set(face)) < len(face):
        twice = next(vertex for i, vertex in enumerate(face) if vertex in face[:i])
        raise InputError(f"face {label} lists vertex {twice} twice")
    return face


def _within(what: str, count: int, limit: int) -> None:
    if count > limit:
        raise InputError(f"a drawing may have {limit:,} {what}, not {count:,}")


def read_faces(given: object) -> Structure:
    """From a list of faces, which are then named by their vertices, or a mapping from names to faces."""
    if isinstance(given, Mapping):
        listed = list(given.items())
    elif _ordered(given):
        listed = list(enumerate(given, 1))
    else:
        raise InputError(f"the faces must be a list, or a mapping from their names, not {brief(given)}")
    _within("faces", len(listed), MAX_FACES)
    faces: dict[str, tuple[str, ...]] = {}
    seen: dict[frozenset[str], object] = {}
    for label, vertices in listed:
        face = _face(str(label), vertices)
        if frozenset(face) in seen:
            raise InputError(f"faces {seen[frozenset(face)]} and {label} have the same vertices")
        name = str(label) if isinstance(given, Mapping) else "-".join(face)
        if name in faces:
            raise InputError(f"two faces are named {name}")
        faces[name] = face
        seen[frozenset(face)] = label
    structure = Structure(faces)
    _within("vertices", len(structure.vertices), MAX_VERTICES)
    _within("corners of faces", sum(map(len, faces.values())), MAX_INCIDENCES)
    for (a, b), along in structure.edges.items():
        _within(f"faces along the edge from {a} to {b}", len(along), MAX_FACES_AT_EDGE)
    if not structure.folds:
        raise InputError("no two faces share an edge: list each face's vertices in order round it")
    return structure


def _coordinate(vertex: str, value: object, measured: bool) -> Fraction:
    if isinstance(value, Rational) and not isinstance(value, bool):
        exact = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, bool) or not isinstance(value, Real | Decimal) or not _finite(value):
        raise InputError(f"vertex {vertex} has the coordinate {brief(value)}, which is not a finite number")
    else:
        exact = Fraction(str(value))
        if not measured and not isinstance(value, Decimal) and (exact.denominator != 1 or exact != value):
            raise InputError(
                f"vertex {vertex} has the floating-point coordinate {value}: "
                "give the tolerance of the measurement, or tolerance=0 to take the decimals as exact"
            )
    if max(abs(exact.numerator), exact.denominator) >= TOO_LONG:
        raise InputError(f"vertex {vertex} has a coordinate of more than {MAX_DIGITS} digits")
    return exact


def _finite(value: SupportsFloat) -> bool:
    if isinstance(value, Decimal):
        return value.is_finite() and abs(value.adjusted()) <= MAX_DIGITS
    return isfinite(value)


def read_positions(structure: Structure, given: object, measured: bool) -> dict[str, Position]:
    if not isinstance(given, Mapping):
        raise InputError(f"the positions must map each vertex to (x, y), not be {brief(given)}")
    positions: dict[str, Position] = {}
    for key, place in given.items():
        if (vertex := str(key)) not in structure.vertices:
            raise InputError(f"vertex {brief(key)} has a position but is on no face")
        if vertex in positions:
            raise InputError(f"vertex {vertex} has two positions")
        if not _ordered(place) or len(pair := tuple(place)) != 2:
            raise InputError(f"vertex {vertex} needs a position (x, y), not {brief(place)}")
        positions[vertex] = _coordinate(vertex, pair[0], measured), _coordinate(vertex, pair[1], measured)
    for name, face in structure.faces.items():
        if absent := [vertex for vertex in face if vertex not in positions]:
            raise InputError(f"vertex {absent[0]} of face {name} has no position")
    for (a, b), (name, *_) in structure.edges.items():
        if positions[a] == positions[b]:
            raise InputError(
                f"vertices {a} and {b}, the ends of an edge of face {name}, are drawn at one place"
            )
    return {vertex: positions[vertex] for vertex in structure.vertices}
