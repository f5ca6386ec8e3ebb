"""Constructions and predicates that take any line. Where two points give its direction, they are named."""

from __future__ import annotations

from euclid_ring.angles import Angle
from euclid_ring.locus import intersection
from euclid_ring.operators import Op, is_point
from euclid_ring.plane.constructions import foot, reflect
from euclid_ring.plane.incidence import lies_on, orthogonal
from euclid_ring.plane.lines import Line, parallel_line, perpendicular_line
from euclid_ring.plane.predicates import collinear, parallel, perpendicular
from euclid_ring.plane.transformations import reflection
from euclid_ring.point import Point
from euclid_ring.predicate import Predicate, all_of
from euclid_ring.scalar import sqrt
from euclid_ring.vector import Vector, bracket, product
from euclid_ring.words import Phrase
from rewriting import Term


def ends_of(vector: Vector) -> tuple[Point, Point] | None:
    """A and B, if the vector is written B - A."""
    if vector.term.op != Op.MINUS or not all(map(is_point, vector.term.args)):
        return None
    return Point(vector.term.args[1], 2), Point(vector.term.args[0], 2)


def _normal_ends(line: Line) -> tuple[Point, Point] | None:
    term = line.direction.term
    return ends_of(Vector(term.args[0], 2)) if term.op == Op.PERP else None


def _through(line: Line) -> tuple[Point, Point] | None:
    ends = ends_of(line.direction)
    return ends if ends and ends[0].term is line.base.term else None


def line_along(P: Point, direction: Vector, words: Phrase, *conditions: Predicate) -> Line:
    """The line through P in a direction that the conditions keep from being zero."""
    made = Line(P, direction, words, lambda X: made.passes(X), conditions)
    return made


def parallel_to(P: Point, line: Line) -> Line:
    if ends := ends_of(line.direction):
        return parallel_line(P, *ends)
    if ends := _normal_ends(line):
        return perpendicular_line(P, *ends)
    return line_along(P, line.direction, Phrase("the parallel to {} through {}", line, P), *line.conditions)


def perpendicular_to(P: Point, line: Line) -> Line:
    if ends := ends_of(line.direction):
        return perpendicular_line(P, *ends)
    if ends := _normal_ends(line):
        return parallel_line(P, *ends[::-1])
    words = Phrase("the perpendicular to {} through {}", line, P)
    return line_along(P, line.direction.perp, words, *line.conditions)


def foot_on(P: Point, line: Line) -> Point:
    ends = _through(line)
    return foot(P, *ends) if ends else intersection(line, perpendicular_to(P, line))


def common_point(first: Line, second: Line) -> Point:
    """Where two lines meet; a foot, if one was drawn perpendicular to the other."""
    for upright, level in ((first, second), (second, first)):
        ends, across = _through(level), _normal_ends(upright)
        named = is_point(upright.base.term) and not (first.limits or second.limits)
        if named and ends and across and {end.term for end in ends} == {end.term for end in across}:
            return foot(upright.base, *ends)
    return intersection(first, second)


def reflect_in(P: Point, line: Line) -> Point:
    ends = _through(line)
    return reflect(P, *ends) if ends else reflection(line)(P)


def bisectors(first: Line, second: Line) -> tuple[Line, Line]:
    """The lines that halve the angles between two lines; the first runs between their directions."""
    vertex = intersection(first, second)
    u, v = first.direction, second.direction
    arm = sqrt(v.square / u.square) * u
    inner, outer = (
        Phrase("the {} bisector of {} and {}", which, first, second) for which in ("first", "second")
    )
    return line_along(vertex, arm + v, inner), line_along(vertex, arm - v, outer)


def third_of(turn: Angle) -> Angle:
    """A third of the angle from one vector to another, taken between -180° and 180°."""
    u, v = turn.ray.factors
    arm = Vector(Term(Op.TRISECTOR, u.term, v.term), 2)
    return Angle(product(u, arm), abs(u) * abs(arm), Phrase("a third of {}", turn))


def on_line(P: Point, line: Line) -> Predicate:
    ends = _through(line)
    return collinear(*ends, P) if ends else lies_on(P, line)


def are_parallel(first: Line, second: Line) -> Predicate:
    """They may be one line."""
    if (one := ends_of(first.direction)) and (other := ends_of(second.direction)):
        return parallel(*one, *other)
    atoms = (bracket(first.direction, second.direction) == 0).atoms
    words = Phrase("{} is parallel to {}", first, second)
    return Predicate("parallel_lines", (first, second), atoms, words, first.conditions + second.conditions)


def are_perpendicular(first: Line, second: Line) -> Predicate:
    if (one := ends_of(first.direction)) and (other := ends_of(second.direction)):
        return perpendicular(*one, *other)
    return orthogonal(first, second)


def same_line(first: Line, second: Line) -> Predicate:
    both = all_of(are_parallel(first, second), second.passes(first.base))
    return Predicate(
        "same_line", (first, second), both.atoms, Phrase("{} is {}", first, second), both.provisos
    )


def in_one_pencil(first: Line, second: Line, third: Line) -> Predicate:
    """Three lines pass through one point, or are parallel."""
    lines = first, second, third
    u, v, w = (each.direction for each in lines)
    second_off, third_off = (bracket(each.base - first.base, each.direction) for each in lines[1:])
    atoms = (second_off * bracket(u, w) == third_off * bracket(u, v)).atoms
    words = Phrase("{}, {}, {} are concurrent or parallel", *lines)
    return Predicate("pencil", lines, atoms, words, [need for each in lines for need in each.conditions])
