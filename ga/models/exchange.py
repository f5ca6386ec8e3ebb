"""Exact elements of a model as floating-point multivectors of its usual algebra, and back."""

from __future__ import annotations

from contextlib import suppress
from itertools import combinations
from math import isfinite

from flint import fmpq

from ga import numeric
from ga.models.arithmetic import brief, evaluated, exact_components, from_components, settled
from ga.models.space import Space, square, wedge
from ga.permutations import swaps
from ga.symbolic.algebra import Algebra
from ga.symbolic.blades import Blades, bits
from ga.symbolic.components import components
from ga.symbolic.errors import AlgebraError
from ga.symbolic.multivector import Multivector

_NOISE = fmpq(1, 10**11)  # relative to the largest coefficient


def _floats(x: Multivector) -> dict[int, float]:
    with suppress(OverflowError):
        parts = components(settled(x), {}, float, opaque=float)
        if all(map(isfinite, parts.values())):
            return {mask: c for mask, c in parts.items() if c}
    raise AlgebraError(f"a coefficient of {brief(x)} is too large for a float")


def to_numeric(
    x: Multivector, target: Algebra, images: list[Multivector | None]
) -> numeric.NumericMultivector:
    """`images` has the vector of `target` for each basis vector, or None for one that it lacks."""
    if x.symbols:
        raise AlgebraError(f"{brief(x)} has symbols, so no numeric value; ga.compile makes a kernel of it")
    algebra = target.numeric
    axes = range(len(target.basis))
    total = algebra.scalar(0.0)
    for mask, weight in _floats(x).items():
        blade = algebra.scalar(weight)
        for image in (images[i] for i in bits(mask)):
            if image is None:
                raise AlgebraError(f"{brief(x)} has no counterpart in {algebra}")
            blade = blade ^ algebra.vector([_floats(image).get(1 << i, 0.0) for i in axes])
        total = total + blade
    return total


def from_numeric(x: object, space: Space, source: Algebra, images: list[Multivector]) -> Multivector:
    """`images` has the vector of `space` for each basis vector of `source`. Grades of mere noise go."""
    if not isinstance(x, numeric.NumericMultivector) or x.algebra != source.numeric or x.shape:
        raise AlgebraError(f"expected a single numeric multivector of {source.numeric}, not {brief(x, repr)}")
    weights = dict(zip(x.blades, map(float, x.values), strict=True))
    if not all(map(isfinite, weights.values())):
        raise AlgebraError(f"a coefficient of {brief(x)} is not finite")
    noise = max(map(abs, weights.values()), default=0) * float(_NOISE)
    lengths = {len(name) for name, weight in weights.items() if abs(weight) > noise}
    by_name = dict(zip(x.algebra.blade_names(1), images, strict=True))
    parts = (
        wedge([space(weight), *(by_name[f"e{digit}"] for digit in name[1:])])
        for name, weight in weights.items()
        if len(name) in lengths
    )
    return evaluated(sum(parts, space(0)))


def nearest_blade(x: Multivector, space: Space) -> Multivector:
    """The exact point, flat or round that rounding has disturbed; `x` itself if none is that near."""
    parts = exact_components(x) or {}
    pivot = max(parts, key=lambda mask: abs(parts[mask]), default=0)
    if not pivot:
        return x
    noise = abs(parts[pivot]) * _NOISE
    inf = 1 << space.n
    if all(abs(c) <= noise for mask, c in parts.items() if not mask & inf):
        parts = {mask: c for mask, c in parts.items() if mask & inf}
    blade = wedge(from_components(space, factor) for factor in _factors(parts, pivot, space.n + 2))
    blade = evaluated(blade * parts[pivot] / (exact_components(blade) or {})[pivot])
    if pivot.bit_count() == 1 and (weight := parts.get(inf << 1)):
        excess = (exact_components(square(blade)) or {}).get(0, 0)
        if abs(excess) <= noise * abs(parts[pivot]):
            return evaluated(blade + space.inf * (excess / (2 * weight)))
    errors = (exact_components(blade - x) or {}).values()
    return blade if all(abs(error) <= 100 * noise for error in errors) else x


def _factors(parts: Blades, pivot: int, dimension: int) -> list[Blades]:
    """Vectors that span a blade, each read off the coordinates that differ from the pivot in one place."""
    rests = map(sum, combinations([1 << i for i in bits(pivot)], pivot.bit_count() - 1))
    return [
        {
            axis: parts[rest | axis] * (-1) ** swaps(rest, axis)
            for axis in (1 << i for i in range(dimension))
            if not rest & axis and rest | axis in parts
        }
        for rest in rests
    ]
