"""Writing the steps of a proof, and fitting them to the page."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Mapping

from euclid_ring.operators import is_point
from rewriting import Term, walk
from theorems.core.result import Step

LINE_WIDTH = 100
READABLE_LINES = 40  # past this, a shorter proof is worth looking for
_TOO_LONG = "too long to print"


def named_points(term: Term, names: Mapping[Term, str]) -> tuple[str, ...]:
    """The points that a step about this term speaks of."""
    return tuple(names[point] for point in walk(term, stop=is_point) if is_point(point))


def wrap(step: Step) -> list[Step]:
    """The step on as many lines as it needs, broken before operators."""
    if len(str(step)) <= LINE_WIDTH:
        return [step]
    first, gap, second = step.text.partition(",  ")
    if gap and len(step.text) > LINE_WIDTH and max(len(first) + 1, len(second)) <= LINE_WIDTH:
        return [Step(f"{first},", "", step.points), *wrap(Step(second, step.reason, step.points))]
    glued = step.text.replace(" + ", " +\0").replace(" - ", " -\0").replace(" = ", " =\0")
    lines = textwrap.wrap(glued, LINE_WIDTH, subsequent_indent="    ", break_on_hyphens=False)
    steps = [Step(line.replace("\0", " "), "", step.points) for line in lines]
    last = Step(steps[-1].text, step.reason, step.points)
    if len(str(last)) <= LINE_WIDTH:
        return [*steps[:-1], last]
    reasons = textwrap.wrap(f"({step.reason})", LINE_WIDTH, initial_indent="    ", subsequent_indent="    ")
    return steps + [Step(line, "", step.points) for line in reasons]


def summary(terms: int) -> str:
    """What stands in for a value with too many terms to print."""
    return f"(a quotient with {terms} terms, {_TOO_LONG})"


def is_abridged(steps: Iterable[Step]) -> bool:
    """Whether a `summary` stands in the steps, even one that `wrap` has broken across lines."""
    return _TOO_LONG in " ".join(step.text.strip() for step in steps)
