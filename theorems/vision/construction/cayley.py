"""A constructed object as a Grassmann-Cayley expression of `ga.brackets`."""

from __future__ import annotations

import itertools

from ga.brackets import Expression, bracket, join, projective_points
from theorems.vision.construction.search import Construction
from theorems.vision.construction.terms import SampledTerm
from theorems.vision.plucker import LINE, PLANE, POINT


def expression(construction: Construction, x: int) -> Expression:
    """Object x in arbitrary points u1, u2, ..., an origin o, and orthonormal directions i, j and k."""
    o, i, j, k = projective_points("o i j k", rank=4)
    infinity = i ^ j ^ k
    numbers = itertools.count(1)

    def arbitrary(grade: int) -> Expression:
        return join(*projective_points([f"u{next(numbers)}" for _ in range(grade)], rank=4))

    def orthinf(term: SampledTerm, flat: Expression) -> Expression:
        if term.grade == PLANE or (term.grade == LINE and term.ideal):
            plane = flat if term.grade == PLANE else o ^ flat
            return bracket(plane, i) * i + bracket(plane, j) * j + bracket(plane, k) * k
        ray = o ^ (flat if term.grade == POINT else flat & infinity)
        return bracket(ray, j, k) * (j ^ k) + bracket(ray, k, i) * (k ^ i) + bracket(ray, i, j) * (i ^ j)

    def translate(term: SampledTerm, args: list[Expression]) -> Expression:
        match term.op:
            case "name":
                return args[0]
            case "join":
                return args[0] ^ args[1]
            case "meet":
                return args[0] & args[1]
            case "orthinf":
                return orthinf(term.args[0], args[0])
            case "heading":
                return args[0] & infinity
            case "crossing":
                return args[0] & (args[1] ^ arbitrary(POINT))
            case "spanning":
                return args[0] ^ (args[1] & arbitrary(PLANE))
            case "slide" if len(args) == 1:
                return args[0] ^ arbitrary(POINT)
            case "slide":
                return (args[0] ^ arbitrary(LINE)) & args[1]
        if args:
            return args[0] & arbitrary(5 - term.args[0].grade)
        return infinity & arbitrary(LINE) if term.ideal else arbitrary(POINT)

    # Earlier terms are translated even if unused, so that every object numbers the arbitrary points alike.
    done: dict[SampledTerm, Expression] = {}
    for term in construction.terms[: construction.terms.index(construction.built[x]) + 1]:
        done[term] = translate(term, [done[arg] for arg in term.args])
    return done[construction.built[x]]
