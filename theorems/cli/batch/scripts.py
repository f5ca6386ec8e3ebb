"""Running a user's Python script in a worker: each `prove` call in it is one problem."""

from __future__ import annotations

import os
import sys
import threading
import traceback
from dataclasses import dataclass, replace
from pathlib import Path
from types import CodeType, ModuleType
from typing import ClassVar

from euclid_ring import GeometryError, Predicate
from theorems.cli.batch.jobs import Origin, Outcome, Settings, fingerprint, refused, rendered, unfinished
from theorems.cli.batch.worker import Link, Stop
from theorems.core.options import Options
from theorems.core.result import Result, Verdict
from theorems.core.statement import Statement
from theorems.errors import InputError
from theorems.files import decode
from theorems.proving.claims import Claim
from theorems.proving.prover import intercepting, prove
from theorems.proving.route import decide

# A script's own code is timed too, between calls. It gets this much more, for its imports.
_ALLOWANCE_SECONDS = 3.0


@dataclass(frozen=True)
class ScriptJob:
    """A script. Its first `reported` problems are in the output already, and are not sent again."""

    file: str
    source: bytes
    settings: Settings
    reported: int = 0
    spoils_worker: ClassVar[bool] = True

    @property
    def seconds(self) -> float:
        return self.settings.seconds + _ALLOWANCE_SECONDS

    @property
    def origin(self) -> Origin:
        """The script as a whole. Only its last record, a failure, has no call number."""
        path = Path(self.file)
        return Origin(path.stem, self.file, None, fingerprint(path.stem, self.source))

    def run(self, link: Link) -> Outcome | None:
        try:
            ScriptRun(self, link).execute()
        except InputError as error:
            return refused(self.origin, error)
        return None

    def stopped(self, stop: Stop) -> Outcome:
        return unfinished(self.origin, replace(stop, reason=f"{stop.reason}, in the script's own code"))


def numbered(name: str, call: int) -> str:
    """The name of a script's problem that has none of its own."""
    return name if call == 1 else f"{name} #{call}"


class ScriptRun:
    """Another command may put its own `_report` and `_finish` in the place of these."""

    def __init__(self, job: ScriptJob, link: Link) -> None:
        self._job, self._link = job, link
        self._path = os.path.abspath(job.file)
        self._calls = 0
        self._one_at_a_time = threading.RLock()
        self._proving = False

    def execute(self) -> None:
        script = sys.modules["__main__"] = ModuleType("__main__")
        script.__file__ = self._path
        sys.argv = [self._job.file]
        sys.path.insert(0, os.path.dirname(self._path))
        source = self._job.source
        try:
            # Python reads its own encoding marks from bytes, but not UTF-16.
            code = compile(
                decode(source) if b"\0" in source else source, self._path, "exec", dont_inherit=True
            )
            with intercepting(self._handle):
                self._run_to_end(code, vars(script))
                self._finish(vars(script))
        except BaseException as error:
            raise self._located(error) from None

    @staticmethod
    def _run_to_end(code: CodeType, names: dict[str, object]) -> None:
        try:
            exec(code, names)
        except SystemExit as leaving:
            if leaving.code not in (0, None):
                raise

    def _finish(self, names: dict[str, object]) -> None:
        if self._calls:
            return
        for name, goal in list(names.items()):
            if isinstance(goal, Predicate | Statement) and not name.startswith("_"):
                prove(goal, name=name)
        if not self._calls:
            raise InputError(
                "nothing to prove: the script never calls prove(), and no variable of it holds a goal"
            )

    def _handle(self, claim: Claim, asked: Options) -> Result:
        chosen = {name: value for name, value in vars(asked).items() if value is not None}
        settings = replace(self._job.settings, options=replace(self._job.settings.options, **chosen))
        with self._one_at_a_time:
            # A prover's own calls, and those in a process that the script started, are not the script's.
            if self._proving or self._link.pid != os.getpid():
                return decide(claim, settings.options)
            self._proving = True
            try:
                return self._report(claim, settings)
            finally:
                self._proving = False

    def _report(self, claim: Claim, settings: Settings) -> Result:
        lines = [line for frame, line in traceback.walk_stack(None) if frame.f_code.co_filename == self._path]
        line = lines[0] if lines else None
        call = self._calls + 1
        name = numbered(self._job.origin.name, call)
        origin = replace(self._job.origin, name=name, line=line, call=call)

        def act() -> tuple[Result, Outcome]:
            result = decide(claim, settings.options)
            return result, rendered(result, replace(origin, name=result.name or name), settings, self._link)

        done = self._link.survive(act, settings.seconds, afterwards=self._job.seconds)
        if isinstance(done, Stop):
            done = (
                Result(Verdict.UNKNOWN, "", message=done.reason, seconds=done.seconds),
                unfinished(origin, done),
            )
        self._calls = call
        if call > self._job.reported:
            self._link.report(done[1])
        return done[0]

    def _located(self, error: BaseException) -> InputError:
        """The error at the script's own line nearest to it."""
        frames = traceback.extract_tb(error.__traceback__)
        line = next((frame.lineno for frame in reversed(frames) if frame.filename == self._path), None)
        kind, detail = type(error).__name__, str(error)
        if isinstance(error, SyntaxError) and error.filename == self._path:
            line, detail = error.lineno, error.msg
        elif isinstance(error, SystemExit):
            kind = "the script exited with"
        elif isinstance(error, InputError | GeometryError):
            kind = ""
        return InputError(": ".join(filter(None, (kind, detail))), self._job.file, line)
