"""Statements that are read from a drawing."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from euclid_ring import Point, Predicate, Scalar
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

    def claiming(self, goal: Predicate | None) -> DrawnStatement:
        """The same figure with another goal, which must hold away from the drawing too."""
        given = [each for each in self.given if each not in self.choices]
        claimed = DrawnStatement(
            goal,
            given,
            self.choices,
            self.drawing,
            name=self.name,
            figure=self.points,
            hints={},
            pinned=False,
        )
        claimed.hints = self.hints
        return claimed


class LocusStatement(Statement):
    """A request for the equation of the set on which `traced` lies while one object moves. It has no goal.

    `mover` is the name of that object, and `moving` holds its free numbers if it is a slider. `demands` are
    what the positions must meet. Everything else in the `drawn` figure is at fixed coordinates.
    """

    def __init__(
        self,
        drawn: DrawnStatement,
        traced: Point,
        mover: str,
        moving: Sequence[Scalar],
        demands: Sequence[Predicate],
    ) -> None:
        super().__init__(None, drawn.given, name=drawn.name, figure=drawn.points)
        self.hints = drawn.hints
        self.drawn = drawn.claiming(None)
        self.traced = traced
        self.mover = mover
        self.moving = tuple(moving)
        self.demands = tuple(demands)
