"""Exact tests of SymPy coefficients, such as cos(t), at sampled values. SymPy is loaded on first use."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from operator import add, mul
from typing import TYPE_CHECKING

from flint import arb, fmpq

if TYPE_CHECKING:
    import sympy

# SymPy's functions, each with the method of `arb` that encloses it.
_FUNCTIONS = {"Abs": "__abs__"} | {
    name: name for name in ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "log")
}


def admits(symbol: sympy.Symbol, value: fmpq) -> bool:
    """Whether a rational number meets the assumptions on a SymPy symbol."""
    import sympy
    from sympy.core.assumptions import check_assumptions

    return check_assumptions(sympy.Rational(int(value.p), int(value.q)), symbol) is True


def enclose(value: sympy.Expr, scalars: Mapping[str, arb]) -> arb:
    """A ball around a SymPy scalar. It is not finite where the value is not real, or not understood."""
    import sympy

    if value.is_Rational:
        return arb(fmpq(int(value.p), int(value.q)))
    if value.is_Symbol:
        return scalars[value.name]
    if value == sympy.pi:
        return arb.pi()
    if value == sympy.E:
        return arb.const_e()
    name = type(value).__name__
    declared_by_user = not type(value).__module__  # as Function("sin") is
    if declared_by_user or name not in ("Add", "Mul", "Pow", *_FUNCTIONS):
        return arb("nan")
    balls = [enclose(arg, scalars) for arg in value.args]
    if name == "Add":
        return reduce(add, balls)
    if name == "Mul":
        return reduce(mul, balls)
    if name == "Pow":
        return balls[0] ** (int(value.exp) if value.exp.is_Integer else balls[1])
    image: arb = getattr(balls[0], _FUNCTIONS[name])()
    return image
