"""The usual predicates. Angles are directed angles between lines, taken modulo 180°."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from euclid_ring.anchors import anchored, led_by
from euclid_ring.angles import degrees
from euclid_ring.errors import GeometryError
from euclid_ring.operators import HALF, Op
from euclid_ring.point import Point, expect_points
from euclid_ring.predicate import Atom, Predicate, all_of
from euclid_ring.scalar import Number, Scalar, as_scalar, exact
from euclid_ring.vector import Vector, bracket, product
from euclid_ring.words import Phrase, listed
from rewriting import Term


def _zero(quantity: Scalar | Vector) -> Atom:
    return Atom(quantity.term, "=")


def same_direction(u: Vector, v: Vector) -> Atom:
    """The vectors are multiples of one vector."""
    return Atom(Term(Op.BRACKET if u.dimension == 2 else Op.CROSS, u.term, v.term), "=")


def _lines(ends: Sequence[Point]) -> list[Vector]:
    return [Q - P for P, Q in zip(ends[::2], ends[1::2], strict=True)]


def _proper(ends: Sequence[Point]) -> list[Predicate]:
    return [distinct(P, Q) for P, Q in zip(ends[::2], ends[1::2], strict=True)]


def distinct(A: Point, B: Point) -> Predicate:
    """A and B are different points."""
    expect_points("distinct", A, B)
    return Predicate("not_coincide", (A, B), [Atom((B - A).term, "!=")], Phrase("{} ≠ {}", A, B))


def collinear(*given: Point) -> Predicate:
    """Three or more points lie on one line."""
    expect_points("collinear", *given)
    if len(given) < 3:
        raise GeometryError(f"collinear needs at least three points, not {len(given)}")
    A = given[0]
    atoms = [same_direction(B - A, C - A) for B, C in combinations(given[1:], 2)]
    names = listed(*given)
    denial = Phrase("{} are not collinear", names)
    return Predicate("collinear", given, atoms, Phrase("{} are collinear", names), denial=denial)


def parallel(A: Point, B: Point, C: Point, D: Point) -> Predicate:
    """AB and CD have the same direction; they may be one line."""
    ends = A, B, C, D
    expect_points("parallel", *ends)
    words = Phrase("{}{} ∥ {}{}", *ends)
    denial = Phrase("{}{} is not parallel to {}{}", *ends)
    return Predicate("parallel", ends, [same_direction(B - A, D - C)], words, _proper(ends), denial=denial)


def perpendicular(A: Point, B: Point, C: Point, D: Point) -> Predicate:
    """Lines AB and CD are at right angles."""
    ends = A, B, C, D
    expect_points("perpendicular", *ends)
    words = Phrase("{}{} ⊥ {}{}", *ends)
    denial = Phrase("{}{} is not perpendicular to {}{}", *ends)
    return Predicate("perpendicular", ends, [_zero((B - A) | (D - C))], words, _proper(ends), denial=denial)


def equal_lengths(A: Point, B: Point, C: Point, D: Point) -> Predicate:
    """Segments AB and CD have the same length."""
    ends = A, B, C, D
    expect_points("equal_lengths", *ends)
    words = Phrase("|{}{}| = |{}{}|", *ends)
    denial = Phrase("|{}{}| ≠ |{}{}|", *ends)
    return Predicate("equal_lengths", ends, [_zero((B - A).square - (D - C).square)], words, denial=denial)


def has_length(A: Point, B: Point, length: Number) -> Predicate:
    """Segment AB has this length."""
    expect_points("has_length", A, B)
    size = as_scalar(length, "has_length")
    atoms = (abs(B - A) == size).atoms
    return Predicate("has_length", (A, B, size), atoms, Phrase("|{}{}| = {}", A, B, size))


def has_ratio(A: Point, B: Point, C: Point, D: Point, ratio: Number) -> Predicate:
    """The length of AB is `ratio` times that of CD."""
    expect_points("has_ratio", A, B, C, D)
    size = as_scalar(ratio, "has_ratio")
    atoms = (abs(B - A) == size * abs(D - C)).atoms
    words = Phrase("|{}{}| : |{}{}| = {}", A, B, C, D, size)
    return Predicate("has_ratio", (A, B, C, D, size), atoms, words, [distinct(C, D)])


def equal_ratios(*ends: Point) -> Predicate:
    """Of the eight points A to H, the ratios of lengths |AB| : |CD| and |EF| : |GH| are equal."""
    expect_points("equal_ratios", *ends)
    if len(ends) != 8:
        raise GeometryError(f"equal_ratios needs eight points, not {len(ends)}")
    a, b, c, d = (line.square for line in _lines(ends))
    words = Phrase("|{}{}| : |{}{}| = |{}{}| : |{}{}|", *ends)
    return Predicate("equal_ratios", ends, [_zero(a * d - b * c)], words, _proper(ends)[1::2])


def angle_words(A: Point, B: Point, C: Point, D: Point) -> Phrase:
    """The angle from line AB to line CD, by its vertex when the lines show one."""
    for vertex, first in ((A, B), (B, A)):
        for shared, second in ((C, D), (D, C)):
            if vertex.term is shared.term:
                return Phrase("∠{}{}{}", first, vertex, second)
    return Phrase("∠({}{}, {}{})", A, B, C, D)


def equal_angles(*given: Point) -> Predicate:
    """Two directed angles are equal, modulo 180°.

    With six points they are ∠ABC and ∠DEF. With eight they are the angles from line AB to line CD and from
    line EF to line GH.
    """
    expect_points("equal_angles", *given, dimension=2)
    if len(given) not in (6, 8):
        raise GeometryError(f"equal_angles needs six or eight points, not {len(given)}")
    ends = given if len(given) == 8 else tuple(given[k] for k in (1, 0, 1, 2, 4, 3, 4, 5))
    u, v, x, y = _lines(ends)
    words = Phrase("{} = {}", angle_words(*ends[:4]), angle_words(*ends[4:]))
    return Predicate("equal_angles", ends, [_zero(bracket(u, v, y, x))], words, _proper(ends))


def has_angle(A: Point, B: Point, C: Point, D: Point, size: int | float | Fraction) -> Predicate:
    """The directed angle from line AB to line CD is `size` degrees, modulo 180°."""
    ends = A, B, C, D
    expect_points("has_angle", *ends, dimension=2)
    atoms = [_zero(bracket((B - A) * degrees(size), D - C))]
    words = Phrase("{} = {}°", angle_words(*ends), exact(size))
    return Predicate("has_angle", (*ends, exact(size)), atoms, words, _proper(ends))


def concyclic(*given: Point) -> Predicate:
    """Four or more points lie on one circle (a line does not count)."""
    expect_points("concyclic", *given, dimension=2)
    different = list({point.term: point for point in given}.values())
    if len(given) < 4 or len(different) < 3:
        raise GeometryError("concyclic needs at least four points, three of them different")
    words = Phrase("{} are concyclic", listed(*given))
    denial = Phrase("{} are not concyclic", listed(*given))

    def forms() -> Iterator[Predicate]:
        for order in led_by(different, 3):
            A, B, C, *others = order
            atoms = [_on_circle(A, B, C, D) for D in others or [C]]
            args = order if len(order) == len(given) else given
            yield Predicate("concyclic", args, atoms, words, [~collinear(A, B, C)], denial=denial)

    def even() -> Predicate:
        first, *others = different
        atoms = [_on_circle(first, *three) for three in combinations(others, 3)] or next(forms()).atoms
        return Predicate("concyclic", given, atoms, words, [~collinear(*different)], denial=denial)

    return anchored(forms, even)


def _on_circle(A: Point, B: Point, C: Point, D: Point) -> Atom:
    """The four points lie on one circle or line."""
    return _zero(bracket(A - C, B - C, B - D, A - D))


def is_midpoint(M: Point, A: Point, B: Point) -> Predicate:
    """M is the midpoint of AB."""
    expect_points("is_midpoint", M, A, B)
    words = Phrase("{} is the midpoint of {}{}", M, A, B)
    return Predicate("is_midpoint", (M, A, B), [_zero((M - A) - Scalar(HALF) * (B - A))], words)


def similar(*corners: Point, reversed: bool | None = None) -> Predicate:
    """Triangles ABC and DEF are similar: in the same sense, in the `reversed` one, or else in either."""
    expect_points("similar", *corners, dimension=None if reversed is None else 2)
    if len(corners) != 6:
        raise GeometryError(f"similar needs the six corners of two triangles, not {len(corners)} points")
    sense = {None: "", False: "directly ", True: "oppositely "}[reversed]
    words = Phrase("triangles {}{}{} and {}{}{} are {}similar", *corners, sense)

    def forms() -> Iterator[Predicate]:
        for first, second in zip(led_by(corners[:3], 2), led_by(corners[3:], 2), strict=True):
            sides = [distinct(*first[:2]), distinct(*second[:2])]
            atoms = _same_shape(first, second, reversed)
            yield Predicate("similar", (*first, *second, reversed), atoms, words, sides)

    return anchored(forms)


def _same_shape(first: Sequence[Point], second: Sequence[Point], reversed: bool | None) -> Sequence[Atom]:
    """The triangles are similar, if the first side of each is not zero."""
    A, B, C = first
    D, E, F = second
    if reversed is None:
        return all_of(equal_ratios(A, B, A, C, D, E, D, F), equal_ratios(A, B, B, C, D, E, E, F)).atoms
    shape = product(F - D, E - D) if reversed else product(E - D, F - D)
    claim: Predicate = product(B - A, C - A) * (E - D).square == shape * (B - A).square
    return claim.atoms


def congruent(*corners: Point, reversed: bool | None = None) -> Predicate:
    """Triangles ABC and DEF are congruent; `reversed` is as in `similar`."""
    shape = similar(*corners, reversed=reversed)
    words = Phrase(shape.words.template.replace("similar", "congruent"), *shape.words.args)
    if reversed is None:
        A, B, C, D, E, F = corners
        sides = all_of(equal_lengths(A, B, D, E), equal_lengths(B, C, E, F), equal_lengths(C, A, F, D))
        return Predicate("congruent", (*corners, reversed), sides.atoms, words)

    def forms() -> Iterator[Predicate]:
        for first, second in zip(led_by(corners[:3], 2), led_by(corners[3:], 2), strict=True):
            atoms = [*equal_lengths(*first[:2], *second[:2]).atoms, *_same_shape(first, second, reversed)]
            yield Predicate("congruent", (*first, *second, reversed), atoms, words, [distinct(*first[:2])])

    return anchored(forms)


def between(A: Point, X: Point, B: Point) -> Predicate:
    """X lies strictly inside the segment AB."""
    atoms = [*collinear(A, X, B).atoms, Atom(((X - A) | (B - X)).term, ">")]
    return Predicate("between", (A, X, B), atoms, Phrase("{} lies between {} and {}", X, A, B))


def same_side(P: Point, Q: Point, A: Point, B: Point) -> Predicate:
    """P and Q lie strictly on one side of line AB."""
    expect_points("same_side", P, Q, A, B, dimension=2)
    atom = Atom((bracket(B - A, P - A) * bracket(B - A, Q - A)).term, ">")
    return Predicate(
        "same_side", (P, Q, A, B), [atom], Phrase("{} and {} lie on one side of {}{}", P, Q, A, B)
    )


def opposite_sides(P: Point, Q: Point, A: Point, B: Point) -> Predicate:
    """Line AB separates P from Q."""
    expect_points("opposite_sides", P, Q, A, B, dimension=2)
    atom = Atom((bracket(B - A, P - A) * bracket(Q - A, B - A)).term, ">")
    words = Phrase("{} and {} lie on opposite sides of {}{}", P, Q, A, B)
    return Predicate("opposite_sides", (P, Q, A, B), [atom], words)
