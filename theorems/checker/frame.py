"""Replaying a figure case by case, and a proof that its goal is zero in each.

`branch.py` says why a term that is zero in a case is zero on the real figures that the case covers.
"""

from __future__ import annotations

from collections.abc import Sequence

from euclid_ring.computation import Value
from euclid_ring.operators import Op
from ga.scalars.field import Exact
from rewriting import Term, walk
from theorems.checker.branch import Branch, PlaneBranch
from theorems.checker.cases import Case, Constant, Free, Hint, Known, Ratio
from theorems.checker.claim import Claim
from theorems.checker.coverage import Fork, Tree
from theorems.checker.evaluator import need_zero, second_intersection
from theorems.checker.exclusions import BySigns, Exclusion, is_excluded
from theorems.checker.numbers import SavedNumber, write_number
from theorems.checker.parameters import move_into_frame, parameter, scale_into_frame
from theorems.checker.records import Record
from theorems.checker.rejection import Invalid, at, need
from theorems.checker.roots import rooted
from theorems.checker.scaling import degrees
from theorems.checker.wording import say


class ByFrame(Record, frozen=True, tag_field="method", tag="frame"):
    """The goal is zero in each case, and the other values of the cases' roots are `excluded`."""

    excluded: tuple[Exclusion, ...] = ()


def replay_cases(claim: Claim, cases: Sequence[Case]) -> dict[str, Branch]:
    """Compute the figure in each case. The keys are the words that start the names of the case's steps."""
    branches = {}
    for number, case in enumerate(cases, 1):
        label = f"case {number}, " if len(cases) > 1 else ""
        branches[label] = _replay_case(claim, case, label)
    placed = {claim.term(index) for case in cases for index, _ in case.points}
    need(placed == claim.relations.keys(), "a point is left out")
    for label, branch in branches.items():
        with at(f"{label}conditions"):
            assumptions_can_hold(branch)
    return branches


def _replay_case(claim: Claim, case: Case, label: str) -> Branch:
    with at(f"{label}frame"):
        branch = PlaneBranch(claim, case) if claim.dimension == 2 else Branch(claim, case)
        move_into_frame(branch)
        if case.unit:
            scale_into_frame(branch)
    for index, hint in case.leaves:
        term = claim.term(index)
        with at(label + _place(claim, index)):
            need(term not in branch.values, "it is given twice")
            branch.only_constants &= isinstance(hint, Constant)
            branch.values[term] = _leaf(branch, term, hint)
    for index, printed in case.points:
        point = claim.point(index)
        with at(label + _place(claim, index)):
            if printed is not None:
                has_value(branch, point, printed)
            for equation in claim.relations[point]:
                need_zero(branch, equation, "it does not meet {}")
    return branch


def _place(claim: Claim, index: int) -> str:
    """The step that a term belongs to: the next point of the table, or else the goal."""
    for position in range(index, len(claim.terms)):
        if name := claim.names.get(claim.terms[position]):
            return f"point {name}"
    return "goal"


def _leaf(branch: Branch, term: Term, hint: Hint) -> Value[Exact]:
    if isinstance(hint, Free | Ratio):
        return parameter(branch, term, hint)
    if isinstance(hint, Known):
        need(term.op == Op.EITHER, "only an intersection has an old point")
        return second_intersection(branch, term, branch.claim.point(hint.old))
    return rooted(branch, term, hint)


def has_value(branch: Branch, point: Term, printed: tuple[SavedNumber, ...]) -> None:
    """The value that the proof prints for a point is the one that its formula gives."""
    value = branch.vector(point)
    same_text = tuple(map(write_number, value)) == printed
    need(same_text or value == tuple(map(branch.read, printed)), "it does not have the value given")


def assumptions_can_hold(branch: Branch) -> None:
    """No assumption fails identically. A statement would be true if one did, but of no figure.

    A frame with a unit cannot judge an assumption that depends on the figure's size, such as AB > 1.
    """
    claim = branch.claim
    assumptions = [*claim.given, *claim.conditions]
    if branch.case.unit and degrees(walk(*[term for term, _ in assumptions])) is None:
        assumptions = [each for each in assumptions if degrees(walk(each.term)) is not None]
    for term, relation in assumptions:
        if relation != ">=" and branch.can_compute(term) and branch.vanishes(term) != (relation == "="):
            raise Invalid(f"{say(claim, term, relation)} never holds")


def goal_in_every_case(claim: Claim, branches: dict[str, Branch], excluded: Sequence[Exclusion]) -> None:
    """Each figure is on a general branch where the goal is zero, or on one that the assumptions rule out."""
    for label, branch in branches.items():
        with at(f"{label}goal"):
            for term in claim.goal:
                need_zero(branch, term, "{} does not follow")
    for number, exclusion in enumerate(excluded, 1):
        label = f"excluded case {number}, "
        need(exclusion.case.sample is None, "one figure is a special case")
        branch = _replay_case(claim, exclusion.case, label)
        with at(f"{label}signs"):
            is_excluded(branch, exclusion.reason)
    with at("conditions"):
        tree = Tree([*[each.case for each in excluded], *[branch.case for branch in branches.values()]])
        assumed = {index for index, term in enumerate(claim.terms) if term in claim.signs}
        need(not (assumed and excluded), "a proof that excludes cases may not assume the value of a root")
        need(tree.covers(assumed), "a root's other value is neither covered nor excluded, and is not listed")
        zeros_are_kept(tree, excluded)


def zeros_are_kept(tree: Tree, excluded: Sequence[Exclusion]) -> None:
    """At each fork, at most one sign passes by the figures on which the root is zero.

    Such a figure can then follow the other sign, where nothing takes that root not to be zero.
    """
    passing: dict[Fork, int] = {}
    for exclusion, path in zip(excluded, tree.paths, strict=False):
        if isinstance(exclusion.reason, BySigns) and exclusion.reason.not_zero is not None:
            need(exclusion.reason.not_zero in path, "a root that is not fixed is taken not to be zero")
            fork, sign = path[exclusion.reason.not_zero]
            need(passing.setdefault(fork, sign) == sign, "both signs of a root leave out its zero")
