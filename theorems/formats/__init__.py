"""Problem files of other provers, told apart by their content.

A format is a module with `recognizes(head: str) -> bool`, given the decoded start of a file, and
`read(path: str, whole: bool, goals: Sequence[str] = ()) -> Iterator[Problem]`; `goals.py` says how to take
the goals. List it in `_FORMATS`. Each of ours loads its `read` on first use, so that a reader and its parsers
cost nothing until a file of its kind is met.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol

from theorems.errors import InputError
from theorems.files import PathLike, decode, read_head
from theorems.formats import alphageometry, gclc, geogebra, symbolicdata
from theorems.formats.foreign import foreign_format
from theorems.formats.goals import checked_goals
from theorems.formats.problem import Problem

__all__ = ["Problem", "read_problems"]


class _Reader(Protocol):
    def recognizes(self, head: str) -> bool: ...

    def read(self, path: str, whole: bool, goals: Sequence[str]) -> Iterator[Problem]: ...


# The first to recognise a file reads it, so the least particular comes last.
_FORMATS: dict[str, _Reader] = {
    "a GeoGebra file": geogebra,
    "a SymbolicData proof scheme": symbolicdata,
    "a GCLC figure": gclc,
    "the AlphaGeometry problem language": alphageometry,
}
_HEAD_BYTES = 2**18


def read_problems(path: PathLike, *, whole: bool = False, goals: Iterable[str] = ()) -> Iterator[Problem]:
    """Read the problems of a GeoGebra, SymbolicData, GCLC or AlphaGeometry file, in order and in flat memory.

    With `whole`, each figure is one problem, with all its points and no goal; the file need not have one.
    `goals` are texts in the file's own language, such as "collinear A B C" for GCLC. They take the place of
    the file's goals, and each makes one problem with each figure.
    Raises `InputError` if the file cannot be read any further. A fault in one problem is raised by that
    problem's `statement()`.
    """
    file = os.fspath(path)
    given = checked_goals(goals)
    if whole and given:
        raise InputError("a whole figure has no goal: ask for whole=True or for goals, not both")
    content = read_head(file, _HEAD_BYTES)
    head = decode(content)
    if not head.strip():
        raise InputError("the file is empty", file)
    known = ", ".join(_FORMATS)
    # A formula of TPTP can pass for a clause of AlphaGeometry, so these are looked for first.
    foreign = None if symbolicdata.recognizes(head) else foreign_format(content, head)
    if foreign:
        raise InputError(f"this is {foreign}, which is not supported: gaprove reads {known}", file)
    for reader in _FORMATS.values():
        if reader.recognizes(head):
            return reader.read(file, whole, given)
    raise InputError(f"no problem found: expected {known}, or a Python script named *.py", file)
