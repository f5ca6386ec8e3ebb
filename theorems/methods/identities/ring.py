"""Writing the proof of an identity of the Euclid ring as the normal form that its two sides share."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from euclid_ring import Element, Scalar
from ga.layout import multiple, signed_sum
from rewriting.budgets import GaveUp, OutOfTime
from theorems.core.printing import wrap
from theorems.core.result import Proof, Step
from theorems.core.task import Task
from theorems.methods.inequalities.coordinates import Coordinates
from theorems.methods.inequalities.quotients import RootQuotient
from theorems.methods.inequalities.report import Report

_REALIZATION = "Write P = (p, q) for O + pX + qY, where X² = Y² = 1, YX = -XY and O commutes with neither."


def in_normal_form(task: Task, proof: Proof) -> Proof:
    """The frame's proof, which goes coefficient by coefficient, with shorter steps where they serve."""
    statement = task.statement
    assert statement.goal is not None
    left, right = (side.normal_form() for side in statement.goal.args if isinstance(side, Element))
    roots = [part.term for part in (*left.values(), *right.values())]
    try:
        frame = Coordinates(roots, task.figures, {}, turned=False)
        first = _coefficients(left, frame)
        second = _coefficients(right, frame)
        agree = first.keys() == second.keys() and not any(first[word] - second[word] for word in first)
    except OutOfTime:
        raise
    except (GaveUp, ZeroDivisionError):
        return proof
    if not agree:
        return proof  # the sides agree only on the branches that the frame's conditions name
    report = Report(frame)
    words = sorted(first, key=lambda word: (len(word), word))
    total = signed_sum(_multiple_of_word(report.show(first[word]), word) for word in words)
    steps = [
        Step(_REALIZATION),
        *report.steps([]),
        Step(f"Each side expands to {total}"),
        Step(f"Hence {statement.claim}", "the normal forms agree"),
    ]
    return replace(proof, steps=tuple(line for step in steps for line in wrap(step)))


def _coefficients(side: Mapping[str, Scalar], frame: Coordinates) -> dict[str, RootQuotient]:
    """The coefficient of each word in the frame, where it is not zero."""
    values = {word: frame.scalar(part.term) for word, part in side.items()}
    return {word: value for word, value in values.items() if value}


def _multiple_of_word(coefficient: str, word: str) -> str:
    if word == "1":
        return f"({coefficient})"
    return multiple(1 if coefficient == "1" else f"({coefficient})", word, " ")
