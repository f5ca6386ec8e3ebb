"""Finding the problems of a file, each with its name, and telling which dialect they are in."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from theorems.core.statement import Statement
from theorems.errors import InputError, quoted
from theorems.files import NOT_UNICODE, UNREADABLE, read_lines
from theorems.formats.alphageometry.constructions import CONSTRUCTIONS
from theorems.formats.alphageometry.goals import SENSED
from theorems.formats.alphageometry.parser import parse
from theorems.formats.goals import with_goals
from theorems.formats.problem import Problem


class _Line(NamedTuple):
    number: int
    text: str


_FIRST_CLAUSE = re.compile(r"[^=:;?]*[=:]\s*(\w+)")
_GOAL = re.compile(r"\s\?|\?\s")
_NEWCLID_WORDS = """between between_bound acute_triangle iso_triangle0 iso_trapezoid iso_trapezoid2 on_pline0
on_aline0 cc_itangent iso_triangle_vertex iso_triangle_vertex_angle rconst2 r2const lconst l2const
lcompute simtrir contrir obtuse_angle sameclock nsameside aequation lequation"""
_NEWCLID_MARKS = re.compile(
    rf"""\b(?:{"|".join(_NEWCLID_WORDS.split())})\b
    | \b[0-9]+o\b | \| | [=,]\s*(?:simtri|contri|aconst|rconst|eqratio6?)\s
    | \b(\w+)\s*=\s*parallelogram\s+\1\b | \b(\w+)\s+\w+\s*=\s*square\s+\2\b""",
    re.VERBOSE,
)


def _is_problem(line: str) -> bool:
    """Tells a problem, even a faulty one, from a name, which may be any text."""
    clause = _FIRST_CLAUSE.match(line)
    if clause and clause[1] in CONSTRUCTIONS:
        return True
    return "=" in line and (";" in line or bool(_GOAL.search(line)))


def recognizes(head: str) -> bool:
    lines = [line for line in map(str.strip, head.split("\n")) if not line.startswith("#")]
    return any(
        _FIRST_CLAUSE.match(line) and _is_problem(line) and _has_a_word_of_ours(line) for line in lines
    )


def _has_a_word_of_ours(line: str) -> bool:
    return bool(_GOAL.search(line)) or not CONSTRUCTIONS.keys().isdisjoint(re.findall(r"[=:,]\s*(\w+)", line))


def _lines(path: str) -> Iterator[_Line]:
    for number, line in read_lines(path, strict=False):
        line = line.strip()
        if line and not line.startswith("#"):
            yield _Line(number, line)


def _is_newclid(path: str) -> bool:
    with suppress(InputError):  # the reader reports it when it gets there
        return any(_is_problem(line) and _NEWCLID_MARKS.search(_tidy(line)) for _, line in _lines(path))
    return False


def _tidy(text: str) -> str:
    return " ".join(text.partition("#")[0].split())


def _build(newclid: bool, whole: bool, problem: Problem) -> Statement:
    return parse(problem.source, problem.name, newclid=newclid, whole=whole, goal=problem.goal)


def read(path: str, whole: bool, goals: Sequence[str] = ()) -> Iterator[Problem]:
    for problem in _problems(path, whole, " ".join(goals)):
        if goals:
            yield from with_goals(problem, goals)
        else:
            yield problem


def _problems(path: str, whole: bool, goals: str) -> Iterator[Problem]:
    is_newclid = cache(partial(_is_newclid, path))

    def problem(title: _Line | None, body: _Line) -> Problem:
        name = title.text if title else f"{Path(path).stem}:{body.number}"
        text = _tidy(body.text)
        if UNREADABLE in name + text:
            number = title.number if title and UNREADABLE in name else body.number
            return Problem.unreadable(name, InputError(NOT_UNICODE, path, number))
        # Every other difference between the dialects shows in the clause itself.
        newclid = any(word in text or word in goals for word in SENSED) and is_newclid()
        return Problem(name, path, body.number, text, partial(_build, newclid, whole))

    def orphan(title: _Line) -> Problem:
        cause = f"no problem follows the name {quoted(title.text)}"
        return Problem.unreadable(title.text, InputError(cause, path, title.number))

    # After two lines that are no problems, the third shows whether the second is a name or a garbled problem.
    held: list[_Line] = []
    for line in _lines(path):
        if _is_problem(line.text):
            yield from map(orphan, held[:-1])
            yield problem(held[-1] if held else None, line)
            held = []
        elif len(held) == 2:
            yield problem(*held)
            held = [line]
        else:
            held.append(line)
    if held:
        yield problem(*held) if len(held) == 2 else orphan(held[0])
