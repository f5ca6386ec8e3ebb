"""Figures on a small grid, built with complex numbers and none of the library's formulas.

On so small a grid points often coincide or line up, and any value that is not zero is far above rounding.
"""

import operator
from typing import NamedTuple

import euclid_ring as ring
from euclid_ring.plane.shapes import right_isosceles_vertex

TINY = 1e-9


class Undefined(Exception):
    """A construction breaks down."""


def over(x, y):
    if abs(y) < TINY:
        raise Undefined
    return x / y


def cross(u, v):
    return (u.conjugate() * v).imag


def dot(u, v):
    return (u.conjugate() * v).real


def meet(p, u, q, v):
    return p + u * over(cross(q - p, v), cross(u, v))


def unit(v):
    return over(v, abs(v))


def foot(p, a, b):
    return meet(a, b - a, p, 1j * (b - a))


def circumcenter(a, b, c):
    return meet((a + b) / 2, 1j * (b - a), (a + c) / 2, 1j * (c - a))


def bisector_foot(a, b, c):
    over(1, cross(b - a, c - a))
    return meet(a, unit(b - a) + unit(c - a), b, c - b)


def incenter(a, b, c):
    return meet(a, bisector_foot(a, b, c) - a, b, bisector_foot(b, c, a) - b)


def slide(start, direction, chance, steps=(-1, 0, 0.5, 1, 2)):
    unit(direction)
    return start + chance.choice(steps) * direction


def turn(center, through, chance):
    unit(through - center)
    return center + (through - center) * chance.choice([1, 1j, -1, -1j, 0.6 + 0.8j])


class Construction(NamedTuple):
    """`build` takes points, and `place` a source of chance and then their places."""

    count: int
    build: object
    place: object


def fixed(count, build, place):
    return Construction(count, build, lambda chance, *places: place(*places))


CONSTRUCTIONS = {
    "midpoint": fixed(2, ring.midpoint, lambda a, b: (a + b) / 2),
    "mirror": fixed(2, ring.mirror, lambda a, b: 2 * b - a),
    "third": fixed(2, lambda A, B: ring.point_along(A, B, 3), lambda a, b: a + 3 * (b - a)),
    "rotate": fixed(2, lambda A, B: ring.rotate(A, B, 90), lambda a, b: b + 1j * (a - b)),
    "foot": fixed(3, ring.foot, foot),
    "reflect": fixed(3, ring.reflect, lambda p, a, b: 2 * foot(p, a, b) - p),
    "fourth": fixed(3, ring.parallelogram_vertex, lambda a, b, c: a + c - b),
    "circumcenter": fixed(3, ring.circumcenter, circumcenter),
    "orthocenter": fixed(3, ring.orthocenter, lambda a, b, c: a + b + c - 2 * circumcenter(a, b, c)),
    "centroid": fixed(3, ring.centroid, lambda a, b, c: (a + b + c) / 3),
    "incenter": fixed(3, ring.incenter, incenter),
    "excenter": fixed(
        3, ring.excenter, lambda a, b, c: meet(a, incenter(a, b, c) - a, b, 1j * (incenter(a, b, c) - b))
    ),
    "bisector": fixed(
        3, lambda A, B, C: ring.intersection(ring.angle_bisector(B, A, C), ring.line(B, C)), bisector_foot
    ),
    "meet": fixed(
        4,
        lambda A, B, C, D: ring.intersection(ring.line(A, B), ring.line(C, D)),
        lambda a, b, c, d: meet(a, b - a, c, d - c),
    ),
    "tangent meet": fixed(
        4,
        lambda A, B, C, D: ring.intersection(ring.perpendicular_line(A, A, B), ring.parallel_line(B, C, D)),
        lambda a, b, c, d: meet(a, 1j * (b - a), b, d - c),
    ),
    "on line": Construction(
        2, lambda A, B: ring.point_on(ring.line(A, B)), lambda k, a, b: slide(a, b - a, k)
    ),
    "on segment": Construction(
        2, lambda A, B: ring.point_on(ring.segment(A, B)), lambda k, a, b: slide(a, b - a, k, (0.25, 0.5))
    ),
    "on bisector": Construction(
        2,
        lambda A, B: ring.point_on(ring.perpendicular_bisector(A, B)),
        lambda k, a, b: slide((a + b) / 2, 1j * (b - a), k),
    ),
    "on parallel": Construction(
        3, lambda *P: ring.point_on(ring.parallel_line(*P)), lambda k, p, a, b: slide(p, b - a, k)
    ),
    "on perpendicular": Construction(
        3, lambda *P: ring.point_on(ring.perpendicular_line(*P)), lambda k, p, a, b: slide(p, 1j * (b - a), k)
    ),
    "on circle": Construction(
        2, lambda A, B: ring.point_on(ring.circle(A, B)), lambda k, a, b: turn(a, b, k)
    ),
    "on circumcircle": Construction(
        3,
        lambda *P: ring.point_on(ring.circumcircle(*P)),
        lambda k, a, b, c: turn(circumcenter(a, b, c), a, k),
    ),
    "corner": Construction(2, right_isosceles_vertex, lambda k, a, b: slide(a, 1j * (b - a), k, (-1, 1))),
}


class Recipe:
    """Free points, and then constructions on earlier points."""

    def __init__(self, free):
        self.free = ring.points(free)
        self.points = list(self.free)
        self.steps = []

    def add(self, kind, *points):
        point = CONSTRUCTIONS[kind].build(*points).named(f"P{len(self.points)}")
        self.points.append(point)
        self.steps.append((point, CONSTRUCTIONS[kind].place, points))
        return point

    def figure(self, chance):
        """The place of each point that exists, by its term."""
        places = {P.term: complex(chance.randint(-1, 2), chance.randint(-1, 1)) for P in self.free}
        for point, place, points in self.steps:
            try:
                places[point.term] = place(chance, *[value(P.term, places) for P in points])
            except Undefined:
                continue
        return places


def _product(*vectors):
    total = 1
    for u, v in zip(vectors[::2], vectors[1::2], strict=True):
        total *= u.conjugate() * v
    return total


_OPERATIONS = {
    **dict.fromkeys(("add", "plus"), operator.add),
    **dict.fromkeys(("sub", "minus"), operator.sub),
    **dict.fromkeys(("mul", "scale"), operator.mul),
    "div": over,
    "sqrt": lambda x: max(x, 0) ** 0.5,
    "perp": lambda v: 1j * v,
    "dot": lambda *vectors: _product(*vectors).real,
    "bracket": lambda *vectors: _product(*vectors).imag,
}


def value(term, places):
    if term.op in ("point", "free_point"):
        if term not in places:
            raise Undefined
        return places[term]
    if term.op == "number":
        return float(term.value)
    return _OPERATIONS[term.op](*[value(arg, places) for arg in term.args])


_TESTS = {
    "=": lambda x: abs(x) < TINY,
    "!=": lambda x: abs(x) >= TINY,
    ">": lambda x: x >= TINY,
    ">=": lambda x: x > -TINY,
}


def holds(predicate, places):
    try:
        return all(_TESTS[relation](value(term, places)) for term, relation in predicate.atoms)
    except Undefined:
        return False
