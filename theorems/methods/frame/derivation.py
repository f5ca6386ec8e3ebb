"""One branch of a figure, computed exactly in one frame.

Free terms become variables, and formulas rational functions of them. The work is in the roots. Each is
looked for in the field; failing that, a change of parameter may make it rational; failing that, it is
adjoined. Where a root has two values in the field, the sampled figures say which is meant, and those that
disagree with the first figure are left to another branch.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain, combinations
from typing import Literal, TypeAlias

import numpy as np

from euclid_ring.cartesian import minus, on_unit_sphere, plus, scale
from euclid_ring.computation import Computation
from euclid_ring.operators import Op, inputs
from ga import scalars
from ga.scalars import Exact, Field
from ga.scalars.enclosures import enclose, sign
from ga.scalars.field import Parts
from ga.scalars.roots import order_for, split_square
from ga.scalars.substitution import Substitution
from rewriting import Term
from rewriting.budgets import GaveUp, check_time
from theorems.checker.branch import COMPUTED_OPS, is_constant
from theorems.checker.roots import lengths_on_axes
from theorems.checker.scaling import degrees
from theorems.core.figures.sampling import Figures
from theorems.methods.frame.rationalizing import cube_root, rationalize
from theorems.methods.frame.references import Reference
from theorems.methods.frame.roots import Factors, Root, Undecided
from theorems.methods.frame.sampled import Samples
from theorems.methods.frame.spaces import Plane, Reals, Solid, Vector

MAX_FACTORS = 8
_LONG_DIRECTION = 6  # terms; a multiple of a longer direction is smaller as a variable of its own
_Change: TypeAlias = tuple[Substitution, Exact]
_TINY = 1e-9
_EXPONENTS: tuple[Literal[1, -1], ...] = (1, -1)
_LEAST_FOLLOWING_BUDGET = 5_000_000
_POSITIVE = np.ones(1)


class FrameDerivation(Computation[Exact]):
    """The values of `terms` on the branch of the first figure. `covered` marks the figures that share it.

    `most_terms` bounds the size of a change of parameter; beyond it a root is adjoined instead.
    """

    def __init__(
        self, terms: list[Term], figures: Figures, reference: Reference, budget: float, most_terms: int
    ) -> None:
        super().__init__(figures.program.statement.dimension)
        self.terms = terms
        self.figures = figures
        self.reference = reference
        self.most_terms = most_terms
        self.budget = budget
        self.departures: list[Term] = []  # the chosen roots that differ from the branch that this follows
        self.choices: Mapping[Term, int] | None = None  # if set, these fix the roots, and not the figures
        order = order_for(term.value for term in terms if term.op == Op.COS)
        self.field = Field(_variable_count(terms, reference, self.dimension), order, budget)
        self.space = (Plane if self.dimension == 2 else Solid)(reference, self.field, figures)
        self.operations = self.space.operations
        self.covered = np.ones(len(figures), bool)
        self.roots: dict[Term, Root] = {}
        self.radicands: dict[Term, list[Parts]] = {}  # what each root added to the field, as it was then
        self._adjoined = len(self.field.radicands)
        self._constant_roots = 0  # how many of the field's first roots have their principal values
        self.by_ratio: set[Term] = set()  # the `along` and `radial` terms that are their own parameter

    def _take_constants(self) -> None:
        """Constants come first, so that their roots are principal and no figure decides their signs."""
        values = self.values
        for term in self.terms:
            if term.op == Op.COS:
                values[term] = self._cos(term)
            elif term.op == Op.SQRT and term.args[0].op == Op.NUMBER:
                root = scalars.sqrt(self.number(term.args[0].value))
                values[term] = self._record(term, Root("constant", root * sign(root)))
            else:
                continue
            if self.radicands[term]:
                self._constant_roots = len(self.field.radicands)

    def _cos(self, term: Term) -> Exact:
        return self._record(term, Root("constant", scalars.cos_pi(self.field, term.value)))

    def run(self) -> FrameDerivation:
        values = self.values
        self._take_constants()
        try:
            for term in self.terms:
                if term not in values:
                    values[term] = self.apply(term, [values[arg] for arg in inputs(term)])
                    check_time()
        except ZeroDivisionError:
            raise GaveUp("a construction divides by something that vanishes in this frame") from None
        return self

    def following(self, choices: Mapping[Term, int]) -> FrameDerivation:
        """A derivation in the same frame, yet to `advance`, whose fixed roots take these branches."""
        budget = max(4 * self.budget, _LEAST_FOLLOWING_BUDGET)
        other = FrameDerivation(self.terms, self.figures[:2], self.reference, budget, self.most_terms)
        other.choices = choices
        sampled = {term: root.branch for term, root in self.roots.items() if root.how == "fixed"}
        other.departures = [term for term, branch in choices.items() if branch != sampled.get(term)]
        other._take_constants()
        return other

    def advance(self, last: Term | None = None) -> None:
        """Give the free terms and roots their values, up to the `last`. Formulas wait until they are needed.

        Raises `Undecided` or `ZeroDivisionError` where it cannot go on. What came before is still good.
        """
        with np.errstate(all="ignore"):  # the figures are not on this branch, so their numbers mean nothing
            for term in self.terms:
                if term.op not in COMPUTED_OPS:
                    self.value(term)
                    check_time()
                if term is last:
                    return

    def number(self, value: Fraction | int) -> Exact:
        return self.field.number(value)

    def parts(self, term: Term) -> Vector:
        """The components of a point or vector, or a scalar alone."""
        value = self.values[term]
        return value if isinstance(value, tuple) else (value,)

    def vanishes(self, term: Term) -> bool:
        return not any(self.parts(term))

    def _free_point(self, term: Term) -> Vector:
        return self.space.free(term)

    def _free_vector(self, term: Term) -> Vector:
        return self.space.free(term)

    def _axis(self, term: Term) -> Vector:
        return self.space.axis(term.value)

    def _symbol(self, term: Term) -> Exact:
        return self.space.variable(term, 0, lambda: self.figures.draw(term))

    def _along(self, term: Term, direction: Vector) -> Vector:
        space = self.space
        if isinstance(space, Plane) and (self.reference.ratios or len(direction[0]) > _LONG_DIRECTION):
            self.by_ratio.add(term)
            z = space.variable(term, 0, lambda: space.ratio(term))
            return z, z * (direction[1] / direction[0])
        return scale(space.variable(term, 0, lambda: self._multiple(term)), direction)

    def _multiple(self, along: Term) -> Samples:
        """The multiple of its direction that an `along` is, once the figure is scaled into the frame."""
        draw: Reals = self.figures.draw(along)
        if not self.reference.unit:
            return draw
        degree = (degrees(self.terms) or {})[along.args[0]]
        return draw * self.space.unit_length() ** float(degree - 1)

    def _radial(self, term: Term, square: Exact) -> Vector:
        space = self.space
        if isinstance(space, Solid):
            return self._on_sphere(term, space)
        assert isinstance(space, Plane)
        given = term.args[0]
        if given.op == Op.DOT and given.args == (given.args[0],) * 2:
            radius = given.args[0]
            z, conjugate = self.vector(radius)
            if self.reference.kind == "line" or square != 1:
                turn = space.variable(term, 0, lambda: space.in_figures(term) / space.in_figures(radius))
                return z * turn, conjugate / turn
        self.by_ratio.add(term)
        z = space.variable(term, 0, lambda: space.ratio(term))
        return z, square / z

    def _on_sphere(self, radial: Term, space: Solid) -> Vector:
        radius = self._square_root(radial, radial.args[0], _POSITIVE, immaterial=True)
        place = space.coordinates(radial)  # only its direction counts: a unit vector does not scale
        place = place / np.linalg.norm(place, axis=0) * np.sign(space.sampled.of(radius).real)
        chart = place[1:] / (1 + place[0])
        first = space.variable(radial, 0, lambda: chart[0])
        second = space.variable(radial, 1, lambda: chart[1])
        return scale(radius, on_unit_sphere(first, second))

    def _sign(self, term: Term) -> Exact:
        return self._fix(term, self.field.one, self.figures.draw(term), 2)

    def _sqrt(self, term: Term, square: Exact) -> Exact:
        return self._square_root(term, term.args[0], _POSITIVE)

    def _either(self, term: Term, middle: Vector, direction: Vector, square: Exact) -> Vector:
        figures = self.figures
        others = figures.others[figures.rows, figures.program.index[term]]
        self.covered &= others == others[0]
        if (old := figures.other_root(term)) is not None:
            reach = minus(middle, self.vector(old))
            lead = next((k for k, part in enumerate(direction) if part), 0)
            root = reach[lead] / direction[lead]
            on_line = all(k == lead or root * direction[k] == reach[k] for k in range(len(reach)))
            if on_line and root * root == square:
                self._record(term, Root("known", root, old=old))
                return plus(middle, reach)
        root = self._square_root(term, term.args[2], figures.draw(term))
        middle, direction = map(self.vector, term.args[:2])  # a change of parameter may have changed them
        return plus(middle, scale(root, direction))

    def _trisector(self, term: Term, *sides: Vector) -> Vector:
        space = self.space
        assert isinstance(space, Plane)

        def doubled_turn() -> Exact:
            u, v = map(self.vector, term.args)
            return v[0] * u[1] / (v[1] * u[0])

        target = space.in_figures(term) / space.in_figures(term.args[0]) - 1
        root = cube_root(doubled_turn())
        if root is not None:
            root = self._fix(term, root, target, 3)
        elif change := self._reparametrize(doubled_turn(), 3, max(self.most_terms, 40)):
            root = self._absorb(term, cube_root(doubled_turn()), change, target, 3)
        else:
            raise GaveUp("out of scope: no change of parameter makes this trisected angle rational")
        z, conjugate = self.vector(term.args[0])
        return z * (root + 1), conjugate * (root.inverse() + 1)

    def _square_root(self, term: Term, radicand: Term, target: Samples, immaterial: bool = False) -> Exact:
        """The root of the radicand that has the sign of `target` in each covered figure."""
        value, field, sampled = self.scalar(radicand), self.field, self.space.sampled
        root = scalars.find_sqrt(value)
        if root is not None:
            if immaterial or not root:
                return self._record(term, Root("certain", root))
            if term.op == Op.SQRT and (forced := self._forced(term, root)):
                return self._record(term, forced)
            if term.op == Op.SQRT and (length := self._length_on_axis(root)):
                return self._record(term, Root("certain", length))
            return self._fix(term, root, target, 2)
        factor, rest = split_square(value)
        if change := self._reparametrize(rest, 2, self.most_terms):
            return self._absorb(term, scalars.find_sqrt(self.scalar(radicand)), change, target, 2)
        principal = np.sqrt(sampled.of(rest))
        signs = np.sign((principal * sampled.of(factor) * target).real)
        sampled.set_root(len(field.radicands), principal * signs)
        return self._record(term, Root("adjoined", factor * field.adjoin(rest)))

    def _forced(self, term: Term, root: Exact) -> Root | None:
        """The root as a positive multiple of two earlier ones at most, like a third ratio of sides."""
        for factors in chain([()], self._likely_factors(term)):
            inverses = [self.scalar(other) ** -exponent for other, exponent in factors]
            multiple = math.prod(inverses, start=root)
            if is_constant(multiple, self._constant_roots) and abs(enclose(multiple).real) > _TINY:
                return Root("positive", root * sign(multiple), factors=factors)
        return None

    def _likely_factors(self, term: Term) -> Iterator[Factors]:
        """The powers of earlier roots of whose product the root seems to be a constant multiple."""
        sampled = self.figures.program.index
        if term not in sampled:
            return
        earlier = [other for other in self.roots if other.op == Op.SQRT and other in sampled]
        earlier = [other for other in earlier if self.values[other]][-MAX_FACTORS:]
        sizes = {other: self.figures.value(other)[:2].tolist() for other in (*earlier, term)}
        powers = [(other, exponent) for other in earlier if all(sizes[other]) for exponent in _EXPONENTS]
        for factors in chain(combinations(powers, 1), combinations(powers, 2)):
            first, *others = (
                size / math.prod(sizes[other][k] ** exponent for other, exponent in factors)
                for k, size in enumerate(sizes[term])
            )
            is_steady = any(abs(other - first) < _TINY * first for other in others)
            if is_steady or abs(first * 720 - round(first * 720)) < 1e-6:
                yield factors

    def _length_on_axis(self, root: Exact) -> Exact | None:
        """The root or its opposite, if that is how far the frame lays an anchor along a new axis."""
        if self.reference.kind != "line":
            return None
        return next((x for x in lengths_on_axes(self.reference.anchors, self) if x in (root, -root)), None)

    def _reparametrize(self, value: Exact, power: int, most_terms: int) -> _Change | None:
        field, sampled = self.field, self.space.sampled
        radicands = [poly for parts in field.radicands for poly in parts.values()]
        barred = {k for poly in radicands for k, degree in enumerate(poly.degrees()) if degree > 0}
        found = rationalize(value, power, barred, most_terms) if len(value) <= 4 * most_terms else None
        if found is None:
            return None
        change, raised = found
        sampled.set_variable(change.variable, sampled.of(raised) ** (1 / power))
        field.replace_radicands([change(field.radicand(k)).parts for k in range(len(field.radicands))])
        for term, old in self.values.items():
            self.values[term] = tuple(map(change, old)) if isinstance(old, tuple) else change(old)
        return found

    def _absorb(self, term: Term, root: Exact | None, found: _Change, target: Samples, power: int) -> Exact:
        """Turn the new parameter, in each figure, so that the root has the value it should."""
        if root is None:
            raise GaveUp("a change of parameter failed to make a root rational")
        change, raised = found
        sampled = self.space.sampled
        unity = np.exp(2j * np.pi * np.arange(power) / power)
        principal = sampled.variable(change.variable)
        fits = []
        for turn in unity:
            sampled.set_variable(change.variable, principal * turn)
            fits.append((sampled.of(root) * np.conj(target)).real)
        sampled.set_variable(change.variable, principal * unity[np.argmax(fits, axis=0)])
        return self._record(term, Root("rational", root, substitution=change, raised=raised))

    def _fix(self, term: Term, root: Exact, target: Samples, branches: int) -> Exact:
        """The multiple of `root` by a root of unity that is chosen, or else that the first figure has."""
        if self.choices is not None and term not in self.choices:
            raise Undecided(term, branches)
        omega = (scalars.sqrt(self.field.number(-3)) - 1) / 2 if branches == 3 else None
        branch = self._sampled_branch(root, target, omega) if self.choices is None else self.choices[term]
        value = root * (omega or self.number(-1)) ** branch
        return self._record(term, Root("fixed", value, branch, branches, first=root, omega=omega))

    def _sampled_branch(self, root: Exact, target: Samples, omega: Exact | None) -> int:
        """The power of omega, or else of -1, that takes the root to the target. Other figures must agree."""
        sampled = self.space.sampled
        turns = np.angle(target / sampled.of(root)) / (2 * np.pi)
        if omega is None:
            powers = np.rint(2 * turns) % 2
        else:
            powers = np.rint(3 * turns * np.sign(sampled.of(omega).imag)) % 3
        if np.isnan(powers[0]):
            raise GaveUp("the sampled figures are too delicate to tell the sign of a root")
        self.covered &= powers == powers[0]
        return int(powers[0])

    def _record(self, term: Term, root: Root) -> Exact:
        self.roots[term] = root
        self.radicands[term] = self.field.radicands[self._adjoined :]
        self._adjoined = len(self.field.radicands)
        return root.value


def _variable_count(terms: Sequence[Term], reference: Reference, dimension: int) -> int:
    """At least as many variables as the free terms will ask for, beyond what the frame fixes."""
    if reference.sample:
        return 0
    sizes = {
        Op.FREE_POINT: dimension,
        Op.FREE_VECTOR: dimension,
        Op.RADIAL: dimension - 1,
        Op.SYMBOL: 1,
        Op.ALONG: 1,
    }
    count = sum(sizes.get(term.op, 0) for term in terms)
    for rank, anchor in enumerate(reference.anchors):
        if anchor in terms:
            count -= dimension - rank if reference.kind == "line" else 1
    return count


def one_sided(derivations: Sequence[FrameDerivation]) -> set[Term]:
    """The roots that a derivation fixes, while those that agree with it so far miss one of the values."""
    missed: dict[tuple[tuple[object, ...], Term], set[int]] = {}
    for derivation in derivations:
        path: tuple[object, ...] = (tuple(derivation.terms),)
        for term, root in derivation.roots.items():
            if root.how == "fixed":
                missed.setdefault((path, term), set(range(root.branches))).discard(root.branch)
            path += (root.branch, root.old, root.how)
    return {term for (_, term), branches in missed.items() if branches}
