"""Searches as jobs for the command's workers, which are held to limits of time and memory from outside."""

from __future__ import annotations

import os
import time
import traceback
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import partial

from euclid_ring import Point
from theorems.cli.batch.inputs import Inputs
from theorems.cli.batch.jobs import Origin, Outcome, ProblemJob, Settings, fault, warm_up
from theorems.cli.batch.pool import Pool
from theorems.cli.batch.scripts import ScriptJob, ScriptRun, numbered
from theorems.cli.batch.supervisor import Setup
from theorems.cli.batch.worker import Link, Stop
from theorems.core.options import Options
from theorems.core.result import Result, Verdict
from theorems.core.statement import Statement
from theorems.errors import InputError
from theorems.proving.claims import Claim
from theorems.proving.discovery.entry import intercepting
from theorems.proving.discovery.findings import Discovery
from theorems.proving.discovery.request import Request
from theorems.proving.discovery.search import Search
from theorems.proving.route import decide

_STAGE_SECONDS = 1.0  # a worker that has to be killed loses the proofs of one such stage
_SPARE_SECONDS = 3.0  # for a search to stop by itself, and for its report


def _guarded(statement: Statement, request: Request, link: Link, afterwards: float) -> Discovery:
    search = Search(statement, request)

    def settle_some() -> None:
        end = time.monotonic() + _STAGE_SECONDS
        search.settle_next()
        while search.waiting and time.monotonic() < end:
            search.settle_next()

    def stage(action: Callable[[], None]) -> Stop | None:
        left = max(search.seconds_left, 0.0)
        stop = link.survive(action, left + _SPARE_SECONDS, afterwards)
        return replace(stop, reason=search.out_of_time) if stop and stop.seconds > left else stop

    if stop := stage(search.screen):
        return replace(search.findings(), message=stop.reason)
    while search.waiting and not stop:
        stop = stage(settle_some)
    return search.findings(stop.reason if stop else "")


def _outcome(found: Discovery, origin: Origin, proofs: bool) -> Outcome:
    found = replace(found, name=origin.name)
    return Outcome(origin.record(found.to_json()), found.text(proofs=proofs))


def _refusal(origin: Origin, error: InputError) -> Outcome:
    error = InputError(error.cause, error.file or origin.file, error.line or origin.line)
    record = Discovery(message=str(error)).to_json() | {"verdict": "error"}
    return Outcome(
        replace(origin, line=error.line).record(record), f"{origin.name}: error", f"error: {error}"
    )


@dataclass(frozen=True)
class _Job:
    source: ProblemJob | ScriptJob
    request: Request
    proofs: bool

    @property
    def spoils_worker(self) -> bool:
        return self.source.spoils_worker

    @property
    def seconds(self) -> float:
        return self.source.seconds + _SPARE_SECONDS

    def run(self, link: Link) -> Outcome | None:
        try:
            if isinstance(self.source, ScriptJob):
                _ScriptSearch(self.source, self, link).execute()
                return None
            found = _guarded(self.source.problem.statement(), self.request, link, self.seconds)
            return _outcome(found, self.source.origin, self.proofs)
        except InputError as error:
            return _refusal(self.source.origin, error)
        except Exception as error:
            return self.stopped(Stop(fault(error), 0.0))

    def stopped(self, stop: Stop) -> Outcome:
        return _outcome(Discovery(message=stop.reason, seconds=stop.seconds), self.source.origin, self.proofs)


class _ScriptSearch(ScriptRun):
    """Each call of `discover` is one figure. Without any, the figures are those that the script has built."""

    def __init__(self, script: ScriptJob, job: _Job, link: Link) -> None:
        super().__init__(script, link)
        self._search_job = job
        self._statements: list[Statement] = []

    def execute(self) -> None:
        with intercepting(self._discover):
            super().execute()

    def _report(self, claim: Claim, settings: Settings) -> Result:
        """The script gets its proof, but only the figure is of interest here."""
        if isinstance(claim.statement, Statement):
            self._statements.append(claim.statement)
        done = self._link.survive(
            partial(decide, claim, settings.options), settings.seconds, self._job.seconds
        )
        return Result(Verdict.UNKNOWN, "", message=done.reason) if isinstance(done, Stop) else done

    def _discover(self, statement: Statement, asked: Request) -> Discovery:
        job = self._search_job
        request = replace(job.request, **{key: value for key, value in vars(asked).items() if _is_set(value)})
        if self._link.pid != os.getpid():
            return Search(statement, request).run()
        with self._one_at_a_time:
            found = _guarded(statement, request, self._link, job.seconds)
            self._calls += 1
            frames = traceback.walk_stack(None)
            line = next((line for frame, line in frames if frame.f_code.co_filename == self._path), None)
            name = found.name or numbered(self._job.origin.name, self._calls)
            origin = replace(self._job.origin, name=name, line=line, call=self._calls)
            self._link.report(_outcome(found, origin, job.proofs))
        return found

    def _finish(self, names: dict[str, object]) -> None:
        if self._calls:
            return
        for figure in _figures(names, self._statements):
            self._discover(figure, Request())
        if not self._calls:
            raise InputError("nothing to search: the script never calls discover(), and has no points")


def _is_set(option: object) -> bool:
    return option is not None and not (isinstance(option, tuple) and not option)


def _figures(variables: dict[str, object], proved: Sequence[Statement]) -> Iterator[Statement]:
    """One figure for each dimension, and one for each statement that says more than its points do."""
    public = {name: value for name, value in variables.items() if not name.startswith("_")}
    held = [
        each for value in public.values() for each in (value if isinstance(value, list | tuple) else [value])
    ]
    points = [each for each in held if isinstance(each, Point)]
    names = {value: name for name, value in reversed(public.items()) if isinstance(value, Point)}
    apart: dict[object, Statement] = {}
    for statement in (*proved, *(each for each in held if isinstance(each, Statement))):
        if statement.given or statement.hints or statement.separate:
            key = (
                frozenset(point.term for point in statement.points),
                *(each.atoms for each in statement.given),
            )
            apart.setdefault(key, statement)
        else:
            points += statement.points
            names = {point: statement.names[point.term] for point in statement.points} | names
    for dimension in (2, 3):
        own = {point.term: point for point in points if point.dimension == dimension}
        if own and not any(own.keys() <= set(statement.terms) for statement in apart.values()):
            yield Statement(None, figure=own.values(), names=names)
    yield from apart.values()


def outcomes(
    files: Sequence[str], request: Request, proofs: bool, workers: int, megabytes: float
) -> Generator[Outcome, None, None]:
    """The findings for each figure of the files, in order."""
    settings = Settings(Options(timeout=request.timeout, seed=request.seed))
    prepare = partial(warm_up, Options(method="frame"))
    prepare()
    with ExitStack() as stack:
        sources = Inputs(files, stack).jobs(settings, whole=True)
        pool = stack.enter_context(closing(Pool(workers, Setup(prepare, megabytes))))
        yield from pool.run(_Job(source, request, proofs) for source in sources)
