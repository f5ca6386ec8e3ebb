"""A proof scheme's file as one problem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from theorems.core.statement import Statement
from theorems.files import read_bytes
from theorems.formats.goals import with_goals
from theorems.formats.problem import Problem
from theorems.formats.reading.markup import MAX_BYTES, xml_text
from theorems.formats.symbolicdata.scheme import statement


def _build(whole: bool, problem: Problem) -> Statement:
    return statement(problem.source, problem.name, whole, problem.goal)


def read(path: str, whole: bool, goals: Sequence[str] = ()) -> Iterator[Problem]:
    text = xml_text(read_bytes(path, MAX_BYTES))
    scheme = Problem(Path(path).stem, path, None, text, partial(_build, whole))
    if goals:
        yield from with_goals(scheme, goals)
    else:
        yield scheme
