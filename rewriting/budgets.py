"""The one budget of all four packages: work that is counted, and a time limit.

A `Meter` counts work, such as products of terms, so the same input stops at the same place on any machine.
Only counted work may choose between methods. The time limit is the user's. It is set once around a whole
job by `time_limit`, and every meter inside looks at it, so no function needs it as an argument.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class GaveUp(Exception):
    """The work stopped with no answer. The message says whether it ran out of time, size or scope."""


class OutOfTime(GaveUp):
    """The time limit passed, so no other way is tried."""


class TooLarge(GaveUp):
    """A limit of size was passed. Every exception for size derives from this one."""


class _Deadline(NamedTuple):
    moment: float  # on the monotonic clock
    seconds: float  # the limit as it was given


_deadline: ContextVar[_Deadline | None] = ContextVar("deadline", default=None)


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Within this, `check_time` raises after so many seconds, or sooner if an enclosing limit ends first."""
    deadline = _deadline.get()
    if seconds is not None:
        own = _Deadline(time.monotonic() + seconds, seconds)
        deadline = own if deadline is None else min(own, deadline)
    token = _deadline.set(deadline)
    try:
        yield
    finally:
        _deadline.reset(token)


def check_time() -> None:
    """Raise `OutOfTime` if the time limit has passed."""
    deadline = _deadline.get()
    if deadline is not None and time.monotonic() > deadline.moment:
        raise out_of_time()


def time_left() -> float | None:
    """The seconds that remain, or None with no limit. It is for waiting on another process."""
    deadline = _deadline.get()
    return None if deadline is None else deadline.moment - time.monotonic()


def out_of_time() -> OutOfTime:
    """The exception that names the present time limit."""
    deadline = _deadline.get()
    return OutOfTime("out of time" if deadline is None else f"out of time after {deadline.seconds:g} s")


class Meter:
    """Counts work, and raises `error(message)` once it passes `limit`."""

    def __init__(
        self,
        limit: float = math.inf,
        message: str = "out of size: the expressions grew too large",
        error: type[TooLarge] = TooLarge,
    ) -> None:
        self.left, self.message, self.error = limit, message, error

    def spend(self, work: float) -> None:
        self.left -= work
        if self.left < 0:
            raise self.error(self.message)
        check_time()
