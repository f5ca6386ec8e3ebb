"""Projective statements as polynomials."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from flint import arb_poly, ctx

from ga.brackets import Expression, evaluate, nodes
from rewriting.budgets import GaveUp
from theorems.core.projective.statement import ProjectiveStatement
from theorems.methods.polynomial.certifying import BITS
from theorems.methods.polynomial.quotients import Operand
from theorems.methods.polynomial.system import Fact, Kind, System
from theorems.methods.polynomial.unknowns import Variables, Wanted
from theorems.methods.polynomial.witness import Places
from theorems.methods.projective.figures import roots_on_real_axis
from theorems.methods.projective.survey import Standing, Survey


def projective_system(statement: ProjectiveStatement) -> System:
    """In a chart where every point is finite, unless the scale of a point matters."""
    chart = statement.homogeneous or statement.affine
    size = statement.rank - 1 if chart else statement.rank
    kind: Kind = "point" if chart and size in (2, 3) else "vector"
    at = Variables([Wanted(str(point.name), kind, size, point.name) for point in statement.points])

    def values(expression: Expression) -> Sequence[Operand]:
        value = evaluate(expression, at.of, allow_degenerate=True)
        return value if isinstance(value, tuple) else [value]

    def facts(equations: Iterable[Expression]) -> tuple[Fact, ...]:
        return tuple(
            Fact(poly, statement.source(each)) for each in equations for poly in at.tops(values(each))
        )

    met = {flat for each in statement.nonzero if each.term.op == nodes.MEET for flat in each.term.args}
    flats = [Expression(flat) for flat in statement.flats if flat not in met]
    needed = dict.fromkeys([*statement.nonzero, *flats])
    nonzero = tuple(Fact(at.size(values(each)), f"{each} ≠ 0") for each in needed)
    hypotheses = tuple(fact for fact in facts(statement.hypotheses) if fact.poly)
    return System(
        at.ring, at.unknowns, hypotheses, facts(statement.conclusions), nonzero, movable=kind == "point"
    )


def projective_figures(
    statement: ProjectiveStatement,
    system: System,
    seed: int,
) -> list[Places]:
    """The general figures that exact sampling finds, as balls in the system's chart."""
    survey = Survey(statement, seed)
    sampled = survey.figures or statement.given or None in survey.sampler.failures
    if not sampled and all(fact.poly for fact in system.nonzero):
        raise GaveUp("a line, plane or meet that the statement names is zero on every figure tried")
    meant = survey.standing is Standing.GENERAL or (
        survey.standing is Standing.FORCED
        and all(figure.vanishes(goal.term) for figure in survey.figures for goal in statement.conclusions)
    )
    if not meant:
        return []
    found = []
    with ctx.workprec(BITS):
        for figure in survey.figures + survey.rivals:
            low, high = figure.between
            t = min(roots_on_real_axis(figure.modulus), key=lambda root: abs(root - (low + high) / 2).mid())
            places: Places = {
                point.name: [arb_poly(x)(t) for x in figure.places[point.term]] for point in statement.points
            }
            if len(system.unknowns[0].slots) < statement.rank:
                places = {name: [x / at[-1] for x in at[:-1]] for name, at in places.items()}
            if all(x.is_finite() for at in places.values() for x in at):
                found.append(places)
    return found
