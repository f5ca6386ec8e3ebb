"""Proving one problem in a worker, and what is sent back: all rendering happens here."""

from __future__ import annotations

import hashlib
import math
import re
import tempfile
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, ClassVar, TypeVar

from euclid_ring import collinear, midpoint, points
from theorems.cli.batch.worker import Link, Stop
from theorems.core.options import Options
from theorems.core.result import Result, Verdict
from theorems.errors import InputError
from theorems.formats import Problem
from theorems.proving.prover import prove, stated_claim
from theorems.proving.route import decide

RECORD_VERSION = 1
ERROR = "error"

Record = dict[str, Any]  # one JSON line
T = TypeVar("T")

_LONGEST_FILE_STEM = 80
_BY_PRODUCT_SECONDS = 30.0


@dataclass(frozen=True)
class Settings:
    """How to prove, and which renderings are wanted besides the JSON record."""

    options: Options
    text: bool = False
    save: bool = False
    page: bool = False

    @property
    def seconds(self) -> float:
        return self.options.timeout or math.inf


@dataclass(frozen=True)
class Origin:
    """Where a problem comes from. `call` counts the problems of a script from 1."""

    name: str
    file: str
    line: int | None
    fingerprint: str
    call: int | None = None

    def record(self, fields: Record) -> Record:
        place = {"name": self.name, "file": self.file, "line": self.line, "fingerprint": self.fingerprint}
        call = {} if self.call is None else {"call": self.call}
        return fields | place | call | {"version": RECORD_VERSION}

    def proof_file(self) -> str:
        """A name that is safe on any file system, and shared only by copies of the same problem."""
        stem = re.sub(r"[^A-Za-z0-9_]+", "-", self.name).strip("-")[-_LONGEST_FILE_STEM:].lstrip("-")
        call = "" if self.call is None else f"-{self.call}"
        return f"{stem or 'problem'}-{self.fingerprint}{call}.json"


@dataclass(frozen=True)
class Outcome:
    """What became of one problem. `alarm` is for stderr; `files` are for the folder of proofs."""

    record: Record
    text: str = ""
    alarm: str = ""
    files: dict[str, bytes] = field(default_factory=dict)
    entry: Record | None = None


def fingerprint(name: str, source: bytes) -> str:
    return hashlib.blake2b(repr(name).encode() + source, digest_size=8).hexdigest()


def warm_up(options: Options) -> None:
    """Load what these options need, so that no problem's time limit pays for it."""
    A, B = points("A B")
    prove(
        collinear(A, B, midpoint(A, B)),
        method=options.method,
        cross_check=options.cross_check,
        check=options.check,
    )


def rendered(result: Result, origin: Origin, settings: Settings, link: Link) -> Outcome:
    result = replace(result, name=origin.name)
    record = origin.record(result.to_json())
    alarms = []
    check = result.cross_check
    if check is not None:
        record["cross_check"] = check.to_json()
        if check.disagreement:
            record["disagreement"] = True
            alarms.append(f"DISAGREEMENT on {origin.name}: {check}")

    def extra(what: str, make: Callable[[Result], T]) -> T | None:
        """A failed by-product must not cost the verdict."""
        link.allow(max(settings.seconds, _BY_PRODUCT_SECONDS))
        try:
            return make(result)
        except Exception as error:
            record["incomplete"] = True
            alarms.append(f"error: cannot {what} {origin.name}: {error}")
            return None

    saved = extra("save", _saved) if settings.save and result.proof else None
    entry = extra("draw", _entry) if settings.page else None
    files = {origin.proof_file(): saved} if saved else {}
    if saved:
        record["saved"] = origin.proof_file()
    return Outcome(record, str(result) if settings.text else "", "\n".join(alarms), files, entry)


def _saved(result: Result) -> bytes:
    """The proof file's content, since a worker may not share a disk with the command."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof.json")
        result.save(path)
        return path.read_bytes()


def _entry(result: Result) -> Record:
    from theorems.formats.reports.page import entry

    return entry(result)


def _bare(origin: Origin, verdict: str, message: str, seconds: float) -> Record:
    blank = Result(Verdict.UNKNOWN, "", message=message, seconds=seconds)
    return origin.record(blank.to_json() | {"verdict": verdict})


def unfinished(origin: Origin, stop: Stop) -> Outcome:
    record = _bare(origin, Verdict.UNKNOWN.value, stop.reason, stop.seconds)
    return Outcome(record, f"{origin.name}: {Verdict.UNKNOWN}\n{stop.reason}")


def refused(origin: Origin, error: InputError) -> Outcome:
    record = _bare(replace(origin, line=error.line or origin.line), ERROR, str(error), 0.0)
    return Outcome(record, f"{origin.name}: {ERROR}", f"error: {error}")


def fault(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, RecursionError):
        return "out of size: the constructions are nested too deeply"
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{Path(frame.filename).name}:{frame.lineno}"
    return f"a fault in gaprove, please report it: {type(error).__name__} at {place}: {error}"


@dataclass(frozen=True)
class ProblemJob:
    """One problem of a file."""

    problem: Problem
    settings: Settings
    spoils_worker: ClassVar[bool] = False

    @property
    def seconds(self) -> float:
        return self.settings.seconds

    @property
    def origin(self) -> Origin:
        problem = self.problem
        text = f"{problem.source}\0{problem.goal}" if problem.goal else problem.source
        digest = fingerprint(problem.name, text.encode("utf-8", "backslashreplace"))
        return Origin(problem.name, problem.file, problem.line, digest)

    def run(self, link: Link) -> Outcome:
        started = time.perf_counter()
        try:
            return rendered(
                decide(stated_claim(self.problem.statement()), self.settings.options),
                self.origin,
                self.settings,
                link,
            )
        except InputError as error:
            place = error.file or self.problem.file, error.line or self.problem.line
            return refused(self.origin, InputError(error.cause, *place))
        except Exception as error:
            return self.stopped(Stop(fault(error), time.perf_counter() - started))

    def stopped(self, stop: Stop) -> Outcome:
        return unfinished(self.origin, stop)
