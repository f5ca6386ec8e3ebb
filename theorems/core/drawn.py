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


class LocusStatement(DrawnStatement):
    """A request for the equation of the set on which `traced` lies while one object moves. It has no goal.

    `mover` is the name of that object, and `moving` holds its free numbers if it is a slider. `demands` are
    what the positions must meet. Everything else in the figure is at fixed coordinates.
    """

    def __init__(
        self,
        figure: DrawnStatement,
        traced: Point,
        mover: str,
        moving: Sequence[Scalar],
        demands: Sequence[Predicate],
    ) -> None:
        given = [each for each in figure.given if each not in figure.choices]
        super().__init__(
            None,
            given,
            figure.choices,
            figure.drawing,
            name=figure.name,
            figure=figure.points,
            hints={},
            pinned=False,
        )
        self.hints = figure.hints
        self.traced = traced
        self.mover = mover
        self.moving = tuple(moving)
        self.demands = tuple(demands)

    def claiming(self, goal: Predicate) -> DrawnStatement:
        """The same figure with a goal."""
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
