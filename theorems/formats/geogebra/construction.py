"""Following a GeoGebra construction step by step, with its saved coordinates as a guide.

A step that cannot be read is no fault until something uses it. Each label keeps the choices that were taken
from the drawing to build it, so that a goal states only those that it rests on.
"""

from __future__ import annotations

import math
from collections.abc import Container, Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction

import numpy as np

from euclid_ring import Complex, Line, Phrase, Point, Predicate, Scalar, Vector, degrees
from euclid_ring.angles import Angle
from euclid_ring.scalar import as_scalar
from theorems.errors import InputError, quoted
from theorems.formats.geogebra.expressions import Built, Evaluator
from theorems.formats.geogebra.logic import setting, settled
from theorems.formats.geogebra.objects import (
    Arc,
    Candidates,
    Movable,
    Output,
    Outputs,
    Polygon,
    Ray,
    Segment,
    fixed_circle,
    fixed_line,
)
from theorems.formats.geogebra.quadratics import conic_with_equation
from theorems.formats.geogebra.steps import ConstructionStep, is_set, kind_of, numbers, plain_label
from theorems.formats.reading.commands import at_line, convert
from theorems.formats.reading.formulas import Node, parse_formula
from theorems.formats.reading.markup import Element
from theorems.formats.reading.sides import worded
from theorems.formats.reading.sketch import Place, Sketch, first_of
from theorems.formats.reading.turns import Turn

_OUTPUT_KINDS: dict[str, type] = {"point": Point, "segment": Segment, "polygon": Polygon, "angle": Turn}


class Construction:
    """`fixed` holds the labels of the sliders that are to stay where the file has them."""

    def __init__(self, sketch: Sketch, fixed: Container[str], exact_parameters: bool) -> None:
        self.sketch = sketch
        self.evaluator = Evaluator(sketch, exact_parameters)
        self._fixed = fixed

    def start_afresh(self) -> None:
        """What is built next rests on no choice yet."""
        self.sketch.choices = []
        self.sketch.pinned = True

    def follow(self, step: ConstructionStep) -> None:
        self.start_afresh()
        with self._deferring(step, step.labels):
            self._assign(step, self._result(step))

    @contextmanager
    def _deferring(self, step: ConstructionStep, labels: tuple[str, ...]) -> Iterator[None]:
        """A fault within this is kept for whatever uses the labels."""
        try:
            with at_line(step.line, step.subject):
                yield
        except InputError as error:
            self.evaluator.labelled |= dict.fromkeys(map(plain_label, filter(None, labels)), Built(error))

    def _result(self, step: ConstructionStep) -> object:
        evaluator = self.evaluator
        if step.fault:
            raise InputError(step.fault)
        if step.command:
            evaluator.command_name(step.command)  # one that we lack is named before its inputs are read
            return evaluator.command(step.command, [parse_formula(text) for text in step.inputs])
        label, saved = step.labels[0], step.saved[0]
        if not step.inputs:
            return self._free_object(label, saved)
        kind = kind_of(saved)
        if kind in ("text", "function", "functionnvar", "implicitpoly", "curvecartesian"):
            raise InputError(f"an object of the kind {quoted(kind)} is not supported")
        formula = parse_formula(step.inputs[0])
        if kind in ("line", "conic") and set(formula.names()) <= {"x", "y"} and formula.text == "==":
            return self._free_object(label, saved)
        if formula.kind == "call":
            value = evaluator.command(formula.text, formula.args)
            if isinstance(value, Movable | Candidates | Outputs):
                return value
        else:
            value = evaluator.evaluate(formula)
        if kind in ("point", "") and formula.kind == "pair" and not any(map(_is_computed, formula.args)):
            return self.sketch.free_point(label, self.sketch.value(convert(value, Point, {})))
        if kind == "angle" and isinstance(value, Scalar):
            return evaluator.as_turn(value)
        wanted = {"point": Point, "vector": Vector, "numeric": Scalar}.get(kind, object)
        if wanted is Scalar and isinstance(value, Turn):
            return value
        return convert(value, wanted, evaluator.conversions)

    def _free_object(self, label: str, saved: Element | None) -> object:
        kind = kind_of(saved)
        if kind == "point":
            place = saved_place(saved)
            return self.sketch.free_point(label, math.nan if place is None else place)
        if kind == "vector":
            tail = self.sketch.free_point(f"{label}_0", 0)
            return self.sketch.free_point(f"{label}_1", complex(*numbers(saved, "coords", "x", "y"))) - tail
        if kind == "line":
            return fixed_line(*numbers(saved, "coords", "x", "y", "z"))
        if kind == "conic":
            xx, yy, level, xy, x, y = numbers(saved, "matrix", *[f"A{k}" for k in range(6)])
            if xx == yy and not xy:
                return fixed_circle(xx, 2 * x, 2 * y, level)
            return conic_with_equation(xx, 2 * xy, yy, 2 * x, 2 * y, level)
        if kind in ("numeric", "angle") and saved:
            return self._free_number(label, saved)
        if kind == "boolean":
            truth = is_set(saved, "value")
            self.sketch.assume(setting("{} is {}, as it is saved", label, str(truth).lower()))
            return settled("{}", label, truth=truth)
        raise InputError(f"a free object of the kind {quoted(kind)} is not supported")

    def _free_number(self, label: str, saved: Element) -> Scalar | Turn:
        """A slider that is shown is a variable. Any other number is fixed."""
        [value] = numbers(saved, "value", "val")
        is_slider = saved.child("slider") is not None
        is_angle = kind_of(saved) == "angle"
        if not (is_slider and is_set(saved, "show", "object")) or plain_label(label) in self._fixed:
            fixed = self.evaluator.as_turn(as_scalar(value)) if is_angle else as_scalar(value)
            if is_slider:
                self.sketch.assume(setting("{} = {}, as it is saved", label, fixed))
            return fixed
        low, high = numbers(saved, "slider", "min", "max")
        if is_angle:
            return self._angle_slider(label, value, low, high)
        if low < high:
            number = self.sketch.variable(label, value, low, high)
        else:
            number = self.sketch.variable(label, value)
        self.evaluator.sliders[number.term] = plain_label(label)
        return number

    def _angle_slider(self, label: str, value: float, low: float, high: float) -> Turn:
        tangent = self.sketch.variable(f"tan({label}/2)", math.tan(value / 2))
        half = Complex(1, tangent)
        angle = Angle(half * half, 1 + tangent**2, Phrase("{}", label))
        turn = Turn.measured(angle, self.sketch).anticlockwise()
        if not (low >= 0 and high <= math.tau + 1e-9) and math.isfinite(low + high):
            # Its size may be outside one turn, so the count of turns is the drawing's.
            turns = round((math.degrees(value) - first_of(turn.drawn)) / 360)
            turn += Turn.of_degrees(Fraction(360 * turns))
            least = math.degrees(value) // 180 * 180
            self.sketch.assume(setting("{} is from {}° to {}°", label, int(least), int(least + 180)))
            for condition in turn.size_conditions(self.sketch):
                self.sketch.assume(condition)
        if 0 < high - low < math.tau - 1e-9:
            self.sketch.assume(_in_range(angle, math.degrees(low), math.degrees(high)))
        return turn

    def _assign(self, step: ConstructionStep, result: object) -> None:
        spare = list(result.objects) if isinstance(result, Outputs | Candidates) else [result]
        for rank, (label, saved) in enumerate(zip(step.labels, step.saved, strict=True), 1):
            with self._deferring(step, (label,)):
                value: object
                if isinstance(result, Movable):
                    value = result.make(Output(label, saved_place(saved), rank)) if label else None
                else:
                    value = self._take(spare, saved, by_place=isinstance(result, Candidates))
                if value is None:
                    raise InputError(f"{quoted(label)} is undefined in the file's figure")
                if label:
                    value = self._as_saved(value, label, saved)
                    built = Built(value, tuple(self.sketch.choices), self.sketch.pinned)
                    self.evaluator.labelled[plain_label(label)] = built

    def _take(self, spare: list[object], saved: Element | None, by_place: bool) -> object:
        if by_place and len(spare) == 1 and not (saved and saved.child("coords")):
            return spare.pop()
        kind = _OUTPUT_KINDS.get(kind_of(saved), object) if len(spare) > 1 else object
        ranks = {
            k: self._gap(each, saved) if by_place else 0.0
            for k, each in enumerate(spare)
            if isinstance(each, kind)
        }
        best = min((k for k in ranks if math.isfinite(ranks[k])), key=ranks.__getitem__, default=None)
        return None if best is None else spare.pop(best)

    def _gap(self, thing: object, saved: Element | None) -> float:
        """How far a point or line lies from where the file has it."""
        a, b, c = np.array(numbers(saved, "coords", "x", "y", "z"))
        if isinstance(thing, Point):
            return first_of(abs(self.sketch.value(thing) - (a + 1j * b) / c))
        assert isinstance(thing, Line)
        base, direction = self.sketch.value(thing.base), self.sketch.value(thing.direction)
        ends = base, base + direction / abs(direction)
        near, far = (abs(a * end.real + b * end.imag + c) for end in ends)
        return first_of(near + far)

    def _as_saved(self, value: object, label: str, saved: Element | None) -> object:
        if isinstance(value, Point):
            point = self.sketch.add(value, label)
            style = saved.child("coordStyle") if saved else None
            if style and style.attributes.get("style") == "complex":
                self.evaluator.complex_numbers.add(point.term)
            return point
        if isinstance(value, Segment | Ray | Arc):
            return replace(value, outlying=is_set(saved, "outlyingIntersections"))
        if isinstance(value, Line):
            a, b = numbers(saved, "coords", "x", "y")
            commands = self.evaluator.commands
            if first_of(np.real(self.sketch.value(commands.heading(value)) * complex(b, a))) < 0:
                return commands.reversed(value)
        return _styled(value, saved) if isinstance(value, Turn) and saved else value


def _in_range(angle: Angle, low: float, high: float) -> Predicate:
    """The angle is within a slider's range, widened to whole degrees."""
    least, most = math.floor(low + 1e-9), math.ceil(high - 1e-9)
    start, end = degrees(least), degrees(most)
    chord, reach = end - start, angle.ray - start * angle.size
    return worded((~chord * reach).imag <= 0, "{} is from {}° to {}°", angle, least, most)


def _is_computed(node: Node) -> bool:
    return any(name not in ("pi", "π") for name in node.names())


def saved_place(saved: Element | None) -> Place | None:
    x, y, z = np.array(numbers(saved, "coords", "x", "y", "z"))
    place = (x + 1j * y) / (1.0 if np.isnan(z) else z)
    return place if np.isfinite(place) else None


def _styled(turn: Turn, saved: Element) -> Turn:
    """In the range that the angle's settings ask for."""
    [style] = numbers(saved, "angleStyle", "val")
    if style == 1 or (saved.child("allowReflexAngle") and not is_set(saved, "allowReflexAngle")):
        return turn.principal().unsigned()
    if style == 2 or is_set(saved, "forceReflexAngle"):
        return Turn.of_degrees(Fraction(360)) - turn.principal().unsigned()
    is_full_turn = not turn.parts and turn.fixed == 360
    return turn.anticlockwise() if style == 0 and not is_full_turn else turn
