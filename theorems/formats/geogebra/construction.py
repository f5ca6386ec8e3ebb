"""Following a GeoGebra construction step by step, with its saved coordinates as a guide."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from euclid_ring import Complex, Line, Phrase, Point, Predicate, Scalar, Vector, point_at
from euclid_ring.angles import Angle
from euclid_ring.plane.coordinates import ORIGIN, circle_with_equation, line_with_equation
from euclid_ring.point import WeightedPoint
from euclid_ring.scalar import as_scalar, describe, exact
from euclid_ring.vector import bracket
from theorems.core.statement import MAX_POINTS, Statement
from theorems.errors import InputError, quoted, suggestion
from theorems.formats.geogebra.claims import Claims
from theorems.formats.geogebra.commands import OTHER_NAMES, Commands
from theorems.formats.geogebra.conics import conic_forms
from theorems.formats.geogebra.objects import Candidates, Movable, Outputs, Polygon, Segment, conversions
from theorems.formats.geogebra.steps import ConstructionStep, kind_of, numbers
from theorems.formats.reading.commands import Forms, apply_form, at_line, convert
from theorems.formats.reading.formulas import Node, parse_formula
from theorems.formats.reading.markup import Element
from theorems.formats.reading.numbers import (
    OPERATORS,
    Turn,
    bounded,
    constant,
    drawn_rotation,
    linear_in_turns,
    power,
)
from theorems.formats.reading.sketch import Place, Sketch, first_of

MAX_STEPS = 4 * MAX_POINTS

# A step that makes only these draws or reports something. It matters only if a later step uses it.
_INCIDENTAL = {
    "angle",
    "audio",
    "boolean",
    "button",
    "embed",
    "formula",
    "function",
    "functionnvar",
    "image",
    "inlinetext",
    "interval",
    "list",
    "mindmap",
    "numeric",
    "penstroke",
    "table",
    "text",
    "textfield",
    "video",
}
_Arrow = Point | Vector | WeightedPoint  # GeoGebra computes with a point as with its position vector
_OUTPUT_KINDS: dict[str, type] = {"point": Point, "segment": Segment, "polygon": Polygon, "angle": Turn}
_COMPARING = ("==", "!=", "AreEqual", "AreCongruent")
_COUNTING = ("Polygon", "TriangleCenter", "Vertex", "Element")


class _Unusable(NamedTuple):
    error: InputError


class _Implication(NamedTuple):
    premise: Predicate
    conclusion: Predicate


class _Construction:
    def __init__(self) -> None:
        self.sketch = sketch = Sketch()
        self._pi = sketch.variable("π", math.pi)
        self._conversions = conversions(self._radians)
        self._commands = Commands(sketch, self._as_turn, self._pi)
        self._tables = [conic_forms(sketch), Claims(sketch, self._as_turn).forms]
        self._settings: dict[object, Scalar] = {}  # where each slider stands
        self._objects: dict[str, object] = {
            "xAxis": line_with_equation(0, 1, 0),
            "yAxis": line_with_equation(-1, 0, 0),
            "°": Turn.of_degrees(Fraction(1)),
            **dict.fromkeys(("pi", "π"), Turn.of_degrees(Fraction(180))),
        }

    def _radians(self, turn: Turn) -> Scalar:
        if turn.parts:
            return self.sketch.stand_in(
                np.radians(turn.drawn), "the size of an angle, used as a plain number"
            )
        return turn.fixed / 180 * self._pi

    def _as_turn(self, radians: Scalar) -> Turn:
        """The file saves 60° as a rounded number of radians."""
        size = np.degrees(self.sketch.value(radians))
        if constant(radians) is not None and np.isfinite(size):
            near = Fraction(float(size)).limit_denominator(1000)
            if abs(near - size) <= 1e-14 * abs(size):
                return Turn.of_degrees(near)
        angle = drawn_rotation(size, "an angle given in radians", self.sketch)
        return Turn(((Fraction(1), angle),), Fraction(0), size)

    def follow(self, step: ConstructionStep) -> None:
        try:
            with at_line(step.line, step.command or step.labels[0]):
                self._assign(step, self._result(step))
        except InputError as error:
            if not step.kinds or not step.kinds <= _INCIDENTAL:
                raise
            self._objects |= dict.fromkeys(step.labels, _Unusable(error))

    def _result(self, step: ConstructionStep) -> object:
        if step.command == "PointIn" and step.labels:
            return self._free_object(step.labels[0], step.saved[0])
        if step.command:
            self._forms(step.command, [])  # a command that we lack is named before its inputs are read
            return self._call(step.command, [self.evaluate(parse_formula(text)) for text in step.inputs])
        label = step.labels[0]
        saved = step.saved[0]
        if not step.inputs:
            return self._free_object(label, saved)
        formula = parse_formula(step.inputs[0])
        kind = kind_of(saved)
        if kind in ("line", "conic") and set(formula.names()) <= {"x", "y"} and formula.text == "==":
            return self._free_object(label, saved)
        value = self.evaluate(formula)
        if kind in ("point", "") and formula.kind == "pair" and not any(map(_is_computed, formula.args)):
            return self.sketch.free_point(label, self.sketch.value(convert(value, Point, {})))
        if kind == "angle" and isinstance(value, Scalar):
            return self._as_turn(value)
        wanted = {"point": Point, "vector": Vector}.get(kind, object)
        return convert(value, wanted, self._conversions)

    def _free_object(self, label: str, saved: Element | None) -> object:
        kind = kind_of(saved)
        if kind == "point":
            place = _saved_place(saved)
            return self.sketch.free_point(label, math.nan if place is None else place)
        if kind == "vector":
            tail = self.sketch.free_point(f"{label}_0", 0)
            return self.sketch.free_point(f"{label}_1", complex(*numbers(saved, "coords", "x", "y"))) - tail
        if kind == "line":
            return line_with_equation(*numbers(saved, "coords", "x", "y", "z"))
        if kind == "conic":
            xx, yy, level, xy, x, y = numbers(saved, "matrix", *[f"A{k}" for k in range(6)])
            if xx == yy and not xy:
                return circle_with_equation(xx, 2 * x, 2 * y, level)
            raise InputError("a conic given by its equation is not supported, unless it is a circle")
        if kind in ("numeric", "angle") and saved:
            return self._free_number(label, saved)
        raise InputError(f"a free object of the kind {quoted(kind)} is not supported")

    def _free_number(self, label: str, saved: Element) -> Scalar | Turn:
        """A slider that is shown is a variable. object other number is fixed."""
        [value] = numbers(saved, "value", "val")
        show = saved.child("show")
        fixed = as_scalar(value)
        if not (saved.child("slider") and show and show.attributes.get("object") == "true"):
            return self._as_turn(fixed) if kind_of(saved) == "angle" else fixed
        if kind_of(saved) == "angle":
            half = Complex(1, self.sketch.variable(f"tan({label}/2)", math.tan(value / 2)))
            angle = Angle(half * half, 1 + half.imag**2, Phrase("{}", label))
            return Turn(((Fraction(1), angle),), Fraction(0), np.degrees(value))
        low, high = numbers(saved, "slider", "min", "max")
        if low < high:
            number = self.sketch.variable(label, value, low, high)
        else:
            number = self.sketch.variable(label, value)
        self._settings[number.term] = fixed
        return number

    def _assign(self, step: ConstructionStep, result: object) -> None:
        spare = list(result.objects) if isinstance(result, Outputs | Candidates) else [result]
        for label, saved in zip(step.labels, step.saved, strict=True):
            value: object
            if isinstance(result, Movable):
                value = result.make(_saved_place(saved)) if label else None
            else:
                value = self._take(spare, saved, by_place=isinstance(result, Candidates))
            if value is None:
                cause = f"{quoted(label)} is undefined in the file's figure"
                self._objects[label] = _Unusable(InputError(cause, line=step.line))
            elif label:
                self._objects[label] = self._as_saved(value, label, saved)

    def _take(self, spare: list[object], saved: Element | None, by_place: bool) -> object:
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
            return self.sketch.add(value, label)
        if isinstance(value, Line):
            a, b = numbers(saved, "coords", "x", "y")
            if first_of(np.real(self.sketch.value(value.direction) * complex(b, a))) < 0:
                self._commands.reversed_lines.append(value)
        return _styled(value, saved) if isinstance(value, Turn) and saved else value

    def _forms(self, name: str, args: list[object]) -> Forms:
        name = OTHER_NAMES.get(name, name)
        forms = {kinds: form for table in self._tables for kinds, form in table.get(name, {}).items()}
        forms |= self._commands.forms(name, args)
        if not forms:
            known = [*self._commands.names, *(word for table in self._tables for word in table)]
            raise InputError(f"the command {quoted(name)} is not supported{suggestion(name, known)}")
        return forms

    def _call(self, name: str, args: list[object]) -> object:
        if name in _COUNTING:
            args = [self._settings.get(arg.term, arg) if isinstance(arg, Scalar) else arg for arg in args]
        allowed = self._conversions
        if name in _COMPARING:  # a segment may stand for its length here, but never for its line
            kinds = (Scalar, Point) if name in ("==", "!=") else ()
            allowed = {pair: change for pair, change in allowed.items() if pair[1] in kinds}
        return apply_form(name, self._forms(name, args), args, allowed)

    def evaluate(self, node: Node) -> object:
        value = self._evaluate(node)
        return ORIGIN * (1 - value.weight) + value if isinstance(value, WeightedPoint) else value

    def _evaluate(self, node: Node) -> object:
        if node.kind == "number":
            return as_scalar(exact(float(node.text)))
        if node.kind == "name":
            return self._find(node.text)
        if node.kind == "operator" and node.text in (*OPERATORS, "^", "⊗"):
            return self._arithmetic(node.text, [self._evaluate(arg) for arg in node.args])
        if node.kind == "call":
            self._forms(node.text, [])
        args = [self.evaluate(arg) for arg in node.args]
        if node.kind == "list":
            return args
        if node.kind == "pair":
            return point_at(*[convert(arg, Scalar, self._conversions) for arg in args])
        if node.text == "→":
            return _Implication(*[convert(arg, Predicate, {}) for arg in args])
        return _single(self._call(node.text, args), node.text)

    def _find(self, label: str) -> object:
        label = label if label in self._objects else label.replace("$", "")
        if label not in self._objects:
            raise InputError(f"{quoted(label)} is not defined{suggestion(label, list(self._objects)[-200:])}")
        found = self._objects[label]
        if isinstance(found, _Unusable):
            raise found.error
        return found

    def _arithmetic(self, sign: str, args: list[object]) -> object:
        if len(args) == 1:
            return args[0] if sign == "+" else self._arithmetic("*", [as_scalar(-1), args[0]])
        if turn := linear_in_turns(sign, *args):
            return turn
        left, right = (x if isinstance(x, _Arrow) else convert(x, Scalar, self._conversions) for x in args)
        if isinstance(left, Scalar) and isinstance(right, Scalar) and sign != "⊗":
            value = power(left, right, self.sketch) if sign == "^" else OPERATORS[sign](left, right)
            return bounded(value, self.sketch)
        if isinstance(left, _Arrow) and isinstance(right, _Arrow):
            if sign in "+-":
                return OPERATORS[sign](left, right)
            if sign in "*⊗":
                u, v = map(_position, (left, right))
                return u | v if sign == "*" else bracket(u, v)
        elif sign == "*" or (sign == "/" and isinstance(right, Scalar)):
            return OPERATORS[sign](left, right)
        elif sign == "^" and isinstance(left, _Arrow) and constant(right) == 2:
            return _position(left).square
        raise InputError(f"cannot apply {sign} to {describe(left)} and {describe(right)}")

    def goal(self, step: ConstructionStep, name: str) -> Statement:
        with at_line(step.line, step.command):
            formulas = [parse_formula(text) for text in step.inputs]
            if not step.command:  # the goal is an expression, Prove(...)
                formulas = list(formulas[0].args)
            claim = self.evaluate(formulas[0]) if len(formulas) == 1 else None
            if isinstance(claim, _Implication):
                self.sketch.pinned = False  # the file's figure need not meet the premise
                return self.sketch.statement(name, claim.conclusion, [claim.premise])
            if not isinstance(claim, Predicate):
                raise InputError("the goal must be one test, such as AreCollinear(A, B, C)")
            return self.sketch.statement(name, claim)


def _is_computed(node: Node) -> bool:
    return any(name not in ("pi", "π") for name in node.names())


def _position(thing: _Arrow) -> Vector:
    if isinstance(thing, Vector):
        return thing
    reach: Vector = thing - (thing.weight * ORIGIN if isinstance(thing, WeightedPoint) else ORIGIN)
    return reach


def _saved_place(saved: Element | None) -> Place | None:
    x, y, z = np.array(numbers(saved, "coords", "x", "y", "z"))
    place = (x + 1j * y) / (1.0 if np.isnan(z) else z)
    return place if np.isfinite(place) else None


def _single(result: object, command: str) -> object:
    """What a command within a formula stands for. The file saves no coordinates for it."""
    if isinstance(result, Movable):
        return result.make(None)
    if isinstance(result, Candidates) and len(result.objects) > 1:
        raise InputError(f"{command} has several results: name them in a step of their own")
    return result.objects[0] if isinstance(result, Outputs | Candidates) else result


def _styled(turn: Turn, saved: Element) -> Turn:
    """In the range that the angle's settings ask for."""
    [style] = numbers(saved, "angleStyle", "val")
    old = saved.child("allowReflexAngle")
    if style == 1 or (old and old.attributes.get("val") == "false"):
        return turn.principal().unsigned()
    if style == 2:
        return Turn.of_degrees(Fraction(360)) - turn.principal().unsigned()
    return turn.anticlockwise() if style == 0 and turn.parts else turn


def statement(steps: list[ConstructionStep], index: int | None, name: str) -> Statement:
    """The construction with the goal that is its step number `index`, or the whole of it with none."""
    if len(steps) > MAX_STEPS:
        raise InputError(f"a construction may have at most {MAX_STEPS:,} steps")
    with np.errstate(all="ignore"):
        construction = _Construction()
        for step in steps:
            if not step.is_goal:
                construction.follow(step)
        return construction.sketch.whole(name) if index is None else construction.goal(steps[index], name)
