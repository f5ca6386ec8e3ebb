"""The line above a point, cut at the real roots of some polynomials."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise

from flint import fmpq, fmpq_mpoly

from theorems.checker.real.isolation import isolate
from theorems.checker.real.points import BITS_BEFORE_EXACT_TEST, Point, Root
from theorems.checker.real.polynomials import (
    CALL,
    coefficients,
    degree,
    factors,
    leading,
    pseudo_division,
    univariate,
    variables_of,
)

HALVINGS_BEFORE_NARROWING = 8


def sections(point: Point, polys: Iterable[fmpq_mpoly], variable: int) -> list[Root]:
    """The roots of the polynomials above the point, in increasing order, with disjoint intervals."""
    found: list[Root] = []
    for poly in polys:
        for root in real_roots(point, _residue(point, poly), variable):
            _insert(found, root).zeros.append(poly)
    return found


def _residue(point: Point, poly: fmpq_mpoly) -> fmpq_mpoly:
    """Lazard's evaluation: what vanishes on the whole line gives way to its first derivative that does not.

    Differentiating k times by a coordinate x, at x = a, leaves k! times the quotient by (x - a)ᵏ.
    """
    for root in point.roots:
        while vanishes_above(root.base.extended(root), poly):
            poly = poly.derivative(root.variable)
    return poly


def vanishes_above(point: Point, poly: fmpq_mpoly) -> bool:
    """Whether the polynomial is zero at the point, whatever the values of its other variables."""
    other = next((variable for variable in variables_of(poly) if point.coordinate(variable) is None), None)
    if other is None:
        return point.sign(poly) == 0
    return all(vanishes_above(point, part) for part in reversed(coefficients(poly, other)))


def real_roots(point: Point, poly: fmpq_mpoly, variable: int) -> list[Root]:
    """The distinct real roots in one more variable. A polynomial that vanishes everywhere gets none."""
    poly = point.trimmed(point.reduced(poly), variable)
    if degree(poly, variable) <= 0:
        return []
    if variables_of(poly) != [variable]:
        return _by_sturm(point, poly, variable)
    found = []
    for factor in factors([poly], point.meter):
        plain = univariate(factor, variable)
        if plain.degree() == 1:
            found.append(point.rational(variable, -plain[0] / plain[1]))
        else:
            found += [Root(point, variable, factor, *ends, True) for ends in isolate(plain, point.meter)]
    return found


def _by_sturm(point: Point, poly: fmpq_mpoly, variable: int) -> list[Root]:
    """Between two numbers that are no roots, Sturm's sequence loses one change of sign for each root."""
    chain = point.remainders(poly, poly.derivative(variable), variable)
    if degree(chain[-1], variable) > 0:
        poly = point.reduced(pseudo_division(poly, chain[-1], variable, point.meter)[0])

    def is_root(place: fmpq) -> bool:
        return point.sign(poly.subs({variable: place})) == 0

    def changes(place: fmpq) -> int:
        return _changes([point.sign(term.subs({variable: place})) for term in chain])

    far_right = [point.sign(leading(term, variable)) for term in chain]
    far_left = [sign * (-1) ** degree(term, variable) for sign, term in zip(far_right, chain, strict=True)]
    most, fewest = _changes(far_left), _changes(far_right)
    if most == fewest:
        return []
    bound = fmpq(2)
    while is_root(bound) or is_root(-bound) or changes(-bound) != most or changes(bound) != fewest:
        bound *= bound
    found = []
    waiting = [(-bound, most, bound, fewest)]
    while waiting:
        low, at_low, high, at_high = waiting.pop()
        if at_low - at_high == 1:
            found.append(Root(point, variable, poly, low, high, False))
        elif at_low > at_high:
            middle = (low + high) / 2
            while is_root(middle):
                middle = (middle + high) / 2
            at_middle = changes(middle)
            waiting += [(middle, at_middle, high, at_high), (low, at_low, middle, at_middle)]
    return found


def _changes(signs: Sequence[int]) -> int:
    return sum(first != second for first, second in pairwise(filter(None, signs)))


def _insert(ordered: list[Root], root: Root) -> Root:
    """Put the root in its place, and return the entry that stands for it. It meets both its neighbours."""
    start, end = 0, len(ordered)
    while start < end:
        middle = (start + end) // 2
        order = compare(root, ordered[middle])
        if order == 0:
            return ordered[middle]
        if order < 0:
            end = middle
        else:
            start = middle + 1
    ordered.insert(start, root)
    return root


def compare(first: Root, second: Root) -> int:
    """The sign of the difference of two roots above one point. Unequal ones end with disjoint intervals."""
    rounds = 0
    while True:
        first.base.meter.spend(CALL / 4)
        if first.high < second.low:
            return -1
        if second.high < first.low:
            return 1
        if rounds == HALVINGS_BEFORE_NARROWING:
            if _are_equal(first, second):
                return 0
            first.narrow(BITS_BEFORE_EXACT_TEST // 4)
            second.narrow(BITS_BEFORE_EXACT_TEST // 4)
        first.halve()
        second.halve()
        rounds += 1


def _are_equal(first: Root, second: Root) -> bool:
    """The second is the only root of its polynomial in its interval."""
    if first.minimal and second.minimal and second.poly % first.poly:
        return False
    point = first.base.extended(first)
    x = point.ring.gen(first.variable)
    if point.sign(x - second.low) < 0 or point.sign(x - second.high) > 0:
        return False
    return point.sign(second.poly) == 0


def between(below: Root | None, above: Root | None) -> fmpq:
    """A short rational number strictly between two neighbouring sections. None is the end of the line."""
    if (below is None or below.high < 0) and (above is None or above.low > 0):
        return fmpq(0)
    if below is None:
        assert above is not None
        return fmpq(above.low.ceil() - 1)
    scale = 1
    while True:
        place = fmpq((below.high * scale).floor() + 1, scale)
        if above is None or place < above.low:
            return place
        scale *= 2
