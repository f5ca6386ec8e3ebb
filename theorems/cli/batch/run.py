"""A whole run of `gaprove prove`: jobs in, results out in order."""

from __future__ import annotations

import gc
import os
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from theorems.cli.batch.cluster import run_on_cluster
from theorems.cli.batch.inputs import Inputs, Job
from theorems.cli.batch.jobs import ERROR, Outcome, ProblemJob, Record, Settings, warm_up
from theorems.cli.batch.journal import Journal, json_line
from theorems.cli.batch.pool import Pool
from theorems.cli.batch.supervisor import Setup
from theorems.core.options import Options
from theorems.core.result import Verdict
from theorems.errors import InputError
from theorems.files import write_atomically

if TYPE_CHECKING:
    from tqdm import tqdm

_SECONDS_BEFORE_PROGRESS = 2.0


@dataclass(frozen=True)
class Workers:
    """Where the work is done: `count` local processes, or the Dask cluster at `scheduler`."""

    count: int
    megabytes: float
    scheduler: str | None

    def run(self, jobs: Iterator[Job], options: Options) -> Generator[Outcome, None, None]:
        prepare = partial(warm_up, options)
        if self.scheduler:
            yield from run_on_cluster(jobs, Setup(prepare, self.megabytes), self.scheduler)
            return
        # Loaded once here, the provers are shared by every worker, and a replacement starts at once.
        # Freezing keeps the collector from copying those pages, and from walking them at exit.
        gc.disable()
        try:
            prepare()
            gc.freeze()
        finally:
            gc.enable()
        with closing(Pool(self.count, Setup(prepare, self.megabytes))) as pool:
            yield from pool.run(jobs)


@dataclass(frozen=True)
class Targets:
    """Where results go."""

    json: bool
    output: str | None
    resume: bool
    save: str | None
    html: str | None

    def prepare(self, files: Sequence[str]) -> None:
        """Find out now, rather than after hours of work, what cannot be written."""
        taken = {os.path.realpath(file) for file in files}
        for path in filter(None, (self.output, self.html)):
            if os.path.realpath(path) in taken:
                raise InputError("this file is already an input or an output of the run", path)
            taken.add(os.path.realpath(path))
            if Path(path).is_dir() or not Path(path).parent.is_dir():
                raise InputError("cannot be written: it must be a file in an existing folder", path)
        if self.save:
            try:
                Path(self.save).mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise InputError(f"cannot be made a folder: {error.strerror}", self.save) from None


class Tally:
    """Counts verdicts, and keeps the records themselves only for a page."""

    def __init__(self, keep: bool) -> None:
        self.verdicts: Counter[str] = Counter()
        self.records: list[Record] = []
        self._keep = keep
        self._disagreements = self._incomplete = 0

    def add(self, record: Record) -> None:
        self.verdicts[record["verdict"]] += 1
        self._disagreements += "disagreement" in record
        self._incomplete += "incomplete" in record
        if self._keep:
            self.records.append(record)

    def recall(self, record: Record, job: Job) -> None:
        """Add a problem of the interrupted run. Its line holds no figure, so one is drawn now."""
        if self._keep and isinstance(job, ProblemJob) and record.get("claim"):
            from theorems.formats.reports.page import recalled_entry

            record = record | {"entry": recalled_entry(record, job.problem.statement())}
        self.add(record)

    @property
    def status(self) -> int:
        if self.verdicts[ERROR] or self._incomplete:
            return 2
        return int(self._disagreements > 0 or self.verdicts[Verdict.PROVED] < self.verdicts.total())

    def __str__(self) -> str:
        counts = [f"{self.verdicts[kind]} {kind}" for kind in (*Verdict, ERROR) if self.verdicts[kind]]
        alarm = f"; the cross-check DISAGREES on {self._disagreements}" if self._disagreements else ""
        return f"{self.verdicts.total()} problems: {', '.join(counts)}{alarm}"


class Progress:
    """A bar on stderr, if that is a terminal. It appears, and counts the input, once a run proves long."""

    def __init__(self, count: Callable[[], int | None]) -> None:
        self._count = count
        self._due = time.monotonic() + _SECONDS_BEFORE_PROGRESS
        self._bar: tqdm | None = None

    def show(self, done: int) -> None:
        if self._bar is not None:
            self._bar.update(done - self._bar.n)
        elif time.monotonic() > self._due and sys.stderr.isatty():
            from tqdm import tqdm

            tqdm.monitor_interval = 0  # no thread: this process forks
            tqdm.set_lock(threading.RLock())
            total = self._count()
            self._bar = tqdm(total=total, initial=done, unit=" problems", leave=False, miniters=1)

    def write(self, stream: TextIO, text: str) -> None:
        with ExitStack() as stack:
            if self._bar is not None and stream.isatty():
                stack.enter_context(self._bar.external_write_mode(stream))
            stream.write(text)
            stream.flush()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def run(
    files: Sequence[str], settings: Settings, workers: Workers, targets: Targets, goals: Sequence[str] = ()
) -> int:
    """Prove the problems of `files`, or else the `goals` in their figures, and return the exit status."""
    targets.prepare(files)
    tally = Tally(keep=targets.html is not None)
    with ExitStack() as stack:
        inputs = Inputs(files, stack, goals)
        jobs = inputs.jobs(settings)
        journal = None
        if targets.output:
            journal = stack.enter_context(closing(Journal(targets.output, resume=targets.resume)))
            jobs = journal.skip_done(jobs, tally.recall)
        progress = stack.enter_context(closing(Progress(lambda: inputs.count(settings))))
        for outcome in stack.enter_context(closing(workers.run(jobs, settings.options))):
            # The proof goes first: a resumed run will not come back to a problem that has its line.
            for name, content in outcome.files.items():
                write_atomically(Path(targets.save or "", name), content)
            if journal:
                journal.append(outcome.record)
            if targets.json:
                progress.write(sys.stdout, json_line(outcome.record))
            elif settings.text:
                progress.write(sys.stdout, f"\n{outcome.text}\n" if tally.verdicts else f"{outcome.text}\n")
            if outcome.alarm:
                progress.write(sys.stderr, f"{outcome.alarm}\n")
            tally.add(outcome.record | {"entry": outcome.entry} if outcome.entry else outcome.record)
            progress.show(tally.verdicts.total())
    if targets.html:
        from theorems.formats.reports.page import write_page

        write_page(targets.html, tally.records)
    if tally.verdicts.total() > 1:
        print(tally, file=sys.stderr)
    return tally.status
