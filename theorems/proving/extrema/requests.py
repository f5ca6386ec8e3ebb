"""What `bounds` and `count_figures` check of their arguments, and the limits within which they work."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from euclid_ring import Predicate, all_of
from euclid_ring.predicate import as_list
from rewriting.budgets import TooLarge, time_limit
from theorems.errors import InputError
from theorems.methods.polynomial.confinement import confined

T = TypeVar("T")


def hypotheses_of(given: object) -> list[Predicate]:
    return [part for hypothesis in as_list(given) for part in all_of(hypothesis).parts]


def check_limits(timeout: object, memory: object) -> None:
    for what, limit in (("timeout", timeout), ("memory", memory)):
        if not (isinstance(limit, int | float) and 0 < limit < 1e9):
            raise InputError(f"{what} must be a positive number, not {limit!r}")


def within(work: Callable[[], T], seconds: float, megabytes: float) -> T:
    """The value of `work`, which must be plain data. It raises `GaveUp` at either limit."""
    try:
        with time_limit(seconds):
            return confined(work, megabytes)
    except RecursionError:
        raise TooLarge("out of size: the problem is nested too deeply") from None
