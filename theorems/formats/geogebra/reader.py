"""Unpacking a GeoGebra file, and finding its problems."""

from __future__ import annotations

import io
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from theorems.core.statement import Statement
from theorems.errors import InputError
from theorems.files import read_bytes
from theorems.formats.geogebra.questions import given_goal, own_goal, whole_figure
from theorems.formats.geogebra.steps import PROVING, TRACING, ConstructionStep, construction_steps
from theorems.formats.goals import MAX_GOALS, other_ways, with_goals
from theorems.formats.problem import Problem
from theorems.formats.reading.markup import MAX_BYTES, xml_text

MAX_UNPACKED = 128 * 2**20

_CONSTRUCTION = "geogebra.xml"


def _unpacked(content: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
                raise InputError(f"the archive unpacks to more than the limit of {MAX_UNPACKED >> 20} MiB")
            if _CONSTRUCTION not in archive.namelist():
                raise InputError(f"the archive holds no {_CONSTRUCTION}, so it is not a GeoGebra file")
            member = archive.getinfo(_CONSTRUCTION)
            if member.file_size > MAX_BYTES:
                raise InputError(f"{_CONSTRUCTION} unpacks to more than the limit of {MAX_BYTES >> 20} MiB")
            # Only these methods can be stopped at the stated size, should it be a lie.
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError("the archive is not packed by deflate, as GeoGebra's are")
            with archive.open(member) as stream:
                return stream.read(member.file_size + 1)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"the archive is damaged or locked: {error}") from None


def _build(index: int | None, problem: Problem) -> Statement:
    steps = construction_steps(problem.source)
    if problem.goal:
        return given_goal(steps, problem.goal, problem.name)
    return whole_figure(steps, problem.name) if index is None else own_goal(steps, index, problem.name)


def _own_goals(steps: Sequence[ConstructionStep]) -> list[tuple[int, ConstructionStep]]:
    """What the file asks to prove; or, if that is nothing, its loci."""
    for commands in (PROVING, TRACING):
        goals = [(index, step) for index, step in enumerate(steps) if step.asks in commands]
        if len(goals) > MAX_GOALS:
            raise InputError(f"a file may have at most {MAX_GOALS} goals")
        if goals:
            return goals
    advice = "add a command such as Prove(AreCollinear(A, B, C))"
    raise InputError(f"the construction has no goal: {advice}, {other_ways('AreCollinear(A, B, C)')}")


def read(path: str, whole: bool, goals: Sequence[str] = ()) -> Iterator[Problem]:
    content = read_bytes(path)
    name = Path(path).stem
    try:
        text = xml_text(_unpacked(content) if content.startswith(b"PK") else content)
        steps = construction_steps(text)
        own = [] if whole or goals else _own_goals(steps)
    except InputError as error:
        raise InputError(error.cause, path, error.line) from None
    figure = Problem(name, path, None, text, partial(_build, None))
    if whole:
        yield figure
    yield from with_goals(figure, goals)
    for index, goal in own:
        title = name if len(own) == 1 else f"{name}:{next(iter(goal.labels), index)}"
        yield Problem(title, path, goal.line, text, partial(_build, index))
