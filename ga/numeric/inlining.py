"""Kernels as functions that the user's own numba code can call, and that LLVM can inline there."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.base import BaseContext
from numba.core.dispatcher import Dispatcher
from numba.core.errors import TypingError
from numba.core.typing import Signature
from numba.extending import intrinsic, overload

from ga.numeric.arithmetic_ir import emit_arithmetic
from ga.numeric.program import Program

if TYPE_CHECKING:
    from ga.numeric.kernel import Slot


def item_function(program: Program, slots: Sequence[Slot], result: Slot) -> Dispatcher:
    """Components in, a tuple out; a number for a scalar."""

    def typed(_: object, arguments: types.BaseTuple) -> tuple[Signature, Callable[..., ir.Value]]:
        for slot, kind in zip(slots, arguments, strict=True):
            if _batch_axes(slot, kind):
                raise TypingError(f"argument {slot.name} of kernel.item must be one item, not {kind}")
        real = _real_type(arguments)
        returned = real if result.scalar else types.UniTuple(real, len(result.masks))

        def generate(
            context: BaseContext, builder: ir.IRBuilder, signature: Signature, values: Sequence[ir.Value]
        ) -> ir.Value:
            given = zip(slots, arguments, cgutils.unpack_tuple(builder, values[0]), strict=True)
            inputs = [_components(context, builder, *argument, real) for argument in given]
            outputs, _ = emit_arithmetic(builder, program, inputs, context.get_value_type(real))
            return outputs[0] if result.scalar else context.make_tuple(builder, returned, outputs)

        return returned(arguments), generate

    lines = [f"def item({_parameters(slots)}):"]
    for i, slot in enumerate(slots):
        if not slot.scalar:
            lines += _refusal(f"len(x{i}) != {len(slot.masks)}", _needs_components(slot))
    lines.append(f"    return arithmetic(({_parameters(slots)}))")
    return _jitted(lines, "item", arithmetic=intrinsic(typed))


def array_function(item: Dispatcher, slots: Sequence[Slot], result: Slot) -> Dispatcher:
    """Single items, or batches along one axis, in; an array out, which may be given as `out`."""
    parameters = _parameters(slots)

    def choose(arguments: types.BaseTuple, out: types.Type | None) -> object:
        batched = [_batch_axes(slot, kind) for slot, kind in zip(slots, arguments, strict=True)]
        if max(batched, default=0) > 1:
            raise TypingError("in numba code a kernel takes single items, or batches along one axis")
        given = out is not None and not isinstance(out, types.NoneType | types.Omitted)
        real = _real_type(arguments)
        if given and not (isinstance(out, types.Array) and out.dtype == real):
            raise TypingError(f"out must be an array of {real}, not {out}")
        lines = _array_source(slots, result, batched, given)
        return _define(lines, "run", item=item, np=np, real=numba.np.numpy_support.as_dtype(real).type)

    def run(arguments: object, out: object) -> None:
        """Stands for the version that `choose` writes for each combination of types."""

    overload(run, strict=False)(choose)
    lines = [f"def kernel({parameters}out=None):", f"    return run(({parameters}), out)"]
    return _jitted(lines, "kernel", run=run)


def _array_source(slots: Sequence[Slot], result: Slot, batched: Sequence[int], out_given: bool) -> list[str]:
    lines = ["def run(arguments, out):", f"    ({_parameters(slots)}) = arguments", "    n = 1"]
    for i in np.flatnonzero(batched).tolist():
        lines += [f"    if len(x{i}) != 1:", f"        n = len(x{i})"]
    for i in np.flatnonzero(batched).tolist():
        lines += _refusal(f"len(x{i}) not in (1, n)", f"argument {slots[i].name} does not broadcast")
    items = "".join(f"x{i}[min(i, len(x{i}) - 1)], " if many else f"x{i}, " for i, many in enumerate(batched))
    batch_axis = "n, " if any(batched) else ""
    component_axis = "" if result.scalar else f"{len(result.masks)}, "
    shape = f"({batch_axis}{component_axis})"
    if shape == "()" and not out_given:
        return [*lines, f"    return item({items})"]
    if out_given:
        lines += [*_refusal(f"out.shape != {shape}", "out does not have the result's shape"), "    y = out"]
    else:
        lines.append(f"    y = np.empty({shape}, real)")
    lines += ["    for i in range(n):", f"        value = item({items})"]
    row = "i, " if any(batched) else ""
    if result.scalar:
        lines.append(f"        y[({row})] = value")
    else:
        lines += [f"        for k in range({len(result.masks)}):", f"            y[{row}k] = value[k]"]
    return [*lines, "    return y"]


def _element_types(kind: types.Type) -> list[types.Type]:
    return [*kind] if isinstance(kind, types.BaseTuple) else [getattr(kind, "dtype", kind)]


def _batch_axes(slot: Slot, kind: types.Type) -> int:
    axes: int = kind.ndim if isinstance(kind, types.Array) else int(isinstance(kind, types.BaseTuple))
    holder = isinstance(kind, types.Number | types.BaseTuple) or (isinstance(kind, types.Array) and axes)
    if not (holder and all(isinstance(part, types.Float | types.Integer) for part in _element_types(kind))):
        raise TypingError(f"argument {slot.name} must be an array or tuple of real numbers, not {kind}")
    if not slot.scalar and (not axes or (isinstance(kind, types.BaseTuple) and len(kind) != len(slot.masks))):
        raise TypingError(_needs_components(slot))
    return axes if slot.scalar else axes - 1


def _real_type(arguments: types.BaseTuple) -> types.Float:
    containers = [kind for kind in arguments if not isinstance(kind, types.Number)] or arguments
    single = {part for kind in containers for part in _element_types(kind)} == {types.float32}
    return types.float32 if single else types.float64


def _components(
    context: BaseContext,
    builder: ir.IRBuilder,
    slot: Slot,
    kind: types.Type,
    value: ir.Value,
    real: types.Float,
) -> list[ir.Value]:
    if isinstance(kind, types.Array):
        array = context.make_array(kind)(context, builder, value)
        indices = (context.get_constant(types.intp, i) for i in range(len(slot.masks)))
        pointers = (cgutils.get_item_pointer(context, builder, kind, array, [index]) for index in indices)
        parts = [(builder.load(pointer, align=1), kind.dtype) for pointer in pointers]
    elif isinstance(kind, types.BaseTuple):
        parts = list(zip(cgutils.unpack_tuple(builder, value), kind, strict=True))
    else:
        parts = [(value, kind)]
    return [context.cast(builder, part, own, real) for part, own in parts]


def _needs_components(slot: Slot) -> str:
    return f"argument {slot.name} must have {len(slot.masks)} components"


def _parameters(slots: Sequence[Slot]) -> str:
    return "".join(f"x{i}, " for i in range(len(slots)))


def _refusal(condition: str, message: str) -> list[str]:
    return [f"    if {condition}:", f"        raise ValueError({message!r})"]


def _define(lines: Sequence[str], name: str, **scope: object) -> object:
    scope["__name__"] = __name__
    exec("\n".join(lines), scope)
    return scope[name]


def _jitted(lines: Sequence[str], name: str, **scope: object) -> Dispatcher:
    dispatcher: Dispatcher = numba.njit(_define(lines, name, **scope))
    return dispatcher
