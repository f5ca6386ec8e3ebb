"""The shape of a rung that decides a whole polynomial problem.

A rung is a function `rung(problem, names)`. The `Problem` (see `checker/inequality/problem.py`) has a ring,
hypotheses and a goal, each a polynomial compared with zero, and `names[k]` is how variable k is printed.
The ladder has already removed what roots it could by squaring, left out the hypotheses on other variables,
and set one positive variable of a homogeneous problem to 1. A rung returns

    Shown(step, lines)   `step` is a `Record`, which the rung's own kernel function checks against the same
                         problem; `lines` are printed in the proof
    Broken(point)        the hypotheses hold and the goal fails near this point

or raises `GaveUp`, as for too many variables or at its budget. `Decided` in `checker/inequality/steps.py`
holds the step in a certificate, and rebuilds the problem from the statement for the kernel function.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Generic, TypeVar

from theorems.checker.records import Record
from theorems.core.result import Step

S = TypeVar("S", bound=Record)


@dataclass(frozen=True)
class Shown(Generic[S]):
    step: S
    lines: tuple[Step, ...]


@dataclass(frozen=True)
class Broken:
    point: tuple[float, ...]
