"""Coordinate-free terms for flats, and their evaluation over any ring."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from theorems.vision import plucker
from theorems.vision.plucker import LINE, PLANE, POINT, Coordinates

PRIME = 2**61 - 1
_BASIS = ((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1))
_AXES = (1, 2, 3)
_serials = itertools.count()


class Term:
    """A flat made from earlier ones. `ideal` says that it lies at infinity by construction.

    join, meet, orthinf   as in the algebra
    heading               a line's point at infinity
    crossing, spanning    the common point, or the common plane, of two coplanar lines
    pick                  a free point of the argument, or of space
    slide                 a free line or plane through the first argument, inside the second if there is one
    name                  the argument, as the scene's object number `owner`
    """

    __slots__ = ("args", "grade", "ideal", "op", "owner", "serial", "value")

    def __init__(self, op: str, args: tuple[Term, ...], grade: int, ideal: bool, owner: int = -1) -> None:
        self.op, self.args, self.grade, self.ideal, self.owner = op, args, grade, ideal, owner
        self.serial = next(_serials)
        self.value: Coordinates = ()

    @property
    def dof(self) -> int:
        if self.op == "pick":
            return self.args[0].grade - 1 if self.args else 3 - self.ideal
        if self.op == "slide":
            return 4 - self.grade - (len(self.args) - 1)
        return 0


class Chart(NamedTuple):
    """How parameters stand for a free point: which coordinate is 1, which are free, which is solved for."""

    unit: int
    free: tuple[int, ...] = ()
    solved: int = 0


def choose_chart(
    term: Term, args: Sequence[Coordinates], size: Callable[[Any], Any], near: Coordinates = (1, 1, 1)
) -> Chart:
    """The chart whose pivots have the greatest `size`. A free direction will be close to `near`."""

    def largest(vector: Coordinates, among: Iterable[int] = _AXES) -> int:
        return max(among, key=lambda k: size(vector[k - 1]))

    if term.op in ("crossing", "spanning"):
        return max(map(Chart, range(4)), key=lambda chart: max(map(size, apply(term, args, chart))))
    if term.op not in ("pick", "slide"):
        return Chart(0)
    if term.grade == PLANE:
        return Chart(0, (largest(args[0][3:]),))
    room = args[term.op == "slide" :]
    if room and len(room[0]) == 6 and not term.ideal:
        return Chart(0, (largest(room[0][:3]),))
    solved = largest(room[0][-3:]) if room else 0
    free, unit = [k for k in _AXES if k != solved], 0
    if term.op == "slide":
        free.remove(largest(args[0][1:], free))
    elif term.ideal:
        unit = largest(near, free)
        free.remove(unit)
    return Chart(unit, tuple(free), solved)


def apply(
    term: Term, args: Sequence[Coordinates], chart: Chart, parameters: Sequence[Any] = ()
) -> Coordinates:
    """The coordinates of a term, from those of its arguments."""
    match term.op:
        case "name":
            return args[0]
        case "join":
            return plucker.join(*args)
        case "meet":
            return plucker.meet(*args)
        case "orthinf":
            return plucker.orthinf(args[0], term.args[0].grade, term.args[0].ideal)
        case "heading":
            return (args[0][0] * 0, *args[0][:3])
        case "crossing":
            return plucker.meet(args[0], plucker.join(args[1], _BASIS[chart.unit]))
        case "spanning":
            return plucker.join(args[0], plucker.meet(args[1], _BASIS[chart.unit]))
        case "slide":
            return plucker.join(args[0], _free_point(args[1:], chart, parameters))
    return _free_point(args, chart, parameters)


def _free_point(room: Sequence[Coordinates], chart: Chart, parameters: Sequence[Any]) -> Coordinates:
    zero = parameters[0] * 0
    if room and not chart.solved:
        return plucker.meet(room[0], (-parameters[0], *_BASIS[chart.free[0]][1:]))
    point = [zero] * 4
    point[chart.unit] = zero + 1
    for k, parameter in zip(chart.free, parameters, strict=True):
        point[k] = parameter
    if room:
        wall = room[0] if len(room[0]) == 4 else (zero, *room[0][3:])
        excess = plucker.pairing(tuple(point), wall)
        point = [entry * wall[chart.solved] for entry in point]
        point[chart.solved] = -excess
    return tuple(point)


def residues(coordinates: Iterable[Any]) -> Coordinates:
    return tuple([entry % PRIME for entry in coordinates])


def normalized(coordinates: Coordinates) -> Coordinates:
    """Residues scaled so that the first that is not zero is 1."""
    inverse = pow(next(filter(None, coordinates)), -1, PRIME)
    return residues(entry * inverse for entry in coordinates)


def ancestors(terms: Iterable[Term], expand: Callable[[Term], bool] = lambda term: True) -> list[Term]:
    """The terms and what they are made from, earliest first. Only terms to `expand` are looked into."""
    seen = set(terms)
    stack = list(seen)
    while stack:
        term = stack.pop()
        if expand(term):
            fresh = [arg for arg in term.args if arg not in seen]
            seen.update(fresh)
            stack.extend(fresh)
    return sorted(seen, key=lambda term: term.serial)


def definition(named: Term) -> list[Term]:
    """The terms that make one object, down to the earlier objects that it uses."""
    return ancestors(named.args, lambda term: term.op != "name")


class Printer:
    """Writes terms in `^`, `&` and `orthinf`, with a new name for each arbitrary point or plane."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names, self._taken = names, set(names)
        self._counter = itertools.count(1)

    def _arbitrary(self, grade: int) -> str:
        while (name := f"{'u' if grade == POINT else 'U'}{next(self._counter)}") in self._taken:
            pass
        return name

    def _operand(self, term: Term, within: str = "") -> str:
        text = self.text(term)
        bare = term.op in ("name", "orthinf", within) or (
            term.op == "pick" and not term.args and not term.ideal
        )
        return text if bare else f"({text})"

    def text(self, term: Term) -> str:
        args, any_ = term.args, self._arbitrary
        match term.op:
            case "name":
                return self._names[term.owner]
            case "join" | "meet":
                sign = "^" if term.op == "join" else "&"
                return f"{self._operand(args[0], term.op)} {sign} {self._operand(args[1])}"
            case "orthinf":
                return f"orthinf({self.text(args[0])})"
            case "heading":
                return f"{self._operand(args[0])} & INFINITY"
            case "crossing":
                return f"{self._operand(args[0])} & ({self._operand(args[1])} ^ {any_(POINT)})"
            case "spanning":
                return f"{self._operand(args[0])} ^ ({self._operand(args[1])} & {any_(PLANE)})"
            case "slide" if len(args) == 1:
                return f"{self._operand(args[0])} ^ {any_(POINT)}"
            case "slide":
                return (
                    f"({self._operand(args[0])} ^ {any_(POINT)} ^ {any_(POINT)}) & {self._operand(args[1])}"
                )
        if not args:
            return f"orthinf({any_(PLANE)})" if term.ideal else any_(POINT)
        cutter = any_(PLANE) if args[0].grade == LINE else f"({any_(POINT)} ^ {any_(POINT)})"
        return f"{self._operand(args[0])} & {cutter}"
