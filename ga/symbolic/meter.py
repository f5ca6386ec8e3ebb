"""Counting the work of products, and stopping it at a limit or when a watcher says so."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import fmpq, fmpq_mpoly

from ga.symbolic.blades import Blades
from ga.symbolic.errors import LimitError
from ga.symbolic.fields import Quotient, Surd
from rewriting.budgets import check_time


class Meter:
    """Counts the pairs of terms that products multiply, and stops the work past a limit.

    A term in many variables counts for more, as it takes more memory.
    """

    def __init__(self, limit: int, variables: int = 0, weight: Callable[[Any], int] | None = None) -> None:
        self.left, self._width, self._weight = limit, 1 + variables // 32, weight or _weight

    def __call__(self, left: Blades, right: Blades) -> None:
        # A pair of blades costs interpreter time worth some fifty pairs of terms.
        pairs = sum(map(self._weight, left.values())) * sum(map(self._weight, right.values()))
        self.charge(pairs * self._width + 50 * len(left) * len(right))

    def charge(self, work: int) -> None:
        check_time()
        self.left -= work
        if self.left < 0:
            raise LimitError("the expression grew past the size limit")


def _weight(x: Any) -> int:
    kind = type(x)
    if kind is fmpq_mpoly:
        return len(x)
    if kind is fmpq:
        return 1 + int(x.height_bits()) // 1024
    if kind is Quotient:
        return 3 + 2 * len(x.top) + len(x.bottom)
    return 8 + _weight(x.a) + _weight(x.b) if kind is Surd else 1
