"""Runs a stream of tasks on supervised workers, and streams their outcomes in the same order."""

from __future__ import annotations

import selectors
from collections import deque
from collections.abc import Generator, Iterable
from typing import TypeVar

from theorems.cli.batch.supervisor import CHECK_SECONDS, Setup, Supervisor
from theorems.cli.batch.worker import Answer, Task

T = TypeVar("T")

# How many tasks may finish behind a slow one before the workers wait for it. This bounds memory.
_WINDOW = 4096


class Pool:
    """Up to `size` workers, started when needed and kept between runs until `close`."""

    def __init__(self, size: int, setup: Setup) -> None:
        self._size, self._setup = size, setup
        self._idle: list[Supervisor] = []
        self._busy: dict[Supervisor, deque[Answer]] = {}
        self._selector = selectors.PollSelector()

    def run(self, tasks: Iterable[Task[T]]) -> Generator[T, None, None]:
        """The outcomes of the tasks. Leaving early closes the pool."""
        waiting = iter(tasks)
        inboxes: deque[deque[Answer]] = deque()
        try:
            while True:
                while len(self._busy) < self._size and len(inboxes) < _WINDOW:
                    task = next(waiting, None)
                    if task is None:
                        break
                    inboxes.append(self._start(task))
                if not inboxes:
                    return
                if not inboxes[0]:
                    self._listen()
                    continue
                answer = inboxes[0].popleft()
                if answer.last:
                    inboxes.popleft()
                if answer.outcome is not None:
                    yield answer.outcome
        except BaseException:
            self.close()
            raise

    def _start(self, task: Task[object]) -> deque[Answer]:
        while True:
            worker = self._idle.pop() if self._idle else Supervisor(self._setup)
            if worker.start(task):
                self._selector.register(worker.fileno(), selectors.EVENT_READ, worker)
                self._busy[worker] = deque()
                return self._busy[worker]

    def _listen(self) -> None:
        speaking = {key.data for key, _ in self._selector.select(CHECK_SECONDS)}
        for worker, inbox in list(self._busy.items()):
            descriptor = worker.fileno()
            answer = worker.receive() if worker in speaking else worker.check()
            if answer is None:
                continue
            inbox.append(answer)
            if answer.last:
                self._selector.unregister(descriptor)
                del self._busy[worker]
                if worker.usable:
                    self._idle.append(worker)

    def close(self) -> None:
        for worker in (*self._idle, *self._busy):
            worker.close()
        self._idle, self._busy = [], {}
        self._selector = selectors.PollSelector()
