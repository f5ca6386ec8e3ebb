"""The error for input that cannot be used, and the words for it."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import SequenceMatcher

_LONGEST_QUOTE = 60


class InputError(ValueError):
    """Bad input. The message names the cause, and the file and line when there are any."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause, self.file, self.line = cause, file, line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return f"{place}: {self.cause}" if place else self.cause


def quoted(text: str) -> str:
    return repr(text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}...")


def suggestion(word: str, known: Iterable[str]) -> str:
    """The nearest valid name, as the end of a message."""
    wanted = word[:_LONGEST_QUOTE].lower()
    nearest = max(known, key=lambda name: SequenceMatcher(None, name.lower(), wanted).ratio(), default=None)
    return "" if nearest is None else f"; the nearest is {quoted(nearest)}"
