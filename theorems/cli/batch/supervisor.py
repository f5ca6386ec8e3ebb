"""One worker process, held to limits of time and memory from outside."""

from __future__ import annotations

import os
import signal
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Pipe
from typing import TYPE_CHECKING, NoReturn

from theorems.cli.batch.worker import Answer, Clock, Stop, Task, serve
from theorems.core import processes
from theorems.errors import InputError

if TYPE_CHECKING:
    from psutil import Process

CHECK_SECONDS = 0.1
# A task that watches its own time limit gets this long to say what it found before it is killed.
_GRACE_SECONDS = 0.3
# Replacing workers now and then keeps memory flat whatever the provers cache.
_TASKS_PER_WORKER = 2000


@dataclass(frozen=True)
class Setup:
    """How workers start. `prepare` runs once in each, outside every time limit.

    A forked worker starts at once with all that its parent has loaded. A parent that runs threads cannot
    share its state safely, and asks for a `fresh` interpreter.
    """

    prepare: Callable[[], None]
    megabytes: float
    fresh: bool = False


def _fork(body: Callable[[], object], keep: int, group: int) -> int:
    """Run `body` in a child in process group `group` (0: its own), with no open file but `keep`."""
    pid = os.fork()
    if pid == 0:
        _run_child(body, keep, group)
    with suppress(PermissionError, ProcessLookupError):  # the child got there first
        os.setpgid(pid, group)
    return pid


def _run_child(body: Callable[[], object], keep: int, group: int) -> NoReturn:
    try:
        os.setpgid(0, group)
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_DFL)
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)  # it is in the background, and may still print
        # Python objects here still hold these numbers, so they are blanked rather than freed for reuse.
        blank = os.open(os.devnull, os.O_RDWR)
        for descriptor in map(int, os.listdir("/dev/fd")):
            if descriptor > 2 and descriptor not in (keep, blank):
                os.dup2(blank, descriptor, inheritable=False)
        body()
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(1)


def _guard(lifeline: int) -> None:
    """Kill the process group once the supervisor is gone, even if that was killed outright."""
    os.read(lifeline, 1)
    os.killpg(0, signal.SIGKILL)


def _serve_afresh(descriptor: int) -> None:
    os.set_inheritable(descriptor, True)
    program = (
        f"import sys; sys.path[:] = {sys.path!r}; from {serve.__module__} import serve; serve({descriptor})"
    )
    os.execv(sys.executable, [sys.executable, "-c", program])


class Supervisor:
    """Runs one task at a time in a worker that shares a process group with all it starts."""

    def __init__(self, setup: Setup) -> None:
        if not hasattr(os, "fork"):
            raise InputError("worker processes need Linux, macOS or WSL; `theorems.prove` works anywhere")
        self._setup = setup
        self._tasks_left = _TASKS_PER_WORKER
        self._closed = False
        sys.stdout.flush()
        sys.stderr.flush()
        watched, self._lifeline = os.pipe()
        self._group = _fork(lambda: _guard(watched), watched, 0)
        os.close(watched)
        self._connection, theirs = Pipe()
        start = _serve_afresh if setup.fresh else serve
        self._pid = _fork(lambda: start(theirs.fileno()), theirs.fileno(), self._group)
        theirs.close()
        self._unreaped = {self._group, self._pid}
        try:
            self._connection.send(setup.prepare)
            self._connection.recv()
        except (EOFError, ConnectionError):
            self.close()
            raise ChildProcessError("a worker process died as it started") from None
        except BaseException:
            self.close()
            raise

    def fileno(self) -> int:
        return self._connection.fileno()

    @property
    def usable(self) -> bool:
        return not self._closed

    def start(self, task: Task[object]) -> bool:
        """Hand over a task. False if the worker has died while idle."""
        try:
            self._connection.send(task)
        except OSError:
            self.close()
            return False
        self._task = task
        self._tasks_left = 0 if task.spoils_worker else self._tasks_left - 1
        self._set(Clock(task.seconds))
        return True

    def _set(self, clock: Clock) -> None:
        self._clock = clock
        self._started = self._checked = time.monotonic()

    def receive(self) -> Answer | None:
        """Take the message that is waiting."""
        try:
            message: Answer | Clock = self._connection.recv()
        except (EOFError, OSError):
            return self._give_up(None)
        if isinstance(message, Clock):
            self._set(message)
            return None
        if message.last and self._tasks_left == 0:
            self.close()
        return message

    def check(self) -> Answer | None:
        """Stop a silent worker if it is past a limit or dead."""
        now = time.monotonic()
        if now - self._checked < CHECK_SECONDS or self._connection.poll():
            return None
        self._checked = now
        running = self._running()
        if not running:
            return self._give_up(None)
        if now - self._started > self._clock.seconds + _GRACE_SECONDS:
            return self._give_up(f"out of time: stopped at the limit of {self._clock.seconds:g} s")
        if processes.memory(running) > self._setup.megabytes * 2**20:
            return self._give_up(f"out of memory: stopped at the limit of {self._setup.megabytes:g} MB")
        return None

    def _running(self) -> list[Process]:
        """The worker and its descendants, bar the standby. Empty if it is dead."""
        return [each for each in processes.family(self._pid) if each.pid != self._clock.standby]

    def _give_up(self, reason: str | None) -> Answer | None:
        seconds = time.monotonic() - self._started
        # A descendant may have left the process group, so each is killed by name as well.
        processes.kill(self._running())
        ending = self._reap(self._pid)
        stop = Stop(reason or f"the worker process died{ending}", seconds)
        # A message from the worker's last moment means that it may have dismissed its standby.
        if self._clock.standby and not self._connection.poll():
            self._pid = self._clock.standby
            self._set(Clock(self._task.seconds))
            with suppress(OSError):
                self._connection.send(stop)
            return None
        self.close()
        return Answer(self._task.stopped(stop), last=True)

    def _reap(self, pid: int) -> str:
        """Wait for a killed process, and say how it ended if it was our own child."""
        if pid not in self._unreaped:
            return ""
        self._unreaped.remove(pid)
        code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        return f" ({signal.strsignal(-code)})" if code < 0 else f" (exit status {code})"

    def close(self) -> None:
        """Kill the worker and everything it started."""
        if self._closed:
            return
        self._closed = True
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._group, signal.SIGKILL)
        for pid in list(self._unreaped):
            os.kill(pid, signal.SIGKILL)
            self._reap(pid)
        self._connection.close()
        os.close(self._lifeline)
