"""How a replay stops: an inference raises `Invalid`, and the step around it turns that into `Rejected`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from rewriting.budgets import GaveUp, OutOfTime, TooLarge


class Rejected(Exception):
    """The checker does not accept a proof. `step` says where the replay stopped, and `cause` says why."""

    def __init__(self, step: str, cause: str) -> None:
        super().__init__(step, cause)
        self.step = step
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.step}: {self.cause}"


class Unconfirmed(Rejected, GaveUp):
    """The replay neither accepts the proof nor finds a wrong step in it, so the statement may be true."""


class TooLargeToCheck(Unconfirmed, TooLarge):
    """The replay passed a limit of size before it found any fault, so the proof may well be right."""


class Invalid(Exception):
    """An inference does not apply. The message says why."""


def need(holds: object, cause: str) -> None:
    if not holds:
        raise Invalid(cause)


@contextmanager
def at(step: str) -> Iterator[None]:
    """Whatever goes wrong within rejects the proof at this step: a malformed proof is a wrong proof."""
    try:
        yield
    except (Rejected, OutOfTime, MemoryError):
        raise
    except TooLarge as error:
        raise TooLargeToCheck(step, str(error)) from None
    except (Invalid, ArithmeticError) as error:
        raise Rejected(step, str(error)) from None
    except Exception as error:
        raise Rejected(step, f"malformed ({error!r})") from None
