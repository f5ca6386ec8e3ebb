"""The formulas of `expression`, `while` and `if_then_else`. Angles are numbers of degrees."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from euclid_ring import Angle, Scalar, sqrt
from euclid_ring.scalar import as_scalar
from theorems.errors import InputError, quoted, suggestion
from theorems.formats.gclc.decisions import OPPOSITES, Value, angle_conditions, as_turn, outcome
from theorems.formats.gclc.scope import Reading, Unsupported
from theorems.formats.reading.formulas import Node
from theorems.formats.reading.numbers import OPERATORS, RELATIONS, bounded, linear_in_turns, power
from theorems.formats.reading.sketch import Sketch, first_of
from theorems.formats.reading.turns import Turn, drawn_rotation

_INEXACT: dict[str, np.ufunc] = {
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "exp": np.exp,
    "log": np.log,
    "log10": np.log10,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "atanh": np.arctanh,
}
_IN_DOUBLES: dict[str, np.ufunc] = _INEXACT | {"abs": np.abs, "sqrt": np.sqrt, "pow": np.power}
_ARITIES = dict.fromkeys([*_IN_DOUBLES, "ceil", "floor"], 1) | {"pow": 2, "min": 2, "max": 2, "ite": 3}


def fixed(number: Fraction | int) -> Value:
    return Value(as_scalar(number), float(number))


def _in_doubles(function: Callable[..., float], *args: Value) -> float | None:
    doubles = [np.float64(arg.double) for arg in args if arg.double is not None]
    return float(function(*doubles)) if len(doubles) == len(args) else None


class Calculator:
    """A test that depends on the figure is settled by the drawing, and its outcome goes to `reading`."""

    def __init__(self, sketch: Sketch, find: Callable[[str], Value], reading: Reading) -> None:
        self._sketch = sketch
        self._find = find
        self._reading = reading

    def scalar(self, value: Value) -> Scalar:
        if isinstance(value.number, Scalar):
            return value.number
        return self._sketch.stand_in(value.number.drawn, "the size of an angle, used as a plain number")

    def rotation(self, value: Value) -> Angle:
        turn = as_turn(value.number)
        if isinstance(turn, Turn):
            return turn.rotation(self._sketch)
        return drawn_rotation(self._sketch.value(turn), "a rotation through a computed angle", self._sketch)

    def drawn(self, value: Value) -> float:
        """The number in the file's figure, which must have it."""
        size = value.double
        if size is None:
            number = value.number
            size = first_of(number.drawn if isinstance(number, Turn) else self._sketch.value(number))
        if not math.isfinite(size):
            raise Unsupported("a number that is tested has no value in the file's figure")
        return size

    def holds(self, left: Value, sign: str, right: Value) -> bool:
        """The outcome of a comparison."""
        is_fixed = left.double is not None and right.double is not None
        truth = outcome(sign, self.drawn(left), self.drawn(right), fixed=is_fixed)
        if not is_fixed:
            self._state(left, sign if truth else OPPOSITES[sign], right)
        return truth

    def is_one(self, value: Value) -> bool:
        """`while` and `if_then_else` take the number 1 for true, and any other for false."""
        return not self.holds(value, "!=", fixed(1))

    def settled(self, value: Value) -> float:
        """A number that is to count or to index, and so must be the same in every figure."""
        if value.double is None:
            raise Unsupported("an index or a size depends on the figure; round it with floor or ceil")
        return self.drawn(value)

    def _is_true(self, value: Value) -> bool:
        return self.holds(value, "!=", fixed(0))

    def _state(self, left: Value, sign: str, right: Value) -> None:
        if isinstance(left.number, Turn) or isinstance(right.number, Turn):
            difference = linear_in_turns("-", as_turn(left.number), as_turn(right.number))
            if difference and (conditions := angle_conditions(difference, self._sketch)) is not None:
                self._reading.assume(*conditions)
                return
        self._reading.assume(RELATIONS[sign](self.scalar(left), self.scalar(right)))

    def evaluate(self, node: Node) -> Value:
        if node.kind == "number":
            return fixed(Fraction(node.text))
        if node.kind == "name":
            return self._find(node.text)
        if node.kind == "call":
            return self._call(node)
        if node.text in ("&&", "||"):
            return fixed(int(self._connect(node)))
        args = [self.evaluate(arg) for arg in node.args]
        if node.text in OPERATORS:
            left = args[0] if len(args) == 2 else fixed(0)  # -x is 0 - x
            return self.arithmetic(left, node.text, args[-1])
        if node.text in RELATIONS:
            return fixed(int(self.holds(args[0], node.text, args[1])))
        if node.text == "!":
            return fixed(int(not self._is_true(args[0])))
        return args[-1]

    def _connect(self, node: Node) -> bool:
        """If the first test settles the matter, the second adds no condition."""
        first = self._is_true(self.evaluate(node.args[0]))
        if first == (node.text == "||"):
            return first
        return self._is_true(self.evaluate(node.args[1]))

    def arithmetic(self, left: Value, sign: str, right: Value) -> Value:
        sides = [left.number, right.number]
        if any(isinstance(side, Turn) for side in sides):
            if sign in "+-":
                sides = [as_turn(side) for side in sides]
            if turn := linear_in_turns(sign, *sides):
                return Value(turn)
        number = bounded(OPERATORS[sign](self.scalar(left), self.scalar(right)), self._sketch)
        return Value(number, _in_doubles(OPERATORS[sign], left, right))

    def _call(self, node: Node) -> Value:
        name = node.text
        if name not in _ARITIES:
            raise InputError(f"unknown function {quoted(name)}{suggestion(name, _ARITIES)}")
        if len(node.args) != _ARITIES[name]:
            raise InputError(f"{name} takes {_ARITIES[name]} arguments, not {len(node.args)}")
        if name == "ite":
            return self.evaluate(node.args[1 if self._is_true(self.evaluate(node.args[0])) else 2])
        args = [self.evaluate(arg) for arg in node.args]
        if name in ("min", "max"):
            return self._extreme("<=" if name == "min" else ">=", *args)
        if name in ("ceil", "floor"):
            return self._rounded(args[0], upward=name == "ceil")
        return Value(self._function(name, args), _in_doubles(_IN_DOUBLES[name], *args))

    def _extreme(self, sign: str, first: Value, second: Value) -> Value:
        """Either will do where they are equal, so the condition is not strict."""
        if not RELATIONS[sign](self.drawn(first), self.drawn(second)):
            first, second = second, first
        self.holds(first, sign, second)
        return first

    def _rounded(self, value: Value, *, upward: bool) -> Value:
        """The whole number, with the condition that the value stays in its range."""
        reached, short, step = ("<=", ">", 1) if upward else (">=", "<", -1)
        whole = round(self.drawn(value))
        if not outcome(reached, self.drawn(value), whole, fixed=value.double is not None):
            whole += step
        self.holds(value, reached, fixed(whole))
        self.holds(value, short, fixed(whole - step))
        return fixed(whole)

    def _function(self, name: str, args: list[Value]) -> Scalar | Turn:
        number = args[0].number
        if name == "abs":
            return number.unsigned() if isinstance(number, Turn) else abs(number)
        x = self.scalar(args[0])
        if name == "pow":
            return power(x, self.scalar(args[1]), self._sketch)
        if name == "sqrt":
            return sqrt(x)
        return self._sketch.stand_in(_INEXACT[name](self._sketch.value(x)), f"the function {name}")
