"""A problem found in a file, before anything is built from it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, NoReturn

from theorems.errors import InputError

if TYPE_CHECKING:
    from theorems.core.statement import Statement


@dataclass(frozen=True)
class Problem:
    """One problem of a file, as `read_problems` finds it. `statement()` builds what is to be proved.

    It is cheap to make and to pickle, and holds its own text as `source`, so another machine can build it.
    `build` is a module-level function, or a `partial` of one, which raises `InputError` on bad input.
    `goal` is the text of a goal that was given beside the file, and is empty if the goal is the file's own.
    """

    name: str
    file: str
    line: int | None
    source: str
    build: Callable[[Problem], Statement]
    goal: str = ""

    def statement(self) -> Statement:
        """Build the statement. Raises `InputError`, with the file and line, if the problem is faulty."""
        try:
            return self.build(self)
        except InputError as error:
            raise InputError(error.cause, error.file or self.file, error.line or self.line) from None

    @staticmethod
    def unreadable(name: str, error: InputError) -> Problem:
        """A stand-in for a problem that could not be read, so that it is reported in its turn."""
        return Problem(name, error.file or name, error.line, error.cause, partial(_fail, error.cause))


def _fail(cause: str, problem: Problem) -> NoReturn:
    raise InputError(cause)
