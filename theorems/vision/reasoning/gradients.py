"""The gradients of a scene's constraints at one figure, in charts with no spare coordinates.

They are computed over any field: modulo a prime for a proof by rank, and in floating point for an estimate.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from theorems.vision import plucker
from theorems.vision.plucker import LINE, PLANE, POINT
from theorems.vision.scenes.model import ACROSS, ALONG, ON, Atom

COORDINATES = {POINT: 3, LINE: 4, PLANE: 3}
# An object has six slots: three for its spot, or one for a plane's constant, and then three for its axis.
_SPOT, _AXIS = 0, 3

N = TypeVar("N", int, float)


@dataclass(frozen=True)
class Placement(Generic[N]):
    """An object in a chart. Coordinate `unit` of its axis is 1, and that of a line's `spot` is 0."""

    unit: int
    axis: tuple[N, ...] = ()
    spot: tuple[N, ...] = ()


def placement(
    kind: int, value: tuple[N, ...], inverse: Callable[[N], N], size: Callable[[N], float]
) -> Placement[N]:
    """A flat in the chart whose pivot has the greatest `size`."""
    if kind == POINT:
        scale = inverse(value[0])
        return Placement(-1, spot=tuple(entry * scale for entry in value[1:]))
    axis = plucker.axis(value)
    unit = max(range(3), key=lambda i: size(axis[i]))
    scale = inverse(axis[unit])
    value = tuple(entry * scale for entry in value)
    if kind == PLANE:
        return Placement(unit, value[1:])
    along_unit: tuple[N, ...] = tuple(int(i == unit) for i in range(3))
    return Placement(unit, value[:3], plucker.cross(along_unit, value[3:]))


def gradients(
    atom: Atom, kinds: Sequence[int], at: Mapping[int, Placement[N]]
) -> list[dict[tuple[int, int], N]]:
    """The gradients of an atom's independent equations, keyed by object and slot."""
    relation, a, b = atom
    A, B = at[a], at[b]

    def row(*parts: tuple[int, int, Iterable[N]]) -> dict[tuple[int, int], N]:
        entries: dict[tuple[int, int], N] = {}
        for x, first, values in parts:
            for i, entry in enumerate(values):
                if i != at[x].unit or (first == _SPOT and kinds[x] == PLANE):
                    entries[x, first + i] = entries.get((x, first + i), 0) + entry
        return entries

    def vector(entries: dict[int, N]) -> list[N]:
        return [entries.get(i, 0) for i in range(3)]

    def in_proportion(slot: int, moved: tuple[N, ...], i: int) -> list[tuple[int, int, Iterable[N]]]:
        """The gradient of moved[i] - moved[unit]·axis[i], which is zero for a multiple of b's axis."""
        return [(a, slot, vector({i: 1, B.unit: -B.axis[i]})), (b, _AXIS, vector({i: -moved[B.unit]}))]

    others = [i for i in range(3) if i != B.unit]
    if relation == ALONG:
        return [row(*in_proportion(_AXIS, A.axis, i)) for i in others]
    if relation == ON and kinds[b] == LINE:
        return [row(*in_proportion(_SPOT, A.spot, i), (b, _SPOT, vector({i: -1}))) for i in others]
    rows = []
    if relation == ON:
        rows.append(row((a, _SPOT, B.axis), (b, _AXIS, A.spot), (b, _SPOT, [1])))
    if relation == ACROSS or (relation == ON and kinds[a] == LINE):
        rows.append(row((a, _AXIS, B.axis), (b, _AXIS, A.axis)))
    return rows
