"""The order in which charts and rungs are tried on the comparisons of a goal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from euclid_ring.operators import SCALAR_OPS
from rewriting.budgets import GaveUp, Meter, OutOfTime, TooLarge
from theorems.checker.claim import Comparison
from theorems.checker.inequality.problem import ALLOWED, Signs, product_signs
from theorems.checker.inequality.reduction import Layout
from theorems.core.statement import Statement
from theorems.methods.inequalities.cells import Hopeless, by_decomposing
from theorems.methods.inequalities.equality import equality, is_reached
from theorems.methods.inequalities.findings import Finding
from theorems.methods.inequalities.invariants import Reduced
from theorems.methods.inequalities.lengths import by_lengths
from theorems.methods.inequalities.search import Effort
from theorems.methods.inequalities.written import Written

FIRST_BUDGET = 30_000_000  # products of terms, for one stage in the most promising chart
LATER_BUDGET = 4_000_000
TOO_LARGE = "out of size: the inequality grew too large"


class Stage(Enum):
    QUICK = auto()
    FULL = auto()
    CELLS = auto()


class Settled(NamedTuple):
    """A comparison, with the findings about its numerator and its denominator."""

    comparison: Comparison
    top: Finding
    bottom: Finding


class Unsettled(GaveUp):
    """No rung showed the sign."""


class NotStrict(Unsettled):
    """The side is shown, but not that the value is never zero."""


def climb(
    statement: Statement,
    goal: Sequence[Comparison],
    assumed: Sequence[Comparison],
    layouts: Sequence[Layout],
    thorough: bool,
) -> tuple[Reduced, list[Settled]]:
    """The first chart in which every comparison is shown. Only a `thorough` climb reaches the top rungs."""
    charts: dict[int, Reduced | None] = {}
    settled: dict[tuple[int, Comparison], Settled] = {}
    failures: list[GaveUp] = []
    for stage, number in _schedule(len(layouts), thorough):
        first = not any(charts[earlier] for earlier in range(number))
        if stage is Stage.CELLS and not first:
            continue  # the method is complete, so another chart would only be larger
        try:
            if number not in charts:
                charts[number] = None  # if it cannot be made, it is not tried again
                charts[number] = Reduced(statement, [term for term, _ in goal], assumed, layouts[number])
            if (reduced := charts[number]) is None:
                continue
            for comparison in goal:
                if (number, comparison) not in settled:
                    reduced.facts.meter = Meter(FIRST_BUDGET if first else LATER_BUDGET, TOO_LARGE)
                    settled[number, comparison] = _settle(reduced, comparison, stage)
            return reduced, [settled[number, comparison] for comparison in goal]
        except (OutOfTime, Hopeless):
            raise
        except (TooLarge, RecursionError):
            failures.append(TooLarge(TOO_LARGE))
        except ZeroDivisionError:
            failures.append(GaveUp("a construction divides by something that vanishes identically"))
        except GaveUp as failure:
            failures.append(failure)
    telling = (each for kind in (NotStrict, Unsettled) for each in failures if isinstance(each, kind))
    raise next(telling, failures[-1])


def _schedule(charts: int, thorough: bool) -> list[tuple[Stage, int]]:
    """Every chart tries the low rungs; then each in turn tries the high ones."""
    low = [(Stage.QUICK, number) for number in range(charts)]
    high = [(stage, number) for number in range(charts) for stage in (Stage.FULL, Stage.CELLS)]
    return low + high if thorough else low


def _settle(reduced: Reduced, comparison: Comparison, stage: Stage) -> Settled:
    search = reduced.search
    search.begin(Effort.FULL if stage is Stage.FULL else Effort.QUICK)
    bottom = search.of(reduced.value(comparison.term).bottom)
    allowed = ALLOWED[comparison.relation]
    below = bottom.signs - {0}
    wanted = frozenset(sign for sign in (-1, 0, 1) if product_signs(frozenset({sign}), below) <= allowed)
    nearly = False
    for top in _attempts(reduced, comparison, wanted, stage):
        if not top.signs or not below:
            raise GaveUp("the hypotheses contradict each other")
        if top.signs <= wanted:
            return Settled(comparison, top, bottom)
        if top.signs - wanted == {0}:
            nearly = True
            if is_reached(reduced, top):
                when = equality(reduced, top) or "in a special position"
                raise Hopeless(f"only the inequality that is not strict is shown: equality holds {when}")
    if nearly:
        raise NotStrict(
            "out of scope: it is not shown that the two sides are never equal in a special position"
        )
    raise Unsettled("out of scope: no exact method shows the sign of the difference within its budget")


def _attempts(reduced: Reduced, comparison: Comparison, wanted: Signs, stage: Stage) -> Iterator[Finding]:
    term, relation = comparison
    strict = relation != ">="
    top = reduced.value(term).top
    if stage is Stage.CELLS:
        yield by_decomposing(reduced, top, wanted)
        return
    if term.op in SCALAR_OPS and relation in (">", ">="):
        yield from by_lengths(reduced, term, strict)
    yield reduced.search.of(top, strict)
    if term.op in SCALAR_OPS and stage is Stage.QUICK:
        reduced.search.begin(Effort.QUICK)
        yield Written(reduced.reduction, reduced.search, strict).by_parts(term)
