"""A program's arithmetic as LLVM instructions, on single floats or on SIMD vectors of them.

The code has no branches. Where a divisor is zero, or a function leaves its domain, the item's lane of a mask
is set, and its outputs become NaN at the end.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils

from ga.numeric.arrays import FLOAT32, FLOAT64
from ga.numeric.program import Coefficient, Program

# Fused multiply-add is allowed; nothing else of "fast math" is.
_FUSE = ("contract",)
# A divisor this many roundings from zero, against the size of its terms, is zero.
_ROUNDINGS = 4


def emit_arithmetic(
    builder: ir.IRBuilder, program: Program, inputs: Sequence[Sequence[ir.Value]], kind: ir.Type
) -> tuple[list[ir.Value], ir.Value | None]:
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
    def __init__(self, builder: ir.IRBuilder, program: Program, kind: ir.Type) -> None:
        self.builder = builder
        self.steps = program.steps
        self.kind = kind
        self.lanes = kind.count if isinstance(kind, ir.VectorType) else 0
        self.real = kind.element if self.lanes else kind
        self.single = isinstance(self.real, ir.FloatType)
        self.values: list[ir.Value] = []
        self.faults: list[ir.Value] = []
        self.guarded: set[int] = set()

    def number(self, value: Coefficient | float) -> ir.Value:
        return ir.Constant(self.kind, [float(value)] * self.lanes if self.lanes else float(value))

    def call(self, function: str, value: ir.Value) -> ir.Value:
        suffix = (f"v{self.lanes}" if self.lanes else "") + ("f32" if self.single else "f64")
        signature = ir.FunctionType(self.kind, [self.kind])
        callee = cgutils.get_or_insert_function(self.builder.module, signature, f"llvm.{function}.{suffix}")
        return self.builder.call(callee, [value])

    def call_library(self, function: str, value: ir.Value) -> ir.Value:
        """A function of the C library, one lane at a time."""
        builder = self.builder
        name = f"{function}f" if self.single else function
        callee = cgutils.get_or_insert_function(builder.module, ir.FunctionType(self.real, [self.real]), name)
        if not self.lanes:
            return builder.call(callee, [value])
        for lane in map(ir.IntType(32), range(self.lanes)):
            value = builder.insert_element(
                value, builder.call(callee, [builder.extract_element(value, lane)]), lane
            )
        return value

    def emit(self, op: str, *operands: Any) -> ir.Value:
        if op == "one":
            return self.number(1)
        if op == "sum":
            return self.sum([(coefficient, self.values[index]) for coefficient, index in operands])
        if op == "mul":
            return self.builder.fmul(*(self.values[index] for index in operands), flags=_FUSE)
        return self.function(op, *operands)

    def sum(self, terms: Sequence[tuple[Coefficient, ir.Value]]) -> ir.Value:
        builder = self.builder
        total = None
        for coefficient, value in terms:
            magnitude = coefficient if coefficient > 0 else -coefficient
            if magnitude != 1:
                value = builder.fmul(self.number(magnitude), value, flags=_FUSE)
            if total is None:
                total = value if coefficient > 0 else builder.fneg(value)
            elif coefficient > 0:
                total = builder.fadd(total, value, flags=_FUSE)
            else:
                total = builder.fsub(total, value, flags=_FUSE)
        return self.number(0) if total is None else total

    def function(self, name: str, index: int) -> ir.Value:
        builder = self.builder
        value = self.values[index]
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
        noise = self.number(_ROUNDINGS * float(np.finfo(FLOAT32 if self.single else FLOAT64).eps))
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
