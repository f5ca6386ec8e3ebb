"""The loop that runs a program over a batch, one SIMD vector of items at a time.

Items stored as rows are transposed in registers, and columns are used as they lie. Every other layout, and
the last few items, go through a small buffer. So one compilation serves every layout.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.base import BaseContext
from numba.core.dispatcher import Dispatcher
from numba.core.typing import Signature
from numba.extending import intrinsic

from ga.numeric import arithmetic_ir
from ga.numeric.arrays import FloatType
from ga.numeric.cache import cached_source_jit
from ga.numeric.program import Program

_I8, _I32, _I64 = ir.IntType(8), ir.IntType(32), ir.IntType(64)
_BYTES = _I8.as_pointer()
_CACHE_LINE = 64
# Bytes to fetch ahead, into the second-level cache: the processor's own guesses fall behind on wide items.
_ROWS_AHEAD, _COLUMNS_AHEAD = 4096, 128
_PREFETCH_FROM_WIDTH = 8


def batch_loop(program: Program, dtype: FloatType) -> Dispatcher:
    """A numba function of one int64 table, which returns whether any item was singular.

    The table holds the start and stop on an outer and an inner axis, then for each argument and for the
    output its address and its strides in bytes: outer, inner and from component to component.
    """

    def typed(_: object, table: types.Array) -> tuple[Signature, Callable[..., ir.Value]]:
        def generate(
            context: BaseContext, builder: ir.IRBuilder, signature: Signature, arguments: Sequence[ir.Value]
        ) -> ir.Value:
            data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
            register = 64 if "+avx512f" in context.codegen().magic_tuple()[2] else 32
            return _emit_loop(builder, program, data, dtype.itemsize, register // dtype.itemsize)

        return types.boolean(table), generate

    name = f"batch_{program.digest}_{dtype.name}"
    source = f"def {name}(table):\n    return loop(table)\n"
    return cached_source_jit(
        source, name, {"loop": intrinsic(typed)}, _generator_source(), nogil=True, _nrt=False
    )


@cache
def _generator_source() -> bytes:
    return b"".join(Path(file).read_bytes() for file in (__file__, arithmetic_ir.__file__))


def _emit_loop(builder: ir.IRBuilder, program: Program, table: ir.Value, size: int, lanes: int) -> ir.Value:
    widths = (*program.widths, len(program.outputs))
    entries = [builder.load(builder.gep(table, [_I64(i)])) for i in range(4 + 4 * len(widths))]
    first_row, last_row, start, stop = entries[:4]
    kind = ir.VectorType(ir.FloatType() if size == 4 else ir.DoubleType(), lanes)
    prefetches = max(widths) >= _PREFETCH_FROM_WIDTH
    *inputs, output = (
        _Stream(builder, kind, size, width, entries[4 + 4 * i : 8 + 4 * i], prefetches)
        for i, width in enumerate(widths)
    )
    any_singular = cgutils.alloca_once_value(builder, cgutils.false_bit)
    with cgutils.for_range_slice(builder, first_row, last_row, _I64(1)) as (row, _):
        for stream in inputs:
            stream.hold_if_constant(row)
        with cgutils.for_range_slice(builder, start, stop, _I64(lanes)) as (item, _):
            left = builder.sub(stop, item)
            values = [stream.load(row, item, left) for stream in inputs]
            results, singular = arithmetic_ir.emit_arithmetic(builder, program, values, kind)
            if singular is not None:
                found = cgutils.is_not_null(builder, builder.bitcast(singular, ir.IntType(lanes)))
                builder.store(builder.or_(builder.load(any_singular), found), any_singular)
            output.store(row, item, left, results)
    return builder.load(any_singular)


class _Stream:
    """Moves blocks of items between one array and vectors that each hold one component."""

    def __init__(
        self,
        builder: ir.IRBuilder,
        kind: ir.VectorType,
        size: int,
        width: int,
        entries: Sequence[ir.Value],
        prefetches: bool,
    ) -> None:
        self.prefetches = prefetches
        self.builder = builder
        self.kind = kind
        self.size = size  # of one float, in bytes
        self.width = width
        self.lanes = kind.count
        address, self.row_stride, self.item_stride, self.component_stride = entries
        self.base = builder.inttoptr(address, _BYTES)
        self.buffer = builder.bitcast(cgutils.alloca_once(builder, kind, size=width), _BYTES)
        self.constant = builder.icmp_signed("==", self.item_stride, _I64(0))
        self.in_columns = builder.icmp_signed("==", self.item_stride, _I64(size))
        self.in_rows = builder.and_(
            builder.icmp_signed("==", self.item_stride, _I64(size * width)),
            builder.icmp_signed("==", self.component_stride, _I64(size)),
        )

    def hold_if_constant(self, row: ir.Value) -> None:
        with self.builder.if_then(self.constant):
            self._copy(self._block(row, _I64(0)), _I64(1), into_buffer=True)

    def load(self, row: ir.Value, item: ir.Value, left: ir.Value) -> list[ir.Value]:
        builder = self.builder
        block = self._block(row, item)
        whole = builder.icmp_signed(">=", left, _I64(self.lanes))
        with builder.if_else(builder.and_(whole, self.in_rows)) as (rows, otherwise):
            with rows:
                self._prefetch_rows(block)
                from_rows: dict[int, ir.Value] = {}
                for first, offsets in self._tiles():
                    tile = [builder.load(self._vector(block, _I64(at)), align=1) for at in offsets]
                    from_rows |= enumerate(_unzip(builder, tile), first)
                rows_end = builder.block
            with otherwise:
                direct = builder.and_(whole, self.in_columns)
                with builder.if_then(builder.not_(builder.or_(direct, self.constant))):
                    self._copy(block, left, into_buffer=True)
                from_columns = [builder.load(column, align=1) for column in self._columns(block, direct)]
                columns_end = builder.block
        merged = [builder.phi(self.kind) for _ in range(self.width)]
        for component, value in enumerate(merged):
            value.add_incoming(from_rows[component], rows_end)
            value.add_incoming(from_columns[component], columns_end)
        return merged

    def store(self, row: ir.Value, item: ir.Value, left: ir.Value, values: list[ir.Value]) -> None:
        builder = self.builder
        block = self._block(row, item)
        whole = builder.icmp_signed(">=", left, _I64(self.lanes))
        with builder.if_else(builder.and_(whole, self.in_rows)) as (rows, otherwise):
            with rows:
                self._prefetch_rows(block)
                pieces: dict[int, ir.Value] = {}
                for first, offsets in self._tiles():
                    pieces |= zip(offsets, _zip(builder, values[first : first + len(offsets)]), strict=True)
                for at in sorted(pieces):
                    builder.store(pieces[at], self._vector(block, _I64(at)), align=1)
            with otherwise:
                direct = builder.and_(whole, self.in_columns)
                for value, column in zip(values, self._columns(block, direct), strict=True):
                    builder.store(value, column, align=1)
                with builder.if_then(builder.not_(direct)):
                    self._copy(block, left, into_buffer=False)

    def _prefetch_rows(self, block: ir.Value) -> None:
        span = self.width * self.lanes * self.size
        for offset in range(0, span, _CACHE_LINE):
            self._prefetch(block, max(span, _ROWS_AHEAD) + offset)

    def _prefetch(self, pointer: ir.Value, ahead: int) -> None:
        if not self.prefetches:
            return
        builder = self.builder
        signature = ir.FunctionType(ir.VoidType(), [_BYTES, _I32, _I32, _I32])
        prefetch = cgutils.get_or_insert_function(builder.module, signature, "llvm.prefetch.p0")
        address = builder.gep(builder.bitcast(pointer, _BYTES), [_I64(ahead)])
        builder.call(prefetch, [address, _I32(0), _I32(2), _I32(1)])

    def _block(self, row: ir.Value, item: ir.Value) -> ir.Value:
        builder = self.builder
        offset = builder.add(builder.mul(row, self.row_stride), builder.mul(item, self.item_stride))
        return builder.gep(self.base, [offset])

    def _vector(self, pointer: ir.Value, offset: ir.Value) -> ir.Value:
        return self.builder.bitcast(self.builder.gep(pointer, [offset]), self.kind.as_pointer())

    def _tiles(self) -> list[tuple[int, list[int]]]:
        """Cover a block of rows with vectors: each tile's first component, and its vectors' offsets."""
        width, lanes, size = self.width, self.lanes, self.size
        if width <= lanes:
            return [(0, [i * lanes * size for i in range(width)])]
        firsts = sorted({min(first, width - lanes) for first in range(0, width, lanes)})
        return [(first, [(lane * width + first) * size for lane in range(lanes)]) for first in firsts]

    def _columns(self, block: ir.Value, direct: ir.Value) -> list[ir.Value]:
        builder = self.builder
        start = builder.select(direct, block, self.buffer)
        stride = builder.select(direct, self.component_stride, _I64(self.lanes * self.size))
        columns = [self._vector(start, builder.mul(stride, _I64(i))) for i in range(self.width)]
        for column in columns:
            self._prefetch(column, _COLUMNS_AHEAD)
        return columns

    def _copy(self, block: ir.Value, left: ir.Value, *, into_buffer: bool) -> None:
        name = f"copy_{'in' if into_buffer else 'out'}_{self.size}_{self.lanes}"
        module = self.builder.module
        function = module.globals.get(name) or _define_copy(module, name, self.kind, into_buffer)
        arguments = [self.buffer, block, self.item_stride, self.component_stride, _I64(self.width), left]
        self.builder.call(function, arguments)


def _define_copy(module: ir.Module, name: str, kind: ir.VectorType, into_buffer: bool) -> ir.Function:
    """Copy a block element by element. Lanes past the end stand for the last item."""
    function = ir.Function(module, ir.FunctionType(ir.VoidType(), [_BYTES] * 2 + [_I64] * 4), name)
    function.linkage = "internal"
    function.attributes.add("noinline")
    function.attributes.add("optsize")
    buffer, block, item_stride, component_stride, width, left = function.args
    builder = ir.IRBuilder(function.append_basic_block())
    pointer = kind.element.as_pointer()
    with cgutils.for_range(builder, _I64(kind.count)) as lane, cgutils.for_range(builder, width) as component:
        past_end = builder.icmp_signed(">=", lane.index, left)
        item = builder.select(past_end, builder.sub(left, _I64(1)), lane.index)
        offset = builder.add(builder.mul(item, item_stride), builder.mul(component.index, component_stride))
        in_array = builder.bitcast(builder.gep(block, [offset]), pointer)
        slot = builder.add(builder.mul(component.index, _I64(kind.count)), lane.index)
        in_buffer = builder.gep(builder.bitcast(buffer, pointer), [slot])
        source, target = (in_array, in_buffer) if into_buffer else (in_buffer, in_array)
        builder.store(builder.load(source, align=1), target, align=1)
    builder.ret_void()
    return function


def _pick(builder: ir.IRBuilder, vectors: Sequence[ir.Value], positions: Sequence[int]) -> ir.Value:
    """The vector of the elements at `positions` in the concatenation of `vectors`."""
    lanes = len(positions)
    result = vectors[0]
    mask = [position % lanes for position in positions]
    for number, vector in enumerate(vectors[1:], 1):
        taken = [position // lanes == number for position in positions]
        mask = [at + lanes if take else at for at, take in zip(mask, taken, strict=True)]
        result = builder.shuffle_vector(result, vector, ir.Constant(ir.VectorType(_I32, lanes), mask))
        mask = [
            lane if position // lanes <= number else position % lanes
            for lane, position in enumerate(positions)
        ]
    return result


def _unzip(builder: ir.IRBuilder, vectors: list[ir.Value]) -> list[ir.Value]:
    """Turn k vectors that hold items of k components, one after another, into one vector a component."""
    width = len(vectors)
    lanes = vectors[0].type.count
    if width % 2:
        return [_pick(builder, vectors, range(i, width * lanes, width)) for i in range(width)]
    pairs = [vectors[i : i + 2] for i in range(0, width, 2)]
    even, odd = (
        _unzip(builder, [_pick(builder, pair, range(parity, 2 * lanes, 2)) for pair in pairs])
        for parity in (0, 1)
    )
    return [vector for pair in zip(even, odd, strict=True) for vector in pair]


def _zip(builder: ir.IRBuilder, vectors: list[ir.Value]) -> list[ir.Value]:
    """The inverse of `_unzip`."""
    width = len(vectors)
    lanes = vectors[0].type.count
    if width % 2 or width == 2:
        positions = [at % width * lanes + at // width for at in range(width * lanes)]
        return [_pick(builder, vectors, positions[i * lanes : (i + 1) * lanes]) for i in range(width)]
    pairs = zip(_zip(builder, vectors[::2]), _zip(builder, vectors[1::2]), strict=True)
    return [vector for pair in pairs for vector in _zip(builder, list(pair))]
