"""Proofs by ideal membership in the Grassmann algebra: the multipliers are the proof."""

from __future__ import annotations

from itertools import combinations

from ga.brackets import Expression, expand, ideal_multipliers, nodes
from rewriting import Term
from rewriting.budgets import check_time
from theorems.core.projective.words import listed, name_of
from theorems.methods.projective.derivation import Derivation, completed, times
from theorems.methods.projective.generality import spanning

_BUDGET = 100_000


def _plain(term: Term) -> bool:
    return not any(part.op in (nodes.MEET, nodes.BRACKET) for part in nodes.subterms(term))


def _member(goal: Term, generators: list[Expression], proof: Derivation) -> bool:
    check_time()
    multipliers = ideal_multipliers(Expression(goal), generators, budget=_BUDGET)
    if multipliers is None:
        return False
    used = [(m.term, g.term) for m, g in zip(multipliers, generators, strict=True) if m]
    proof.identity(goal, *(times(m, g) for m, g in used))
    total = nodes.add((nodes.join(m, g) for m, g in used), proof.rank, nodes.step_of(goal))
    text = f"{proof.show(nodes.regrouped(goal))} = {proof.show(total)}"
    if used:
        text += " = 0"
    proof.say(text, "a sum of multiples of the hypotheses", goal, total)
    return True


def _with_factors(goal: Term, generators: list[Expression], proof: Derivation) -> bool:
    points = [point for point in proof.statement.points if point.term not in proof.spare]
    factors: list[Term] = []
    for factor in (*points, *(b - a for a, b in combinations(points, 2))):
        if len(factors) > nodes.step_of(goal):
            break
        independent = not proof.figure.dependent(*factors, factor.term)
        if independent and _member(times(goal, factor.term), generators, proof):
            factors.append(factor.term)
    return _by_joins(goal, factors, proof)


def _by_joins(goal: Term, factors: list[Term], proof: Derivation) -> bool:
    """A flat of step k is zero if its joins with k + 1 independent points or directions are."""
    if len(factors) <= nodes.step_of(goal):
        return False
    basis = proof.basis(factors)
    zeros = {}
    for back in combinations(range(proof.rank), proof.rank - nodes.step_of(goal)):
        first, *rest = (basis[i] for i in back)
        zeros[first, *rest] = completed(times(goal, first), *rest)
    size = expand(Expression(nodes.bracket(*basis))).term
    if size.op == nodes.JOIN and size.args[0] is nodes.number(-1, proof.rank):
        size = nodes.scaled(-1, size)
    proof.by_basis(goal, basis, size, zeros)
    proof.say(f"{proof.show(goal)} = 0", f"{' and '.join(map(proof.show, factors))} are independent", goal)
    return True


def by_membership(proof: Derivation) -> bool:
    generators = [equation for equation in proof.statement.hypotheses if _plain(equation.term)]
    for goal in (equation.term for equation in proof.statement.conclusions):
        if goal in proof.facts:
            continue
        if not generators or not _plain(goal):
            return False
        room = 0 < nodes.step_of(goal) < proof.rank
        if not (_member(goal, generators, proof) or (room and _with_factors(goal, generators, proof))):
            return False
    return True


def _holds_point(goal: Term, point: Term, proof: Derivation) -> bool:
    """Derive that a meet of hyperplanes holds the point, if hypotheses put it on each of them."""
    stated = {frozenset(spanning(each.term)): each.term for each in proof.statement.hypotheses}
    planes = goal.args
    reasons = []
    for i, plane in enumerate(planes):
        points = spanning(plane)
        source = proof.zero if point in points else stated.get(frozenset((point, *points)))
        if source is None:
            return False
        fact = proof.identity(completed(plane, point), source)
        reasons.append(proof.signed((-1) ** i, times(fact, nodes.meet(*planes[:i], *planes[i + 1 :]))))
    proof.identity(times(goal, point), *reasons, opaque=planes)
    names = listed([name_of(plane) for plane in planes])
    proof.say(f"{proof.show(times(goal, point))} = 0", f"{proof.show(point)} lies on {names}", goal, point)
    return True


def by_common_points(proof: Derivation) -> bool:
    """Hyperplanes are dependent if they share more than their meet can hold: three planes, two points."""
    for goal in (equation.term for equation in proof.statement.conclusions):
        if goal.op != nodes.MEET or not nodes.step_of(goal):
            return False
        if any(len(spanning(plane)) != proof.rank - 1 for plane in goal.args):
            return False
        shared: list[Term] = []
        for point in (point.term for point in proof.statement.points):
            wanted = len(shared) <= nodes.step_of(goal) and not proof.figure.dependent(*shared, point)
            if wanted and _holds_point(goal, point, proof):
                shared.append(point)
        if not _by_joins(goal, shared, proof):
            return False
    return True
