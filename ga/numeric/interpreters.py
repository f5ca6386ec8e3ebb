"""A program's value without compiling it: modulo a prime, in floats, and as SymPy formulas."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ga.numeric.program import Coefficient, Program

_NUMPY_NAMES = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "rounded": "positive"}


def interpret(
    program: Program,
    inputs: Sequence[Sequence[Any]],
    number: Callable[[Coefficient], Any],
    function: Callable[[str, Any], Any],
    finish: Callable[[Any], Any] = lambda value: value,
) -> list[Any]:
    """The outputs. `function` also gives reciprocals, and `finish` is applied to the value of every step."""
    values: list[Any] = []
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
        else:
            value = number(1) if op == "one" else function(op, values[operands[0]])
        values.append(finish(value))
    return [values[index] for index in program.outputs]


def random_prime(generator: random.Random) -> int:
    """A prime of 127 bits that is 3 modulo 4, so that square roots are powers."""
    from flint import fmpz

    while not fmpz(candidate := generator.getrandbits(126) | 1 << 126 | 3).is_probable_prime():
        pass
    return candidate


def residue(value: Coefficient, prime: int) -> int:
    return value.numerator * pow(value.denominator, -1, prime) % prime


def float_function(name: str, value: Any) -> Any:
    return getattr(np, _NUMPY_NAMES.get(name, name))(value)


def formulas(program: Program, names: Sequence[Sequence[str]]) -> list[Any]:
    import sympy

    special = {"reciprocal": lambda x: 1 / x, "fabs": sympy.Abs, "rounded": lambda x: sympy.Float(float(x))}
    inputs = [[sympy.Symbol(name, real=True) for name in argument] for argument in names]
    return interpret(
        program, inputs, sympy.Rational, lambda name, x: (special.get(name) or getattr(sympy, name))(x)
    )
