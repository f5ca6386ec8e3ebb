"""The pool's work on a Dask cluster. Each Dask thread supervises a worker process, so limits hold there."""

from __future__ import annotations

import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, Generic, TypeVar

from theorems.cli.batch.pool import Pool
from theorems.cli.batch.supervisor import Setup
from theorems.cli.batch.worker import Stop, Task
from theorems.errors import InputError

if TYPE_CHECKING:
    from distributed import Client, Future

T = TypeVar("T")

# The scheduler spends about as long on a task as a prover does on a problem, so tasks travel in parcels.
_LARGEST_PARCEL = 32
_PARCELS_PER_THREAD = 16
_CONNECT_SECONDS = 10
_IDLE_SECONDS = 2.0

_resting: dict[Pool, tuple[Setup, threading.Timer]] = {}
_resting_lock = threading.Lock()


def _borrow(setup: Setup) -> Pool:
    with _resting_lock:
        for pool, (its_setup, timer) in _resting.items():
            if its_setup == setup:
                timer.cancel()
                del _resting[pool]
                return pool
    return Pool(1, setup)


def _give_back(pool: Pool, setup: Setup) -> None:
    """Keep a warm worker for the next parcel, but not for long: the client may never come back."""
    timer = threading.Timer(_IDLE_SECONDS, _dismiss, [pool])
    timer.daemon = True
    with _resting_lock:
        _resting[pool] = setup, timer
    timer.start()


def _dismiss(pool: Pool) -> None:
    with _resting_lock:
        if _resting.pop(pool, None):
            pool.close()


class _Parcel(Generic[T]):
    """Tasks as one callable, which Dask passes on without searching it for its own keys."""

    def __init__(self, tasks: list[Task[T]], setup: Setup) -> None:
        self.tasks, self.setup = tasks, setup

    def __call__(self) -> list[T]:
        pool = _borrow(self.setup)
        outcomes = list(pool.run(self.tasks))
        _give_back(pool, self.setup)
        return outcomes


def run_on_cluster(tasks: Iterable[Task[T]], setup: Setup, address: str) -> Generator[T, None, None]:
    """The outcomes of the tasks, in order. Dask runs again whatever a lost machine was holding."""
    setup = replace(setup, fresh=True)
    waiting = iter(tasks)
    sent: deque[tuple[_Parcel[T], Future]] = deque()
    with _connect(address) as client:
        if not client.nthreads():
            print(f"waiting for a worker to join the cluster at {address}", file=sys.stderr)
        count = threads = 0
        while True:
            if count % _PARCELS_PER_THREAD == 0:
                threads = max(1, sum(_ask(client.nthreads).values()))
            while len(sent) < threads * _PARCELS_PER_THREAD:
                # The first parcels are small, so that a short batch still spreads over the cluster.
                size = min(1 + (count + len(sent)) // threads, _LARGEST_PARCEL)
                parcel = _Parcel(list(islice(waiting, size)), setup)
                if not parcel.tasks:
                    break
                sent.append((parcel, _submit(client, parcel)))
            if not sent:
                return
            count += 1
            yield from _collect(client, *sent.popleft())


def _connect(address: str) -> Client:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'gaprove[dask]'") from None
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except Exception as error:  # a wrong server or a missing certificate is no OSError
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None


def _submit(client: Client, parcel: _Parcel[T]) -> Future:
    return _ask(lambda: client.submit(parcel, pure=False))


def _ask(request: Callable[[], T]) -> T:
    """Dask reports a lost scheduler, or a machine without gaprove, by many kinds of exception."""
    from distributed import KilledWorker

    try:
        return request()
    except KilledWorker:
        raise
    except Exception as error:
        raise InputError(f"the Dask cluster failed: {type(error).__name__}: {error}") from None


def _collect(client: Client, parcel: _Parcel[T], future: Future) -> Iterator[T]:
    from distributed import KilledWorker

    try:
        yield from _ask(future.result)
    except KilledWorker:
        # Several Dask workers died holding this parcel. Find out which task, if any, is to blame.
        if len(parcel.tasks) == 1:
            yield parcel.tasks[0].stopped(Stop("each Dask worker that took this problem died", 0.0))
            return
        for task in parcel.tasks:
            single = _Parcel([task], parcel.setup)
            yield from _collect(client, single, _submit(client, single))
