"""Problem files of other provers, told apart by their content.

A format is a module with `recognizes(head: str) -> bool`, given the decoded start of a file, and
`read(path: str, whole: bool) -> Iterator[Problem]`. List it in `_FORMATS`. Each of ours loads its `read` on
first use, so that a reader and its parsers cost nothing until a file of its kind is met.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Protocol

from theorems.errors import InputError
from theorems.files import PathLike, decode, read_head
from theorems.formats import alphageometry, gclc, geogebra, symbolicdata
from theorems.formats.problem import Problem

__all__ = ["Problem", "read_problems"]


class _Reader(Protocol):
    def recognizes(self, head: str) -> bool: ...

    def read(self, path: str, whole: bool) -> Iterator[Problem]: ...


# The first to recognise a file reads it, so the least particular comes last.
_FORMATS: dict[str, _Reader] = {
    "a GeoGebra file": geogebra,
    "a SymbolicData proof scheme": symbolicdata,
    "a GCLC figure": gclc,
    "the AlphaGeometry problem language": alphageometry,
}
_HEAD_BYTES = 2**18


def read_problems(path: PathLike, *, whole: bool = False) -> Iterator[Problem]:
    """Read the problems of a GeoGebra, SymbolicData, GCLC or AlphaGeometry file, in order and in flat memory.

    With `whole`, each figure is one problem, with all its points and no goal; the file need not have one.
    Raises `InputError` if the file cannot be read any further. A fault in one problem is raised by that
    problem's `statement()`.
    """
    file = os.fspath(path)
    head = decode(read_head(file, _HEAD_BYTES))
    if not head.strip():
        raise InputError("the file is empty", file)
    for reader in _FORMATS.values():
        if reader.recognizes(head):
            return reader.read(file, whole)
    known = ", ".join(_FORMATS)
    raise InputError(f"no problem found: expected {known}, or a Python script named *.py", file)
