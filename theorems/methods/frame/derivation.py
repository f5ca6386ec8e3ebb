"""One branch of a figure, computed exactly in one frame."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, combinations
from typing import Any, Literal

import numpy as np

from euclid_ring.cartesian import minus, on_unit_sphere, plus, scale
from euclid_ring.operators import Op
from ga import scalars
from ga.scalars import Exact, Field
from ga.scalars.enclosures import sign
from ga.scalars.field import Parts
from ga.scalars.roots import order_for, split_square
from ga.scalars.substitution import Substitution
from rewriting import Term
from rewriting.budgets import GaveUp, check_time
from theorems.checker.scaling import degrees
from theorems.core.figures.sampling import Figures
from theorems.methods.frame.rationalizing import cube_root, rationalize
from theorems.methods.frame.references import Reference
from theorems.methods.frame.shadows import Array
from theorems.methods.frame.spaces import Plane, Solid, Vector

MAX_FACTORS = 8
_EXPONENTS: tuple[Literal[1, -1], ...] = (1, -1)


@dataclass(frozen=True)
class Root:
    """How a root was taken, with its `value` at that moment. Only a `fixed` root narrows the figures covered.

    fixed     it lay in the field already, and `branch` of the `branches` values was chosen
    known     the other root is the `old` point
    adjoined  it is a multiple of a new root of the field, which may have either sign
    rational  it is odd in the parameter that `substitution` brought in, which may have either sign
    positive  it is a positive multiple of the product of the earlier `factors`, so has no other value
    constant  it is the principal root of a number, or a cosine
    certain   it is zero, or its sign is immaterial
    """

    how: Literal["fixed", "known", "adjoined", "rational", "positive", "constant", "certain"]
    value: Exact
    branch: int = 0
    branches: int = 1
    old: Term | None = None
    substitution: Substitution | None = None
    factors: tuple[tuple[Term, Literal[1, -1]], ...] = ()


class Derivation:
    """The values of `terms` on the branch of the first figure. `covered` marks the figures that share it.

    `most_terms` bounds the size of a change of parameter; beyond it a root is adjoined instead.
    """

    def __init__(
        self, terms: list[Term], figures: Figures, reference: Reference, budget: float, most_terms: int
    ) -> None:
        self.terms, self.figures, self.reference, self.most_terms = terms, figures, reference, most_terms
        self.dimension = dimension = figures.program.statement.dimension
        sizes = {
            Op.FREE_POINT: dimension,
            Op.FREE_VECTOR: dimension,
            Op.RADIAL: dimension - 1,
            Op.SYMBOL: 1,
            Op.ALONG: 1,
        }
        variables = sum(sizes.get(term.op, 0) for term in terms)
        for rank, anchor in enumerate(reference.anchors):
            variables -= (1 if reference.kind != "line" else dimension - rank) * (anchor in terms)
        order = order_for(term.value for term in terms if term.op == Op.COS)
        self.field = Field(0 if reference.sample else variables, order, budget)
        self.space = (Plane if dimension == 2 else Solid)(reference, self.field, figures)
        self.covered = np.ones(len(figures), bool)
        self.values: dict[Term, Any] = {}
        self.roots: dict[Term, Root] = {}
        self.radicands: dict[Term, list[Parts]] = {}  # what each root added to the field, as it was then
        self._adjoined = len(self.field.radicands)
        self.by_ratio: set[Term] = set()  # the `along` terms whose parameter is their own ratio

    def run(self) -> Derivation:
        operations, values = self.space.operations, self.values
        # Constants come first, so that their roots are principal and no figure decides their signs.
        for term in self.terms:
            if term.op == Op.COS:
                values[term] = self._record(term, Root("constant", scalars.cos_pi(self.field, term.value)))
            elif term.op == Op.SQRT and term.args[0].op == Op.NUMBER:
                root = scalars.sqrt(self.field.number(term.args[0].value))
                values[term] = self._record(term, Root("constant", root * sign(root)))
        try:
            for term in self.terms:
                operation = operations.get(term.op)
                if operation is not None:
                    values[term] = operation(*[values[arg] for arg in term.args])
                elif term not in values:
                    values[term] = getattr(self, f"_{term.op}")(term)
                check_time()
        except ZeroDivisionError:
            raise GaveUp("a construction divides by something that vanishes in this frame") from None
        return self

    def vanishes(self, term: Term) -> bool:
        value = self.values[term]
        return not (any(value) if isinstance(value, tuple) else value)

    def _number(self, term: Term) -> Exact:
        return self.field.number(term.value)

    def _free_point(self, term: Term) -> Vector:
        return self.space.free(term)

    _free_vector = _free_point

    def _axis(self, term: Term) -> Vector:
        return self.space.axis(term.value)

    _origin = _axis

    def _symbol(self, term: Term) -> Exact:
        return self.space.variable(term, 0, lambda: self.figures.draw(term))

    def _along(self, term: Term) -> Vector:
        space, direction = self.space, self.values[term.args[0]]
        if isinstance(space, Plane) and len(direction[0]) > 6:
            self.by_ratio.add(term)
            z = space.variable(term, 0, lambda: space.ratio(term))
            return z, z * (direction[1] / direction[0])
        return tuple(scale(space.variable(term, 0, lambda: self._multiple(term)), direction))

    def _multiple(self, along: Term) -> Array:
        """The multiple of its direction that an `along` is, once the figure is scaled into the frame."""
        draw = self.figures.draw(along)
        if not self.reference.unit:
            return draw
        unit = self.space.placement[1]
        length = abs(unit) if self.dimension == 2 else 1 / np.linalg.norm(unit[:, 0], axis=1)
        return draw * length ** float((degrees(self.terms) or {})[along.args[0]] - 1)

    def _radial(self, term: Term) -> Vector:
        space, square = self.space, term.args[0]
        if isinstance(space, Solid):
            radius = self._square_root(term, square, np.ones(1), immaterial=True)
            place = space.coordinates(term)  # only its direction counts: a unit vector does not scale
            place = place / np.linalg.norm(place, axis=0) * np.sign(space.shadows.of(radius).real)
            chart = place[1:] / (1 + place[0])
            first, second = (
                space.variable(term, 0, lambda: chart[0]),
                space.variable(term, 1, lambda: chart[1]),
            )
            return tuple(scale(radius, on_unit_sphere(first, second)))
        assert isinstance(space, Plane)
        if square.op == Op.DOT and len(square.args) == 2 and square.args[0] is square.args[1]:
            z, w = self.values[square.args[0]]
            if self.reference.kind == "line" or z * w != 1:
                turn = space.variable(term, 0, lambda: space.complex(term) / space.complex(square.args[0]))
                return z * turn, w / turn
        self.by_ratio.add(term)
        z = space.variable(term, 0, lambda: space.ratio(term))
        return z, self.values[square] / z

    def _sign(self, term: Term) -> Exact:
        return self._fix(term, self.field.one, self.figures.draw(term), 2)

    def _sqrt(self, term: Term) -> Exact:
        return self._square_root(term, term.args[0], np.ones(1))

    def _either(self, term: Term) -> Vector:
        figures, old = self.figures, self.figures.other_root(term)
        others = figures.others[figures.rows, figures.program.index[term]]
        self.covered &= others == others[0]
        middle, direction, square = (self.values[arg] for arg in term.args[:3])
        if old is not None:
            reach = minus(middle, self.values[old])
            lead = next((k for k, part in enumerate(direction) if part), 0)
            root = reach[lead] / direction[lead]
            on_line = all(k == lead or root * direction[k] == reach[k] for k in range(len(reach)))
            if on_line and root * root == square:
                self._record(term, Root("known", root, old=old))
                return tuple(plus(middle, reach))
        root = self._square_root(term, term.args[2], figures.draw(term))
        return tuple(plus(self.values[term.args[0]], scale(root, self.values[term.args[1]])))

    def _trisector(self, term: Term) -> Vector:
        space = self.space
        assert isinstance(space, Plane)

        def doubled_turn() -> Exact:
            u, v = (self.values[arg] for arg in term.args)
            result: Exact = v[0] * u[1] / (v[1] * u[0])
            return result

        target = space.complex(term) / space.complex(term.args[0]) - 1
        root = cube_root(doubled_turn())
        if root is not None:
            root = self._fix(term, root, target, 3)
        elif change := self._reparametrize(doubled_turn(), 3, max(self.most_terms, 40)):
            root = self._absorb(term, cube_root(doubled_turn()), change, target, 3)
        else:
            raise GaveUp("out of scope: no change of parameter makes this trisected angle rational")
        z, w = self.values[term.args[0]]
        return z * (root + 1), w * (root.inverse() + 1)

    def _square_root(self, term: Term, radicand: Term, target: Array, immaterial: bool = False) -> Exact:
        """The root of the radicand that has the sign of `target` in each covered figure."""
        value, field, shadows = self.values[radicand], self.field, self.space.shadows
        root = scalars.find_sqrt(value)
        if root is not None and (immaterial or not root):
            return self._record(term, Root("certain", root))
        if root is not None:
            forced = self._forced(term, root) if term.op == Op.SQRT else None
            return self._fix(term, root, target, 2) if forced is None else self._record(term, forced)
        factor, rest = split_square(value)
        if change := self._reparametrize(rest, 2, self.most_terms):
            return self._absorb(term, scalars.find_sqrt(self.values[radicand]), change, target, 2)
        shadow = np.sqrt(shadows.of(rest))
        shadows.set_root(len(field.radicands), shadow * np.sign((shadow * shadows.of(factor) * target).real))
        return self._record(term, Root("adjoined", factor * field.adjoin(rest)))

    def _forced(self, term: Term, root: Exact) -> Root | None:
        """The root as a positive multiple of two earlier ones at most, like a third ratio of sides."""
        earlier = [other for other in self.roots if other.op == Op.SQRT and self.values[other]][-MAX_FACTORS:]
        size = {other: float(self.figures.value(other)[0]) for other in (*earlier, term)}
        powers = [(other, exponent) for other in earlier if size[other] for exponent in _EXPONENTS]
        for factors in chain([()], combinations(powers, 1), combinations(powers, 2)):
            multiple = size[term] / math.prod(size[other] ** exponent for other, exponent in factors)
            if not factors or abs(multiple * 720 - round(multiple * 720)) < 1e-6:
                exact = math.prod(
                    (self.values[other] ** -k for other, k in factors), start=root
                ).as_fraction()
                if exact:
                    return Root("positive", root if exact > 0 else -root, factors=factors)
        return None

    def _reparametrize(self, value: Exact, power: int, most_terms: int) -> Substitution | None:
        field, shadows = self.field, self.space.shadows
        radicands = [poly for parts in field.radicands for poly in parts.values()]
        barred = {k for poly in radicands for k, degree in enumerate(poly.degrees()) if degree > 0}
        found = rationalize(value, power, barred, most_terms) if len(value) <= 4 * most_terms else None
        if found is None:
            return None
        change, raised = found
        shadows.set_variable(change.variable, shadows.of(raised) ** (1 / power))
        field.replace_radicands([change(field.radicand(k)).parts for k in range(len(field.radicands))])
        for term, old in self.values.items():
            self.values[term] = tuple(map(change, old)) if isinstance(old, tuple) else change(old)
        return change

    def _absorb(
        self, term: Term, root: Exact | None, change: Substitution, target: Array, power: int
    ) -> Exact:
        """Turn the new parameter, in each figure, so that the root has the value it should."""
        if root is None:
            raise GaveUp("a change of parameter failed to make a root rational")
        shadows, unity = self.space.shadows, np.exp(2j * np.pi * np.arange(power) / power)
        principal, fits = shadows.variable(change.variable), []
        for turn in unity:
            shadows.set_variable(change.variable, principal * turn)
            fits.append((shadows.of(root) * np.conj(target)).real)
        shadows.set_variable(change.variable, principal * unity[np.argmax(fits, axis=0)])
        return self._record(term, Root("rational", root, substitution=change))

    def _fix(self, term: Term, root: Exact, target: Array, branches: int) -> Exact:
        """The multiple of `root` by a root of unity that the first figure has; the others must agree."""
        turns = np.rint(np.angle(target / self.space.shadows.of(root)) * branches / (2 * np.pi)) % branches
        if np.isnan(turns[0]):
            raise GaveUp("the sampled figures are too delicate to tell the sign of a root")
        self.covered &= turns == turns[0]
        branch = int(turns[0])
        if branch and branches == 2:
            root = -root
        elif branch:
            omega = (scalars.sqrt(self.field.number(-3)) - 1) / 2
            shadow = self.space.shadows.of(omega).imag * (1 if branch == 1 else -1)
            self.covered &= (shadow > 0) == (shadow[0] > 0)
            root *= omega if shadow[0] > 0 else omega * omega
        return self._record(term, Root("fixed", root, branch, branches))

    def _record(self, term: Term, root: Root) -> Exact:
        self.roots[term] = root
        self.radicands[term] = self.field.radicands[self._adjoined :]
        self._adjoined = len(self.field.radicands)
        return root.value


def one_sided(derivations: Sequence[Derivation]) -> set[Term]:
    """The roots that a derivation fixes, while none that agrees with it so far takes the opposite sign."""
    taken: dict[tuple[tuple[object, ...], Term], set[int]] = {}
    for derivation in derivations:
        path: tuple[object, ...] = (tuple(derivation.terms),)
        for term, root in derivation.roots.items():
            if root.how == "fixed":
                taken.setdefault((path, term), set()).add(root.branch if root.branches == 2 else 0)
            path += (root.branch, root.old, root.how)
    return {term for (_, term), branches in taken.items() if len(branches) < 2}
