"""Finding the problems of a GCLC file, with the files that it includes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from theorems.core.statement import Statement
from theorems.errors import InputError
from theorems.files import read_text
from theorems.formats.gclc.program import statement
from theorems.formats.gclc.tokens import Token, conjectures, tokenize
from theorems.formats.goals import MAX_GOALS, other_ways, with_goals
from theorems.formats.problem import Problem

MAX_BYTES = 2 * 2**20
MAX_INCLUDES = 32

_INCLUDE = re.compile(r"^[ \t]*include[ \t]+([^\s%]+)", re.MULTILINE)
_COMMENTED_GOAL = re.compile(r"%[% \t]*+prove\s*(?:\{|$)")


def _with_includes(path: str) -> str:
    """The text with each included file in its place, on one line so that line numbers stay true."""
    text = read_text(path, limit=MAX_BYTES, strict=False)
    folder = Path(path).resolve().parent
    files: list[Path] = []

    def included(match: re.Match[str]) -> str:
        file = (folder / match[1]).resolve()
        if not file.is_relative_to(folder) or not file.is_file():
            raise InputError(f"include: {match[1]} is not a file in this file's folder or below it")
        files.append(file)
        if len(files) > MAX_INCLUDES:
            raise InputError(f"include: a figure may include at most {MAX_INCLUDES} files")
        return _INCLUDE.sub(included, read_text(file, limit=MAX_BYTES // MAX_INCLUDES, strict=False))

    def inline(match: re.Match[str]) -> str:
        try:
            return included(match).replace("\n", "\f") + "\f"
        except InputError as error:
            raise InputError(error.cause, path, text.count("\n", 0, match.start()) + 1) from None

    return _INCLUDE.sub(inline, text)


def _build(index: int | None, problem: Problem) -> Statement:
    return statement(tokenize(problem.source), index, problem.name, problem.goal)


def _no_goal(text: str, path: str) -> InputError:
    advice = "add a line such as 'prove { collinear A B C }'"
    for number, line in enumerate(text.split("\n"), 1):
        if _COMMENTED_GOAL.search(line.partition("\f")[0]):
            advice = f"take the '%' from the 'prove' that is commented out on line {number}"
            break
    return InputError(f"the figure has no goal: {advice}, {other_ways('collinear A B C')}", path)


def read(path: str, whole: bool, goals: Sequence[str] = ()) -> Iterator[Problem]:
    text = _with_includes(path)
    name = Path(path).stem
    try:
        own: list[Token] = conjectures(tokenize(text))
    except InputError as error:
        raise InputError(error.cause, path, error.line) from None
    figure = Problem(name, path, None, text, partial(_build, None))
    if whole:
        yield figure
        return
    if goals:
        yield from with_goals(figure, goals)
        return
    if not own:
        raise _no_goal(text, path)
    if len(own) > MAX_GOALS:
        raise InputError(f"a file may have at most {MAX_GOALS} goals", path)
    for index, goal in enumerate(own):
        title = name if len(own) == 1 else f"{name}:{index + 1}"
        yield Problem(title, path, goal.line, text, partial(_build, index))
