"""The JSON Lines file of a run, from which an interrupted run is resumed."""

from __future__ import annotations

import fcntl
import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain

from theorems.cli.batch.inputs import Job
from theorems.cli.batch.jobs import RECORD_VERSION, Record
from theorems.cli.batch.scripts import ScriptJob
from theorems.errors import InputError

_OPENING = b'{"name": '


def json_line(record: Record) -> str:
    return json.dumps(record) + "\n"


class Journal:
    """Appends one whole line per problem. It never overwrites results, and only one run may hold it."""

    def __init__(self, path: str, *, resume: bool) -> None:
        self._path = path
        with self._reporting():
            if os.path.exists(path) and not os.path.isfile(path):
                raise InputError("--output needs an ordinary file; --json writes to a pipe", path)
            self._file = open(path, "a+b", buffering=0)  # noqa: SIM115
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            self.close()
            raise InputError("another run is writing to this file", path) from None
        except OSError:
            pass  # some network file systems have no locks
        if not resume and os.path.getsize(path):
            self.close()
            raise InputError(
                "the file exists; add --resume to continue it, or remove it to start again", path
            )

    def close(self) -> None:
        self._file.close()

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}", self._path) from None

    def append(self, record: Record) -> None:
        rest = json_line(record).encode()
        with self._reporting():
            while rest:
                rest = rest[self._file.write(rest) :]

    def skip_done(self, jobs: Iterator[Job], recall: Callable[[Record, Job], None]) -> Iterator[Job]:
        """The jobs still to do. The lines here must answer the first jobs in order; `recall` sees each."""
        script: ScriptJob | None = None  # one that may have more to report
        length = 0
        for number, size, record in self._records():
            call = record.get("call")
            if script and record["fingerprint"] == script.origin.fingerprint and call != 1:
                job: Job | None = script
            else:
                job = next(jobs, None)
            if job is None or job.origin.fingerprint != record["fingerprint"]:
                found = f"now has {job.origin.name!r}, or other text," if job else "has ended"
                cause = f"cannot resume: this line answers {record['name']!r}, where the input {found}"
                raise InputError(
                    f"{cause.rstrip(',')}; restore the input, or start a new file", self._path, number
                )
            script = replace(job, reported=call) if isinstance(job, ScriptJob) and call else None
            length += size
            recall(record, job)
        with self._reporting():
            self._file.truncate(length)
        return chain([script] if script else [], jobs)

    def _records(self) -> Iterator[tuple[int, int, Record]]:
        with open(self._path, "rb") as lines:
            for number, line in enumerate(lines, 1):
                if not line.endswith(b"\n") and _OPENING.startswith(line[: len(_OPENING)].rstrip(b"\0")):
                    return  # torn by the interruption: its problem runs again
                yield number, len(line), self._parsed(line, number)

    def _parsed(self, line: bytes, number: int) -> Record:
        try:
            record = json.loads(line)
        except (ValueError, RecursionError):
            record = None
        if not (
            isinstance(record, dict)
            and all(isinstance(record.get(key), str) for key in ("name", "verdict", "fingerprint"))
            and isinstance(record.get("call", 1), int)
            and line.endswith(b"\n")
        ):
            raise InputError("cannot resume: this is not a line written by gaprove prove", self._path, number)
        if record.get("version") != RECORD_VERSION:
            raise InputError("cannot resume: another version of gaprove wrote this line", self._path, number)
        return record
