"""Putting polynomials back into geometric words."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from euclid_ring.cartesian import bracket, cross, dot, minus
from euclid_ring.operators import Op
from euclid_ring.predicate import Atom
from rewriting import Term
from theorems.core.printing import wrap
from theorems.core.result import Step
from theorems.methods.polynomial.arithmetic import Poly, quotient_or_none, variables
from theorems.methods.polynomial.system import System, Unknown
from theorems.methods.polynomial.witness import Witness

MAX_POINTS = 6  # in one polynomial, for words to be looked for
MAX_MATCHED = 60  # terms
MAX_SHOWN = 40


class Meaning(NamedTuple):
    """What it says that `poly` is zero, and that it is not. A `degenerate` zero spoils a figure.

    `quantity` makes the geometric term that is zero with `poly`, from the vectors of the `segments`.
    """

    poly: Poly
    zero: str
    nonzero: str
    quantity: Callable[..., Term]
    segments: Sequence[_Segment]
    degenerate: bool = False

    def denial(self) -> tuple[Atom, ...]:
        """The atom that the words `nonzero` say. Points of a projective statement have no terms."""
        vectors = []
        for segment in self.segments:
            start, end = segment.start.key, segment.end.key
            if not (isinstance(start, Term) and isinstance(end, Term)):
                return ()
            vectors.append(Term(Op.MINUS, end, start))
        return (Atom(self.quantity(*vectors), "!="),)


class _Segment:
    def __init__(self, system: System, start: Unknown, end: Unknown) -> None:
        self.start, self.end = start, end
        self.name = start.name + end.name
        self.vector = minus(system.coordinates(end), system.coordinates(start))


def _inner_product(u: Term, v: Term) -> Term:
    return Term(Op.DOT, u, v)


def _bracket(*vectors: Term) -> Term:
    return Term(Op.BRACKET, *vectors)


def _cross_product(u: Term, v: Term) -> Term:
    return Term(Op.CROSS, u, v)


def _difference_of_squares(u: Term, v: Term) -> Term:
    return Term(Op.SUB, _inner_product(u, u), _inner_product(v, v))


def _parallel(u: _Segment, v: _Segment, zero: str, nonzero: str, degenerate: bool = False) -> Meaning:
    if len(u.vector) == 2:
        return Meaning(bracket(u.vector, v.vector), zero, nonzero, _bracket, (u, v), degenerate)
    normal = cross(u.vector, v.vector)
    return Meaning(dot(normal, normal), zero, nonzero, _cross_product, (u, v), degenerate)


def apart(system: System, first: Unknown, second: Unknown) -> Meaning:
    """That two points coincide, and that they do not."""
    gap, a, b = _Segment(system, first, second), first.name, second.name
    return Meaning(dot(gap.vector, gap.vector), f"{a} = {b}", f"{a} ≠ {b}", lambda u: u, (gap,), True)


def in_line(system: System, a: Unknown, b: Unknown, c: Unknown) -> Meaning:
    """That three points are collinear, and that they are not."""
    subject = f"{a.name}, {b.name}, {c.name} are"
    u, v = _Segment(system, a, b), _Segment(system, a, c)
    return _parallel(u, v, f"{subject} collinear", f"{subject} not collinear", degenerate=True)


def _in_plane(system: System, a: Unknown, *others: Unknown) -> Meaning:
    subject = f"{', '.join(point.name for point in (a, *others))} are"
    edges = [_Segment(system, a, other) for other in others]
    volume = bracket(*(edge.vector for edge in edges))
    return Meaning(volume, f"{subject} coplanar", f"{subject} not coplanar", _bracket, edges, True)


def _on_circle(system: System, a: Unknown, b: Unknown, c: Unknown, d: Unknown) -> Meaning:
    subject = f"{a.name}, {b.name}, {c.name}, {d.name} lie on"
    chords = [_Segment(system, *ends) for ends in ((a, c), (b, c), (b, d), (a, d))]
    angles = bracket(*(chord.vector for chord in chords))
    return Meaning(angles, f"{subject} a circle or line", f"{subject} no circle or line", _bracket, chords)


def _of_two_segments(u: _Segment, v: _Segment) -> Iterator[Meaning]:
    p, q = u.name, v.name
    product = dot(u.vector, v.vector)
    yield Meaning(product, f"{p} ⊥ {q}", f"{p} is not perpendicular to {q}", _inner_product, (u, v))
    yield _parallel(u, v, f"{p} ∥ {q}", f"{p} is not parallel to {q}")
    excess = dot(u.vector, u.vector) - dot(v.vector, v.vector)
    yield Meaning(excess, f"|{p}| = |{q}|", f"|{p}| ≠ |{q}|", _difference_of_squares, (u, v))


def by_name(points: Sequence[Unknown]) -> list[Unknown]:
    return sorted(points, key=lambda point: point.name)


def meanings(system: System, points: Sequence[Unknown]) -> Iterator[Meaning]:
    """The simplest things that can be said of these points, simplest first."""
    points = by_name(points)
    plane = all(len(point.slots) == 2 for point in points)
    for pair in combinations(points, 2):
        yield apart(system, *pair)
    for three in combinations(points, 3):
        yield in_line(system, *three)
    if not plane:
        for four in combinations(points, 4):
            yield _in_plane(system, *four)
    segments = [_Segment(system, *pair) for pair in combinations(points, 2)]
    for u, v in combinations(segments, 2):
        yield from _of_two_segments(u, v)
    if plane:
        for four in combinations(points, 4):
            yield _on_circle(system, *four)


def meaning_of(
    system: System, factor: Poly, witness: Witness | None = None, exact: bool = False
) -> Meaning | None:
    """The simplest statement whose polynomial has this factor, and is not zero at the witness.

    With `exact`, it has no other factor but the length that fixes the first axis.
    """
    axis = {point.variables[0] for point in system.points if len(point.variables) == 1}
    used = set(variables(factor))
    owners = [each for each in system.unknowns if used.intersection(each.slots)]
    points = list(dict.fromkeys([*owners, *(point for point in system.points if None in point.slots)]))
    if len(factor) > MAX_MATCHED or len(points) > MAX_POINTS or any(each.kind != "point" for each in owners):
        return None
    best, least = None, math.inf
    for meaning in meanings(system, points):
        rest = quotient_or_none(meaning.poly, factor) if meaning.poly else None
        if rest is None or (witness and witness.seems_zero(meaning.poly)):
            continue
        if exact and not (len(rest) == 1 and axis.issuperset(variables(rest))):
            continue
        if exact or meaning.degenerate or rest.is_constant():
            return meaning
        if (spare := len(rest) + int(rest.total_degree())) < least:
            best, least = meaning, spare
    return best


def brief(system: System, poly: Poly) -> str:
    return system.show(poly) if len(poly) <= MAX_SHOWN else f"(a polynomial of {len(poly)} terms)"


def legend(system: System, reason: str) -> list[Step]:
    """The step that says what the variables mean, if that needs saying."""
    entries = system.legend(system.names)
    return [Step(f"Take {', '.join(entries)}", reason)] if entries else []


def opening(system: System) -> list[Step]:
    """The coordinates, hypotheses and conclusions."""
    steps = legend(system, "Cartesian coordinates")
    for number, fact in enumerate(system.hypotheses, 1):
        steps.append(Step(f"h{number} = {brief(system, fact.poly)} = 0", fact.words))
    for number, fact in enumerate(system.conclusions, 1):
        steps.append(Step(f"g{number} = {brief(system, fact.poly)}", f"zero if {fact.words}"))
    return steps


def wrapped(steps: Sequence[Step]) -> tuple[Step, ...]:
    return tuple(line for step in steps for line in wrap(step))
