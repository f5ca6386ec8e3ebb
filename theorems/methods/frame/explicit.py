"""The last resort for a condition: the value that a proof gives a root, written in the figure's points.

Each variable of the frame is a ratio of the figure's vectors, each adjoined root is a multiple of a root of
the statement, and a new parameter can be read from the root that it made rational. So every number of the
field is a term. The condition says that the root points the same way as that term. Where the named points do
not give back the parameter of a construction, the condition names that parameter.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property, partial
from itertools import count
from typing import NamedTuple, TypeAlias

from flint import fmpq_mpoly

from euclid_ring import Complex, Phrase, Point, Predicate, Scalar, Vector
from euclid_ring.figure import domain
from euclid_ring.measures import complex_ratio
from euclid_ring.operators import ZERO, Op, is_point, number
from euclid_ring.plane.circles import chord_center
from euclid_ring.predicate import Atom
from euclid_ring.scalar import as_scalar, cos_pi, is_square, sqrt
from euclid_ring.vector import bracket
from euclid_ring.words import Names, say
from ga.scalars import Exact
from ga.scalars.field import Parts
from rewriting import Term, walk
from rewriting.budgets import GaveUp, check_time
from theorems.checker.order import Identity
from theorems.checker.scaling import degrees
from theorems.core.substitution import Substitution
from theorems.methods.frame.derivation import FrameDerivation
from theorems.methods.frame.roots import Root
from theorems.methods.signs.quantities import by_form, scalars_in, times
from theorems.methods.signs.vocabulary import UNNAMED_OPS, inequality, is_testable

_Meaning: TypeAlias = Callable[[], Complex]  # it is worked out only if it is needed
NO_TERM = "out of scope: the sign of a root cannot be stated in the figure's points"


class Explicit(NamedTuple):
    """The first of the `conditions` contradicts the `identities`, and the others give it a value."""

    conditions: list[Predicate]
    identities: list[Identity]


def explicit_condition(branch: FrameDerivation, term: Term, kept: int) -> Explicit:
    """A condition that fails on the branch, which has just fixed the root, and holds on its value `kept`."""
    if term.op == Op.SIGN:
        return _side(branch, term, -1 if kept else 1)
    root = branch.roots[term]
    assert root.first is not None
    if term.op == Op.SQRT and term.args[0].op == Op.MUL and is_square(term.args[0]):
        inner = term.args[0].args[0]
        if is_testable(inner):
            return _absolute_value(term, inner, -1 if branch.scalar(inner) == branch.scalar(term) else 1)
    identities: list[Identity]
    writer = _Writer(branch)
    value = writer.write(root.first * (root.omega or branch.number(-1)) ** kept, writer.meanings())
    actual = writer.root(term)
    if term.op == Op.SQRT:
        gauge = value.real.term
        identities = [(times(1, gauge), times(1, actual.real.term))]
        identities += filter(None, map(by_form, scalars_in([actual.real.term])))
    else:  # the branch's value is -1 or a cube root of unity times the other
        gauge = (actual * ~value).real.term
        squares = [
            times(1, part.term, part.term) for part in (value.real, value.imag) if part.term is not ZERO
        ]
        identities = [(times(root.branches - 1, gauge), *squares)]
    conditions = [inequality(gauge, 1, strict=True), *domain([gauge], [])]
    return Explicit([_naming_parameters(each, branch) for each in conditions], identities)


class _WithParameters(Phrase):
    """Words in which each of the `parameters` has a letter, and is said to belong to its point, if any."""

    __slots__ = ("parameters",)

    def __init__(self, words: object, parameters: Mapping[Term, Term | None]) -> None:
        super().__init__("{}", words)
        self.parameters = parameters

    def say(self, names: Names) -> str:
        letters = (f"w{k or ''}" for k in count())
        unused = (letter for letter in letters if letter not in names.values())
        own = dict(zip(self.parameters, unused, strict=False))
        meanings = []
        for parameter, point in self.parameters.items():
            place = "the claim" if point is None else f"the construction of {say(point, names)}"
            meanings.append(f"{own[parameter]} is the free parameter {say(parameter, names)} in {place}")
        return f"{super().say({**names, **own})}, where {' and '.join(meanings)}"


def _naming_parameters(condition: Predicate, branch: FrameDerivation) -> Predicate:
    parts = walk(*[atom.term for atom in condition.atoms], stop=is_point)
    parameters = [part for part in parts if part.op in UNNAMED_OPS]
    if not parameters:
        return condition
    points = [term for term in branch.terms if term.op == Op.POINT]
    owners = {
        parameter: next((point for point in points if parameter in walk(point)), None)
        for parameter in parameters
    }
    return Predicate("of_parameter", (), condition.atoms, _WithParameters(condition.words, owners))


def _absolute_value(root: Term, inner: Term, sign: int) -> Explicit:
    """What is under the bars has this sign, where the branch gives it the other."""
    condition = inequality(inner, sign)
    identities = [(times(1, root), times(1, condition.atoms[0].term)), by_form(root)]
    return Explicit([condition], list(filter(None, identities)))


def _side(branch: FrameDerivation, sign: Term, kept: int) -> Explicit:
    """The point that the sign places is not at its other place. A sign that places none goes by a number."""
    for point in branch.terms:
        if point.op == Op.POINT and sign in walk(point.args[0], stop=is_point):
            other = Substitution({sign: number(-kept)})(point.args[0])
            gap = Term(Op.MINUS, point, other)
            if is_testable(gap):
                apart = Predicate("not_zero", (), [Atom(gap, "!=")], Phrase("{} ≠ {}", point, other))
                return Explicit([apart], [(times(1, Term(Op.DOT, gap, gap)),)])
    signs = [term for term in branch.figures.program.terms if term.op == Op.SIGN]
    atoms = inequality(sign, kept, strict=True).atoms
    words = Phrase("open sign {} is {}", signs.index(sign) + 1, "+1" if kept > 0 else "-1")
    condition = Predicate("open_sign", (), atoms, words)
    return Explicit([condition], [(times(1, atoms[0].term), times(1))])


def _unknown() -> Complex:
    raise GaveUp(NO_TERM)


class _Meanings(NamedTuple):
    variables: Sequence[_Meaning]
    roots: Sequence[_Meaning]


class _Writer:
    """Writes the numbers of a derivation's field as terms."""

    def __init__(self, branch: FrameDerivation) -> None:
        self.branch = branch
        self.dimension = branch.dimension
        self.anchors = [Point(anchor, self.dimension) for anchor in branch.reference.anchors]

    def meanings(self) -> _Meanings:
        """What the variables and the adjoined roots stand for, after every change of parameter so far."""
        branch = self.branch
        variables: list[_Meaning] = [cache(partial(self._variable, *leaf)) for leaf in branch.space.leaves]
        roots: list[_Meaning] = []
        if self.dimension == 2 and branch.field.order == 1:
            roots.append(partial(Complex, 0, 1))
        for term, root in branch.roots.items():
            before = _Meanings(tuple(variables), tuple(roots))
            added = len(branch.radicands[term])
            if root.how == "constant":
                roots += [partial(self._constant, radicand) for radicand in branch.radicands[term]]
            elif added == 1 and root.how != "fixed":
                roots.append(cache(partial(self._adjoined, term, root, before)))
            else:
                roots += [_unknown] * added
            if root.substitution:
                variables[root.substitution.variable] = cache(partial(self._parameter, term, root, before))
            if term.op == Op.RADIAL:
                for part in range(2):
                    chart = cache(partial(self._chart, term, part, before))
                    variables[branch.space.leaves.index((term, part))] = chart
        return _Meanings(variables, roots)

    def _chart(self, radial: Term, part: int, before: _Meanings) -> Complex:
        """A point of a sphere has the two coordinates of its stereographic projection."""
        root = self.branch.roots[radial]
        radius = self.write(root.value, before) if root.how == "certain" else self.root(radial)
        vector = self._free_part(radial)
        return _over(Complex(self._coordinate(vector, part + 1), 0), radius + self._coordinate(vector, 0))

    def write(self, value: Exact, meanings: _Meanings) -> Complex:
        total = Complex(0, 0)
        for mask, poly in value.parts.items():
            part = self._polynomial(poly, meanings)
            for k in range(mask.bit_length()):
                if mask >> k & 1:
                    part = part * meanings.roots[k]()
            total = total + part
        return _over(total, self._polynomial(value.denominator, meanings))

    def _polynomial(self, poly: fmpq_mpoly, meanings: _Meanings) -> Complex:
        field = self.branch.field
        total = Complex(0, 0)
        for powers, coefficient in poly.terms():
            check_time()
            part = Complex(Fraction(int(coefficient.p), int(coefficient.q)), 0)
            for k, power in enumerate(powers):
                if power and k == field.variables:  # the root of unity
                    turn = Fraction(2 * int(power), field.order)
                    part = part * Complex(cos_pi(turn), cos_pi(Fraction(1, 2) - turn))
                elif power:
                    part = part * meanings.variables[k]() ** int(power)
            total = total + part
        return total

    def _constant(self, radicand: Parts) -> Complex:
        field = self.branch.field
        square = Exact(field, radicand, field.unit).as_fraction()
        return _unknown() if square is None else Complex(sqrt(square), 0)

    def _adjoined(self, term: Term, root: Root, before: _Meanings) -> Complex:
        """The root's value is a + b·r, where r is the new root of the field."""
        value, field = root.value, self.branch.field
        bit = 1 << len(before.roots)
        a = Exact(
            field, {mask: poly for mask, poly in value.parts.items() if not mask & bit}, value.denominator
        )
        b = Exact(
            field, {mask ^ bit: poly for mask, poly in value.parts.items() if mask & bit}, value.denominator
        )
        return _over(self.root(term) - self.write(a, before), self.write(b, before))

    def _parameter(self, term: Term, root: Root, before: _Meanings) -> Complex:
        """The root's value is t, or its inverse, times a function of the known square or cube of t."""
        assert root.substitution is not None and root.raised is not None
        field, variable = self.branch.field, root.substitution.variable
        power = 3 if term.op == Op.TRISECTOR else 2
        variables = list(before.variables)
        variables[variable] = cache(partial(self.write, root.raised, before))

        def lowered(poly: fmpq_mpoly) -> fmpq_mpoly:
            terms = {(*e[:variable], e[variable] // power, *e[variable + 1 :]): c for e, c in poly.terms()}
            return field.context.from_dict(terms)

        *above, below = (poly.degrees()[variable] % power for poly in root.value.polynomials())
        parts = {mask: lowered(poly) for mask, poly in root.value.parts.items()}
        rest = self.write(
            Exact(field, parts, lowered(root.value.denominator)), _Meanings(variables, before.roots)
        )
        excess = above[0] - below
        raised_to_excess = _over(self.root(term), rest)
        if excess == 1:
            return raised_to_excess
        if excess == -1:
            return _over(Complex(1, 0), raised_to_excess)
        cube = variables[variable]()
        return _over(cube, raised_to_excess) if excess == 2 else cube * raised_to_excess

    def root(self, term: Term) -> Complex:
        """The number in the frame whose square or cube the term's radicand is."""
        if term.op in (Op.SQRT, Op.COS):
            return Complex(Scalar(term) / self._unit_to(self._degree(term)), 0)
        if term.op == Op.TRISECTOR:
            return complex_ratio(self._vector(term.args[0]), self._vector(term)) - 1
        if term.op == Op.RADIAL:
            return Complex(abs(self._free_part(term)) / self._unit_to(self._degree(term)), 0)
        if term.op != Op.EITHER:
            return _unknown()
        step = Term(Op.MINUS, self._owner(term) or term, term.args[0])
        return self._multiple(step, term.args[1])

    def _multiple(self, step: Term, direction: Term) -> Complex:
        """The multiple of the direction that the step is, once both are in the frame."""
        way = self._vector(direction)
        return Complex(
            (self._vector(step) | way) / way.square / self._unit_to(1 - self._degree(direction)), 0
        )

    def _variable(self, leaf: Term, part: int) -> Complex:
        if leaf.op == Op.SYMBOL:
            return Complex(Scalar(leaf), 0)
        vector = self._free_part(leaf)
        if leaf.op == Op.ALONG and leaf not in self.branch.by_ratio:
            return self._multiple(vector.term, leaf.args[0])
        if self.dimension == 3:
            return Complex(self._coordinate(vector, part), 0)
        if leaf.op == Op.RADIAL and leaf not in self.branch.by_ratio:
            return complex_ratio(self._vector(leaf.args[0].args[0]), vector)
        first = self._axis(0)
        if len(self.anchors) < 2 and not self._has_axes:
            # A root is unchanged by z → λz with z̄ → z̄/λ, and λ = |first| spares a square root.
            scale = first.square if part else as_scalar(1)
        else:
            scale = first.square if self.branch.reference.unit else abs(first)
        across = 0 if vector.term is first.term else bracket(first, vector) / scale
        ratio = Complex((first | vector) / scale, across)
        return ~ratio if part else ratio

    def _free_part(self, leaf: Term) -> Vector:
        """The vector that a free term stands for, in the named points if they give it."""
        if leaf.op == Op.FREE_POINT:
            return Point(leaf, self.dimension) - self._origin
        owner = None if leaf.op == Op.FREE_VECTOR else self._owner(leaf)
        return self._vector(leaf if owner is None else Term(Op.MINUS, owner, owner.args[0].args[0]))

    @cached_property
    def _has_axes(self) -> bool:
        """Whether the statement itself speaks of the origin or the axes."""
        return any(term.op in (Op.ORIGIN, Op.AXIS) for term in self.branch.terms)

    @cached_property
    def _spanning(self) -> list[Vector]:
        """The anchors' vectors, then the free ones. No root depends on the axes that anchors leave open."""
        vectors = [anchor - self.anchors[0] for anchor in self.anchors[1:]]
        leaves = dict.fromkeys(leaf for leaf, _ in self.branch.space.leaves)
        return vectors + [self._free_part(leaf) for leaf in leaves if leaf.op in (Op.FREE_VECTOR, Op.RADIAL)]

    def _coordinate(self, vector: Vector, axis: int) -> Scalar:
        """In space. Each axis is divided by lengths that the frame itself lays along the axes."""
        if self._has_axes:
            return vector | self._axis(axis)
        if len(self.anchors) < 2:  # keep the first vector away from the pole of a sphere's chart
            axis = (axis - 1) % 3
        first = self._axis(0)
        if axis and vector.term is first.term:
            return as_scalar(0)
        along = (vector | first) / abs(first)
        if axis:
            if len(self._spanning) < 2:  # the figure so far is on the first axis
                return as_scalar(0)
            aside = self._spanning[1]
            height = aside - (aside | first) / first.square * first
            if axis == 1:
                along = (vector | height) / abs(height)
            else:
                along = bracket(first, aside, vector) / (abs(first) * abs(height))
        return along / self._unit_to(1)

    def _owner(self, leaf: Term) -> Term | None:
        """The named point that is the leaf, or is some base plus the leaf."""
        for point in self.branch.terms:
            if point.op == Op.POINT:
                formula = point.args[0]
                if formula is leaf or (formula.op == Op.PLUS and formula.args[1] is leaf):
                    return point
        return None

    def _vector(self, term: Term) -> Vector:
        return Vector(term, self.dimension)

    @cached_property
    def _origin(self) -> Point:
        if self.branch.reference.kind == "line":
            return self.anchors[0] if self.anchors else Point(Term(Op.ORIGIN), self.dimension)
        A, B, C = self.anchors
        return chord_center(B, C, B - A, C - A)

    def _axis(self, axis: int) -> Vector:
        """A vector along an axis of the frame; unless the statement has axes, only along the first."""
        if self._has_axes:
            return self._vector(Term(Op.AXIS, value=axis))
        if len(self.anchors) < 2:
            return self._spanning[0]
        return self.anchors[1 if self.branch.reference.kind == "line" else 0] - self._origin

    def _degree(self, term: Term) -> int:
        found = degrees(walk(term)) if self.branch.reference.unit else None
        if found is not None and found[term] % 1:
            raise GaveUp(NO_TERM)
        return 0 if found is None else int(found[term])

    def _unit_to(self, degree: int) -> Scalar:
        """The power of the frame's unit of length."""
        if not degree or not self.branch.reference.unit:
            return as_scalar(1)
        return abs(self._axis(0)) ** degree


def _over(above: Complex, below: Complex) -> Complex:
    if below.imag.term is not ZERO:
        return _over(above * ~below, Complex(below.real**2 + below.imag**2, 0))
    real, imag = (part if part.term is ZERO else part / below.real for part in (above.real, above.imag))
    return Complex(real, imag)
