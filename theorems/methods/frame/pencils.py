"""Showing that a common point of two circles lies on a third, without computing that point.

The discriminant of two circles is far larger than their centres are. But if the third circle lies in their
pencil, it passes through both common points, and that is a claim about centres and radii alone.

Let p₁, p₂, p₃ be the powers of a point with respect to the circles, and u, v the vectors from the first
centre to the other two. The differences p₂ - p₁ and p₃ - p₁ are affine functions with gradients -2u and -2v.
If v = k·u, and p₃ - p₁ = k·(p₂ - p₁) at one point, then that holds at every point. So p₃ is zero wherever p₁
and p₂ are. The number k exists because circles that cross have different centres.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from euclid_ring import Circle, Phrase, Point, Predicate, Scalar, bracket, circumcircle
from euclid_ring.operators import Op
from theorems.core.figures.survey import survey
from theorems.core.statement import Statement
from theorems.core.task import Task


def coaxal_tasks(task: Task) -> Iterator[tuple[Task, Point]]:
    """Each task that seems to hold and would put a point of the goal on the circle of the other three."""
    statement, goal = task.statement, task.statement.goal
    assert goal is not None
    corners = [arg for arg in goal.args if isinstance(arg, Point)]
    if goal.kind != "concyclic" or len({corner.term for corner in corners}) != 4:
        return
    for point in corners:
        circles = _crossing_circles(point)
        if len(circles) != 2:
            continue
        third = circumcircle(*[corner for corner in corners if corner.term is not point.term])
        claim = _coaxal(circles[0], circles[1], third, statement.points[0])
        names = {each: statement.names[each.term] for each in statement.points}
        wider = Statement(
            claim, statement.given, figure=statement.points, names=names, separate=statement.separate
        )
        figures = survey(wider, 0).figures
        if len(figures) and figures.holds(claim).all():
            yield replace(task, statement=wider, figures=figures, prefer_short=False), point


def _crossing_circles(point: Point) -> list[Circle]:
    """The circles on which the point was put, if it is one of two common points."""
    if point.definition is None or point.term.args[0].op != Op.EITHER:
        return []
    return [arg for arg in point.definition.args if isinstance(arg, Circle)]


def _coaxal(first: Circle, second: Circle, third: Circle, place: Point) -> Predicate:
    def power(circle: Circle) -> Scalar:
        return (place - circle.center).square - circle.square

    u, v = second.center - first.center, third.center - first.center
    parallel = bracket(u, v) == 0
    proportional = (power(second) - power(first)) * v == (power(third) - power(first)) * u
    words = Phrase("{}, {} and {} are coaxal", first.words, second.words, third.words)
    return Predicate("coaxal", (), [*parallel.atoms, *proportional.atoms], words)
