"""A task's polynomials, with its sampled figures as solutions of them."""

from __future__ import annotations

from collections.abc import Iterator

from euclid_ring.operators import Op
from rewriting import Term
from rewriting.budgets import GaveUp, check_time
from theorems.core.figures.sampling import Figures
from theorems.core.statement import Statement
from theorems.core.task import Task
from theorems.methods.polynomial.conditions import Condition
from theorems.methods.polynomial.system import System
from theorems.methods.polynomial.translation import translate
from theorems.methods.polynomial.witness import Places, sampled_places


def second_points(figures: Figures) -> list[tuple[Term, Term]]:
    """Each crossing, with the old points that are its other solution on any of the figures."""
    program = figures.program
    pairs = []
    for point in program.statement.points:
        if point.definition and point.term.args[0].op == Op.EITHER:
            registers = set(figures.others[figures.rows, program.index[point.term.args[0]]].tolist())
            pairs += [
                (point.term, program.terms[register]) for register in sorted(registers) if register >= 0
            ]
    return pairs


def translate_with_old_points(statement: Statement, figures: Figures) -> System:
    """The translation, with the old points that its crossings must avoid."""
    pairs = second_points(figures)
    extra: list[Term] = []
    while True:
        system = translate(statement, also=extra, given=False)
        known = {unknown.key for unknown in system.points}
        if not (more := [old for point, old in pairs if point in known and old not in known]):
            return system
        extra += more


class Sampled:
    """The goal's polynomials. The statement's `given` is not needed: it only selects among the figures."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.figures = task.figures[:1] if task.partial else task.figures
        self.system = translate_with_old_points(task.statement, self.figures)
        self._traced: dict[int, tuple[Places, int] | None] = {}

    def __iter__(self) -> Iterator[tuple[Places, int]]:
        """Each figure that exists in interval arithmetic, with its precision."""
        for position in range(len(self.figures)):
            if position not in self._traced:
                check_time()
                self._traced[position] = sampled_places(self.system, self.figures[[position]])
            if found := self._traced[position]:
                yield found
        if not any(self._traced.values()):
            raise GaveUp("no sampled figure could be confirmed in interval arithmetic")

    def assumptions(self) -> list[Condition]:
        """The conditions of the constructions themselves."""
        statement = self.task.statement
        used = {unknown.key for unknown in self.system.points}
        needs = statement.assumptions(point.term for point in statement.points if point.term in used)
        return [Condition(statement.say(need), need.atoms) for need in needs]

    def second_points(self) -> set[str]:
        """The words of the conditions that keep each crossing from its other solution."""
        names = self.task.statement.names
        return {f"{names[point]} ≠ {names[old]}" for point, old in second_points(self.figures)}
