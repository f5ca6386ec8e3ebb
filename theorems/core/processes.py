"""Measuring and ending a process together with all that it has started. Any of them may vanish meanwhile."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from contextlib import suppress

import psutil


def family(pid: int) -> list[psutil.Process]:
    """The process and then its descendants; nothing if it has ended."""
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        if process.status() != psutil.STATUS_ZOMBIE:
            return [process, *process.children(recursive=True)]
    return []


def memory(processes: Iterable[psutil.Process], *, own_only: bool = False) -> int:
    """Their resident bytes. With `own_only`, Linux leaves out those that a copy shares with its parent."""
    total = 0
    for process in processes:
        with suppress(psutil.Error):
            if own_only and sys.platform == "linux":
                total += process.memory_full_info().uss
            else:
                total += process.memory_info().rss
    return total


def kill(processes: Iterable[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.Error):
            process.kill()
