"""What a proof method is given, and how it declines."""

from __future__ import annotations

import time
from dataclasses import dataclass
from typing import TYPE_CHECKING

from theorems.statement import Statement

if TYPE_CHECKING:
    from theorems.figures.sampling import Figures
    from theorems.result import Counterexample


class GaveUp(Exception):
    """The method found no proof. The message says whether it ran out of time, size or scope."""

    counterexample: Counterexample | None = None  # a special figure that sampling missed


class OutOfTime(GaveUp):
    """The user's time limit passed; no other method is tried."""


class NotAnIdentity(GaveUp):
    """The goal came out exactly as something other than zero, though the samples suggested zero."""


class Deadline:
    def __init__(self, seconds: float | None) -> None:
        self.seconds, self.start = seconds, time.monotonic()

    def remaining(self) -> float | None:
        return None if self.seconds is None else self.seconds - (time.monotonic() - self.start)

    def check(self) -> None:
        if self.seconds is not None and time.monotonic() - self.start > self.seconds:
            raise OutOfTime(f"out of time after {self.seconds:g} s")


@dataclass(frozen=True)
class Task:
    """Prove the statement's goal, which seems to hold on all of `figures`.

    partial  a counterexample is known, so one branch is enough, and the conditions must say which;
             otherwise the proof must cover every one of the figures
    patient  no other method will be tried, so use the full size budget
    polished the user left the method open, so a shorter proof is worth some more search
    """

    statement: Statement
    figures: Figures
    deadline: Deadline
    partial: bool = False
    patient: bool = True
    polished: bool = False
