"""A meter for searches that may stop only at certain points."""

from __future__ import annotations

from rewriting.budgets import Meter


class DeferredMeter(Meter):
    """Also counts work that must run to its end. If that was too much, the next `spend` raises."""

    def owe(self, work: float) -> None:
        self.left -= work
