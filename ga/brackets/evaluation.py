"""The value of an expression at given coordinates, exact or floating."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from math import hypot, isfinite, prod
from numbers import Integral, Rational, Real
from typing import Any, TypeVar

from ga.brackets import nodes
from ga.brackets.components import Components, components, vector
from ga.brackets.expressions import Expression, in_one_rank
from ga.brackets.nodes import BracketError, DegenerateError
from ga.brackets.printing import show
from rewriting import Term

Key = TypeVar("Key")  # a point or its name
_ROUNDING = 1e-15  # a floating flat this small, beside the flats it came from, is rounding error


def _entry(name: str, value: object) -> object:
    if isinstance(value, Integral):
        return int(value)  # numpy's integers would overflow
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    infinite = isinstance(value, Real) and not isfinite(value)
    if infinite or isinstance(value, str | bytes | list | tuple | None):
        raise BracketError(f"point {name} has the coordinate {value!r}, which is not a finite number")
    if hasattr(value, "dtype") and hasattr(value, "astype") and value.dtype.kind in "iu":
        return value.astype(object)
    return float(value) if isinstance(value, Real) else value


def _place(name: str, given: Sequence[object], rank: int, affine: bool) -> Components:
    if not hasattr(given, "__len__") or len(given) not in (rank - 1, rank):
        raise BracketError(
            f"point {name} needs {rank - 1} or {rank} coordinates in rank {rank}, not {given!r}"
        )
    entries = [_entry(name, value) for value in given]
    if len(entries) == rank and affine and entries[-1] != 1:
        raise BracketError(f"a boundary needs points of weight 1, but {name} has weight {entries[-1]}")
    return vector([*entries, 1][:rank])


def _vanishes(term: Term, known: dict[Term, Components]) -> bool:
    values = known[term].values()
    if not all(isinstance(value, int | Fraction | float) for value in values):
        return False  # arrays and symbols
    if not any(isinstance(value, float) for value in values):
        return not any(values)
    if not all(map(isfinite, values)):
        raise BracketError(f"{show(term)} overflows floating point: scale the coordinates, or use Fractions")
    if not nodes.step_of(term) or nodes.is_point(term) or term.op == nodes.SUM:
        return not any(values)
    return hypot(*values) <= _ROUNDING * prod(hypot(*known[arg].values()) for arg in term.args)


def evaluate(
    expression: Expression, coordinates: Mapping[Key, Sequence[object]], *, allow_degenerate: bool = False
) -> Any:
    """Return a number for a scalar, and for a flat its Plücker coordinates in lexicographic order.

    `coordinates` maps points, or their names, to homogeneous coordinates, or to affine ones, which get
    a last coordinate 1. Integers and Fractions stay exact. A meet of flats that do not span raises
    `DegenerateError`, or is the zero flat with `allow_degenerate`.
    """
    root = in_one_rank("evaluate", [expression])[0].term
    rank = expression.rank
    named: dict[object, Sequence[object]] = {
        key.name if isinstance(key, Expression) else key: at for key, at in coordinates.items()
    }
    parts = list(nodes.subterms(root))
    affine = any(term.op == nodes.BOUNDARY for term in parts)
    known = {}
    for point in nodes.points_in(root):
        if (name := point.value.label) not in named:
            raise BracketError(f"point {name} has no coordinates")
        known[point] = _place(name, named[name], rank, affine)
    entries = [entry for place in known.values() for entry in place.values()]
    floating = any(getattr(entry, "dtype", type(entry)) in (float, "float32") for entry in entries)
    value = components(root, known, lambda number: float(number) if floating else number)
    for term in parts:
        if _vanishes(term, known) and term.op == nodes.MEET and nodes.step_of(term) and not allow_degenerate:
            raise DegenerateError(f"the flats of {show(term)} do not span rank {rank} at these coordinates")
    masks = [sum(1 << i for i in axes) for axes in combinations(range(rank), expression.step)]
    return tuple(value.get(mask, 0) for mask in masks) if expression.step else value.get(0, 0)
