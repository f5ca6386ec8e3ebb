"""The error for a saved proof that does not replay."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from rewriting.budgets import OutOfTime, TooLarge


class Rejected(Exception):
    """`step` says where the replay stopped, and `cause` why."""

    def __init__(self, step: str, cause: str) -> None:
        super().__init__(step, cause)
        self.step, self.cause = step, cause

    def __str__(self) -> str:
        return f"{self.step}: {self.cause}"


def need(holds: object, cause: str) -> None:
    if not holds:
        raise ValueError(cause)


@contextmanager
def at(step: str) -> Iterator[None]:
    """Whatever goes wrong within rejects the proof at this step: a malformed proof is a wrong proof."""
    try:
        yield
    except (Rejected, OutOfTime):
        raise
    except Exception as error:
        plain = type(error) is ValueError or isinstance(error, ArithmeticError | TooLarge)
        raise Rejected(step, str(error) if plain else f"malformed ({error!r})") from None
