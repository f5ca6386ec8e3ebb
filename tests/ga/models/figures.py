"""Exact coordinates, as an oracle that shares no code with the models."""

from fractions import Fraction
from random import Random

import numpy as np
import sympy


def draw(seed, count, dimension, spread=30):
    random = Random(seed)
    rows = [[Fraction(random.randint(-spread, spread), 3) for _ in range(dimension)] for _ in range(count)]
    return list(np.array(rows, dtype=object))


def solve(rows, right):
    return np.array([Fraction(x.p, x.q) for x in sympy.Matrix(rows).LUsolve(sympy.Matrix(right))])


def det(rows):
    x = sympy.Matrix([list(row) for row in rows]).det()
    return Fraction(x.p, x.q)


def norm2(v):
    return v @ v


def cross(u, v):
    return np.array([u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]])


def in_span(first, others, right):
    steps = [other - first for other in others]
    weights = solve([[u @ v for v in steps] for u in steps], [right(u) for u in steps])
    return first + sum(w * u for w, u in zip(weights, steps, strict=True))


def circumcenter(first, *others):
    return in_span(first, others, lambda u: norm2(u) / 2)


def foot(point, first, *others):
    return in_span(first, others, lambda u: (point - first) @ u)


def at(model, point):
    return np.array(model.coordinates(point))


def same(model, point, coordinates):
    return model.coordinates(point) == tuple(coordinates)
