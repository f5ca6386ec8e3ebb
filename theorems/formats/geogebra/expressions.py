"""The value of a formula in GeoGebra's language, given the objects that have been built."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from euclid_ring import Line, Point, Predicate, Scalar, Vector, point_at
from euclid_ring.plane.coordinates import ORIGIN
from euclid_ring.point import WeightedPoint
from euclid_ring.scalar import as_scalar, describe, exact
from euclid_ring.vector import bracket
from rewriting import Term, walk
from theorems.errors import InputError, quoted, suggestion
from theorems.formats.geogebra.claims import Claims
from theorems.formats.geogebra.commands import OTHER_NAMES, Commands
from theorems.formats.geogebra.conics import conic_forms
from theorems.formats.geogebra.crossings import Crossings
from theorems.formats.geogebra.logic import exactly, logic_forms, passes, settled
from theorems.formats.geogebra.objects import (
    Candidates,
    Movable,
    Output,
    Outputs,
    Part,
    conversions,
    fixed_line,
)
from theorems.formats.geogebra.paths import Paths
from theorems.formats.geogebra.steps import PROVING, TRACING, plain_label
from theorems.formats.reading.commands import Forms, apply_form, convert
from theorems.formats.reading.formulas import Node
from theorems.formats.reading.numbers import OPERATORS, bounded, constant, linear_in_turns, power
from theorems.formats.reading.sketch import Sketch
from theorems.formats.reading.turns import Turn, drawn_rotation

_Arrow = Point | Vector | WeightedPoint  # GeoGebra computes with a point as with its position vector
_COUNTING = ("Polygon", "TriangleCenter", "Vertex", "Element", "Intersect")
# What an argument of these commands may stand for. Elsewhere a segment is also its line and its vector.
_NARROW: dict[str, tuple[type, ...]] = {
    "==": (Scalar, Point),
    "!=": (Scalar, Point),
    "AreEqual": (),
    "AreCongruent": (),
    "Distance": (Point,),
    "Mirror": (Point, Line),
}


class Implication(NamedTuple):
    premise: Predicate
    conclusion: Predicate


class Built(NamedTuple):
    """A labelled object, with the choices behind it; or the error that a use of it is to raise."""

    value: object
    choices: Sequence[Predicate] = ()
    pinned: bool = True


class CountedSlider(Exception):
    """A slider gives a count or an index, so the construction must be followed again with it fixed."""

    def __init__(self, label: str) -> None:
        super().__init__(label)
        self.label = label


class Evaluator:
    def __init__(self, sketch: Sketch, exact_parameters: bool) -> None:
        self.sketch = sketch
        self.pi = sketch.constant("π", math.pi)
        self.conversions = conversions(self._radians)
        self.commands = Commands(sketch, self.as_turn, self.pi)
        self.paths = Paths(sketch, self.as_turn, exact_parameters)
        self.complex_numbers: set[Term] = set()  # points that GeoGebra multiplies as such
        self.sliders: dict[Term, str] = {}
        self._tables = [
            self.paths.forms,
            Crossings(sketch, self.commands.heading).forms,
            conic_forms(sketch),
            logic_forms(sketch, lambda thing: convert(thing, Scalar, self.conversions)),
            Claims(sketch, self.as_turn).forms,
        ]
        known = [*self.commands.names, *(word for table in self._tables for word in table), "If"]
        self._names = {word.lower(): word for word in known}
        self._names |= {other.lower(): word for other, word in OTHER_NAMES.items()}
        self._spellings = [*known, *OTHER_NAMES]
        self.labelled: dict[str, Built] = {}
        self._constants: dict[str, object] = {
            "xAxis": fixed_line(0, 1, 0),
            "yAxis": fixed_line(-1, 0, 0),
            "true": settled("true"),
            "false": settled("false", truth=False),
            **dict.fromkeys(("°", "deg"), Turn.of_degrees(Fraction(1))),
            **dict.fromkeys(("pi", "π"), Turn.of_degrees(Fraction(180))),
        }

    def _radians(self, turn: Turn) -> Scalar:
        if turn.parts:
            return self.sketch.stand_in(
                np.radians(turn.drawn), "the size of an angle, used as a plain number"
            )
        return turn.fixed / 180 * self.pi if turn.fixed else as_scalar(0)

    def as_turn(self, radians: Scalar) -> Turn:
        """The file saves 60° as a rounded number of radians."""
        size = np.degrees(self.sketch.value(radians))
        if constant(radians) is not None and np.isfinite(size):
            near = Fraction(float(size)).limit_denominator(1000)
            if abs(near - size) <= 1e-14 * abs(size):
                return Turn.of_degrees(near)
        angle = drawn_rotation(size, "an angle given in radians", self.sketch)
        return Turn(((Fraction(1), angle),), Fraction(0), size)

    def command(self, written: str, inputs: Sequence[Node]) -> object:
        """All that the command makes. One that we lack is named before its inputs are read."""
        name = self.command_name(written)
        if name == "If":
            return self._branch(inputs)
        return self._call(name, [self.evaluate(node) for node in inputs])

    def command_name(self, written: str) -> str:
        if plain_label(written) in self.labelled:
            self.find(written)  # a function or a custom curve says why it is not supported
        if written.lower() in self._names:
            return self._names[written.lower()]
        if plain_label(written) in self.labelled:
            raise InputError(f"{quoted(written)} is not a command: for a product, write {written} * (...)")
        if written in (*PROVING, *TRACING):
            raise InputError(f"{written} is read as a goal, and nothing can be built on its result")
        raise InputError(
            f"the command {quoted(written)} is not supported{suggestion(written, self._spellings)}"
        )

    def _branch(self, inputs: Sequence[Node]) -> object:
        """If(test, value, test, value, ..., otherwise). Only what the file's figure reaches is read."""
        if len(inputs) < 2:
            raise InputError("If needs a test and a value")
        for test, value in zip(inputs[::2], inputs[1::2], strict=False):
            if passes(self.sketch, convert(self.evaluate(test), Predicate, {})):
                return self.evaluate(value)
        if len(inputs) % 2 == 0:
            raise InputError("If is undefined in the file's figure, where its test fails")
        return self.evaluate(inputs[-1])

    def _forms(self, name: str, args: list[object]) -> Forms:
        forms = {kinds: form for table in self._tables for kinds, form in table.get(name, {}).items()}
        return {**self.commands.forms(name, args), **forms}

    def _call(self, name: str, args: list[object]) -> object:
        if name in _COUNTING:
            for arg in args:
                if isinstance(arg, Scalar) and arg.term in self.sliders:
                    raise CountedSlider(self.sliders[arg.term])
        if name == "||" and all(isinstance(arg, Line | Part) for arg in args):
            raise InputError("|| means 'or': for parallel lines write ∥ or AreParallel")
        if (
            name == "Mirror"
            and args
            and isinstance(args[0], Part)
            and not isinstance(args[-1], Point | Line | Part)
        ):
            raise InputError(f"{args[0].description} cannot be reflected in {describe(args[-1])}")
        allowed = self.conversions
        if name in _NARROW:
            allowed = {pair: change for pair, change in allowed.items() if pair[1] in _NARROW[name]}
        return apply_form(name, self._forms(name, args), args, allowed)

    def evaluate(self, node: Node) -> object:
        value = self._evaluate(node)
        return ORIGIN * (1 - value.weight) + value if isinstance(value, WeightedPoint) else value

    def _evaluate(self, node: Node) -> object:
        if node.kind == "number":
            return as_scalar(exact(float(node.text)))
        if node.kind == "name":
            return self.find(node.text)
        if node.kind == "call":
            return _single(self.command(node.text, node.args), node.text)
        if node.kind == "operator" and node.text in (*OPERATORS, "^", "⊗"):
            return self._arithmetic(node.text, [self._evaluate(arg) for arg in node.args])
        if node.kind == "list":
            return self._list(node.args)
        args = [self.evaluate(arg) for arg in node.args]
        if node.kind == "pair":
            return point_at(*[convert(arg, Scalar, self.conversions) for arg in args])
        if node.text == "→":
            premise, conclusion = (convert(arg, Predicate, {}) for arg in args)
            return Implication(exactly(premise), conclusion)
        return self._call(node.text, args)

    def _list(self, items: Sequence[Node]) -> list[object]:
        """A command that is alone in a list puts all its results there."""
        if len(items) == 1 and items[0].kind == "call":
            result = self.command(items[0].text, items[0].args)
            if isinstance(result, Movable | Candidates):
                raise InputError(f"a list of all the results of {items[0].text} is not supported")
            return list(result.objects) if isinstance(result, Outputs) else [result]
        return [self.evaluate(item) for item in items]

    def find(self, written: str) -> object:
        """The labelled object. What was chosen to build it becomes part of whatever is being built."""
        label = plain_label(written)
        if label not in self.labelled:
            if label in self._constants:
                return self._constants[label]
            raise InputError(f"{quoted(written)} is not defined{self._advice(label)}")
        value, choices, pinned = self.labelled[label]
        if isinstance(value, InputError):
            raise value
        self.sketch.choices = list(dict.fromkeys([*self.sketch.choices, *choices]))
        self.sketch.pinned &= pinned
        return value

    def _advice(self, label: str) -> str:
        if len(label) == 2 and all(letter in self.labelled for letter in label):
            return f"; write Segment({label[0]}, {label[1]}) or Line({label[0]}, {label[1]})"
        if label in ("x", "y"):
            return ": a function or an equation in x and y is read only as a line or conic with its own label"
        return suggestion(label, list(self.labelled)[-200:])

    def _is_complex(self, thing: object) -> bool:
        """Whether it is a point that is shown as a complex number, or is computed from one."""
        if not (self.complex_numbers and isinstance(thing, _Arrow)):
            return False
        return not self.complex_numbers.isdisjoint(walk(_position(thing).term))

    def _arithmetic(self, sign: str, args: list[object]) -> object:
        if len(args) == 1:
            return args[0] if sign == "+" else self._arithmetic("*", [as_scalar(-1), args[0]])
        if turn := linear_in_turns(sign, *args):
            return turn
        left, right = (x if isinstance(x, _Arrow) else convert(x, Scalar, self.conversions) for x in args)
        if sign in ("*", "^") and self._is_complex(left) and (sign == "^" or self._is_complex(right)):
            raise InputError("products and powers of complex numbers are not supported")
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


def _position(thing: _Arrow) -> Vector:
    if isinstance(thing, Vector):
        return thing
    reach: Vector = thing - (thing.weight * ORIGIN if isinstance(thing, WeightedPoint) else ORIGIN)
    return reach


def _single(result: object, command: str) -> object:
    """What a command within a formula stands for. The file saves no coordinates for it."""
    if isinstance(result, Movable):
        return result.make(Output())
    if isinstance(result, Candidates) and len(result.objects) > 1:
        raise InputError(f"{command} has several results: name them in a step of their own")
    return result.objects[0] if isinstance(result, Outputs | Candidates) else result
