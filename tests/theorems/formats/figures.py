"""An oracle for readers: a statement's figure in complex coordinates, and textbook tests of it."""

import cmath
import math
import operator
import random
from fractions import Fraction

TOLERANCE = 1e-7


class NoFigure(Exception):
    pass


def _product(vectors):
    return math.prod(v if k % 2 else v.conjugate() for k, v in enumerate(vectors))


def _root(x):
    if x < -1e-12:
        raise NoFigure
    return math.sqrt(max(x, 0))


def _either(rng, middle, direction, square, *avoided):
    roots = [middle + sign * _root(square) * direction for sign in (1, -1)]
    roots = [root for root in roots if all(abs(root - other) > 1e-6 for other in avoided)]
    if not roots:
        raise NoFigure
    return rng.choice(roots)


def _value(term, args, rng):
    plain = {"plus": operator.add, "minus": operator.sub, "scale": operator.mul, "div": operator.truediv}
    if term.op in plain or term.op in ("add", "sub", "mul"):
        return (plain.get(term.op) or getattr(operator, term.op))(*args)
    return {
        "number": lambda: float(term.value),
        "cos": lambda: math.cos(math.pi * term.value),
        "sign": lambda: rng.choice((1, -1)),
        "sqrt": _root,
        "dot": lambda *vectors: _product(vectors).real,
        "bracket": lambda *vectors: _product(vectors).imag,
        "free_point": lambda: complex(rng.uniform(-2, 2), rng.uniform(-2, 2)),
        "point": lambda place: place,
        "perp": lambda v: 1j * v,
        "along": lambda v: rng.uniform(-2, 2) * v,
        "radial": lambda x: cmath.rect(_root(x), rng.uniform(0, 7)),
        "trisector": lambda u, v: u * (1 + cmath.rect(1, 2 * cmath.phase(v / u) / 3)),
        "either": lambda *parts: _either(rng, *parts),
    }[term.op](*args)


class Figure:
    def __init__(self, statement, rng):
        self._values, self._rng = {}, rng
        self.points = {statement.names[point.term]: self.value(point.term) for point in statement.points}
        limits = [limit for limits in statement.limits.values() for limit in limits]
        if not all(map(self.holds, [*statement.given, *limits])):
            raise NoFigure

    def value(self, term):
        if term not in self._values:
            self._values[term] = _value(term, [self.value(arg) for arg in term.args], self._rng)
        return self._values[term]

    def holds(self, predicate):
        tests = {"=": close, "!=": lambda x: not close(x), ">": lambda x: x > 0, ">=": lambda x: x >= 0}
        return all(tests[relation](self.value(term)) for term, relation in predicate.atoms)

    def shows(self, relation):
        name, *words = relation.split()
        return RELATIONS[name](
            *[self.points[word] if word in self.points else Fraction(word) for word in words]
        )


def figures(statement, count=6):
    rng, found = random.Random(0), []
    for _ in range(100 * count):
        try:
            figure = Figure(statement, rng)
        except NoFigure:
            continue
        if all(abs(place) < 8 for place in figure.points.values()):
            found.append(figure)
            if len(found) == count:
                return found
    raise NoFigure


def close(x, y=0):
    return abs(x - y) < TOLERANCE


def _real(z):
    return close(z.imag / abs(z))


def _turn(a, b, c, d):
    return (d - c) / (b - a)


RELATIONS = {
    "coll": lambda a, b, c: _real(_turn(a, b, a, c)),
    "para": lambda *ends: _real(_turn(*ends)),
    "perp": lambda *ends: _real(1j * _turn(*ends)),
    "cong": lambda a, b, c, d: close(abs(b - a), abs(d - c)),
    "cyclic": lambda a, b, c, d: _real(_turn(c, a, c, b) / _turn(d, a, d, b)),
    "eqangle": lambda *ends: _real(_turn(*ends[:4]) / _turn(*ends[4:])),
    "eqratio": lambda *ends: close(abs(_turn(*ends[:4])), abs(_turn(*ends[4:]))),
    "rconst": lambda a, b, c, d, top, bottom=1: close(abs(_turn(c, d, a, b)), top / bottom),
    "lconst": lambda a, b, length: close(abs(b - a), length),
    "s_angle": lambda a, b, x, size: RELATIONS["aconst"](b, a, b, x, size),
    "aconst": lambda a, b, c, d, size: _real(_turn(a, b, c, d) / cmath.rect(1, math.radians(size))),
    "obtuse": lambda a, b, c: _turn(b, a, b, c).real < 0,
    "acute": lambda a, b, c: _turn(b, a, b, c).real > 0,
    "left": lambda a, b, c: _turn(a, b, a, c).imag > 0,
    "apart": lambda a, b: abs(b - a) > 1e-4,
    "same_side": lambda p, q, a, b: _turn(a, b, a, p).imag * _turn(a, b, a, q).imag > 0,
    "across": lambda p, q, a, b: _turn(a, b, a, p).imag * _turn(a, b, a, q).imag < 0,
}
