"""Measuring and ending a process together with all that it has started. Any of them may vanish meanwhile."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from psutil import Process


def family(pid: int) -> list[Process]:
    """The process and then its descendants; nothing if it has ended."""
    import psutil  # a run whose problems are all quick never needs it

    with suppress(psutil.Error):
        process = psutil.Process(pid)
        if process.status() != psutil.STATUS_ZOMBIE:
            return [process, *process.children(recursive=True)]
    return []


def memory(processes: Iterable[Process], *, own_only: bool = False) -> int:
    """Their resident bytes. With `own_only`, Linux leaves out those that a copy shares with its parent."""
    import psutil

    total = 0
    for process in processes:
        with suppress(psutil.Error):
            if own_only and sys.platform == "linux":
                total += process.memory_full_info().uss
            else:
                total += process.memory_info().rss
    return total


def kill(processes: Iterable[Process]) -> None:
    import psutil

    for process in processes:
        with suppress(psutil.Error):
            process.kill()
