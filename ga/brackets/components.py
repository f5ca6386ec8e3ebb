"""Plücker coordinates of terms, over any commutative ring.

A flat is a sum of joins of basis points, each a bit mask with a coefficient. The join and the meet of two
such basis flats are again one, up to a sign, and extend to sums by linearity.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import reduce
from hashlib import blake2b
from typing import Any
from weakref import WeakKeyDictionary

from flint import nmod

from ga.brackets.nodes import BOUNDARY, BRACKET, MEET, NUMBER, SUM, Rational, is_point, rank_of
from ga.coefficients import RingElement
from ga.modular import PRIME
from ga.permutations import swaps
from rewriting import Term, walk

Components = dict[int, Any]  # bit mask of basis points -> coefficient in the caller's ring; absent means zero

_generic: WeakKeyDictionary[Term, Components] = WeakKeyDictionary()


def _accumulate(total: Components, mask: int, value: RingElement, negated: int = 0) -> None:
    if mask in total:
        total[mask] = total[mask] - value if negated else total[mask] + value
    else:
        total[mask] = -value if negated else value


def outer(left: Components, right: Components) -> Components:
    total: Components = {}
    for a, x in left.items():
        for b, y in right.items():
            if not a & b:
                _accumulate(total, a | b, x * y, swaps(a, b))
    return total


def _meet(left: Components, right: Components, full: int) -> Components:
    total: Components = {}
    for a, x in left.items():
        for b, y in right.items():
            if a | b == full:
                _accumulate(total, a & b, x * y, swaps(a & ~b, a & b) ^ swaps(a & ~b, b))
    return total


def vector(coordinates: Iterable[object]) -> Components:
    return {1 << i: x for i, x in enumerate(coordinates)}


def components(root: Term, known: dict[Term, Components], scalar: Callable[[Rational], object]) -> Components:
    """`known` holds the points, and gains every subterm. `scalar` takes a rational into the ring."""
    for term in walk(root, stop=lambda term: term in known or is_point(term)):
        if term not in known:
            known[term] = _combine(term, [known[arg] for arg in term.args], scalar)
    return known[root]


def _combine(term: Term, parts: list[Components], scalar: Callable[[Rational], object]) -> Components:
    full = (1 << rank_of(term)) - 1
    total: Components = {}
    if term.op == NUMBER:
        total[0] = scalar(term.value.label)
    elif term.op == SUM:
        for part in parts:
            for mask, value in part.items():
                _accumulate(total, mask, value)
    elif term.op == MEET:
        total = reduce(lambda left, right: _meet(left, right, full), parts)
    elif term.op == BOUNDARY:
        weight = (full + 1) >> 1  # the last coordinate
        for mask, value in parts[0].items():
            if mask & weight:
                _accumulate(total, mask ^ weight, value, mask.bit_count() % 2 == 0)
    else:
        total = reduce(outer, parts)
    if term.op == BRACKET and total:
        return {0: total[full]}
    return total


def modular(value: Rational) -> nmod:
    return nmod(value.numerator, PRIME) / value.denominator


def scattered(seed: str, rank: int) -> list[nmod]:
    """Pseudo-random coordinates modulo a large prime."""
    digests = (blake2b(f"{i} {seed}".encode(), digest_size=8).digest() for i in range(rank))
    return [nmod(int.from_bytes(digest), PRIME) for digest in digests]


def seems_zero(root: Term) -> bool:
    """Whether the term vanishes at one pseudo-random place. False is certain; True is a strong hint."""
    for term in walk(root, stop=lambda term: term in _generic or is_point(term)):
        if term in _generic:
            continue
        if is_point(term):
            _generic[term] = vector([*scattered(term.value.label, rank_of(term) - 1), modular(1)])
        else:
            _generic[term] = _combine(term, [_generic[arg] for arg in term.args], modular)
    return all(value == 0 for value in _generic[root].values())
