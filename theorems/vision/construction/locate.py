"""Exact positions of the objects that known ones determine."""

from __future__ import annotations

import random
from collections.abc import Iterable, Mapping

from theorems.errors import InputError
from theorems.vision.construction.builder import Builder, Clash, Layout
from theorems.vision.construction.terms import Term
from theorems.vision.flats import Flat
from theorems.vision.plucker import POINT, Coordinates
from theorems.vision.scenes.closure import Closure, atoms_of
from theorems.vision.scenes.model import KIND_NAMES, Scene


class _RationalBuilder(Builder):
    def tidy(self, coordinates: Iterable[int]) -> Coordinates:
        return tuple(coordinates)

    def canonical(self, coordinates: Coordinates) -> Coordinates:
        return Flat(POINT, coordinates).coordinates


def locate(scene: Scene, known: Mapping[str, Flat]) -> dict[str, Flat]:
    """The known objects, and those that joins and meets reach from them, in exact coordinates.

    Every spare constraint between them is checked; `InputError` names the object at which one fails.
    """
    closure = Closure(scene, atoms_of(scene.stated))
    if closure.broken:
        raise InputError("the scene has no figure; analyze() names the constraints to blame", scene.file)
    layout = Layout(scene, closure, range(len(scene.kinds)))
    builder = _RationalBuilder(layout, random.Random(0))
    for name, flat in known.items():
        x = scene._number(name, None)
        if flat.grade != scene.kinds[x] or not flat or flat.at_infinity:
            raise InputError(f"the position of {name!r} must be a finite {KIND_NAMES[scene.kinds[x]]}")
        given = Term("given", (), flat.grade, False)
        given.value = flat.coordinates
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
    built = builder.built
    return {name: Flat(scene.kinds[x], built[x].value) for name, x in scene.numbers.items() if x in built}
