"""Predicates on the sizes and senses of angles."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from euclid_ring.angles import degrees
from euclid_ring.errors import GeometryError
from euclid_ring.plane.predicates import angle_words, collinear, distinct
from euclid_ring.point import Point, expect_points
from euclid_ring.predicate import Atom, Predicate
from euclid_ring.scalar import Scalar
from euclid_ring.vector import Vector, bracket
from euclid_ring.words import Phrase
from ga.layout import multiple, signed_sum

MAX_ANGLES = 100


def _positive(kind: str, given: Sequence[Point], quantity: Scalar, template: str) -> Predicate:
    return Predicate(kind, given, [Atom(quantity.term, ">")], Phrase(template, *given))


def acute(A: Point, B: Point, C: Point) -> Predicate:
    """Angle ABC is less than a right angle."""
    expect_points("acute", A, B, C)
    return _positive("acute", (A, B, C), (A - B) | (C - B), "∠{}{}{} is acute")


def obtuse(A: Point, B: Point, C: Point) -> Predicate:
    """Angle ABC is more than a right angle; a straight angle counts."""
    expect_points("obtuse", A, B, C)
    return _positive("obtuse", (A, B, C), (B - A) | (C - B), "∠{}{}{} is obtuse or straight")


def angles_alike(
    A: Point, B: Point, C: Point, D: Point, E: Point, F: Point, *, alike: bool = True
) -> Predicate:
    """Angles ABC and DEF are both acute or both obtuse; if not `alike`, there is one of each."""
    given = A, B, C, D, E, F
    expect_points("angles_alike", *given)
    both = ((A - B) | (C - B)) * ((D - E) | (F - E))
    if alike:
        return _positive("angles_alike", given, both, "∠{}{}{} and ∠{}{}{} are both acute or both obtuse")
    return _positive(
        "angles_unlike", given, -both, "one of ∠{}{}{} and ∠{}{}{} is acute and the other obtuse"
    )


def same_orientation(A: Point, B: Point, C: Point, D: Point, E: Point, F: Point) -> Predicate:
    """Triangles ABC and DEF turn the same way."""
    given = A, B, C, D, E, F
    expect_points("same_orientation", *given, dimension=2)
    both = bracket(B - A, C - A) * bracket(E - D, F - D)
    words = Phrase("triangles {}{}{} and {}{}{} turn the same way", *given)
    proper = [~collinear(A, B, C), ~collinear(D, E, F)]
    return Predicate("same_orientation", given, [Atom(both.term, ">")], words, proper)


def angle_sum(terms: Sequence[tuple[int, Point, Point, Point, Point]], size: int | Fraction) -> Predicate:
    """Whole multiples (n, A, B, C, D) of the angles from AB to CD total `size` degrees, modulo 180°."""
    if not 0 < sum(abs(term[0]) for term in terms) <= MAX_ANGLES:
        raise GeometryError(f"a sum of angles needs from 1 to {MAX_ANGLES} of them, counting multiples")
    factors: list[Vector] = []
    multiples: list[str] = []
    angles: list[Phrase] = []
    ends: list[Point] = []
    provisos: list[Predicate] = []
    for times, A, B, C, D in terms:
        expect_points("angle_sum", A, B, C, D, dimension=2)
        factors += ([B - A, D - C] if times > 0 else [D - C, B - A]) * abs(times)
        ends += [A, B, C, D]
        provisos += [distinct(A, B), distinct(C, D)]
        multiples.append(multiple(times, "{}"))
        angles.append(angle_words(A, B, C, D))
    atom = Atom(bracket(factors[0] * degrees(size), *factors[1:]).term, "=")
    words = Phrase("{} = {}°", Phrase(signed_sum(multiples), *angles), size)
    return Predicate("angle_sum", ends, [atom], words, provisos)
