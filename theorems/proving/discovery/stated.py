"""What a figure's construction says outright.

That is whatever holds of one construction, or of the points put on one locus, when its arguments are free.
So no construction is known here by name, and those that users define are treated like the rest.
"""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import combinations

from flint import arb, ctx

from euclid_ring import Line, Locus, Point, Predicate
from euclid_ring.operators import CHOICE_OPS, FREE_OPS, Op, is_point
from euclid_ring.point import Definition
from rewriting import Term, walk
from theorems.core.figures.tracing import Impossible, IntervalTracer, Tracer, rational_draw
from theorems.core.statement import Statement
from theorems.proving.discovery.pattern import Pattern
from theorems.proving.discovery.relations import Group, Relation
from theorems.proving.discovery.samples import BITS, Sample, fixed_point

MAX_ARGUMENTS = 12
_FIGURES = 6  # of a construction with a root or a choice; otherwise one is enough
_BRANCHING_OPS = CHOICE_OPS | {Op.SQRT, Op.TRISECTOR}
_ATTEMPTS = 60
# Predicates about one set of points, with the kind of relation that each states.
_SETS = {
    "coincide": "coincident",
    "is_midpoint": "midpoint",
    "between": "collinear",
    "collinear": "collinear",
    "concyclic": "concyclic",
    "coplanar": "coplanar",
    "cospherical": "cospherical",
}
# Predicates that compare two things, with the number of points in each.
_SPLIT = {"parallel": 2, "perpendicular": 2, "equal_lengths": 2, "equal_angles": 4}

Places = Mapping[Term, Term]  # points, each with the formula of its place


def stated(statement: Statement, points: Sequence[Point]) -> list[Relation]:
    position = {point.term: k for k, point in enumerate(points)}
    defined = [(point, point.definition) for point in points if point.definition]
    predicates = [*statement.given, *(said for point, how in defined for said in how.relations(point))]
    found = [said for whole in predicates for part in whole.parts for said in _read(part, position)]
    formulas = defaultdict(list)
    on_locus: defaultdict[str, dict[Term, Term]] = defaultdict(dict)
    steps: list[Places] = []
    for point, definition in defined:
        formulas[point.term.args[0]].append(position[point.term])
        loci = _defining_loci(point, definition)
        for locus in loci:
            on_locus[statement.say(locus)][point.term] = locus.anywhere().term
        if not loci:
            steps.append({point.term: point.term.args[0]})
    found += [Relation("coincident", (tuple(same),)) for same in formulas.values() if len(same) > 1]
    for places in (*steps, *on_locus.values()):
        found += _with_free_arguments(statement, places, position)
    return found


def _defining_loci(point: Point, definition: Definition) -> list[Locus]:
    """The loci among the point's arguments, if its relations say just that it lies on each of them."""
    loci = [arg for arg in definition.args if isinstance(arg, Locus)]
    said = [relation.atoms for relation in definition.relations(point)]
    if said == [locus.contains(point).atoms for locus in loci]:
        return loci
    return []


def _read(predicate: Predicate, position: Mapping[Term, int]) -> Iterator[Relation]:
    """A hypothesis about points of the search, if it is of a kind that the search reports."""
    named = [arg for arg in predicate.args if isinstance(arg, Point)]
    known = _positions(named, position)
    kind = predicate.kind
    if kind in _SETS and (kind != "is_midpoint" or len(known) == 3):
        yield Relation(_SETS[kind], (known,))
    elif len(known) < len(named):
        return
    elif size := _SPLIT.get(kind):
        yield Relation(kind, (known[:size], known[size:]))
    elif kind in ("similar", "congruent"):
        for i, j in combinations(range(3), 2):
            k = 3 - i - j
            first, second = ((known[s + k], known[s + i], known[s + k], known[s + j]) for s in (0, 3))
            yield Relation("equal_angles", (first, second))
            if kind == "congruent":
                yield Relation("equal_lengths", (first[1::2], second[1::2]))
    elif kind == "concurrent":
        through = [each.contains(each.base) for each in predicate.args if isinstance(each, Line)]
        ends = [_positions(on_line.args[:2], position) for on_line in through if on_line.kind == "collinear"]
        yield Relation(kind, tuple(pair for pair in ends if len(pair) == 2))
    elif kind == "lies_on" and named and isinstance(locus := predicate.args[1], Locus):
        on_locus = locus.contains(named[0])
        if on_locus.kind != kind:
            yield from _read(on_locus, position)


def _positions(things: Sequence[object], position: Mapping[Term, int]) -> Group:
    return tuple(position[each.term] for each in things if isinstance(each, Point) and each.term in position)


def _with_free_arguments(
    statement: Statement,
    places: Places,
    position: Mapping[Term, int],
) -> list[Relation]:
    terms = list(walk(*places.values(), stop=is_point))
    arguments = [term for term in terms if is_point(term) and term in position]
    shown = list(dict.fromkeys([*arguments, *places]))
    if not 0 < len(arguments) <= MAX_ARGUMENTS:
        return []
    wanted = _FIGURES if any(term.op in _BRANCHING_OPS for term in terms) else 1
    chance = random.Random(0)
    samples: list[Sample] = []
    with ctx.workprec(3 * BITS):
        for _ in range(_ATTEMPTS):
            with suppress(Impossible):
                tracer = _trace(statement, terms, chance)
                samples.append(fixed_point([tracer.vector(places.get(term, term)) for term in shown]))
            if len(samples) == wanted:
                break
        else:
            return []

    def moved(group: Group) -> Group:
        return tuple(position[shown[k]] for k in group)

    return [Relation(kind, tuple(map(moved, groups))) for kind, groups in Pattern(samples).relations()]


def _trace(statement: Statement, terms: Sequence[Term], chance: random.Random) -> IntervalTracer:
    tracer = IntervalTracer(statement, {})
    for term in terms:
        if is_point(term):
            tracer.values[term] = tuple(arb(chance.uniform(-1, 1)) for _ in range(statement.dimension))
            continue
        if term.op in FREE_OPS:
            two_valued = term.op in CHOICE_OPS
            numbers = [chance.choice((-1, 1)) if two_valued else chance.uniform(-1, 2) for _ in range(3)]
            tracer.draws[term] = rational_draw(term, numbers, statement.dimension)
        tracer.values[term] = Tracer.compute(tracer, term)  # the points that a root avoids play no part
    return tracer
