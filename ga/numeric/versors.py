"""Rotors and motors: their roots, logarithms, normalisation and action.

The principal root or logarithm of a rotor is tried first. Where it does not exist, or is no rotor or
bivector, the rotor is split into turns in orthogonal planes, which the eigenvectors of its matrix give.
"""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from ga.numeric.arrays import Flags
from ga.numeric.batches import (
    body,
    each_item,
    first_answer,
    missing,
    noise,
    non_scalar,
    only_where,
    product_size,
    replaced,
    rescaled,
    size,
    tolerance,
)
from ga.numeric.comparison import FIRST_DIMENSION_WITH_FALSE_VERSORS, is_versor
from ga.numeric.errors import Errors
from ga.numeric.exponential import inverse_sqrt, principal_log, principal_sqrt, reverse_square
from ga.numeric.inversion import inverse_or_nan, with_inverse

if TYPE_CHECKING:
    from ga.numeric.multivector import NumericMultivector

_NO_PRINCIPAL_VALUE = (
    "the multivector has no principal {} (for a rotor such as -1, its negative is the same motion)"
)


def sqrt(x: NumericMultivector, errors: str) -> NumericMultivector:
    def method(items: NumericMultivector) -> NumericMultivector:
        scaled, scale = rescaled(items)
        return first_answer(
            scaled, _root_keeping_rotors, lambda rest: (_log_by_planes(rest) / 2).exp()
        ).geometric(np.sqrt(scale))

    return each_item(method, [x], errors, _NO_PRINCIPAL_VALUE.format("square root"))


def log(x: NumericMultivector, errors: str) -> NumericMultivector:
    def method(items: NumericMultivector) -> NumericMultivector:
        scaled, scale = rescaled(items)
        result = first_answer(scaled, _log_keeping_rotors, _log_by_planes) + np.log(scale)
        rounding = np.where(size(non_scalar(items)) > 0, 8 * noise(x) * size(body(items)) ** 2, 0)
        unit_rotors = _is_rotor(scaled) & (np.abs(items.norm() - 1) <= np.minimum(rounding, 1e-3))
        unit_rotors &= ~missing(result)
        result = replaced(result, unit_rotors, result[unit_rotors].grade(2))
        return result.grade(2) if unit_rotors.all() and 2 in result.grades else result

    return each_item(method, [x], errors, _NO_PRINCIPAL_VALUE.format("logarithm"))


def unit(x: NumericMultivector, errors: str) -> NumericMultivector:
    return each_item(_unit_or_nan, [x], errors, "the multivector has norm zero")


def normalized(x: NumericMultivector, errors: str) -> NumericMultivector:
    return each_item(
        _normalized_or_nan, [x], errors, "the multivector is null or too far from a versor to normalise"
    )


def sandwich(versor: NumericMultivector, x: NumericMultivector, errors: str) -> NumericMultivector:
    def finish(inverted: NumericMultivector) -> NumericMultivector:
        result = versor * x * inverted
        grades = {mask.bit_count() for mask in x._masks}
        stray = result._part(lambda mask: mask.bit_count() not in grades)
        with np.errstate(all="ignore"):
            versor_size = size(rescaled(versor)[0])
            stray, scale = rescaled(stray, x)
            real = size(stray) > tolerance(result) * versor_size**2
        return result if real.any() else result.grade(*grades)

    return with_inverse(versor, finish, errors)


def rotor_between(
    start: NumericMultivector, end: NumericMultivector, *, errors: Errors = "raise"
) -> NumericMultivector:
    """Find a rotor R with `R * start * ~R` a positive multiple of `end`, for non-null blades of one grade.

    It is the direct motion where there is one. Opposite blades get one of their half turns.
    """
    if not all(hasattr(x, "_masks") for x in (start, end)):
        raise TypeError("rotor_between takes two numeric multivectors")
    start, end, _ = start._matched(end)
    cause = "no rotor takes the first object to the second: they must be of one kind, and not null"
    return each_item(_rotor_between, [start, end], errors, cause)


def _rotor_between(start: NumericMultivector, end: NumericMultivector) -> NumericMultivector:
    start, end = _unit_or_nan(start), _unit_or_nan(end)
    result = _direct_rotor(start, end)
    # Opposite objects have no shortest way, so first move one aside by a rotor in general position.
    vectors = start.algebra.basis()
    planes = [a ^ b for a, b in pairwise(vectors)]
    if not planes:
        return result
    for turn in (0.7, -1.9):
        if not (chosen := missing(result) & ~missing(start) & ~missing(end)).any():
            break
        turns = (plane * turn / (1 + 0.3 * k) for k, plane in enumerate(planes))
        aside = sum(turns, start.algebra.scalar(0)).exp()
        result = replaced(result, chosen, _direct_rotor(aside * start[chosen] * ~aside, end[chosen]) * aside)
    return result


def _direct_rotor(start: NumericMultivector, end: NumericMultivector) -> NumericMultivector:
    halfway = 1 + end * inverse_or_nan(start)
    halfway = only_where(
        halfway._part(lambda mask: not mask.bit_count() % 2), size(body(halfway)) > np.sqrt(noise(start))
    )
    rotor = halfway * inverse_sqrt(reverse_square(halfway))
    arrived = (
        size(rotor * start * ~rotor - end)
        <= tolerance(start) * (size(start) + size(end)) * size(body(rotor)) ** 2
    )
    return only_where(rotor, arrived & is_versor(rotor))


def _unit_or_nan(x: NumericMultivector) -> NumericMultivector:
    x, _ = rescaled(x)
    length = x.norm()
    return only_where(x._like(x.values / length[:, None]), length**2 > noise(x) * size(body(x)) ** 2)


def _normalized_or_nan(x: NumericMultivector) -> NumericMultivector:
    x = _unit_or_nan(x)
    square = reverse_square(x)
    return x * inverse_sqrt(square * np.sign(square.coefficient()))


def _is_rotor(x: NumericMultivector) -> Flags:
    """Whether each item is a rotor times a number."""
    even = size(x.involute() - x) < size(x)
    positive: Flags = x.scalar_product(~x).coefficient() > 0
    return is_versor(x) & even & positive


def _root_keeping_rotors(x: NumericMultivector) -> NumericMultivector:
    root = principal_sqrt(x)
    if x.algebra.dimension < FIRST_DIMENSION_WITH_FALSE_VERSORS:
        return root
    return only_where(root, ~_is_rotor(x) | is_versor(root))


def _log_keeping_rotors(x: NumericMultivector) -> NumericMultivector:
    """From six dimensions on, a rotor whose angles add up past π has no bivector as principal logarithm."""
    result = principal_log(x)
    rotors = _is_rotor(x)
    if not rotors.any():
        return result
    kept = result.grade(0, 2)
    valid = size(result - kept) <= np.sqrt(noise(x)) * (1 + product_size(result))
    kept = only_where(kept, valid)
    return kept if rotors.all() else replaced(result, rotors, kept[rotors])


def _log_by_planes(x: NumericMultivector) -> NumericMultivector:
    """Split a rotor's widest turn off, one plane at a time, until the rest has a principal logarithm."""
    result = only_where(x.grade(0), np.zeros(len(x), bool))
    for index in np.flatnonzero(_is_rotor(x)):
        rest = x[index : index + 1]
        total = x.algebra.scalar(0)
        for _ in range(x.algebra.dimension // 2):
            if (turn := _widest_turn(rest[0])) is None:
                break
            rest = (-turn).exp() * rest
            total = total + turn
            if not missing(found := _log_keeping_rotors(rest)).any():
                result = replaced(result, [int(index)], found + total)
                break
    return only_where(result, size(result.exp() - x) <= np.sqrt(noise(x)) * size(x))


def _widest_turn(rotor: NumericMultivector) -> NumericMultivector | None:
    """The bivector of the rotor's widest Euclidean turn, chosen to leave a positive scalar part."""
    algebra = rotor.algebra
    back = ~rotor / rotor.scalar_product(~rotor)
    images = (rotor * algebra.vector(np.eye(algebra.dimension)) * back).to_array(1)
    values, vectors = np.linalg.eig(images.T)
    on_unit_circle = np.abs(np.abs(values) - 1) < 1e-4
    turning = np.flatnonzero(on_unit_circle & (np.abs(values - 1) >= 1e-6))
    # A complex eigenvector spans its plane. A half turn has real ones instead, which pair up.
    spanning = [
        algebra.vector(part)
        for index in sorted(turning, key=lambda index: values[index].real)
        if abs(values[index].real - values[turning].real.min()) < 1e-6
        for part in (vectors[:, index].real, vectors[:, index].imag)
    ]
    for first in spanning:
        for second in spanning:
            plane = first ^ second
            if (square := (plane * plane).coefficient()) < -1e-6 * size(plane) ** 2 and size(plane) > 1e-4:
                plane = plane / np.sqrt(-square)
                doubled = rotor * first * back / first
                angle = np.arctan2(-doubled.scalar_product(plane).coefficient(), doubled.coefficient()) / 2
                if ((-angle * plane).exp() * rotor).coefficient() < 0:
                    angle += -np.pi if angle > 0 else np.pi
                return algebra.scalar(angle).geometric(plane)
    return None
