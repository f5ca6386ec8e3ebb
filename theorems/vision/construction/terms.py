"""Terms for the flats of a construction, and their evaluation over any ring.

A term is one instruction of a straight-line program in join, meet and orthogonal complement, with its value
in one figure sampled modulo a prime. It is not a `rewriting.Term`, whose point is that equal terms are one
object. Here two free choices in the same place must stay two points, so nothing could be shared, and the
search, which makes and discards terms in its inner loop, would only pay for the table.

Reference: Bondyfalat, Mourrain and Papadopoulo, "An Application of Automatic Theorem Proving in Computer
Vision".
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple

from ga.modular import PRIME
from theorems.vision import plucker
from theorems.vision.plucker import PLANE, Coordinates, R

Residues = Coordinates[int]
Operation = Literal[
    "join", "meet", "orthinf", "heading", "crossing", "spanning", "pick", "slide", "name", "given"
]
_AXES = (1, 2, 3)
_serials = itertools.count()


class SampledTerm:
    """A flat made from earlier ones. `ideal` says that it lies at infinity by construction.

    join, meet, orthinf   as in the algebra
    heading               a line's point at infinity
    crossing, spanning    the common point, or the common plane, of two coplanar lines
    pick                  a free point of the argument, or of space
    slide                 a free line or plane through the first argument, inside the second if there is one
    name                  the argument, as the scene's object number `owner`
    given                 a flat whose coordinates the caller supplied
    """

    __slots__ = ("args", "grade", "ideal", "op", "owner", "serial", "value")

    def __init__(
        self, op: Operation, args: tuple[SampledTerm, ...], grade: int, ideal: bool, owner: int = -1
    ) -> None:
        self.op = op
        self.args = args
        self.grade = grade
        self.ideal = ideal
        self.owner = owner
        self.serial = next(_serials)
        self.value: Residues = ()

    @property
    def dof(self) -> int:
        if self.op == "pick" and self.args:
            return self.args[0].grade - 1
        if self.op == "pick":
            return 2 if self.ideal else 3
        if self.op == "slide":
            return 4 - self.grade - (len(self.args) - 1)
        return 0


class Chart(NamedTuple):
    """How parameters stand for a free point: which coordinate is 1, which are free, which is solved for."""

    unit: int
    free: tuple[int, ...] = ()
    solved: int = 0


def choose_chart(
    term: SampledTerm,
    args: Sequence[Coordinates[R]],
    size: Callable[[R], float],
    near: Sequence[float] = (1, 1, 1),
) -> Chart:
    """The chart whose pivots have the greatest `size`. A free direction will be close to `near`."""

    def largest(vector: Coordinates[R], among: Iterable[int] = _AXES) -> int:
        return max(among, key=lambda k: size(vector[k - 1]))

    if term.op in ("crossing", "spanning"):
        return max(map(Chart, range(4)), key=lambda chart: max(map(size, apply(term, args, chart))))
    if term.op not in ("pick", "slide"):
        return Chart(0)
    if term.grade == PLANE:
        return Chart(0, (largest(args[0][3:]),))
    room = args[1:] if term.op == "slide" else args
    if room and len(room[0]) == 6 and not term.ideal:
        return Chart(0, (largest(room[0][:3]),))
    solved = largest(room[0][-3:]) if room else 0
    free = [k for k in _AXES if k != solved]
    unit = 0
    if term.op == "slide":
        free.remove(largest(args[0][1:], free))
    elif term.ideal:
        unit = max(free, key=lambda k: abs(near[k - 1]))
        free.remove(unit)
    return Chart(unit, tuple(free), solved)


def apply(
    term: SampledTerm, args: Sequence[Coordinates[R]], chart: Chart, parameters: Sequence[R] = ()
) -> Coordinates[R]:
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
            return plucker.meet(args[0], plucker.join(args[1], _basis_vector(chart.unit, args[0][0])))
        case "spanning":
            return plucker.join(args[0], plucker.meet(args[1], _basis_vector(chart.unit, args[0][0])))
        case "slide":
            return plucker.join(args[0], _free_point(args[1:], chart, parameters))
    return _free_point(args, chart, parameters)


def _basis_vector(k: int, like: R) -> Coordinates[R]:
    """In the ring of `like`."""
    entries = [like * 0] * 4
    entries[k] = entries[k] + 1
    return tuple(entries)


def _free_point(room: Sequence[Coordinates[R]], chart: Chart, parameters: Sequence[R]) -> Coordinates[R]:
    """The point with these parameters, in the line or plane of `room` if that holds one."""
    if room and not chart.solved:
        normal = _basis_vector(chart.free[0], parameters[0])[1:]
        return plucker.meet(room[0], (-parameters[0], *normal))
    point = list(_basis_vector(chart.unit, parameters[0]))
    for k, parameter in zip(chart.free, parameters, strict=True):
        point[k] = parameter
    if room:
        wall = room[0] if len(room[0]) == 4 else (parameters[0] * 0, *room[0][3:])
        excess = plucker.pairing(tuple(point), wall)
        point = [entry * wall[chart.solved] for entry in point]
        point[chart.solved] = -excess
    return tuple(point)


def residues(coordinates: Iterable[int]) -> Residues:
    return tuple([entry % PRIME for entry in coordinates])


def normalized(coordinates: Residues) -> Residues:
    """Residues scaled so that the first that is not zero is 1."""
    inverse = pow(next(filter(None, coordinates)), -1, PRIME)
    return residues(entry * inverse for entry in coordinates)


def ancestors(
    terms: Iterable[SampledTerm], expand: Callable[[SampledTerm], bool] = lambda term: True
) -> list[SampledTerm]:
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


def definition(named: SampledTerm) -> list[SampledTerm]:
    """The terms that make one object, down to the earlier objects that it uses."""
    return ancestors(named.args, lambda term: term.op != "name")
