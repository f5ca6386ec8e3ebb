"""Predicates and constructed points of projective geometry."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import comb, prod
from typing import NoReturn

from ga.brackets import BracketError, Expression, bracket, join, nodes
from ga.brackets.components import seems_zero
from ga.brackets.expressions import checked_name, in_one_rank
from rewriting import Term
from theorems.core.projective.words import listed, name_of

CONIC = "conic"  # among a point's arguments: the five points of a conic it lies on
MAX_EQUATIONS = 500


@dataclass(frozen=True)
class Incidence:
    """Says that all of `equations` are zero and none of `nonzero` is. `~` negates a single equation.

    `arguments` are the points and flats that it speaks of. It has no meaning where one of them is zero.
    """

    text: str
    equations: tuple[Expression, ...] = ()
    nonzero: tuple[Expression, ...] = ()
    arguments: tuple[Expression, ...] = ()

    def __invert__(self) -> Incidence:
        if len(self.equations) + len(self.nonzero) != 1:
            raise BracketError(f"'{self}' is several conditions, so it cannot be negated: negate one of them")
        return Incidence(f"it is false that {self}", self.nonzero, self.equations, self.arguments)

    def __bool__(self) -> NoReturn:
        raise TypeError(f"'{self}' is a statement, not a truth value: pass it to prove")

    def __str__(self) -> str:
        return self.text


def _names(flats: Sequence[Expression]) -> str:
    return listed([name_of(flat.term) for flat in flats])


def _of_step(what: str, step: int, flats: Sequence[Expression], least: int) -> int:
    """Check the arguments of a predicate, and return their rank."""
    rank = in_one_rank(what, flats)[0].rank
    kind = {1: "points", 2: "lines", 3: "planes"}.get(step, "hyperplanes")
    if stray := [flat for flat in flats if flat.step != step]:
        raise BracketError(f"{what} takes {kind}, but {stray[0]} has step {stray[0].step}")
    if len(flats) < least:
        raise BracketError(f"{what} needs at least {least} {kind}, not {len(flats)}")
    return rank


def _each(flats: Sequence[Expression], size: int, build: Callable[..., Expression]) -> tuple[Expression, ...]:
    if comb(len(flats), size) > MAX_EQUATIONS:
        raise BracketError(f"{len(flats)} arguments make more than {MAX_EQUATIONS} equations")
    return tuple(build(*chosen) for chosen in combinations(flats, size))


def span(*flats: Expression) -> Expression:
    """The join of the flats, or their bracket if they fill the space. It is zero if they are dependent."""
    joined = join(*flats)
    return bracket(joined) if joined.step == joined.rank else joined


def _dependent(what: str, size: int, points: Sequence[Expression]) -> tuple[Expression, ...]:
    if (rank := _of_step(what, 1, points, size)) < size:
        raise BracketError(f"{what} needs rank {size} or more, not {rank}")
    return _each(points, size, span)


def spare_points(rank: int) -> list[Expression]:
    """Auxiliary points, which stand for any points in general position."""
    return [Expression(nodes.point(f"Ω{i + 1 if i else ''}", rank)) for i in range(rank)]


def vanishes(expression: Expression) -> Incidence:
    """The expression is zero. `~vanishes(x)` assumes that it is not."""
    return Incidence(f"{expression} = 0", tuple(in_one_rank("vanishes", [expression])))


def coincide(*points: Expression) -> Incidence:
    """The points are one point, whatever their scale."""
    equations = _dependent("coincide", 2, points)
    return Incidence(f"{_names(points)} coincide", equations, (), points)


def distinct(*points: Expression) -> Incidence:
    """No two of the points coincide."""
    pairs = _dependent("distinct", 2, points)
    return Incidence(f"{_names(points)} are distinct", (), pairs, points)


def collinear(*points: Expression) -> Incidence:
    """The points, three or more, lie on one line."""
    equations = _dependent("collinear", 3, points)
    return Incidence(f"{_names(points)} are collinear", equations, (), points)


def coplanar(*points: Expression) -> Incidence:
    """The points, four or more, lie in one plane."""
    equations = _dependent("coplanar", 4, points)
    return Incidence(f"{_names(points)} are coplanar", equations, (), points)


def lies_on(point: Expression, flat: Expression) -> Incidence:
    """The point lies on the flat, such as the line `a ^ b` or the plane `a ^ b ^ c`."""
    rank = _of_step("lies_on", 1, [point], 1)
    if not 0 < in_one_rank("lies_on", [point, flat])[1].step < rank:
        raise BracketError(
            f"a point can lie on a flat of step 1 to {rank - 1}, but {flat} has step {flat.step}"
        )
    text = f"{name_of(point.term)} lies on {name_of(flat.term)}"
    return Incidence(text, (span(point, flat),), (), (point, flat))


def concurrent(*flats: Expression) -> Incidence:
    """Hyperplanes, or lines in space, pass through one point."""
    first = in_one_rank("concurrent", flats)[0]
    text = f"{_names(flats)} are concurrent"
    if (first.rank, first.step) == (4, 2):
        _of_step("concurrent", 2, flats, 2)
        crossing = Expression(nodes.meet(first.term, (flats[1] ^ spare_points(4)[0]).term))
        equations = (bracket(*flats[:2]), *(crossing ^ line for line in flats[2:]))
        return Incidence(text, equations, (crossing,), flats)
    rank = _of_step("concurrent", first.rank - 1, flats, first.rank)
    return Incidence(text, _each(flats, rank, _common), (), flats)


def other_forms(claim: Incidence) -> Iterator[Incidence]:
    """If it says that lines in space concur, the same claim with each other pair of them to fix the point."""
    lines = claim.arguments
    in_space = len(lines) > 2 and all((line.rank, line.step) == (4, 2) for line in lines)
    if in_space and claim.equations:
        for first, second in list(combinations(range(len(lines)), 2))[1:]:
            others = [line for k, line in enumerate(lines) if k not in (first, second)]
            yield replace(concurrent(lines[first], lines[second], *others), text=claim.text)


def _common(*hyperplanes: Expression) -> Expression:
    return Expression(nodes.meet(*(flat.term for flat in hyperplanes)))


def conic_equation(six: Sequence[Expression]) -> Expression:
    """Zero when six points lie on a conic, or six lines touch one."""
    determinant = bracket if six[0].step == 1 else _common
    sides = (("012", "045", "135", "234"), ("345", "123", "024", "015"))
    left, right = (prod(determinant(*(six[int(i)] for i in row)) for row in side) for side in sides)
    assert isinstance(left, Expression)
    return left - right


def _conic(what: str, step: int, flats: Sequence[Expression]) -> tuple[Expression, ...]:
    if (rank := _of_step(what, step, flats, 6)) != 3:
        raise BracketError(f"{what} is for the plane, rank 3, not rank {rank}")
    return _each(flats, 6, lambda *six: conic_equation(six))


def on_conic(*points: Expression) -> Incidence:
    """Six or more points lie on one conic, which may be a pair of lines."""
    equations = _conic("on_conic", 1, points)
    return Incidence(f"{_names(points)} lie on a conic", equations, (), points)


def tangent_to_conic(*lines: Expression) -> Incidence:
    """Six or more lines touch one conic."""
    equations = _conic("tangent_to_conic", 2, lines)
    return Incidence(f"{_names(lines)} touch a conic", equations, (), lines)


def harmonic(a: Expression, b: Expression, c: Expression, d: Expression) -> Incidence:
    """The points are collinear and the cross-ratio (a, b; c, d) is -1, as seen from auxiliary points."""
    rank = _of_step("harmonic", 1, [a, b, c, d], 4)
    eye = spare_points(rank)[: rank - 2]
    ratio = bracket(*eye, a, c) * bracket(*eye, b, d) + bracket(*eye, a, d) * bracket(*eye, b, c)
    on_line = (span(a, b, c), span(a, b, d)) if eye else ()
    text = f"{_names([c, d])} are harmonic conjugates for {_names([a, b])}"
    return Incidence(text, (*on_line, ratio), (bracket(*eye, a, b),), (a, b, c, d))


def point_on(name: str, *flats: Expression) -> Expression:
    """Construct a point that lies on all these flats: anywhere on a line, or where two lines cross."""
    rank = in_one_rank("point_on", flats)[0].rank
    if stray := [flat for flat in flats if not 0 < flat.step < rank]:
        raise BracketError(
            f"point {name} cannot be put on {stray[0]}, of step {stray[0].step} in rank {rank}"
        )
    return Expression(nodes.point(checked_name(name), rank, *(flat.term for flat in flats)))


def point_on_conic(name: str, *five: Expression, line: Expression | None = None) -> Expression:
    """Construct a point on the conic through five points and, if one is given, on the line."""
    if _of_step("point_on_conic", 1, five, 5) != 3 or len(five) != 5:
        raise BracketError("point_on_conic takes five points of the plane, rank 3")
    lines: tuple[Term, ...] = ()
    if line is not None:
        _, checked = in_one_rank("point_on_conic", [five[0], line])
        lines = point_on(name, checked).term.args
    conic = Term(CONIC, *(point.term for point in five), value=nodes.Shape(3, 0))
    return Expression(nodes.point(checked_name(name), 3, conic, *lines))


def construction(point: Term) -> list[Incidence]:
    """The hypotheses that a constructed point carries."""
    placed = Expression(point)
    found = []
    for locus in point.args:
        if locus.op == CONIC:
            found.append(on_conic(*map(Expression, locus.args), placed))
            continue
        flats = locus.args if locus.op == nodes.MEET else (locus,)
        proper = [Expression(flat) for flat in flats if nodes.step_of(flat) < placed.rank]
        equations = tuple(span(placed, flat) for flat in proper)
        verb = "is" if nodes.step_of(locus) == 1 else "lies on"
        text = f"{placed} {verb} {name_of(locus)}"
        found.append(Incidence(text, equations, (Expression(locus),), (placed, *proper)))
    return found


def conic_through(term: Term) -> list[Term]:
    """The six points or lines, if the term is their conic equation."""
    if term.op != nodes.SUM or len(term.args) != 2 or nodes.step_of(term):
        return []
    six = list(dict.fromkeys(atom for product in term.args for part in product.args for atom in part.args))
    if len(six) != 6 or nodes.rank_of(term) != 3 or set(map(nodes.step_of, six)) not in ({1}, {2}):
        return []
    equation = conic_equation([Expression(atom) for atom in six]).term
    differences = (nodes.add([term, nodes.scaled(sign, equation)], 3, 0) for sign in (1, -1))
    return six if any(map(seems_zero, differences)) else []
