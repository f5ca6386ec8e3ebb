"""Proofs that replace each constrained point by a Cayley expression, last point first.

A point that hypotheses put on some flats is a multiple of their meet; one on a conic is found by Pascal's
theorem. With these put for the points, the goal is an identity in the free ones, which expansion and
straightening decide, or else coordinates do. For the algebra see Sturmfels, "Algorithms in Invariant
Theory", chapter 3.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations, islice

from ga.brackets import Expression, expand, nodes, straighten
from ga.brackets.components import seems_zero
from ga.brackets.polynomials import Alphabet, collect
from rewriting import BudgetExceeded, Term
from rewriting.budgets import check_time
from theorems.core.projective.incidence import conic_through
from theorems.core.projective.words import name_of
from theorems.methods.projective.certificate import IdentityStep
from theorems.methods.projective.derivation import Derivation, dependences, times
from theorems.methods.projective.factors import factored

_LONGEST_LINE = 160
_CHOICES = 60


@dataclass(frozen=True)
class Placing:
    """`point` is a multiple of `place`. A point with freedom left occurs in its own place."""

    point: Term
    place: Term
    facts: Sequence[Callable[[], Term]]  # each derives that the point lies in one flat of the place


def _flat_holding(point: Term, hypothesis: Term, proof: Derivation) -> Term | None:
    """The flat F, free of the point, such that the hypothesis is point ^ F up to sign."""
    if proof.statement.degrees[hypothesis][point] != (1, 1):
        return None
    plain = [hypothesis.args] if hypothesis.op in (nodes.JOIN, nodes.BRACKET) else []
    for parts in (*plain, *dependences(hypothesis)):
        if point in parts and all(map(nodes.step_of, parts)):
            return nodes.join(*(part for part in parts if part is not point))
    if nodes.step_of(hypothesis) or proof.statement.affine:
        return None
    alphabet = Alphabet.of(hypothesis, budget=2000)
    letter = alphabet.points.index(point)
    hyperplane = collect(
        ((rows[:i] + rows[i + 1 :], tuple(x for x in row if x != letter)), (-1) ** row.index(letter) * value)
        for (rows, _), value in alphabet.read(hypothesis).items()
        for i, row in enumerate(rows)
        if letter in row
    )
    return alphabet.write(hyperplane, proof.rank - 1)


def _cut(flat: Term, other: Term, proof: Derivation) -> Term:
    """Meet `flat` with `other`, widened by as few points as make them span. The figure's own come first."""
    own = [point for point in proof.figure.order if point not in proof.spare]
    for extra in range(proof.rank - nodes.step_of(other)):
        if (step := nodes.step_of(flat) + nodes.step_of(other) + extra - proof.rank) < 1:
            continue
        choices = (*islice(combinations(own, extra), _CHOICES), proof.spare[:extra])
        for points in choices:
            shape = nodes.Shape(proof.rank, step)
            cut = Term(nodes.MEET, flat, times(other, *points) if points else other, value=shape)
            if not proof.figure.vanishes(cut):
                return cut
    return flat


def _lying_in(point: Term, flat: Term, hypothesis: Term, proof: Derivation) -> Term:
    fact = times(point, flat)
    top = nodes.step_of(fact) > nodes.step_of(hypothesis)
    scalar = Term(nodes.BRACKET, point, flat, value=nodes.Shape(proof.rank, 0))
    return proof.identity(scalar if top else fact, hypothesis, opaque=conic_through(hypothesis))


def _placings(point: Term, earlier: list[Term], proof: Derivation) -> Iterator[Placing]:
    degrees = proof.statement.degrees
    completed = [
        equation.term
        for equation in proof.statement.hypotheses
        if point in degrees[equation.term] and degrees[equation.term].keys() <= {point, *earlier}
    ]
    place: Term | None = None
    facts: list[Callable[[], Term]] = []
    for hypothesis in completed:
        flat = _flat_holding(point, hypothesis, proof)
        if flat is None or proof.figure.vanishes(flat):
            continue
        cut = flat if place is None else _cut(place, flat, proof)
        if cut is not place:
            place = cut
            facts.append(partial(_lying_in, point, flat, hypothesis, proof))
    if place is not None:
        yield Placing(point, _cut(place, point, proof) if nodes.step_of(place) > 1 else place, facts)
        if nodes.step_of(place) == 1:
            return
    for hypothesis in completed:
        six = conic_through(hypothesis) if degrees[hypothesis][point] == (2, 2) else []
        if point not in six:
            continue
        for pivot in six:
            if pivot is point or (place is not None and not proof.figure.vanishes(times(pivot, place))):
                continue
            chord = _pascal_chord(point, pivot, *(atom for atom in six if atom not in (point, pivot)))
            again = nodes.meet(chord, nodes.join(point, pivot))
            if not proof.figure.vanishes(again):
                yield Placing(point, again, [partial(_lying_in, point, chord, hypothesis, proof)])
                return


def _pascal_chord(p: Term, a: Term, b: Term, c: Term, d: Term, e: Term) -> Term:
    """The line from e to the sixth point of the conic, given only the line from a to that point."""
    join, meet = nodes.join, nodes.meet
    axis = join(meet(join(a, b), join(d, e)), meet(join(c, d), join(p, a)))
    return join(e, meet(join(b, c), axis))


def _needed(goal: Term, proof: Derivation) -> list[Placing] | None:
    """The placings, last first, after which the goal seems to be identically zero."""
    order = proof.figure.order
    chosen = []
    for i in reversed(range(len(order))):
        if seems_zero(goal):
            break
        check_time()
        if order[i] in nodes.points_in(goal):
            for placing in list(_placings(order[i], order[:i], proof))[::-1]:
                goal = nodes.replaced(goal, {placing.point: placing.place})
                chosen.append(placing)
    return chosen if seems_zero(goal) else None


def _generalized(goal: Term, proof: Derivation) -> tuple[Term, list[Term]]:
    """Name the constructed points whose construction does not matter to an identity, outermost first."""
    opaque: dict[Term, Term] = {}
    for term in reversed(list(nodes.subterms(goal))):
        if term.op == nodes.MEET and nodes.step_of(term) == 1:
            trial = opaque | {term: nodes.point(f"{len(opaque)}.", proof.rank)}
            general = nodes.replaced(goal, trial)
            if trial[term] in nodes.points_in(general) and seems_zero(general):
                opaque = trial
    proof.label(list(opaque), "X")
    named = {term: nodes.point(proof.names[term], proof.rank) for term in opaque}
    return nodes.replaced(goal, named), list(opaque)


def _placing_text(placing: Placing, proof: Derivation) -> str:
    return f"{placing.point.value.label} = {name_of(nodes.regrouped(placing.place), proof.names)}"


def _rewrite(goal: Term, placings: list[Placing], proof: Derivation, budget: int, brief: bool) -> None:
    def line(sign: str, term: Term, reason: str) -> None:
        text = proof.show(term)
        if len(text) > _LONGEST_LINE:
            if brief:
                raise BudgetExceeded("the expansion is too long to print")
            text = f"a sum of {len(term.args)} terms" if term.op == nodes.SUM else text
        proof.say(f"{sign}{text}", reason, term)

    proof.say(proof.show(goal), "", goal)
    current = goal
    for placing in [None, *placings]:
        check_time()
        images = {placing.point: placing.place} if placing else {}
        expanded = expand(Expression(nodes.replaced(current, images)), budget=budget).term
        if placing or any(term.op in (nodes.MEET, nodes.BOUNDARY) for term in nodes.subterms(goal)):
            current = factored(expanded, proof)[1] if placings else expanded
            sign = "∝ " if placing or current is not expanded else "= "
            line(sign, current, _placing_text(placing, proof) if placing else "expand and contract")
        if nodes.is_zero_term(current):
            return
    if straighten(Expression(current), budget=budget) != 0:
        raise BudgetExceeded("the expansion does not straighten to zero")
    proof.say("= 0", "straighten", goal)


def by_elimination(proof: Derivation, budget: int | None, brief: bool = False) -> bool:
    """Expand and straighten within the budget. With none, the checker refers points to the figure's frame."""
    for goal in (equation.term for equation in proof.statement.conclusions):
        if goal in proof.facts:
            continue
        if (placings := _needed(goal, proof)) is None:
            return False
        general, opaque = (goal, []) if placings else _generalized(goal, proof)
        if budget is not None:
            _rewrite(general, placings, proof, budget, brief)
        for placing in placings[::-1]:
            proof.assume(placing.place)
            for derive in placing.facts:
                derive()
            if budget is None:
                proof.say(_placing_text(placing, proof), "by the hypotheses", placing.point, placing.place)
        if budget is None:
            proof.say(
                f"{proof.show(goal)} = 0", f"referring all points to {proof.rank} of the figure's own", goal
            )
        solve = [(placing.point, placing.place) for placing in placings[::-1]]
        proof.record(IdentityStep(goal, proof.zero, opaque=opaque, solve=solve))
    return True
