"""Points and lines that are given by numbers, on the paper or in the Cartesian frame of the ang_ commands.

Fixed numbers only say where a free point or line is drawn. Numbers that come from the figure are honoured:
the point then has exactly those coordinates.
"""

from __future__ import annotations

import numpy as np

from euclid_ring import Line, Point, line, point_at
from euclid_ring.plane.coordinates import AXES, ORIGIN, line_with_equation
from theorems.formats.gclc.decisions import Value
from theorems.formats.gclc.expressions import Calculator, fixed
from theorems.formats.gclc.scope import Binding, Reading
from theorems.formats.reading.sketch import Sketch

DEFAULTS = {"x": fixed(0), "y": fixed(0), "unit": fixed(10), "stretch": fixed(1)}


def coordinate(P: Point, axis: int) -> Value:
    return Value((P - ORIGIN) | AXES[axis])


class Paper:
    """`frame` has the origin's x and y, the unit, and the stretch of the second axis."""

    def __init__(self, sketch: Sketch, calculator: Calculator, reading: Reading) -> None:
        self.frame = {setting: Binding(value) for setting, value in DEFAULTS.items()}
        self._sketch = sketch
        self._scalar = calculator.scalar
        self._compute = calculator.arithmetic
        self._reading = reading

    def _setting(self, name: str) -> Value:
        value = self._reading.use(self.frame[name])
        assert isinstance(value, Value)
        return value

    def _unit(self, axis: int) -> Value:
        unit = self._setting("unit")
        return self._compute(unit, "*", self._setting("stretch")) if axis else unit

    def point(self, name: str, x: Value, y: Value) -> Point:
        if x.double is None or y.double is None:
            return point_at(self._scalar(x), self._scalar(y))
        return self._sketch.free_point(name, complex(x.double, y.double))

    def from_frame(self, value: Value, axis: int) -> Value:
        return self._compute(self._setting("xy"[axis]), "+", self._compute(self._unit(axis), "*", value))

    def in_frame(self, P: Point, axis: int) -> Value:
        offset = self._compute(coordinate(P, axis), "-", self._setting("xy"[axis]))
        return self._compute(offset, "/", self._unit(axis))

    def line(self, name: str, a: Value, b: Value, c: Value) -> Line:
        """ax + by + c = 0 in the frame. GCLC does not stretch it."""
        level = self._compute(c, "*", self._setting("unit"))
        for factor, axis in ((a, "x"), (b, "y")):
            level = self._compute(level, "-", self._compute(factor, "*", self._setting(axis)))
        if a.double is None or b.double is None or level.double is None:
            return line_with_equation(*map(self._scalar, (a, b, level)))
        normal = np.complex128(complex(a.double, b.double))
        base = -level.double / np.conj(normal)
        step = 10j * normal / abs(normal)
        return line(*[self._sketch.free_point(name, complex(place)) for place in (base, base + step)])
