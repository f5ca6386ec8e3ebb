"""Goals that are given beside a file, and the words for a file that has none.

A reader makes one `Problem` for each figure, and passes it to `with_goals`. Its `build` then finds the text
in `problem.goal`, and reads it within `in_goal`, after the figure's last step.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from euclid_ring import GeometryError
from theorems.errors import InputError, quoted
from theorems.files import NOT_UNICODE
from theorems.formats.problem import Problem

MAX_GOALS = 1000
LONGEST_GOAL = 20_000


def checked_goals(goals: Iterable[str]) -> tuple[str, ...]:
    """The goals without the space around them, or an error if they could not be any file's."""
    if isinstance(goals, str):
        goals = [goals]
    texts = tuple(goals)
    if len(texts) > MAX_GOALS:
        raise InputError(f"at most {MAX_GOALS} goals may be given")
    for text in texts:
        if not isinstance(text, str):
            raise InputError(f"a goal for a file is text in the file's language, not {type(text).__name__}")
        if not text.strip():
            raise InputError("a goal is empty")
        if len(text) > LONGEST_GOAL:
            raise InputError(f"a goal is longer than the limit of {LONGEST_GOAL:,} characters")
        if any("\ud800" <= letter <= "\udfff" for letter in text):
            raise InputError(f"in a goal, {NOT_UNICODE.partition(';')[0]}")
    return tuple(text.strip() for text in texts)


def with_goals(figure: Problem, goals: Iterable[str]) -> Iterator[Problem]:
    """One problem for each goal, named after the figure and the goal."""
    for goal in goals:
        yield replace(figure, name=f"{figure.name}: {' '.join(goal.split())}", goal=goal)


@contextmanager
def in_goal(goal: str) -> Iterator[None]:
    """Blames a fault on the given goal, unless it has a line of the file."""
    try:
        yield
    except GeometryError as error:
        raise InputError(f"in the goal {quoted(goal)}: {error}") from None
    except InputError as error:
        if error.line is not None:
            raise
        raise InputError(f"in the goal {quoted(goal)}: {error.cause}") from None


def other_ways(example: str) -> str:
    """The end of the message for a figure with no goal. `example` is a goal in the file's language."""
    return f"or give one with --goal '{example}', or let 'gaprove discover' find the figure's theorems"


def refuse_script(file: str) -> InputError:
    """The error for goals given with a Python script."""
    return InputError("--goal is for problem files; a Python script states its goals with prove()", file)
