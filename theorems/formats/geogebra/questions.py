"""What is asked of a GeoGebra construction, as a statement: a test to prove, or a locus to find."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import AbstractContextManager

import numpy as np

from euclid_ring import Point, Predicate, Scalar
from euclid_ring.operators import FREE_OPS, is_point
from euclid_ring.scalar import describe
from rewriting import Term, walk
from theorems.core.drawn import DrawnStatement, LocusStatement
from theorems.core.statement import MAX_POINTS, Statement
from theorems.errors import InputError, quoted
from theorems.formats.geogebra.construction import Construction
from theorems.formats.geogebra.expressions import CountedSlider, Implication
from theorems.formats.geogebra.frozen import FrozenSketch
from theorems.formats.geogebra.logic import exactly
from theorems.formats.geogebra.steps import PROVING, TRACING, ConstructionStep, plain_label
from theorems.formats.goals import in_goal
from theorems.formats.reading.commands import at_line
from theorems.formats.reading.formulas import Node, parse_formula, typed_formula
from theorems.formats.reading.sketch import Sketch
from theorems.formats.reading.turns import Turn

MAX_STEPS = 4 * MAX_POINTS
MAX_COUNTED = 20  # sliders that give a count or an index

_ASKING = {word.lower(): word for word in (*PROVING, *TRACING)}


def whole_figure(steps: Sequence[ConstructionStep], name: str) -> Statement:
    """All of the construction that can be read, with no goal."""
    with np.errstate(all="ignore"):
        construction = _Reading(steps, name).followed(Sketch())
        labelled = construction.evaluator.labelled.values()
        construction.start_afresh()
        for built in labelled:
            if isinstance(built.value, Point):
                construction.sketch.choices += built.choices
        return construction.sketch.whole(name)


def own_goal(steps: Sequence[ConstructionStep], index: int, name: str) -> Statement:
    """The construction with the goal that is its step number `index`."""
    step = steps[index]
    blame = at_line(step.line, step.command)
    return _answer(_Reading(steps, name), step, blame)


def given_goal(steps: Sequence[ConstructionStep], text: str, name: str) -> Statement:
    """The construction with a goal that is typed as into GeoGebra's input bar."""
    return _answer(_Reading(steps, name), text, in_goal(text))


def _answer(
    reading: _Reading, goal: ConstructionStep | str, blame: AbstractContextManager[None]
) -> Statement:
    with np.errstate(all="ignore"), blame:
        formula = typed_formula(goal) if isinstance(goal, str) else _formula_of(goal)
        while True:
            try:
                return reading.statement(formula)
            except CountedSlider as counted:
                reading.fix(counted.label)


def _formula_of(step: ConstructionStep) -> Node:
    formulas = tuple(map(parse_formula, step.inputs))
    return Node("call", step.command, formulas) if step.command else formulas[0]


class _Reading:
    """One file's steps, which may have to be followed more than once."""

    def __init__(self, steps: Sequence[ConstructionStep], name: str) -> None:
        if len(steps) > MAX_STEPS:
            raise InputError(f"a construction may have at most {MAX_STEPS:,} steps")
        self._steps = steps
        self._name = name
        self._fixed: set[str] = set()
        self._by_label = {plain_label(label): step for step in steps for label in step.labels}

    def fix(self, slider: str) -> None:
        self._fixed.add(slider)
        if len(self._fixed) > MAX_COUNTED:
            raise InputError(f"at most {MAX_COUNTED} sliders may give a count or an index")

    def followed(self, sketch: Sketch, *, exact: bool = False, mover: str = "") -> Construction:
        """`mover` is the label of the one object that a frozen sketch leaves free."""
        sketch.reserved.update(label for step in self._steps for label in step.labels)
        construction = Construction(sketch, self._fixed, exact)
        for step in self._steps:
            if isinstance(sketch, FrozenSketch):
                sketch.is_frozen = step is not self._by_label.get(mover)
            try:
                construction.follow(step)
            except CountedSlider as counted:
                self.fix(counted.label)
                return self.followed(type(sketch)(), exact=exact, mover=mover)
        construction.start_afresh()
        return construction

    def _asked(self, formula: Node) -> tuple[str, Sequence[Node]]:
        """The command that asks, if any, and its inputs. A label stands for the step that made it."""
        if formula.kind == "name":
            step = self._by_label.get(plain_label(formula.text))
            if step is not None and step.asks:
                formula = _formula_of(step)
        if formula.kind == "call" and formula.text.lower() in _ASKING:
            return _ASKING[formula.text.lower()], formula.args
        return "Prove", [formula]

    def statement(self, formula: Node) -> Statement:
        command, inputs = self._asked(formula)
        if command == "LocusEquation" and len(inputs) == 1:
            command, inputs = self._asked(inputs[0])
            if command != "Locus":
                raise InputError("LocusEquation with one input needs a locus")
        if command == "Envelope":
            raise InputError("the command 'Envelope' is not supported; a test can be given with --goal")
        if command in TRACING:
            return self._locus(command, inputs)
        if len(inputs) != 1:
            raise InputError("the goal must be one test, such as AreCollinear(A, B, C)")
        statement, loosened = self._claim(inputs[0], exact=False)
        if loosened and _needs_parameters(statement, loosened):
            statement, _ = self._claim(inputs[0], exact=True)
        return statement

    def _claim(self, formula: Node, exact: bool) -> tuple[DrawnStatement, list[Term]]:
        """The statement, and the leaves of its points that are anywhere on a path and not at a parameter."""
        construction = self.followed(Sketch(), exact=exact)
        evaluator, sketch = construction.evaluator, construction.sketch
        claim = evaluator.evaluate(formula)
        if isinstance(claim, Implication):
            sketch.pinned = False  # the file's figure need not meet the premise
            statement = sketch.statement(self._name, claim.conclusion, [claim.premise])
        elif isinstance(claim, Predicate):
            statement = sketch.statement(self._name, claim)
        else:
            raise InputError(
                f"the goal must be one test, such as AreCollinear(A, B, C), not {describe(claim)}"
            )
        # No polynomial has π as a root, so in an equation it is as good as any number. Its size is not known.
        if evaluator.pi.term in statement.names and not _is_equation(statement):
            raise InputError("the goal depends on the size of π, which is read in equations only")
        used = set(statement.terms)
        return statement, [leaf for leaf in evaluator.paths.loosened if leaf in used]

    def _locus(self, command: str, inputs: Sequence[Node]) -> LocusStatement:
        if len(inputs) != 2 or inputs[1].kind != "name":
            raise InputError(f"{command} is read with a point or a test, and then the label of what moves")
        label = inputs[1].text
        construction = self.followed(FrozenSketch(), exact=True, mover=plain_label(label))
        sketch = construction.sketch
        if isinstance(sketch, FrozenSketch):
            sketch.is_frozen = True
        mover, subject = (construction.evaluator.evaluate(node) for node in reversed(inputs))
        moving = _freedom(mover, label)
        given = []
        if isinstance(subject, Predicate) and isinstance(mover, Point):
            given.append(exactly(subject))
            traced = mover
        elif isinstance(subject, Point):
            if isinstance(mover, Point) and mover.definition is None:
                raise InputError(
                    f"{command}: {quoted(label)} is a free point, and must be on a path to trace one"
                )
            traced = subject
        else:
            raise InputError(f"{command} is not read with {describe(subject)} and {describe(mover)}")
        figure = sketch.statement(self._name, traced == traced, given)  # noqa: PLR0124
        used = [thing for thing in moving if thing.term in figure.names]
        if not any(term.op in FREE_OPS for term in figure.terms) or (moving and not used):
            raise InputError(f"{command}: {figure.say(traced)} does not depend on {quoted(label)}")
        return LocusStatement(figure, traced, label, used, given)


def _freedom(mover: object, label: str) -> list[Scalar]:
    """The free numbers of a slider. A point on a path, or a free one, has none."""
    if isinstance(mover, Point):
        if mover.definition is None or mover.definition.kind in ("point_on", "intersection", "diameter_end"):
            return []
        raise InputError(f"{quoted(label)} cannot be moved: it is neither free nor on a path")
    if isinstance(mover, Turn) and mover.parts:
        mover = mover.parts[0][1].size
    if isinstance(mover, Scalar):
        leaves = [Scalar(term) for term in walk(mover.term, stop=is_point) if term.op in FREE_OPS]
        if leaves:
            return leaves
    raise InputError(f"{quoted(label)} cannot be moved: it is neither a point nor a slider that is shown")


def _is_equation(statement: Statement) -> bool:
    assert statement.goal is not None
    return all(atom.relation == "=" for atom in statement.goal.atoms)


def _needs_parameters(statement: DrawnStatement, loosened: Sequence[Term]) -> bool:
    """Whether the claim might fail for other points of the paths, and yet hold for those that are meant."""
    assert statement.goal is not None
    if statement.has_equations or not _is_equation(statement):
        return True
    return bool(statement.drawing.shows(statement.goal)) and not statement.drawing.shows(
        statement.goal, loosened
    )
