"""What a proof method is given, and how it declines."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from rewriting.budgets import GaveUp
from theorems.core.statement import Statement

if TYPE_CHECKING:
    from theorems.core.figures.sampling import Figures


class NotAnIdentity(GaveUp):
    """The goal came out exactly as something other than zero, though the samples suggested zero."""


@dataclass(frozen=True)
class Task:
    """Prove the statement's goal, which seems to hold on all of `figures`.

    partial       a counterexample is known, so one branch is enough, and the conditions must say which;
                  otherwise the proof must cover every one of the figures
    full_budget   no other method will be tried, so this one may use all its size budget
    prefer_short  the user left the method open, so a shorter proof is worth some more search
    """

    statement: Statement
    figures: Figures
    partial: bool = False
    full_budget: bool = True
    prefer_short: bool = False
