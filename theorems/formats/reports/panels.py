"""The figures of a result, laid out and ready for any medium."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from euclid_ring.operators import Op
from rewriting import Term
from theorems.core.figures.floats import Complexes, Draws, run
from theorems.core.figures.program import Circuit, circuit_of
from theorems.core.result import Coordinates, Result, Verdict
from theorems.core.statement import Statement
from theorems.errors import InputError
from theorems.formats.reports.choosing import Chooser, Places, as_draws
from theorems.formats.reports.labels import Label, place_labels
from theorems.formats.reports.motion import dragged_leaves, motion_of
from theorems.formats.reports.projective import Chart
from theorems.formats.reports.proportion import View, best_view
from theorems.formats.reports.shapes import Plan, plan_of
from theorems.formats.reports.strokes import Stroke, curve_stroke, stroke, trace

MAX_POINTS = 200
MAX_TERMS = 10_000
_CLOSEST_DOTS = 12.0  # pixels: any closer, and a figure that was handed to us is too cramped to draw
_LAYERS = {"faint": 0, "plain": 1, "goal": 2}


class NoFigure(InputError):
    """The result has nothing to draw."""


@dataclass(frozen=True)
class Panel:
    """One figure in pixels. `motion` is what the page needs to follow a drag; `handles` are the free dots."""

    plan: Plan
    view: View
    strokes: list[Stroke]
    dots: Complexes
    labels: list[Label | None]
    caption: str = ""
    handles: frozenset[Term] = frozenset()
    motion: dict[str, object] = field(default_factory=dict)

    @property
    def legible(self) -> bool:
        gaps = abs(self.dots[:, None] - self.dots)
        named = [label for label, name in zip(self.labels, self.plan.names.values(), strict=True) if name]
        return not ((gaps > 1e-4) & (gaps < _CLOSEST_DOTS)).any() and all(named)


def lay_out(plan: Plan, circuit: Circuit, draws: Draws, *, upright: bool) -> Panel:
    values = run(circuit, draws)
    curves = {shape: trace(shape, circuit, draws) for shape in plan.shapes if shape.kind == "curve"}
    places = np.array([values[point][:, 0, 0] for point in plan.names])
    view = best_view(plan, values, list(curves.values()), upright=upright)
    strokes = [
        curve_stroke(shape, curves[shape], view) if shape in curves else stroke(shape, values, view)
        for shape in sorted(plan.shapes, key=lambda shape: (shape.kind != "polygon", _LAYERS[shape.role]))
    ]
    dots = view.origin + places @ view.axes
    crowding = (abs(dots[:, None] - dots) < 40).sum(axis=1)
    goal = [point in plan.goal for point in plan.names]
    order = sorted(range(len(dots)), key=lambda k: (not goal[k], -crowding[k]))
    paths = [path for drawn in strokes for path in drawn.paths]
    return Panel(plan, view, strokes, dots, place_labels(dots, list(plan.names.values()), paths, order))


def _movable(chooser: Chooser, draws: Draws, *, upright: bool) -> Panel:
    """The panel of a figure that its constructions lead to, so that its free dots can be dragged."""
    panel = lay_out(chooser.plan, chooser.circuit, draws, upright=upright)
    handles = {point: dragged_leaves(point) for point in chooser.plan.names}
    free = frozenset(point for point, leaves in handles.items() if leaves)
    if not free:
        return panel
    return replace(panel, handles=free, motion=motion_of(chooser, draws, handles, panel.strokes, panel.view))


def _exactly(chooser: Chooser, places: Places) -> Panel | None:
    """The figure with these coordinates. It cannot be dragged if the constructions do not lead to it."""
    if not all(abs(x) < 1e100 for place in places.values() for x in place):
        return None
    plan = chooser.plan
    draws = chooser.fitted(places)
    circuit = circuit_of(plan.roots, plan.dimension, frozen=True) if draws is None else chooser.circuit
    values = run(circuit, as_draws(places) if draws is None else draws)
    if not all(np.isfinite(values[point]).all() for point in plan.names):
        return None
    if draws is None:
        return lay_out(plan, circuit, as_draws(places), upright=True)
    return _movable(chooser, draws, upright=True)


class _Figures:
    """Makes the panels of one result, whose statement is plane or solid."""

    def __init__(self, statement: Statement, plan: Plan) -> None:
        self.statement = statement
        self.chooser = Chooser(statement, plan)

    def places(self, figure: Coordinates) -> Places:
        return {term: figure[name] for term, name in self.statement.names.items() if name in figure}

    def clearest(self, holds: bool, known: Coordinates) -> Panel | None:
        statement = self.statement
        chooser = self.chooser
        if statement.hints and np.isfinite(chooser.costs(draws := chooser.hinted(), holds)).all():
            as_its_author_drew_it = _movable(chooser, draws, upright=True)
            if as_its_author_drew_it.legible:
                return as_its_author_drew_it
        best = chooser.clearest(holds, self.places(known))
        upright = any(term.op == Op.AXIS for term in statement.terms)
        return None if best is None else _movable(chooser, best, upright=upright)

    def panels(self, result: Result) -> list[Panel]:
        panels = []
        if result.verdict is not Verdict.REFUTED:
            panel = self.clearest(True, result.example or {})
            if panel is None and result.example:
                panel = _exactly(self.chooser, self.places(result.example))
            if panel:
                caption = "The claim holds" if result.proof else "The claim seems to hold"
                panels.append(replace(panel, caption=caption if result.counterexample else ""))
        if found := result.counterexample:
            figure = {**found.points, **{name: (value,) for name, value in found.scalars.items()}}
            listed = _exactly(self.chooser, self.places(figure))
            clearer = None if listed and listed.legible else self.clearest(False, figure)
            if clearer and (clearer.legible or not listed):
                panels.append(
                    replace(clearer, caption="The claim fails: a clearer figure than the one listed")
                )
            elif listed:
                panels.append(replace(listed, caption="The claim fails: the counterexample"))
        if not panels and (failing := self.clearest(False, {})):
            panels.append(failing)
        return panels


class _ProjectiveFigures(_Figures):
    def __init__(self, chart: Chart) -> None:
        super().__init__(chart.statement, chart.plan)
        self.chart = chart

    def places(self, figure: Coordinates) -> Places:
        return self.chart.places(figure)

    def clearest(self, holds: bool, known: Coordinates) -> Panel | None:
        best = self.chooser.improved(self.chart.perspectives(known), holds) if known else None
        return None if best is None else _movable(self.chooser, best, upright=False)


def _checked(statement: Statement) -> Statement:
    if not statement.points:
        raise NoFigure("the statement has no points to draw")
    if len(statement.points) > MAX_POINTS or len(statement.terms) > MAX_TERMS:
        raise NoFigure(f"a drawn figure may have at most {MAX_POINTS} points and {MAX_TERMS:,} operations")
    return statement


def panels_of(result: Result) -> list[Panel]:
    """A figure on which the claim holds, one on which it fails, or both. Raises `NoFigure`."""
    if result.verdict is Verdict.DEGENERATE:
        raise NoFigure("the hypotheses allow no figure")
    if result.statement is not None:
        figures = _Figures(_checked(result.statement), plan_of(result.statement))
    elif result.projective is not None:
        if result.projective.rank not in (3, 4):
            raise NoFigure("only statements of rank 3 or 4 are drawn")
        figures = _ProjectiveFigures(Chart(result.projective))
        _checked(figures.statement)
    else:
        raise NoFigure("this result is not about a figure")
    if not (panels := figures.panels(result)):
        raise NoFigure("none was found that floating point can draw")
    return panels
