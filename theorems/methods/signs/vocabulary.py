"""Words for the signs of a figure's quantities, as predicates that can be tested on its named points."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import NamedTuple

from euclid_ring import Phrase, Point, Predicate, collinear, distinct
from euclid_ring.operators import FREE_OPS, MINUS_ONE, Op, is_point
from euclid_ring.predicate import Atom, Relation
from euclid_ring.scalar import is_square
from rewriting import Term, walk
from theorems.methods.signs.quantities import Quantities

UNNAMED_OPS = FREE_OPS - {Op.FREE_POINT, Op.FREE_VECTOR, Op.SYMBOL}
_Corners = tuple[Term, ...]


class Feature(NamedTuple):
    """The product of the `terms` has a sign. `say(sign)` is the predicate that it has that one."""

    terms: tuple[Term, ...]
    say: Callable[[int], Predicate]


def is_testable(term: Term) -> bool:
    """Whether the places of the named points, and the named numbers, determine the term."""
    return not any(part.op in UNNAMED_OPS for part in walk(term, stop=is_point))


def _point(term: Term) -> Point:
    return Point(term, term.value.dimension)


def _signed(
    kind: str, points: _Corners, factors: Sequence[Term], sign: int, template: str, relation: Relation = ">"
) -> Predicate:
    term = Term(Op.MUL, *factors) if len(factors) == 2 else factors[0]
    if sign < 0:
        term = Term(Op.MUL, MINUS_ONE, term)
    named = list(map(_point, points))
    return Predicate(kind, named, [Atom(term, relation)], Phrase(template, *named))


def _between(corner: _Corners, product: Term, sign: int) -> Predicate:
    if sign < 0:
        return _signed("inside", corner, [product], sign, "{1} lies between {0} and {2}")
    return _signed("not_inside", corner, [product], sign, "{1} is not between {0} and {2}", ">=")


def _angle(corner: _Corners, product: Term, sign: int) -> Predicate:
    if sign < 0:
        return _signed("obtuse", corner, [product], sign, "∠{}{}{} is obtuse or straight")
    return _signed("acute", corner, [product], sign, "∠{}{}{} is acute")


def _angles(first: _Corners, second: _Corners, products: _Corners, sign: int) -> Predicate:
    if sign < 0:
        template = "one of ∠{}{}{} and ∠{}{}{} is acute and the other obtuse"
        return _signed("angles_unlike", first + second, products, sign, template)
    template = "∠{}{}{} and ∠{}{}{} are both acute or both obtuse"
    return _signed("angles_alike", first + second, products, sign, template)


def _sense(simplex: _Corners, order: Sequence[Term]) -> int:
    """The sign of the permutation that puts the corners in this order."""
    swaps = sum(simplex.index(P) > simplex.index(Q) for P, Q in combinations(order, 2))
    return -1 if swaps % 2 else 1


def _sides(first: _Corners, second: _Corners, brackets: _Corners, sign: int) -> Predicate:
    """For two simplices that share a face."""
    face = [point for point in first if point in second]
    [P], [Q] = set(first) - set(face), set(second) - set(face)
    wall = "{}{}" if len(face) == 2 else "plane {}{}{}"
    if sign * _sense(first, [*face, P]) * _sense(second, [*face, Q]) > 0:
        return _signed("same_side", (P, Q, *face), brackets, sign, "{} and {} lie on one side of " + wall)
    return _signed(
        "opposite_sides", (P, Q, *face), brackets, sign, "{} and {} lie on opposite sides of " + wall
    )


def _reversed_if(negative: bool, simplex: _Corners) -> _Corners:
    return (*simplex[:-2], simplex[-1], simplex[-2]) if negative else simplex


def _orientations(first: _Corners, second: _Corners, brackets: _Corners, sign: int) -> Predicate:
    shapes = "triangles {}{}{} and {}{}{}" if len(first) == 3 else "tetrahedra {}{}{}{} and {}{}{}{}"
    corners = first + _reversed_if(sign < 0, second)
    return _signed("same_orientation", corners, brackets, sign, shapes + " have the same orientation")


def _orientation(simplex: _Corners, bracket: Term, sign: int) -> Predicate:
    template = "{}, {}, {} run anticlockwise" if len(simplex) == 3 else "{}{}{}{} is right-handed"
    return _signed("orientation", _reversed_if(sign < 0, simplex), [bracket], sign, template)


def nearness(point: Term, other: Term) -> Term:
    """For a point that is one of two, a scalar that is positive if it is the nearer to the other point."""
    middle = point.args[0].args[0]
    return Term(Op.DOT, Term(Op.MINUS, point, middle), Term(Op.MINUS, other, middle))


def is_one_of_two(point: Term) -> bool:
    return point.op == Op.POINT and point.args[0].op == Op.EITHER


def _nearer(pair: _Corners, product: Term, sign: int) -> Predicate:
    which = "nearer to" if sign > 0 else "farther from"
    return _signed("nearer", pair, [product], sign, "{} is the intersection " + which + " {}")


def inequality(term: Term, sign: int, *, strict: bool = False) -> Predicate:
    """That the scalar has this sign, as a formula."""
    symbols = "><" if strict else "≥≤"
    positive = term if sign > 0 else Term(Op.MUL, MINUS_ONE, term)
    atom = Atom(positive, ">" if strict else ">=")
    return Predicate("inequality", (), [atom], Phrase("{} {} 0", term, symbols[0 if sign > 0 else 1]))


def features(
    quantities: Quantities, scalars: Sequence[Term], useful: Collection[Term], flat: Collection[Term]
) -> Iterator[Feature]:
    """The features that are made of `useful` terms, the plainest first. The `flat` areas are zero."""
    corners = {key: term for key, term in quantities.corners.items() if term in useful}
    lines = {frozenset(key) for key, area in quantities.areas.items() if area in flat}
    bent = {key: term for key, term in corners.items() if frozenset(key) not in lines}
    simplices = quantities.areas if quantities.plane else quantities.volumes
    brackets = {key: term for key, term in simplices.items() if term in useful}
    for corner, product in corners.items():
        if corner not in bent:
            yield Feature((product,), partial(_between, corner, product))
    apart = []
    for first, second in combinations(brackets, 2):
        pair = brackets[first], brackets[second]
        if len({*first, *second}) == len(first) + 1:
            yield Feature(pair, partial(_sides, first, second, pair))
        else:
            apart.append(Feature(pair, partial(_orientations, first, second, pair)))
    for point in filter(is_one_of_two, quantities.points):
        for other in quantities.points:
            if (product := nearness(point, other)) in useful and is_testable(product):
                yield Feature((product,), partial(_nearer, (point, other), product))
    for corner, product in bent.items():
        yield Feature((product,), partial(_angle, corner, product))
    yield from apart
    for simplex, bracket in brackets.items():
        yield Feature((bracket,), partial(_orientation, simplex, bracket))
    for first, second in combinations(bent, 2):
        pair = bent[first], bent[second]
        yield Feature(pair, partial(_angles, first, second, pair))
    for term in scalars:
        if term in useful and is_testable(term):
            yield Feature((term,), partial(inequality, term))


def not_zero(quantities: Quantities, term: Term) -> Predicate:
    """That a scalar is not zero, in words if it is one of the quantities."""
    atoms = [Atom(term, "!=")]
    for ends, square in quantities.squares.items():
        if square is term:
            return distinct(*map(_point, ends))
    for triangle, area in quantities.areas.items():
        if area is term:
            return ~collinear(*map(_point, triangle))
    for corner, product in quantities.corners.items():
        if product is term:
            return Predicate("not_right", (), atoms, Phrase("∠{}{}{} is not a right angle", *corner))
    for corners, volume in quantities.volumes.items():
        if volume is term:
            return Predicate("not_coplanar", (), atoms, Phrase("{}, {}, {}, {} are not coplanar", *corners))
    return Predicate("not_zero", (), atoms, Phrase("{} ≠ 0", term.args[0] if is_square(term) else term))


def other_orders(quantities: Quantities, condition: Predicate) -> Iterator[Predicate]:
    """If the condition says that a point is not between two others, that one of those is the middle one."""
    if condition.kind == "not_inside":
        points = tuple(arg.term for arg in condition.args if isinstance(arg, Point))
        for corner, product in quantities.corners.items():
            if corner != points and set(corner) == set(points):
                yield _between(corner, product, -1)
