"""Hypotheses in any order: find a construction that meets them, or else use polynomials.

Each equation confines one of its points to a line or a circle, once the others are placed. So a point that
at most two equations speak of can be placed last; take it away and repeat. If every equation is used up, the
statement has become a construction, and goes to the ordinary methods. Figures found by Newton's method
guard against the construction's missing a whole family.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from euclid_ring import GeometryError, Point, Predicate, collinear, concyclic
from euclid_ring.operators import Op, is_point
from euclid_ring.predicate import Atom
from rewriting import Term, walk
from rewriting.budgets import GaveUp, check_time
from theorems.core.figures.survey import Survey, survey
from theorems.core.options import POLYNOMIAL_METHODS, Options
from theorems.core.result import Result, Verdict
from theorems.core.statement import Statement
from theorems.core.substitution import Substitution
from theorems.methods.inequalities.method import prove_without_figures
from theorems.methods.polynomial.claims import CoordinateClaim
from theorems.methods.polynomial.implicit import RealSurvey
from theorems.methods.polynomial.implicit import judge as judge_polynomials
from theorems.proving.evidence import meet_goal
from theorems.proving.hypotheses.conditions import without_sides
from theorems.proving.hypotheses.converse import contrapositives
from theorems.proving.hypotheses.loci import Way, place, way
from theorems.proving.hypotheses.sides import Sided, with_sides
from theorems.proving.verdicts import judge

MAX_ORDERS = 12
MAX_EQUATIONS = 200
MAX_CONTRAPOSITIVES = 16

Plan = list[tuple[Point, list[Predicate]]]  # each free point, with the equations that are to place it


def decide_given(statement: Statement, options: Options) -> Result:
    """The result for a statement whose `given` has equations that random figures do not meet."""
    statement = _sorted(statement)
    seed = options.seed or 0
    real: RealSurvey | None = None
    obstacle = ""
    try:
        try:
            real = RealSurvey(CoordinateClaim.of(statement).system(), seed)
        except GaveUp as failure:
            obstacle = str(failure)
        hopeless = real is not None and not len(real.found.good) + len(real.found.bad)
        if found := constructed(statement, seed, 1 if hopeless else None):
            built = found.figures.program.statement
            result = _judged(found, options)
            if _agrees(result, real):
                return replace(result, message=f"{result.message}\n{_reading(statement, built)}".strip())
            obstacle = obstacle or result.message
    except GaveUp as failure:
        obstacle, real = str(failure), None
    cause = f"{options.method} needs a construction of the hypotheses, and found none: try wu or groebner"
    result = Result(Verdict.UNKNOWN, statement.claim, message=obstacle or cause)
    if real is not None and options.method in (None, *POLYNOMIAL_METHODS):
        result = judge_polynomials(real, options.method, statement.claim)
    if result.verdict is Verdict.UNKNOWN and real is not None and options.method is None:
        with suppress(GaveUp):
            if real.good and not real.bad and (proved := _by_contrapositive(statement, options)):
                return replace(proved, example=result.example)
        with suppress(GaveUp):
            if real.good and not real.bad:
                proof = prove_without_figures(statement)
                result = replace(result, verdict=Verdict.PROVED, proof=proof, message="")
    return replace(result, statement=statement)


def _sorted(statement: Statement) -> Statement:
    """The statement in one order, whichever its hypotheses came in."""
    points = sorted(statement.points, key=lambda point: statement.names[point.term])
    return Statement(
        statement.goal,
        sorted(statement.given, key=statement.say),
        name=statement.name,
        figure=sorted(points, key=lambda point: point.definition is not None),
        names={point: statement.names[point.term] for point in points},
        hints={point: statement.hints[point.term] for point in points if point.term in statement.hints},
        pinned=statement.pinned,
        separate=statement.separate,
    )


def constructed(statement: Statement, seed: int, most: int | None = None) -> Survey | None:
    """The figures of the first construction that has any, among the first `most`."""
    for built in islice(constructions(statement), most):
        found = survey(built, seed)
        if len(found.figures):
            return found
    return None


def _judged(found: Survey, options: Options) -> Result:
    built = found.figures.program.statement
    result = judge(found, options.method)
    return replace(result, statement=built, proof=result.proof and without_sides(result.proof, built))


def _reading(statement: Statement, built: Statement) -> str:
    order = "; ".join(map(built.describe, _placed(statement, built)))
    return f"The hypotheses were read as a construction: {order}." if order else ""


def _by_contrapositive(statement: Statement, options: Options) -> Result | None:
    seed = options.seed or 0
    for turned in islice(contrapositives(statement), MAX_CONTRAPOSITIVES):
        check_time()
        wanted = turned.statement
        found = constructed(wanted, seed) if wanted.has_equations else survey(wanted, seed)
        if found is None or not len(found.figures) or not meet_goal(found.figures).all():
            continue
        result = _judged(found, options)
        if result and result.proof and not result.proof.narrowed:
            note = _reading(wanted, found.figures.program.statement)
            proof = turned.completed(result.proof, statement.claim)
            return replace(result, claim=statement.claim, proof=proof, message=note)
    return None


def _placed(statement: Statement, built: Statement) -> list[Point]:
    free = {statement.names[point.term] for point in statement.points if not point.definition}
    return [point for point in built.points if point.definition and built.names[point.term] in free]


def _agrees(result: Result, real: RealSurvey | None) -> bool:
    """A construction sets aside the figures on which it breaks down. Newton's method does not."""
    if result.verdict is Verdict.UNKNOWN or real is None:
        return result.verdict is not Verdict.UNKNOWN
    if result.verdict is Verdict.PROVED:
        return not len(real.found.bad) or not real.bad
    if result.verdict is Verdict.REFUTED and len(real.found.bad) and not len(real.found.good):
        return True  # the counterexample is confirmed already, and confirming Newton's figures is slow
    return bool(real.bad) and (result.verdict is Verdict.PARTIAL or not real.good)


def constructions(statement: Statement) -> Iterator[Statement]:
    """The statement with its free points placed so that the equations hold, in one order after another."""
    if statement.dimension != 2:
        return
    statement = _sorted(statement)
    sided = with_sides(statement.given)
    equations = [part for hypothesis in sided.given for part in _equations(hypothesis)]
    if len(equations) > MAX_EQUATIONS:
        return
    ways: dict[tuple[Term, int], Way | None] = {}
    uses = [_uses(equation) for equation in equations]
    for position, (direct, indirect) in enumerate(uses):
        for point in direct | indirect:
            check_time()
            ways[point, position] = None if point in indirect else way(equations[position], point)
    free = [point for point in statement.points if not point.definition]
    chance = random.Random(0)
    seen: set[frozenset[tuple[Term, int]]] = set()
    for _ in range(MAX_ORDERS):
        plan = _plan(free, equations, ways)
        if plan is None:
            return
        if (key := frozenset((point.term, id(part)) for point, parts in plan for part in parts)) not in seen:
            seen.add(key)
            with suppress(GeometryError):
                yield _build(statement, sided, plan)
        free = chance.sample(free, len(free))


def _equations(hypothesis: Predicate) -> list[Predicate]:
    """Its equations, one to a predicate and none implied by the others."""
    corners = [arg for arg in hypothesis.args if isinstance(arg, Point)]
    if hypothesis.kind == "collinear":
        return [collinear(*corners[:2], other) for other in corners[2:]]
    if hypothesis.kind == "concyclic" and len(hypothesis.atoms) == len(corners) - 3:
        return [concyclic(*corners[:3], other) for other in corners[3:]]
    if len(hypothesis.atoms) == 1:
        return [hypothesis] if hypothesis.atoms[0].relation == "=" else []
    return [_part(hypothesis, [atom]) for atom in hypothesis.atoms if atom.relation == "="]


def _part(hypothesis: Predicate, atoms: Sequence[Atom]) -> Predicate:
    return Predicate("part", hypothesis.args, atoms, hypothesis.words)


def _uses(equation: Predicate) -> tuple[set[Term], set[Term]]:
    """The free points that the equation names, and those that its constructed points rest on."""
    named = list(filter(is_point, walk(equation.atoms[0].term, stop=is_point)))
    below = walk(*(point for point in named if point.args))
    return {point for point in named if not point.args}, {term for term in below if term.op == Op.FREE_POINT}


def _plan(
    free: list[Point], equations: list[Predicate], ways: dict[tuple[Term, int], Way | None]
) -> Plan | None:
    """Find a point that can be placed last, and so on back. Lines are preferred to circles."""
    left = set(range(len(equations)))
    waiting = list(free)
    plan: Plan = []
    while waiting:
        options = []
        for position, point in enumerate(waiting):
            own = [k for k in sorted(left) if (point.term, k) in ways]
            found = [each for k in own if (each := ways[point.term, k])]
            if len(found) == len(own) and sum(each.freedoms for each in found) <= 2:
                options.append((sum(each.curved for each in found), -position, own))
        if not options:
            return None
        _, position, own = min(options)
        plan.append((waiting.pop(-position), [equations[k] for k in own]))
        left -= set(own)
    return None if left else sorted(reversed(plan), key=lambda entry: bool(entry[1]))  # noqa: C414


def _build(statement: Statement, sided: Sided, plan: Plan) -> Statement:
    change, earlier = Substitution(), list[Point]()
    for point, equations in plan:
        if equations:
            placed = place(point, equations, change, earlier).named(statement.names[point.term])
            change.terms |= {point.term: placed.term, placed.term: placed.term}
        earlier.append(change(point))
    # The equations now hold by construction. What is left of `given` says which figures are meant.
    rest = [
        hypothesis if len(kept) == len(hypothesis.atoms) else _part(hypothesis, kept)
        for hypothesis in sided.given
        if (kept := [atom for atom in hypothesis.atoms if atom.relation != "="])
    ]
    rest += [proviso for hypothesis in statement.given for proviso in hypothesis.provisos]
    return Statement(
        change(_provided(statement.goal, sided.conditions)),
        change([*rest, *sided.conditions]),
        name=statement.name,
        figure=[*earlier, *change(statement.points)],
        names={change(point): statement.names[point.term] for point in statement.points},
        hints={
            change(point): statement.hints[point.term]
            for point in statement.points
            if point.term in statement.hints
        },
        pinned=statement.pinned,
        separate=True,
    )


def _provided(goal: Predicate | None, conditions: Sequence[Predicate]) -> Predicate | None:
    """The goal with more provisos, which a proof lists among its conditions."""
    if goal is None or not conditions:
        return goal
    provisos = [*goal.provisos, *conditions]
    return Predicate(goal.kind, goal.args, goal.atoms, goal.words, provisos, denial=goal.denial)
