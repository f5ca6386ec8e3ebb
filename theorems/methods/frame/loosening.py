"""Leaving free the constructed points whose construction the goal does not need, as their formulas swell."""

from __future__ import annotations

from dataclasses import replace

from euclid_ring import Point
from euclid_ring.operators import Leaf, Op
from rewriting import Term
from rewriting.budgets import check_time
from theorems.core.figures.sampling import needed_terms
from theorems.core.figures.survey import survey
from theorems.core.statement import Statement
from theorems.core.substitution import Substitution
from theorems.core.task import Task

MAX_TRIED = 24


def loosen(task: Task) -> tuple[Task, list[str]]:
    """A more general task whose goal still seems to hold, and the names of the points it leaves free."""
    freed: list[str] = []
    tried: set[str] = set()
    while len(tried) < MAX_TRIED:
        check_time()
        statement, goal = task.statement, task.statement.goal
        assert goal is not None
        needed = needed_terms([atom.term for atom in goal.atoms], task.figures)
        untried = [term for term in needed if term.op == Op.POINT and statement.names[term] not in tried]
        if not untried:
            break
        name = statement.names[untried[-1]]  # the latest point hides the most history
        tried.add(name)
        wider = _with_free(statement, untried[-1])
        figures = survey(wider, 0).figures
        assert wider.goal is not None
        if len(figures) and figures.holds(wider.goal, *wider.goal.provisos).all():
            task = replace(task, statement=wider, figures=figures)
            freed.append(name)
    return task, [name for name in freed if name in task.statement.names.values()]


def _with_free(statement: Statement, point: Term) -> Statement:
    dimension = statement.dimension
    change = Substitution({point: Term(Op.FREE_POINT, value=Leaf(statement.names[point], dimension))})
    names = {Point(change(term), dimension): name for term, name in statement.names.items()}
    return Statement(change(statement.goal), names=names, separate=statement.separate)
