"""Putting polynomials back into geometric words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from euclid_ring.cartesian import bracket, cross, dot, minus
from rewriting.budgets import TooLarge
from theorems.core.printing import wrap
from theorems.core.result import Step
from theorems.methods.polynomial.arithmetic import Budget, Poly, degree, quotient_or_none, variables
from theorems.methods.polynomial.chains import Assumption, Chain
from theorems.methods.polynomial.system import System, Unknown
from theorems.methods.polynomial.witness import Witness

MAX_POINTS = 6  # in one polynomial, for words to be looked for
MAX_MATCHED = 60  # terms
MAX_SHOWN = 40
MATCHING_WORK = 20_000


class Meaning(NamedTuple):
    """What it says that `poly` is zero, and that it is not. A `degenerate` zero spoils a figure."""

    poly: Poly
    zero: str
    nonzero: str
    degenerate: bool = False


def meanings(system: System, points: Sequence[Unknown]) -> Iterator[Meaning]:
    """The simplest things that can be said of these points, simplest first."""
    at = {point.name: system.coordinates(point) for point in sorted(points, key=lambda point: point.name)}
    plane = all(len(place) == 2 for place in at.values())
    lines = {(a, b): minus(at[b], at[a]) for a, b in combinations(at, 2)}

    def span(u: Sequence[Poly], v: Sequence[Poly]) -> Poly:
        return bracket(u, v) if plane else dot(cross(u, v), cross(u, v))

    for (a, b), line in lines.items():
        yield Meaning(dot(line, line), f"{a} = {b}", f"{a} ≠ {b}", True)
    for a, b, c in combinations(at, 3):
        subject = f"{a}, {b}, {c} are"
        yield Meaning(
            span(lines[a, b], lines[a, c]), f"{subject} collinear", f"{subject} not collinear", True
        )
    for a, b, c, d in () if plane else combinations(at, 4):
        subject, volume = f"{a}, {b}, {c}, {d} are", bracket(lines[a, b], lines[a, c], lines[a, d])
        yield Meaning(volume, f"{subject} coplanar", f"{subject} not coplanar", True)
    for (first, u), (second, v) in combinations(lines.items(), 2):
        p, q = "".join(first), "".join(second)
        yield Meaning(dot(u, v), f"{p} ⊥ {q}", f"{p} is not perpendicular to {q}")
        yield Meaning(span(u, v), f"{p} ∥ {q}", f"{p} is not parallel to {q}")
        yield Meaning(dot(u, u) - dot(v, v), f"|{p}| = |{q}|", f"|{p}| ≠ |{q}|")
    for a, b, c, d in combinations(at, 4) if plane else ():
        subject = f"{a}, {b}, {c}, {d}"
        angles = bracket(lines[a, c], lines[b, c], lines[b, d], lines[a, d])
        yield Meaning(angles, f"{subject} lie on a circle or line", f"{subject} lie on no circle or line")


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
    best: tuple[int, Meaning] | None = None
    for meaning in meanings(system, points):
        rest = quotient_or_none(meaning.poly, factor) if meaning.poly else None
        if rest is None or (witness and witness.seems_zero(meaning.poly)):
            continue
        if exact and not (len(rest) == 1 and axis.issuperset(variables(rest))):
            continue
        if exact or meaning.degenerate or rest.is_constant():
            return meaning
        if best is None or len(rest) + rest.total_degree() < best[0]:
            best = len(rest) + rest.total_degree(), meaning
    return best[1] if best else None


def brief(system: System, poly: Poly) -> str:
    return system.show(poly) if len(poly) <= MAX_SHOWN else f"(a polynomial of {len(poly)} terms)"


def nonzero_words(system: System, factor: Poly, witness: Witness | None = None) -> str:
    """A condition that keeps the factor from being zero. A polynomial is given in full."""
    meaning = meaning_of(system, factor, witness)
    for fact in () if meaning and meaning.degenerate else system.nonzero:
        if fact.poly and quotient_or_none(fact.poly, factor) is not None:
            return fact.words
    return meaning.nonzero if meaning else f"{system.show(factor)} ≠ 0"


def assumption_words(system: System, assumption: Assumption, witness: Witness | None) -> str:
    poly = assumption.poly
    unknown = system.owner_of(assumption.variable)
    if witness and (old := _old_point(system, assumption, witness)):
        return f"{unknown.name} ≠ {old.name}"
    if (meaning := meaning_of(system, poly, witness)) and meaning.degenerate:
        return meaning.nonzero
    if stated := _stated(system, assumption):
        return stated
    if len(poly) > MAX_SHOWN:
        variable = system.names[assumption.variable]
        role = "gives its other branch" if assumption.branch else "was cancelled"
        factor = f"the factor of {len(poly)} terms that {role}"
        return f"in solving for {variable} of {unknown.name}, {factor} is not 0"
    words = nonzero_words(system, poly, witness)
    return f"{words} (this chooses the branch of {unknown.name})" if assumption.branch else words


def _old_point(system: System, assumption: Assumption, witness: Witness) -> Unknown | None:
    """The earlier point at which this one would be if the assumed factor were zero."""
    variable = assumption.variable
    point = system.owner_of(variable)
    later = [k for k in point.variables if k > variable]
    if point.kind != "point" or degree(assumption.poly, variable) != 1:
        return None
    if any(k not in assumption.before or degree(assumption.before[k], k) != 1 for k in later):
        return None
    places = witness.places(system)
    for other in system.points:
        if max(other.variables, default=-1) >= variable:
            continue
        values = list(witness.values)
        for slot, value in zip(point.slots, places[other.key], strict=True):
            if slot is not None and slot >= variable:
                values[slot] = value
            elif value - (0 if slot is None else values[slot]) != 0:
                break
        else:
            moved = Witness(values, witness.bits)
            if all(map(moved.seems_zero, [assumption.poly, *(assumption.before[k] for k in later)])):
                return other
    return None


def _stated(system: System, assumption: Assumption) -> str | None:
    """The words of one of the statement's own conditions, if that already keeps the factor from zero."""
    if len(assumption.poly) > 10 * MAX_MATCHED:
        return None
    for fact in system.nonzero:
        if all(k < system.parameters or k in assumption.before for k in variables(fact.poly)):
            earlier = Chain(system, Budget(MATCHING_WORK))
            earlier.polys = assumption.before
            try:
                reduced = earlier.reduce(fact.poly)
            except TooLarge:
                continue
            if reduced and quotient_or_none(reduced, assumption.poly) is not None:
                return fact.words
    return None


def opening(system: System) -> list[Step]:
    """The coordinates, hypotheses and conclusions."""
    steps = (
        [Step(f"Take {', '.join(system.legend(system.names))}", "Cartesian coordinates")]
        if system.legend(system.names)
        else []
    )
    for letter, facts in (("h", system.hypotheses), ("g", system.conclusions)):
        for number, fact in enumerate(facts, 1):
            reason = fact.words if letter == "h" else f"zero if {fact.words}"
            steps.append(
                Step(f"{letter}{number} = {brief(system, fact.poly)}" + " = 0" * (letter == "h"), reason)
            )
    return steps


def wrapped(steps: Sequence[Step]) -> tuple[Step, ...]:
    return tuple(line for step in steps for line in wrap(step))


def pruned(conditions: Sequence[str]) -> tuple[str, ...]:
    """Without repeats, or saying that two corners of a proper triangle differ."""
    suffix = " are not collinear"
    triangles = [
        frozenset(text.removesuffix(suffix).split(", ")) for text in conditions if text.endswith(suffix)
    ]
    kept: dict[object, str] = {}
    for text in conditions:
        pair = frozenset(text.split(" ≠ "))
        if text.endswith(suffix):
            kept.setdefault(frozenset(text.removesuffix(suffix).split(", ")), text)
        elif len(pair) != 2 or not any(pair < corners for corners in triangles):
            kept.setdefault(pair, text)
    return tuple(kept.values())
