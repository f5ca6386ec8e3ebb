"""Another claim about the figure of a statement."""

from __future__ import annotations

from collections.abc import Sequence

from euclid_ring import Predicate
from theorems.core.statement import Statement


def restated(statement: Statement, goal: Predicate | None, given: Sequence[Predicate]) -> Statement:
    """The same points, with their names and hints, under another goal and other hypotheses."""
    points = statement.points
    return Statement(
        goal,
        given,
        name=statement.name,
        figure=points,
        names={point: statement.names[point.term] for point in points},
        hints={point: statement.hints[point.term] for point in points if point.term in statement.hints},
        pinned=statement.pinned,
        separate=statement.separate,
    )
