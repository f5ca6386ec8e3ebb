"""The worker's side of the pool: it runs tasks, and tells its supervisor what they give."""

from __future__ import annotations

import gc
import os
import signal
import sys
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any, Protocol, TypeVar

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)

# Proofs make many small objects and few cycles, so the usual 700 would spend time for nothing.
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


@dataclass(frozen=True)
class Stop:
    """Why a worker was given up, and after how long."""

    reason: str
    seconds: float


@dataclass(frozen=True)
class Clock:
    """Restarts the time limit. If that passes, the process `standby` carries on with the task."""

    seconds: float
    standby: int | None = None


@dataclass(frozen=True)
class Answer:
    """Something a task gives. The `last` one ends the task; an `outcome` of None only does that."""

    outcome: Any
    last: bool


class Task(Protocol[T_co]):
    """Picklable work for the pool."""

    @property
    def seconds(self) -> float:
        """The time limit."""

    @property
    def spoils_worker(self) -> bool:
        """Whether the process is unfit for other tasks afterwards."""

    def run(self, link: Link) -> T_co | None:
        """Runs in a worker and returns the last outcome; `link` takes any earlier ones."""

    def stopped(self, stop: Stop) -> T_co:
        """The outcome to report when the worker was given up."""


class Link:
    """What a running task can say to its supervisor. Only the process `pid` may use it."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._standby: int | None = None
        self.pid = os.getpid()

    def allow(self, seconds: float) -> None:
        """Start the time limit afresh."""
        self._connection.send(Clock(seconds, self._standby))

    def report(self, outcome: object) -> None:
        self._connection.send(Answer(outcome, last=False))

    def survive(self, action: Callable[[], T], seconds: float, afterwards: float) -> T | Stop:
        """The value of `action`, or why it was stopped. The caller carries on in either case.

        A call into C can only be stopped by killing the process, which would lose the caller too. So a
        copy of the process waits, and takes over if the supervisor sends it a `Stop`.
        """
        _flush()
        standby = os.fork()
        if standby == 0:
            try:
                stop: Stop = self._connection.recv()
                self.allow(afterwards)
            except BaseException:
                os._exit(1)
            self.pid = os.getpid()
            return stop
        self._standby = standby
        self.allow(seconds)
        try:
            return action()
        finally:
            self._standby = None
            self.allow(afterwards)
            os.kill(standby, signal.SIGKILL)
            os.waitpid(standby, 0)


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        if stream and not stream.closed:
            stream.flush()


def serve(descriptor: int) -> None:
    """Get ready as the first message says, then run tasks until the supervisor hangs up."""
    os.set_inheritable(descriptor, False)
    # The supervisor's stdout is for results alone, whatever Python or C code prints here.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr = os.fdopen(2, "w", buffering=1, errors="backslashreplace", closefd=False)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    connection = Connection(descriptor)
    link = Link(connection)
    try:
        prepare: Callable[[], None] = connection.recv()
        prepare()
        connection.send(None)
        while True:
            task: Task[object] = connection.recv()
            outcome = task.run(link)
            _flush()
            connection.send(Answer(outcome, last=True))
    except (EOFError, ConnectionError):
        return
