"""Writing the proof of an identity of the Euclid ring as the normal form that its two sides share."""

from __future__ import annotations

from dataclasses import replace

from euclid_ring import Element
from rewriting.budgets import GaveUp, OutOfTime
from theorems.core.printing import wrap
from theorems.core.result import Proof, Step
from theorems.core.task import Task
from theorems.methods.inequalities.coordinates import Coordinates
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
        first, second = (
            {word: frame.value(part.term) for word, part in side.items()} for side in (left, right)
        )
        if any(
            first.get(word, frame.number(0)) - second.get(word, frame.number(0)) for word in first | second
        ):
            return proof  # the sides agree only on the branches that the frame's conditions name
    except OutOfTime:
        raise
    except (GaveUp, ZeroDivisionError):
        return proof
    report = Report(frame)
    words = sorted((word for word in first if first[word]), key=lambda word: (len(word), word))
    total = " + ".join(f"({report.show(first[word])}) {word}".removesuffix(" 1") for word in words)
    steps = [
        Step(_REALIZATION),
        *report.steps([]),
        Step(f"Each side expands to {total.replace('(1) ', '') or 0}"),
        Step(f"Hence {statement.claim}", "the normal forms agree"),
    ]
    return replace(proof, steps=tuple(line for step in steps for line in wrap(step)))
