"""Exact elements of a model as floating-point multivectors of its usual algebra, and back."""

from __future__ import annotations

from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING, Any

from ga.models.arithmetic import brief, evaluated, exact_components, value
from ga.models.space import wedge
from ga.symbolic.algebra import Algebra
from ga.symbolic.blades import bits, swaps
from ga.symbolic.errors import AlgebraError
from ga.symbolic.multivector import Multivector

if TYPE_CHECKING:
    from ga.models.space import Space
    from ga.numeric import NumericMultivector

TOLERANCE = 1e-11  # relative to the largest coefficient


def to_numeric(x: Multivector, target: Algebra, images: list[Multivector | None]) -> NumericMultivector:
    """`images` has the vector of `target` for each basis vector, or None for one that it lacks."""
    if x.symbols:
        raise AlgebraError(f"{brief(x)} has symbols, so no numeric value; ga.compile makes a kernel of it")
    numeric = target.numeric
    vectors = [None if v is None else numeric.vector([float(value(c)) for c in _along(v)]) for v in images]
    total = numeric.scalar(0.0)
    for mask in range(1 << len(images)):
        if weight := _coefficient(x, mask):
            blade = numeric.scalar(float(weight))
            for i in bits(mask):
                if (vector := vectors[i]) is None:
                    raise AlgebraError(f"{brief(x)} is not an element of the model in {target}")
                blade = blade ^ vector
            total = total + blade
    return total


def _along(vector: Multivector) -> list[Multivector]:
    return [vector.algebra(_coefficient(vector, 1 << i)) for i in range(len(vector.algebra.basis))]


def _coefficient(x: Multivector, mask: int) -> Any:
    basis, full = x.algebra.basis, (1 << len(x.algebra.basis)) - 1
    rest = wedge([x.algebra(1), *(basis[i] for i in bits(full ^ mask))])
    return value((x.grade(mask.bit_count()) ^ rest).complement() * (-1) ** swaps(mask, full ^ mask))


def from_numeric(x: Any, space: Space, source: Algebra, images: list[Multivector]) -> Multivector:
    """`images` has the vector of `space` for each basis vector of `source`."""
    from ga.numeric import NumericMultivector

    if not isinstance(x, NumericMultivector) or x.algebra != source.numeric or x.shape:
        raise AlgebraError(f"expected a single numeric multivector of {source.numeric}, not {brief(repr(x))}")
    by_name = dict(zip(x.algebra.blade_names(1), images, strict=True))
    parts = (
        space(float(weight)) * wedge([space(1), *(by_name[f"e{digit}"] for digit in name[1:])])
        for name, weight in zip(x.blades, x.values, strict=True)
    )
    return evaluated(sum(parts, space(0)))


def nearest_blade(x: Multivector, space: Space) -> Multivector:
    """The exact blade that rounding has disturbed, flat if it is so within rounding; else `x`."""
    found = exact_components(x) or {}
    parts = {mask: Fraction(int(c.p), int(c.q)) for mask, c in found.items()}
    if not parts:
        return x
    pivot = max(parts, key=lambda mask: abs(parts[mask]))
    noise, inf = abs(parts[pivot]) * Fraction(TOLERANCE), 1 << space.n
    if all(abs(c) <= noise for mask, c in parts.items() if not mask & inf):
        parts = {mask: c for mask, c in parts.items() if mask & inf}
    if not pivot:
        return x
    # Each factor is read off the coordinates that differ from the pivot in one place.
    factors = []
    for rest in (sum(part) for part in combinations([1 << i for i in bits(pivot)], pivot.bit_count() - 1)):
        along = (
            parts.get(rest | 1 << i, 0) * (-1) ** swaps(rest, 1 << i) * axis
            for i, axis in enumerate(space.basis)
            if not rest >> i & 1
        )
        factors.append(sum(along, space(0)))
    blade = wedge(factors)
    blade = evaluated(blade * parts[pivot] / _coefficient(blade, pivot))
    errors = (exact_components(blade - x) or {}).values()
    return blade if all(abs(Fraction(int(c.p), int(c.q))) <= 100 * noise for c in errors) else x
