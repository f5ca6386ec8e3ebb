"""The conditions of a proof by polynomials as comparisons of the figure's own terms.

A condition that has no geometric words is a polynomial in coordinates. The axes are attached to the first
points of the figure, so each coordinate is an inner product or a bracket, and the polynomial becomes a term
that can be evaluated on any figure.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from euclid_ring import Scalar, Vector, bracket
from euclid_ring.operators import ONE, SCALAR_OPS, ZERO, Op, is_point
from euclid_ring.predicate import Atom
from euclid_ring.scalar import as_scalar
from rewriting import Term
from theorems.methods.polynomial.arithmetic import Poly, show, variables
from theorems.methods.polynomial.system import System, Third, Unknown

MOST_WRITTEN_OUT = 4  # terms; a longer polynomial reads better in coordinates than in inner products
LONGEST_WRITTEN_OUT = 90  # characters
_AXES = ", with the origin at "
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Proviso(NamedTuple):
    """The `words` say the `atoms`. A projective statement or an identity has no terms, and so no atoms."""

    words: str
    atoms: tuple[Atom, ...]


def _pinned(system: System) -> list[Unknown]:
    """The point at the origin, the one on the first axis and the one in the first plane, where fixed."""
    return sorted(
        (each for each in system.points if None in each.slots), key=lambda each: len(each.variables)
    )


def in_words(system: System, poly: Poly) -> str:
    """That the polynomial is not zero, with its variables named after the figure's objects."""
    if system.source and len(poly) <= MOST_WRITTEN_OUT and poly.total_degree() == 1:
        plain = system.source.statement.say(as_atom(system, poly).term)
        if len(plain) <= LONGEST_WRITTEN_OUT:
            return f"{plain} ≠ 0"
    names = [_variable_name(system, variable) for variable in range(system.size)]
    text = f"{show(poly, names)} ≠ 0"
    pinned = [point.name for point in _pinned(system)]
    if not pinned or all(system.owner_of(k).kind in ("number", "root") for k in variables(poly)):
        return text
    axes = _AXES + pinned[0]
    if len(pinned) > 1:
        axes += f" and the x-axis towards {pinned[1]}"
    if len(pinned) > 2:
        axes += f", and {pinned[2]} on the upper half of the xy-plane"
    elif len(pinned) == 2 and len(system.points[0].slots) == 3:
        axes += f", and the z-axis along ({pinned[1]} - {pinned[0]})×e2"
    return text + axes


def _variable_name(system: System, variable: int) -> str:
    owner = system.owner_of(variable)
    axis = owner.slots.index(variable)
    if owner.kind == "number":
        return owner.name
    if owner.kind == "root":
        name = system.source.statement.say(_root(system, owner)) if system.source else owner.name
        return name if name[0] == name[-1] == "|" and name.count("|") == 2 else f"({name})"
    if system.source is None:
        return owner.name + str(axis + 1).translate(_SUBSCRIPTS)
    return f"{'xyz'[axis]}({system.source.statement.say(_without_freedom(system, _term(owner)))})"


def _term(unknown: Unknown) -> Term:
    assert isinstance(unknown.key, Term)
    return unknown.key


def _without_freedom(system: System, term: Term) -> Term:
    """The same value by way of the point that it places, so that the places of points determine it."""
    for point in map(_term, system.points):
        for formula in point.args:
            if formula is term:
                return point
            if formula.op == Op.PLUS and formula.args[1] is term and not is_point(term):
                return Term(Op.MINUS, point, formula.args[0])
    return term


def _root(system: System, unknown: Unknown) -> Term:
    """The number that the translation gave this variable to."""
    assert system.source is not None
    size = system.source.statement.dimension
    if isinstance(unknown.key, Third):
        arm, trisector = Vector(unknown.key.trisector.args[0], 2), Vector(unknown.key.trisector, 2)
        part = bracket(arm, trisector) if unknown.key.part else arm | trisector
        return (part / (abs(arm) * abs(trisector))).term
    term = _term(unknown)
    if term.op == Op.ALONG:
        step, direction = _without_freedom(system, term), term.args[0]
    elif term.op == Op.EITHER:
        step, direction = Term(Op.MINUS, _without_freedom(system, term), term.args[0]), term.args[1]
    else:
        return term
    return ((Vector(step, size) | Vector(direction, size)) / Vector(direction, size).square).term


def as_atom(system: System, poly: Poly) -> Atom:
    """A comparison that holds just where the axes exist and the polynomial is not zero on them."""
    placed = [k for k in variables(poly) if system.owner_of(k).kind in ("point", "vector")]
    homogeneous = len({sum(powers[k] for k in placed) for powers in poly.monoms()}) == 1
    origin, axes = _axes(system, any_scale=homogeneous)
    values = {}
    for variable in variables(poly):
        owner = system.owner_of(variable)
        if variable in placed:
            place = _without_freedom(system, _term(owner))
            offset = Term(Op.MINUS, place, origin) if owner.kind == "point" else place
            values[variable] = _coordinate(Vector(offset, len(axes)), axes[owner.slots.index(variable)])
        else:
            values[variable] = Scalar(_root(system, owner))
    added: list[Scalar] = []
    subtracted: list[Scalar] = []
    for powers, number in poly.terms():
        monomial = as_scalar(abs(int(number)))
        for variable, value in values.items():
            monomial *= value ** int(powers[variable])
        (added if number > 0 else subtracted).append(monomial)
    return Atom((_total(added) - _total(subtracted)).term, "!=")


def _coordinate(offset: Vector, axis: Vector) -> Scalar:
    if axis.term.op == Op.PERP:
        return bracket(Vector(axis.term.args[0], 2), offset)
    return axis | offset


def _axes(system: System, *, any_scale: bool) -> tuple[Term, list[Vector]]:
    """The origin, and right-handed orthogonal axes of one length. That is 1, unless `any_scale` will do."""
    assert system.source is not None
    size = system.source.statement.dimension
    origin, *others = map(_term, _pinned(system)) if _pinned(system) else [Term(Op.ORIGIN)]
    arms = [Vector(Term(Op.MINUS, point, origin), size) for point in others]
    fixed = [Vector(Term(Op.AXIS, value=k), size) for k in range(size)]
    if not arms:
        return origin, fixed
    if size == 2:
        first = arms[0] if any_scale else arms[0] / abs(arms[0])
        return origin, [first, first.perp]
    normal = _cross(arms[0], arms[1] if len(arms) > 1 else fixed[1])
    first, third = arms[0] / abs(arms[0]), normal / abs(normal)
    return origin, [first, _cross(third, first), third]


def _cross(u: Vector, v: Vector) -> Vector:
    return Vector(Term(Op.CROSS, u.term, v.term), 3)


def _total(parts: Sequence[Scalar]) -> Scalar:
    """The sum, by halves, so that the term stays shallow."""
    if len(parts) < 2:
        return parts[0] if parts else Scalar(ZERO)
    middle = len(parts) // 2 if len(parts) > MOST_WRITTEN_OUT else len(parts) - 1
    return _total(parts[:middle]) + _total(parts[middle:])


def one_of(alternatives: Sequence[Sequence[Proviso]]) -> list[Proviso]:
    """That all of some one of these lists hold. What no size can express is asked for in any case."""
    if not all(alternatives):
        return []
    always = [each for provisos in alternatives for each in provisos if not _has_size(each)]
    choices = [list(filter(_has_size, provisos)) for provisos in alternatives]
    if not all(choices):
        return always
    words = _either(choices)
    sizes = []
    for provisos in choices:
        sizes.append(Scalar(ONE))
        for atom in (atom for each in provisos for atom in each.atoms):
            sizes[-1] *= _size(atom)
    has_terms = any(each.atoms for provisos in choices for each in provisos)
    return [*always, Proviso(words, (Atom(_total(sizes).term, "!="),) if has_terms else ())]


def _either(choices: Sequence[Sequence[Proviso]]) -> str:
    """Axes that all the alternatives share are described once."""
    every = [each.words for provisos in choices for each in provisos]
    described = {words[words.index(_AXES) :] for words in every if _AXES in words}
    axes = described.pop() if len(described) == 1 else ""
    texts = dict.fromkeys(" and ".join(each.words.removesuffix(axes) for each in one) for one in choices)
    return (f"either {', or '.join(texts)}" if len(texts) > 1 else next(iter(texts))) + axes


def _has_size(proviso: Proviso) -> bool:
    return all(atom.relation in ("!=", ">") for atom in proviso.atoms)


def _size(atom: Atom) -> Scalar:
    """A number that is positive where the comparison holds, and zero elsewhere."""
    term = atom.term
    if term.op not in SCALAR_OPS:
        return Scalar(Term(Op.DOT, term, term))
    if atom.relation == ">":
        term = (Scalar(term) + abs(Scalar(term))).term
    return Scalar(Term(Op.MUL, term, term))
