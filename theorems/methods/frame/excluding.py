"""Showing that no figure is on a branch: from what is assumed, or else under a new condition in words.

The branch differs from a sampled one in the value of one root. Scenes of a few points about that root are
tried in turn, until products of signs in one of them tell the two branches apart. What they suggest is
then put to the exact search, first without the suggested condition, since the hypotheses may force it.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import chain, combinations, islice

import numpy as np

from euclid_ring import Point, Predicate, Vector, collinear
from euclid_ring.computation import Value
from euclid_ring.operators import Op, inputs, is_point, radicand_of
from euclid_ring.plane.circles import chord_center
from euclid_ring.scalar import cos_pi
from rewriting import Term, walk
from theorems.checker.exclusions import thirds_disagree
from theorems.checker.order import (
    ANY_SIGN,
    NOT_NEGATIVE,
    NOT_ZERO,
    POSITIVE,
    ZERO,
    Signs,
    as_scalar,
    assumed_signs,
    is_identity,
)
from theorems.methods.frame.derivation import FrameDerivation
from theorems.methods.frame.outcomes import Excluded
from theorems.methods.frame.sampled import SampledValues
from theorems.methods.frame.spaces import Plane
from theorems.methods.signs.coincidences import Coincidences
from theorems.methods.signs.conditions import argue
from theorems.methods.signs.parities import suggestions
from theorems.methods.signs.quantities import of_free_vectors, points_of, scalars_in, times
from theorems.methods.signs.reasoner import MOST_POINTS, Reasoner, Scene
from theorems.methods.signs.search import Refutation
from theorems.methods.signs.specimens import (
    SPECIMENS,
    Numbers,
    RealFigures,
    Specimens,
    is_zero,
    random_numbers,
)
from theorems.methods.signs.vocabulary import is_one_of_two, nearness

MOST_SCENES = 40  # for one root
_SCENES_FOR_BETTER = 6  # once a scene has served, so many more may give fewer conditions
_MOST_SUGGESTIONS = 3  # from one scene
_MOST_POINTS_FOR_ANGLES = 5
_MOST_SIDES = 72


def is_order(predicate: Predicate) -> bool:
    return any(atom.relation in (">", ">=") for atom in predicate.atoms)


def specimens_of(branch: FrameDerivation) -> Specimens:
    """The branch as far as it has been derived, at random complex values of its variables."""
    field, space = branch.field, branch.space
    numbers = SampledValues(field, SPECIMENS)
    numbers.sources += [partial(random_numbers, k) for k in range(field.variables)]
    for k in range(len(field.radicands)):
        if field.radicand(k).as_fraction() is None:
            numbers.set_root(k, np.sqrt(numbers.of(field.radicand(k))))

    def leaf(term: Term) -> Value[Numbers] | None:
        value = branch.values.get(term)
        if not isinstance(value, tuple):
            return None if value is None else numbers.of(value)
        parts = tuple(map(numbers.of, value))
        if isinstance(space, Plane):
            return (parts[0] + parts[1]) / 2, (parts[0] - parts[1]) / (2 * numbers.of(space.i))
        return parts

    return Specimens(branch.dimension, SPECIMENS, leaf)


def _measure_frame(branch: FrameDerivation, assumptions: Sequence[Predicate]) -> None:
    """A frame takes its own lengths to be positive, so give the branch those as roots to argue from."""
    reference = branch.reference
    if len(reference.anchors) < 2 or not all(map(branch.values.__contains__, reference.anchors)):
        return
    A, B, *others = (Point(anchor, branch.dimension) for anchor in reference.anchors)
    if reference.kind == "line":
        lengths = [B - A, *[Vector(Term(Op.CROSS, (B - A).term, (C - A).term), 3) for C in others]]
    elif any(_is_proper(each, reference.anchors) for each in assumptions):
        lengths = [A - chord_center(B, others[0], B - A, others[0] - A)]
    else:
        return
    for vector in lengths:
        branch.value(abs(vector).term)


def _measure_constants(branch: FrameDerivation) -> None:
    """The chords of a regular polygon are multiples of these cosines, and so their signs are known."""
    order = branch.field.order
    if order <= _MOST_SIDES:
        for k in range(1, order // 4):
            branch.value(cos_pi(Fraction(2 * k, order)).term)


def _is_proper(assumption: Predicate, corners: Sequence[Term]) -> bool:
    points = {arg.term for arg in assumption.args if isinstance(arg, Point)}
    return assumption.kind == "not_collinear" and points == set(corners)


class Excluder:
    """Argues against a branch from the `assumptions`. The `root`, which it fixes, is what is in question.

    With `strict`, figures on which that root is zero are left to its other sign.
    """

    def __init__(
        self, branch: FrameDerivation, root: Term, assumptions: Sequence[Predicate], *, strict: bool
    ) -> None:
        self.branch = branch
        self.root = root
        self.assumptions = assumptions
        if root.op == Op.SQRT:
            _measure_frame(branch, assumptions)
            _measure_constants(branch)
        self.specimens = specimens_of(branch)
        self.reasoner = Reasoner(
            self.specimens,
            lambda identity: is_identity(identity, branch),
            scaled=branch.reference.unit,
            most_points_for_angles=_MOST_POINTS_FOR_ANGLES,
        )
        self.not_zero = root if strict and radicand_of(root) else None
        self.assumed = assumed_signs(atom for assumption in assumptions for atom in assumption.atoms)
        # That a long formula is not zero seldom bears on a sign.
        self.stated = [
            term for term, signs in self.assumed.items() if signs != NOT_ZERO or len(scalars_in([term])) == 1
        ]
        for term in branch.terms:
            if term.op == Op.DIV and term.args[1].op != Op.NUMBER:
                self._assume(term.args[1], NOT_ZERO)
            elif radicand := radicand_of(term):
                self._assume(radicand, POSITIVE if term is self.not_zero else NOT_NEGATIVE)

    def _assume(self, term: Term, signs: Signs) -> None:
        self.assumed[term] = self.assumed.get(term, ANY_SIGN) & signs

    def excluded(self, argument: Refutation, conditions: Sequence[Predicate] = ()) -> Excluded:
        """The record of an argument, with the assumptions that a reader should be told of."""
        used = [
            each
            for each in self.assumptions
            if any(as_scalar(atom.term) in argument.premises for atom in each.atoms)
        ]
        grounds = [*filter(is_order, used), *filter(is_order, conditions)] or [*conditions] or used
        return Excluded(self.branch, argument, tuple(grounds), tuple(conditions), self.not_zero)

    def seems_zero(self, term: Term) -> bool:
        value = self.specimens.value(term)
        return all(map(is_zero, value if isinstance(value, tuple) else [value]))

    def by_vanishing(self, term: Term, conditions: Sequence[Predicate] = ()) -> Excluded | None:
        """The argument that a scalar, which is assumed not to be zero, is zero on the branch."""
        if not self.seems_zero(term) or self.reasoner.values(term) is None:
            return None
        argument = Refutation((((times(1, term),), term),), None, (), frozenset({term}))
        return self.excluded(argument, conditions) if self.reasoner.confirms(argument) else None

    def at_once(self) -> Excluded | None:
        """The branch is degenerate, or its trisectors do not add up."""
        unmoved = set(self.branch.terms) - self._moved  # these have the values that a sampled branch has
        for term in walk(*self.assumed, stop=lambda term: term in unmoved or term in self._moved):
            if term.args and unmoved.issuperset(term.args):
                unmoved.add(term)
        for term, signs in self.assumed.items():
            if not signs & ZERO and term not in unmoved and (found := self.by_vanishing(term)):
                return found
        if self.root.op != Op.TRISECTOR:
            return None
        earlier = [term for term in self.branch.roots if term.op == Op.TRISECTOR and term is not self.root]
        for others in chain(combinations(earlier, 1), combinations(earlier, 2)):
            if thirds_disagree((self.root, *others), self.branch):
                proper = ~collinear(*[Point(corner, 2) for corner in points_of(self.root)])
                thirds = self.root, *others
                return Excluded(self.branch, None, (), (proper,), trisectors=thirds, is_degenerate=True)
        return None

    def by_hypotheses(self, instead_of: Excluded | None = None) -> Excluded | None:
        """An argument from the assumptions alone, about the root's points and those of another argument."""
        if not self.may_be_forced:
            return None
        start = self._core
        if instead_of and instead_of.argument:
            start = start.union(*map(self.reasoner.span, instead_of.argument.premises))
        groups = [start]
        orders = [self._span(each) for each in self.assumptions if is_order(each)]
        parents = [self._parents(point) for point in reversed(self.points) if point in start]
        for additions in (orders, parents, [*orders, *parents]):
            group = start
            for more in sorted(additions, key=lambda more: len(more - start)):
                if more & start and len(group | more) <= MOST_POINTS:
                    group = group | more
            groups.append(group)
        ancestors = start
        for point in reversed(self.points):
            if point in ancestors and len(ancestors | self._parents(point)) <= MOST_POINTS:
                ancestors |= self._parents(point)
        groups.append(ancestors)
        for group in dict.fromkeys(groups):
            if len(group) <= MOST_POINTS and (found := self._scene(group).refute(self.assumed, self._focus)):
                return self.excluded(found)
        return None

    def by_words(self, figures: RealFigures) -> Excluded | None:
        """An argument with the fewest conditions found. They all hold on the figures."""
        for coincidences in self._coincidences:
            if found := self._by_denial(coincidences.of_position(), figures):
                return found
        denials = chain.from_iterable(each.of_measure() for each in self._coincidences)
        return self._by_signs(figures) or self._by_denial(denials, figures)

    @cached_property
    def scenes_of_length(self) -> list[Scene]:
        """For a square root: its points with those that one of them is built from, and then that all are."""
        if self.root.op != Op.SQRT:
            return []
        parents = [self._parents(point) for point in reversed(self.points) if point in self._core]
        groups = [self._core.union(*parents[:1]), self._core.union(*parents)]
        groups.append(groups[-1].union(*map(self._parents, groups[-1])))
        return [self._scene(group) for group in dict.fromkeys(groups) if len(group) <= MOST_POINTS]

    @cached_property
    def may_be_forced(self) -> bool:
        """Both values of an open choice give real figures, unless an assumed order forbids one."""
        if self.root.op == Op.SQRT:
            return True
        atoms = [atom.term for each in self.assumptions if is_order(each) for atom in each.atoms]
        return self.root in walk(*atoms)

    def _by_denial(self, denials: Iterable[Predicate], figures: RealFigures) -> Excluded | None:
        for denial in denials:
            term = as_scalar(denial.atoms[0].term)
            if figures.signs([term]).all() and (found := self.by_vanishing(term, [denial])):
                return found
        return None

    def _by_signs(self, figures: RealFigures) -> Excluded | None:
        best: Excluded | None = None
        lowest = math.inf
        last = MOST_SCENES
        for number, group in enumerate(self._groups()):
            if number >= last or lowest <= 1:
                break
            scene = self._scene(group)
            for conditions in islice(suggestions(scene, self.assumed, figures), _MOST_SUGGESTIONS):
                if self._cost(conditions) >= lowest:
                    continue
                found = argue(scene, self.assumed, conditions, figures)
                if found and self._cost(found.conditions) < lowest:
                    best = self.excluded(*found)
                    lowest = self._cost(found.conditions)
                    last = min(last, number + _SCENES_FOR_BETTER)
        return best

    def _cost(self, conditions: Sequence[Predicate]) -> float:
        """Fewer conditions are better, and then words than a formula, and plain words than poor ones."""
        if any(condition.kind == "inequality" for condition in conditions):
            return len(conditions) + 0.75
        return len(conditions) + (0.5 if self.are_poor(conditions) else 0)

    def are_poor(self, conditions: Sequence[Predicate]) -> bool:
        """A length is the same in a mirror image, so its condition had better not tell the two apart."""
        kinds = {condition.kind for condition in conditions}
        return self.root.op == Op.SQRT and bool(kinds & {"orientation", "inequality"})

    @cached_property
    def points(self) -> list[Term]:
        """The named points that the branch has placed so far."""
        return [term for term in self.branch.terms if is_point(term) and self.specimens.has_value(term)]

    @cached_property
    def _moved(self) -> set[Term]:
        """The terms of the branch that are computed from a root whose value no sampled branch has."""
        moved = set(self.branch.departures) | {self.root}
        for term in self.branch.terms:
            if not moved.isdisjoint(inputs(term)):
                moved.add(term)
        return moved

    @cached_property
    def _coincidences(self) -> list[Coincidences]:
        """Those of the first point that an open choice moves. A length's other sign moves no real point."""
        if self.root.op == Op.SQRT:
            return []
        return [
            Coincidences(self.specimens, point, [other for other in self.points if other is not point])
            for point in [point for point in self.points if point in self._moved][:1]
        ]

    def _own_points(self, root: Term) -> frozenset[Term]:
        """The points that a square root is written in; for a choice, also the point that it places."""
        span = frozenset(point for arg in inputs(root) for point in self.reasoner.span(arg))
        if root.op != Op.SQRT:
            for point in self.points:
                if point.op == Op.POINT and root in walk(point.args[0], stop=is_point):
                    return span | self._parents(point)
        return span

    @cached_property
    def _core(self) -> frozenset[Term]:
        return self._own_points(self.root)

    def _parents(self, point: Term) -> frozenset[Term]:
        """The point, and those that its formula is written in."""
        if point.op != Op.POINT:
            return frozenset({point})
        formula = point.args[0]
        parts = inputs(formula) if formula.op == Op.EITHER else [formula]
        return frozenset({point}).union(*map(self.reasoner.span, parts))

    def _span(self, predicate: Predicate) -> frozenset[Term]:
        span = frozenset().union(*[self.reasoner.span(atom.term) for atom in predicate.atoms])
        return span.intersection(self.points)

    def _groups(self) -> Iterator[frozenset[Term]]:
        """Sets of points among which the root's sign may show, the likeliest first."""
        core = self._core
        latest = self.points[::-1]
        parents = [self._parents(point) for point in latest if point in core]
        orders = [self._span(each) for each in self.assumptions if is_order(each)]
        roots = [
            self._own_points(term)
            for term, root in reversed(self.branch.roots.items())
            if root.how != "known"
        ]
        singles = [frozenset({point}) for point in latest]
        likely = [frozenset(), *parents, *orders, *roots, *singles]
        pairs = (first | second for first, second in combinations(dict.fromkeys(likely), 2))
        tried: list[frozenset[Term]] = []
        for more in chain(likely, pairs):
            group = core | more
            if len(group) <= MOST_POINTS and not any(group <= earlier for earlier in tried):
                tried.append(group)
                yield group

    @cached_property
    def _focus(self) -> list[Term]:
        return [self.root] if self.root.op in (Op.SQRT, Op.SIGN) else [radicand_of(self.root) or self.root]

    def _scene(self, group: frozenset[Term]) -> Scene:
        roots = [term for term in self.branch.roots if term.op in (Op.SQRT, Op.COS)]
        own = [term for term in self._focus if term.op != Op.TRISECTOR]
        scalars = [term for term in (*own, *roots, *self.stated) if self.specimens.has_value(term)]
        scalars += filter(self.specimens.has_value, of_free_vectors(own + roots, self.branch.dimension))
        names = self.branch.figures.program.statement.names
        points = sorted(group.intersection(self.points), key=names.__getitem__)  # as the words will have them
        if self.root.op == Op.EITHER:
            for point in filter(is_one_of_two, points):
                if self.branch.roots[point.args[0]].how != "known":
                    scalars += [nearness(point, other) for other in points if other is not point]
        return self.reasoner.scene(points, scalars)
