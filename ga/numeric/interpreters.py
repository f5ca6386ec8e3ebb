"""A program's value without compiling it: modulo a prime, in floats, and as SymPy formulas."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ga.numeric.arrays import Floats
from ga.numeric.program import Coefficient, Program

if TYPE_CHECKING:
    import sympy

Value = TypeVar("Value")
_NUMPY_NAMES = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "rounded": "positive"}


def interpret(
    program: Program,
    inputs: Sequence[Sequence[Value]],
    number: Callable[[Coefficient], object],
    function: Callable[[str, Value], Value],
    finish: Callable[[Value], Value] = lambda value: value,
) -> list[Value]:
    """The outputs. `function` also gives reciprocals, and `finish` is applied to the value of every step."""
    values: list[Any] = []
    value: Any  # the arithmetic is that of whatever the caller's functions return
    for op, *operands in program.steps:
        if op == "mul":
            value = values[operands[0]] * values[operands[1]]
        elif op == "sum":
            value = number(0)
            for c, i in operands:
                if c == 1:
                    value = value + values[i]
                elif c == -1:
                    value = value - values[i]
                else:
                    value = value + number(c) * values[i]
        elif op == "input":
            value = inputs[operands[0]][operands[1]]
        elif op == "one":
            value = number(1)
        else:
            value = function(op, values[operands[0]])
        values.append(finish(value))
    return [values[index] for index in program.outputs]


def random_prime(generator: random.Random) -> int:
    """A prime of 127 bits that is 3 modulo 4, so that square roots are powers."""
    from flint import fmpz

    while True:
        candidate = generator.getrandbits(126) | 1 << 126 | 3
        if fmpz(candidate).is_probable_prime():
            return candidate


def residue(value: Coefficient, prime: int) -> int:
    return value.numerator * pow(value.denominator, -1, prime) % prime


def float_function(name: str, value: Floats) -> Floats:
    function: Callable[[Floats], Floats] = getattr(np, _NUMPY_NAMES.get(name, name))
    return function(value)


def formulas(program: Program, names: Sequence[Sequence[str]]) -> list[sympy.Expr]:
    import sympy

    special = {"reciprocal": lambda x: 1 / x, "fabs": sympy.Abs, "rounded": lambda x: sympy.Float(float(x))}
    inputs = [[sympy.Symbol(name, real=True) for name in argument] for argument in names]
    return interpret(
        program, inputs, sympy.Rational, lambda name, x: (special.get(name) or getattr(sympy, name))(x)
    )
