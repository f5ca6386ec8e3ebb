"""From the files named on the command line to a stream of jobs."""

from __future__ import annotations

import os
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path

from theorems.cli.batch.jobs import ProblemJob, Settings
from theorems.cli.batch.scripts import ScriptJob
from theorems.errors import InputError
from theorems.files import read_bytes
from theorems.formats import Problem, read_problems
from theorems.formats.goals import checked_goals, refuse_script

Job = ProblemJob | ScriptJob


class Inputs:
    """Files that can be gone through more than once. A pipe is first copied to a file held by `stack`."""

    def __init__(self, files: Sequence[str], stack: ExitStack, goals: Sequence[str] = ()) -> None:
        self._goals = checked_goals(goals)
        self._files = [("<stdin>" if file == "-" else file, _rereadable(file, stack)) for file in files]

    def jobs(self, settings: Settings, *, whole: bool = False) -> Iterator[Job]:
        for file, path in self._files:
            try:
                # Only the name can make a file a script: data is never run.
                if file.lower().endswith(".py"):
                    if self._goals:
                        raise refuse_script(file)
                    yield ScriptJob(file, read_bytes(path), settings)
                else:
                    for problem in read_problems(path, whole=whole, goals=self._goals):
                        yield ProblemJob(problem if path == file else replace(problem, file=file), settings)
            except InputError as error:
                failure = InputError(error.cause, file, error.line)
                yield ProblemJob(Problem.unreadable(Path(file).stem, failure), settings)

    def count(self, settings: Settings) -> int | None:
        """How many problems there are; only running a script can tell."""
        total = 0
        for job in self.jobs(settings):
            if isinstance(job, ScriptJob):
                return None
            total += 1
        return total


def _rereadable(file: str, stack: ExitStack) -> str:
    source = sys.stdin.buffer if file == "-" else None
    with suppress(OSError):  # a missing file is reported in its turn
        if source is None and stat.S_ISFIFO(os.stat(file).st_mode):
            source = stack.enter_context(open(file, "rb"))  # noqa: SIM115
    if source is None:
        return file
    copy = Path(stack.enter_context(tempfile.TemporaryDirectory()), "stdin" if file == "-" else "pipe")
    with copy.open("wb") as target:
        shutil.copyfileobj(source, target)
    return str(copy)
