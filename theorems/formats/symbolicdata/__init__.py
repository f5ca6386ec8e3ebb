"""SymbolicData proof schemes: points, assignments, properties and conclusions in GeoCode, as XML."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from theorems.core.statement import Statement
from theorems.files import read_bytes
from theorems.formats.problem import Problem
from theorems.formats.reading.markup import MAX_BYTES, root_tag, xml_text


def recognizes(head: str) -> bool:
    return root_tag(head) == "Construction"


def _build(whole: bool, problem: Problem) -> Statement:
    from theorems.formats.symbolicdata.scheme import statement

    return statement(problem.source, problem.name, whole)


def read(path: str, whole: bool) -> Iterator[Problem]:
    yield Problem(Path(path).stem, path, None, xml_text(read_bytes(path, MAX_BYTES)), partial(_build, whole))
