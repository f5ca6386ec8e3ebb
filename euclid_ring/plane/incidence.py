"""Predicates on lines and circles."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from euclid_ring.anchors import anchored, led_by
from euclid_ring.errors import GeometryError
from euclid_ring.locus import Locus, expect_loci
from euclid_ring.plane.circles import Circle, expect_circle
from euclid_ring.plane.lines import Line, expect_line
from euclid_ring.point import Point, expect_points
from euclid_ring.predicate import Atom, Predicate
from euclid_ring.vector import bracket
from euclid_ring.words import Phrase, listed


def lies_on(P: Point, locus: Locus) -> Predicate:
    """P is on the line, ray, segment, circle or other locus."""
    expect_points("lies_on", P)
    expect_loci("lies_on", locus)
    # A bisector's defining relation also holds on the other bisector, so a line goes by its direction.
    on_whole = locus.passes(P) if isinstance(locus, Line) else locus.contains(P)
    atoms = list(on_whole.atoms)
    if locus.limits:
        atoms += [atom for limit in locus.limits(P) for atom in limit.atoms]
    words = Phrase("{} lies on {}", P, locus)
    denial = Phrase("{} is not on {}", P, locus)
    return Predicate("lies_on", (P, locus), atoms, words, locus.conditions, denial=denial)


def concurrent(*lines: Line) -> Predicate:
    """Three or more whole lines pass through one point."""
    if len(lines) < 3:
        raise GeometryError(f"concurrent needs at least three lines, not {len(lines)}")
    whole = [expect_line("concurrent", each) for each in lines]
    conditions = [condition for each in lines for condition in each.conditions]
    words = Phrase("{} are concurrent", listed(*lines))
    denial = Phrase("{} do not concur", listed(*lines))

    def claim(atoms: Sequence[Atom], provisos: Sequence[Predicate]) -> Predicate:
        return Predicate("concurrent", lines, atoms, words, [*conditions, *provisos], denial=denial)

    def forms() -> Iterator[Predicate]:
        for first, second, *others in led_by(whole, 2):
            crossing = first.cross(second)
            assert crossing is not None
            yield claim([_in_pencil(first, second, each) for each in others], crossing.conditions)
        # If no two cross, they must all be one line.
        on_first = [atom for each in whole[1:] for atom in whole[0].passes(each.base).atoms]
        yield claim([*_all_parallel(whole).atoms, *on_first], ())

    def even() -> Predicate:
        return claim([_in_pencil(*three) for three in combinations(whole, 3)], [~_all_parallel(whole)])

    return anchored(forms, even)


def _in_pencil(first: Line, second: Line, third: Line) -> Atom:
    """The three lines pass through one point, or are parallel."""
    u, v, w = first.direction, second.direction, third.direction
    reach = bracket(second.base - first.base, v)
    return Atom((bracket(u, v) * bracket(first.base - third.base, w) + reach * bracket(u, w)).term, "=")


def _all_parallel(lines: Sequence[Line]) -> Predicate:
    atoms = [Atom(bracket(lines[0].direction, each.direction).term, "=") for each in lines[1:]]
    names = listed(*lines)
    denial = Phrase("{} are not all parallel", names)
    return Predicate("all_parallel", lines, atoms, Phrase("{} are parallel", names), denial=denial)


def tangent(first: Line | Circle, second: Line | Circle) -> Predicate:
    """A whole line touches a circle, or two circles touch, one inside the other or not."""
    other, round_one = (second, first) if isinstance(second, Line) else (first, second)
    circle = expect_circle("tangent", round_one)
    provisos = [*circle.conditions]
    if isinstance(other, Circle):
        gap = other.center - circle.center
        touch = (other.square + circle.square - gap.square) ** 2 == 4 * other.square * circle.square
        provisos += [*other.conditions, other.off_center(circle)]
    else:
        along = expect_line("tangent", other).direction
        touch = bracket(along, circle.center - other.base) ** 2 == circle.square * along.square
        provisos += other.conditions
    words = Phrase("{} touches {}", first, second)
    denial = Phrase("{} does not touch {}", first, second)
    return Predicate("tangent", (first, second), touch.atoms, words, provisos, denial=denial)


def orthogonal(first: Line | Circle, second: Line | Circle) -> Predicate:
    """Two lines or circles cross at right angles."""
    if isinstance(first, Circle) and isinstance(second, Circle):
        right = (first.center - second.center).square == first.square + second.square
    elif isinstance(first, Circle) or isinstance(second, Circle):
        circle, other = (first, second) if isinstance(first, Circle) else (second, first)
        right = expect_line("orthogonal", other).passes(expect_circle("orthogonal", circle).center)
    else:
        right = (
            expect_line("orthogonal", first).direction | expect_line("orthogonal", second).direction
        ) == 0
    words = Phrase("{} crosses {} at right angles", first, second)
    return Predicate("orthogonal", (first, second), right.atoms, words, first.conditions + second.conditions)
