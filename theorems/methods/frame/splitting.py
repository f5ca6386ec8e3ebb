"""Making the sampled branches of a proof into a complete split into cases.

The branches form a tree that forks at each root whose values all lie in the field. A value that no sampled
branch takes is a gap. It is closed in the first of these ways that serves: the assumptions contradict it;
the goal is zero beyond it too; a condition in words contradicts it; an explicit inequality does.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from euclid_ring import Predicate
from euclid_ring.operators import Op
from rewriting import Term, walk
from rewriting.budgets import GaveUp, OutOfTime
from theorems.checker.branch import COMPUTED_OPS
from theorems.checker.order import as_scalar, assumed_signs
from theorems.core.figures.sampling import Figures, Sampler
from theorems.core.statement import Statement
from theorems.methods.frame.derivation import FrameDerivation
from theorems.methods.frame.excluding import Excluder
from theorems.methods.frame.explicit import NO_TERM, Explicit, explicit_condition
from theorems.methods.frame.lengths import by_positive_sum, by_quotient
from theorems.methods.frame.outcomes import Completion, Excluded, NoCommonCondition
from theorems.methods.frame.roots import Root, Undecided
from theorems.methods.signs.search import Solver
from theorems.methods.signs.specimens import RealFigures

MOST_UNSAMPLED = 48  # derivations beyond the gaps of one proof
MOST_FIGURES = 200  # on which a new condition is tested
_OTHER_FIGURES = 64
_PATIENCE = 5
_Leaf: TypeAlias = FrameDerivation | Excluded


class _Gap(NamedTuple):
    """The `choices` agree with the `sampled` branch up to the `root`, and there take another value."""

    sampled: FrameDerivation
    root: Term
    choices: dict[Term, int]


def _kind(root: Root) -> tuple[object, ...]:
    return root.how, root.old, root.factors


def _gaps(branches: Sequence[FrameDerivation]) -> Iterator[_Gap]:
    """The gaps of the tree that the first branch is in. Any other branch is not needed for completeness."""
    first = branches[0]
    waiting: list[tuple[list[FrameDerivation], int, dict[Term, int]]] = [
        ([branch for branch in branches if branch.terms == first.terms], 0, {})
    ]
    terms = list(first.roots)
    while waiting:
        alike, start, choices = waiting.pop(0)
        for position, term in enumerate(terms[start:], start):
            leader = next((each for each in alike if each.roots[term].how != "fixed"), alike[0])
            root = leader.roots[term]
            alike = [each for each in alike if _kind(each.roots[term]) == _kind(root)]
            if root.how != "fixed":
                continue
            for value in range(root.branches):
                taking = [each for each in alike if each.roots[term].branch == value]
                if taking:
                    waiting.append((taking, position + 1, choices | {term: value}))
                else:
                    yield _Gap(leader, term, choices | {term: value})
            break


def _denies_an_equation_in(need: Predicate, known: set[Term]) -> bool:
    """Whether the condition says that a term is not zero, and the term needs no new point, root or choice."""
    (term, relation), *others = need.atoms
    new = {part.op for part in walk(term, stop=known.__contains__) if part not in known}
    return relation == "!=" and not others and new <= COMPUTED_OPS - {Op.POINT, Op.ORIGIN, Op.AXIS, Op.DIV}


def complete(
    statement: Statement,
    branches: Sequence[FrameDerivation],
    assumptions: Sequence[Predicate],
    figures: Figures,
    partial: bool,
) -> Completion:
    """Close every gap. New conditions hold on all the `figures`, or else `NoCommonCondition` is raised.

    A `partial` proof is about one configuration, so it looks beyond a gap only if no words will do.
    """
    splitter = _Splitter(statement, assumptions, figures, partial=partial)
    with np.errstate(all="ignore"):
        waiting = [gap for gap in _gaps(branches) if not splitter.close(gap, may_wait=True)]
        for gap in waiting:
            splitter.close(gap, may_wait=False)
        splitter.drop_degenerate_cases()
    return splitter.completion


class _Splitter:
    def __init__(
        self, statement: Statement, assumptions: Sequence[Predicate], figures: Figures, *, partial: bool
    ) -> None:
        assert statement.goal is not None
        self.statement = statement
        self.goal = statement.goal
        self.assumptions = list(assumptions)
        self.figures = RealFigures(figures[:MOST_FIGURES])
        self.partial = partial
        self.completion = Completion()
        self.unsampled = 0

    def close(self, gap: _Gap, *, may_wait: bool) -> bool:
        """False if the gap is to wait, as other gaps' conditions may spare it a poor one of its own."""
        excluder = self._excluder(gap)
        found = excluder.at_once() or self._by_later_point(gap) or self._by_order(excluder)
        is_poor = found is None or excluder.are_poor(found.conditions)
        if is_poor and not may_wait and not (found and self._can_fail(found.conditions)):
            forced = by_positive_sum(excluder)
            found = forced or found
            is_poor = forced is None
        if is_poor and may_wait:
            return False
        leaves: list[_Leaf] | None = None
        if is_poor or (found and found.conditions and not found.is_degenerate and not self.partial):
            leaves = self._beyond(gap.sampled, gap.root, gap.choices)
        if not leaves:
            found = found or by_quotient(excluder, self.figures)
            leaves = [found] if found else self._by_formula(gap, excluder)
        self._accept(gap, leaves)
        return True

    def _excluder(self, gap: _Gap) -> Excluder:
        branch = gap.sampled.following(gap.choices)
        branch.advance(gap.root)
        return Excluder(branch, gap.root, tuple(self.assumptions), strict=True)

    def _by_later_point(self, gap: _Gap) -> Excluded | None:
        """The samples may miss a branch because a point that the goal does not need cannot be built on it."""
        if self.partial:
            return None
        known = set(gap.sampled.terms)
        needs = [
            need
            for point, needs in self.statement.conditions.items()
            for need in needs
            if point not in known and _denies_an_equation_in(need, known)
        ]
        if not needs:
            return None
        branch = gap.sampled.following(gap.choices)
        with suppress(ZeroDivisionError, Undecided):
            branch.advance()
        excluder = Excluder(branch, gap.root, tuple(self.assumptions), strict=False)
        for need in needs:
            if found := excluder.by_vanishing(as_scalar(need.atoms[0].term), [need]):
                return replace(found, is_degenerate=True)
        return None

    def _by_order(self, excluder: Excluder) -> Excluded | None:
        """An argument from the assumptions if there is one, or else from conditions in words."""
        found = excluder.by_words(self.figures)
        if found is None and self.partial and len(self.figures.figures) > 1:
            # A smaller configuration may have words, though the whole branch has none.
            first = RealFigures(self.figures.figures[:1])
            if found := excluder.by_words(first):
                self.figures = RealFigures(self.figures.figures[self.figures.hold(found.conditions)])
        if found and (not found.conditions or (excluder.may_be_forced and self._can_fail(found.conditions))):
            return found
        return excluder.by_hypotheses(found) or found

    def _can_fail(self, conditions: Sequence[Predicate]) -> bool:
        """Whether some figure of the statement breaks the conditions, so that nothing can force them."""
        others = self._other_figures
        return bool((others.hold(self.completion.conditions) & ~others.hold(conditions)).any())

    @cached_property
    def _other_figures(self) -> RealFigures:
        return RealFigures(Sampler(self.figures.figures.program, 0).sample(_OTHER_FIGURES, _PATIENCE))

    def _accept(self, gap: _Gap, leaves: list[_Leaf]) -> None:
        completion = self.completion
        for leaf in leaves:
            if isinstance(leaf, Excluded):
                completion.excluded.append(leaf)
                completion.conditions += leaf.conditions
                self.assumptions += leaf.conditions
            else:
                completion.cases.append(leaf)
        completion.reasons[gap.sampled, gap.root] = self._reason(gap.root, leaves)

    def _reason(self, root: Term, leaves: list[_Leaf]) -> str:
        excluded = [leaf for leaf in leaves if isinstance(leaf, Excluded)]
        if len(excluded) < len(leaves):
            return "the goal follows in the same way for its other value, which no sampled figure has"
        if all(each.trisectors for each in excluded):
            return "the thirds add up"
        grounds = dict.fromkeys(self.statement.say(ground) for each in excluded for ground in each.grounds)
        if grounds:
            return f"since {' and '.join(grounds)}"
        return "no root is negative" if root.op == Op.SQRT else "otherwise the figure is degenerate"

    def _beyond(
        self, sampled: FrameDerivation, root: Term, choices: Mapping[Term, int]
    ) -> list[_Leaf] | None:
        """Leaves that cover all figures with these choices, the last for `root`, under no new condition."""
        self.unsampled += 1
        if self.unsampled > MOST_UNSAMPLED:
            return None
        try:
            return self._leaves(sampled, root, choices)
        except OutOfTime:
            raise
        except GaveUp:
            return None

    def _leaves(
        self, sampled: FrameDerivation, root: Term, choices: Mapping[Term, int]
    ) -> list[_Leaf] | None:
        branch = sampled.following(choices)
        fork: Undecided | None = None
        finished = False
        try:
            branch.advance()
            finished = True
        except Undecided as undecided:
            fork = undecided
        except ZeroDivisionError:
            pass
        excluder = Excluder(branch, root, tuple(self.assumptions), strict=False)
        if found := excluder.at_once():
            return [found]
        if finished and self._is_case(branch, excluder):
            return [branch]
        if fork is None:
            return None
        leaves: list[_Leaf] = []
        strict = True  # only one value of a root may leave out its zero
        for value in range(fork.branches):
            further = {**choices, fork.root: value}
            if more := self._beyond(sampled, fork.root, further):
                leaves += more
                continue
            other = sampled.following(further)
            other.advance(fork.root)
            found = Excluder(other, fork.root, tuple(self.assumptions), strict=strict).by_hypotheses()
            if found is None:
                return None
            leaves.append(found)
            strict = False
        return leaves

    def _is_case(self, branch: FrameDerivation, excluder: Excluder) -> bool:
        """Whether the goal is zero on the branch, and so is each term that is assumed to be."""
        equations = [atom.term for each in self.assumptions for atom in each.atoms if atom.relation == "="]
        zeros = [*[atom.term for atom in self.goal.atoms], *filter(excluder.specimens.has_value, equations)]
        if not all(excluder.seems_zero(term) for term in zeros):
            return False
        with suppress(ZeroDivisionError):
            for term in branch.terms:
                branch.value(term)
            for term in zeros:
                branch.value(term)
            return all(map(branch.vanishes, zeros))
        return False

    def _by_formula(self, gap: _Gap, excluder: Excluder) -> list[_Leaf]:
        explicit = explicit_condition(excluder.branch, gap.root, gap.sampled.roots[gap.root].branch)
        if not self.figures.hold(explicit.conditions).all():
            raise NoCommonCondition("out of scope: no condition holds on all the sampled figures")
        return self._contradict(gap, excluder, explicit)

    def _contradict(self, gap: _Gap, excluder: Excluder, explicit: Explicit) -> list[_Leaf]:
        """The condition may bring in a length whose values both lie in the field. Each is then excluded."""
        conditions, identities = explicit
        solver = Solver(identities)
        assumed = excluder.assumed | assumed_signs(atom for each in conditions for atom in each.atoms)
        argument = solver.refute(assumed, list(solver.uses))
        try:
            if argument is not None and excluder.reasoner.confirms(argument):
                return [excluder.excluded(argument, conditions)]
        except Undecided as fork:
            leaves: list[_Leaf] = []
            for value in range(fork.branches):
                further = gap._replace(choices=gap.choices | {fork.root: value})
                leaves += self._contradict(further, self._excluder(further), explicit)
            return leaves
        except ZeroDivisionError:
            pass
        raise GaveUp(NO_TERM)

    def drop_degenerate_cases(self) -> None:
        """A case that was found before some condition was may break that condition outright."""
        completion = self.completion
        for case in list(completion.cases):
            assert case.choices is not None
            root = list(case.choices)[-1]
            if completion.conditions and (
                found := Excluder(case, root, self.assumptions, strict=False).at_once()
            ):
                completion.cases.remove(case)
                completion.excluded.append(found)
