"""Letting the command take over the calls that a user's script makes to `prove` or `discover`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar

Subject = TypeVar("Subject")
Settings = TypeVar("Settings")
Answer = TypeVar("Answer")


class Interception(Generic[Subject, Settings, Answer]):
    """The handlers of one entry point. All threads share them, as a script may call from any."""

    def __init__(self) -> None:
        self._handlers: list[Callable[[Subject, Settings], Answer]] = []

    @property
    def handler(self) -> Callable[[Subject, Settings], Answer] | None:
        return self._handlers[-1] if self._handlers else None

    @contextmanager
    def __call__(self, handler: Callable[[Subject, Settings], Answer]) -> Iterator[None]:
        """Within this, the entry point leaves its work to the handler."""
        self._handlers.append(handler)
        try:
            yield
        finally:
            self._handlers.pop()
