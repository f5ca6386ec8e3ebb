"""Values for symbols, as traced functions of free random numbers, that meet the symbols' assumptions.

One program serves every sample, in floats or modulo a prime, so it can take no decision on a value. Hence
these formulas have no cases: a vector of given square is a known one in a random mirror, and inner products
are met by moves along random directions. `ga/symbolic/placement.py`, whose values are exact, does take
decisions, and so finds the general solution that a proof needs.
"""

from __future__ import annotations

from fractions import Fraction
from functools import reduce

from ga.numeric.program import Traced
from ga.numeric.tracing import Tracer, symbol_masks
from ga.symbolic import blades
from ga.symbolic.blades import Blades
from ga.symbolic.grading import KEPT_GRADE
from ga.symbolic.multivector import Multivector
from ga.symbolic.ops import Inventory
from rewriting import Term, walk

_MAX_DIMENSION = 10
_DIMENSION_FOR_MULTIVECTORS = 5
# Keeps a starting point near the origin, where a line through it is likely to meet a real sphere.
_SMALL = Fraction(1, 16)


def signature_for(identity: Multivector) -> tuple[int, int]:
    """Where to test an identity of every dimension: room for its vectors and blades to be independent."""
    symbols = [term.value for term in Inventory([identity.term]).symbols]
    squares = [s.square.value for s in symbols if s.square and s.square.op == "number"]
    negative = sum(square <= 0 for square in squares)
    span = negative + sum(max(s.grades) for s in symbols if s.kind in ("vector", "blade"))
    dimension = min(span, _MAX_DIMENSION)
    if general := [s for s in symbols if s.kind == "multivector"]:
        named = [term.value for term in walk(identity.term) if term.op == "grade"]
        named += [max(s.grades) for s in general if s.grades]
        wanted = span + sum(max(s.grades or [_DIMENSION_FOR_MULTIVECTORS]) for s in general)
        full = any(s.grades is None for s in general)
        dimension = min(
            max([min(wanted, _DIMENSION_FOR_MULTIVECTORS + (1 if full else 3)), *named]), _MAX_DIMENSION
        )
    dimension = max(dimension, 3)
    negative = min(negative, dimension - 1)
    return dimension - negative, negative


class Sampler:
    """Binds each symbol in a tracer. `owners` has the symbol behind each argument of the program."""

    def __init__(self, tracer: Tracer) -> None:
        self._tracer = tracer
        self._metric = tracer.metric
        self._dimension = tracer.dimension
        self.owners: list[Term] = []

    def bind(self, symbols: list[Term]) -> dict[Term, Blades]:
        values = {}
        for symbol in sorted(symbols, key=lambda term: term.value.rank):
            values[symbol] = self._value(symbol)
            self._tracer.bind(symbol, values[symbol])
        return values

    def _value(self, symbol: Term) -> Blades:
        declared = symbol.value
        if declared.kind == "blade":
            vectors = [self._free_vector(symbol) for _ in range(max(declared.grades))]
            return reduce(lambda a, b: self._metric.multiply(a, b, KEPT_GRADE["outer"]), vectors)
        if not declared.mentions:
            return self._free(symbol, symbol_masks(symbol, self._dimension))
        return self._reflected(symbol) or self._solved(symbol)

    def _free(self, symbol: Term, masks: tuple[int, ...]) -> Blades:
        self.owners.append(symbol)
        return dict(zip(masks, self._tracer.recorder.argument(len(masks)), strict=True))

    def _free_vector(self, symbol: Term) -> Blades:
        return self._free(symbol, tuple(1 << i for i in range(self._dimension)))

    def _dot(self, a: Blades, b: Blades) -> Traced:
        product = self._metric.multiply(a, b, KEPT_GRADE["scalar_product"])
        return self._tracer.recorder.constant(product.get(0, 0))

    def _scalar(self, term: Term) -> Traced:
        return self._tracer.recorder.constant(self._tracer(term).get(0, 0))

    def _reflected(self, symbol: Term) -> Blades | None:
        """A known vector of the right square in a random mirror, which takes no square root."""
        square = symbol.value.square
        axes = range(self._dimension)
        rank = sum(any(self._metric.inner(i, j) for j in axes) for i in axes)
        if symbol.value.inner or square.op != "number" or rank < (2 if square.value else 3):
            return None
        candidates = [{1 << i: 1} for i in axes if self._metric.inner(i, i)]
        candidates += [{1 << i: 1, 1 << j: 1} for i in axes for j in range(i) if self._metric.inner(j, j)]
        candidates += [{1 << i: 1} for i in axes if any(self._metric.inner(i, j) for j in axes)]
        known = next((v for v in candidates if not self._dot(v, v) - square.value), None)
        if known is None:
            return None
        mirror = self._free_vector(symbol)
        image = _moved(known, mirror, -2 * self._dot(known, mirror) / self._dot(mirror, mirror))
        return image if square.value else blades.scale(image, self._free(symbol, (0,))[0])

    def _solved(self, symbol: Term) -> Blades:
        """Meet the inner products one by one, then slide along a line that keeps them to the right square."""
        point = blades.scale(self._free_vector(symbol), _SMALL)
        line = self._free_vector(symbol)
        met: list[tuple[Blades, Blades]] = []
        for other, value in symbol.value.inner[: self._dimension]:
            normal = self._tracer(other)
            direction = _moved(normal, self._free_vector(symbol), _SMALL)
            for earlier, along in met:
                direction = _moved(direction, along, -self._dot(earlier, direction))
            direction = blades.scale(direction, 1 / self._dot(normal, direction))
            point = _moved(point, direction, self._scalar(value) - self._dot(normal, point))
            line = _moved(line, direction, -self._dot(normal, line))
            met.append((normal, direction))
        if len(met) == self._dimension:
            return point
        if symbol.value.square is None:
            return blades.add(point, line)
        a = self._dot(line, line)
        b = self._dot(point, line)
        c = self._dot(point, point) - self._scalar(symbol.value.square)
        return _moved(point, line, -c / (b + (b * b - a * c).apply("sqrt")))


def _moved(point: Blades, direction: Blades, amount: Traced | Fraction) -> Blades:
    return blades.add(point, blades.scale(direction, amount))
