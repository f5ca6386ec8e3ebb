"""Exact positions of the objects that known ones determine."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Mapping
from fractions import Fraction

from theorems.errors import InputError
from theorems.vision.construction.builder import Builder, Clash, Layout
from theorems.vision.construction.terms import SampledTerm
from theorems.vision.flats import Flat
from theorems.vision.meters import DeferredMeter
from theorems.vision.plucker import Coordinates
from theorems.vision.scenes.closure import Closure, atoms_of
from theorems.vision.scenes.model import KIND_NAMES, Scene


class _IntegerBuilder(Builder):
    """Works in whole numbers rather than residues. Homogeneous coordinates need no fractions."""

    def tidy(self, coordinates: Iterable[int]) -> Coordinates[int]:
        return tuple(coordinates)

    def canonical(self, coordinates: Coordinates[int]) -> Coordinates[int]:
        divisor = math.gcd(*coordinates) or 1
        if next(filter(None, coordinates), 0) < 0:
            divisor = -divisor
        return tuple(entry // divisor for entry in coordinates)


def _whole_coordinates(flat: Flat) -> Coordinates[int]:
    """A flat leads with 1, so these are canonical."""
    scale = math.lcm(*(entry.denominator for entry in flat.coordinates))
    return tuple(int(entry * scale) for entry in flat.coordinates)


def locate(scene: Scene, known: Mapping[str, Flat]) -> dict[str, Flat]:
    """Return, by name, the known objects and those that joins and meets reach from them, as exact flats.

    Every spare constraint between them is checked; `InputError` names the object at which one fails.
    """
    closure = Closure(scene, atoms_of(scene.stated))
    if closure.broken:
        raise InputError("the scene has no figure; analyze() names the constraints to blame", scene.file)
    layout = Layout(scene, closure, range(len(scene.kinds)))
    builder = _IntegerBuilder(layout, random.Random(0), DeferredMeter())
    for name, flat in known.items():
        x = scene._number(name, None)
        if flat.grade != scene.kinds[x] or not flat or flat.at_infinity:
            raise InputError(f"the position of {name!r} must be a finite {KIND_NAMES[scene.kinds[x]]}")
        given = SampledTerm("given", (), flat.grade, False)
        given.value = _whole_coordinates(flat)
        try:
            if x not in builder.built:
                builder.place(x, given)
            elif builder.built[x].value != given.value:
                raise Clash(x)
        except Clash as clash:
            where = layout.names()[clash.at]
            raise InputError(
                f"with {name!r} where it is given, the constraints leave no place for {where}"
            ) from None
    return {
        name: Flat(scene.kinds[x], tuple(map(Fraction, builder.built[x].value)))
        for name, x in scene.numbers.items()
        if x in builder.built
    }
