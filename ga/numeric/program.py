"""Straight-line programs, recorded by doing arithmetic on traced scalars.

A traced scalar is an exact linear combination of recorded steps, so like terms cancel before any code is
made. Only a product, a reciprocal or a function records a step, and equal steps are recorded once.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Protocol, SupportsInt

from ga.symbolic.errors import LimitError

MAX_OPERATIONS = 40_000

Coefficient = int | Fraction
# ("one",), ("input", argument, component), ("sum", (coefficient, step), ...), ("mul", step, step),
# ("reciprocal", step), or the name of a real function and a step. A step is an index into the program.
Step = tuple[Any, ...]
_ONE = 0


class _Rational(Protocol):
    """An int, a Fraction, or one of FLINT's."""

    @property
    def numerator(self) -> SupportsInt: ...

    @property
    def denominator(self) -> SupportsInt: ...


def operands(step: Step) -> Sequence[int]:
    if step[0] == "sum":
        return [index for _, index in step[1:]]
    return () if step[0] == "input" else step[1:]


@dataclass(frozen=True, eq=False)
class Program:
    """Steps that compute `outputs` from arguments with `widths` components each."""

    widths: tuple[int, ...]
    steps: tuple[Step, ...]
    outputs: tuple[int, ...]

    @cached_property
    def operations(self) -> int:
        """How many multiplications, additions and function calls one item costs."""
        sums = [step[1:] for step in self.steps if step[0] == "sum"]
        others = sum(step[0] not in ("sum", "one", "input") for step in self.steps)
        return others + sum(max(len(terms) - 1, 0) + sum(abs(c) != 1 for c, _ in terms) for terms in sums)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(repr((self.widths, self.steps, self.outputs)).encode()).hexdigest()[:24]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Program) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def keeping(self, outputs: Iterable[int]) -> Program:
        """The program cut down to what the steps `outputs` need, in the order they need it."""
        position: dict[int, int] = {}
        steps: list[Step] = []
        outputs = tuple(outputs)
        pending = list(reversed(outputs))
        while pending:
            index = pending.pop()
            if index in position:
                continue
            step = self.steps[index]
            if missing := [operand for operand in operands(step) if operand not in position]:
                pending += [index, *reversed(missing)]
                continue
            position[index] = len(steps)
            if step[0] == "sum":
                step = ("sum", *((c, position[operand]) for c, operand in step[1:]))
            elif step[0] != "input":
                step = (step[0], *(position[operand] for operand in step[1:]))
            steps.append(step)
        return Program(self.widths, tuple(steps), tuple(position[index] for index in outputs))


def affordable(program: Program) -> Program:
    """The program, unless it is too long to compile."""
    if program.operations > MAX_OPERATIONS:
        raise LimitError(
            f"a kernel may take {MAX_OPERATIONS:,} operations an item, not {program.operations:,}"
        )
    return program


class Recorder:
    """Hands out traced scalars and stores each distinct step once."""

    def __init__(self) -> None:
        self._indices: dict[Step, int] = {("one",): _ONE}
        self._widths: list[int] = []

    @property
    def size(self) -> int:
        return len(self._indices)

    def argument(self, width: int) -> list[Traced]:
        self._widths.append(width)
        return [Traced(self, {self.record(("input", len(self._widths) - 1, i)): 1}) for i in range(width)]

    def constant(self, value: Traced | _Rational) -> Traced:
        if isinstance(value, Traced):
            return value
        if not isinstance(value, int):
            value = Fraction(int(value.numerator), int(value.denominator))
        return Traced(self, {_ONE: value} if value else {})

    def record(self, step: Step) -> int:
        return self._indices.setdefault(step, len(self._indices))

    def total(self, terms: dict[int, Coefficient]) -> int:
        if len(terms) == 1 and 1 in terms.values():
            return next(iter(terms))
        return self.record(("sum", *((_plain(terms[index]), index) for index in sorted(terms))))

    def program(self, results: Iterable[Traced | _Rational]) -> Program:
        outputs = tuple(self.total(self.constant(result).terms) for result in results)
        return Program(tuple(self._widths), tuple(self._indices), outputs).keeping(outputs)


def _plain(value: Coefficient) -> Coefficient:
    return value.numerator if value.denominator == 1 else value


class Traced:
    """A scalar, as an exact linear combination of recorded steps, so that like terms cancel."""

    __slots__ = ("_factored", "recorder", "terms")

    def __init__(self, recorder: Recorder, terms: dict[int, Coefficient]) -> None:
        self.recorder = recorder
        self.terms = terms
        self._factored: tuple[Coefficient, int] | None = None

    def _factor(self) -> tuple[Coefficient, int]:
        """The value as a number times one step; x, -x and 2x share that step."""
        if self._factored is None:
            lead = self.terms[min(self.terms)]
            if all(abs(c) == abs(lead) for c in self.terms.values()):
                signs: dict[int, Coefficient] = {i: 1 if c == lead else -1 for i, c in self.terms.items()}
                self._factored = lead, self.recorder.total(signs)
            else:
                sign = 1 if lead > 0 else -1
                self._factored = sign, self.recorder.total(self._scaled(sign).terms)
        return self._factored

    def _scaled(self, factor: Coefficient) -> Traced:
        if factor == 1:
            return self
        return Traced(self.recorder, {i: c * factor for i, c in self.terms.items()} if factor else {})

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __neg__(self) -> Traced:
        return self._scaled(-1)

    def __add__(self, other: Traced | _Rational) -> Traced:
        terms = dict(self.terms)
        for index, coefficient in self.recorder.constant(other).terms.items():
            if total := terms.get(index, 0) + coefficient:
                terms[index] = total
            else:
                del terms[index]
        return Traced(self.recorder, terms)

    __radd__ = __add__

    def __sub__(self, other: Traced | _Rational) -> Traced:
        return self + -self.recorder.constant(other)

    def __rsub__(self, other: Traced | _Rational) -> Traced:
        return self.recorder.constant(other) - self

    def __mul__(self, other: Traced | _Rational) -> Traced:
        factor = self.recorder.constant(other)
        for number, rest in ((factor, self), (self, factor)):
            if number.terms.keys() <= {_ONE}:
                return rest._scaled(number.terms.get(_ONE, 0))
        a, left = self._factor()
        b, right = factor._factor()
        return Traced(self.recorder, {self.recorder.record(("mul", *sorted((left, right)))): a * b})

    __rmul__ = __mul__

    def __truediv__(self, other: Traced | _Rational) -> Traced:
        return self * (1 / self.recorder.constant(other))

    def __rtruediv__(self, other: Traced | _Rational) -> Traced:
        if not self.terms:
            raise ZeroDivisionError("the expression divides by zero, whatever its arguments")
        coefficient, index = self._factor()
        step = _ONE if index == _ONE else self.recorder.record(("reciprocal", index))
        return Traced(self.recorder, {step: 1 / Fraction(coefficient)}) * self.recorder.constant(other)

    def apply(self, function: str) -> Traced:
        """The real function of that name, such as `sqrt`, of this scalar."""
        return Traced(self.recorder, {self.recorder.record((function, self.recorder.total(self.terms))): 1})
