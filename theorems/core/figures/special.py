"""Special figures, such as equilateral, right, isosceles and flat ones, which random draws never give.

Few points of the square and the triangular lattice make all of these, so such positions are tried in bulk.
A position, from there or from a descent, is then read as exact numbers: fractions, and simple square roots.
The reading is only a guess. Whoever uses it traces the figure again from the exact numbers.
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cache

import numpy as np
from numpy.typing import NDArray

from euclid_ring.operators import CHOICE_OPS, FREE_VECTOR_OPS, Op
from euclid_ring.scalar import Scalar, as_scalar, sqrt
from rewriting import Term
from theorems.core.figures.chart import Chart, by_leaf, chance_for
from theorems.core.figures.confirming import bits_for, retrace
from theorems.core.figures.program import Program
from theorems.core.figures.sampling import Array, Figures
from theorems.core.figures.tracing import Formulas

_HEIGHT = math.sqrt(3) / 2
_LATTICES = np.array([np.eye(3), [[1, 0, 0], [0.5, _HEIGHT, 0], [0, 0, 1]]])
_RATIOS = np.array([0, 1, 0.5, -1, 2, 1 / 3, 2 / 3, 3, -2, -0.5])  # the likeliest first
_LARGEST_DENOMINATOR = 64
_MAX_LANDMARKS = 8
_TRIED = 2000
_KEPT = 24


def lattice_positions(chart: Chart, starts: Array, count: int, chance: np.random.Generator) -> Array:
    """So many positions with small whole coordinates on a lattice, which choose as the starts do."""
    program = chart.program
    positions = starts[np.arange(count) % len(starts)]
    leaves = by_leaf(positions)
    basis = _LATTICES[chance.integers(2, size=count)]
    widths = chance.choice((2, 2, 3, 3, 5), (count, 1, 1))
    # Half the figures take their sizes from the statement's own constants.
    landmarks = [term.value for term in program.terms if term.op == Op.NUMBER][:_MAX_LANDMARKS]
    sizes = np.array([float(x) for x in landmarks if 1e-6 < abs(x) < 1e6] or [1.0])
    scales = np.where(chance.random((count, 1, 1)) < 0.5, 1.0, chance.choice(sizes, (count, 1, 1)))

    def lattice_points(many: int) -> Array:
        steps = chance.integers(widths, size=(count, many, 3)) - (widths - 1) // 2
        steps[..., program.dimension :] = 0
        return np.asarray(steps @ basis)

    placed = np.concatenate([chart.points, chart.vectors])
    leaves[:, placed] = lattice_points(len(placed)) * scales
    ways = lattice_points(len(chart.radials))
    ways[~ways.any(axis=2), 0] = -1.0
    leaves[:, chart.radials] = ways
    shape = count, len(chart.numbers)
    ratios = _RATIOS[chance.integers(2 * widths[:, 0], size=shape)]
    leaves[:, chart.numbers, 0] = np.where(chance.random(shape) < 0.25, chance.choice(sizes, shape), ratios)
    return positions


def special_figures(program: Program, seed: int) -> Figures:
    """Figures of the square lattice with no points that coincide, for hypotheses that only such ones meet."""
    chart = Chart(program)
    chance = chance_for(seed, "lattice")
    count = min(_TRIED, chart.capacity)
    positions = lattice_positions(chart, chart.anywhere(count, chance), count, chance)
    # Floats hold these numbers exactly, so that a sign which seems zero is so.
    figures = chart.real_figures(np.unique(positions[(positions % 0.25 == 0).all(axis=1)], axis=0))
    apart = figures[figures.twins[figures.rows] == 0]
    return retrace(apart[chance.permutation(len(apart))[:_KEPT]], bits_for(program))


def exact_leaves(chart: Chart, position: Array, tolerance: float) -> Formulas | None:
    """Exact numbers for all the leaves that slide, each within the tolerance of the position; or None."""
    dimension = chart.program.dimension
    formulas: dict[Term, list[Term]] = {}
    for leaf, numbers in zip(chart.program.leaves, position.reshape(-1, 3), strict=True):
        if leaf.op in CHOICE_OPS:
            continue
        count = dimension if leaf.op in FREE_VECTOR_OPS or leaf.op == Op.RADIAL else 1
        read = _exact_numbers(numbers[:count], tolerance)
        if leaf.op == Op.RADIAL:
            read = _of_length_one(read or _exact_numbers(numbers[:count] / np.abs(numbers).max(), tolerance))
        if not read:
            return None
        formulas[leaf] = [number.term for number in read]
    return formulas


def _exact_numbers(numbers: Array, tolerance: float) -> list[Scalar]:
    """All of them, or an empty list."""
    read = [exact_number(float(number), tolerance) for number in numbers]
    return [] if any(each is None for each in read) else [each for each in read if each is not None]


def _of_length_one(way: list[Scalar]) -> list[Scalar]:
    square = sum((x * x for x in way), as_scalar(0))
    if square.term.op == Op.NUMBER and not square.term.value:
        return []
    return [x / sqrt(square) for x in way]


def exact_number(number: float, tolerance: float) -> Scalar | None:
    """A short fraction, a number such as (1 + √5)/2, or the root of either, that is this near; or None."""
    if not abs(number) < 1e9:
        return None
    sign = -1 if number < 0 else 1
    square_tolerance = 2 * abs(number) * tolerance
    if (fraction := _fraction(number, tolerance)) is not None:
        return as_scalar(fraction)
    if (fraction := _fraction(number**2, square_tolerance)) is not None:
        return sign * sqrt(fraction)
    if (surd := _surd(abs(number), tolerance)) is not None:
        return sign * surd
    if (surd := _surd(number**2, square_tolerance)) is not None:
        return sign * sqrt(surd)
    return None


def _fraction(number: float, tolerance: float) -> Fraction | None:
    for near in (Fraction(number).limit_denominator(_LARGEST_DENOMINATOR), Fraction(f"{number:.3f}")):
        if abs(near - number) <= tolerance * (1 if near.denominator <= _LARGEST_DENOMINATOR else 1e-4):
            return near
    return None


def _surd(number: float, tolerance: float) -> Scalar | None:
    values, parts = _surds()
    nearest = np.abs(values - number).argmin()
    if abs(values[nearest] - number) > tolerance:
        return None
    whole, times, radicand, denominator = parts[nearest].tolist()
    return as_scalar((whole + times * sqrt(radicand)) / denominator)


@cache
def _surds() -> tuple[Array, NDArray[np.int64]]:
    """The positive numbers (a + b√d)/c with small a, b, c and d, and these four for each."""
    grid = np.meshgrid(np.arange(-9, 10), [-4, -3, -2, -1, 1, 2, 3, 4], [2, 3, 5], [1, 2, 3, 4, 6, 8])
    parts = np.stack(grid, axis=-1).reshape(-1, 4)
    values = (parts[:, 0] + parts[:, 1] * np.sqrt(parts[:, 2])) / parts[:, 3]
    return values[values > 0], parts[values > 0]
