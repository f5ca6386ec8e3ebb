"""Calling a method itself, with no sampling to shield it from false goals."""

import string

from theorems.core.figures.survey import survey
from theorems.core.task import Task
from theorems.formats.alphageometry.parser import parse


def lettered(statement):
    """The statement with one capital letter for each point, so that its proof can be parsed."""
    letters = iter(string.ascii_uppercase)
    statement.names.update({point.term: next(letters) for point in statement.points})
    return statement


def problem(text):
    return parse(text)


def task_for(statement, *, full_budget=True, true_only=False):
    figures = survey(statement, 0).figures
    holds = figures.holds(statement.goal)
    partial = true_only and holds.mean() < 0.98  # rounding spoils a rare figure
    return Task(statement, figures[holds] if true_only else figures, partial, full_budget)


def places(task):
    """The points of one figure as complex numbers."""
    coordinates = task.figures.clearest_first().coordinates()
    return {name: complex(*at) for name, at in coordinates.items()}
