"""Symbolic expressions as straight-line programs on their components."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from math import comb, prod
from typing import TYPE_CHECKING

from ga.numeric.program import Coefficient, Recorder, Traced
from ga.symbolic.blades import Blades, Metric, bits
from ga.symbolic.components import Evaluator, converted
from ga.symbolic.errors import AlgebraError, LimitError
from ga.symbolic.meter import Meter
from rewriting import Term, walk

if TYPE_CHECKING:
    import sympy

MAX_COMPONENTS = 1024
MAX_BLADE_PAIRS = 400_000
_WORK_PER_PRODUCT = 50  # in the units of the symbolic layer's meter
_FUNCTIONS = {"Abs": "fabs"} | {
    name: name for name in ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "log")
}


def symbol_masks(symbol: Term, dimension: int) -> tuple[int, ...]:
    """The basis blades that a symbol has components on: by grade, then in dictionary order."""
    grades = sorted(symbol.value.grades or range(dimension + 1))
    if sum(comb(dimension, grade) for grade in grades) > MAX_COMPONENTS:
        raise LimitError(f"{symbol.value.name} has more than {MAX_COMPONENTS} components")
    return tuple(sum(1 << i for i in chosen) for k in grades for chosen in combinations(range(dimension), k))


def blade_order(mask: int) -> tuple[int, list[int]]:
    return mask.bit_count(), bits(mask)


def blade_name(mask: int, basis_names: Sequence[str]) -> str:
    names = [basis_names[i] for i in bits(mask)]
    if all(len(name) == 2 and name[0] == "e" and name[1].isdigit() for name in basis_names):
        return "e" + "".join(name[1] for name in names) if names else "1"
    return "^".join(names) or "1"


class _ProductMeter(Meter):
    """Counts products of components."""

    def __init__(self) -> None:
        super().__init__(MAX_BLADE_PAIRS * _WORK_PER_PRODUCT)
        self.message = f"in components, the expression takes more than {MAX_BLADE_PAIRS:,} products"

    def __call__(self, left: Blades, right: Blades) -> None:
        self.spend(len(left) * len(right) * _WORK_PER_PRODUCT)


class Tracer:
    """Evaluates terms on traced scalars, once each symbol has been bound to its components."""

    def __init__(self, recorder: Recorder, gram: Sequence[Sequence[Coefficient]]) -> None:
        self.recorder = recorder
        self.dimension = len(gram)
        self.metric = Metric.of(converted(gram, recorder.constant), _ProductMeter())
        self._evaluate = Evaluator(self.metric, len(gram), {}, recorder.constant, exact=True)
        self._scalars: dict[str, Traced] = {}

    def bind(self, symbol: Term, value: Blades) -> None:
        self._evaluate.values[symbol] = value
        if symbol.value.kind == "scalar":
            self._scalars[symbol.value.name] = value[0]

    def __call__(self, root: Term) -> Blades:
        for term in walk(root):
            if term.op == "sympy":
                self._evaluate.values[term] = {0: _traced(term.value, self._scalars, self.recorder)}
        return self._evaluate(root)


def _traced(formula: sympy.Expr, scalars: Mapping[str, Traced], recorder: Recorder) -> Traced:
    """A SymPy coefficient, such as cos(t/2)."""
    if formula.is_Symbol:
        return scalars[formula.name]
    if formula.is_Rational:
        return recorder.constant(Fraction(formula.p, formula.q))
    if formula.is_number and formula.is_real:
        # Its own step, so that sqrt(2)**2 - 2 is seen as rounding error and not worked out as a fraction.
        return recorder.constant(Fraction(float(formula))).apply("rounded")
    parts = [_traced(part, scalars, recorder) for part in formula.args]
    if formula.is_Add:
        return sum(parts, recorder.constant(0))
    if formula.is_Mul:
        return prod(parts, start=recorder.constant(1))
    if formula.is_Pow:
        doubled = 2 * formula.exp
        if not (doubled.is_Integer and abs(doubled) <= 128):
            return (parts[0].apply("log") * parts[1]).apply("exp")
        whole, half = divmod(abs(int(doubled)), 2)
        factors = [parts[0]] * whole
        if half:
            factors.append(parts[0].apply("sqrt"))
        power = prod(factors, start=recorder.constant(1))
        return power if doubled > 0 else 1 / power
    if (name := formula.func.__name__) in _FUNCTIONS:
        return parts[0].apply(_FUNCTIONS[name])
    raise AlgebraError(
        f"cannot evaluate {formula} in floats; the known functions are {', '.join(_FUNCTIONS)}"
    )
