"""Unpacking a GeoGebra file, and finding its problems."""

from __future__ import annotations

import io
import zipfile
import zlib
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from theorems.core.statement import Statement
from theorems.errors import InputError
from theorems.files import read_bytes
from theorems.formats.geogebra.construction import statement
from theorems.formats.geogebra.steps import construction_steps
from theorems.formats.problem import Problem
from theorems.formats.reading.markup import MAX_BYTES, xml_text

MAX_UNPACKED = 128 * 2**20
MAX_GOALS = 1000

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
    return statement(construction_steps(problem.source), index, problem.name)


def read(path: str, whole: bool) -> Iterator[Problem]:
    content = read_bytes(path)
    name = Path(path).stem
    try:
        text = xml_text(_unpacked(content) if content.startswith(b"PK") else content)
        goals = [(index, step) for index, step in enumerate(construction_steps(text)) if step.is_goal]
        if whole:
            yield Problem(name, path, None, text, partial(_build, None))
            return
        if not goals:
            raise InputError(
                "the construction has no goal: add a command such as Prove(AreCollinear(A, B, C))"
            )
        if len(goals) > MAX_GOALS:
            raise InputError(f"a file may have at most {MAX_GOALS} goals")
    except InputError as error:
        raise InputError(error.cause, path, error.line) from None
    for index, goal in goals:
        title = name if len(goals) == 1 else f"{name}:{next(iter(goal.labels), index)}"
        yield Problem(title, path, goal.line, text, partial(_build, index))
