"""Limits of time and memory on work that cannot be interrupted: FLINT's, and Singular's."""

from __future__ import annotations

import ctypes
import gc
import io
import os
import pickle
import select
import signal
import sys
import traceback
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NoReturn, TypeVar

import psutil
from flint import fmpz_mpoly, fmpz_mpoly_ctx

from rewriting.budgets import GaveUp, check_time, out_of_time, time_left
from theorems.core import processes
from theorems.methods.polynomial.arithmetic import Poly, Ring, ring_of

T = TypeVar("T")
SECONDS = 60.0  # where the caller sets no limit
MEGABYTES = 2048.0
_POLL_SECONDS = 0.05
_SET_PARENT_DEATH_SIGNAL = 1
_inside = False


def die_with_parent() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)


def confined(work: Callable[[], T], megabytes: float = MEGABYTES, *, kept: Sequence[object] = ()) -> T:
    """The value of `work`, computed in a copy of this process that is ended at either limit.

    The objects in `kept` come back as themselves, so the value may hold them though they cannot be pickled.
    """
    if _inside or not hasattr(os, "fork"):
        return work()
    check_time()
    allowed = megabytes * 2**20
    if sys.platform != "linux":
        allowed += psutil.Process().memory_info().rss
    reading, writing = os.pipe()
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # the copy uses no thread
        child = os.fork()
    if child == 0:
        _serve(work, writing, kept)
    os.close(writing)
    answer = b""
    try:
        answer = _collect(reading, child, allowed, megabytes)
    finally:
        os.close(reading)
        _end(child, finished=bool(answer))
    if not answer:
        raise GaveUp("the computation was killed, most likely for lack of memory")
    value, error = _Unpickler(answer, kept).load()
    if error is not None:
        raise error
    result: T = value
    return result


def _collect(reading: int, child: int, allowed: float, megabytes: float) -> bytes:
    """One length-prefixed answer: another thread's copy may hold the pipe open, so its end tells nothing."""
    answer = bytearray()
    waiting = select.poll()
    waiting.register(reading, select.POLLIN)
    while len(answer) < 8 or len(answer) < 8 + int.from_bytes(answer[:8]):
        left = time_left()
        if left is not None and left <= 0:
            raise out_of_time()
        if waiting.poll(1000 * min(_POLL_SECONDS, left or _POLL_SECONDS)):
            if not (more := os.read(reading, 1 << 20)):
                return b""
            answer += more
            continue
        if processes.memory(processes.family(child), own_only=True) > allowed:
            raise GaveUp(f"out of memory: more than {megabytes:g} MB were needed")
    return bytes(answer[8:])


def _end(child: int, finished: bool) -> None:
    """Singular goes first, so that the copy is still there to reap it."""
    started = [] if finished else processes.family(child)[1:]
    processes.kill(started)
    psutil.wait_procs(started, timeout=0.2)
    with suppress(ProcessLookupError, ChildProcessError):
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)


def _serve(work: Callable[[], object], writing: int, kept: Sequence[object]) -> NoReturn:
    global _inside
    try:
        _inside = True
        die_with_parent()
        gc.freeze()  # or the collector would copy every page of the parent's objects
        try:
            answer = _pickled((work(), None), kept)
        except Exception as error:
            if not isinstance(error, GaveUp | ValueError):
                error.add_note(traceback.format_exc())
            answer = _pickled((None, error), kept)
        with os.fdopen(writing, "wb") as pipe:
            pipe.write(len(answer).to_bytes(8) + answer)
    finally:
        os._exit(0)


def _polynomial(ring: Ring, terms: dict[tuple[int, ...], int]) -> Poly:
    return ring.from_dict(terms)


class _Pickler(pickle.Pickler):
    def __init__(self, buffer: io.BytesIO, kept: Sequence[object]) -> None:
        super().__init__(buffer)
        self.positions = {id(thing): position for position, thing in enumerate(kept)}

    def persistent_id(self, thing: object) -> int | None:
        return self.positions.get(id(thing))


class _Unpickler(pickle.Unpickler):
    def __init__(self, answer: bytes, kept: Sequence[object]) -> None:
        super().__init__(io.BytesIO(answer))
        self.kept = kept

    def persistent_load(self, position: int) -> object:
        return self.kept[position]


def _pickled(value: object, kept: Sequence[object]) -> bytes:
    buffer = io.BytesIO()
    pickler = _Pickler(buffer, kept) if kept else pickle.Pickler(buffer)
    pickler.dispatch_table = {
        fmpz_mpoly_ctx: lambda ring: (ring_of, (ring.names(),)),
        fmpz_mpoly: lambda poly: (_polynomial, (poly.context(), poly.to_dict())),
    }
    pickler.dump(value)
    return buffer.getvalue()
