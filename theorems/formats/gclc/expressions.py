"""The formulas of `expression`, `while` and `if_then_else`. Angles are numbers of degrees."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import ceil, floor

import numpy as np

from euclid_ring import Angle, Scalar, sqrt
from euclid_ring.scalar import as_scalar
from theorems.errors import InputError, quoted, suggestion
from theorems.formats.reading.formulas import Node
from theorems.formats.reading.numbers import (
    OPERATORS,
    RELATIONS,
    Turn,
    bounded,
    constant,
    drawn_rotation,
    linear_in_turns,
    power,
)
from theorems.formats.reading.sketch import Sketch, first_of

Number = Scalar | Turn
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
    "ceil": np.ceil,
    "floor": np.floor,
}
_CONNECTIVES: dict[str, Callable[[list[Fraction | float]], bool]] = {
    "&&": all,
    "||": any,
    "!": lambda values: not values[0],
}
_ARITIES = dict.fromkeys([*_INEXACT, "abs", "sqrt"], 1) | {"pow": 2, "min": 2, "max": 2, "ite": 3}


class Calculator:
    """Tests are decided by the file's figure."""

    def __init__(self, sketch: Sketch, find: Callable[[str], Number]) -> None:
        self._sketch = sketch
        self._find = find

    def scalar(self, number: Number) -> Scalar:
        if isinstance(number, Scalar):
            return number
        return self._sketch.stand_in(number.drawn, "the size of an angle, used as a plain number")

    def rotation(self, number: Number) -> Angle:
        turn = _as_turn(number)
        if isinstance(turn, Turn):
            return turn.rotation(self._sketch)
        return drawn_rotation(self._sketch.value(turn), "a rotation through a computed angle", self._sketch)

    def drawn(self, number: Number) -> Fraction | float:
        value = constant(number)
        return first_of(self._sketch.value(self.scalar(number))) if value is None else value

    def evaluate(self, node: Node) -> Number:
        if node.kind == "number":
            return as_scalar(Fraction(node.text))
        if node.kind == "name":
            return self._find(node.text)
        if node.kind == "call":
            return self._call(node)
        args = [self.evaluate(arg) for arg in node.args]
        if node.text in OPERATORS:
            left = args[0] if len(args) == 2 else as_scalar(0)  # -x is 0 - x
            return self._arithmetic(node.text, left, args[-1])
        values = [self.drawn(arg) for arg in args]
        if node.text in RELATIONS:
            return as_scalar(int(RELATIONS[node.text](*values)))
        if node.text in _CONNECTIVES:
            return as_scalar(int(_CONNECTIVES[node.text](values)))
        raise InputError(f"GCLC has no operator {quoted(node.text or ',')}; a power is written pow(x, n)")

    def _arithmetic(self, sign: str, left: Number, right: Number) -> Number:
        if isinstance(left, Turn) or isinstance(right, Turn):
            sides = map(_as_turn, (left, right)) if sign in "+-" else (left, right)
            if turn := linear_in_turns(sign, *sides):
                return turn
        return bounded(OPERATORS[sign](self.scalar(left), self.scalar(right)), self._sketch)

    def _call(self, node: Node) -> Number:
        name = node.text
        if name not in _ARITIES:
            raise InputError(f"unknown function {quoted(name)}{suggestion(name, _ARITIES)}")
        if len(node.args) != _ARITIES[name]:
            raise InputError(f"{name} takes {_ARITIES[name]} arguments, not {len(node.args)}")
        if name == "ite":
            return self.evaluate(node.args[1 if self.drawn(self.evaluate(node.args[0])) else 2])
        args = [self.evaluate(arg) for arg in node.args]
        if name == "min":
            return min(args, key=self.drawn)
        if name == "max":
            return max(args, key=self.drawn)
        if name == "abs":
            return args[0].unsigned() if isinstance(args[0], Turn) else abs(args[0])
        x = self.scalar(args[0])
        if name == "pow":
            return power(x, self.scalar(args[1]), self._sketch)
        if name == "sqrt":
            return sqrt(x)
        if name in ("ceil", "floor") and (value := constant(x)) is not None:
            return as_scalar(ceil(value) if name == "ceil" else floor(value))
        return self._sketch.stand_in(_INEXACT[name](self._sketch.value(x)), f"the function {name}")


def _as_turn(number: Number) -> Number:
    value = constant(number)
    return number if value is None else Turn.of_degrees(value)
