"""Measuring a whole command: its time, and the memory of all its processes together."""

from __future__ import annotations

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass

import psutil

GAPROVE = [sys.executable, "-m", "theorems.cli"]
_SAMPLE_SECONDS = 0.05


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    megabytes: float  # resident sizes added up, so pages that processes share count more than once
    verdicts: Counter[str]
    checked: int  # proofs that gaprove's kernel replayed and accepted

    @property
    def solved(self) -> int:
        return self.verdicts["proved"] + self.verdicts["partial"]


def _resident(process: psutil.Process) -> int:
    total = 0
    with suppress(psutil.Error):
        for member in (process, *process.children(recursive=True)):
            total += member.memory_info().rss
    return total


def _children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(command: list[str], cores: int = 1, environment: dict[str, str] | None = None) -> Run:
    """Run a command that prints one JSON line per problem, confined to that many cores where possible."""

    def confine() -> None:
        if hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-cores:])

    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as errors:
        peak, cpu, started = 0, _children_cpu(), time.perf_counter()
        with subprocess.Popen(
            command, stdout=out, stderr=errors, preexec_fn=confine, env=environment
        ) as child:
            watched = psutil.Process(child.pid)
            while child.poll() is None:
                peak = max(peak, _resident(watched))
                with suppress(subprocess.TimeoutExpired):
                    child.wait(_SAMPLE_SECONDS)
        seconds = time.perf_counter() - started
        out.seek(0)
        verdicts: Counter[str] = Counter()
        checked = 0
        for answer in map(json.loads, out):
            verdicts[answer["verdict"]] += 1
            if answer.get("checked"):
                checked += 1
        if not verdicts or child.returncode not in (0, 1, 2):
            errors.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{errors.read().decode()}")
    return Run(seconds, _children_cpu() - cpu, peak / 2**20, verdicts, checked)
