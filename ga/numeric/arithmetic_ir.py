"""A program's arithmetic as LLVM instructions, on single floats or on SIMD vectors of them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils

from ga.numeric.program import Program

# Fused multiply-add is allowed; nothing else of "fast math" is.
_FUSE = ("contract",)
# A divisor this many roundings from zero, against the size of its terms, is zero.
_ROUNDINGS = 4


def emit_arithmetic(
    builder: Any, program: Program, inputs: Sequence[Sequence[Any]], kind: Any
) -> tuple[list[Any], Any]:
    """Return the outputs, and the mask of singular items (None if there can be none). These give NaN."""
    emitter = _Emitter(builder, program, kind)
    for step in program.steps:
        emitter.values.append(inputs[step[1]][step[2]] if step[0] == "input" else emitter.emit(*step))
    outputs = [emitter.values[index] for index in program.outputs]
    if not emitter.faults:
        return outputs, None
    singular = reduce(builder.or_, emitter.faults)
    return [builder.select(singular, emitter.number(np.nan), value) for value in outputs], singular


class _Emitter:
    def __init__(self, builder: Any, program: Program, kind: Any) -> None:
        self.builder, self.steps, self.kind = builder, program.steps, kind
        self.lanes = kind.count if isinstance(kind, ir.VectorType) else 0
        self.single = isinstance(kind.element if self.lanes else kind, ir.FloatType)
        self.values: list[Any] = []
        self.faults: list[Any] = []
        self.guarded: set[int] = set()

    def number(self, value: Any) -> Any:
        return ir.Constant(self.kind, [float(value)] * self.lanes if self.lanes else float(value))

    def call(self, function: str, value: Any) -> Any:
        suffix = (f"v{self.lanes}" if self.lanes else "") + ("f32" if self.single else "f64")
        signature = ir.FunctionType(self.kind, [self.kind])
        callee = cgutils.get_or_insert_function(self.builder.module, signature, f"llvm.{function}.{suffix}")
        return self.builder.call(callee, [value])

    def emit(self, op: str, *operands: Any) -> Any:
        builder, values = self.builder, self.values
        if op == "one":
            return self.number(1)
        if op == "sum":
            return self.sum([(coefficient, values[index]) for coefficient, index in operands])
        if op == "mul":
            return builder.fmul(values[operands[0]], values[operands[1]], flags=_FUSE)
        (index,) = operands
        if op == "reciprocal":
            self.guard(index)
            self.faults.append(builder.fcmp_ordered("==", values[index], self.number(0)))
            return builder.fdiv(self.number(1), values[index])
        if op == "sqrt":
            self.faults.append(builder.fcmp_ordered("<", values[index], self.number(0)))
        return self.call(op, values[index])

    def sum(self, terms: list[tuple[Any, Any]]) -> Any:
        builder, total = self.builder, None
        for coefficient, value in sorted(terms, key=lambda term: term[0] < 0):
            if abs(coefficient) != 1:
                value = builder.fmul(self.number(abs(coefficient)), value, flags=_FUSE)
            if total is None:
                total = value if coefficient > 0 else builder.fneg(value)
            else:
                total = (builder.fadd if coefficient > 0 else builder.fsub)(total, value, flags=_FUSE)
        return self.number(0) if total is None else total

    def guard(self, divisor: int) -> None:
        """Mark the items where a factor of the divisor has cancelled down to rounding error."""
        pending = [divisor]
        while pending:
            if (index := pending.pop()) in self.guarded:
                continue
            self.guarded.add(index)
            op, *operands = self.steps[index]
            if op in ("mul", "sqrt", "fabs"):
                pending += operands
            elif op == "sum":
                noise = _ROUNDINGS * np.finfo(np.float32 if self.single else np.float64).eps
                size = self.sum([(abs(c), self.call("fabs", self.values[i])) for c, i in operands])
                limit = self.builder.fmul(self.number(noise), size)
                self.faults.append(
                    self.builder.fcmp_ordered("<", self.call("fabs", self.values[index]), limit)
                )
