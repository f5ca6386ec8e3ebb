"""The general vector with given inner products and a given square.

The inner products are linear equations, which leave a flat. On orthogonal axes of that flat the square is
a sum of squares. If two of them factor, the equation is linear in one factor; otherwise one solution is
found on an axis, and its mirror images give all the others.

Over random numbers this gives one real solution. Over indeterminates it gives the generic point of a
family of solutions, and `either_sign` is asked wherever there are two families.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import combinations
from operator import add
from typing import TypeVar

from ga.coefficients import FieldElement
from ga.symbolic.fields import CoordinateField, constant_sign

Vector = list[FieldElement]
Dot = Callable[[Vector, Vector], FieldElement]
Key = TypeVar("Key")


class Unsatisfiable(Exception):
    """The earlier vectors, as they were chosen, leave no solution."""


def _plus(x: Vector, factor: FieldElement, y: Vector) -> Vector:
    if not factor:
        return x
    return [a + factor * b if b else a for a, b in zip(x, y, strict=True)]


def _weighted_squares(weights: Vector, x: Vector) -> FieldElement:
    return reduce(add, (d * t * t for d, t in zip(weights, x, strict=True)))


def solve_linear(rows: Sequence[Vector], size: int, field: CoordinateField) -> tuple[Vector, list[Vector]]:
    """A solution of the equations, each ending in its right side, and the directions left free."""
    pivots: dict[int, Vector] = {}
    for row in rows:
        for column, pivot in pivots.items():
            row = _plus(row, -row[column], pivot)
        lead = next((j for j in range(size) if row[j]), None)
        if lead is None:
            if row[size]:
                raise Unsatisfiable
            continue
        row = [x / row[lead] for x in row]
        pivots = {column: _plus(pivot, -pivot[lead], row) for column, pivot in pivots.items()} | {lead: row}
    point = [pivots[i][size] if i in pivots else field.number(0) for i in range(size)]
    directions = [
        [-pivots[i][j] if i in pivots else field.number(int(i == j)) for i in range(size)]
        for j in range(size)
        if j not in pivots
    ]
    return point, directions


def _orthogonalize(
    directions: list[Vector], dot: Dot
) -> tuple[list[tuple[Vector, FieldElement]], list[Vector]]:
    """Orthogonal directions with their non-zero squares, and the directions orthogonal to all."""
    axes = []
    left = list(directions)
    while left:
        found = next(((i, square) for i, w in enumerate(left) if (square := dot(w, w))), None)
        if found is None:
            pair = next(((i, j) for i, j in combinations(range(len(left)), 2) if dot(left[i], left[j])), None)
            if pair is None:
                break
            left[pair[0]] = _plus(left[pair[0]], 1, left[pair[1]])
            continue
        index, square = found
        axis = left.pop(index)
        axes.append((axis, square))
        left = [_plus(w, -dot(w, axis) / square, axis) for w in left]
    return axes, left


def anywhere(point: Vector, directions: Sequence[Vector], field: CoordinateField) -> Vector:
    """The general point of the flat."""
    for direction in directions:
        point = _plus(point, field.free(), direction)
    return point


def with_square(
    point: Vector,
    directions: list[Vector],
    square: FieldElement,
    dot: Dot,
    field: CoordinateField,
    one_signed: bool,
    mirrored: bool,
) -> Vector:
    """The general vector with this square in a flat.

    `one_signed` says that real directions of the flat never have squares of both signs, and `mirrored`
    that a lone direction may be taken with one sign only.
    """
    axes, null = _orthogonalize(directions, dot)
    for axis, own in axes:
        point = _plus(point, -dot(point, axis) / own, axis)
    for direction in null:
        if slope := dot(point, direction):
            others = [axis for axis, _ in axes]
            others += [_plus(w, -dot(point, w) / slope, direction) for w in null if w is not direction]
            point = anywhere(point, others, field)
            return _plus(point, (square - dot(point, point)) / (slope * 2), direction)
    squares = [own for _, own in axes]
    remainder = square - dot(point, point)
    if field.real:
        one_signed = len(set(map(constant_sign, squares))) < 2
    if remainder or (len(axes) > 1 and not one_signed):
        for (axis, _), t in zip(axes, _on_quadric(squares, remainder, field, mirrored), strict=True):
            point = _plus(point, t, axis)
    return anywhere(point, null, field)


def _easiest_root(
    candidates: Sequence[tuple[Key, FieldElement]], field: CoordinateField
) -> tuple[Key, FieldElement]:
    """Of (key, radicand) pairs, one that needs no new root if possible, with the root of its radicand."""
    usable = [pair for pair in candidates if not field.real or constant_sign(pair[1]) == 1]
    if not usable:
        raise Unsatisfiable
    key, radicand = next((pair for pair in usable if field.known_root(pair[1]) is not None), usable[0])
    return key, field.root(radicand)


def _on_quadric(
    squares: list[FieldElement], total: FieldElement, field: CoordinateField, mirrored: bool
) -> list[FieldElement]:
    """The general t with sum(squares[i] * t[i]**2) == total."""
    count = len(squares)
    pairs = [((i, j), -squares[j] / squares[i]) for i, j in combinations(range(count), 2)]
    if not total or any(field.known_root(ratio) is not None for _, ratio in pairs):
        # Two of the squares factor as u*v, and the equation is linear in v.
        (i, j), ratio = _easiest_root(pairs, field)
        if count == 2 and not total:
            ratio = ratio * field.either_sign()
        t = [field.number(0) if k in (i, j) else field.free() for k in range(count)]
        u = field.free()
        v = (total - _weighted_squares(squares, t)) / (squares[i] * u)
        t[i] = (u + v) / 2
        t[j] = (u - v) / (ratio * 2)
        return t
    j, radius = _easiest_root([(j, total / d) for j, d in enumerate(squares)], field)
    if count == 1:
        return [radius if mirrored else radius * field.either_sign()]
    # Stereographic projection: reflect the solution on axis j in a general hyperplane.
    normal = [field.number(1) if k == j else field.free() for k in range(count)]
    factor = squares[j] * 2 / _weighted_squares(squares, normal)
    return [radius * (-factor * x + int(k == j)) for k, x in enumerate(normal)]
