"""Statements that are read from a drawing."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from euclid_ring import Point, Predicate
from theorems.core.statement import Statement

if TYPE_CHECKING:
    from theorems.core.drawing import Drawing


class DrawnStatement(Statement):
    """A claim about a file's figure. `choices` are the hypotheses that were taken from its drawing."""

    def __init__(
        self,
        goal: Predicate | None,
        given: Sequence[Predicate],
        choices: Sequence[Predicate],
        drawing: Drawing,
        *,
        name: str,
        figure: Iterable[Point],
        hints: Mapping[Point, Sequence[float]],
        pinned: bool,
    ) -> None:
        super().__init__(goal, [*given, *choices], name=name, figure=figure, hints=hints, pinned=pinned)
        self.choices = tuple(part for choice in choices for part in choice.parts)
        self.drawing = drawing
