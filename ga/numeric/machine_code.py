"""A numba function whose machine code is loaded without numba.

Importing numba and waking its compiler costs several times what one small proof does. A function with a C
signature that neither allocates nor raises needs none of that to run. So its LLVM code is turned into an
object file once, and later processes hand that file straight to LLVM's loader.
"""

from __future__ import annotations

import ctypes
import hashlib
import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, Protocol

import llvmlite
import llvmlite.binding as llvm

from ga.numeric.cache import cache_folder, read_entry, write_entry

_RUNTIME = ("numba_gil", "numba_unpickle", "numba_runtime", "numba_do_raise", "NRT_", "Py", "_Py")
_unreachable = ctypes.CFUNCTYPE(None)(os.abort)
_engines: list[llvm.ExecutionEngine] = []  # an engine owns the memory of its code, so each is kept


class CFunction(Protocol):
    """What `numba.cfunc` returns."""

    @property
    def native_name(self) -> str: ...

    def inspect_llvm(self) -> str: ...


class _ObjectFile(NamedTuple):
    entry: str
    unused: list[str]  # the symbols that it names only to raise exceptions and to free memory
    code: bytes


def load_function(name: str, source: bytes, compile_function: Callable[[], CFunction]) -> int:
    """The address of a function, which is compiled only if no code for this `source` is on disk."""
    machine = _host_machine()
    file = _cache_file(name, source)
    compiled = _read(file) if file else None
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    if compiled is None:
        compiled = _emit(compile_function(), machine)
        if file:
            _write(file, compiled)
    for unused in compiled.unused:
        llvm.add_symbol(unused, ctypes.cast(_unreachable, ctypes.c_void_p).value)
    engine.add_object_file(llvm.ObjectFileRef.from_data(compiled.code))
    engine.finalize_object()
    _engines.append(engine)
    return int(engine.get_function_address(compiled.entry))


def _host_machine() -> llvm.TargetMachine:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(
        cpu=llvm.get_host_cpu_name(), features=_host_features(), opt=3, codemodel="jitdefault", jit=True
    )


def _host_features() -> str:
    try:
        return str(llvm.get_host_cpu_features().flatten())
    except RuntimeError:  # some systems do not tell
        return ""


def _cache_file(name: str, source: bytes) -> Path | None:
    target = (llvmlite.__version__, llvm.get_process_triple(), llvm.get_host_cpu_name(), _host_features())
    key = hashlib.sha256(repr(target).encode() + source).hexdigest()[:32]
    folder = cache_folder()
    return folder / f"{name}-{key}.bin" if folder else None


def _emit(function: CFunction, machine: llvm.TargetMachine) -> _ObjectFile:
    module = llvm.parse_assembly(function.inspect_llvm())
    unused = []
    for symbol in (*module.functions, *module.global_variables):
        # A new name keeps the stand-in away from numba's own code, should that be loaded too.
        if symbol.is_declaration and symbol.name.startswith(_RUNTIME):
            symbol.name = f"gaprove_unused_{symbol.name}"
            unused.append(symbol.name)
    return _ObjectFile(function.native_name, unused, machine.emit_object(module))


def _read(file: Path) -> _ObjectFile | None:
    payload = read_entry(file)
    if payload is None:
        return None
    head, _, code = payload.partition(b"\n")
    entry, unused = json.loads(head)
    return _ObjectFile(entry, unused, code)


def _write(file: Path, compiled: _ObjectFile) -> None:
    write_entry(file, json.dumps([compiled.entry, compiled.unused]).encode() + b"\n" + compiled.code)
