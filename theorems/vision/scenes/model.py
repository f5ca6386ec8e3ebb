"""A scene: named objects, and constraints broken down into atoms."""

from __future__ import annotations

import difflib
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from theorems.errors import InputError
from theorems.vision.plucker import LINE, PLANE, POINT

VERSION = 1
MAX_OBJECTS = 20_000
MAX_CONSTRAINTS = 200_000
MAX_NAME = 100
KIND_NAMES = {POINT: "point", LINE: "line", PLANE: "plane"}

# ALONG, ACROSS and APART compare axes (a line's direction, a plane's normal): equal, orthogonal, unequal.
ON, ALONG, ACROSS, APART = "on", "along", "across", "apart"
Atom = tuple[str, int, int]
Words = tuple[str, ...]

_RELATIONS = ("on", "parallel", "perpendicular")
# The least and the greatest number of points that each shorthand takes.
_SHORTHANDS = {
    "collinear": (3, MAX_OBJECTS),
    "coplanar": (4, MAX_OBJECTS),
    "parallelogram": (4, 4),
    "rectangle": (4, 4),
    "box": (8, 8),
}
_SIDES = (((0, 1), (3, 2)), ((0, 3), (1, 2)))
_BOX_EDGES = (
    ((0, 1), (3, 2), (4, 5), (7, 6)),
    ((0, 3), (1, 2), (4, 7), (5, 6)),
    ((0, 4), (1, 5), (2, 6), (3, 7)),
)


@dataclass(frozen=True, eq=False)
class Constraint:
    """One stated constraint. `implicit` lists the lines and planes that a shorthand brought with it."""

    words: Words
    atoms: tuple[Atom, ...]
    implicit: tuple[int, ...]
    line: int | None


class Scene:
    """A scene holds named points, lines and planes of space, and constraints between them.

    Each kind of object is given as a list of names, or as one string with spaces between them. Different
    names mean different objects. Each constraint is a list of the arguments of `add`. `tracks` maps a point's
    name to its POINT3D_ID in a COLMAP model. Bad input raises `InputError`.
    """

    def __init__(
        self,
        points: Iterable[str] | str = (),
        lines: Iterable[str] | str = (),
        planes: Iterable[str] | str = (),
        constraints: Iterable[Sequence[str]] = (),
        tracks: Mapping[str, int] | None = None,
    ) -> None:
        self.file: str | None = None
        self.names: list[str] = []
        self.kinds: list[int] = []
        self.numbers: dict[str, int] = {}
        self.implicit: set[int] = set()
        self.stated: list[Constraint] = []
        self.tracks: dict[str, int] = {}
        self.declared_at: dict[str, int | None] = {}
        for kind, names in ((POINT, points), (LINE, lines), (PLANE, planes)):
            listed = names.split() if isinstance(names, str) else names
            for name in listed:
                self._declare(name, kind)
        for constraint in constraints:
            if isinstance(constraint, str) or not isinstance(constraint, Sequence) or not constraint:
                raise InputError(f'a constraint is a list such as ["on", "p", "l"], not {constraint!r:.60}')
            self.add(*constraint)
        for name, track in (tracks or {}).items():
            self._track(name, track)

    def _of_kind(self, kind: int) -> list[str]:
        return [name for name, number in self.numbers.items() if self.kinds[number] == kind]

    @property
    def points(self) -> list[str]:
        """These are the names of the points, in the order in which they were declared."""
        return self._of_kind(POINT)

    @property
    def lines(self) -> list[str]:
        """These are the names of the lines, in the order in which they were declared."""
        return self._of_kind(LINE)

    @property
    def planes(self) -> list[str]:
        """These are the names of the planes, in the order in which they were declared."""
        return self._of_kind(PLANE)

    @property
    def constraints(self) -> list[Words]:
        """These are the constraints as they were stated, each a tuple such as `("on", "p", "l")`."""
        return [constraint.words for constraint in self.stated]

    def add(self, relation: str, *names: str, line: int | None = None) -> None:
        """State a constraint, such as `add("on", "p", "l")` or `add("rectangle", "A", "B", "C", "D")`."""
        if len(self.stated) >= MAX_CONSTRAINTS:
            raise self._error(f"a scene has at most {MAX_CONSTRAINTS:,} constraints", line)
        known = (*_RELATIONS, *_SHORTHANDS)
        if relation not in known:
            raise self._error(f"unknown constraint {relation!r:.60}; choose from {', '.join(known)}", line)
        objects = [self._number(name, line) for name in names]
        words = tuple(map(str, (relation, *names)))
        first_new = len(self.names)
        if relation in _RELATIONS:
            atoms = self._relate(words, objects, line)
        else:
            atoms = self._expand(words, objects, line)
        self.stated.append(Constraint(words, tuple(atoms), tuple(range(first_new, len(self.names))), line))

    def to_json(self) -> dict[str, Any]:
        """Return the contents of a scene file, ready for `json.dump`."""
        data = {"version": VERSION, "points": self.points, "lines": self.lines, "planes": self.planes}
        data["constraints"] = [list(words) for words in self.constraints]
        if self.tracks:
            data["tracks"] = dict(self.tracks)
        return data

    def protect(self, path: str | os.PathLike[str]) -> None:
        """Raise `InputError` if the path is the file that the scene was read from."""
        if (
            self.file
            and os.path.exists(self.file)
            and os.path.exists(path)
            and os.path.samefile(self.file, path)
        ):
            raise InputError("this is an input file, and will not be overwritten", str(path))

    def words(self, atom: Atom) -> Words:
        """Return a fact about numbered objects in the words of a constraint, with their names."""
        relation, a, b = atom
        if relation != ON:
            alike = self.kinds[a] == self.kinds[b]
            relation = "parallel" if (relation == ALONG) == alike else "perpendicular"
        return relation, self.names[a], self.names[b]

    def _error(self, cause: str, line: int | None) -> InputError:
        return InputError(cause, self.file, line)

    def _declare(self, name: object, kind: int, line: int | None = None) -> None:
        if not isinstance(name, str) or not name.strip() or not name.isprintable() or len(name) > MAX_NAME:
            raise self._error(
                f"a name is printable text of 1 to {MAX_NAME} characters, not {name!r:.60}", line
            )
        if name in self.numbers:
            raise self._error(f"{name!r} is already a {KIND_NAMES[self.kinds[self.numbers[name]]]}", line)
        self.numbers[str(name)] = self._new(str(name), kind, line)
        self.declared_at[str(name)] = line

    def _new(self, name: str, kind: int, line: int | None) -> int:
        if len(self.names) >= MAX_OBJECTS:
            raise self._error(f"a scene has at most {MAX_OBJECTS:,} objects", line)
        self.names.append(name)
        self.kinds.append(kind)
        return len(self.names) - 1

    def _track(self, name: str, track: object, line: int | None = None) -> None:
        if self.kinds[self._number(name, line)] != POINT:
            raise self._error(f"only points have tracks, and {name!r} is not one", line)
        if not isinstance(track, int) or isinstance(track, bool) or track < 0:
            raise self._error(f"the track of {name!r} must be a POINT3D_ID, not {track!r:.60}", line)
        self.tracks[str(name)] = track

    def _number(self, name: object, line: int | None) -> int:
        if isinstance(name, str) and name in self.numbers:
            return self.numbers[name]
        close = difflib.get_close_matches(str(name)[:MAX_NAME], self.numbers, n=1)
        hint = f"; did you mean {close[0]!r}?" if close else ""
        raise self._error(f"unknown name {name!r:.60}{hint}", line)

    def _relate(self, words: Words, objects: list[int], line: int | None) -> list[Atom]:
        relation = words[0]
        if len(objects) != 2:
            raise self._error(f"{relation!r} takes two names, not {len(objects)}", line)
        a, b = objects
        first, second = self.kinds[a], self.kinds[b]
        said = f"{KIND_NAMES[first]} {words[1]!r} cannot be {relation}"
        other = f"{KIND_NAMES[second]} {words[2]!r}"
        if relation == "on":
            if first >= second:
                raise self._error(f"{said} {other}: a point lies on a line or plane, a line on a plane", line)
            return [(ON, a, b)]
        if POINT in (first, second):
            raise self._error(f"{said} to {other}: only lines and planes can", line)
        return [(ALONG if (relation == "parallel") == (first == second) else ACROSS, a, b)]

    def _expand(self, words: Words, points: list[int], line: int | None) -> list[Atom]:
        shape = words[0]
        least, most = _SHORTHANDS[shape]
        if not least <= len(points) <= most:
            amount = least if least == most else f"at least {least}"
            raise self._error(f"{shape!r} takes {amount} points, not {len(points)}", line)
        seen: set[int] = set()
        for point in points:
            if self.kinds[point] != POINT:
                kind = KIND_NAMES[self.kinds[point]]
                raise self._error(f"{shape!r} takes points, and {self.names[point]!r} is a {kind}", line)
            if point in seen:
                raise self._error(f"{shape!r} names {self.names[point]!r} twice", line)
            seen.add(point)
        atoms: list[Atom] = []

        def through(kind: int, members: list[int]) -> int:
            label = ", ".join(self.names[member] for member in members[:kind])
            flat = self._new(f"{KIND_NAMES[kind]}({label})", kind, line)
            self.implicit.add(flat)
            atoms.extend((ON, member, flat) for member in members)
            return flat

        if shape in ("collinear", "coplanar"):
            through(LINE if shape == "collinear" else PLANE, points)
            return atoms
        leaders: list[int] = []
        parallel_edges = _BOX_EDGES if shape == "box" else _SIDES
        for family in parallel_edges:
            leader, *others = [through(LINE, [points[i], points[j]]) for i, j in family]
            atoms.extend((ALONG, leader, other) for other in others)
            atoms.extend((APART if shape == "parallelogram" else ACROSS, old, leader) for old in leaders)
            leaders.append(leader)
        return atoms


def mentioned(constraints: Iterable[Constraint]) -> list[int]:
    """The objects that some constraints speak of."""
    return sorted({x for constraint in constraints for atom in constraint.atoms for x in atom[1:]})


def phrase(words: Words) -> str:
    """A constraint as a person would say it."""
    if words[0] not in _RELATIONS:
        return " ".join(words)
    relation, first, second = words
    return f"{first} on {second}" if relation == "on" else f"{first} {relation} to {second}"
