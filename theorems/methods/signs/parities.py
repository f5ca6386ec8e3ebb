"""Which features of the sampled figures a branch cannot share, as far as products of signs tell.

Where nothing is zero, an identity between two products is a linear equation modulo 2 between the signs of
its terms. So is a known sign, and so is a feature. Gaussian elimination finds the features that make the
system inconsistent. Zeros are ignored here, so the answer is a suggestion for the exact search.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import reduce
from operator import xor

import numpy as np

from euclid_ring import Predicate
from euclid_ring.operators import Op
from rewriting import Term
from theorems.checker.order import ANY_SIGN, NEGATIVE, POSITIVE, Signs, signs_by_form
from theorems.methods.signs.reasoner import Scene
from theorems.methods.signs.specimens import RealFigures
from theorems.methods.signs.vocabulary import Feature, features, other_orders

_MINUS = 1  # the lowest bit of an equation says that its product is negative
_MOST_FEATURES = 3


class _System:
    """Equations as bits, in echelon form. Each remembers, as bits too, the features that went into it."""

    def __init__(self) -> None:
        self.pivots: dict[int, tuple[int, int]] = {}

    def reduce(self, equation: int, sources: int = 0) -> tuple[int, int]:
        while equation.bit_length() in self.pivots:
            other, its_sources = self.pivots[equation.bit_length()]
            equation ^= other
            sources ^= its_sources
        return equation, sources

    def add(self, equation: int, sources: int = 0) -> int | None:
        """If the equation contradicts the others, the features that this rests on."""
        equation, sources = self.reduce(equation, sources)
        if equation == _MINUS:
            return sources
        if equation:
            self.pivots[equation.bit_length()] = equation, sources
        return None


def suggestions(
    scene: Scene, assumed: Mapping[Term, Signs], figures: RealFigures
) -> Iterator[list[Predicate]]:
    """Sets of conditions that hold on all the figures and seem to rule out the scene's branch, best first."""
    bits: dict[Term, int] = {}
    system = _System()
    equations = []
    for terms, negative in scene.proportions.parities():
        odd = [bits.setdefault(term, 2 << len(bits)) for term in terms]
        equations.append(reduce(xor, odd, _MINUS if negative else 0))
    known = {term: signs_by_form(term) & assumed.get(term, ANY_SIGN) for term in bits}
    known |= scene.by_forms.consequences(assumed)
    for term, bit in bits.items():
        if not known[term] & NEGATIVE:
            equations.append(bit)
        elif not known[term] & POSITIVE:
            equations.append(bit | _MINUS)
    open_terms = [term for term in bits if signs_by_form(term) & NEGATIVE and term.op != Op.SIGN]
    if not all(known.values()) or any(system.add(equation) is not None for equation in equations):
        yield []
        return
    shared = []
    for feature, sign in _shared_features(scene, open_terms, figures):
        equation = reduce(xor, map(bits.__getitem__, feature.terms), _MINUS if sign < 0 else 0)
        if system.reduce(equation)[0] == _MINUS:
            condition = feature.say(sign)
            yield from (
                [each] for each in other_orders(scene.quantities, condition) if figures.hold([each]).all()
            )
            yield [condition]
        else:
            shared.append((equation, feature, sign))
    for number, (equation, _, _) in enumerate(shared):
        sources = system.add(equation, 1 << number)
        if sources is not None and sources.bit_count() <= _MOST_FEATURES:
            yield [feature.say(sign) for k, (_, feature, sign) in enumerate(shared) if sources >> k & 1]
            return


def _shared_features(scene: Scene, terms: list[Term], figures: RealFigures) -> Iterator[tuple[Feature, int]]:
    """The features of these terms that all the figures have, each with its sign."""
    if not terms:
        return
    table = figures.signs(terms)
    first = {term: int(row[0]) for term, row in zip(terms, table, strict=True) if row.all()}
    changes = {term: (row != row[0]).tobytes() for term, row in zip(terms, table, strict=True)}
    steady = np.zeros(table.shape[1], bool).tobytes()
    flat = [area for area in scene.quantities.areas.values() if area in scene.zeros]
    if flat:
        flat = [area for area, row in zip(flat, figures.signs(flat), strict=True) if not row.any()]
    for feature in features(scene.quantities, scene.scalars, first, flat):
        one, *other = feature.terms
        if other and changes[one] == changes[other[0]]:
            yield feature, first[one] * first[other[0]]
        elif not other and changes[one] == steady:
            yield feature, first[one]
