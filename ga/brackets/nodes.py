"""The terms of the Grassmann-Cayley algebra. Each node knows its rank and its step."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from rewriting import Term, walk

POINT, NUMBER, SUM = "point", "number", "sum"
JOIN, MEET, BRACKET, BOUNDARY = "join", "meet", "bracket", "boundary"

Rational = int | Fraction


class BracketError(ValueError):
    """An expression has no meaning in its rank."""

    def __str__(self) -> str:
        text = super().__str__()
        return text if len(text) < 400 else f"{text[:200]} ... {text[-150:]}"


class DegenerateError(BracketError):
    """A join or meet that should be a flat is zero."""


class Shape(NamedTuple):
    """The value of a node. The step is 0 for a scalar, 1 for a point, 2 for a line, and so on."""

    rank: int
    step: int
    label: str | Rational | None = None  # the name of a point, the value of a number


def rank_of(term: Term) -> int:
    return int(term.value.rank)


def step_of(term: Term) -> int:
    return int(term.value.step)


def is_point(term: Term) -> bool:
    """A named point is a leaf. Its arguments, if any, say how it was constructed."""
    return term.op == POINT


def subterms(*roots: Term) -> Iterator[Term]:
    return walk(*roots, stop=is_point)


def name_order(point: Term) -> tuple[list[int | str], str]:
    """Alphabetical, but p2 comes before p10."""
    name = point.value.label
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"([0-9]+)", name))], name


def points_in(*roots: Term) -> list[Term]:
    """The named points, in the order of their names."""
    found = sorted(filter(is_point, subterms(*roots)), key=name_order)
    for one, other in pairwise(found):
        if one.value.label == other.value.label:
            raise BracketError(f"two different points are both named {one.value.label}")
    return found


def point(name: str, rank: int, *construction: Term) -> Term:
    return Term(POINT, *construction, value=Shape(rank, 1, name))


def number(value: Rational, rank: int) -> Term:
    if not value:
        return add([], rank, 0)
    return Term(NUMBER, value=Shape(rank, 0, int(value) if value.denominator == 1 else value))


def is_zero_term(term: Term) -> bool:
    return term.op == SUM and not term.args


def _flattened(op: str, terms: Iterable[Term]) -> list[Term]:
    parts: list[Term] = []
    for term in terms:
        if term.op == op:
            parts += term.args
        else:
            parts.append(term)
    return parts


def add(terms: Iterable[Term], rank: int, step: int) -> Term:
    """The empty sum is the zero of its step."""
    parts = _flattened(SUM, terms)
    return parts[0] if len(parts) == 1 else Term(SUM, *parts, value=Shape(rank, step))


def join(*terms: Term) -> Term:
    """The outer product, which for scalars is the ordinary one. Numbers gather in front, then scalars."""
    rank = rank_of(terms[0])
    step = sum(map(step_of, terms))
    coefficient: Rational = 1
    parts = []
    for part in _flattened(JOIN, terms):
        if part.op == NUMBER:
            coefficient *= part.value.label
        elif is_zero_term(part):
            return add([], rank, step)
        else:
            parts.append(part)
    parts.sort(key=lambda part: step_of(part) > 0)
    if coefficient != 1 or not parts:
        parts.insert(0, number(coefficient, rank))
    return parts[0] if len(parts) == 1 else Term(JOIN, *parts, value=Shape(rank, step))


def scaled(coefficient: Rational, term: Term) -> Term:
    return join(number(coefficient, rank_of(term)), term)


def meet(*terms: Term) -> Term:
    parts = _flattened(MEET, terms)
    rank = rank_of(terms[0])
    step = rank - sum(rank - step_of(part) for part in parts)
    return parts[0] if len(parts) == 1 else Term(MEET, *parts, value=Shape(rank, step))


def bracket(*terms: Term) -> Term:
    parts = _flattened(JOIN, terms)
    determinant = Term(BRACKET, *filter(step_of, parts), value=Shape(rank_of(terms[0]), 0))
    return join(*(part for part in parts if not step_of(part)), determinant)


def boundary(term: Term) -> Term:
    return Term(BOUNDARY, term, value=Shape(rank_of(term), step_of(term) - 1))


def replaced(root: Term, images: dict[Term, Term]) -> Term:
    """Put each image, of the same step, in place of its subterm."""
    new = dict(images)
    for term in walk(root, stop=lambda term: is_point(term) or term in images):
        if term not in new:
            parts = term.args if is_point(term) else [new[part] for part in term.args]
            new[term] = Term(term.op, *parts, value=term.value)
    return new[root]


def regrouped(root: Term) -> Term:
    """The same term, with joins inside joins, and meets inside meets, flattened."""
    new: dict[Term, Term] = {}
    for term in subterms(root):
        parts = term.args if is_point(term) else [new[part] for part in term.args]
        build = {JOIN: join, MEET: meet}.get(term.op)
        new[term] = build(*parts) if build else Term(term.op, *parts, value=term.value)
    return new[root]
