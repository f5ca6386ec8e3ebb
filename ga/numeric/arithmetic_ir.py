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

    def call_library(self, function: str, value: Any) -> Any:
        """A function of the C library, one lane at a time."""
        builder, real = self.builder, self.kind.element if self.lanes else self.kind
        name = function + "f" * self.single
        callee = cgutils.get_or_insert_function(builder.module, ir.FunctionType(real, [real]), name)
        if not self.lanes:
            return builder.call(callee, [value])
        for lane in map(ir.IntType(32), range(self.lanes)):
            value = builder.insert_element(
                value, builder.call(callee, [builder.extract_element(value, lane)]), lane
            )
        return value

    def emit(self, op: str, *operands: Any) -> Any:
        if op == "one":
            return self.number(1)
        if op == "sum":
            return self.sum([(coefficient, self.values[index]) for coefficient, index in operands])
        if op == "mul":
            return self.builder.fmul(*(self.values[index] for index in operands), flags=_FUSE)
        return self.function(op, *operands)

    def sum(self, terms: Sequence[tuple[Any, Any]]) -> Any:
        builder, total = self.builder, None
        for coefficient, value in terms:
            if abs(coefficient) != 1:
                value = builder.fmul(self.number(abs(coefficient)), value, flags=_FUSE)
            if total is None:
                total = value if coefficient > 0 else builder.fneg(value)
            else:
                total = (builder.fadd if coefficient > 0 else builder.fsub)(total, value, flags=_FUSE)
        return self.number(0) if total is None else total

    def function(self, name: str, index: int) -> Any:
        builder, value = self.builder, self.values[index]
        if name == "rounded":
            return value
        if name == "reciprocal":
            self.guard(index)
            self.faults.append(builder.fcmp_ordered("==", value, self.number(0)))
            return builder.fdiv(self.number(1), value)
        result = self.call(name, value) if name in ("sqrt", "fabs") else self.call_library(name, value)
        self.faults.append(builder.fcmp_unordered("uno", result, result))
        return result

    def guard(self, divisor: int) -> None:
        """Mark the items where a factor of the divisor has cancelled down to rounding error."""
        noise = self.number(_ROUNDINGS * np.finfo(np.float32 if self.single else np.float64).eps)
        pending = [divisor]
        while pending:
            if (index := pending.pop()) in self.guarded:
                continue
            self.guarded.add(index)
            op, *parts = self.steps[index]
            if op in ("mul", "sqrt", "fabs"):
                pending += parts
            elif op == "sum" and parts:
                size = self.sum([(abs(c), self.call("fabs", self.values[term])) for c, term in parts])
                left = self.call("fabs", self.values[index])
                self.faults.append(self.builder.fcmp_ordered("<", left, self.builder.fmul(noise, size)))
